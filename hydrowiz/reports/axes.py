"""Round axis ticks for a plot, shared by the terminal and paper."""

from __future__ import annotations

import math
from collections.abc import Iterable

from hydrowiz.core.result import Plot


def ticks(values: Iterable[float], count: int) -> list[float]:
    """Round numbers that span `values` in about `count` steps.

    >>> ticks([3, 97], 5)
    [0, 20, 40, 60, 80, 100]
    """
    numbers = list(values) or [0.0]
    low, high = min(numbers), max(numbers)
    if high - low <= 1e-9 * abs(high):
        low, high = low - (abs(low) / 10 or 1), high + (abs(high) / 10 or 1)
    scale = 10 ** math.floor(math.log10((high - low) / count))
    step = next(size * scale for size in (1, 2, 5, 10) if size * scale * count * 1.2 >= high - low)
    return [round(n * step, 12) for n in range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)]


def spans(plot: Plot) -> tuple[tuple[float, float], tuple[float, float]]:
    """The ranges of x and y, limits included, with a little room above and below."""
    xs = [x for series in plot.series for x in series.xs] or [0.0]
    ys = [y for series in plot.series for y in series.ys] + [level for _, level in plot.limits]
    room = 0.04 * (max(ys) - min(ys)) or abs(max(ys)) / 10 or 1
    return (min(xs), max(xs) if max(xs) > min(xs) else min(xs) + 1), (min(ys) - room, max(ys) + room)


def ticks_within(span: tuple[float, float], count: int) -> list[float]:
    """The round numbers that lie inside `span`."""
    return [tick for tick in ticks(span, count) if span[0] <= tick <= span[1]]
