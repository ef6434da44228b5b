"""Three usual systems, each from a few plain questions. A layout gives the rows that the user would else have typed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise

from hydrowiz.applications.hammer.as_system import Row, as_answer, numbered
from hydrowiz.applications.hammer.system import pipe_questions
from hydrowiz.applications.hammer.system.parts import LINEAR, WORST
from hydrowiz.applications.questions import piping
from hydrowiz.applications.questions.inertia import InertiaReader
from hydrowiz.applications.questions.liquid import VISCOSITY
from hydrowiz.applications.questions.pipe_sections import section_of
from hydrowiz.errors import InputError
from hydrowiz.forms.questions import Default, Group, Item, NoDefault, Question, Ruled, When
from hydrowiz.forms.readers import Choice, Quantity, Whole
from hydrowiz.forms.view import CaseView, Keyed
from hydrowiz.physics.pipes.profile import ELEVATION_RANGE
from hydrowiz.physics.pipes.valves import VALVE_CURVES
from hydrowiz.units import kinds, si

HEADER, STATION, RING, FILE, TABLES = "header", "station", "ring", "file", "tables"
LEVEL = Quantity(kinds.LENGTH, *ELEVATION_RANGE)
HEAD = Quantity(kinds.LENGTH, 1e-3, 20_000)
FLOW = Quantity(kinds.FLOW, 1e-7, 100)
PLANT_FLOW = {"metric": "m3/h"}
SECONDS = Quantity(kinds.TIME, 0, 18_000)
VALVE_TYPES: Choice[str] = Choice((*VALVE_CURVES, LINEAR, WORST), {f"{name} valve": name for name in VALVE_CURVES})


def _implied_layout(case: CaseView) -> str:
    if "network_file" in case.answers:
        return FILE
    telling = {"arms": HEADER, "pump_count": STATION, "ring.length": RING}
    implied = (layout for key, layout in telling.items() if key in case.answers)
    return next(implied, TABLES if case.count("nodes") or case.count("pipes") else "")


def _usual_layout(case: CaseView) -> Ruled:
    if layout := _implied_layout(case):
        return Ruled(layout, "by the other answers")
    raise NoDefault("Start from a header, a station or a ring; or from a network file, or nodes and pipes.")


LAYOUT: Question[str] = Question(
    "layout",
    "Layout",
    Choice(
        (HEADER, STATION, RING, FILE, TABLES),
        {"rack": HEADER, "loading rack": HEADER, "fire main": RING, "epanet": FILE},
        {
            HEADER: "A pump feeds several arms, as at a loading rack",
            STATION: "Pumps side by side on one rising main",
            RING: "A pump feeds a loop, as in a fire main",
            FILE: "A network from an EPANET file",
            TABLES: "Any other: type its nodes and pipes",
        },
    ),
    "A header, a station or a ring needs only a few answers, and brings its usual events. Its result offers it as"
    " tables, to edit. A file's items can be changed or added to in the tables.",
    default=Default("by the other answers", _usual_layout),
    first=True,
)


def only_for(*layouts: str) -> When:
    """The condition that the system has one of these layouts. It is never left open, so no row half applies."""
    words = " or ".join(filter(None, (", ".join(layouts[:-1]), layouts[-1])))
    return When(f"when the layout is {words}", lambda case: (case.peek(LAYOUT) or _implied_layout(case)) in layouts)


def _pipe(prefix: str, noun: str, runs: str, *layouts: str) -> Group:
    def own(question: Item) -> Question:
        assert isinstance(question, Question)
        return question._replace(
            label=f"{noun} is lined"
            if question is piping.LINED
            else f"{noun}'s {question.label.lower().removeprefix('pipe ')}"
        )

    sides = {**piping.BORE.sides, piping.BY_SIZE: (pipe_questions.SIZE, pipe_questions.SCHEDULE)}
    bore = piping.BORE._replace(
        label=f"{noun} given by", sides={side: [*map(own, items)] for side, items in sides.items()}
    )
    others = piping.LENGTH._replace(help=f"The length {runs}."), pipe_questions.MATERIAL, piping.LINED
    return Group(prefix, (bore, *map(own, others)), only_for(*layouts))


def _station_head(case: CaseView) -> Ruled:
    if case[LAYOUT] != STATION:
        raise NoDefault
    flow, density = case.need(PUMP_COUNT) * case.need(EACH_FLOW), case.density()
    main = section_of(case.within("main.")).pipe
    friction = main.pressure_drop(flow, density, case[VISCOSITY]) / (density * si.GRAVITY)
    if (darcy := case[pipe_questions.FRICTION_FACTOR]) is not None:
        friction = darcy * main.length / main.bore * (flow / main.area) ** 2 / (2 * si.GRAVITY)
    if (head := case.need(DELIVERY_LEVEL) - case.need(SUCTION_LEVEL) + friction) < HEAD.low:
        raise NoDefault("With these levels the flow needs no pump. Check them.")
    return Ruled(head, "the lift and the friction")


def _check_flow(case: CaseView, flow: float) -> None:
    total = flow * (case[ARMS] or case[PUMP_COUNT] or 1)
    if not 1e-3 <= (velocity := total / section_of(case.within("main.")).pipe.area) <= 30:
        speed = case.show(velocity, kinds.VELOCITY)
        raise InputError("out_of_range", f"That is {speed} in the main. Check the flow and the main's size.")


ARMS: Question[int | None] = Question(
    "arms", "Number of arms", Whole(1, 30), "How many arms load at once.", when=only_for(HEADER)
)
PUMP_COUNT: Question[int | None] = Question(
    "pump_count", "Number of pumps", Whole(1, 12), "How many equal pumps run side by side.", when=only_for(STATION)
)
EACH_FLOW: Question[float | None] = Question(
    "flow",
    "Flow per arm or pump",
    FLOW,
    "The flow of one arm or one pump or the hydrant. All the arms or pumps run at once.",
    when=only_for(HEADER, STATION, RING),
    check=_check_flow,
    offered_unit=PLANT_FLOW,
)
PUMP_HEAD: Question[float | None] = Question(
    "head",
    "Pump's head",
    HEAD,
    "The head that the pump adds at the full flow, from its curve.",
    default=Default("for a station, the lift and the friction", _station_head),
    when=only_for(HEADER, STATION, RING),
)
SUCTION_LEVEL: Question[float | None] = Question(
    "suction_level",
    "Suction level",
    LEVEL,
    "The level of the liquid in the tank or sump, over the pump. It is negative if the pump stands higher.",
    default="0",
    when=only_for(HEADER, STATION, RING),
    first=True,
)
DELIVERY_LEVEL: Question[float | None] = Question(
    "delivery_level",
    "Delivery level",
    LEVEL,
    "The level of the main's outlet over the pumps. The main climbs to it evenly; add any summit in the tables.",
    when=only_for(STATION),
)
STROKE_TIME: Question[float | None] = Question(
    "stroke_time",
    "Time to shut",
    SECONDS,
    "The time in which an arm's valve, or the hydrant, shuts. Leave it empty for an instant, which is the safe side.",
    default=Default("instant", lambda case: 0.0),
    when=only_for(HEADER, RING),
    first=True,
)
VALVE_TYPE: Question[str | None] = Question(
    "valve_type",
    "Valve type",
    VALVE_TYPES,
    "The type of the arms' valves. With 'worst' the design must pass with every type.",
    default=WORST,
    when=only_for(HEADER),
)
START_TIME: Question[float | None] = Question(
    "start_time",
    "Start time",
    SECONDS,
    "The time that a pump takes to reach its full speed. A direct start takes about half a second.",
    default="0.5",
    when=only_for(STATION, RING),
)
INERTIA: Question[float | None] = Question(
    "inertia",
    "Inertia",
    InertiaReader(),
    "The moment of inertia (WR²) of one pump, its motor and any flywheel. 0 stops it at once. Left empty, it is"
    " Thorley's estimate, and a design must also pass with less and with more.",
    optional=True,
)
QUESTIONS: tuple[Question | Group, ...] = (
    ARMS,
    PUMP_COUNT,
    _pipe(
        "main", "Main", "of the main. It runs from the pump to the arms, the outlet or the ring", HEADER, STATION, RING
    ),
    _pipe("arm", "Arm", "of one arm, from the header to its valve", HEADER),
    _pipe("ring", "Ring", "of the whole loop. The hydrant stands halfway round", RING),
    EACH_FLOW,
    SUCTION_LEVEL,
    DELIVERY_LEVEL,
    PUMP_HEAD,
    STROKE_TIME,
    VALVE_TYPE,
    START_TIME,
    INERTIA._replace(when=only_for(HEADER, STATION, RING), more=lambda case: case[LAYOUT] != STATION),
)


class _Words:
    """A layout's answers as the text of rows. With `names_only` it reads no figures, which may not be there yet."""

    def __init__(self, case: CaseView, *, names_only: bool) -> None:
        self.case, self._names_only = case, names_only

    def __call__(self, key: Keyed[float | None], times: float = 1.0) -> str:
        """A figure with its unit: as it was typed, where it can be."""
        if self._names_only:
            return ""
        if times == 1 and (kept := self.case.kept([key.key])):
            return kept[key.key]
        assert key.reader and key.reader.kind
        return as_answer(self.case, times * self.case.need(key), self.case.show.shown_kind(key.reader.kind))

    def pipe(self, prefix: str, name: str, start: str, end: str, share: float = 1.0) -> Row:
        """One of the layout's pipes, with a `share` of its length."""
        row = {"name": name, "from": start, "to": end}
        if not self._names_only:
            kept = self.case.kept([key for key in self.case.answers if key.startswith(f"{prefix}.")])
            row |= {key.partition(".")[2]: text for key, text in kept.items()}
            if share != 1:
                length = self.case.within(f"{prefix}.")[piping.LENGTH]
                row["length"] = as_answer(self.case, share * length, kinds.LENGTH)
        return "pipes", row

    def pump(self, name: str, start: str, end: str, times: int = 1) -> Row:
        """A pump that gives so many `times` the layout's flow."""
        duty = {"flow": self(EACH_FLOW, times), "head": self(PUMP_HEAD), **self.case.kept([INERTIA.key])}
        return "pumps", {"name": name, "from": start, "to": end, **duty}


def _event(name: str, target: str, action: str, **more: str) -> Row:
    return "events", {"name": name, "target": target, "action": action, **more}


def _header(words: _Words) -> Iterator[Row]:
    numbers = range(1, words.case.need(ARMS) + 1)
    yield "nodes", {"name": "tank", "level": words(SUCTION_LEVEL)}
    yield from (("nodes", {"name": name}) for name in ("pump", "header"))
    yield words.pump("P1", "tank", "pump", len(numbers))
    yield words.pipe("main", "main", "pump", "header")
    for n in numbers:
        yield "nodes", {"name": f"arm {n}"}
        yield "nodes", {"name": f"outlet {n}", "level": as_answer(words.case, 0.0)}
        yield words.pipe("arm", f"branch {n}", "header", f"arm {n}")
        ends = {"name": f"V{n}", "from": f"arm {n}", "to": f"outlet {n}"}
        yield "valves", ends | {"flow": words(EACH_FLOW), "type": words.case.answers.get(VALVE_TYPE.key, "")}
        yield _event(f"arm {n} shuts", f"V{n}", "close", duration=words(STROKE_TIME))
    for n in numbers if len(numbers) > 1 else ():
        yield _event("all arms shut", f"V{n}", "close", duration=words(STROKE_TIME))


def _station(words: _Words) -> Iterator[Row]:
    pumps = [f"P{n}" for n in range(1, words.case.need(PUMP_COUNT) + 1)]
    yield "nodes", {"name": "sump", "level": words(SUCTION_LEVEL)}
    yield "nodes", {"name": "header"}
    yield "nodes", {"name": "outlet", "elevation": words(DELIVERY_LEVEL), "level": words(DELIVERY_LEVEL)}
    yield from (words.pump(name, "sump", "header") for name in pumps)
    yield words.pipe("main", "main", "header", "outlet")
    yield from (_event("power failure", name, "trip") for name in pumps)
    if len(pumps) > 1:
        yield _event("one pump trips", "P1", "trip")
    yield _event("one pump starts", "P1", "start", duration=words(START_TIME))


def _ring(words: _Words) -> Iterator[Row]:
    yield "nodes", {"name": "tank", "level": words(SUCTION_LEVEL)}
    yield from (("nodes", {"name": name}) for name in ("pump", "tee", "east"))
    yield "nodes", {"name": "hydrant", "demand": words(EACH_FLOW)}
    yield "nodes", {"name": "west"}
    yield words.pump("P1", "tank", "pump")
    yield words.pipe("main", "main", "pump", "tee")
    for side in ("east", "west"):
        for number, ends in enumerate(pairwise(("tee", side, "hydrant")), start=1):
            yield words.pipe("ring", f"{side} {number}", *ends, share=0.25)
    yield _event("hydrant slams", "hydrant", "draw", to="0", duration=words(STROKE_TIME))
    yield _event("pump starts", "P1", "start", duration=words(START_TIME))


_ROWS: dict[str, Callable[[_Words], Iterator[Row]]] = {HEADER: _header, STATION: _station, RING: _ring}


def is_laid_out(case: CaseView) -> bool:
    """Whether a layout stands in place of the tables."""
    return case[LAYOUT] in _ROWS


def names(case: CaseView) -> dict[str, list[str]]:
    """The names in each table that the case's layout fills."""
    found: dict[str, list[str]] = {}
    for table, row in _ROWS[case[LAYOUT]](_Words(case, names_only=True)) if is_laid_out(case) else ():
        found.setdefault(table, []).append(row["name"])
    return found


def as_tables(case: CaseView) -> dict[str, str]:
    """All the answers of a case with a layout, with its rows in place of that. Typed events replace the usual ones."""
    rows = _ROWS[case[LAYOUT]](_Words(case, names_only=False))
    own = {item.key if isinstance(item, Question) else item.prefix for item in QUESTIONS}
    others = {key: text for key, text in case.kept().items() if key.partition(".")[0] not in own}
    return (
        others | {LAYOUT.key: TABLES} | numbered(row for row in rows if row[0] != "events" or not case.count("events"))
    )


def field_for(field: str, case: CaseView) -> str:
    """The answer of a layout that is to blame for a fault in one of its rows."""
    table = field.partition(".")[0]
    if table in ("pumps", "valves"):
        return PUMP_HEAD.key
    return LAYOUT.key if table in ("nodes", "pipes") or (table == "events" and not case.count(table)) else field
