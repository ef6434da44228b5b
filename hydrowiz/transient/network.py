"""A network of pipes and devices, as plain data."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from hydrowiz.errors import InputError
from hydrowiz.transient.events import Action


class NetworkError(InputError):
    """A network that cannot be simulated. The message says what is wrong with it."""

    def __init__(self, message: str) -> None:
        super().__init__("unsolvable", message)

    def __reduce__(self) -> tuple[type[InputError], tuple[str, str, str | None]]:
        return InputError, (self.code, self.message, self.field)


def require(holds: bool, name: str, what: str) -> None:
    """Refuse the network unless the thing with this name has `what` it needs."""
    if not holds:
        raise NetworkError(f"'{name}' needs {what}.")


def is_positive(number: float) -> bool:
    """Whether it is above zero, and finite."""
    return 0 < number < math.inf


class Liquid(NamedTuple):
    """What fills the network."""

    density: float
    vapor_pressure: float


class Section(NamedTuple):
    """A length of one bore. `friction_factor` is Darcy's, and stays the same at every flow."""

    length: float
    diameter: float
    wave_speed: float
    friction_factor: float = 0.0

    @property
    def area(self) -> float:
        """The flow area."""
        return math.pi / 4 * self.diameter**2

    def resistance(self, density: float) -> float:
        """The friction, in Pa per (m³/s)²: f·(L/D)·ρ/(2·A²)."""
        return self.friction_factor * self.length / self.diameter * density / (2 * self.area**2)


class Branch(NamedTuple):
    """A pipe, valve or pump in steady flow. The grade falls along it by resistance·q·|q| − rise, between two flows."""

    resistance: float
    rise: float = 0.0
    least_flow: float = -math.inf
    most_flow: float = math.inf

    def allowed(self, flow: float) -> float:
        """The nearest flow that it can pass."""
        return min(max(flow, self.least_flow), self.most_flow)

    def spare(self, fall: float, flow: float) -> float:
        """What is left of a fall of grade along it, after its own loss. That would speed the flow up."""
        return fall + self.rise - self.resistance * flow * abs(flow)


SHUT = Branch(0.0, 0.0, 0.0, 0.0)


class Pipe(NamedTuple):
    """Sections in series from the node `start` to the node `end`. A positive flow runs that way.

    `profile` holds the (distance from the start, elevation) of points between the ends, in order. The pressure is
    checked at each of them, whether or not a node of the mesh falls there.

    Its `check_valve` is at its start. `Close` and `Open` work a valve at the downstream end of its steady flow. A pipe
    that is closed is shut at its end, or at its start if its liquid would otherwise hang under the atmosphere.
    """

    start: str
    end: str
    sections: Sequence[Section]
    profile: Sequence[tuple[float, float]] = ()
    check_valve: bool = False
    is_open: bool = True

    def branch(self, flow: float, density: float) -> Branch:
        """How it behaves in steady flow."""
        resistance = sum([section.resistance(density) for section in self.sections])
        return Branch(resistance, 0.0, 0.0 if self.check_valve else -math.inf) if self.is_open else SHUT


class Mounting(NamedTuple):
    """What a device is given for one run: the nodes that it touches, its steady flow, and what is done to it.

    A link's `offset` is the rise of grade that its own law lacks, to hold that flow.
    """

    name: str
    nodes: Sequence[Any]
    density: float
    flow: float
    actions: Sequence[Action]
    offset: float = 0.0


class Device(Protocol):
    """Stands at a `node`, or else links a `start` to an `end` and then has a `branch(flow, density)` too."""

    def check(self, name: str) -> None:
        """Raise a NetworkError if its numbers make no sense."""

    def install(self, mounting: Mounting) -> Any:
        """Make the kernel's part that moves it, and join that to its nodes."""


def nodes_of(part: Any) -> tuple[str, ...]:
    """The nodes that a pipe or a device touches."""
    return (part.node,) if hasattr(part, "node") else (part.start, part.end)


class SteadyState(NamedTuple):
    """The pressure at every node, and the flow through every pipe, valve and pump, by name."""

    pressures: Mapping[str, float]
    flows: Mapping[str, float]


class Network(NamedTuple):
    """Nodes with their elevations, and the pipes and devices that join them. No two things share a name.

    The steady state is found from `guess`, if there is one. A guess that is right is taken as it is, which settles a
    network with more than one steady state, such as a line without friction between two equal tanks.

    A `steady` state that is handed in is not solved, but held. Whatever the friction of a pipe or the law of a link
    leaves over becomes a fixed offset of its loss. Whatever the flows leave over at a node is passed to a reservoir.
    """

    elevations: Mapping[str, float]
    pipes: Mapping[str, Pipe]
    devices: Mapping[str, Device]
    guess: SteadyState | None = None
    steady: SteadyState | None = None
