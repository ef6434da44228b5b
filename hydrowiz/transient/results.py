"""What a run found."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from hydrowiz.transient.kernel.bounds import Bound
from hydrowiz.transient.kernel.forces import LegForce
from hydrowiz.transient.kernel.stepper import Stepper, Watcher
from hydrowiz.transient.layout import Layout
from hydrowiz.transient.limits import Limit

HIGHEST, LOWEST = Limit(True, 0.0), Limit(False, 0.0)  # which hold everywhere, and so find the extremes


class Extreme(NamedTuple):
    """A highest or lowest pressure, and its `distance` from the start of its pipe. Only a node knows the `time`."""

    pressure: float
    pipe: str
    distance: float
    time: float | None = None


class Judgement(NamedTuple):
    """A run against one limit: the pressure that comes nearest to it, the `limit` there, and the grid's `error` there.

    An excess is by how much the worst place is past its limit, as a share of the room that it had in the steady state.
    `excess` has the error added. `least_excess` is the least that a finer grid could be hoped to give.
    """

    nearest: Extreme
    limit: float
    error: float
    excess: float
    least_excess: float


class Envelope(NamedTuple):
    """The highest and lowest pressure along a pipe, at the points of its mesh and of its profile."""

    distances: list[float]
    highest: list[float]
    lowest: list[float]


class Transient:
    """The outcome of a run. Pressures are absolute, at each point's own height.

    `finished` is false if the run met its bound on steps before its rule ended it; it then proves nothing. `histories`
    holds each probe's readings, one for each of `times`: a node's pressure, the flow through a valve or pump or into a
    pipe, or the gas volume in a vessel or air valve.
    """

    def __init__(
        self,
        stepper: Stepper,
        watcher: Watcher,
        finished: bool,
        parts: Mapping[str, Any],
        layout: Layout,
        pipes: Sequence[str],
        bound_of: Callable[[Limit], Bound],
        vapor_pressure: float,
    ) -> None:
        self._stepper, self._parts, self._pipes, self._bound_of = stepper, parts, pipes, bound_of
        self._layout, self._vapor_pressure = layout, vapor_pressure
        self.finished = finished
        self.gave_up = watcher.gave_up
        # If it has failed: whether it did so before any vessel's flow turned back, where no orifice can help.
        self.failed_before_turning = watcher.excess_at_turn > 0 or not stepper.waves.has_turned
        self.has_jolted = stepper.waves.doubt > 0  # as when a vessel meets its seat, or an air valve shuts
        self.has_cavity = stepper.waves.has_boiled
        self.step, self.steps, self.duration = stepper.waves.step, stepper.steps, stepper.time
        self.points = stepper.waves.mesh.size
        self.histories: dict[str, list[float]] = {}
        self.forces: Sequence[LegForce] = ()

    def judge(self, limit: Limit, coarse: Transient | None = None, least: float = 0.0, blur: float = 0.0) -> Judgement:
        """The run against a limit, with the error that a `coarse` run of the same event shows. See `Bound.judge`."""
        bound, other = self._bound_of(limit), coarse._stepper.waves if coarse else None
        place, pressure, error, excess, least_excess = bound.judge(self._stepper.waves, other, least, blur)
        number, share, distance, allowed = bound.place(place)
        name = self._pipes[number]
        if limit.is_range:
            return Judgement(Extreme(pressure, name, distance), allowed, error, excess, least_excess)
        time = None
        if share < 1e-9 or share > 1 - 1e-9:
            node = self._layout.table.end_nodes[2 * number + round(share)]
            time = self._stepper.junctions.extremes(node)[3 if limit.is_upper else 2]
        nearest = Extreme(max(pressure, self._vapor_pressure), name, distance, time)  # no cavity forms between points
        return Judgement(nearest, allowed, error, excess, least_excess)

    @cached_property
    def highest(self) -> Extreme:
        """The highest pressure anywhere."""
        return self.judge(HIGHEST).nearest

    @cached_property
    def lowest(self) -> Extreme:
        """The lowest pressure anywhere."""
        return self.judge(LOWEST).nearest

    @property
    def boiled(self) -> bool:
        """Whether any point reached the vapor pressure, on the mesh or between its points."""
        return self.has_cavity or self.lowest.pressure <= self._vapor_pressure

    @property
    def times(self) -> list[float]:
        """The time of each reading. Zero comes twice: for the steady state, and for the instant after it."""
        return [0.0, *(number * self.step for number in range(self.steps))]

    @property
    def peak_force(self) -> float:
        """The largest rate of change of momentum in any `leg_length` of one pipe, in N."""
        return max((force.peak for force in self.forces), default=0.0)

    def pressure_range(self, node: str) -> tuple[float, float]:
        """The lowest and the highest pressure at a node."""
        lowest, highest, _, _ = self._stepper.junctions.extremes(self._layout.numbers[node])
        return lowest - self._layout.statics[node], highest - self._layout.statics[node]

    def overshoots(self, limit: Limit) -> dict[str, float]:
        """By how many Pa each pipe is past a limit. That is under zero if it stays inside, and −∞ if it has none."""
        worst = self._bound_of(limit).worst_by_pipe(self._stepper.waves)
        return dict(zip(self._pipes, worst, strict=True))

    def pipe_ranges(self) -> dict[str, tuple[float, float]]:
        """The lowest and the highest pressure in each pipe."""
        lows = self.overshoots(LOWEST)
        return {name: (max(-lows[name], self._vapor_pressure), high) for name, high in self.overshoots(HIGHEST).items()}

    def final(self, name: str) -> float:
        """What a probe of a node or a device would have read at the end of the run. A lone demand must be probed."""
        if name in self._layout.numbers:
            return self._stepper.junctions.grade(self._layout.numbers[name]) - self._layout.statics[name]
        return self._stepper.reading(self._parts[name])

    def record(self, name: str) -> Any:
        """What a device went through. Its own module says what that holds."""
        return self._parts[name].record()

    def envelope(self, pipe: str) -> Envelope:
        """The highest and lowest pressure along a pipe."""
        number = self._pipes.index(pipe)
        distances, highest, lowest = zip(*self._bound_of(LOWEST).along(self._stepper.waves, number), strict=True)
        return Envelope(list(distances), list(highest), [max(low, self._vapor_pressure) for low in lowest])
