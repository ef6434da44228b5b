"""Surge (water hammer) at a closing valve.

`questions` and `inputs` read the case, `line` and `studies` make a study of it, `model` finds the numbers, and
`present` words them.
"""

from __future__ import annotations

from hydrowiz.applications.hammer.surge.questions import STEPS
from hydrowiz.applications.hammer.surge.sketch import sketch
from hydrowiz.applications.hammer.surge.steady import sections_of, velocity_of
from hydrowiz.applications.questions.piping import has_plastic
from hydrowiz.applications.solving import solver_in
from hydrowiz.equipment.keys import SPECIFIC_GRAVITY
from hydrowiz.forms.questions import Application
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.vessels.surge import joukowsky_rise, pressure_rise
from hydrowiz.units import kinds


def _preview(case: CaseView) -> str:
    if has_plastic(case):
        rise = joukowsky_rise(case.density(), case.derived(sections_of)[0].wave_speed, velocity_of(case))
    else:
        rise = pressure_rise(velocity_of(case), case[SPECIFIC_GRAVITY])
    return f"A sudden stop adds {case.show(rise, kinds.DIFFERENCE)}"


APPLICATION = Application(
    "surge",
    "Surge",
    "Pipes bang when a valve shuts",
    STEPS,
    solver_in(__name__),
    _preview,
    sketch=sketch,
    group="shock",
)
