"""Pumping a liquefied gas from tank to tank (Smith Pumps, bulletin AL-36)."""

from __future__ import annotations

from hydrowiz.applications.solving import solver_in
from hydrowiz.applications.transfer.questions import STEPS, density_of
from hydrowiz.applications.transfer.sketch import sketch
from hydrowiz.forms.questions import Application

APPLICATION = Application(
    "transfer",
    "Transfer",
    "Pump propane, butane, ammonia or CO2 from tank to tank",
    STEPS,
    solver_in(__name__),
    density=density_of,
    sketch=sketch,
    group="pump",
)
