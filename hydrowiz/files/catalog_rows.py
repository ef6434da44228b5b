"""Read the rows of one catalog file."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from hydrowiz.errors import InputError, listed, quoted
from hydrowiz.files.disk import ReadOptions
from hydrowiz.files.tables.cells import Cell, some_of, too_many
from hydrowiz.files.tables.headers import (
    Head,
    HeadedTable,
    as_told,
    cell_at,
    column_cure,
    find_sheets,
    is_total,
    refuse_repeats,
)
from hydrowiz.files.tables.marks import Marks
from hydrowiz.files.tables.plant_names import CATALOG_KEYS, gist, is_no_answer, without_remark
from hydrowiz.files.tables.reader import read_grids
from hydrowiz.forms.catalog import USUAL_INTAKE, Model, connection_name, material_names
from hydrowiz.forms.keys import normal, one_edit_apart
from hydrowiz.units import kinds, si
from hydrowiz.units.reader import is_bare, read_quantity, with_unit
from hydrowiz.units.sizes import read_size

MAX_MODELS = 10_000
_REQUIRED = ("model", "rating", "gas_volume", "max_displacement")
# What each figure is, and the least and the most that any vessel has, in SI. A rating is over the atmosphere.
_FIGURES = {
    "rating": (kinds.PRESSURE, 1e-9, 30_000 * si.PSI),
    "gas_volume": (kinds.VOLUME, 1e-7, 1000),
    "max_displacement": (kinds.VOLUME, 1e-8, math.inf),
    "diameter": (kinds.DIAMETER, 1e-3, 20),
    "height": (kinds.DIAMETER, 1e-3, 100),
    "weight": (kinds.WEIGHT, 1e-9, 1e6),
}
_FIELDS = {"model": "name", "connection_size": "port", "connection_type": "connection"}  # that Model names otherwise
_LONGEST_NAME = 60
_USUAL_NAMES = {
    "connection_size": ("connection",),
    "note": ("notes",),
    "separator": ("type",),
    "rating": ("pn", "pressure rating", "design pressure", "mawp"),
    "wetted_material": ("wetted materials", "wetted parts"),
}
_OWN_KEYS = {gist(key): key for key in CATALOG_KEYS}
_KEYS = {gist(name): key for key, names in _USUAL_NAMES.items() for name in names} | _OWN_KEYS
_PN = re.compile(r"PN ?(\d+(?:[.,]\d)?)", re.IGNORECASE)


def _is_key(header: str) -> bool:
    return gist(header) in _KEYS


def read_models(path: Path, tell: Callable[[str], None], options: ReadOptions) -> list[Model]:
    """Every model. A bad row refuses the whole catalog, since a pick from the rest could mislead."""
    grids = read_grids(path, _is_key, MAX_MODELS, "a catalog", options.encoding)
    for notice in (notice for grid in grids for notice in grid.notices):
        tell(notice)
    sheets = [sheet for grid in grids for sheet in find_sheets(grid, _is_key)]
    found = [sheet._replace(heads=_heads(sheet, tell, options)) for sheet in sheets]
    lacking = [[key for key in _REQUIRED if key not in {head.key for head in sheet.heads}] for sheet in found]
    if missing := min(lacking, key=len, default=list(_REQUIRED)):
        raise InputError(
            "catalog",
            f"The catalog has no column {listed(missing)}. Head each column with its unit, as in 'gas_volume (L)'.",
        )
    sheets = [sheet for sheet, keys in zip(found, lacking, strict=True) if not keys]
    if sum(len(sheet.rows) for sheet in sheets) > MAX_MODELS:
        raise too_many(MAX_MODELS, "a catalog")
    marks = Marks.of(sheets, lambda key: key in (*_FIGURES, "connection_size"))
    models: dict[str, Model] = {}
    faults: list[str] = []
    for sheet, number, cells in ((each, *row) for each in sheets for row in each.rows):
        if sum(bool(cell.text) for cell in cells) == 1 or is_total(cells):
            continue  # a heading, a footnote or a sum
        try:
            if overflow := sheet.overflow(number, cells):
                raise overflow
            model = _model(number, {head: cell_at(cells, head) for head in sheet.heads}, marks)
            if normal(model.name) in models:
                raise InputError("catalog", f"Row {number}: the model {quoted(model.name)} is listed twice. Keep one.")
            models[normal(model.name)] = model._replace(catalog=str(path))
        except InputError as fault:
            faults.append(fault.message)
    if faults:
        more = [f"{len(faults) - 8:,} more rows have faults."] if len(faults) > 8 else []
        raise InputError("catalog", " ".join([*faults[:8], *more]))
    if not models:
        raise InputError("catalog", "The catalog lists no models. Add a row for each.")
    return list(models.values())


def _heads(sheet: HeadedTable, tell: Callable[[str], None], options: ReadOptions) -> list[Head]:
    """The columns that a catalog uses. `tell` hears of the others."""
    # The flags serve the run's lists too, where a column such as Rating may have to be passed through.
    heads = [head if head.key in _REQUIRED else as_told(head, options, _is_key) for head in sheet.heads if head.text]
    own = {_OWN_KEYS.get(gist(head.key)) for head in heads}
    used, unused = [], []
    for head in (head for head in heads if head.key):
        key = _KEYS.get(gist(head.key))
        if key and (gist(head.key) in _OWN_KEYS or key not in own or key == "wetted_material"):
            used.append(head._replace(key=key, unit="barg" if head.key == "pn" else head.unit))
        elif meant := [key for key in CATALOG_KEYS if len(key) >= 6 and one_edit_apart(head.key, key)]:
            raise InputError("unknown_key", f"The column {quoted(head.text)} looks like '{meant[0]}'. Correct it.")
        else:
            unused.append(quoted(head.text))
    if unused:
        tell(f'These columns are not used: {some_of(unused, 30)}. If one should be, pass --column "HEADER=KEY".')
    refuse_repeats(head for head in used if head.key != "wetted_material")
    return used


def _model(number: int, cells: dict[Head, Cell], marks: Marks) -> Model:
    fields: dict[str, Any] = {"wetted": ()}
    for head, cell in cells.items():
        if head.key not in _REQUIRED and (not cell.text or (head.key != "series" and is_no_answer(cell.text))):
            continue
        if head.key == "wetted_material":  # a shell and its bladder may each have a column
            fields["wetted"] += material_names(cell.text[:200])
            continue
        try:
            fields[_FIELDS.get(head.key, head.key)] = _value(head, cell, marks)
        except InputError as fault:
            raise InputError(fault.code, f"{head.place(number)}: {fault.message}") from None
    model = Model(**fields)
    if model.diameter and model.height and model.gas_volume > math.pi / 4 * model.diameter**2 * model.height:
        words = "its gas volume is more than its whole housing holds"
    elif model.max_displacement > model.gas_volume:
        words = "its displacement is more than its gas volume"
    else:
        return model
    raise InputError("catalog", f"Row {number}, model {quoted(model.name)}: {words}. Check both, and their units.")


def _value(head: Head, cell: Cell, marks: Marks) -> str | float:
    key, text = head.key, " ".join(cell.text.split())
    if cell.fault or (cell.is_date and key != "note"):
        date = "The cell holds a date. Format the column as text, and type it again."
        raise InputError("bad_cell", cell.fault or date)
    if not text:
        raise InputError("catalog", "the cell is empty. Fill it in, or delete the row.")
    if key in _FIGURES:
        return _figure(head, marks.plain(cell._replace(text=without_remark(cell.text))))
    if key == "connection_size":
        return read_size(with_unit(marks.plain(cell), head.unit), "metric")
    if key == "connection_type":
        return connection_name(normal(text).rstrip("."))
    if key == "model" and len(text) > _LONGEST_NAME:
        raise InputError("catalog", f"the text is over the limit of {_LONGEST_NAME} characters. Shorten it.")
    if key == "separator" and (text := text.lower()) not in USUAL_INTAKE:
        raise InputError("catalog", f"choose {listed(USUAL_INTAKE)}, or leave the cell empty. {column_cure(head)}")
    return text


def _figure(head: Head, text: str) -> float:
    kind, least, most = _FIGURES[head.key]
    if head.key == "rating" and (nominal := _PN.fullmatch(text)):
        text = f"{nominal[1]} barg"
    if is_bare(text) and not head.unit:
        cure = f"Put it in the header, as in '{head.key} ({kind.us})'."
        raise InputError("missing_unit", f"{quoted(text)} has no unit. {cure}")
    value = read_quantity(with_unit(text, head.unit), kind) - (si.ATMOSPHERE if kind is kinds.PRESSURE else 0)
    if not least <= value <= most:
        raise InputError("catalog", "no vessel has such a value. Check it and its unit.")
    return value
