"""The pulsation duty: each unit against the pump's flow and, if it is given, the discharge line."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from hydrowiz.applications.common import sources
from hydrowiz.applications.common.liquid import liquid_warnings
from hydrowiz.applications.common.piping import flowing, pipes_of
from hydrowiz.applications.common.pump import pump_warnings
from hydrowiz.applications.pulsation.hand import hand_values, hand_working
from hydrowiz.applications.pulsation.questions import band_of, has_line
from hydrowiz.applications.vessel.cures import first_that_works, what_if
from hydrowiz.applications.vessel.dampener import Dampener
from hydrowiz.applications.vessel.duty import Proof, VesselBank
from hydrowiz.applications.vessel.outcome import vessel_result
from hydrowiz.applications.vessel.pick import Picker
from hydrowiz.core.case import Case
from hydrowiz.core.result import Block, Column, Notes, Notice, Result, Table, Value
from hydrowiz.physics import crank, pulsation
from hydrowiz.physics.pipes import nominal_size
from hydrowiz.physics.roots import boundary
from hydrowiz.units import kinds, si

DRIFT = 0.02  # by which a speed, a length or a wave speed is easily out
_ENDS = ("min_pressure", "max_pressure")


class Discharge(Dampener):
    """A dampener on a pump's discharge."""

    name = "pulsation dampener"
    form = "F-802"
    mounting = (
        "Put it in line with the pump's outlet, as near as possible, and never on a narrower branch.",
        "Size the pipe before it for the peak flow, and after it for the mean.",
    )
    left_out = "the port's own loss and inertia, valve lag, and the liquid's give inside the pump"

    def __init__(self, case: Case) -> None:
        super().__init__(case, case["pressure"], *band_of(case))
        self.hand_volume = self.formula_volume
        self.hand_liquid = self.formula_volume * max(1 - self.top_share, 0)
        self.proven = max(self.least_volume(temperature, self.low, self.high) for temperature in self.temperatures)
        self.design_volume = max(self.hand_volume, self.proven)
        self.lowest: float | None = case["lowest_pressure"]
        self.seat_pressure = min(self.low, self.lowest or self.low)
        if self.separator == "bladder":
            least = min(self.top_share, *(self.gas_curve(t).share_at(self.high) for t in self.temperatures))
            self.gas_share = 1 / (1 + pulsation.liquid_fill(1, least))
        self.acoustics: crank.Acoustics | None = None
        self._line_ripples: dict[tuple[float, float], crank.Ripple] = {}
        if has_line(case) and self.pump.speed:
            sections = flowing(case, self.pump.flow)
            self.friction = sum(section.loss for section in sections)
            drop = max(case.gauge("pressure") - self.friction, 0) if case["line_end"] == "nozzle" else 0
            self.acoustics = crank.Acoustics(
                sections,
                self.wave,
                density=case.density(),
                flow=self.pump.flow,
                speed=self.pump.speed,
                stored=self.pump.stored,
                end_resistance=2 * drop / self.pump.flow,
            )
            self.exact_size = True
            self._clear_resonance()

    def _clear_resonance(self) -> None:
        """Raise the proven volume past every size that resonates between it and the unit that passes."""

        def holds(volume: float) -> bool:
            return all(self._holds(self._with_line(volume, temperature)) for temperature in self.temperatures)

        picker = Picker(self)
        trials = [picker.installed()] if self.case.given("installed_model") else []
        unit = next((trial.unit for trial in (*trials, *picker.trials()) if not trial.faults), None)
        if unit is None:
            return
        good = unit.volume * self.gas_share
        while good > self.proven:
            smaller = max(good / 1.15, self.proven)
            if not holds(smaller):
                self.proven = boundary(holds, smaller, good, 7)
                self.design_volume = max(self.hand_volume, self.proven)
                return
            good = smaller

    def _with_line(self, gas: float, temperature: float) -> crank.Ripple:
        assert self.acoustics
        key = round(gas, 14), temperature
        if key not in self._line_ripples:
            self._line_ripples[key] = self.acoustics.ripple(gas, self.gas_curve(temperature))
        return self._line_ripples[key]

    def _ripples_of(self, unit: VesselBank, temperature: float) -> dict[str, crank.Ripple]:
        gas, gas_curve = unit.volume * self.gas_share, self.gas_curve(temperature)
        ripples = {"steady draw": self.ripple(gas, gas_curve)}
        return {"with the line": self._with_line(gas, temperature), **ripples} if self.acoustics else ripples

    def _compliance(self, unit: VesselBank) -> float:
        return crank.compliance_of(unit.volume * self.gas_share, self.gas_curve(self.charge.temperature))

    def _holds(self, ripple: crank.Ripple | Proof) -> bool:
        return not si.exceeds(ripple.peak, self.high) and not si.exceeds(self.low, ripple.lowest)

    def _at_lowest(self, unit: VesselBank, temperature: float) -> crank.Ripple:
        return self.ripple(unit.volume * self.gas_share, self.gas_curve(temperature, self.lowest))

    def prove(self, unit: VesselBank, temperature: float, *, fine_grid: bool) -> Proof:
        ripples = self._ripples_of(unit, temperature)
        proof = self.judge(unit, list(ripples.values()), temperature, self.case.atmosphere)
        faults = list(proof.faults)
        if not self._holds(proof):
            swing = f"swings from {self.show.digits(proof.lowest, kinds.PRESSURE)} to {self.level(proof.peak)}"
            resonates = self._holds(ripples["steady draw"])
            faults.append(
                Notice("band", f"resonates with the line, and {swing}" if resonates else f"{swing}, past the band")
            )
        if self.lowest and not faults and self._at_lowest(unit, temperature).most_share > 1:
            faults.append(Notice("seat", "empties onto its seat at the lowest pressure"))
        return proof._replace(faults=faults)

    def figures(self, unit: VesselBank, proof: Proof) -> Proof:
        extra = dict(proof.extra)
        if self.lowest:
            ripple = self._at_lowest(unit, self.charge.temperature)
            swing = (ripple.peak - ripple.lowest) / 2 / (self.lowest - self.case.atmosphere)
            extra["pulsation_at_lowest"] = Value("At the lowest pressure, ±", swing, kinds.PERCENT)
        if self.acoustics:
            frequency = self.acoustics.resonance(self._compliance(unit))
            extra["resonance_frequency"] = Value("Resonance with the line", frequency, kinds.FREQUENCY)
        return proof._replace(extra=extra)

    def _harmonics(self, unit: VesselBank) -> list[tuple[float, float, float]]:
        """Frequency, peak-to-peak pressure and API 674 limit of each harmonic that the pump makes."""
        assert self.acoustics
        bore = self.case.derived(pipes_of)[0].bore
        swings = (2 * abs(self.acoustics.amplitudes(self._compliance(unit)))).tolist()
        return [
            (frequency, swing, pulsation.api_674_limit(bore, frequency))
            for frequency, swing in zip(self.acoustics.frequencies.tolist(), swings, strict=True)
            if swing > 1e-4 * max(swings)
        ]

    def warnings(self, unit: VesselBank | None, proof: Proof | None) -> Iterator[Notice]:
        case, show = self.case, self.show
        if si.exceeds(0.02, min(self.high - self.mean, self.mean - self.low) / case.gauge("pressure")):
            yield Notice(
                "tight_band", "Under ±2%, a change of temperature matters. Give the ambient range to check it."
            )
        if has_line(case) and not self.acoustics:
            yield Notice("line_unchecked", "The line was not checked for resonance. Give the pump's speed.")
        if unit and unit.port and has_line(case):
            size = nominal_size(case.derived(pipes_of)[0].bore)
            if unit.port * math.sqrt(unit.number) < size:
                words = f"The {self.size(unit.port)} port is narrower than the {self.size(size)} line"
                cure = "Ask the maker for a larger connection"
                yield Notice("narrow_port", f"{words}, which adds pulsation that the proof leaves out. {cure}.")
        if unit and proof and self.acoustics:
            harmonics = self._harmonics(unit)
            frequency, swing, allowed = max(harmonics, key=lambda harmonic: harmonic[1] / harmonic[2])
            if swing > allowed:
                seen, most = (show(pressure, kinds.DIFFERENCE, 3) for pressure in (swing, allowed))
                words = f"{seen} peak to peak, and API 674 allows {most}"
                yield Notice(
                    "api_674", f"At {show(frequency, kinds.FREQUENCY, 3)} the line sees {words}. Narrow the band."
                )
            natural = proof.extra["resonance_frequency"].si
            if natural > 0.7 * harmonics[0][0]:
                words = (
                    f"The vessel and the line resonate at {show(natural, kinds.FREQUENCY, 3)}, near or among the pump's"
                )
                yield Notice("resonance", f"{words} pulses. Another speed could excite it: check every speed in use.")
            gas, gas_curve = unit.volume * self.gas_share, self.gas_curve(self.charge.temperature)
            ratio, ripple = self.acoustics.worst_nearby(gas, gas_curve, DRIFT)
            if not proof.faults and not self._holds(ripple):
                yield Notice(
                    "near_resonance",
                    f"At {show(ratio * case['speed'], kinds.SPEED)}, or with the line's length that much out, it"
                    f" swings from {show.digits(ripple.lowest, kinds.PRESSURE, 3)}"
                    f" to {show(ripple.peak, kinds.PRESSURE, 3)},"
                    " past the band. Narrow the band to get a larger unit, or have the line's acoustics studied.",
                )
        if self.acoustics and self.friction > case.gauge("pressure"):
            lost = show(self.friction, kinds.DIFFERENCE, 3)
            yield Notice("friction_mismatch", f"The line loses {lost}, more than the mean pressure. Check both.")
        yield from pump_warnings(case)
        yield from liquid_warnings(case, self.seat_pressure, lambda _: self.acoustics is not None)

    def trials(self) -> Iterator[str]:
        start = (self.high - self.low) / 2 / self.case.gauge("pressure")
        ladder = [band for factor in (1.3, 2, 3, 5, 10, 25) if (band := start * factor) <= 0.5]
        if found := first_that_works(self.case, "pulsation", kinds.PERCENT, start, ladder, _ENDS):
            yield f"With a band of ±{found.shown}, {found.outcome}."

    def performance_text(self, proof: Proof) -> str:
        swing = self.show(proof.extra["pulsation"].si, kinds.PERCENT, 3)
        band = f"{self.show.digits(self.low, kinds.PRESSURE)} to {self.level(self.high)}"
        return f"leaves a pulsation of ±{swing}, inside the band of {band}"

    def working(self) -> Sequence[Block]:
        notes = [
            "The pump's flow is built from crank motion, with its ripple scaled to store δV. The mean flow leaves, and"
            " the vessel takes the rest. The gas is real nitrogen unless an exponent is given.",
            *(
                ["Each harmonic is also solved through the vessel and the line; the worse result counts."]
                * bool(self.acoustics)
            ),
            f"Left out: {self.left_out}.",
        ]
        return [*hand_working(self), Notes("The proof", notes)]

    def plots(self, unit: VesselBank | None) -> Sequence[Block]:
        assert unit
        curves = {f"{unit.title}, {name}": r for name, r in self._ripples_of(unit, self.charge.temperature).items()}
        blocks = self.turn_plots(curves, {"Band top": self.high, "Band bottom": self.low}, "Delivered")
        if self.acoustics:
            show = self.show
            rows = [
                [
                    show(frequency, kinds.FREQUENCY),
                    *(show(p, kinds.DIFFERENCE, 3) for p in pair),
                    "over" * (pair[0] > pair[1]),
                ]
                for frequency, *pair in sorted(sorted(self._harmonics(unit), key=lambda h: -h[1] / h[2])[:6])
            ]
            heads = [Column(head, True) for head in ("Harmonic", "Peak to peak", "API 674 limit")]
            blocks.append(Table("The harmonics nearest to the limit", [*heads, Column("")], rows))
        return blocks

    def service_check(self) -> Sequence[str]:
        return (
            f"With the pump running, the gauge must stay between {self.level(self.low)} and {self.level(self.high)}.",
        )


def solve(case: Case) -> Result:
    """The hand method, the pick and its proof."""
    duty = Discharge(case)
    values = hand_values(duty) | {"proven_gas_volume": Value("Gas volume, by the proof", duty.proven, kinds.NEED)}
    bands = sorted({0.01, 0.02, 0.03, 0.05, 0.1, 0.15, 0.2, case["pulsation"] or 0.1})
    result = vessel_result(
        duty,
        values,
        f"Stores {case.show(duty.pump.stored, kinds.VOLUME)}",
        lambda: [what_if(case, "Band, ±", "pulsation", kinds.PERCENT, bands, _ENDS)],
    )
    return result._replace(
        sources=[f"Questions and precharge: {sources.FLEXICRAFT}", sources.HIDRACAR, *result.sources[1:]]
    )
