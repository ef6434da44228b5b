"""The inlet of a displacement pump."""

from __future__ import annotations

from hydrowiz.applications.dampeners.pump_line import LIQUID_KEYS, dampener_part, pipe_parts
from hydrowiz.applications.dampeners.pump_notes import pump_part
from hydrowiz.applications.dampeners.suction.questions import LIQUID_LEVEL, SOURCE_PRESSURE, STEPS, acceleration_head_of
from hydrowiz.applications.solving import solver_in
from hydrowiz.forms.questions import Application
from hydrowiz.forms.view import CaseView
from hydrowiz.results.result import Result
from hydrowiz.results.sketch import Sketch, SketchPart
from hydrowiz.units import kinds


def _preview(case: CaseView) -> str:
    return f"Acceleration head {case.show(acceleration_head_of(case), kinds.LENGTH)}"


def _npsh_mark(case: CaseView, result: Result | None) -> str:
    """The NPSH that the pump is left with: behind the pick, or else on the bare line."""
    if not result or "simulated_npsh" not in result.values:
        return ""
    bare = min(
        result.values[key].si for key in ("simulated_npsh", "npsh_available", "wave_npsh") if key in result.values
    )
    return f"NPSH {case.show(result.pick.proof['npsh'].si if result.pick else bare, kinds.LENGTH, 3)}"


def _sketch(case: CaseView, result: Result | None) -> Sketch:
    level, place = case.peek(LIQUID_LEVEL), ""
    if level:
        place = f", {case.show(abs(level), kinds.LENGTH)} {'above' if level > 0 else 'below'}"
    source = SketchPart(
        "tank", f"tank{place}", ("source_pressure", "liquid_level", *LIQUID_KEYS), note=case.words(SOURCE_PRESSURE)
    )
    pump = pump_part(case, _npsh_mark(case, result))
    pump = pump._replace(keys=(*pump.keys, "npsh_required"))
    return Sketch("", [source, *reversed(pipe_parts(case)), dampener_part(case, result), pump])


APPLICATION = Application(
    "suction",
    "Suction",
    "A piston or dosing pump knocks, or starves",
    STEPS,
    solver_in(__name__),
    _preview,
    sketch=_sketch,
    group="pump",
)
