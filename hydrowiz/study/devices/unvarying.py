"""What the devices that hold no gas have in common."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from hydrowiz.study.conditions import Condition
from hydrowiz.study.system import Reading, Setting


class Unvarying:
    """The greater part of a `Protector` on which no condition bears."""

    def at_corners(self, condition: Condition, setting: Setting) -> Sequence[Condition]:
        return (condition,)

    def inside(self, setting: Setting) -> Sequence[Condition]:
        return ()

    def across(self, condition: Condition, setting: Setting) -> Sequence[Condition]:
        return (condition,)

    def likely_worst(self, setting: Setting) -> Mapping[str, Condition]:
        return {}

    def felt(self, condition: Condition) -> Condition:
        return condition

    def compliance(self, setting: Setting) -> float:
        return 0.0

    def readings(self, record: Any) -> Sequence[Reading]:
        return ()
