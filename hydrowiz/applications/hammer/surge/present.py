"""From a surge case to its solution: the numbers of `model`, put into words and blocks."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.applications.hammer.advice import SEWAGE_VESSEL
from hydrowiz.applications.hammer.checks import fatigue_figures, line_figures
from hydrowiz.applications.hammer.surge import cures, figures, model, warnings, wording
from hydrowiz.applications.hammer.surge.hand import HandCalculation, hand_calculation
from hydrowiz.applications.hammer.surge.inputs import SurgeInputs, inputs_of
from hydrowiz.applications.hammer.surge.line import AT_VALVE
from hydrowiz.applications.hammer.surge.model import BareLine, SurgePlant
from hydrowiz.applications.hammer.surge.plots import plots
from hydrowiz.applications.hammer.surge.retrial import retrial
from hydrowiz.applications.hammer.surge.studies import nominal
from hydrowiz.applications.hammer.surge.trip_link import links_of
from hydrowiz.applications.hammer.surge.working import working
from hydrowiz.applications.lines import line_faults
from hydrowiz.applications.questions import ratings
from hydrowiz.applications.questions.keys import TRACE
from hydrowiz.applications.questions.liquid import has_rags
from hydrowiz.equipment.outcome import no_vessel_needed, vessel_solution
from hydrowiz.equipment.presentation import Presentation
from hydrowiz.equipment.requirement import VesselChoice
from hydrowiz.forms.case import Case
from hydrowiz.results.result import Check, Solution, Value
from hydrowiz.units import kinds

_A_TANK = "The source is taken to be a tank."
_POWER_FAILURE = "A power failure at the pump is a separate case: continue as trip."


def solve(case: Case) -> Solution:
    """The hand method, the bare line, and the pick if one is needed."""
    inputs, rating = inputs_of(case), ratings.line_rating(case, flows_away=False)
    return line_faults.with_line(case, _solution(case, inputs, rating), rating, inputs.line.shut_in)


def _solution(case: Case, inputs: SurgeInputs, rating: ratings.LineRating | None) -> Solution:
    hand = hand_calculation(inputs)
    notices = [ratings.limit_warning(case, rating, inputs.max_pressure)]
    duty = Presentation(
        wording.WORDS,
        hand.values() | {"shut_in_pressure": Value("Shut-in pressure", inputs.line.shut_in, kinds.PRESSURE)},
        f"Shut in at {case.show(inputs.line.shut_in, kinds.PRESSURE)}",
        lambda: working(case, inputs, hand),
        warnings=[*filter(None, notices), *warnings.line_warnings(case, inputs, hand)],
        links=links_of(case, inputs),
    )
    if blocker := line_faults.failed_check(case, rating, inputs.line.shut_in) or model.blocker_of(inputs):
        return _blocked(case, inputs, hand, duty, blocker)

    plant = model.plant_of(inputs, hand, case.cancel)
    bare = model.judge_bare(plant)
    duty = _with_bare_line(case, duty, plant, bare)
    if bare.is_safe and not inputs.service.installed:
        solution = _with_log(case, _not_needed(case, duty, plant, bare), plant, None)
    else:
        solution = _with_vessel(case, duty, plant, bare)
    if inputs.line.source == "tank" and case.given("source"):
        return solution
    about_source = _A_TANK if inputs.line.source == "tank" else _POWER_FAILURE
    return solution._replace(result=solution.result._replace(notes=[*solution.result.notes, about_source]))


def _blocked(case: Case, inputs: SurgeInputs, hand: HandCalculation, duty: Presentation, blocker: Check) -> Solution:
    """A line that is out of bounds with no surge at all. Its bare peak is still given, as if nothing boiled."""
    plant, boils = None, blocker.code == "boils_steadily"
    if inputs.lowest_steady > 0:
        line = inputs.line._replace(vapor_pressure=min(inputs.line.vapor_pressure, inputs.lowest_steady / 2))
        plant = model.plant_of(inputs._replace(line=line), hand, case.cancel)
        duty = _with_bare_line(case, duty, plant, model.judge_bare(plant))
    if boils or plant is None:
        duty = duty._replace(cures=lambda: cures.against_boiling(case, inputs), plots=None, what_if=None)
    else:
        raised = model.requirement_of(inputs, hand, blocker)._replace(max_pressure=blocker.value.si)
        duty = duty._replace(cures=lambda: cures.cures(case, plant, raised))
    solution = vessel_solution(case, model.blocked_sizing(inputs, hand, blocker), duty)
    if plant and not boils:
        solution = _with_log(case, solution, plant, None)
    return solution._replace(result=solution.result._replace(checks=[blocker]))


def _with_bare_line(case: Case, duty: Presentation, plant: SurgePlant, bare: BareLine) -> Presentation:
    inputs, hand, usual = plant.inputs, plant.hand, plant.study.ranges.nominal
    values = {
        **duty.values,
        "simulated_unprotected_pressure": Value("Unprotected peak, simulated", bare.first_peak, kinds.PRESSURE),
        "critical_time": Value("Round trip of a wave, 2L/a", plant.round_trip, kinds.TIME),
    }
    if plant.slammed:
        values["effective_closing_time"] = Value("Time in which the flow falls", plant.closing_time, kinds.TIME)
        peak = plant.peak_if_slammed((), usual)
        values["instant_closure_peak"] = Value("Unprotected peak if shut at once", peak, kinds.PRESSURE)
    if inputs.leg_length:
        values["unprotected_force"] = Value("Unprotected force on a leg", plant.peak_force((), [usual]), kinds.FORCE)
    peaks = [bare.first_peak, bare.verdict.margins["peak"].value if bare.verdict else 0.0]
    if hand.rise_applies and not plant.slammed:
        peaks.append(values["unprotected_pressure"].si)
    return duty._replace(
        values=values,
        lead=f"Unprotected {case.show.plain(max(peaks), kinds.PRESSURE)}",
        working=lambda: working(case, inputs, hand, plant),
        plots=lambda choice: plots(case.show, plant, choice),
        what_if=lambda: cures.explore(case, plant),
    )


def _not_needed(case: Case, duty: Presentation, plant: SurgePlant, bare: BareLine) -> Solution:
    show, inputs, verdict = case.show, plant.inputs, bare.verdict
    assert verdict
    values, notices = {**duty.values, **line_figures(verdict)}, list(duty.warnings)
    highest, closure = verdict.margins["peak"].scenario, ""
    if plant.slammed:
        notices.insert(0, warnings.closure_warning(show, plant, values["instant_closure_peak"].si))
        closure = f"with {wording.closure_words(show, plant.closure)}, "
    if inputs.line.has_check_valve:
        locked_in = figures.locked_in_pressure(plant.study, (), highest)
        values["locked_in_pressure"] = Value("Locked in by the check valve", locked_in, kinds.PRESSURE)
        notices.append(warnings.locked_in_warning(show, locked_in))
    why = f"{closure}the bare line peaks at {wording.peak_words(show, inputs, verdict)}"
    duty = duty._replace(notes=[wording.range_note(show, inputs, verdict)])
    solution = no_vessel_needed(case, duty._replace(values=values, warnings=notices, ranges=plant.study.ranges), why)
    checks = list(wording.checks_of(show, inputs, verdict).values())
    return solution._replace(result=solution.result._replace(checks=checks))


def _with_vessel(case: Case, duty: Presentation, plant: SurgePlant, bare: BareLine) -> Solution:
    show, inputs, pick = case.show, plant.inputs, model.pick(plant)
    best, verdict, values = pick.sizing.best, pick.verdict, {**duty.values, **fatigue_figures(pick.verdict)}
    if pick.proven_volume is not None:
        values["proven_gas_volume"] = Value("Gas volume for the first peak", pick.proven_volume, kinds.NEED)
    precharge = (best.choice if best else inputs).charge.pressure
    notices = [
        *warnings.bare_line_warning(show, inputs, bare),
        *warnings.unit_warnings(show, inputs, pick),
        *warnings.precharge_warnings(show, inputs, precharge),
    ]
    if plant.slammed:
        peak = (best.verification.extra if best and best.verification else values)["instant_closure_peak"].si
        notices.append(warnings.closure_warning(show, plant, peak))
    without = ""
    if pick.without_orifice and not pick.without_orifice.passes:
        without = f"Without the orifice the line {wording.failure_words(show, inputs, pick.without_orifice)}."
    passes = best is not None and best.fits
    duty = duty._replace(
        values=values,
        warnings=[*notices, *duty.warnings],
        design_volume=pick.design_volume,
        performance=(lambda _: f"holds the peak to {wording.peak_words(show, inputs, verdict)}") if verdict else None,
        notes=[wording.range_note(show, inputs, verdict)] if verdict and passes else [],
        bare_parts=lambda: plant.study.run((), nominal(plant.study), halvings=0).has_cavity,
        without_orifice=without,
        retrial=retrial(case, plant),
        order_notes=[SEWAGE_VESSEL] if has_rags(case) else (),
        working=lambda: working(case, inputs, plant.hand, plant, best),
        cures=lambda: cures.slower_valves(case, plant) if passes else cures.cures(case, plant, pick.sizing.requirement),
        service_check=_service_check(case, inputs) if best else (),
    )
    installed = best.choice if best and inputs.service.installed else None
    return _with_log(case, vessel_solution(case, pick.sizing, duty), plant, installed)


def _with_log(case: Case, solution: Solution, plant: SurgePlant, installed: VesselChoice | None) -> Solution:
    """The case's log, if it has one, over the bare line or the `installed` unit."""
    if not case[TRACE]:
        return solution
    from hydrowiz.applications.measured.overlay import History, with_log

    def simulate(logged: float) -> History:
        study, protection, scenario = plant.study, plant.protection(installed), nominal(plant.study)
        seconds = max(study.seconds_to_show(protection, scenario), min(logged, 12 * study.period(protection)))
        run = study.history(protection, scenario, seconds, AT_VALVE)
        return History(run.times, run.histories[AT_VALVE], has_vessel=installed is not None)

    return with_log(case, solution, direction=1, simulate=simulate)


def _service_check(case: Case, inputs: SurgeInputs) -> Sequence[str]:
    flowing = case.show(inputs.line.flow_pressure, kinds.PRESSURE)
    return (
        f"With the line flowing, the gauge should read {flowing}, or the isolated reading if that is higher.",
        "Judge the charge only with the unit isolated and drained, by the table of readings against temperature. The"
        " design holds with that charge, even where it is not the maker's usual one.",
    )
