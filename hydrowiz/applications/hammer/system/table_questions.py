"""The tables of nodes, pipes, pumps and valves. A row with the name of a file's item need only say what differs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from hydrowiz.applications.hammer.system import layouts, pipe_questions, readers
from hydrowiz.applications.hammer.system.names import Name, Reference, Table, file_of
from hydrowiz.applications.hammer.system.parts import MOST_PIPES, USUAL_SHUTOFF, WORST
from hydrowiz.applications.questions import piping
from hydrowiz.applications.questions.checks import need_at_least
from hydrowiz.applications.questions.keys import INSIDE_DIAMETER, OUTSIDE_DIAMETER
from hydrowiz.errors import InputError, quoted
from hydrowiz.forms import readers as usual_readers
from hydrowiz.forms.questions import Default, NoDefault, OneOf, Question, Repeat, Ruled
from hydrowiz.forms.readers import Flag, PipeSize, Quantity
from hydrowiz.forms.view import CaseView, Key
from hydrowiz.units import kinds, si

NAME = Key[str]("name")
_FILES = "the file's"


def filed(row: CaseView) -> Any:
    """The file's item that a row has the name of, if there is one."""
    if "network_file" not in row.answers:
        return None
    return getattr(file_of(row).parts, row.scope.partition(".")[0]).get(row[NAME])


def _is_filed(row: CaseView) -> bool:
    return filed(row) is not None


def _files_or(field: str, value: object = None, words: str = "") -> Default:
    """The default of a row's answer: the `field` of the file's item, or else `value`. With neither, it is required."""

    def rule(row: CaseView) -> Ruled:
        if (item := filed(row)) is not None:
            return Ruled(getattr(item, field), _FILES)
        if value is None:
            raise NoDefault
        return Ruled(value, "standard")

    return Default(f"{words}, or {_FILES}" if words else f"{_FILES}, if it has this item", rule)


def _name(table: Table) -> Question[str]:
    words = f"Your own name for it. With the name of a {table[:-1]} in the file, the row changes that one."
    return Question("name", "Name", Name(table), words)


def _not_with(*others: str) -> Any:
    def check(row: CaseView, _: object) -> None:
        for other in others:
            if row.scope + other in row.answers:
                raise InputError("conflict", f"Give it or {other}, not both.")

    return check


def _check_ends(row: CaseView, end: str) -> None:
    if end == row[FROM]:
        raise InputError("contradiction", f"It starts and ends at {quoted(end)}. Name two different nodes.")


FROM: Question[str] = Question(
    "from", "From", Reference("nodes"), "The node at which the flow enters it.", default=_files_or("start")
)
TO: Question[str] = Question(
    "to", "To", Reference("nodes"), "The node at which the flow leaves it.", default=_files_or("end"), check=_check_ends
)


def _usual_elevation(row: CaseView) -> Ruled:
    node, level = filed(row), row[LEVEL]
    elevation = node.elevation if node else 0.0
    if level is not None and level < elevation:
        return Ruled(level, "its level")
    return Ruled(elevation, _FILES if node else "standard")


def _check_elevation(row: CaseView, elevation: float) -> None:
    level = row[LEVEL]
    if level is not None and (elevation - level) * row.density() * si.GRAVITY >= row.atmosphere:
        low, high = (row.show(height, kinds.LENGTH) for height in (level, elevation))
        cure = "A level stands on the elevations' datum, and is no depth: add the elevation to it."
        raise InputError("contradiction", f"No liquid could be drawn up to {high} from its level of {low}. {cure}")


def _check_demand(row: CaseView, demand: float) -> None:
    if demand and (row[LEVEL] is not None or row[PRESSURE] is not None):
        raise InputError("conflict", "A tank or a main gives whatever is drawn. Put the demand on another node.")


ELEVATION: Question[float] = Question(
    "elevation",
    "Elevation",
    layouts.LEVEL,
    "The height of the pipe at this node, on any one datum. A pipe runs straight between its nodes, so give each"
    " summit a node.",
    default=Default(f"0, or {_FILES}; never over its level", _usual_elevation),
    check=_check_elevation,
)
LEVEL: Question[float | None] = Question(
    "level",
    "Level",
    layouts.LEVEL,
    "A tank's level on the elevations' datum. For an outlet to the air, its own elevation.",
    optional=True,
)
PRESSURE: Question[float | None] = Question(
    "pressure",
    "Pressure",
    usual_readers.pressure(),
    "The pressure that a main or a closed tank holds at this node.",
    optional=True,
    check=_not_with("level"),
)
DEMAND: Question[float | None] = Question(
    "demand",
    "Demand",
    readers.DEMAND,
    "The flow that leaves here in service. In an event it follows the pressure, as through an orifice. A negative one"
    " is fed in, and stays fixed.",
    optional=True,
    check=_check_demand,
    offered_unit=layouts.PLANT_FLOW,
)
NODES = Repeat(
    "nodes",
    "Node",
    (_name("nodes"), ELEVATION, LEVEL, PRESSURE, DEMAND),
    limit=2 * MOST_PIPES,
    least=0,
    flat=False,
    first=True,
    help="Add a node for each tank, tee, summit and outlet, and for each side of a pump or a valve.",
    columns=("name", "elevation", "level", "pressure", "demand"),
)


def _check_wall(row: CaseView, wall: float) -> None:
    bore = outside - 2 * wall if (outside := row[OUTSIDE_DIAMETER]) else row.need(INSIDE_DIAMETER)
    if not 0 < wall <= 2 * bore:
        raise InputError("contradiction", "That wall does not suit the diameter. Check both, and their units.")


def _usual_bore(row: CaseView) -> Ruled | None:
    if row.scope + OUTSIDE_DIAMETER.key in row.answers:
        return None
    return _files_or("bore").rule(row)  # type: ignore[no-any-return]


def _by_diameter() -> list[Question]:
    inside, outside, wall = (item for item in piping.BORE.sides["bore and wall"] if isinstance(item, Question))
    return [
        inside._replace(default=Default(f"{_FILES}, if it has this item", _usual_bore), optional=False),
        outside,
        wall._replace(
            help="The wall's thickness. With an inside diameter it may be left empty, for the material's usual one.",
            optional=lambda row: row.scope + outside.key not in row.answers,
            check=_check_wall,
        ),
    ]


LENGTH: Question[float] = piping.LENGTH._replace(help="The pipe's length.", default=_files_or("length"))
WAVE_SPEED = piping.WAVE_SPEED._replace(
    help="A measured speed. Leave it empty to have it from the liquid and the wall."
)
CHECK_VALVE: Question[bool | None] = Question(
    "check_valve",
    "Check valve",
    Flag(),
    "Whether a check valve stops its flow from turning back.",
    optional=True,
    more=True,
)
PIPES = Repeat(
    "pipes",
    "Pipe",
    (
        _name("pipes"),
        FROM,
        TO,
        piping.BORE._replace(
            sides={
                piping.BY_SIZE: (pipe_questions.SIZE._replace(optional=_is_filed), pipe_questions.SCHEDULE),
                "bore and wall": _by_diameter(),
            }
        ),
        LENGTH,
        pipe_questions.MATERIAL,
        pipe_questions.RATING,
        CHECK_VALVE,
        WAVE_SPEED,
        pipe_questions.FRICTION_FACTOR,
        piping.LINED,
        piping.ELASTIC_MODULUS._replace(label="Elastic modulus"),
        piping.ROUGHNESS._replace(label="Roughness"),
    ),
    limit=MOST_PIPES,
    least=0,
    flat=False,
    first=True,
    help="Add a pipe between each two nodes that one joins.",
    columns=("name", "from", "to", "size", "length", "schedule"),
)


def _usual_shutoff(row: CaseView) -> float | None:
    return USUAL_SHUTOFF * head if (head := row[PUMP_HEAD]) else None


def _check_shutoff(row: CaseView, shutoff: float) -> None:
    if (head := row[PUMP_HEAD]) is not None:
        cure = "A pump's head rises as its flow falls: raise it."
        need_at_least(row, shutoff, head, "the duty head", cure, kinds.LENGTH)


def _keeps_files_curve(row: CaseView) -> bool:
    return _is_filed(row) and not any(row.scope + key in row.answers for key in ("flow", "head", "shutoff_head"))


PUMP_FLOW: Question[float | None] = Question(
    "flow",
    "Flow",
    layouts.FLOW,
    "The flow at the pump's duty point.",
    optional=_keeps_files_curve,
    offered_unit=layouts.PLANT_FLOW,
)
PUMP_HEAD: Question[float | None] = Question(
    "head", "Head", layouts.HEAD, "The head that it adds at that flow.", optional=_keeps_files_curve
)
SHUTOFF_HEAD: Question[float | None] = Question(
    "shutoff_head",
    "Shutoff head",
    layouts.HEAD,
    "The pump's head at no flow, from its curve.",
    default=Default("1.25 × head", _usual_shutoff),
    check=_check_shutoff,
)
CURVE: Question[Sequence[tuple[float, float]] | None] = Question(
    "curve", "Curve", readers.Curve(), f"Points of the maker's curve, such as {readers.Curve.EXAMPLE}."
)
SPEED: Question[float] = Question(
    "speed",
    "Speed",
    Quantity(kinds.SPEED, 50 * si.RPM, 30_000 * si.RPM),
    "The shaft's speed in service. With the inertia it sets how fast the pump runs down.",
    default="1480",
)
EFFICIENCY: Question[float] = Question(
    "efficiency",
    "Efficiency",
    Quantity(kinds.PERCENT, 0.05, 1),
    "The pump's efficiency in service. It gives the shaft's power, which brakes the pump.",
    default="75",
    more=True,
)
INERTIA = layouts.INERTIA
REVERSE_VELOCITY: Question[float | None] = Question(
    "reverse_velocity",
    "Reverse velocity",
    Quantity(kinds.VELOCITY, 0, 20),
    "The backward velocity at which its check valve shuts, from the maker's curve. With it the slam is checked.",
    optional=True,
    more=True,
)
RUNNING: Question[bool] = Question(
    "running", "Running", Flag(), "No for a standby pump.", default=_files_or("is_running", True, "yes")
)
PUMPS = Repeat(
    "pumps",
    "Pump",
    (
        _name("pumps"),
        FROM,
        TO,
        OneOf(
            "curve_by",
            "Pump given by",
            "With its duty alone, the pump's curve is a parabola from its shutoff head.",
            {"its duty": (PUMP_FLOW, PUMP_HEAD, SHUTOFF_HEAD), "its curve": (CURVE,)},
        ),
        RUNNING,
        SPEED,
        INERTIA,
        EFFICIENCY,
        REVERSE_VELOCITY,
    ),
    limit=2000,
    least=0,
    flat=False,
    first=True,
    help="Add each pump, from the node at its suction to that at its discharge. Each has a check valve.",
    columns=("name", "from", "to", "flow", "head", "inertia"),
)

VALVE_SIZE: Question[float | None] = Question(
    "size", "Size", PipeSize(), "Its nominal size. Leave it empty for the bore of the pipe beside it.", optional=True
)
VALVE_TYPE: Question[str] = Question(
    "type",
    "Type",
    layouts.VALVE_TYPES,
    "A gate valve cuts the flow only at the very end of its stroke; the other types cut it sooner. A linear one's"
    " opening falls evenly. With 'worst' the design must pass with every type that it could be.",
    default=WORST,
)
VALVE_FLOW: Question[float | None] = Question(
    "flow",
    "Throttled to",
    layouts.FLOW,
    "The flow that it is set to pass. Its loss is then whatever gives that flow. With no flow, Cv or loss, it stands"
    " wide open.",
    optional=True,
    offered_unit=layouts.PLANT_FLOW,
)
VALVE_CV: Question[float | None] = Question(
    "cv", "Cv", Quantity(kinds.NUMBER, 1e-3, 1e7), "Its Cv as it stands open.", optional=True, check=_not_with("flow")
)
VALVE_LOSS: Question[float | None] = Question(
    "loss",
    "Loss",
    Quantity(kinds.NUMBER, 0, 1e9),
    "The velocity heads that it loses as it stands open.",
    optional=True,
    check=_not_with("flow", "cv"),
)
IS_OPEN: Question[bool] = Question(
    "open", "Open", Flag(), "No for a valve that stands shut.", default=_files_or("is_open", True, "yes")
)
VALVES = Repeat(
    "valves",
    "Valve",
    (_name("valves"), FROM, TO, VALVE_SIZE, VALVE_TYPE, VALVE_FLOW, VALVE_CV, VALVE_LOSS, IS_OPEN),
    limit=MOST_PIPES,
    least=0,
    flat=False,
    first=True,
    help="Add each valve that moves in an event, or that throttles the flow.",
    columns=("name", "from", "to", "size", "type", "flow"),
)
