"""What the dampeners on a pump's discharge and inlet share: the ripple that a unit leaves, and its checks."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from hydrowiz.applications.dampeners.line_proof import Depth, Found, LineExtremes, LineProof
from hydrowiz.applications.dampeners.pump_notes import setting_words
from hydrowiz.equipment.requirement import CLEARANCE, Verification, VesselChoice, at_least, at_most, stop_check
from hydrowiz.physics.acoustics.speed_sweep import CycleBounds, Subject
from hydrowiz.physics.gas.charge import Charge, GasCurve
from hydrowiz.physics.pumps import pulsation, pump_flow
from hydrowiz.physics.pumps.pulsation import DisplacementPump
from hydrowiz.physics.pumps.ripple import Ripple, SteadyDraw
from hydrowiz.physics.roots import NoConvergence, boundary, secant
from hydrowiz.results.result import Check, Value
from hydrowiz.study.conditions import Condition, Ranges
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

_REDUCED_CHARGE = 0.85  # keeps a unit off its seat even if it swings further than its band


class Band(NamedTuple):
    """The mean pressure, and the ends of the swing that is allowed about it."""

    low: float
    mean: float
    high: float


class WorstFigure(NamedTuple):
    """The worst value of a figure. `on_line` is where the line gave it; without that, the steady draw did."""

    value: float
    on_line: Found | None = None


class UnitSwing(NamedTuple):
    """A unit's extremes over the steady draw and the line: pressures, and shares of the vessel that its gas fills."""

    steady: Ripple
    findings: LineExtremes | None
    peak: WorstFigure
    lowest: WorstFigure
    least_share: WorstFigure
    most_share: WorstFigure


class Dampener:
    """A charge of gas that evens out a pump's flow.

    The hand method sizes it for the `band`, with the nominal `charge`. A unit must keep the pressure within `limits`
    over all the `ranges`. `show` words the operating point at which a check is worst.
    """

    def __init__(
        self,
        pump: DisplacementPump,
        charge: Charge,
        band: Band,
        limits: CycleBounds,
        line: LineProof | None,
        ranges: Ranges,
        show: Display,
        *,
        suction: bool = False,
    ) -> None:
        self.pump, self.charge, self.band, self.line, self.ranges, self.show = pump, charge, band, line, ranges, show
        self.limits = limits if self.has_pipes else CycleBounds(limits.low, limits.high)
        self.waves = pump_flow.waveforms(pump, suction=suction)
        self.formula_volume, self.formula_liquid = self.by_formula(charge)
        self.top_share = pulsation.top_share(charge.pressure, band.mean, band.high)
        self.draws = [SteadyDraw(wave.held) for wave in pump_flow.most_extreme(self.waves)]
        self.corners = tuple(dict.fromkeys((ranges.least_gas, ranges.most_gas)))
        self._gas_curves: dict[tuple[Charge, Condition, float], GasCurve] = {}

    @property
    def has_pipes(self) -> bool:
        """Whether the waves in a line are solved, and not only the flow through the port."""
        return bool(self.line and self.line.line.pipes)

    def by_formula(self, charge: Charge) -> tuple[float, float]:
        """The gas volume by the gas law, and the liquid that it takes in."""
        band = self.band
        volume = pulsation.gas_volume(self.pump.stored, charge.pressure, band.mean, band.low, band.high)
        return volume, volume * max(1 - pulsation.top_share(charge.pressure, band.mean, band.high), 0)

    def gas_curve(self, charge: Charge, condition: Condition, mean: float | None = None) -> GasCurve:
        """The gas at a mean pressure; by default the band's own."""
        mean = mean or self.band.mean
        if (key := (charge, condition, mean)) not in self._gas_curves:
            self._gas_curves[key] = condition.charge(charge).gas_curve(mean, mean * self.band.high / self.band.mean)
        return self._gas_curves[key]

    def other_charges(self, mean: float, bottom: float) -> list[Charge]:
        """The most gas that stays off the seat when hot, at the `bottom` of a swing about `mean`; and then less."""
        amount = (1 - CLEARANCE) / self.gas_curve(self.charge, self.ranges.most_gas, mean).share_at(bottom)
        amounts = (amount, _REDUCED_CHARGE * min(amount, 1))
        return [charge for charge in map(self.charge.times, amounts) if charge.pressure < bottom]

    def conditions(self, choice: VesselChoice) -> Iterator[Condition]:
        """The least gas and the most, and then any state between them in which the gas resonates with the line."""
        yield from self.corners
        curves = [self.gas_curve(choice.charge, corner) for corner in self.corners]
        if not self.line or len(curves) < 2 or curves[-1].share >= 1:
            return
        branch, (least, most) = self.line.branch(choice), self.corners
        stiffest, softest = (float(branch.compliance(curve)) for curve in curves)
        for tuned in self.line.tuned_compliances(branch, stiffest, softest):
            between = (tuned - stiffest) / (softest - stiffest)
            temperature = least.gas_temperature + between * (most.gas_temperature - least.gas_temperature)
            yield Condition(temperature, (1 - between) * least.charge_loss)

    def ripple(self, gas: float, gas_curve: GasCurve) -> Ripple:
        """The steady draw's cycle for an empty vessel's `gas` volume, with the extremes of any stroke setting."""
        peaks, lows, least, most = zip(*(draw.ripple(gas, gas_curve) for draw in self.draws), strict=True)
        return Ripple(max(peaks), min(lows), min(least), max(most))

    def least_volume(self, charge: Charge, low: float, high: float) -> float:
        """The gas volume at which the steady draw's ripple just stays between `low` and `high`, with the least gas."""
        gas_curve, mean = self.gas_curve(charge, self.ranges.least_gas), self.band.mean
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

    def subject(self, choice: VesselChoice | None, gas_curve: GasCurve, limits: CycleBounds | None = None) -> Subject:
        """The choice, or with none the bare line, as the line's search takes it."""
        assert self.line
        bounds = (limits or self.limits)._replace(api_674=self.line.line.api_674_decides)
        if choice:
            bounds = bounds._replace(least_share=1 - choice.stop / choice.gas_volume, most_share=1.0)
        return Subject(choice and self.line.branch(choice), gas_curve, bounds)

    def subjects(self, choice: VesselChoice) -> Iterator[Subject]:
        """The choice in each of its conditions in which it holds liquid."""
        curves = (self.gas_curve(choice.charge, condition) for condition in self.conditions(choice))
        return (self.subject(choice, gas_curve) for gas_curve in curves if gas_curve.share < 1)

    def swing(
        self,
        choice: VesselChoice,
        gas_curve: GasCurve,
        *,
        depth: Depth,
        limits: CycleBounds | None = None,
        line: LineProof | None = None,
    ) -> UnitSwing:
        """The worse of the steady draw and, unless the unit sits on its seat anyway, the line."""
        steady, line = self.ripple(choice.gas_volume, gas_curve), line or self.line
        if not line or gas_curve.share >= 1:
            return UnitSwing(steady, None, *map(WorstFigure, steady))
        found = line.search(self.subject(choice, gas_curve, limits), depth=depth)
        on_line = found.peak, found.lowest, found.least_share, found.most_share
        return UnitSwing(steady, found, *map(_worse, steady, on_line, (1, -1, -1, 1)))

    def widest_swing(self, choice: VesselChoice) -> tuple[Condition, GasCurve, UnitSwing]:
        """The condition in which the pressure swings most, with its gas and its swing."""
        curves = ((condition, self.gas_curve(choice.charge, condition)) for condition in self.conditions(choice))
        swings = ((condition, curve, self.swing(choice, curve, depth="thorough")) for condition, curve in curves)
        return max(swings, key=lambda found: found[2].peak.value - found[2].lowest.value)

    def where(self, found: Found | None) -> str:
        """The speed and stroke of a point on the line, as far as they vary."""
        return setting_words(self.pump, found.speed, found.stroke, self.show) if found else ""

    def placed(self, check: Check, extreme: WorstFigure) -> Check:
        """The check, with the speed and stroke at which it is worst."""
        return check._replace(where=self.where(extreme.on_line)) if extreme.on_line else check

    def judge(self, choice: VesselChoice, swing: UnitSwing, gas_curve: GasCurve, zero: float) -> Verification:
        """The swing against the seat and the stop. Pulsation is a share of the mean pressure above `zero`."""
        gas, peak, lowest = choice.gas_volume, swing.peak.value, max(swing.lowest.value, 0.0)
        liquid = gas * min(max(1 - swing.least_share.value, 0), 1)
        checks = [self.seat_check(swing), stop_check(liquid, choice)]
        extra = {"pulsation": Value("Pulsation, ±", (peak - lowest) / 2 / (self.band.mean - zero), kinds.PERCENT)}
        stuck = gas_curve.share >= 1 or gas * (1 - gas_curve.share) >= choice.stop
        return Verification(peak, lowest, liquid, checks, extra, more_units_cannot_help=stuck)

    def seat_check(self, swing: UnitSwing, code: str = "seat") -> Check:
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

    def line_checks(self, findings: LineExtremes | None, *, whole: bool) -> list[Check]:
        """API 674 if it decides, and the extremes anywhere along the line.

        Unless the checks are wanted `whole`, those along the line are given only if they fail, and name no place.
        """
        checks = [self.api_674_check(findings.api_674)] if findings and findings.api_674 else []
        if not self.line or not self.has_pipes or not findings:
            return checks
        lowest, highest = findings.line_extremes
        places: tuple[float | None, float | None] = None, None
        if whole:
            distances, highs, lows = self.line.along(findings)
            lowest, highest = min(lowest, float(lows.min())), max(highest, float(highs.max()))
            places = float(distances[lows.argmin()]), float(distances[highs.argmax()])
        top, rating = self.limits.line_high, self.line.line.rating
        code = "line_peak" if rating and top >= rating.pressure else "line_relief"
        peak = at_most(code, Value("Peak along the line", highest, kinds.PRESSURE), top)
        low = at_least(
            "line_boils", Value("Lowest along the line", max(lowest, 0.0), kinds.ABSOLUTE), self.limits.line_low
        )
        along_it = peak._replace(distance=places[1]), low._replace(distance=places[0])
        return [*checks, *(check for check in along_it if whole or not check.passed)]


def _worse(steady: float, on_line: Found, sign: int) -> WorstFigure:
    return WorstFigure(on_line.value, on_line) if sign * (on_line.value - steady) > 0 else WorstFigure(steady)
