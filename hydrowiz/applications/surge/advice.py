"""What would mend a surge case, and what other valves and limits would bring."""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.applications.surge.events import EventJudge
from hydrowiz.applications.surge.hand import HandCalculation
from hydrowiz.applications.surge.inputs import SurgeInputs
from hydrowiz.applications.surge.line import Closure
from hydrowiz.applications.surge.model import judge_bare
from hydrowiz.applications.surge.proof import SurgeProof
from hydrowiz.applications.surge.runs import FINE, ClosureRuns
from hydrowiz.applications.surge.words import closure_words
from hydrowiz.core.case import Case
from hydrowiz.core.result import Block, Column, Notes, Remedy, Table, Value
from hydrowiz.physics.valves import VALVE_CURVES
from hydrowiz.sizing.remedies import higher_limit, try_change, what_if
from hydrowiz.sizing.requirement import Requirement
from hydrowiz.units import kinds, si
from hydrowiz.units.display import rounded_up

_LONGEST = 3600.0  # s; no slower valve is suggested
_STROKE_KEYS = ("valve_stroke_time", "valve_type", "valve_cv", "outlet_pressure")


def least_time_without_vessel(proof: SurgeProof, hand: HandCalculation, closure: Closure) -> float | None:
    """The least time from which this kind of closure needs no vessel; None if not even an hour will do.

    A bare line's rebound comes and goes with the time, as the closure ends in one phase of its swing or another. So
    the search comes down from a slow closure in short steps, and stops above the first time that fails.
    """
    inputs = proof.inputs

    def is_safe(seconds: float, level: int) -> bool:
        runs = ClosureRuns(inputs.line, proof.pipe, closure._replace(time=seconds), proof.cancel)
        return judge_bare([EventJudge(inputs, runs)], hand, level=level).is_safe

    shortest = proof.worst.runs.round_trip / 4
    time = min(rounded_up(_michaud_time(proof)), _LONGEST)
    while not is_safe(time, 0):
        if time >= _LONGEST:
            return None
        time = min(rounded_up(2 * time), _LONGEST)
    times = [time := min(rounded_up(1.3 * time), _LONGEST)]
    while (time := rounded_up(times[-1] / 1.12)) < times[-1] and time > shortest and is_safe(time, 0):
        times.append(time)
    return next((time for time in reversed(times) if is_safe(time, FINE)), None)


def _michaud_time(proof: SurgeProof) -> float:
    """The even closure whose swing, 2·ρ·L·V/t, just fits between the shut-in pressure and the nearer bound."""
    judge = proof.worst
    room = min(judge.room_above, judge.room_below or judge.room_above)
    return max(2 * judge.runs.simulator.inertance * proof.inputs.line.flow / room, judge.runs.round_trip)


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


def remedies(case: Case, proof: SurgeProof, hand: HandCalculation, requirement: Requirement) -> Iterator[Remedy | None]:
    """An orifice, a higher limit, a lower minimum, a slower valve, or a precharge nearer the shut-in pressure."""
    inputs, line, show = proof.inputs, proof.inputs.line, case.show
    if not inputs.searches_orifice:
        yield _orifice_remedy(case, inputs)
    yield higher_limit(case, requirement, line.shut_in)
    if case.given("min_pressure"):
        yield try_change(case, "With the default minimum pressure", {}, ("min_pressure",))
    if requirement.blocker:
        return
    for closure in _valves_to_suggest(inputs):
        if (time := least_time_without_vessel(proof, hand, closure)) and not inputs.service.installed:
            slower = closure._replace(time=time)
            yield try_change(case, f"With {closure_words(show, slower)}", *_answers_for(case, slower))
    gap = line.shut_in - inputs.charge.pressure
    for share in (0.5, 0.9) if gap > 10 * si.PSI else ():
        precharge = show.typed(inputs.charge.pressure + share * gap, kinds.PRESSURE, 3)
        lead = f"With a precharge of {precharge}, nearer the shut-in pressure"
        if remedy := try_change(case, lead, {"precharge": precharge}):
            yield remedy
            break


def _orifice_remedy(case: Case, inputs: SurgeInputs) -> Remedy | None:
    """The orifice that the search would have chosen. For an installed unit the remedy states its bore."""
    sized = try_change(case, "With a return orifice sized for it", {"return_orifice": "auto"})
    bore = sized.pick.details.get("return_orifice") if sized and sized.pick else None
    if not isinstance(bore, Value) or not inputs.service.installed:
        return sized
    lead = f"With a return orifice of {case.show(bore.si, kinds.DIAMETER)}"
    return try_change(case, lead, {"return_orifice": case.show.typed(bore.si, kinds.DIAMETER)})


def explore(case: Case, proof: SurgeProof, hand: HandCalculation) -> list[Block]:
    """The stroke at which each type of valve needs no vessel, and the pick across closures and limits."""
    inputs, line, show = proof.inputs, proof.inputs.line, case.show
    own = proof.worst.runs.closure
    closures = [*([own] if own.curve and not own.name else []), *(Closure(0.0, c, n) for n, c in VALVE_CURVES.items())]
    found = [(closure, least_time_without_vessel(proof, hand, closure)) for closure in (*closures, Closure())]
    rows = [[_kind_of(closure), show(time, kinds.TIME) if time else "never"] for closure, time in found]
    blocks: list[Block] = [Table("No vessel is needed from", [Column("Valve"), Column("Stroke", True)], rows)]
    if real := [closure._replace(time=time) for closure, time in found if time and closure.name]:
        words = closure_words(show, min(real, key=lambda closure: closure.time))
        blocks.insert(0, Notes("", [f"By simulation, {words} needs no vessel."]))

    slow = next((time for closure, time in found if closure.curve == own.curve and time), None) or _michaud_time(proof)
    times = sorted({own.time, *(float(f"{slow * share:.2g}") for share in (0.2, 0.5, 0.8, 1.0))})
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
