"""The engine beside rthym-moc, a solver in C++, on the same lines and grids."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

from benchmarks.measure import Figure, best_times
from hydrowiz import transient
from hydrowiz.units import si
from tests.support import peer

FEET, BORE, WAVE_SPEED, PSIG = 12_000, 7.981, 4200, 600
# Pipes in series, the reaches of each, the steps of a run, and the most of rthym-moc's time that it may take.
SIZES = {
    "40 points": (1, 40, 20_000, 0.5),
    "400 points": (1, 400, 10_000, 0.5),
    "40,000 points": (1, 40_000, 2000, 0.5),
    "400 pipes of 10 reaches": (400, 10, 4000, 1 / 8),
}


def ours(pipes: int, step: float, seconds: float) -> Callable[[], float]:
    """A level line of water at 7.7 ft/s whose valve shuts at once. A call meshes it, runs it, and gives its peak."""
    bore, start = BORE * si.INCH, (PSIG + 14.7) * si.PSI
    flow, nodes = 7.7 * si.FOOT * math.pi / 4 * bore**2, [f"node {number}" for number in range(pipes + 1)]
    section = transient.Section(FEET / pipes * si.FOOT, bore, WAVE_SPEED * si.FOOT)
    line = {f"pipe {n}": transient.Pipe(nodes[n], nodes[n + 1], [section]) for n in range(pipes)}
    network = transient.Network(
        dict.fromkeys(nodes, 0.0),
        line,
        {"supply": transient.Reservoir(nodes[0], start), "valve": transient.Outflow(nodes[-1], flow)},
        transient.SteadyState(dict.fromkeys(nodes, start), dict.fromkeys(line, flow)),
    )

    def peak() -> float:
        simulator = transient.Simulator(network, transient.Liquid(si.WATER_DENSITY, 0.0))
        found = simulator.run([transient.Draw("valve", 0.0)], transient.Duration(seconds), step=step)
        return found.pressure_range(nodes[-1])[1] / si.PSI - 14.7

    return peak


def theirs(pipes: int, step: float, seconds: float) -> Callable[[], float]:
    """The same by rthym-moc, with no unsteady friction."""
    solver = peer.solver_of([(FEET / pipes, BORE)] * pipes, PSIG)
    return lambda: peer.peak_of(solver, seconds, step)


def run() -> Iterator[Figure]:
    """Each is timed from its finished description of the line, and they must agree on the peak."""
    for name, (pipes, reaches, steps, share) in SIZES.items():
        step = FEET / WAVE_SPEED / pipes / reaches
        jobs = [make(pipes, step, steps * step) for make in (ours, theirs)]
        assert abs(jobs[0]() / jobs[1]() - 1) < 0.01, name
        mine, other = best_times(jobs, 5)
        yield Figure(f"The engine against rthym-moc: {name}, {steps:,} steps", mine, "ms", other, share)
