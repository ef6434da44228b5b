"""Lay the log of a real trip over the simulation of the plant as it stands."""

from __future__ import annotations

from hydrowiz.applications.common import overlay
from hydrowiz.applications.trip import plots
from hydrowiz.applications.trip.study import Study
from hydrowiz.core.result import Notes, Plot, Solution

_FALLS_FIRST = -1
_NOT_COMPARED = "The simulated line boils, so its curve ends there, and its peak and period are not compared."


def with_log(study: Study, solution: Solution) -> Solution:
    """The solution with the case's log. The plant has its installed vessel, or else none."""
    design = study.design if study.prover.service.installed else None
    seconds = max(overlay.duration_to_simulate(study.case, _FALLS_FIRST), plots.seconds_to_show(study, design))
    simulated = plots.history(study, design, seconds)
    history = overlay.History(simulated.times, simulated.pressures, has_vessel=design is not None)
    found = overlay.overlay(study.case, history, _FALLS_FIRST)
    if simulated.boiled:
        plot = [block for block in found.blocks if isinstance(block, Plot)]
        found = found._replace(
            values={key: value for key, value in found.values.items() if not key.endswith("_difference")},
            warnings=[notice for notice in found.warnings if notice.code != "measured_above_simulated"],
            blocks=[*plot, Notes("", [_NOT_COMPARED])],
        )
    return found.added_to(solution)
