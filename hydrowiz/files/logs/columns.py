"""Choose a log's time and pressure columns, and settle their units. Nothing that matters is guessed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hydrowiz.errors import InputError, listed, quoted
from hydrowiz.files.logs.cells import CellKind, number_in
from hydrowiz.files.logs.layout import PRESSURE_WORDS, RAW_SIGNALS, TIME_WORDS, LogColumn, LogLayout, seconds_in
from hydrowiz.files.logs.stamps import WIDTH, has_clock, has_date, is_stamp, read_stamps
from hydrowiz.files.tables.cells import column_letter
from hydrowiz.forms.keys import normal
from hydrowiz.units.table import Unit, find_unit

_OTHER_READING = re.compile(r"temp|flow|volt|batt|speed|humid|current|status|alarm|valid|quality|^ms$", re.IGNORECASE)
_TAG_WORDS = re.compile(r"tag|name|variable|point|channel|signal|sensor|item|parameter|source|^id$|^$", re.IGNORECASE)
_UNIT_NOTE = re.compile(r"\W*(?:pressure |engineering |y_|vertical )?(?:units?|einheit)(?:_label)?\b[\s:=]*(.+)", re.I)
_INTERVAL_NOTE = re.compile(
    r"""\W* (?: (?:(?:sampl(?:e|ing)|scan|log(?:ging)?) [ _]? (?:rate|interval|period|frequency) | interval)
              | (?P<is_in_seconds>delta[ _]?[xt] | (?:x[ _]?)?increment | dt) )
    \b \s* (?:[(\[] (?P<unit>\w+) [)\]])? [\s:=]* (?P<value>.+)""",
    re.IGNORECASE | re.VERBOSE,
)
_UNIX = (6e8, 4.2e9)  # seconds, in the years 1989 to 2103
# For the clocks of .NET, Windows and Unix: a tick in seconds, and the seconds that each has counted by our day.
_EPOCHS = ((1e-7, (6.27e10, 6.64e10)), (1e-7, (1.22e10, 1.59e10)), *((tick, _UNIX) for tick in (1, 1e-3, 1e-6, 1e-9)))
_SPREADSHEET_DAYS = (32_000, 75_000)
_LONGEST_START = 1e8  # a first time that is larger than this is a date in some code, not seconds that have passed


class Settings(NamedTuple):
    """What the user says about a log, under the keys of those questions. Each may be left out."""

    trace_unit: str | None = None
    time_column: str | None = None
    pressure_column: str | None = None
    sample_interval: float | None = None
    time_unit: str | None = None
    date_order: str | None = None
    decimal_mark: str | None = None
    trace_tag: str | None = None
    encoding: str = ""


class Timing(NamedTuple):
    """Where a row's time comes from.

    `stamps` are the columns that make up a date and clock time. `number` is a column of numbers, each `scale`
    seconds; beside stamps it holds the fraction of their second. With neither, rows are `scale` seconds apart.
    """

    stamps: Sequence[LogColumn] = ()
    number: LogColumn | None = None
    scale: float = 1.0

    @property
    def columns(self) -> list[LogColumn]:
        """Every column that is read."""
        return [*self.stamps, self.number] if self.number else list(self.stamps)


class Plan(NamedTuple):
    """How to read the rows. `notices` are codes and messages. `tags` is the column that says what each row is of."""

    timing: Timing
    pressure: LogColumn
    unit_name: str
    unit: Unit
    notices: list[tuple[str, str]]
    tags: LogColumn | None


def make_plan(layout: LogLayout, settings: Settings) -> Plan:
    """Choose the columns and their units, or raise an InputError on the answer that would settle the doubt."""
    notices: list[tuple[str, str]] = []
    times = _time_columns(layout, settings)
    pressure = _pressure_column(layout, settings, times)
    name = _pressure_unit(layout, settings, pressure, notices)
    unit = pressure_unit(name)
    if not unit.reference and re.search(r"(?<![a-z])abs", pressure.name, re.IGNORECASE):
        unit, name = unit._replace(reference="abs"), f"{name} abs"
    timing = _timing(layout, settings, times, pressure, notices)
    return Plan(timing, pressure, name, unit, notices, _tag_column(layout, pressure))


def pressure_unit(name: str) -> Unit:
    """The unit of a pressure level or a head that `name` spells."""
    unit = find_unit(name)
    if unit is None or unit.dimension not in ("pressure", "length"):
        message = f"{quoted(name)} is no unit of pressure that hydrowiz knows. Give trace_unit, such as psig or bar."
        if name.lower() in RAW_SIGNALS:
            message = f"The log holds the sensor's raw signal, in {name}. "
            message += "Export it as a pressure. If it is scaled to one already, give trace_unit."
        raise InputError("unknown_unit", message, "trace_unit")
    if unit.reference in ("unclear", "difference"):
        message = f"{quoted(name)} does not say where its zero is. Give trace_unit with abs, g or vac."
        raise InputError("ambiguous_unit", message, "trace_unit")
    return unit


def _titles(columns: Sequence[LogColumn], last: str = "or") -> str:
    titles = [quoted(column.title) for column in columns[:12]]
    return listed(titles, last) if titles else "none"


def _named(layout: LogLayout, name: str, key: str) -> LogColumn:
    """The column with this heading, or this heading without its unit, or this letter or number."""
    for spelling in (
        lambda column: column.heading,
        lambda column: column.name,
        lambda column: column.name.partition("(")[0],
        lambda column: column_letter(column.position),
        lambda column: str(column.position + 1),
    ):
        found = [column for column in layout.columns if normal(spelling(column)) == normal(name)]
        if len(found) == 1:
            return found[0]
        if found:
            letters = listed(column_letter(column.position) for column in found)
            raise InputError("ambiguous_column", f"Several columns are {quoted(name)}. Give a letter: {letters}.", key)
    filled = [column for column in layout.columns if column.holds is not CellKind.NOTHING]
    raise InputError("unknown_column", f"The log has no column {quoted(name)}. Choose {_titles(filled)}.", key)


def _is_time(column: LogColumn) -> bool:
    if column.holds is not CellKind.NUMBER:
        return column.holds is CellKind.STAMP
    return column.dimension == "time" or (not column.dimension and bool(TIME_WORDS.search(column.name)))


def _rises(column: LogColumn) -> bool:
    values = _numbers(column)
    return len(values) > 1 and values == sorted(values) and values[0] < values[-1]


def _numbers(column: LogColumn) -> list[float]:
    return [number.value for cell in column.cells if (number := number_in(cell))]


def _only_counts_up(column: LogColumn) -> bool:
    """Whether every row is above the one before, as in a counter or a clock, and nothing calls it a pressure."""
    is_pressure = column.dimension in ("pressure", "length") or PRESSURE_WORDS.search(column.name)
    return not is_pressure and _rises(column) and len(set(column.cells)) == len(column.cells) > 3


def _time_columns(layout: LogLayout, settings: Settings) -> list[LogColumn]:
    """The column of the time, with any that complete it: a date, AM and PM, or milliseconds."""
    columns = layout.columns
    if settings.time_column:
        chosen = _named(layout, settings.time_column, "time_column")
        if chosen.holds not in (CellKind.NUMBER, CellKind.STAMP):
            message = f"The column {quoted(chosen.title)} holds no times that hydrowiz can read. Choose another."
            raise InputError("no_time", message, "time_column")
        return _whole_stamp(columns, chosen) if chosen.holds is CellKind.STAMP else [chosen]
    stamps = [column for column in columns if column.holds is CellKind.STAMP]
    numbers = [column for column in columns if column.holds is CellKind.NUMBER]
    elapsed = [column for column in numbers if _is_time(column)]
    stamp = _whole_stamp(columns, stamps[0]) if stamps else []
    counted = [column for column in elapsed if column.dimension and _rises(column) and column not in stamp]
    if counted and (not stamp or _keeps_time_with(counted[0], stamp)):
        return counted[:1]  # it is as fine as any clock beside it, and is not put back in autumn
    if stamp or elapsed:
        return stamp or elapsed[:1]
    if len(numbers) > 1 and not any(column.heading for column in columns) and _rises(numbers[0]):
        is_counter = all(cell.isdigit() for cell in numbers[0].cells)
        return [] if is_counter and not settings.time_unit else numbers[:1]
    return []


def _keeps_time_with(elapsed: LogColumn, stamp: Sequence[LogColumn]) -> bool:
    """Whether a column of numbers, in the unit that its heading gives, spans as long as the clock beside it does."""
    clocks = [cell for column in stamp for cell in column.cells if has_clock(cell)]
    ticks = len(set(clocks)) - 1
    if ticks < 2:
        return True
    seconds = read_stamps(np.array([cell.encode("latin-1", "replace") for cell in clocks], f"S{WIDTH}")).seconds
    span, numbers = float(np.sum(np.diff(seconds) % 3600)), _numbers(elapsed)
    return abs((numbers[-1] - numbers[0]) * (seconds_in(elapsed.unit) or 0) - span) <= 2 * span / ticks + 0.02 * span


def _tag_column(layout: LogLayout, pressure: LogColumn) -> LogColumn | None:
    """A control system may log many signals in one column, with each row's tag beside it."""
    for column in layout.columns:
        is_text = column.holds is CellKind.TEXT and column.cells and column.cells[0].upper() not in ("AM", "PM")
        is_named = _TAG_WORDS.search(column.name) and (column.name or column.position < pressure.position)
        repeats = len(column.cells) >= max(0.9 * len(pressure.cells), 2 * len(set(column.cells)))
        if is_text and is_named and repeats:
            return column
    return None


def _whole_stamp(columns: Sequence[LogColumn], chosen: LogColumn) -> list[LogColumn]:
    def dated(column: LogColumn) -> bool:
        return has_date(next(filter(is_stamp, column.cells), ""))

    def clocked(column: LogColumn) -> bool:
        return any(map(has_clock, column.cells[:3]))

    stamps = [column for column in columns if column.holds is CellKind.STAMP]
    parts = [chosen]
    if not clocked(chosen):
        parts += [column for column in stamps if clocked(column) and not dated(column)][:1]
    elif not dated(chosen):
        parts[:0] = [column for column in stamps if dated(column) and not clocked(column)][:1]
    for after in columns[parts[-1].position + 1 : parts[-1].position + 2]:
        is_half_day = after.cells and after.cells[0].upper() in ("AM", "PM")
        is_fraction = seconds_in(after.unit or after.name) == 1e-3 or after.name.lower() in ("millitm", "millis")
        under_a_second = all(cell.isdigit() and len(cell) <= 3 for cell in after.cells)
        whole_seconds = not re.search(r":\d\d[.,]\d*[1-9]", " ".join(parts[-1].cells))
        if is_half_day or (is_fraction and under_a_second and whole_seconds):
            parts.append(after)
    return parts


def _pressure_column(layout: LogLayout, settings: Settings, times: list[LogColumn]) -> LogColumn:
    if settings.pressure_column:
        chosen = _named(layout, settings.pressure_column, "pressure_column")
        if chosen in times or chosen.holds is CellKind.STAMP or _only_counts_up(chosen):
            message = f"The column {quoted(chosen.title)} holds the time, or only counts up. Choose the pressure's."
            raise InputError("no_pressure", message, "pressure_column")
        return chosen
    others = [column for column in layout.columns if column not in times and not _is_time(column)]
    numbers = [column for column in others if column.holds is CellKind.NUMBER]
    by_name = [c for c in numbers if PRESSURE_WORDS.search(c.name) and c.dimension in ("", "pressure", "length")]
    likely = [column for column in numbers if column.dimension == "pressure" or column in by_name]
    likely = likely or [
        column for column in others if column.holds is CellKind.NOTHING and column.dimension == "pressure"
    ]
    unnamed = [c for c in numbers if c.dimension in ("", "length") and not _OTHER_READING.search(c.name)]
    unnamed = [column for column in unnamed if not _only_counts_up(column)]
    likely = likely or [column for column in unnamed if "level" not in column.name.lower()] or unnamed
    if len(likely) == 1:
        return likely[0]
    if likely:
        message = f"The log has several columns that may be the pressure. Give pressure_column: {_titles(likely)}."
        raise InputError("ambiguous_column", message, "pressure_column")
    filled = [column for column in layout.columns if column.holds is not CellKind.NOTHING]
    message = f"The log has no pressure column, only {_titles(filled, 'and')}."
    raise InputError("no_pressure", f"{message} If one is the pressure, give pressure_column.", "pressure_column")


def _noted(layout: LogLayout, pattern: re.Pattern[str], column: LogColumn) -> Iterator[re.Match[str]]:
    """The notes that match. Of one that has a value for each column, only this column's is taken."""
    for cells in layout.notes:
        filled = list(filter(None, cells))
        own = [cells[0], cells[column.position]] if len(filled) > 2 and 0 < column.position < len(cells) else filled
        texts = (re.sub(r"(?<=\D)[,;]|[,;](?=\D)", " ", " ".join(parts)) for parts in (own, filled))
        yield from filter(None, map(pattern.fullmatch, dict.fromkeys(texts)))


def _pressure_unit(layout: LogLayout, settings: Settings, column: LogColumn, notices: list[tuple[str, str]]) -> str:
    noted = {match[1] for match in _noted(layout, _UNIT_NOTE, column)}
    noted = {name for name in noted if (unit := find_unit(name)) and unit.dimension in ("pressure", "length")}
    written = column.unit or (noted.pop() if len(noted) == 1 else "")
    if settings.trace_unit:
        given, own = pressure_unit(settings.trace_unit), find_unit(written)
        has_other_zero = (
            own and own.reference in ("abs", "gauge") and (own.reference == "abs") != ("abs" in given.reference)
        )
        if own and (own.factor != given.factor or has_other_zero):
            message = f"The log says {quoted(written)}, but is read in {quoted(settings.trace_unit)} as you asked."
            notices.append(("unit_overridden", f"{message} Leave trace_unit out if the log is right."))
        return settings.trace_unit
    if not written:
        message = f"The log does not say the unit of column {quoted(column.title)}."
        raise InputError("missing_unit", f"{message} Give trace_unit, such as psig or bar.", "trace_unit")
    return written


def _timing(
    layout: LogLayout, settings: Settings, times: list[LogColumn], pressure: LogColumn, notices: list[tuple[str, str]]
) -> Timing:
    if settings.sample_interval:
        if times:
            message = f"The rows are taken to be sample_interval apart, so {_titles(times, 'and')} is not read."
            notices.append(("time_ignored", f"{message} Leave sample_interval out to use the log's own times."))
        return Timing(scale=settings.sample_interval)
    if not times:
        return Timing(scale=_noted_interval(layout, pressure, notices))
    if times[0].holds is CellKind.STAMP:
        fraction = times[-1] if times[-1].holds is CellKind.NUMBER else None
        return Timing([column for column in times if column is not fraction], fraction, 1e-3)
    return Timing(number=times[0], scale=_time_scale(times[0], settings, notices))


def _noted_interval(layout: LogLayout, pressure: LogColumn, notices: list[tuple[str, str]]) -> float:
    for match in _noted(layout, _INTERVAL_NOTE, pressure):
        number = number_in(match["value"])
        if number is None or number.value <= 0 or "," in (number.digits if number.thousands else ""):
            continue
        name = number.rest or match["unit"] or ("s" if match["is_in_seconds"] or number.value < 1 else "")
        unit = find_unit(name) if name else None
        interval = number.value * (seconds_in(name) or 0)
        interval = 1 / (number.value * unit.factor) if unit and unit.dimension == "frequency" else interval
        if interval and not (number.thousands and unit and unit.dimension == "frequency"):
            notices.append(("interval_from_notes", f"The log has no times, so they follow from {quoted(match[0])}."))
            return interval
    message = "The log has no column of times."
    for column in (column for column in layout.columns if column.cells and TIME_WORDS.search(column.name)):
        message = f"{quoted(column.title)} holds {quoted(column.cells[0])}, a form of time that hydrowiz does not know."
    raise InputError(
        "no_time", f"{message} Give sample_interval, such as 10 ms, or name the time_column.", "sample_interval"
    )


def _time_scale(column: LogColumn, settings: Settings, notices: list[tuple[str, str]]) -> float:
    named = settings.time_unit or column.unit or re.sub(r"(?i).*\bday[ _]fraction.*", "days", column.name)
    if scale := seconds_in(named) or seconds_in(column.name):
        return scale
    first = next(iter(_numbers(column)), 0.0)
    for tick, (earliest, latest) in () if column.unit else _EPOCHS:
        if earliest < first * tick < latest:
            return tick
    if column.unit or first > _LONGEST_START or _SPREADSHEET_DAYS[0] < first < _SPREADSHEET_DAYS[1]:
        doubt = f"is in {quoted(column.unit)}" if column.unit else f"starts at {first:.15g}, which may be a date"
        message = f"The time in {quoted(column.title)} {doubt}. Give time_unit: ms, s, min, h or days."
        raise InputError("unknown_unit", message, "time_unit")
    message = f"The log does not say the unit of {quoted(column.title)}, so it is read as seconds."
    notices.append(("time_unit_assumed", f"{message} If it is not, give time_unit."))
    return 1.0
