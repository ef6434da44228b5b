"""Pumping a liquefied gas from tank to tank (Smith Pumps, bulletin AL-36)."""

from __future__ import annotations

from hydrowiz.applications.transfer.questions import STEPS, density_of
from hydrowiz.applications.transfer.sketch import sketch
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Application
from hydrowiz.core.result import Solution


def _solve(case: Case) -> Solution:
    from hydrowiz.applications.transfer.present import solve

    return solve(case)


APPLICATION = Application(
    "transfer",
    "Transfer",
    "Pump propane, butane, ammonia or CO2 from tank to tank",
    STEPS,
    _solve,
    density=density_of,
    sketch=sketch,
    group="pump",
)
