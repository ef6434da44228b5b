"""The pump trip against closed forms, the reference runs, rthym-moc, and a plain solver on seeded mains."""

from __future__ import annotations

from itertools import islice

from tests.support import random_mains, trip_peer
from tests.support.trip_cases import RUNS, closed_form_rows, figures_of

MAINS = 100
FURTHER_MAINS = 200


def _closed_forms() -> list[str]:
    rows = [f"| {name} | {exact:.4g} | {ours:.4g} |" for name, exact, ours in closed_form_rows()]
    return ["| Closed form | Exact | hydrowiz |", "|---|---|---|", *rows]


def _reference_runs() -> list[str]:
    def span(pair: tuple[float, float] | None, places: int = 2) -> str:
        return f"{pair[0]:.{places}f} to {pair[1]:.{places}f}" if pair else ""

    rows = [
        "| Run | At the pump, barg: reference | hydrowiz | rthym-moc | Lowest on the line: reference | hydrowiz"
        " | Gas, m³: reference | hydrowiz |",
        "|---|---|---|---|---|---|---|---|",
    ]
    for name, run in RUNS.items():
        ours = figures_of(run)
        peer = trip_peer.pressures_at_pump(run) if name in trip_peer.CAN_RUN else None
        pressures = span(run.at_pump), span((ours.pump_lowest, ours.pump_peak)), span(peer)
        lows = f"{run.line_lowest:.2f}", f"{ours.line_lowest:.2f}"
        rows.append(f"| {' | '.join((name, *pressures, *lows, span(run.gas_range, 3), span(ours.gas_range, 3)))} |")
    return rows


def _verdicts(designs: int, misses: list[float]) -> str:
    outside = f" The rest miss a bound by at most {max(misses):.3f} bar." if misses else ""
    return f"It finds {designs - len(misses)} inside both bounds, off the stop and with their reserve.{outside}"


def _seeded_mains(skipped: int, count: int) -> str:
    misses, margins = [], []
    for _, answers, result in islice(random_mains.results(skipped + count), skipped, None):
        main, design = random_mains.main_of(answers), random_mains.design_of(result)
        limits = random_mains.limits_of(answers, result)
        if not (found := random_mains.settled_rerun(main, design)).holds(design, limits):
            misses.append(-found.margin(limits))
        if smaller := random_mains.smaller_design_that_holds(main, design, limits):
            margins.append(random_mains.settled_rerun(main, smaller).margin(limits))
    passing = f" On the other {len(margins)} it passes, by at most {max(margins):.3f} bar." if margins else ""
    return f"{_verdicts(count, misses)} The next smaller size fails on {count - len(margins)}.{passing}"


def _mains_with_air_valves() -> str:
    misses = []
    for _, answers, result in random_mains.results(MAINS, make=random_mains.main_with_air_valves):
        design, limits = random_mains.design_of(result), random_mains.limits_of(answers, result)
        found = random_mains.rerun(random_mains.main_of(answers), design, reaches=random_mains.REACHES)
        if not found.holds(design, limits):
            misses.append(-found.margin(limits))
    return _verdicts(MAINS, misses)


def _sweeps() -> list[str]:
    return [
        "| Seeded mains that get a vessel | The plain solver |",
        "|---|---|",
        f"| The first {MAINS} | {_seeded_mains(0, MAINS)} |",
        f"| The next {FURTHER_MAINS} | {_seeded_mains(MAINS, FURTHER_MAINS)} |",
        f"| {MAINS} with air valves on high summits | {_mains_with_air_valves()} |",
    ]


def report() -> str:
    """Three tables."""
    return "\n".join([*_closed_forms(), "", *_reference_runs(), "", *_sweeps()])
