"""Logs in closed form, of the shapes that laboratories and plants record and our engine does not make."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from hydrowiz.physics.signals.survey import survey_of
from hydrowiz.physics.signals.trace import Floats, Trace
from hydrowiz.units import si
from tests.support.logs import ring

Random = np.random.Generator


class Shape(NamedTuple):
    """Gauge pressures in bar, and the truth: when each blow starts, and the period if it can be measured."""

    times: Floats
    bars: Floats
    blows: list[float]
    period: float | None = None


def _blow(times: Floats, start: float, period: float, random: Random) -> Floats:
    """A crest of 1, and then a ring of a tenth to a third of it."""
    whole = ring(times, start, period, 1, kept=random.uniform(0.4, 0.7))
    return whole * np.where(times < start + period / 2, 1, random.uniform(0.15, 0.5))


def _tall_blows(random: Random) -> Shape:
    period = random.uniform(0.05, 0.5)
    times = np.arange(0, 130 * period, period / random.uniform(14, 50))
    starts = [period * (15 + 35 * n + random.uniform(0, 8)) for n in range(3)]
    return Shape(times, 1 + sum(random.uniform(3, 5) * _blow(times, start, period, random) for start in starts), starts)


def _repeated_slams(random: Random) -> Shape:
    period, count = random.uniform(0.01, 0.1), int(random.integers(10, 150))
    beat = period * random.uniform(8, 20)
    times = np.arange(0, (count + 0.7) * beat, period / random.uniform(12, 25))
    starts = [beat * (n + 0.7 + random.uniform(-0.01, 0.01)) for n in range(count)]
    return Shape(
        times, 1 + sum(random.uniform(3.5, 5) * _blow(times, start, period, random) for start in starts), starts
    )


def _opens_then_slams(random: Random) -> Shape:
    period = random.uniform(0.05, 1)
    times = np.arange(0, 45 * period, period / random.uniform(15, 50))
    opens, shuts, fall = 10 * period, random.uniform(18, 30) * period, random.uniform(0.3, 1)
    flowing = (times > opens) & (times < shuts)
    bars = 2 - fall * flowing - ring(times, opens, period, 0.4 * fall, kept=0.3)
    return Shape(times, bars + random.uniform(3, 6) * _blow(times, shuts, period, random), [shuts])


def _square(times: Floats, start: float, period: float, random: Random) -> Floats:
    cycles = np.maximum(times - start, 0) / period
    return random.uniform(0.7, 0.9) ** cycles * np.tanh(8 * np.sin(2 * np.pi * cycles))


def _ring_on_a_swing(random: Random) -> Shape:
    period = random.uniform(0.5, 3)
    quick = period / random.uniform(6, 25)
    times, start = np.arange(0, 20 * period, quick / random.uniform(8, 16)), 5 * period
    rider = ring(times, start, quick, random.uniform(0.1, 0.6), kept=random.uniform(0.85, 0.98))
    return Shape(times, 8 + 4 * (_square(times, start, period, random) + rider), [start], period)


def _spike_on_a_blow(random: Random) -> Shape:
    period = random.uniform(0.1, 3)
    times, start = np.arange(0, random.uniform(5.6, 12) * period, period / random.uniform(40, 1000)), 4 * period
    bars = 8 + 4 * _square(times, start, period, random)
    at = int(times.searchsorted(start + period * random.uniform(0.02, 0.45)))
    width = int(random.integers(1, 4) + period / times[1] * random.uniform(0, 0.03))
    bars[at : at + width] += random.uniform(2, 60) * np.hanning(width + 2)[1:-1]
    return Shape(times, bars, [start])


def _one_cavity(random: Random) -> Shape:
    width, steady, height = random.uniform(0.1, 1), random.uniform(1, 4), random.uniform(8, 20)
    start = width * random.uniform(1, 6)
    rejoins = start + width * random.uniform(3, 7)
    times = np.arange(0, rejoins + 0.9 * width, width / random.uniform(15, 60))
    levels = np.array([steady, steady + height, -0.97, steady + height * random.uniform(0.7, 1.2)])
    return Shape(times, levels[np.searchsorted([start, start + width, rejoins], times)], [start])


def _interference(random: Random) -> Shape:
    count = int(random.integers(20_000, 300_000))
    spikes = (
        (random.random(count) < 0.01) * random.uniform(1, 4, count) * random.choice([-1, random.choice([-1, 1])], count)
    )
    return Shape(np.arange(count) / 100, 5 + spikes, [])


SHAPES: dict[str, Callable[[Random], Shape]] = {
    "Three tall blows with little ring": _tall_blows,
    "Slams at an even beat": _repeated_slams,
    "A valve opens, and later slams": _opens_then_slams,
    "A quick ring on a slow swing": _ring_on_a_swing,
    "A brief spike on the first crest": _spike_on_a_blow,
    "One blow, a cavity, and its collapse": _one_cavity,
    "A flat line with spikes in 1% of readings": _interference,
}
# The rules were tuned on seeds under 1,000, so that these judge them afresh.
SEEDS = range(5000, 5040)


def is_read_rightly(name: str, seed: int) -> bool:
    """Whether just the true blows are found as rises, the worst event is one, and any period is within 3%."""
    random = np.random.default_rng(seed)
    times, bars, blows, period = SHAPES[name](random)
    bars = bars + random.normal(0, random.uniform(0.002, 0.03), len(bars))
    survey = survey_of(Trace(times, si.ATMOSPHERE + bars * si.BAR, float(times[1])), 2000)
    worst, rises = survey.worst, [swing for swing in survey.swings if swing.direction > 0]
    if survey.ripple or survey.cycling or worst is None:
        return not (survey.ripple or survey.cycling or blows)
    is_on_time = all(abs(swing.start - start) < swing.period for swing, start in zip(rises, blows, strict=False))
    has_period = period is None or abs(worst.period / period - 1) < 0.03
    return len(rises) == len(blows) and is_on_time and worst.direction > 0 and has_period


def report(seeds: Iterable[int] = SEEDS) -> str:
    """The table of docs/diagnose.md."""
    seeds = list(seeds)
    rows = [f"| {name} | {len(seeds)} | {sum(is_read_rightly(name, seed) for seed in seeds)} |" for name in SHAPES]
    return "\n".join(["| Shape | Logs | Read rightly |", "|---|---|---|", *rows])
