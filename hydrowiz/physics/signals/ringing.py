"""The period of a dying oscillation."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from hydrowiz.physics.signals.legs import Leg, crossing, find_legs
from hydrowiz.physics.signals.noise import Signal
from hydrowiz.physics.trace import Floats

_CLOSE_ENOUGH = 0.004  # a standard error, as a share of the period
_MOST_CYCLES = 16  # that are fitted; more add nothing to the precision that matters


class Ringing(NamedTuple):
    """A fit of settled + kept^(t/period)·(a periodic shape).

    `explained` is its share of the variance beyond the noise.
    """

    period: float
    period_error: float
    kept: float
    settled: float
    amplitude: float
    explained: float
    is_free: bool = True


def rough_period(signal: Signal) -> float | None:
    """The period of the strongest line in the spectrum, of those that fit into the signal at least once."""
    if len(signal.values) < 6:
        return None
    count = min(2 * len(signal.values), 2048)
    signal = signal.averaged(len(signal.values) // count)
    times = np.linspace(signal.times[0], signal.times[-1], count)
    values = np.interp(times, signal.times, signal.values)
    power = np.abs(np.fft.rfft(values - values.mean(), 8 * count))
    is_peak = (power[1:-1] > power[:-2]) & (power[1:-1] >= power[2:])
    is_peak[:6] = False
    if not is_peak.any():
        return None
    strongest = 1 + int(np.argmax(power[1:-1] * is_peak))
    return float(8 * count * (times[1] - times[0]) / strongest)


def half_cycles(signal: Signal, period: float) -> tuple[Signal, list[Leg]]:
    """The signal without what is much quicker than `period`, and its legs."""
    smooth = signal.smoothed(round(period / signal.interval / 4))
    least = max(0.75 * smooth.band, 0.04 * float(np.ptp(smooth.values)))
    return smooth, find_legs(smooth.values, least) or []


def measure_ringing(signal: Signal, period: float, floor: float) -> Ringing | None:
    """Fit the regular cycles of a swing that starts with the signal. Troughs under `floor` hold a cavity."""
    smooth, legs = half_cycles(signal, period)
    if len(legs) < 3:
        return None
    times = np.array([crossing(smooth, leg) for leg in legs])
    last_cavity = max(
        (n for n, leg in enumerate(legs) if leg.direction < 0 and leg.end < floor + 2 * smooth.noise), default=-1
    )
    is_free = last_cavity + 5 < len(legs)
    earliest = last_cavity + 2 if is_free and last_cavity >= 0 else 0
    first, last, length = _regular_run(times, earliest, period)
    # The first move is the cause's own shape, so the fit starts after it.
    start = float(times[first]) if first else float(times[1]) - length / 4
    fits = [_fit(signal.between(start, min(float(times[last]) + length, start + _MOST_CYCLES * length)), length)]
    if len(legs) < 7:
        # A swing that dies this fast has a broad spectrum, so its second half-cycle may be the better first guess.
        length = 2 * float(times[2] - times[1])
        fits.append(_fit(signal.between(float(times[1]) - length / 4, float(times[last]) + length), length))
    elif not fits[0] or fits[0].period_error > _CLOSE_ENOUGH:
        # Spikes or noise may have broken the legs up. Try all that follows the second move, by its spectrum.
        rest = signal.between(float(times[max(earliest, 2)]), min(times[-1] + period, times[2] + _MOST_CYCLES * period))
        fits += [_fit(rest, rough) for rough in (rough_period(rest), length) if rough]
    best = min(filter(None, fits), key=lambda fit: fit.period_error, default=None)
    return best._replace(is_free=is_free or last_cavity < 0) if best else None


def _regular_run(times: Floats, earliest: int, rough: float) -> tuple[int, int, float]:
    """The first and last leg of the longest run of cycles of one length, and that length."""
    cycles = times[earliest + 2 :] - times[earliest:-2]
    best = (0, 0, rough)
    for length in cycles[:40]:
        alike = np.concatenate(([False], np.abs(cycles / length - 1) < 0.15, [False]))
        edges = np.flatnonzero(np.diff(alike))
        longest = int(np.argmax(edges[1::2] - edges[::2]))
        first, end = int(edges[2 * longest]), int(edges[2 * longest + 1])
        if end - first >= best[1] - best[0]:
            best = (first, end, float(np.median(cycles[first:end])))
    first, end, length = best
    if end - first < 3 and 0.6 < length / rough < 1.6:
        return earliest, len(times) - 1, rough  # too few cycles to tell the regular from the rest
    return earliest + first, earliest + end + 1, length


def _fit(signal: Signal, period: float) -> Ringing | None:
    """Least squares by Gauss-Newton, on the frequency and the decay, with up to seven harmonics."""
    if len(signal.values) < 7:
        return None
    samples = period / signal.interval
    signal = signal.averaged(int(samples // 24))
    if len(signal.values) < 7 or signal.times[-1] - signal.times[0] < 0.8 * period:
        return None
    mean = float(signal.values.mean())
    values, turns = signal.values.astype(float) - mean, (signal.times - signal.times[0]) / period
    orders = np.arange(1, 1 + (int(min(max(samples / 2.6, 1), 7)) if len(values) >= 20 and turns[-1] > 1.8 else 1))
    rate, decay = 2 * math.pi, 0.1
    for fitted in (orders[:1],) * 4 + (orders[:3],) * 2 + (orders,) * 2:
        waves = np.exp(np.outer(turns, 1j * rate * fitted - decay))
        basis = np.column_stack([np.ones(len(turns)), waves.real, waves.imag])
        weights = _solve(basis, values)
        sizes = weights[1 : 1 + len(fitted)] - 1j * weights[1 + len(fitted) :]
        slopes = [turns * (waves @ (1j * fitted * sizes)).real, -turns * (waves @ sizes).real]
        full, left = np.column_stack([basis, *slopes]), values - basis @ weights
        change = _solve(full, left)
        rate += float(np.clip(change[-2], -1 / turns[-1], 1 / turns[-1]))
        decay = float(np.clip(decay + np.clip(change[-1], -0.5, 0.5), -0.5, 6))
    if not 0.7 < rate / (2 * math.pi) < 1.4:
        return None
    if values.var() < (1 + 3 / math.sqrt(len(values))) * signal.noise**2:
        return None  # there is nothing but noise to fit
    spare = max(len(values) - full.shape[1], 1)
    error = math.sqrt(float(left @ left) / spare * abs(np.linalg.pinv(full.T @ full)[-2, -2])) / rate
    noise = signal.noise**2
    explained = 1 - max(float(left.var()) - noise, 0) / max(float(values.var()) - noise, 1e-9)
    amplitude = abs(sizes[0]) * math.sqrt(float(np.mean(np.exp(-2 * decay * turns))))
    return Ringing(
        period * 2 * math.pi / rate,
        error,
        math.exp(-decay * 2 * math.pi / rate),
        mean + float(weights[0]),
        float(amplitude),
        explained,
    )


def _solve(basis: Floats, values: Floats) -> Floats:
    return np.linalg.lstsq(basis.T @ basis, basis.T @ values, rcond=1e-14)[0]
