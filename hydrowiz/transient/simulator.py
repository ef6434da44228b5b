"""Put a network's kernel together, and run it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from threading import Event
from typing import assert_never

from hydrowiz.transient.devices import AirValve, Device, GasVessel, Link, Outflow, Pump, Reservoir, Store, Valve
from hydrowiz.transient.kernel import nodes, stopping, stores
from hydrowiz.transient.kernel.pipes import Reaches
from hydrowiz.transient.kernel.stepper import Stepper
from hydrowiz.transient.mesh import Mesh, PipeShape, build_mesh
from hydrowiz.transient.network import Liquid, Network, NetworkError
from hydrowiz.transient.results import Transient
from hydrowiz.transient.rules import Duration, FirstSurge, StopRule, SwingDied
from hydrowiz.transient.steady import steady_state, valve_resistance
from hydrowiz.transient.validation import check_device, check_network
from hydrowiz.units.si import GRAVITY

REACHES = 40
MAX_STEPS = 200_000


def simulate(
    network: Network,
    liquid: Liquid,
    *,
    until: StopRule,
    cancel: Event | None = None,
    reaches: int = REACHES,
    probes: Sequence[str] = (),
) -> Transient:
    """One run from the steady state. `Simulator.run` explains the arguments."""
    return Simulator(network, liquid, cancel).run(until, reaches=reaches, probes=probes)


class Simulator:
    """A network in its steady state, ready for any number of runs. Once `cancel` is set, runs raise `Cancelled`."""

    def __init__(self, network: Network, liquid: Liquid, cancel: Event | None = None) -> None:
        check_network(network, liquid)
        self.network = network
        self.liquid = liquid
        self.cancel = cancel
        self.steady = steady_state(network, liquid)
        for node, pressure in self.steady.pressures.items():
            if pressure <= liquid.vapor_pressure:
                raise NetworkError(f"The liquid boils at '{node}' even in steady flow. Raise the pressure there.")
        self._shapes = {name: PipeShape(pipe, network.elevations, liquid) for name, pipe in network.pipes.items()}
        self._statics = {node: liquid.density * GRAVITY * height for node, height in network.elevations.items()}
        self._meshes: dict[tuple[int, float], Mesh] = {}
        self.travel_time = sum(shape.travel_time for shape in self._shapes.values())
        self.inertance = sum(shape.inertance for shape in self._shapes.values())
        self.compliance = sum(shape.compliance for shape in self._shapes.values())

    def run(
        self,
        until: StopRule,
        *,
        added: Mapping[str, Store] | None = None,
        reaches: int = REACHES,
        least_step: float = 0.0,
        max_steps: int = MAX_STEPS,
        probes: Sequence[str] = (),
        probe_every: int = 1,
        leg_length: float = 0.0,
        ahead_of_fronts: bool = False,
    ) -> Transient:
        """Run from the steady state `until` the rule ends it, or for `max_steps`.

        `added` are vessels and air valves for this run alone; they do not disturb a steady state. `reaches` and
        `least_step` choose the mesh (see `build_mesh`). `probes` names the nodes, pipes and devices whose history to
        keep, at every `probe_every` steps. With a `leg_length` the run also finds `peak_force`.

        A node is read just behind a sharp front, or with `ahead_of_fronts` just ahead of it. That suits a pressure
        that creeps to its extreme until a front ends the creep, which is otherwise missed by a whole step.
        """
        mesh = self._mesh(reaches, least_step)
        points = {
            name: nodes.Node(name, self.steady.pressures[name], static, self.liquid.vapor_pressure, mesh.step)
            for name, static in self._statics.items()
        }
        parts: dict[str, stores.Part] = dict(points)
        for name, device in self.network.devices.items():
            parts[name] = self._install(name, device, points)
        for name, store in added.items() if added else ():
            check_device(name, store)
            node = points.get(store.node)
            if name in parts or node is None or node.is_held or node.store is not None:
                raise NetworkError(f"'{name}' needs a name of its own, and a node with no reservoir or other vessel.")
            parts[name] = self._install(name, store, points)
        for name, pipe in self.network.pipes.items():
            shape, ends = self._shapes[name], (points[pipe.start], points[pipe.end])
            parts[name] = pipe_reaches = Reaches(name, *ends, self.steady.flows[name], *mesh.pipes[name])
            pipe_reaches.set_profile(shape.point_shares, shape.point_distances, shape.point_statics)
            if pipe.outlet_length:
                pipe_reaches.spare_outlet(pipe.outlet_length)
            if leg_length:
                pipe_reaches.watch_force(leg_length, self.liquid.density)
        if unknown := [name for name in probes if name not in parts]:
            raise NetworkError(f"There is no '{unknown[0]}' to probe.")
        stepper = Stepper(list(parts.values()), mesh.step, self.liquid.vapor_pressure, ahead_of_fronts)
        if probes:
            stepper.record([parts[name] for name in probes], probe_every)
        finished = stopping.run(stepper, self._watcher(until, stepper, points), max_steps, self.cancel)
        if not stepper.is_finite():
            raise NetworkError(
                "The simulation ran out of range. Check the sizes, flows and pressures, and their units."
            )
        return Transient(stepper, parts, finished)

    def _mesh(self, reaches: int, least_step: float) -> Mesh:
        mesh = self._meshes.get((reaches, least_step))
        if mesh is None:
            if not 1 <= reaches <= 100_000 or not 0 <= least_step < math.inf:
                raise NetworkError("A mesh needs from 1 to 100,000 reaches, and a finite step.")
            mesh = self._meshes[reaches, least_step] = build_mesh(self._shapes, reaches, least_step)
        return mesh

    def _install(self, name: str, device: Device, points: Mapping[str, nodes.Node]) -> stores.Part:
        """The moving counterpart of a device, joined to its nodes."""
        if isinstance(device, Link):
            return self._link(name, device, points[device.start], points[device.end])
        node = points[device.node]
        match device:
            case GasVessel():
                losses = device.resistances(self.liquid.density)
                node.store = stores.Cushion(name, node.static, device.volume, device.max_displacement, *losses)
                gas = device.gas
                share = gas.share_at(self.steady.pressures[device.node])
                node.store.charge(gas.pressure, gas.share, gas.exponent, gas.stiffening, share)
                return node.store
            case Reservoir():
                node.hold(device.exempt)
                return stores.Part(name)
            case Outflow():
                node.draw = nodes.Schedule(name, list(device.times), list(device.flows), device.repeats)
                return node.draw
            case AirValve():
                inlet, outlet = (
                    device.discharge_coefficient * math.pi / 4 * bore**2
                    for bore in (device.inlet_diameter, device.outlet_diameter)
                )
                pocket = stores.AirPocket(name, node.static, inlet, outlet, device.atmosphere, device.temperature)
                pocket.stays_open, node.store = device.stays_open, pocket
                return pocket
            case _:
                assert_never(device)

    def _link(self, name: str, device: Link, start: nodes.Node, end: nodes.Node) -> nodes.Link:
        link: nodes.Link
        flow = self.steady.flows[name]
        if isinstance(device, Valve):
            link = nodes.MovingValve(name, start, end, flow)
            openings = nodes.Schedule(name, list(device.times), list(device.openings), False)
            link.set_travel(openings, valve_resistance(device, self.liquid.density), device.fixed_loss)
        elif isinstance(device, Pump):
            link = nodes.RunningPump(name, start, end, flow)
            link.set_curve(device.shutoff_rise, device.droop, device.check_valve, device.max_flow)
            link.set_drive(device.run_down_time, device.start_time)
        else:
            link = nodes.Link(name, start, end, flow)
            link.least_flow = 0.0
        return link

    def _watcher(self, rule: StopRule, stepper: Stepper, points: Mapping[str, nodes.Node]) -> stopping.Watcher:
        match rule:
            case SwingDied():
                return stopping.SwingWatcher(stepper, rule.min_pressure, rule.max_pressure, rule.give_up)
            case FirstSurge():
                return stopping.FirstSurgeWatcher(stepper, points[rule.node], rule.rest_pressure)
            case Duration():
                return stopping.ClockWatcher(stepper, rule.seconds, rule.stop_at_collapse)
            case _:
                assert_never(rule)
