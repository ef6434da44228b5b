"""Figures that are worked out only for the bare line and the pick: forces, locked-in pressure and times."""

from __future__ import annotations

import math

from hydrowiz.applications.surge.line import AT_VALVE, VALVE, VESSEL
from hydrowiz.applications.surge.runs import FINE, MAX_STEPS, ClosureRuns
from hydrowiz.transient import Duration, GasVessel, SwingDied

_MOST_FORCE_WORK = 400_000  # reaches × steps


def effective_closing_time(runs: ClosureRuns) -> float:
    """The closing time as given; or for a real valve, the time in which the bare line's flow falls from 90% to zero."""
    closure = runs.closure
    if closure.curve is None:
        return closure.time
    shut = closure.time * closure.curve.travel[closure.curve.openings.index(0.0)]
    run = runs.run(Duration(shut), None, 1, VALVE)
    times, flows, level = run.times, run.histories[VALVE], 0.9 * runs.line.flow
    after = next((index for index, flow in enumerate(flows) if flow < level), len(flows) - 1)
    share = (flows[after - 1] - level) / (flows[after - 1] - flows[after])
    return max(shut - (times[after - 1] + share * (times[after] - times[after - 1])), 0.0)


def locked_in_pressure(runs: ClosureRuns, vessel: GasVessel | None) -> float:
    """The pressure that a check valve traps: the mean at the valve, once the line only rings."""
    run = runs.run(Duration(runs.duration(vessel) + 3 * runs.period(None)), vessel, 1, AT_VALVE)
    pressures = run.histories[AT_VALVE]
    last = pressures[-max(round(2 * runs.period(None) / run.step), 8) :]
    # A window that tapers to both ends needs no whole number of swings.
    weights = [math.sin(math.pi * (index + 0.5) / len(last)) ** 2 for index in range(len(last))]
    return sum(weight * pressure for weight, pressure in zip(weights, last, strict=True)) / sum(weights)


def recovery_time(runs: ClosureRuns, vessel: GasVessel) -> float | None:
    """How long the vessel takes to drain from its fullest back to its level at rest; None if it never rises past it."""
    run = runs.run(SwingDied(), vessel, 0, VESSEL)
    volumes = run.histories[VESSEL]
    fullest = volumes.index(min(volumes))
    at_rest = vessel.volume * min(vessel.gas.share_at(runs.line.shut_in), 1.0)
    nearly = at_rest - 0.002 * (at_rest - volumes[fullest])
    back = next((index for index in range(fullest, len(volumes)) if volumes[index] >= nearly), None)
    return run.times[back] - run.times[fullest] if back and back > fullest else None


def peak_force(runs: ClosureRuns, vessel: GasVessel | None, leg_length: float) -> float:
    """The largest unbalanced force on a straight leg: through the first surge if bare, else through the whole event.

    A grid can only show a leg of two reaches or more. A shorter leg feels its share of a smooth change of flow, but
    the whole of a front that is sharper than the leg is long.
    """
    line, simulator = runs.line, runs.simulator
    leg = min(leg_length, line.length)
    reaches, least_step = runs.grid(vessel, FINE)
    crossings = (runs.duration(vessel) + 3 * runs.period(vessel)) / simulator.travel_time
    fastest = max(section.wave_speed for section in line.sections)
    if not least_step:
        wanted = math.ceil(2 * fastest * simulator.travel_time / leg)
        reaches = max(reaches, min(wanted, int(math.sqrt(_MOST_FORCE_WORK / crossings))))
    shown_leg = max(leg, min(2 * fastest * simulator.travel_time / reaches, line.length))
    run = simulator.run(
        SwingDied() if vessel else runs.first_surge,
        added={VESSEL: vessel} if vessel else None,
        reaches=reaches,
        least_step=least_step,
        max_steps=MAX_STEPS * 2**FINE,
        leg_length=shown_leg,
    )
    front = fastest * effective_closing_time(runs)
    force = run.peak_force * leg / min(max(front, leg), shown_leg)
    # The fronts that start at the valve are also known exactly, however coarse the grid.
    area = line.sections[0].area
    sudden = (runs.first_jolt(vessel) - line.flow_pressure) * area if front <= leg and runs.is_sudden(run) else 0.0
    landing = line.impedance * run.vessel(VESSEL).landing_flow * area if vessel else 0.0
    return max(force, sudden, landing)
