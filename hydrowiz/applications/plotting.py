"""A plot of curves that are in SI."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from hydrowiz.results.result import Plot, Series
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import Kind

Axis = tuple[str, Kind]  # its name, which may be empty, and the kind of its figures
Curves = Mapping[str, tuple[Iterable[float], Iterable[float]]]


def plot_of(show: Display, title: str, across: Axis, up: Axis, curves: Curves, limits: Mapping[str, float]) -> Plot:
    """The curves and the level `limits`, each under its name, in the display units."""
    series = [
        Series(name, [show.number(x, across[1]) for x in xs], [show.number(y, up[1]) for y in ys])
        for name, (xs, ys) in curves.items()
    ]
    x_label, y_label = (", ".join(filter(None, (name, show.symbol(kind)))) for name, kind in (across, up))
    return Plot(title, x_label, y_label, series, [(name, show.number(level, up[1])) for name, level in limits.items()])
