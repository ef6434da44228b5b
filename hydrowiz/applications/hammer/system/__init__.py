"""A whole piping system, through every event."""

from __future__ import annotations

from hydrowiz.applications.hammer.system.questions import STEPS
from hydrowiz.applications.hammer.system.sketch import sketch
from hydrowiz.forms.case import Case
from hydrowiz.forms.questions import Application
from hydrowiz.results.result import Solution


def _solve(case: Case) -> Solution:
    from hydrowiz.applications.hammer.system.present import solve

    return solve(case)


APPLICATION = Application(
    "system",
    "Piping system",
    "Branches, loops or several pumps need protection",
    STEPS,
    _solve,
    sketch=sketch,
    group="shock",
)
