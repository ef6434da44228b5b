"""How often `diagnose` is right about simulated logs whose cause is known."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import hydrowiz
from scripts.simulated_logs import KINDS, random_log

# The method was tuned on seeds under 100,000, so that these judge it afresh.
SEEDS = range(900_000, 900_300)


class Trial(NamedTuple):
    """One log. Each error is the share by which the result is off; None where the log gave no such result."""

    seed: int
    kind: str
    truth: str
    found: str
    events: int
    wave_speed_error: float | None
    velocity_error: float | None
    gas_error: float | None
    frequency_error: float | None

    @property
    def is_right(self) -> bool:
        """Whether the cause is the true one."""
        return self.found == self.truth

    @property
    def is_wrong(self) -> bool:
        """Whether a false cause is named. "Cannot tell" is neither right nor wrong."""
        return self.found not in (self.truth, "none")


def trial(seed: int, folder: Path) -> Trial:
    """Write the log of this seed, and diagnose it as a user's program would."""
    kind, run, text = random_log(seed)
    path = folder / f"{seed}.csv"
    path.write_text(text, encoding="utf-8")
    answers = {"trace": str(path), "has_vessel": bool(run.gas_volume), **run.line.answers()}
    result = hydrowiz.calc("diagnose", answers, units="metric")
    assert result["status"] == "ok", (seed, result["errors"])
    values = {key: item["value"] for key, item in result["values"].items()}
    codes = [warning["code"] for warning in result["warnings"]]

    def error(key: str, truth: float | None) -> float | None:
        return values[key] / truth - 1 if truth and key in values else None

    return Trial(
        seed,
        kind,
        run.cause,
        result["recommended"]["cause"],
        int(values["event_count"]),
        error("wave_speed", run.line.wave_speed),
        None if "velocity_understated" in codes else error("velocity_stopped", run.line.velocity),
        error("gas_volume", run.gas_volume and 1000 * run.gas_volume),
        error("frequency", run.frequency),
    )


def trials(seeds: Iterable[int]) -> list[Trial]:
    """A trial for each seed."""
    with tempfile.TemporaryDirectory() as folder:
        return [trial(seed, Path(folder)) for seed in seeds]


def _errors_row(name: str, errors: Sequence[float | None], target: float) -> str:
    sizes = sorted(abs(error) for error in errors if error is not None)
    within = sum(size <= target for size in sizes)
    return (
        f"| {name} | {len(errors)} | {len(sizes)} | {within} within {target:.0%} |"
        f" {sizes[len(sizes) // 2]:.2%} | {sizes[-1]:.2%} |"
    )


def report(seeds: Iterable[int] = SEEDS) -> str:
    """The tables of docs/diagnose.md."""
    done = trials(seeds)
    lines = ["| Simulated logs | Count | Right cause | Cannot tell | Wrong cause |", "|---|---|---|---|---|"]
    for name in [*KINDS, "All"]:
        some = [one for one in done if name in (one.kind, "All")]
        right, wrong = sum(one.is_right for one in some), sum(one.is_wrong for one in some)
        lines.append(f"| {name} | {len(some)} | {right} | {len(some) - right - wrong} | {wrong} |")
    quiet = [one for one in done if one.truth == "none"]
    lines += [
        "",
        f"Of the {len(quiet)} quiet logs, {sum(one.events > 0 for one in quiet)} got an event.",
        "",
        "| Measured | Logs | Given for | Against the truth | Median error | Worst error |",
        "|---|---|---|---|---|---|",
        _errors_row("Wave speed", [one.wave_speed_error for one in done if "bare" in one.kind], 0.02),
        _errors_row("Velocity, if not warned of", [one.velocity_error for one in done if "bare" in one.kind], 0.1),
        _errors_row("Gas volume", [one.gas_error for one in done if "vessel" in one.kind], 0.1),
        _errors_row("Ripple's frequency", [one.frequency_error for one in done if one.truth == "pulsation"], 0.01),
    ]
    return "\n".join(lines)
