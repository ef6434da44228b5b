"""The tables, plots and working of a diagnosis."""

from __future__ import annotations

import datetime
import math
from collections.abc import Mapping

from hydrowiz.applications.diagnose.causes import CAUSES, NONE
from hydrowiz.applications.diagnose.measurements import EXPONENT, EXPONENTS, Gas, Wave
from hydrowiz.applications.diagnose.model import Findings
from hydrowiz.applications.diagnose.questions import VESSEL_VOLUME
from hydrowiz.applications.diagnose.reasoning import duration_text
from hydrowiz.applications.measured.logs import Log, measured_series
from hydrowiz.equipment.keys import VAPOR_PRESSURE
from hydrowiz.forms.case import Case
from hydrowiz.physics.signals.findings import LoggedRipple, Swing
from hydrowiz.results.result import (
    Block,
    Calculation,
    CalculationStep,
    Column,
    Notes,
    Plot,
    Series,
    Sheet,
    Table,
    Value,
    pairs_table,
    values_table,
)
from hydrowiz.units import kinds, si

MOST_LISTED = 200  # events
_LOOKS_LIKE = {1: "valve closure", -1: "pump trip", 0: "cannot tell"}


def sheets_of(case: Case, findings: Findings, values: Mapping[str, Value]) -> list[Sheet]:
    """The cause first, then whatever the log has to show."""
    sheets, log = [Sheet("Cause", "summary", lambda _: _cause(findings))], findings.log
    if log:
        sheets.append(Sheet("Measured", "proof", lambda _: _measured(case, log, values)))
        sheets.append(Sheet("Plots", "proof", lambda _: _plots(case, log), deciding=True))
        if findings.wave or findings.gas:
            sheets.append(Sheet("Working", "working", lambda _: _working(case, findings)))
    return sheets


def _cause(findings: Findings) -> list[Block]:
    diagnosis = findings.diagnosis
    blocks: list[Block] = [Notes("Evidence", diagnosis.evidence)]
    if diagnosis.cause != NONE:
        cause = CAUSES[diagnosis.cause]
        blocks += [Notes("To confirm it", [cause.confirm, *diagnosis.next_steps]), Notes("To cure it", [cause.cure])]
    else:
        blocks.append(Notes("What to do next", diagnosis.next_steps))
    if others := [CAUSES[code] for code in diagnosis.others]:
        title = "It could be" if diagnosis.cause == NONE else "It could also be"
        blocks.append(Notes(title, [f"{cause.title[0].upper()}{cause.title[1:]}. {cause.confirm}" for cause in others]))
    return blocks


def _measured(case: Case, log: Log, values: Mapping[str, Value]) -> list[Block]:
    show, trace = case.show, log.trace
    about = [
        ("File", log.name),
        ("Column", f"{trace.column}, read in {trace.unit}" + (" as gauge" if trace.is_gauge else "")),
        ("Readings", f"{show.figure(len(trace.times), 9)} over {duration_text(show, trace.duration)}"),
        ("Noise", f"{show(log.change(log.survey.noise), kinds.DIFFERENCE, 2)} (one standard deviation)"),
    ]
    events = [_events(case, log)] if log.survey.swings else []
    return [values_table("Figures", values, show), *events, pairs_table("The log", about)]


def _time_text(log: Log, seconds: float) -> str:
    """A moment of the log, as its own clock showed it, or else in seconds from its first row."""
    trace = log.trace
    if trace.clock is None:
        return f"{seconds:.{2 if trace.interval < 1 else 0}f} s"
    days, rest = divmod(round(trace.clock + seconds, 1), 86_400)
    minutes, second = divmod(rest, 60)
    clock = f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{second:04.1f}"
    if trace.day is not None:
        return f"{datetime.date.fromordinal(trace.day + int(days))} {clock}"
    return f"{clock} on day {days + 1:.0f}" if days else clock


def _events(case: Case, log: Log) -> Table:
    show, swings = case.show, log.survey.swings
    listed = sorted(sorted(swings, key=lambda swing: -swing.size)[:MOST_LISTED])
    unit = show.symbol(kinds.PRESSURE)
    columns = [
        Column("Time"),
        Column("Looks like"),
        Column(f"Before\n{unit}", True, 1),
        Column(f"Peak\n{unit}", True),
        Column(f"Lowest\n{unit}", True),
        Column("Period\ns", True),
    ]
    rows = [
        [
            _time_text(log, swing.start),
            _LOOKS_LIKE[swing.direction],
            "" if swing.doubt else show.digits(log.level(swing.steady), kinds.PRESSURE),
            show.digits(log.level(swing.peak), kinds.PRESSURE),
            show.digits(log.level(swing.lowest), kinds.PRESSURE),
            show.digits(swing.period, kinds.TIME),
        ]
        for swing in listed
    ]
    title = "Events" if len(listed) == len(swings) else f"The {MOST_LISTED} largest of {len(swings):,} events"
    return Table(title, columns, rows, max(range(len(listed)), key=lambda index: listed[index].size))


def _plots(case: Case, log: Log) -> list[Block]:
    survey, trace = log.survey, log.trace
    unit, per = (
        ("s", 1.0) if trace.duration < 600 else ("min", 60.0) if trace.duration < 6 * si.HOUR else ("h", si.HOUR)
    )
    whole = measured_series(case, log, 0, math.inf, per=per)
    plots = [Plot("The whole log", f"time, {unit}", case.show.symbol(kinds.PRESSURE), [whole])]
    if survey.ripple:
        plots[:0] = _ripple_plots(case, log, survey.ripple)
    if survey.worst:
        plots.insert(0, _event_plot(case, log, survey.worst))
    return list(plots)


def _event_plot(case: Case, log: Log, swing: Swing) -> Plot:
    end = min(swing.end + swing.period, swing.start + 8 * swing.period)
    series = measured_series(case, log, swing.start - swing.period / 2, max(end, swing.peak_time), origin=swing.start)
    limits = [("Vapor pressure", case.show.number(case[VAPOR_PRESSURE], kinds.PRESSURE))] if swing.on_vapor else []
    title = f"The worst event, at {_time_text(log, swing.start)}"
    return Plot(title, "time from its start, s", case.show.symbol(kinds.PRESSURE), [series], limits)


def _ripple_plots(case: Case, log: Log, ripple: LoggedRipple) -> list[Plot]:
    show = case.show
    sizes = [show.number(log.change(size), kinds.DIFFERENCE) for size in ripple.amplitudes]
    spectrum = Series("Amplitude", ripple.frequencies, sizes)
    cycles = measured_series(case, log, ripple.start, ripple.start + 6 / ripple.frequency, origin=ripple.start)
    return [
        Plot("The ripple's spectrum", "frequency, Hz", f"± {show.symbol(kinds.DIFFERENCE)}", [spectrum]),
        Plot("Six beats of the ripple", "time, s", case.show.symbol(kinds.PRESSURE), [cycles]),
    ]


def _working(case: Case, findings: Findings) -> list[Block]:
    assert findings.log and findings.log.survey.worst
    if findings.wave:
        return [Calculation("The wave", _wave_steps(case, findings.wave, findings.log.survey.worst))]
    assert findings.gas
    return [Calculation("The gas in the vessel", _gas_steps(case, findings.gas, findings.log.survey.worst))]


def _wave_steps(case: Case, wave: Wave, swing: Swing) -> list[CalculationStep]:
    show, trips = case.show, 4 if wave.far_end_open else 2
    length, speed = show(wave.path / trips, kinds.LENGTH), show(wave.speed, kinds.VELOCITY)
    true_length = sum(stretch.length for stretch in wave.line)
    steps = []
    if not math.isclose(wave.path / trips, true_length, rel_tol=1e-4):
        formula = "the length of one bore that would ring like these sections"
        steps.append(CalculationStep("Ringing length L", formula, f"{show(true_length, kinds.LENGTH)} of pipe", length))
    formula = f"{trips}·L/T, with the far end {'open' if wave.far_end_open else 'shut by the check valve'}"
    steps.append(
        CalculationStep("Wave speed a", formula, f"{trips} × {length} / {show(swing.period, kinds.TIME)}", speed)
    )
    if wave.velocity is not None:
        own_speed = wave.jump / (case.density() * wave.velocity) if wave.velocity else wave.speed
        numbers = (
            f"{show(wave.jump, kinds.DIFFERENCE)} / ({show.density(case.density())}"
            f" × {show(own_speed, kinds.VELOCITY)})"
        )
        formula = "Δp/(ρ·a), from the first jump, with a in the first section"
        steps.append(CalculationStep("Velocity stopped", formula, numbers, show(wave.velocity, kinds.VELOCITY)))
    return steps


def _gas_steps(case: Case, gas: Gas, swing: Swing) -> list[CalculationStep]:
    show, rate = case.show, 2 * math.pi / gas.period
    travel = sum(stretch.length / stretch.wave_speed for stretch in gas.line)
    slenderness = sum(stretch.length / stretch.area for stretch in gas.line)
    omega, angle = f"{show.figure(rate)}/s", show.figure(rate * travel)
    volume, pressure = show(gas.volume, kinds.VOLUME), show(gas.pressure, kinds.ABSOLUTE)
    numbers = (
        f"{EXPONENT} × {pressure} × ({angle}/tan {angle}) / (({omega})² × {show.density(case.density())}"
        f" × {show.figure(slenderness)}/m)"
    )
    steps = [
        CalculationStep(
            "Period of a small swing T",
            "measured / (1 + 0.064·(amplitude/(n·P))²), since a large swing on gas is slower",
            f"{show(swing.period, kinds.TIME)} / {show.figure(swing.period / gas.period)}",
            show(gas.period, kinds.TIME),
        ),
        CalculationStep("Angular frequency ω", "2π/T", f"2π / {show(gas.period, kinds.TIME)}", omega),
        CalculationStep("Phase θ", "ω·Σ(L/a)", f"{omega} × {show(travel, kinds.TIME)}", angle),
        CalculationStep(
            "Gas at the settled pressure P", "n·P·(θ/tan θ) / (ω²·ρ·Σ(L/A)), or 0 past θ = π/2", numbers, volume
        ),
        CalculationStep(
            "Range of the gas",
            f"the same for n from {EXPONENTS[0]:g} to {EXPONENTS[1]:g}",
            f"{volume} × {EXPONENTS[0]:g}/{EXPONENT} to × {EXPONENTS[1]:g}/{EXPONENT}",
            f"{show(gas.least, kinds.VOLUME)} to {show(gas.most, kinds.VOLUME)}",
        ),
    ]
    if gas.precharge is not None:
        numbers = f"{pressure} × {volume} / {show(case.need(VESSEL_VOLUME), kinds.VOLUME)}"
        steps.append(CalculationStep("Precharge left", "P·gas/volume", numbers, show(gas.precharge, kinds.PRESSURE)))
    return steps
