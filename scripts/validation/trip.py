"""The pump trip against closed forms, the reference runs, rthym-moc, and a plain solver on seeded mains."""

from __future__ import annotations

from tests.support import random_mains, trip_peer
from tests.support.trip_cases import RUNS, closed_form_rows, figures_of

MAINS = 100
NEAR = 0.03  # bar: a design that passes by less than this is at its bound, as far as two solvers can agree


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


def _seeded_mains() -> str:
    outside, reserves, smaller_passes, smaller_has_room = [], [], 0, 0
    for _, answers, result in random_mains.results(MAINS):
        main, design = random_mains.main_of(answers), random_mains.design_of(result)
        least, most = random_mains.limits_of(answers, result)
        found = random_mains.rerun(main, design)
        reserves.append(1 - found.most_gas)
        if not found.holds(design, (least, most)):
            outside.append(max(least - found.lowest, found.peak - most))
        if random_mains.smaller_design_that_holds(main, design, (least, most)):
            smaller_passes += 1
            smaller_has_room += bool(random_mains.smaller_design_that_holds(main, design, (least + NEAR, most - NEAR)))
    misses = f" It finds {len(outside)} outside a bound, by at most {max(outside):.3f} bar." if outside else ""
    return (
        f"The first {MAINS} seeded mains that get a vessel run from 100 m to 50 km, with hills and changes of bore. A\n"
        "separate solver, `tests/support/plain_trip.py`, reruns each design on 160 reaches for three swings, with gas\n"
        f"from CoolProp and friction from fluids. It finds {MAINS - len(outside)} inside both bounds and off the stop."
        f"{misses}\nThe least reserve of liquid is {min(reserves):.1%}. Given the most gas that its reserve allows and"
        f" any of 22 orifices,\nthe next smaller size fails on {MAINS - smaller_passes} mains. It passes with more than"
        f" {NEAR} bar to spare on {smaller_has_room}."
    )


def report() -> str:
    """Two tables and the sweep."""
    return "\n".join([*_closed_forms(), "", *_reference_runs(), "", _seeded_mains()])
