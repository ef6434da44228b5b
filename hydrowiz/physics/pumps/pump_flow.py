"""The shape of any pump's flow: over one cycle, as harmonics, and as the inlet line feels it. Imports numpy."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hydrowiz.physics.pipes.hydraulics import StraightPipe
from hydrowiz.physics.pumps import crank
from hydrowiz.physics.pumps.crank import Array
from hydrowiz.physics.pumps.pulsation import RISE_SHARE, DisplacementPump

Complex = NDArray[np.complex128]
Indices = NDArray[np.intp]

# No valve opens or shuts at once, so the corners of the flow are rounded with a bell curve. These are the most and the
# least of its standard deviation, as shares of a turn. A sharp corner would ring a line at any frequency, however high.
WIDEST_ROUNDING, NARROWEST_ROUNDING = 2.5 / 360, 0.1875 / 360
HARMONICS = 60  # are kept at the widest rounding, which cuts the last to 3%; a narrower rounding needs more
SHORTEST_PULSE = 0.01  # of its period. A shorter one is spread over this much, so that the harmonics can draw it.
SETTINGS = 33  # the stroke settings that stand for a range


class Waveform(NamedTuple):
    """One turn, or one stroke of a pump with no crank, in even steps.

    `held` is the liquid in a dampener that lets the mean flow pass, about its mean, in m³. `flow` is the pump's flow
    as a share of its mean at that setting.
    """

    held: Array
    flow: Array
    stroke: float = 1.0


def stroke_settings(min_stroke: float) -> Array:
    """Even steps from full stroke down to `min_stroke`."""
    return np.linspace(1, min_stroke, SETTINGS if min_stroke < 1 else 1)


def _crank_of(pump: DisplacementPump) -> tuple[int, bool, float]:
    """All that shapes a crank's flow. Only lost motion changes that shape with the stroke."""
    return pump.cylinders, pump.double, pump.min_stroke if pump.motion == "lost motion" else 1.0


def _builds(cylinders: int, double: bool, min_stroke: float) -> list[tuple[float, float]]:
    """For each lost-motion setting, the share of the travel that delivers, and the rod area.

    Lost efficiency is lost motion too, so the shares reach down to the least efficiency however narrow the range is.
    """
    efficiency, rod_area = crank.worst_build(cylinders, double)
    if min_stroke == 1:
        return [(efficiency, rod_area)]
    return [(share, rod_area) for share in stroke_settings(min(min_stroke, efficiency)).tolist()]


@lru_cache(maxsize=32)
def _crank_waveforms(cylinders: int, double: bool, min_stroke: float) -> list[Waveform]:
    """The waveform at each lost-motion setting, for a swept volume of 1."""
    flows = [crank.crank_flow(cylinders, double, *build) for build in _builds(cylinders, double, min_stroke)]
    return [_waveform(flow, stroke) for flow, stroke in zip(flows, stroke_settings(min_stroke).tolist(), strict=True)]


def _waveform(flow: Array, stroke: float = 1.0) -> Waveform:
    held = np.cumsum(flow - flow.mean())
    return Waveform(held - held.mean(), flow / flow.mean(), stroke)


def _pulse_waveform(share: float) -> Waveform:
    delivered = np.minimum(np.linspace(0, 1, crank.POINTS + 1) / max(share, 1e-9), 1)
    return _waveform(np.diff(delivered))


@lru_cache(maxsize=32)
def lost_motion_fraction(cylinders: int, double: bool, min_stroke: float) -> float:
    """The most that a lost-motion pump stores at any setting down to `min_stroke`, in swept volumes."""
    return max(float(np.ptp(wave.held)) for wave in _crank_waveforms(cylinders, double, min_stroke))


def waveforms(pump: DisplacementPump, *, suction: bool = False) -> list[Waveform]:
    """The flow at each setting that has a shape of its own, scaled so that the worst stores `pump.stored`."""
    if pump.has_crank:
        waves = _crank_waveforms(*_crank_of(pump))
    else:
        waves = [_pulse_waveform(pump.delivering_share(pump.slowest))]
    scale = pump.stored / max(float(np.ptp(wave.held)) for wave in waves)
    return [wave._replace(held=wave.held * (-scale if suction else scale)) for wave in waves]


def most_extreme(waves: Sequence[Waveform]) -> list[Waveform]:
    """The wave that stores the most, then any other that reaches further above or below its mean."""
    held = np.array([wave.held for wave in waves])
    indices = np.ptp(held, axis=1).argmax(), held.max(axis=1).argmax(), held.min(axis=1).argmin()
    return [waves[index] for index in dict.fromkeys(indices)]


def peak_flow(pump: DisplacementPump) -> float:
    """The highest flow at any instant, at full speed and stroke."""
    if pump.has_crank:
        return pump.flow * float(_crank_waveforms(pump.cylinders, pump.double, 1.0)[0].flow.max())
    return pump.flow / pump.delivering_share(pump.speed or 1)


def _rounding(rise: Array | float) -> Array:
    """The rounding's standard deviation: a fifth of the flow's `rise` time, within its bounds. Both are in turns."""
    return np.asarray(np.minimum(np.maximum(rise / 5, NARROWEST_ROUNDING), WIDEST_ROUNDING))


def _harmonic_count(rise: float) -> int:
    return math.ceil(round(HARMONICS * WIDEST_ROUNDING / float(_rounding(rise)), 6))


def _rounded(orders: Array | Indices, rise: Array | float) -> Array:
    """What the rounding leaves of each harmonic."""
    return np.asarray(np.exp(orders**2 * (-2 * (np.pi * _rounding(rise)) ** 2)))


@lru_cache(maxsize=32)
def _crank_harmonics(cylinders: int, double: bool, min_stroke: float) -> Complex:
    """A row of flow amplitudes for each lost-motion setting, in swept volumes a turn.

    Each row is scaled so that it stores as much liquid as the waveform did before it was rounded.
    """
    builds, cycles = _builds(cylinders, double, min_stroke), crank.cycles_per_turn(cylinders, double)
    rises = [RISE_SHARE * (0.5 - crank.start_angle(share, crank.ROD_RATIO) / (2 * math.pi)) for share, _ in builds]
    rows = []
    for build, rise, wave in zip(builds, rises, _crank_waveforms(cylinders, double, min_stroke), strict=True):
        spectrum = np.fft.rfft(crank.crank_flow(cylinders, double, *build, ramped=True))
        spectrum *= _rounded(np.arange(len(spectrum)), rise)
        scale = np.ptp(wave.held) / crank.stored_share(np.fft.irfft(spectrum))
        rows.append(2 * scale * spectrum[cycles : _harmonic_count(rises[-1]) + 1 : cycles])
    return np.array(rows)


class Spectrum:
    """The harmonics of a pump's flow at any speed and stroke setting. Its jumps are ramped, and its corners rounded.

    `orders` are their frequencies as multiples of the speed. A setting is an index into `strokes`.
    """

    def __init__(self, pump: DisplacementPump, *, suction: bool = False) -> None:
        self.pump = pump
        self.strokes = stroke_settings(pump.min_stroke)
        if pump.has_crank:
            self.cycles = crank.cycles_per_turn(pump.cylinders, pump.double)
            self._table = _crank_harmonics(*_crank_of(pump))
            if len(self._table) == 1:
                self._table = self._table * self.strokes[:, np.newaxis]
            fraction, count = lost_motion_fraction(*_crank_of(pump)), self._table.shape[1]
        else:
            self.cycles, fraction = pump.strokes_per_turn, 1 - pump.delivering_share(pump.slowest)
            share = min(max(pump.delivering_share(pump.slowest), SHORTEST_PULSE), 0.999)
            count = _harmonic_count(min(RISE_SHARE * share, 1 - share))
        self.orders = self.cycles * np.arange(1.0, count + 1)
        self._scale = pump.stored / fraction * (-1 if suction else 1)
        full_speed = np.array(pump.speed)
        self.ripple_per_speed = float(np.linalg.norm(self.amplitudes(full_speed, np.array(0))) / full_speed)

    def mean_flows(self, speeds: Array, settings: Indices) -> Array:
        """The mean flow at each speed and setting."""
        return speeds * self.strokes[settings] * (self.pump.swept * self.pump.strokes_per_turn)

    def amplitudes(self, speeds: Array, settings: Indices, harmonics: Indices | None = None) -> Complex:
        """The flow into the dampener's tee, in m³/s, of some harmonics or else of all. The arrays are broadcast."""
        pump, harmonics = self.pump, np.arange(len(self.orders)) if harmonics is None else harmonics
        if pump.has_crank:
            return self._table[settings, harmonics] * (speeds * self._scale)
        shares = pump.delivering_share(1.0) * (speeds if pump.motion == "solenoid" else np.array(1.0))
        scale = self.cycles * self._scale * speeds * self.strokes[settings]
        return _pulse(np.clip(shares, SHORTEST_PULSE, 0.999), harmonics + 1) * scale


def _pulse(share: Array, orders: Indices) -> Complex:
    """The harmonics of a pulse of unit volume that starts at time zero, and lasts this share of its period.

    Its ramps make it a trapezoid, which stores (1 − rise) of what a square pulse does. So it is scaled up by that.
    """
    rise, angles = np.minimum(RISE_SHARE * share, 1 - share), np.pi * orders
    trapezoid = np.sin(angles * share) * np.sin(angles * rise) / angles**2 * (2 / (share * rise * (1 - rise)))
    return np.asarray(trapezoid * _rounded(orders, rise) * np.exp(-1j * angles * share))


class RigidColumn(NamedTuple):
    """What an inlet line with no dampener loses over one turn, in Pa, at the stroke setting where it loses most.

    `highest_rise` is the most that the pressure gains as the column slows, at any setting.
    """

    inertia: Array
    friction: Array
    stroke: float
    highest_rise: float

    @property
    def losses(self) -> Array:
        """Inertia and friction together, at each instant."""
        return self.inertia + self.friction


@lru_cache(maxsize=32)
def _crank_intake(cylinders: int, double: bool, min_stroke: float) -> Array:
    """A row of flows for each lost-motion setting, in swept volumes a turn. Intake starts at the head's end."""
    return crank.FINE_POINTS * np.array(
        [
            crank.crank_flow(cylinders, double, share, rod_ratio=-crank.ROD_RATIO, ramped=True)
            for share in stroke_settings(min_stroke).tolist()
        ]
    )


def _intake(pump: DisplacementPump) -> tuple[Array, Array]:
    """The flow drawn in at full speed, and its rate of change: a row for each setting that has a shape of its own."""
    assert pump.speed
    if pump.has_crank:
        flows = _crank_intake(*_crank_of(pump)) * (pump.swept * pump.speed)
        return flows, np.diff(flows, prepend=flows[:, -1:]) * (crank.FINE_POINTS * pump.speed)
    duration, ramp = pump.pulse_duration, round(RISE_SHARE * crank.POINTS)
    shares = np.interp(np.arange(crank.POINTS + ramp + 1), [0, ramp, crank.POINTS, crank.POINTS + ramp], [0, 1, 1, 0])
    flows = shares[np.newaxis] * pump.swept / duration
    return flows, np.diff(flows, prepend=0) * (crank.POINTS / duration)


def rigid_column(
    pump: DisplacementPump, pipes: Sequence[StraightPipe], density: float, viscosity: float
) -> RigidColumn:
    """The column's inertia, ρ·L/A·dq/dt, and its friction at each instant's flow, at full speed."""
    flows, slopes = _intake(pump)
    inertia = slopes * sum(density * pipe.length / pipe.area for pipe in pipes)
    # Loss over flow is level in laminar flow and nearly straight in turbulent flow, so a few flows draw it well.
    samples = [float(flows.max()) * step / 12 for step in range(1, 13)]
    ratios = [sum(pipe.pressure_drop(flow, density, viscosity) for pipe in pipes) / flow for flow in samples]
    friction = flows * np.interp(flows, samples, ratios)
    losses = inertia + friction
    worst = int(losses.max(axis=1).argmax())
    stroke = float(stroke_settings(pump.min_stroke)[worst])
    return RigidColumn(inertia[worst], friction[worst], stroke, -float(losses.min()))
