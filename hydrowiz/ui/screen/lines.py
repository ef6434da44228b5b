"""A widget that shows lines of Rich segments, and what makes such lines. Text never passes through markup."""

from __future__ import annotations

import io
import textwrap
from collections.abc import Awaitable, Callable, Iterable, Sequence
from itertools import zip_longest
from typing import ClassVar, TypeAlias

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.segment import Segment
from rich.style import Style
from textual.content import Content
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from hydrowiz.files.replay import internal_fault
from hydrowiz.reports.terminal.charset import for_terminal
from hydrowiz.results.result import Block, Card

ScreenRow: TypeAlias = list[Segment]
Deed: TypeAlias = Callable[[], Awaitable[object] | object]
PLAIN, BOLD, DIM, REVERSE = Style(), Style(bold=True), Style(dim=True), Style(reverse=True)
ACCENT, GOOD, DOUBT = Style(color="cyan", bold=True), Style(color="green"), Style(color="yellow")
BAD = Style(color="red", bold=True)
TONES = {"good": GOOD + BOLD, "act": DOUBT + BOLD, "bad": BAD}
StyledText: TypeAlias = str | tuple[str, Style]


class Viewport:
    """Makes lines for an area of the screen. `units` is the system whose style of digits a plot's axes follow."""

    def __init__(self, width: int, height: int, ascii_only: bool = False, units: str | None = None) -> None:
        self.width, self.height, self.ascii_only, self.units = width, height, ascii_only, units
        self.deeds: list[Deed] = []  # what a click on each button does

    def safe(self, text: str) -> str:
        """`text` as one line that this terminal can show."""
        return for_terminal(text, self.ascii_only).replace("\n", " ")

    def fit(self, text: str, width: int) -> str:
        """`text` at exactly `width`, with a mark if it was cut."""
        text, width = self.safe(text), max(width, 1)
        return (
            set_cell_size(text, width) if cell_len(text) <= width else set_cell_size(text, width - 1) + self.safe("…")
        )

    def line(self, *parts: StyledText) -> ScreenRow:
        """Pieces of text, each with its style."""
        pairs = ((part, PLAIN) if isinstance(part, str) else part for part in parts)
        return [Segment(self.safe(text), style) for text, style in pairs if text]

    def button(self, line: ScreenRow, deed: Deed) -> ScreenRow:
        """The line, made to do `deed` when it is clicked."""
        self.deeds.append(deed)
        return list(Segment.apply_style(line, Style(meta={"deed": len(self.deeds) - 1})))

    def ends(self, left: ScreenRow, right: ScreenRow) -> ScreenRow:
        """One line with `right` against the right edge, if there is room."""
        gap = self.width - Segment.get_line_length(left) - Segment.get_line_length(right)
        return [*left, Segment(" " * gap, PLAIN), *right] if gap > 0 else left

    def wrap(self, text: str, width: int) -> list[str]:
        """`text` in lines of at most `width`."""
        return textwrap.wrap(self.safe(text), max(width, 8))

    def paragraph(self, text: str, style: Style = PLAIN, lead: StyledText = "") -> list[ScreenRow]:
        """`text`, wrapped, and hanging from `lead`."""
        indent = len(self.safe(lead if isinstance(lead, str) else lead[0]))
        pieces = self.wrap(text, min(self.width, 110) - indent)
        return [self.line(" " * indent if number else lead, (words, style)) for number, words in enumerate(pieces)]

    def rendered(self, blocks: Iterable[Block] = (), card: Card | None = None) -> list[ScreenRow]:
        """A card and blocks, drawn as `calc` draws them. A plot fills the area's height."""
        from hydrowiz.reports.terminal.blocks import Painter

        width, plot_height = max(min(self.width, 160), 12), min(max(self.height - 1, 9), 28)
        painter = Painter(width, self.ascii_only, plot_height, units=self.units)
        console = Console(file=io.StringIO(), width=width, height=25, color_system="standard", legacy_windows=False)
        items = [*([painter.card(card)] if card else []), *painter.blocks(blocks)]
        return [line for item in items for line in console.render_lines(item, pad=False) or [[]]]


class Lines(Widget):
    """Shows what `draw` makes, and scrolls. It draws again when its size changes, or when it is told to."""

    COMPONENT_CLASSES: ClassVar[set[str]] = {"field", "caret-field", "chosen", "scrollbar"}
    ALLOW_SELECT = False

    def __init__(self, draw: Callable[[Viewport], list[ScreenRow]], id: str | None = None, classes: str = "") -> None:
        super().__init__(id=id, classes=classes)
        self._draw, self._stamp = draw, object()
        self._drawn_for: Size | None = None
        self.viewport, self.top = Viewport(0, 0), 0
        self.rows: list[ScreenRow] = []
        self._base = PLAIN
        self._looks: dict[str, Style] = {}

    def look(self, name: str) -> Style:
        """The style that the theme gives to a part."""
        if name not in self._looks:
            self._looks[name] = self.get_component_rich_style(name, partial=True)
        return self._looks[name]

    def redraw(self, stamp: object = None) -> None:
        """Draw again, unless there is a `stamp` and it is the same as the last time."""
        if stamp is None or stamp != self._stamp:
            self._stamp, self._drawn_for = stamp, None
            self.refresh(layout=bool(self.styles.height and self.styles.height.is_auto))

    def echo(self) -> None:
        """Draw again at once, and repaint only the lines that differ. It is for a widget that does not scroll."""
        old, self._drawn_for = self.rows, None
        if self.size:
            self._prepare(self.size)
            for y in (y for y, (was, now) in enumerate(zip_longest(old, self.rows)) if was != now):
                self.refresh(Region(0, y, self.size.width, 1))

    def scroll_by(self, lines: int) -> None:
        """Move the view."""
        self.top += lines
        self.refresh()

    def _prepare(self, size: Size) -> None:
        if size != self._drawn_for:
            host, self._drawn_for = self.app, size
            room = size.width - self.has_class("scrolls") * 2
            self.viewport = Viewport(room, size.height, host.ascii_only, host.units)  # type: ignore[attr-defined]
            try:
                self.rows = self._draw(self.viewport)
            except Exception as error:  # a fault of ours in one drawing must not end the wizard
                self.rows = self.viewport.paragraph(internal_fault(error).errors[0].message, BAD)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        self._prepare(Size(width, self.size.height))
        return len(self.rows)

    def render_lines(self, crop: Region) -> list[Strip]:
        self._prepare(self.size)
        self._base = self.rich_style
        self.top = window(len(self.rows), self.size.height, self.top)
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        (width, height), count = self._drawn_for or self.size, len(self.rows)
        line = Segment.adjust_line_length(self.rows[self.top + y] if self.top + y < count else [], width, PLAIN)
        if count > height and self.has_class("scrolls"):
            is_thumb = self.top * height // count <= y <= (self.top + height - 1) * height // count
            bar = Segment("┃" if is_thumb else "│", self.look("scrollbar"))
            line = [*Segment.adjust_line_length(line, width - 1), bar]
        return Strip(Segment.apply_style(line, self._base), width)

    @property
    def text(self) -> str:
        """What is in view."""
        return " ".join("".join(piece.text for piece in row) for row in self.rows[self.top :][: self.size.height])


def entitle(widget: Widget, title: str = "", note: str = "") -> None:
    """Put plain text in the top and the bottom of a widget's frame."""
    title, note = (for_terminal(words, widget.app.ascii_only) for words in (title, note))  # type: ignore[attr-defined]
    if (widget.border_title or "", widget.border_subtitle or "") != (Content(title).markup, Content(note).markup):
        widget.border_title, widget.border_subtitle = Content(title), Content(note)


def window(count: int, height: int, top: int, keep: Sequence[int] = ()) -> int:
    """The first of `count` lines to show, as near to `top` as keeps the lines `keep` in view."""
    if keep:
        top = min(max(top, max(keep) - height + 1), min(keep))
    return max(min(top, count - height), 0)


def stride(key: str, page: int) -> int:
    """How far a key moves a view or a cursor."""
    by_one = {"up": -1, "shift+tab": -1, "down": 1, "tab": 1}
    return {**by_one, "pageup": -page, "pagedown": page, "home": -(10**6), "end": 10**6}.get(key, 0)
