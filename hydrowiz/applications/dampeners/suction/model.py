"""A pump's inlet in numbers: NPSH with and without a dampener."""

from __future__ import annotations

import math
from functools import cached_property
from threading import Event
from typing import NamedTuple

from hydrowiz.applications.dampeners.dampener import Band, Dampener
from hydrowiz.applications.dampeners.dampener_notes import with_further_figures
from hydrowiz.applications.dampeners.dampener_pick import DampenerPicker, Picked, ports_on
from hydrowiz.applications.dampeners.line_proof import ONLY_API_674, Depth, LineExtremes, LineProof
from hydrowiz.applications.dampeners.pump_line import PumpLine
from hydrowiz.applications.dampeners.suction.questions import band_about
from hydrowiz.equipment.requirement import (
    Charging,
    Requirement,
    Service,
    Verification,
    VesselChoice,
    at_least,
    at_most,
    stop_check,
)
from hydrowiz.physics.acoustics.speed_sweep import CycleBounds, Subject
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.physics.pipes.hydraulics import nominal_size
from hydrowiz.physics.pumps.pulsation import API_674_VAPOR_MARGIN, DisplacementPump
from hydrowiz.physics.pumps.pump_flow import rigid_column
from hydrowiz.results.result import Check, Value
from hydrowiz.study.conditions import Condition
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display

MARGIN = 2 * si.FOOT


class SuctionInputs(NamedTuple):
    """The answers, in SI.

    `pressure` is the mean at the pump, and `friction` the line's loss at the mean flow, both at full speed.
    `vapor_pressure` is the highest that the liquid may have.
    `over_rating` is the failed check of a standing pressure that the pipe cannot bear.
    """

    pump: DisplacementPump
    line: PumpLine
    pressure: float
    friction: float
    acceleration_head: float
    vapor_pressure: float
    npsh_required: float
    discharge_dampener_volume: float
    charge: Charge
    service: Service
    over_rating: Check | None = None

    @property
    def weight(self) -> float:
        """The pressure of a unit of head."""
        return self.line.density * si.GRAVITY

    @property
    def standing_pressure(self) -> float:
        """The pressure at the pump when it stands still."""
        return self.pressure + self.friction

    @property
    def npsh_wanted(self) -> float:
        """What the pump needs, with the margin."""
        return self.npsh_required + MARGIN

    @property
    def api_674_pressure(self) -> float:
        """The lowest pressure that API 674 allows."""
        return API_674_VAPOR_MARGIN * self.vapor_pressure

    @property
    def least_pressure(self) -> float:
        """The pressure that leaves the wanted NPSH, and meets API 674 if that decides."""
        for_npsh = self.vapor_pressure + self.npsh_wanted * self.weight
        return max(for_npsh, self.api_674_pressure) if self.line.api_674_decides else for_npsh

    @property
    def most_pressure(self) -> float:
        """What the pipe's rating and the relief valve allow."""
        return min(
            self.line.rating.pressure if self.line.rating else math.inf, self.service.relief_pressure or math.inf
        )

    @property
    def steady_npsh(self) -> float:
        """The NPSH if the flow were even."""
        return self.npsh(self.pressure)

    def npsh(self, pressure: float) -> float:
        """The head over the vapor pressure."""
        return (pressure - self.vapor_pressure) / self.weight

    def vapor_margin_check(self, lowest: float) -> Check:
        """The lowest pressure against API 674's margin over the vapor pressure."""
        value = Value("Lowest pressure", max(lowest, 0), kinds.ABSOLUTE)
        return at_least("api_674_vapor", value, self.api_674_pressure)


class InletProof:
    """The downswing of the bare line, and that which each unit leaves. It may share another's `solved` line."""

    def __init__(self, inlet: SuctionInputs, show: Display, solved: LineProof | None = None) -> None:
        self.inlet = inlet
        band, line = Band(*band_about(inlet.pressure)), inlet.line
        self.column = rigid_column(inlet.pump, line.pipes, line.density, line.viscosity)
        self.line = solved or LineProof.of(inlet.pump, line, 0.0, inlet.service.ranges.pump_speed, suction=True)
        most, ranges = inlet.most_pressure, inlet.service.ranges
        limits = CycleBounds(inlet.least_pressure, most, line_low=inlet.vapor_pressure, line_high=most)
        self.dampener = Dampener(inlet.pump, inlet.charge, band, limits, self.line, ranges, show, suction=True)
        self.hand_volume = 2 * max(self.dampener.formula_volume, inlet.discharge_dampener_volume)
        self.bare_lowest = inlet.standing_pressure - float(self.column.losses.max())
        self.blocker = inlet.over_rating or self._steady_shortfall()

    def _steady_shortfall(self) -> Check | None:
        """The rule that even a perfectly even flow would break, if there is one."""
        inlet = self.inlet
        if inlet.pressure - inlet.least_pressure >= 1e-4 * self.dampener.band.mean:
            return None
        if inlet.steady_npsh > inlet.npsh_wanted and inlet.least_pressure == inlet.api_674_pressure:
            return inlet.vapor_margin_check(inlet.pressure)._replace(code="api_674_short", passed=False)
        steady = Value("NPSH in steady flow", inlet.steady_npsh, kinds.LENGTH)
        return at_least("npsh_short", steady, inlet.npsh_wanted)._replace(passed=False)

    def least_volume(self, charge: Charge) -> float | None:
        """The gas volume that holds a steady draw within the band and over the least pressure; None if none can."""
        band = self.dampener.band
        low = max(self.inlet.least_pressure, band.low)
        return None if self.blocker else self.dampener.least_volume(charge, low, band.high)

    @property
    def column_npsh(self) -> float:
        """The NPSH with no dampener, by the formula or as a rigid column, whichever is lower."""
        inlet = self.inlet
        return min(inlet.steady_npsh - inlet.acceleration_head, inlet.npsh(self.bare_lowest))

    @cached_property
    def _bare(self) -> Subject:
        return self.dampener.subject(None, self.dampener.gas_curve(self.inlet.charge, self.dampener.ranges.nominal))

    @cached_property
    def bare_waves(self) -> LineExtremes:
        """The worst that the waves do in the line with no dampener."""
        return self.line.search(self._bare, depth="thorough")

    @property
    def wave_npsh(self) -> float:
        """The NPSH that those waves leave. The pressure cannot fall under the vapor's, so this is never under 0."""
        return max(self.inlet.npsh(self.bare_waves.lowest.value), 0.0)

    def bare_line_checks(self) -> list[Check]:
        """The line with no dampener against its rating and the vapor pressure, all along it."""
        peak, low = self.dampener.line_checks(self.bare_waves, whole=True)[-2:]
        as_a_column = self.inlet.standing_pressure + self.column.highest_rise
        return [at_most(peak.code, peak.value._replace(si=max(peak.value.si, as_a_column)), peak.limit.si), low]

    @cached_property
    def bare_api_674_checks(self) -> list[Check]:
        """The line with no dampener against both rules of API 674."""
        harmonic = self.dampener.api_674_check(self.line.worst_harmonic(self._bare._replace(bounds=ONLY_API_674)))
        lowest = self.inlet.vapor_pressure + min(self.column_npsh, self.wave_npsh) * self.inlet.weight
        return [harmonic, self.inlet.vapor_margin_check(lowest)]

    def _charging(self, charge: Charge) -> Charging:
        volume, liquid = self.dampener.by_formula(charge)
        return Charging(charge, max(self.hand_volume, 2 * volume, self.least_volume(charge) or 0), 2 * liquid)

    def pick(self, cancel: Event | None) -> Picked:
        """The best unit, or the check of the installed one."""
        inlet, band, size = self.inlet, self.dampener.band, nominal_size(self.inlet.line.pipes[0].bore)
        usual, others = self._charging(inlet.charge), []
        if not inlet.service.precharge_given and not self.blocker:
            others = [self._charging(charge) for charge in self.dampener.other_charges(band.mean, band.low)]
        requirement = Requirement(
            inlet.service,
            inlet.charge,
            max(band.high, inlet.standing_pressure, inlet.service.atmosphere),
            usual.min_size,
            usual.min_liquid,
            ports=ports_on(size)._replace(least=size),
            blocker=self.blocker,
            least_order=10 * si.BAR,  # a leaking pump valve or a flush takes a shut inlet far over its own pressure
            other_charges=others,
        )
        picked = DampenerPicker(self.dampener, requirement, self.verify, cancel).pick()
        return picked._replace(sizing=with_further_figures(self.dampener, picked.sizing))

    def verify(self, choice: VesselChoice, condition: Condition, depth: Depth) -> Verification:
        """The NPSH that is left at the bottom of the swing, with the seat, the stop and the line's own rules."""
        inlet, dampener = self.inlet, self.dampener
        gas_curve = dampener.gas_curve(choice.charge, condition)
        swing = dampener.swing(choice, gas_curve, depth=depth)
        found = dampener.judge(choice, swing, gas_curve, 0)
        left = Value("NPSH at the downswing", inlet.npsh(found.lowest), kinds.LENGTH)
        checks = [*found.checks, dampener.placed(at_least("npsh", left, inlet.npsh_wanted), swing.lowest)]
        if inlet.line.api_674_decides:
            checks.append(dampener.placed(inlet.vapor_margin_check(found.lowest), swing.lowest))
        peak = Value("Peak pressure", found.peak, kinds.PRESSURE)
        checks.append(dampener.placed(at_most("peak", peak, inlet.most_pressure), swing.peak))
        checks += dampener.line_checks(swing.findings, whole=depth == "thorough")
        if inlet.pump.has_range:
            checks.append(self._stop_at_least_flow(choice, condition))
        return found._replace(checks=checks, extra={**found.extra, "npsh": left})

    def _stop_at_least_flow(self, choice: VesselChoice, condition: Condition) -> Check:
        """With less flow the line loses less, so the pressure rises and fills the vessel further."""
        friction = self.line.circuit.line.piping.friction(self.inlet.pump.least_flow)
        mean = max(self.inlet.standing_pressure - friction, self.dampener.band.mean)
        ripple = self.dampener.ripple(choice.gas_volume, self.dampener.gas_curve(choice.charge, condition, mean))
        return stop_check(choice.gas_volume * max(1 - ripple.least_share, 0), choice)._replace(code="stop_when_slow")
