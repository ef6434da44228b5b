"""A pump, a dampener with its port, and a line, solved together for a steady cycle. Imports numpy.

Each row of every array here is one operating point, and each column one harmonic or one step of the cycle.
"""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hydrowiz.physics.acoustics.line_waves import AcousticLine, Antinodes, Piping
from hydrowiz.physics.gas.charge import GasCurve
from hydrowiz.physics.pumps.crank import Array
from hydrowiz.physics.pumps.pulsation import DisplacementPump
from hydrowiz.physics.pumps.pump_flow import Complex, Indices, Spectrum
from hydrowiz.physics.pumps.ripple import mean_growth

# A loss K·q·|q| takes as much energy from a sine wave of amplitude Q as a linear resistance of SINE_LOSS·K·Q does.
SINE_LOSS = 8 / (3 * math.pi)
DRIFT = 0.02  # the fraction by which a real speed, length or wave speed may differ from the stated one
_STEP_COUNTS = (64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048)  # sizes that the FFT is quick at
_STATIONS_PER_HALF_WAVE, _LEAST_STATIONS, _MOST_STATIONS = 8, 16, 120
_POINTS_AT_ONCE = 8  # operating points whose pressures along the line are worked out together; more take more memory
_WIDEST_SWING = 0.5  # of the gas volume. A unit that swings further has failed, so its gas need not be exact.


class DampenerBranch(NamedTuple):
    """All the units on the tee: their gas volume when empty, and their ports' inertance and loss, in Pa per (m³/s)².

    The fields are numbers, or else columns that give each row units of its own.
    """

    volume: float | Array
    inertance: float | Array = 0.0
    loss: float | Array = 0.0

    def compliance(self, gas_curve: GasCurve) -> float | Array:
        """dV/dp of the gas at its working pressure: V/(n·p).

        >>> round(1e9 * DampenerBranch(0.01).compliance(GasCurve(1e6, 0.7, 1.4)), 6)
        5.0
        """
        return self.volume * (gas_curve.share / (gas_curve.exponent * gas_curve.pressure))


class Points:
    """Operating points: a speed and a stroke setting each, with what the pump and the line do there."""

    def __init__(self, spectrum: Spectrum, line: AcousticLine, speeds: Array, settings: Indices) -> None:
        self.line, self.speeds, self.settings = line, speeds, settings
        self.strokes = spectrum.strokes[settings]
        self.omegas = speeds[:, np.newaxis] * (2 * np.pi * spectrum.orders)
        self.mean_flows = spectrum.mean_flows(speeds, settings)[:, np.newaxis]
        self.flows = spectrum.amplitudes(speeds[:, np.newaxis], settings[:, np.newaxis])
        self.admittance = line.admittance(self.omegas, self.mean_flows)

    @cached_property
    def antinodes(self) -> Antinodes:
        """Where along the line each harmonic is worst."""
        return self.line.antinodes(self.omegas, self.mean_flows)


class Cycles(NamedTuple):
    """The steady cycle at each of some points. `amplitudes`, `peak` and `lowest` are pressures at the tee.

    `least_share` and `most_share` are the parts of the vessel that its gas fills. `line_peak` and `line_lowest` are
    pressures that no point of the line passes; they are there only if the line was held to bounds.
    """

    points: Points
    amplitudes: Complex
    peak: Array
    lowest: Array
    least_share: Array
    most_share: Array
    port_resistance: Array
    line_peak: Array | None = None
    line_lowest: Array | None = None
    is_line_exact: Array | float = 0.0  # 1 where the line reaches those two pressures; 0 where they only bound it

    def api_674_shares(self) -> Array:
        """Each harmonic's peak-to-peak pressure where it is worst along the line, as a share of its limit."""
        antinodes = self.points.antinodes
        return np.asarray(2 * abs(self.amplitudes) * antinodes.gain / antinodes.allowed)


class Circuit:
    """A pump on its line."""

    def __init__(self, pump: DisplacementPump, piping: Piping, *, suction: bool = False) -> None:
        assert pump.speed
        self.pump, self.suction = pump, suction
        self.spectrum = Spectrum(pump, suction=suction)
        highest = float(self.spectrum.orders[-1]) * pump.speed * (1 + DRIFT)
        self.line = AcousticLine(piping, pump.least_flow, pump.flow, highest)
        # Four steps for each wave of the last harmonic. Of hundreds, the highest are faint and need fewer.
        wanted = min(4 * len(self.spectrum.orders), 2 * len(self.spectrum.orders) + 130)
        self._steps = next(count for count in _STEP_COUNTS if count >= wanted)

    def points(self, speeds: Array, settings: Indices) -> Points:
        """The operating points at these speeds and settings, which pair off."""
        return Points(self.spectrum, self.line, speeds, settings)

    def in_time(self, amplitudes: Complex) -> Array:
        """One cycle of the sum of the harmonics."""
        spectrum = np.zeros((*amplitudes.shape[:-1], self._steps // 2 + 1), dtype=complex)
        spectrum[..., 1 : amplitudes.shape[-1] + 1] = amplitudes
        return np.fft.irfft(spectrum, self._steps) * (self._steps / 2)

    def bare(self, points: Points, mean: float) -> Cycles:
        """The line with no dampener."""
        amplitudes = points.flows / points.admittance
        (up, down), nothing = _extremes(self.in_time(amplitudes)), np.zeros(len(amplitudes))
        return Cycles(points, amplitudes, mean + up, mean + down, nothing, nothing, nothing)

    def solve(self, points: Points, branch: DampenerBranch, gas_curve: GasCurve, corrections: int = 2) -> Cycles:
        """Solve each harmonic by impedances, and then correct for what is not linear.

        The port's loss is first taken as the resistance that absorbs as much. What its square law and the gas's
        curve add to that is found over the cycle, and is put back as a pressure in the branch (harmonic balance).
        One correction is good to about 3% of the swing, and two to well under 1%.
        """
        compliance, admittance = branch.compliance(gas_curve), points.admittance
        per_omega = 1 / points.omegas
        reactance = 1j * (points.omegas * branch.inertance - per_omega / compliance)
        lossless = 1 + reactance * admittance
        pumped: Array = np.abs(points.flows)
        resistance = SINE_LOSS * branch.loss * _equivalent_amplitude(pumped)
        # The port's resistance and its flow depend on each other. At a resonance the flow goes as 1/resistance, so the
        # geometric mean of the old resistance and the new one converges at once.
        for _ in range(2):
            through_port = _equivalent_amplitude(pumped / abs(lossless + resistance * admittance))
            resistance = np.sqrt(resistance * (SINE_LOSS * branch.loss) * through_port)
        into_branch = np.reciprocal(lossless + resistance * admittance)
        linear = flows = points.flows * into_branch
        feedback, to_swing = admittance * into_branch, per_omega * (-1j / (branch.volume * gas_curve.share))
        for _ in range(corrections):
            flow, swing = self.in_time(flows), self.in_time(flows * to_swing)
            excess, growth = _gas_excess(swing, gas_curve)
            excess += flow * (branch.loss * abs(flow) - resistance)
            added = 2 * np.fft.rfft(excess, norm="forward")[:, 1 : flows.shape[1] + 1]
            flows = linear - feedback * added
        amplitudes = (reactance + resistance) * flows + added
        peak, lowest = (gas_curve.pressure + end for end in _extremes(self.in_time(amplitudes)))
        least, most = (gas_curve.share * (1 + growth - end) for end in _extremes(swing))
        return Cycles(points, amplitudes, peak, lowest, least, most, resistance[:, 0])

    def with_line(self, cycles: Cycles, mean: float, low: float, high: float) -> Cycles:
        """The cycles with the line's extremes, which are exact where they could lie outside `low` and `high`.

        Elsewhere a quick upper bound serves: the sum of every harmonic's greatest amplitude along the line.
        """
        points, rows = cycles.points, np.arange(len(cycles.peak))
        friction = self.line.loss(points.mean_flows[:, 0]) * (1 if self.suction else -1)
        height = (abs(cycles.amplitudes) * points.antinodes.highest).sum(axis=1)
        peak, lowest = mean + np.maximum(friction, 0) + height, mean + np.minimum(friction, 0) - height
        is_exact = (peak > high) | (lowest < low)
        near_bounds = rows[is_exact]
        near_bounds = near_bounds[np.argsort(-height[near_bounds])]
        for start in range(0, len(near_bounds), _POINTS_AT_ONCE):
            batch = near_bounds[start : start + _POINTS_AT_ONCE]
            _, highs, lows = self.along(cycles, batch, mean)
            peak[batch], lowest[batch] = highs.max(axis=0), lows.min(axis=0)
        return cycles._replace(line_peak=peak, line_lowest=lowest, is_line_exact=is_exact.astype(float))

    def along(self, cycles: Cycles, rows: Indices, mean: float) -> tuple[Array, Array, Array]:
        """Distances along the line, and the highest and lowest pressure at each, with a column for each of `rows`.

        Heights are left out, so these are pressures at the dampener's level. The distances are close enough to
        draw the shortest standing wave that matters.
        """
        points, amplitudes = cycles.points, cycles.amplitudes[rows]
        omegas, heights = points.omegas[rows], abs(amplitudes) * points.antinodes.highest[rows]
        half_waves = float(omegas[heights >= 0.25 * heights.max()].max()) * self.line.travel_time / math.pi
        count = min(max(math.ceil(_STATIONS_PER_HALF_WAVE * half_waves), _LEAST_STATIONS), _MOST_STATIONS)
        runs = zip(*self.line.stations(omegas, points.mean_flows[rows], count), strict=True)
        distances, losses, gains = (np.concatenate(parts) for parts in runs)
        means = mean + losses[..., 0] * (1 if self.suction else -1)
        swings = self.in_time(gains * amplitudes)
        return distances, means + swings.max(axis=2), means + swings.min(axis=2)


def _equivalent_amplitude(amplitudes: Array) -> Array:
    """The amplitude of the one sine wave that has as much power as each row."""
    return np.asarray(np.linalg.norm(amplitudes, axis=1, keepdims=True))


def _extremes(swings: Array) -> tuple[Array, Array]:
    """The highest and the lowest step of each row."""
    return swings.max(axis=1), swings.min(axis=1)


def _gas_excess(swing: Array, gas_curve: GasCurve) -> tuple[Array, Array]:
    """The gas's pressure over that of a linear spring, and how much its mean volume grows, for a `swing` of liquid."""
    swing = swing.clip(-_WIDEST_SWING, _WIDEST_SWING)
    growth = mean_growth(gas_curve) * np.mean(swing**2, axis=1, keepdims=True)
    expansion = growth - swing
    x = -np.log1p(expansion)
    rise = np.expm1(x * (gas_curve.exponent + gas_curve.stiffening * x))
    return gas_curve.pressure * (rise + gas_curve.exponent * expansion), growth[:, 0]
