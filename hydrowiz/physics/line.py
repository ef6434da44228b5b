"""A surge line, and the grids on which it is simulated.

Pressures along the line are piezometric, p + ρ·g·z with z = 0 at the valve, so gravity only moves the level
at which the liquid boils.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from hydrowiz.data import interpolate
from hydrowiz.units.si import GRAVITY


class Section(NamedTuple):
    """One pipe. `loss` is its friction at the steady flow, in Pa; `rise` is the height that the liquid gains."""

    length: float
    area: float
    wave_speed: float
    loss: float
    rise: float = 0.0


class Grid(NamedTuple):
    """Reaches that a wave crosses in one `step` each, from the valve back to the source."""

    step: float
    impedances: list[float]  # per reach, Pa per m³/s
    resistances: list[float]  # per reach, Pa per (m³/s)²
    steady: list[float]  # per node
    vapor_pressures: list[float]  # per node: the liquid boils under this


def _running(values: Iterable[float]) -> list[float]:
    return list(accumulate(values, initial=0.0))


class Pipeline:
    """Sections in series from the valve back to the source, in steady flow.

    The source stands at `shut_in` once the flow has stopped. A centrifugal pump gets there along a parabola;
    one that `holds_flow` keeps its flow until its relief valve opens.
    """

    def __init__(
        self,
        sections: Sequence[Section],
        *,
        density: float,
        flow: float,
        flow_pressure: float,
        shut_in: float,
        vapor_pressure: float,
        holds_flow: bool = False,
    ) -> None:
        self.flow = flow
        self.flow_pressure = flow_pressure
        self.shut_in = shut_in
        self.vapor_pressure = vapor_pressure
        self.holds_flow = holds_flow
        self.distances = _running(s.length for s in sections)
        self.times = _running(s.length / s.wave_speed for s in sections)
        self.heads = _running(-density * GRAVITY * s.rise for s in sections)
        self._inertances = _running(density * s.length / s.area for s in sections)
        self._losses = _running(s.loss for s in sections)
        self.compliance = sum(s.area * s.length / (density * s.wave_speed**2) for s in sections)
        self.inertance = self._inertances[-1]
        self.travel_time = self.times[-1]
        self.loss = self._losses[-1]
        self.uniform = len({(s.area, s.wave_speed) for s in sections}) == 1
        self._grids: dict[tuple[int, float], Grid] = {}

    def lowest_steady(self) -> float:
        """The lowest true pressure in steady flow."""
        return self.flow_pressure + min(loss - head for loss, head in zip(self._losses, self.heads, strict=True))

    def impedance(self, closing_time: float = 0.0) -> float:
        """Pressure rise per unit of flow stopped in `closing_time`: ρ·a/A at once, Michaud's 2·ρ·L/(A·t) slowly."""
        reached = max(closing_time / 2, 1e-6 * self.times[1])
        return interpolate(self.times, self._inertances, reached) / reached

    def grid(self, reaches: int, step: float = 0.0) -> Grid:
        """The line as `reaches` reaches that keep ΣL/A, ΣA·L/a² and the friction.

        A `step` longer than a reach's own slows the wave to match. With one reach that is a rigid column,
        which still overshoots at the start of a slow closure as an elastic one does.
        """
        if (reaches, step) not in self._grids:
            cuts = [self.travel_time * node / reaches for node in range(reaches + 1)]
            inertances = [b - a for a, b in pairwise(interpolate(self.times, self._inertances, t) for t in cuts)]
            steady = [self.flow_pressure + interpolate(self.times, self._losses, t) for t in cuts]
            vapor_pressures = [self.vapor_pressure + interpolate(self.times, self.heads, t) for t in cuts]
            used = max(step, math.sqrt(self.compliance / sum(1 / inertance for inertance in inertances)))
            self._grids[reaches, step] = Grid(
                used,
                [inertance / used for inertance in inertances],
                [(b - a) / self.flow**2 for a, b in pairwise(steady)],
                steady,
                [min(floor, level - 1) for floor, level in zip(vapor_pressures, steady, strict=True)],
            )
        return self._grids[reaches, step]

    def along(self, levels: Sequence[float]) -> tuple[list[float], list[float]]:
        """Distances from the valve and true pressures, at the nodes of `levels` and at every joint."""
        cuts = [self.travel_time * node / (len(levels) - 1) for node in range(len(levels))]
        places = sorted({*cuts, *self.times})
        return (
            [interpolate(self.times, self.distances, t) for t in places],
            [interpolate(cuts, levels, t) - interpolate(self.times, self.heads, t) for t in places],
        )
