"""Stored liquid for a hydraulic circuit: one delivery, or a machine's cycle on a small pump."""

from __future__ import annotations

from hydrowiz.applications.tanks.accumulator.questions import STEPS
from hydrowiz.applications.tanks.accumulator.sketch import sketch
from hydrowiz.forms.case import Case
from hydrowiz.forms.questions import Application
from hydrowiz.results.result import Solution


def _solve(case: Case) -> Solution:
    from hydrowiz.applications.tanks.accumulator.present import solve

    return solve(case)


APPLICATION = Application(
    "accumulator", "Accumulator", "A hydraulic circuit needs liquid in reserve", STEPS, _solve, sketch=sketch
)
