"""The inlet of a reciprocating pump."""

from __future__ import annotations

from hydrowiz.applications.suction.questions import STEPS, acceleration_head_of
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Application
from hydrowiz.core.result import Solution
from hydrowiz.units import kinds


def _solve(case: Case) -> Solution:
    from hydrowiz.applications.suction.present import solve

    return solve(case)


def _preview(case: Case) -> str:
    return f"Acceleration head {case.show(acceleration_head_of(case), kinds.LENGTH)}"


APPLICATION = Application(
    "suction", "Suction", "A piston pump knocks, or starves at its inlet", STEPS, _solve, _preview
)
