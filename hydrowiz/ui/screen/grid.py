"""Textual's DataTable, filled from one of our tables and fitted to its width."""

from __future__ import annotations

import re
from collections.abc import Mapping

from rich.cells import cell_len
from rich.style import Style
from rich.text import Text
from textual.widgets import DataTable

from hydrowiz.reports.columns import fitted_widths
from hydrowiz.results.result import Table
from hydrowiz.ui.screen.lines import PLAIN, Viewport, stride

_FIGURE = re.compile(r"[-+]?\d*\.?\d+")


class Grid(DataTable[Text], can_focus=False):
    """`index` is the row of the table that the cursor is on, however the rows are sorted."""

    def __init__(self, id: str, *, wraps: bool = False) -> None:
        super().__init__(id=id, cursor_type="row")
        self.table, self.index = Table("", [], []), 0
        self._wraps, self._most = wraps, 0
        self._looks: Mapping[int, Style] = {}
        self._order: list[int] = []
        self._sorted_by: int | None = None
        self._kept: list[int] = []  # the columns that there is room for
        self._filled_for: object = None

    def show(self, table: Table, looks: Mapping[int, Style] = {}, most: int = 0) -> None:
        """Take new rows, each with any style that it has in `looks`. With `most`, only so many are shown."""
        if table.columns != self.table.columns:
            self._sorted_by = None
        self.table, self._looks, self._most = table, looks, most
        self._arrange()

    def _arrange(self) -> None:
        rows, by = self.table.rows, self._sorted_by
        order = sorted(range(len(rows)), key=lambda row: 0 if by is None else _figure(rows[row][by]))
        self._order = order[: self._most or None]
        self.point_at(self.index)

    def point_at(self, index: int) -> None:
        """Put the cursor on a row of the table."""
        self.index = index if index in self._order else next(iter(self._order), 0)
        self._fill()
        self.move_cursor(row=self._order.index(self.index) if self._order else 0)

    def steer(self, key: str) -> None:
        """Move the cursor as a key says."""
        if self._order:
            self.point_at_line(self._order.index(self.index) + stride(key, max(self.size.height - 2, 1)))

    def point_at_line(self, line: int) -> None:
        """Put the cursor on a row, counted as they stand on the screen."""
        self.point_at(self._order[max(min(line, len(self._order) - 1), 0)])

    def sort_further(self) -> str:
        """Sort by the next column of figures; after the last, as the rows came. Returns that column's name."""
        columns, last = self.table.columns, -1 if self._sorted_by is None else self._sorted_by
        self._sorted_by = next((n for n in self._kept or range(len(columns)) if n > last and columns[n].number), None)
        self.index = -1
        self._arrange()
        return "" if self._sorted_by is None else columns[self._sorted_by].head.replace("\n", ", ")

    def on_resize(self) -> None:
        self.point_at(self.index)

    def _fill(self) -> None:
        table, room = self.table, self.size.width - 1  # the rest is for the scrollbar
        if room <= 0 or (table, self._order, room) == self._filled_for or not table.columns:
            return
        self._filled_for = table, self._order, room
        view = Viewport(room, 0, self.app.ascii_only)  # type: ignore[attr-defined]
        heads = [list(map(view.safe, column.head.split("\n"))) for column in table.columns]
        rows = [list(map(view.safe, table.rows[index])) for index in self._order]
        star = "*" if view.ascii_only else "★"
        for index, row in zip(self._order, rows, strict=True):
            row[0] = row[0] if table.marked is None else f"{star if index == table.marked else ' '} {row[0]}"
        cells_need = [max(map(cell_len, (" ", *(row[n] for row in rows)))) for n in range(len(heads))]
        if sum(max(need, len(", ".join(head))) + 2 for need, head in zip(cells_need, heads, strict=True)) <= room:
            heads = [[", ".join(head)] for head in heads]
        widths = [max(need, *map(len, head)) for need, head in zip(cells_need, heads, strict=True)]
        kept = self._kept = list(range(len(heads)))
        for spare in sorted((n for n in kept if table.columns[n].spare), key=lambda n: -table.columns[n].spare):
            if sum(widths[n] + 2 for n in kept) > room:  # drop columns, never digits
                kept.remove(spare)
        numbers = [table.columns[n].number and n > 0 for n in kept]
        fitted = fitted_widths([widths[n] for n in kept], numbers, room - 2 * len(kept), least=8)
        shapes = [(n, max(int(width), 1), number) for n, width, number in zip(kept, fitted, numbers, strict=True)]

        def cell(lines: list[str], number: bool, style: Style = PLAIN) -> Text:
            return Text("\n".join(lines), style, justify="right" if number else "left", no_wrap=True, end="")

        self.clear(columns=True)
        self.header_height = max(map(len, heads))
        for n, width, number in shapes:
            self.add_column(cell(heads[n], number), width=width)
        for index, row in zip(self._order, rows, strict=True):
            cells = [
                view.wrap(row[n], width)
                if self._wraps and cell_len(row[n]) > width
                else [view.fit(row[n], width).rstrip()]
                for n, width, _ in shapes
            ]
            style = self._looks.get(index, PLAIN)
            texts = (cell(lines, number, style) for lines, number in zip(cells, numbers, strict=True))
            self.add_row(*texts, height=max(map(len, cells)))

    @property
    def text(self) -> str:
        """The words of the table."""
        return " ".join([*(c.head for c in self.table.columns), *(" ".join(row) for row in self.table.rows[:40])])


def _figure(cell: str) -> float:
    """The number that a cell holds. One with none sorts last."""
    found = _FIGURE.search(re.sub(r"(?<=\d)[,\s](?=\d{3})", "", cell).replace("−", "-"))
    return float(found[0]) if found else float("inf")
