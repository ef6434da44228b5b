"""How a swing begins: the level before it, and the time, direction and size of its first move."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hydrowiz.physics.signals.findings import Doubt
from hydrowiz.physics.signals.noise import Signal, noise_band


class Onset(NamedTuple):
    """The first move. With a `doubt`, its direction is 0 and the rest is only the best that can be said."""

    time: float
    steady: float
    direction: int
    doubt: Doubt = ""
    unrest: float = 0.0  # the standard deviation of the readings before it


def find_onset(signal: Signal, extreme_time: float, period: float, settled: float) -> Onset:
    """Go back from the first crest or trough, at `extreme_time`, to a steady level, and see how the line left it."""
    interval = signal.interval
    smooth = signal.smoothed(round(period / interval / 8))
    swing = smooth.between(extreme_time - period / 4, extreme_time + period).values
    extreme = float(np.interp(extreme_time, smooth.times, smooth.values))
    unknown = Onset(max(extreme_time - period / 4, float(signal.times[0])), settled, 0, "unsteady")
    calm = _last_calm(smooth, extreme_time, extreme, period, interval)
    if calm is None:
        return unknown._replace(doubt="late_start") if extreme_time - signal.times[0] < 1.5 * period else unknown
    start, end = calm
    steady = float(np.median(signal.between(start, end).values))
    spread = float(np.std(smooth.between(start, end).values))
    size = float(max(swing.max(), steady) - min(swing.min(), steady))
    moving = smooth.between(end, extreme_time)
    if not moving.values.size:
        return Onset(end, steady, 0, "gap")
    away = np.abs(moving.values - steady)
    # A small dip before a large rise is still a fall first, so the first move that is beyond doubt is the one taken.
    clear = min(max(5 * max(spread, smooth.noise), 0.06 * size), 0.7 * float(away.max()))
    first = int(np.argmax(away > clear))
    direction = 1 if moving.values[first] > steady else -1
    before = signal.between(start, float(moving.times[first]) + period / 16)
    resting = np.flatnonzero(direction * (before.values - steady) <= max(signal.noise, spread, 0.01 * size))
    time = float(before.times[resting[-1]]) if resting.size else end
    onset = Onset(time, steady, direction, unrest=float(np.std(signal.between(start, end).values)))
    around = signal.times[max(np.searchsorted(signal.times, time - period / 4) - 1, 0) :]
    around = around[: np.searchsorted(around, moving.times[first]) + 2 + round(period / interval / 12)]
    if np.diff(around).max(initial=0) > max(0.42 * period, 1.5 * interval):
        return onset._replace(direction=0, doubt="gap")
    # A log that starts on a square wave's flat top or bottom looks steady for half a period, though it is not.
    is_at_an_extreme = abs(steady - settled) > 0.6 * abs(extreme - settled) and (steady - settled) * direction < 0
    if time - signal.times[0] < 0.6 * period and is_at_an_extreme:
        return onset._replace(direction=0, doubt="late_start")
    return onset


def _last_calm(
    smooth: Signal, extreme_time: float, extreme: float, period: float, interval: float
) -> tuple[float, float] | None:
    """The last stretch before the extreme that is calm for a period, or for as long as the log reaches back."""
    step, begins = max(period / 12, interval), float(smooth.times[0])
    for end in extreme_time - step * np.arange(1, 400):
        if end - begins < max(0.12 * period, 2.5 * interval):
            return None
        values = smooth.between(end - period, end).values
        if len(values) < 3:
            continue
        ordered = np.sort(values)
        move, spread = abs(extreme - float(ordered[len(values) // 2])), float(ordered[-1] - ordered[0])
        band = noise_band(smooth.noise, len(values))
        if move < 4 * smooth.noise or spread > 0.9 * move:
            continue
        is_still = spread < 0.05 * move + 0.85 * band
        # A small ripple, or the tail of an earlier swing, counts as calm if it does not grow.
        half = len(values) // 2
        is_level = abs(values[:half].mean() - values[half:].mean()) < 0.4 * spread
        is_even = np.ptp(values[:half]) > 0.7 * spread and end - begins > period
        if is_still or (spread < 0.4 * move and is_level and is_even):
            return max(end - period, begins), float(end)
    return None


def first_jump(signal: Signal, onset: Onset, period: float) -> tuple[float, bool]:
    """The size of the first move, and whether it was over well before the wave came back.

    A front is followed by a plateau, which friction tilts. The jump is the plateau's height where the front ends.
    """
    wave = signal.between(onset.time, onset.time + 0.47 * period)
    if len(wave.values) < 3:
        return float(np.abs(wave.values - onset.steady).max(initial=0)), False
    wave = wave._replace(values=onset.direction * (wave.values - onset.steady))
    smooth = wave.smoothed(len(wave.values) // 8).values
    top = float(smooth.max())
    if top <= 0:
        return 0.0, False
    high = np.flatnonzero(smooth > 0.7 * top)
    front, last = max(int(high[0]), int(np.argmax(wave.values > 0.7 * top))), int(high[-1])
    rise = front - int(np.argmax(smooth > 0.3 * top))
    knee = front + rise + (1 if rise else 0)
    plateau = wave.part(knee, last + 1)
    if len(plateau.values) < 2 or plateau.times[-1] - plateau.times[0] < 0.09 * period:
        return top, False
    mean, times = float(plateau.values.mean()), plateau.times - plateau.times.mean()
    slope = float(times @ (plateau.values - mean) / (times @ times))
    is_tilted = slope > 2.5 * wave.noise / float(np.sqrt(times @ times))
    jump = mean + slope * float(wave.times[front] - plateau.times.mean()) if is_tilted else mean
    is_quick = float(wave.times[knee]) - onset.time < 0.25 * period + 1.01 * float(wave.times[1] - wave.times[0])
    return (jump, True) if is_quick and last >= 0.94 * len(smooth) - 1 and jump > 0.7 * top else (top, False)
