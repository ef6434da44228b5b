"""A surge tank, which must neither run dry nor spill. The loss of its orifice is in doubt."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from hydrowiz.study.conditions import Condition
from hydrowiz.study.devices.unvarying import Unvarying
from hydrowiz.study.system import Reading, Setting
from hydrowiz.transient import SurgeTank, TankRecord
from hydrowiz.units.si import GRAVITY, WATER_DENSITY

LEAST_DEPTH = 0.05  # m: with less over its outlet, a tank draws in air and counts as dry


def dryness(record: TankRecord) -> Reading:
    """A tank's lowest level, against the least that it must keep."""
    swing = record.highest_level - record.lowest_level
    return Reading("tank_dry", record.lowest_level, LEAST_DEPTH, False, record.first_level, swing)


@dataclass(frozen=True)
class FittedSurgeTank(Unvarying):
    """The engine's tank, with its rim `top` above its node."""

    tank: SurgeTank
    top: float = math.inf

    @property
    def kind(self) -> tuple[str, bool]:
        return "surge tank", math.isfinite(self.tank.orifice_area)

    def at_corners(self, condition: Condition, setting: Setting) -> Sequence[Condition]:
        if math.isinf(self.tank.orifice_area):
            return (condition,)
        return [condition._replace(orifice_loss=1 + sign * setting.ranges.orifice_loss) for sign in (-1, 1)]

    def device(self, condition: Condition, setting: Setting) -> SurgeTank:
        return self.tank._replace(orifice_area=self.tank.orifice_area / math.sqrt(condition.orifice_loss))

    def compliance(self, setting: Setting) -> float:
        return self.tank.area / (WATER_DENSITY * GRAVITY)  # near enough for any liquid, to choose a time step

    def readings(self, record: TankRecord) -> Sequence[Reading]:
        dry = dryness(record)
        spill = dry._replace(code="tank_top", value=record.highest_level, limit=self.top, is_upper=True)
        return (dry, spill) if math.isfinite(self.top) else (dry,)
