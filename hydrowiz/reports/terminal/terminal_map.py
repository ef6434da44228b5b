"""A Map as lines of text. Pipes that fail have characters of their own, so color is never needed."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from rich.cells import cell_len, set_cell_size
from rich.text import Text

from hydrowiz.reports.terminal.charset import for_terminal
from hydrowiz.results.map import FAULT_WORDS, PLACE_WORDS, Map, MapPlace, Spot

_FAULTS = {"high": ("#", "bold red"), "low": ("~", "bold magenta"), "both": ("%", "bold red")}
_SIGNS = {
    "device": ("[+]", "bold green"),
    "worst": ("[!]", "bold yellow"),
    "pump": ("[P]", "cyan"),
    "valve": ("[V]", "cyan"),
    "tank": ("[T]", "cyan"),
    "node": ("o", ""),
}
_BRAILLE = 0x2800
_DOTS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))  # a character is 2 dots wide and 4 high
_MARGIN = 4  # columns, on each side
_LONGEST_NAME = 24


class _Sheet:
    """Characters, each with a style. A sign or a name is never written over."""

    def __init__(self, columns: int, rows: int) -> None:
        self.columns, self.cells = columns, [[(" ", "")] * columns for _ in range(rows)]
        self._taken: set[tuple[int, int]] = set()

    def is_free(self, column: int, row: int, width: int, *, blank: bool = False) -> bool:
        if column < 0 or column + width > self.columns or not 0 <= row < len(self.cells):
            return False
        if blank and any(char != " " for char, _ in self.cells[row][column : column + width]):
            return False
        return not any((place, row) in self._taken for place in range(column, column + width))

    def write(self, column: int, row: int, words: str, style: str) -> None:
        width = cell_len(words)
        self.cells[row][column : column + width] = [(words, style), *[("", style)] * (width - 1)]
        self._taken.update((place, row) for place in range(column, column + width))

    def lines(self) -> list[Text]:
        lines = [
            Text.assemble(*(("".join(c for c, _ in run), style) for style, run in groupby(row, lambda cell: cell[1])))
            for row in self.cells
        ]
        drawn = [number for number, line in enumerate(lines) if line.plain.strip()]
        return lines[drawn[0] : drawn[-1] + 1]


def map_lines(chart: Map, width: int, height: int, *, ascii_only: bool, fine: bool) -> list[Text]:
    """The map and its legend. `fine` allows Braille dots, which a Linux console's font lacks."""
    braille, rows = fine and not ascii_only, max(height + 2 if chart.to_scale else height - 4, 4)
    fit, used = chart.fitted(2 * max(width - 2 * _MARGIN - 1, 1), 4 * (rows - 1), 12)
    sheet = _Sheet(width, round(used) // 4 + 4)

    def dot(spot: Spot) -> tuple[int, int]:
        x, y = fit(spot)
        return round(x) + 2 * _MARGIN, round(y) + 5

    for link in sorted(chart.links, key=lambda link: bool(link.fault)):
        for x, y in _between(dot(link.start), dot(link.end)):
            old = max(ord(sheet.cells[y // 4][x // 2][0]), _BRAILLE)
            plain = chr(old | _DOTS[y % 4][x % 2]) if braille else ".", ""
            sheet.cells[y // 4][x // 2] = _FAULTS.get(link.fault, plain)
    placed, shown = [], set()
    for place in chart.places:
        (x, y), (sign, style) = dot(place.spot), _SIGNS[place.kind]
        # What matters most may stand just over or under a sign that has taken its place.
        for row in (y // 4, y // 4 - 1, y // 4 + 1) if place.kind in ("device", "worst") else (y // 4,):
            if sheet.is_free(column := x // 2 - len(sign) // 2, row, len(sign)):
                sheet.write(column, row, sign, style)
                placed.append((place, column, row))
                shown.add(place.kind)
                break
    for place, column, row in placed:
        _name(sheet, place, column, row, ascii_only)
    pipe = "⠒⠒" if braille else "..", ""
    keys = [(*_FAULTS.get(fault, pipe), FAULT_WORDS[fault]) for fault in chart.faults]
    keys += [(*_SIGNS[kind], words) for kind, words in PLACE_WORDS.items() if kind in shown]
    legend = [Text()]
    for sign, style, words in keys:
        key = Text.assemble(" ", (sign * 2 if len(sign) == 1 else sign, style), f" {words} ")
        if legend[-1].cell_len + key.cell_len > width:
            legend.append(Text())
        legend[-1].append(key)
    return [*sheet.lines(), *legend]


def _between(start: tuple[int, int], end: tuple[int, int]) -> Iterator[tuple[int, int]]:
    (x0, y0), (x1, y1) = start, end
    count = max(abs(x1 - x0), abs(y1 - y0), 1)
    return ((x0 + round((x1 - x0) * n / count), y0 + round((y1 - y0) * n / count)) for n in range(count + 1))


def _name(sheet: _Sheet, place: MapPlace, column: int, row: int, ascii_only: bool) -> None:
    """Write a name beside its sign, on blank paper if there is any. Only one that matters most may hide a pipe."""
    name, (sign, style) = " ".join(for_terminal(place.name, ascii_only).split()), _SIGNS[place.kind]
    if cell_len(name) > _LONGEST_NAME:
        name = set_cell_size(name, _LONGEST_NAME - 2) + ".."
    if not (width := cell_len(name)):
        return
    middle = min(max(column + (len(sign) - width) // 2, 1), sheet.columns - width - 1)
    beside = (column + len(sign) + 1, row), (column - width - 1, row)
    corners = ((x, y) for y in (row - 1, row + 1) for x in (column + len(sign), column - width))
    spots = [(middle, row - 1), (middle, row + 1), *beside, *corners]
    for blank in (True, False) if place.kind in ("device", "worst") else (True,):
        for x, y in spots:
            if sheet.is_free(x, y, width, blank=blank) and sheet.is_free(x - 1, y, width + 2):
                sheet.write(x, y, name, style)
                return
