"""The range of pressure along a line, against what its fatigue allows."""

from __future__ import annotations

from collections.abc import Callable

from hydrowiz.results.result import Block, Plot, Series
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
    places = [show.number(place, kinds.LENGTH) for place, _ in points]
    curve = Series("Highest less lowest", places, [show.number(swing, kinds.DIFFERENCE) for _, swing in points])
    allowed = [("Allowed", show.number(margin.limit, kinds.DIFFERENCE))]
    labels = f"{axis}, {show.symbol(kinds.LENGTH)}", show.symbol(kinds.DIFFERENCE)
    return [Plot("Range of pressure, for fatigue", *labels, [curve], allowed)]
