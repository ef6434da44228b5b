"""A case's log: its readings on the case's own atmosphere and liquid, and the doubts about them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from hydrowiz.applications.questions.keys import TRACE
from hydrowiz.equipment.keys import VAPOR_PRESSURE
from hydrowiz.forms.case import Case
from hydrowiz.physics.signals.findings import LogFindings
from hydrowiz.physics.signals.thinning import thinned
from hydrowiz.physics.signals.trace import Trace
from hydrowiz.results.result import Notice, Series
from hydrowiz.units import kinds, si

FEWEST_SAMPLES = 10  # a period, under which a peak may fall between two samples
_OTHER_TIME_UNITS = (("ms", 1e-3, (1, 1e9)), ("min", 60, (0.01, 60)))  # with the steps that a logger would take in each


class Log(NamedTuple):
    """A trace with what it shows. Its pressures are the reader's, so pass them through `level` or `change`."""

    name: str
    trace: Trace
    survey: LogFindings
    scale: float
    zero: float

    @property
    def may_miss_the_peak(self) -> bool:
        """Whether the true peak may lie in a gap, or past the sensor's range."""
        return self.survey.flat_top or any(code in ("gaps", "clipped") for code, _ in self.trace.notices)

    def level(self, pressure: float) -> float:
        """A pressure of the trace as the case's absolute pressure."""
        return self.zero + (pressure - si.ATMOSPHERE) * self.scale

    def change(self, difference: float) -> float:
        """A difference between two of the trace's pressures."""
        return difference * self.scale


def log_of(case: Case) -> Log | None:
    """The case's log, if it has one. The first call for a file looks through all of it."""
    trace = case[TRACE]
    if trace is None:
        return None
    from hydrowiz.physics.signals.survey import survey_of

    scale = case.density() / si.WATER_DENSITY if trace.is_head else 1.0
    zero = case.atmosphere if trace.is_gauge else si.ATMOSPHERE * scale
    vapor = si.ATMOSPHERE + (case[VAPOR_PRESSURE] - zero) / scale
    name = re.split(r"[/\\]", case.answers["trace"].strip('"'))[-1]
    return Log(name, trace, survey_of(trace, vapor, case.stop_if_cancelled), scale, zero)


def in_other_time_units(case: Case, log: Log) -> Iterator[tuple[str, Log]]:
    """If the log's times were only assumed to be seconds, the log in each other unit that their steps suggest."""
    from hydrowiz.physics.signals.survey import survey_of

    trace = log.trace
    for unit, size, (least, most) in _OTHER_TIME_UNITS if "time_unit_assumed" in dict(trace.notices) else ():
        if least <= trace.interval <= most:
            if unit not in trace.memo:
                trace.memo[unit] = replace(trace, times=trace.times * size, interval=trace.interval * size, memo={})
            other, vapor = trace.memo[unit], si.ATMOSPHERE + (case[VAPOR_PRESSURE] - log.zero) / log.scale
            yield unit, log._replace(trace=other, survey=survey_of(other, vapor, case.stop_if_cancelled))


def measured_series(case: Case, log: Log, start: float, end: float, *, origin: float = 0.0, per: float = 1.0) -> Series:
    """The readings from `start` to `end` with every peak kept, against the time since `origin` in units of `per` s."""
    from hydrowiz.physics.signals.noise import Signal

    part = Signal(log.trace.times, log.trace.pressures, 0).between(start, end)
    times, pressures = thinned(part.times, part.values)
    show = case.show
    return Series(
        "Measured",
        [(time - origin) / per for time in times],
        [show.number(log.level(pressure), kinds.PRESSURE) for pressure in pressures],
    )


def log_warnings(case: Case, log: Log) -> Iterator[Notice]:
    """What the reader assumed, and each reason why the log may not show the true peak."""
    show, survey = case.show, log.survey
    yield from (Notice(code, message) for code, message in log.trace.notices)
    if any(swing.on_vapor for swing in survey.swings):
        vapor = show(case[VAPOR_PRESSURE], kinds.PRESSURE, 3)
        yield Notice(
            "cavitation",
            f"The pressure rests on a floor near the vapor pressure, {vapor}. The liquid parts there, and the blow"
            " when it rejoins can be higher and briefer than any that was logged.",
        )
    if survey.flat_top:
        top = show(log.level(survey.peak), kinds.PRESSURE)
        yield Notice(
            "clipped",
            f"The readings stop dead at {top}, so the sensor's range or a relief valve cut the peak off. The true peak"
            " may be far higher: log again with a sensor of a higher range.",
        )
    if survey.flat_floor and not any(swing.on_vapor for swing in survey.swings):
        floor = show(log.level(survey.lowest), kinds.PRESSURE)
        yield Notice(
            "clipped_floor",
            f"The readings stop dead at {floor}. If that is the bottom of the sensor's range, the line fell further"
            " and may have boiled: log again with a sensor that reads vacuum.",
        )
    if reason := _why_undersampled(log):
        yield Notice("undersampled", f"{reason} The true peak may be far higher: log again at a faster rate.")


def _why_undersampled(log: Log) -> str:
    survey = log.survey
    counts = [survey.worst.period / survey.worst.interval] if survey.worst else []
    counts += [1 / (survey.ripple.frequency * log.trace.interval)] if survey.ripple else []
    if counts and min(counts) < 0.98 * FEWEST_SAMPLES:
        return f"There are only {min(counts):.2g} samples a period, and {FEWEST_SAMPLES} are needed."
    if survey.lone_peak:
        return "The highest reading is a lone sample: either interference, or a blow too quick for the logger."
    return ""
