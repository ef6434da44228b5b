"""Lay a measured event over a simulated one."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from hydrowiz.applications.measured.logs import Log, log_of, log_warnings, measured_series
from hydrowiz.applications.measured.trace import OVERLAY_QUESTIONS
from hydrowiz.applications.questions import ratings
from hydrowiz.equipment.keys import MAX_PRESSURE, VAPOR_PRESSURE
from hydrowiz.forms.case import Case
from hydrowiz.forms.view import Key
from hydrowiz.physics.signals.findings import Swing
from hydrowiz.physics.signals.thinning import thinned
from hydrowiz.results.result import Block, Column, Cure, Notes, Notice, Plot, Series, Sheet, Solution, Table, Value
from hydrowiz.units import kinds

SHOWN_PERIODS = 6
_MOST_LOGGED_RISE = 4.0  # times the simulated rise: past this the log is of another event, and no flow explains it
_TOLERANCE = 0.1  # of the simulated rise, by which the measured peak may be higher without a warning
_NOT_COMPARED = "The simulated line parts, so its curve ends there, and its peak and period are not compared."


class History(NamedTuple):
    """Simulated absolute pressures at the logger's place, on the bare line or with the installed vessel.

    One that `is_cut_short` ends where the line parts.
    """

    times: Sequence[float]
    pressures: Sequence[float]
    has_vessel: bool
    is_cut_short: bool = False

    @property
    def name(self) -> str:
        """What was simulated."""
        return "line with its vessel" if self.has_vessel else "bare line"


def _event_of(log: Log, direction: int) -> Swing | None:
    """The worst swing that starts the right way, or else the worst whose start is not known."""
    for wanted in (direction, 0):
        if swings := [swing for swing in log.survey.swings if swing.direction == wanted]:
            return max(swings, key=lambda swing: swing.size)
    return None


def with_log(case: Case, solution: Solution, direction: int, simulate: Callable[[float], History]) -> Solution:
    """The solution with its case's log laid over the plant as it stands, on a sheet after the last plots.

    `direction` is 1 if the event starts with a rise, and -1 with a fall. `simulate` is given the seconds to cover.
    A plant that is called safe as it stands fails if it was logged over its limit. A design for a new vessel does
    not, since the log is of the trouble that the vessel is to cure.
    """
    log = log_of(case)
    assert log, "only a case with a trace has an overlay"
    event = _event_of(log, direction)
    history = simulate(SHOWN_PERIODS * event.period if event else 0.0)
    values, warnings, blocks = _compared(case, log, event, history, direction)
    result, sheets = solution.result, list(solution.sheets)
    place = max((n for n, sheet in enumerate(sheets) if sheet.role in ("summary", "models", "proof")), default=-1)
    sheets.insert(place + 1, Sheet("Log", "proof", lambda _: blocks))
    result = result._replace(values={**result.values, **values}, warnings=[*result.warnings, *warnings])
    if not (notice := _failure(case, log, history)) or result.status != ("ok" if history.has_vessel else "not_needed"):
        return solution._replace(result=result, sheets=sheets)
    result = result._replace(
        status="fails",
        verdict=notice.message,
        notes=(),
        status_line="The log is over the limit",
        warnings=[notice, *result.warnings],
        said_in_verdict=[*result.said_in_verdict, notice.code],
    )
    return Solution(result, sheets, lambda: _cures(case, history, log.level(log.survey.peak)))


def _compared(
    case: Case, log: Log, event: Swing | None, history: History, direction: int
) -> tuple[dict[str, Value], list[Notice], list[Block]]:
    """The figures, the warnings and the blocks that the log adds to a result."""
    from hydrowiz.physics.signals.alignment import lag_between, simulated_period

    show, warnings, pressure_label = case.show, list(log_warnings(case, log)), case.show.symbol(kinds.PRESSURE)
    peak = log.level(event.peak if event else log.survey.peak)
    values = {"measured_peak_pressure": Value("Measured peak", peak, kinds.PRESSURE)}
    if event is None:
        words = f"{log.name} shows no swing that starts with a {'rise' if direction > 0 else 'fall'}"
        warnings.append(Notice("no_measured_event", f"{words}, so none is compared. Run diagnose on it."))
        whole = measured_series(case, log, 0, float(log.trace.times[-1]))
        return values, warnings, [Plot(f"The whole of {log.name}", "time, s", pressure_label, [whole])]

    origin = lag_between(log.trace, event, history.times, history.pressures, direction)
    end = min(history.times[-1], event.start - origin + SHOWN_PERIODS * event.period)
    measured = measured_series(case, log, min(origin, event.start) - event.period / 4, origin + end, origin=origin)
    series = [measured, _simulated_series(case, history, measured.xs[0], end)]
    plot = Plot(f"{log.name} over the simulated {history.name}", "time, s", pressure_label, series)
    values["measured_period"] = Value("Measured period", event.period, kinds.TIME)
    if history.is_cut_short:
        return values, warnings, [plot, Notes("", [_NOT_COMPARED])]

    highest, lowest = max(history.pressures), min(history.pressures)
    period = simulated_period(history.times, history.pressures, case[VAPOR_PRESSURE])
    values["peak_difference"] = Value("Measured peak less simulated", peak - highest, kinds.DIFFERENCE)
    if period:
        values["period_difference"] = Value("Measured period less simulated", event.period - period, kinds.TIME)
    beyond_noise = peak - 4 * log.change(log.survey.noise)
    # A simulation that stops where a cavity collapses says nothing of the peaks after that.
    if event.peak_time - origin <= history.times[-1] and beyond_noise > highest + _TOLERANCE * (highest - lowest) / 2:
        message = (
            f"The log peaks at {show(peak, kinds.PRESSURE)}, and the simulated {history.name} at only"
            f" {show(highest, kinds.PRESSURE)}. The real event is worse than the one that was sized for: check the"
            " flow, the timing and the pipes before you order."
        )
        warnings.append(Notice("measured_above_simulated", message))
    rows = [
        _row(case, "Before the event", log.level(event.steady), history.pressures[0], kinds.PRESSURE),
        _row(case, "Peak", peak, highest, kinds.PRESSURE),
        _row(case, "Lowest", log.level(event.lowest), lowest, kinds.PRESSURE),
        _row(case, "Period", event.period, period, kinds.TIME),
    ]
    columns = [Column(""), Column("Measured", True), Column("Simulated", True), Column("Difference", True)]
    table = Table("Measured against simulated", columns, rows)
    return values, warnings, [plot, table, Notes("Reading the differences", _advice(event, period))]


def _failure(case: Case, log: Log, history: History) -> Notice | None:
    """The whole log counts, whichever of its events is compared. The logger stands on the first section."""
    show, peak = case.show, log.level(log.survey.peak)
    limit, what = min(
        (case[MAX_PRESSURE] or math.inf, "the limit of"),
        (ratings.section_limits(case, "surge")[0], "what its pipe may bear,"),
        key=lambda bound: bound[0],
    )
    if peak - 4 * log.change(log.survey.noise) <= limit:
        return None
    words = (
        f"The log peaks at {show(peak, kinds.PRESSURE)}, over {what} {show(limit, kinds.PRESSURE)}, although the"
        f" simulated {history.name} passes. Correct the answers until the two agree, or leave the log out if the plant"
        " has changed since."
    )
    return Notice("measured_over_limit", words)


def _cures(case: Case, history: History, peak: float) -> list[Cure]:
    """A new vessel for an event as hard as the logged one. A surge grows with the flow that is stopped."""
    from hydrowiz.equipment.cures import try_change
    from hydrowiz.equipment.installed import keys_of_installed_unit

    start, found = history.pressures[0], []
    rise = max(history.pressures) - start
    if rise > 0 and 1 < (factor := (peak - start) / rise) < _MOST_LOGGED_RISE:
        key, kind = ("flow", kinds.FLOW) if case.given("flow") else ("velocity", kinds.VELOCITY)
        typed = case.show.typed(1.005 * factor * case[Key[float](key)], kind, 3)
        lead = f"With a {key} of {typed}, which would explain the log"
        found.append(try_change(case, lead, {key: typed}, keys_of_installed_unit(case) if history.has_vessel else ()))
    if not any(found):
        keys = [question.key for question in OVERLAY_QUESTIONS if question.key in case.answers]
        found.append(try_change(case, "Without the log, if the plant has changed since", {}, keys))
    return [cure for cure in found if cure]


def _simulated_series(case: Case, history: History, start: float, end: float) -> Series:
    import numpy as np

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
