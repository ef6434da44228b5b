"""The logger on its line."""

from __future__ import annotations

from hydrowiz.applications.diagnose.questions import CHECK_VALVE, HAS_VESSEL, has_line
from hydrowiz.applications.measured.trace import TRACE_KEYS
from hydrowiz.applications.questions.piping import section_parts
from hydrowiz.forms.view import CaseView
from hydrowiz.results.result import Result
from hydrowiz.results.sketch import Sketch, SketchPart


def sketch(case: CaseView, result: Result | None) -> Sketch:
    """The source is on the left, so a pump's line is drawn the other way from a valve's. Without pipes it is empty."""
    if not has_line(case):
        return Sketch("", [])
    peak = result.values.get("peak_pressure") if result else None
    near = [SketchPart("gauge", "logger", TRACE_KEYS, f"peak {case.show(peak.si, peak.kind)}" if peak else "")]
    if case.peek(HAS_VESSEL):
        near.append(SketchPart("vessel", "vessel", ("has_vessel", "vessel_volume", "precharge")))
    pipes = section_parts(case)
    if result and result.recommendation.get("cause") in ("pump_trip", "check_valve_slam", "pump_start", "pulsation"):
        return Sketch("", [SketchPart("pump", "pump"), *near, *pipes, SketchPart("tank", "far end", ("check_valve",))])
    far = SketchPart("check_valve" if case.peek(CHECK_VALVE) else "tank", "far end", ("check_valve",))
    return Sketch("", [far, *reversed(pipes), *reversed(near), SketchPart("valve", "valve or pump")])
