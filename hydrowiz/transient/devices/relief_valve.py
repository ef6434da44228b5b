"""A relief valve that discharges to the air."""

import math
from typing import NamedTuple

from hydrowiz.physics.pipes.relief import OVERPRESSURE
from hydrowiz.physics.pipes.valves import open_loss
from hydrowiz.transient.kernel import nodes, parts
from hydrowiz.transient.network import Mounting, is_positive, require


class ReliefValve(NamedTuple):
    """Starts to open at `set_pressure`, and has its whole `cv` at 10% more gauge pressure.

    Its whole stroke open takes `opening_time` at the quickest. It shuts as fast as the pressure falls.
    """

    node: str
    set_pressure: float
    cv: float
    opening_time: float = 0.1
    atmosphere: float = 101_325.0

    def check(self, name: str) -> None:
        require(is_positive(self.cv) and 0 <= self.opening_time < math.inf, name, "a positive Cv and opening time")
        require(is_positive(self.set_pressure - self.atmosphere), name, "a setting above the atmosphere")

    def install(self, mounting: Mounting) -> parts.Part:
        node = mounting.nodes[0]
        require(node.grade - node.static <= self.set_pressure, mounting.name, "a setting above the steady pressure")
        disc = Disc(self, node.static, mounting.density)
        node.add_store(disc)
        return disc


class ReliefRecord(NamedTuple):
    """What a relief valve let out."""

    peak_flow: float
    spilled_volume: float


class Disc(nodes.Store):
    """Passes lift·capacity·√(gauge pressure), where the lift runs from 0 to 1."""

    def __init__(self, valve: ReliefValve, static: float, density: float) -> None:
        nodes.Store.__init__(self, static)
        self.outside = static + valve.atmosphere
        self.setting = valve.set_pressure - valve.atmosphere
        self.band = OVERPRESSURE * self.setting
        self.capacity = 1.0 / math.sqrt(open_loss(valve.cv, 1.0, density))
        self.opening_time = valve.opening_time
        self.lift = self.new_lift = self.most_lift = 0.0
        self.span = self.peak_flow = self.spilled = 0.0

    def reading(self) -> float:
        return self.inflow

    def record(self) -> ReliefRecord:
        return ReliefRecord(self.peak_flow, self.spilled)

    def prepare(self, time: float, span: float, impedance: float) -> None:
        self.span = span
        self.most_lift = min(self.lift + span / self.opening_time, 1.0) if self.opening_time > 0.0 else 1.0

    def take(self, offered: float, impedance: float) -> None:
        drive = offered - self.outside
        self.inflow = self.admittance = self.new_lift = 0.0
        if drive <= self.setting:
            return
        # With r for the root of the gauge pressure, r² + relief·lift·r = drive. The most lift is tried first.
        relief = impedance * self.capacity
        lift = self.most_lift
        root = 2.0 * drive / (relief * lift + math.sqrt(relief * lift * relief * lift + 4.0 * drive))
        slope = 2.0 * root + relief * lift
        if root * root < self.setting + lift * self.band:
            # The lift follows the pressure. The equation is then convex, so Newton's method closes in from above.
            root = math.sqrt(self.setting + lift * self.band)
            for _ in range(40):
                lift = (root * root - self.setting) / self.band
                slope = 2.0 * root + relief * (lift + 2.0 * root * root / self.band)
                miss = root * root + relief * lift * root - drive
                if miss < 1e-3:
                    break
                root -= miss / slope
        self.new_lift = lift
        self.inflow = lift * self.capacity * root
        self.admittance = (1.0 - 2.0 * root / slope) / impedance

    def commit(self, time: float) -> None:
        self.lift = self.new_lift
        self.peak_flow = max(self.peak_flow, self.inflow)
        self.spilled += self.span * self.inflow
