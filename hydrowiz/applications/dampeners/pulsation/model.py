"""A pump's discharge in numbers: each unit against the pump's flow and, if it is given, the line."""

from __future__ import annotations

import math
from threading import Event
from typing import NamedTuple

from hydrowiz.applications.dampeners.dampener import Band, Dampener, UnitSwing
from hydrowiz.applications.dampeners.dampener_notes import with_further_figures
from hydrowiz.applications.dampeners.dampener_pick import DampenerPicker, Picked, ports_on
from hydrowiz.applications.dampeners.line_proof import Depth, LineProof
from hydrowiz.applications.dampeners.pump_line import PumpLine
from hydrowiz.equipment.requirement import (
    Charging,
    Ports,
    Requirement,
    Service,
    Verification,
    VesselChoice,
    at_least,
    at_most,
    lowest_check,
    peak_check,
)
from hydrowiz.physics.acoustics.speed_sweep import CycleBounds
from hydrowiz.physics.gas.charge import Charge, GasCurve
from hydrowiz.physics.pipes.hydraulics import nominal_size
from hydrowiz.physics.pumps import pulsation, pump_flow
from hydrowiz.physics.pumps.pulsation import DisplacementPump
from hydrowiz.physics.roots import boundary
from hydrowiz.results.result import Check, Value
from hydrowiz.study.conditions import USUAL_CHARGE_LOSS, Condition
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display

_LEAST_ROOM = 0.005  # of the mean pressure: no dampener holds a narrower swing
_GENEROUS_VELOCITY = 0.5  # m/s, at the peak flow


class PulsationInputs(NamedTuple):
    """The answers, in SI. `over_rating` is the failed check of a mean pressure that the pipe cannot bear.

    With `follows_flow` the mean is lowest at the lowest flow, as on a fixed nozzle; else it may be lowest at any flow.
    """

    pump: DisplacementPump
    band: Band
    lowest_pressure: float | None
    follows_flow: bool
    line: PumpLine
    charge: Charge
    service: Service
    over_rating: Check | None = None

    @property
    def relief_limit(self) -> float:
        """The highest peak that the relief valve allows."""
        margin = pulsation.api_674_relief_margin(self.mean_gauge) if self.line.api_674_decides else 0.0
        return (self.service.relief_pressure or math.inf) - margin

    @property
    def mean_gauge(self) -> float:
        """The mean pressure over the atmosphere."""
        return self.band.mean - self.service.atmosphere

    @property
    def bottom(self) -> float:
        """The lowest pressure that the band allows, about the lowest mean."""
        return min(self.band.low, self.band_at(self.lowest_pressure or self.band.mean)[0])

    @property
    def least_mean(self) -> float:
        """The mean pressure that it takes to drive the full flow through the line."""
        line, flow = self.line, self.pump.flow
        friction = sum(pipe.pressure_drop(flow, line.density, line.viscosity) for pipe in line.pipes) if flow else 0.0
        return self.service.atmosphere + friction + line.density * si.GRAVITY * sum(pipe.rise for pipe in line.pipes)

    def blocker(self) -> Check | None:
        """What is wrong even with an even flow, so that no vessel cures it."""
        mean, vapor = Value("Mean pressure", self.band.mean, kinds.PRESSURE), self.service.ranges.vapor_pressure
        if self.over_rating:
            return self.over_rating
        if vapor >= self.bottom:
            bottom = Value("Bottom of the band", max(self.bottom, 0), kinds.ABSOLUTE)
            return Check("boils", bottom, Value("Vapor pressure", vapor, kinds.ABSOLUTE), False)
        if self.relief_limit - self.band.mean < _LEAST_ROOM * self.mean_gauge:
            return at_most("no_relief_room", mean, self.relief_limit)._replace(passed=False)
        flows = at_least("friction_mismatch", mean, self.least_mean)
        return None if flows.passed else flows

    def band_at(self, mean: float) -> tuple[float, float]:
        """The band's ends about a lower mean pressure, as the same shares of it."""
        atmosphere = self.service.atmosphere
        scale = (mean - atmosphere) / self.mean_gauge
        return atmosphere + scale * (self.band.low - atmosphere), atmosphere + scale * (self.band.high - atmosphere)


class DischargeProof:
    """The ripple that each unit leaves. It may share another proof's `solved` line."""

    def __init__(self, discharge: PulsationInputs, show: Display, solved: LineProof | None = None) -> None:
        self.discharge, self.blocker = discharge, discharge.blocker()
        pump, band, line, service = discharge.pump, discharge.band, discharge.line, discharge.service
        ranges = service.ranges
        self.line = solved or (
            LineProof.of(pump, line, discharge.mean_gauge, ranges.pump_speed) if pump.speed else None
        )
        self._line_at_lowest = self.line.at_lowest_speed() if self.line and discharge.follows_flow else self.line
        top = band.high if self.blocker else min(band.high, discharge.relief_limit)
        line_high = min(line.rating.pressure if line.rating else math.inf, service.relief_pressure or math.inf)
        limits = CycleBounds(band.low, top, line_low=ranges.vapor_pressure, line_high=line_high)
        self.dampener = Dampener(pump, discharge.charge, band, limits, self.line, ranges, show)

    def least_volume(self, charge: Charge) -> float:
        """The gas volume that holds a steady draw within the limits."""
        return self.dampener.least_volume(charge, self.dampener.limits.low, self.dampener.limits.high)

    def _charging(self, charge: Charge) -> Charging:
        """What a unit must be with this charge. A bladder gets the liquid fill that keeps it from its stop."""
        dampener, service, gas_share = self.dampener, self.discharge.service, 1.0
        volume, liquid = dampener.by_formula(charge)
        if service.separator == "bladder":
            # An installed unit holds the fill that it was designed with, which allowed for a loss.
            least_gas = service.ranges.least_gas
            if service.installed and service.ranges.coldest < service.ranges.hottest:
                least_gas = least_gas._replace(charge_loss=max(least_gas.charge_loss, USUAL_CHARGE_LOSS))
            left = min(1 - liquid / volume, dampener.gas_curve(charge, least_gas).share_at(dampener.band.high))
            gas_share = 1 / (1 + pulsation.liquid_fill(1, left))
        return Charging(charge, max(volume, self.least_volume(charge)), liquid, gas_share)

    def pick(self, cancel: Event | None) -> Picked:
        """The best unit, or the check of the installed one."""
        discharge, dampener, service = self.discharge, self.dampener, self.discharge.service
        usual, others = self._charging(discharge.charge), []
        if not service.precharge_given and not self.blocker:
            charges = dampener.other_charges(discharge.lowest_pressure or discharge.band.mean, discharge.bottom)
            others = [self._charging(charge) for charge in charges if charge.pressure >= service.atmosphere]
        requirement = Requirement(
            service,
            discharge.charge,
            discharge.band.high,
            max(dampener.formula_volume, min(charging.min_size for charging in (usual, *others))),
            usual.min_liquid,
            usual.gas_share,
            self._ports(),
            self.blocker,
            other_charges=others,
        )
        # A varying pressure moves the resonances, so that no speed is safe to name.
        picker = DampenerPicker(dampener, requirement, self.verify, cancel)
        picked = picker.pick(name_speeds_to_skip=not discharge.lowest_pressure)
        return picked._replace(sizing=with_further_figures(dampener, picked.sizing))

    def _ports(self) -> Ports:
        """With a speed the port counts. With no line, a generous one is taken to stand there."""
        pump, pipes = self.discharge.pump, self.discharge.line.pipes
        if not pump.speed:
            return Ports()
        generous = math.sqrt(4 / math.pi * pump_flow.peak_flow(pump) / _GENEROUS_VELOCITY)
        return ports_on(nominal_size(pipes[0].bore) if pipes else max(nominal_size(generous), 0.5))

    def verify(self, choice: VesselChoice, condition: Condition, depth: Depth) -> Verification:
        """The worse of the steady draw and the line, against the band, the seat, the stop and the line's own rules."""
        discharge, dampener = self.discharge, self.dampener
        gas_curve = dampener.gas_curve(choice.charge, condition)
        swing = dampener.swing(choice, gas_curve, depth=depth)
        found = dampener.judge(choice, swing, gas_curve, discharge.service.atmosphere)
        if found.more_units_cannot_help:  # a unit that lies on its seat or its stop has no swing to speak of
            return found
        checks = [*self._band_checks(choice, swing, gas_curve), *found.checks]
        if discharge.relief_limit < discharge.band.high:
            peak = Value("Peak at the relief valve", found.peak, kinds.PRESSURE)
            checks.append(dampener.placed(at_most("relief_lifts", peak, discharge.relief_limit), swing.peak))
        checks += dampener.line_checks(swing.findings, whole=depth == "thorough")
        if (lowest := discharge.lowest_pressure) and condition in dampener.corners:
            swing = self._swing_at(choice, condition, lowest, depth)
            ripple = (swing.peak.value - swing.lowest.value) / 2 / (lowest - discharge.service.atmosphere)
            extra = {**found.extra, "pulsation_at_lowest": Value("At the lowest pressure, ±", ripple, kinds.PERCENT)}
            is_seated = dampener.gas_curve(choice.charge, condition, lowest).share >= 1
            found = found._replace(extra=extra, more_units_cannot_help=is_seated)
            checks.append(dampener.seat_check(swing, "seat_at_lowest"))
            if self.line and all(check.passed for check in checks):
                checks += self._checks_at_lower_pressures(choice, condition, depth)
        return found._replace(checks=checks)

    def _band_checks(self, choice: VesselChoice, swing: UnitSwing, gas_curve: GasCurve) -> list[Check]:
        """Each end of the band. A failure that the steady draw does not share is named for its cause."""
        band, dampener = self.discharge.band, self.dampener
        checks = [
            dampener.placed(peak_check(swing.peak.value, band.high), swing.peak),
            dampener.placed(lowest_check(max(swing.lowest.value, 0), band.low), swing.lowest),
        ]
        if all(check.passed for check in checks) or not swing.findings:
            return checks
        if si.exceeds(swing.steady.peak, band.high) or si.exceeds(band.low, swing.steady.lowest):
            return checks
        assert self.line
        by_port = not dampener.has_pipes or self.line.is_choked(
            self.line.branch(choice), gas_curve, swing.findings.widest
        )
        cause = "port" if by_port else "resonant"
        return [check if check.passed else check._replace(code=f"{cause}_{check.code}") for check in checks]

    def _swing_at(self, choice: VesselChoice, condition: Condition, mean: float, depth: Depth) -> UnitSwing:
        gas_curve = self.dampener.gas_curve(choice.charge, condition, mean)
        limits = CycleBounds(*self.discharge.band_at(mean))
        return self.dampener.swing(choice, gas_curve, depth=depth, limits=limits, line=self._line_at_lowest)

    def _checks_at_lower_pressures(self, choice: VesselChoice, condition: Condition, depth: Depth) -> list[Check]:
        """The band at the lowest pressure, and at those where the softer gas resonates with the line."""
        discharge, dampener, lowest = self.discharge, self.dampener, self.discharge.lowest_pressure
        assert lowest
        ends = []
        for mean in (lowest, *(() if discharge.follows_flow else self._resonant_means(choice, condition))):
            found, (low, high) = self._swing_at(choice, condition, mean, depth).findings, discharge.band_at(mean)
            assert found
            gauge = mean - discharge.service.atmosphere
            for at, end in ((found.peak, high), (found.lowest, low)):
                where = f"about a mean of {dampener.show(mean, kinds.PRESSURE, 3)} {dampener.where(at)}".strip()
                swing = Value("Swing at a lower pressure", abs(at.value - mean) / gauge, kinds.PERCENT)
                ends.append(at_most("band_at_lower", swing, abs(end - mean) / gauge, where))
            if found.api_674 and found.api_674.value > 1:
                return [dampener.api_674_check(found.api_674)]
        return [max(ends, key=lambda check: check.value.si / check.limit.si)]

    def _resonant_means(self, choice: VesselChoice, condition: Condition) -> list[float]:
        """The mean pressures, down to the lowest, at which the gas is just soft enough to resonate with the line."""
        assert self.line and self.discharge.lowest_pressure
        branch, lowest, highest = self.line.branch(choice), self.discharge.lowest_pressure, self.discharge.band.mean

        def compliance(mean: float) -> float:
            return float(branch.compliance(self.dampener.gas_curve(choice.charge, condition, mean)))

        def mean_for(tuned: float) -> float:
            return boundary(lambda mean: compliance(mean) <= tuned, lowest, highest, 14)

        return [
            mean_for(tuned) for tuned in self.line.tuned_compliances(branch, compliance(highest), compliance(lowest))
        ]
