"""What the pump meets besides the trip's swing: its own start, and the slam of its check valve."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from hydrowiz.applications.hammer.trip import studies
from hydrowiz.applications.hammer.trip.inputs import TripInputs
from hydrowiz.physics.pumps.pump_trip import thorley_inertia
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.fatigue import a_range_from, following
from hydrowiz.study.proof import Study
from hydrowiz.study.search import least_passing
from hydrowiz.study.system import Event, Protection
from hydrowiz.study.verdict import Scenario, Verdict
from hydrowiz.transient import Duration, Stretch
from hydrowiz.units.display import rounded_up

LONGEST_RAMP = 600.0  # s
SLOW_START = 60.0  # s: the slowest that a vessel is sized for, unless the ramp is given
_TROUGH_RANGE = 0.97  # of the range that fatigue allows. The rest is for the grid's error in the start
HEAVIEST_FLYWHEEL = 300  # times the set's own inertia
QUICKEST_CHECK_VALVE = 0.1  # m/s: none shuts before the flow runs back faster than this
_FEWEST_STEPS = 5  # in which a simulation can time the check valve


class Startup(NamedTuple):
    """A start in `ramp`, and the verdict on it. `least_ramp` is the shortest that passes, if that one does not."""

    ramp: float
    verdict: Verdict
    least_ramp: float | None = None


class CheckValveDuty(NamedTuple):
    """How soon after the trip the flow through the pump stops, and its mean deceleration until then."""

    closing_time: float
    deceleration: float


def _least_that_is_proven(
    study: Study, protection: Protection, event_of: Callable[[float], Event], low: float, high: float, guess: float
) -> tuple[float, Verdict] | None:
    """The least figure, to two digits, whose event passes, with its verdict."""
    found = least_passing(lambda figure: study.of([event_of(figure)]).screen(protection).excess, low, high, guess, 0.04)
    while found:
        if (verdict := study.of([event_of(found := rounded_up(found))]).prove(protection)).passes:
            return found, verdict
        found = 1.1 * found if found < high else None
    return None


def startup(inputs: TripInputs, at_rest: Study, protection: Protection) -> Startup:
    """The start as it was given. One that was only assumed gives way to the shortest ramp that passes."""
    pump = inputs.pump
    study = at_rest.of([studies.start(pump.start_time)])
    if (verdict := study.prove(protection)).passes:
        return Startup(pump.start_time, verdict)
    shortest = max(pump.start_time, 0.1)
    guess = max(2 * shortest, study.period(protection) / 2)
    slower = _least_that_is_proven(study, protection, studies.start, shortest, LONGEST_RAMP, guess)
    if slower and not pump.start_time_is_given:
        return Startup(*slower)
    return Startup(pump.start_time, study.prove(protection, to_the_end=True), slower[0] if slower else None)


def troughs_to_keep(inputs: TripInputs, at_rest: Study, protection: Protection, start: Startup) -> list[Stretch]:
    """How high a larger vessel must hold a plastic pipe in the trip, if fatigue leaves this one no fair start."""
    if "fatigue" not in at_rest.limits or (
        start.verdict.passes and start.ramp <= max(2 * SLOW_START, inputs.pump.start_time)
    ):
        return []
    alone = startup(inputs, at_rest, protection)
    ramp = alone.ramp if inputs.pump.start_time_is_given else max(alone.ramp, SLOW_START)
    if not alone.verdict.passes or (start.verdict.passes and start.ramp <= 2 * ramp):
        return []
    return a_range_from(at_rest, at_rest.of([studies.start(ramp)]).prove(protection, to_the_end=True), -_TROUGH_RANGE)


def volume_for_start(trips: Study, at_rest: Study, vessel: Vessel, ramp: float, least: float) -> float:
    """The `least` volume of a vessel like this, raised until its stop also leaves a plastic pipe room for the start."""
    if "fatigue" not in at_rest.limits or least >= vessel.volume:
        return least

    def excess(volume: float) -> float:
        smaller = (vessel._replace(volume=volume, stop=vessel.stop * volume / vessel.volume),)
        if not (stop := trips.prove(smaller)).passes:
            return stop.excess
        return following(at_rest.of([studies.start(ramp)]), stop).prove(smaller).excess

    return least_passing(excess, least, vessel.volume, least, 0.02) or vessel.volume


def flywheel_that_does(inputs: TripInputs, study: Study) -> float | None:
    """The least inertia of the whole set at which the line needs no vessel."""
    pump = inputs.pump
    own = pump.inertia or thorley_inertia(pump.shaft_power, pump.speed)
    # A run-down as long as the column takes to stop against the pump's rise is about what it takes.
    guess = 2 * inputs.inertance * inputs.main.flow / inputs.duty_pressure / pump.run_down(1.0)
    found = _least_that_is_proven(
        study, (), lambda inertia: studies.trip(inputs, inertia), own, HEAVIEST_FLYWHEEL * own, guess
    )
    return found[0] if found else None


def check_valve_duty(inputs: TripInputs, study: Study, protection: Protection) -> CheckValveDuty | None:
    """The fall of the flow through the check valve, or None if the sump keeps it open.

    A pump that stops at once would give no finite figure, so one of no inertia is given the estimated one.
    """
    main, pump = inputs.main, inputs.pump
    event = studies.trip(inputs, pump.inertia or thorley_inertia(pump.shaft_power, pump.speed))
    run_down, scenario = event.actions[0].duration, Scenario(event, study.ranges.nominal)
    # At first a vessel holds the pressure level, and a bare line lets it fall by Joukowsky's figure. The flow has
    # stopped once the pump's shutoff rise is down to what is left.
    left = inputs.duty_pressure - (0.0 if protection else main.joukowsky_fall)
    shutoff = max(main.weight * pump.shutoff_head, 1.01 * inputs.duty_pressure)
    seconds = run_down * (math.sqrt(shutoff / left) - 1) if left > 0 else math.inf
    if seconds > _FEWEST_STEPS * study.grid(protection, event).step(3):
        stopping = inputs.inertance * main.flow / max(inputs.rest_pressure - main.atmosphere, 0.05 * shutoff)
        usual = min(3 * seconds + 2 * main.travel_time, 10 * (run_down + stopping + main.travel_time))
        for length in (usual, 8 * usual):
            run = study.run(protection, scenario, Duration(length), 3, [studies.PUMP])
            stopped = (time for time, flow in zip(run.times, run.histories[studies.PUMP], strict=True) if flow <= 0)
            if (seconds := next(stopped, math.inf)) < math.inf:
                seconds = max(seconds - run.step / 2, run.step / 2)
                break
        else:
            return None
    return CheckValveDuty(seconds, main.velocity / seconds)
