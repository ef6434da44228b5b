"""Seeded designs at their printed limits, and 5% or 5 K beyond, in the plain solvers of `tests/support`."""

from __future__ import annotations

from collections import Counter
from itertools import count, islice

from tests.support import limits_rerun, random_lines, random_mains

FIRST_SEED = 21_000  # nothing was tuned on these
_FAMILIES = (
    ("Surge, one level pipe", "surge", random_lines.ordinary_line, 10),
    ("Surge, hilly and stepped", "surge", random_lines.hilly_line, 20),
    ("Trip", "trip", random_mains.random_main, 20),
    ("Accumulator", "accumulator", limits_rerun.random_accumulator, 10),
)
# The margins of ours that the plain solvers do not have, by the codes of their checks. Any other is the grid's.
_MARGINS = {
    "housing": ("housing", "rating", "charge_rating"),
    "landing": ("hard_landing",),
    "maker's formula": ("volume", "displacement"),
    "start or slam": ("stop_when_filled", "start_over_limit", "start_boils", "slam", "no_check_valve"),
    "steady line": ("missing", "contradiction", "unsuitable", "out_of_range"),
}


def _margin(code: str) -> str:
    return next((name for name, codes in _MARGINS.items() if code in codes), "grid")


def report() -> str:
    """A row for each family."""
    rows = [
        "| Designs | Count | Limits | Hold at the limit | Fail beyond it | Stopped sooner by a margin of ours |",
        "|---|---|---|---|---|---|",
    ]
    for name, application, draw, number in _FAMILIES:
        each = ((seed, limits_rerun.tried(application, draw(seed))) for seed in count(FIRST_SEED))
        designs = islice(((seed, tried) for seed, tried in each if tried is not None), number)
        limits = [(seed, limit) for seed, tried in designs for limit in tried]
        failed = [f"{limit.key} of seed {seed}" for seed, limit in limits if not limit.holds_at_it]
        sooner = Counter(_margin(limit.code) for _, limit in limits if limit.holds_beyond)
        held = f"{len(limits) - len(failed)}" + (f" (not {', '.join(failed)})" if failed else "")
        margins = ", ".join(f"{margin} {times}" for margin, times in sooner.most_common())
        rows.append(f"| {name} | {number} | {len(limits)} | {held} | {len(limits) - sooner.total()} | {margins} |")
    return "\n".join(rows)
