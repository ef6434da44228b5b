"""Carry a surge case over to `system`, and a pumped one to `trip`, which sees the line from its other end."""

from __future__ import annotations

from hydrowiz.applications.hammer.as_system import from_surge
from hydrowiz.applications.hammer.surge.inputs import SurgeInputs
from hydrowiz.forms.case import Case
from hydrowiz.results.result import NextStep
from hydrowiz.units import kinds

_SAME_MEANING = (
    *("fluid", "temperature", "specific_gravity", "bulk_modulus", "viscosity", "vapor_pressure", "wave_speed"),
    *("elastic_modulus", "roughness", "max_pressure", "altitude", "atmospheric_pressure"),
    *("events_per_day", "design_life", "room_temperature"),
)


def links_of(case: Case, inputs: SurgeInputs) -> list[NextStep]:
    """The applications that take this line as it is."""
    line = inputs.line
    return [*([trip_link(case, inputs)] if line.source != "tank" else []), *from_surge(case, line.sections, line.flow)]


def trip_link(case: Case, inputs: SurgeInputs) -> NextStep:
    """The liquid, the sections in reverse order, the flow, and the pressure at the valve as that of the delivery."""
    count, answers = len(inputs.line.sections), {}
    for key, text in case.kept().items():
        if key.startswith("pipes."):
            _, number, name = key.split(".", 2)
            answers[f"pipes.{count + 1 - int(number)}.{name}"] = text
        elif key in _SAME_MEANING:
            answers[key] = text
    answers["flow"] = case.kept(("flow",)).get("flow") or case.show.typed(inputs.line.flow, kinds.FLOW, 6)
    answers["delivery_pressure"] = case.show.typed(inputs.line.flow_pressure, kinds.PRESSURE, 6)
    return NextStep("Trip", "trip", answers)
