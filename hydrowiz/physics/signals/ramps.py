"""Recognize the slow patterns: a sawtooth between two levels, and a long climb."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from hydrowiz.physics.signals.findings import Climb, Cycling
from hydrowiz.physics.signals.legs import Leg, crossing, find_legs
from hydrowiz.physics.signals.noise import Signal
from hydrowiz.units import si

QUICKEST_CYCLE = 2.9  # s; no pressure switch starts a motor more often
SHORTEST_CLIMB = 60.0  # s
_SLOWEST_FILL = 3600.0  # s; a rise that is longer than this is no pump filling a tank


def _ramp_time(signal: Signal, leg: Leg) -> float:
    """How long a leg would take at the pace of its middle half."""
    return 2 * (crossing(signal, leg, 0.75) - crossing(signal, leg, 0.25))


def find_cycling(signal: Signal, gauge: float) -> Cycling | None:
    """A sawtooth whose teeth all reach the same two levels. `gauge` is the usual pressure over the atmosphere."""
    some = signal.values[:: max(len(signal.values) // 20_000, 1) | 1]
    size = float(np.diff(np.percentile(some, [2, 98]))[0])
    if size < max(0.08 * gauge, 0.1 * si.BAR, 0.6 * signal.band):
        return None
    legs = find_legs(signal.values, max(0.6 * size, signal.band)) or []
    inner = legs[1:-1]  # the first and the last may be cut short
    if len(inner) < 3:
        return None
    ends = np.array([(min(leg.start, leg.end), max(leg.start, leg.end)) for leg in inner])
    low, high = np.median(ends, axis=0)
    off_level = np.abs(ends - (low, high)).max(axis=1) > 0.1 * (high - low) + 2 * signal.noise
    early, late = np.array_split(ends[:, 1] - ends[:, 0], 2)
    if off_level.mean() > 0.2 or late.mean() < 0.93 * early.mean() - signal.noise:
        return None
    teeth = signal.values[inner[0].first : inner[-1].last]
    if np.ptp(np.percentile(teeth[:: max(len(teeth) // 20_000, 1) | 1], [10, 90])) < 0.45 * (high - low):
        return None  # the two levels are only touched, by swings with flat pressure between them
    start, end = crossing(signal, inner[0]), crossing(signal, inner[(len(inner) - 1) // 2 * 2])
    period = (end - start) / ((len(inner) - 1) // 2)
    chosen = inner[:200]
    rise = float(np.median([_ramp_time(signal, leg) for leg in chosen if leg.direction > 0]))
    fall = float(np.median([_ramp_time(signal, leg) for leg in chosen if leg.direction < 0]))
    cycle = float(np.median(np.diff([crossing(signal, leg) for leg in chosen[::2]])))
    # At their middle pace, the legs of a sawtooth fill its whole period, a sine's two thirds, and a square wave's none.
    filled = (rise + fall) / cycle
    is_sawtooth = filled > (0.76 if period > 6 else 0.85) or (
        filled > 0.55 and period > 6 and max(rise, fall) > 1.8 * min(rise, fall)
    )
    if not is_sawtooth or period < QUICKEST_CYCLE or rise > _SLOWEST_FILL or (rise > 600 and rise > 8 * fall):
        return None
    overshoot = min(1.2 * signal.noise, 0.1 * (high - low))  # by which noise moves a turning point outward
    return Cycling(start, end, float(low + overshoot), float(high - overshoot), period, rise, fall)


def find_climb(signal: Signal, legs: Sequence[Leg]) -> Climb | None:
    """The largest slow rise among the legs."""
    rises = sorted((leg for leg in legs if leg.direction > 0), key=lambda leg: -leg.size)
    for leg in rises[:20]:
        gauge = max(leg.start - si.ATMOSPHERE, 0)
        if leg.size < max(0.05 * gauge, 0.2 * si.BAR) or leg.last - leg.first < 8:
            continue
        times = [crossing(signal, leg, share) for share in np.linspace(0.1, 0.9, 9)]
        tenths = np.diff(times)
        is_even = np.sort(tenths)[1] > 0.12 * np.mean(tenths)  # a staircase would have tenths that take no time
        if times[-1] - times[0] < 0.8 * SHORTEST_CLIMB or not is_even:
            continue
        start, end = times[0] - float(tenths[0]), times[-1] + float(tenths[-1])
        is_slight = leg.size < max(0.25 * gauge, si.BAR) or _wanders(signal, leg)
        # Several such rises in a log are the daily warming, unless they are far too quick for that.
        is_slight |= end - start < 1200 and sum(other.size > 0.6 * leg.size for other in rises) > 2
        return Climb(
            max(start, float(signal.times[0])), min(end, float(signal.times[-1])), leg.start, leg.end, is_slight
        )
    return None


def _wanders(signal: Signal, leg: Leg) -> bool:
    """Whether a rise often turns back on its way, as a drift does and warming does not."""
    part = signal.part(leg.first, leg.last + 1)
    part = part.averaged(len(part.values) // 200)
    setbacks = np.maximum.accumulate(part.values) - part.values
    return bool(np.mean(setbacks > 0.03 * leg.size + 0.6 * part.band) > 0.05)
