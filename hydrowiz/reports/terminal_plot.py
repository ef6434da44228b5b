"""A Plot as lines of text.

It is drawn here rather than by plotext, whose import alone takes a quarter of `replay`'s time allowance.
"""

from __future__ import annotations

import string
from collections.abc import Iterator
from itertools import chain, cycle, groupby, pairwise

from rich.text import Text

from hydrowiz.core.result import Plot, Series
from hydrowiz.reports.axes import spans, ticks_within
from hydrowiz.reports.charset import for_terminal
from hydrowiz.units.display import figure

_COLORS = ("cyan", "magenta", "yellow", "green", "blue")
_LATER_MARKS = "ox+#%=@&" + string.ascii_uppercase  # of the third series and those after it
_BRAILLE = 0x2800
_DOTS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))  # a character is 2 dots wide and 4 high


class _Canvas:
    """Characters, each with a color, over the plot's ranges."""

    def __init__(self, plot: Plot, columns: int, rows: int) -> None:
        self.columns, self.rows = columns, rows
        self.x_span, self.y_span = spans(plot)
        self.cells = [[(" ", "")] * columns for _ in range(rows)]

    def across(self, x: float) -> int:
        return round((x - self.x_span[0]) / (self.x_span[1] - self.x_span[0]) * (2 * self.columns - 1))

    def down(self, y: float) -> int:
        return round((self.y_span[1] - y) / (self.y_span[1] - self.y_span[0]) * (4 * self.rows - 1))

    def _dots(self, series: Series) -> Iterator[tuple[int, int]]:
        points = [
            point for point, _ in groupby(zip(map(self.across, series.xs), map(self.down, series.ys), strict=True))
        ]
        yield from points[:1]
        for (x0, y0), (x1, y1) in pairwise(points):
            count = max(abs(x1 - x0), abs(y1 - y0))
            yield from (
                (x0 + round((x1 - x0) * n / count), y0 + round((y1 - y0) * n / count)) for n in range(1, count + 1)
            )

    def curve(self, series: Series, mark: str, color: str) -> None:
        """Draw with `mark`, or with Braille dots if it is empty."""
        for x, y in set(self._dots(series)):
            old = ord(self.cells[y // 4][x // 2][0])
            self.cells[y // 4][x // 2] = mark or chr(max(old, _BRAILLE) | _DOTS[y % 4][x % 2]), color


def plot_lines(plot: Plot, width: int, height: int, *, ascii_only: bool, fine: bool) -> list[Text]:
    """The legend, the plot and its x axis. Series differ by their marks, so color is never needed.

    `fine` uses Braille dots for the first series, which a Linux console's font lacks.
    """

    def safe(words: str) -> str:
        return for_terminal(words, ascii_only)

    marks = ("" if fine and not ascii_only else "*", "." if ascii_only else "·")
    curves = list(zip(plot.series, chain(marks, cycle(_LATER_MARKS)), cycle(_COLORS), strict=False))
    keys = [Text.assemble((f" {mark * 2 or '⠒⠒'} ", color), safe(series.name) + " ") for series, mark, color in curves]
    if plot.limits:
        keys.append(Text.assemble((" -- ", "red"), safe(", ".join(name for name, _ in plot.limits))))
    legend = [Text(safe(plot.y_label) + "  ")]
    for key in keys:
        if len(legend[-1]) + len(key) > width:
            legend.append(Text())
        legend[-1].append(key)
    rows = max(height - 3 - len(legend), 3)
    y_ticks = {figure(tick, 6, group=""): tick for tick in ticks_within(spans(plot)[1], max(rows // 3 + 1, 2))}
    levels = {figure(level, group=""): level for _, level in plot.limits}
    margin = max(map(len, (*y_ticks, *levels)), default=0) + 1
    canvas = _Canvas(plot, max(width - margin - 1, 4), rows)
    labels = {canvas.down(y) // 4: (label, "") for label, y in y_ticks.items()}
    for label, level in levels.items():
        canvas.cells[row := canvas.down(level) // 4] = [("-", "red")] * canvas.columns
        labels[row] = label, "red"
    for series, mark, color in reversed(curves):
        canvas.curve(series, mark, color)

    lines = legend
    for row, cells in enumerate(canvas.cells):
        label, color = labels.get(row, ("", ""))
        runs = (("".join(char for char, _ in run), style) for style, run in groupby(cells, key=lambda cell: cell[1]))
        lines.append(Text.assemble((label.rjust(margin), color), safe("┤" if label else "│"), *runs))

    axis, numbers = ["─"] * canvas.columns, ""
    for tick in ticks_within(canvas.x_span, max(canvas.columns // 12, 2)):
        column, label = canvas.across(tick) // 2, figure(tick, 6, group="")
        start = min(margin + 1 + column - len(label) // 2, width - len(label))
        if start > len(numbers):
            axis[column], numbers = "┬", numbers.ljust(start) + label
    foot = (" " * margin + "└" + "".join(axis), numbers, plot.x_label.center(width).rstrip())
    return [*lines, *(Text(safe(line)) for line in foot)]
