"""Seeded random surge lines, rerun by the plain solver in `tests/support`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from tests.support import random_lines, surge_rerun
from tests.support.helpers import limits_of, proof, values

FIRST_SEED = 7000  # nothing was tuned on these
Lines = list[tuple[int, dict[str, str], dict[str, Any]]]


def _row(name: str, lines: Lines) -> str:
    outside, highest, fullest, errors = [], 0.0, 0.0, []
    for seed, answers, result in lines:
        least, limit = limits_of(answers, result)
        theirs = random_lines.whole_event(answers, result)
        ours = proof(result) if result["recommended"] else values(result)
        if not theirs.holds(least, limit):
            outside.append(str(seed))
        highest = max(highest, theirs.line_peak / limit)
        fullest = max(fullest, theirs.liquid / theirs.stop if theirs.stop else 0.0)
        errors.append(ours["line_peak_pressure"] / theirs.line_peak - 1)
    failed = f"{len(outside)} (seeds {', '.join(outside)})" if outside else "0"
    median = sorted(map(abs, errors))[len(errors) // 2]
    cells = name, len(lines), failed, f"{highest:.1%}", f"{fullest:.1%}" if fullest else "", f"{median:.2%}"
    return f"| {' | '.join(map(str, cells))} |"


def _lines(count: int, draw: Callable[[int], dict[str, str]], status: str = "ok") -> Lines:
    return list(random_lines.results(count, draw, status, FIRST_SEED))


def _smaller_units(lines: Lines) -> str:
    rooms = [random_lines.best_smaller(answers, result) for _, answers, result in lines]
    passing = [room for room in rooms if room >= 0]
    words = (
        f"On {len(rooms) - len(passing)} of the {len(rooms)} hilly lines, the next smaller catalog volume fails in the"
    )
    words += " plain solver with the pick's precharge and every port and orifice tried, or is under the hand figure,"
    words += " or does not exist."
    if passing:
        words += f" On the other {len(passing)} it passes there, with at most {max(passing):.1%} to spare."
    return words


def _hand_volume(lines: Lines) -> str:
    excesses = []
    for _, answers, result in lines:
        exact = f"{values(result)['required_gas_volume']} in3"
        unit = surge_rerun.Design(exact, 1, float(answers["pipes.1.size"]), result["defaults"]["precharge"]["value"])
        peak = surge_rerun.rerun(answers, unit, first_surge=True, reaches=40).peak
        excesses.append(peak / float(answers["max_pressure"]) - 1)
    over = sum(excess > 0 for excess in excesses)
    return (
        f"On {over} of the {len(lines)} nearly level lines, a vessel of exactly the hand volume lets the first peak"
        f" pass the limit, by up to {max(excesses):.0%}."
    )


def report() -> str:
    """A row for each family of lines, and two findings about smaller vessels."""
    hilly, level = _lines(120, random_lines.hilly_line), _lines(60, random_lines.random_line)
    rows = [
        "| Lines | Count | Outside a bound, or on the stop | Highest peak, of its limit | Fullest, of its stop |"
        " Median difference in the peak |",
        "|---|---|---|---|---|---|",
        _row("Hilly, stepped and pumped, with real valves: the pick", hilly),
        _row("The same kind, called `not_needed`", _lines(40, random_lines.hilly_line, "not_needed")),
        _row("Nearly level, with an even closure: the pick", level),
        _row("One level pipe of water, with every default: the pick", _lines(40, random_lines.ordinary_line)),
        _row("Stepped and near their limit, called `not_needed`", _lines(200, random_lines.stepped_line, "not_needed")),
    ]
    return "\n".join([*rows, "", _smaller_units(hilly[:30]), "", _hand_volume(level)])
