"""A gauge reading, judged by the proof of the vessel's own session. A list of these is a maintenance round."""

from __future__ import annotations

from typing import Literal, NamedTuple

from hydrowiz.applications.questions import sources
from hydrowiz.equipment import charging, upkeep
from hydrowiz.equipment.bearing import Bearing, Fault, SavedVessel, with_temperature
from hydrowiz.equipment.conditions import NO_DESIGN, held_words
from hydrowiz.equipment.installation import charging_steps
from hydrowiz.equipment.keys import CONDITIONS
from hydrowiz.forms.case import Case
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.results.result import Block, Notes, Notice, Result, Sheet, Solution, Value
from hydrowiz.study.conditions import Ranges
from hydrowiz.units import kinds

_HOPELESS = "No precharge makes this unit hold through the year. Open its session for the cures."


class Judgement(NamedTuple):
    """What a reading comes to, and the fault that the unit has with it, today or at some time of the year."""

    code: Literal["", "good", "add", "bleed", "unprotected"]
    fault: Fault = None


def judge(bearing: Bearing, reading: Charge) -> Judgement:
    """The unit with the gas that the gauge shows: through the year and, if it fails there, today."""
    today, found = reading.temperature, bearing.with_reading(reading)
    if bearing.fails_whatever_its_charge:
        return Judgement("unprotected", bearing.best.faults[0])
    if not (fault := bearing.fault_through_the_year(reading)):
        return Judgement("good")
    if now := bearing.fault(found, bearing.ranges._replace(gas_temperature=today, coldest=today, hottest=today)):
        return Judgement("unprotected", now)
    if bearing.target is None:
        return Judgement("unprotected", fault)
    return Judgement("add" if found.charge.pressure < bearing.target.charge.pressure else "bleed", fault)


def solve(case: Case, saved: SavedVessel, shell: float, reading: float | None) -> Solution:
    """What the gauge should read on a shell at this temperature, and what a `reading` means."""
    bearing, show = saved.bearing, case.show
    target, year = upkeep.charge_to(bearing, shell), with_temperature(bearing.ranges, shell)
    judged = judge(bearing, Charge(reading, shell)) if reading else _without_a_reading(bearing, year)
    should = f"{show(target, kinds.PRESSURE)} at {show(shell, kinds.TEMPERATURE)}" if target else ""
    if judged.fault and bearing.target and year != bearing.ranges and bearing.fault(bearing.target, year):
        verdict, line = _out_of_range(show(shell, kinds.TEMPERATURE), should)
    else:
        verdict, line = _words(judged, should)
    warnings, notes = _about_the_session(case, saved)
    if judged.fault:
        notes.insert(0, f"At worst: {bearing.fault_words(judged.fault)}.")
    values = {"charging_pressure": Value("The gauge should read", target, kinds.PRESSURE)} if target else {}
    if target and reading:
        values["adjustment"] = Value("To add (negative: to bleed)", target - reading, kinds.DIFFERENCE)
    footer = held_words(year, show) if judged.code == "good" else ""
    result = Result(
        "fails" if judged.fault else "ok",
        verdict,
        line,
        values,
        warnings=[Notice(judged.code, verdict), *warnings] if judged.fault else warnings,
        sources=[f"Charging steps: {sources.FLEXICRAFT}", sources.COOLPROP],
        recommendation={"code": judged.code or None, "unit": bearing.best.choice.title},
        said_in_verdict=[judged.code],
        notes=notes,
        card=charging.CARDS[judged.code]._replace(subject=saved.summary, lines=[verdict], footer=footer),
    )

    def steps(_: int) -> list[Block]:
        if not (target and reading and judged.fault):
            return []
        doing = charging_steps(
            bearing.account, bearing.best.choice, show(target, kinds.PRESSURE), bleeds=reading > target
        )
        return [Notes("Steps", [*charging.ISOLATE, *doing], numbered=True)]

    sheets = [Sheet("Result", "summary", steps)]
    if target:
        sheets.append(
            Sheet("Limits", "notes", lambda _: [upkeep.readings_table(bearing), upkeep.limits_table(bearing)])
        )
    return Solution(result, [*sheets, Sheet("Tag", "paper", lambda _: upkeep.tag(bearing), part="tag")])


def _without_a_reading(bearing: Bearing, year: Ranges) -> Judgement:
    """The unit is taken to have its right charge, with which it may still fail."""
    if bearing.target is None:
        return Judgement("unprotected", bearing.best.faults[0])
    fault = bearing.fault(bearing.target, year) if year != bearing.ranges else None
    return Judgement("unprotected" if fault else "", fault)


def _words(judged: Judgement, should: str) -> tuple[str, str]:
    """The verdict, and the status line."""
    if not judged.code:
        return f"The gauge should read {should}.", f"The gauge should read {should}"
    if not judged.fault:
        next_time = f" When it is next charged, set {should}." if should else ""
        return f"The unit passes its proof with this charge.{next_time}", "The charge is good"
    if judged.code != "unprotected":
        order = f"{judged.code.capitalize()} gas, to {should}"
        return f"{order}. The unit holds today, but would not through the year.", order
    if not should:
        return _HOPELESS, "Unprotected · no charge will do"
    return f"The unit does not hold today. Charge it to {should}.", f"Unprotected · charge to {should}"


def _out_of_range(shell: str, should: str) -> tuple[str, str]:
    """The same for a shell so hot or cold that the right charge fails too."""
    cure = f"Keep it within its range of temperature, with the gas of {should}, or size it for that ambient."
    return f"At {shell} the unit fails even with its right charge. {cure}", "Outside its range of temperature"


def _about_the_session(case: Case, saved: SavedVessel) -> tuple[list[Notice], list[str]]:
    """The warnings and the notes that the session gives cause for."""
    account, warnings, notes = saved.bearing.account, [], []
    if saved.change:
        words = f"The session has changed since it was saved ({saved.change})."
        warnings.append(
            Notice("session_changed", f"{words} The reading is judged by it as it is now: check it, and save it again.")
        )
    if saved.tag and (tag := case.answers.get("tag")) and tag.casefold() != saved.tag.casefold():
        warnings.append(
            Notice("other_tag", f"The session is that of {saved.tag}, not of {tag}. Check the file's name.")
        )
    if account.service.installed and not account.service.precharge_given and saved.bearing.target:
        notes.append("Its session gives no precharge, so the one to charge to is ours. Only the reading is judged.")
    if account.case.get(CONDITIONS) == "nominal":
        notes.append(NO_DESIGN)
    return warnings, notes
