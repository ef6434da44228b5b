"""The pump, the accumulator and the circuit."""

from __future__ import annotations

from hydrowiz.applications.questions.keys import RELIEF_PRESSURE
from hydrowiz.applications.questions.vessel_sketch import vessel_part
from hydrowiz.applications.tanks.accumulator.questions import BY_CYCLE
from hydrowiz.forms.view import CaseView
from hydrowiz.results.result import Result
from hydrowiz.results.sketch import Sketch, SketchPart


def sketch(case: CaseView, result: Result | None) -> Sketch:
    """From a case that may be half typed."""
    high, low, delivered, flow = map(case.words, ("max_pressure", "min_pressure", "delivered_volume", "pump_flow"))
    duty = f"delivers {delivered}" if delivered else ""
    if case.side("duty_by") == BY_CYCLE:
        duty = f"{case.count('cycle')}-step cycle"
    parts = [
        SketchPart("pump", f"{flow or 'charges'} to {high}" if high else flow, ("max_pressure", "pump_flow")),
        vessel_part(case, result, "accumulator"),
        SketchPart("pipe", duty, ("delivered_volume", "cycle", "discharge", "temperature")),
        SketchPart("relief_valve", case.words(RELIEF_PRESSURE), ("relief_pressure",)),
        SketchPart("outlet", f"needs {low}" if low else "circuit", ("min_pressure",)),
    ]
    return Sketch("", parts)
