"""The typed rows, laid over whatever a file holds, as the parts of one system."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache

from hydrowiz.applications.hammer.system import pipe_questions, walls
from hydrowiz.applications.hammer.system import table_questions as asked
from hydrowiz.applications.hammer.system.names import file_of
from hydrowiz.applications.hammer.system.parts import (
    LINEAR,
    MOST_PIPES,
    Node,
    Parts,
    Pipe,
    Pump,
    Valve,
    area_of,
    from_no_flow,
    parabola,
)
from hydrowiz.applications.lines.pipe_notes import attack_warning, section_warnings
from hydrowiz.applications.questions import keys
from hydrowiz.errors import InputError
from hydrowiz.forms.case import Case
from hydrowiz.physics.pipes.hydraulics import port_bore
from hydrowiz.physics.pipes.valves import VALVE_CURVES, curve_from_cv
from hydrowiz.results.result import Notice
from hydrowiz.units import si

WIDE_OPEN = VALVE_CURVES["butterfly"].openings[0] ** -2  # velocity heads, in a valve of which nothing is known


def rows(case: Case, table: str) -> Iterator[tuple[str, Case]]:
    """The name and the view of each row of a table."""
    for row in case.copies(table):
        case.stop_if_cancelled()
        if name := row[asked.NAME]:  # a row that the wizard has kept from another layout has none
            yield name, row


def key_of(row: Case) -> str:
    """A row's key, such as "pipes.2"."""
    return row.scope.rstrip(".")


def parts_of(case: Case) -> tuple[Parts, list[Notice]]:
    """The whole system, and any doubts about its pipes' sizes."""
    filed, doubts = file_of(case).parts, dict[Notice, None]()
    nodes = {**filed.nodes, **{name: _node(row, filed.nodes.get(name)) for name, row in rows(case, "nodes")}}
    typed = {name: _pipe(row, filed.pipes.get(name), doubts) for name, row in rows(case, "pipes")}
    wall_of = cache(lambda bore: walls.usual_wall(case, bore))
    pipes = {
        name: typed.get(name) or pipe._replace(wall=wall_of(pipe.bore)) for name, pipe in filed.pipes.items()
    } | typed
    if len(pipes) > MOST_PIPES:
        raise InputError("too_large", f"There are {len(pipes):,} pipes, and the limit is {MOST_PIPES:,}.", "pipes")
    if not pipes:
        raise InputError("missing", "The system has no pipe. Add one, with a node at each end.", "pipes")
    pumps = {**filed.pumps, **{name: _pump(row, filed.pumps.get(name)) for name, row in rows(case, "pumps")}}
    bores = {node: pipe.bore for pipe in pipes.values() for node in (pipe.start, pipe.end)}
    valves = {name: _valve(row, filed.valves.get(name), bores) for name, row in rows(case, "valves")}
    return Parts(nodes, pipes, pumps, {**filed.valves, **valves}), list(doubts)


def _node(row: Case, filed: Node | None) -> Node:
    node = (filed or Node())._replace(elevation=row[asked.ELEVATION], key=key_of(row))
    if (pressure := row[asked.PRESSURE]) is not None:
        level = node.elevation + (pressure - row.atmosphere) / (row.density() * si.GRAVITY)
        return node._replace(level=level, demand=0.0, area=math.inf)
    if (typed := row[asked.LEVEL]) is not None:
        return node._replace(level=typed, demand=0.0)
    if (demand := row[asked.DEMAND]) and node.level is not None:
        raise InputError("conflict", "The file has a tank here. Put the demand on another node.", row.scope + "demand")
    return node if demand is None else node._replace(demand=demand)


def _pipe(row: Case, filed: Pipe | None, doubts: dict[Notice, None]) -> Pipe:
    if row[keys.SIZE] or row[keys.WALL]:
        section, wall = walls.sized_pipe(row)
        bore = section.pipe.bore
        attacks = () if section.lined else attack_warning(row[keys.FLUID], section.pipe.material.name)
        doubts |= dict.fromkeys((*section_warnings(row, section), *attacks))
    else:
        bore = row[keys.INSIDE_DIAMETER] or (filed.bore if filed else 0.0)
        wall = walls.usual_wall(row, bore)
    assert wall.material
    darcy = walls.own_or_common(row, pipe_questions.FRICTION_FACTOR)
    ends = row[asked.FROM], row[asked.TO]
    pipe = Pipe(*ends, row[asked.LENGTH], bore, wall.material.roughness, darcy, wall=wall, key=key_of(row))
    if filed:
        pipe = pipe._replace(check_valve=filed.check_valve, is_open=filed.is_open)
        if not (row.given(pipe_questions.FRICTION_FACTOR) or row.given(keys.ROUGHNESS)):
            pipe = pipe._replace(
                roughness=0.0, friction_factor=filed.friction_factor, steady_factor=filed.steady_factor
            )
        elif not row.given(pipe_questions.FRICTION_FACTOR):
            pipe = pipe._replace(friction_factor=None)
    return pipe if (check_valve := row[asked.CHECK_VALVE]) is None else pipe._replace(check_valve=check_valve)


def _pump(row: Case, filed: Pump | None) -> Pump:
    if points := row[asked.CURVE]:
        curve, duty = from_no_flow(points), max(points, key=lambda point: point[0] * point[1])
        duty = duty if all(duty) else (curve[-1][0] / 2, 0.75 * curve[0][1])
    elif filed and row[asked.PUMP_FLOW] is None:
        curve, duty = list(filed.curve), filed.duty
    else:
        duty = row.need(asked.PUMP_FLOW), row.need(asked.PUMP_HEAD)
        curve = parabola(*duty, row[asked.SHUTOFF_HEAD])
    is_running = row[asked.RUNNING]
    return Pump(
        *(row[asked.FROM], row[asked.TO], curve, duty),
        is_running=is_running,
        is_isolated=filed is not None and not is_running,
        speed=row[asked.SPEED],
        efficiency=row[asked.EFFICIENCY],
        inertia=row[asked.INERTIA],
        reverse_velocity=row[asked.REVERSE_VELOCITY],
        key=key_of(row),
    )


def _valve(row: Case, filed: Valve | None, bores: dict[str, float]) -> Valve:
    start, end, kind = row[asked.FROM], row[asked.TO], row[asked.VALVE_TYPE]
    bore = (
        port_bore(size)
        if (size := row[asked.VALVE_SIZE])
        else filed.bore
        if filed
        else bores.get(start, bores.get(end))
    )
    if bore is None:
        raise InputError("missing", "No pipe joins this valve. Give its size.", row.scope + "size")
    if cv := row[asked.VALVE_CV]:
        loss = curve_from_cv([cv, 0], area_of(bore)).openings[0] ** -2
    elif (typed := row[asked.VALVE_LOSS]) is not None:
        loss = typed
    elif filed:
        loss = filed.loss * (bore / filed.bore) ** 4
    else:
        loss = VALVE_CURVES[kind].openings[0] ** -2 if kind in VALVE_CURVES else WIDE_OPEN
    if kind == LINEAR and not loss and not row[asked.VALVE_FLOW]:
        cure = "Give its loss, its cv or its flow, or choose another type."
        raise InputError(
            "missing", f"A linear valve that loses nothing could never throttle. {cure}", row.scope + "loss"
        )
    return Valve(start, end, bore, loss, row[asked.VALVE_FLOW], kind, row[asked.IS_OPEN], key_of(row))
