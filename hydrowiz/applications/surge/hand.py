"""The guide's hand method for surge, and its working."""

from __future__ import annotations

from hydrowiz.applications.common.piping import has_plastic, pipes_of
from hydrowiz.applications.surge.steady import flow_of, sections_of, velocity_of
from hydrowiz.core.case import Case
from hydrowiz.core.result import Calculation, CalculationStep, Value
from hydrowiz.physics import surge
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display, figure


class HandCalculation:
    """The hand figures of a case."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.gravity: float = case["specific_gravity"]
        self.sections = case.derived(sections_of)
        self.flow, self.velocity = flow_of(case), velocity_of(case)
        self.start: float = case["flow_pressure"]
        self.limit: float = case["max_pressure"]
        self.rise = surge.pressure_rise(self.velocity, self.gravity)
        self.energy = sum(
            surge.kinetic_energy(self.gravity, s.area, s.length, self.flow / s.area) for s in self.sections
        )
        self.factor = surge.pressure_factor(self.start, self.limit)
        self.volume = surge.gas_volume(self.energy, self.start, self.factor)
        self.liquid = self.volume * surge.displaced_share(self.start, self.limit)
        self.wave_speed = self.sections[0].wave_speed
        # The guide's factor of 60 stands for a stiff wall. In plastic the wave is about a third as fast.
        self.rise_applies = not has_plastic(case)
        self.joukowsky = surge.joukowsky_rise(case.density(), self.wave_speed, self.velocity)

    def values(self) -> dict[str, Value]:
        """The hand figures under their JSON keys."""
        aside = "" if self.rise_applies else " (not for plastic)"
        return {
            "flow": Value("Flow", self.flow, kinds.FLOW),
            "velocity": Value("Velocity at the valve", self.velocity, kinds.VELOCITY),
            "pressure_rise": Value(f"Rise by the guide, 60·V·G{aside}", self.rise, kinds.DIFFERENCE),
            "joukowsky_rise": Value("Rise by Joukowsky", self.joukowsky, kinds.DIFFERENCE),
            "wave_speed": Value("Wave speed", self.wave_speed, kinds.VELOCITY),
            "unprotected_pressure": Value(f"Unprotected peak, by hand{aside}", self.start + self.rise, kinds.PRESSURE),
            "kinetic_energy": Value("Kinetic energy", self.energy, kinds.ENERGY),
            "pressure_factor": Value("Pressure factor Y", self.factor, kinds.NUMBER),
            "required_gas_volume": Value("Gas volume, by hand", self.volume, kinds.NEED),
            "displacement": Value("Liquid taken in, by hand", self.liquid, kinds.VOLUME),
        }

    def working(self) -> Calculation:
        """In the guide's own units, so that it can be laid beside the printed page."""
        case = self.case
        us, out = Display("us", case.atmosphere), case.show.after_us
        g, v = figure(self.gravity), us.digits(self.velocity, kinds.VELOCITY)
        p0, pm = (us.digits(p, kinds.ABSOLUTE) for p in (self.start, self.limit))
        terms = [
            f"0.97 × {g} × {figure(s.area / si.FOOT**2)} × {us.digits(s.length, kinds.LENGTH)}"
            f" × {us.digits(self.flow / s.area, kinds.VELOCITY)}²"
            for s in self.sections[:6]
        ]
        if len(self.sections) > 6:
            terms.append(f"{len(self.sections) - 6} more")
        pipe = case.derived(pipes_of)[0]
        k, e = (figure(modulus / 1e6) + " MPa" for modulus in (case["bulk_modulus"], pipe.material.elastic_modulus))
        rho, ratio = f"{figure(case.density())} kg/m³", figure(pipe.bore / pipe.wall)
        wave = ("√((k/ρ) / (1 + k·D/(E·e)))", f"√(({k} / {rho}) / (1 + {k} × {ratio} / {e}))")
        return Calculation(
            "Hand method (data sheet F-801; ft, ft/s, psia; n = 1.015)",
            [
                CalculationStep(
                    "Pressure rise" if self.rise_applies else "Pressure rise (does not apply to plastic pipe)",
                    "60·V·G",
                    f"60 × {v} × {g}",
                    out(self.rise, kinds.DIFFERENCE),
                ),
                CalculationStep(
                    "Unprotected peak",
                    "flow pressure + rise",
                    f"{us.digits(self.start, kinds.PRESSURE)} + {us.digits(self.rise, kinds.DIFFERENCE)}",
                    out(self.start + self.rise, kinds.PRESSURE),
                ),
                CalculationStep(
                    "Kinetic energy K", "Σ 0.97·G·A·L·V²", " + ".join(terms), out(self.energy, kinds.ENERGY)
                ),
                CalculationStep(
                    "Pressure factor Y",
                    "144·[((Pm/P0)^((n−1)/n) − 1)/(n−1) − (1 − (P0/Pm)^(1/n))]",
                    f"144 × [(({pm}/{p0})^0.01478 − 1)/0.015 − (1 − ({p0}/{pm})^0.9852)]",
                    figure(self.factor),
                ),
                CalculationStep(
                    "Gas volume C",
                    "1728·K/(P0·Y)",
                    f"1728 × {us.digits(self.energy, kinds.ENERGY)} / ({p0} × {figure(self.factor)})",
                    out(self.volume, kinds.NEED),
                ),
                CalculationStep(
                    "Liquid taken in",
                    "C·(1 − (P0/Pm)^(1/n))",
                    f"{us.digits(self.volume, kinds.NEED)} × (1 − ({p0}/{pm})^0.9852)",
                    out(self.liquid, kinds.VOLUME),
                ),
                CalculationStep(
                    "Wave speed a",
                    *(("given", "") if case["wave_speed"] else wave),
                    out(self.wave_speed, kinds.VELOCITY),
                ),
                CalculationStep(
                    "Joukowsky rise",
                    "ρ·a·V",
                    f"{rho} × {figure(self.wave_speed)} m/s × {figure(self.velocity)} m/s",
                    out(self.joukowsky, kinds.DIFFERENCE),
                ),
            ],
        )
