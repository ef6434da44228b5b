"""The surge questions (data sheet F-801), and the steady state that they describe."""

from __future__ import annotations

from hydrowiz.applications.common import liquid, piping, vessel
from hydrowiz.applications.common.checks import default_limit, need_above, need_at_least, need_under, scaled
from hydrowiz.core import readers
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Default, NoDefault, OneOf, Question, Ruled, Step, When
from hydrowiz.core.readers import Choice, Quantity
from hydrowiz.errors import InputError
from hydrowiz.physics.line import Section
from hydrowiz.units import kinds, si

EFFECTIVE_SHARE = 0.2  # of a valve's travel, over which it really cuts the flow
UNDER_FLOW_PRESSURE = 4 * si.PSI
USUAL_VELOCITY = (0.1 * si.FOOT, 25 * si.FOOT)
_VELOCITY = Quantity(kinds.VELOCITY, 1e-3, 100)


def velocity_of(case: Case) -> float:
    """In the section at the valve."""
    return float(case["velocity"] or case["flow"] / case.derived(piping.pipes_of)[0].area)


def flow_of(case: Case) -> float:
    """With the valve open."""
    return float(case["flow"] or case["velocity"] * case.derived(piping.pipes_of)[0].area)


def sections_of(case: Case) -> list[Section]:
    """The line at that flow, with its true friction. Call it through `case.derived`."""
    return piping.flowing(case, flow_of(case))


def rise_pressure(case: Case) -> float:
    """What the liquid loses by climbing from the source to the valve."""
    return case.density() * si.GRAVITY * sum(pipe.rise for pipe in case.derived(piping.pipes_of))


def shut_in_of(case: Case) -> float:
    """Where the vessel sits with the valve shut."""
    key = {"tank": "line_pressure", "centrifugal pump": "shutoff_pressure"}.get(case["source"], "relief_pressure")
    return float(case[key] - case.derived(rise_pressure))


def closing_time_of(case: Case) -> float:
    """The time over which the flow falls to zero."""
    return float(case["closing_time"] or EFFECTIVE_SHARE * (case["valve_stroke_time"] or 0))


def _displacement_pump(case: Case) -> bool:
    return bool(case["source"] == "displacement pump")


def _check_flow(case: Case, _: float) -> None:
    if not _VELOCITY.low <= (velocity := velocity_of(case)) <= _VELOCITY.high:
        speed = case.show(velocity, kinds.VELOCITY)
        raise InputError("out_of_range", f"That is {speed} in the pipe at the valve. Check the flow and the pipe size.")


def _flow_pressure(case: Case) -> float:
    loss = sum(section.loss for section in case.derived(sections_of)) + case.derived(rise_pressure)
    if loss > case.gauge("line_pressure") + 1:
        lost = case.show(loss, kinds.DIFFERENCE)
        raise NoDefault(
            f"Friction and rise take {lost}, which is more than the line pressure: check the flow and pipes."
        )
    return float(case["line_pressure"] - loss)


def _check_flow_pressure(case: Case, pressure: float) -> None:
    if si.exceeds(pressure, shut_in := shut_in_of(case)):
        raise InputError(
            "contradiction",
            f"{case.show(pressure, kinds.PRESSURE)} is above the shut-in pressure,"
            f" {case.show(shut_in, kinds.PRESSURE)} (the"
            " source's less the rise), so the liquid could not flow. Lower it, or raise the line pressure.",
        )


def _max_pressure(case: Case) -> Ruled:
    limit = default_limit(case, "line_pressure")
    fall = -case.derived(rise_pressure)
    return (
        Ruled(limit + fall, "1.5 × line pressure, plus the fall") if fall > 0 else Ruled(limit, "1.5 × line pressure")
    )


def _check_limit(case: Case, limit: float) -> None:
    cure = "No vessel can hold the line under that: raise the limit, or lower the source's pressure."
    need_above(case, limit, shut_in_of(case), "the shut-in pressure", cure)


def _check_precharge(case: Case, precharge: float) -> None:
    vessel.refuse_vacuum(case, precharge)
    if not case.given("installed_model"):
        need_under(case, precharge, case["max_pressure"], "the limit", "The vessel would never open: lower it.")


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
_CLOSURE = OneOf(
    "closure_by",
    "Closure given as",
    "The stroke time is the valve's whole travel. The closing time is the part in which the flow really falls.",
    {
        "stroke time": (
            Question(
                "valve_stroke_time",
                "Valve stroke time",
                Quantity(kinds.TIME, 0, 18_000),
                "The valve's travel from open to shut. Most valves cut the flow only in the last fifth, so 0.2 × this"
                " is the closing time (a rule of thumb). An instant closure is the safe side.",
                default=Default("instant", lambda case: 0.0),
                note=lambda case, time: f"closes in {case.show(closing_time_of(case), kinds.TIME)}" if time else "",
            ),
        ),
        "closing time": (
            Question(
                "closing_time",
                "Closing time",
                Quantity(kinds.TIME, 0, 3600),
                "The time over which the flow really falls, evenly, to zero.",
                default=Default("instant", lambda case: 0.0),
            ),
        ),
    },
    more=True,
)
_PRESSURES = (
    Question(
        "source",
        "Source",
        Choice(("tank", "centrifugal pump", "displacement pump"), {"main": "tank", "reservoir": "tank"}),
        "What feeds the line. A tank or a main holds its pressure; a pump's rises as the flow falls.",
        default="tank",
    ),
    Question("line_pressure", "Line pressure", readers.pressure(), "The normal static pressure at the source."),
    Question(
        "shutoff_pressure",
        "Shutoff pressure",
        readers.pressure(),
        "The pump's pressure at no flow, from its curve.",
        default=Default("1.25 × line pressure", lambda case: scaled(case, 1.25, case["line_pressure"])),
        when=When("when the source is a centrifugal pump", lambda case: case["source"] == "centrifugal pump"),
        check=lambda case, value: need_at_least(case, value, case["line_pressure"], "the line pressure", "Raise it."),
    ),
    vessel.relief_question(lambda case: case["line_pressure"], "the line pressure")._replace(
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
    Question(
        "max_pressure",
        "Max surge pressure",
        readers.pressure(),
        "The highest pressure that the line may see when the valve shuts. Use the rating of its weakest part if that"
        " is lower than the default.",
        default=Default("1.5 × line pressure", _max_pressure),
        check=_check_limit,
    ),
)
STEPS = (
    Step("Fluid", (liquid.fluid_question(), *liquid.PROPERTIES)),
    Step("Pipe", (piping.pipes_question("from the valve back to the source", piping.RISE),)),
    Step(
        "Flow",
        (
            _FLOW,
            _CLOSURE,
            Question(
                "wave_speed",
                "Wave speed",
                Quantity(kinds.VELOCITY, 20, 3000),
                "A measured speed for every section. Leave it empty to have it from the liquid and each wall.",
                optional=True,
                usual=(150, 1900),
                more=True,
            ),
        ),
    ),
    Step("Pressures", _PRESSURES),
    vessel.vessel_step(
        vessel.precharge_question(
            Default("flow pressure − 4 psi", lambda case: case["flow_pressure"] - UNDER_FLOW_PRESSURE),
            _check_precharge,
            "The nitrogen's pressure in the empty vessel. The guide asks for 3 to 5 psi under the flow pressure.",
        ),
        vessel.EXPONENT,
        Question(
            "inlet_loss",
            "Port loss",
            Quantity(kinds.NUMBER, 0, 1000),
            "The velocity heads that the liquid loses in the vessel's port.",
            default="1.5",
            more=True,
        ),
    ),
)
