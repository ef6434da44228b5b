"""What a duty asks of a gas vessel, what may be chosen, and how a choice answers. Everything is in SI."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol

from hydrowiz.forms.catalog import Model
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.physics.pipes.pipe_ratings import flange_rating
from hydrowiz.results.result import Check, Value
from hydrowiz.study.conditions import Condition, Ranges
from hydrowiz.units import kinds, si

HOUSINGS = {
    "carbon steel": (si.from_fahrenheit(-20), si.from_fahrenheit(650)),
    "stainless": (si.from_fahrenheit(-325), si.from_fahrenheit(800)),  # where its table of ratings ends
}
COLD_DAY, HOT_DAY = si.from_celsius(0), si.from_celsius(40)
CLEARANCE = 0.005  # of a precharge that we choose, from the one that would just reach the seat or the stop
CRYOGENIC = si.from_fahrenheit(-150)


class Installed(NamedTuple):
    """The units that the user already has."""

    model: Model
    number: int


class Adopted(NamedTuple):
    """The model that the user wants in place of the pick. With no `number`, it is the fewest units that pass."""

    model: Model
    number: int | None = None


class Service(NamedTuple):
    """The answers about the vessel and its surroundings that every duty shares."""

    products: Sequence[Model]
    separator: str  # "bellows", "bladder", or "none" for an air vessel with a compressor
    ranges: Ranges  # the conditions in which a unit must pass
    coldest: float  # of all the temperatures that the housing meets
    hottest: float
    housing: str = "carbon steel"
    atmosphere: float = si.ATMOSPHERE
    relief_pressure: float | None = None
    connection: str | None = None
    connection_size: float | None = None
    code_stamp: str = "none"
    max_units: int = 10
    installed: Installed | None = None
    precharge_given: bool = False
    fluid: str | None = None
    viscosity: float | None = None
    has_pipe: bool = False
    plastic_pipe: bool = False
    wetted: tuple[str, ...] = ()  # materials that the user names, in place of each model's own
    adopted: Adopted | None = None

    @property
    def gas_temperature(self) -> float:
        """The nominal one."""
        return self.ranges.gas_temperature

    @property
    def least_intake(self) -> float:
        """The least share of its volume that any of the units in question takes in."""
        models = [self.installed.model] if self.installed else self.products
        return min(model.max_displacement / model.gas_volume for model in models)

    @property
    def most_intake(self) -> float:
        """The greatest share of its volume that any of the products takes in."""
        return max(model.max_displacement / model.gas_volume for model in self.products)

    @property
    def derating(self) -> float:
        """The share of its rating that a vessel keeps when it is hottest: that which a flange of its steel keeps."""
        if not si.exceeds(self.hottest, HOT_DAY):
            return 1.0
        steel = "316 stainless" if self.housing == "stainless" else "carbon steel"
        hottest = min(self.hottest, HOUSINGS[self.housing][1])
        return flange_rating(steel, 600, hottest - 1e-6) / flange_rating(steel, 600, COLD_DAY)


class Ports(NamedTuple):
    """What a duty asks of the liquid connection, in nominal sizes."""

    pipe_size: float | None = None  # a model that lists no port is assumed to have one of up to this size
    widen: bool = False  # whether ports up to `pipe_size` are worth asking for, because the proof depends on them
    least: float | None = None  # no narrower port is allowed
    widest: float | None = None  # that is worth asking for, if that is not `pipe_size`


class Charging(NamedTuple):
    """Another charge, with what a unit must then be. The fields are those of a Requirement."""

    charge: Charge
    min_size: float = 0.0
    min_liquid: float = 0.0
    gas_share: float = 1.0


class Requirement(NamedTuple):
    """What a unit must be before it is worth verifying.

    `min_size` is the least gas volume of all units together; the hand figure will do. `min_liquid` is what they must
    be able to take in. `charge` and `gas_share` start every Choice. A `blocker` is a failed check that no size mends.
    A duty whose verifications are slow may set `most_listed`: once that many models fit, those that could only rank
    under them are left out of the result. `other_charges` are tried in turn on a unit that fails with `charge`, before
    any larger unit is. The picker sets `charged_to`, the pick's precharge on a hot day, and `reached`, its peak.
    """

    service: Service
    charge: Charge
    max_pressure: float
    min_size: float = 0.0
    min_liquid: float = 0.0
    gas_share: float = 1.0
    ports: Ports = Ports()
    blocker: Check | None = None
    most_listed: int | None = None
    other_charges: Sequence[Charging] = ()
    charged_to: float = 0.0
    reached: float = 0.0
    keeps_relief_shut: bool = False  # for a peak that recurs; in a rare event a relief valve may do its job
    least_order: float = 0.0  # the gauge pressure under which no unit is ordered, however low the duty's

    @property
    def pressure_to_bear(self) -> float:
        """The pressure level that a vessel must bear when it is hottest."""
        return max(self.max_pressure, self.service.relief_pressure or 0, self.reached)

    @property
    def rating(self) -> float:
        """The gauge pressure that a vessel must be rated for when it is cool."""
        atmosphere = self.service.atmosphere
        return max((self.pressure_to_bear - atmosphere) / self.service.derating, self.charged_to - atmosphere)

    def nameplate(self, model: Model | None = None) -> float:
        """The pressure level that `model` is rated for; for a nominal size or none, the level to ask a maker for."""
        atmosphere = self.service.atmosphere
        if model and model.rating:
            return atmosphere + model.rating
        # However low the duty's pressure, a shell must bear as much as a full vacuum would load it.
        return atmosphere + max(self.rating, atmosphere, self.least_order)

    def choice_of(self, model: Model, number: int, port: float | None) -> VesselChoice:
        """These units with the charge that every search starts from."""
        return VesselChoice(model, number, self.charge, port, gas_share=self.gas_share)


class VesselChoice(NamedTuple):
    """A whole design: equal vessels in parallel, and all that must be said to order and charge them.

    `port` is each unit's nominal connection size, and `return_orifice` the bore of the one orifice that they share.
    `gas_share` is the part of the volume that the charge fills; the rest is liquid put in a bladder with the gas.
    A vessel without a separator has a `liquid_level`, the share of its volume that is liquid in service. Its `charge`
    is then the same air spread through the whole vessel, and is never shown.
    """

    model: Model
    number: int
    charge: Charge
    port: float | None = None
    return_orifice: float | None = None
    gas_share: float = 1.0
    liquid_level: float | None = None

    @property
    def volume(self) -> float:
        """The volume of all the units."""
        return self.number * self.model.gas_volume

    @property
    def gas_volume(self) -> float:
        """The gas in all the units when they hold no process liquid."""
        return self.volume * self.gas_share

    @property
    def stop(self) -> float:
        """The most liquid that they can take in."""
        return self.number * self.model.max_displacement

    @property
    def title(self) -> str:
        """The units as a sentence names them."""
        return self.model.title if self.number == 1 else f"{self.number} × {self.model.title}"

    @property
    def charged_to(self) -> float:
        """The precharge on a hot day, when the unit stands empty; 0 for an air vessel, which has none."""
        return self.charge.at(HOT_DAY).pressure if self.liquid_level is None else 0.0


class Verification(NamedTuple):
    """A choice at its worst: the pressures and the liquid at the vessel, and the checks that it passes or fails.

    Each figure and each check is the worst of its kind over all conditions, and `governing` pairs checks with the
    conditions in which they are worst. `extra` goes into `recommended.proof`. After a failure,
    `more_units_cannot_help` ends the search for this model.
    """

    peak: float
    lowest: float
    liquid: float
    checks: Sequence[Check] = ()
    extra: Mapping[str, Value] = {}
    more_units_cannot_help: bool = False
    governing: Sequence[tuple[Check, Condition]] = ()
    tried: Sequence[tuple[Condition, Sequence[Check]]] = ()  # each condition with its checks

    @property
    def faults(self) -> list[Check]:
        """The checks that failed."""
        return [check for check in self.checks if not check.passed]


class Verifier(Protocol):
    """A duty's physics."""

    def verify(self, choice: VesselChoice, *, fine_grid: bool) -> Verification:
        """The choice in all the conditions of service. Only the pick is verified on a `fine_grid`."""


class WithRules(NamedTuple):
    """A verifier with further rules. They are asked only about a choice that has passed, and give its faults."""

    verifier: Verifier
    faults: Callable[[VesselChoice, bool], Iterable[Check | None]]

    def verify(self, choice: VesselChoice, *, fine_grid: bool) -> Verification:
        """The verifier's findings, with the first further fault."""
        found = self.verifier.verify(choice, fine_grid=fine_grid)
        further = () if found.faults else self.faults(choice, fine_grid)
        fault = next((check for check in further if check and not check.passed), None)
        return found._replace(checks=[*found.checks, fault]) if fault else found


class Trial(NamedTuple):
    """How a choice fared.

    `verification` is missing if a plain rule failed first. `with_fewer` is the trial that failed with one unit less,
    if the choice has several.
    """

    choice: VesselChoice
    faults: Sequence[Check]
    verification: Verification | None = None
    more_units_cannot_help: bool = False
    with_fewer: Trial | None = None

    @property
    def fits(self) -> bool:
        """Whether it passes every rule."""
        return not self.faults


class Search(NamedTuple):
    """One model and count, whose free parts a duty may settle.

    `start` has the requirement's charge, no orifice, and the first of `ports`: the model's own, then the wider ones
    that it takes on request. `prove` verifies a choice in every condition, and never runs the same one twice.
    With `fine_grid` this is the pick, or the installed unit; else any choice that passes will do.
    """

    start: VesselChoice
    ports: Sequence[float | None]
    prove: Callable[[VesselChoice], Trial]
    fine_grid: bool


# A duty's own search for the port, orifice and charge. It returns a choice that passes, or else the one whose faults
# best explain why none does. The picker proves whatever is returned, so a search cannot pass a choice by mistake.
Settle = Callable[[Search], VesselChoice]


def at_most(code: str, value: Value, limit: float, where: str = "") -> Check:
    """A check that `value` does not exceed `limit`."""
    return Check(code, value, Value("At most", limit, value.kind), not si.exceeds(value.si, limit), where)


def at_least(code: str, value: Value, limit: float, where: str = "") -> Check:
    """A check that `value` reaches `limit`."""
    return Check(code, value, Value("At least", limit, value.kind), not si.exceeds(limit, value.si), where)


def peak_check(peak: float, limit: float) -> Check:
    """The highest pressure against the limit."""
    return at_most("peak", Value("Peak pressure", peak, kinds.PRESSURE), limit)


def lowest_check(lowest: float, least: float) -> Check:
    """The lowest pressure against the least that is allowed."""
    return at_least("lowest", Value("Lowest pressure", lowest, kinds.PRESSURE), least)


def stop_check(liquid: float, choice: VesselChoice) -> Check:
    """The liquid taken in against the separator's travel."""
    return at_most("stop", Value("Liquid taken in", liquid, kinds.VOLUME), choice.stop)
