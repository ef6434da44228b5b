"""The profile with its grade lines, and the pressure at the pump through the trip."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz.applications.hammer.fatigue_plot import range_plot
from hydrowiz.applications.hammer.simulated import gas_plot
from hydrowiz.applications.hammer.trip.model import TripPlant
from hydrowiz.applications.hammer.trip.studies import DISCHARGE
from hydrowiz.applications.hammer.trip.working import stop_words
from hydrowiz.applications.plotting import plot_of
from hydrowiz.equipment.conditions import condition_words
from hydrowiz.equipment.requirement import VesselChoice
from hydrowiz.physics.pipes.profile import Profile
from hydrowiz.results.result import Block, Notes, Plot
from hydrowiz.study.proof import Study
from hydrowiz.study.system import Protection
from hydrowiz.study.verdict import Scenario, Verdict
from hydrowiz.transient import Duration
from hydrowiz.units import kinds

_STRETCHES = 200  # of a curve, each of which keeps its highest and lowest point


def plots(plant: TripPlant, choice: VesselChoice | None) -> list[Block]:
    """The line with this choice in all conditions, and without a vessel."""
    show, blocks, notes = plant.case.show, list[Block](), []
    bare = plant.bare if plant.bare.passes else plant.nominal
    seconds, curves = plant.bare_study.seconds_to_show((), bare.worst.scenario), {}
    study, verdict, gas = plant.bare_study, plant.bare, list[Block]()
    if choice:
        study, protection = plant.designer.study, (plant.designer.vessel(choice),)
        verdict = study.prove(protection, to_the_end=True)
        scenario = verdict.margins["lowest"].scenario if verdict.passes else verdict.worst.scenario
        seconds = study.seconds_to_show(protection, scenario)
        curves[choice.title] = history(study, protection, scenario, seconds)
        blocks.append(_profile(plant, f"Grade lines with {choice.title}", verdict))
        gas = [gas_plot(show, study, protection[0], verdict, kinds.TANK)]
        words = condition_words(scenario.condition, study.ranges, show)
        drawn = f"the pump {stop_words(show, scenario.event)}{f', with {words}' if words else ''}"
        notes.append(f"The pressure at the pump is drawn for {drawn}. The grade lines cover every condition.")
    curves["No vessel"] = history(plant.bare_study, (), bare.worst.scenario, seconds)
    blocks += [_profile(plant, "Grade lines without a vessel", _whole_fall(plant, bare)), _history(plant, curves)]
    blocks += [*gas, *range_plot(study, verdict, plant.route.chainage, "distance from the pump", show)]
    if bare.boiled:
        when = show(bare.worst.run.duration, kinds.TIME, 2)
        words = f"Without a vessel the line pulls a vacuum and parts after {when}. Its curves end with that fall,"
        notes.append(f"{words} since no simulation fixes the peak of a cavity's collapse.")
    return [*blocks, Notes("", notes)] if notes else blocks


def _whole_fall(plant: TripPlant, bare: Verdict) -> Verdict:
    """A run ends where it first boils. Such a one is followed for a round trip more, to show the whole fall."""
    study, round_trip = plant.bare_study, 2 * plant.inputs.main.travel_time
    longer = [
        found._replace(run=study.run((), found.scenario, Duration(found.run.duration + round_trip)))
        if found.boiled
        else found
        for found in bare.findings
    ]
    return Verdict(longer)


def _profile(plant: TripPlant, title: str, verdict: Verdict) -> Plot:
    show, main = plant.case.show, plant.inputs.main
    highest, lowest = plant.route.grade_lines([verdict.envelope(pipe) for pipe in plant.route.pipes])

    lines = {"The pipe": main.profile.thinned(_STRETCHES), "Pump running": main.grade_line(main.flow), "Lowest": lowest}
    if not verdict.boiled:
        lines["Highest"] = highest
    across = "chainage" if main.profile.chainages[0] else "distance from the pump"
    curves = {name: (line.chainages, line.elevations) for name, line in lines.items()}
    return plot_of(show, title, (across, kinds.LENGTH), ("level", kinds.LENGTH), curves, {})


class PumpHistory(NamedTuple):
    """The pressure at the pump against time. If the line `boiled`, it ends there."""

    times: Sequence[float]
    pressures: Sequence[float]
    boiled: bool


def history(study: Study, protection: Protection, scenario: Scenario, seconds: float) -> PumpHistory:
    """The first `seconds` of a trip. One that boils is followed only to the end of its fall."""
    whole = study.run(protection, scenario)
    if whole.boiled:
        seconds = min(seconds, whole.duration + study.simulator.path.travel_time)
    run = study.history(protection, scenario, seconds, DISCHARGE)
    times, pressures = run.times, run.histories[DISCHARGE]
    after_boiling = range(max(bisect_right(times, whole.duration), 1), len(times)) if whole.boiled else ()
    end = next((index for index in after_boiling if pressures[index] > pressures[index - 1]), len(times))
    return PumpHistory(times[:end], pressures[:end], whole.boiled)


def _history(plant: TripPlant, histories: dict[str, PumpHistory]) -> Plot:
    kept = {name: Profile(one.times, one.pressures).thinned(_STRETCHES) for name, one in histories.items()}
    curves = {name: (line.chainages, line.elevations) for name, line in kept.items()}
    axes = ("time after the trip", kinds.TIME), ("", kinds.PRESSURE)
    limits = {"Limit": plant.inputs.max_pressure, "Minimum": plant.inputs.min_pressure}
    return plot_of(plant.case.show, "Pressure at the pump", *axes, curves, limits)
