"""A network of pipes and devices, as plain data."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hydrowiz.errors import InputError
from hydrowiz.transient.devices import Device


class NetworkError(InputError):
    """A network that cannot be simulated. The message says what is wrong with it."""

    def __init__(self, message: str) -> None:
        super().__init__("unsolvable", message)

    def __reduce__(self) -> tuple[type[InputError], tuple[str, str, str | None]]:
        return InputError, (self.code, self.message, self.field)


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


class Pipe(NamedTuple):
    """Sections in series from the node `start` to the node `end`. A positive flow runs that way.

    `profile` holds the (distance from the start, elevation) of points between the ends, in order. The pressure is
    checked at each of them, whether or not a node of the mesh falls there. Within `outlet_length` of the end, the
    lowest pressure is checked at those points alone.
    """

    start: str
    end: str
    sections: Sequence[Section]
    profile: Sequence[tuple[float, float]] = ()
    outlet_length: float = 0.0


class SteadyState(NamedTuple):
    """The pressure at every node, and the flow through every pipe, valve and pump, by name."""

    pressures: Mapping[str, float]
    flows: Mapping[str, float]


class Network(NamedTuple):
    """Nodes with their elevations, and the pipes and devices that join them. No two things share a name.

    The steady state is found from `guess`, if there is one. A guess that is right is taken as it is, which settles a
    network with more than one steady state, such as a line without friction between two equal tanks.
    """

    elevations: Mapping[str, float]
    pipes: Mapping[str, Pipe]
    devices: Mapping[str, Device]
    guess: SteadyState | None = None
