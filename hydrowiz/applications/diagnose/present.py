"""A diagnosis as a result: its verdict and its values."""

from __future__ import annotations

from hydrowiz.applications.diagnose.causes import CAUSES, NONE
from hydrowiz.applications.diagnose.links import links_of
from hydrowiz.applications.diagnose.measurements import EXPONENTS
from hydrowiz.applications.diagnose.model import Findings, findings_of
from hydrowiz.applications.diagnose.sheets import sheets_of
from hydrowiz.applications.diagnose.symptoms import SYMPTOM
from hydrowiz.applications.diagnose.warnings import over_rating, warnings_of
from hydrowiz.applications.measured.logs import Log
from hydrowiz.applications.questions import sources
from hydrowiz.applications.questions.ratings import OVER_RATING
from hydrowiz.forms.case import Case
from hydrowiz.results.result import Card, Result, Solution, Value
from hydrowiz.units import kinds, si

_METHOD = (
    "The log: a swing's period is from a least-squares fit of a decaying wave, and a ripple's frequency from its"
    " spectrum. The method has been checked on simulated logs only"
)


def solve(case: Case) -> Solution:
    """The likely cause, with its evidence and whatever the log measures."""
    findings = findings_of(case)
    diagnosis = findings.diagnosis
    values = {**_of_log(case, findings.log), **_of_line(findings)} if findings.log else {}
    credits = [sources.SMITH] if "transfer" in diagnosis.cured_by else []
    credits += [_METHOD] if findings.log else []
    credits += [sources.FLUIDS, sources.COOLPROP] if findings.wave or findings.gas else []
    verdict, status_line, notes = _verdict(case, findings)
    is_found = diagnosis.cause != NONE
    cause = CAUSES[diagnosis.cause].title if is_found else ""
    card = Card(
        "LIKELY CAUSE" if is_found else "CANNOT TELL",
        cause,
        (notes[:1] or [verdict]) if is_found else [verdict],
        tone="act",
    )
    result = Result(
        "ok",
        verdict,
        status_line,
        values,
        warnings=list(warnings_of(case, findings)),
        links=links_of(case, findings),
        sources=credits,
        said_in_verdict=[OVER_RATING],
        notes=notes[1:],
        card=card,
        recommendation={
            "cause": diagnosis.cause,
            "application": next(iter(diagnosis.cured_by), None),
            "others": list(diagnosis.others),
            "evidence": list(diagnosis.evidence),
            "confirm": CAUSES[diagnosis.cause].confirm if diagnosis.cause != NONE else " ".join(diagnosis.next_steps),
            "events": [f"{swing.start:.3f} s" for swing in findings.log.survey.swings] if findings.log else [],
        },
    )
    return Solution(result, sheets_of(case, findings, values))


def _verdict(case: Case, findings: Findings) -> tuple[str, str, list[str]]:
    """The verdict, the same in one short line, and the notes, of which the first ends the verdict."""
    diagnosis, log, gas, show = findings.diagnosis, findings.log, findings.gas, case.show
    if diagnosis.cause != NONE:
        title = CAUSES[diagnosis.cause].title
        verdict, line = f"The likely cause is {title}.", f"Likely {title}"
    elif log and not diagnosis.others and not case[SYMPTOM]:
        verdict, line = "The log shows nothing that points to a cause.", "The log shows nothing"
    else:
        verdict, line = "Cannot tell the cause from this evidence.", "Cannot tell the cause"
    notes = []
    if log and log.survey.swings:
        peaks = "The peak is at least" if log.may_miss_the_peak else "The log peaks at"
        notes.append(f"{peaks} {show.plain(log.level(log.survey.peak), kinds.PRESSURE)}.")
    if log and (over := over_rating(case, log)):
        notes, line = [over.message, *notes], f"{line} · over the pipe's rating"
    if gas and gas.does_nothing:
        notes.append("The vessel is doing nothing.")
    elif gas:
        too_little = ", which is too little" if gas.is_lost else ""
        notes.append(f"The vessel holds about {show(gas.volume, kinds.VOLUME, 3)} of gas{too_little}.")
    return " ".join([verdict, *notes[:1]]), line, notes


def _of_log(case: Case, log: Log) -> dict[str, Value]:
    survey = log.survey
    worst, ripple, cycling, climb = survey.worst, survey.ripple, survey.cycling, survey.climb
    steady = survey.level
    if worst:
        steady = worst.steady
    elif ripple:
        steady = ripple.mean
    elif climb and not climb.is_slight:
        steady = climb.low
    values = {
        "steady_pressure": Value("Steady pressure", log.level(steady), kinds.PRESSURE),
        "peak_pressure": Value("Highest reading", log.level(survey.peak), kinds.PRESSURE),
        "min_pressure": Value("Lowest reading", log.level(survey.lowest), kinds.PRESSURE),
        "sample_interval": Value("Sample interval", log.trace.interval, kinds.TIME),
        "event_count": Value("Events", len(survey.swings), kinds.NUMBER),
    }
    if worst:
        values["event_time"] = Value("Worst event starts at", worst.start, kinds.TIME)
        values["period"] = Value("Its period", worst.period, kinds.TIME)
        values["settled_pressure"] = Value("It settles at", log.level(worst.settled), kinds.PRESSURE)
    if ripple:
        amplitude, gauge = log.change(ripple.amplitude), log.level(ripple.mean) - case.atmosphere
        values["frequency"] = Value("Ripple's frequency", ripple.frequency, kinds.FREQUENCY)
        values["ripple_amplitude"] = Value("Ripple, ±", amplitude, kinds.DIFFERENCE)
        if gauge > 0.05 * si.BAR:  # a share of next to no gauge pressure means nothing
            values["pulsation"] = Value("Pulsation, ±", amplitude / gauge, kinds.PERCENT)
    if cycling:
        values["starts_per_hour"] = Value("Starts", 1 / cycling.period, kinds.STARTS)
        values["cut_in"] = Value("The pump starts at", log.level(cycling.low), kinds.PRESSURE)
        values["cut_out"] = Value("The pump stops at", log.level(cycling.high), kinds.PRESSURE)
        values["run_time"] = Value("Each run lasts", cycling.rise_time, kinds.TIME)
    if climb and not climb.is_slight:
        values["climb"] = Value("Slow climb", log.change(climb.size), kinds.DIFFERENCE)
    return values


def _of_line(findings: Findings) -> dict[str, Value]:
    wave, gas, values = findings.wave, findings.gas, {}
    if wave:
        values["wave_speed"] = Value("Wave speed", wave.speed, kinds.VELOCITY)
        values["computed_wave_speed"] = Value("Wave speed, computed", wave.computed_speed, kinds.VELOCITY)
    if wave and wave.velocity is not None:
        values["first_jump"] = Value("First jump", wave.jump, kinds.DIFFERENCE)
        values["velocity_stopped"] = Value("Velocity stopped", wave.velocity, kinds.VELOCITY)
    if gas:
        values["gas_volume"] = Value("Gas in the vessel", gas.volume, kinds.VOLUME)
        values["min_gas_volume"] = Value(f"Gas, if n is {EXPONENTS[0]:g}", gas.least, kinds.VOLUME)
        values["max_gas_volume"] = Value(f"Gas, if n is {EXPONENTS[1]:g}", gas.most, kinds.VOLUME)
    if gas and gas.expected is not None:
        values["expected_gas_volume"] = Value("Gas, by the nameplate", gas.expected, kinds.VOLUME)
    if gas and gas.precharge is not None:
        values["measured_precharge"] = Value("Precharge left", gas.precharge, kinds.PRESSURE)
    return values
