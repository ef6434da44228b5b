"""The start screen, and the menus and the converter behind it."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from hydrowiz import applications
from hydrowiz.files.drafts import Draft
from hydrowiz.ui.screen import dialogs
from hydrowiz.ui.screen.lines import ACCENT, BOLD, DIM, PLAIN, REVERSE, ScreenRow, Viewport, more_note, window
from hydrowiz.ui.screen.page import Navigation, Page, scrolled
from hydrowiz.ui.workspace import CONVERT, checkable, converted, draft_words

NEWEST = 5  # drafts that stand above the applications


class Entry(NamedTuple):
    """A line of a menu."""

    group: str
    name: str
    words: str
    act: Callable[[], object]
    draft: Draft | None = None


class Menu(Page):
    """Arrows choose; so does typing the start of a name, or its number."""

    hints = "Enter choose  Esc back"
    shows_status = False

    def __init__(self, navigation: Navigation, title: str, entries: Sequence[Entry]) -> None:
        super().__init__(navigation)
        self.title = title
        self.entries = entries
        self.index = self.top = 0
        self._typed = ""

    def press(self, key: str) -> None:
        numbered = [n for n, entry in enumerate(self.entries) if not entry.draft][:9]
        if key in "123456789" and int(key) <= len(numbered):
            self.index, self._typed = numbered[int(key) - 1], ""
        elif len(key) == 1:
            for typed in (self._typed + key.lower(), key.lower()):
                if found := [n for n, entry in enumerate(self.entries) if entry.name.lower().startswith(typed)]:
                    self.index, self._typed = found[0], typed
                    break
        else:
            self._typed = ""
            self.index = min(
                scrolled({"tab": "down", "shift+tab": "up"}.get(key, key), self.index, 8), len(self.entries) - 1
            )
            if key == "enter":
                self.entries[self.index].act()
            elif key == "escape":
                self.navigation.dismiss()

    def bar(self, viewport: Viewport) -> ScreenRow:
        return viewport.line(" ", self.title)

    def draw(self, viewport: Viewport) -> list[ScreenRow]:
        lines: list[ScreenRow] = []
        group, keep, number = None, [0], 0
        roomy = viewport.height >= len(self.entries) + 2 * len({entry.group for entry in self.entries})
        for index, entry in enumerate(self.entries):
            start, here = len(lines), index == self.index
            if entry.group != group:
                group = entry.group
                lines += [[]] * roomy + [viewport.line(" ", (group, ACCENT))] * bool(group)
            number += not entry.draft
            digit = f"{number} " if number < 10 and not entry.draft else "  "
            name = viewport.fit(entry.name, 12), REVERSE if here else BOLD
            words = viewport.fit(entry.words, viewport.width - 19).rstrip(), PLAIN
            lines.append(viewport.line((" > " if here else "   ", ACCENT), (digit, DIM), name, " ", words))
            keep = [start, len(lines) - 1] if here else keep
        self.top = window(len(lines), viewport.height, self.top, keep)
        self.note = more_note(len(lines), viewport.height, self.top)
        return lines[self.top : self.top + viewport.height]


class StartPage(Menu):
    """Unfinished work, the applications by their symptoms, the quick checks, and recent sessions."""

    def __init__(self, navigation: Navigation) -> None:
        super().__init__(navigation, "Size a vessel or a pump, and prove the pick.", _entries(navigation))
        self.hints = "Enter choose"
        self.function_hints = "F3 units  F4 catalogs"

    def local_hints(self) -> str:
        """The keys of this page."""
        return "↑↓ or type a name" + ("  Del discards this work" if self.entries[self.index].draft else "")

    def press(self, key: str) -> None:
        if key == "delete" and (draft := self.entries[self.index].draft):
            dialogs.confirm(self.navigation, f"Discard {draft_words(draft)}?", partial(self._discard, draft))
        elif key != "escape":
            super().press(key)

    def _discard(self, draft: Draft) -> None:
        if self.workspace.store.take(draft.path):
            self.workspace.store.discard()
        self.navigation.show_current()


def _entries(navigation: Navigation) -> list[Entry]:
    workspace = navigation.workspace

    def then_show(act: Callable[..., None], *arguments: object, **options: object) -> Callable[[], None]:
        def run() -> None:
            act(*arguments, **options)
            navigation.show_current()

        return run

    found = [applications.find(name) for name in applications.NAMES]
    checks = [Entry("", app.title, app.symptom, then_show(workspace.begin, app, installed=True)) for app in checkable()]
    open_file = partial(dialogs.open_file, navigation)
    drafts = [
        Entry("Unfinished work", "Resume", draft_words(d), then_show(workspace.resume, d), d)
        for d in workspace.store.drafts()
    ]
    older = [entry._replace(group="Older unfinished work") for entry in drafts[NEWEST:]]
    newest = [
        entry._replace(group=entry.group + f" ({len(older)} more at the end)" * bool(older))
        for entry in drafts[:NEWEST]
    ]
    return [
        *newest,
        *(Entry("Size", app.title, app.symptom, then_show(workspace.begin, app)) for app in found if not app.quick),
        *(Entry("Quick checks", app.title, app.symptom, then_show(workspace.begin, app)) for app in found if app.quick),
        Entry(
            "Quick checks",
            "Check",
            "Check an installed unit",
            lambda: navigation.ask(Menu(navigation, "What is its duty?", checks)),
        ),
        Entry("Quick checks", "Convert", "A quantity in other units", partial(_converter, navigation)),
        Entry("Sessions", "Open", "A saved session, or a row of a line list", open_file),
        *(
            Entry("Sessions", path.stem, _near(path), then_show(workspace.open, path))
            for path in workspace.store.recent()[:5]
        ),
        *older,
    ]


def _near(path: Path) -> str:
    return os.path.relpath(path) if path.is_relative_to(Path.cwd()) else str(path)


def _converter(navigation: Navigation) -> None:
    navigation.ask(dialogs.Prompt(navigation, "Convert", f"{CONVERT}.", "", lambda _: None, converted))
