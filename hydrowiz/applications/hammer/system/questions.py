"""The steps of a system, with the questions about its events, its limits and its devices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from hydrowiz.applications.hammer.orifice import OrificeReader
from hydrowiz.applications.hammer.system import layouts, pipe_questions, readers, table_questions
from hydrowiz.applications.hammer.system.keys import KIND as KIND_KEY
from hydrowiz.applications.hammer.system.names import Name, Reference
from hydrowiz.applications.hammer.system.parts import NetworkFile
from hydrowiz.applications.questions import conditions, fatigue, liquid, pipe_readers, piping, vessel
from hydrowiz.applications.questions.checks import need_above
from hydrowiz.applications.questions.site import SITE
from hydrowiz.equipment.keys import VAPOR_PRESSURE
from hydrowiz.errors import InputError
from hydrowiz.forms import readers as usual_readers
from hydrowiz.forms.questions import Default, Group, NoDefault, Question, Repeat, Ruled, Step, When
from hydrowiz.forms.readers import Choice, File, Listed, Many, Quantity, Whole
from hydrowiz.forms.view import CaseView
from hydrowiz.study.conditions import USUAL_CHARGE_LOSS
from hydrowiz.units import kinds
from hydrowiz.units.pipe_names import RatingClass

DIRECT_START = 0.5  # s
VESSEL, AIR_VALVE, RELIEF_VALVE = "vessel", "air valve", "relief valve"
SURGE_TANK, ONE_WAY_TANK = "surge tank", "one-way tank"


def _has(row: CaseView, *keys: str) -> bool:
    return any(row.scope + key in row.answers for key in keys)


def _is_file(case: CaseView) -> bool:
    return case[layouts.LAYOUT] == layouts.FILE


def _usual_material(case: CaseView) -> None:
    if _is_file(case) and "wave_speed" not in case.answers:
        raise NoDefault("A network file gives no walls, so it needs a material or a wave_speed.")


NETWORK_FILE: Question[NetworkFile | None] = Question(
    "network_file",
    "Network file",
    File("epanet", (".inp",)),
    "An EPANET file. Its state at time zero is the one from which the events begin.",
    when=layouts.only_for(layouts.FILE),
)
MATERIAL: Question[str | None] = Question(
    "material",
    "Material",
    pipe_readers.MATERIAL,
    "The material of every pipe that names none. A file needs it or a wave speed, and its pipes get that"
    " material's usual wall.",
    default=Default("carbon steel", _usual_material),
    first=True,
)
RATING: Question[float | RatingClass | None] = Question(
    "rating",
    "Rating",
    pipe_readers.RatingReader(),
    "What every pipe that has no rating of its own may bear: a pressure, a flange class such as class 150, or PN16."
    " With none, the limit is only 1.5 × the highest steady pressure.",
    optional=True,
    first=True,
)
WAVE_SPEED = piping.WAVE_SPEED._replace(
    help="The speed in every pipe that has none of its own. Leave it empty to have it from the liquid and each wall.",
    more=lambda case: not _is_file(case),
)
_FOR_EVERY_PIPE = (
    WAVE_SPEED,
    pipe_questions.FRICTION_FACTOR._replace(help="Darcy's factor, for every typed pipe that has none of its own."),
    piping.ELASTIC_MODULUS._replace(label="Elastic modulus", help="That of every wall that has none. GRP needs one."),
    piping.ROUGHNESS._replace(label="Roughness", help="That of every typed pipe that has none of its own."),
)


def _for_actions(*actions: str) -> When:
    return When(f"to the actions {', '.join(actions)}", lambda row: row[ACTION] in actions)


def _usual_event_name(row: CaseView) -> str:
    return "no event" if row[ACTION] == "none" else f"{row[ACTION]} {row[TARGET]}"


def _usual_duration(row: CaseView) -> Ruled:
    return Ruled(DIRECT_START, "a direct start") if row[ACTION] == "start" else Ruled(0.0, "instant")


def _usual_end(row: CaseView) -> Ruled:
    ends = {"close": Ruled(readers.Share(0), "shut"), "open": Ruled(readers.Share(1), "open")}
    return ends.get(row[ACTION], Ruled(0.0, "no flow"))


EVENT_NAME: Question[str] = Question(
    "name",
    "Event",
    Name(),
    "The event's name. Rows with one name are one event, such as a shut-down that closes a valve and trips a pump.",
    default=Default("its action and target", _usual_event_name),
)
ACTION: Question[str] = Question(
    "action",
    "Action",
    Choice(
        readers.TARGETS,
        {"stop": "trip", "shut": "close"},
        {
            "trip": "A pump loses its power, and runs down",
            "start": "A pump starts from rest",
            "close": "A valve, or a pipe's far end, closes",
            "open": "A valve, or a pipe's far end, opens",
            "draw": "A node's demand changes, as at a hydrant",
            "none": "Nothing happens",
        },
    ),
    "What is done. An event that starts a running pump, or opens an open valve, begins with that one at rest or shut.",
)
TARGET: Question[str | None] = Question(
    "target",
    "Target",
    readers.Target(),
    "The pump, valve, pipe or node that it is done to.",
    optional=lambda row: row[ACTION] == "none",
)
AT: Question[float] = Question("at", "Begins at", layouts.SECONDS, "The time into the event.", default="0")
ACTION_TIME: Question[float | None] = Question(
    "duration",
    "Takes",
    layouts.SECONDS,
    "The time that it takes. A tripped pump has none: its inertia says how fast it runs down.",
    default=Default("instant; 0.5 s for a start", _usual_duration),
    when=_for_actions("start", "close", "open", "draw"),
)
END: Question[float | None] = Question(
    "to",
    "To",
    readers.ShareOrFlow(),
    "The share of a valve's travel that is open afterward, so two stages are two rows. For a draw, the flow.",
    default=Default("shut; open; no flow", _usual_end),
    when=_for_actions("close", "open", "draw"),
)
EVENTS = Repeat(
    "events",
    "Action",
    (EVENT_NAME, ACTION, TARGET, AT, ACTION_TIME, END),
    limit=2000,
    least=0,
    flat=False,
    help="Add what the system must bear. With none, a layout has its usual events, and any other a power failure and"
    " the trip of each pump.",
    columns=("name", "target", "action", "at", "duration", "to"),
)
DURATION: Question[float | None] = Question(
    "duration",
    "Time to follow",
    Quantity(kinds.TIME, 0.01, 86_400),
    "How long each event is followed. Leave it empty to go on until no later swing can be worse.",
    optional=True,
    more=True,
)


def _min_pressure(case: CaseView) -> Ruled:
    if 1.1 * (vapor := conditions.highest_vapor_pressure(case)) > case.atmosphere:
        return Ruled(1.1 * vapor, "1.1 × the vapor pressure")
    return Ruled(case.atmosphere, "the atmosphere")


def _nodes() -> Many[str]:
    reader = Many(Reference("nodes"))
    reader.longest = 100_000
    return reader


MIN_PRESSURE: Question[float] = Question(
    "min_pressure",
    "Lowest pressure",
    usual_readers.pressure(),
    "The lowest pressure allowed anywhere. Between a tank and its pump, the liquid must only not boil.",
    default=Default("the atmosphere, or 1.1 × the vapor pressure if higher", _min_pressure),
    check=lambda case, least: need_above(case, least, case[VAPOR_PRESSURE], "the vapor pressure", "Raise it."),
)
MAX_PRESSURE: Question[float | None] = Question(
    "max_pressure",
    "Highest pressure",
    usual_readers.pressure(),
    "The highest pressure allowed anywhere. Left empty, it is each pipe's rating, or else 1.5 × the highest steady"
    " pressure.",
    optional=True,
    check=lambda case, most: need_above(case, most, case[MIN_PRESSURE], "the lowest pressure", "Raise it."),
)
EXEMPT: Question[Sequence[str] | None] = Question(
    "exempt", "Exempt nodes", _nodes(), "Nodes at which the liquid must only not boil.", optional=True
)
SITES: Question[Sequence[str] | None] = Question(
    "sites",
    "Sites",
    _nodes(),
    "The nodes at which new protection may stand. Leave it empty to try the pumps' headers, the upstream side of each"
    " valve that moves, and the worst nodes.",
    optional=True,
)
PLOT_NODES: Question[Sequence[str] | None] = Question(
    "plot_nodes",
    "Nodes to plot",
    _nodes(),
    "Nodes whose pressure is drawn against time, besides the worst ones.",
    optional=True,
)
MAX_DEVICES: Question[int] = Question(
    "max_devices", "Most devices", Whole(0, 10), "How many pieces may be added. 0 only proves the system.", default="3"
)


def _of_kind(*names: str) -> When:
    return When(f"to the kind {' or '.join(names)}", lambda row: row[KIND_KEY] in names)


def _is_vessel_with(separated: bool) -> When:
    words = "to a vessel with a separator" if separated else "to a vessel with no separator"
    return When(words, lambda row: row[KIND_KEY] == VESSEL and (row[ROW_SEPARATOR] != "none") == separated)


def _model_names(row: CaseView) -> list[str]:
    return [model.name for model in row.catalog.models(row[ROW_SEPARATOR] or row.within("")[SEPARATOR])]


def _check_model(row: CaseView, _: str) -> None:
    if _has(row, "volume"):
        raise InputError("conflict", "Give it or the volume, not both.")


def _check_precharge(row: CaseView, precharge: float) -> None:
    if _has(row, "liquid_level"):
        raise InputError("conflict", "Give it or the liquid_level, not both.")
    if row[ROW_SEPARATOR] != "none":
        vessel.refuse_vacuum(row, precharge)


def _usual_outlet(row: CaseView) -> float | None:
    return inlet / 10 if (inlet := row[INLET]) else None


SEPARATOR: Question[str] = Question(
    "separator",
    "Separator",
    Choice(("bladder", "none", "bellows")),
    "What parts a new vessel's gas from the liquid. With none, a compressor keeps its level.",
    default="bladder",
    check=vessel.check_separator,
)
KIND: Question[str] = Question(
    "kind",
    "Kind",
    Choice((VESSEL, AIR_VALVE, RELIEF_VALVE, SURGE_TANK, ONE_WAY_TANK)),
    "A device with its size is installed, and is checked. One without is sized.",
)
NODE: Question[str] = Question("at", "At", Reference("nodes"), "The node at which it stands.")
ROW_SEPARATOR: Question[str | None] = SEPARATOR._replace(
    help="What parts its gas from the liquid.",
    default=Default("bladder, or that of new vessels", lambda row: row.within("")[SEPARATOR]),
    when=_of_kind(VESSEL),
)
VOLUME: Question[float | None] = Question(
    "volume",
    "Volume",
    Quantity(kinds.TANK, 1e-7, 5000),
    "The whole volume of one installed unit. With no volume or model, it is sized.",
    optional=True,
    when=_of_kind(VESSEL),
)
MODEL: Question[str | None] = Question(
    "model",
    "Model",
    Listed(_model_names, "the catalog"),
    "An installed unit's model, in place of its volume.",
    optional=True,
    when=_of_kind(VESSEL),
    check=_check_model,
    more=True,
)
COUNT: Question[int | None] = Question(
    "count",
    "Units",
    Whole(1, 100),
    "How many equal units stand in parallel.",
    default="1",
    when=When("to a vessel with a volume or a model", lambda row: _has(row, "volume", "model")),
    more=True,
)
PRECHARGE: Question[float | None] = Question(
    "precharge",
    "Precharge",
    usual_readers.pressure(),
    "The gas's pressure when the vessel holds no liquid. Leave it empty to have the best one found.",
    optional=True,
    when=_of_kind(VESSEL),
    check=_check_precharge,
)
LIQUID_LEVEL: Question[float | None] = Question(
    "liquid_level",
    "Liquid in service",
    Quantity(kinds.PERCENT, 0.01, 0.99),
    "The share of an air vessel's volume that is liquid in service. Leave it empty to have it found.",
    optional=True,
    when=_is_vessel_with(separated=False),
)
ORIFICE: Question[float | str | None] = Question(
    "orifice",
    "Orifice",
    OrificeReader(),
    "The bore that throttles it. Left empty, an installed device has none, and a new vessel gets one if it needs it.",
    optional=True,
    when=_of_kind(VESSEL, SURGE_TANK),
)
THROTTLES: Question[Literal["inflow", "outflow"] | None] = Question(
    "throttles",
    "Orifice throttles",
    Choice(("inflow", "outflow")),
    "The way in which the liquid must pass the orifice; a check valve frees the other. Left empty, it is the inflow"
    " where the pressure first falls, as behind a pump, and the outflow where it first rises.",
    optional=True,
    when=_of_kind(VESSEL),
)
CONNECTION_SIZE: Question[float | None] = vessel.CONNECTION_SIZE._replace(when=_of_kind(VESSEL))
INLET: Question[float | None] = Question(
    "inlet",
    "Inlet bore",
    Quantity(kinds.DIAMETER, 1e-3, 2),
    "The opening through which it lets air in. Leave it empty to have it sized.",
    optional=True,
    when=_of_kind(AIR_VALVE),
)
OUTLET: Question[float | None] = Question(
    "outlet",
    "Outlet bore",
    Quantity(kinds.DIAMETER, 0, 2),
    "The opening through which it lets air out. One that vents fast is worse than none.",
    default=Default("a tenth of the inlet", _usual_outlet),
    when=_of_kind(AIR_VALVE),
)
SET_PRESSURE: Question[float | None] = Question(
    "set_pressure",
    "Set pressure",
    usual_readers.pressure(),
    "The pressure at which it starts to open. A new one is set 10% over the highest steady or shut-in pressure.",
    optional=lambda row: not _has(row, "cv"),
    when=_of_kind(RELIEF_VALVE),
    check=lambda row, setting: need_above(row, setting, row.atmosphere, "the atmosphere", "Raise it."),
)
CV: Question[float | None] = Question(
    "cv",
    "Cv",
    Quantity(kinds.NUMBER, 1e-3, 1e6),
    "Its Cv when it is fully open, 10% over its setting. Leave it empty to have it sized.",
    optional=True,
    when=_of_kind(RELIEF_VALVE),
)
OPENING_TIME: Question[float | None] = Question(
    "opening_time",
    "Opening time",
    Quantity(kinds.TIME, 0, 600),
    "The least time in which it opens fully.",
    default="0.1",
    when=_of_kind(RELIEF_VALVE),
)
DIAMETER: Question[float | None] = Question(
    "diameter",
    "Diameter",
    Quantity(kinds.LENGTH, 0.02, 200),
    "The tank's inside diameter. Leave it empty to have it sized.",
    optional=True,
    when=_of_kind(SURGE_TANK, ONE_WAY_TANK),
)
TOP: Question[float | None] = Question(
    "top", "Top", layouts.LEVEL, "Its rim, on the elevations' datum.", optional=True, when=_of_kind(SURGE_TANK)
)
TANK_LEVEL: Question[float | None] = Question(
    "level",
    "Level",
    layouts.LEVEL,
    "The level to which it is kept filled, on the elevations' datum.",
    optional=lambda row: not _has(row, "diameter"),
    when=_of_kind(ONE_WAY_TANK),
)
DEVICES = Repeat(
    "devices",
    "Device",
    (
        *(KIND, NODE, ROW_SEPARATOR, VOLUME, MODEL, COUNT, PRECHARGE, LIQUID_LEVEL, DIAMETER, ORIFICE, THROTTLES),
        *(CONNECTION_SIZE, INLET, OUTLET, SET_PRESSURE, CV, OPENING_TIME, TOP, TANK_LEVEL),
    ),
    least=0,
    flat=False,
    help="Add each device that the system has, or that you want sized. With none, vessels are tried.",
    columns=("kind", "at", "volume", "precharge"),
)


def _usual_loss(case: CaseView) -> Ruled:
    if conditions.assumptions_vary(case):
        return Ruled(USUAL_CHARGE_LOSS, "standard; an installed vessel's charge is as found")
    return Ruled(0.0, "nominal")


_CHARGE_LOSS = conditions.CHARGE_LOSS._replace(when=None, default=Default("5%; 0 for an installed vessel", _usual_loss))
_VESSELS = (
    SEPARATOR,
    *(question._replace(more=True) for question in (vessel.HOUSING, vessel.CONNECTION)),
    vessel.WETTED_MATERIAL,
    vessel.CODE_STAMP,
    vessel.MAX_UNITS,
    vessel.GAS_TEMPERATURE,
    *(_CHARGE_LOSS if question is conditions.CHARGE_LOSS else question for question in conditions.QUESTIONS),
    conditions.LEVEL_BAND._replace(when=None),
    vessel.EXPONENT._replace(help="Makes the proof use an ideal gas at this exponent in place of both gas bounds."),
    vessel.INLET_LOSS,
    *SITE,
)
_IN_TABLES = layouts.only_for(layouts.TABLES, layouts.FILE)
STEPS = (
    Step("System", (layouts.LAYOUT, NETWORK_FILE, MATERIAL, RATING, *layouts.QUESTIONS, *_FOR_EVERY_PIPE)),
    Step("Fluid", (liquid.fluid_question("water"), *liquid.PROPERTIES)),
    Step("Pipes", (Group("", (table_questions.NODES, table_questions.PIPES), _IN_TABLES),)),
    Step("Pumps and valves", (Group("", (table_questions.PUMPS, table_questions.VALVES), _IN_TABLES),)),
    Step("Events", (EVENTS, PLOT_NODES, DURATION)),
    Step("Limits", (MIN_PRESSURE, MAX_PRESSURE, EXEMPT, *(one._replace(more=True) for one in fatigue.QUESTIONS))),
    Step("Protection", (DEVICES, SITES, MAX_DEVICES, *_VESSELS)),
)
