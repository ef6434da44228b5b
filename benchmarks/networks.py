"""The engine on networks: beside rthym-moc on Tnet3, and as the pipes grow in number."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

import rthym_moc

from benchmarks.measure import Figure, best_times
from hydrowiz import transient
from hydrowiz.units import si
from tests.transient import networks, systems

PUMP, SECONDS = "PUMP-172", 20.0
STEPS = 0.01, 0.002  # near TSNet's for this network, and that of the published run by Bentley HAMMER
WAVE_SPEED = 4000 * si.FOOT  # which rthym-moc gives to every pipe of a file
LIMITS = transient.Limit(False, si.ATMOSPHERE), transient.Limit(True, 12e5)


def theirs(path: Path, simulator: transient.Simulator, step: float) -> Callable[[], object]:
    """The pump stops in 2 s, from the same steady state and with no unsteady friction."""
    still = simulator.run([], transient.Duration(0))
    heads = {node: systems.head_range(simulator, still, node)[0] / si.FOOT for node in simulator.network.elevations}
    flows = {name.partition(" ")[2]: flow / si.GPM for name, flow in simulator.steady.flows.items()}
    with warnings.catch_warnings(action="ignore"):
        solver = rthym_moc.load_inp(str(path), use_wntr=False, initial_flows=flows, initial_heads=heads)
    solver.set_pump_schedule(f"_PUMP_{PUMP}", [(0.0, 100.0), (2.0, 0.0)])
    return lambda: solver.run(SECONDS, step, -14.0, step, 0.0)


def ours(simulator: transient.Simulator, step: float) -> Callable[[], object]:
    """A call checks the network, meshes it and runs it."""
    event, until = [transient.Trip(f"pump {PUMP}", 1.0)], transient.Duration(SECONDS)
    return lambda: transient.Simulator(simulator.network, simulator.liquid).run(event, until, step=step)


def town(side: int) -> Callable[[], object]:
    """From its steady state, a call meshes a town, runs a minute of a trip, and judges both limits."""
    network = networks.town(side)
    network = network._replace(steady=transient.steady_state(network, networks.WATER))

    def judged() -> object:
        simulator = transient.Simulator(network, networks.WATER, LIMITS)
        run = simulator.run([transient.Trip("pump", 1.0)], transient.Duration(60), step=0.02)
        return [run.judge(limit) for limit in LIMITS]

    return judged


def run() -> Iterator[Figure]:
    """Tnet3 is no part of the project, so its rows need the folder that holds it."""
    if systems.FOLDER and (path := systems.FOLDER / "Tnet3.inp").exists():
        simulator = systems.filed(path, WAVE_SPEED)
        for step in STEPS:
            mine, other = best_times([ours(simulator, step), theirs(path, simulator, step)], 3)
            yield Figure(f"The engine against rthym-moc: 20 s of Tnet3 in steps of {step} s", mine, "ms", other, 0.2)
    else:
        print(f"Tnet3 is skipped. {systems.NO_FOLDER}", file=sys.stderr)
    large, small = best_times([town(100), town(32)], 2)
    yield Figure("The engine on a minute of 19,801 pipes, against 1,985", large, "ms", small, 12)
