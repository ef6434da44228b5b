"""The pressure as an accumulator delivers, or the pressure and the flows over its cycle."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise, takewhile

from hydrowiz.applications.plotting import plot_of
from hydrowiz.applications.tanks.accumulator.cycle import Cycle
from hydrowiz.applications.tanks.accumulator.model import DeliveryProof
from hydrowiz.equipment.conditions import condition_words, curve_name
from hydrowiz.equipment.requirement import VesselChoice
from hydrowiz.physics.gas.heat_exchange import Moment
from hydrowiz.results.result import Block, Notes, Plot, Series
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

_POINTS = 120  # of a cycle, at least


def plots(proof: DeliveryProof, choice: VesselChoice, show: Display) -> list[Block]:
    """For one choice of unit."""
    cycle = proof.circuit.cycle
    return _over_the_cycle(proof, cycle, choice, show) if cycle else _as_it_delivers(proof, choice, show)


def _over_the_cycle(proof: DeliveryProof, cycle: Cycle, choice: VesselChoice, show: Display) -> list[Block]:
    """In the condition that leaves the unit least in reserve, and with the time constant that then falls lowest."""
    circuit, ranges = proof.circuit, proof.circuit.service.ranges
    condition = min(ranges.gas_corners, key=lambda at: proof.usable(proof.gas_curve(choice.charge, at)))
    share = proof.gas_curve(choice.charge, condition).share
    if circuit.delivered >= choice.volume * (1 - share):
        return [Notes("", [f"{choice.title} runs empty in the first draw, so it has no cycle to show."])]

    def lowest(moments: Sequence[Moment]) -> float:
        return min(moment.pressure for moment in moments)

    runs = cycle.run(condition.gas_temperature, share * choice.volume, math.ceil(_POINTS / len(cycle.steps)))
    time_constant = min(runs, key=lambda seconds: min(map(lowest, runs[seconds])))
    drawn = {"Once steady": runs[time_constant][-1], "Worst cycle from rest": min(runs[time_constant], key=lowest)}
    curves = []
    for name, moments in reversed(drawn.items()):
        off_seat = list(takewhile(lambda moment: moment.swell * share <= 1, moments))
        levels = [show.number(moment.pressure * circuit.high, kinds.PRESSURE) for moment in off_seat]
        curves += [Series(name, [moment.time for moment in off_seat], levels)] if off_seat else []
    least = [("Minimum", show.number(circuit.low, kinds.PRESSURE))]
    note = f"The time constant is {show(time_constant, kinds.TIME)}"
    note += f", with {words}." if (words := condition_words(condition, ranges, show)) else "."
    if any(moment.swell * share > 1 for moments in drawn.values() for moment in moments):
        note += " A curve ends where the vessel runs empty."
    return [
        Plot(f"Pressure over a cycle: {choice.title}", "time, s", show.symbol(kinds.PRESSURE), curves, least),
        _flows(cycle, drawn["Once steady"], share * choice.volume, show),
        Notes("", [note]),
    ]


def _flows(cycle: Cycle, moments: Sequence[Moment], gas_volume: float, show: Display) -> Plot:
    """What the vessel does not give of the machine's draw, the pump does."""
    kind, ends = show.shown_kind(kinds.FLOW), list(accumulate(step.duration for step in cycle.steps))
    times, machine, pump = list[float](), list[float](), list[float]()
    for before, after in pairwise(moments):
        if (seconds := after.time - before.time) > 1e-7 * ends[-1]:
            drawn = cycle.steps[bisect_right(ends, before.time + seconds / 2)].flow
            given = drawn - gas_volume * (after.swell - before.swell) / seconds
            times += before.time, after.time
            machine += 2 * [show.number(drawn, kind)]
            pump += 2 * [show.number(min(max(given, 0.0), cycle.pump_flow), kind)]
    curves = [Series("The machine draws", times, machine), Series("The pump gives", times, pump)]
    return Plot("Flows over the steady cycle", "time, s", show.symbol(kind), curves)


def _as_it_delivers(proof: DeliveryProof, choice: VesselChoice, show: Display) -> list[Block]:
    circuit, ranges, curves = proof.circuit, proof.circuit.service.ranges, {}
    for condition in dict.fromkeys((ranges.least_gas, ranges.most_gas)):
        gas_curve = proof.gas_curve(choice.charge, condition)
        most = min(circuit.delivered, choice.volume * max(1 - gas_curve.share, 0))
        drawn = [most * step / 30 for step in range(31)]
        pressures = [gas_curve.pressure_at(gas_curve.share + volume / choice.volume) for volume in drawn]
        curves[curve_name(choice.title, condition, ranges, show)] = drawn, pressures
    axes = ("liquid delivered", kinds.VOLUME), ("", kinds.PRESSURE)
    return [plot_of(show, "Pressure as it delivers", *axes, curves, {"Minimum": circuit.low})]
