"""The surge questions. Most are those of the Hydropad guide's data sheet F-801."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from hydrowiz.applications.hammer.orifice import AUTO, NONE, OrificeReader, check_orifice
from hydrowiz.applications.hammer.surge.keys import FLOW_PRESSURE, LINE_PRESSURE, SOURCE
from hydrowiz.applications.hammer.surge.steady import (
    flow_of,
    lowest_steady,
    rise_pressure,
    sections_of,
    shut_in_of,
    velocity_of,
)
from hydrowiz.applications.measured.trace import OVERLAY_QUESTIONS
from hydrowiz.applications.questions import fatigue, liquid, piping, ratings, vessel
from hydrowiz.applications.questions.checks import default_limit, need_above, need_at_least, need_under, scaled
from hydrowiz.applications.questions.conditions import highest_vapor_pressure
from hydrowiz.applications.questions.pipe_sections import sections_of as pipe_sections_of
from hydrowiz.equipment.keys import VAPOR_PRESSURE
from hydrowiz.errors import InputError
from hydrowiz.forms import readers
from hydrowiz.forms.questions import Default, Item, NoDefault, OneOf, Question, Ruled, Step, When
from hydrowiz.forms.readers import Choice, Flag, Many, Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pipes.valves import VALVE_CURVES, open_loss
from hydrowiz.units import kinds, si

UNDER_FLOW_PRESSURE = 4 * si.PSI
USUAL_VELOCITY = (0.1 * si.FOOT, 25 * si.FOOT)
WORST_VALVE = "worst"
_VELOCITY = Quantity(kinds.VELOCITY, 1e-3, 100)


def _displacement_pump(case: CaseView) -> bool:
    return case[SOURCE] == "displacement pump"


def _check_flow(case: CaseView, _: float) -> None:
    if not _VELOCITY.low <= (velocity := velocity_of(case)) <= _VELOCITY.high:
        speed = case.show(velocity, kinds.VELOCITY)
        raise InputError("out_of_range", f"That is {speed} in the pipe at the valve. Check the flow and the pipe size.")


def _flow_pressure(case: CaseView) -> float:
    loss = sum(section.loss for section in case.derived(sections_of)) + case.derived(rise_pressure)
    if loss > case.gauge(LINE_PRESSURE) + 1:
        lost = case.show(loss, kinds.DIFFERENCE)
        raise NoDefault(
            f"Friction and rise take {lost}, which is more than the line pressure: check the flow and pipes."
        )
    return case[LINE_PRESSURE] - loss


def _check_flow_pressure(case: CaseView, pressure: float) -> None:
    if si.exceeds(pressure, shut_in := shut_in_of(case)):
        raise InputError(
            "contradiction",
            f"{case.show(pressure, kinds.PRESSURE)} is above the shut-in pressure,"
            f" {case.show(shut_in, kinds.PRESSURE)} (the"
            " source's less the rise), so the liquid could not flow. Lower it, or raise the line pressure.",
        )


def _usual_limit(case: CaseView) -> float:
    return default_limit(case, LINE_PRESSURE) + max(-case.derived(rise_pressure), 0)


def _limits_rating(case: CaseView) -> ratings.LineRating | None:
    # The limit holds at every point, so a section that lies under the valve needs no allowance for its depth.
    heights = [max(height, 0.0) for height in ratings.lowest_heights(case.derived(pipe_sections_of), flows_away=False)]
    return ratings.line_rating(case, heights=heights)


def _max_pressure(case: CaseView) -> Ruled:
    words = "1.5 × line pressure, plus the fall" if case.derived(rise_pressure) < 0 else "1.5 × line pressure"
    return ratings.capped_limit(_limits_rating(case), shut_in_of(case), lambda: _usual_limit(case), words)


def _min_pressure(case: CaseView) -> Ruled | None:
    vapor, steady = highest_vapor_pressure(case), case.derived(lowest_steady)
    if steady <= vapor:
        return None  # the line boils as it is, and the case fails for that
    rules = [Ruled(case.atmosphere, "the atmosphere"), Ruled(1.1 * vapor, "1.1 × the vapor pressure")]
    halfway = Ruled((steady + vapor) / 2, "halfway from the steady line's lowest pressure to the vapor pressure")
    return min(max(rules), halfway)


def _check_min_pressure(case: CaseView, least: float) -> None:
    if case.given(MIN_PRESSURE):
        cure = "No vessel can hold the line above that: lower it, or leave it empty."
        need_under(case, least, case.derived(lowest_steady), "the lowest pressure of the flowing line", cure)


def _check_outlet(case: CaseView, pressure: float) -> None:
    if case.given(OUTLET_PRESSURE):
        need_under(case, pressure, case[FLOW_PRESSURE], "the flow pressure", "The liquid could not flow: lower it.")


def _check_cv(case: CaseView, coefficients: list[float]) -> None:
    example = "List them from open to shut, as in 900; 520; 210; 60; 0."
    for before, after in pairwise(coefficients):
        if after > before:
            raise InputError("contradiction", f"The Cv rises from {before:g} to {after:g}, but it must fall. {example}")
    if len(coefficients) < 2 or not coefficients[0]:
        raise InputError("contradiction", f"The Cv must fall from the open valve's to 0. {example}")
    if coefficients[-1]:
        cure = "Add the 0 of the shut valve, and keep the steps of travel even."
        raise InputError("contradiction", f"The list ends at {coefficients[-1]:g}, so the valve never shuts. {cure}")
    loss = open_loss(coefficients[0], flow_of(case), case.density())
    if loss > case[FLOW_PRESSURE] - case[VAPOR_PRESSURE]:
        lost, there = case.show(loss, kinds.DIFFERENCE, 3), case.show(case[FLOW_PRESSURE], kinds.PRESSURE, 3)
        raise InputError(
            "contradiction",
            f"With a Cv of {coefficients[0]:g} the open valve would lose {lost}, but it has only {there} before it."
            " Give the maker's Cv values, not percentages, and check the flow.",
        )


def _has_stroke(case: CaseView) -> bool:
    return bool(case[VALVE_STROKE_TIME])


def _usual_orifice(case: CaseView) -> Ruled:
    if vessel.has_installed_unit(case):
        return Ruled(NONE, "an installed unit is taken to have none")
    return Ruled(AUTO, "sized if the unit needs one")


def _usual_precharge(case: CaseView) -> Ruled:
    words = "flow pressure − 4 psi" if case.units == "us" else "flow pressure − 0.276 bar"
    return Ruled(case[FLOW_PRESSURE] - UNDER_FLOW_PRESSURE, f"{words}, or another if that fails")


def _check_limit(case: CaseView, limit: float) -> None:
    cure = "No vessel can hold the line under that: raise the limit, or lower the source's pressure."
    need_above(case, limit, shut_in_of(case), "the shut-in pressure", cure)


def _check_precharge(case: CaseView, precharge: float) -> None:
    vessel.refuse_vacuum(case, precharge)
    if not vessel.has_installed_unit(case):
        need_under(case, precharge, case[MAX_PRESSURE], "the limit", "The vessel would never open: lower it.")


_FLOW = OneOf(
    "flow_by",
    "Flow given as",
    "Give whichever you know; the other follows from the pipe at the valve.",
    {
        "flow": (
            Question(
                "flow",
                "Flow",
                Quantity(kinds.FLOW, 1e-8, 100),
                "The highest flow that the valve ever stops.",
                check=_check_flow,
                offered_unit={"metric": "m3/h"},
                note=lambda case, _: case.show(velocity_of(case), kinds.VELOCITY, 3),
            ),
        ),
        "velocity": (
            Question(
                "velocity",
                "Velocity",
                _VELOCITY,
                "The highest velocity in the section at the valve.",
                usual=USUAL_VELOCITY,
                note=lambda case, _: case.show(flow_of(case), kinds.FLOW),
            ),
        ),
    },
)
_WITH_A_STROKE = When("with a valve stroke time", _has_stroke)
VALVE_STROKE_TIME: Question[float | None] = Question(
    "valve_stroke_time",
    "Valve stroke time",
    Quantity(kinds.TIME, 0, 18_000),
    "The time that the valve takes from open to shut. Leave it empty for an instant closure, which is the safe side.",
    default=Default("instant", lambda case: 0.0),
)
VALVE_TYPE: Question[str | None] = Question(
    "valve_type",
    "Valve type",
    Choice((*VALVE_CURVES, WORST_VALVE), {f"{name} valve": name for name in VALVE_CURVES}),
    "A gate valve cuts the flow only at the very end of its stroke; the other types cut it sooner. With"
    " 'worst' the design must pass with every type.",
    default=WORST_VALVE,
    when=When(
        "with a valve stroke time and no valve_cv",
        lambda case: _has_stroke(case) and "valve_cv" not in case.answers,
    ),
)
VALVE_CV: Question[Sequence[float] | None] = Question(
    "valve_cv",
    "Maker's Cv curve",
    Many(Quantity(kinds.NUMBER, 0, 1e7)),
    "The valve's Cv at even steps of its travel, from open to shut, such as 900; 520; 210; 60; 0. It"
    " takes the place of the valve type.",
    optional=True,
    when=_WITH_A_STROKE,
    check=_check_cv,
    more=True,
)
CLOSING_TIME: Question[float | None] = Question(
    "closing_time",
    "Closing time",
    Quantity(kinds.TIME, 0, 3600),
    "The time over which the flow really falls, evenly, to zero.",
    default=Default("instant", lambda case: 0.0),
)
_CLOSURE = OneOf(
    "closure_by",
    "Closure given as",
    "The stroke time is the valve's whole travel. The closing time is the part in which the flow really falls.",
    {"stroke time": (VALVE_STROKE_TIME, VALVE_TYPE, VALVE_CV), "closing time": (CLOSING_TIME,)},
    more=True,
)
CHECK_VALVE: Question[bool] = Question(
    "check_valve",
    "Check valve",
    Flag(),
    "Whether a check valve at the source stops the flow from running back. It locks the surge in.",
    default=Default("yes behind a pump, else no", lambda case: case[SOURCE] != "tank"),
    more=lambda case: case[SOURCE] == "tank",
)
MAX_PRESSURE: Question[float] = Question(
    "max_pressure",
    "Max surge pressure",
    readers.pressure(),
    "The highest pressure that any point of the line may see. Use the rating of its weakest part if that is"
    " lower than the default.",
    default=Default("1.5 × line pressure, and never over the pipe's rating", _max_pressure),
    check=_check_limit,
)
MIN_PRESSURE: Question[float | None] = Question(
    "min_pressure",
    "Min pressure",
    readers.pressure(),
    "The lowest pressure that any point of the line may see when the surge swings back.",
    default=Default("the atmosphere, or 1.1 × the vapor pressure if that is higher", _min_pressure),
    check=_check_min_pressure,
    more=True,
)
OUTLET_PRESSURE: Question[float | None] = Question(
    "outlet_pressure",
    "Outlet pressure",
    readers.pressure(),
    "The pressure where the line past the valve ends. The lower it is, the later the valve cuts the flow.",
    default=Default(
        "the atmosphere, or the vapor pressure if that is higher",
        lambda case: max(case.atmosphere, case[VAPOR_PRESSURE]),
    ),
    when=_WITH_A_STROKE,
    check=_check_outlet,
    more=True,
)
_PRESSURES: tuple[Item, ...] = (
    Question("line_pressure", "Line pressure", readers.pressure(), "The normal static pressure at the source."),
    Question(
        "source",
        "Source",
        Choice(("tank", "centrifugal pump", "displacement pump"), {"main": "tank", "reservoir": "tank"}),
        "What feeds the line. A tank or a main holds its pressure; a pump's rises as the flow falls.",
        default="tank",
        first=True,
    ),
    CHECK_VALVE,
    Question(
        "shutoff_pressure",
        "Shutoff pressure",
        readers.pressure(),
        "The pump's pressure at no flow, from its curve.",
        default=Default("1.25 × line pressure", lambda case: scaled(case, 1.25, case[LINE_PRESSURE])),
        when=When("when the source is a centrifugal pump", lambda case: case[SOURCE] == "centrifugal pump"),
        check=lambda case, value: need_at_least(case, value, case[LINE_PRESSURE], "the line pressure", "Raise it."),
    ),
    vessel.relief_question(lambda case: case[LINE_PRESSURE], "the line pressure")._replace(
        optional=lambda case: not _displacement_pump(case), more=lambda case: not _displacement_pump(case)
    ),
    Question(
        "flow_pressure",
        "Flow pressure",
        readers.pressure(),
        "The pressure at the vessel while the valve is open. If you have a gauge reading, give it.",
        default=Default("line pressure less friction and rise", _flow_pressure),
        check=_check_flow_pressure,
    ),
    ratings.limit_question(MAX_PRESSURE, lambda case: (_limits_rating(case), shut_in_of(case)), "surge"),
    MIN_PRESSURE,
    OUTLET_PRESSURE,
    *fatigue.LINE_QUESTIONS,
)
LEG_LENGTH: Question[float | None] = Question(
    "leg_length",
    "Longest straight leg",
    Quantity(kinds.LENGTH, 0.01, 1e6),
    "The longest straight run between two bends. Give it to get the force on the pipe's supports.",
    optional=True,
    more=True,
)
RETURN_ORIFICE: Question[float | str] = Question(
    "return_orifice",
    "Return orifice",
    OrificeReader(),
    "A check valve lets liquid into the vessel freely, and a drilled hole lets it out slowly. Without it a"
    " vessel often throws its liquid back so hard that the line pulls a vacuum and parts.",
    default=Default("auto when picking; none for an installed unit", _usual_orifice),
    check=check_orifice,
    more=lambda case: not vessel.has_installed_unit(case),
)
STEPS = (
    Step("Fluid", (liquid.fluid_question(), *liquid.PROPERTIES)),
    Step(
        "Pipe",
        (
            piping.pipes_question("from the valve back to the source", piping.RISE),
            *piping.FOR_ALL_SECTIONS,
            LEG_LENGTH,
        ),
    ),
    Step(
        "Flow",
        (
            _FLOW,
            _CLOSURE,
            piping.WAVE_SPEED,
            *OVERLAY_QUESTIONS,
        ),
    ),
    Step("Pressures", _PRESSURES),
    vessel.vessel_step(
        vessel.precharge_question(
            Default("flow pressure − 4 psi", _usual_precharge),
            _check_precharge,
            "The nitrogen's pressure in the empty vessel. The maker asks for 3 to 5 psi under the flow pressure.",
        ),
        RETURN_ORIFICE,
        vessel.EXPONENT,
        vessel.INLET_LOSS,
    ),
)
