"""Put a network's kernel together, and run it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from threading import Event
from typing import Any, assert_never

from hydrowiz.transient.events import Action
from hydrowiz.transient.kernel import stopping
from hydrowiz.transient.kernel.bounds import Bound, Bounds
from hydrowiz.transient.kernel.clusters import Cluster, Station
from hydrowiz.transient.kernel.forces import LegForce
from hydrowiz.transient.kernel.junctions import Junctions
from hydrowiz.transient.kernel.nodes import Node
from hydrowiz.transient.kernel.pipes import Inflow, Waves
from hydrowiz.transient.kernel.stepper import Stepper, Watcher
from hydrowiz.transient.layout import Layout, valve_of
from hydrowiz.transient.limits import Limit, Stations
from hydrowiz.transient.mesh import PipeShape, build_mesh, longest_path
from hydrowiz.transient.network import Device, Liquid, Mounting, Network, NetworkError, nodes_of, require
from hydrowiz.transient.results import LOWEST, Transient
from hydrowiz.transient.rules import Duration, FirstSurge, StopRule, SwingDied
from hydrowiz.transient.steady import balanced, steady_state
from hydrowiz.transient.validation import check_action, check_network

REACHES = 40  # along the longest path, unless a time step is given
MOST_STEPS = 1_000_000
MOST_POINTS = 5_000_000


class Simulator:
    """A network in its steady state, ready for any number of runs, on any number of threads at once.

    `limits` are what `SwingDied` watches. Once `cancel` is set, runs raise `Cancelled`.
    """

    def __init__(
        self, network: Network, liquid: Liquid, limits: Sequence[Limit] = (), cancel: Event | None = None
    ) -> None:
        self.network, self.liquid, self.limits, self.cancel = network, liquid, limits or (LOWEST,), cancel
        if network.steady:
            check_network(network, liquid)
            self.steady = balanced(network, liquid, network.steady)
        else:
            self.steady = steady_state(network, liquid)
        for node, pressure in self.steady.pressures.items():
            if pressure <= liquid.vapor_pressure:
                raise NetworkError(f"The liquid boils at '{node}' even in steady flow. Raise the pressure there.")
        self.shapes = {name: PipeShape(name, network, liquid, self.steady) for name in network.pipes}
        self._pipes = list(network.pipes)
        self._layouts: dict[frozenset[str], Layout] = {}
        links = [nodes_of(device) for device in network.devices.values() if hasattr(device, "branch")]
        self.path = longest_path(self.shapes.values(), links)
        self._grids: dict[float, _Grid] = {}
        self._stations: dict[int, tuple[Limit, Stations]] = {}

    @property
    def has_check_valves(self) -> bool:
        """Whether any link stops the flow from turning back."""
        layout = self._layout(frozenset())
        links: list[Any] = [layout.devices[name] for name in layout.links]
        return any(link.branch(0.0, self.liquid.density).least_flow == 0 for link in links)

    @cached_property
    def usual_step(self) -> float:
        """A time step that gives the longest path 40 reaches, and most pipes one or more."""
        times = sorted(shape.travel_time for shape in self.shapes.values())
        return min(self.path.travel_time / REACHES, times[len(times) // 2])

    def run(
        self,
        actions: Sequence[Action],
        until: StopRule,
        *,
        added: Mapping[str, Device] | None = None,
        step: float | None = None,
        wave_speed: float = 1.0,
        most_steps: int = MOST_STEPS,
        probes: Sequence[str] = (),
        leg_length: float = 0.0,
    ) -> Transient:
        """Run from the steady state `until` the rule ends it, or for `most_steps`.

        `added` are devices such as vessels, for this run alone; they must not disturb the steady state. The time `step`
        is rounded to fit the pipes. Every wave runs faster, and every step is shorter, by the factor `wave_speed`.
        `probes` names the nodes, pipes and devices whose history to keep. A `leg_length` gives `peak_force`.
        """
        grid = self._grid(step or self.usual_step)
        waves = Waves(grid.mesh, wave_speed)
        by_target: dict[str, list[Action]] = {}
        for action in actions:
            check_action(action, self.network)
            by_target.setdefault(valve_of(action.target) if action.target in self.shapes else action.target, []).append(
                action
            )
        layout = self._layout(frozenset([action.target for action in actions if action.target in self.shapes]))
        # A plain node needs a part of its own only if this run does something there, or looks at it.
        named = [*by_target, *probes, *([until.node] if isinstance(until, FirstSurge) else ())]
        stepper, parts = self._assembled(Junctions(waves, layout.table), layout, by_target, added or {}, named)

        forces = [
            LegForce(waves, number, leg_length, self.liquid.density)
            for number in range(len(self._pipes) if leg_length else 0)
        ]
        if probes or forces:
            stepper.observe([parts.get(name) or self._inflow(name, waves) for name in probes], list(forces))
        watcher = self._watcher(until, stepper, parts, grid)
        finished = stepper.run(watcher, most_steps, self.cancel)
        if not waves.is_finite():
            raise NetworkError(
                "The simulation ran out of range. Check the sizes, flows and pressures, and their units."
            )
        waves.shed()
        result = Transient(
            stepper, watcher, finished, parts, layout, self._pipes, grid.bound_of, self.liquid.vapor_pressure
        )
        result.forces = forces
        result.histories = {name: probe.readings for name, probe in zip(probes, stepper.probes, strict=True)}
        return result

    def _assembled(
        self,
        junctions: Junctions,
        layout: Layout,
        actions: Mapping[str, Sequence[Action]],
        added: Mapping[str, Device],
        named: Sequence[str],
    ) -> tuple[Stepper, dict[str, Any]]:
        """The stepper of a run, and its nodes and devices by name."""
        touched = {name: layout.touched[name] for name in layout.moving}
        touched |= {name: self._checked(name, device, layout) for name, device in added.items()}
        wanted = [node for nodes in touched.values() for node in nodes]
        wanted += [node for name in named for node in layout.touched.get(name, (name,)) if node in layout.numbers]
        nodes = {node: Node(junctions, layout.numbers[node]) for node in dict.fromkeys(wanted)}
        touched = {layout.demands[node]: (node,) for node in nodes if node in layout.demands} | touched
        devices = {}
        for name, at in touched.items():
            flow, offset = layout.flows.get(name, 0.0), layout.offsets.get(name, 0.0)
            mounting = Mounting(
                name, [nodes[node] for node in at], self.liquid.density, flow, actions.get(name, ()), offset
            )
            devices[name] = (added.get(name) or layout.devices[name]).install(mounting)
        joints: list[Any] = [node for name, node in nodes.items() if name not in layout.linked and not node.is_held]
        joints += [
            (Station if len(links) > 1 else Cluster)([nodes[n] for n in members], [devices[n] for n in links])
            for members, links in layout.clusters
        ]
        return Stepper(junctions, joints, list(devices.values())), nodes | devices

    def _layout(self, worked: frozenset[str]) -> Layout:
        if worked not in self._layouts:
            self._layouts[worked] = Layout(self.network, self.liquid, self.steady, self.shapes, worked)
        return self._layouts[worked]

    def _checked(self, name: str, device: Device, layout: Layout) -> tuple[str, ...]:
        """The node of a device that is added for one run."""
        device.check(name)
        require(name not in layout.devices and name not in layout.numbers, name, "a name of its own")
        nodes = nodes_of(device)
        is_free = len(nodes) == 1 and nodes[0] in self.network.elevations and nodes[0] not in layout.tanks
        require(is_free, name, "one node of the network, which is no reservoir")
        return nodes

    def _inflow(self, pipe: str, waves: Waves) -> Inflow:
        if pipe not in self.shapes:
            raise NetworkError(f"There is no '{pipe}' to probe.")
        return Inflow(waves, waves.mesh.first_points[self._pipes.index(pipe)])

    def _grid(self, step: float) -> _Grid:
        if step not in self._grids:
            if not sum(shape.travel_time for shape in self.shapes.values()) / MOST_POINTS < step < math.inf:
                raise NetworkError(f"A mesh needs a finite time step, and may have at most {MOST_POINTS:,} points.")
            self._grids[step] = _Grid(self, step)
        return self._grids[step]

    def stations(self, limit: Limit) -> Stations:
        """Where a limit is checked. It is known by its identity, since it may have thousands of stretches."""
        if id(limit) not in self._stations:
            self._stations[id(limit)] = limit, Stations(limit, self.shapes, self.path.travel_time)
        return self._stations[id(limit)][1]

    def _watcher(self, rule: StopRule, stepper: Stepper, parts: Mapping[str, Any], grid: _Grid) -> Watcher:
        path, faster = self.path, stepper.waves.wave_speed
        match rule:
            case SwingDied():
                return stopping.SwingWatcher(
                    stepper, grid.watched, rule.give_up, rule.longest, path.inertance, path.compliance / faster**2
                )
            case FirstSurge():
                sign, round_trip = 1.0 if rule.rises else -1.0, 2 * max(path.travel_time, grid.mesh.step) / faster
                return stopping.FirstSurgeWatcher(stepper, parts[rule.node], rule.rest_pressure, sign, round_trip)
            case Duration():
                return stopping.ClockWatcher(stepper, rule.seconds, rule.stop_at_collapse)
            case _:
                assert_never(rule)


class _Grid:
    """One mesh of a simulator, and the limits at its points."""

    def __init__(self, simulator: Simulator, step: float) -> None:
        self._simulator, liquid = simulator, simulator.liquid
        self.mesh = build_mesh(simulator.shapes.values(), step, liquid.vapor_pressure)
        self._bounds: dict[int, Bound] = {}

    def bound_of(self, limit: Limit) -> Bound:
        """The limit on this mesh."""
        if id(limit) not in self._bounds:
            self._bounds[id(limit)] = self._simulator.stations(limit).on(self.mesh)
        return self._bounds[id(limit)]

    @cached_property
    def watched(self) -> Bounds:
        """All the simulator's own limits."""
        return Bounds([self.bound_of(limit) for limit in self._simulator.limits])
