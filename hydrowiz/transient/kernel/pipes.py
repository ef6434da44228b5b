"""The waves in all the pipes of a network, which lie end to end in flat arrays, and their envelopes."""

from __future__ import annotations

from array import array
from typing import TYPE_CHECKING

import cython

from hydrowiz.transient.kernel import parts
from hydrowiz.transient.kernel.without_compiler import sweep_with_numpy

if TYPE_CHECKING:
    from hydrowiz.transient.kernel.parts import Floats

BLOCK = 1024  # points


class Mesh(parts.Part):
    """The pipes cut into reaches that a wave crosses in one `step`, in their steady state. No run changes it.

    Pipe number n has the points from firsts[n] up to firsts[n + 1]. A reach has the index of the point at its start,
    and the last point of a pipe has a dummy. `end_impedances` are those of each true pipe, at its start and its end.
    """

    def __init__(self, firsts: list[int]) -> None:
        self.step = 0.0
        self.size = firsts[len(firsts) - 1]
        self.first_points = array("q", firsts)
        self.firsts = parts.integers(self.first_points)
        self.impedances = self.zeros(self.size)  # in Pa per m³/s
        self.resistances = self.aligned(self.size)  # in Pa per (m³/s)²
        self.end_impedances = self.zeros(2 * len(firsts) - 2)
        self.distances = self.zeros(self.size)  # from the pipe's start
        self.boiling = self.aligned(self.size)  # the grade at which it boils; −∞ where a pipe ends
        self.grades = self.zeros(self.size)
        self.flows = self.zeros(self.size)

    def distances_along(self, pipe: int) -> list[float]:
        """Those of a pipe's points."""
        return [self.distances[point] for point in range(self.firsts[pipe], self.firsts[pipe + 1])]


def sweep(
    start: int,
    stop: int,
    grades: Floats,
    flows: Floats,
    impedances: Floats,
    resistances: Floats,
    boiling: Floats,
    new_grades: Floats,
    new_flows: Floats,
    highs: Floats,
    lows: Floats,
) -> bool:
    """Move some points on by one step, as if nothing could boil, and say whether anything did.

    Each reach carries a wave each way, and at its far end grade = wave ∓ impedance·flow. Friction is added to that
    impedance as resistance·|old flow|, which is stable however large it is. What this makes of a pipe's ends means
    nothing, and their nodes overwrite it. No point needs another's new value, so the compiler takes several at once.
    """
    boils = 0.0
    for point in range(start, stop):
        before, after = flows[point - 1], flows[point + 1]
        behind, ahead = impedances[point - 1], impedances[point]
        forward = grades[point - 1] + behind * before
        backward = grades[point + 1] - ahead * after
        behind += resistances[point - 1] * abs(before)
        flow = (forward - backward) / (behind + (ahead + resistances[point] * abs(after)))
        grade = forward - behind * flow
        new_flows[point] = flow
        new_grades[point] = grade
        highs[point] = grade if grade > highs[point] else highs[point]
        lows[point] = grade if grade < lows[point] else lows[point]
        boils = 1.0 if grade < boiling[point] else boils
    return boils > 0.0


class Waves(parts.Part):
    """The state of a mesh through one run, with every wave faster by the factor `wave_speed`.

    An *envelope* holds each point's highest grade, and after those minus each point's lowest, so that more is always
    worse. `whole` is that of the run, and `recent` that of the current natural period. `feared` is wider than `whole`
    by the `doubt` that was in force at each time. They are brought up to date by `fold`.
    """

    def __init__(self, mesh: Mesh, wave_speed: float) -> None:
        self.mesh = mesh
        self.size = self.mesh.size
        size = self.size
        self.wave_speed = wave_speed
        self.step = mesh.step / wave_speed
        self.has_boiled = False
        self.is_collapsing = False  # whether a cavity at a node is gone, or will be within a step or two
        self.has_turned = False  # whether any vessel's flow has turned back
        self.hit_stop = False
        self.cavity_steps = 0  # that must still be taken with cavities in mind
        self.doubt = self.new_doubt = 0.0  # the greatest jolt so far that no grid can follow
        self.runs_backward = False
        self.was_folded = False  # since the last step
        self.whole = self.zeros(2 * size)
        self.feared = self.zeros(2 * size)
        self.lasting_arrays = self.arrays
        self.impedances = self.aligned(size)
        self.grades = self.aligned(size)
        self.new_grades = self.aligned(size)
        self.flows = self.aligned(size)  # into each point, from the pipe's start
        self.new_flows = self.aligned(size)
        self.gaps = self.zeros(size)  # by how much more flows out, while the point holds a cavity
        self.new_gaps = self.zeros(size)
        self.cavities = self.zeros(size)
        self.highs = self.aligned(size)  # since the last fold
        self.lows = self.aligned(size)
        self.recent = self.zeros(2 * size)
        for point in range(size):
            grade = self.mesh.grades[point]
            self.impedances[point] = self.mesh.impedances[point] * self.wave_speed
            self.flows[point] = self.mesh.flows[point]
            self.grades[point] = self.highs[point] = self.lows[point] = grade
            self.whole[point] = self.recent[point] = self.feared[point] = grade
            self.whole[size + point] = self.recent[size + point] = self.feared[size + point] = -grade

    def move(self) -> None:
        """Find the next state of the points inside the pipes."""
        if self.cavity_steps > 0 or self.sweep():
            self.sweep_with_cavities()

    def sweep(self) -> bool:
        """The quick pass. Whether anything boiled."""
        if not cython.compiled:
            state = self.grades, self.flows, self.impedances, self.mesh.resistances, self.mesh.boiling
            if self.size >= parts.MANY:
                return sweep_with_numpy(*state, self.new_grades, self.new_flows, self.highs, self.lows)
            return sweep(1, self.size - 1, *state, self.new_grades, self.new_flows, self.highs, self.lows)
        # Every other step takes the blocks backward, and so begins with those that are still in the cache.
        self.runs_backward = not self.runs_backward
        blocks = (self.size - 3) // BLOCK + 1
        boils = False
        for block in range(blocks):
            start = 1 + BLOCK * (blocks - 1 - block if self.runs_backward else block)
            boils |= sweep(
                start,
                min(start + BLOCK, self.size - 1),
                self.grades,
                self.flows,
                self.impedances,
                self.mesh.resistances,
                self.mesh.boiling,
                self.new_grades,
                self.new_flows,
                self.highs,
                self.lows,
            )
        return boils

    def sweep_with_cavities(self) -> None:
        """Take the step one point at a time. A point that would boil opens a cavity, and stays at vapor pressure."""
        self.cavity_steps -= 1
        for point in range(1, self.size - 1):
            outflow = self.flows[point - 1] + self.gaps[point - 1]
            forward = self.grades[point - 1] + self.impedances[point - 1] * outflow
            backward = self.grades[point + 1] - self.impedances[point] * self.flows[point + 1]
            behind = self.impedances[point - 1] + self.mesh.resistances[point - 1] * abs(outflow)
            ahead = self.impedances[point] + self.mesh.resistances[point] * abs(self.flows[point + 1])
            room = self.step * (1.0 / behind + 1.0 / ahead)  # that the liquid leaves, for each Pa more at the point
            full = forward - behind * (forward - backward) / (behind + ahead) - self.cavities[point] / room
            grade = max(full, self.mesh.boiling[point])
            self.new_grades[point] = grade
            self.new_flows[point] = (forward - grade) / behind
            self.new_gaps[point] = 0.0
            if grade > full or self.cavities[point] > 0.0:
                self.cavities[point] = (grade - full) * room
                self.new_gaps[point] = (grade - backward) / ahead - self.new_flows[point]
                self.has_boiled = True
                self.cavity_steps = 2  # until both arrays of gaps are clear again
            self.highs[point] = max(self.highs[point], grade)
            self.lows[point] = min(self.lows[point], grade)

    def note_cavity(self, before: float, after: float) -> None:
        """Learn of a cavity at a node, from its volume before and after this step."""
        self.has_boiled = True
        self.is_collapsing |= after < 1.5 * (before - after)

    def swap(self) -> None:
        """Make the new state the present one."""
        self.grades, self.new_grades = self.new_grades, self.grades
        self.flows, self.new_flows = self.new_flows, self.flows
        self.gaps, self.new_gaps = self.new_gaps, self.gaps
        self.was_folded = False
        if self.new_doubt > self.doubt:  # what came before the jolt is not in doubt
            self.fold()

    def fold(self) -> None:
        """Add the highs and lows to the envelopes, and start them anew."""
        for side in range(2):
            for point in range(self.size):
                index = side * self.size + point
                worst = -self.lows[point] if side else self.highs[point]
                self.whole[index] = max(self.whole[index], worst)
                self.recent[index] = max(self.recent[index], worst)
                self.feared[index] = max(self.feared[index], worst + self.doubt)
        for point in range(self.size):
            self.highs[point] = self.lows[point] = self.grades[point]
        self.doubt = self.new_doubt
        self.was_folded = True

    def start_period(self) -> float:
        for point in range(self.size):
            self.recent[point] = self.grades[point]
            self.recent[self.size + point] = -self.grades[point]
        return 0.0

    def swing(self) -> float:
        """The greatest range of any point, up to the last fold."""
        swing = 0.0
        for point in range(self.size):
            swing = max(swing, self.whole[point] + self.whole[self.size + point])
        return swing

    def shed(self) -> None:
        """End the run, and let go of all but `whole` and `feared`. A study keeps hundreds of runs."""
        self.impedances = self.grades = self.new_grades = self.flows = self.new_flows = self.whole
        self.gaps = self.new_gaps = self.cavities = self.highs = self.lows = self.recent = self.whole
        self.arrays = self.lasting_arrays

    def is_finite(self) -> bool:
        """Whether every grade is still a number."""
        total = 0.0
        for point in range(self.size):
            total += self.grades[point]
        return abs(total) < 1e300


class Inflow(parts.Part):
    """Reads the flow at a point."""

    def __init__(self, waves: Waves, point: int) -> None:
        self.waves = waves
        self.point = point

    def reading(self) -> float:
        return self.waves.flows[self.point]
