"""What the dampeners on a pump's discharge and inlet share: the ripple that a unit leaves, and its checks."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from hydrowiz.applications.common.line_proof import Findings, Found, LineProof
from hydrowiz.applications.common.pump_notes import setting_words
from hydrowiz.core.result import Check, Value
from hydrowiz.physics import pulsation, pump_flow
from hydrowiz.physics.gas import Charge, GasCurve
from hydrowiz.physics.pulsation import Pump
from hydrowiz.physics.ripple import Ripple, SteadyDraw
from hydrowiz.physics.roots import NoConvergence, boundary, secant
from hydrowiz.physics.speed_sweep import Bounds, Subject
from hydrowiz.sizing.requirement import Choice, Verification, at_most, stop_check
from hydrowiz.units import kinds
from hydrowiz.units.display import Display


class Band(NamedTuple):
    """The mean pressure, and the ends of the swing that is allowed about it."""

    low: float
    mean: float
    high: float


class Extreme(NamedTuple):
    """The worst value of a figure. `on_line` is where the line gave it; without that, the steady draw did."""

    value: float
    on_line: Found | None = None


class Swing(NamedTuple):
    """A unit's extremes over the steady draw and the line: pressures, and shares of the vessel that its gas fills."""

    peak: Extreme
    lowest: Extreme
    least_share: Extreme
    most_share: Extreme
    steady: Ripple
    findings: Findings | None = None


class Dampener:
    """A charge of gas that evens out a pump's flow.

    The hand method sizes it for the `band`. A unit must keep the pressure within `limits`, which are the band's own
    ends on a discharge. `show` words the operating point at which a check is worst.
    """

    def __init__(
        self,
        pump: Pump,
        charge: Charge,
        band: Band,
        limits: tuple[float, float],
        line: LineProof | None,
        show: Display,
        *,
        suction: bool = False,
    ) -> None:
        self.pump, self.charge, self.band, self.limits, self.line, self.show = pump, charge, band, limits, line, show
        self.waves = pump_flow.waveforms(pump, suction=suction)
        self.formula_volume = pulsation.gas_volume(pump.stored, charge.pressure, band.mean, band.low, band.high)
        self.top_share = pulsation.top_share(charge.pressure, band.mean, band.high)
        self.formula_liquid = self.formula_volume * max(1 - self.top_share, 0)
        self.draws = [SteadyDraw(wave.held) for wave in pump_flow.most_extreme(self.waves)]
        self._gas_curves: dict[tuple[float, float], GasCurve] = {}

    def gas_curve(self, temperature: float, mean: float | None = None) -> GasCurve:
        """The gas at a mean pressure; by default the band's own."""
        mean = mean or self.band.mean
        if (temperature, mean) not in self._gas_curves:
            top = mean * self.band.high / self.band.mean
            self._gas_curves[temperature, mean] = self.charge.at(temperature).gas_curve(mean, top)
        return self._gas_curves[temperature, mean]

    def ripple(self, gas: float, gas_curve: GasCurve) -> Ripple:
        """The steady draw's cycle for an empty vessel's `gas` volume, with the extremes of any stroke setting."""
        if len(self.draws) == 1:
            return self.draws[0].ripple(gas, gas_curve)
        peaks, lows, least, most = zip(*(draw.ripple(gas, gas_curve) for draw in self.draws), strict=True)
        return Ripple(max(peaks), min(lows), min(least), max(most))

    def least_volume(self, temperature: float, low: float, high: float) -> float:
        """The gas volume at which the steady draw's ripple just stays between `low` and `high`."""
        gas_curve, mean = self.gas_curve(temperature), self.band.mean
        room = min(gas_curve.share_at(low) - gas_curve.share, gas_curve.share - gas_curve.share_at(high))
        start = math.log(self.pump.stored / 2 / room)

        def excess(log_volume: float) -> float:
            ripple = self.ripple(math.exp(min(max(log_volume, start - 3), start + 12)), gas_curve)
            return math.log(max((ripple.peak - mean) / (high - mean), (mean - ripple.lowest) / (mean - low)))

        try:
            root = secant(excess, start, start + excess(start) + 1e-3, 1e-4)
        except NoConvergence:
            root = boundary(lambda log_volume: excess(log_volume) <= 0, start - 3, start + 12, 18)
        return math.exp(root) * 1.0002

    def subject(self, choice: Choice, gas_curve: GasCurve, limits: tuple[float, float] | None = None) -> Subject:
        """The choice as the line's search takes it."""
        assert self.line
        least_share = 1 - choice.stop / choice.gas_volume
        bounds = Bounds(*(limits or self.limits), least_share, 1.0, self.line.line.api_674_decides)
        return Subject(self.line.branch(choice), gas_curve, bounds)

    def prepare(self, choices: Iterable[Choice], temperature: float) -> None:
        """Say which choices are about to be verified, so that the line can solve them together."""
        if self.line and self.gas_curve(temperature).share < 1:
            self.line.prepare(choices, self.gas_curve(temperature))

    def swing(
        self, choice: Choice, gas_curve: GasCurve, *, thorough: bool | None, limits: tuple[float, float] | None = None
    ) -> Swing:
        """The worse of the steady draw and, unless the unit sits on its seat anyway, the line."""
        steady = self.ripple(choice.gas_volume, gas_curve)
        if not self.line or gas_curve.share >= 1:
            peak, lowest, least_share, most_share = (Extreme(value) for value in steady)
            return Swing(peak, lowest, least_share, most_share, steady)
        findings = self.line.search(self.subject(choice, gas_curve, limits), thorough=thorough)
        return Swing(
            _worse(steady.peak, findings.peak, 1),
            _worse(steady.lowest, findings.lowest, -1),
            _worse(steady.least_share, findings.least_share, -1),
            _worse(steady.most_share, findings.most_share, 1),
            steady,
            findings,
        )

    def where(self, found: Found | None) -> str:
        """The speed and stroke of a point on the line, as far as they vary."""
        return setting_words(self.pump, found.speed, found.stroke, self.show) if found and self.pump.has_range else ""

    def placed(self, check: Check, extreme: Extreme) -> Check:
        """The check, with the speed and stroke at which it fails, if it does."""
        return check if check.passed else check._replace(where=self.where(extreme.on_line))

    def judge(self, choice: Choice, swing: Swing, temperature: float, zero: float) -> Verification:
        """The swing against the seat and the stop. Pulsation is a share of the mean pressure above `zero`."""
        gas, working_share = choice.gas_volume, self.gas_curve(temperature).share
        peak, lowest = swing.peak.value, max(swing.lowest.value, 0.0)
        liquid = gas * min(max(1 - swing.least_share.value, 0), 1)
        checks = [self.seat_check(swing), stop_check(liquid, choice)]
        extra = {"pulsation": Value("Pulsation, ±", (peak - lowest) / 2 / (self.band.mean - zero), kinds.PERCENT)}
        stuck = working_share >= 1 or gas * (1 - working_share) >= choice.stop
        return Verification(peak, lowest, liquid, checks, extra, more_units_cannot_help=stuck)

    def seat_check(self, swing: Swing, code: str = "seat") -> Check:
        """The gas must never fill the whole vessel."""
        filled = Value("Most of the vessel that the gas fills", swing.most_share.value, kinds.PERCENT)
        return self.placed(Check(code, filled, Value("Limit", 1.0, kinds.PERCENT), filled.si <= 1), swing.most_share)

    def api_674_check(self, found: Found) -> Check:
        """The harmonic that comes nearest to its limit, anywhere along the line."""
        worst, show = found.harmonics()[0], self.show
        place = f"{show(worst.distance, kinds.LENGTH, 3)} along the line" if worst.distance else "at the vessel"
        where = f"at {show(worst.frequency, kinds.FREQUENCY, 3)}, {place}"
        if setting := self.where(found):
            where += f", {setting}"
        swing = Value("Harmonic, peak to peak", worst.swing, kinds.DIFFERENCE)
        return at_most("api_674", swing, worst.allowed, where)._replace(distance=worst.distance)

    @property
    def line_limit(self) -> float:
        """The highest pressure allowed along the line: the pipe's rating, or a limit that was typed above that."""
        rating = self.line.line.rating if self.line else None
        return max(rating.pressure, self.limits[1]) if rating else math.inf

    def line_checks(self, choice: Choice, swing: Swing, temperature: float) -> list[Check]:
        """API 674 if it decides, and the peak anywhere along a line that has a rating."""
        line, findings, checks = self.line, swing.findings, []
        if not line or not findings:
            return []
        if line.line.api_674_decides and findings.api_674:
            checks.append(self.api_674_check(findings.api_674))
        if line.line.rating and swing.peak.value <= self.limits[1]:
            distances, highest, _ = line.along(self.subject(choice, self.gas_curve(temperature)), findings)
            peak = Value("Peak along the line", float(highest.max()), kinds.PRESSURE)
            checks.append(
                at_most("line_peak", peak, self.line_limit)._replace(distance=float(distances[highest.argmax()]))
            )
        return checks


def _worse(steady: float, on_line: Found, sign: int) -> Extreme:
    return Extreme(on_line.value, on_line) if sign * (on_line.value - steady) > 0 else Extreme(steady)
