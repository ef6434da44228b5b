"""The suction duty: NPSH with and without a dampener."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hydrowiz.applications.common import sources
from hydrowiz.applications.common.liquid import liquid_warnings
from hydrowiz.applications.common.piping import pipes_of
from hydrowiz.applications.common.pump import factors, pump_values, pump_warnings, pump_working
from hydrowiz.applications.suction.questions import BAND, LEAST_INLET, acceleration_head_of, friction_of, inlet_of
from hydrowiz.applications.vessel.cures import first_that_works, what_if
from hydrowiz.applications.vessel.dampener import Dampener
from hydrowiz.applications.vessel.duty import Proof, VesselBank
from hydrowiz.applications.vessel.outcome import not_needed, vessel_result
from hydrowiz.core.case import Case
from hydrowiz.core.result import Block, Calculation, CalculationStep, Notice, Result, Value
from hydrowiz.physics.pipes import nominal_size
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display, figure

MARGIN = 2 * si.FOOT


class Suction(Dampener):
    """A dampener right at a pump's inlet."""

    name = "suction dampener"
    form = "F-802"
    mounting = ("Put it right at the pump's inlet, with a port of at least the pipe's size.",)

    def __init__(self, case: Case) -> None:
        self.inlet = inlet_of(case)
        mean = max(self.inlet, LEAST_INLET)
        super().__init__(case, mean, (1 - BAND) * mean, (1 + BAND) * mean, suction=True)
        self.pipes = case.derived(pipes_of)
        self.length = sum(pipe.length for pipe in self.pipes)
        self.limit = max(self.high, self.inlet + case.derived(friction_of), case.atmosphere)  # the pump may stop
        self.least_port = nominal_size(self.pipes[0].bore)
        self.weight = case.density() * si.GRAVITY
        self.acceleration = acceleration_head_of(case)
        self.damped = self.npsh(self.inlet)
        self.wanted: float = case["npsh_required"] + MARGIN
        self.floor: float = case["vapor_pressure"] + self.wanted * self.weight
        self.hand_volume = self.design_volume = 2 * max(self.formula_volume, case["discharge_dampener_volume"] or 0)
        self.hand_liquid = 2 * self.formula_volume * max(1 - self.top_share, 0)
        self.proven: float | None = None
        if self.inlet - self.floor < 1e-4 * mean:
            words = (
                f"even in steady flow the NPSH is {self.head(self.damped)}, and the pump needs {self.head(self.wanted)}"
            )
            self.blocker = Notice("npsh_short", f"{words} with its margin")
        else:
            low = max(self.floor, self.low)
            self.proven = max(self.least_volume(temperature, low, self.high) for temperature in self.temperatures)
            self.design_volume = max(self.hand_volume, self.proven)

    def npsh(self, pressure: float) -> float:
        """The head over the vapor pressure."""
        return float((pressure - self.case["vapor_pressure"]) / self.weight)

    def head(self, head: float) -> str:
        """A head in display units."""
        return self.show(head, kinds.LENGTH)

    def prove(self, unit: VesselBank, temperature: float, *, fine_grid: bool) -> Proof:
        proof = self.judge(unit, [self.ripple(unit.volume, self.gas_curve(temperature))], temperature, 0)
        left = self.npsh(proof.lowest)
        short = [Notice("npsh", f"leaves {self.head(left)} of NPSH, needs {self.head(self.wanted)}")] * (
            left < self.wanted
        )
        extra = {**proof.extra, "npsh": Value("NPSH at the downswing", left, kinds.LENGTH)}
        return proof._replace(faults=[*proof.faults, *short], extra=extra)

    def warnings(self, unit: VesselBank | None, proof: Proof | None) -> Iterator[Notice]:
        if unit and self.charge.pressure < self.case.atmosphere:
            asks = (
                "A bellows needs the maker's approval for that." if self.separator == "bellows" else "Tell the maker."
            )
            yield Notice("vacuum_precharge", f"The precharge is under the atmosphere's pressure. {asks}")
        if si.exceeds(self.length, 50 * si.FOOT):
            yield Notice("long_inlet", "Past 50 ft (15 m) of line, acoustics matter, and the formula ignores them.")
        yield from pump_warnings(self.case)
        yield from liquid_warnings(self.case, self.inlet, lambda key: key != "bulk_modulus")

    def trials(self) -> Iterator[str]:
        level, source = self.case["liquid_level"], self.case["source_pressure"]
        short = max(self.wanted - self.damped, 0)
        lifts = [short + extra for extra in (0.3, 1, 3, 10)]
        if found := first_that_works(
            self.case, "liquid_level", kinds.LENGTH, level + short, [level + h for h in lifts]
        ):
            yield f"With the liquid level at {found.shown}, up from {self.head(level)}, {found.outcome}."
        ladder = [source + lift * self.weight for lift in lifts]
        if found := first_that_works(
            self.case, "source_pressure", kinds.PRESSURE, source + short * self.weight, ladder
        ):
            yield f"With a booster or tank pressure of {found.shown}, {found.outcome}."

    def performance_text(self, proof: Proof) -> str:
        return f"leaves {self.head(proof.extra['npsh'].si)} of NPSH ({self.head(self.wanted)} needed with the margin)"

    def working(self) -> Sequence[Block]:
        case, show, us = self.case, self.show, Display()
        runs = " + ".join(
            f"{us.digits(pipe.length, kinds.LENGTH)} × {us.digits(self.pump.flow / pipe.area, kinds.VELOCITY)}"
            for pipe in self.pipes[:6]
        ) + " + ..." * (len(self.pipes) > 6)
        rest = f"{us.digits(case['speed'], kinds.SPEED)} × {factors(case)['acceleration_constant']}"
        source, level, friction, vapor, damped, acceleration = (
            show.digits(head, kinds.LENGTH)
            for head in (
                case["source_pressure"] / self.weight,
                case["liquid_level"],
                case.derived(friction_of) / self.weight,
                case["vapor_pressure"] / self.weight,
                self.damped,
                self.acceleration,
            )
        )
        npsh = [
            CalculationStep(
                "Acceleration head",
                "Σ L·V·N·C/(K·g), in ft, ft/s and rpm",
                f"({runs}) × {rest} / ({figure(case['acceleration_factor'])} × 32.2)",
                self.head(self.acceleration),
            ),
            CalculationStep(
                "NPSH with a dampener",
                "source + level − friction − vapor pressure, as heads",
                f"{source} + {level} − {friction} − {vapor}",
                self.head(self.damped),
            ),
            CalculationStep(
                "NPSH without one",
                "the same, less the acceleration head",
                f"{damped} − {acceleration}",
                self.head(self.damped - self.acceleration),
            ),
        ]
        both = (self.formula_volume, case["discharge_dampener_volume"] or 0)
        twice = "2 × max({}, {})".format(*(show.digits(volume, kinds.NEED) for volume in both))
        size = [
            *pump_working(case),
            *self.formula_lines(),
            CalculationStep(
                "Required", "2 × the larger of V0 and the discharge dampener", twice, show(self.hand_volume, kinds.NEED)
            ),
        ]
        title = f"The dampener (±10% of the absolute inlet pressure; {show.symbol(kinds.ABSOLUTE)}; n = 1.4)"
        return [Calculation("NPSH", npsh), Calculation(title, size)]

    def plots(self, unit: VesselBank | None) -> Sequence[Block]:
        curves = {unit.title: self.ripple(unit.volume, self.gas_curve(self.charge.temperature))} if unit else {}
        return self.turn_plots(curves, {"Least for the NPSH": self.floor}, "Drawn in")

    def service_check(self) -> Sequence[str]:
        return (f"With the pump running, the gauge must stay above {self.level(self.floor)}.",)


def solve(case: Case) -> Result:
    """Whether a dampener is needed, and which."""
    duty = Suction(case)
    available = duty.damped - duty.acceleration
    values = pump_values(case) | {
        "inlet_pressure": Value("Mean inlet pressure", duty.inlet, kinds.PRESSURE),
        "acceleration_head": Value("Acceleration head", duty.acceleration, kinds.LENGTH),
        "npsh_available": Value("NPSH without a dampener", available, kinds.LENGTH),
        "npsh_with_dampener": Value("NPSH with a dampener", duty.damped, kinds.LENGTH),
        "required_gas_volume": Value("Gas volume, by hand", duty.hand_volume, kinds.NEED),
        "precharge": Value("Precharge", duty.charge.pressure, kinds.PRESSURE),
    }
    levels = [case["liquid_level"] + case.show.to_si(step, kinds.LENGTH) for step in (-2, 0, 2, 5, 10, 20)]

    def explore() -> list[Block]:
        return [
            what_if(case, "Liquid level", "liquid_level", kinds.LENGTH, levels, (), ("Bare NPSH", "npsh_available"))
        ]

    lead = f"Bare NPSH {duty.head(available)}"
    by_rule = duty.inlet - case.atmosphere < 3 * si.BAR and si.exceeds(duty.length, 3)
    if available >= duty.wanted and not by_rule and not case.given("installed_model"):
        why = f"the NPSH is {duty.head(available)}, and the pump needs {duty.head(duty.wanted)} with its margin"
        result = not_needed(duty, values, lead, why, explore)
    else:
        if duty.proven:
            values["proven_gas_volume"] = Value("Gas volume, by the proof", duty.proven, kinds.NEED)
        result = vessel_result(duty, values, lead, explore)
    if available >= duty.wanted and by_rule:
        rule = Notice(
            "hidracar_rule", "The NPSH suffices, but Hidracar asks for a dampener under 3 barg on a line over 3 m."
        )
        result = result._replace(warnings=[rule, *result.warnings])
    return result._replace(sources=[sources.HIDRACAR, *result.sources])
