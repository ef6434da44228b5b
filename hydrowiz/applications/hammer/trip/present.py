"""A trip case's solution."""

from __future__ import annotations

from hydrowiz.applications.hammer.as_system import from_trip
from hydrowiz.applications.hammer.checks import PUMP_FATIGUE_REASONS, line_checks, line_figures
from hydrowiz.applications.hammer.trip import cures, plots, wording
from hydrowiz.applications.hammer.trip.inputs import rating_in_service
from hydrowiz.applications.hammer.trip.model import TripPlant, plant_of
from hydrowiz.applications.hammer.trip.retrial import retrial
from hydrowiz.applications.hammer.trip.studies import trip
from hydrowiz.applications.hammer.trip.working import working
from hydrowiz.applications.lines import line_faults
from hydrowiz.applications.questions import sources
from hydrowiz.applications.questions.keys import TRACE
from hydrowiz.equipment.cures import what_if
from hydrowiz.equipment.outcome import no_vessel_needed, vessel_solution
from hydrowiz.equipment.presentation import DutyWords, Presentation
from hydrowiz.equipment.verdict import RULES
from hydrowiz.forms.case import Case
from hydrowiz.results.result import Block, Fallback, Result, Solution, Value
from hydrowiz.study.verdict import Scenario
from hydrowiz.units import kinds

WORDS = DutyWords(
    "surge vessel for a pump trip",
    (sources.FLEXICRAFT, sources.THORLEY, sources.COOLPROP, sources.FLUIDS),
    mounting=(
        "Connect it just past the pump's check valve, on a short branch with no valve that can shut it off in service.",
    ),
    reasons={
        "boils": "the line pulls a vacuum and parts{where}",
        "lowest": "the line falls to {value}{where}, under the least allowed, {limit}",
        "peak": "the line peaks at {value}{where}, limit {limit}",
        "section_rating": "the line peaks at {value}{where}, where it is rated {limit}",
        **PUMP_FATIGUE_REASONS,
        "low_at_rest": "at rest the line stands at {value}{where}, under the least allowed, {limit}",
        "air_in_liquid": "under {limit} the air valves would let air into a liquid that may burn or react with it",
        "reserve": "it keeps only {value} of its volume as liquid, and needs {limit}",
        "hard_landing": "the jolt as an air valve shuts or the vessel runs empty could take the line past {limit}",
        "slam": "the check valve slams to {value}, limit {limit}",
        "no_check_valve": "the check valve must shut before the flow runs back at {value}, and none does under {limit}",
        "start_over_limit": "the pump's start takes the line to {value}{where}, limit {limit}",
        "stop_when_filled": "the pump's start drives it onto its stop",
        "start_boils": "on the rebound from the pump's start the line pulls a vacuum and parts{where}",
        "no_size": "no design of up to {value} keeps its reserve and stays off its stop",
        "little_gas": "so charged, the gas fills {value} of a vessel in service, and under {limit} it is on its stop",
        "much_gas": "so charged, the gas fills {value} of a vessel in service, and over {limit} it leaves no reserve",
        "swell": "from service to rest the gas swells {value} times, and this kind has room for only {limit}",
    },
    headline=("lowest",),
    bare="unprotected_min_pressure",
    in_gallons=True,
    orifice="inflow orifice",
)
# A run that boils ends there, so the highest figures that it had reached are no peaks.
_UNKNOWN_AFTER_BOILING = (
    "peak_pressure",
    "ambient_peak_pressure",
    "line_peak_pressure",
    "displacement",
    "min_gas_volume",
)


def solve(case: Case) -> Solution:
    """The bare line, the vessel that protects it, its start and its check valve, and any log of a real trip."""
    plant = plant_of(case)
    solution = line_faults.with_line(case, _solution(plant), *case.derived(rating_in_service))
    return _with_log(plant, solution) if case[TRACE] else solution


def _with_log(plant: TripPlant, solution: Solution) -> Solution:
    """The case's log over the plant with its installed vessel, or else with none."""
    from hydrowiz.applications.measured.overlay import History, with_log

    protection = (plant.vessel,) if plant.vessel and plant.designer.service.installed else ()
    study = plant.designer.study if protection else plant.bare_study
    event = study.events[0] if protection else trip(plant.inputs, plant.inputs.pump.inertia)
    scenario = Scenario(event, study.ranges.nominal)

    def simulate(logged: float) -> History:
        run = plots.history(study, protection, scenario, max(logged, study.seconds_to_show(protection, scenario)))
        return History(run.times, run.pressures, has_vessel=bool(protection), is_cut_short=run.boiled)

    return with_log(plant.case, solution, direction=-1, simulate=simulate)


def _solution(plant: TripPlant) -> Solution:
    case, main, pump = plant.case, plant.inputs.main, plant.inputs.pump
    # `system` gets the start that the design counts on. A main that drains has none.
    ramp = plant.start.ramp if plant.start else pump.start_time if plant.designer.tuner.filling else None
    duty = Presentation(
        WORDS,
        wording.values(plant),
        wording.lead(plant),
        lambda: working(plant),
        performance=lambda verification: wording.performance(plant, verification.checks),
        warnings=list(wording.warnings(plant)),
        plots=lambda choice: plots.plots(plant, choice),
        what_if=lambda: _what_if(plant),
        cures=lambda: cures.alternatives(plant) if plant.is_safe else cures.cures(plant),
        service_check=wording.service_check(plant),
        links=from_trip(case, main.profile, main.joints(), main.length, main.duty_head, ramp),
        other_peak=plant.other_peak,
        retrial=retrial(plant),
        details={"start_time": Value("Shortest start", plant.start.ramp, kinds.TIME)} if plant.start else {},
        materials=wording.other_parts(plant),
        order_notes=wording.order_notes(plant),
        without_orifice="Without it the column returns too hard, and the design does not pass.",
    )
    if plant.design is None:
        ranges = plant.bare_study.ranges
        checks = line_checks(plant.bare, plant.route.locate, ranges, case.show)
        duty = duty._replace(values={**duty.values, **line_figures(plant.bare)}, ranges=ranges, cures=None)
        duty = duty._replace(notes=wording.notes(plant, checks))
        solution = no_vessel_needed(case, duty, wording.why_not_needed(plant, checks))
        return solution._replace(result=solution.result._replace(checks=[*checks, *plant.pump_checks()]))
    mounting = *wording.air_valve_notes(plant), *WORDS.mounting, *wording.pump_notes(plant)
    words = WORDS._replace(
        rules={
            "volume": RULES.get(plant.design.sized_by.removesuffix("_trough"), "the proof"),
            "stop_when_filled": "the pump's start",
            "fatigue_trough": RULES["fatigue"],
        },
        mounting=mounting,
    )
    if (best := plant.design.sizing.best) and best.fits and best.verification:
        duty = duty._replace(notes=wording.notes(plant, best.verification.checks), bare_parts=lambda: plant.bare.boiled)
    solution = vessel_solution(
        case, plant.design.sizing, duty._replace(words=words, design_volume=plant.design.design_volume)
    )
    solution = solution._replace(result=_with_its_faults(plant, solution.result))
    blocker = plant.design.sizing.requirement.blocker
    if blocker and blocker.code == "swell" and not case.given("separator"):
        why = "It has no separator because the gas swells too far for a bladder between service and rest."
        return solution._replace(fallback=Fallback("separator", "none", "no bladder suits", why))
    return solution


def _with_its_faults(plant: TripPlant, result: Result) -> Result:
    """The result with the check that no size passes, and without the peak of a run that boiled."""
    assert plant.design
    if plant.is_safe:
        return result._replace(checks=[*result.checks, *plant.pump_checks()])
    if not result.checks and (blocker := plant.design.sizing.requirement.blocker):
        result = result._replace(checks=[blocker])
    if result.pick and any(check.code == "boils" for check in result.checks):
        proof = {key: value for key, value in result.pick.proof.items() if key not in _UNKNOWN_AFTER_BOILING}
        result = result._replace(pick=result.pick._replace(proof=proof))
    return result


def _what_if(plant: TripPlant) -> list[Block]:
    case, inputs = plant.case, plant.inputs
    highest, atmosphere = inputs.survey.under(inputs.main.grade_line(inputs.main.flow)).highest(), case.atmosphere
    flows = [inputs.main.flow * factor for factor in (0.5, 0.75, 1, 1.25, 1.5)]
    limits = [highest.pressure + (inputs.max_pressure - highest.pressure) * factor for factor in (0.25, 0.5, 1, 2)]
    lows = sorted({inputs.min_pressure, *(atmosphere + gauge for gauge in (-0.5e5, -0.2e5, 0, 0.2e5))})
    return [
        what_if(case, "Flow", "flow", case.show.shown_kind(kinds.FLOW), flows),
        what_if(case, "Highest pressure", "max_pressure", kinds.PRESSURE, limits),
        what_if(case, "Lowest pressure", "min_pressure", kinds.PRESSURE, lows),
    ]
