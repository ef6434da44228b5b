"""How a run's nodes and links are joined, and what holds each of them in the steady state.

A pipe that has a check valve, is closed, or is worked by an event gets a valve and a node of its own at that end.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

from hydrowiz.transient.devices.ends import Reservoir
from hydrowiz.transient.devices.valve import CheckValve, Valve
from hydrowiz.transient.mesh import PipeShape
from hydrowiz.transient.network import Device, Liquid, Network, NetworkError, SteadyState, nodes_of
from hydrowiz.units.si import GRAVITY

MOST_LINKS = 200  # that are joined with no pipe between them


def valve_of(pipe: str) -> str:
    """The name of the valve that shuts a pipe."""
    return f"{pipe}, at its valve"


class Layout:
    """`ends` has for each node its pipes' ends: twice the pipe's number, and one more at the pipe's `end`.

    An offset is the fixed rise that keeps a link's flow steady, and a surplus the flow that is left over at a node.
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
        self.pipe_nodes = [node for name in shapes for node in self._fit(name, network, shapes[name], name in worked)]
        self.ends: dict[str, list[int]] = {node: [] for node in self.statics}
        self.surpluses = dict.fromkeys(self.statics, 0.0)
        flows = [flow for shape in shapes.values() for flow in (-shape.flow, shape.flow)]
        for end, node in enumerate(self.pipe_nodes):
            self.ends[node].append(end)
            self.surpluses[node] += flows[end]
        self.touched = {name: nodes_of(device) for name, device in self.devices.items()}
        self.links = {name: nodes for name, nodes in self.touched.items() if len(nodes) == 2}
        self.offsets = {name: self._offset(name, liquid.density) for name in self.links}
        for name, (start, end_node) in self.links.items():
            self.surpluses[start] -= self.flows[name]
            self.surpluses[end_node] += self.flows[name]
        tanks = [device for device in self.devices.values() if isinstance(device, Reservoir)]
        for name, (node, *others) in self.touched.items():
            if not others:
                self.surpluses[node] -= getattr(self.devices[name], "flow", 0.0)
        self.surpluses.update({tank.node: 0.0 for tank in tanks})
        self.held = {tank.node for tank in tanks if not tank.fills}
        self.clusters = _clusters(self.links, self.held)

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
        law = link.branch(self.flows[name], density)
        self.flows[name] = flow = law.allowed(self.flows[name])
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
