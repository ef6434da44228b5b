"""The ends of all the pipes, and the nodes at which they meet, in flat arrays.

A step begins by summing the waves that arrive at each node, and finding the grade of each plain one. A plain node has
nothing but pipes and one steady demand, as nearly all of a large network's do. Any other has a `Node`, which then finds
its own grade. The step ends by giving the pipes' ends their new state.
"""

from __future__ import annotations

import math
from typing import Any

import cython

from hydrowiz.transient.kernel import parts, pipes, without_compiler


class Junctions(parts.Part):
    """`table` is a `layout.NodeTable`. The arrays that have an entry for each pipe end have its start's first."""

    def __init__(self, waves: pipes.Waves, table: Any) -> None:
        self.waves = waves
        self.table = table
        self.count = len(table.grades)
        self.pipe_count = len(table.end_nodes) // 2
        self.most_impedance = table.most_impedance * self.waves.wave_speed
        self.end_nodes = parts.integers(table.end_nodes)
        self.offsets = parts.floats(table.offsets)
        self.give = parts.floats(table.give)
        self.demands = parts.floats(table.demands)
        self.orifices = parts.floats(table.orifices)
        self.outsides = parts.floats(table.outsides)
        self.boiling = parts.floats(table.boiling)
        self.grades = self.keep(table.grades[:])
        self.highs = self.keep(table.grades[:])  # since the envelopes were last folded
        self.lows = self.keep(table.grades[:])
        self.highest = self.keep(table.grades[:])
        self.lowest = self.keep(table.grades[:])
        self.highest_times = self.zeros(self.count)
        self.lowest_times = self.zeros(self.count)
        self.has_node = self.zeros(self.count)
        self.cavities = self.zeros(self.count)
        self.admittances = self.zeros(self.count)  # of a node's pipes together
        self.inflows = self.zeros(self.count)  # that they would bring to it at a grade of zero
        self.end_admittances = self.zeros(2 * self.pipe_count)
        self.end_waves = self.zeros(2 * self.pipe_count)
        if not cython.compiled:
            self.quick = (
                without_compiler.NodePasses(self) if min(self.count, 2 * self.pipe_count) >= parts.MANY else None
            )

    def extremes(self, node: int) -> tuple[float, float, float, float]:
        """A node's lowest and highest grade, and the time of each."""
        return self.lowest[node], self.highest[node], self.lowest_times[node], self.highest_times[node]

    def grade(self, node: int) -> float:
        """A node's present grade."""
        return self.grades[node]

    def begin(self, time: float, span: float) -> None:
        if not cython.compiled:  # noqa: SIM102
            if self.quick and span > 0.0:
                self.quick.begin(span)
                return
        if span > 0.0:
            self.meet_waves()
        else:
            self.meet_fronts()
        self.gather(span)

    def meet_waves(self) -> None:
        """Find the wave that arrives at each pipe end from the point next to it, and the admittance that it has."""
        firsts = self.waves.mesh.firsts
        grades = self.waves.grades
        flows = self.waves.flows
        impedances = self.waves.impedances
        resistances = self.waves.mesh.resistances
        for pipe in range(self.pipe_count):
            reach = firsts[pipe]
            flow = flows[reach + 1]
            self.end_waves[2 * pipe] = grades[reach + 1] - impedances[reach] * flow
            self.end_admittances[2 * pipe] = 1.0 / (impedances[reach] + resistances[reach] * abs(flow))
            reach = firsts[pipe + 1] - 2
            flow = flows[reach] + self.waves.gaps[reach] if self.waves.has_boiled else flows[reach]
            self.end_waves[2 * pipe + 1] = grades[reach] + impedances[reach] * flow - self.offsets[pipe]
            self.end_admittances[2 * pipe + 1] = 1.0 / (impedances[reach] + resistances[reach] * abs(flow))

    def meet_fronts(self) -> None:
        """The same in the first instant, when a front has met nothing but the very end of the true pipe."""
        for end in range(2 * self.pipe_count):
            side = end % 2
            point = self.waves.mesh.firsts[end // 2 + side] - side
            impedance = self.waves.mesh.end_impedances[end] * self.waves.wave_speed
            grade = self.waves.grades[point] - side * self.offsets[end // 2]
            self.end_waves[end] = grade + (2 * side - 1) * impedance * self.waves.flows[point]
            self.end_admittances[end] = 1.0 / impedance

    def gather(self, span: float) -> None:
        """Sum the waves at each node, and balance the plain ones."""
        admittances = self.admittances
        inflows = self.inflows
        for node in range(self.count):
            admittances[node] = self.give[node]
            inflows[node] = self.give[node] * self.grades[node]
        for end in range(2 * self.pipe_count):
            node = self.end_nodes[end]
            admittances[node] += self.end_admittances[end]
            inflows[node] += self.end_admittances[end] * self.end_waves[end]
        for node in range(self.count):
            if self.has_node[node] == 0.0:
                self.balance(node, span)

    def balance(self, node: int, span: float) -> None:
        """Find a plain node's grade. An orifice passes its coefficient times the root of the drop across it."""
        inflow = self.inflows[node] - self.demands[node]
        if self.cavities[node] > 0.0:  # it must be filled before the pressure can rise
            inflow -= self.cavities[node] / span
        impedance = 1.0 / self.admittances[node]
        grade = inflow * impedance
        if self.orifices[node] > 0.0 and grade > self.outsides[node]:
            half = 0.5 * impedance * self.orifices[node]
            grade -= 2.0 * half * (math.sqrt(half * half + grade - self.outsides[node]) - half)
        if grade <= self.boiling[node] or self.cavities[node] > 0.0:
            cavity = max(self.boiling[node] - grade, 0.0) * span / impedance
            self.waves.note_cavity(self.cavities[node], cavity)
            self.cavities[node] = cavity
            grade = max(grade, self.boiling[node])
        self.grades[node] = grade

    def commit(self, time: float) -> None:
        if not cython.compiled:  # noqa: SIM102
            if self.quick:
                self.quick.commit(time)
                return
        was_folded = self.waves.was_folded
        for node in range(self.count):
            grade = self.grades[node]
            if grade > self.highest[node] + 0.01:  # a high that only repeats keeps its first time
                self.highest[node] = grade
                self.highest_times[node] = time
            if grade < self.lowest[node] - 0.01:
                self.lowest[node] = grade
                self.lowest_times[node] = time
            high = grade if was_folded else self.highs[node]
            low = grade if was_folded else self.lows[node]
            self.highs[node] = grade if grade > high else high
            self.lows[node] = grade if grade < low else low
        self.scatter()

    def scatter(self) -> None:
        """Give each pipe end the grade of its node, and the flow that then follows from its wave."""
        firsts = self.waves.mesh.firsts
        grades = self.waves.new_grades
        flows = self.waves.new_flows
        highs = self.waves.highs
        lows = self.waves.lows
        for pipe in range(self.pipe_count):
            point = firsts[pipe]
            node = self.end_nodes[2 * pipe]
            grade = self.grades[node]
            flows[point] = self.end_admittances[2 * pipe] * (grade - self.end_waves[2 * pipe])
            grades[point] = grade
            highs[point] = self.highs[node]
            lows[point] = self.lows[node]
            point = firsts[pipe + 1] - 1
            node = self.end_nodes[2 * pipe + 1]
            grade = self.grades[node]
            offset = self.offsets[pipe]
            flows[point] = self.end_admittances[2 * pipe + 1] * (self.end_waves[2 * pipe + 1] - grade)
            grades[point] = grade + offset
            highs[point] = self.highs[node] + offset
            lows[point] = self.lows[node] + offset
