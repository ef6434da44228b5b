"""The steady state of a network, by Newton's method on every flow and pressure at once."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Mapping
from typing import Any

from hydrowiz.transient.devices.ends import Outflow, Reservoir
from hydrowiz.transient.network import SHUT, Branch, Liquid, Network, NetworkError, SteadyState, is_positive
from hydrowiz.transient.validation import check_network
from hydrowiz.units.si import GRAVITY

_TOLERANCE = 1e-3  # Pa
_MOST_PASSES = 300
_BOLD_ROUNDS = 8  # in which every check valve may change at once. That can go round in a circle, so then one at a time
_SEEPAGE = 1e-11  # through a shut branch. It gives a part that is shut off a pressure between those of its neighbours
_RUNAWAY = 1e9  # times a typical flow. It has met no loss, so only a check valve can stop it
_MOST_DENSE = 400  # unknowns. Up to here, a dense solve is quicker than the import of a sparse one


class _Equations:
    """One equation for each branch and each node. The unknowns are the flows, then the grades (p + ρ·g·z).

    A flow is weighed against a pressure by `impedance`, so that every equation's miss is in Pa.
    """

    def __init__(self, network: Network, liquid: Liquid, fixed_flows: Mapping[str, float]) -> None:
        self.density = liquid.density
        links = {name: device for name, device in network.devices.items() if hasattr(device, "branch")}
        self.branches: dict[str, Any] = {**network.pipes, **links}
        self.statics = {node: liquid.density * GRAVITY * height for node, height in network.elevations.items()}
        self.columns = columns = {name: index for index, name in enumerate((*self.branches, *self.statics))}
        self.ends = [(columns[branch.start], columns[branch.end]) for branch in self.branches.values()]
        self.laws: list[Branch] = [branch.branch(0.0, self.density) for branch in self.branches.values()]
        self.curved = {columns[name]: link for name, link in links.items() if name not in fixed_flows}
        for name, flow in fixed_flows.items():
            self.laws[columns[name]] = Branch(0.0, 0.0, flow, flow)
        self.limited: dict[int, float] = {}  # the branches whose flow is held at a limit, such as shut check valves
        devices = network.devices.values()
        self.held = {columns[d.node]: d.pressure + self.statics[d.node] for d in devices if isinstance(d, Reservoir)}
        self.draws = [(columns[device.node], device.flow) for device in devices if isinstance(device, Outflow)]
        area = next(iter(network.pipes.values())).sections[0].area
        self.typical_flow = area * 1.0  # at 1 m/s
        self.impedance = liquid.density * 1000 / area

    def follow_curves(self, unknowns: list[float]) -> None:
        """Take each link's law at about its present flow."""
        for index, link in self.curved.items():
            self.laws[index] = link.branch(unknowns[index], self.density)

    def presses_on_limit(self, index: int, flow: float, unknowns: list[float]) -> bool:
        """Whether a branch at this flow is at a limit, and does not pull away from it."""
        law, (start, end) = self.laws[index], self.ends[index]
        spare = law.spare(unknowns[start] - unknowns[end], flow)
        return (flow == law.least_flow and spare < _TOLERANCE) or (flow == law.most_flow and spare > -_TOLERANCE)

    def update_limits(self, unknowns: list[float], most: int) -> bool:
        """Hold flows that have passed their limits, or else free those that pull away. False if there are none."""
        passed = [
            index
            for index, law in enumerate(self.laws)
            if index not in self.limited
            and abs(law.allowed(unknowns[index]) - unknowns[index]) * self.impedance > _TOLERANCE
        ]
        for index in passed[:most]:
            self.limited[index] = self.laws[index].allowed(unknowns[index])
        if passed:
            return True
        pulling = [index for index, flow in self.limited.items() if not self.presses_on_limit(index, flow, unknowns)]
        for index in pulling[:most]:
            unknowns[index] = self.typical_flow  # at no flow its friction has no slope to follow
            del self.limited[index]
        return bool(pulling)

    def misses(self, unknowns: list[float]) -> list[float]:
        """By how much each equation is out."""
        self.follow_curves(unknowns)
        misses = [0.0] * len(unknowns)
        for index, (law, (start, end)) in enumerate(zip(self.laws, self.ends, strict=True)):
            flow, fall = unknowns[index], unknowns[start] - unknowns[end]
            misses[start] += self.impedance * flow
            misses[end] -= self.impedance * flow
            if index in self.limited:
                misses[index] = self.impedance * (flow - self.limited[index]) - _SEEPAGE * fall
            else:
                misses[index] = -law.spare(fall, flow)
        for column, flow in self.draws:
            misses[column] += self.impedance * flow
        for column, grade in self.held.items():
            misses[column] = unknowns[column] - grade
        return misses

    def improved(self, unknowns: list[float], misses: list[float]) -> list[float]:
        """One step of Newton's method. It is solved for the flows times `impedance`, so that all are in Pa."""
        import numpy as np

        size, count, shut = len(unknowns), len(self.laws), list(self.limited)
        branches, held, (starts, ends) = np.arange(count), np.array(list(self.held)), np.array(self.ends).T
        flows = np.maximum(np.abs(unknowns[:count]), 1e-9 * self.typical_flow)
        slopes = np.maximum(2 * np.array([law.resistance for law in self.laws]) * flows / self.impedance, 1e-13)
        falls, is_free = np.ones(count), np.ones(size)
        slopes[shut], falls[shut], is_free[held] = 1.0, _SEEPAGE, 0.0
        rows = np.concatenate([branches, branches, branches, starts, ends, held])
        columns = np.concatenate([branches, starts, ends, branches, branches, held])
        values = np.concatenate([slopes, -falls, falls, is_free[starts], -is_free[ends], np.ones(len(held))])
        if size > _MOST_DENSE:
            from scipy.sparse import csc_array  # type: ignore[import-untyped]
            from scipy.sparse.linalg import splu  # type: ignore[import-untyped]

            change = splu(csc_array((values, (rows, columns)), shape=(size, size))).solve(np.array(misses))
        else:
            matrix = np.zeros((size, size))
            matrix[rows, columns] = values
            change = np.linalg.solve(matrix, misses)
        change[:count] /= self.impedance
        return list((unknowns - change).tolist())

    def check_joined(self) -> None:
        """Refuse a part that no branch joins to a reservoir."""
        neighbours: dict[int, list[int]] = {self.columns[node]: [] for node in self.statics}
        for start, end in self.ends:
            neighbours[start].append(end)
            neighbours[end].append(start)
        waiting = list(self.held)
        while waiting:
            waiting += neighbours.pop(waiting.pop(), ())
        if neighbours:
            node = list(self.columns)[min(neighbours)]
            raise NetworkError(f"Nothing sets the pressure at '{node}'. Add a reservoir, or join it to one.")


def steady_state(network: Network, liquid: Liquid, fixed_flows: Mapping[str, float] | None = None) -> SteadyState:
    """The flows and pressures before time zero. A link among `fixed_flows` passes that flow, whatever it must lose."""
    check_network(network, liquid)
    equations = _Equations(network, liquid, fixed_flows or {})
    equations.check_joined()
    guess, level = network.guess or SteadyState({}, {}), max(equations.held.values())
    unknowns = [guess.flows.get(name, equations.typical_flow) for name in equations.branches]
    unknowns += [guess.pressures.get(node, level - static) + static for node, static in equations.statics.items()]
    equations.follow_curves(unknowns)
    for index, law in enumerate(equations.laws):
        if law.least_flow == law.most_flow or equations.presses_on_limit(index, unknowns[index], unknowns):
            equations.limited[index] = law.allowed(unknowns[index])
    rounds = 0
    for _ in range(_MOST_PASSES):
        misses = equations.misses(unknowns)
        if not math.isfinite(sum(misses)):
            break
        if max(map(abs, misses)) > _TOLERANCE + 1e-14 * max(map(abs, unknowns)):
            try:
                unknowns = equations.improved(unknowns, misses)
            except (ValueError, RuntimeError):  # each solver's word for a singular matrix
                break
            if max(map(abs, unknowns[: len(equations.laws)])) > _RUNAWAY * equations.typical_flow:
                equations.update_limits(unknowns, len(unknowns))
        elif equations.update_limits(unknowns, len(unknowns) if rounds < _BOLD_ROUNDS else 1):
            rounds += 1
        else:
            return _state(equations, unknowns)
    raise NetworkError(
        "No steady state was found. Check that the reservoirs and pumps can drive the flows, and give friction to the"
        " pipes between two reservoirs."
    )


def _state(equations: _Equations, unknowns: list[float]) -> SteadyState:
    pressures = {node: unknowns[equations.columns[node]] - static for node, static in equations.statics.items()}
    for node, pressure in pressures.items():
        if not is_positive(1e11 - abs(pressure)):  # only the seepage feeds it
            raise NetworkError(f"The flows at '{node}' cannot balance. Open a way to it, or change what is drawn.")
    flows = [equations.limited.get(index, law.allowed(unknowns[index])) for index, law in enumerate(equations.laws)]
    return SteadyState(pressures, dict(zip(equations.branches, flows, strict=True)))


def balanced(network: Network, liquid: Liquid, state: SteadyState) -> SteadyState:
    """A state from elsewhere, with its flows put within their limits, and into balance at every node.

    What is left over at a node would be a leak, which in time drains a line that is shut in. So it is passed on to a
    reservoir, and through a check valve only where there is no other way.
    """
    flows, left = dict(state.flows), dict.fromkeys(network.elevations, 0.0)
    ways: dict[str, list[tuple[str, str, float, Branch]]] = {node: [] for node in left}
    parts: dict[str, Any] = {**network.pipes, **network.devices}
    for name, part in parts.items():
        if isinstance(part, Outflow):
            left[part.node] -= part.flow
        elif hasattr(part, "branch"):
            law = part.branch(flows[name], liquid.density)
            flows[name] = flow = law.allowed(flows[name])
            left[part.start] -= flow
            left[part.end] += flow
            if law.least_flow < flow < law.most_flow:
                ways[part.start].append((part.end, name, -1.0, law))
                ways[part.end].append((part.start, name, 1.0, law))
    tanks = {part.node: None for part in parts.values() if isinstance(part, Reservoir)}
    waiting = deque((tank, tank, "", 0.0, SHUT) for tank in tanks)
    outlets = {}  # for each node, the next one on its way to a reservoir, and the branch that leads there
    while waiting:
        way = waiting.popleft()
        if (node := way[0]) not in outlets:
            outlets[node] = way
            for other, name, sign, law in ways[node]:
                if other not in outlets and other not in tanks:
                    (waiting.appendleft if law.least_flow < 0 else waiting.append)((other, node, name, sign, law))
    for node, onward, name, sign, law in reversed(outlets.values()):
        if name:
            flows[name] = law.allowed(flows[name] + sign * left[node])
            left[onward] += left[node]
    return SteadyState(state.pressures, flows)
