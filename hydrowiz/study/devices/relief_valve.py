"""A relief valve. Nothing about it varies, and it has no limit of its own."""

from __future__ import annotations

from dataclasses import dataclass

from hydrowiz.study.conditions import Condition
from hydrowiz.study.devices.unvarying import Unvarying
from hydrowiz.study.system import Setting
from hydrowiz.transient import ReliefValve


@dataclass(frozen=True)
class FittedReliefValve(Unvarying):
    """The engine's valve, as a protective device. Its record in a run gives the flow and the volume that it spills."""

    valve: ReliefValve
    kind = "relief valve"

    def device(self, condition: Condition, setting: Setting) -> ReliefValve:
        return self.valve
