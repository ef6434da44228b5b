"""A network through an event: the textbook method of characteristics, written apart from the product to check it.

It shares no code with hydrowiz. Everything is in SI, and the pressures that go in and come out are absolute. Inside
they are piezometric. It has no vapor cavities, so what follows a pressure under the vapor's means nothing.

Every device is a link. A vessel or a tank is a node of its own at the far end of one, and so is the open air. In each
step the links are solved in turn until none moves. Every node must have a pipe or a level.
"""

import math
from typing import NamedTuple

import numpy as np
from fluids import friction_factor
from numba import njit
from scipy.optimize import root

from tests.support.plain_gas import SHARES, Gas
from tests.support.plain_grid import GRAVITY, flow_through, gas_pressure, loss_factor, orifice_factor
from tests.support.plain_surge import VALVES
from tests.support.plain_trip import AIR_CONSTANT, NOZZLE_COEFFICIENT, _Air, _air_pocket

FREE = 1e9  # m³/s: no limit on a flow
TANK_DEPTH = 1000.0  # m. An open tank is a vessel this tall and half full, whose "gas" is the weight of its liquid


class Node(NamedTuple):
    """A `level` is held. A `demand` is an orifice to the air, until an action draws on it."""

    elevation: float = 0.0
    level: float | None = None
    demand: float = 0.0


class Pipe(NamedTuple):
    start: str
    end: str
    length: float
    bore: float
    wave_speed: float
    roughness: float


class Pump(NamedTuple):
    """A parabola through its duty, with a check valve."""

    start: str
    end: str
    flow: float
    head: float
    shutoff_head: float
    running: bool = True


class Valve(NamedTuple):
    """It loses `loss` velocity heads when it is open, or whatever throttles it to `flow`."""

    start: str
    end: str
    bore: float
    loss: float | None = None
    flow: float | None = None


class Network(NamedTuple):
    nodes: dict[str, Node]
    pipes: dict[str, Pipe]
    pumps: dict[str, Pump]
    valves: dict[str, Valve]
    density: float = 998.2
    viscosity: float = 1.004e-6
    atmosphere: float = 101_325.0

    def static(self, node):
        return self.density * GRAVITY * self.nodes[node].elevation


class Action(NamedTuple):
    """A "trip" falls to half speed in `duration`. The others are "start", "close" and "draw"."""

    kind: str
    target: str
    duration: float = 0.0
    at: float = 0.0
    to: float = 0.0
    valve_type: str = "linear"


class Vessel(NamedTuple):
    """`units` equal vessels of this total `volume`, which share one orifice."""

    node: str
    volume: float
    gas: Gas
    port_bore: float
    orifice_bore: float | None = None
    throttles: str = "outflow"
    units: int = 1
    inlet_loss: float = 1.5


class Tank(NamedTuple):
    """A surge tank; or with a `level` above its node, a one-way tank."""

    node: str
    diameter: float
    orifice_bore: float | None = None
    level: float | None = None


class Relief(NamedTuple):
    node: str
    setting: float
    cv: float
    opening_time: float = 0.1


class AirValve(NamedTuple):
    """At a node that has nothing else."""

    node: str
    inlet: float
    outlet: float


class Steady(NamedTuple):
    """The piezometric pressure at each node, and each link's flow and its k in Δp = k·q²."""

    pressures: dict[str, float]
    flows: dict[str, float]
    resistances: dict[str, float]


class Run(NamedTuple):
    """The least and the most: of pressure by node and by pipe, and of the liquid in each store."""

    nodes: dict[str, tuple[float, float]]
    pipes: dict[str, tuple[float, float]]
    liquids: list[tuple[float, float]]  # in m³ for each vessel; for each tank, less what it began with
    spilled: list[float]  # by each relief valve


def steady_state(network):
    """By a library's root finder. A pump at rest passes nothing."""
    weight, links = network.density * GRAVITY, {**network.pipes, **network.pumps, **network.valves}
    held = {name: node.level for name, node in network.nodes.items() if node.level is not None}
    free = [name for name in network.nodes if name not in held]

    def resistance(link, flow):
        if isinstance(link, Pump):
            return weight * (link.shutoff_head - link.head) / link.flow**2
        if isinstance(link, Valve):
            return loss_factor(network.density, link.bore, link.loss or 0.0)
        speed = abs(flow) / (math.pi / 4 * link.bore**2)
        darcy = friction_factor(
            (speed if speed > 0.01 else 1) * link.bore / network.viscosity, link.roughness / link.bore
        )
        return loss_factor(network.density, link.bore, darcy * link.length / link.bore)

    def split(unknowns):
        return held | dict(zip(free, unknowns, strict=False)), dict(
            zip(links, unknowns[len(free) :] / 1000, strict=True)
        )

    def misses(unknowns):
        heads, flows = split(unknowns)
        left, found = {name: -node.demand for name, node in network.nodes.items()}, []
        for name, link in links.items():
            flow = flows[name]
            left[link.start] -= flow
            left[link.end] += flow
            if isinstance(link, Valve) and link.flow:
                found.append(1000 * (flow - link.flow))
            elif isinstance(link, Pump) and not link.running:
                found.append(1000 * flow)
            else:
                drive = heads[link.start] - heads[link.end] + getattr(link, "shutoff_head", 0.0)
                found.append(drive - resistance(link, flow) * flow * abs(flow) / weight)
        return [*found, *(1000 * left[name] for name in free)]

    guess = [1000 * (getattr(link, "flow", None) or link.bore**2) for link in links.values()]
    solution = root(misses, [max(held.values())] * len(free) + guess, method="lm")
    assert max(abs(solution.fun)) < 1e-6, "The plain solver found no steady state."
    heads, flows = split(solution.x)
    resistances = {name: resistance(link, flows[name]) for name, link in links.items()}
    for name, valve in network.valves.items():
        if valve.flow:
            resistances[name] = weight * (heads[valve.start] - heads[valve.end]) / valve.flow**2
    return Steady({name: network.atmosphere + weight * heads[name] for name in network.nodes}, flows, resistances)


def _setting(first, actions, times):
    """What starts at `first`, and goes evenly to each action's `to`."""
    knots = [(-1.0, first)]
    for action in sorted(actions, key=lambda action: action.at):
        knots += [(action.at, knots[-1][1]), (action.at + action.duration + 1e-9, action.to)]
    return np.interp(times, *zip(*knots, strict=True))


def _links(network, steady, actions, times):
    """Each link's nodes and flow, and through time its rise, its resistance, and its least and most flow."""

    def on(name, *kinds):
        return [action for action in actions if action.target == name and action.kind in kinds]

    alike = {}  # equal pumps that do the same are one link, since solving them in turn is slow near no flow
    for name, pump in network.pumps.items():
        moves = [(action.kind, round(action.duration, 6), action.at) for action in on(name, "start", "trip")]
        alike.setdefault((pump, *moves), []).append(name)
    for (pump, *_), (name, *others) in alike.items():
        count = 1 + len(others)
        speed = _setting(float(pump.running), [start._replace(to=1.0) for start in on(name, "start")], times)
        for trip in on(name, "trip"):
            speed = speed / (1 + np.maximum(times - trip.at, 0) / max(trip.duration, 1e-12))
        rise = network.density * GRAVITY * pump.shutoff_head * speed**2
        yield pump.start, pump.end, count * steady.flows[name], rise, steady.resistances[name] / count**2, 0.0, FREE
    for name, valve in network.valves.items():
        strokes, resistance = on(name, "close"), steady.resistances[name]
        share = _setting(1.0, strokes, times)
        if strokes and strokes[0].valve_type != "linear":
            travel, losses = VALVES[strokes[0].valve_type]
            share = np.interp(1 - share, travel, np.array(losses) ** -0.5)
            resistance += loss_factor(network.density, valve.bore, np.maximum(share, 1e-9) ** -2 - losses[0])
        else:
            resistance /= np.maximum(share, 1e-9) ** 2
        most = FREE * (share > 1e-9)
        yield valve.start, valve.end, steady.flows[name], 0.0, resistance, -most, most
    for name, node in network.nodes.items():
        if draws := on(name, "draw"):
            flow = _setting(node.demand, draws, times)
            yield name, None, node.demand, 0.0, 0.0, flow, flow
        elif node.demand:
            drop = steady.pressures[name] - network.static(name) - network.atmosphere
            yield name, None, node.demand, 0.0, drop / node.demand**2, 0.0, FREE


def _store(network, steady, device):
    """Its volume, table of pressures and liquid; its loss inward and outward; and the most that may flow in."""
    if isinstance(device, Tank):
        loss, weight = orifice_factor(network.density, device.orifice_bore), network.density * GRAVITY
        surface = steady.pressures[device.node] - network.static(device.node)
        surface = network.atmosphere + weight * device.level if device.level else surface
        volume, table = TANK_DEPTH * math.pi / 4 * device.diameter**2, surface + weight * TANK_DEPTH * (0.5 - SHARES)
        return volume, table, volume / 2, loss, loss, 0.0 if device.level else FREE
    port = loss_factor(network.density, device.port_bore, device.inlet_loss) / device.units**2
    losses = port, port + orifice_factor(network.density, device.orifice_bore)
    inward, outward = losses if device.throttles == "outflow" else losses[::-1]
    return device.volume, device.gas.pressures, device.volume * (1 - device.gas.steady_share), inward, outward, FREE


def simulate(network, steady, actions, seconds, devices=(), *, points=300, wave_speed=1.0):
    """One event, on about so many `points`, with every wave faster by the factor `wave_speed`.

    Each pipe keeps its impedance, and its length is rounded to whole reaches. The step that rounds them least is taken.
    """
    pipes, number = list(network.pipes.values()), {name: index for index, name in enumerate(network.nodes)}
    crossings = np.array([pipe.length / pipe.wave_speed / wave_speed for pipe in pipes])
    steps = crossings.sum() / np.linspace(points, 1.3 * points, 60)[:, None]
    step = steps[np.abs(np.maximum(np.rint(crossings / steps), 1) * steps / crossings - 1).sum(axis=1).argmin(), 0]
    reaches, times = np.maximum(np.rint(crossings / step), 1).astype(np.int64), np.arange(step, seconds + step, step)

    def along(value):
        return np.concatenate(
            [np.linspace(value(p.start), value(p.end), n + 1) for p, n in zip(pipes, reaches, strict=True)]
        )

    firsts = np.concatenate([[0], np.cumsum(reaches + 1)])
    lines = (
        firsts,
        np.array([[number[pipe.start], number[pipe.end]] for pipe in pipes]),
        np.array([network.density * pipe.wave_speed * wave_speed / (math.pi / 4 * pipe.bore**2) for pipe in pipes]),
        np.array([steady.resistances[name] for name in network.pipes]) / reaches,
        along(steady.pressures.get),
        np.repeat([steady.flows[name] for name in network.pipes], reaches + 1),
    )
    pressures = [steady.pressures[name] for name in network.nodes]
    held = [node.level is not None for node in network.nodes.values()]
    links, laws, stores, tables, reliefs = [], [], [], [], []

    def link(start, end, flow, *law, back=None):
        """With no `end` it leads to a new node, in the open air."""
        if end is None:
            pressures.append(network.static(start) + network.atmosphere)
            held.append(True)
        links.append((number[start], number.get(end, len(held) - 1), flow))
        laws.append([np.broadcast_to(part, times.shape) for part in (*law, law[1] if back is None else back)])

    for row in _links(network, steady, actions, times):
        link(*row)
    for device in devices:
        if isinstance(device, Vessel | Tank):
            volume, table, liquid, inward, outward, most = _store(network, steady, device)
            stores.append((len(links), volume, liquid))
            tables.append(table + network.static(device.node))
            link(device.node, None, 0.0, 0.0, inward, -FREE, most, back=outward)
        elif isinstance(device, Relief):
            capacity = device.cv * 6.30902e-5 / math.sqrt(6894.757 * network.density / 999.0)
            reliefs.append((len(links), device.setting - network.atmosphere, capacity, step / device.opening_time))
            link(device.node, None, 0.0, 0.0, 0.0, 0.0, FREE)
    vents, opening = [device for device in devices if isinstance(device, AirValve)], NOZZLE_COEFFICIENT * math.pi / 4
    air = _Air(
        np.array([number[vent.node] for vent in vents], dtype=np.int64),
        np.array([opening * vent.inlet**2 for vent in vents], dtype=float),
        np.array([opening * vent.outlet**2 for vent in vents], dtype=float),
        np.array([network.static(vent.node) for vent in vents], dtype=float),
        float(network.atmosphere),
        AIR_CONSTANT * 293.15,
    )
    lows, highs, liquids, spilled = _march(
        step, lines, np.array(pressures), np.array(held), np.array(links, dtype=float), np.array(laws, dtype=float),
        np.array(stores, dtype=float).reshape(-1, 3), np.array(tables, dtype=float).reshape(-1, len(SHARES)),
        np.array(reliefs, dtype=float).reshape(-1, 4), air,
    )  # fmt: skip
    statics = along(network.static)
    lows, highs, by_node, by_pipe = lows - statics, highs - statics, {}, {}
    for (name, pipe), first, stop in zip(network.pipes.items(), firsts, firsts[1:], strict=False):
        by_pipe[name] = lows[first:stop].min(), highs[first:stop].max()
        by_node |= {pipe.start: (lows[first], highs[first]), pipe.end: (lows[stop - 1], highs[stop - 1])}
    held_in = [device for device in devices if isinstance(device, Vessel | Tank)]
    datums = [store[2] * isinstance(device, Tank) for device, store in zip(held_in, stores, strict=True)]
    return Run(
        by_node, by_pipe, [tuple(pair - datum) for pair, datum in zip(liquids, datums, strict=True)], list(spilled)
    )


@njit(cache=True)
def _relief_lift(drive, impedance, setting, capacity, most):
    """By halving: the lift that agrees with the pressure which it leaves."""
    low, high = 0.0, most if drive > setting else 0.0
    while high - low > 1e-10:
        lift = (low + high) / 2
        pressure = drive - impedance * flow_through(drive, impedance, 1 / (lift * capacity) ** 2)
        low, high = (lift, high) if pressure > setting * (1 + 0.1 * lift) else (low, lift)
    return low


@njit(cache=True)
def _solve_links(nodes, impedances, links, law, reliefs, lifts):
    """`nodes` come with the pressure that each would have with no flow in any link. Returns the new lifts."""
    new_lifts = lifts.copy()
    for k in range(len(links)):
        nodes[int(links[k, 0])] -= impedances[int(links[k, 0])] * links[k, 2]
        nodes[int(links[k, 1])] += impedances[int(links[k, 1])] * links[k, 2]
    for _ in range(100):
        moved = 0.0
        for k in range(len(links)):
            start, end, old = int(links[k, 0]), int(links[k, 1]), links[k, 2]
            impedance = impedances[start] + impedances[end]
            drive = nodes[start] - nodes[end] + law[k, 0] + impedance * old
            flow = min(max(flow_through(drive, impedance, law[k, 1 if drive > 0 else 4]), law[k, 2]), law[k, 3])
            for r in range(len(reliefs)):
                if reliefs[r, 0] == k:
                    lift = _relief_lift(
                        drive, impedance, reliefs[r, 1], reliefs[r, 2], min(lifts[r] + reliefs[r, 3], 1.0)
                    )
                    flow = flow_through(drive, impedance, 1 / (lift * reliefs[r, 2]) ** 2) if lift else 0.0
                    new_lifts[r] = lift
            nodes[start] -= impedances[start] * (flow - old)
            nodes[end] += impedances[end] * (flow - old)
            links[k, 2], moved = flow, max(moved, abs(flow - old) * impedance)
        if moved < 5:  # Pa
            break
    return new_lifts


@njit(cache=True, error_model="numpy")
def _march(step, lines, first_pressures, held, links, laws, stores, tables, reliefs, air):
    firsts, ends, pipe_impedances, frictions, pressure, flow = lines
    lows, highs, forward, backward = pressure.copy(), pressure.copy(), pressure.copy(), pressure.copy()
    counts = firsts[1:] - firsts[:-1]
    point_impedances, point_frictions = np.repeat(pipe_impedances, counts), np.repeat(frictions, counts)
    nodes, impedances = first_pressures.copy(), np.zeros(len(held))
    liquids, lifts, spilled = np.zeros((len(stores), 2)), np.zeros(len(reliefs)), np.zeros(len(reliefs))
    volumes, masses = np.zeros(len(air.nodes)), np.zeros(len(air.nodes))
    for s in range(len(stores)):
        liquids[s, 0] = liquids[s, 1] = stores[s, 2]
    for tick in range(laws.shape[2]):
        law = laws[:, :, tick]
        nodes[:] = impedances[:] = 0.0
        # All the pipes are moved as one. What that makes of their ends is overwritten.
        for i in range(len(pressure)):
            carried = flow[i] * (point_impedances[i] - point_frictions[i] * abs(flow[i]))
            forward[i], backward[i] = pressure[i] + carried, pressure[i] - carried
        for i in range(len(pressure) - 2):
            pressure[i + 1] = (forward[i] + backward[i + 2]) / 2
            flow[i + 1] = (forward[i] - backward[i + 2]) / (2 * point_impedances[i + 1])
        for p in range(len(ends)):
            impedance, first, last = pipe_impedances[p], firsts[p], firsts[p + 1] - 1
            for node, wave in ((ends[p, 0], backward[first + 1]), (ends[p, 1], forward[last - 1])):
                nodes[node] += wave / impedance
                impedances[node] += 1 / impedance
        for node in range(len(held)):
            impedances[node] = 0.0 if held[node] else 1 / impedances[node]
            nodes[node] = first_pressures[node] if held[node] else nodes[node] * impedances[node]
        # A store follows the tangent of its table through a step, and the trapezoidal rule.
        for s in range(len(stores)):
            k, volume = int(stores[s, 0]), stores[s, 1]
            stores[s, 2] = max(stores[s, 2] + step * links[k, 2] / 2, 0.0)
            share, node = 1 - stores[s, 2] / volume, int(links[k, 1])
            nodes[node] = gas_pressure(tables[s], share)
            impedances[node] = (gas_pressure(tables[s], share - 1e-6) - nodes[node]) / 1e-6 * step / 2 / volume
            law[k, 2] = -stores[s, 2] / step
        lifts = _solve_links(nodes, impedances, links, law, reliefs, lifts)
        for s in range(len(stores)):
            stores[s, 2] += step * links[int(stores[s, 0]), 2] / 2
            liquids[s, 0], liquids[s, 1] = min(liquids[s, 0], stores[s, 2]), max(liquids[s, 1], stores[s, 2])
        for r in range(len(reliefs)):
            spilled[r] += step * links[int(reliefs[r, 0]), 2]
        for v, node in enumerate(air.nodes):
            if volumes[v] > 0 or nodes[node] - air.weights[v] < air.atmosphere:
                shut, admittance = nodes[node] - air.weights[v], 1 / impedances[node]
                inside, volumes[v], masses[v] = _air_pocket(air, v, volumes[v], masses[v], step, shut, admittance)
                nodes[node] = inside + air.weights[v]
        for p in range(len(ends)):
            first, last = firsts[p], firsts[p + 1] - 1
            pressure[first], pressure[last] = nodes[ends[p, 0]], nodes[ends[p, 1]]
            flow[first] = (pressure[first] - backward[first + 1]) / pipe_impedances[p]
            flow[last] = (forward[last - 1] - pressure[last]) / pipe_impedances[p]
        for i in range(len(pressure)):
            lows[i], highs[i] = min(lows[i], pressure[i]), max(highs[i], pressure[i])
    return lows, highs, liquids, spilled
