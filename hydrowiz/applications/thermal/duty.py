"""The thermal duty: the closed forms again, for each unit, with real nitrogen."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hydrowiz.applications.common.liquid import ROOM, liquid_of, properties_at
from hydrowiz.applications.thermal.hand import HandCalculation
from hydrowiz.applications.thermal.questions import warm
from hydrowiz.applications.vessel.cures import first_that_works, higher_limit, what_if
from hydrowiz.applications.vessel.duty import Duty, Proof, VesselBank
from hydrowiz.applications.vessel.outcome import not_needed, vessel_result
from hydrowiz.applications.vessel.questions import CRYOGENIC
from hydrowiz.core.case import Case
from hydrowiz.core.result import Block, Notes, Notice, Plot, Result, Series, Value
from hydrowiz.physics import nitrogen, thermal
from hydrowiz.physics.liquids import Tabulated
from hydrowiz.physics.roots import boundary
from hydrowiz.units import kinds, si


def _real_liquid(case: Case, hand: HandCalculation) -> tuple[float, float]:
    """The growth, and the give per unit of pressure, less the hand method's optimism about a known liquid."""
    modulus = case["bulk_modulus"]
    if not hand.give or case.given("bulk_modulus"):
        return hand.growth, hand.give
    saturated = isinstance(liquid_of(case), Tabulated)
    cold = properties_at(case, case["initial_temperature"])
    base = (case.derived(warm).vapor_pressure or 0) if saturated else case.atmosphere
    start, end = (thermal.squeeze(modulus, pressure - base) for pressure in (hand.initial, hand.limit))
    give = hand.give * (end - start) * modulus / (hand.limit - hand.initial)
    if not saturated or case.given("expansion_coefficient"):
        return hand.growth, give
    # The tables follow the saturation line, so their warm density is already squeezed by the warm vapor pressure.
    assert cold.isothermal_modulus and cold.vapor_pressure
    before = thermal.squeeze(cold.isothermal_modulus, hand.initial - cold.vapor_pressure)
    swollen = hand.line_volume + max(hand.growth, 0)
    return hand.growth + swollen * max(before - start, 0), give


class Thermal(Duty):
    """A vessel on a blocked-in line."""

    name = "thermal expansion vessel"
    form = "F-803"
    mounting = (
        "Connect it between the block valves, with no valve that can shut it off in service.",
        "It does not replace a relief device that a code requires.",
    )

    def __init__(self, case: Case) -> None:
        cold = case["initial_temperature"]
        super().__init__(case, case["max_pressure"], cold if cold >= CRYOGENIC else ROOM)
        self.hand = hand = HandCalculation(case, self.charge.temperature)
        self.seat_pressure = self.limit
        self.hand_volume, self.hand_liquid = hand.volume, hand.liquid
        self.vapor: float = case["vapor_pressure"] or 0.0
        self.growth, self.give = _real_liquid(case, hand)
        self.start_share = min(self.charge.slow_share(hand.initial), 1)
        self._quick = self.charge.gas_curve(hand.start, self.limit)
        self._density = nitrogen.density(self.charge.pressure, self.charge.temperature)
        self._reached: dict[tuple[float, float], tuple[float, float]] = {}
        shares = [self.charge.at(temperature).slow_share(self.limit) for temperature in self.temperatures]
        room = self.start_share - max(*shares, self._quick.share_at(self.limit))
        self.excess = self.growth - self.give * (self.limit - hand.initial)
        self.proven = max(self.excess, 0) / room * (1 + 1e-6) if room > 1e-9 else None
        self.design_volume = max(self.hand_need(), self.proven or 0)
        if liquid_of(case).cryogen:
            self.blocker = Notice(
                "cryogen", "a trapped cryogen boils off whatever the vessel, and needs a relief valve"
            )
        elif si.exceeds(1.1 * self.vapor, self.limit):
            words = f"when warm the liquid boils at {self.level(self.vapor)}, so the limit must be at least"
            self.blocker = Notice("boils", f"{words} {self.level(1.1 * self.vapor)}")
        elif self.needed and (hand.warm_volume is None or self.proven is None):
            self.blocker = Notice("gas_too_warm", "the gas alone would pass the limit as it warms")

    @property
    def needed(self) -> bool:
        """Whether the bare line would pass its limit."""
        return self.excess > 0

    def hand_need(self) -> float:
        return max(self.hand.volume, self.hand.warm_volume or 0)

    def reached(
        self, volume: float, temperature: float, warmed: float = 1.0, *, stiff: bool = True
    ) -> tuple[float, float]:
        """The pressure and the liquid taken in, once the line has `warmed` this share of the way.

        `stiff` takes an adiabatic squeeze where that is worse for the pressure. Without it the most liquid comes in.
        """
        hand, growth = self.hand, self.growth * warmed

        def gas_pressure(taken: float) -> float:
            share = max(self.start_share - taken / volume, self._density / nitrogen.DENSEST)
            quick = self._quick.pressure_at(share) if stiff and taken > 0 else 0
            return max(nitrogen.pressure(self._density / share, temperature), quick)

        def fits(taken: float) -> bool:
            return taken + self.give * (gas_pressure(taken) - hand.initial) >= growth

        if not self.give:
            return gas_pressure(growth), volume * (1 - self.start_share) + growth
        empty = -volume * (1 - self.start_share)
        if fits(empty):  # the line's own give takes it all before the vessel opens
            return max(hand.initial + (growth - empty) / self.give, 0), 0.0
        least = max(empty, growth - self.give * (gas_pressure(growth) - hand.initial))
        taken = boundary(fits, least, max(growth, 0), 16)
        return gas_pressure(taken), taken - empty

    def prove(self, unit: VesselBank, temperature: float, *, fine_grid: bool) -> Proof:
        key = round(unit.volume, 12), temperature
        if key not in self._reached:
            self._reached[key] = (
                self.reached(unit.volume, temperature)[0],
                self.reached(unit.volume, temperature, stiff=False)[1],
            )
        peak, liquid = self._reached[key]
        boiled = (
            unit.volume * (1 - self.charge.at(temperature).slow_share(self.vapor))
            if self.vapor > self.hand.initial
            else 0
        )
        peak, liquid = max(peak, self.vapor), max(liquid, boiled)
        faults = [self.over_limit(peak)] if peak > self.limit * (1 + 1e-6) else []
        if si.exceeds(liquid, unit.stop):
            faults.append(self.on_stop(liquid, unit))
        return Proof(peak, self.hand.initial, liquid, faults, more_units_cannot_help=boiled > unit.stop)

    def warnings(self, unit: VesselBank | None, proof: Proof | None) -> Iterator[Notice]:
        if self.vapor > self.hand.initial and not self.blocker:
            yield Notice("boils", f"When warm the liquid sets its own pressure: at least {self.level(self.vapor)}.")
        if not self.vapor and self.hand.parts:
            yield Notice("vapor_unknown", "The vapor pressure is not known. Give it if the liquid can boil when warm.")

    def trials(self) -> Iterator[str]:
        start = self.charge.pressure
        if self.vapor > start and not self.blocker:
            ladder = [start + share * (self.vapor - start) for share in (0.15, 0.3, 0.45, 0.6, 0.8)]
            if found := first_that_works(self.case, "precharge", kinds.PRESSURE, start, ladder):
                yield f"With a precharge of {found.shown}, {found.outcome}."
        if liquid_of(self.case).cryogen:
            yield "Fit a thermal relief valve between the block valves."
        else:
            yield from higher_limit(self, self.hand.initial)

    def working(self) -> Sequence[Block]:
        notes = [
            "The closed forms are repeated for each unit with real nitrogen: once with the gas warming along with the"
            " line, once with it squeezed adiabatically. The higher pressure and the larger intake count.",
            "The line's own give is credited only at the pressure that is really reached, and allows for a liquid that"
            " stiffens under pressure.",
        ]
        return [self.hand.working(), Notes("The proof", notes)]

    def plots(self, unit: VesselBank | None) -> Sequence[Block]:
        if not unit:
            return ()
        show, case = self.show, self.case
        cold, gas = self.charge.temperature, case["gas_temperature"]
        steps = [step / 30 for step in range(31)]
        degrees = [case["initial_temperature"] + step * self.hand.warming for step in steps]
        pressures = [self.reached(unit.volume, cold + step * (gas - cold), step)[0] for step in steps]
        if self.vapor > self.hand.initial and liquid_of(case).expands and not case.given("vapor_pressure"):
            pressures = [
                max(p, liquid_of(case).at(t).vapor_pressure or 0) for p, t in zip(pressures, degrees, strict=True)
            ]
        pressures[-1] = max(pressures[-1], self.vapor)
        curve = Series(
            unit.title,
            [show.number(t, kinds.TEMPERATURE) for t in degrees],
            [show.number(p, kinds.PRESSURE) for p in pressures],
        )
        axis, limit = f"line temperature, {show.symbol(kinds.TEMPERATURE)}", show.number(self.limit, kinds.PRESSURE)
        return [Plot("Pressure as the line warms", axis, show.symbol(kinds.PRESSURE), [curve], [("Limit", limit)])]

    def service_check(self) -> Sequence[str]:
        return (f"With the line blocked in on a hot day, the gauge must stay under {self.level(self.limit)}.",)


def solve(case: Case) -> Result:
    """The hand method, the pick and its proof."""
    duty = Thermal(case)
    values, initial = duty.hand.values(), duty.hand.initial
    limits = [initial + (duty.limit - initial) * factor for factor in (0.5, 1, 1.5, 2, 3, 5)]

    def explore() -> list[Block]:
        return [what_if(case, "Limit", "max_pressure", kinds.PRESSURE, limits)]

    lead = f"Excess {case.show(max(duty.hand.excess, 0), kinds.VOLUME)}"
    if not duty.needed and not duty.blocker and not case.given("installed_model"):
        return not_needed(duty, values, lead, "the line takes up the liquid's growth within its limit", explore)
    if duty.proven is not None:
        values["proven_gas_volume"] = Value("Gas volume, by the proof", duty.proven, kinds.NEED)
    return vessel_result(duty, values, lead, explore)
