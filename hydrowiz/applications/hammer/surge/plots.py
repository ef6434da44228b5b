"""The surge proof, drawn: the whole event at the valve, and the envelope along the line."""

from __future__ import annotations

from hydrowiz.applications.hammer.fatigue_plot import range_plot
from hydrowiz.applications.hammer.simulated import gas_plot
from hydrowiz.applications.hammer.surge.line import AT_SOURCE, AT_VALVE, LINE
from hydrowiz.applications.hammer.surge.model import SurgePlant
from hydrowiz.applications.hammer.surge.studies import nominal
from hydrowiz.applications.hammer.surge.wording import closure_words
from hydrowiz.applications.plotting import plot_of
from hydrowiz.equipment.conditions import condition_words
from hydrowiz.equipment.requirement import VesselChoice
from hydrowiz.results.result import Block, Notes
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

_SHORT_NOTE = "The line without a vessel is drawn only for its first few swings."
_CAVITY_NOTE = "A curve ends where its first vapor cavity collapses: later peaks cannot be computed with confidence."


def plots(show: Display, plant: SurgePlant, choice: VesselChoice | None) -> list[Block]:
    """With and without the choice, and with both bounds. The choice is drawn in its worst condition."""
    inputs, study, protection = plant.inputs, plant.study, plant.protection(choice)
    verdict = study.prove(protection, to_the_end=True)
    scenario = verdict.margins["peak"].scenario if verdict.passes else verdict.worst.scenario
    seconds = study.seconds_to_show(protection, scenario)
    name = choice.title if choice else "No vessel"
    curves = {name: study.history(protection, scenario, seconds, AT_VALVE, AT_SOURCE)}
    if choice:
        bare = nominal(study)
        curves["No vessel"] = study.history((), bare, min(seconds, study.seconds_to_show((), bare)), AT_VALVE)

    run = curves[name]
    at_valve = {name: (run.times, run.histories[AT_VALVE])}
    if inputs.line.has_check_valve:  # the highest pressure is then often at the far end
        at_valve[f"{name}, at the check valve"] = run.times, run.histories[AT_SOURCE]
    at_valve["No vessel"] = curves["No vessel"].times, curves["No vessel"].histories[AT_VALVE]

    envelope = verdict.envelope(LINE)
    places = [max(inputs.line.length - x, 0.0) for x in reversed(envelope.distances)]
    along = {"Highest": (places, envelope.highest[::-1]), "Lowest": (places, envelope.lowest[::-1])}
    closure = next(closure for closure in inputs.closures if closure.event == scenario.event)
    words = condition_words(scenario.condition, study.ranges, show)
    notes = [
        f"The pressure at the valve is drawn for {closure_words(show, closure)}{f', with {words}' if words else ''}."
        " That along the line covers every condition."
    ]
    if any(run.boiled for run in curves.values()):
        notes.append(_CAVITY_NOTE)
    elif curves["No vessel"].duration < 0.9 * curves[name].duration:
        notes.append(_SHORT_NOTE)
    distance, pressure = ("distance from the valve", kinds.LENGTH), ("", kinds.PRESSURE)
    bounds = {"Limit": inputs.max_pressure, "Minimum": inputs.min_pressure}
    return [
        plot_of(show, "Pressure at the valve", ("time", kinds.TIME), pressure, at_valve, bounds),
        plot_of(show, f"Pressure along the line: {name if choice else 'no vessel'}", distance, pressure, along, bounds),
        *range_plot(study, verdict, lambda _, at: max(inputs.line.length - at, 0.0), "distance from the valve", show),
        *([gas_plot(show, study, plant.designer.vessel(choice), verdict, kinds.VOLUME)] if choice else []),
        Notes("", notes),
    ]
