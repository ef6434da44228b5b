"""From a symptom or a pressure log to its likely cause, and on to the application that cures it."""

from hydrowiz.applications.diagnose.questions import STEPS
from hydrowiz.applications.diagnose.sketch import sketch
from hydrowiz.applications.solving import solver_in
from hydrowiz.forms.questions import Application

APPLICATION = Application(
    "diagnose",
    "Diagnose",
    "Find the cause from a noise, or from a logger's file",
    STEPS,
    solver_in(__name__),
    quick=True,
    sketch=sketch,
    group="cause",
)
