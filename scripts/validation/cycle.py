"""Does an accumulator on a machine's cycle agree with a separate integration on CoolProp?"""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import Any, NamedTuple

import hydrowiz
from tests.support import plain_cycle

SEEDS = range(7000, 7050)  # none of these was used while the method was written
BAR, LITER, ZERO = 1e5, 1e-3, 273.15
ATMOSPHERE = 1.0135293 * BAR


class Comparison(NamedTuple):
    """One design. `fall_error` is that of the fall from the top pressure to the lowest, as a share."""

    fall_error: float
    pick_passes: bool
    volume_within_2_percent: bool


def machine(seed: int) -> dict[str, Any]:
    """The metric answers of a cycle of 2 to 12 steps, lasting from seconds to many minutes."""
    draw = random.Random(seed)
    pace, top = draw.choice((1, 4, 30)), draw.choice((8, 40, 100, 160, 210, 330))
    steps = [(draw.uniform(0.3, 3), draw.choice((0, draw.uniform(2, 120)))) for _ in range(draw.randint(0, 10))]
    steps += [(draw.uniform(0.3, 3), draw.uniform(40, 150)), (draw.uniform(3, 12), 0)]
    draw.shuffle(steps)
    answers: dict[str, Any] = {"max_pressure": top, "min_pressure": round(top / draw.uniform(1.15, 2), 1)}
    for number, (seconds, flow) in enumerate(steps, 1):
        answers |= {f"cycle.{number}.duration": round(pace * seconds, 2), f"cycle.{number}.flow": round(flow / pace, 2)}
    mean = sum(seconds * flow for seconds, flow in steps) / sum(seconds for seconds, _ in steps) / pace
    return answers | {"pump_flow": round(mean * draw.uniform(1.03, 1.4), 3), "separator": "bladder"}


def compare(seed: int, time_constants: tuple[float, ...] = (100, 40, 12, 4, 2)) -> Comparison | None:
    """The pick, and its least volume, at each corner of the gas's temperature and loss. None if there is no pick."""
    answers = machine(seed)
    result = hydrowiz.calc("accumulator", answers, units="metric")
    if not (pick := result["recommended"]):
        return None
    keys = [key.removesuffix("duration") for key in answers if key.endswith("duration")]
    steps = [(answers[key + "duration"], answers[key + "flow"] * LITER / 60) for key in keys]
    gauges = answers["max_pressure"], answers["min_pressure"], pick["precharge"]["value"]
    top, least, precharge = (ATMOSPHERE + gauge * BAR for gauge in gauges)
    pump, charged_at = answers["pump_flow"] * LITER / 60, ZERO + pick["precharge_temperature"]["value"]

    def runs(liters: float) -> Iterator[plain_cycle.Extremes]:
        for tau in time_constants:
            for shell, loss in ((ZERO, 0.05), (ZERO + 40, 0), (ZERO, 0), (ZERO + 40, 0.05)):
                yield plain_cycle.simulate(steps, pump, top, liters * LITER, precharge, charged_at, shell, loss, tau)

    def holds(run: plain_cycle.Extremes) -> bool:
        return bool(run.lowest >= least and run.most_gas <= 1)

    picked, needed = list(runs(pick["gas_volume"]["value"])), result["values"]["proven_gas_volume"]["value"]
    fall = top - ATMOSPHERE - pick["proof"]["min_pressure"]["value"] * BAR
    return Comparison(
        fall / (top - min(run.lowest for run in picked)) - 1,
        all(map(holds, picked)),
        all(map(holds, runs(1.02 * needed))) and not all(map(holds, runs(0.98 * needed))),
    )


def report() -> str:
    """One row."""
    found = [comparison for seed in SEEDS if (comparison := compare(seed))]
    errors = [one.fall_error for one in found]
    cells = (
        len(found),
        sum(one.pick_passes for one in found),
        sum(one.volume_within_2_percent for one in found),
        f"{min(errors):+.2%} to {max(errors):+.2%}",
    )
    heads = "| Designs | Picks that pass | Least volumes within 2% | Error in the fall of pressure |"
    return "\n".join([heads, "|---|---|---|---|", f"| {' | '.join(map(str, cells))} |"])
