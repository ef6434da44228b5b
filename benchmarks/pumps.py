"""What the pick of a pump's dampener costs, at one speed and over a range."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from benchmarks import plain_moc
from benchmarks.measure import Figure, best_times, pick

TRIPLEX = "pump=triplex bore=3 stroke=5 speed=400 pressure=750 pulsation=3 size=3 length=200"
SIMPLEX = "pump=simplex bore=2 stroke=3 speed=420 pressure=100 size=2 length=30"
HOSE = "pump=hose flow=20 speed=120 pressure=80 pulsation=5 size=1.5 length=80"
INLET = "pump=triplex flow=50 speed=300 size=3 length=100 liquid_level=12 npsh_required=10"
METERING = "pump=simplex flow=0.5 speed=160 pressure=100 size=0.5 length=60"
# Each pump with its application, and the answers that give it a range of 4 to 1.
PUMPS = {
    "triplex": ("pulsation", TRIPLEX, "min_speed=100"),
    "simplex": ("pulsation", SIMPLEX, "min_speed=105"),
    "hose pump": ("pulsation", HOSE, "min_speed=30"),
    "triplex's inlet": ("suction", INLET, "min_speed=75"),
    "solenoid pump": ("pulsation", f"{METERING} drive=solenoid", "min_speed=40"),
}


def _job(application: str, words: str) -> partial[None]:
    return partial(pick, application, dict(word.split("=") for word in words.split()), must_fit=True)


def run() -> Iterator[Figure]:
    """Each pick against one plain run of the surge baseline."""
    jobs = [
        _job(application, words)
        for application, answers, turndown in PUMPS.values()
        for words in (answers, f"{answers} {turndown}")
    ]
    both_ranges = _job("pulsation", f"{METERING} drive=lost_motion min_speed=40 min_stroke=25")
    baseline, both, *times = best_times([plain_moc.first_peak, both_ranges, *jobs], 25)
    for name, one_speed, over_range in zip(PUMPS, times[::2], times[1::2], strict=True):
        yield Figure(f"Dampener for a {name} on its line, at one speed", one_speed, "ms", baseline, 5)
        yield Figure("The same over 4 to 1 in speed", over_range, "ms", baseline, 20)
    yield Figure("Dampener for a lost-motion pump over 4 to 1 in both speed and stroke", both, "ms", baseline, 20)
