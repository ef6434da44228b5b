"""Blocks as Rich renderables. Users' text is passed as Text, so it is never read as markup."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import IO, Any, NamedTuple, assert_never

from rich.cells import cell_len
from rich.console import Console, Group, RenderableType
from rich.containers import Lines
from rich.text import Text

from hydrowiz.forms.evaluate import Outcome
from hydrowiz.reports.columns import fitted_widths
from hydrowiz.reports.document import heading, remarks
from hydrowiz.reports.terminal.card import card_lines
from hydrowiz.reports.terminal.charset import for_terminal
from hydrowiz.reports.terminal.terminal_sketch import sketch_runs
from hydrowiz.results.map import Map
from hydrowiz.results.result import Block, Calculation, Card, Notes, Plot, Result, Sheet, Table
from hydrowiz.results.sketch import Sketch

MARK = ">"
_MEASURING = Console(width=120)
_INSIDE_A_NUMBER = re.compile(r"(?<=\d) (?=\d{3}(?!\d))")
_STAND_IN = "\U0010fffd"  # for such a space while a text wraps: a code for private use, one column wide


class _Prose(Text):
    """Text that never wraps at the space inside a metric number, such as 31 490."""

    def wrap(self, console: Console, width: int, **options: Any) -> Lines:
        joined = self.copy()
        joined.plain = _INSIDE_A_NUMBER.sub(_STAND_IN, self.plain)
        lines = joined.wrap(console, width, **options)
        for line in lines:
            line.plain = line.plain.replace(_STAND_IN, " ")
        return lines


def console_for(file: IO[str], width: int | None = None) -> Console:
    """A console that reads no markup, and is at most 120 columns wide."""
    console = Console(file=file, width=width, markup=False, emoji=False, highlight=False)
    console.width = min(console.width, 120)
    return console


class Painter(NamedTuple):
    """Renders blocks at one width."""

    width: int = 80
    ascii_only: bool = False
    plot_height: int = 16
    units: str | None = None  # the system whose style of digits the plots' axes follow

    def text(self, words: str, style: str = "") -> Text:
        """Words that are safe on this terminal."""
        return _Prose(for_terminal(words, self.ascii_only), style)

    def blocks(self, blocks: Iterable[Block]) -> Iterator[RenderableType]:
        """Each block under its title, with a blank line between."""
        for index, block in enumerate(blocks):
            if index:
                yield Text()
            if block.title:
                yield self.text(block.title, "bold cyan")
            match block:
                case Table():
                    yield from self._table(block.trimmed())
                    if block.rest and block.shown is None:
                        yield self.text(f"  {block.rest}", "dim")
                case Calculation():
                    yield from self._working(block)
                case Plot():
                    yield from self._plot(block)
                case Sketch():
                    lines = sketch_runs(block, self.width, ascii_only=self.ascii_only)
                    yield from (Text.assemble(*runs) for runs in lines)
                case Map():
                    from hydrowiz.reports.terminal.terminal_map import map_lines

                    fine = _has_fine_dots()
                    yield from map_lines(block, self.width, self.plot_height, ascii_only=self.ascii_only, fine=fine)
                case Notes():
                    yield from self._notes(block)
                case _:
                    assert_never(block)

    def card(self, card: Card) -> RenderableType:
        """The card in its frame."""
        return Group(*card_lines(card, self.width, self.text, ascii_only=self.ascii_only))

    def outcome(self, outcome: Outcome, *, full: bool = True) -> Iterator[RenderableType]:
        """What `replay` and `calc` print for one case: about a screen, unless it is to be `full`."""
        yield self.text(heading(outcome), "bold")
        yield self.card(outcome.card())
        sheets = [sheet for sheet in outcome.sheets if sheet.role in ("summary", "models", "proof")]
        if full:
            blocks = [*remarks(outcome), *(block for sheet in sheets for block in sheet.build(0))]
        else:
            blocks = [*_short_list(outcome.result, sheets), *remarks(outcome)]
        yield from self._replace(units=outcome.case.units if outcome.case else None).blocks(blocks)

    def _table(self, table: Table) -> Iterator[Text]:
        heads = [for_terminal(column.head, self.ascii_only) for column in table.columns]
        rows = [[for_terminal(cell, self.ascii_only) for cell in row] for row in table.rows]
        widths = [max(map(cell_len, "\n".join(column).split("\n"))) for column in zip(heads, *rows, strict=True)]
        kept = list(range(len(heads)))
        # At 80 columns drop columns, never digits.
        for index in sorted((i for i in kept if table.columns[i].spare), key=lambda i: -table.columns[i].spare):
            if sum(widths[i] + 2 for i in kept) > self.width:
                kept.remove(index)
        numbers = [table.columns[i].number for i in kept]
        room = self.width - 2 * len(kept)
        fitted = [max(int(width), 1) for width in fitted_widths([widths[i] for i in kept], numbers, room, least=8)]

        def lines(row: Sequence[str], mark: str, order: int = 1) -> list[str]:
            """A row's lines. Its cells start on the first of them, or with an `order` of -1 end on the last."""
            cells = [_wrapped(row[index], width)[::order] for index, width in zip(kept, fitted, strict=True)]
            return [
                f"{' ' if number else mark} " + "  ".join(map(_padded, line, fitted, [False, *numbers[1:]]))
                for number, line in enumerate(zip_longest(*cells, fillvalue=""))
            ][::order]

        if any(heads):
            yield from (Text(line, "bold") for line in lines(heads, " ", -1))
            yield Text(("-" if self.ascii_only else "─") * (sum(fitted) + 2 * len(kept)))
        for position, row in enumerate(rows):
            is_marked = position == table.marked
            yield Text("\n".join(lines(row, MARK if is_marked else " ")), "reverse" if is_marked else "")

    def _hanging(self, lead: str, text: Text) -> Iterator[Text]:
        """The text after its lead, with each further line indented as far."""
        for number, line in enumerate(text.wrap(_MEASURING, self.width - len(lead) - 1)):
            yield Text.assemble(" " * len(lead) if number else lead, " ", line)

    def _notes(self, notes: Notes) -> Iterator[Text]:
        if not (notes.title or notes.warn) and len(notes.items) == 1:
            yield self.text(notes.items[0])
            return
        for number, item in enumerate(notes.items, 1):
            lead = f" {number:{len(str(len(notes.items)))}}." if notes.numbered else " !" if notes.warn else " -"
            yield from self._hanging(lead, self.text(item, "yellow" if notes.warn else ""))

    def _working(self, working: Calculation) -> Iterator[Text]:
        for line in working.lines:
            numbers = self.text(f"{line.numbers} = " if line.numbers else "")
            yield from self._hanging(" ", Text.assemble(self.text(line.name, "bold"), self.text(f" = {line.formula}")))
            yield from self._hanging("    =", _Prose.assemble(numbers, self.text(line.outcome, "bold")))

    def _plot(self, plot: Plot) -> Iterator[RenderableType]:
        from hydrowiz.reports.terminal.terminal_plot import plot_lines

        yield from plot_lines(
            plot, self.width, self.plot_height, ascii_only=self.ascii_only, fine=_has_fine_dots(), units=self.units
        )


def _has_fine_dots() -> bool:
    return not os.environ.get("TERM", "").startswith(("linux", "vt", "dumb"))


def _short_list(result: Result, sheets: Sequence[Sheet]) -> list[Block]:
    """The best few models. A result that has no models has its summary instead."""
    if not result.candidates:
        return [block for sheet in sheets if sheet.role == "summary" for block in sheet.build(0)]
    tables = (block for sheet in sheets if sheet.role == "models" for block in sheet.build(0))
    table = next((block for block in tables if isinstance(block, Table)), None)
    if table is None or len(result.candidates) == 1:  # the card has said all about a lone unit
        return []
    rest = " · ".join(filter(None, (table.rest, "--full prints every model, figure and plot")))
    return [table._replace(title="", rows=table.rows[: table.shown], shown=None, rest=rest)]


def _wrapped(cell: str, width: int) -> list[str]:
    if cell_len(cell) <= width:
        return cell.split("\n")
    return [line.plain.rstrip() for line in _Prose(cell).wrap(_MEASURING, width)]


def _padded(text: str, width: int, to_the_right: bool) -> str:
    gap = " " * (width - cell_len(text))
    return gap + text if to_the_right else text + gap


def show(renderables: Iterable[RenderableType], console: Console) -> None:
    """Print without the spaces that Rich leaves at the ends of lines."""
    with console.capture() as capture:
        for renderable in renderables:
            console.print(Group(renderable))  # a bare text would be copied into a plain Text
    console.file.write("".join(line.rstrip(" ") + "\n" for line in capture.get().splitlines()))
    console.file.flush()
