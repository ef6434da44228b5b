"""What each item of an EPANET file becomes in a transient."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from hydrowiz.applications.hammer.system import joints
from hydrowiz.applications.hammer.system.parts import (
    STILL,
    SURGE_VELOCITY,
    Flows,
    NetworkFile,
    Node,
    Parts,
    Pipe,
    Pump,
    Valve,
    area_of,
    parabola,
    so_many,
)
from hydrowiz.errors import quoted
from hydrowiz.files.epanet.clean_copy import CleanCopy, fault
from hydrowiz.physics.pipes.hydraulics import friction_factor
from hydrowiz.physics.pipes.profile import ELEVATION_RANGE
from hydrowiz.units import si

NODE_SECTIONS, LINK_SECTIONS = ("JUNCTIONS", "RESERVOIRS", "TANKS"), ("PIPES", "PUMPS", "VALVES")
LEAST_FRICTION, MOST_FRICTION = 0.005, 0.2  # a steady loss outside these is rounding, or that of fittings

# EPANET's codes.
_JUNCTION, _RESERVOIR = 0, 1
_CHECK_VALVE_PIPE, _PIPE, _PUMP, _THROTTLE_VALVE = 0, 1, 2, 7
_CANNOT_LIFT, _CLOSED = 0, 2
_HAZEN_WILLIAMS, _DARCY_WEISBACH = 0, 1
_US_FLOWS = (si.FOOT**3, si.GPM, 1e6 * si.GALLON / si.DAY, 4546.09 / si.DAY, 43_560 * si.FOOT**3 / si.DAY)
_FLOWS = (*_US_FLOWS, 1e-3, 1e-3 / 60, 1e3 / si.DAY, 1 / 3600, 1 / si.DAY, 1.0)

_WATER_VISCOSITY = 1e-6
_CURVE_POINTS = 12
_USUAL_LIFT = 30.0  # m, for a pump of which nothing is known but its power
_SIZES = {"length": (1e-3, 1e6), "diameter": (1e-3, 20.0)}


class _Link(NamedTuple):
    """A link as EPANET gives it. Its ends are the numbers of nodes."""

    name: str
    kind: int
    start: int
    end: int
    length: float
    diameter: float
    roughness: float
    minor_loss: float
    power: float
    flow: float
    status: float
    setting: float
    curve: Sequence[tuple[float, float]] | None


def converted(tables: Mapping[str, Any], copy: CleanCopy, warnings: Sequence[str]) -> NetworkFile:
    """The system that EPANET's tables describe."""
    return _Conversion(tables, copy).network_file(warnings)


class _Conversion:
    def __init__(self, tables: Mapping[str, Any], copy: CleanCopy) -> None:
        self._tables, self._copy, self._formula = tables, copy, tables["formula"]
        self._is_metric = tables["flow_units"] >= len(_US_FLOWS)
        self._flow = _FLOWS[tables["flow_units"]]
        self._length, self._diameter = (1.0, 1e-3) if self._is_metric else (si.FOOT, si.INCH)
        self._names = ["", *(node[0] for node in tables["nodes"])]
        self._heads: dict[str, float] = {node[0]: node[3] * self._length for node in tables["nodes"]}
        self._from_roughness = 0

    def network_file(self, warnings: Sequence[str]) -> NetworkFile:
        links = [self._in_si(_Link(*link)) for link in self._tables["links"]]
        nodes = self._nodes(links)
        self._refuse_unsolved(links)
        parts = Parts(
            nodes,
            {link.name: self._pipe(link) for link in links if link.kind <= _PIPE},
            {link.name: self._pump(link) for link in links if link.kind == _PUMP},
            {link.name: self._valve(link) for link in links if link.kind > _PUMP},
        )
        if found := joints.stranded(parts):
            raise fault(self._copy.line_of(found[0], *NODE_SECTIONS), found[1])
        if not self._tables["is_balanced"]:
            raise fault(None, "EPANET finds no steady state at time zero. Make the file run in EPANET first.")
        stalled = [quoted(link.name) for link in links if link.kind == _PUMP and link.status == _CANNOT_LIFT]
        return NetworkFile(
            parts,
            Flows(self._heads, {link.name: link.flow for link in links}),
            {node[0]: tuple(node[6]) for node in self._tables["nodes"] if node[6] and math.isfinite(sum(node[6]))},
            self._tables["controls"],
            self._is_metric,
            [
                *warnings,
                *(f"Pump {name} cannot lift at time zero, and runs against its check valve." for name in stalled),
            ],
            list(self._assumed(parts, links)),
        )

    def _in_si(self, link: _Link) -> _Link:
        link = link._replace(
            length=link.length * self._length,
            diameter=link.diameter * self._diameter,
            flow=link.flow * self._flow if link.status > _CLOSED else 0.0,
        )
        for size in {_CHECK_VALVE_PIPE: _SIZES, _PIPE: _SIZES, _PUMP: ()}.get(link.kind, ("diameter",)):
            if not _SIZES[size][0] <= getattr(link, size) <= _SIZES[size][1]:
                words = f"The {size} of {quoted(link.name)} would be {getattr(link, size):.3g} m."
                raise fault(self._copy.line_of(link.name, *LINK_SECTIONS), f"{words} Check it, and the file's units.")
        return link

    def _nodes(self, links: Sequence[_Link]) -> dict[str, Node]:
        nodes, reservoirs = {}, set()
        for name, kind, elevation, _, demand, diameter, _ in self._tables["nodes"]:
            if not ELEVATION_RANGE[0] <= (elevation := elevation * self._length) <= ELEVATION_RANGE[1]:
                words = f"The elevation of {quoted(name)} would be {elevation:.3g} m. Check it, and the file's units."
                raise fault(self._copy.line_of(name, *NODE_SECTIONS), words)
            if kind == _JUNCTION:
                nodes[name] = Node(elevation, demand=demand * self._flow)
            elif kind == _RESERVOIR:
                nodes[name] = Node(self._heads[name], self._heads[name])
                reservoirs.add(name)
            else:
                nodes[name] = Node(elevation, self._heads[name], area=area_of(diameter * self._length) or math.inf)
        for link in links:  # a reservoir has no elevation: its pipe lies level, and no higher than the water
            for name, other in (ends := self._ends(link), ends[::-1]):
                if name in reservoirs and nodes[other].elevation < nodes[name].elevation:
                    nodes[name] = nodes[name]._replace(elevation=nodes[other].elevation)
        return nodes

    def _refuse_unsolved(self, links: Sequence[_Link]) -> None:
        if not math.isfinite(sum(self._heads.values()) + sum(link.flow for link in links)):
            raise fault(None, "EPANET finds no finite heads and flows. Check the file's figures, and its units.")

    def _ends(self, link: _Link) -> tuple[str, str]:
        return self._names[link.start], self._names[link.end]

    def _velocity_heads(self, link: _Link) -> float | None:
        """What a link loses at time zero, unless its flow is too slow to tell."""
        (start, end), velocity = self._ends(link), link.flow / area_of(link.diameter)
        if abs(velocity) < (STILL if link.kind <= _PIPE else 1e-3 * STILL):
            return None
        return (self._heads[start] - self._heads[end]) * 2 * si.GRAVITY / (velocity * abs(velocity))

    def _rough_friction(self, link: _Link) -> float:
        """Darcy's factor at a usual velocity, by the file's own formula."""
        bore, velocity = link.diameter, SURGE_VELOCITY
        if self._formula == _HAZEN_WILLIAMS:
            slope = 10.667 * (velocity * area_of(bore) / link.roughness) ** 1.852 / bore**4.871
            return float(slope * 2 * si.GRAVITY * bore / velocity**2)
        if self._formula == _DARCY_WEISBACH:
            relative = link.roughness * self._length / 1000 / bore
            return friction_factor(velocity * bore / _WATER_VISCOSITY, min(relative, 0.5))
        return float(8 * si.GRAVITY * link.roughness**2 / (bore / 4) ** (1 / 3))

    def _pipe(self, link: _Link) -> Pipe:
        loss, has_check_valve = self._velocity_heads(link), link.kind == _CHECK_VALVE_PIPE
        darcy = steady = (loss or 0.0) * link.diameter / link.length
        if not LEAST_FRICTION <= darcy <= MOST_FRICTION:
            darcy = min(self._rough_friction(link), MOST_FRICTION)
            steady = steady if steady > darcy else darcy + link.minor_loss * link.diameter / link.length
            self._from_roughness += 1
        is_open = has_check_valve or link.status > _CLOSED
        return Pipe(*self._ends(link), link.length, link.diameter, 0.0, darcy, steady, has_check_valve, is_open)

    def _valve(self, link: _Link) -> Valve:
        (start, end), loss = self._ends(link), self._velocity_heads(link)
        holds_back = loss is None and abs(self._heads[start] - self._heads[end]) > 0.01
        if loss is None:
            loss = link.setting if link.kind == _THROTTLE_VALVE and link.setting > 0 else link.minor_loss
        return Valve(start, end, link.diameter, max(loss, 0.0), is_open=link.status > _CLOSED and not holds_back)

    def _pump(self, link: _Link) -> Pump:
        (start, end), is_running = self._ends(link), link.status > _CLOSED or link.status == _CANNOT_LIFT
        lift, speed = self._heads[end] - self._heads[start], link.setting or 1.0
        if link.curve:
            points = [(speed * flow * self._flow, speed**2 * head * self._length) for flow, head in link.curve]
            curve = _sampled(points, link.flow)
            duty = points[0] if len(points) == 1 else max(curve, key=lambda point: point[0] * point[1])
        else:
            power = link.power * (1000 if self._is_metric else si.HORSEPOWER)
            lift = lift if lift > 0.1 else _USUAL_LIFT
            duty = link.flow if link.flow > 0 else power / (si.WATER_DENSITY * si.GRAVITY * lift), lift
            curve = parabola(*duty)
        if not (duty[0] > 0 and duty[1] > 0):
            raise fault(
                self._copy.line_of(link.name, "PUMPS"), f"Pump {quoted(link.name)} delivers nothing. Check its curve."
            )
        return Pump(start, end, curve, duty, is_running, is_isolated=not is_running)

    def _assumed(self, parts: Parts, links: Sequence[_Link]) -> Iterator[str]:
        words = "A file's pipe has the friction factor that gives its loss at time zero."
        if self._from_roughness:
            words += (
                f" For {so_many(self._from_roughness, 'pipe')} with too little flow or too much loss, it is from the"
                " roughness, and the rest of the loss stays fixed."
            )
        yield words
        if parts.valves:
            yield "The file's valves keep the loss that they have at time zero: none regulates in an event."
        if any(link.kind == _PUMP and not link.curve for link in links):
            yield "A pump of constant power has a parabola through its duty, from 1.25 × that head."
        if any(node[1] == _RESERVOIR for node in self._tables["nodes"]):
            yield "A reservoir has no elevation, so its pipe is taken as level, and no higher than the water."


def _sampled(points: Sequence[tuple[float, float]], duty_flow: float) -> list[tuple[float, float]]:
    """Enough points of EPANET's curve for the engine, which joins them by parabolas.

    One point is the duty of a parabola that begins a third higher. Three from no flow lie on h = a − b·qⁿ. Any others
    are joined by straight lines.

    >>> _sampled([(1, 30)], 0)
    [(0.0, 40.0), (1, 30)]
    """
    if len(points) == 1:
        return parabola(*points[0], points[0][1] * 4 / 3)
    last = max(points[-1][0], duty_flow)
    even = (last * step / _CURVE_POINTS for step in range(_CURVE_POINTS + 1))
    own = {*(flow for flow, _ in points if flow >= 0), max(duty_flow, 0.0), 0.0}
    flows = sorted(own.union(flow for flow in even if min(abs(flow - other) for other in own) > 0.01 * last))
    if len(points) == 3 and not points[0][0]:
        (_, shutoff), (flow, head), (far_flow, far_head) = points
        power = math.log((shutoff - far_head) / (shutoff - head)) / math.log(far_flow / flow)
        return [(at, shutoff - (shutoff - head) * (at / flow) ** power) for at in flows]
    pieces = list(pairwise(points))

    def head_at(at: float) -> float:
        (flow, head), (next_flow, next_head) = next((piece for piece in pieces if at <= piece[1][0]), pieces[-1])
        return head + (next_head - head) * (at - flow) / (next_flow - flow)

    return [(at, head_at(at)) for at in flows]
