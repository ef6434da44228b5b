"""Lay a measured event over a simulated one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hydrowiz.applications.common.logs import Log, log_of, log_warnings, measured_series
from hydrowiz.core.case import Case
from hydrowiz.core.result import Block, Column, Notes, Notice, Plot, Series, Sheet, Solution, Table, Value
from hydrowiz.physics.signals.findings import Swing
from hydrowiz.units import kinds

SHOWN_PERIODS = 6
_TOLERANCE = 0.1  # of the simulated rise, by which the measured peak may be higher without a warning


class History(NamedTuple):
    """Simulated absolute pressures at the logger's place, on the bare line or with the installed vessel."""

    times: Sequence[float]
    pressures: Sequence[float]
    has_vessel: bool

    @property
    def name(self) -> str:
        """What was simulated."""
        return "line with its vessel" if self.has_vessel else "bare line"


class Overlay(NamedTuple):
    """What a log adds to a result. `failure` is set if the logged event is over the case's limit."""

    values: Mapping[str, Value]
    warnings: Sequence[Notice]
    blocks: Sequence[Block]
    has_vessel: bool = False
    failure: Notice | None = None

    def added_to(self, solution: Solution) -> Solution:
        """The solution with these values and warnings, and a sheet of its own after the last plots.

        A plant that is called safe as it stands fails if it was logged over its limit.
        """
        result, sheets = solution.result, list(solution.sheets)
        place = max((n for n, sheet in enumerate(sheets) if sheet.role in ("summary", "models", "proof")), default=-1)
        sheets.insert(place + 1, Sheet("Log", "proof", lambda _: self.blocks))
        result = result._replace(values={**result.values, **self.values}, warnings=[*result.warnings, *self.warnings])
        if self.failure and result.status == ("ok" if self.has_vessel else "not_needed"):
            result = result._replace(
                status="fails",
                verdict=self.failure.message,
                status_line="The log is over the limit",
                warnings=[self.failure, *result.warnings],
                said_in_verdict=[*result.said_in_verdict, self.failure.code],
            )
        return solution._replace(result=result, sheets=sheets)


def _event_of(log: Log, direction: int) -> Swing | None:
    """The worst swing that starts the right way, or else the worst whose start is not known."""
    for wanted in (direction, 0):
        if swings := [swing for swing in log.survey.swings if swing.direction == wanted]:
            return max(swings, key=lambda swing: swing.size)
    return None


def duration_to_simulate(case: Case, direction: int) -> float:
    """How long a history should be to cover the part of the measured event that is shown; 0 if there is none."""
    log = log_of(case)
    event = _event_of(log, direction) if log else None
    return SHOWN_PERIODS * event.period if event else 0.0


def overlay(case: Case, history: History, direction: int) -> Overlay:
    """Compare the case's log with a history. `direction` is 1 if the event starts with a rise, and -1 with a fall."""
    from hydrowiz.physics.signals.alignment import lag_between, simulated_period

    log = log_of(case)
    assert log, "only a case with a trace has an overlay"
    show, event, warnings = case.show, _event_of(log, direction), list(log_warnings(case, log))
    peak = log.level(event.peak if event else log.survey.peak)
    values = {"measured_peak_pressure": Value("Measured peak", peak, kinds.PRESSURE)}
    pressure_label = show.symbol(kinds.PRESSURE)
    if event is None:
        words = f"{log.name} shows no swing that starts with a {'rise' if direction > 0 else 'fall'}"
        warnings.append(Notice("no_measured_event", f"{words}, so none is compared. Run diagnose on it."))
        whole = measured_series(case, log, 0, float(log.trace.times[-1]))
        return Overlay(values, warnings, [Plot(f"The whole of {log.name}", "time, s", pressure_label, [whole])])
    highest, lowest = max(history.pressures), min(history.pressures)
    period = simulated_period(history.times, history.pressures, case["vapor_pressure"])
    values["peak_difference"] = Value("Measured peak less simulated", peak - highest, kinds.DIFFERENCE)
    values["measured_period"] = Value("Measured period", event.period, kinds.TIME)
    if period:
        values["period_difference"] = Value("Measured period less simulated", event.period - period, kinds.TIME)
    origin = lag_between(log.trace, event, history.times, history.pressures, direction)
    end = min(history.times[-1], event.start - origin + SHOWN_PERIODS * event.period)
    beyond_noise = peak - 4 * log.change(log.survey.noise)
    # A simulation that stops where a cavity collapses says nothing of the peaks after that.
    if event.peak_time - origin <= history.times[-1] and beyond_noise > highest + _TOLERANCE * (highest - lowest) / 2:
        message = (
            f"The log peaks at {show(peak, kinds.PRESSURE)}, and the simulated {history.name} at only"
            f" {show(highest, kinds.PRESSURE)}. The real event is worse than the one that was sized for: check the"
            " flow, the timing and the pipes before you order."
        )
        warnings.append(Notice("measured_above_simulated", message))
    measured = measured_series(case, log, min(origin, event.start) - event.period / 4, origin + end, origin=origin)
    series = [measured, _simulated_series(case, history, measured.xs[0], end)]
    rows = [
        _row(case, "Before the event", log.level(event.steady), history.pressures[0], kinds.PRESSURE),
        _row(case, "Peak", peak, highest, kinds.PRESSURE),
        _row(case, "Lowest", log.level(event.lowest), lowest, kinds.PRESSURE),
        _row(case, "Period", event.period, period, kinds.TIME),
    ]
    columns = [Column(""), Column("Measured", True), Column("Simulated", True), Column("Difference", True)]
    blocks: list[Block] = [
        Plot(f"{log.name} over the simulated {history.name}", "time, s", pressure_label, series),
        Table("Measured against simulated", columns, rows),
        Notes("Reading the differences", _advice(event, period)),
    ]
    return Overlay(values, warnings, blocks, history.has_vessel, _failure(case, history, peak, beyond_noise))


def _failure(case: Case, history: History, peak: float, beyond_noise: float) -> Notice | None:
    limit, show = case["max_pressure"], case.show
    if not limit or beyond_noise <= limit:
        return None
    return Notice(
        "measured_over_limit",
        f"The log peaks at {show(peak, kinds.PRESSURE)}, over the limit of {show(limit, kinds.PRESSURE)}, although the"
        f" simulated {history.name} passes. Correct the answers until the two agree, or leave the log out if the plant"
        " has changed since.",
    )


def _simulated_series(case: Case, history: History, start: float, end: float) -> Series:
    import numpy as np

    from hydrowiz.physics.signals.thinning import thinned

    count = int(np.searchsorted(history.times, end, "right"))
    times, pressures = thinned(np.array(history.times[:count]), np.array(history.pressures[:count]))
    show = case.show
    levels = [show.number(pressure, kinds.PRESSURE) for pressure in (pressures[0], *pressures)]
    return Series("Simulated", [min(start, times[0]), *times], levels)


def _row(case: Case, name: str, measured: float, simulated: float | None, kind: kinds.Kind) -> list[str]:
    show = case.show
    if simulated is None:
        return [name, show(measured, kind), "does not ring", ""]
    difference = show(abs(measured - simulated), kinds.DIFFERENCE if kind is kinds.PRESSURE else kind, 3)
    return [name, show(measured, kind), show(simulated, kind), f"{'+' if measured >= simulated else '-'}{difference}"]


def _advice(event: Swing, period: float | None) -> list[str]:
    notes = ["The curves are lined up where each is halfway through its first move. A real line fades sooner."]
    if period and event.period > 1.1 * period:
        notes.append("The real line rings more slowly: it holds air or more gas, or it is longer than described.")
    elif period and event.period < 0.9 * period:
        notes.append("The real line rings faster: it is shorter than described, or its vessel has less gas.")
    return notes
