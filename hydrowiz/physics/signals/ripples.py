"""Recognize a steady ripple by its spectrum."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from hydrowiz.physics.signals.findings import LoggedRipple
from hydrowiz.physics.signals.noise import Signal
from hydrowiz.physics.signals.thinning import thinned
from hydrowiz.physics.signals.trace import Floats

SLOWEST = 0.05  # Hz; a metering pump at three strokes a minute
_WINDOW = 1 << 14  # samples in one spectrum
_MOST_WINDOWS = 7
_FEWEST_CYCLES = 4
_PLOTTED_POINTS = 400


def find_ripple(signal: Signal, least: float) -> LoggedRipple | None:
    """A ripple of over ± `least` that runs through most of the signal."""
    while len(signal.values) >= 24:
        count = min(math.ceil(len(signal.values) / _WINDOW), _MOST_WINDOWS)
        starts = np.linspace(0, max(len(signal.values) - _WINDOW, 0), count).astype(int)
        peaks = [peak for n in starts if (peak := _steady_peak(signal.part(n, n + _WINDOW))) and peak.amplitude > least]
        if 2 * len(peaks) > count:
            peak = sorted(peaks, key=lambda peak: peak.amplitude)[len(peaks) // 2]
            return peak._replace(start=peaks[0].start, end=peaks[-1].end)
        if count == 1:
            break
        signal = signal.averaged(min(64, math.ceil(len(signal.values) / _WINDOW)))  # the ripple may be slower
    return None


def _evenly(signal: Signal) -> tuple[Floats, Floats, Floats]:
    """Even times, the values at them less their trend, and whether each has a reading near it."""
    steps = np.diff(signal.times)
    step = float(steps[steps < 1.6 * np.median(steps)].mean())
    breaks = np.concatenate(([0], np.flatnonzero(steps > len(steps) * step / 4) + 1, [len(signal.times)]))
    longest = int(np.argmax(np.diff(breaks)))
    times, values = (part[breaks[longest] : breaks[longest + 1]] for part in (signal.times, signal.values))
    even = np.linspace(times[0], times[-1], min(round((times[-1] - times[0]) / step) + 1, 4 * _WINDOW))
    values = values.astype(float)
    centered = times - times.mean()
    values = values - values.mean() - centered * (centered @ values) / max(centered @ centered, 1e-30)
    after = np.clip(np.searchsorted(times, even), 1, len(times) - 1)
    present = np.minimum(times[after] - even, even - times[after - 1]) < 1.1 * step
    return even, np.interp(even, times, values) * present, present.astype(float)


def _steady_peak(signal: Signal) -> LoggedRipple | None:
    times, values, present = _evenly(signal)
    count = len(values)
    if count < 24:
        return None
    window = np.hanning(count)
    spectrum = np.fft.rfft(values * window)
    sizes = np.abs(spectrum) * 2 / max(float(window @ present), 1.0)
    frequencies = np.fft.rfftfreq(count, float(times[1] - times[0]))
    first = max(_FEWEST_CYCLES, int(np.searchsorted(frequencies, SLOWEST)))
    if first >= len(sizes) - 2:
        return None
    top = first + int(np.argmax(sizes[first:-1]))
    beside = np.concatenate((sizes[max(top // 2 - 2, 1) : top - 1], sizes[top + 2 : 2 * top + 4]))
    if sizes[top] < max(6 * np.median(beside), sizes[top - 1], 0.7 * signal.noise) or not sizes[top]:
        return None
    # Under a Hann window, the ratio of the larger neighbor to the top bin tells where between them the peak lies.
    side = 1 if sizes[top + 1] > sizes[top - 1] else -1
    share = sizes[top + side] / sizes[top]
    frequency = float(frequencies[top] + side * max((2 * share - 1) / (1 + share), 0) * frequencies[1])
    if not _keeps_its_size(times, values, present, frequency):
        return None
    amplitude = _amplitude(times, values, present, frequency, signal.noise)
    drift = Signal(times, values, 0).smoothed(round(3 / (frequency * (times[1] - times[0])))).values
    if amplitude < 0.45 * float(np.std(values - drift)):
        return None  # the peak is there, but something else moves the pressure more
    shown = slice(1, int(np.searchsorted(frequencies, 8.5 * frequency)))  # up to the eighth harmonic
    plotted = thinned(frequencies[shown], sizes[shown], _PLOTTED_POINTS)
    return LoggedRipple(float(times[0]), float(times[-1]), frequency, amplitude, float(signal.values.mean()), *plotted)


def _harmonics(times: Floats, values: Floats, frequency: float, count: int) -> NDArray[np.complex128]:
    """The complex sizes of the `count` harmonics that, with a constant, fit the values best."""
    waves = np.exp(np.outer(times - times[0], 2j * math.pi * frequency * np.arange(1, count + 1)))
    basis = np.column_stack([np.ones(len(times)), waves.real, waves.imag])
    weights = np.linalg.lstsq(basis.T @ basis, basis.T @ values, rcond=1e-10)[0]
    return np.asarray(weights[1 : count + 1] - 1j * weights[count + 1 :])


def _keeps_its_size(times: Floats, values: Floats, present: Floats, frequency: float) -> bool:
    """Whether the peak is about as strong in each quarter, and does not fade from one to the next as a swing does."""
    quarters = np.array_split(np.flatnonzero(present), 4)
    sizes = [abs(_harmonics(times[part], values[part], frequency, 1)[0]) for part in quarters]
    fades = sizes == sorted(sizes, reverse=True) and sizes[-1] < 0.85 * sizes[0]
    return min(sizes) > 0.6 * max(sizes) and not fades


def _amplitude(times: Floats, values: Floats, present: Floats, frequency: float, noise: float) -> float:
    """Half the ripple's range without its noise: the middle of several stretches, each fitted with harmonics."""
    samples = 1 / (frequency * (times[1] - times[0]))
    count = int(min(max(samples / 2.2, 1), 8))
    places, length = np.flatnonzero(present), round(min(max(12 * samples, 400), 60 * samples))
    halves = []
    for start in np.unique(np.linspace(0, max(len(places) - length, 0), 5).astype(int)):
        part = places[start : start + length]
        sizes = _harmonics(times[part], values[part], frequency, count)
        sizes[np.abs(sizes) < 2.5 * noise * math.sqrt(4 / len(part))] = 0
        cycle = np.exp(np.outer(np.linspace(0, 2j * math.pi, 200), np.arange(1, count + 1))) @ sizes
        halves.append(np.ptp(cycle.real) / 2)
    return float(np.median(halves))
