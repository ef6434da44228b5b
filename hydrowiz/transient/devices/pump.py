"""A pump that runs, runs down or starts."""

import math
from array import array
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from hydrowiz.transient.events import Start, Trip, schedule_of
from hydrowiz.transient.kernel import nodes, parts
from hydrowiz.transient.network import SHUT, Branch, Mounting, require


class Pump(NamedTuple):
    """Its `curve` holds points of (flow, rise of pressure) at full speed. `Trip` and `Start` work it.

    From one point to the next, and past the last, the rise is a·s² − b·q², where s is the share of full speed and q
    the flow. So two points give the usual parabola. A displacement pump is one point, which is the setting of its
    relief valve, and a `max_flow`. Liquid can flow forward through a pump at rest, unless it `is_isolated`: it then
    passes nothing until it is started.
    """

    start: str
    end: str
    curve: Sequence[tuple[float, float]]
    check_valve: bool = True
    is_running: bool = True
    max_flow: float = math.inf
    is_isolated: bool = False

    def check(self, name: str) -> None:
        is_finite = bool(self.curve) and all(math.isfinite(flow + rise) and flow >= 0 for flow, rise in self.curve)
        falls = all(before[0] < after[0] and before[1] >= after[1] for before, after in pairwise(self.curve))
        require(is_finite and falls and self.max_flow > 0, name, "a curve that does not rise with the flow")

    def pieces(self) -> list[tuple[float, float, float]]:
        """For each piece of the curve, the flow at which it ends, its a and its b."""
        pieces = []
        for (flow, rise), (next_flow, next_rise) in pairwise(self.curve):
            droop = (rise - next_rise) / (next_flow**2 - flow**2)
            pieces.append((next_flow, rise + droop * flow**2, droop))
        return pieces or [(math.inf, self.curve[0][1], 0.0)]

    def branch(self, flow: float, density: float) -> Branch:
        if self.is_isolated and not self.is_running:
            return SHUT
        pieces, speed = self.pieces(), float(self.is_running)
        _, shutoff, droop = pieces[min(sum(flow > piece[0] * speed for piece in pieces), len(pieces) - 1)]
        return Branch(droop, shutoff * speed, 0.0 if self.check_valve else -math.inf, self.max_flow)

    def install(self, mounting: Mounting) -> parts.Part:
        return RunningPump(self, mounting)


class RunningPump(nodes.Link):
    """Without power its torque goes as s², so s falls as 1/(1 + t/τ). A start takes over where it is the faster."""

    def __init__(self, pump: Pump, mounting: Mounting) -> None:
        nodes.Link.__init__(self, mounting.nodes[0], mounting.nodes[1], mounting.flow, 0.0)
        self.least_flow = self.most_flow = 0.0
        self.least_open_flow = 0.0 if pump.check_valve else -math.inf
        self.most_open_flow = pump.max_flow
        self.offset = mounting.offset
        pieces = pump.pieces()
        self.last_piece = len(pieces) - 1
        self.pieces = self.keep(array("d", [number for piece in pieces for number in piece]))
        trips = [action for action in mounting.actions if isinstance(action, Trip)]
        starts = [action for action in mounting.actions if isinstance(action, Start)]
        require(max(len(trips), len(starts)) < 2, mounting.name, "at most one trip and one start in an event")
        self.trip_time = trips[0].at if trips else math.inf
        self.run_down_time = trips[0].duration if trips else 0.0
        self.restarts = bool(starts) and starts[0].at > self.trip_time
        self.ramp = parts.Schedule(*schedule_of(0.0, starts))
        self.opening_time = 0.0
        if pump.is_isolated and not pump.is_running:
            self.opening_time = starts[0].at if starts else math.inf
        self.first_speed = self.speed = 1.0 if pump.is_running else 0.0

    def begin(self, time: float, span: float) -> None:
        if time >= self.opening_time:
            self.least_flow = self.least_open_flow
            self.most_flow = self.most_open_flow
        ramp = self.ramp.at(time)
        self.speed = self.first_speed if self.restarts else max(self.first_speed, ramp)
        if time >= self.trip_time:
            self.speed *= self.run_down_time / (self.run_down_time + time - self.trip_time + 1e-300)
        if self.restarts:
            self.speed = max(self.speed, ramp)

    def follow_curve(self) -> None:
        piece = 0
        while piece < self.last_piece and self.flow > self.pieces[3 * piece] * self.speed:
            piece += 1
        self.rise = (self.pieces[3 * piece + 1] + self.offset) * self.speed * self.speed
        self.resistance = self.pieces[3 * piece + 2]

    def action_time(self) -> float:
        # A run-down never ends, but after four time constants only 4% of the pump's rise is left.
        return max(
            self.trip_time + 4.0 * self.run_down_time if self.trip_time < 1e300 else 0.0, self.ramp.action_time()
        )
