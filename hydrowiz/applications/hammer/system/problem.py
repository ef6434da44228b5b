"""What the answers of a system come to, as plain data. Everything is in SI, and pressures are absolute.

In the engine's network a node keeps the user's name. A file may give a pipe the name of a node, so every other part has
its kind in front, as in "pipe 10". `Problem.labels` leads back to the user's names.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from hydrowiz.equipment.requirement import Service
from hydrowiz.results.result import Notice
from hydrowiz.study.conditions import Ranges
from hydrowiz.study.system import Event, Limits, System


class Label(NamedTuple):
    """The user's item that a part of the network stands for. A tank or a demand has the label of its node."""

    kind: Literal["node", "pipe", "pump", "valve"]
    name: str


class State(NamedTuple):
    """A steady state from which events begin. The network holds it as its `steady`.

    The limits are "lowest" and "peak", and "section_rating" where a pipe may bear less than a typed `max_pressure`.
    """

    system: System
    limits: Limits


class NamedEvent(NamedTuple):
    """One of the user's events, in each form that it must pass in. The first form is the nominal one.

    There are several where a valve's type or a pump's inertia was assumed. A design with a vessel must pass the forms
    `with_vessel` in place of the `bare` ones. An event that starts a running pump, or opens an open valve, begins with
    that one at rest or shut. It then has a `state` of its own, with the same names and pipes.
    """

    name: str
    bare: tuple[Event, ...]
    with_vessel: tuple[Event, ...]
    state: State
    rows: tuple[str, ...]  # the key of each action's row, such as "events.2", in order; none for a usual event


class VesselRow(NamedTuple):
    """A vessel. It is installed if its `service` has an installed unit. A figure that is None is to be found."""

    key: str  # of its row, such as "devices.1"; empty for a vessel that the user did not ask for
    at: str
    service: Service  # its ranges have no loss of charge if the vessel is installed, unless one was typed
    precharge: float | None = None
    liquid_level: float | None = None
    orifice: float | None = None
    searches_orifice: bool = True
    throttles: Literal["outflow", "inflow"] | None = None
    air_service: Service | None = None  # to fall back on, for a new vessel whose separator was not typed

    @property
    def is_installed(self) -> bool:
        """Whether it has its size."""
        return self.service.installed is not None


class AirValveRow(NamedTuple):
    """An air valve. An installed one has both its bores."""

    key: str
    at: str
    inlet: float | None
    outlet: float | None

    @property
    def is_installed(self) -> bool:
        """Whether it has its size."""
        return self.inlet is not None


class ReliefValveRow(NamedTuple):
    """A relief valve. An installed one has its setting too."""

    key: str
    at: str
    set_pressure: float | None
    cv: float | None
    opening_time: float

    @property
    def is_installed(self) -> bool:
        """Whether it has its size."""
        return self.cv is not None


class SurgeTankRow(NamedTuple):
    """An open tank. Its `top` is on the elevations' datum."""

    key: str
    at: str
    diameter: float | None
    orifice: float | None
    top: float | None

    @property
    def is_installed(self) -> bool:
        """Whether it has its size."""
        return self.diameter is not None


class OneWayTankRow(NamedTuple):
    """An open tank behind a check valve. Its `level` is on the elevations' datum, and an installed one has it."""

    key: str
    at: str
    diameter: float | None
    level: float | None

    @property
    def is_installed(self) -> bool:
        """Whether it has its size."""
        return self.diameter is not None


DeviceRow: TypeAlias = VesselRow | AirValveRow | ReliefValveRow | SurgeTankRow | OneWayTankRow


class PumpSet(NamedTuple):
    """A pump's drive. `speed` is in turns a second, and `key` is that of its row, if it has one."""

    key: str
    speed: float
    shaft_power: float
    inertia: float
    inertia_is_given: bool
    reverse_velocity: float | None


class Bounds(NamedTuple):
    """The lowest and highest pressure that a place may see."""

    low: float
    high: float


class Problem(NamedTuple):
    """A whole case. If any node is `outside` its bounds in steady flow, it fails, and may not be fit to simulate."""

    state: State  # as the user described it
    events: Sequence[NamedEvent]
    ranges: Ranges
    duration: float | None  # of every run; None is until no later swing can be worse
    nodes: Mapping[str, Bounds]  # the user's own, in their order
    tanks: frozenset[str]  # the nodes that hold a level or a pressure. No device may stand there
    exempt: frozenset[str]  # the nodes that must only not boil: those named, and those between a tank and its pump
    outside: Sequence[str]
    labels: Mapping[str, Label]  # of every node, pipe and device of the network
    coordinates: Mapping[str, tuple[float, float]]  # of the nodes that a file places
    pumps: Mapping[str, PumpSet]  # by the network's names
    devices: Sequence[DeviceRow]
    sites: Sequence[str]  # empty unless the user named them
    max_devices: int
    new_vessel: VesselRow  # what to try at a site; its `at` is empty
    exponent: float | None
    inlet_loss: float
    metric_drills: bool
    assumed: Sequence[str]  # a sentence for each assumption
    notices: Sequence[Notice]
    lowered: Sequence[str] = ()  # a sentence, if any pipe's limit lies under the rating that was typed
