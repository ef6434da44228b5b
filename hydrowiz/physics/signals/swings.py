"""Find the swings among a signal's disturbances, and measure each."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from hydrowiz.physics.signals.blows import Blow, swing_of_blow
from hydrowiz.physics.signals.findings import Swing
from hydrowiz.physics.signals.legs import Disturbance, crossing, find_legs
from hydrowiz.physics.signals.noise import Signal
from hydrowiz.physics.signals.onset import Onset, find_onset, first_jump
from hydrowiz.physics.signals.ringing import Ringing, half_cycles, measure_ringing, rough_period
from hydrowiz.units.si import ATMOSPHERE

LONGEST_PERIOD = 1800.0  # s; no pipeline or vessel swings more slowly, but a day's demand does
NEAR_VAPOR = 15_000.0  # Pa; a sensor's zero, its height and gas coming out of the liquid all move the floor
_MOST_SAMPLES_AFTER_STEP = 1 << 14  # samples after a step in which its ringing is looked for
_SAMPLES_PER_PERIOD = 100  # a finer log is averaged down to about this before a swing is measured
_QUICK_PERIODS_SEARCHED = 300  # a slow swing is looked for within this many periods of a quick ringing
_SMALL_SWING = 0.15  # of the absolute pressure; a smaller swing must be very regular to be believed


def find_swings(
    signal: Signal, found: Sequence[Disturbance], blows: Mapping[int, Blow], vapor: float, stop: Callable[[], None]
) -> list[Swing]:
    """The swings among the disturbances, in order of time."""
    swings: list[Swing] = []
    starts = [*(blow.start for blow in blows.values()), math.inf]
    for disturbance in found:
        stop()
        swing = _measure_slow_swing(signal, disturbance, starts[bisect(starts, disturbance.times[0])], vapor)
        if not swing and not _is_driven(disturbance):
            swing = _measure(signal, disturbance, vapor) or _measure_after_step(signal, disturbance, vapor)
            if (not swing or swing.doubt) and (blow := blows.get(disturbance.first_leg)):
                swing = swing_of_blow(signal, blow, disturbance, vapor + NEAR_VAPOR) or swing
        if swing and not (swings and _is_part_of(swing, swings[-1])):
            swings.append(swing)
    return swings


def _measure_slow_swing(signal: Signal, disturbance: Disturbance, until: float, vapor: float) -> Swing | None:
    """A slow swing that carries a quicker ringing, if it is the larger. The first legs show only the ringing."""
    times = disturbance.times[:12]
    if len(times) < 4:
        return None
    quick_period = 2 * float(np.median(np.diff(times[1:])))
    near = signal.between(
        times[0] - _QUICK_PERIODS_SEARCHED * quick_period, min(times[0] + _QUICK_PERIODS_SEARCHED * quick_period, until)
    )
    if len(near.values) < 32:
        return None
    near = near.averaged(min(int(quick_period / near.interval // 16), len(near.values) // 32))
    slow = near.smoothed(round(quick_period / near.interval))._replace(noise=near.noise)
    after = slow.between(times[0] - 2 * quick_period, math.inf)
    size = max(leg.size for leg in disturbance.legs[:12])
    legs = find_legs(after.values, max(0.06 * size, after.band)) if after.values.size else None
    if not legs or len(legs) < 3 or min(legs[1].size, 2 * legs[2].size) < 0.5 * size:
        return None
    whole = Disturbance(legs, [crossing(after, leg) for leg in legs], float(after.times[-1]), disturbance.first_leg)
    swing = _measure(slow, whole, vapor)
    is_the_same_event = swing and not swing.doubt and abs(swing.start - times[0]) < 2 * quick_period + swing.period / 4
    return swing if swing and is_the_same_event and swing.period > 2.5 * quick_period else None


def _is_part_of(swing: Swing, earlier: Swing) -> bool:
    """Whether a swing is an earlier one seen again, or only its tail."""
    is_tail = bool(swing.doubt) and swing.start < earlier.end + 3 * earlier.period and swing.size < earlier.size
    is_within = swing.start < earlier.end - earlier.period and swing.size < earlier.size
    return is_tail or is_within or swing.start < earlier.start + 1.5 * earlier.period


def _is_driven(disturbance: Disturbance) -> bool:
    """Whether a pump or the like drives the oscillation: it keeps its size for many cycles, or until it stops dead."""
    sizes, times = [leg.size for leg in disturbance.legs[1:-1]], disturbance.times
    if len(sizes) < 16:
        return False
    quarter = len(sizes) // 4
    kept = float(np.mean(sizes[-quarter:]) / np.mean(sizes[:quarter]))
    stops = disturbance.before - times[-1] > times[-1] - times[-8]
    return kept > 0.8 if stops else kept > 0.95 and len(sizes) >= 60


def _measure(signal: Signal, disturbance: Disturbance, vapor: float) -> Swing | None:
    """The swing, if the disturbance rings."""
    times = disturbance.times[:60]
    if len(times) < 2:
        return None
    last = min(times[-1] + (times[-1] - times[0]) * (0.25 if len(times) > 5 else 2), disturbance.before)
    period = rough_period(signal.between(times[1] if len(times) > 5 else times[0], last))
    if period is None or period > LONGEST_PERIOD:
        return None
    reach = 3 * period + 2 * (times[1] - times[0])
    near = signal.between(times[0] - reach, min(last + 4 * period, disturbance.before))
    interval = signal.between(times[0], last).interval
    near = near.averaged(int(period / interval // _SAMPLES_PER_PERIOD))
    event = near.between(times[0] - min(period / 2, 2 * (times[1] - times[0])), math.inf)
    floor = vapor + NEAR_VAPOR
    ringing = measure_ringing(event, period, floor) if len(event.values) >= 8 else None
    if ringing is None or ringing.explained < (0.5 if ringing.is_free else 0.25):
        return None
    period = ringing.period
    smooth, legs = half_cycles(event, period)
    if len(legs) < 3:
        return None
    # The first turning point may lie anywhere along a flat top or floor, so take the time at which it is reached.
    main = next(n for n, leg in enumerate(legs) if leg.size > 0.2 * max(other.size for other in legs[:6]))
    onset = find_onset(near, crossing(smooth, legs[main], 0.9), period, ringing.settled)
    if onset.steady < floor and onset.direction > 0:
        onset = onset._replace(direction=0, doubt="late_start")  # the line was not at rest, but parted by a cavity
    end = min(max(disturbance.times[-1], crossing(smooth, legs[-1])) + period / 2, disturbance.before)
    whole = signal.between(onset.time, end)
    if len(whole.values) < 5 or not _is_convincing(ringing, onset, len(legs), float(np.ptp(whole.values))):
        return None
    jump, is_whole = first_jump(near, onset, period) if onset.direction else (0.0, False)
    on_vapor = bool(event.smoothed(3).values.min() < floor - event.noise / 2)
    if onset.direction < 0:
        rebound = float(np.interp(onset.time + 0.8 * period, smooth.times, smooth.values))
        is_whole = is_whole and not on_vapor and _stopped_the_flow(onset.steady, jump, rebound, ringing.settled)
    return Swing(
        start=onset.time,
        end=end,
        direction=onset.direction,
        doubt=onset.doubt,
        steady=onset.steady,
        settled=ringing.settled,
        peak=float(whole.values.max()),
        peak_time=float(whole.times[whole.values.argmax()]),
        lowest=float(whole.values.min()),
        period=period,
        # A swing that is smaller than the noise may be partly noise, which the fit's own error leaves out.
        period_error=max(ringing.period_error, 0.025 if ringing.amplitude < signal.noise else 0),
        period_is_free=ringing.is_free,
        kept=ringing.kept,
        amplitude=ringing.amplitude,
        jump=jump,
        jump_is_whole=is_whole,
        interval=interval,
        on_vapor=on_vapor,
    )


def _stopped_the_flow(steady: float, fall: float, rebound: float, settled: float) -> bool:
    """Whether a pump's first fall took away all its flow.

    A fall that nears the suction's pressure lets flow on through the pump, and the rebound is then weaker.
    """
    trough = steady - fall
    return trough - ATMOSPHERE > 0.35 * (steady - ATMOSPHERE) and rebound - settled > 0.75 * (settled - trough)


def _is_convincing(ringing: Ringing, onset: Onset, legs: int, size: float) -> bool:
    """Whether this is more than the few wiggles that any wandering pressure shows now and then."""
    if not ringing.is_free:
        return True  # it opened cavities, which no wandering pressure does
    if ringing.period_error > (0.07 if legs >= 7 else 0.035) or ringing.kept > 1.15:
        return False
    if onset.doubt:
        return legs >= 7 and ringing.explained > 0.85 and (onset.doubt == "gap" or ringing.kept ** (legs / 2) < 0.8)
    if size < _SMALL_SWING * ringing.settled:
        is_regular = ringing.explained > 0.93 and ringing.kept < 1.02 and ringing.period_error < 0.03
        return is_regular and size > (12 if legs >= 7 else 18) * onset.unrest
    return size > 8 * onset.unrest and (
        legs >= 7 or (ringing.explained > 0.9 and ringing.kept < (1.03 if legs > 4 else 0.9))
    )


def _measure_after_step(signal: Signal, disturbance: Disturbance, vapor: float) -> Swing | None:
    """The swing after a large step, where the ringing is too small beside the step to have been cut into legs."""
    step, time = disturbance.legs[0], disturbance.times[0]
    if len(disturbance.legs) > 3 or step.size < 0.03 * step.start:
        return None
    after = signal.between(time, disturbance.before)
    count = 64
    while count < 4 * min(len(after.values), _MOST_SAMPLES_AFTER_STEP):  # its period is not known, so look ever further
        part = after.part(0, count)
        part = part.averaged(len(part.values) // 128).smoothed(3)
        legs = find_legs(part.values, max(0.8 * part.band, 0.02 * step.size)) if len(part.values) > 20 else None
        legs = legs[1:] if legs and legs[0].direction == step.direction else legs
        if legs and len(legs) >= 3:
            times = [time, *(crossing(part, leg) for leg in legs)]
            swing = _measure(signal, disturbance._replace(legs=[step, *legs], times=times), vapor)
            if swing and not swing.doubt and swing.period_error < 0.03:
                return swing
        count *= 4
    return None
