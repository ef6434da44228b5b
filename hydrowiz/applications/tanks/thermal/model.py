"""A blocked-in line in numbers: the guide's hand method, then each unit again with real nitrogen."""

from __future__ import annotations

import math
from functools import partial
from threading import Event
from typing import NamedTuple

from hydrowiz.equipment.conditions import worst_over
from hydrowiz.equipment.design_volume import needed_volume
from hydrowiz.equipment.requirement import (
    CLEARANCE,
    Charging,
    Requirement,
    Service,
    Verification,
    VesselChoice,
    at_least,
    peak_check,
    stop_check,
)
from hydrowiz.equipment.vessels import Sizing, VesselPicker
from hydrowiz.physics.gas import nitrogen
from hydrowiz.physics.gas.charge import Charge, GasCurve
from hydrowiz.physics.liquids import Properties
from hydrowiz.physics.roots import boundary
from hydrowiz.physics.vessels import thermal
from hydrowiz.results.result import Check, Value
from hydrowiz.study.conditions import Condition
from hydrowiz.units import kinds

BOILING_MARGIN = 1.1


class Trapped(NamedTuple):
    """A pipe section or a rigid volume, with its wall's linear coefficient and its stretch d/(e·E)."""

    volume: float
    wall_expansion: float = 0.0
    wall_stretch: float = 0.0


class BlockedLine(NamedTuple):
    """The answers, in SI. There are either `parts` or a known `excess_volume`.

    `modulus_zero` is the pressure at which a listed liquid has its `bulk_modulus`; a user's own value has none.
    `saturated_cold` is the liquid at the start, if its expansion comes from a table along the saturation line.
    """

    parts: list[Trapped]
    excess_volume: float | None
    initial_pressure: float
    max_pressure: float
    initial_temperature: float
    max_temperature: float
    expansion: float
    bulk_modulus: float | None
    modulus_zero: float | None
    saturated_cold: Properties | None
    vapor_pressure: float  # when warmest; 0 if it is not known
    pipe_rating: Check | None  # the initial pressure against it, if the pipe has one
    cryogen: bool
    charge: Charge
    service: Service

    @property
    def warming(self) -> float:
        """The rise in temperature."""
        return self.max_temperature - self.initial_temperature


class HandFigures(NamedTuple):
    """The hand method. `give` is VP for each unit of pressure; `waste` is P0/Pp for a precharge under P0."""

    line_volume: float
    growth: float
    give: float
    elastic: float
    excess: float
    start: float
    waste: float
    volume: float
    warm_volume: float | None
    liquid: float


def hand_figures(line: BlockedLine) -> HandFigures:
    """Data sheet F-803, and the volume for a gas that warms with the line."""
    growth = line.excess_volume or sum(
        thermal.liquid_growth(part.volume, line.warming, line.expansion, part.wall_expansion) for part in line.parts
    )
    give = 0.0
    if line.bulk_modulus:
        swelling = min(line.expansion * line.warming, 1)
        give = sum(
            thermal.elastic_volume(part.volume, 1 / line.bulk_modulus + part.wall_stretch, 1, swelling)
            for part in line.parts
        )
    elastic = give * (line.max_pressure - line.initial_pressure)
    excess = max(growth - elastic, 0)
    # A low precharge wastes part of the vessel before the line warms; a high one takes the initial's place.
    start = max(line.initial_pressure, line.charge.pressure)
    waste = max(line.initial_pressure / line.charge.pressure, 1)
    volume = thermal.gas_volume(excess * waste, start, line.max_pressure)
    warm_volume = thermal.warm_gas_volume(
        excess * waste, start, line.max_pressure, line.charge.temperature, line.service.gas_temperature
    )
    liquid = excess + volume * (1 - 1 / waste)
    line_volume = sum(part.volume for part in line.parts)
    return HandFigures(line_volume, growth, give, elastic, growth - elastic, start, waste, volume, warm_volume, liquid)


def _real_liquid(line: BlockedLine, hand: HandFigures) -> tuple[float, float]:
    """The growth, and the give for each unit of pressure, allowing for a listed liquid that stiffens when squeezed."""
    modulus, zero, cold = line.bulk_modulus, line.modulus_zero, line.saturated_cold
    if not hand.give or modulus is None or zero is None:
        return hand.growth, hand.give
    start, end = (thermal.squeeze(modulus, pressure - zero) for pressure in (line.initial_pressure, line.max_pressure))
    give = hand.give * (end - start) * modulus / (line.max_pressure - line.initial_pressure)
    if cold is None:
        return hand.growth, give
    # The tables follow the saturation line, so their warm density is already squeezed by the warm vapor pressure.
    assert cold.isothermal_modulus and cold.vapor_pressure
    before = thermal.squeeze(cold.isothermal_modulus, line.initial_pressure - cold.vapor_pressure)
    swollen = hand.line_volume + max(hand.growth, 0)
    return hand.growth + swollen * max(before - start, 0), give


class _Gas(NamedTuple):
    """A charge in one condition. It starts with the line, or colder, and ends at `temperature`."""

    start: Charge
    start_share: float  # of the vessel, that it fills as the line is blocked in
    density: float  # in the empty vessel
    quick: GasCurve  # as it answers an adiabatic squeeze from the start
    temperature: float


class ThermalProof:
    """The closed forms for one line, with real nitrogen."""

    def __init__(self, line: BlockedLine) -> None:
        self.line = line
        self.hand = hand_figures(line)
        self._growth, self._give = _real_liquid(line, self.hand)
        self._excess = self._growth - self._give * (line.max_pressure - line.initial_pressure)
        self.needs_vessel = self._excess > 0
        self._gases: dict[tuple[Charge, Condition], _Gas] = {}
        ranges = line.service.ranges
        # Cold gas with all of its charge is easier in every way than one of these.
        hot_and_lost = ranges.most_gas._replace(charge_loss=ranges.charge_loss)
        self._conditions = tuple(dict.fromkeys((ranges.least_gas, hot_and_lost, ranges.most_gas)))
        self.other_charges = [] if line.service.precharge_given else self._higher_charges()

    @property
    def hand_volume(self) -> float:
        """The larger of the two hand figures."""
        return max(self.hand.volume, self.hand.warm_volume or 0)

    def _gas(self, charge: Charge, condition: Condition) -> _Gas:
        if (charge, condition) not in self._gases:
            line, end = self.line, condition.gas_temperature
            start = condition._replace(gas_temperature=min(end, charge.temperature)).charge(charge)
            self._gases[charge, condition] = _Gas(
                start,
                min(start.slow_share(line.initial_pressure), 1),
                nitrogen.density(start.pressure, start.temperature),
                start.gas_curve(max(line.initial_pressure, start.pressure), line.max_pressure),
                end,
            )
        return self._gases[charge, condition]

    def _higher_charges(self) -> list[Charge]:
        """Charges with which a unit starts empty in spite of loss or cold, and one that a vapor cannot fill."""
        line = self.line
        gases = [self._gas(line.charge, condition) for condition in self._conditions]
        amounts = {1 / gas.start_share for gas in gases}
        if line.vapor_pressure > line.initial_pressure:
            left = min(gas.start.at(gas.temperature).slow_share(line.vapor_pressure) for gas in gases)
            amounts.add((1 + CLEARANCE) * (1 - line.service.least_intake) / left)
        charges = [line.charge.times(amount) for amount in sorted(amounts) if amount > 1 + CLEARANCE]
        return [charge for charge in charges if charge.pressure < line.max_pressure and self.least_volume(charge)]

    def _charging(self, charge: Charge) -> Charging:
        """What the hand method asks of a unit with this charge."""
        hand = hand_figures(self.line._replace(charge=charge))
        return Charging(
            charge, max(hand.volume, math.inf if hand.warm_volume is None else hand.warm_volume), hand.liquid
        )

    def _room(self, gas: _Gas) -> float:
        """The share of the vessel that the liquid may take before the pressure reaches the limit."""
        limit = self.line.max_pressure
        return gas.start_share - max(gas.start.at(gas.temperature).slow_share(limit), gas.quick.share_at(limit))

    def least_volume(self, *charges: Charge) -> float | None:
        """The gas volume that holds the limit in every condition, with the best of these charges; None if none does."""
        room = max(min(self._room(self._gas(charge, at)) for at in self._conditions) for charge in charges)
        return max(self._excess, 0) / room * (1 + 1e-6) if room > 1e-9 else None

    def blocker(self) -> Check | None:
        """Why no size can help, if none can."""
        line = self.line
        if line.pipe_rating and not line.pipe_rating.passed:
            return line.pipe_rating
        limit = Value("Limit", line.max_pressure, kinds.PRESSURE)
        boiling = at_least("boils", limit, BOILING_MARGIN * line.vapor_pressure)
        if line.cryogen:
            return boiling._replace(code="cryogen", passed=False)
        if not boiling.passed:
            return boiling._replace(value=Value("Vapor pressure", line.vapor_pressure, kinds.PRESSURE))
        if self.needs_vessel and (self.hand.warm_volume is None or self.least_volume(line.charge) is None):
            hottest = line.service.ranges.hottest
            warm = line.charge._replace(pressure=self.hand.start).at(hottest).pressure
            return Check("gas_too_warm", Value("The warm gas", warm, kinds.PRESSURE), limit, False)
        return None

    def pick(self, cancel: Event | None) -> tuple[Sizing, float | None]:
        """The best unit or the check of the installed one, and the design gas volume if it passes."""
        line = self.line
        size = max(self.hand_volume, self.least_volume(line.charge, *self.other_charges) or 0)
        requirement = Requirement(line.service, line.charge, line.max_pressure, size, self.hand.liquid)
        requirement = requirement._replace(
            blocker=self.blocker(), other_charges=list(map(self._charging, self.other_charges)), keeps_relief_shut=True
        )
        sizing = VesselPicker(requirement, self, cancel=cancel).pick()
        return sizing, needed_volume(sizing, guess=self.least_volume(sizing.trials[0].choice.charge))

    def pressure_at(self, choice: VesselChoice, condition: Condition, warmed: float) -> float:
        """The pressure once the line and the gas have `warmed` this share of the way."""
        gas = self._gas(choice.charge, condition)
        temperature = gas.start.temperature + warmed * (gas.temperature - gas.start.temperature)
        return self._reached(choice.volume, gas._replace(temperature=temperature), warmed)[0]

    def _reached(self, volume: float, gas: _Gas, warmed: float = 1.0, *, stiff: bool = True) -> tuple[float, float]:
        """The pressure and the liquid taken in.

        `stiff` takes an adiabatic squeeze where that is worse for the pressure. Without it the most liquid comes in.
        """
        initial, growth, give = self.line.initial_pressure, self._growth * warmed, self._give

        def gas_pressure(taken: float) -> float:
            share = max(gas.start_share - taken / volume, gas.density / nitrogen.DENSEST)
            quick = gas.quick.pressure_at(share) if stiff and taken > 0 else 0
            return max(nitrogen.pressure(gas.density / share, gas.temperature), quick)

        def has_room(taken: float) -> bool:
            return taken + give * (gas_pressure(taken) - initial) >= growth

        empty = -volume * (1 - gas.start_share)
        if not give:
            return gas_pressure(growth), growth - empty
        if has_room(empty):  # the line's own give takes it all before the vessel opens
            return max(initial + (growth - empty) / give, 0), 0.0
        least = max(empty, growth - give * (gas_pressure(growth) - initial))
        taken = boundary(has_room, least, max(growth, 0), 16)
        return gas_pressure(taken), taken - empty

    def verify(self, choice: VesselChoice, *, fine_grid: bool) -> Verification:
        """The unit when the line is warmest."""
        return worst_over(self._conditions, partial(self._verify_in, choice))

    def _verify_in(self, choice: VesselChoice, condition: Condition) -> Verification:
        """A liquid that boils sets the pressure itself."""
        line, volume, gas = self.line, choice.volume, self._gas(choice.charge, condition)
        peak, liquid = self._reached(volume, gas)[0], self._reached(volume, gas, stiff=False)[1]
        pushed_in = 0.0
        if line.vapor_pressure > line.initial_pressure:
            pushed_in = volume * (1 - gas.start.at(gas.temperature).slow_share(line.vapor_pressure))
        peak, liquid = max(peak, line.vapor_pressure), max(liquid, pushed_in)
        peaks = peak_check(peak, line.max_pressure)._replace(passed=peak <= line.max_pressure * (1 + 1e-6))
        checks = [peaks, stop_check(liquid, choice)]
        is_too_full = max(pushed_in, volume * (1 - gas.start_share)) > choice.stop
        return Verification(peak, line.initial_pressure, liquid, checks, more_units_cannot_help=is_too_full)
