"""The built-in tables and their loaders. tables/README.md gives each one's source."""

from __future__ import annotations

import csv
import os
from bisect import bisect_right
from collections.abc import Sequence
from functools import cache

_FOLDER = os.path.join(os.path.dirname(__file__), "tables")


@cache
def lines(name: str) -> list[str]:
    """The lines of a table, unparsed."""
    with open(os.path.join(_FOLDER, f"{name}.csv"), encoding="utf-8") as file:
        return file.read().splitlines()


@cache
def rows(name: str) -> list[dict[str, str]]:
    """The rows of a table with a header."""
    return list(csv.DictReader(lines(name)))


@cache
def columns(name: str, *wanted: str, **where: str | float) -> tuple[tuple[float, ...], ...]:
    """Numeric columns of the rows whose cells equal `where`; empty if there are none."""
    found = [
        [float(row[column]) for column in wanted]
        for row in rows(name)
        if all(row[key] == (value if isinstance(value, str) else f"{value:g}") for key, value in where.items())
    ]
    return tuple(zip(*found, strict=True))


def interpolate(xs: Sequence[float], ys: Sequence[float], x: float) -> float:
    """Linear interpolation in rising `xs`, level beyond both ends.

    >>> interpolate([0, 10], [1, 3], 5)
    2.0
    """
    index = bisect_right(xs, x)
    if index == 0:
        return ys[0]
    if index == len(xs):
        return ys[-1]
    return ys[index - 1] + (ys[index] - ys[index - 1]) * (x - xs[index - 1]) / (xs[index] - xs[index - 1])
