"""A surge tank, and the open level that every kind of tank has."""

import math
from typing import NamedTuple

from hydrowiz.transient.devices.vessel import ORIFICE_COEFFICIENT
from hydrowiz.transient.kernel import nodes, parts
from hydrowiz.transient.network import Mounting, is_positive, require
from hydrowiz.units.si import GRAVITY


class SurgeTank(NamedTuple):
    """An open tank that stands on its node, and starts at the steady level. Its orifice throttles both ways.

    It has neither floor nor rim, so that its record shows how deep and how tall it must be.
    """

    node: str
    diameter: float
    orifice_area: float = math.inf
    atmosphere: float = 101_325.0

    @property
    def area(self) -> float:
        """Of its surface."""
        return math.pi / 4 * self.diameter**2

    def check(self, name: str) -> None:
        require(is_positive(self.diameter) and self.orifice_area > 0, name, "positive sizes")

    def install(self, mounting: Mounting) -> parts.Part:
        node = mounting.nodes[0]
        level = Level(node, node.grade, self.area, mounting.density, self.atmosphere)
        level.loss = mounting.density / 2 / (ORIFICE_COEFFICIENT * self.orifice_area) ** 2
        node.add_store(level)
        return level


class TankRecord(NamedTuple):
    """The levels that a tank went through, in m above its node."""

    first_level: float
    lowest_level: float
    highest_level: float


class Level(nodes.Store):
    """An open surface at a `grade`, which moves with what flows in. That may be held under `most_inflow`."""

    def __init__(self, node: nodes.Node, grade: float, area: float, density: float, atmosphere: float) -> None:
        nodes.Store.__init__(self, node.static)
        self.floor = node.static + atmosphere
        self.specific_weight = density * GRAVITY
        self.slope = self.specific_weight / area
        self.loss = 0.0
        self.most_inflow = float("inf")
        self.grade = self.first = self.lowest = self.highest = grade
        self.recent_start = self.recent_lowest = self.recent_highest = grade
        self.previous_inflow = self.weight = self.base = 0.0

    def height(self, grade: float) -> float:
        """Of the surface above the node."""
        return (grade - self.floor) / self.specific_weight

    def reading(self) -> float:
        return self.height(self.grade)

    def record(self) -> TankRecord:
        return TankRecord(self.height(self.first), self.height(self.lowest), self.height(self.highest))

    def prepare(self, time: float, span: float, impedance: float) -> None:
        # As in a gas vessel, the new flow counts for more than half where the tank would fill within one step.
        self.weight = max(0.5 * span, span - impedance / self.slope)
        self.base = self.grade + self.slope * (span - self.weight) * self.previous_inflow

    def take(self, offered: float, impedance: float) -> None:
        drive = offered - self.base
        stiffness = impedance + self.slope * self.weight
        root = math.sqrt(stiffness * stiffness + 4.0 * self.loss * abs(drive))
        self.inflow = min(2.0 * drive / (stiffness + root), self.most_inflow)
        self.admittance = 1.0 / root if self.inflow < self.most_inflow else 0.0

    def commit(self, time: float) -> None:
        self.grade = self.base + self.slope * self.weight * self.inflow
        self.previous_inflow = self.inflow
        self.lowest = min(self.lowest, self.grade)
        self.highest = max(self.highest, self.grade)
        self.recent_lowest = min(self.recent_lowest, self.grade)
        self.recent_highest = max(self.recent_highest, self.grade)

    def start_period(self) -> float:
        self.recent_start = self.recent_lowest = self.recent_highest = self.grade
        return 1.0 / self.slope if self.previous_inflow < self.most_inflow else 0.0

    def is_unsettled(self) -> bool:
        """Whether it spent the period mostly filling or mostly draining, and has not yet run dry."""
        moved = abs(self.grade - self.recent_start)
        is_one_way = moved > 0.9 * (self.recent_highest - self.recent_lowest)
        return is_one_way and moved > 1e-3 * (self.highest - self.lowest) + 1.0 and self.lowest > self.floor
