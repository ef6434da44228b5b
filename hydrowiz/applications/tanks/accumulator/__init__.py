"""Stored liquid for a hydraulic circuit: one delivery, or a machine's cycle on a small pump."""

from __future__ import annotations

from hydrowiz.applications.solving import solver_in
from hydrowiz.applications.tanks.accumulator.questions import STEPS
from hydrowiz.applications.tanks.accumulator.sketch import sketch
from hydrowiz.forms.questions import Application

APPLICATION = Application(
    "accumulator",
    "Accumulator",
    "A hydraulic circuit needs liquid in reserve",
    STEPS,
    solver_in(__name__),
    sketch=sketch,
)
