"""A Plot as lines of text. Imports plotext."""

from __future__ import annotations

import threading

import plotext
from rich.text import Text

from hydrowiz.core.result import Plot, Series
from hydrowiz.reports.axes import spans, ticks_within
from hydrowiz.reports.charset import for_terminal
from hydrowiz.units.display import figure

_LOCK = threading.Lock()  # plotext draws on one global figure
_COLORS = ("cyan", "magenta")


def _thinned(series: Series, columns: int) -> tuple[list[float], list[float]]:
    """At most two points a column, keeping every peak and trough."""
    stride = max(len(series.xs) // columns, 1)
    kept = {0, len(series.xs) - 1}
    for start in range(0, len(series.xs), stride):
        chunk = range(start, min(start + stride, len(series.xs)))
        kept |= {min(chunk, key=series.ys.__getitem__), max(chunk, key=series.ys.__getitem__)}
    return [series.xs[i] for i in sorted(kept)], [series.ys[i] for i in sorted(kept)]


def plot_lines(plot: Plot, width: int, height: int, *, ascii_only: bool, fine: bool) -> list[Text]:
    """The legend, the plot and its x label. Series differ by their marks, so color is never needed.

    `fine` uses Braille dots for the first series, which a Linux console's font lacks.
    """
    marks = ("braille" if fine and not ascii_only else "*", "." if ascii_only else "·")
    x_span, y_span = spans(plot)
    with _LOCK:
        plotext.clear_figure()
        plotext.limit_size(False, False)
        plotext.theme("clear")
        plotext.plot_size(width, height - 2)
        for _, level in plot.limits:
            plotext.plot(x_span, (level, level), marker="-", color="red")
        for series, mark, color in reversed(list(zip(plot.series, marks, _COLORS, strict=False))):
            if series.xs:
                plotext.plot(*_thinned(series, width), marker=mark, color=color)
        plotext.xlim(*x_span)
        plotext.ylim(*y_span)
        for place, span, count in ((plotext.xticks, x_span, width // 12), (plotext.yticks, y_span, height // 3)):
            found = ticks_within(span, max(count, 2))
            place(found, [figure(tick, 6, group="") for tick in found])
        drawing = plotext.build()

    legend = Text(for_terminal(plot.y_label, ascii_only) + "  ")
    for series, mark, color in zip(plot.series, marks, _COLORS, strict=False):
        legend.append(f" {'⠒⠒' if mark == 'braille' else mark * 2} ", color).append(
            for_terminal(series.name, ascii_only) + " "
        )
    if plot.limits:
        levels = ", ".join(f"{name} {figure(level, group='')}" for name, level in plot.limits)
        legend.append(" -- ", "red").append(levels)
    body = [Text.from_ansi(line) for line in drawing.rstrip("\n").split("\n")]
    for line in body if ascii_only else ():
        line.plain = for_terminal(line.plain, True)
    return [legend, *body, Text(for_terminal(plot.x_label, ascii_only).center(width).rstrip())]
