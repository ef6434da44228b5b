"""Lay the log of a real trip over the simulation of the plant as it stands."""

from __future__ import annotations

from hydrowiz.applications.hammer.trip import plots
from hydrowiz.applications.hammer.trip.model import TripPlant
from hydrowiz.applications.hammer.trip.studies import trip
from hydrowiz.applications.measured import overlay
from hydrowiz.results.result import Notes, Plot, Solution
from hydrowiz.study.verdict import Scenario

_FALLS_FIRST = -1
_NOT_COMPARED = "The simulated line parts, so its curve ends there, and its peak and period are not compared."


def with_log(plant: TripPlant, solution: Solution) -> Solution:
    """The solution with the case's log. The plant has its installed vessel, or else none."""
    protection = (plant.vessel,) if plant.vessel and plant.designer.service.installed else ()
    study = plant.designer.study if protection else plant.bare_study
    scenario = Scenario(
        study.events[0] if protection else trip(plant.inputs, plant.inputs.pump.inertia), study.ranges.nominal
    )
    seconds = max(overlay.duration_to_simulate(plant.case, _FALLS_FIRST), study.seconds_to_show(protection, scenario))
    simulated = plots.history(study, protection, scenario, seconds)
    history = overlay.History(simulated.times, simulated.pressures, has_vessel=bool(protection))
    found = overlay.overlay(plant.case, history, _FALLS_FIRST)
    if simulated.boiled:
        plot = [block for block in found.blocks if isinstance(block, Plot)]
        found = found._replace(
            values={key: value for key, value in found.values.items() if not key.endswith("_difference")},
            warnings=[notice for notice in found.warnings if notice.code != "measured_above_simulated"],
            blocks=[*plot, Notes("", [_NOT_COMPARED])],
        )
    return found.added_to(solution)
