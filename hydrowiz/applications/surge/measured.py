"""A logged closure over the simulated one."""

from __future__ import annotations

from hydrowiz.applications.common import overlay
from hydrowiz.applications.surge.line import AT_VALVE
from hydrowiz.applications.surge.plots import event_length, history
from hydrowiz.applications.surge.proof import SurgeProof
from hydrowiz.core.case import Case
from hydrowiz.core.result import Solution
from hydrowiz.sizing.requirement import Choice

_RISE_FIRST = 1


def with_log(case: Case, solution: Solution, proof: SurgeProof, installed: Choice | None) -> Solution:
    """The solution with the case's log laid over the plant as it stands: the bare line, or the `installed` unit."""
    runs, vessel = proof.worst.runs, proof.vessel(installed) if installed else None
    seconds = max(
        event_length(runs, vessel), min(overlay.duration_to_simulate(case, _RISE_FIRST), 12 * runs.period(vessel))
    )
    run = history(runs, vessel, seconds)
    simulated = overlay.History(run.times, run.histories[AT_VALVE], has_vessel=installed is not None)
    return overlay.overlay(case, simulated, _RISE_FIRST).added_to(solution)
