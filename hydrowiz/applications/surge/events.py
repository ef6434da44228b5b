"""One whole event, refined until it is clearly inside its bounds or clearly not."""

from __future__ import annotations

import math
from typing import NamedTuple

from hydrowiz.applications.surge.inputs import SurgeInputs
from hydrowiz.applications.surge.line import AT_SOURCE, AT_VALVE, LINE, VESSEL
from hydrowiz.applications.surge.runs import FINE, FINEST, ClosureRuns
from hydrowiz.transient import GasVessel, SwingDied, Transient, VesselRecord

# The error that a grid of each level is allowed for, as a share of the room between the pressure at rest and a bound.
GRID_MARGINS = (0.10, 0.03, 0.004, 0.001)
_CHANGE_MARGIN = 1.5  # times the change from the grid before, which is added to that
_CREST_MARGIN = 0.6  # see `_missed_crest`
_JOINT_MARGIN = 3.0  # times the first, for a peak upstream in a line whose joints the grid blurs
# Further margins for a line of unequal sections, as shares of the whole swing. See `_ringing_error`.
_BARE_RINGING, _LANDING_RINGING, _JOLT_RINGING, _TRAPPED_JOLT_RINGING = 0.14, 0.25, 0.03, 0.08
# Margins for a vessel that lands on its seat, as shares of the fall from the pressure at rest. See `_landing_errors`.
_SPIKE_AFTER_LANDING, _TROUGH_AFTER_LANDING = 0.8, 0.25


class Spot(NamedTuple):
    """A pressure, how far from the valve it was reached, and when."""

    pressure: float
    distance: float
    time: float


class Event(NamedTuple):
    """What a closure did. `holds_limit` and `holds_minimum` allow for the grid's error."""

    highest: Spot
    lowest: Spot
    valve_peak: float
    valve_lowest: float
    vessel: VesselRecord | None
    boiled: bool
    finished: bool
    missed_crest: float  # by how much the crest behind a check valve may pass `highest`, between two steps
    holds_limit: bool = False
    holds_minimum: bool = False
    over_rating: tuple[Spot, float] | None = None  # the worst point of a weak section, and that section's rating

    @property
    def passes(self) -> bool:
        """Whether the line stays within every bound, and the vessel off its stop."""
        on_stop = self.vessel is not None and self.vessel.hit_stop
        return self.finished and self.holds_limit and self.holds_minimum and not on_stop and not self.over_rating


class EventJudge:
    """Judges the events of one closure against the bounds of a case. It keeps them, since many models share one."""

    def __init__(self, inputs: SurgeInputs, runs: ClosureRuns) -> None:
        self.inputs = inputs
        self.runs = runs
        self.room_above = inputs.max_pressure - inputs.line.shut_in
        self.room_below = max(inputs.line.shut_in - inputs.min_pressure, 0.0)
        self._length = inputs.line.length
        self._highest_at_rest = inputs.line.lowest_point()[1]
        self._events: dict[tuple[GasVessel | None, int, bool], Event] = {}
        self._decided: dict[tuple[GasVessel | None, int, bool], Event] = {}

    def refine_until_decided(self, vessel: GasVessel | None, least_level: int, *, give_up: bool = True) -> Event:
        """The event on the first grid, from `least_level` up, whose error cannot change the outcome.

        A result passes only if its value plus the estimated grid error is inside the bound. One that is still in doubt
        on the finest grid fails. Without `give_up`, an event that has failed is still followed to its end.
        """
        key = vessel, least_level, give_up
        if key not in self._decided:
            self._decided[key] = self._refine(vessel, least_level, give_up)
        return self._decided[key]

    def _refine(self, vessel: GasVessel | None, least_level: int, give_up: bool) -> Event:
        inputs = self.inputs
        before = self.event(vessel, least_level - 1) if least_level else None
        for level in range(least_level, FINEST + 1):
            event = self.event(vessel, level, give_up=give_up)
            error_above, error_below = self._errors(event, before, level)
            above, below = event.highest.pressure - inputs.max_pressure, inputs.min_pressure - event.lowest.pressure
            has_failed = above > error_above or below > error_below or event.boiled or not event.finished
            if has_failed or (above < -error_above and below < -error_below):
                break
            before = event
        ringing = self._ringing_error(event, vessel)
        late_above, late_below = (max(error, ringing) for error in self._landing_errors(event))
        # A failure is laid only on the bound that is really broken, if one is.
        slack = 0.0 if has_failed else 1.0
        return event._replace(
            holds_limit=above + slack * (error_above + late_above) <= 0,
            holds_minimum=below + slack * (error_below + late_below) <= 0 and not event.boiled,
        )

    def finest_margin(self, event: Event, vessel: GasVessel) -> float:
        """About how far under the limit an event must stay to pass on the finest grid, judged from one at level 1."""
        crest = event.missed_crest / 2 ** (FINEST - 1)
        late = max(self._ringing_error(event, vessel), self._landing_errors(event)[0])
        return max(GRID_MARGINS[FINE] * self.room_above, 2 * crest) + late

    def _errors(self, event: Event, before: Event | None, level: int) -> tuple[float, float]:
        """The estimated grid error of the highest and of the lowest pressure."""
        swing = event.highest.pressure - event.lowest.pressure
        # A bound may lie right beside the steady line, and a small swing cannot have a large error.
        above = GRID_MARGINS[level] * min(self.room_above, swing)
        below = GRID_MARGINS[level] * min(self.room_below, swing)
        if level >= FINE and event.highest.distance and not self.runs.is_uniform:
            above *= _JOINT_MARGIN
        above = max(above, event.missed_crest)
        if before:
            above += _CHANGE_MARGIN * abs(event.highest.pressure - before.highest.pressure)
            below += _CHANGE_MARGIN * abs(event.lowest.pressure - before.lowest.pressure)
        # The steady state is exact on any grid.
        return above, 0.0 if event.lowest.pressure > self.inputs.lowest_steady - 1 and level else below

    def _landing_errors(self, event: Event) -> tuple[float, float]:
        """Further margins, above and below, for a vessel that lands on its seat.

        It then bounces, and each bounce sharpens the waves into spikes. Those grow with every finer grid, and come and
        go with a few percent of volume, so no run can be trusted to show them. They are bounded by the fall instead.
        """
        if event.vessel is None or not event.vessel.landed:
            return 0.0, 0.0
        line = self.inputs.line
        fall = max(line.shut_in - event.valve_lowest, 0.0)
        spike = self._highest_at_rest + _SPIKE_AFTER_LANDING * fall
        trough = min(_TROUGH_AFTER_LANDING * fall, line.impedance * event.vessel.landing_flow)
        return max(spike - event.highest.pressure, 0.0), trough

    def _ringing_error(self, event: Event, vessel: GasVessel | None) -> float:
        """A further margin for a line of unequal sections that rings with sharp fronts.

        Each joint reflects part of a front, and the parts meet again later, some for less than one step of any grid.
        Such fronts come from a quick valve on a bare line, and from a vessel that lands on its seat. The jolt from a
        vessel's port is a smaller one, which lives longest between a check valve and an orifice.
        """
        runs, line = self.runs, self.inputs.line
        if runs.is_uniform:
            return 0.0
        sharpness = max(1 - runs.closure.time / runs.round_trip, 0.0)
        swing = event.highest.pressure - event.lowest.pressure
        if vessel is None or event.vessel is None:
            return _BARE_RINGING * sharpness * swing
        error = min(line.impedance * event.vessel.landing_flow, _LANDING_RINGING * swing)
        if sharpness:
            is_trapped = line.has_check_valve and vessel.orifice_area < math.inf
            half_jolt = (runs.first_jolt(vessel) - line.flow_pressure) / 2
            error += sharpness * min(half_jolt, (_TRAPPED_JOLT_RINGING if is_trapped else _JOLT_RINGING) * swing)
        return error

    def event(self, vessel: GasVessel | None, level: int, *, give_up: bool = True) -> Event:
        """The event on one grid. A run gives up only once it is out of bounds by more than that grid could err."""
        key = vessel, level, give_up
        if key not in self._events:
            inputs, margin = self.inputs, 2 * GRID_MARGINS[level] if give_up else 0.0
            floor, ceiling = (
                inputs.min_pressure - margin * self.room_below,
                inputs.max_pressure + margin * self.room_above,
            )
            self._events[key] = self.read(self.runs.run(SwingDied(floor, ceiling, give_up), vessel, level), vessel)
        return self._events[key]

    def read(self, run: Transient, vessel: GasVessel | None) -> Event:
        """A run's figures, with the sudden stops that its grid would soften worked out on the true pipe."""
        runs, line = self.runs, self.inputs.line
        highest, lowest = (
            Spot(end.pressure, self._length - end.distance, end.time) for end in (run.highest, run.lowest)
        )
        valve_lowest, valve_peak = run.pressure_range(AT_VALVE)
        record = run.vessel(VESSEL) if vessel else None
        if runs.is_sudden(run) and (jolt := runs.first_jolt(vessel)) > valve_peak:
            valve_peak = jolt
            highest = max(highest, Spot(jolt, 0.0, runs.closure.time))
        if vessel and record and record.landed:
            flow, loss = record.landing_flow, vessel.resistances(line.density)[1]
            valve_lowest = min(valve_lowest, vessel.gas.pressure_at(1.0) - loss * flow**2 - line.impedance * flow)
        elif not vessel and runs.is_slowed(run) and not line.has_check_valve:
            # A slowed wave ends the closure in another phase than the true one, so the worst phase is taken.
            valve_lowest = min(valve_lowest, 2 * line.shut_in - valve_peak)
        valve_lowest = max(valve_lowest, line.vapor_pressure)
        if valve_lowest < lowest.pressure - 1:
            lowest = Spot(valve_lowest, 0.0, lowest.time)
        boiled = run.boiled or valve_lowest <= line.vapor_pressure
        over_rating = self._over_rating(run) if self.inputs.weak_stretches else None
        missed = self._missed_crest(run, highest, valve_peak) if line.has_check_valve else 0.0
        figures = highest, lowest, valve_peak, valve_lowest, record, boiled, run.finished, missed
        return Event(*figures, over_rating=over_rating)

    def _missed_crest(self, run: Transient, highest: Spot, valve_peak: float) -> float:
        """When a check valve shuts, the line behind it overshoots in a pointed wave, and no step need fall on its tip.

        The wave is about as high as the valve's peak is over the shut-in pressure, and it rises in one crossing of the
        line. Two grids in a row can miss the tip by the same amount, so the change between them does not show this.
        """
        crossings = min(2 * run.step / self.runs.round_trip, 1.0)
        missed = _CREST_MARGIN * max(valve_peak - self.inputs.line.shut_in, 0.0) * crossings
        return missed if highest.distance else max(run.pressure_range(AT_SOURCE)[1] + missed - highest.pressure, 0.0)

    def _over_rating(self, run: Transient) -> tuple[Spot, float] | None:
        envelope, margin = run.envelope(LINE), 0.01 * self.room_above
        excesses = [
            (pressure - stretch.pressure, Spot(pressure, self._length - distance, run.highest.time), stretch.pressure)
            for stretch in self.inputs.weak_stretches
            for distance, pressure in zip(envelope.distances, envelope.highest, strict=True)
            if stretch.near - 1e-6 <= self._length - distance <= stretch.far + 1e-6
        ]
        excess, spot, rating = max(excesses, default=(-margin, Spot(0, 0, 0), 0.0))
        return (spot, rating) if excess > -margin else None
