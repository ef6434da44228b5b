"""A pump's discharge in numbers: each unit against the pump's flow and, if it is given, the line."""

from __future__ import annotations

from collections.abc import Sequence
from threading import Event
from typing import NamedTuple

from hydrowiz.applications.common.dampener import Band, Dampener, seat_check
from hydrowiz.applications.common.pump import Pump
from hydrowiz.core.result import Check, Value
from hydrowiz.physics import crank, pulsation
from hydrowiz.physics.gas import Charge
from hydrowiz.physics.line import Section
from hydrowiz.physics.roots import boundary
from hydrowiz.sizing.requirement import Choice, Requirement, Service, Verification, lowest_check, peak_check
from hydrowiz.sizing.vessels import Sizing, VesselPicker
from hydrowiz.units import kinds, si


class DischargeLine(NamedTuple):
    """The line past the dampener. `sections` is empty if the pump's speed, and so its flow, is not known."""

    sections: Sequence[Section]
    bore: float
    density: float
    ends_in_nozzle: bool

    @property
    def friction(self) -> float:
        """The loss at the mean flow."""
        return sum(section.loss for section in self.sections)


class Discharge(NamedTuple):
    """The answers, in SI."""

    pump: Pump
    band: Band
    lowest_pressure: float | None
    line: DischargeLine | None
    charge: Charge
    service: Service

    @property
    def mean_gauge(self) -> float:
        """The mean pressure over the atmosphere."""
        return self.band.mean - self.service.atmosphere

    @property
    def seat_pressure(self) -> float:
        """The lowest pressure at which the vessel must hold liquid."""
        return min(self.band.low, self.lowest_pressure or self.band.low)


class Harmonic(NamedTuple):
    """One harmonic's pressure, peak to peak, and the API 674 limit for it."""

    frequency: float
    swing: float
    allowed: float


class DischargeProof:
    """The ripple that each unit leaves."""

    def __init__(self, discharge: Discharge) -> None:
        self.discharge = discharge
        pump, band, line, service = discharge.pump, discharge.band, discharge.line, discharge.service
        self.dampener = dampener = Dampener(pump, discharge.charge, band)
        self.least_volume = max(dampener.least_volume(t, band.low, band.high) for t in service.temperatures)
        self.gas_share = 1.0
        if service.separator == "bladder":
            shares = [dampener.gas_curve(temperature).share_at(band.high) for temperature in service.temperatures]
            self.gas_share = 1 / (1 + pulsation.liquid_fill(1, min(dampener.top_share, *shares)))
        self.acoustics: crank.Acoustics | None = None
        self._line_ripples: dict[tuple[float, float], crank.Ripple] = {}
        if line and pump.speed:
            drop = max(discharge.mean_gauge - line.friction, 0) if line.ends_in_nozzle else 0
            self.acoustics = crank.Acoustics(
                line.sections,
                dampener.wave,
                density=line.density,
                flow=pump.flow,
                speed=pump.speed,
                stored=pump.stored,
                end_resistance=2 * drop / pump.flow,
            )

    def pick(self, cancel: Event | None) -> Sizing:
        """The best unit, or the check of the installed one. With a line, this raises `least_volume` past resonance."""
        service = self.discharge.service
        sizing = self._pick(service, cancel)
        if self.acoustics:
            passing = sizing.trials[0]
            if service.installed and not passing.fits:
                passing = self._pick(service._replace(installed=None), cancel).trials[0]
            if passing.fits and (clear := self._clear_of_resonance(passing.choice.gas_volume)) > self.least_volume:
                self.least_volume = clear
                sizing = self._pick(service, cancel)
        best = sizing.best
        if best and best.verification:
            extra = {**best.verification.extra, **self._further_figures(best.choice)}
            return sizing.with_verification(best.verification._replace(extra=extra))
        return sizing

    def _pick(self, service: Service, cancel: Event | None) -> Sizing:
        dampener = self.dampener
        size = max(dampener.formula_volume, self.least_volume)
        requirement = Requirement(
            service, dampener.charge, dampener.band.high, size, dampener.formula_liquid, self.gas_share
        )
        return VesselPicker(requirement, self, cancel=cancel).pick()

    def _clear_of_resonance(self, good: float) -> float:
        """The least gas volume from which no size up to the `good` one resonates."""

        def holds(volume: float) -> bool:
            return all(self.holds(self._with_line(volume, t)) for t in self.discharge.service.temperatures)

        while good > self.least_volume:
            smaller = max(good / 1.15, self.least_volume)
            if not holds(smaller):
                return boundary(holds, smaller, good, 7)
            good = smaller
        return self.least_volume

    def _with_line(self, gas: float, temperature: float) -> crank.Ripple:
        assert self.acoustics
        key = round(gas, 14), temperature
        if key not in self._line_ripples:
            self._line_ripples[key] = self.acoustics.ripple(gas, self.dampener.gas_curve(temperature))
        return self._line_ripples[key]

    def ripples(self, choice: Choice, temperature: float) -> dict[str, crank.Ripple]:
        """One turn with a steady draw and, if there is one, with the line."""
        ripples = {"steady draw": self.dampener.ripple(choice.gas_volume, self.dampener.gas_curve(temperature))}
        if self.acoustics:
            return {"with the line": self._with_line(choice.gas_volume, temperature), **ripples}
        return ripples

    def holds(self, ripple: crank.Ripple) -> bool:
        """Whether a ripple stays inside the band."""
        band = self.discharge.band
        return not si.exceeds(ripple.peak, band.high) and not si.exceeds(band.low, ripple.lowest)

    def _at_lowest(self, choice: Choice, temperature: float) -> crank.Ripple:
        gas_curve = self.dampener.gas_curve(temperature, self.discharge.lowest_pressure)
        return self.dampener.ripple(choice.gas_volume, gas_curve)

    def verify(self, choice: Choice, temperature: float, *, fine_grid: bool) -> Verification:
        """The worse of the steady draw and the line, against the band, the seat and the stop."""
        discharge, ripples = self.discharge, self.ripples(choice, temperature)
        found = self.dampener.judge(choice, list(ripples.values()), temperature, discharge.service.atmosphere)
        ends: list[Check] = [
            peak_check(found.peak, discharge.band.high),
            lowest_check(found.lowest, discharge.band.low),
        ]
        if self.holds(ripples["steady draw"]):
            ends = [check if check.passed else check._replace(code=f"resonant_{check.code}") for check in ends]
        checks = [*found.checks, *ends]
        if discharge.lowest_pressure and all(check.passed for check in checks):
            checks.append(seat_check(self._at_lowest(choice, temperature).most_share, "seat_at_lowest"))
        return self.dampener.excuse_warm_seat(found._replace(checks=checks), temperature)

    def _compliance(self, choice: Choice) -> float:
        return crank.compliance_of(choice.gas_volume, self.dampener.gas_curve(choice.charge.temperature))

    def _further_figures(self, choice: Choice) -> dict[str, Value]:
        figures = {}
        if lowest := self.discharge.lowest_pressure:
            ripple = self._at_lowest(choice, choice.charge.temperature)
            swing = (ripple.peak - ripple.lowest) / 2 / (lowest - self.discharge.service.atmosphere)
            figures["pulsation_at_lowest"] = Value("At the lowest pressure, ±", swing, kinds.PERCENT)
        if self.acoustics:
            frequency = self.acoustics.resonance(self._compliance(choice))
            figures["resonance_frequency"] = Value("Resonance with the line", frequency, kinds.FREQUENCY)
        return figures

    def harmonics(self, choice: Choice) -> list[Harmonic]:
        """Each harmonic that the pump makes, at the vessel."""
        assert self.acoustics and self.discharge.line
        swings = (2 * abs(self.acoustics.amplitudes(self._compliance(choice)))).tolist()
        return [
            Harmonic(frequency, swing, pulsation.api_674_limit(self.discharge.line.bore, frequency))
            for frequency, swing in zip(self.acoustics.frequencies.tolist(), swings, strict=True)
            if swing > 1e-4 * max(swings)
        ]
