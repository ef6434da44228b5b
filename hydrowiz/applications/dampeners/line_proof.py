"""A dampener proved with its line: the worst cycle anywhere in the pump's range. Imports numpy."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from hydrowiz.applications.dampeners.pump_line import PORT_BORES, PumpLine
from hydrowiz.equipment.requirement import VesselChoice
from hydrowiz.physics.acoustics.harmonics import Circuit, Cycles, DampenerBranch
from hydrowiz.physics.acoustics.line_waves import Piping
from hydrowiz.physics.acoustics.speed_sweep import CycleBounds, Subject, Sweep
from hydrowiz.physics.gas.charge import GasCurve
from hydrowiz.physics.pipes.hydraulics import port_bore
from hydrowiz.physics.pumps.crank import Array
from hydrowiz.physics.pumps.pulsation import DisplacementPump

CLEARLY_PASSES = 0.6  # a utilization in the quick search, under which no thorough one is needed
_STANDING_WAVES = 4  # the strongest, that are followed along the line
_MOST_RESONANT_STATES = 3  # of the gas, inside its range, that are tried besides the two ends
ONLY_API_674 = CycleBounds(api_674=True)
Depth = Literal["quick", "thorough if in doubt", "thorough"]


class Found(NamedTuple):
    """A figure, and the row of solved cycles in which it arose."""

    value: float
    cycles: Cycles
    row: int

    @property
    def speed(self) -> float:
        """The pump's speed there."""
        return float(self.cycles.points.speeds[self.row])

    @property
    def stroke(self) -> float:
        """The pump's stroke setting there."""
        return float(self.cycles.points.strokes[self.row])

    def harmonics(self) -> list[Harmonic]:
        """Each harmonic that the pump makes there, the nearest to its API 674 limit first."""
        points, point = self.cycles.points, self.row
        gain, allowed, distance, _ = (column[point] for column in points.antinodes)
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


class LineExtremes(NamedTuple):
    """The extremes over all the `batches` of cycles that were solved. `api_674` is there only if it was a bound.

    `utilization` is the largest swing over the swing that is allowed, so a unit fails above 1.
    """

    subject: Subject
    peak: Found
    lowest: Found
    least_share: Found
    most_share: Found
    api_674: Found | None
    utilization: float
    batches: Sequence[Cycles]

    @property
    def line_extremes(self) -> tuple[float, float]:
        """The lowest and the highest pressure on the line, as far as the search had to follow any cycle along it."""
        exact = [(c.line_lowest, c.line_peak, c.is_line_exact > 0) for c in self.batches if np.any(c.is_line_exact)]
        return (
            min((float(lowest[rows].min()) for lowest, _, rows in exact if lowest is not None), default=math.inf),
            max((float(peak[rows].max()) for _, peak, rows in exact if peak is not None), default=-math.inf),
        )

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


def findings_of(subject: Subject, batches: Sequence[Cycles]) -> LineExtremes:
    """The extremes of some solved cycles."""
    return LineExtremes(
        subject,
        _extreme(batches, lambda cycles: cycles.peak),
        _extreme(batches, lambda cycles: cycles.lowest, least=True),
        _extreme(batches, lambda cycles: cycles.least_share, least=True),
        _extreme(batches, lambda cycles: cycles.most_share),
        _extreme(batches, lambda cycles: cycles.api_674_shares().max(axis=1)) if subject.bounds.api_674 else None,
        max(float(subject.utilization(cycles).max()) for cycles in batches),
        batches,
    )


class LineProof:
    """A pump and its line, against which any number of units are tried. Nothing is solved twice.

    The speeds reach the share `drift` past each end of the pump's own. A line with no pipes takes the mean flow
    alone, so that all the ripple passes through the port.
    """

    def __init__(self, circuit: Circuit, line: PumpLine, speeds: tuple[float, float], drift: float) -> None:
        self.circuit, self.line, self._drift = circuit, line, drift
        self.sweep = Sweep(circuit, speeds[0] * (1 - drift), speeds[1] * (1 + drift))
        self._quick: dict[Subject, LineExtremes] = {}
        self._thorough: dict[Subject, LineExtremes] = {}

    @classmethod
    def of(
        cls, pump: DisplacementPump, line: PumpLine, gauge_pressure: float, drift: float, *, suction: bool = False
    ) -> LineProof:
        """The proof over the pump's whole range."""
        assert pump.speed
        nozzle_pressure = gauge_pressure if line.ends_in_nozzle else 0.0
        piping = Piping(line.pipes, line.density, line.viscosity, line.bulk_modulus, nozzle_pressure)
        return cls(Circuit(pump, piping, suction=suction), line, (pump.slowest, pump.speed), drift)

    def at_lowest_speed(self) -> LineProof:
        """The same at the low end of the range only."""
        slowest = self.circuit.pump.slowest
        return LineProof(self.circuit, self.line, (slowest, slowest), self._drift)

    def branch(self, choice: VesselChoice) -> DampenerBranch:
        """The units with their ports, side by side on one tee."""
        line = self.line
        bore = port_bore(choice.port) if choice.port else line.pipes[0].bore
        area = choice.number * math.pi / 4 * bore**2
        length = PORT_BORES * bore if line.port_length is None else line.port_length
        return DampenerBranch(
            choice.gas_volume, line.density * length / area, line.port_loss * line.density / (2 * area**2)
        )

    def search(self, subject: Subject, *, depth: Depth) -> LineExtremes:
        """The worst that the subject meets in the pump's range.

        A quick search can prove that a unit fails, but only a thorough one that it passes narrowly.
        """
        if depth != "thorough":
            if subject not in self._quick:
                self._quick[subject] = findings_of(subject, [self.sweep.quick(subject)])
            if depth == "quick" or not CLEARLY_PASSES < self._quick[subject].utilization <= 1:
                return self._quick[subject]
        if subject not in self._thorough:
            self._thorough[subject] = findings_of(subject, self.sweep.thorough(subject))
        return self._thorough[subject]

    def worst_harmonic(self, subject: Subject) -> Found:
        """The point at which a harmonic comes nearest to its API 674 limit, and its share of that limit."""
        if subject.bounds.api_674:
            found = self.search(subject, depth="thorough if in doubt").api_674
        else:  # one harmonic is at its highest right on a resonance, which is where a quick search looks
            found = self.search(subject._replace(bounds=ONLY_API_674), depth="quick").api_674
        assert found
        return found

    def along(self, findings: LineExtremes) -> tuple[Array, Array, Array]:
        """Distances along the line, and the highest and lowest pressure at each, over the likeliest points."""
        subject = findings.subject
        mean = subject.gas_curve.pressure
        parts = [(at.speed, int(at.cycles.points.settings[at.row])) for at in (findings.peak, findings.lowest)]
        batches = [cycles for cycles in findings.batches if cycles.line_peak is not None] or findings.batches
        points = [
            point for c in batches for point in zip(c.points.speeds.tolist(), c.points.settings.tolist(), strict=True)
        ]
        for sign in (1, -1):
            heights = np.concatenate([sign * _line_extreme(cycles, mean, sign) for cycles in batches])
            parts += [points[index] for index in np.argsort(-heights)[:_STANDING_WAVES].tolist()]
        speeds, settings = (np.array(column) for column in zip(*dict.fromkeys(parts), strict=True))
        cycles = self.sweep.solve(subject._replace(bounds=CycleBounds()), self.circuit.points(speeds, settings))
        distances, highest, lowest = self.circuit.along(cycles, np.arange(len(speeds)), mean)
        return distances, highest.max(axis=1), lowest.min(axis=1)

    def is_choked(self, branch: DampenerBranch, gas_curve: GasCurve, at: Found) -> bool:
        """Whether the port, more than the gas, resists the harmonics that make most of the swing at this point."""
        omegas, powers = at.cycles.points.omegas[at.row], abs(at.cycles.amplitudes[at.row]) ** 2
        port = np.hypot(omegas * branch.inertance, at.cycles.port_resistance[at.row])
        return bool(powers @ (port * omegas * branch.compliance(gas_curve) > 1) > powers.sum() / 2)

    def tuned_compliances(self, branch: DampenerBranch, least: float, most: float) -> list[float]:
        """The compliances between two that put a strong harmonic in resonance at an end of the range of speeds.

        Any other resonance that lies between the two is met at one of them too, at a speed inside the range.
        """
        if not self.line.pipes:
            return []
        points = self.sweep.end_points
        tuned = 1 / (points.omegas * (points.omegas * branch.inertance + (1 / points.admittance).imag))
        between = (tuned > least) & (tuned < most)
        strengths = abs(points.flows[between]) / points.admittance[between].real
        strongest = dict.fromkeys(round(float(c) / most, 3) for c in tuned[between][np.argsort(-strengths)])
        return [share * most for share in strongest][:_MOST_RESONANT_STATES]

    def resonance(self, branch: DampenerBranch, gas_curve: GasCurve) -> float:
        """The natural frequency of the gas with the line, in Hz."""
        return self.circuit.line.lowest_resonance(float(branch.compliance(gas_curve)), float(branch.inertance))


def _line_extreme(cycles: Cycles, mean: float, sign: int) -> Array:
    """For each cycle, a pressure that the line does not pass upward, or with a `sign` of −1 downward."""
    known = cycles.line_peak if sign > 0 else cycles.line_lowest
    if known is not None:
        return known
    return np.asarray(mean + sign * (abs(cycles.amplitudes) * cycles.points.antinodes.highest).sum(axis=1))
