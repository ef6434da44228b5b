"""A one-way tank, which must not run dry. It is shut off for most of a run, so it does not slow the waves."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from hydrowiz.study.conditions import Condition
from hydrowiz.study.devices.surge_tank import dryness
from hydrowiz.study.devices.unvarying import Unvarying
from hydrowiz.study.system import Reading, Setting
from hydrowiz.transient import OneWayTank, TankRecord


@dataclass(frozen=True)
class FittedOneWayTank(Unvarying):
    """The engine's tank, as a protective device."""

    tank: OneWayTank
    kind = "one-way tank"

    def device(self, condition: Condition, setting: Setting) -> OneWayTank:
        return self.tank

    def readings(self, record: TankRecord) -> Sequence[Reading]:
        return (dryness(record),)
