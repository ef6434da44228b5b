"""Read a pipeline's profile from a survey's CSV or XLSX file."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any

from hydrowiz.errors import InputError, listed, quoted
from hydrowiz.files.tables.cells import Cell, column_letter, too_many
from hydrowiz.files.tables.headers import Head, HeadedTable, cell_at, find_sheets, is_named, is_total, split_head
from hydrowiz.files.tables.marks import Marks
from hydrowiz.files.tables.reader import read_grids
from hydrowiz.forms.keys import normal
from hydrowiz.physics.pipes.profile import (
    CHAINAGE_RANGE,
    ELEVATION_RANGE,
    MAX_POINTS,
    OUT_OF_ORDER_CURE,
    Profile,
    without_station_mark,
)
from hydrowiz.units import kinds
from hydrowiz.units.reader import is_bare, read_quantity, stray_bare_numbers, with_unit
from hydrowiz.units.table import find_unit


def _words(*groups: str) -> tuple[frozenset[str], ...]:
    return tuple(frozenset(group.split()) for group in groups)


# The words of a heading, in groups. An earlier group wins, so any level of the pipe beats the ground's.
_CHAINAGES = _words(
    "chainage ch chg station sta stn stationing kp kilometer kilometre mp milepost cumulative cum", "distance dist"
)
_ON_THE_PIPE = _words("centerline centreline center centre cl", "crown soffit obvert top", "invert inv il bop bottom")
_LEVEL, _PIPE, _GROUND, _NO_LEVEL, _NO_CHAINAGE = _words(
    "elevation elev el level lvl rl height altitude z",
    "pipe pipeline main",
    "ground gl ngl egl fgl surface terrain road dem dtm",
    "depth cover diameter dia size hgl hydraulic head pressure slope gradient difference diff change length",
    "offset partial incremental between name",
)
_FILLERS = frozenset(("reduced", "of", "first", "design", "proposed"))
_IMPLIED_UNITS = {"kp": "km", "kilometer": "km", "kilometre": "km", "mp": "mi", "milepost": "mi"}
_UNIT_OF_LEVELS = {"km": "m", "mi": "ft"}
_DATUM = re.compile(r"[\s_]*(a\.?o\.?d|a\.?h\.?d|a\.?m?\.?s\.?l|msl|navd ?88|ngvd ?29)\.?$", re.IGNORECASE)
_PLAIN_NUMBERS = re.compile(r"(?:-?\d{1,9}(?:\.\d{1,20})?\n)*", re.ASCII)
_LEAST_SLIP = 1.0  # m; in a dense survey, a smaller step than this is only its roughness

Rows = Sequence[tuple[int, list[Cell]]]


@lru_cache(maxsize=1024)
def _words_in(name: str) -> frozenset[str]:
    """A heading's words. I.L. is one word, and GroundLevel is two."""
    joined = re.sub(r"\b(\w)[./](?=\w\b)", r"\1", name.replace("_", " "))
    return frozenset(re.findall(r"[^\W\d_]+", re.sub(r"ground|pipe(?!line)|invert|crown", r" \g<0> ", joined)))


def _chainage_rank(name: str) -> int | None:
    words = _words_in(name)
    if words & (_NO_CHAINAGE | _LEVEL):
        return None
    return next((rank for rank, group in enumerate(_CHAINAGES) if words & group), None)


def _elevation_rank(name: str) -> int | None:
    """How well a heading speaks of the pipe's own level: 0 is best. None if it is no level at all."""
    words = _words_in(name)
    if words & _NO_LEVEL or ("water" in words and not words & _PIPE) or _chainage_rank(name) is not None:
        return None
    if words & _GROUND and not words & _PIPE:
        return 5
    if (part := next((rank for rank, group in enumerate(_ON_THE_PIPE) if words & group), None)) is not None:
        return part
    if words & _PIPE:
        return 0 if words & _LEVEL else 4 if words == {"pipe"} else None
    return (3 if words <= _LEVEL | _FILLERS else 4) if words & _LEVEL else None


def _is_heading(name: str) -> bool:
    return len(_words_in(name)) <= 5 and (_chainage_rank(name), _elevation_rank(name)) != (None, None)


def load(path: Path, settings: Mapping[str, Any], progress: Callable[[float], None]) -> Profile:
    """Every point of the file. The `settings` are the answers `unit`, `chainage_column` and `elevation_column`."""
    named = {split_head(settings[key], bool)[0] for key in ("chainage_column", "elevation_column") if settings.get(key)}

    def is_heading(name: str) -> bool:
        return name in named or _is_heading(name)

    grids = read_grids(path, is_heading, MAX_POINTS, "a profile", settings.get("encoding", ""))
    progress(0.5)
    sheets = [_with_units(sheet) for grid in grids for sheet in find_sheets(grid, is_heading)]
    tables = [
        (sheet, along, height)
        for sheet in sheets
        if (along := _column(sheet, "chainage_column", settings))
        and (height := _column(sheet, "elevation_column", settings))
    ]
    if not tables:
        given = "".join(f" headed {quoted(name)} or" for key, name in settings.items() if name and "_column" in key)
        cure = (
            "Head them like 'chainage (m)' and 'elevation (m)', or name them in chainage_column and elevation_column."
        )
        found = f" It has {listed((quoted(head.text) for head in sheets[0].heads[:12]), 'and')}." if sheets else ""
        raise InputError(
            "file", f"It has no columns{given.removesuffix(' or') or ' of chainage and elevation'}.{found} {cure}"
        )
    names = list(dict.fromkeys(sheet.grid.name for sheet, _, _ in tables))
    if len(names) > 1:
        raise InputError("file", f"The sheets {listed(map(quoted, names), 'and')} each hold a profile. Keep one.")

    points: list[tuple[int, float, float]] = []
    unit = settings.get("unit") or ""
    for sheet, along, height in tables:  # several, if the heading is repeated on each printed page
        rows = _rows_of_points(sheet, along, height)
        chainages = _lengths(sheet, along, rows, along.unit or unit, CHAINAGE_RANGE)
        elevations = _lengths(sheet, height, rows, height.unit or _UNIT_OF_LEVELS.get(unit, unit), ELEVATION_RANGE)
        points += zip([number for number, _ in rows], chainages, elevations, strict=True)
    sheet, along, height = tables[0]
    profile = _in_order(points)._replace(chainage_column=along.text, column=height.text)
    _refuse_impossible(profile)
    notices = [*sheet.grid.notices, *_long_gaps(profile)]
    others = [quoted(head.text) for head in sheet.heads if _is_heading(head.key) and head not in (along, height)]
    if others and not named:
        used = f"The chainages are from {quoted(along.text)} and the elevations from {quoted(height.text)}"
        notices.append(
            f"{used}, not {listed(others[:6])}. To use others, name the column of chainages and that of elevations."
        )
    return profile._replace(notices=notices)


def _with_units(sheet: HeadedTable) -> HeadedTable:
    """The sheet with each heading's unit: 'm AOD' is m, Distance_m is in m, and KP is in km."""
    heads = []
    for head in sheet.heads:
        key, unit = (head.key, head.unit) if head.unit else split_head(_DATUM.sub("", head.text), bool, whole=False)
        unit = _DATUM.sub("", unit)
        if unit and not find_unit(unit) and _words_in(normal(unit)) & frozenset().union(*_ON_THE_PIPE, _PIPE, _GROUND):
            key, unit = f"{key}_{normal(unit)}", ""  # Level (invert)
        implied = next((_IMPLIED_UNITS[word] for word in _words_in(key) if word in _IMPLIED_UNITS), "")
        heads.append(head._replace(key=key, unit=unit or implied))
    return sheet._replace(heads=heads)


def _column(sheet: HeadedTable, key: str, settings: Mapping[str, Any]) -> Head | None:
    """The column that the answer `key` names, by its heading or its letter, or else the best one."""
    if name := settings.get(key):
        by_letter = (head for head in sheet.heads if column_letter(head.position) == name.upper())
        return next((head for head in sheet.heads if is_named(head, name)), None) or next(by_letter, None)
    ranks = {}
    for head in sheet.heads:
        rank = _chainage_rank(head.key) if key == "chainage_column" else _elevation_rank(head.key)
        unit = find_unit(head.unit)
        # A column such as 'Pipe (mm)' is a bore.
        if rank is None or (unit and (unit.dimension != "length" or (head.key == "pipe" and unit.factor < 0.3))):
            continue
        # A column with no numbers is a remark or is unused. A Station with no unit may be only the points' numbers.
        has_numbers = any(re.match(r"[-+−.,]?\d", cell_at(cells, head).text) for _, cells in sheet.rows)
        ranks[head] = (not has_numbers, key == "chainage_column" and not head.unit, rank)
    best = [head for head in ranks if ranks[head] == min(ranks.values())]
    if len(best) > 1:
        names = listed((quoted(head.text) for head in best), "and")
        raise InputError("repeated_column", f"The columns {names} mean the same. Name one in {key}.")
    return best[0] if best else None


def _rows_of_points(sheet: HeadedTable, along: Head, height: Head) -> list[tuple[int, list[Cell]]]:
    """The rows that hold a point, or should. Headings, footnotes and sums are left out."""
    rows = []
    for number, cells in sheet.rows:
        if len(cells) > sheet.width and (overflow := sheet.overflow(number, cells)):
            raise overflow
        chainage, elevation = cell_at(cells, along), cell_at(cells, height)
        if not chainage.text[:1].isdigit() or not cells[0].text[:1].isdigit():
            is_remark = not elevation.text and not re.match(r"[-+−.,]?\d", chainage.text) and not chainage.fault
            if is_remark or is_total(cells):
                continue
        rows.append((number, cells))
    return rows


def _lengths(sheet: HeadedTable, head: Head, rows: Rows, unit: str, allowed: tuple[float, float]) -> list[float]:
    """One column, in m. Its bare numbers are in `unit`."""
    texts, found = [cell_at(cells, head).text for _, cells in rows], find_unit(unit)
    is_plain = sheet.grid.delimiter != ";" and _PLAIN_NUMBERS.fullmatch("\n".join(texts) + "\n")
    if is_plain and found and found.dimension == "length" and not found.reference:
        lengths = [float(text) * found.factor for text in texts]
    else:
        for index, doubt in stray_bare_numbers(texts, unit):
            raise InputError("bare_number", f"{head.place(rows[index][0])}: {doubt}")
        marks, lengths = Marks.of([sheet], lambda key: key == head.key or _is_heading(key)), []
        for number, cells in rows:
            try:
                lengths.append(_length(cell_at(cells, head), unit, marks))
            except InputError as fault:
                raise InputError(fault.code, f"{head.place(number)}: {fault.message}") from None
    low, high = allowed
    for (number, _), text, length in zip(rows, texts, lengths, strict=True):
        if not low <= length <= high:  # surveys mark a missing level with a number such as -9999
            words = f"{quoted(text)} is outside {low:,.0f} to {high:,.0f} m"
            raise InputError("out_of_range", f"{head.place(number)}: {words}. Correct it, or delete the row.")
    return lengths


def _length(cell: Cell, unit: str, marks: Marks) -> float:
    if cell.fault or cell.is_date or not cell.text:
        why = "The cell holds a date. Retype it as a number." if cell.is_date else "The cell is empty. Fill it in."
        raise InputError("bad_cell", cell.fault or why)
    text = marks.plain(cell)
    number_alone = without_station_mark(text)
    if is_bare(number_alone) and not unit:
        cure = "Put it in the heading, as in 'elevation (m)', or give profile_unit."
        raise InputError("missing_unit", f"{quoted(text)} has no unit. {cure}")
    # Under a heading in km, the station 1+250 is 1 km and 250 m.
    return read_quantity(with_unit(number_alone, "m" if number_alone != text and unit == "km" else unit), kinds.LENGTH)


def _in_order(points: list[tuple[int, float, float]]) -> Profile:
    """The profile. A point that is listed twice running, as at the top of a new page, counts once."""
    if len(points) > MAX_POINTS:
        raise too_many(MAX_POINTS, "a profile")
    points = [next(same) for _, same in groupby(points, key=lambda point: point[1:])]
    for (row_before, before, _), (row, chainage, _) in pairwise(points):
        if chainage <= before:
            words = f"The chainage in row {row} is not past that in row {row_before}."
            raise InputError("out_of_order", f"{words} {OUT_OF_ORDER_CURE}")
    if len(points) < 2:
        raise InputError("file", "A profile needs at least two points: the pump and the outlet. Add a row for each.")
    rows, chainages, elevations = map(list, zip(*points, strict=True))
    return Profile(chainages, elevations, rows)


def _refuse_impossible(profile: Profile) -> None:
    """Refuse what no route does, but a slipped decimal mark or a wrong column does."""
    rises = [after - before for before, after in pairwise(profile.elevations)]
    runs = [max(after - before, _LEAST_SLIP) for before, after in pairwise(profile.chainages)]
    steps = pairwise(zip(rises, runs, strict=True))
    for row, ((up, run_up), (down, run_down)) in zip(profile.rows[1:], steps, strict=False):
        if up * down < 0 and abs(up) > run_up and abs(down) > run_down:
            height = f"{min(abs(up), abs(down)):,.4g} m {'above' if up > 0 else 'below'} both its neighbors"
            cure = "Check its decimal mark and the chainage's unit. If it is right, add points on either side of it."
            raise InputError(
                "contradiction", f"The point in row {row} lies {height}, further than they are from it. {cure}"
            )
    if (climb := sum(map(abs, rises))) > 1.001 * profile.span:
        columns = f"{quoted(profile.column)} climbs and falls {climb:,.4g} m, but {quoted(profile.chainage_column)}"
        cure = "Check the chainage's unit (profile_unit), or name another column in chainage_column."
        raise InputError("contradiction", f"{columns} runs only {profile.span:,.4g} m. {cure}")


def _long_gaps(profile: Profile) -> Iterator[str]:
    """A sentence for each stretch with no point that is over a quarter of the main, and ten times the usual one."""
    runs = [after - before for before, after in pairwise(profile.chainages)]
    least = max(profile.span / 4, 10 * sorted(runs)[(len(runs) - 1) // 2])
    for index in (index for index, run in enumerate(runs) if run > least):
        start, end = profile.chainages[index : index + 2]
        yield (
            f"The survey has no point from chainage {start:,.0f} m to {end:,.0f} m (rows {profile.rows[index]} and"
            f" {profile.rows[index + 1]}). It is taken as an even slope, but a summit may hide there: survey it."
        )
