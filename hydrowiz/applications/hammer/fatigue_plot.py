"""The range of pressure along a line, against what its fatigue allows."""

from __future__ import annotations

from collections.abc import Callable

from hydrowiz.applications.plotting import plot_of
from hydrowiz.results.result import Block
from hydrowiz.study.proof import Study
from hydrowiz.study.verdict import Verdict
from hydrowiz.units import kinds
from hydrowiz.units.display import Display


def range_plot(
    study: Study, verdict: Verdict, along: Callable[[str, float], float], axis: str, show: Display
) -> list[Block]:
    """The run that is worst for fatigue; nothing if that is not checked, or if the line parts before its peak.

    `along` turns a pipe and a distance from its start into the length that `axis` names.
    """
    if (margin := verdict.margins.get("fatigue")) is None or verdict.boiled:
        return []
    run = next(finding.run for finding in verdict.findings if finding.scenario == margin.scenario)
    points = sorted(
        (along(pipe, distance), highest - lowest)
        for pipe in study.system.network.pipes
        for distance, highest, lowest in zip(*run.envelope(pipe), strict=True)
    )
    curves = {"Highest less lowest": ([place for place, _ in points], [swing for _, swing in points])}
    axes = (axis, kinds.LENGTH), ("", kinds.DIFFERENCE)
    return [plot_of(show, "Range of pressure, for fatigue", *axes, curves, {"Allowed": margin.limit})]
