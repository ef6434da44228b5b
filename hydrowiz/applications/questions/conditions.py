"""The questions about the conditions of service, and the ranges that their answers give."""

from __future__ import annotations

from collections.abc import Callable

from hydrowiz.applications.questions import keys, piping
from hydrowiz.applications.questions.checks import need_at_least
from hydrowiz.applications.questions.liquid import liquid_of, properties_at
from hydrowiz.equipment.installed import has_installed_unit
from hydrowiz.equipment.keys import CONDITIONS, SEPARATOR, TEMPERATURE, VAPOR_PRESSURE
from hydrowiz.equipment.requirement import COLD_DAY, CRYOGENIC, HOT_DAY
from hydrowiz.errors import InputError
from hydrowiz.forms import readers
from hydrowiz.forms.case import Case
from hydrowiz.forms.questions import Default, Question, Ruled, When
from hydrowiz.forms.readers import Choice, Quantity
from hydrowiz.forms.view import CaseView, Keyed
from hydrowiz.physics.liquids import WATER
from hydrowiz.study.conditions import USUAL_CHARGE_LOSS, Ranges
from hydrowiz.units import kinds, si

AMBIENT_SWING = 20.0  # K, either side of a typed gas temperature
MOST_CHARGE_LOSS = 0.5
USUAL_LEVEL_BAND = 0.05
WAVE_SPEED_BAND, PUMP_SPEED_BAND, ORIFICE_LOSS_BAND = 0.1, 0.02, 0.25
GAS_TEMPERATURES = (keys.GAS_TEMPERATURE, keys.MIN_AMBIENT, keys.MAX_AMBIENT)
LIQUID_TEMPERATURES = (TEMPERATURE, keys.INITIAL_TEMPERATURE, keys.MAX_TEMPERATURE)


def assumptions_vary(case: CaseView) -> bool:
    """Whether what was assumed varies over its range. It does not for a nominal point, or for a water system's tank."""
    return case.get(CONDITIONS) == "service"


def highest_vapor_pressure(case: CaseView) -> float:
    """The highest that the liquid may have: that on a hot day, if the liquid's temperature was only assumed."""
    nominal = case.get(VAPOR_PRESSURE) or 0.0
    if not nominal or "temperature" not in case or case.given(TEMPERATURE) or case.given(VAPOR_PRESSURE):
        return nominal
    liquid = liquid_of(case)
    if liquid.cryogen or not assumptions_vary(case):
        return nominal
    warm = properties_at(case, min(HOT_DAY, liquid.span()[1])).vapor_pressure
    return max(nominal, warm or WATER.at(HOT_DAY).vapor_pressure or 0.0)


def ranges_of(case: Case) -> Ranges:
    """How far each assumption of this duty may be out. The gas's range always takes in its nominal temperature."""
    varies = assumptions_vary(case)
    gas = [value for key in GAS_TEMPERATURES if (value := case[key])]
    return Ranges(
        case[keys.GAS_TEMPERATURE],
        min(gas),
        max(gas),
        charge_loss=case.get(CHARGE_LOSS) or 0.0,
        level_band=case.get(LEVEL_BAND) or 0.0,
        wave_speed=WAVE_SPEED_BAND if varies and "wave_speed" in case and not case.given(piping.WAVE_SPEED) else 0.0,
        pump_speed=PUMP_SPEED_BAND if varies and "min_speed" in case and case[keys.SPEED] else 0.0,
        orifice_loss=ORIFICE_LOSS_BAND if varies and "return_orifice" in case else 0.0,
        vapor_pressure=highest_vapor_pressure(case),
    )


def _ambient_rule(
    end: Callable[[list[float]], float], day: float, offset: float, other_end: Keyed[float | None]
) -> Default:
    def rule(case: CaseView) -> Ruled | None:
        if not assumptions_vary(case):
            return None
        if case.given(keys.GAS_TEMPERATURE):
            found = [Ruled(case[keys.GAS_TEMPERATURE] + offset, "20 K (36 °F) from the gas temperature")]
        else:
            liquid = [value for key in LIQUID_TEMPERATURES if (value := case.get(key)) and value >= CRYOGENIC]
            found = [Ruled(day, "standard"), *(Ruled(value, "the liquid's") for value in liquid)]
        if case.given(other_end):
            found.append(Ruled(case[other_end], "the other end of the range"))
        value = end([ruled.value for ruled in found])
        return next(ruled for ruled in found if ruled.value == value)

    usual = f"{si.to_fahrenheit(day):.0f} °F ({day - COLD_DAY:.0f} °C), or the liquid's if that is beyond it"
    return Default(f"{usual}; 20 K (36 °F) {'over' if offset > 0 else 'under'} a typed gas temperature", rule)


def _check_range(case: CaseView, hottest: float) -> None:
    if case.given(keys.MIN_AMBIENT):
        need_at_least(case, hottest, case.need(keys.MIN_AMBIENT), "the lowest ambient", "Swap them.", kinds.TEMPERATURE)


def _check_loss(case: CaseView, loss: float) -> None:
    if 0 < loss <= 0.005 and "%" not in case.answers["charge_loss"]:
        typed = f"{100 * loss:g}"
        raise InputError(
            "ambiguous_number", f"{typed} could be a share or a percentage. Type {10_000 * loss:g}% or {typed}%."
        )
    if loss < 0 or si.exceeds(loss, MOST_CHARGE_LOSS):
        cure = "Give the share of the gas that may leak away between two checks, from 0 to 50%."
        raise InputError(
            "out_of_range", f"No vessel is designed for a loss of {case.show(loss, kinds.PERCENT)}. {cure}"
        )


def _usual_loss(case: CaseView) -> Ruled:
    if has_installed_unit(case):
        return Ruled(0.0, "the charge as found")
    return Ruled(USUAL_CHARGE_LOSS, "standard") if assumptions_vary(case) else Ruled(0.0, "nominal")


def _ambient(key: str, label: str, extreme: str) -> Question:
    words = (
        f"The {extreme} that the air around the vessel gets. The unit must pass with its gas at this temperature too."
    )
    usual = si.from_celsius(-90), si.from_celsius(200)
    return Question(key, label, readers.temperature(), words, optional=True, usual=usual, more=True)


# A water system's tank follows its trade's own rules, and takes an ambient range only if it is given.
GIVEN_AMBIENTS = (
    _ambient("min_ambient", "Lowest ambient", "coldest"),
    _ambient("max_ambient", "Highest ambient", "hottest")._replace(check=_check_range),
)
CHARGE_LOSS: Question[float | None] = Question(
    "charge_loss",
    "Charge loss",
    Quantity(kinds.PERCENT, -10, 10),
    "The share of the gas that may leak away between two checks, from 0 to 50%. The unit must pass with and"
    " without it.",
    default=Default("5%; 0 for an installed unit, whose charge is as found", _usual_loss),
    when=When("to a vessel with a separator", lambda case: case[SEPARATOR] != "none"),
    check=_check_loss,
    more=True,
)
QUESTIONS = (
    Question(
        "conditions",
        "Conditions",
        Choice(("service", "nominal")),
        "In service, all that was assumed varies over its range, and the unit must pass throughout. Nominal is the"
        " single point, for comparing with a textbook or another program. It is no design.",
        default="service",
        more=True,
    ),
    GIVEN_AMBIENTS[0]._replace(default=_ambient_rule(min, COLD_DAY, -AMBIENT_SWING, keys.MAX_AMBIENT), optional=False),
    GIVEN_AMBIENTS[1]._replace(default=_ambient_rule(max, HOT_DAY, AMBIENT_SWING, keys.MIN_AMBIENT), optional=False),
    CHARGE_LOSS,
)
LEVEL_BAND: Question[float | None] = Question(
    "level_band",
    "Level band, ±",
    Quantity(kinds.PERCENT, 0, 0.4),
    "How far the level switches let the liquid wander either way, as a share of the vessel's volume.",
    default=Default(
        "5%", lambda case: Ruled(USUAL_LEVEL_BAND, "standard") if assumptions_vary(case) else Ruled(0.0, "nominal")
    ),
    when=When("to a vessel with no separator", lambda case: case[SEPARATOR] == "none"),
    more=True,
)
