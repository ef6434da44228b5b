"""Networks that the engine's tests, the validation table and the benchmark share."""

import math
from itertools import pairwise

from fluids.friction import friction_factor

from hydrowiz.physics.gas.charge import GasCurve
from hydrowiz.transient import (
    Close,
    Draw,
    Duration,
    GasVessel,
    Liquid,
    Network,
    Outflow,
    Pipe,
    Pump,
    ReliefValve,
    Reservoir,
    Section,
    Simulator,
    Valve,
)
from hydrowiz.units import si

WATER = Liquid(density=1000.0, vapor_pressure=2340.0)
AIR = 101_325.0
WEIGHT = 1000 * 9.80665


def area(diameter):
    return math.pi / 4 * diameter**2


def line(sections, *, pressure=20e5, flow=0.03, profile=(), end_height=0.0, **devices):
    """A tank, a pipe, and a flow at its end."""
    return Network(
        {"tank": 0.0, "end": end_height},
        {"main": Pipe("tank", "end", sections, profile)},
        {"supply": Reservoir("tank", pressure), "draw": Outflow("end", flow), **devices},
    )


def simulate(network, until, actions=None, *, closing_time=0.0, reaches=40, **options):
    """One run, with so many reaches on the longest path. Unless there are other actions, the draw falls to zero."""
    simulator = network if isinstance(network, Simulator) else Simulator(network, WATER)
    actions = [Draw("draw", 0, closing_time)] if actions is None else actions
    return simulator.run(actions, until, step=simulator.path.travel_time / reaches, **options)


def vessel(volume, pressure, *, node="end", share=1.0, exponent=1.2, **details):
    return GasVessel(node, volume, GasCurve(pressure, share, exponent), **details)


def darcy(flow, diameter, roughness):
    return friction_factor(flow / area(diameter) * diameter / 1.02e-6, roughness / diameter)


# Heads in m that TSNet 0.3.1 finds for `branched`, lowest and highest.
TSNET_HEADS = {"J1": (78.1, 170.3), "J2": (45.9, 189.4), "J3": (19.1, 204.2), "J4": (48.1, 171.7), "J5": (79.2, 170.8)}


def branched():
    """Three reservoirs and six pipes. One branch has a valve."""
    pipes = {
        "P1": ("R1", "J1", 1000, 0.4, 0.06059),
        "P2": ("J1", "J2", 500, 0.3, 0.04163),
        "P3": ("J2", "J3", 400, 0.25, 0.04163),
        "P4": ("J4", "R2", 200, 0.25, 0.04163),
        "P5": ("J1", "J5", 600, 0.2, 0.01896),
        "P6": ("J5", "R3", 300, 0.15, 0.01896),
    }
    heads = {"R1": 120, "R2": 110, "R3": 116}
    devices = {f"at {node}": Reservoir(node, AIR + WEIGHT * head) for node, head in heads.items()}
    devices["V1"] = Valve("J3", "J4", 0.25, 200)
    return Network(
        dict.fromkeys([*heads, *TSNET_HEADS], 0.0),
        {
            name: Pipe(start, end, [Section(length, bore, 1000, darcy(flow, bore, 1e-4))])
            for name, (start, end, length, bore, flow) in pipes.items()
        },
        devices,
    )


def branched_heads():
    run = simulate(branched(), Duration(20), [Close("V1", 1, at=0.5)], reaches=105)
    return {node: tuple((pressure - AIR) / WEIGHT for pressure in run.pressure_range(node)) for node in TSNET_HEADS}


def bergant_rig(climb=2.03):
    """Bergant and Simpson's rig (1999): the first peak at the valve in kPa, and when its cavity collapses, twice.

    The pipe climbs to the valve. That lowers the head which drives the column back, so each cavity lasts longer.
    """
    flow = 1.4 * area(0.0221)
    pipe = [Section(37.23, 0.0221, 1319, darcy(flow, 0.0221, 1.5e-6))]
    network = line(pipe, pressure=AIR + WEIGHT * 22, flow=flow, end_height=climb)
    run = simulate(network, Duration(0.9), closing_time=0.009, reaches=64, probes=["end"])
    history = list(zip(run.times, run.histories["end"], strict=True))
    collapses = []
    for (_, before), (time, after) in pairwise(history):
        if before < 600e3 <= after and time > 0.1 and (not collapses or time > collapses[-1] + 0.15):
            collapses.append(time)
    return max(pressure for time, pressure in history if time < 0.06) / 1000, collapses[:2]


def two_pipe_rig_period():
    """The rig of Lewandowski and Adamkowski (2024): the period of the strongest swing at the valve, in s."""
    import numpy as np

    sections = [Section(49.3, 0.020, 1192, 0.03), Section(58.9, 0.016, 1222, 0.03)]
    network = line(sections, flow=0.3 * area(0.016))
    run = simulate(network, Duration(6), closing_time=0.005, reaches=39, probes=["end"])
    swing = np.array(run.histories["end"]) - 20e5
    return 1 / np.fft.rfftfreq(2**18, run.step)[np.argmax(abs(np.fft.rfft(swing, 2**18)))]


def pumped_main(profile, *, flow, delivery=60.0, stops=(), **devices):
    """A 300 mm main at 1,000 m/s behind a pump, with a node at each chainage of `stops`."""
    length = profile[-1][0]
    friction = 0.02 * length / 0.3 * (flow / area(0.3)) ** 2 / 2 * 1000
    duty = WEIGHT * (delivery - 2) + friction
    heights = dict(profile)
    cuts = [0, *stops, length]
    pipes = {
        f"from {a}": Pipe(
            f"at {a}", f"at {b}", [Section(b - a, 0.3, 1000, 0.02)], [(x - a, z) for x, z in profile if a < x < b]
        )
        for a, b in pairwise(cuts)
    }
    devices |= {
        "low": Reservoir("sump", AIR + WEIGHT * 2),
        "pump": Pump("sump", "at 0", ((0, 1.25 * duty), (flow, duty))),
        "high": Reservoir(f"at {length}", AIR + WEIGHT * (delivery - heights[length])),
    }
    return Simulator(Network({"sump": 0.0} | {f"at {x}": heights[x] for x in cuts}, pipes, devices), WATER)


# From a separate solver: the lowest and highest psig, the most gpm through the valve, and the in³ that it spills.
RELIEF_FIGURES = 91.5, 163.6, 547, 6880


def relief_figures():
    """Water at 6 ft/s in 3,000 ft of 8 in pipe stops in 2 s, at a relief valve set to 150 psig with a Cv of 100."""
    bore, length, speed = 7.981 * si.INCH, 3000 * si.FOOT, 6 * si.FOOT
    friction = 20 * si.PSI / (length / bore * 1000 * speed**2 / 2)
    pipe, valve = [Section(length, bore, 4200 * si.FOOT, friction)], ReliefValve("end", AIR + 150 * si.PSI, 100)
    network = line(pipe, pressure=AIR + 120 * si.PSI, flow=speed * area(bore), relief=valve)
    run = simulate(network, Duration(30), closing_time=2)
    flow, volume = run.record("relief")
    psig = [(extreme.pressure - AIR) / si.PSI for extreme in (run.lowest, run.highest)]
    return *psig, flow / si.GPM, volume / si.INCH**3


def town(side):
    """A square grid of streets with a demand at every corner, which a pump feeds and a far tank holds up.

    It has 2·side·(side − 1) pipes and one more, and every seventh has a check valve.
    """
    names = {(x, y): f"{x}, {y}" for x in range(side) for y in range(side)}
    ways = [(names[x, y], names[to]) for x, y in names for to in ((x + 1, y), (x, y + 1)) if to in names]
    pipes = {
        f"{start} to {end}": Pipe(start, end, [Section(80 + 20 * (n % 5), 0.3, 1000, 0.02)], check_valve=n % 7 == 6)
        for n, (start, end) in enumerate([*ways, (names[side - 1, side - 1], "tank")])
    }
    devices = {f"tap {name}": Outflow(name, 0.1 / side**2, AIR) for name in names.values()}
    devices |= {"low": Reservoir("sump", AIR), "high": Reservoir("tank", 7e5, area=100)}
    devices["pump"] = Pump("sump", names[0, 0], ((0, 8e5), (0.08, 6e5)))
    return Network(dict.fromkeys([*names.values(), "sump", "tank"], 0.0), pipes, devices)
