"""Measure a log's noise, take out its lone spikes, and average it as far as its shape allows."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from hydrowiz.physics.signals.trace import Floats, Indexes

PIECE = 1 << 18  # samples worked on at a time, so that a long log is not copied whole
_STRETCH_COUNT, _STRETCH_LENGTH = 8, 4096  # a long log's noise is measured in so many stretches of so many samples
_WIDEST_SPIKE = 64  # samples; a wider peak is no spike
_MANY_SPIKES = 20  # from this count on, spikes may stand side by side
_WIDE_REACH = 8  # a sample is then compared with this many neighbors on each side


class Signal(NamedTuple):
    """Readings with the standard deviation of their noise."""

    times: Floats
    values: Floats
    noise: float

    @property
    def band(self) -> float:
        """The range that the noise alone would hardly ever fill."""
        return noise_band(self.noise, len(self.values))

    @property
    def interval(self) -> float:
        """The usual time from one reading to the next."""
        steps = np.sort(np.diff(self.times[:2000]))
        return float(steps[len(steps) // 2])

    def between(self, start: float, end: float) -> Signal:
        """The readings from one time to another."""
        return self.part(int(self.times.searchsorted(start)), int(self.times.searchsorted(end, "right")))

    def part(self, first: int, end: int) -> Signal:
        """The readings from one index up to another."""
        return Signal(self.times[first:end], self.values[first:end], self.noise)

    def averaged(self, count: int) -> Signal:
        """The mean of each `count` readings in turn."""
        if count <= 1:
            return self
        whole = len(self.values) // count * count
        values = self.values[:whole].reshape(-1, count) @ np.full(count, 1 / count, self.values.dtype)
        times = (self.times[:whole:count] + self.times[count - 1 : whole : count]) / 2
        return Signal(times, values, self.noise / math.sqrt(count))

    def smoothed(self, count: int) -> Signal:
        """The running mean of `count` readings, at each reading's own time."""
        reach = min(count, len(self.values)) // 2
        if reach < 1:
            return self
        sums = np.concatenate(([0.0], np.cumsum(self.values, dtype=float)))
        places = np.arange(len(self.values))
        first, last = np.maximum(places - reach, 0), np.minimum(places + reach + 1, len(places))
        return Signal(self.times, (sums[last] - sums[first]) / (last - first), self.noise / math.sqrt(2 * reach + 1))


def noise_band(noise: float, count: int) -> float:
    """The range of `count` samples of Gaussian noise is near 2·√(2·ln count) deviations. This allows one more."""
    return noise * (2 * math.sqrt(2 * math.log(max(count, 8))) + 1)


def stretches(values: Floats, length: int = _STRETCH_LENGTH) -> Floats:
    """Some evenly spaced stretches of the values, one a row; or all of them, if they are few."""
    if len(values) <= _STRETCH_COUNT * length:
        return values[np.newaxis].astype(float)
    starts = np.linspace(0, len(values) - length, _STRETCH_COUNT).astype(int)
    return np.array([values[start : start + length] for start in starts], float)


def resolution_of(values: Floats) -> float:
    """The least step between two different readings."""
    levels = np.unique(stretches(values))
    return float(np.diff(levels).min()) if len(levels) > 1 else 0.0


def flickers(values: Floats, resolution: float) -> bool:
    """Whether the last digit flickers, which shows that `resolution` is the logger's own step."""
    steps = np.diff(stretches(values))
    return int(np.count_nonzero((np.abs(steps[:, 1:]) < 1.5 * resolution) & (steps[:, 1:] * steps[:, :-1] < 0))) >= 3


def noise_of(values: Floats) -> float:
    """The deviation of the noise, from the differences between readings.

    A signal adds to the differences, so the lower of two estimates is taken. Fourth differences nearly cancel a smooth
    wave. First differences suit a square wave, since each of its edges disturbs only one.
    """
    if len(values) < 8:
        return 0.0
    some = stretches(values)
    return min(_deviation(np.diff(some, 4) / math.sqrt(70)), 1.1 * _deviation(np.diff(some) / math.sqrt(2)) or math.inf)


def _deviation(differences: Floats) -> float:
    """The standard deviation, without the few large differences at a wave's fronts."""
    sizes = np.abs(differences).ravel()
    deviation = float(np.median(sizes)) / 0.6745  # the median of |x| for a standard normal x
    for _ in range(3):
        deviation = math.sqrt(float(np.mean(sizes[sizes <= 2.5 * deviation] ** 2))) / 0.955  # for the cut tails
    return deviation


def calmest_range(values: Floats, parts: int = 32) -> float:
    """The range that even the calmest part of the log has, as from a ripple that never stops."""
    length = len(values) // parts
    return float(np.ptp(values[: length * parts].reshape(parts, length), axis=1).min()) if length > 1 else 0.0


def find_spikes(values: Floats, band: float) -> Indexes:
    """The places of lone samples that stand further than `band` from their calm neighbors on both sides.

    Where there are many, some fall side by side. A few of a sample's neighbors may then be spikes themselves.
    """
    lone = _spikes(values, band, reach=3, ignored=0)
    return lone if len(lone) < _MANY_SPIKES else np.union1d(lone, _spikes(values, band, _WIDE_REACH, ignored=4))


def _neighbors(values: Floats, places: Indexes, reach: int) -> Floats:
    """A row for each place, with the values within `reach` of it in rising order."""
    around = places[:, np.newaxis] + np.delete(np.arange(-reach, reach + 1), reach)
    around = np.where((around < 0) | (around >= len(values)), 2 * places[:, np.newaxis] - around, around)
    return np.sort(values[np.clip(around, 0, len(values) - 1)], axis=1)


def _spikes(values: Floats, band: float, reach: int, ignored: int) -> Indexes:
    """The samples that stand out from their neighbors within `reach`, less the `ignored` highest and lowest ones."""
    found = []
    for start in range(0, len(values) if len(values) > 2 * reach else 0, PIECE):
        steps = np.diff(values[start : start + PIECE + 1])
        large = start + np.flatnonzero(np.abs(steps, out=steps) > 0.6 * band)
        places = np.unique(np.clip(large[:, np.newaxis] + np.arange(2 + ignored // 2), 0, len(values) - 1))
        neighbors = _neighbors(values, places, reach)
        high, low = neighbors[:, -1 - ignored], neighbors[:, ignored]
        away = np.maximum(values[places] - high, low - values[places])
        is_calm = high - low < band if ignored else True
        found.append(places[(away > 0.5 * band) & (away > 1.5 * (high - low)) & is_calm])
    return np.unique(np.concatenate(found)) if found else np.array([], int)


def without_spikes(values: Floats, spikes: Indexes) -> Floats:
    """A copy in single precision, with each spike replaced by the middle one of its neighbors."""
    clean, reach = values.astype(np.float32), 3 if len(spikes) < _MANY_SPIKES else _WIDE_REACH
    clean[spikes] = _neighbors(values, spikes, reach)[:, reach]
    return clean


def flatten_peak(values: Floats, level: float) -> bool:
    """Replace the highest peak with a straight line, in place, if it falls halfway to `level` within a few samples."""
    top = int(values.argmax())
    is_low = values[max(top - _WIDEST_SPIKE, 0) : top + _WIDEST_SPIKE] < (values[top] + level) / 2
    width = 2 * int(np.count_nonzero(~is_low))
    first, last = top - width, top + width
    if width >= _WIDEST_SPIKE or first < 0 or last >= len(values):
        return False
    values[first : last + 1] = np.linspace(values[first], values[last], 2 * width + 1)
    return True


def denoised(signal: Signal) -> Signal:
    """The signal, averaged until its noise is small beside its range, but not so far that the range shrinks."""
    best, size = signal, float(np.ptp(signal.values))
    while best.band > 0.08 * size and len(best.values) >= 48:
        coarser = best.averaged(2)
        coarser = coarser._replace(noise=max(coarser.noise, min(noise_of(coarser.values), best.noise)))
        coarser_size = float(np.ptp(coarser.values))
        loses_shape = coarser_size < 0.9 * (size - 0.7 * best.band)
        averages_the_signal = noise_of(coarser.values) > 0.97 * best.noise and size > 1.3 * best.band
        if loses_shape or averages_the_signal:
            break
        best, size = coarser, coarser_size
    return best
