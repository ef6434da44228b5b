"""A surge line and its valve as typed data, and the network that the engine makes of them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import Literal, NamedTuple

from hydrowiz.physics.pipes.hydraulics import FlowingPipe
from hydrowiz.physics.pipes.valves import ValveCurve
from hydrowiz.study.system import Event
from hydrowiz.transient import (
    CheckValve,
    Close,
    Device,
    Draw,
    Network,
    Outflow,
    Pipe,
    Pump,
    Reservoir,
    Section,
    SteadyState,
    Valve,
)
from hydrowiz.units.si import GRAVITY

# The names of the network's parts.
LINE, AT_SOURCE, AT_VALVE, VALVE = "line", "at the source", "at the valve", "valve"
_SUPPLY, _PUMP, _OUTLET = "supply", "pump", "outlet"


class Closure(NamedTuple):
    """How the valve shuts: along a `curve` over its stroke `time`, or with none, by an even fall of the flow.

    `name` is the type of valve, if it has one.
    """

    time: float = 0.0
    curve: ValveCurve | None = None
    name: str = ""

    @property
    def event(self) -> Event:
        """What is done to the line's network."""
        return Event(
            self.name, (Close(VALVE, self.time, curve=self.curve) if self.curve else Draw(VALVE, 0.0, self.time),)
        )


INSTANT = Closure()


class SurgeLine(NamedTuple):
    """Sections from the valve back to the source, with their friction scaled to give the `flow_pressure`.

    `flow_pressure` and `shut_in` are the pressures at the valve when it is open, and when it is shut and all is still.
    """

    sections: Sequence[FlowingPipe]
    density: float
    vapor_pressure: float
    flow: float
    flow_pressure: float
    shut_in: float
    source: Literal["tank", "centrifugal pump", "displacement pump"]
    has_check_valve: bool
    outlet_pressure: float

    @property
    def length(self) -> float:
        """From the valve to the source."""
        return sum(section.length for section in self.sections)

    @property
    def loss(self) -> float:
        """The friction of the whole line."""
        return sum(section.loss for section in self.sections)

    @property
    def impedance(self) -> float:
        """The pressure that a sudden change of flow at the valve brings, for each m³/s: ρ·a/A."""
        return self.density * self.sections[0].wave_speed / self.sections[0].area

    def joints(self) -> list[tuple[float, float]]:
        """The distance from the valve and the height over it of each end of each section, from the valve back."""
        distances = accumulate([section.length for section in self.sections], initial=0.0)
        heights = accumulate([-section.rise for section in self.sections], initial=0.0)
        return list(zip(distances, heights, strict=True))

    def lowest_point(self) -> tuple[float, float]:
        """Its distance from the valve, and the pressure there with the valve shut and all still."""
        distance, height = min(self.joints(), key=lambda joint: joint[1])
        return distance, self.shut_in - self.density * GRAVITY * height


def pipe_of(line: SurgeLine) -> Pipe:
    """The line in the direction of its flow."""
    sections = [Section(one.length, one.bore, one.wave_speed, one.friction_factor) for one in reversed(line.sections)]
    *joints, (length, _) = line.joints()
    profile = [(length - distance, height) for distance, height in reversed(joints[1:])]
    if not any(section.rise for section in line.sections):
        profile = []
    return Pipe(AT_SOURCE, AT_VALVE, sections, profile)


def network_of(line: SurgeLine, closures: Sequence[Closure]) -> Network:
    """The source, the pipe, and a valve that can make these closures, in their steady state. Heights count from it."""
    source_height = -sum(section.rise for section in line.sections)
    static = line.density * GRAVITY * source_height
    running = line.flow_pressure + line.loss - static
    elevations = {AT_SOURCE: source_height, AT_VALVE: 0.0}
    pressures = {AT_SOURCE: running, AT_VALVE: line.flow_pressure}

    devices: dict[str, Device] = {}
    if line.source == "tank" and not line.has_check_valve:
        devices["tank"] = Reservoir(AT_SOURCE, running)
    else:
        elevations[_SUPPLY], pressures[_SUPPLY] = source_height, running
        devices["tank"] = Reservoir(_SUPPLY, running)
        devices[_PUMP] = _source(line, shutoff_rise=max(line.shut_in - static - running, 0.0))

    if not (curves := [closure.curve for closure in closures if closure.curve]):
        devices[VALVE] = Outflow(AT_VALVE, line.flow)
    else:
        valve, drop = _valve(line, curves)
        # The line past the valve is not simulated. Its end stands as a tank that lies lower by the whole drop.
        elevations[_OUTLET], pressures[_OUTLET] = -drop / (line.density * GRAVITY), line.flow_pressure
        devices |= {VALVE: valve, "drain": Reservoir(_OUTLET, line.flow_pressure)}
    steady = SteadyState(pressures, dict.fromkeys((LINE, VALVE, _PUMP), line.flow))
    return Network(elevations, {LINE: pipe_of(line)}, devices, steady)


def _source(line: SurgeLine, shutoff_rise: float) -> Device:
    """What feeds the line from a supply at its running pressure. `shutoff_rise` is what it adds once the flow stops."""
    if line.source == "tank":
        return CheckValve(_SUPPLY, AT_SOURCE)
    if line.source == "displacement pump":
        return Pump(_SUPPLY, AT_SOURCE, ((0.0, shutoff_rise),), line.has_check_valve, max_flow=line.flow)
    return Pump(_SUPPLY, AT_SOURCE, ((0.0, shutoff_rise), (line.flow, 0.0)), line.has_check_valve)


def _valve(line: SurgeLine, curves: Sequence[ValveCurve]) -> tuple[Valve, float]:
    """The valve with the fixed loss past it, and the steady drop over both. It is at least the open valve's own."""
    area = line.sections[0].area
    velocity_head = line.density * (line.flow / area) ** 2 / 2
    loss = max((line.flow_pressure - line.outlet_pressure) / velocity_head, *(c.openings[0] ** -2 for c in curves))
    return Valve(AT_VALVE, _OUTLET, line.sections[0].bore, loss), loss * velocity_head
