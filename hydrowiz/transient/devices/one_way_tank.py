"""An open tank behind a check valve, which only feeds the line."""

import math
from typing import NamedTuple

from hydrowiz.transient.devices.surge_tank import Level
from hydrowiz.transient.kernel import parts
from hydrowiz.transient.network import Mounting, is_positive, require
from hydrowiz.units.si import GRAVITY


class OneWayTank(NamedTuple):
    """Its surface starts at `level` above its node. It has no floor, so that its record shows how deep it must be."""

    node: str
    diameter: float
    level: float
    atmosphere: float = 101_325.0

    @property
    def area(self) -> float:
        """Of its surface."""
        return math.pi / 4 * self.diameter**2

    def check(self, name: str) -> None:
        require(is_positive(self.diameter) and is_positive(self.level), name, "a positive diameter and level")

    def install(self, mounting: Mounting) -> parts.Part:
        node = mounting.nodes[0]
        grade = node.static + self.atmosphere + mounting.density * GRAVITY * self.level
        require(grade <= node.grade + 1.0, mounting.name, "a level under the steady head of its node")
        level = Level(node, min(grade, node.grade), self.area, mounting.density, self.atmosphere)
        level.most_inflow = 0.0
        node.add_store(level)
        return level
