"""The blocked-in line, drawn as it is typed."""

from __future__ import annotations

from hydrowiz.applications.questions.piping import section_parts
from hydrowiz.applications.questions.vessel_sketch import vessel_part
from hydrowiz.applications.tanks.thermal import questions
from hydrowiz.forms.view import CaseView
from hydrowiz.results.result import Result
from hydrowiz.results.sketch import Sketch, SketchPart, joined
from hydrowiz.units import kinds

_HEAT_KEYS = (
    *("fluid", "initial_temperature", "max_temperature", "heat_input", "specific_heat", "specific_gravity"),
    *("vapor_pressure", "viscosity", "expansion_coefficient", "bulk_modulus"),
)


def sketch(case: CaseView, result: Result | None) -> Sketch:
    """The trapped liquid between its two shut valves, with the heat that warms it."""
    warming = joined(case.words(questions.INITIAL_TEMPERATURE), case.words(questions.MAX_TEMPERATURE), between=" to ")
    heat = SketchPart("heat", warming, _HEAT_KEYS)
    if case.side("excess_by") != "the line":
        excess = case.words(questions.EXCESS_VOLUME)
        trapped = [SketchPart("pipe", f"grows {excess}" if excess else "", ("excess_volume",))]
    else:
        trapped = section_parts(case) if case.side("trapped_in") == "pipes" else []
        tank = case.peek(questions.EXTRA_VOLUME)
        if tank or not trapped:
            trapped.append(SketchPart("tank", case.show(tank, kinds.TANK) if tank else "", ("extra_volume",)))
    limit = case.words(questions.MAX_PRESSURE)
    return Sketch(
        "",
        [
            SketchPart(
                "valve", joined("shut", case.words(questions.INITIAL_PRESSURE), between=" at "), ("initial_pressure",)
            ),
            heat,
            *trapped,
            vessel_part(case, result),
            SketchPart("valve", f"limit {limit}" if limit else "shut", ("max_pressure", "relief_pressure")),
        ],
    )
