"""The questions of a pump trip."""

from __future__ import annotations

import math

from hydrowiz.applications.hammer.orifice import AUTO, NONE, OrificeReader, check_orifice, is_pipe_metric
from hydrowiz.applications.hammer.trip import inputs, route
from hydrowiz.applications.hammer.trip.keys import INLET, MIN_PRESSURE, SPEED
from hydrowiz.applications.measured.trace import OVERLAY_QUESTIONS
from hydrowiz.applications.questions import fatigue, liquid, piping, ratings, vessel
from hydrowiz.applications.questions.checks import need_above, need_at_least, need_under, scaled
from hydrowiz.applications.questions.conditions import highest_vapor_pressure
from hydrowiz.applications.questions.inertia import InertiaReader
from hydrowiz.applications.questions.pipe_sections import sections_of
from hydrowiz.equipment.keys import SEPARATOR, VAPOR_PRESSURE
from hydrowiz.errors import InputError
from hydrowiz.forms import readers
from hydrowiz.forms.questions import Default, Item, OneOf, Question, Repeat, Ruled, Step, When
from hydrowiz.forms.readers import Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pipes.profile import ELEVATION_RANGE
from hydrowiz.physics.pumps import pump_trip
from hydrowiz.units import kinds, si

INERTIA_READER = InertiaReader()
_LEVEL = Quantity(kinds.LENGTH, *ELEVATION_RANGE)


def _velocity(case: CaseView, flow: float) -> float:
    return flow / case.derived(piping.pipes_of)[0].area


def _check_flow(case: CaseView, flow: float) -> None:
    for pipe in case.derived(piping.pipes_of):
        if not 1e-3 <= flow / pipe.area <= 30:
            speed = case.show(flow / pipe.area, kinds.VELOCITY)
            raise InputError("out_of_range", f"That is {speed} in the pipe. Check the flow and the pipe size.")


def _check_lift(case: CaseView, level: float) -> None:
    lift = case.derived(inputs.profile_of).elevations[0] - level
    most = (case.atmosphere - highest_vapor_pressure(case)) / (case.density() * si.GRAVITY)
    # A liquid that boils in the open comes from a closed tank, whose pressure the level already includes.
    if lift > 0 and lift >= most:
        lifted, boils = (case.show(length, kinds.LENGTH, 3) for length in (lift, max(most, 0)))
        raise InputError(
            "contradiction",
            f"The pump would stand {lifted} above the liquid, and no pump can lift it more than {boils}."
            " Check the level and its datum. For a borehole or a submerged pump, start the profile at the pump.",
        )


def _duty_head(case: CaseView) -> float:
    return case.derived(inputs.main_of).duty_head


def _duty_note(case: CaseView, _: float) -> str:
    return f"duty head {case.show(_duty_head(case), kinds.LENGTH)}"


def _check_shutoff(case: CaseView, head: float) -> None:
    cure = "A pump's head rises as its flow falls: raise it."
    need_at_least(case, head, _duty_head(case), "the duty head", cure, kinds.LENGTH)


def _estimated_inertia(case: CaseView) -> float:
    return pump_trip.thorley_inertia(case.derived(inputs.shaft_power_of), case[SPEED])


def _pressure_at_pump(case: CaseView) -> float:
    return float(case.derived(inputs.steady_pressures).pressures[0])


def _min_pressure(case: CaseView) -> Ruled:
    if 1.1 * (vapor := highest_vapor_pressure(case)) > case.atmosphere:
        return Ruled(1.1 * vapor, "1.1 × the vapor pressure")
    return Ruled(case.atmosphere, "the atmosphere")


def _check_min_pressure(case: CaseView, least: float) -> None:
    need_above(case, least, case[VAPOR_PRESSURE], "the vapor pressure", "The line would part: raise it.")
    at_pump = _pressure_at_pump(case)
    if case.given(MIN_PRESSURE):
        need_under(case, least, at_pump, "the pressure at the pump in service", "Lower it.")


def _at_highest_pressure(case: CaseView) -> tuple[ratings.LineRating, float]:
    """The rating where the steady pressure is highest, and that pressure. Every other section is held to its own."""
    highest, sections = case.derived(inputs.steady_pressures).highest(), case.derived(inputs.rated_sections)
    heads = [0.0 if section.start <= highest.chainage <= section.end else -math.inf for section in sections]
    return ratings.rating_under(case, heads), highest.pressure


def _max_pressure(case: CaseView) -> Ruled:
    rating, highest = _at_highest_pressure(case)
    if case.derived(sections_of)[rating.section].has_stated_rating and rating.pressure > 1.001 * highest:
        return Ruled(rating.pressure, "the pipe's rating")
    return ratings.capped_limit(
        rating, highest, lambda: scaled(case, 1.5, highest), "1.5 × the highest steady pressure"
    )


def _check_max_pressure(case: CaseView, limit: float) -> None:
    highest = case.derived(inputs.steady_pressures).highest().pressure
    need_above(case, limit, highest, "the highest pressure in service", "No vessel can hold that: raise the limit.")


def _has_no_separator(case: CaseView) -> bool:
    return case[SEPARATOR] == "none"


def _check_precharge(case: CaseView, precharge: float) -> None:
    if not _has_no_separator(case):
        vessel.refuse_vacuum(case, precharge)
    if not vessel.has_installed_unit(case):
        at_pump = _pressure_at_pump(case)
        need_under(case, precharge, at_pump, "the pressure in service", "The vessel would hold no liquid: lower it.")


def _check_level(case: CaseView, _: float) -> None:
    if case.given(PRECHARGE):
        raise InputError("conflict", "Give it or the precharge, not both.")


def air_inlet(case: CaseView) -> float:
    """The inlet that passes the full flow at 0.2 bar of vacuum, rounded up to 5 mm or a quarter of an inch."""
    step = 0.005 if is_pipe_metric(case) else si.INCH / 4
    return math.ceil(pump_trip.air_inlet_bore(case[FLOW], case.atmosphere) / step) * step


FLOW: Question[float] = Question(
    "flow",
    "Flow",
    Quantity(kinds.FLOW, 1e-6, 100),
    "The flow of all the pumps that stop together when the power fails.",
    check=_check_flow,
    offered_unit={"metric": "m3/h"},
    note=lambda case, flow: case.show(_velocity(case, flow), kinds.VELOCITY, 3),
)
_LEVELS = (
    Question(
        "suction_level",
        "Suction level",
        _LEVEL,
        "The level of the liquid that the pump draws from, on the datum of the profile. Without a profile the pump"
        " stands at 0. For a closed tank, add its pressure as a head.",
        check=_check_lift,
    ),
    OneOf(
        "delivery_by",
        "Delivery given as",
        "Give the level of the tank that the main fills, or the pressure that is held at its outlet.",
        {
            "level": (
                Question(
                    "delivery_level",
                    "Delivery level",
                    _LEVEL,
                    "The level of the liquid at the outlet, on the same datum. For a free discharge it is the outlet's"
                    " own elevation.",
                    check=route.check_delivery,
                    note=_duty_note,
                ),
            ),
            "pressure": (
                Question(
                    "delivery_pressure",
                    "Delivery pressure",
                    readers.pressure(),
                    "The pressure that is held at the outlet.",
                    check=route.check_delivery,
                    note=_duty_note,
                ),
            ),
        },
    ),
)
_OVERRIDES = (
    Question(
        "friction_factor",
        "Friction factor",
        Quantity(kinds.NUMBER, 0, 10),
        "Darcy's factor for every section. Leave it empty to have it from the flow and each wall.",
        optional=True,
        usual=(0.008, 0.1),
        more=True,
    ),
    piping.WAVE_SPEED,
)
_PUMP = (
    Question(
        "speed",
        "Pump speed",
        Quantity(kinds.SPEED, 50 * si.RPM, 30_000 * si.RPM),
        "The shaft's speed in service. With the inertia it sets how fast the pump runs down.",
        default="1480",
        assumed={"us": "1780 rpm"},
    ),
    Question(
        "efficiency",
        "Efficiency",
        Quantity(kinds.PERCENT, 0.05, 1),
        "The pump's efficiency in service. It gives the shaft's power, which brakes the pump.",
        default="75",
    ),
    Question(
        "shutoff_head",
        "Shutoff head",
        Quantity(kinds.LENGTH, 1e-3, 20_000),
        "The pump's head at no flow, from its curve.",
        default=Default("1.25 × duty head", lambda case: 1.25 * _duty_head(case)),
        check=_check_shutoff,
    ),
    Question(
        "inertia",
        "Inertia",
        INERTIA_READER,
        "The moment of inertia (WR²) of all the pumps, motors and flywheels that stop; type a GD² as in 12 kgf*m2 GD2."
        " 0 stops them at once. Unless you give it, a vessel must also pass with a pump that stops at once.",
        default=Default("Thorley's estimate", _estimated_inertia),
    ),
    Question(
        "start_time",
        "Start time",
        Quantity(kinds.TIME, 0, 3600),
        "The time that the pump takes to reach its full speed. A direct start takes about half a second. Leave it"
        " empty to have a slower ramp found where that is too hard.",
        default=Default("0.5 s, or the shortest ramp that passes", lambda case: 0.5),
    ),
    Question(
        "reverse_velocity",
        "Reverse velocity",
        Quantity(kinds.VELOCITY, 0, 20),
        "The backward velocity at which the check valve shuts, from its maker's curve against deceleration. With it"
        " the slam is checked.",
        optional=True,
        more=True,
    ),
)
_LIMITS: tuple[Item, ...] = (
    Question(
        "min_pressure",
        "Lowest pressure",
        readers.pressure(),
        "The lowest pressure allowed anywhere on the line. Drinking water should stay above the atmosphere, and a"
        " thin wall or a rubber joint may not bear a vacuum.",
        default=Default("the atmosphere, or 1.1 × the vapor pressure if higher", _min_pressure),
        check=_check_min_pressure,
    ),
    ratings.limit_question(
        Question(
            "max_pressure",
            "Highest pressure",
            readers.pressure(),
            "The highest pressure allowed anywhere on the line.",
            default=Default("the pipe's rating, else 1.5 × the highest steady pressure", _max_pressure),
            check=_check_max_pressure,
        ),
        _at_highest_pressure,
        "surge",
    ),
    vessel.relief_question(_pressure_at_pump, "the pressure in service"),
    *fatigue.LINE_QUESTIONS,
    Repeat(
        "air_valves",
        "Air valve",
        (
            Question(
                "chainage",
                "Air valve at",
                route.ALONG_THE_ROUTE,
                "Its distance along the route, as the profile counts it. That is usually on a summit.",
                check=route.check_air_valve,
            ),
            Question(
                "inlet",
                "Inlet bore",
                Quantity(kinds.DIAMETER, 1e-3, 2),
                "The opening through which it lets air in.",
                default=Default("for the full flow at 0.2 bar of vacuum", air_inlet),
            ),
            Question(
                "outlet",
                "Outlet bore",
                Quantity(kinds.DIAMETER, 0, 2),
                "The opening through which it lets air out. One that vents fast is worse than none.",
                default=Default("a tenth of the inlet", lambda case: case[INLET] / 10),
            ),
        ),
        limit=20,
        least=0,
        flat=False,
        help="Add each air valve of the line. They open only under the atmosphere, so lower the lowest pressure too.",
        columns=("chainage", "inlet", "outlet"),
    ),
)
PRECHARGE: Question[float | None] = Question(
    "precharge",
    "Precharge",
    readers.pressure(),
    "The gas's pressure in the vessel when it holds no liquid. Leave it empty to have the best one found.",
    optional=True,
    check=_check_precharge,
    more=_has_no_separator,
)
LIQUID_LEVEL: Question[float | None] = Question(
    "liquid_level",
    "Liquid in service",
    Quantity(kinds.PERCENT, 0.01, 0.99),
    "The share of an air vessel's volume that is liquid while the pump runs. Leave it empty to have it found.",
    optional=True,
    when=When("to a vessel with no separator", _has_no_separator),
    check=_check_level,
)
RETURN_ORIFICE: Question[float | str] = Question(
    "return_orifice",
    "Inflow orifice",
    OrificeReader(),
    "The bore that throttles the column's return into the vessel; the liquid leaves freely through a check valve"
    " beside it. Type auto to have it sized, or none.",
    default=Default("auto; none for an installed unit", lambda case: NONE if vessel.has_installed_unit(case) else AUTO),
    check=check_orifice,
)
_VESSEL = vessel.vessel_step(
    PRECHARGE,
    LIQUID_LEVEL,
    vessel.LEVEL_BAND,
    RETURN_ORIFICE,
    vessel.EXPONENT._replace(
        help="Makes the simulation use an ideal gas at this exponent in place of both gas bounds."
    ),
    vessel.INLET_LOSS,
    separators=("bladder", "none", "bellows"),
)
STEPS = (
    Step("Fluid", (liquid.fluid_question("water"), *liquid.PROPERTIES)),
    Step("Profile", (route.PROFILE,)),
    Step("Pipe", (route.PIPES, *piping.FOR_ALL_SECTIONS, *_OVERRIDES)),
    Step("Duty", (FLOW, *_LEVELS)),
    Step("Pump", (*_PUMP, *OVERLAY_QUESTIONS)),
    Step("Limits", _LIMITS),
    _VESSEL,
)
