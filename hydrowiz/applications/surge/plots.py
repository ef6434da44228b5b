"""The surge proof, drawn."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.applications.surge.duty import Surge
from hydrowiz.core.result import Block, Notes, Plot, Series
from hydrowiz.sizing.requirement import Choice
from hydrowiz.units import kinds


def plots(duty: Surge, unit: Choice | None) -> list[Block]:
    """Pressure at the valve against time, and the highest and lowest pressure along the line."""
    show, line, closure = duty.show, duty.line, duty.closure
    vessel = duty.vessel(unit) if unit else None
    until = closure.closing_time + 2.6 * (closure.duration(vessel) - closure.closing_time)
    runs = {unit.title: closure.trace(vessel, until)} if unit else {}
    runs["No vessel"] = closure.trace(None, min(until, closure.closing_time + 80 * line.travel_time))

    def levels(pressures: Sequence[float]) -> list[float]:
        return [show.number(pressure, kinds.PRESSURE) for pressure in pressures]

    histories = []
    for name, run in runs.items():
        times = [max(step - 1, 0) * run.step for step in range(len(run.levels))]
        histories.append(Series(name, times, levels([nodes[0] for nodes in run.levels])))
    name, run = next(iter(runs.items()))
    distances, highest = line.along(run.highest_levels())
    places = [show.number(distance, kinds.LENGTH) for distance in distances]
    lowest = [max(pressure, line.vapor_pressure) for pressure in line.along(run.lowest_levels())[1]]
    axis, limits = show.symbol(kinds.PRESSURE), [("Limit", show.number(duty.limit, kinds.PRESSURE))]
    blocks: list[Block] = [
        Plot("Pressure at the valve", "time, s", axis, histories, limits),
        Plot(
            f"Pressure along the line: {name}",
            f"distance from the valve, {show.symbol(kinds.LENGTH)}",
            axis,
            [Series("Highest", places, levels(highest)), Series("Lowest", places, levels(lowest))],
            limits,
        ),
    ]
    words = "A curve ends where its first vapor cavity collapses: later peaks cannot be computed with confidence."
    return [*blocks, Notes("", [words])] if any(run.boiled for run in runs.values()) else blocks
