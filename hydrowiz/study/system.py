"""What is studied: a system of pipes, the events that it must bear, and what may protect it."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol, TypeAlias

from hydrowiz.study.conditions import Condition, Ranges
from hydrowiz.transient import Action, Device, Limit, Liquid, Network


class Site(NamedTuple):
    """A node at which a vessel may stand. An event `rises` there if its first swing is upward."""

    rest_pressure: float  # once the event is over
    rises: bool


class System(NamedTuple):
    """The network in its steady state. The liquid has the highest vapor pressure of its range."""

    network: Network
    liquid: Liquid
    sites: Mapping[str, Site]


class Event(NamedTuple):
    """Things that are done together, each at its own time. `variant` says what is assumed, such as "a ball valve"."""

    name: str
    actions: tuple[Action, ...]
    variant: str = ""

    @property
    def length(self) -> float:
        """The time at which its last action ends. A pump that has tripped is then at half its speed."""
        return max((action.at + action.duration for action in self.actions), default=0.0)


Limits: TypeAlias = Mapping[str, Limit]  # by the code of the margin that each gives


class Setting(NamedTuple):
    """What a device may ask about the study that it stands in. `kept` is for what it works out only once."""

    ranges: Ranges
    sites: Mapping[str, Site]
    steady_pressures: Mapping[str, float]
    highest_pressure: float
    kept: dict[Any, Any]


class Reading(NamedTuple):
    """A device's own figure in one run. It began at `first`, and moved through the range `swing`."""

    code: str
    value: float
    limit: float
    is_upper: bool
    first: float
    swing: float
    is_broken: bool = False  # for certain, as when a stop has held the value at its limit


class Protector(Protocol):
    """A protective device. It brings its own conditions and its own margins."""

    @property
    def kind(self) -> Hashable:
        """Whatever sets its conditions. Devices of one kind are screened in the same ones."""

    def at_corners(self, condition: Condition, setting: Setting) -> Sequence[Condition]:
        """The condition, with each combination of the ends of the ranges that bear on this device."""

    def inside(self, setting: Setting) -> Sequence[Condition]:
        """Conditions inside the ranges in which it may do worse than at any corner."""

    def across(self, condition: Condition, setting: Setting) -> Sequence[Condition]:
        """The condition at even steps through the ranges that change this device's natural period."""

    def likely_worst(self, setting: Setting) -> Mapping[str, Condition]:
        """The condition that usually governs each margin, by its code."""

    def felt(self, condition: Condition) -> Condition:
        """The condition, less whatever makes no difference to this device though it would to another of its kind."""

    def device(self, condition: Condition, setting: Setting) -> Device:
        """What the engine is to simulate."""

    def compliance(self, setting: Setting) -> float:
        """The liquid that it takes in for each Pa, at rest. It sets the natural period, and so the time step."""

    def readings(self, record: Any) -> Sequence[Reading]:
        """Its own figures, from the record of its engine's device."""


Protection: TypeAlias = tuple[Protector, ...]


def name_of(index: int) -> str:
    """What the engine calls the device at this place in a protection."""
    return f"protection {index}"
