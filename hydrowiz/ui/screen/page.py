"""What all pages have: actions, a title bar, a line for messages, and a footer that always fits."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, cast

from textual.app import ComposeResult
from textual.errors import NoWidget
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import OptionList

from hydrowiz.errors import InputError
from hydrowiz.ui.screen.host import Host, Listener, do
from hydrowiz.ui.screen.keys import Click, Input, Paste, Wheel
from hydrowiz.ui.screen.lines import ACCENT, BAD, BOLD, DIM, DOUBT, GOOD, Deed, Lines, ScreenRow, StyledText, Viewport

if TYPE_CHECKING:  # DataTable is slow to import, and the start screen has none
    from hydrowiz.ui.screen.grid import Grid

SMALLEST = 30, 8
WIDE = 130  # columns, from which panes stand side by side
_KEY_NAMES = {"escape": "Esc", "pagedown": "PgDn", "pageup": "PgUp", "delete": "Del", "left": "←", "right": "→"}
_KEY_NAMES |= {"up": "↑", "down": "↓"}


class Action(NamedTuple):
    """Something that the user can do, declared once for its keys, the footer, the palette and the help.

    `keys` are parted by spaces. Where the footer is too narrow, those of the lowest `rank` are left out, and rank 0 is
    never in it. With no `deed` it only tells of keys that the page takes itself.
    """

    keys: str
    name: str
    help: str
    deed: Deed | None = None
    rank: int = 0

    @property
    def key_names(self) -> list[str]:
        """Its keys as they are printed on a keyboard."""
        return [_KEY_NAMES.get(key) or key.title() for key in self.keys.split()]


class Panel(Listener, Screen[None], inherit_bindings=False):
    """A page or a dialog. It sorts what the queue gives it into keys, pastes, clicks and the wheel."""

    AUTO_FOCUS = None
    ALLOW_SELECT = False

    @property
    def host(self) -> Host:
        """The app."""
        return cast("Host", self.app)

    def actions(self) -> Sequence[Action]:
        """What can be done here and now."""
        return ()

    async def press(self, key: str) -> None:
        """Act on a key that is no action's."""

    def paste(self, text: str) -> None:
        """Take pasted text. Where there is no field for it, none of it runs as keys."""
        raise InputError("usage", "There is no field here to paste into.")

    async def take(self, event: Input) -> None:
        if isinstance(event, Paste):
            self.paste(event.text)
        elif isinstance(event, Click | Wheel):
            try:
                widget = self.get_widget_at(event.x, event.y)[0]
            except NoWidget:
                return
            await (self.clicked(widget, event) if isinstance(event, Click) else self.turned(widget, event.direction))
        else:
            key = event.lower()
            deed = next((a.deed for a in self.actions() if a.deed and key in a.keys.split()), None)
            await (do(deed) if deed else self.press(event))

    async def clicked(self, widget: Widget, click: Click) -> None:
        """A click presses a button, or moves a table's cursor. On the cursor's own row it is Enter."""
        meta = self.get_style_at(*click).meta
        if isinstance(widget, Lines) and "deed" in meta:
            await do(widget.viewport.deeds[meta["deed"]])
        elif isinstance(widget, OptionList) and "option" in meta:
            if not widget.get_option_at_index(meta["option"]).disabled:
                widget.highlighted = meta["option"]
                await self.take("enter")
        elif meta.get("row", -1) >= 0:
            grid = cast("Grid", widget)
            if meta["row"] == grid.cursor_row:
                await self.take("enter")
            else:
                grid.point_at_line(meta["row"])

    async def turned(self, widget: Widget, direction: int) -> None:
        """The wheel scrolls the text under it, or else is an arrow."""
        if isinstance(widget, Lines) and widget.has_class("scrolls"):
            widget.scroll_by(3 * direction)
        else:
            await self.take("down" if direction > 0 else "up")


class Page(Panel):
    """A whole screen."""

    def __init__(self, host: Host) -> None:
        super().__init__()
        self.workspace = host.workspace
        self._bars = Lines(self._title, "title"), Lines(self._footer, "footer"), Lines(self._message, "message")

    def body(self) -> Iterable[Widget]:
        """The widgets between the title and the footer."""
        raise NotImplementedError

    def compose(self) -> ComposeResult:
        yield self._bars[0]
        yield from self.body()
        yield from self._bars[1:]

    def serves(self) -> bool:
        """Whether it can go on showing the workspace, as that is now."""
        return False

    async def load(self) -> None:
        """Take up the workspace as it is now."""

    def own_actions(self) -> Sequence[Action]:
        """The actions that are this page's alone."""
        return ()

    def actions(self) -> Sequence[Action]:
        own = self.own_actions()
        taken = {action.keys for action in own}
        return [*own, *(action for action in self.host.actions() if action.keys not in taken)]

    def about(self) -> list[str]:
        """What the help says first."""
        return []

    def explain(self) -> None:
        """Say what keeps the user from the results."""

    def headline(self) -> Sequence[StyledText]:
        """What the title bar adds to the name of the case."""
        return ()

    def notice(self) -> str:
        """What stands in the place of a message while there is none."""
        return self.workspace.store.trouble if not self.workspace.editor or self.workspace.editor.is_blank else ""

    def on_resize(self) -> None:
        self.host.repaint()

    def paint(self) -> None:
        width, height = self.app.size
        title, footer, message = self._bars
        if self.has_class("wide") != (width >= WIDE):
            self.toggle_class("wide")
        editor, words = self.workspace.editor, self.host.message[0] or self.notice()
        is_small = width < SMALLEST[0] or height < SMALLEST[1]
        title.redraw((editor and (editor.unsaved, editor.path), self._names(), self.headline(), self._state()))
        footer.redraw([(action.keys, action.name) for action in self.actions()])
        message.display = bool(words) or is_small
        message.redraw((words, self.host.message, is_small))

    def _names(self) -> str:
        if (editor := self.workspace.editor) is None:
            return ""
        title = f"{editor.application.title} check" if editor.required_keys else editor.application.title
        return " · ".join(filter(None, (title, editor.answers.get("tag", "")[:24])))

    def _state(self) -> str:
        editor = self.workspace.editor
        saved = "" if not editor else "unsaved" if editor.unsaved else "saved" if editor.path else ""
        off = "autosave off" if self.workspace.store.trouble else ""
        return " · ".join(filter(None, ({"us": "US", "metric": "Metric"}[self.host.units], saved, off)))

    def _title(self, view: Viewport) -> list[ScreenRow]:
        left = view.line(("hydrowiz", ACCENT), "  ", (self._names(), BOLD), "  ", *self.headline())
        return [view.ends(left, view.line(self._state()))]

    def _message(self, view: Viewport) -> list[ScreenRow]:
        if self.app.size.width < SMALLEST[0] or self.app.size.height < SMALLEST[1]:
            return view.paragraph("Too small: enlarge the window. Nothing is lost. Ctrl+C quits.", DOUBT)
        words, is_bad = self.host.message
        if is_bad:
            return view.paragraph(words, BAD, ("! ", BAD))[:4]
        return view.paragraph(words, GOOD)[:4] if words else view.paragraph(self.notice(), DOUBT)[:2]

    def _footer(self, view: Viewport) -> list[ScreenRow]:
        def label(action: Action) -> str:
            return "".join(action.key_names) if not action.deed else action.key_names[0].replace("Ctrl+", "^")

        shown = [action for action in self.actions() if action.rank]
        while shown and sum(len(label(action)) + len(action.name) + 3 for action in shown) - 2 > view.width:
            shown.remove(min(reversed(shown), key=lambda action: action.rank))
        line: ScreenRow = []
        for action in shown:
            hint = view.line((label(action), ACCENT), f" {action.name}")
            line += [*(view.button(hint, action.deed) if action.deed else hint), *view.line(("  ", DIM))]
        return [line]
