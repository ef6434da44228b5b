"""Turn the times of a log's rows into rising seconds from its start."""

from __future__ import annotations

import datetime
from array import array
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hydrowiz.errors import InputError
from hydrowiz.files.logs.stamps import date_parts
from hydrowiz.physics.signals.trace import Floats, Indexes

HOUR, DAY = 3600, 86_400
DATE_ORDERS = {"day first": "dmy", "month first": "mdy", "year first": "ymd"}
_PIECE = 1 << 18  # rows worked on at a time, so that no second copy of a long log is made


class _Date(NamedTuple):
    """The first of a run of rows with one date: its index among the readings, and its number in the file."""

    place: int
    row: int
    packed: int


def _backward(row: int) -> InputError:
    cure = (
        "Sort the log with its oldest row first, or split it where the clock was set."
        " If the rows are evenly spaced, give sample_interval instead."
    )
    return InputError("time_backward", f"Row {row}: the time runs backward. {cure}")


class Timeline:
    """Gathers blocks of times. A clock with no date starts again after `span` seconds; 0 means never."""

    def __init__(self, span: int = 0, orders: Sequence[str] = ()) -> None:
        self.span = span
        self.orders = orders
        self.day: int | None = None  # the first row's date, once `finish` is sure of it
        self._seconds = array("d")
        self._dates: list[_Date] = []
        self._shift = 0.0  # what is added to the clock, for each time that it has started again or been put back
        self.put_back: list[int] = []  # the rows at which summer time ends

    @property
    def last(self) -> float:
        """The latest time so far."""
        return self._seconds[-1]

    def add(self, seconds: Floats, dates: Indexes | None, rows: Indexes) -> None:
        """Take the next rows. With `dates`, the seconds run from each date's midnight."""
        clock, seconds = seconds, seconds + self._shift
        steps = np.diff(seconds, prepend=self._seconds[-1] if self._seconds else seconds[0])
        if dates is not None:
            changes = np.flatnonzero(np.diff(dates, prepend=self._dates[-1].packed if self._dates else -1))
            self._dates += [_Date(len(self._seconds) + int(n), int(rows[n]), int(dates[n])) for n in changes]
            steps[changes] = 0  # these are checked once the order of day and month is known
        elif self.span and (turned := (steps < -0.75 * self.span) & (steps > -self.span)).any():
            seconds += np.cumsum(turned) * self.span
            self._shift += int(turned.sum()) * self.span
            steps[turned] = 0
        if self.span == DAY and steps.min() < 0:
            # When summer time ends, the clock goes back by an hour, less one step, in the small hours.
            is_put_back = (steps >= -HOUR) & (steps <= -HOUR / 2) & (clock < 3.5 * HOUR)
            seconds += np.cumsum(is_put_back) * HOUR
            self._shift += int(is_put_back.sum()) * HOUR
            self.put_back += rows[is_put_back].tolist()
            steps[is_put_back] = 0
        if steps.min() < 0:
            raise _backward(int(rows[np.argmax(steps < 0)]))
        self._seconds.frombytes(seconds.tobytes())

    def finish(self, chosen_order: str | None) -> tuple[Floats, float]:
        """The seconds from the first row, and that row's own time."""
        seconds = np.frombuffer(self._seconds)
        if self._dates:
            days = self._settle_days(seconds, chosen_order)
            ends = [date.place for date in self._dates[1:]] + [len(seconds)]
            for date, end, day in zip(self._dates, ends, days, strict=True):
                seconds[date.place : end] += (day - days[0]) * DAY
        start = float(seconds[0])
        seconds -= start
        return seconds, start

    def _settle_days(self, seconds: Floats, chosen_order: str | None) -> list[int]:
        """The day of each run of rows, under the one order of day and month that fits, or where all agree."""
        orders = [DATE_ORDERS[chosen_order]] if chosen_order and len(self.orders) > 1 else self.orders
        readings, faults = [], []
        for order in orders:
            try:
                readings.append(self._days(seconds, order))
            except InputError as fault:
                faults.append(fault)
        if not readings:
            raise next((fault for fault in faults if fault.code == "time_backward"), faults[0])
        if len({tuple(day - days[0] for day in days) for days in readings}) > 1:
            # A log that runs through midnight without a pause has gone on to the next day, not the next month.
            readings = [days for days in readings if max(self._steps_between(seconds, days)) <= 2 * HOUR]
            if not readings:
                first, second, third = date_parts(self._dates[1].packed)
                message = (
                    f"Row {self._dates[1].row}: the date {first:02}/{second:02}/{third:02} could have its day or its"
                    " month first, and the times depend on it. Give date_order: day first or month first."
                )
                raise InputError("ambiguous_date", message, "date_order")
        self.day = readings[0][0] if len({days[0] for days in readings}) == 1 else None
        return readings[0]

    def _days(self, seconds: Floats, order: str) -> list[int]:
        days = []
        for date in self._dates:
            parts = dict(zip(order, date_parts(date.packed), strict=True))
            try:
                year = parts["y"] + 2000 if parts["y"] < 100 else parts["y"]
                days.append(datetime.date(year, parts["m"], parts["d"]).toordinal())
            except ValueError:
                cure = "Correct it, or check date_order."
                raise InputError("not_a_date", f"Row {date.row}: the date is missing or impossible. {cure}") from None
        for date, step in zip(self._dates[1:], self._steps_between(seconds, days), strict=True):
            if step < 0:
                raise _backward(date.row)
        return days

    def _steps_between(self, seconds: Floats, days: list[int]) -> list[float]:
        """The time from the last row of each date to the first of the next."""
        return [
            float((after - before) * DAY + seconds[date.place] - seconds[date.place - 1])
            for date, (before, after) in zip(self._dates[1:], pairwise(days), strict=True)
        ]


def spread_repeats(times: Floats) -> bool:
    """Space out evenly, in place, the rows that share a time, as under a clock of whole seconds.

    Returns whether most rows did. Raises InputError if the time never moves.
    """
    moves = np.empty(len(times), bool)
    moves[0] = True
    np.greater(times[1:], times[:-1], out=moves[1:])
    count = int(np.count_nonzero(moves))
    if count < min(3, len(times)):  # not even one whole tick of the clock, by which to tell the rate
        message = "Nearly every row of the log has the same time. Give sample_interval, such as 10 ms."
        raise InputError("no_time", message, "sample_interval")
    if count == len(times):
        return False
    starts = np.flatnonzero(moves[: 4 * _PIECE])
    tick = float(np.median(np.diff(times[starts]))) if len(starts) > 1 else float(times[-1])
    usual = float(np.median(np.diff(starts)[1:])) if len(starts) > 2 else 1.0
    begin = 0
    while begin < len(times):
        end = min(begin + _PIECE, len(times))
        end += int(np.argmax(np.append(moves[end:], True)))  # keep the rows of one time together
        piece = times[begin:end]
        firsts = np.flatnonzero(moves[begin:end])
        sizes = np.diff(firsts, append=len(piece))
        room = np.minimum(np.diff(piece[firsts], append=times[end] if end < len(times) else np.inf), tick)
        places = np.arange(len(piece)) - np.repeat(firsts, sizes)
        rows_per_tick = sizes.astype(float)
        if begin == 0 and sizes[0] < usual:  # the log starts part of the way through its first tick
            places[: sizes[0]] += int(usual) - sizes[0]
            rows_per_tick[0] = int(usual)
        if end == len(times):
            rows_per_tick[-1] = max(rows_per_tick[-1], usual)
        piece += places * np.repeat(room / rows_per_tick, sizes)
        begin = end
    return count < 0.75 * len(times)
