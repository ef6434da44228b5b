"""Stored liquid for a hydraulic circuit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hydrowiz.applications.common import liquid, sources
from hydrowiz.applications.common.checks import need_above, need_under, scaled
from hydrowiz.applications.vessel import questions as vessel
from hydrowiz.applications.vessel.cures import higher_limit, try_change, what_if
from hydrowiz.applications.vessel.duty import Duty, Proof, VesselBank
from hydrowiz.applications.vessel.outcome import vessel_result
from hydrowiz.core import readers
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Application, Default, Question, Step
from hydrowiz.core.readers import Choice, Quantity
from hydrowiz.core.result import Block, Calculation, CalculationStep, Notes, Notice, Plot, Result, Series, Value
from hydrowiz.errors import InputError
from hydrowiz.physics import accumulator, nitrogen
from hydrowiz.physics.gas import GasCurve
from hydrowiz.units import kinds, si


class Accumulator(Duty):
    """A vessel that is charged slowly to the maximum pressure, then delivers down to the minimum."""

    name = "accumulator"
    mounting = ("Fit a relief valve, a shut-off valve and a drain, so that it can be emptied before any work.",)

    def __init__(self, case: Case) -> None:
        super().__init__(case, case["max_pressure"])
        self.low = self.seat_pressure = case["min_pressure"]
        self.delivered: float = case["delivered_volume"]
        self.exponent = 1.4 if case["discharge"] == "fast" else 1.0
        self.hand_volume = accumulator.gas_volume(
            self.delivered, self.charge.pressure, self.low, self.limit, self.exponent
        )
        self.hand_liquid = self.hand_volume * max(1 - self.charge.pressure / self.limit, 0)
        if self.exponent > 1:
            _refuse_cold_discharge(case, self.low, min(self.temperatures) * (self.low / self.limit) ** 0.3)
        self.springs = {
            t: self.charge.at(t).gas_curve(self.limit, self.low, adiabatic=self.exponent > 1) for t in self.temperatures
        }
        usable = [share for gas_curve in self.springs.values() if (share := self._usable(gas_curve)) > 0]
        self.proven = self.delivered / min(usable) * (1 + 1e-6) if usable else self.hand_volume
        self.design_volume = max(self.hand_volume, self.proven)
        for end in self.ambients.values():
            if self._usable(self.springs[self.charge.temperature]) and not self._usable(self.springs[end]):
                hot = f"at {self.show(end, kinds.TEMPERATURE)} ambient the precharge rises to"
                self.blocker = Notice(
                    "ambient_seat", f"{hot} {self.level(self.charge.at(end).pressure)}, so no liquid is stored"
                )

    def _usable(self, gas_curve: GasCurve) -> float:
        """The share of the vessel that comes out above the minimum pressure."""
        return max(min(gas_curve.share_at(self.low), 1) - gas_curve.share, 0)

    def prove(self, unit: VesselBank, temperature: float, *, fine_grid: bool) -> Proof:
        gas_curve = self.springs[temperature]
        usable, held = unit.volume * self._usable(gas_curve), unit.volume * max(1 - gas_curve.share, 0)
        faults = []
        if usable < self.delivered:
            words = f"delivers {self.show(usable, kinds.VOLUME)} of {self.show(self.delivered, kinds.VOLUME)}"
            faults.append(Notice("delivery", words))
        if stopped := si.exceeds(held, unit.stop):
            faults.append(self.on_stop(held, unit))
        lowest = gas_curve.pressure_at(min(gas_curve.share + self.delivered / unit.volume, 1))
        extra = {"delivered_volume": Value("Delivers down to the minimum", usable, kinds.VOLUME)}
        return Proof(self.limit, lowest, held, faults, extra, stopped or not usable)

    def trials(self) -> Iterator[str]:
        warmest = max(self.temperatures)
        if self.charge.at(warmest).pressure > self.low:
            lower = self.charge._replace(pressure=scaled(self.case, 0.9, self.low), temperature=warmest)
            precharge = self.show.typed(lower.at(self.charge.temperature).pressure, kinds.PRESSURE, 3)
            if words := try_change(self.case, {"precharge": precharge}):
                yield f"With a precharge of {precharge}, which stays under the minimum when warm, {words}."
        yield from higher_limit(self, self.low)

    def performance_text(self, proof: Proof) -> str:
        delivered = self.show(self.delivered, kinds.VOLUME)
        return f"still holds {self.level(proof.lowest)} after delivering {delivered} (minimum {self.level(self.low)})"

    def working(self) -> Sequence[Block]:
        show = self.show
        p0, p1, p2 = (show.digits(p, kinds.ABSOLUTE) for p in (self.charge.pressure, self.low, self.limit))
        line = CalculationStep(
            "Gas volume V0",
            "ΔV / ((P0/P2)·((P2/P1)^(1/n) − 1))",
            f"{show.digits(self.delivered, kinds.VOLUME)} / (({p0}/{p2}) × (({p2}/{p1})^(1/{self.exponent:g}) − 1))",
            show(self.hand_volume, kinds.NEED),
        )
        note = "The same is repeated for each unit with real nitrogen, which is stiffer at high pressure."
        return [
            Calculation(f"Hand method (the gas law; {show.symbol(kinds.ABSOLUTE)})", [line]),
            Notes("The proof", [note]),
        ]

    def plots(self, unit: VesselBank | None) -> Sequence[Block]:
        if unit is None:
            return []
        show, gas_curve = self.show, self.springs[self.charge.temperature]
        drawn = [min(self.delivered, unit.volume * max(1 - gas_curve.share, 0)) * step / 30 for step in range(31)]
        curve = Series(
            unit.title,
            [show.number(volume, kinds.VOLUME) for volume in drawn],
            [
                show.number(gas_curve.pressure_at(gas_curve.share + volume / unit.volume), kinds.PRESSURE)
                for volume in drawn
            ],
        )
        axis, least = f"liquid delivered, {show.symbol(kinds.VOLUME)}", show.number(self.low, kinds.PRESSURE)
        return [Plot("Pressure as it delivers", axis, show.symbol(kinds.PRESSURE), [curve], [("Minimum", least)])]


def _refuse_cold_discharge(case: Case, pressure: float, temperature: float) -> None:
    if temperature < nitrogen.saturation_temperature(pressure) + 20:
        words = (
            "So deep and fast a discharge would chill the nitrogen to near condensing. Narrow the range of pressure."
        )
        raise InputError("out_of_range", words, "min_pressure")


def _solve(case: Case) -> Result:
    duty = Accumulator(case)
    values = {
        "required_gas_volume": Value("Gas volume, by hand", duty.hand_volume, kinds.NEED),
        "displacement": Value("Liquid taken in, by hand", duty.hand_liquid, kinds.VOLUME),
    }
    if not duty.blocker:
        values["proven_gas_volume"] = Value("Gas volume, by the proof", duty.proven, kinds.NEED)
    limits = [duty.low + (duty.limit - duty.low) * factor for factor in (0.5, 0.75, 1, 1.5, 2)]
    result = vessel_result(
        duty, values, "", lambda: [what_if(case, "Max pressure", "max_pressure", kinds.PRESSURE, limits)]
    )
    return result._replace(sources=[f"Catalog and charging: {sources.FLEXICRAFT}", sources.COOLPROP])


def _check_precharge(case: Case, precharge: float) -> None:
    vessel.refuse_vacuum(case, precharge)
    if not case.given("installed_model") and si.exceeds(precharge, case["min_pressure"]):
        need_under(case, precharge, case["min_pressure"], "the minimum pressure", "It would run empty first: lower it.")


_DUTY = (
    Question(
        "delivered_volume",
        "Delivered volume",
        Quantity(kinds.VOLUME, 1e-8, 100),
        "The liquid to deliver between the maximum and the minimum pressure.",
    ),
    Question("min_pressure", "Min pressure", readers.pressure(), "The lowest pressure at which the circuit works."),
    Question(
        "max_pressure",
        "Max pressure",
        readers.pressure(),
        "The pressure to which the pump charges the accumulator.",
        check=lambda case, top: need_above(case, top, case["min_pressure"], "the minimum pressure", "Raise it."),
    ),
    Question(
        "discharge",
        "Discharge",
        Choice(("fast", "slow")),
        "Fast (n = 1.4) is the safe side. Slow (n = 1) needs many minutes, so that the gas keeps its temperature.",
        default="fast",
    ),
    liquid.TEMPERATURE._replace(default="60 F", check=None),
    vessel.relief_question(lambda case: case["max_pressure"], "the maximum pressure"),
)
_PRECHARGE = vessel.precharge_question(
    Default("0.9 × min pressure", lambda case: scaled(case, 0.9, case["min_pressure"])),
    _check_precharge,
    "The nitrogen's pressure in the empty vessel.",
)
APPLICATION = Application(
    "accumulator",
    "Accumulator",
    "A hydraulic circuit needs liquid in reserve",
    (Step("Duty", _DUTY), vessel.vessel_step(_PRECHARGE)),
    _solve,
)
