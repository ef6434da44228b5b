"""Picks over a range of speeds, against a finer sweep that shares no code with the product's search."""

from __future__ import annotations

from tests.support import random_pumps

CASES = 100


def report() -> str:
    """How near the sweep comes to each band, and to the swing that was reported."""
    swept = [random_pumps.fine_sweep(system) for _, system in random_pumps.picks(CASES, random_pumps.variable_speed)]
    broken, points = sum(case.band_used > 1 for case in swept), sum(case.points for case in swept)
    fullest, furthest = max(case.band_used for case in swept), max(case.over_reported for case in swept)
    return (
        f"{CASES} seeded pumps of every kind, with turndowns of up to 5 to 1, were given a unit. A second program"
        " (`tests/support/pump_reference.py`) then swept each unit in steps of 0.6% of the speed, ten times finer than"
        " the product's even steps, and at 41 stroke settings for a lost-motion pump. That is"
        f" {points:,} operating points in all. It found a broken band in {broken} of the cases. The most of any band"
        f" that it found used was {fullest:.1%}, and its worst swing was"
        f" at most {furthest - 1:.1%} over the one reported."
    )
