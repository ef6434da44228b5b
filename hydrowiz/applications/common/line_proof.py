"""A dampener proved with its line: the worst cycle anywhere in the pump's range. Imports numpy."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from hydrowiz.applications.common.pump_line import PORT_BORES, PumpLine
from hydrowiz.physics.acoustics import Piping
from hydrowiz.physics.crank import Array
from hydrowiz.physics.gas import GasCurve
from hydrowiz.physics.harmonics import DRIFT, Branch, Circuit, Cycles
from hydrowiz.physics.pipes import port_bore
from hydrowiz.physics.pulsation import Pump
from hydrowiz.physics.speed_sweep import Bounds, Subject, Sweep
from hydrowiz.sizing.requirement import Choice

CLEARLY_PASSES = 0.6  # a unit that uses less of its room than this at the strongest resonances is searched no further
_STANDING_WAVES = 2  # the strongest, that are followed along the line
ONLY_API_674 = Bounds(api_674=True)


class Found(NamedTuple):
    """A figure, and the row of solved cycles in which it arose."""

    value: float
    cycles: Cycles
    row: int

    @property
    def speed(self) -> float:
        """The pump's speed there."""
        return float(self.cycles.points.speeds[self.point])

    @property
    def stroke(self) -> float:
        """The pump's stroke setting there."""
        return float(self.cycles.points.strokes[self.point])

    @property
    def setting(self) -> int:
        """The index of that stroke setting."""
        return int(self.cycles.points.settings[self.point])

    @property
    def point(self) -> int:
        """The index of the operating point. The rows of many units that were solved together share their one."""
        return min(self.row, len(self.cycles.points.speeds) - 1)

    def harmonics(self) -> list[Harmonic]:
        """Each harmonic that the pump makes there, the nearest to its API 674 limit first."""
        points, point = self.cycles.points, self.point
        gain, allowed, distance = (column[point] for column in points.antinodes)
        at_vessel = 2 * abs(self.cycles.amplitudes[self.row])
        columns = points.omegas[point] / (2 * math.pi), at_vessel, at_vessel * gain, allowed, distance
        order = np.argsort(-at_vessel * gain / allowed)
        return [Harmonic(*row) for row in np.array(columns).T[order[:8]].tolist()]


class Harmonic(NamedTuple):
    """One harmonic, peak to peak: at the vessel, and where it comes nearest to the API 674 limit."""

    frequency: float
    at_vessel: float
    swing: float
    allowed: float
    distance: float


class Findings(NamedTuple):
    """The extremes over all the points that were solved for one unit. `api_674` is there only if it was a bound."""

    peak: Found
    lowest: Found
    least_share: Found
    most_share: Found
    api_674: Found | None = None

    @property
    def widest(self) -> Found:
        """Whichever of the peak and the lowest pressure comes in the wider swing."""
        return max(self.peak, self.lowest, key=lambda at: at.cycles.peak[at.row] - at.cycles.lowest[at.row])


def _extreme(batches: Sequence[Cycles], values_of: Callable[[Cycles], Array], *, least: bool = False) -> Found:
    found = []
    for cycles in batches:
        values = values_of(cycles)
        row = int(values.argmin() if least else values.argmax())
        found.append(Found(float(values[row]), cycles, row))
    return (min if least else max)(found, key=lambda at: at.value)


def findings_of(batches: Sequence[Cycles], *, api_674: bool) -> Findings:
    """The extremes of some solved cycles."""
    return Findings(
        _extreme(batches, lambda cycles: cycles.peak),
        _extreme(batches, lambda cycles: cycles.lowest, least=True),
        _extreme(batches, lambda cycles: cycles.least_share, least=True),
        _extreme(batches, lambda cycles: cycles.most_share),
        _extreme(batches, lambda cycles: cycles.api_674_shares().max(axis=1)) if api_674 else None,
    )


class LineProof:
    """A pump and its line, against which any number of units are tried. Nothing is solved twice."""

    def __init__(self, pump: Pump, line: PumpLine, gauge_pressure: float, *, suction: bool = False) -> None:
        assert pump.speed
        self.pump, self.line, self.speed = pump, line, pump.speed
        nozzle_pressure = gauge_pressure if line.ends_in_nozzle else 0.0
        self.piping = Piping(line.pipes, line.density, line.viscosity, line.bulk_modulus, nozzle_pressure)
        self.circuit = Circuit(pump, self.piping, suction=suction)
        self.sweep = Sweep(self.circuit, pump.slowest, pump.speed)
        self._at_one_speed: dict[tuple[Branch | None, GasCurve], Findings] = {}
        self._quick: dict[Subject, tuple[Cycles, float]] = {}
        self._thorough: dict[Subject, Findings] = {}

    def branch(self, choice: Choice) -> Branch:
        """The units with their ports, side by side on one tee."""
        line = self.line
        bore = port_bore(choice.port) if choice.port else line.pipes[0].bore
        area = choice.number * math.pi / 4 * bore**2
        length = PORT_BORES * bore if line.port_length is None else line.port_length
        return Branch(choice.gas_volume, line.density * length / area, line.port_loss * line.density / (2 * area**2))

    def prepare(self, choices: Iterable[Choice], gas_curve: GasCurve) -> None:
        """Solve many units at a pump's one speed together, which costs little more than solving one."""
        if self.pump.has_range:
            return
        wanted = dict.fromkeys(self.branch(choice) for choice in choices)
        branches = [branch for branch in wanted if (branch, gas_curve) not in self._at_one_speed]
        if not branches:
            return
        columns = np.array(branches).T[..., np.newaxis]
        cycles = self.circuit.solve(self.circuit.full_speed, Branch(*columns), gas_curve)
        extremes = [cycles.peak, cycles.lowest, cycles.least_share, cycles.most_share]
        if self.line.api_674_decides:
            extremes.append(cycles.api_674_shares().max(axis=1))
        for row, (branch, values) in enumerate(zip(branches, np.array(extremes).T.tolist(), strict=True)):
            self._at_one_speed[branch, gas_curve] = Findings(*[Found(value, cycles, row) for value in values])

    def strains(self, subject: Subject, volumes: Array) -> Array:
        """At a pump's one speed, how much of its room the subject would use with each of these gas volumes."""
        assert subject.branch
        subject = subject._replace(branch=subject.branch._replace(volume=volumes[:, np.newaxis]))
        return subject.strains(self.sweep.solve(subject, self.circuit.full_speed))

    def quick_strain(self, subject: Subject) -> float:
        """How much of its room the subject uses at the ends of the range and at the strongest resonances."""
        return self._quickly(subject)[1] if self.pump.has_range else self.thorough_strain(subject)

    def thorough_strain(self, subject: Subject) -> float:
        """The most of its room that the subject uses anywhere in the pump's range."""
        found = self.search(subject, thorough=True)
        by_band = subject.strain(found.peak.value, found.lowest.value, found.least_share.value, found.most_share.value)
        return max(by_band, found.api_674.value) if found.api_674 else by_band

    def _quickly(self, subject: Subject) -> tuple[Cycles, float]:
        if subject not in self._quick:
            cycles = self.sweep.quick(subject)
            self._quick[subject] = cycles, float(subject.strains(cycles).max())
        return self._quick[subject]

    def search(self, subject: Subject, *, thorough: bool | None) -> Findings:
        """The worst that the subject meets in the pump's range.

        A quick search can prove that a unit fails, but only a `thorough` one that it passes narrowly. With None, the
        search is thorough only where the quick one leaves a doubt.
        """
        if not self.pump.has_range:
            key = subject.branch, subject.gas_curve
            if key not in self._at_one_speed:
                cycles = self.sweep.solve(subject, self.circuit.full_speed)
                self._at_one_speed[key] = findings_of([cycles], api_674=self.line.api_674_decides)
            return self._at_one_speed[key]
        api_674 = subject.bounds.api_674
        if subject not in self._thorough and not thorough:
            cycles, strain = self._quickly(subject)
            if thorough is False or not CLEARLY_PASSES < strain <= 1:
                return findings_of([cycles], api_674=api_674)
        if subject not in self._thorough:
            self._thorough[subject] = findings_of(self.sweep.thorough(subject), api_674=api_674)
        return self._thorough[subject]

    def worst_harmonic(self, subject: Subject) -> Found:
        """The point at which a harmonic comes nearest to its API 674 limit, and its share of that limit."""
        if not self.pump.has_range:
            _, cycles, row = self.search(subject, thorough=True).peak
            return Found(float(cycles.api_674_shares()[row].max()), cycles, row)
        if subject.bounds.api_674:
            found = self.search(subject, thorough=None).api_674
        else:  # one harmonic is at its highest right on a resonance, which is where a quick search looks
            found = self.search(subject._replace(bounds=ONLY_API_674), thorough=False).api_674
        assert found
        return found

    def nearby(self, subject: Subject) -> Findings:
        """The worst within a small error in the speed, which stands for a like one in the length or the wave speed."""
        sweep = Sweep(self.circuit, self.pump.slowest * (1 - DRIFT), self.speed * (1 + DRIFT))
        return findings_of([sweep.quick(subject)], api_674=False)

    def along(self, subject: Subject, findings: Findings) -> tuple[Array, Array, Array]:
        """Distances along the line, and the highest and lowest pressure at each, over the subject's worst points."""
        if not self.pump.has_range:
            cycles, row = findings.peak.cycles, findings.peak.row
            cycles = cycles._replace(amplitudes=cycles.amplitudes[row : row + 1])
        else:
            # A standing wave can be high along the line though it is low at the vessel, as API 674's search knows.
            cycles = self._quickly(subject._replace(bounds=ONLY_API_674))[0]
            heights = (abs(cycles.amplitudes) * cycles.points.antinodes.gain).sum(axis=1)
            standing = [Found(0.0, cycles, row) for row in np.argsort(-heights)[:_STANDING_WAVES].tolist()]
            worst = dict.fromkeys((at.speed, at.setting) for at in (findings.peak, findings.lowest, *standing))
            points = self.circuit.points(*(np.array(column) for column in zip(*worst, strict=True)))
            cycles = self.sweep.solve(subject, points)
        distances, highest, lowest = self.circuit.along(cycles, subject.gas_curve.pressure)
        return distances, highest.max(axis=1), lowest.min(axis=1)

    def is_choked(self, branch: Branch, gas_curve: GasCurve, at: Found) -> bool:
        """Whether the port, more than the gas, resists the harmonics that make most of the swing at this point."""
        omegas, powers = at.cycles.points.omegas[at.point], abs(at.cycles.amplitudes[at.row]) ** 2
        port = np.hypot(omegas * branch.inertance, at.cycles.port_resistance[at.row])
        return bool(powers @ (port * omegas * branch.compliance(gas_curve) > 1) > powers.sum() / 2)

    def tuned_compliances(self, branch: Branch, least: float, most: float) -> list[float]:
        """The compliances between two that put a strong harmonic in resonance at an end of the range of speeds."""
        speeds = np.array(sorted({self.pump.slowest, self.speed}))
        points = self.circuit.points(speeds, np.zeros(len(speeds), dtype=np.intp))
        tuned = 1 / (points.omegas * (points.omegas * branch.inertance + (1 / points.admittance).imag))
        between = (tuned > least) & (tuned < most)
        strengths = abs(points.flows[between]) / points.admittance[between].real
        return [float(compliance) for compliance in tuned[between][np.argsort(-strengths)[:3]]]

    def resonance(self, subject: Subject) -> float:
        """The natural frequency of the gas with the line, in Hz."""
        assert subject.branch
        compliance = float(subject.branch.compliance(subject.gas_curve))
        return self.circuit.line.lowest_resonance(compliance, float(subject.branch.inertance))
