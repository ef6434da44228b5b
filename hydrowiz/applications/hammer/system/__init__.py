"""A whole piping system, through every event."""

from __future__ import annotations

from hydrowiz.applications.hammer.system.questions import STEPS
from hydrowiz.applications.hammer.system.sketch import sketch
from hydrowiz.applications.solving import solver_in
from hydrowiz.forms.questions import Application

APPLICATION = Application(
    "system",
    "Piping system",
    "Branches, loops or several pumps need protection",
    STEPS,
    solver_in(__name__),
    sketch=sketch,
    group="shock",
)
