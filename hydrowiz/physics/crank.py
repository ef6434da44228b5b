"""The flow of a crank-driven pump over one turn, and the pressure ripple that it raises. Imports numpy."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hydrowiz.physics.gas import GasCurve
from hydrowiz.physics.line import Section

Array = NDArray[np.float64]
POINTS = 360
HARMONICS = 60
STRONG = 20  # the harmonics that hold enough flow to break a band
ROD_RATIO = 0.2


def crank_flow(
    cylinders: int, double: bool, efficiency: float = 1.0, rod_area: float = 0.0, rod_ratio: float = ROD_RATIO
) -> Array:
    """Volume delivered in each degree of a turn, in swept volumes. The loss falls at the start of each delivery.

    >>> round(stored_share(crank_flow(1, False, rod_ratio=0)), 3)
    0.551
    """
    angle = np.linspace(0, 2 * np.pi, POINTS + 1)
    travel = (1 - np.cos(angle)) / 2 - rod_ratio / 4 * np.sin(angle) ** 2
    one = np.maximum(np.diff(np.maximum(travel, 1 - efficiency)), 0)
    if double:
        one += (1 - rod_area) * np.maximum(-np.diff(np.minimum(travel, efficiency)), 0)
    # A double-acting duplex has its cranks a quarter turn apart; all others are evenly spaced.
    spacing = POINTS // 4 if double and cylinders == 2 else POINTS // cylinders
    return np.asarray(np.sum([np.roll(one, index * spacing) for index in range(cylinders)], axis=0), dtype=float)


def stored_share(flow: Array) -> float:
    """What a dampener must store so that the mean flow leaves, in swept volumes."""
    return float(np.ptp(np.cumsum(flow - flow.mean())))


class Waveform(NamedTuple):
    """A pump's ripple, scaled to store a volume of 1: per degree, the excess delivered and the volume held."""

    excess: Array
    held: Array
    flow: Array  # the unscaled pump's, over its mean


@cache
def waveform(cylinders: int, double: bool, suction: bool = False) -> Waveform:
    """The ripple that stores the most, over efficiencies of 90 to 100% and up to 10% of rod area."""
    flows = (crank_flow(cylinders, double, e, rod) for e in (1.0, 0.95, 0.9) for rod in (0.0, 0.1))
    flow = max(flows, key=stored_share)
    excess = (flow - flow.mean()) / stored_share(flow) * (-1 if suction else 1)
    held = np.cumsum(excess)
    return Waveform(excess, held - held.mean(), flow / flow.mean())


class Ripple(NamedTuple):
    """One turn at the dampener: the pressure per degree, and the least and most of the vessel that gas fills."""

    pressures: Array
    peak: float
    lowest: float
    least_share: float
    most_share: float


def steady_draw_ripple(wave: Waveform, stored: float, volume: float, gas_curve: GasCurve) -> Ripple:
    """The ripple when the mean flow leaves and the dampener takes the rest, averaging the spring's pressure."""
    return _ripple(stored * wave.held / (gas_curve.share * volume), gas_curve)


def _ripple(swing: Array, gas_curve: GasCurve) -> Ripple:
    """Center a `swing` of liquid, in shares of the working gas volume, so that the mean pressure is the spring's."""
    centre = max(1.0, 1.2 * float(swing.max()))
    for _ in range(20):
        x = -np.log(centre - swing)
        ratio = np.exp(np.minimum(x * (gas_curve.exponent + gas_curve.stiffening * np.maximum(x, -1)), 30))
        miss = float(np.log(ratio.mean()))
        if abs(miss) < 1e-6:
            break
        slope = float(
            (ratio * (gas_curve.exponent + 2 * gas_curve.stiffening * np.maximum(x, -1)) / (centre - swing)).mean()
        )
        centre = max(centre + miss * float(ratio.mean()) / slope, (centre + float(swing.max())) / 2)
    shares = gas_curve.share * (centre - swing)
    pressures = gas_curve.pressure * ratio
    return Ripple(pressures, float(pressures.max()), float(pressures.min()), float(shares.min()), float(shares.max()))


class Acoustics:
    """A discharge line as each pump harmonic sees it: a transmission line with friction linearized at the mean flow.

    `end_resistance` is dp/dq at the far end: 0 for a tank, 2·Δp/q for a nozzle.
    """

    def __init__(
        self,
        sections: Sequence[Section],
        wave: Waveform,
        *,
        density: float,
        flow: float,
        speed: float,
        stored: float,
        end_resistance: float,
    ) -> None:
        self.frequencies = speed * np.arange(1, HARMONICS + 1, dtype=np.float64)
        self.flows = np.fft.rfft(wave.excess)[1 : HARMONICS + 1] * stored * speed * 2  # amplitudes, m³/s
        self.inertance = sum(density * s.length / s.area for s in sections)
        self._line = [
            (density * s.length / s.area, s.area * s.length / (density * s.wave_speed**2), 2 * s.loss / flow)
            for s in sections
        ]
        self._end = end_resistance
        self._admittance = 1 / self._impedance(self.frequencies)

    def _impedance(self, frequencies: Array) -> NDArray[np.complex128]:
        s = 2j * np.pi * frequencies
        impedance = np.full_like(s, self._end)
        for inertance, compliance, resistance in reversed(self._line):
            series, shunt = resistance + s * inertance, s * compliance
            wave, tanh = np.sqrt(series / shunt), np.tanh(np.sqrt(series) * np.sqrt(shunt))
            impedance = wave * (impedance + wave * tanh) / (wave + impedance * tanh)
        return impedance

    def amplitudes(self, compliance: float) -> NDArray[np.complex128]:
        """The pressure of each harmonic at a dampener of this compliance."""
        return np.asarray(self.flows / (self._admittance + 2j * np.pi * self.frequencies * compliance), dtype=complex)

    def worst_nearby(self, volume: float, gas_curve: GasCurve, spread: float) -> tuple[float, Ripple]:
        """Of the speeds within the share `spread` of the pump's, the ratio that ripples most, and its ripple."""
        ratios = np.linspace(1 - spread, 1 + spread, 41)[:, np.newaxis]
        frequencies = ratios * self.frequencies[:STRONG]
        vessel = 2j * np.pi * frequencies * compliance_of(volume, gas_curve)
        swings = _swing(ratios * self.flows[:STRONG] / (1 / self._impedance(frequencies) + vessel), gas_curve)
        worst = int(np.argmax(np.abs(swings).max(axis=1)))
        return float(ratios[worst, 0]), _ripple(swings[worst], gas_curve)

    def ripple(self, volume: float, gas_curve: GasCurve) -> Ripple:
        """One turn, with the harmonics summed as gas volume, so that the gas keeps its curve."""
        return _ripple(_swing(self.amplitudes(compliance_of(volume, gas_curve)), gas_curve), gas_curve)

    def resonance(self, compliance: float) -> float:
        """The lowest natural frequency of the gas and the line, in Hz: near 1/(2π·√(I·C)) for a short line."""
        rigid = 1 / (2 * np.pi * np.sqrt(self.inertance * compliance))
        quarter_wave = 1 / (4 * np.sqrt(self.inertance * sum(c for _, c, _ in self._line)))
        frequencies = min(rigid, quarter_wave) * np.linspace(0.3, 1.3, 201)
        s = 2j * np.pi * frequencies
        flow, pressure = np.ones_like(s), np.zeros_like(s)
        for inertance, section, _ in reversed(self._line):
            wave, turn = np.sqrt(inertance / section), s * np.sqrt(inertance * section)
            cosh, sinh = np.cosh(turn), np.sinh(turn)
            flow, pressure = flow * cosh + pressure / wave * sinh, pressure * cosh + flow * wave * sinh
        balance = (flow + s * compliance * pressure).real
        index = int(np.argmax(balance <= 0))
        if not index:
            return float(min(rigid, quarter_wave))
        return float(np.interp(0, balance[[index, index - 1]], frequencies[[index, index - 1]]))


def _swing(amplitudes: NDArray[np.complex128], gas_curve: GasCurve) -> Array:
    """The liquid held through one turn, in shares of the gas, from the pressure harmonics along the last axis."""
    spectrum = np.zeros((*amplitudes.shape[:-1], POINTS // 2 + 1), dtype=complex)
    spectrum[..., 1 : amplitudes.shape[-1] + 1] = amplitudes
    return np.fft.irfft(spectrum, POINTS) * POINTS / 2 / (gas_curve.exponent * gas_curve.pressure)


def compliance_of(volume: float, gas_curve: GasCurve) -> float:
    """dV/dp of the gas at its working pressure: V/(n·p)."""
    return gas_curve.share * volume / (gas_curve.exponent * gas_curve.pressure)
