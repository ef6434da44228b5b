"""The guide's hand method for thermal expansion, and its working."""

from __future__ import annotations

from hydrowiz.applications.common.piping import pipes_of
from hydrowiz.applications.thermal.questions import from_line
from hydrowiz.core.case import Case
from hydrowiz.core.result import Calculation, CalculationStep, Value
from hydrowiz.physics import thermal
from hydrowiz.units import kinds
from hydrowiz.units.display import figure


class HandCalculation:
    """The hand figures of a case whose gas starts at the temperature `cold`."""

    def __init__(self, case: Case, cold: float) -> None:
        self.case, self.cold = case, cold
        self.initial: float = case["initial_pressure"]
        self.limit: float = case["max_pressure"]
        self.warming: float = case["max_temperature"] - case["initial_temperature"]
        self.parts = self._parts() if from_line(case) else []
        self.line_volume = sum(volume for volume, _, _ in self.parts)
        liquid, modulus = case["expansion_coefficient"], case["bulk_modulus"]
        self.growth: float = case["excess_volume"] or sum(
            thermal.liquid_growth(volume, self.warming, liquid, pipe) for volume, pipe, _ in self.parts
        )
        self.give = sum(  # VP per unit of pressure
            thermal.elastic_volume(volume, 1 / modulus + wall, 1, min(liquid * self.warming, 1))
            for volume, _, wall in (self.parts if modulus else ())
        )
        self.elastic = self.give * (self.limit - self.initial)
        self.excess = self.growth - self.elastic

        # A low precharge wastes part of the vessel before the line warms; a high one takes the initial's place.
        self.start = max(self.initial, case["precharge"])
        self.waste = max(self.initial / case["precharge"], 1)
        excess = max(self.excess, 0) * self.waste
        self.volume = thermal.gas_volume(excess, self.start, self.limit)
        self.warm_volume = thermal.warm_gas_volume(excess, self.start, self.limit, cold, case["gas_temperature"])
        self.liquid = max(self.excess, 0) + self.volume * (1 - 1 / self.waste)

    def _parts(self) -> list[tuple[float, float, float]]:
        """Volume, the wall's linear coefficient and d/(e·E), of each section and of the rigid extra volume."""
        case = self.case
        growth, modulus = case["pipe_expansion_coefficient"], case["elastic_modulus"]
        parts = [
            (
                pipe.area * pipe.length,
                pipe.material.expansion if growth is None else growth,
                pipe.bore / (pipe.wall * (modulus or pipe.material.elastic_modulus)),
            )
            for pipe in case.derived(pipes_of)
        ]
        return [*parts, (case["extra_volume"], 0.0, 0.0)] if case["extra_volume"] else parts

    def values(self) -> dict[str, Value]:
        """Under their JSON keys."""
        values = {}
        if self.parts:
            values["line_volume"] = Value("Trapped liquid", self.line_volume, kinds.VOLUME)
            values["liquid_growth"] = Value("Growth with heat, VE", self.growth, kinds.VOLUME)
            values["elastic_volume"] = Value("Taken up by pressure, VP", self.elastic, kinds.VOLUME)
        values["excess_volume"] = Value("Excess volume", self.excess, kinds.VOLUME)
        if self.give:
            bare = max(self.initial + self.growth / self.give, self.case["vapor_pressure"] or 0, 0)
            values["unprotected_pressure"] = Value("Unprotected pressure, an estimate", bare, kinds.PRESSURE)
        values["required_gas_volume"] = Value("Gas volume, by hand", self.volume, kinds.NEED)
        values["displacement"] = Value("Liquid taken in, by hand", self.liquid, kinds.VOLUME)
        if self.warm_volume is not None:
            values["warm_gas_volume"] = Value("Gas volume, if the gas warms too", self.warm_volume, kinds.NEED)
        return values

    def working(self) -> Calculation:
        """Formula by formula, in the display units."""
        case, show = self.case, self.case.show
        degree = 1.8 if case.units == "us" else 1
        lines = []
        if self.parts:
            liquid, warming = (
                show.digits(case["expansion_coefficient"], kinds.COEFFICIENT),
                figure(self.warming * degree),
            )
            more = " + ..." * (len(self.parts) > 4)
            growth = " + ".join(
                f"{show.digits(volume, kinds.VOLUME)} × {warming}"
                f" × ({liquid} − 3 × {show.digits(pipe, kinds.COEFFICIENT)})"
                for volume, pipe, _ in self.parts[:4]
            )
            lines.append(
                CalculationStep("Growth VE", "Σ V0·ΔT·(eL − 3·ec)", growth + more, show(self.growth, kinds.VOLUME))
            )
            give = "the bulk modulus is not known, so none is credited"
            if self.give:
                modulus, per = show.digits(case["bulk_modulus"], kinds.DIFFERENCE), show.to_si(1, kinds.DIFFERENCE)
                walls = " + ".join(
                    f"{show.digits(volume, kinds.VOLUME)} × (1/{modulus} + {figure(wall * per)})"
                    for volume, _, wall in self.parts[:4]
                )
                rise = show.digits(self.limit - self.initial, kinds.DIFFERENCE)
                give = f"[{walls}{more}] × {rise} × (1 − {liquid} × {warming})"
            lines.append(
                CalculationStep(
                    "Give VP", "Σ V0·(1/k + d/(e·E))·ΔP·(1 − eL·ΔT)", give, show(self.elastic, kinds.VOLUME)
                )
            )
            difference = " − ".join(show.digits(volume, kinds.VOLUME) for volume in (self.growth, self.elastic))
            lines.append(CalculationStep("Excess ΔV", "VE − VP", difference, show(self.excess, kinds.VOLUME)))
        excess = show.digits(max(self.excess, 0), kinds.VOLUME)
        p0, p1 = (show.digits(pressure, kinds.ABSOLUTE) for pressure in (self.start, self.limit))
        t0, t1 = (figure(temperature * degree) for temperature in (self.cold, case["gas_temperature"]))
        times, factor = (" × P0/Pp", f" × {figure(self.waste)}") if self.waste > 1 else ("", "")
        numbers = f"{excess} / (1 − ({p0}/{p1})^0.7143){factor}"
        lines.append(
            CalculationStep("Gas volume C", f"ΔV/(1 − (P0/P1)^(1/1.4)){times}", numbers, show(self.volume, kinds.NEED))
        )
        lines.append(
            CalculationStep(
                "With warm gas (ours, not the guide's)",
                f"ΔV/(1 − (P0/P1)·(T1/T0)){times}",
                f"{excess} / (1 − ({p0}/{p1}) × ({t1}/{t0})){factor}",
                "no size will do" if self.warm_volume is None else show(self.warm_volume, kinds.NEED),
            )
        )
        return Calculation("Hand method (data sheet F-803; absolute pressures and temperatures)", lines)
