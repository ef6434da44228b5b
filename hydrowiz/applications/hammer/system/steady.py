"""From a system's parts to the engine's network, in its steady state."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

from hydrowiz import transient
from hydrowiz.applications.hammer.system.parts import STILL, SURGE_VELOCITY, Flows, Parts, Pipe, Valve, area_of
from hydrowiz.applications.hammer.system.problem import Label
from hydrowiz.applications.questions.liquid import VISCOSITY
from hydrowiz.errors import InputError, quoted
from hydrowiz.forms.case import Case
from hydrowiz.physics.pipes.hydraulics import friction_factor
from hydrowiz.transient import Device, Liquid, Network, NetworkError, SteadyState
from hydrowiz.transient.steady import steady_state
from hydrowiz.units import kinds, si

LEAST_ORIFICE_HEAD = 1.0  # m. A demand at less pressure than this would be an absurdly wide orifice, so it is fixed
_FRICTION_TOLERANCE, _MOST_ROUNDS = 1e-4, 40
_SPARE_HEAD = 0.01  # m, by which a pump or a throttled valve may fall short


class Settled(NamedTuple):
    """A system whose valves all have their losses, in a steady state. The demands at `orifices` follow the pressure."""

    parts: Parts
    steady: Flows
    friction_factors: Mapping[str, float]
    orifices: Collection[str]


class Hydraulics:
    """Solves the steady states of one system, and gives its parts the names that they have in the engine."""

    def __init__(self, case: Case, parts: Parts) -> None:
        self._case, self.atmosphere, self.weight = case, case.atmosphere, case.density() * si.GRAVITY
        self.labels = {name: Label("node", name) for name in parts.nodes}
        self.links = {
            name: self._named(f"{kind} {name}", Label(kind, name))  # type: ignore[arg-type]
            for kind, table in (("pipe", parts.pipes), ("pump", parts.pumps), ("valve", parts.valves))
            for name in table
        }
        self._beside: dict[tuple[str, str], str] = {}

    def _named(self, name: str, label: Label) -> str:
        while name in self.labels:
            name += "'"
        self.labels[name] = label
        return name

    def at_node(self, what: str, node: str) -> str:
        """The engine's name for a node's tank, or its demand."""
        if (what, node) not in self._beside:
            self._beside[what, node] = self._named(f"{what} at {node}", Label("node", node))
        return self._beside[what, node]

    def pressure(self, head: float, elevation: float) -> float:
        """The pressure under a head."""
        return self.atmosphere + self.weight * (head - elevation)

    def network(self, settled: Settled, draws: Collection[str] = ()) -> Network:
        """The network, held in its steady state. An event may change the demand at each of the `draws`."""
        parts, steady, factors, orifices = settled
        network = self._network(parts, factors)
        devices = dict(network.devices)
        for name, node in parts.nodes.items():
            if name in orifices or (name in draws and not node.demand):
                devices[self.at_node("demand", name)] = transient.Outflow(name, node.demand, self.atmosphere)
        state = self._state(parts, steady)
        return network._replace(devices=devices, guess=state, steady=state)

    def _state(self, parts: Parts, steady: Flows) -> SteadyState:
        heads = steady.heads
        return SteadyState(
            {name: self.pressure(heads[name], node.elevation) for name, node in parts.nodes.items() if name in heads},
            {self.links[name]: flow for name, flow in steady.flows.items()},
        )

    def _network(self, parts: Parts, factors: Mapping[str, float]) -> Network:
        pipes = {
            self.links[name]: transient.Pipe(
                *(
                    pipe.start,
                    pipe.end,
                    [transient.Section(pipe.length, pipe.bore, pipe.wall.wave_speed, factors[name])],
                ),
                check_valve=pipe.check_valve,
                is_open=pipe.is_open,
            )
            for name, pipe in parts.pipes.items()
        }
        devices: dict[str, Device] = {}
        for name, node in parts.nodes.items():
            if node.level is not None:
                pressure = max(self.pressure(node.level, node.elevation), 1.0)
                devices[self.at_node("tank", name)] = transient.Reservoir(name, pressure, area=node.area)
            elif node.demand:
                devices[self.at_node("demand", name)] = transient.Outflow(name, node.demand)
        for name, pump in parts.pumps.items():
            curve = tuple((flow, self.weight * head) for flow, head in pump.curve)
            devices[self.links[name]] = transient.Pump(
                pump.start, pump.end, curve, is_running=pump.is_running, is_isolated=pump.is_isolated
            )
        for name, valve in parts.valves.items():
            devices[self.links[name]] = transient.Valve(valve.start, valve.end, valve.bore, valve.loss, valve.is_open)
        return Network({name: node.elevation for name, node in parts.nodes.items()}, pipes, devices)

    def as_filed(self, parts: Parts, steady: Flows) -> Settled:
        """A system whose steady state is known."""
        heads = steady.heads
        orifices = {
            name
            for name, node in parts.nodes.items()
            if node.demand > 0 and heads[name] - node.elevation >= LEAST_ORIFICE_HEAD
        }
        factors = {name: pipe.friction_factor or 0.0 for name, pipe in parts.pipes.items()}
        return Settled(parts, steady, factors, orifices)

    def as_described(self, parts: Parts, guess: Flows) -> Settled:
        """Solve the system, and throttle its valves to their flows: a shut one, to that which it has once open."""
        throttled = {name: valve for name, valve in parts.valves.items() if valve.flow}
        factors, steady = self._solved(parts, guess)
        valves = {name: self._throttled(name, valve, steady) for name, valve in throttled.items() if valve.is_open}
        if shut := {name: valve._replace(is_open=True) for name, valve in throttled.items() if not valve.is_open}:
            _, opened = self._solved(parts._replace(valves={**parts.valves, **valves, **shut}), steady)
            valves |= {name: self._throttled(name, throttled[name], opened) for name in shut}
        for name, pump in parts.pumps.items():
            lift, shutoff = steady.heads[pump.end] - steady.heads[pump.start], pump.curve[0][1]
            is_typed = any(f"{pump.key}.{key}" in self._case.answers for key in ("head", "curve", "running"))
            if pump.is_running and is_typed and lift > shutoff + _SPARE_HEAD:
                most, needed = (self._case.show(head, kinds.LENGTH) for head in (shutoff, lift))
                raise InputError(
                    "contradiction",
                    f"Pump {quoted(name)} cannot lift: it gives {most} at no flow, but stands against {needed}."
                    " Check its head, its direction and the levels.",
                    pump.key,
                )
        return self.as_filed(parts._replace(valves={**parts.valves, **valves}), steady)._replace(
            friction_factors=factors
        )

    def changed(self, settled: Settled, parts: Parts) -> Settled:
        """The same system with some pumps at rest or valves shut. Its demands follow the pressure."""
        nodes = {
            name: node._replace(demand=0.0) if name in settled.orifices else node for name, node in parts.nodes.items()
        }
        outlets = {
            name: (parts.nodes[name].demand, settled.steady.heads[name] - parts.nodes[name].elevation)
            for name in settled.orifices
        }
        factors, steady = self._solved(parts._replace(nodes=nodes), settled.steady, outlets)
        for name, (flow, head) in outlets.items():
            left = max(steady.heads[name] - nodes[name].elevation, 0.0)
            nodes[name] = nodes[name]._replace(demand=flow * math.sqrt(left / head) if left > 1e-6 else 0.0)
        return Settled(parts._replace(nodes=nodes), steady, factors, settled.orifices)

    def _throttled(self, name: str, valve: Valve, steady: Flows) -> Valve:
        assert valve.flow
        drop = steady.heads[valve.start] - steady.heads[valve.end]
        if drop < _SPARE_HEAD:
            flow, short = self._case.show(valve.flow, kinds.FLOW), self._case.show(_SPARE_HEAD - drop, kinds.LENGTH, 3)
            raise InputError(
                "contradiction",
                f"Valve {quoted(name)} cannot pass {flow} even wide open: the system is {short} of head short of that."
                " Lower the flow, or check the pump's head, the levels, and the direction of each pump and valve.",
                f"{valve.key}.flow",
            )
        return valve._replace(loss=drop * 2 * si.GRAVITY / (valve.flow / area_of(valve.bore)) ** 2, flow=None)

    def _friction(self, pipe: Pipe, velocity: float) -> float:
        return friction_factor(velocity * pipe.bore / self._case[VISCOSITY], pipe.roughness / pipe.bore)

    def _solved(
        self, parts: Parts, guess: Flows, outlets: Mapping[str, tuple[float, float]] | None = None
    ) -> tuple[Mapping[str, float], Flows]:
        """Friction follows the flow, so the network is solved until they agree. `outlets` pass a flow under a head."""
        rough = {name: pipe for name, pipe in parts.pipes.items() if pipe.friction_factor is None}
        factors = {name: pipe.steady_factor or pipe.friction_factor or 0.0 for name, pipe in parts.pipes.items()}
        factors |= {name: self._friction(pipe, SURGE_VELOCITY) for name, pipe in rough.items()}
        fixed = {self.links[name]: valve.flow for name, valve in parts.valves.items() if valve.flow and valve.is_open}
        state, speeds = self._state(parts, guess), dict.fromkeys(rough, SURGE_VELOCITY)
        for _ in range(_MOST_ROUNDS):
            self._case.stop_if_cancelled()
            network = self._with_outlets(self._network(parts, factors), outlets or {})._replace(guess=state)
            try:
                state = steady_state(network, Liquid(self._case.density(), 0.0), fixed_flows=fixed)
            except NetworkError as fault:
                raise _unsolvable(fault, parts) from None
            speeds = {name: abs(state.flows[self.links[name]]) / area_of(pipe.bore) for name, pipe in rough.items()}
            better = {name: self._friction(pipe, max(speeds[name], STILL)) for name, pipe in rough.items()}
            if all(abs(factor / factors[name] - 1) < _FRICTION_TOLERANCE for name, factor in better.items()):
                break
            factors |= better
        factors = {name: pipe.friction_factor or 0.0 for name, pipe in parts.pipes.items()} | {
            name: factors[name] if speeds[name] > STILL else self._friction(pipe, SURGE_VELOCITY)
            for name, pipe in rough.items()
        }
        heads = {
            name: node.elevation + (state.pressures[name] - self.atmosphere) / self.weight
            if node.level is None
            else node.level
            for name, node in parts.nodes.items()
        }
        flows = {name: state.flows[link] for name, link in self.links.items()}
        return factors, Flows(heads, flows)

    def _with_outlets(self, network: Network, outlets: Mapping[str, tuple[float, float]]) -> Network:
        """An orifice to the air is a loss behind a check valve, which is just what a pump at rest is."""
        elevations, devices = dict(network.elevations), dict(network.devices)
        for node, (flow, head) in outlets.items():
            air = f"air;{node}"  # no name of the user's has a semicolon
            elevations[air] = elevations[node]
            devices[f"held;{node}"] = transient.Reservoir(air, self.atmosphere)
            curve = (0.0, self.weight * head), (flow, 0.0)
            devices[f"orifice;{node}"] = transient.Pump(node, air, curve, is_running=False)
        return network._replace(elevations=elevations, devices=devices)


def _unsolvable(fault: NetworkError, parts: Parts) -> InputError:
    """Every node has a way to a tank by now, so a valve that is throttled to a flow is the likely cause."""
    throttled = [valve.key for valve in parts.valves.values() if valve.flow and valve.is_open]
    if not throttled:
        return fault.at("pipes")
    words = (
        "The system cannot deliver the flow to which this valve is throttled. Check the pipes and pumps on its way. A"
        " valve also cannot set its flow if another valve or the demands do: give its loss or Cv instead."
    )
    return InputError(fault.code, words, f"{throttled[-1]}.flow")
