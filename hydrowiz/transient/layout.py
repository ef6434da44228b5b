"""How a run's nodes and links are joined, and what holds each of them in the steady state.

A pipe that has a check valve, is closed, or is worked by an event gets a valve and a node of its own at that end.
"""

from __future__ import annotations

import math
from array import array
from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from hydrowiz.transient.devices.ends import Outflow, Reservoir
from hydrowiz.transient.devices.valve import CheckValve, Valve
from hydrowiz.transient.mesh import PipeShape
from hydrowiz.transient.network import Device, Liquid, Network, NetworkError, SteadyState, nodes_of
from hydrowiz.units.si import GRAVITY

STIFFER = 1000.0  # than a reach of the usual pipe, is a node that has none. Only its own little liquid gives way
MOST_LINKS = 200  # that are joined with no pipe between them


def valve_of(pipe: str) -> str:
    """The name of the valve that shuts a pipe."""
    return f"{pipe}, at its valve"


class NodeTable(NamedTuple):
    """The nodes by number, as the kernel reads them. `end_nodes` has two for each pipe, and `offsets` has one.

    `give` is the admittance of a node that has no pipe. A plain node has a fixed demand, or else an orifice
    to the grade outside.
    """

    end_nodes: array[int]
    offsets: array[float]
    most_impedance: float  # of any pipe
    grades: array[float]
    statics: array[float]
    boiling: array[float]
    give: array[float]
    demands: array[float]
    orifices: array[float]
    outsides: array[float]


class Layout:
    """`demands` names the one device of each node that has nothing but a demand. All the others are `moving`.

    `offsets` holds the fixed rise that keeps each link's flow steady.
    """

    def __init__(
        self,
        network: Network,
        liquid: Liquid,
        steady: SteadyState,
        shapes: Mapping[str, PipeShape],
        worked: Collection[str],
    ) -> None:
        weight = liquid.density * GRAVITY
        self.statics = {node: weight * elevation for node, elevation in network.elevations.items()}
        self.grades = {node: steady.pressures[node] + static for node, static in self.statics.items()}
        self.devices: dict[str, Device] = dict(network.devices)
        self.flows = dict(steady.flows)
        end_nodes = [node for name in shapes for node in self._fit(name, network, shapes[name], name in worked)]
        self.numbers = {node: number for number, node in enumerate(self.statics)}
        self.touched = {name: nodes_of(device) for name, device in self.devices.items()}
        self.links = {name: nodes for name, nodes in self.touched.items() if len(nodes) == 2}
        self.offsets = {name: self._offset(name, liquid.density) for name in self.links}
        self.tanks = {device.node: device for device in self.devices.values() if isinstance(device, Reservoir)}
        self.clusters = _clusters(self.links, {node for node, tank in self.tanks.items() if not tank.fills})
        self.linked = {node for nodes, _ in self.clusters for node in nodes}
        users = Counter(node for nodes in self.touched.values() for node in nodes)
        outflows = {name: device for name, device in self.devices.items() if isinstance(device, Outflow)}
        self.demands = {outflow.node: name for name, outflow in outflows.items() if users[outflow.node] == 1}
        self.moving = [name for name, nodes in self.touched.items() if nodes[0] not in self.demands]
        self.table = self._table(end_nodes, list(shapes.values()), outflows, liquid.vapor_pressure)

    def _table(
        self, end_nodes: list[str], shapes: list[PipeShape], outflows: Mapping[str, Outflow], vapor_pressure: float
    ) -> NodeTable:
        demands, orifices, outsides = (dict.fromkeys(self.statics, 0.0) for _ in range(3))
        for node, flow, outside in outflows.values():
            outsides[node] = math.inf if outside is None else outside + self.statics[node]
            if flow > 0 and self.grades[node] > outsides[node]:
                orifices[node] = flow / math.sqrt(self.grades[node] - outsides[node])
            else:
                demands[node] = flow
        impedances = sorted([shape.impedances[end] for shape in shapes for end in (0, -1)])
        give = dict.fromkeys(self.statics, 1 / (STIFFER * impedances[len(shapes)])) | dict.fromkeys(end_nodes, 0.0)
        boiling = {node: static + vapor_pressure for node, static in self.statics.items()}
        by_node = self.grades, self.statics, boiling, give, demands, orifices, outsides
        return NodeTable(
            array("q", [self.numbers[node] for node in end_nodes]),
            array("d", [shape.offset for shape in shapes]),
            impedances[-1],
            *(array("d", values.values()) for values in by_node),
        )

    def _fit(self, name: str, network: Network, shape: PipeShape, is_worked: bool) -> list[str]:
        """Give a pipe the valves that it needs, and return the nodes at its two ends."""
        pipe = network.pipes[name]
        nodes = [pipe.start, pipe.end]

        def cut(side: int, valve: str) -> tuple[str, str]:
            outer, inner = nodes[side], f"{valve}, inside"
            self.statics[inner], self.grades[inner] = self.statics[outer], shape.end_grades[side]
            self.flows[valve], nodes[side] = shape.flow, inner
            return (inner, outer) if side else (outer, inner)

        if is_worked or not pipe.is_open:
            bore = pipe.sections[-shape.valve_side].diameter
            self.devices[valve_of(name)] = Valve(*cut(shape.valve_side, valve_of(name)), bore, 0.0, pipe.is_open)
        if pipe.check_valve:
            check = f"{name}, at its check valve"
            self.devices[check] = CheckValve(*cut(0, check))
        return nodes

    def _offset(self, name: str, density: float) -> float:
        link: Any = self.devices[name]
        law = link.branch(flow := self.flows[name], density)
        spare: float = law.spare(self.grades[link.start] - self.grades[link.end], flow)
        return 0.0 if flow == (law.most_flow if spare > 0 else law.least_flow) else -spare


def _clusters(links: Mapping[str, tuple[str, ...]], held: set[str]) -> list[tuple[list[str], list[str]]]:
    """Each group of nodes that links join together, with those links. A reservoir never moves, and joins nothing."""
    clusters: dict[str, tuple[list[str], list[str]]] = {}
    for name, nodes in links.items():
        if met := [clusters.setdefault(node, ([node], [])) for node in nodes if node not in held]:
            members, joining = met[0]
            if met[-1] is not met[0]:
                members += met[-1][0]
                joining += met[-1][1]
                clusters.update(dict.fromkeys(met[-1][0], met[0]))
            joining.append(name)
            if len(joining) > MOST_LINKS:
                raise NetworkError(
                    f"More than {MOST_LINKS} pumps and valves meet at '{members[0]}' with no pipe between them."
                    " Add the pipes."
                )
    return list({id(cluster): cluster for cluster in clusters.values()}.values())
