"""The pulsation questions (data sheet F-802)."""

from __future__ import annotations

from hydrowiz.applications.dampeners import pump_line
from hydrowiz.applications.dampeners.pump import MIN_SPEED, MIN_STROKE, pump_step
from hydrowiz.applications.questions import liquid, piping, ratings, vessel
from hydrowiz.applications.questions.checks import need_above, need_at_least, need_under, scaled
from hydrowiz.applications.questions.conditions import assumptions_vary
from hydrowiz.applications.questions.keys import SPEED
from hydrowiz.errors import InputError
from hydrowiz.forms import readers
from hydrowiz.forms.case import Blocked
from hydrowiz.forms.questions import Default, NoDefault, OneOf, Question, Ruled, Step
from hydrowiz.forms.readers import Choice, Flag, Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pumps.pulsation import api_674_relief_margin
from hydrowiz.units import kinds, si

NARROWEST = 0.005
USUAL_BAND = 0.1


def band_of(case: CaseView) -> tuple[float, float]:
    """The bottom and the top of the band. A ripple comes in every cycle, so the top never passes the line's rating."""
    bottom, top = asked_band(case)
    return bottom, ratings.allowed_limit(case, _rating_so_far(case), case[PRESSURE], top, "steady")


def asked_band(case: CaseView) -> tuple[float, float]:
    """The band as it was typed."""
    if swing := case[PULSATION]:
        return scaled(case, 1 - swing, case[PRESSURE]), scaled(case, 1 + swing, case[PRESSURE])
    return case.need(MIN_PRESSURE), case.need(MAX_PRESSURE)


def has_line(case: CaseView) -> bool:
    """Whether the discharge line is described."""
    return case.side("line_by") == "describe it"


def rating_of(case: CaseView) -> ratings.LineRating | None:
    """The line's rating as it bears on the pressure at the vessel. Call it through `case.derived`."""
    return ratings.line_rating(case, flows_away=True) if has_line(case) else None


def _rating_so_far(case: CaseView) -> ratings.LineRating | None:
    try:
        return case.derived(rating_of)
    except Blocked:  # the line is asked for later, and may be half typed
        return None


def _usual_band(case: CaseView) -> Ruled:
    """±10%, or as much as the pipe's rating leaves."""
    rating, mean = _rating_so_far(case), case[PRESSURE]
    top = ratings.capped_limit(rating, mean, lambda: scaled(case, 1 + USUAL_BAND, mean), "")
    if not top.words:
        return Ruled(USUAL_BAND, "standard")
    swing = (top.value - mean) / case.gauge(PRESSURE)
    if swing < NARROWEST:
        raise NoDefault(f"The mean pressure is within 0.5% of {top.words}, and no dampener holds so narrow a band.")
    return Ruled(swing, f"up to {top.words}")


def _check_api_674(case: CaseView, decides: bool) -> None:
    if decides and not (has_line(case) and case[SPEED]):
        lacking = (
            "Give the pump's speed" if has_line(case) else "Describe the discharge line, and give the pump's speed"
        )
        words = "The API 674 limit depends on the line's bore and on the frequency."
        raise InputError("contradiction", f"{words} {lacking}; or answer no.")


def _check_edge(case: CaseView, edge: float, sign: int) -> None:
    (need_above if sign > 0 else need_under)(case, edge, case[PRESSURE], "the mean pressure", "Correct one of them.")
    if si.exceeds(NARROWEST, abs(edge - case[PRESSURE]) / case.gauge(PRESSURE)):
        raise InputError(
            "out_of_range", "That is under 0.5% from the mean pressure, which no dampener holds. Widen it."
        )


def _at_least_flow(case: CaseView) -> Ruled | None:
    """A fixed nozzle's pressure goes as the square of the flow."""
    if not assumptions_vary(case) or case.peek(LINE_END) != "nozzle":
        return None
    speed = slowest / case.need(SPEED) if (slowest := case[MIN_SPEED]) else 1
    flow = speed * (case.need(MIN_STROKE) if case.given(MIN_STROKE) else 1)
    lowest = max(scaled(case, flow**2, case[PRESSURE]), case.atmosphere + si.BAR)
    return Ruled(lowest, "a fixed nozzle's, at the lowest flow") if si.exceeds(case[PRESSURE], lowest) else None


def _usual_relief(case: CaseView) -> Ruled:
    top = band_of(case)[1]
    usual, by_api_674 = scaled(case, 1.1, top), top + api_674_relief_margin(case.gauge(PRESSURE))
    if case.peek(API_674) and by_api_674 > usual:
        return Ruled(by_api_674, "API 674's margin over the band's top")
    return Ruled(usual, "1.1 × the band's top")


def _check_lowest(case: CaseView, lowest: float) -> None:
    need_above(case, lowest, case.atmosphere, "the atmosphere", "Give the lowest pressure at which the pump runs.")
    if si.exceeds(lowest, case[PRESSURE]):
        need_under(case, lowest, case[PRESSURE], "the mean pressure", "Give the highest mean as the pressure.")


def _precharge(case: CaseView) -> Ruled:
    bottom, lowest = band_of(case)[0], case[LOWEST_PRESSURE]
    if lowest and lowest < bottom:
        return Ruled(scaled(case, 0.9, lowest), "0.9 × the lowest pressure")
    return Ruled(scaled(case, 0.9, bottom), "0.9 × the band's bottom")


def _check_precharge(case: CaseView, precharge: float) -> None:
    vessel.refuse_vacuum(case, precharge)
    if not vessel.has_installed_unit(case):
        cure = "The vessel would empty onto its seat: lower the precharge."
        need_under(case, precharge, band_of(case)[0], "the band's bottom", cure)
        need_under(case, precharge, case[LOWEST_PRESSURE] or case[PRESSURE], "the lowest pressure", cure)


def _check_bottom(case: CaseView, bottom: float) -> None:
    need_at_least(case, bottom, case.atmosphere, "the atmosphere", "Raise it.")
    _check_edge(case, bottom, -1)


PRESSURE: Question[float] = Question(
    "pressure",
    "Mean pressure",
    readers.pressure(),
    "The mean discharge pressure. If it varies, give the highest mean here.",
    check=lambda case, value: need_above(
        case, value, case.atmosphere + 1e3, "the least that can be damped", "Raise it."
    ),
)
PULSATION: Question[float | None] = Question(
    "pulsation",
    "Pulsation, ±",
    Quantity(kinds.PERCENT, NARROWEST, 0.9),
    "How far the pressure may swing each way, in percent of the mean gauge pressure.",
    default=Default("10%, or as much as the pipe's rating leaves", _usual_band),
    note=lambda case, _: " to ".join(case.show(edge, kinds.PRESSURE) for edge in band_of(case)),
)
MIN_PRESSURE: Question[float | None] = Question(
    "min_pressure", "Min pressure", readers.pressure(), "The band's bottom.", check=_check_bottom
)
MAX_PRESSURE: Question[float | None] = Question(
    "max_pressure",
    "Max pressure",
    readers.pressure(),
    "The band's top.",
    check=lambda case, top: _check_edge(case, top, 1),
)
LOWEST_PRESSURE: Question[float | None] = Question(
    "lowest_pressure",
    "Lowest mean pressure",
    readers.pressure(),
    "Only if the circuit's pressure varies: the lowest mean at which it must be damped. A wide range needs a"
    " bladder. Behind a control valve that holds the pressure, give the mean itself.",
    default=Default(
        "on a nozzle, what the lowest flow makes, but at least 1 barg (14.5 psig); else none", _at_least_flow
    ),
    check=_check_lowest,
)
_PRESSURES = (
    PRESSURE,
    OneOf(
        "band_by",
        "Band given as",
        "The swing that may remain: a percentage of the mean, or its two ends.",
        {"percentage": (PULSATION,), "min and max": (MIN_PRESSURE, MAX_PRESSURE)},
    ),
    LOWEST_PRESSURE,
    vessel.relief_question(lambda case: case[PRESSURE], "the mean pressure")._replace(
        default=Default("1.1 × the band's top, or more if API 674 asks", _usual_relief), more=False
    ),
)
LINE_END: Question[str | None] = Question(
    "line_end",
    "Line ends in",
    Choice(("tank", "nozzle"), {"header": "tank", "back-pressure valve": "tank", "orifice": "nozzle"}),
    "A tank, a header or a back-pressure valve holds its pressure at any flow. A nozzle, an orifice or a"
    " throttling valve makes the pressure by resisting the flow.",
    default="tank",
)
_LINE = OneOf(
    "line_by",
    "Discharge line",
    "With the line and the pump's speed, the simulation also checks resonance, standing waves and the API 674 limit.",
    {
        "leave out": (),
        "describe it": (
            LINE_END,
            piping.pipes_question("from the vessel outward", piping.IDLE_RISE),
            *piping.FOR_ALL_SECTIONS,
        ),
    },
)
API_674: Question[bool] = Question(
    "api_674",
    "API 674 decides",
    Flag(),
    "With yes, a unit fails if any harmonic passes the API 674 limit anywhere along the line. With no, that only"
    " gets a warning.",
    default="no",
    check=_check_api_674,
    more=lambda case: not has_line(case),
)
STEPS = (
    pump_step(needs_speed=False),
    Step("Fluid", (liquid.fluid_question("water"), *liquid.PROPERTIES)),
    Step("Pressures", _PRESSURES),
    Step("Line", (_LINE, API_674)),
    vessel.vessel_step(
        vessel.precharge_question(
            Default("0.9 × the band's bottom or the lowest pressure, whichever is lower", _precharge),
            _check_precharge,
            "The nitrogen's pressure in the empty vessel. The maker asks for 80 to 90% of the mean pressure.",
        ),
        *pump_line.PORT,
        vessel.EXPONENT,
    ),
)
