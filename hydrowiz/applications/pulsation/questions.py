"""The pulsation questions (data sheet F-802)."""

from __future__ import annotations

from hydrowiz.applications.common import liquid, piping, vessel
from hydrowiz.applications.common.checks import need_above, need_at_least, need_under, scaled
from hydrowiz.applications.common.pump import pump_step
from hydrowiz.core import readers
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Default, OneOf, Question, Ruled, Step
from hydrowiz.core.readers import Choice, Quantity
from hydrowiz.errors import InputError
from hydrowiz.units import kinds, si

NARROWEST = 0.005


def band_of(case: Case) -> tuple[float, float]:
    """The bottom and the top of the band."""
    if case["pulsation"]:
        return scaled(case, 1 - case["pulsation"], case["pressure"]), scaled(
            case, 1 + case["pulsation"], case["pressure"]
        )
    return case["min_pressure"], case["max_pressure"]


def has_line(case: Case) -> bool:
    """Whether the discharge line is described."""
    return case.side("line_by") == "describe it"


def _check_edge(case: Case, edge: float, sign: int) -> None:
    (need_above if sign > 0 else need_under)(case, edge, case["pressure"], "the mean pressure", "Correct one of them.")
    if si.exceeds(NARROWEST, abs(edge - case["pressure"]) / case.gauge("pressure")):
        raise InputError(
            "out_of_range", "That is under 0.5% from the mean pressure, which no dampener holds. Widen it."
        )


def _check_lowest(case: Case, lowest: float) -> None:
    need_above(case, lowest, case.atmosphere, "the atmosphere", "Give the lowest pressure at which the pump runs.")
    if si.exceeds(lowest, case["pressure"]):
        need_under(case, lowest, case["pressure"], "the mean pressure", "Give the highest mean as the pressure.")


def _precharge(case: Case) -> Ruled:
    bottom, lowest = band_of(case)[0], case["lowest_pressure"]
    if lowest and lowest < bottom:
        return Ruled(scaled(case, 0.9, lowest), "0.9 × the lowest pressure")
    return Ruled(scaled(case, 0.9, bottom), "0.9 × the band's bottom")


def _check_precharge(case: Case, precharge: float) -> None:
    vessel.refuse_vacuum(case, precharge)
    if not case.given("installed_model"):
        cure = "The vessel would empty onto its seat: lower the precharge."
        need_under(case, precharge, band_of(case)[0], "the band's bottom", cure)
        need_under(case, precharge, case["lowest_pressure"] or case["pressure"], "the lowest pressure", cure)


def _check_bottom(case: Case, bottom: float) -> None:
    need_at_least(case, bottom, case.atmosphere, "the atmosphere", "Raise it.")
    _check_edge(case, bottom, -1)


_PRESSURES = (
    Question(
        "pressure",
        "Mean pressure",
        readers.pressure(),
        "The mean discharge pressure. If it varies, give the highest mean here.",
        check=lambda case, value: need_above(
            case, value, case.atmosphere + 1e3, "the least that can be damped", "Raise it."
        ),
    ),
    OneOf(
        "band_by",
        "Band given as",
        "The swing that may remain: a percentage of the mean, or its two ends.",
        {
            "percentage": (
                Question(
                    "pulsation",
                    "Pulsation, ±",
                    Quantity(kinds.PERCENT, NARROWEST, 0.9),
                    "How far the pressure may swing each way, in percent of the mean gauge pressure.",
                    default="10%",
                    note=lambda case, _: " to ".join(case.show(edge, kinds.PRESSURE) for edge in band_of(case)),
                ),
            ),
            "min and max": (
                Question("min_pressure", "Min pressure", readers.pressure(), "The band's bottom.", check=_check_bottom),
                Question(
                    "max_pressure",
                    "Max pressure",
                    readers.pressure(),
                    "The band's top.",
                    check=lambda case, top: _check_edge(case, top, 1),
                ),
            ),
        },
    ),
    Question(
        "lowest_pressure",
        "Lowest mean pressure",
        readers.pressure(),
        "Only if the circuit's pressure varies: the lowest mean at which it must be damped. A wide range needs a"
        " bladder.",
        optional=True,
        check=_check_lowest,
    ),
    vessel.relief_question(lambda case: case["pressure"], "the mean pressure")._replace(
        default=Default("1.1 × the band's top", lambda case: scaled(case, 1.1, band_of(case)[1])), more=False
    ),
)
_LINE = OneOf(
    "line_by",
    "Discharge line",
    "With the line and the pump's speed, the proof also checks resonance and the API 674 limit.",
    {
        "leave out": (),
        "describe it": (
            Question(
                "line_end",
                "Line ends in",
                Choice(("tank", "nozzle")),
                "A tank or header holds its pressure. A nozzle, orifice or throttling valve makes the pressure.",
                default="tank",
            ),
            piping.pipes_question("from the vessel outward", piping.IDLE_RISE),
        ),
    },
)
STEPS = (
    pump_step(speed_optional=lambda case: case.side("size_by") != "flow and speed"),
    Step("Fluid", (liquid.fluid_question("water"), *liquid.PROPERTIES)),
    Step("Pressures", _PRESSURES),
    Step("Line", (_LINE,)),
    vessel.vessel_step(
        vessel.precharge_question(
            Default("0.9 × the band's bottom or the lowest pressure, whichever is lower", _precharge),
            _check_precharge,
            "The nitrogen's pressure in the empty vessel. The guide asks for 80 to 90% of the mean pressure.",
        ),
        vessel.EXPONENT,
    ),
)
