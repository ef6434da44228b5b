"""Seeded random loading racks and pump stations, as typed metric answers, and their designs rerun in the plain solver.

The rerun starts from the answers and the JSON alone. Friction comes from fluids, and water and gas from CoolProp.
"""

import itertools
import math
import random
from typing import NamedTuple

from CoolProp.CoolProp import PropsSI
from fluids import nearest_pipe

from hydrowiz.api import solve_answers
from hydrowiz.forms.record import record
from tests.support import plain_network as plain
from tests.support import wave_conditions
from tests.support.plain_gas import real_gas
from tests.support.plain_grid import GRAVITY
from tests.support.random_mains import ATMOSPHERE, KELVIN, STEEL_MODULUS, STEEL_ROUGHNESS
from tests.support.wave_conditions import COLD_DAY, HOT_DAY, Point

SUCTION = "suction"  # the one pipe in which the liquid must only not boil
SIFTING, FINE = (100, 2), (700, 6)  # the points of a run, and the swings that it follows after the last action


def _pipe(name, start, end, length, bore):
    size = {"length": round(length), "inside_diameter": bore, "wall": round(3 + bore / 60, 1)}
    return {"name": name, "from": start, "to": end, **size}


def _liters_a_minute(speed, bore):
    return round(speed * math.pi / 4 * (bore / 1000) ** 2 * 60_000)


def _pumps(dice, count, start, flow, head):
    """Equal pumps, with an inertia that halves their speed in 0.2 to 3 s."""
    inertia = dice.uniform(0.2, 3) * 9800 * flow / count / 60_000 * head / 0.75 / (1480 * math.pi / 30) ** 2
    duty = {"flow": round(flow / count), "head": round(head, 1), "inertia": float(f"{inertia:.3g}")}
    return [{"name": f"P{number + 1}", "from": start, "to": "header", **duty} for number in range(count)]


def random_rack(seed):
    """One or two pumps, and a header of 100 m to 2.5 km with two to four arms. Each arm shuts, and then all."""
    dice = random.Random(f"rack {seed}")
    arms, bore, length = dice.choice((2, 3, 3, 4)), dice.choice((150, 200, 250, 300)), 100 * 25 ** dice.random()
    speed, arm_bore = dice.uniform(1.2, 2.8), 100 if bore < 250 else 150
    flow = _liters_a_minute(speed, bore) // arms
    nodes, pipes = [{"name": "tank", "level": round(dice.uniform(4, 12), 1)}, {"name": "header"}], []
    if has_suction := dice.random() < 0.3:
        nodes.append({"name": "inlet"})
        pipes.append(_pipe(SUCTION, "tank", "inlet", dice.uniform(10, 25), bore + 100))
    valves, events, before = [], [], "header"
    kind, stroke = dice.choice(("ball", "butterfly", "gate", "linear", "worst")), round(0.3 * 15 ** dice.random(), 1)
    for arm in range(1, arms + 1):
        tee, end, spout, height = f"tee {arm}", f"end {arm}", f"spout {arm}", round(dice.uniform(2, 5), 1)
        nodes += [
            {"name": tee},
            {"name": end, "elevation": height},
            {"name": spout, "elevation": height, "level": height},
        ]
        pipes.append(_pipe(f"header {arm}", before, tee, dice.uniform(10, 40) if arm > 1 else length, bore))
        pipes.append(_pipe(f"arm {arm}", tee, end, dice.uniform(10, 50), arm_bore))
        valves.append({"name": f"V{arm}", "from": end, "to": spout, "type": kind, "flow": flow})
        for name in (f"arm {arm} shuts", "all shut"):
            events.append({"name": name, "target": f"V{arm}", "action": "close", "duration": stroke})
        before = tee
    head = 0.018 * length / bore * 1000 * speed**2 / 2 / GRAVITY + dice.uniform(35, 70)
    pumps = _pumps(dice, dice.choice((1, 1, 2)), "inlet" if has_suction else "tank", arms * flow, head)
    if dice.random() < 0.3:
        at = round(dice.uniform(0, 2), 1)
        events += [{"name": "all shut", "target": pump["name"], "action": "trip", "at": at} for pump in pumps]
    highest = round((1.25 * head + nodes[0]["level"]) * 0.098 * dice.uniform(1.15, 1.7), 1)
    answers = {"nodes": nodes, "pipes": pipes, "pumps": pumps, "valves": valves, "events": events}
    if dice.random() < 0.15:
        answers["devices"] = [{"kind": "relief valve", "at": before}]
        highest = round(1.15 * highest, 1)
    return {"temperature": 20, "max_pressure": highest, **answers}


def random_station(seed):
    """Two or three pumps on a main of 300 m to 6 km, which may have a branch and a loop. One trips, and then all."""
    dice = random.Random(f"station {seed}")
    bore, length, speed = dice.choice((200, 250, 300, 400, 500)), 300 * 20 ** dice.random(), dice.uniform(0.8, 2)
    flow, lift, share = _liters_a_minute(speed, bore), dice.uniform(25, 110), dice.uniform(0.3, 0.7)
    nodes = [
        {"name": "well", "level": round(dice.uniform(1, 5), 1)},
        {"name": "header"},
        {"name": "fork", "elevation": round(lift * share * dice.uniform(0.2, 0.8), 1)},
        {"name": "top", "elevation": round(lift - dice.uniform(4, 12), 1), "level": round(lift, 1)},
    ]
    pipes = [_pipe("lower", "header", "fork", share * length, bore)]
    pipes.append(_pipe("upper", "fork", "top", (1 - share) * length, bore - dice.choice((0, 0, 50))))
    if dice.random() < 0.7:
        demand = min(round(flow * dice.choice((0, 0.05, 0.15))), _liters_a_minute(0.8, 100))
        nodes.append({"name": "town", "elevation": round(lift * dice.uniform(0, 0.5), 1), "demand": demand})
        pipes.append(_pipe("branch", "fork", "town", length * dice.uniform(0.1, 0.4), dice.choice((100, 150))))
        if dice.random() < 0.4:
            pipes.append(_pipe("loop", "header", "town", length * dice.uniform(0.4, 0.8), 100))
    head = lift - nodes[0]["level"] + 0.016 * length / bore * 1000 * speed**2 / 2 / GRAVITY
    pumps = _pumps(dice, dice.choice((2, 2, 3)), "well", flow, head)
    events = [{"name": "power fails", "target": pump["name"], "action": "trip"} for pump in pumps]
    events.append({"name": "one trips", "target": "P1", "action": "trip"})
    if dice.random() < 0.3:
        pumps.append({**pumps[0], "name": "standby", "running": False})
        events.append(
            {"name": "one starts", "target": "standby", "action": "start", "duration": dice.choice((1, 3, 8))}
        )
    answers = {"temperature": 20, "nodes": nodes, "pipes": pipes, "pumps": pumps, "events": events}
    if dice.random() < 0.25:
        answers["wave_speed"] = round(dice.uniform(280, 450))
    if dice.random() < 0.5:
        answers["max_pressure"] = round((head + nodes[0]["level"]) * 0.098 * dice.uniform(1.25, 1.5), 1)
    return answers


def random_system(seed):
    """A rack for an even seed, and a station for an odd one."""
    return (random_station if seed % 2 else random_rack)(seed)


def result_of(answers):
    """The product's JSON, without the search for cures."""
    return record(solve_answers("system", answers, "metric", ()), cures=False)


def network_of(answers):
    """The plain solver's description of these answers."""
    density, sound, viscosity = (PropsSI(name, "T", KELVIN, "Q", 0, "Water") for name in "DAV")
    nodes = {
        row["name"]: plain.Node(row.get("elevation", 0.0), row.get("level"), row.get("demand", 0) / 60_000)
        for row in answers["nodes"]
    }
    pipes, bores = {}, {}
    for row in answers["pipes"]:
        bores[row["to"]] = bore = row["inside_diameter"] / 1000
        korteweg = sound / math.sqrt(1 + density * sound**2 * bore / (STEEL_MODULUS * row["wall"] / 1000))
        speed = answers.get("wave_speed", korteweg)
        pipes[row["name"]] = plain.Pipe(row["from"], row["to"], row["length"], bore, speed, STEEL_ROUGHNESS)
    pumps = {
        row["name"]: plain.Pump(
            row["from"], row["to"], row["flow"] / 60_000, row["head"], 1.25 * row["head"], row.get("running", True)
        )
        for row in answers["pumps"]
    }
    valves = {
        row["name"]: plain.Valve(row["from"], row["to"], bores[row["from"]], flow=row["flow"] / 60_000)
        for row in answers.get("valves", ())
    }
    return plain.Network(nodes, pipes, pumps, valves, density, viscosity / density, ATMOSPHERE)


def events_of(answers, network, steady):
    """The actions of each event, by its name and the type of its valves."""
    inertias, found = {row["name"]: row["inertia"] for row in answers["pumps"]}, {}
    typed = answers["valves"][0]["type"] if "valves" in answers else ""
    for row, kind in itertools.product(answers["events"], plain.VALVES if typed == "worst" else [typed]):
        target, duration = row["target"], row.get("duration", 0.0)
        if row["action"] == "trip":
            pump = network.pumps[target]
            power = steady.flows[target] * (steady.pressures[pump.end] - steady.pressures[pump.start]) / 0.75
            duration = inertias[target] * (1480 * math.pi / 30) ** 2 / power
        action = plain.Action(row["action"], target, duration, row.get("at", 0.0), valve_type=kind)
        found.setdefault((row["name"], kind), []).append(action)
    return found


def devices_of(result):
    """The devices in a metric result of `calc`, with bare numbers."""
    return [
        {key: item["value"] if isinstance(item, dict) and "value" in item else item for key, item in device.items()}
        for device in (result["recommended"] or {}).get("devices", ())
    ]


def _device(row, network, steady, point, adiabatic):
    if row["kind"] == "relief valve":
        return plain.Relief(row["at"], row["set_pressure"] * 1e5 + ATMOSPHERE, row["cv"])
    working = steady.pressures[row["at"]] - network.static(row["at"])
    if row.get("liquid_level"):
        spread = (1 - row["liquid_level"] / 100 - point.level) * PropsSI("D", "T", KELVIN, "P", working, "Air")
        gas = real_gas(PropsSI("P", "T", KELVIN, "D", spread, "Air"), working, KELVIN, adiabatic=adiabatic, name="Air")
    else:
        precharge, kelvin = row["precharge"] * 1e5 + ATMOSPHERE, point.kelvin or KELVIN
        gas = real_gas(precharge, working, kelvin, adiabatic=adiabatic, charged_at=KELVIN, loss=point.loss)
    port = nearest_pipe(NPS=float(row["connection_size"]), schedule="STD")[1]
    orifice, volume = point.bore(row["return_orifice"]), row["count"] * float(row["model"].removesuffix(" L")) / 1000
    return plain.Vessel(row["at"], volume, gas, port, orifice and orifice / 1000, row["throttles"], row["count"])


class Room(NamedTuple):
    """What is left to a bound, as a share of the system's highest steady pressure or of a vessel's volume."""

    share: float
    bound: str
    event: tuple[str, str]
    point: Point
    adiabatic: bool


def least_room(answers, result, loss=0.05):
    """The worst in every event, at the corners of the ranges of service and at random points inside them.

    All are run on a coarse grid, and the two that come nearest to each bound again on a fine one.
    """
    network, rows = network_of(answers), devices_of(result)
    steady, vessels = plain.steady_state(network), [row for row in rows if row["kind"] == "vessel"]
    events = events_of(answers, network, steady)
    scale = max(pressure - network.static(node) for node, pressure in steady.pressures.items()) - ATMOSPHERE
    highest = ATMOSPHERE + answers.get("max_pressure", 1.5 * scale / 1e5) * 1e5
    ranges = {"wave_speed": 0.1 * ("wave_speed" not in answers)}
    for row in vessels:
        ranges |= {"level": 0.05} if row.get("liquid_level") else {"gas": (COLD_DAY, HOT_DAY), "loss": loss}
        ranges |= {"orifice": 0.25} if row["return_orifice"] else {}
    points = wave_conditions.points(**ranges, inside=4, seed=str(answers))
    conditions = list(itertools.product(points, (True, False) if vessels else (True,)))
    devices = {one: [_device(row, network, steady, *one) for row in rows] for one in conditions}

    def rooms(event, point, adiabatic, count, swings):
        fitted, actions = devices[point, adiabatic], events[event]
        tanks = [device for device in fitted if isinstance(device, plain.Vessel)]
        seconds = max(action.at + 3 * action.duration for action in actions) + swings * _period(network, steady, tanks)
        run = plain.simulate(network, steady, actions, seconds, fitted, points=count, wave_speed=point.wave_speed)
        boiling = PropsSI("P", "T", KELVIN, "Q", 0, "Water")
        found = {
            "highest": (highest - max(high for _, high in run.pipes.values())) / scale,
            "lowest": min(low - (boiling if name == SUCTION else ATMOSPHERE) for name, (low, _) in run.pipes.items())
            / scale,
        }
        for row, tank, (least, most) in zip(vessels, tanks, run.liquids, strict=True):
            if not row.get("liquid_level"):
                found[f"stop at {tank.node}"] = 0.75 - most / tank.volume
            if row.get("liquid_level") or tank.throttles == "inflow":
                found[f"reserve at {tank.node}"] = least / tank.volume - 0.2
        return [Room(share, bound, event, point, adiabatic) for bound, share in found.items()]

    sifted = [rooms(event, *condition, *SIFTING) for event in events for condition in conditions]
    nearest = {room[2:] for bound in zip(*sifted, strict=True) for room in sorted(bound, key=lambda r: r.share)[:2]}
    return min((room for case in nearest for room in rooms(*case, *FINE)), key=lambda room: room.share)


def _period(network, steady, vessels):
    """A swing of the longest two pipes as one column, on all the pipes and the gas."""
    pipes = sorted(network.pipes.values(), key=lambda pipe: -pipe.length * pipe.bore**2)
    inertia = network.density * sum(pipe.length / (math.pi / 4 * pipe.bore**2) for pipe in pipes[:2])
    give = sum(pipe.length * math.pi / 4 * pipe.bore**2 / network.density / pipe.wave_speed**2 for pipe in pipes)
    for vessel in vessels:
        give += vessel.volume * vessel.gas.steady_share / (steady.pressures[vessel.node] - network.static(vessel.node))
    return 2 * math.pi * math.sqrt(inertia * give)
