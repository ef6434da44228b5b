"""Timing, and a line of the table."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from hydrowiz.api import solve_answers
from hydrowiz.files.sessions.reader import read_session
from hydrowiz.physics.gas import nitrogen
from hydrowiz.physics.pipes import hydraulics

HYDROWIZ = (sys.executable, "-m", "hydrowiz")
SAMPLES = Path(__file__).parent.parent / "sample_sessions"


class Figure(NamedTuple):
    """A measurement. Its target is `ratio` times the baseline, or `most`, or there is none."""

    what: str
    value: float
    unit: str
    baseline: float | None = None
    ratio: float | None = None
    most: float | None = None

    def row(self) -> str:
        """As Markdown."""

        def shown(number: float | None) -> str:
            return "" if number is None else f"{number:,.{0 if number >= 100 or number == 0 else 1}f} {self.unit}"

        limit = self.baseline * self.ratio if self.baseline and self.ratio else self.most
        cells = [
            self.what,
            shown(self.value),
            shown(self.baseline),
            f"{self.value / self.baseline:.2f}" if self.baseline else "",
            f"{self.ratio:g} ×" if self.ratio else shown(self.most),
            "" if limit is None else "yes" if self.value <= limit else "NO",
        ]
        return f"| {' | '.join(cells)} |"


def best_times(jobs: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """Each job's best time in ms, since a shared machine only ever adds time. They take turns; the first warms up."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds + 1):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            taken.append((time.perf_counter() - start) * 1e3)
    return [min(taken[1:] or taken) for taken in times]


def pick(
    application: str, answers: Mapping[str, object] | list[tuple[str, str]], units: str = "us", must_fit: bool = False
) -> None:
    """Read the answers, try every model and prove the pick, with no gas or friction kept from the last case."""
    nitrogen.density.cache_clear()
    hydraulics.friction_factor.cache_clear()
    status = solve_answers(application, answers, units, ()).result.status
    assert status == "ok" if must_fit else status != "invalid", answers


def sample(name: str) -> Callable[[], None]:
    """The pick of a sample session."""
    session = read_session(SAMPLES / f"{name}.toml")
    return partial(pick, session.application.name, session.answers, session.units, must_fit=True)


def quietly(*command: str) -> None:
    """Run a command that may find a failing case, but no bad input."""
    status = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode
    assert status in (0, 1), f"{command} ended with {status}"


def time_and_memory(*command: str) -> tuple[float, float]:
    """Seconds and peak resident MB. A small process starts the command, since a child inherits its parent's peak."""
    probe = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        "assert subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode < 2;"
        "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)"
    )
    seconds, megabytes = subprocess.check_output([sys.executable, "-c", probe, *command]).split()
    return float(seconds), float(megabytes)
