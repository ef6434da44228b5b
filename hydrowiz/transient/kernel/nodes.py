"""Where pipes end: nodes, the stores that take in liquid there, and the links that join two of them."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from hydrowiz.transient.kernel import junctions, parts

if TYPE_CHECKING:
    from hydrowiz.transient.kernel.parts import Floats

UNBOUNDED = math.inf
TOLERANCE = 0.02  # Pa: a flow is settled once a further change would move the pressure by less
MOST_TRIALS = 80


class Store(parts.Part):
    """Takes in liquid at a node, or gives it out. Its `commit` may set the three things that the run asks about."""

    def __init__(self, static: float) -> None:
        self.static = static
        self.inflow = 0.0
        self.admittance = 0.0  # how the inflow changes with the grade offered
        self.holding = -UNBOUNDED  # the grade of its gas, while that holds the node up
        self.stopped_flow = 0.0  # the greatest that it has cut off at once
        self.has_turned = False
        self.hit_stop = False

    def prepare(self, time: float, span: float, impedance: float) -> None:
        """Begin a step, at a node whose pipes have this impedance."""

    def take(self, offered: float, impedance: float) -> None:
        """Try the inflow, if the node's grade is `offered` less `impedance` times that inflow."""


class TwoStores(Store):
    """Two stores at one node. To the first, the pipes and the second together are a softer source than the pipes."""

    def __init__(self, first: Store, second: Store) -> None:
        Store.__init__(self, first.static)
        self.first = first
        self.second = second

    def prepare(self, time: float, span: float, impedance: float) -> None:
        self.first.prepare(time, span, impedance)
        self.second.prepare(time, span, impedance)

    def take(self, offered: float, impedance: float) -> None:
        flow = self.first.inflow
        too_little = -UNBOUNDED
        too_much = UNBOUNDED
        stiffness = impedance
        for _ in range(MOST_TRIALS):
            self.second.take(offered - impedance * flow, impedance)
            stiffness = impedance * max(1.0 - impedance * self.second.admittance, 1e-9)
            self.first.take(offered - impedance * (flow + self.second.inflow) + stiffness * flow, stiffness)
            better = self.first.inflow
            if min(abs(better - flow), too_much - too_little) * impedance < TOLERANCE:
                break
            if better > flow:
                too_little = flow
            else:
                too_much = flow
            flow = better if too_little < better < too_much else 0.5 * (too_little + too_much)
        self.inflow = flow + self.second.inflow
        self.admittance = (1.0 - stiffness / impedance * (1.0 - stiffness * self.first.admittance)) / impedance

    def commit(self, time: float) -> None:
        self.first.commit(time)
        self.second.commit(time)
        self.holding = max(self.first.holding, self.second.holding)
        self.stopped_flow = max(self.first.stopped_flow, self.second.stopped_flow)
        self.has_turned = self.first.has_turned or self.second.has_turned
        self.hit_stop = self.first.hit_stop or self.second.hit_stop


class Node(parts.Part):
    """One of the `junctions` that may hold stores, links, a scheduled draw and a vapor cavity.

    In each step the pipes together offer the grade `offered`, less `impedance` times whatever leaves the node.
    """

    def __init__(self, all_nodes: junctions.Junctions, number: int) -> None:
        self.junctions = all_nodes
        self.waves = self.junctions.waves
        self.number = number
        self.junctions.has_node[self.number] = 1.0
        self.static: float = all_nodes.table.statics[number]
        self.grade = self.offered = self.junctions.grades[self.number]
        self.vapor_grade = self.junctions.boiling[self.number]
        self.is_held = False
        self.store: Store | None = None
        self.draw: parts.Schedule | None = None
        self.cavity = self.new_cavity = 0.0
        self.span = 0.0
        self.impedance = 0.0
        self.front_impedance = 0.0  # of the true pipes, which a sudden change of flow meets
        self.stiffness = 0.0  # how the grade falls with the flow that a link takes, at the last trial
        self.taken = 0.0  # by all the links together

    def add_store(self, store: Store) -> None:
        """Let one more store share the node."""
        self.store = store if self.store is None else TwoStores(self.store, store)

    def reading(self) -> float:
        return self.grade - self.static

    def advance(self, time: float, span: float) -> None:
        self.begin(time, span)
        self.balance()
        self.commit(time)

    def begin(self, time: float, span: float) -> None:
        self.span = span
        if self.is_held:
            return
        self.impedance = 1.0 / self.junctions.admittances[self.number]
        inflow = self.junctions.inflows[self.number]
        if span == 0.0:
            self.front_impedance = min(self.impedance, self.junctions.most_impedance)
        if self.cavity > 0.0:  # it must be filled before the pressure can rise
            inflow -= self.cavity / span
        if self.draw is not None:
            inflow -= self.draw.at(time)
        self.offered = inflow * self.impedance
        if self.store is not None:
            self.store.prepare(time, span, self.impedance)

    def solve(self) -> float:
        self.balance()
        return 0.0

    def balance(self) -> None:
        """Find the grade, given what the links take."""
        if self.is_held:
            return
        offered = self.offered - self.impedance * self.taken
        self.grade = offered
        self.stiffness = self.impedance
        self.new_cavity = 0.0
        if self.store is not None:
            self.store.take(offered, self.impedance)
            self.grade -= self.impedance * self.store.inflow
            self.stiffness *= 1.0 - self.impedance * self.store.admittance
        if self.grade < self.vapor_grade:
            shortfall = (self.vapor_grade - offered) / self.impedance
            if self.store is not None:
                self.store.take(self.vapor_grade, 1e-6 * self.impedance)
                shortfall += self.store.inflow
            self.new_cavity = max(shortfall, 0.0) * self.span
            self.grade = self.vapor_grade
            self.stiffness = 0.0

    def commit(self, time: float) -> None:
        grade = self.grade
        if grade <= self.vapor_grade or self.cavity > 0.0:
            self.waves.note_cavity(self.cavity, self.new_cavity)
            self.cavity = self.new_cavity
        if self.store is not None:
            self.store.commit(time)
            self.waves.has_turned |= self.store.has_turned
            self.waves.hit_stop |= self.store.hit_stop
            self.waves.new_doubt = max(self.waves.new_doubt, self.store.stopped_flow * self.front_impedance)
        self.junctions.grades[self.number] = grade


class Link(parts.Part):
    """The grade falls from `start` to `end` by resistance·q·|q| − rise, with the flow q held between two limits."""

    def __init__(self, start: Node, end: Node, flow: float, rise: float) -> None:
        self.start = start
        self.end = end
        self.flow = flow
        self.start.taken += flow
        self.end.taken -= flow
        self.rise = rise
        self.following: Link | None = None  # in its station
        self.resistance = 0.0
        self.least_flow = -UNBOUNDED
        self.most_flow = UNBOUNDED

    def reading(self) -> float:
        return self.flow

    def follow_curve(self) -> None:
        """Set the rise and the resistance that hold at the present flow, if they depend on it."""

    def solve(self) -> float:
        """Find the flow that suits both nodes. Each trial follows their tangents, within a shrinking bracket."""
        impedance = self.start.impedance + self.end.impedance
        before = self.flow
        others_from_start = self.start.taken - before
        others_from_end = self.end.taken + before
        flow = min(max(before, self.least_flow), self.most_flow)
        too_little = -UNBOUNDED
        too_much = UNBOUNDED
        for _ in range(MOST_TRIALS):
            self.flow = flow
            self.start.taken = others_from_start + flow
            self.end.taken = others_from_end - flow
            self.start.balance()
            self.end.balance()
            if self.least_flow == self.most_flow:
                break
            self.follow_curve()
            if flow == 0.0 == self.least_flow and self.start.grade + self.rise <= self.end.grade:
                break  # a check valve that stays shut, as it does for most of a run
            stiffness = max(self.start.stiffness + self.end.stiffness, 1e-9 * impedance)
            drive = self.start.grade - self.end.grade + self.rise + stiffness * flow
            better = 2.0 * drive / (stiffness + math.sqrt(stiffness * stiffness + 4.0 * self.resistance * abs(drive)))
            better = min(max(better, self.least_flow), self.most_flow)
            if min(abs(better - flow), too_much - too_little) * impedance < TOLERANCE:
                break
            if better > flow:
                too_little = flow
            else:
                too_much = flow
            flow = better if too_little < better < too_much else 0.5 * (too_little + too_much)
        return abs(self.flow - before) * impedance

    def set_flow(self, flows: Floats, index: int) -> None:
        """Let this link and those that follow it take their flows from an array, which is put within their limits."""
        flow = min(max(flows[index], self.least_flow), self.most_flow)
        self.start.taken += flow - self.flow
        self.end.taken -= flow - self.flow
        self.flow = flows[index] = flow
        if self.following is not None:
            self.following.set_flow(flows, index + 1)

    def measure(self, figures: Floats, index: int) -> None:
        """Write down, from `index` on, what a station asks of this link and of those that follow it."""
        self.follow_curve()
        loss = self.resistance * abs(self.flow)
        figures[index] = self.start.grade - self.end.grade + self.rise - loss * self.flow
        # From rest a loss has no slope, so it takes that of the chord to the flow that the spare grade would drive.
        slope = 2.0 * loss if loss > 0.0 else math.sqrt(self.resistance * abs(figures[index]))
        figures[index + 1] = slope + 1e-10 * (self.start.impedance + self.end.impedance)
        figures[index + 2] = self.start.stiffness
        figures[index + 3] = self.end.stiffness
        figures[index + 4] = self.least_flow
        figures[index + 5] = self.most_flow
        if self.following is not None:
            self.following.measure(figures, index + 6)
