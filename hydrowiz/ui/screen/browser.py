"""The page that opens and replays: folders, lists, recent sessions and the examples."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from threading import Event

from textual.containers import Container
from textual.widget import Widget
from textual.widgets import DirectoryTree

from hydrowiz.files.disk import working_folder
from hydrowiz.files.replay import LIST_SUFFIXES, is_list
from hydrowiz.results.result import Column, Table
from hydrowiz.ui import pasting, paths
from hydrowiz.ui.browsing import EXAMPLES, Item
from hydrowiz.ui.screen.grid import Grid
from hydrowiz.ui.screen.host import Host
from hydrowiz.ui.screen.keys import Click
from hydrowiz.ui.screen.lines import BAD, DOUBT, PLAIN, Lines, ScreenRow, Viewport, entitle
from hydrowiz.ui.screen.page import Action, Page
from hydrowiz.ui.screen.text_field import TextField

_MOST_ROWS = 1000  # in the table. Typing finds the others
_TREE_FROM = 100  # columns


class Folders(DirectoryTree, can_focus=False):
    """The folders under the one that the browser began at."""

    ICON_NODE, ICON_NODE_EXPANDED = "▶ ", "▼ "

    def filter_paths(self, paths: Iterable[Path]) -> Iterable[Path]:
        return [path for path in paths if path.name[0] not in "._" and os.path.isdir(path)]

    async def reveal(self, folder: Path) -> None:
        """Put the cursor on a folder, and open the branches that lead to it."""
        if not folder.is_relative_to(self.path):
            self.set_reactive(DirectoryTree.path, folder)
        node = self.root
        assert node.data
        if node.data.path != self.path:
            node.data.path, node.data.loaded = Path(self.path), False
        for name in (*folder.relative_to(self.path).parts, ""):
            if node.data and not node.data.loaded:
                await self.reload_node(node)
            node = next(
                (child for child in node.expand().children if child.data and child.data.path.name == name), node
            )
        self.call_after_refresh(self.move_cursor, node)


class BrowserPage(Page):
    """What is typed narrows the table, or else is a path."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.browser, self.field = self.workspace.browser, TextField()
        self._places = {"This folder": working_folder(), "Recent": None, "Examples": EXAMPLES}
        self._bar, self._grid = Lines(self._draw_bar, "steps"), Grid("files")
        self._folders = Folders(self._places["This folder"] or "") if host.size.width >= _TREE_FROM else None
        self._found: list[Item] = []
        self._progress = "", 0.0

    def body(self) -> Iterable[Widget]:
        yield from (self._bar, Container(*filter(None, [self._folders]), self._grid, id="body"))

    def serves(self) -> bool:
        return True

    async def load(self) -> None:
        if self.browser.is_replayed:
            self._list(self.browser.cursor)
        else:
            await self._look(self.browser.place, self.browser.cursor)

    async def _look(self, place: Path | None, cursor: int = 0) -> None:
        browser, stop = self.browser, Event()
        job = partial(browser.look, place, self.workspace.store.recent(), stop)
        browser.items = await self.host.wait_for("Reading", job, stop.set)
        browser.place, browser.is_replayed, self.field = place, False, TextField()
        self._list(cursor or next((n for n, item in enumerate(browser.items) if item.what != "folder"), 0))
        if self._folders and place:
            await self._folders.reveal(place if place.is_dir() else place.parent)

    def _list(self, cursor: int = 0) -> None:
        browser, typed = self.browser, self.field.text.lower().split()
        found = [i for i in browser.items if all(word in f"{i.name} {i.tag} {i.what}".lower() for word in typed)]
        self._found = found[:_MOST_ROWS]
        heads = Column("Name"), Column("Tag"), Column("Kind", spare=1), Column("Now" if browser.is_replayed else "Pick")
        lines = [[i.name, i.tag, i.what, "! " * i.is_faulty + i.words[:200]] for i in self._found]
        looks = {n: BAD if i.is_faulty else DOUBT if i.has_changed else PLAIN for n, i in enumerate(self._found)}
        self._grid.show(Table("", heads, lines or [["Nothing is here.", "", "", ""]]), looks)
        self._grid.point_at(cursor)
        counts = [(sum(not i.holds_cases for i in found), "in all"), (sum(i.is_faulty for i in found), "damaged")]
        counts += [(sum(i.has_changed for i in found), "changed")]
        note = " · ".join(f"{n:,} {words}" for n, words in counts if n or (words == "changed" and browser.is_replayed))
        name = "Recent sessions" if not browser.place else str(browser.place).replace(str(EXAMPLES), "Examples")
        entitle(self._grid, f"{'Replayed: ' * browser.is_replayed}{'…' * (len(name) > 56)}{name[-56:]}", note)

    @property
    def _item(self) -> Item | None:
        return self._found[self._grid.index] if self._found else None

    def notice(self) -> str:
        return self._item.words if self._item and self._item.is_faulty else ""

    def about(self) -> list[str]:
        return ["Type to narrow the table, or type a path: Tab completes it. A replay changes no file."]

    def own_actions(self) -> Sequence[Action]:
        what = "list" if self.browser.place and is_list(self.browser.place) else "folder"
        return [
            Action("enter", "open", "Open the session, the row, the list or the folder", self._open, 9),
            Action("f5 ctrl+r", f"replay this {what}", "Solve every case again, and see what changed", self._replay, 9),
            Action("left right", "place", "This folder, the recent sessions, or the examples", None, 5),
            Action("backspace", "", "The folder above"),
            Action("escape", "back", "Back", self._back, 8),
            Action("f7 ctrl+f", "", "Read this place again", partial(self._look, self.browser.place)),
        ]

    async def press(self, key: str) -> None:
        place, places = self.browser.place, list(self._places.values())
        if key == "tab":
            folder = place if place and place.is_dir() else working_folder()
            self.field.complete(paths.completed(self.field.text, folder, (".toml", *LIST_SUFFIXES)))
        elif key in ("left", "right") and not self.field.text:
            await self._look(places[(places.index(self._tab()) + (1 if key == "right" else -1)) % len(places)])
        elif key == "backspace" and not self.field.text:
            await self._look(place and place.parent)
        elif (self.field.text or key not in ("home", "end")) and self.field.press(key):
            self._list()
        else:
            self._grid.steer(key)

    def paste(self, text: str) -> None:
        self.field.insert(pasting.as_one_answer(text, None))
        self._list()

    async def clicked(self, widget: Widget, click: Click) -> None:
        line = self.get_style_at(*click).meta.get("line")
        if isinstance(widget, Folders) and line is not None and (node := widget.get_node_at_line(line)) and node.data:
            await self._look(node.data.path)
        await super().clicked(widget, click)

    async def _open(self) -> None:
        place, item, typed = self.browser.place, self._item, self.field.text.strip()
        path = (place if place and place.is_dir() else working_folder()) / paths.typed_path(typed)
        if typed and (os.path.exists(path) or not item):
            path = Path(os.path.abspath(path))
            item = Item("", path, "folder" if os.path.isdir(path) or is_list(path) else "")
        if item and item.holds_cases:
            await self._look(item.path)
        elif item:
            self.browser.cursor = self.browser.items.index(item) if item in self.browser.items else 0
            self.workspace.open(item.path, item.row or "", self.browser.options.application)
            await self.host.show()

    async def _replay(self) -> None:
        browser, stop = self.browser, Event()
        places = [browser.place] if browser.place else [item.path for item in browser.items]
        browser.items, browser.is_replayed, self.field = [], True, TextField()

        def tell(words: str, share: float) -> None:
            self._progress = words, share

        def progress() -> tuple[str, float]:
            if len(self._found) < _MOST_ROWS // 10:  # the table fills as the cases are done, for as far as is in view
                self._list()
            return self._progress

        try:
            await self.host.wait_for("Replaying", partial(browser.replay, places, stop, tell), stop.set, progress)
        finally:
            browser.items = sorted(browser.items, key=lambda item: (not item.has_changed, not item.is_faulty))
            self._list()

    async def _back(self) -> None:
        place = self.browser.place
        if self.field.text or self.browser.is_replayed or (place and is_list(place)):
            await self._look(place if self.field.text or self.browser.is_replayed else place and place.parent)
        else:
            self.browser.is_wanted = False
            await self.host.show()

    def _tab(self) -> Path | None:
        place = self.browser.place
        return place and (EXAMPLES if place.is_relative_to(EXAMPLES) else self._places["This folder"])

    def paint(self) -> None:
        super().paint()
        self._bar.redraw()

    def _draw_bar(self, view: Viewport) -> list[ScreenRow]:
        line: ScreenRow = []
        for name, place in self._places.items():
            tab = view.line((f" {name} ", self._bar.look("chosen") if place == self._tab() else PLAIN))
            line += view.button(tab, partial(self._look, place))
        width = max(min(view.width - 34, 60), 4)
        return [
            view.ends(line, self.field.line(view, width, "Type a name, a tag or a path", self._bar.look("caret-field")))
        ]
