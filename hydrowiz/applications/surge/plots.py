"""The surge proof, drawn: the whole event at the valve, and the envelope along the line."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.applications.surge.line import AT_SOURCE, AT_VALVE, LINE
from hydrowiz.applications.surge.proof import SurgeProof
from hydrowiz.applications.surge.runs import ClosureRuns
from hydrowiz.core.result import Block, Notes, Plot, Series
from hydrowiz.sizing.requirement import Choice
from hydrowiz.transient import Duration, GasVessel, SwingDied, Transient
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

_MOST_POINTS = 4000
_BARE_SWINGS = 3  # drawn of a bare line beside a vessel; more would only fill the plot
_SHORT_NOTE = "The line without a vessel is drawn only for its first few swings."
_CAVITY_NOTE = "A curve ends where its first vapor cavity collapses: later peaks cannot be computed with confidence."


def event_length(runs: ClosureRuns, vessel: GasVessel | None) -> float:
    """How many seconds show the closure, the surge, the rebound, and the line coming to rest."""
    return runs.duration(vessel) + (0.75 if vessel else 2) * runs.period(vessel)


def history(runs: ClosureRuns, vessel: GasVessel | None, seconds: float) -> Transient:
    """The pressure at both ends of the line, on the finest grid that does not give too many points."""
    for level in (2, 1, 0):
        reaches, least_step = runs.grid(vessel, level)
        steps = seconds / max(least_step, runs.simulator.travel_time / reaches)
        if steps <= _MOST_POINTS:
            break
    return runs.run(Duration(seconds, stop_at_collapse=True), vessel, level, AT_VALVE, AT_SOURCE)


def plots(show: Display, proof: SurgeProof, choice: Choice | None) -> list[Block]:
    """With and without the choice, and with both bounds."""
    inputs, runs = proof.inputs, proof.worst.runs
    vessel = proof.vessel(choice) if choice else None
    seconds = event_length(runs, vessel)
    curves = {choice.title: history(runs, vessel, seconds)} if choice else {}
    curves["No vessel"] = history(runs, None, min(seconds, runs.duration(None) + _BARE_SWINGS * runs.period(None)))

    def levels(pressures: Sequence[float]) -> list[float]:
        return [show.number(pressure, kinds.PRESSURE) for pressure in pressures]

    axis = show.symbol(kinds.PRESSURE)
    bounds = list(zip(("Limit", "Minimum"), levels((inputs.max_pressure, inputs.min_pressure)), strict=True))
    at_valve = [Series(name, run.times, levels(run.histories[AT_VALVE])) for name, run in curves.items()]
    if inputs.line.has_check_valve:  # the highest pressure is then often at the far end
        name, run = next(iter(curves.items()))
        at_valve.insert(1, Series(f"{name}, at the check valve", run.times, levels(run.histories[AT_SOURCE])))
    envelope = runs.run(SwingDied(inputs.min_pressure, inputs.max_pressure), vessel, 2).envelope(LINE)
    places = [show.number(max(inputs.line.length - x, 0.0), kinds.LENGTH) for x in reversed(envelope.distances)]
    along = [
        Series("Highest", places, levels(envelope.highest[::-1])),
        Series("Lowest", places, levels(envelope.lowest[::-1])),
    ]
    distance = f"distance from the valve, {show.symbol(kinds.LENGTH)}"
    blocks: list[Block] = [
        Plot("Pressure at the valve", "time, s", axis, at_valve, bounds),
        Plot(f"Pressure along the line: {choice.title if choice else 'no vessel'}", distance, axis, along, bounds),
    ]
    if any(run.boiled for run in curves.values()):
        return [*blocks, Notes("", [_CAVITY_NOTE])]
    return [*blocks, Notes("", [_SHORT_NOTE])] if curves["No vessel"].duration < 0.9 * seconds else blocks
