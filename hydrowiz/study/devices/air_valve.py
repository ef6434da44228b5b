"""An air valve. Nothing about it varies, and it has no limit of its own."""

from __future__ import annotations

from dataclasses import dataclass

from hydrowiz import transient
from hydrowiz.study.conditions import Condition
from hydrowiz.study.devices.unvarying import Unvarying
from hydrowiz.study.system import Setting


@dataclass(frozen=True)
class FittedAirValve(Unvarying):
    """The engine's valve, as a protective device."""

    valve: transient.AirValve
    kind = "air valve"

    def device(self, condition: Condition, setting: Setting) -> transient.AirValve:
        return self.valve
