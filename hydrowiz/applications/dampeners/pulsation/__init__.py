"""Pulsation on the discharge of a displacement pump."""

from __future__ import annotations

from hydrowiz.applications.dampeners.pulsation.questions import LINE_END, PRESSURE, STEPS, has_line
from hydrowiz.applications.dampeners.pump import pump_of
from hydrowiz.applications.dampeners.pump_line import LIQUID_KEYS, dampener_part, pipe_parts
from hydrowiz.applications.dampeners.pump_notes import pump_part
from hydrowiz.applications.solving import solver_in
from hydrowiz.forms.questions import Application
from hydrowiz.forms.view import CaseView
from hydrowiz.results.result import Result
from hydrowiz.results.sketch import Sketch, SketchPart
from hydrowiz.units import kinds

_PRESSURE_KEYS = ("pressure", "pulsation", "min_pressure", "max_pressure", "lowest_pressure", "relief_pressure")


def _preview(case: CaseView) -> str:
    return f"Stores {case.show(case.derived(pump_of).stored, kinds.VOLUME)} a cycle"


def _sketch(case: CaseView, result: Result | None) -> Sketch:
    left = result.pick.proof["pulsation"] if result and result.pick else None
    mark = f"±{case.show(left.si, left.kind, 3)} here" if left else ""
    pipes = pipe_parts(case) if has_line(case) else [SketchPart("pipe", "", ["line_by"])]
    end = case.words(LINE_END) if has_line(case) else ""
    label = ", ".join(filter(None, (end, case.words(PRESSURE))))
    far_end = SketchPart("tank" if end == "tank" else "outlet", label, (*_PRESSURE_KEYS, "band_by", "line_end"))
    pump = pump_part(case)
    pump = pump._replace(keys=(*pump.keys, *LIQUID_KEYS))
    return Sketch("", [pump, dampener_part(case, result, mark), *pipes, far_end])


APPLICATION = Application(
    "pulsation",
    "Pulsation",
    "A pump's discharge pulses, or its gauge flutters",
    STEPS,
    solver_in(__name__),
    _preview,
    sketch=_sketch,
    group="pump",
)
