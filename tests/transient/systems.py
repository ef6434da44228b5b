"""Whole systems in the engine and in the plain solver, for the tests, the validation tables and the benchmark."""

import csv
import os
import random
from pathlib import Path
from statistics import median

from hydrowiz import transient
from hydrowiz.physics.gas.charge import GasCurve
from hydrowiz.transient import Duration, Simulator
from hydrowiz.units.si import GRAVITY
from tests.support import described_systems, random_systems
from tests.support import plain_network as plain
from tests.support.plain_gas import ideal_gas
from tests.transient.networks import area

FOLDER = Path(os.environ["HYDROWIZ_NETWORKS"]) if os.environ.get("HYDROWIZ_NETWORKS") else None
NO_FOLDER = "Set HYDROWIZ_NETWORKS to a folder of EPANET files to run this."


def problem_from(answers):
    """What metric answers of `system` come to, at the nominal point."""
    return described_systems.problem({"conditions": "nominal", **answers})


def simulator_of(problem):
    system = problem.state.system
    return Simulator(system.network, system.liquid)


def filed(path, wave_speed=1200):
    """A simulator of an EPANET file."""
    events = [{"name": "nothing", "action": "none"}]
    return simulator_of(problem_from({"network_file": str(path), "wave_speed": wave_speed, "events": events}))


def head_range(simulator, run, node):
    """The lowest and the highest head at a node, in m."""
    weight, height = simulator.liquid.density * GRAVITY, simulator.network.elevations[node]
    return tuple(height + (pressure - random_systems.ATMOSPHERE) / weight for pressure in run.pressure_range(node))


def drift(simulator, seconds=60):
    """With no event, how far any node moves, in m: with the tanks held, and beyond their steady filling."""
    network, steady, weight = simulator.network, simulator.steady, simulator.liquid.density * GRAVITY
    tanks = {name: tank for name, tank in network.devices.items() if isinstance(tank, transient.Reservoir)}
    links = [(network.pipes.get(name) or network.devices[name], flow) for name, flow in steady.flows.items()]
    filling = max(
        abs(sum(flow * ((link.end == tank.node) - (link.start == tank.node)) for link, flow in links)) / tank.area
        for tank in tanks.values()
    )
    held = network._replace(devices={**network.devices, **{n: t._replace(area=float("inf")) for n, t in tanks.items()}})

    def most(simulator):
        run = simulator.run([], Duration(seconds))
        return max(abs(end - first) for n, first in steady.pressures.items() for end in run.pressure_range(n)) / weight

    return most(Simulator(held, simulator.liquid)), most(simulator), filling * seconds


def hammer_differences():
    """In m, the median difference from Bentley HAMMER's extremes on Tnet3, and their median swing.

    The schedule by which its pump stopped is not known. Here it falls to half its speed in 1 s.
    """
    simulator = filed(FOLDER / "Tnet3.inp")
    run = simulator.run([transient.Trip("pump PUMP-172", 1.0)], Duration(20), step=0.002)
    lines = (FOLDER / "tnet3_hammer.csv").read_text().splitlines()
    theirs = {row[0]: (float(row[2]), float(row[1])) for row in csv.reader(lines[2:])}
    pairs = [pair for node in theirs for pair in zip(theirs[node], head_range(simulator, run, node), strict=True)]
    return median(abs(a - b) for a, b in pairs), median(high - low for low, high in theirs.values())


# Heads in m that TSNet 0.3.1 finds for `STATION`: steady, lowest and highest.
STATION_HEADS = {
    "HDR": (93.48, 52.21, 96.35),
    "A": (91.46, 51.70, 95.46),
    "B": (89.48, 51.72, 97.07),
    "C": (89.50, 50.44, 96.04),
    "E": (88.46, 53.97, 92.91),
    "F": (87.51, 47.24, 95.06),
    "VU": (86.28, 64.71, 90.25),
}
_JUNCTIONS = {"D1": (2, 0), "D2": (2, 0), "HDR": (2, 0), "S": (3, 0), "A": (12, 8), "B": (25, 12), "C": (18, 10)}
_JUNCTIONS |= {"E": (34, 6), "F": (15, 5), "VU": (30, 0), "VD": (30, 0)}  # m, and L/s
_PIPES = [  # m, mm, and mm of roughness
    *[("D1", "HDR", 40, 250, 0.1), ("D2", "HDR", 40, 200, 0.1), ("HDR", "S", 40, 400, 0.1), ("S", "A", 1200, 400, 0.1)],
    *[("A", "B", 800, 300, 0.25), ("A", "C", 600, 250, 0.25), ("C", "B", 500, 150, 0.5), ("B", "E", 700, 300, 0.1)],
    *[
        ("E", "NORTH", 400, 300, 0.1),
        ("C", "F", 300, 100, 0.5),
        ("C", "VU", 900, 200, 0.1),
        ("VD", "EAST", 200, 200, 0.1),
    ],
]
# Two unlike pumps, a loop with demands, and two high reservoirs. One pump halves its speed in 1 s; the other runs on.
STATION = plain.Network(
    {name: plain.Node(height, demand=flow / 1000) for name, (height, flow) in _JUNCTIONS.items()}
    | {name: plain.Node(2.0, level) for name, level in {"WELL": 5, "NORTH": 88, "EAST": 80}.items()},
    {f"{a} to {b}": plain.Pipe(a, b, length, bore / 1000, 1000, rough / 1000) for a, b, length, bore, rough in _PIPES},
    {"PU1": plain.Pump("WELL", "D1", 0.07, 90, 120), "PU2": plain.Pump("WELL", "D2", 0.04, 88, 112)},
    {"V1": plain.Valve("VU", "VD", 0.2, loss=150)},
    atmosphere=random_systems.ATMOSPHERE,
)


def station_heads():
    """The figures of `STATION_HEADS` by the product, from typed answers."""

    def rows(table, **keys):
        return [
            {"name": name, "from": link.start, "to": link.end} | {key: text.format(link) for key, text in keys.items()}
            for name, link in table.items()
        ]

    answers = {
        "temperature": 20,
        "wave_speed": 1000,
        "nodes": [
            {"name": name, "elevation": node.elevation}
            | ({"level": node.level} if node.level else {"demand": node.demand * 60_000})
            for name, node in STATION.nodes.items()
        ],
        "pipes": rows(STATION.pipes, length="{.length}", inside_diameter="{.bore} m", roughness="{.roughness} m"),
        "pumps": rows(
            STATION.pumps, flow="{.flow} m3/s", head="{.head}", shutoff_head="{.shutoff_head}", inertia="3.45"
        ),
        "valves": rows(STATION.valves, loss="{.loss}"),
        "events": [{"name": "trip", "target": "PU1", "action": "trip"}],
    }
    problem = problem_from(answers)
    simulator = simulator_of(problem)
    runs = [simulator.run(actions, Duration(30), step=0.01) for actions in ((), problem.events[0].bare[0].actions)]
    return {
        node: (head_range(simulator, runs[0], node)[0], *head_range(simulator, runs[1], node)) for node in STATION_HEADS
    }


def plain_station_heads():
    """The same by the plain solver."""
    steady, weight = plain.steady_state(STATION), STATION.density * GRAVITY
    found = plain.simulate(STATION, steady, [plain.Action("trip", "PU1", 1.0)], 30, points=570).nodes
    return {
        node: tuple(
            (grade - STATION.atmosphere) / weight
            for grade in (steady.pressures[node], *(pressure + STATION.static(node) for pressure in found[node]))
        )
        for node in STATION_HEADS
    }


def _devices(seed, answers, steady):
    """Random protection, as each solver takes it."""
    dice, air = random.Random(f"devices {seed}"), random_systems.ATMOSPHERE
    is_rack, bore = "valves" in answers, answers["pipes"][-1 if "valves" in answers else 0]["inside_diameter"] / 1000
    node = dice.choice(("tee 1", "end 2")) if is_rack else "header"
    volume, precharge = dice.uniform(5, 40) * bore**2, dice.uniform(0.3, 0.8) * steady[node]
    hole, way = bore * dice.uniform(0.2, 0.6), "outflow" if is_rack else "inflow"
    gas = GasCurve(steady[node], precharge / steady[node], 1.2)
    yield (
        transient.GasVessel(node, volume, gas, volume, area(bore), 1.5, area(hole), way),
        plain.Vessel(node, volume, ideal_gas(precharge, steady[node], 1.2), bore, hole, way),
    )
    node = "tee 2" if is_rack else "fork"
    kind, setting, cv = dice.randrange(3 if is_rack else 5), 1.15 * steady[node], dice.uniform(30, 300)
    if kind == 1:
        yield transient.ReliefValve(node, setting, cv, atmosphere=air), plain.Relief(node, setting, cv)
    elif kind == 2:
        yield transient.SurgeTank(node, 2 * bore, area(hole), air), plain.Tank(node, 2 * bore, hole)
    elif kind == 3:
        level = 0.7 * (steady[node] - air) / 9800
        yield transient.OneWayTank(node, 2, level, air), plain.Tank(node, 2, level=level)
    elif kind == 4:
        yield transient.AirValve(node, 0.05, 0.01, air), plain.AirValve(node, 0.05, 0.01)


def disagreements(seed, seconds=15, points=600):
    """For each event of a random system with random devices, how far the two solvers differ on any pipe's extremes.

    Each is a share of the event's widest swing. An event that boils is left out.
    """
    answers = random_systems.random_system(seed)
    problem, network = problem_from(answers), random_systems.network_of(answers)
    simulator, steady = simulator_of(problem), plain.steady_state(network)
    ours, theirs = zip(*_devices(seed, answers, simulator.steady.pressures), strict=True)
    events = {
        name: actions for (name, _), actions in reversed(random_systems.events_of(answers, network, steady).items())
    }
    step = sum(shape.travel_time for shape in simulator.shapes.values()) / points
    for event in problem.events:
        added = {f"device {number}": device for number, device in enumerate(ours)}
        run = simulator.run(event.bare[0].actions, Duration(seconds), added=added, step=step)
        if not run.boiled:
            other = plain.simulate(network, steady, events[event.name], seconds, theirs, points=points).pipes
            ranges = {problem.labels[name].name: ends for name, ends in run.pipe_ranges().items()}
            swing = max(high - low for low, high in other.values())
            yield max(abs(a - b) for name in other for a, b in zip(ranges[name], other[name], strict=True)) / swing
