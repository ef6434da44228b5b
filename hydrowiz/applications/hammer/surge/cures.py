"""What would mend a surge case, and what other valves and limits would bring."""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.applications.hammer.advice import STRONGER_PIPE
from hydrowiz.applications.hammer.designer import Designer
from hydrowiz.applications.hammer.relief_cure import least_relief, relief_cure
from hydrowiz.applications.hammer.surge.figures import effective_closing_time
from hydrowiz.applications.hammer.surge.inputs import SurgeInputs
from hydrowiz.applications.hammer.surge.line import AT_VALVE, Closure
from hydrowiz.applications.hammer.surge.model import SurgePlant, guides_rise
from hydrowiz.applications.hammer.surge.questions import MIN_PRESSURE
from hydrowiz.applications.hammer.surge.studies import study_of
from hydrowiz.applications.hammer.surge.wording import closure_words
from hydrowiz.applications.hammer.tuning import Tuner
from hydrowiz.equipment.cures import higher_limit, try_change, what_if
from hydrowiz.equipment.keys import PRECHARGE, TEMPERATURE, VAPOR_PRESSURE
from hydrowiz.equipment.requirement import Requirement
from hydrowiz.equipment.vessels import VesselPicker
from hydrowiz.forms.case import Case
from hydrowiz.physics.pipes.valves import VALVE_CURVES
from hydrowiz.results.result import Block, Column, Cure, Notes, Table, Value
from hydrowiz.units import kinds
from hydrowiz.units.display import rounded_up

_LONGEST = 3600.0  # s; no slower valve is tried
_SLOWEST_OFFERED = 600.0  # s; hardly an actuator is built to take longer
_STROKE_KEYS = ("valve_stroke_time", "valve_type", "valve_cv", "outlet_pressure")


def least_time_without_vessel(plant: SurgePlant, closure: Closure) -> float | None:
    """The least time from which this kind of closure needs no vessel; None if not even an hour will do.

    A bare line's rebound comes and goes with the time, as the closure ends in one phase of its swing or another. So
    the search comes down from a slow closure in short steps, and stops above the first time that fails.
    """
    line = study_of(plant.inputs, [closure], plant.cancel)

    def is_safe(seconds: float, *, proven: bool = False) -> bool:
        slower = closure._replace(time=seconds)
        study = line.of([slower.event])
        passes = (study.prove(()) if proven else study.screen(())).passes
        return passes and not guides_rise(plant, effective_closing_time(study, plant.inputs.line, slower))

    shortest = plant.round_trip / 4
    time = min(rounded_up(_michaud_time(plant)), _LONGEST)
    while not is_safe(time):
        if time >= _LONGEST:
            return None
        time = min(rounded_up(2 * time), _LONGEST)
    times = [time := min(rounded_up(1.3 * time), _LONGEST)]
    while (time := rounded_up(times[-1] / 1.12)) < times[-1] and time > shortest and is_safe(time):
        times.append(time)
    return next((time for time in reversed(times) if is_safe(time, proven=True)), None)


def _michaud_time(plant: SurgePlant) -> float:
    """The even closure whose swing, 2·ρ·L·V/t, just fits between the shut-in pressure and the nearer bound."""
    inputs, line = plant.inputs, plant.inputs.line
    room = max(min(inputs.max_pressure - line.shut_in, line.shut_in - inputs.min_pressure), 1.0)
    return max(2 * plant.study.simulator.path.inertance * line.flow / room, plant.round_trip)


def _answers_for(case: Case, closure: Closure) -> tuple[dict[str, str], tuple[str, ...]]:
    """The answers that state a closure, and the keys that must go."""
    time = case.show.typed(closure.time, kinds.TIME)
    if closure.curve is None:
        return {"closing_time": time}, _STROKE_KEYS
    if closure.name:
        return {"valve_stroke_time": time, "valve_type": closure.name}, ("closing_time", "valve_cv")
    return {"valve_stroke_time": time}, ()


def _valves_to_suggest(inputs: SurgeInputs) -> list[Closure]:
    """The user's own kind of closure if they gave one, then the types that cut the flow early."""
    own = [closure for closure in inputs.closures if closure.time and len(inputs.closures) == 1]
    others = [Closure(0.0, VALVE_CURVES[name], name) for name in ("ball", "butterfly")]
    return [*own, *(other for other in others if other.name not in [closure.name for closure in own])][:2]


def slower_valves(case: Case, plant: SurgePlant) -> Iterator[Cure | None]:
    """The valves with which the line needs no vessel: a slower one, or a relief valve beside the one that it has."""
    for closure in _valves_to_suggest(plant.inputs) if not plant.inputs.service.installed else ():
        if (time := least_time_without_vessel(plant, closure)) and time <= _SLOWEST_OFFERED:
            slower = closure._replace(time=time)
            yield try_change(case, f"With {closure_words(case.show, slower)}", *_answers_for(case, slower))
    yield None if plant.inputs.service.installed else _relief_valve(case, plant)


def _relief_valve(case: Case, plant: SurgePlant) -> Cure | None:
    line = plant.inputs.line
    relief = least_relief(plant.study, AT_VALVE, line.shut_in, line.sections[0].bore, case.show)
    return relief and relief_cure(relief, "just upstream of the valve", case.show)


def cures(case: Case, plant: SurgePlant, requirement: Requirement) -> Iterator[Cure | None]:
    """For a case that fails: an orifice, another precharge, a higher limit, a lower minimum, or a slower valve."""
    if not plant.inputs.searches_orifice:
        yield _orifice_cure(case, plant.inputs)
    if plant.inputs.service.installed and not requirement.blocker:
        yield _other_precharge(case, plant, requirement)
        yield _relief_valve(case, plant)
    yield higher_limit(case, requirement, plant.inputs.line.shut_in)
    if case.given(MIN_PRESSURE):
        yield try_change(case, "With the default minimum pressure", {}, ("min_pressure",))
    if not requirement.blocker:
        yield from slower_valves(case, plant)
    yield STRONGER_PIPE if plant.inputs.fatigue_stretches else None


def against_boiling(case: Case, inputs: SurgeInputs) -> Iterator[Cure | None]:
    """For a line that boils as it flows. It may do so only on the hot day that was assumed."""
    if case[VAPOR_PRESSURE] < inputs.lowest_steady:
        usual = case.show.typed(case[TEMPERATURE], kinds.TEMPERATURE)
        yield try_change(case, f"If the liquid is never warmer than {usual}", {"temperature": usual})
    yield Cure(message="Raise the line pressure, lower the line's high points, or cool the liquid.")


def _orifice_cure(case: Case, inputs: SurgeInputs) -> Cure | None:
    """The orifice that the search would have chosen. For an installed unit the cure states its bore."""
    sized = try_change(case, "With a return orifice sized for it", {"return_orifice": "auto"})
    bore = sized.pick.details.get("return_orifice") if sized and sized.pick else None
    if not isinstance(bore, Value) or not inputs.service.installed:
        return sized
    lead = f"With a return orifice of {case.show(bore.si, kinds.DIAMETER)}"
    return try_change(case, lead, {"return_orifice": case.show.typed(bore.si, kinds.DIAMETER)})


def _other_precharge(case: Case, plant: SurgePlant, requirement: Requirement) -> Cure | None:
    """For an installed unit that does not pass at the usual precharge either."""
    designer, usual = plant.designer, case.varied({}, ("precharge",)).need(PRECHARGE)
    tuner = Tuner(plant.study, designer.tuner.latitude._replace(searches_charge=True, searches_orifice=False))
    searching = Designer(tuner, designer.fitting, designer.service._replace(precharge_given=False))
    requirement = requirement._replace(charge=requirement.charge._replace(pressure=usual))
    best = VesselPicker(requirement, searching, settle=searching.settle, cancel=plant.cancel).pick().best
    if not best or not best.fits or (pressure := best.choice.charge.pressure) == usual:
        return None
    changes = {"precharge": case.show.typed(pressure, kinds.PRESSURE, 6)}
    return try_change(case, f"Recharged to {case.show(pressure, kinds.PRESSURE)}", changes)


def explore(case: Case, plant: SurgePlant) -> list[Block]:
    """The stroke at which each type of valve needs no vessel, and the pick across closures and limits."""
    inputs, line, show = plant.inputs, plant.inputs.line, case.show
    own = plant.closure
    closures = [*([own] if own.curve and not own.name else []), *(Closure(0.0, c, n) for n, c in VALVE_CURVES.items())]
    found = [(closure, least_time_without_vessel(plant, closure)) for closure in (*closures, Closure())]
    rows = [[_kind_of(closure), show(time, kinds.TIME) if time else "never"] for closure, time in found]
    blocks: list[Block] = [Table("No vessel is needed from", [Column("Valve"), Column("Stroke", True)], rows)]
    if real := [closure._replace(time=time) for closure, time in found if time and closure.name]:
        words = closure_words(show, min(real, key=lambda closure: closure.time))
        blocks.insert(0, Notes("", [f"By simulation, {words} needs no vessel."]))

    slow = next((time for closure, time in found if closure.curve == own.curve and time), None) or _michaud_time(plant)
    times = sorted({own.time, *(float(f"{slow * factor:.2g}") for factor in (0.2, 0.5, 0.8, 1.0))})
    title, key = "Closing time", "closing_time"
    if own.curve:
        title, key = f"Stroke of {f'a {own.name}' if own.name else 'your'} valve", "valve_stroke_time"
    bare_peak = ("Unprotected,\nsimulated", "simulated_unprotected_pressure")
    limits = [line.shut_in + (inputs.max_pressure - line.shut_in) * factor for factor in (0.5, 1, 1.5, 2, 3, 5)]
    return [
        *blocks,
        what_if(case, title, key, kinds.TIME, times, () if own.curve else _STROKE_KEYS, bare_peak),
        what_if(case, "Limit", "max_pressure", kinds.PRESSURE, limits),
    ]


def _kind_of(closure: Closure) -> str:
    if closure.curve is None:
        return "An even fall of the flow"
    return closure.name.capitalize() or "The maker's Cv curve"
