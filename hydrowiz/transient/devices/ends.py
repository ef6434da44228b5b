"""Where liquid enters or leaves a network: reservoirs, and draws."""

import math
from typing import NamedTuple

from hydrowiz.transient.devices import surge_tank
from hydrowiz.transient.events import schedule_of
from hydrowiz.transient.kernel import nodes, parts
from hydrowiz.transient.network import Mounting, is_positive, require


class Reservoir(NamedTuple):
    """Holds its node at `pressure`. With an `area` it is an open tank, whose level follows its inflow through a run."""

    node: str
    pressure: float
    area: float = math.inf

    @property
    def fills(self) -> bool:
        """Whether its level can move."""
        return self.area < math.inf

    def check(self, name: str) -> None:
        require(is_positive(self.pressure) and self.area > 0, name, "a positive absolute pressure and area")

    def install(self, mounting: Mounting) -> parts.Part:
        node = mounting.nodes[0]
        if self.fills:
            node.add_store(surge_tank.Level(node, node.grade, self.area, mounting.density, 0.0))
        node.is_held = not self.fills
        return parts.Part()  # it fills whatever happens, so no run waits for it to settle


class Outflow(NamedTuple):
    """Draws `flow` from its node in the steady state, and then as each `Draw` says. A negative flow feeds the node.

    It does so whatever the pressure, unless it has an `outside` pressure. Until it is drawn on, it is then an orifice
    that passes `flow` at the node's steady pressure. It never pulls the node under the outside one.
    """

    node: str
    flow: float
    outside: float | None = None

    def check(self, name: str) -> None:
        require(math.isfinite(self.flow), name, "a finite flow")

    def install(self, mounting: Mounting) -> parts.Part:
        node, flows = mounting.nodes[0], parts.Schedule(*schedule_of(self.flow, mounting.actions))
        if self.outside is None and node.draw is None:
            node.draw = flows
            return flows
        outlet = Outlet(node, flows, self.outside, min([action.at for action in mounting.actions], default=math.inf))
        node.add_store(outlet)
        return outlet


class Outlet(nodes.Store):
    """A draw that follows the root of the pressure or, with no `outside` pressure, a further fixed one."""

    def __init__(self, node: nodes.Node, flows: parts.Schedule, outside: float | None, drawn_from: float) -> None:
        nodes.Store.__init__(self, node.static)
        self.flows = flows
        self.drawn_from = drawn_from
        self.is_orifice = True
        self.flow = self.inflow = self.flows.at(-1.0)
        self.outside = node.static + (outside or 0.0)
        self.steady_drop = 0.0 if outside is None else node.grade - self.outside

    def reading(self) -> float:
        return self.inflow

    def action_time(self) -> float:
        return self.flows.action_time()

    def prepare(self, time: float, span: float, impedance: float) -> None:
        if self.is_orifice and time >= self.drawn_from:
            self.is_orifice = False
            self.flows.values[1] = self.inflow  # the first draw starts from the flow that there is
        self.flow = self.flows.at(time)

    def take(self, offered: float, impedance: float) -> None:
        self.inflow = self.flow
        self.admittance = 0.0
        if self.steady_drop > 0.0 and self.flow > 0.0:
            drive = max(offered - self.outside, 0.0)
            if self.is_orifice:
                root = math.sqrt(impedance * impedance + 4.0 * drive * self.steady_drop / (self.flow * self.flow))
                self.inflow = 2.0 * drive / (impedance + root)
                self.admittance = 1.0 / root if drive > 0.0 else 0.0
            elif drive < impedance * self.flow:
                self.inflow = drive / impedance
                self.admittance = 1.0 / impedance if drive > 0.0 else 0.0
