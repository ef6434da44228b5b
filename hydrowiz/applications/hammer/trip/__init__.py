"""A pump stops or starts."""

from __future__ import annotations

from hydrowiz.applications.hammer.trip.questions import STEPS
from hydrowiz.applications.hammer.trip.sketch import preview, sketch
from hydrowiz.applications.solving import solver_in
from hydrowiz.forms.questions import Application

APPLICATION = Application(
    "trip",
    "Pump trip",
    "A main bangs when its pump stops or starts",
    STEPS,
    solver_in(__name__),
    preview=preview,
    sketch=sketch,
    group="shock",
)
