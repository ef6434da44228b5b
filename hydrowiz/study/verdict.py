"""What a study finds."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from hydrowiz.data import interpolate
from hydrowiz.study.conditions import Condition
from hydrowiz.study.system import Event
from hydrowiz.transient import Envelope, Extreme, Transient


class Scenario(NamedTuple):
    """One event in one condition."""

    event: Event
    condition: Condition


class Margin(NamedTuple):
    """A figure against its limit, with the grid's `error`. A pressure has a `place`, and any other its `device`.

    `excess` is by how much the figure and its error are past the limit, as a share of the room that it had before the
    event. It passes unless that is above zero. `least_excess` is the least that a finer grid could be hoped to give.
    """

    code: str
    value: float
    limit: float
    is_upper: bool
    error: float
    excess: float
    least_excess: float
    scenario: Scenario
    place: Extreme | None = None
    device: int = 0  # its number among the protection and then the installed devices

    @property
    def key(self) -> str:
        """Its code, set apart from the same code of another device."""
        return f"{self.code} of device {self.device}" if self.device else self.code

    @property
    def overshoot(self) -> float:
        """By what share of its limit the figure itself is past it; under zero if it is inside."""
        return (self.value / self.limit - 1) * (1 if self.is_upper else -1)


BOILED = 10.0  # the excess of a run that boiled or did not finish


class Finding(NamedTuple):
    """A scenario on the finest grid that it needed. Its `excess` is the worst of its margins'."""

    scenario: Scenario
    run: Transient
    margins: Sequence[Margin]
    boiled: bool
    halvings: int
    excess: float


def excess_of(run: Transient, margins: Sequence[Margin], boiled: bool) -> float:
    """The worst of the margins' excesses. No run that ended early passes."""
    if boiled or not run.finished:
        return BOILED
    return min(max(1e-9 if run.gave_up else -1.0, *[margin.excess for margin in margins]), BOILED / 2)


def worst_of(margins: Iterable[Margin]) -> dict[str, Margin]:
    """For each key, a margin that fails goes before one that passes, and then the figure that is nearer its limit."""

    def badness(margin: Margin) -> tuple[bool, float]:
        return margin.excess > 0, round(margin.overshoot, 6)  # so that the first of several equal figures stands

    worst: dict[str, Margin] = {}
    for margin in margins:
        if (key := margin.key) not in worst or badness(margin) > badness(worst[key]):
            worst[key] = margin
    return worst


class Verdict:
    """The findings of some scenarios. Unless it was asked to go on, a study stops at the first that fails."""

    def __init__(self, findings: Sequence[Finding]) -> None:
        self.findings = findings
        self.worst = max(findings, key=lambda finding: finding.excess)
        self.excess = self.worst.excess
        self.passes = self.excess <= 0

    @cached_property
    def margins(self) -> dict[str, Margin]:
        """The worst margin of each key: of those that fail, if any do, the one whose figure is nearest its limit."""
        return worst_of(margin for finding in self.findings for margin in finding.margins)

    @property
    def boiled(self) -> bool:
        """Whether any point reached the vapor pressure. Such a run ends there, so its peaks say nothing."""
        return any(finding.boiled for finding in self.findings)

    @property
    def finished(self) -> bool:
        """Whether every run ended within its bound on steps."""
        return all(finding.run.finished for finding in self.findings)

    def pressure_range(self, node: str) -> tuple[float, float]:
        """The lowest and the highest pressure at a node."""
        lows, highs = zip(*(finding.run.pressure_range(node) for finding in self.findings), strict=True)
        return min(lows), max(highs)

    def envelope(self, pipe: str) -> Envelope:
        """The highest and the lowest pressure along a pipe, over all the runs, at the points of the finest."""
        each = [finding.run.envelope(pipe) for finding in self.findings]
        distances = max((one.distances for one in each), key=len)
        return Envelope(
            distances,
            [max(interpolate(one.distances, one.highest, distance) for one in each) for distance in distances],
            [min(interpolate(one.distances, one.lowest, distance) for one in each) for distance in distances],
        )
