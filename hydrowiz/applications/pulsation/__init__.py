"""Pulsation on the discharge of a reciprocating pump."""

from __future__ import annotations

from hydrowiz.applications.common.pump import pump_of
from hydrowiz.applications.pulsation.questions import STEPS
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Application
from hydrowiz.core.result import Solution
from hydrowiz.units import kinds


def _solve(case: Case) -> Solution:
    from hydrowiz.applications.pulsation.present import solve

    return solve(case)


def _preview(case: Case) -> str:
    return f"Stores {case.show(case.derived(pump_of).stored, kinds.VOLUME)} a cycle"


APPLICATION = Application(
    "pulsation", "Pulsation", "A piston pump's discharge shakes, or its gauge flutters", STEPS, _solve, _preview
)
