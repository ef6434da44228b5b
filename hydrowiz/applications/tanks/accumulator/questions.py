"""The accumulator's questions."""

from __future__ import annotations

from hydrowiz.applications.questions import liquid, vessel
from hydrowiz.applications.questions.checks import need_above, need_under, scaled
from hydrowiz.errors import InputError
from hydrowiz.forms import readers
from hydrowiz.forms.questions import Default, OneOf, Question, Repeat, Ruled, Step
from hydrowiz.forms.readers import Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.vessels.cycle import CycleStep, mean_flow
from hydrowiz.units import kinds, si

BY_CYCLE = "a machine's cycle"
USUAL_PUMP = 1.1  # times the mean flow
FLOW_NEEDED = kinds.FLOW._replace(rounds_up=True)


def steps_of(case: CaseView) -> list[CycleStep]:
    """The cycle, with a step's volume as an even flow; empty for one delivery. Call it through `case.derived`."""
    if case.side("duty_by") != BY_CYCLE:
        return []
    return [
        CycleStep(step[DURATION], step[FLOW] or (step[VOLUME] or 0.0) / step[DURATION]) for step in case.copies("cycle")
    ]


def _usual_flow(case: CaseView) -> Ruled | None:
    return None if case.scope + "volume" in case.answers else Ruled(0.0, "a rest")


def _check_volume(case: CaseView, _: float) -> None:
    if case.given(FLOW):
        raise InputError("conflict", "Give the step's flow or its volume, not both.")


def _usual_pump(case: CaseView) -> float | None:
    return USUAL_PUMP * mean_flow(case.derived(steps_of)) or None


def _check_pump(case: CaseView, flow: float) -> None:
    if si.exceeds(mean := mean_flow(case.derived(steps_of)), flow):
        least, usual = (case.show(mean * by, FLOW_NEEDED) for by in (1, USUAL_PUMP))
        raise InputError(
            "contradiction",
            f"The cycle draws a mean of {least}, so a smaller pump would run any accumulator empty. Give at least"
            f" that, such as {usual}, or lengthen the rests.",
        )


def _pump_note(case: CaseView, _: float) -> str:
    return f"the mean is {case.show(mean_flow(case.derived(steps_of)), kinds.FLOW, 3)}"


def _check_precharge(case: CaseView, precharge: float) -> None:
    vessel.refuse_vacuum(case, precharge)
    if not vessel.has_installed_unit(case) and si.exceeds(precharge, case[MIN_PRESSURE]):
        need_under(case, precharge, case[MIN_PRESSURE], "the minimum pressure", "It would run empty first: lower it.")


DELIVERED_VOLUME: Question[float | None] = Question(
    "delivered_volume",
    "Delivered volume",
    Quantity(kinds.VOLUME, 1e-8, 100),
    "The liquid to deliver between the maximum and the minimum pressure.",
)
DISCHARGE: Question[str | None] = Question(
    "discharge",
    "Discharge",
    readers.Choice(("fast", "slow")),
    "Fast (n = 1.4) is the safe side. Slow (n = 1) needs many minutes, so that the gas keeps its temperature.",
    default="fast",
)
DURATION: Question[float] = Question(
    "duration", "Duration", Quantity(kinds.TIME, 1e-3, 7 * si.DAY), "How long this step of the cycle lasts."
)
FLOW: Question[float | None] = Question(
    "flow",
    "Flow",
    Quantity(kinds.FLOW, 0, 10),
    "What the machine draws in this step. Leave it empty for a rest.",
    default=Default("0, a rest", _usual_flow),
    first=True,
)
VOLUME: Question[float | None] = Question(
    "volume",
    "Volume",
    Quantity(kinds.VOLUME, 0, 100),
    "All that the machine draws in this step, such as a cylinder's stroke, in place of the flow.",
    optional=True,
    check=_check_volume,
    first=True,
)
PUMP_FLOW: Question[float | None] = Question(
    "pump_flow",
    "Pump flow",
    Quantity(kinds.FLOW, 1e-12, 1e6),
    "What the pump gives until it unloads at the maximum pressure. A larger pump needs a smaller accumulator.",
    default=Default("1.1 × the mean", _usual_pump),
    check=_check_pump,
    note=_pump_note,
    first=True,
)
TIME_CONSTANT: Question[float | None] = Question(
    "time_constant",
    "Time constant",
    Quantity(kinds.TIME, 1e-6, 1e9),
    "How soon the gas comes to its shell's temperature, from the maker or a test. Left empty, the unit must pass"
    " with any from 2 s to 100 s.",
    optional=True,
    more=True,
)
_CYCLE = Repeat(
    "cycle",
    "Step",
    (DURATION, FLOW, VOLUME),
    flat=False,
    help="Add each step of the machine's cycle in its order, and its rests too. The cycle then repeats.",
    columns=("duration", "flow", "volume"),
)
MIN_PRESSURE: Question[float] = Question(
    "min_pressure", "Min pressure", readers.pressure(), "The lowest pressure at which the circuit works."
)
MAX_PRESSURE: Question[float] = Question(
    "max_pressure",
    "Max pressure",
    readers.pressure(),
    "The pressure to which the pump charges the accumulator.",
    check=lambda case, top: need_above(case, top, case[MIN_PRESSURE], "the minimum pressure", "Raise it."),
)
_DUTY = (
    OneOf(
        "duty_by",
        "Duty given as",
        "One delivery is a reserve, with no help from the pump. On a cycle, a small pump serves a machine that draws"
        " in bursts.",
        {"one delivery": (DELIVERED_VOLUME, DISCHARGE), BY_CYCLE: (_CYCLE, PUMP_FLOW, TIME_CONSTANT)},
    ),
    MIN_PRESSURE,
    MAX_PRESSURE,
    liquid.TEMPERATURE._replace(default="60 F", check=None, assumed={"metric": "20 degC"}),
    vessel.relief_question(lambda case: case[MAX_PRESSURE], "the maximum pressure"),
)
_PRECHARGE = vessel.precharge_question(
    Default("0.9 × min pressure", lambda case: scaled(case, 0.9, case[MIN_PRESSURE])),
    _check_precharge,
    "The nitrogen's pressure in the empty vessel.",
)
STEPS = (Step("Duty", _DUTY), vessel.vessel_step(_PRECHARGE))
