"""The liquid: which one, how warm, and each property with its source."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from hydrowiz.applications.questions.keys import FLUID
from hydrowiz.equipment.keys import SPECIFIC_GRAVITY
from hydrowiz.errors import InputError, listed, quoted
from hydrowiz.forms import readers
from hydrowiz.forms.case import Blocked, Case
from hydrowiz.forms.keys import normal
from hydrowiz.forms.questions import Default, NoDefault, Question, Ruled, When
from hydrowiz.forms.readers import Choice, Quantity
from hydrowiz.forms.view import CaseView, Keyed
from hydrowiz.physics.liquids import LIQUIDS, OTHER, SEWAGES, WATER, LiquidData, Properties, Tabulated
from hydrowiz.results.result import Notice
from hydrowiz.units import kinds, si

ROOM = si.from_fahrenheit(60)
ASSUMED = "assumed: water's"
_LIGHT = 0.75
_ALIASES = {
    "sea water": "salt water",
    "water": "h2o, fresh water",
    "sewage": "raw sewage, foul water",
    "gasoline": "petrol",
    "aviation gasoline": "avgas",
    "jet a": "jet a-1, jet fuel",
    "crude oil": "crude",
    "diesel": "diesel fuel",
    "hydraulic oil": "hydraulic fluid, lubricating oil, lube oil",
    "ethanol": "ethyl alcohol",
    "methanol": "methyl alcohol",
    "ammonia": "nh3, anhydrous ammonia, liquid ammonia",
    "butane": "n-butane",
    "carbon dioxide": "co2",
    "liquid nitrogen": "nitrogen, ln2, lin",
    "liquid oxygen": "oxygen, lox",
    "liquid methane": "methane, lng",
    "fuming nitric acid": "nitric acid",
    "acetone": "propanone",
    "isopropanol": "ipa, isopropyl alcohol, 2-propanol",
    "mek": "methyl ethyl ketone, butanone, 2-butanone",
    "xylene": "xylenes, m-xylene",
    "hexane": "n-hexane",
    "heptane": "n-heptane",
    "sodium chloride brine 20%": "sodium chloride brine, sodium chloride, nacl brine, salt brine, brine",
    "calcium chloride brine 25%": "calcium chloride brine, calcium chloride, cacl2 brine, cacl2",
    "heat transfer oil": "heat transfer fluid, thermal oil, hot oil, therminol 66, therminol",
    "sodium hypochlorite 12.5%": "sodium hypochlorite, hypochlorite, hypochlorite 12.5%, hypo, bleach, naocl",
    "caustic soda 25%": "caustic 25%, sodium hydroxide 25%, naoh 25%",
    "caustic soda 50%": "caustic 50%, sodium hydroxide 50%, naoh 50%",
    "sulfuric acid 93%": "sulphuric acid 93%, h2so4 93%",
    "sulfuric acid 98%": "sulphuric acid 98%, h2so4 98%",
    "hydrochloric acid 32%": "hydrochloric acid, muriatic acid, hcl, hcl 32%",
    "ferric chloride 40%": "ferric chloride, iron chloride, fecl3, fecl3 40%",
    "other": "custom",
}


def _spellings() -> dict[str, str]:
    """Every name of a liquid. A strength may stand first too, as in "50% caustic soda"."""
    names = {name: name for name in LIQUIDS}
    names |= {alias: name for name, aliases in _ALIASES.items() for alias in aliases.split(", ")}
    for spelling, name in list(names.items()):
        if spelling.endswith("%"):
            substance, strength = spelling.rsplit(" ", 1)
            names[f"{strength} {substance}"] = name
    return names


class _Fluid(Choice[str]):
    """A liquid's name. One that comes in several strengths is refused with just those."""

    def name_for(self, text: str) -> str:
        try:
            return super().name_for(text)
        except InputError as error:
            substance = normal(re.sub(r"^[\d.,]+ ?%|[\d.,]+ ?%?$", "", text))
            strengths = dict.fromkeys(
                name
                for spelling, name in _spellings().items()
                if spelling.endswith("%") and normal(spelling.rsplit(" ", 1)[0]) == substance
            )
            if not strengths:
                raise
            cure = f"Choose {listed(strengths)}; for another strength, choose 'other' and give its properties."
            raise InputError(error.code, f"{quoted(text)} is not offered. {cure}") from None


_FLUIDS = _Fluid(LIQUIDS, _spellings())


def liquid_of(case: CaseView) -> LiquidData:
    """The case's liquid."""
    return LIQUIDS[case[FLUID]]


def has_rags(case: CaseView) -> bool:
    """Whether the liquid is sewage, which fouls whatever is narrow or has a guide in its bore."""
    return case[FLUID] in SEWAGES


def _covers(liquid: LiquidData, temperature: float) -> bool:
    low, high = liquid.span()
    return not si.exceeds(low, temperature) and not si.exceeds(temperature, high)


def check_temperature(case: CaseView, temperature: float) -> None:
    """Refuse a temperature outside the liquid's data."""
    liquid = liquid_of(case)
    if not _covers(liquid, temperature):
        show, (low, high) = case.show, liquid.span()
        span = f"{show(low, kinds.TEMPERATURE)} to {show(high, kinds.TEMPERATURE)}"
        raise InputError(
            "out_of_range",
            f"The data for {liquid.name} cover {span}, not {show(temperature, kinds.TEMPERATURE)}."
            " Correct it, or choose the fluid 'other' and give its properties.",
        )


def properties_at(case: CaseView, temperature: float) -> Properties:
    """The liquid's own properties. A given gravity picks the grade of a petroleum product."""
    if not _covers(liquid_of(case), temperature):
        raise Blocked("temperature")  # the question that holds it has the fault
    return liquid_of(case).at(temperature, case[SPECIFIC_GRAVITY] if case.given(SPECIFIC_GRAVITY) else None)


def _properties(case: CaseView) -> Properties:
    return properties_at(case, case[TEMPERATURE])


def fluid_question(default: str | None = None, *, described_by: tuple[str, ...] = ("specific_gravity",)) -> Question:
    """The fluid. With no `default` it may be left out only if a key in `described_by` is given."""

    def unnamed(case: CaseView) -> str:
        if not any(key in case.answers for key in described_by):
            raise NoDefault
        return OTHER.name

    return Question(
        "fluid",
        "Fluid",
        _FLUIDS,
        "The liquid in the line. If it is not listed, choose 'other' and give its properties.",
        default=default or Default("other, if its properties are given", unnamed),
        first=True,
    )


def _usual_temperature(case: CaseView) -> Ruled:
    liquid = liquid_of(case)
    if liquid.cryogen and isinstance(liquid, Tabulated):
        return Ruled(liquid.boiling_point(), "its boiling point")
    if "conditions" in case and _covers(liquid, ROOM) and (liquid.at(ROOM).vapor_pressure or 0) > si.ATMOSPHERE:
        raise NoDefault("A liquefied gas's vapor pressure follows its temperature closely, so take its warmest.")
    room = case.get(ROOM_TEMPERATURE)
    return Ruled(room, "room temperature") if room else Ruled(ROOM, "standard")


def gravity_question(temperature: Keyed[float], *, needed: bool = True) -> Question:
    """The specific gravity at the `temperature`."""

    def rule(case: CaseView) -> Ruled | None:
        liquid = liquid_of(case)
        if liquid is OTHER:
            if needed:
                raise NoDefault("This fluid is not in the list.")
            return None
        return Ruled(liquid.at(case[temperature]).density / si.WATER_DENSITY, liquid.source("density"))

    return Question(
        "specific_gravity",
        "Specific gravity",
        Quantity(kinds.SPECIFIC_GRAVITY, 0.05, 14),
        "The liquid's density over that of water at 60 °F. A density with its unit is read too.",
        default=Default("the fluid's own", rule),
        usual=(0.4, 2.0),
        near=1.15,
        more=lambda case: not needed or liquid_of(case) is not OTHER,
    )


def _is_light_and_unknown(case: CaseView) -> bool:
    gravity = case.get(SPECIFIC_GRAVITY)
    return liquid_of(case) is OTHER and gravity is not None and gravity < _LIGHT


def vapor_question(default: Default) -> Question:
    """The vapor pressure. A light liquid that is not in the list is a fuel or a liquefied gas, so it is asked for."""

    def rule(case: CaseView) -> object:
        if _is_light_and_unknown(case):
            raise NoDefault(f"A liquid with a gravity under {_LIGHT} boils far sooner than water.")
        return default.rule(case)

    return Question(
        "vapor_pressure",
        "Vapor pressure",
        Quantity(kinds.ABSOLUTE, 0, 250 * si.BAR),
        "The absolute pressure at which the liquid boils at the service temperature.",
        default=default._replace(rule=rule),
        more=lambda case: not _is_light_and_unknown(case),
    )


def _own_or_waters(name: str) -> Default:
    def rule(case: CaseView) -> Ruled:
        value = getattr(case.derived(_properties), name)
        if value is not None:
            return Ruled(value, liquid_of(case).source(name))
        low, high = WATER.span()
        temperature = min(max(case[TEMPERATURE], low), high) if name == "vapor_pressure" else ROOM
        return Ruled(getattr(WATER.at(temperature), name), ASSUMED)

    return Default("the fluid's own, else water's", rule)


TEMPERATURE: Question[float] = Question(
    "temperature",
    "Temperature",
    readers.temperature(),
    "The liquid's temperature in service.",
    default=Default(
        "60 °F, or a cryogen's boiling point; none for a liquefied gas in a vessel's line", _usual_temperature
    ),
    check=check_temperature,
)
# A temperature that is given is exact. So the wizard's 20 °C has a key of its own, and stays an assumption when saved.
ROOM_TEMPERATURE: Question[float | None] = Question(
    "room_temperature",
    "Room temperature",
    Quantity(kinds.TEMPERATURE, si.from_celsius(5), si.from_celsius(40)),
    "What a liquid with no temperature is assumed to have, in place of 60 °F. A design still allows for a hot day.",
    optional=True,
    when=When("with no temperature", lambda case: "temperature" not in case.answers),
    more=True,
    assumed={"metric": "20 degC"},
)
GRAVITY = gravity_question(TEMPERATURE)
BULK_MODULUS: Question[float] = Question(
    "bulk_modulus",
    "Bulk modulus",
    Quantity(kinds.DIFFERENCE, 1e6, 5e10, of_liquid=False),
    "The liquid's stiffness under a quick squeeze (isentropic). It sets the wave speed.",
    default=_own_or_waters("isentropic_modulus"),
    usual=(1e8, 6e9),
    near=2.5,
    more=True,
)
VISCOSITY: Question[float] = Question(
    "viscosity",
    "Viscosity",
    Quantity(kinds.VISCOSITY, 0.01 * si.CENTISTOKE, 1e7 * si.CENTISTOKE),
    "At the service temperature, in cSt, cP or SSU. It sets the friction.",
    default=_own_or_waters("viscosity"),
    more=True,
)
VAPOR_PRESSURE: Question[float] = vapor_question(_own_or_waters("vapor_pressure"))
PROPERTIES = (TEMPERATURE, ROOM_TEMPERATURE, GRAVITY, BULK_MODULUS, VISCOSITY, VAPOR_PRESSURE)


def liquid_warnings(case: Case, lowest: float | None, uses: Callable[[str], bool] = bool) -> Iterator[Notice]:
    """Warn of assumed properties that the case `uses`, and of boiling at its `lowest` pressure."""
    keys = [key for key in ("bulk_modulus", "viscosity", "vapor_pressure") if key in case and uses(key)]
    if assumed := [key.replace("_", " ") for key in keys if case.entry(key).rule == ASSUMED]:
        yield Notice(
            "assumed_properties", f"Water's {listed(assumed, 'and')} stand in for this liquid's. Give its own."
        )
    if lowest is not None and case[VAPOR_PRESSURE] >= lowest:
        vapor, low = (case.show(p, kinds.ABSOLUTE) for p in (case[VAPOR_PRESSURE], max(lowest, 0)))
        yield Notice("boils", f"The line's lowest pressure, {low}, is down to the liquid's vapor pressure, {vapor}.")
