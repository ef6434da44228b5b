"""The questions about the vessel itself, which every vessel duty shares, and their answers as typed objects."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress

from hydrowiz.applications.questions.checks import need_above, need_at_least
from hydrowiz.applications.questions.conditions import (
    GAS_TEMPERATURES,
    GIVEN_AMBIENTS,
    LIQUID_TEMPERATURES,
    QUESTIONS,
    ranges_of,
)
from hydrowiz.applications.questions.conditions import LEVEL_BAND as LEVEL_BAND
from hydrowiz.applications.questions.keys import FILL_TEMPERATURE, FLUID, RELIEF_PRESSURE
from hydrowiz.applications.questions.liquid import ROOM, VISCOSITY
from hydrowiz.applications.questions.piping import has_plastic, pipes_of
from hydrowiz.applications.questions.ratings import LineRating, limit_warning
from hydrowiz.applications.questions.site import SITE
from hydrowiz.equipment.charging import SHOP, refuse_condensing
from hydrowiz.equipment.installed import has_installed_unit as has_installed_unit
from hydrowiz.equipment.keys import MAX_PRESSURE, PRECHARGE, SEPARATOR, SPECIFIC_GRAVITY, TEMPERATURE
from hydrowiz.equipment.requirement import CRYOGENIC, HOUSINGS, Adopted, Installed, Service
from hydrowiz.errors import InputError
from hydrowiz.forms import readers
from hydrowiz.forms.case import Case
from hydrowiz.forms.catalog import NAMEPLATE, USUAL_INTAKE, Model
from hydrowiz.forms.questions import Default, Item, Question, Ruled, Step, When
from hydrowiz.forms.readers import Choice, Listed, Many, PipeSize, Quantity, Whole
from hydrowiz.forms.view import CaseView, Keyed
from hydrowiz.physics import wetted
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.physics.liquids import SEWAGES, bears_air
from hydrowiz.results.result import Check, Notice
from hydrowiz.units import kinds, si

TANKS_LISTED = 4  # nominal sizes run up to 100 m³, and nobody wants to see more than the next few
_STAINLESS_NAMES = (
    *("ss", "stainless steel"),
    *(
        form.format(grade)
        for grade in ("304", "304L", "316", "316L")
        for form in ("{}", "SS{}", "{}SS", "{} stainless")
    ),
)


def temperature_span(case: CaseView) -> tuple[float, float]:
    """The coldest and hottest that the housing gets."""
    found = [value for key in (*LIQUID_TEMPERATURES, FILL_TEMPERATURE, *GAS_TEMPERATURES) if (value := case.get(key))]
    return min(found), max(found)


def housing_suits(case: CaseView, housing: str) -> bool:
    """Whether `housing` covers every temperature of the case."""
    (low, high), (coldest, hottest) = HOUSINGS[housing], temperature_span(case)
    return not si.exceeds(low, coldest) and not si.exceeds(hottest, high)


def installed_of(case: CaseView) -> Installed | None:
    """The units that the user has, from the catalog or from their nameplate."""
    model = _installed_model(case)
    return Installed(with_its_gas(case, model), case.need(INSTALLED_COUNT)) if model else None


def with_its_gas(case: CaseView, model: Model) -> Model:
    """With no separator, a liquid that can burn or react needs nitrogen in place of air."""
    if model.separator == "none" and not bears_air(case[FLUID], case[SPECIFIC_GRAVITY]):
        return model._replace(gas="nitrogen")
    return model


def _installed_model(case: CaseView) -> Model | None:
    if name := case[INSTALLED]:
        return next(model for model in case.catalog.models(case[SEPARATOR]) if model.name == name)
    if volume := case[INSTALLED_GAS_VOLUME]:
        rating, intake = case.gauge(INSTALLED_RATING), case.need(INSTALLED_MAX_DISPLACEMENT)
        return Model(NAMEPLATE, rating, volume, intake, separator=case[SEPARATOR], catalog=NAMEPLATE)
    return None


def service_of(case: Case) -> Service:
    """The answers about the vessel."""
    products = [with_its_gas(case, model) for model in case.catalog.models(case[SEPARATOR])]
    coldest, hottest = temperature_span(case)
    adopted = next((Adopted(model, case[COUNT]) for model in products if model.name == case[MODEL]), None)
    return Service(
        products,
        case[SEPARATOR],
        ranges_of(case),
        coldest,
        hottest,
        housing=case[HOUSING],
        atmosphere=case.atmosphere,
        relief_pressure=case.get(RELIEF_PRESSURE),
        connection=case[CONNECTION],
        connection_size=case[CONNECTION_SIZE],
        code_stamp=case[CODE_STAMP],
        max_units=case[MAX_UNITS],
        installed=installed_of(case),
        precharge_given=case.given(PRECHARGE),
        fluid=case.get(FLUID),
        viscosity=case.get(VISCOSITY),
        has_pipe=bool(case.derived(pipes_of)),
        plastic_pipe=has_plastic(case),
        wetted=tuple(case.get(WETTED_MATERIAL) or ()),
        adopted=adopted,
    )


def charge_of(case: Case, highest: float, charged_at: float | None = None, *, precharge: float | None = None) -> Charge:
    """The precharge, stated at `charged_at` or else the gas temperature.

    A duty that searches for the precharge gives its first guess as `precharge`, for a case that leaves it open.
    A case is refused if its gas would come near condensing at the `highest` pressure.
    """
    pressure = case[PRECHARGE] or precharge
    assert pressure
    charge = Charge(pressure, charged_at or case[GAS_TEMPERATURE], case.get(EXPONENT))
    for key in GAS_TEMPERATURES:
        if temperature := case[key]:
            try:
                refuse_condensing(case, highest, min(temperature, charge.temperature))
            except InputError as fault:
                raise fault.at(key.key) from None
    return charge


def gas_temperature_rule(key: Keyed[float], words: str) -> Default:
    """The gas follows the liquid, unless that would condense it."""

    def rule(case: CaseView) -> Ruled:
        return Ruled(ROOM, "ambient, for a cryogen") if case[key] < CRYOGENIC else Ruled(case[key], words)

    return Default(f"{words}; 60 °F for a cryogen", rule)


def precharge_question(default: Default, check: Callable[[CaseView, float], None], help: str) -> Question:
    """The precharge, which `check` holds against the duty's own pressures."""
    return Question("precharge", "Precharge", readers.pressure(), help, default=default, check=check)


def refuse_vacuum(case: CaseView, precharge: float) -> None:
    """Refuse a precharge under the atmosphere."""
    need_at_least(case, precharge, case.atmosphere, "the atmosphere", "Give a precharge that a gauge can show.")


def relief_question(normal: Callable[[CaseView], float], what: str) -> Question:
    """The relief valve's setting, which must not be under the `normal` pressure."""
    return Question(
        "relief_pressure",
        "Relief valve setting",
        readers.pressure(),
        "The setting of the line's relief valve, if it has one. The vessel's rating must cover it.",
        optional=True,
        check=lambda case, value: need_at_least(case, value, normal(case), what, "The valve would never shut."),
        more=True,
    )


def check_separator(case: CaseView, separator: str) -> None:
    """Refuse a separator that no model of the catalog has."""
    if not case.catalog.models(separator):
        raise InputError("unsuitable", f"The catalog has no {separator} models. Choose another separator.")


GAS_TEMPERATURE: Question[float] = Question(
    "gas_temperature",
    "Gas temperature",
    readers.temperature(),
    "The nitrogen's temperature in service. The precharge is stated at this temperature.",
    default=gas_temperature_rule(TEMPERATURE, "the liquid's"),
    more=True,
)
EXPONENT: Question[float | None] = Question(
    "polytropic_exponent",
    "Polytropic exponent",
    Quantity(kinds.NUMBER, 1, 3),
    "Makes the proof use an ideal gas at this exponent in place of real nitrogen. The hand method is unchanged.",
    optional=True,
    more=True,
)
INLET_LOSS: Question[float] = Question(
    "inlet_loss",
    "Port loss",
    Quantity(kinds.NUMBER, 0, 1000),
    "The velocity heads that the liquid loses in the vessel's port.",
    default="1.5",
    more=True,
)


def _models_with(separator: str | None = None) -> Listed:
    """Reads the name of a model that has this separator; by default the case's own."""
    return Listed(lambda case: [one.name for one in case.catalog.models(separator or case[SEPARATOR])], "the catalog")


def _check_adopted(case: CaseView, _: str) -> None:
    if has_installed_unit(case):
        raise InputError("conflict", "It names a unit to buy, and this case checks an installed one. Remove either.")


MODEL: Question[str | None] = Question(
    "model",
    "Model to use",
    _models_with(),
    "A model to buy in place of the one that would be picked. Its precharge, port and orifice are still found.",
    optional=True,
    check=_check_adopted,
    more=True,
)
COUNT: Question[int | None] = Question(
    "count",
    "Units to use",
    Whole(1, 100),
    "How many of that model stand in parallel. Leave it empty for the fewest that pass.",
    optional=True,
    when=When("with a model to use", lambda case: "model" in case.answers),
)
INSTALLED: Question[str | None] = Question(
    "installed_model",
    "Installed model",
    _models_with(),
    "To check a unit that you already have, name its model, and give the precharge as you found it. For a"
    " unit that is in no catalog, leave this empty and give its gas volume.",
    optional=True,
    installed=True,
    more=True,
)


def _check_nameplate(case: CaseView, _: float) -> None:
    if "installed_model" in case.answers:
        raise InputError("conflict", "Give it or installed_model, not both.")


def _usual_intake(case: CaseView) -> Ruled:
    share = USUAL_INTAKE[case[SEPARATOR]]
    return Ruled(share * case.need(INSTALLED_GAS_VOLUME), f"{share:.0%} of the gas volume")


def _check_intake(case: CaseView, intake: float) -> None:
    if si.exceeds(intake, volume := case.need(INSTALLED_GAS_VOLUME)):
        words = f"That is more than the gas volume, {case.show(volume, kinds.VOLUME)}. Check both, and their units."
        raise InputError("contradiction", words)


_FROM_NAMEPLATE = When("with an installed gas volume", lambda case: "installed_gas_volume" in case.answers)
INSTALLED_GAS_VOLUME: Question[float | None] = Question(
    "installed_gas_volume",
    "Installed gas volume",
    Quantity(kinds.VOLUME, 1e-7, 1000),
    "To check a unit that is in no catalog, give the volume on its nameplate, for one unit.",
    optional=True,
    check=_check_nameplate,
    installed=True,
    more=True,
)
INSTALLED_RATING: Question[float | None] = Question(
    "installed_rating",
    "Installed rating",
    readers.pressure(),
    "The highest pressure on the unit's nameplate, when it is cool.",
    when=_FROM_NAMEPLATE,
    check=lambda case, rating: need_above(case, rating, case.atmosphere, "the atmosphere", "Read the nameplate."),
)
INSTALLED_MAX_DISPLACEMENT: Question[float | None] = Question(
    "installed_max_displacement",
    "Installed displacement",
    Quantity(kinds.VOLUME, 1e-8, 1000),
    "The most liquid that one unit may take in, if its maker says.",
    default=Default("60% of the gas volume for a bellows, 75% for a bladder", _usual_intake),
    when=_FROM_NAMEPLATE,
    check=_check_intake,
)
_NAMEPLATE = (INSTALLED_GAS_VOLUME, INSTALLED_RATING, INSTALLED_MAX_DISPLACEMENT)
WETTED_MATERIAL: Question[Sequence[str] | None] = Question(
    "wetted_material",
    "Wetted material",
    Many(Choice((*wetted.WETTED_MATERIALS, "other"), wetted.ALIASES)),
    "What the liquid touches, in place of the catalog's: a bellows' metal, or a bladder's rubber and its shell."
    " Left empty, a bladder gets materials that suit the liquid.",
    optional=True,
    more=True,
)
_SEPARATOR_HELP = {
    "bellows": "A metal bellows (the Hydropad catalog) takes in 60% of its volume.",
    "bladder": "A bladder takes in 75%, and is offered in nominal sizes.",
    "none": "With none, air lies on the liquid, and a compressor keeps its level; nitrogen, if the liquid can burn.",
}


def _usual_separator(first: str) -> Default | str:
    if first != "bellows":
        return first
    return Default("bellows; a bladder if no bellows suits the duty", _separator_of_the_model)


def _separator_of_the_model(case: CaseView) -> Ruled:
    """A result may offer bladders where no separator was given, so the name of one is enough to adopt it."""
    for separator in ("bellows", "bladder") if "model" in case.answers else ():
        with suppress(InputError):
            _models_with(separator).read(case.answers["model"], case)
            return Ruled(separator, "the model's")
    return Ruled("bladder", "rags foul a bellows") if case.get(FLUID) in SEWAGES else Ruled("bellows", "standard")


INSTALLED_COUNT: Question[int | None] = Question(
    "installed_count",
    "Units installed",
    Whole(1, 100),
    "How many equal units stand in parallel.",
    default="1",
    when=When("with an installed unit", has_installed_unit),
)
HOUSING: Question[str] = Question(
    "housing",
    "Housing",
    Choice(HOUSINGS, {"cs": "carbon steel"} | dict.fromkeys(_STAINLESS_NAMES, "stainless")),
    "Carbon steel serves from -20 to 650 °F, stainless from -325 to 800 °F. Over 104 °F the rating falls as"
    " a flange's does.",
    default=Default(
        "by temperature",
        lambda case: "carbon steel" if housing_suits(case, "carbon steel") else "stainless",
    ),
)
CONNECTION: Question[str | None] = Question(
    "connection",
    "Connection",
    Choice(
        ("flanged", "threaded", "weld"),
        {"flange": "flanged", "npt": "threaded", "nipple": "threaded", "welded": "weld"},
    ),
    "Leave it empty for each model's standard one. Any other is on request from the maker.",
    optional=True,
)
CONNECTION_SIZE: Question[float | None] = Question(
    "connection_size",
    "Connection size",
    PipeSize(),
    "Leave it empty for each model's standard size, or a larger one where the duty needs it.",
    optional=True,
    more=True,
)
CODE_STAMP: Question[str] = Question(
    "code_stamp",
    "Code stamp",
    Choice(
        ("none", "ASME", "PED", "Canadian registration"), {"no": "none", "crn": "Canadian registration", "ce": "PED"}
    ),
    "The certification to ask the maker for. It goes on the request for quotation.",
    default="none",
    more=True,
)
MAX_UNITS: Question[int] = Question(
    "max_units",
    "Most units",
    Whole(1, 100),
    "The most equal units that may stand in parallel.",
    default="10",
    more=True,
)


def vessel_step(
    precharge: Question,
    *extra: Item,
    gas_temperature: Question = GAS_TEMPERATURE,
    separators: tuple[str, ...] = ("bellows", "bladder"),
    conditions: Sequence[Question] = QUESTIONS,
) -> Step:
    """The Vessel step, with a duty's own `precharge` and `extra` questions. The first separator is the default."""
    return Step(
        "Vessel",
        (
            Question(
                "separator",
                "Separator",
                Choice(separators),
                " ".join(words for name, words in _SEPARATOR_HELP.items() if name in separators),
                default=_usual_separator(separators[0]),
                check=check_separator,
            ),
            MODEL,
            COUNT,
            INSTALLED,
            *_NAMEPLATE,
            INSTALLED_COUNT,
            precharge,
            HOUSING,
            CONNECTION,
            CONNECTION_SIZE,
            WETTED_MATERIAL,
            CODE_STAMP,
            MAX_UNITS,
            gas_temperature,
            *conditions,
            *extra,
            *SITE,
        ),
    )


def tank_step(precharge: Question) -> Step:
    """The Vessel step of a tank on a water system, which has a bladder and stands on a cool leg."""
    room = GAS_TEMPERATURE._replace(
        help="The temperature of the gas in the tank. The precharge is stated at this temperature.",
        default=Default("68 °F (20 °C), on a cool leg", lambda case: SHOP),
    )
    step = vessel_step(precharge, gas_temperature=room, separators=("bladder",), conditions=GIVEN_AMBIENTS)
    # There is no separator to choose, and a tank's steel and connection are seldom chosen.
    rare = ("separator", "housing", "connection")
    items = [
        item._replace(more=True) if isinstance(item, Question) and item.key in rare else item for item in step.items
    ]
    return Step("Tank", items)


def rating_warnings(case: Case, rating: LineRating | None, blocker: Check | None) -> list[Notice]:
    """The warning for a limit over the pipe's rating, unless the case fails on that rating anyway."""
    warning = limit_warning(case, rating, case[MAX_PRESSURE])
    return [warning] if warning and not (blocker and blocker.code == warning.code) else []
