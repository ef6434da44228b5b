"""The surge answers, read once into typed data. Everything is in SI, and pressures are absolute."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz.applications.hammer.orifice import AUTO, is_pipe_metric
from hydrowiz.applications.hammer.surge import questions, steady
from hydrowiz.applications.hammer.surge.keys import FLOW_PRESSURE, SOURCE
from hydrowiz.applications.hammer.surge.line import LINE, Closure, SurgeLine
from hydrowiz.applications.hammer.surge.questions import WORST_VALVE
from hydrowiz.applications.questions import fatigue, piping, ratings, vessel
from hydrowiz.applications.questions.conditions import highest_vapor_pressure
from hydrowiz.equipment.requirement import Service
from hydrowiz.forms.case import Case
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.physics.pipes.valves import VALVE_CURVES, curve_from_cv
from hydrowiz.transient import Stretch


class SurgeInputs(NamedTuple):
    """A surge case. A design must pass with each of the `closures`: there are several if no valve type was named."""

    line: SurgeLine
    closures: Sequence[Closure]
    min_pressure: float
    max_pressure: float
    weak_stretches: Sequence[Stretch]  # the sections that may bear less than the limit
    fatigue_stretches: Sequence[Stretch]  # the plastic sections, each with the range of pressure that it may see
    lowest_steady: float
    piping_friction: float  # before it was scaled to give the flow pressure
    service: Service
    charge: Charge
    inlet_loss: float
    return_orifice: float | None
    searches_orifice: bool
    metric_drills: bool
    leg_length: float | None
    has_plastic: bool


def inputs_of(case: Case) -> SurgeInputs:
    """The answers of a case that has no fault."""
    line, service, orifice = _line_of(case), vessel.service_of(case), case[questions.RETURN_ORIFICE]
    return SurgeInputs(
        line=line,
        closures=_closures_of(case, line),
        min_pressure=max(case[questions.MIN_PRESSURE] or 0.0, line.vapor_pressure),
        max_pressure=case[questions.MAX_PRESSURE],
        weak_stretches=_weak_stretches(case, line),
        fatigue_stretches=_stretches(line, fatigue.section_ranges(case)),
        lowest_steady=case.derived(steady.lowest_steady),
        piping_friction=sum(section.loss for section in case.derived(steady.sections_of)),
        service=service,
        charge=vessel.charge_of(case, case[questions.MAX_PRESSURE]),
        inlet_loss=case[vessel.INLET_LOSS],
        return_orifice=None if isinstance(orifice, str) else orifice,
        searches_orifice=orifice == AUTO,
        metric_drills=is_pipe_metric(case),
        leg_length=case[questions.LEG_LENGTH],
        has_plastic=piping.has_plastic(case),
    )


def _line_of(case: Case) -> SurgeLine:
    scale, flow_pressure = steady.friction_scale(case), case[FLOW_PRESSURE]
    sections = [
        section._replace(friction_factor=section.friction_factor * scale, loss=section.loss * scale)
        for section in case.derived(steady.sections_of)
    ]
    return SurgeLine(
        sections,
        density=case.density(),
        vapor_pressure=highest_vapor_pressure(case),
        flow=steady.flow_of(case),
        flow_pressure=flow_pressure,
        shut_in=max(steady.shut_in_of(case), flow_pressure),
        source=case[SOURCE],
        has_check_valve=case[questions.CHECK_VALVE],
        outlet_pressure=case[questions.OUTLET_PRESSURE] or case.atmosphere,
    )


def _closures_of(case: Case, line: SurgeLine) -> list[Closure]:
    stroke = case[questions.VALVE_STROKE_TIME]
    if not stroke:
        return [Closure(case[questions.CLOSING_TIME] or 0.0)]
    if coefficients := case[questions.VALVE_CV]:
        return [Closure(stroke, curve_from_cv(coefficients, line.sections[0].area))]
    valve = case.need(questions.VALVE_TYPE)
    names = list(VALVE_CURVES) if valve == WORST_VALVE else [valve]
    return [Closure(stroke, VALVE_CURVES[name], name) for name in names]


def _weak_stretches(case: Case, line: SurgeLine) -> list[Stretch]:
    """The limit gives way to what each section may bear."""
    limit = 0.9999 * case[questions.MAX_PRESSURE]
    return _stretches(line, [most if most < limit else None for most in ratings.section_limits(case, "surge")])


def _stretches(line: SurgeLine, bounds: Sequence[float | None]) -> list[Stretch]:
    """Each section that has a bound."""
    joints, length = line.joints(), line.length
    return [
        Stretch(LINE, length - joints[index + 1][0], length - joints[index][0], bound)
        for index, bound in enumerate(bounds)
        if bound
    ]
