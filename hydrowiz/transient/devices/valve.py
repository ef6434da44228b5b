"""Valves: one that is worked, and one that only stops the flow from turning back."""

import math
from itertools import pairwise
from typing import NamedTuple

from hydrowiz.data import interpolate
from hydrowiz.physics.pipes.valves import VALVE_CURVES, ValveCurve
from hydrowiz.transient.events import schedule_of
from hydrowiz.transient.kernel import nodes, parts
from hydrowiz.transient.network import SHUT, Branch, Mounting, is_positive, require

UNBOUNDED = math.inf


class Valve(NamedTuple):
    """Loses `loss` velocity heads of the flow through `diameter` when it is open. `Close` and `Open` work it."""

    start: str
    end: str
    diameter: float
    loss: float
    is_open: bool = True

    def check(self, name: str) -> None:
        require(is_positive(self.diameter) and 0 <= self.loss < math.inf, name, "a positive diameter and loss")

    def velocity_head(self, density: float) -> float:
        """In Pa per (m³/s)²."""
        return density / 2 / (math.pi / 4 * self.diameter**2) ** 2

    def branch(self, flow: float, density: float) -> Branch:
        return Branch(self.loss * self.velocity_head(density)) if self.is_open else SHUT

    def install(self, mounting: Mounting) -> parts.Part:
        named = [curve for action in mounting.actions if (curve := getattr(action, "curve", None))]
        linear = ValveCurve((0.0, 1.0), (self.loss**-0.5, 0.0)) if self.loss else VALVE_CURVES["gate"]
        curve = named[0] if named else linear
        times, shares = schedule_of(1.0 if self.is_open else 0.0, mounting.actions)
        moves = [(time, 1 - share) for time, share in zip(times, shares, strict=True)]
        # The opening runs straight between the points of the curve, so each that a move passes gets a time of its own.
        points = moves[:1]
        for (start, here), (end, there) in pairwise(moves):
            passed = [travel for travel in curve.travel if min(here, there) < travel < max(here, there)]
            for travel in sorted(passed, reverse=there < here):
                points.append((start + (end - start) * (travel - here) / (there - here), travel))
            points.append((end, there))
        openings = [interpolate(curve.travel, curve.openings, min(travel, max(curve.travel))) for _, travel in points]
        schedule = parts.Schedule([time for time, _ in points], openings)
        fixed_loss = self.loss - curve.openings[0] ** -2
        return MovingValve(mounting, schedule, self.velocity_head(mounting.density), fixed_loss)


class MovingValve(nodes.Link):
    """A valve whose opening, 1/√K, follows a schedule, in series with a fixed loss."""

    def __init__(self, mounting: Mounting, openings: parts.Schedule, velocity_head: float, fixed_loss: float) -> None:
        nodes.Link.__init__(self, mounting.nodes[0], mounting.nodes[1], mounting.flow, mounting.offset)
        self.openings = openings
        self.velocity_head = velocity_head
        self.fixed_loss = fixed_loss

    def begin(self, time: float, span: float) -> None:
        opening = self.openings.at(time)
        self.least_flow = self.most_flow = 0.0
        if opening > 1e-12:
            self.resistance = self.velocity_head * max(self.fixed_loss + 1.0 / (opening * opening), 0.0)
            self.least_flow = -UNBOUNDED
            self.most_flow = UNBOUNDED

    def action_time(self) -> float:
        return self.openings.action_time()


class CheckValve(NamedTuple):
    """Passes flow from `start` to `end` with no loss, and shuts the moment that the flow would reverse."""

    start: str
    end: str

    def check(self, name: str) -> None:
        """It has no numbers that could be wrong."""

    def branch(self, flow: float, density: float) -> Branch:
        return Branch(0.0, least_flow=0.0)

    def install(self, mounting: Mounting) -> parts.Part:
        link = nodes.Link(mounting.nodes[0], mounting.nodes[1], mounting.flow, mounting.offset)
        link.least_flow = 0.0
        return link
