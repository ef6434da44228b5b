"""What a run found."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from hydrowiz.transient.kernel.nodes import Node
from hydrowiz.transient.kernel.pipes import Reaches
from hydrowiz.transient.kernel.stepper import Stepper
from hydrowiz.transient.kernel.stores import AirPocket, Cushion, Part


class Extreme(NamedTuple):
    """A highest or lowest pressure, with where and when it was reached. `distance` is from the pipe's start.

    `time` is that of the extreme among the nodes of that pipe's mesh.
    """

    pressure: float
    pipe: str
    distance: float
    time: float


class Envelope(NamedTuple):
    """The highest and lowest pressure along a pipe, at the nodes of its mesh and at the points of its profile."""

    distances: list[float]
    highest: list[float]
    lowest: list[float]


class VesselRecord(NamedTuple):
    """What a gas vessel went through."""

    least_gas: float
    most_gas: float
    rebound_gas: float  # the most that it held after it held least
    most_liquid: float
    highest_gas_pressure: float
    hit_stop: bool
    landing_flow: float  # the fastest outflow at which it ran empty; 0 if it never did, or only started so
    first_outflow_time: float  # infinite if no liquid ever left it
    refill_time: float  # when liquid first came back after that; infinite if it never did

    @property
    def landed(self) -> bool:
        """Whether it came down onto its seat."""
        return self.landing_flow > 0


class Transient:
    """The outcome of a run. Pressures are absolute, at each point's own height.

    `finished` is false if the run met its bound on steps before its rule ended it; it then proves nothing. `boiled`
    means that some point reached the vapor pressure. `histories` holds each probe's readings, one for each of `times`:
    a node's pressure, the flow through a valve or pump or into a pipe, or the gas volume in a vessel or air valve.
    """

    def __init__(self, stepper: Stepper, parts: Mapping[str, Part], finished: bool) -> None:
        self._parts = parts
        self._stepper = stepper
        self.finished = finished
        self.step = stepper.step
        self.steps = stepper.steps
        self.duration = stepper.time
        pipes = stepper.pipes
        self.highest = Extreme(*max([pipe.extreme(1.0) for pipe in pipes]))
        self.lowest = Extreme(*min([pipe.extreme(-1.0) for pipe in pipes]))
        self.boiled = stepper.has_boiled or self.lowest.pressure <= stepper.vapor_pressure
        if self.lowest.pressure < stepper.vapor_pressure:  # only between nodes, where no cavity can form
            self.lowest = self.lowest._replace(pressure=stepper.vapor_pressure)

    @property
    def times(self) -> list[float]:
        """The time of each reading. Zero comes twice: for the steady state, and for the instant after it."""
        return self._stepper.times

    @property
    def histories(self) -> dict[str, list[float]]:
        """The readings of each probe, by its name."""
        return {probe.name: probe.readings for probe in self._stepper.probes}

    @property
    def peak_force(self) -> float:
        """The largest rate of change of momentum in any `leg_length` of one pipe, in N."""
        return max(pipe.peak_force for pipe in self._stepper.pipes)

    @property
    def let_air_in(self) -> bool:
        """Whether any air valve opened."""
        return any(isinstance(part, AirPocket) and part.has_opened for part in self._parts.values())

    def pressure_range(self, node: str) -> tuple[float, float]:
        """The lowest and the highest pressure at a node."""
        part = self._parts[node]
        assert isinstance(part, Node)
        return part.lowest - part.static, part.highest - part.static

    def final(self, name: str) -> float:
        """What a probe of this name would have read at the end of the run."""
        return self._parts[name].reading()

    def vessel(self, name: str) -> VesselRecord:
        """The record of a gas vessel."""
        part = self._parts[name]
        assert isinstance(part, Cushion)
        return VesselRecord(
            least_gas=part.least_gas,
            most_gas=part.most_gas,
            rebound_gas=part.rebound_gas,
            most_liquid=part.volume - part.least_gas,
            highest_gas_pressure=part.gas_pressure(part.least_gas),
            hit_stop=part.hit_stop,
            landing_flow=part.landing_flow,
            first_outflow_time=part.first_outflow_time,
            refill_time=part.refill_time,
        )

    def envelope(self, pipe: str) -> Envelope:
        """The highest and lowest pressure along a pipe."""
        part = self._parts[pipe]
        assert isinstance(part, Reaches)
        distances, highest, lowest = zip(*sorted(part.envelope_points()), strict=True)
        return Envelope(list(distances), list(highest), [max(p, self._stepper.vapor_pressure) for p in lowest])
