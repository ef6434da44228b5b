"""Search a pump's range of speeds and strokes for the points that strain a dampener most. Imports numpy.

A line with little friction resonates so sharply that even steps pass over its peaks. So the search works out each
natural frequency, and each speed at which a harmonic meets one. It solves the strongest of those beside the even
steps, and then closes in on the worst that it has found.

A bound's *room* is its distance from the mean. A cycle's *utilization* is the most of any room that it uses, so
over 1 it fails. A *resonance* is a speed at which one of the pump's harmonics has a natural frequency of the line.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, cached_property, reduce
from typing import NamedTuple

import numpy as np

from hydrowiz.physics.acoustics.harmonics import DRIFT, SINE_LOSS, Circuit, Cycles, DampenerBranch, Points
from hydrowiz.physics.gas.charge import GasCurve
from hydrowiz.physics.pumps.crank import Array
from hydrowiz.physics.pumps.pump_flow import Indices

EVEN_STEP = 1.06  # the ratio of each speed in the even steps to the one before
_LEAST_EVEN_STEPS, _MOST_EVEN_STEPS = 8, 150
_BAND_STEP = 1.03  # the same ratio, in the search for bands of speed to skip
_CURVE_STEP, _CURVE_RESONANCES = 1.01, 60  # the same ratio in a plot, and how many resonances it draws
_NEARLY_FAILS = 0.95  # a speed with a higher utilization is skipped too
QUICK_RESONANCES, THOROUGH_RESONANCES = 5, 24  # how many of the strongest resonances each search solves
_MOST_RANKED = 500  # resonances whose utilization is estimated, after a rough ranking of them all
_RESONANCES_WITH_FLANKS = 3  # the strongest, which are also solved just to either side
_FLANKS = np.array([-3e-3, -1e-3, -3.5e-4, 3.5e-4, 1e-3, 3e-3])  # how far to the side, as fractions of the speed
_CLOSE_CALL = 0.75  # a unit that passes with a higher utilization is searched more closely
_WORST_POINTS, _WORST_POINTS_IN_A_CLOSE_CALL = 4, 10  # how many points the search closes in on
# From such a point to the speeds that are tried beside it, in half-widths of its resonance: first wide, then narrow.
_WIDE_OFFSETS, _NARROW_OFFSETS = np.array([-0.9, -0.3, 0.3, 0.9]), np.array([-0.15, -0.03, 0.03, 0.15])
_SAME_SPEED = 8e-4  # points whose speeds differ by less than this fraction count as one
_NEAR_LINE_BOUND = 0.9  # if a cycle might strain the line more than this, its pressures along the line are worked out


class CycleBounds(NamedTuple):
    """What a cycle must keep to: the pressure at the tee, the gas's share of the vessel, and perhaps API 674.

    `line_low` and `line_high` hold for every point of the line.
    """

    low: float = -np.inf
    high: float = np.inf
    least_share: float = -np.inf
    most_share: float = np.inf
    api_674: bool = False
    line_low: float = -np.inf
    line_high: float = np.inf


class Subject(NamedTuple):
    """A dampener, or with no `branch` the bare line, and the bounds that it is held to."""

    branch: DampenerBranch | None
    gas_curve: GasCurve
    bounds: CycleBounds

    def utilization(self, cycles: Cycles) -> Array:
        """That of each cycle, with the line's bounds and API 674 included."""
        bounds, mean, share = self.bounds, self.gas_curve.pressure, self.gas_curve.share
        used = [
            (cycles.peak - mean) / max(bounds.high - mean, 1e-9),
            (mean - cycles.lowest) / max(mean - bounds.low, 1e-9),
            (share - cycles.least_share) / max(share - bounds.least_share, 1e-9),
            (cycles.most_share - share) / max(bounds.most_share - share, 1e-9),
        ]
        if self.bounds.api_674:
            used.append(cycles.api_674_shares().max(axis=1))
        if cycles.line_peak is not None and cycles.line_lowest is not None:
            under, over = self.line_rooms
            along = np.maximum((cycles.line_peak - mean) / over, (mean - cycles.line_lowest) / under)
            used.append(along * cycles.is_line_exact)
        return reduce(np.maximum, used)

    def at_the_tee_only(self) -> Subject:
        """The same with no bounds along the line."""
        return self._replace(bounds=self.bounds._replace(line_low=-np.inf, line_high=np.inf))

    @property
    def line_rooms(self) -> tuple[float, float]:
        """How far the line's pressure may fall under the mean at the tee, and rise over it."""
        mean = self.gas_curve.pressure
        return max(mean - self.bounds.line_low, 1e-9), max(self.bounds.line_high - mean, 1e-9)

    @property
    def room(self) -> float:
        """About the largest amplitude of pressure that the bounds allow."""
        bounds, gas = self.bounds, self.gas_curve
        shares = min(bounds.most_share - gas.share, gas.share - bounds.least_share)
        by_gas_volume = shares / gas.share * gas.exponent * gas.pressure
        return max(min(bounds.high - gas.pressure, gas.pressure - bounds.low, by_gas_volume), 1e-9)


class Sweep:
    """The speeds from `slowest` to `fastest`, at every stroke setting of the circuit's pump."""

    def __init__(self, circuit: Circuit, slowest: float, fastest: float) -> None:
        self.circuit, self.slowest, self.fastest = circuit, slowest, fastest
        self.resonant_points: Callable[..., tuple[Array, Indices]] = cache(self._resonant_points)
        self._all_settings = np.arange(len(circuit.spectrum.strokes))
        # Only a lost-motion pump's flow changes its shape with the stroke. Any other's just shrinks.
        self._settings = self._all_settings[:: 8 if circuit.pump.motion == "lost motion" else 16]
        self.end_points = self._grid(np.unique([slowest, fastest]), self._settings)
        self._has_resonances = slowest < fastest and bool(circuit.line.piping.pipes)

    def _grid(self, speeds: Array, settings: Indices) -> Points:
        return self.circuit.points(np.repeat(speeds, len(settings)), np.tile(settings, len(speeds)))

    def _even_speeds(self, step: float) -> Array:
        count = min(int(np.ceil(np.log(self.fastest / self.slowest) / np.log(step))), _MOST_EVEN_STEPS)
        count = count and max(count, _LEAST_EVEN_STEPS)
        return np.asarray(self.slowest * (self.fastest / self.slowest) ** np.linspace(0, 1, count + 1))

    @cached_property
    def _even_points(self) -> Points:
        return self._grid(self._even_speeds(EVEN_STEP), self._settings)

    def solve(self, unit: Subject, points: Points, corrections: int = 2, *, whole: bool = False) -> Cycles:
        """The unit's cycles at these points. Once the unit fails at the tee, the line is judged only with `whole`."""
        circuit, mean, (under, over) = self.circuit, unit.gas_curve.pressure, unit.line_rooms
        if unit.branch is None:
            cycles = circuit.bare(points, mean)
        else:
            cycles = circuit.solve(points, unit.branch, unit.gas_curve, corrections)
        if np.isinf(min(under, over)):
            return cycles
        if unit.utilization(cycles).max() > 1 and not whole:
            return cycles
        return circuit.with_line(cycles, mean, mean - _NEAR_LINE_BOUND * under, mean + _NEAR_LINE_BOUND * over)

    def _resonant_points(self, unit: Subject) -> tuple[Array, Indices]:
        """The speeds at which a harmonic meets a natural frequency, each at its worst setting, the strongest first.

        They are ranked by the amplitude at which friction absorbs what the pump puts in, over its room.
        """
        if not self._has_resonances:
            return np.zeros(0), np.zeros(0, dtype=np.intp)
        line, spectrum, branch = self.circuit.line, self.circuit.spectrum, unit.branch or DampenerBranch(0.0)
        compliance, inertance = float(branch.compliance(unit.gas_curve)), float(branch.inertance)
        naturals = line.resonances(compliance, inertance)
        susceptances = naturals * compliance / (1 - naturals**2 * (compliance * inertance))
        responses = 1 / (susceptances**2 + line.impedance**-2)
        gains, line_room = np.sqrt(1 + (susceptances * line.impedance) ** 2), min(unit.line_rooms)
        if unit.bounds.api_674:
            responses *= np.sqrt(naturals) * gains
        elif line_room < np.inf:
            responses *= np.maximum(1 / unit.room, gains / line_room)
        speeds, modes, forcing = self._likeliest_resonances(naturals, responses)
        if not len(speeds):
            return speeds, modes
        omegas, susceptance, settings = naturals[modes], susceptances[modes], self._settings[:, np.newaxis]
        flows = spectrum.mean_flows(speeds, settings)
        by_line = line.admittance(omegas, flows).real
        # At resonance only friction is left to take the pump's flow. The port's grows with the flow through it.
        by_port, others = SINE_LOSS * branch.loss * susceptance**2, spectrum.ripple_per_speed * speeds
        linear = by_line + by_port * others * spectrum.strokes[settings]
        utilization = 2 * forcing / (linear + np.sqrt(linear**2 + 4 * by_port * abs(susceptance) * forcing))
        weights: Array | float = 1 / unit.room
        if unit.bounds.api_674:
            antinodes = line.antinodes(np.broadcast_to(omegas, flows.shape), flows)
            weights = np.maximum(weights, 2 * antinodes.gain / antinodes.allowed)
        weights = np.maximum(weights, gains[modes] / line_room)
        utilization *= weights
        order = np.argsort(-utilization.max(axis=0))
        return speeds[order], self._settings[utilization.argmax(axis=0)[order]]

    def _likeliest_resonances(self, naturals: Array, responses: Array) -> tuple[Array, Indices, Array]:
        """Where a harmonic meets a natural frequency: the speeds, the modes, and the harmonic's size at each setting.

        They are ranked by that size times the mode's rough response to it, and only the first are kept.
        """
        spectrum, settings = self.circuit.spectrum, self._settings[:, np.newaxis]
        all_speeds = naturals[:, np.newaxis] / (2 * np.pi * spectrum.orders)
        modes, harmonics = np.nonzero((all_speeds > self.slowest) & (all_speeds < self.fastest))
        speeds = all_speeds[modes, harmonics]
        forcing: Array = np.abs(spectrum.amplitudes(speeds, settings, harmonics))
        kept = np.argsort(-forcing.max(axis=0) * responses[modes] / speeds)[:_MOST_RANKED]
        return speeds[kept], modes[kept], forcing[:, kept]

    def quick(self, unit: Subject) -> Cycles:
        """The ends of the range and its strongest resonances. A unit that fails is nearly always caught here."""
        speeds, settings = self.resonant_points(unit)
        if not len(speeds):
            return self.solve(unit, self.end_points, corrections=1)
        speeds = np.concatenate([self.end_points.speeds, speeds[:QUICK_RESONANCES]])
        settings = np.concatenate([self.end_points.settings, settings[:QUICK_RESONANCES]])
        return self.solve(unit, self.circuit.points(speeds, settings), corrections=1)

    def thorough(self, unit: Subject) -> list[Cycles]:
        """Even steps and resonances, and then the neighbourhood of the worst of them."""
        if not self._has_resonances:  # so nothing lies between the ends
            return [self.solve(unit, self._grid(np.unique(self.end_points.speeds), self._all_settings))]
        found = [self.solve(unit, self._even_points, corrections=1)]
        if len(self.resonant_points(unit)[0]):
            found.append(self.solve(unit, self._on_resonances(unit), corrections=1))
        if all(cycles.line_peak is not None and not np.any(cycles.is_line_exact) for cycles in found):
            # A standing wave is highest at its resonance. The line passed there, so it needs no closer look.
            unit = unit.at_the_tee_only()
        is_close = _CLOSE_CALL < max(unit.utilization(cycles).max() for cycles in found) <= 1
        found.append(
            self._around(unit, found, _WORST_POINTS_IN_A_CLOSE_CALL if is_close else _WORST_POINTS, _WIDE_OFFSETS)
        )
        if len(self._all_settings) > 1:
            speeds = _worst_points(unit, found, 2)[0]
            found.append(self.solve(unit, self._grid(speeds, self._all_settings)))
        return [*found, self._around(unit, found, 3, _NARROW_OFFSETS)]

    def _on_resonances(self, unit: Subject) -> Points:
        """The strongest resonances, and the flanks of the first few.

        Across a resonance its harmonic shifts in phase against the others, so their sum often peaks to one side.
        """
        speeds, settings = self.resonant_points(unit)
        flanks = np.clip(np.outer(speeds[:_RESONANCES_WITH_FLANKS], 1 + _FLANKS).ravel(), self.slowest, self.fastest)
        return self.circuit.points(
            np.concatenate([speeds[:THOROUGH_RESONANCES], flanks]),
            np.concatenate(
                [settings[:THOROUGH_RESONANCES], np.repeat(settings[:_RESONANCES_WITH_FLANKS], len(_FLANKS))]
            ),
        )

    def _around(self, unit: Subject, found: Sequence[Cycles], count: int, offsets: Array) -> Cycles:
        speeds, settings, resistances, omegas = _worst_points(unit, found, count)
        line, flows = self.circuit.line, self.circuit.spectrum.mean_flows(speeds, settings)
        # About how far a resonance reaches, as a fraction of the speed; at most half an even step.
        widths = (line.resistance(omegas, flows) + resistances) / (2 * line.inertance * omegas)
        widths = np.minimum(widths, (EVEN_STEP - 1) / 2)
        nearby = np.clip(speeds[:, np.newaxis] * (1 + widths[:, np.newaxis] * offsets), self.slowest, self.fastest)
        return self.solve(unit, self.circuit.points(nearby.ravel(), np.repeat(settings, len(offsets))))

    def curve(self, unit: Subject, also: Sequence[float]) -> tuple[Array, Array, Array]:
        """Speeds that draw the unit's ripple, with these among them, and the peak and the lowest pressure at each."""
        unit, peaks, lows = unit.at_the_tee_only(), [], []
        speeds = np.union1d(self._even_speeds(_CURVE_STEP), [*self.resonant_points(unit)[0][:_CURVE_RESONANCES], *also])
        for some in np.array_split(speeds, len(speeds) // 20 + 1):  # hundreds of harmonics take much memory
            cycles = self.solve(unit, self._grid(some, self._settings))
            peaks.append(cycles.peak.reshape(len(some), -1).max(axis=1))
            lows.append(cycles.lowest.reshape(len(some), -1).min(axis=1))
        return speeds, np.concatenate(peaks), np.concatenate(lows)

    def failing_bands(self, units: Sequence[Subject], widest: float) -> list[tuple[float, float]]:
        """The bands of speed in which any of the units fails, or nearly does. Each reaches to a speed that passes.

        The list is empty if no speed fails, or if the bands cover more than the fraction `widest` of the range.
        """
        resonant = np.concatenate([self.resonant_points(unit)[0][:THOROUGH_RESONANCES] for unit in units])
        speeds = np.unique(np.concatenate([self._even_speeds(_BAND_STEP), resonant]))
        utilization = np.zeros(len(speeds))
        for setting in self._settings.tolist():
            passing = np.flatnonzero(utilization <= 1)  # a speed that fails at one setting needs no look at the others
            if not len(passing):
                break
            points = self.circuit.points(speeds[passing], np.full(len(passing), setting))
            for unit in units:
                utilization[passing] = np.maximum(
                    utilization[passing], unit.utilization(self.solve(unit, points, 1, whole=True))
                )
            bands = self._bands(speeds, utilization)
            if sum(high - low for low, high in bands) > widest * (self.fastest - self.slowest):
                return []
        return bands if utilization.max() > 1 else []

    def _bands(self, speeds: Array, utilization: Array) -> list[tuple[float, float]]:
        edges = np.diff(np.concatenate([[0], utilization > _NEARLY_FAILS, [0]]))
        firsts, lasts = np.flatnonzero(edges > 0), np.flatnonzero(edges < 0) - 1
        bands: list[tuple[float, float]] = []
        for first, last in zip(firsts.tolist(), lasts.tolist(), strict=True):
            low = max(min(speeds[max(first - 1, 0)], speeds[first] * (1 - DRIFT)), self.slowest)
            high = min(max(speeds[min(last + 1, len(speeds) - 1)], speeds[last] * (1 + DRIFT)), self.fastest)
            if bands and low <= bands[-1][1]:
                low = bands.pop()[0]
            bands.append((float(low), float(high)))
        return bands


def _worst_points(unit: Subject, found: Sequence[Cycles], count: int) -> tuple[Array, Indices, Array, Array]:
    """The most strained points: their speeds, settings, port resistances, and most amplified harmonics' frequencies."""
    utilization = np.concatenate([unit.utilization(cycles) for cycles in found])
    places = [(cycles, row) for cycles in found for row in range(len(cycles.peak))]
    all_speeds = np.concatenate([cycles.points.speeds for cycles in found]).tolist()
    rows: list[tuple[float, int, float, float]] = []
    for index in np.argsort(-utilization).tolist():
        speed = all_speeds[index]
        if any(abs(speed / taken[0] - 1) < _SAME_SPEED for taken in rows):
            continue
        cycles, row = places[index]
        points = cycles.points
        omega = points.omegas[row, (abs(cycles.amplitudes[row]) ** 2 * abs(points.admittance[row])).argmax()]
        rows.append((speed, points.settings[row], cycles.port_resistance[row], omega))
        if len(rows) == count:
            break
    speeds, settings, resistances, omegas = (np.array(column) for column in zip(*rows, strict=True))
    return speeds, settings, resistances, omegas
