"""A pump stops or starts."""

from __future__ import annotations

from hydrowiz.applications.trip.questions import STEPS
from hydrowiz.applications.trip.sketch import preview, sketch
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Application
from hydrowiz.core.result import Solution


def _solve(case: Case) -> Solution:
    from hydrowiz.applications.trip.solve import solve

    return solve(case)


APPLICATION = Application(
    "trip",
    "Pump trip",
    "A main bangs when its pump stops or starts",
    STEPS,
    _solve,
    preview=preview,
    sketch=sketch,
    group="shock",
)
