"""The pump trip against closed forms, the reference runs, rthym-moc, and a plain solver on seeded mains."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from tests.support import peer, random_mains
from tests.support.helpers import limits_of, seeded
from tests.support.trip_cases import RUNS, closed_form_rows, figures_of

FIRST_SEED = 6000  # nothing was tuned on these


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
        theirs = peer.pressures_at_pump(run) if name in peer.TRIPS else None
        pressures = span(run.at_pump), span((ours.pump_lowest, ours.pump_peak)), span(theirs)
        lows = f"{run.line_lowest:.2f}", f"{ours.line_lowest:.2f}"
        rows.append(f"| {' | '.join((name, *pressures, *lows, span(run.gas_range, 3), span(ours.gas_range, 3)))} |")
    return rows


def _row(name: str, count: int, make: Callable[[int], dict[str, Any]]) -> str:
    outside, rooms = [], []
    for seed, answers, result in seeded("trip", make, count, "ok", FIRST_SEED, "metric"):
        design, limits = random_mains.design_of(result), limits_of(answers, result)
        found = random_mains.in_service(answers, design)
        rooms.append(found.margin(limits))
        if not found.holds(design, limits):
            outside.append(str(seed))
    failed = f"{len(outside)} (seeds {', '.join(outside)})" if outside else "0"
    return f"| {name} | {count} | {failed} | {min(rooms):.3f} |"


def _sweeps() -> list[str]:
    return [
        "| Mains that get a vessel | Count | Outside a bound, on the stop, or short of liquid | Least room, bar |",
        "|---|---|---|---|",
        _row("With no air valve", 100, random_mains.random_main),
        _row("With air valves on high summits", 30, random_mains.main_with_air_valves),
    ]


def report() -> str:
    """Three tables."""
    return "\n".join([*_closed_forms(), "", *_reference_runs(), "", *_sweeps()])
