"""Thermal expansion of a blocked-in line."""

from __future__ import annotations

from hydrowiz.applications.solving import solver_in
from hydrowiz.applications.tanks.thermal.questions import STEPS
from hydrowiz.applications.tanks.thermal.sketch import sketch
from hydrowiz.forms.questions import Application

APPLICATION = Application(
    "thermal",
    "Thermal",
    "A blocked-in line builds pressure as it warms",
    STEPS,
    solver_in(__name__),
    sketch=sketch,
    group="volume",
)
