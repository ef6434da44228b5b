"""Pasted text: an answer with line breaks in it, or rows of a spreadsheet for a Repeat."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import zip_longest

from hydrowiz.errors import InputError, listed, quoted
from hydrowiz.files.tables.cells import Cell, cell_text
from hydrowiz.files.tables.headers import split_head
from hydrowiz.files.tables.marks import Marks, proven_marks
from hydrowiz.files.tables.plant_names import gist
from hydrowiz.files.tables.separators import ONE_COLUMN, SPACES, separator_of, split_line
from hydrowiz.forms.answers import too_many
from hydrowiz.forms.bare_numbers import BARE_NUMBER
from hydrowiz.forms.layout import InCopy, Layout, layout_of
from hydrowiz.forms.questions import Question, Repeat
from hydrowiz.forms.readers import Lines, Many, Reader
from hydrowiz.ui.case_editor import CaseEditor
from hydrowiz.ui.rows import columns_of
from hydrowiz.units.reader import stray_bare_numbers, with_unit


def is_several(text: str) -> bool:
    """Whether the text has several lines or cells."""
    return any(char in text.strip() for char in "\n\t")


def as_one_answer(text: str, reader: Reader | None) -> str:
    """Pasted text as it goes into one field. Numbers are never run together, since 1 and 200 would read as 1 200."""
    if not is_several(text):
        return text.strip("\n\t")
    if isinstance(reader, Lines):
        return text.strip().replace("\t", " ")
    parts = [part.strip() for part in re.split(r"[\n\t]", text) if part.strip()]
    if isinstance(reader, Many):
        return "; ".join(parts)
    if type(reader) is Reader:
        return ", ".join(parts)
    raise InputError("conflict", f"Nothing was pasted: that is {len(parts)} values, and this field takes one.")


def paste_rows(editor: CaseEditor, start: InCopy, text: str) -> str:
    """Fill a Repeat from `start` on, as a spreadsheet would, and say what was done. `start.rest` may be empty.

    A first row that names the keys, as in "Length (m)", says which column is which. Without one the cells go to the
    Repeat's columns in order, from the question with the caret. A decimal mark that some cells prove holds for all.
    """
    layout, repeat = layout_of(editor.application), start.repeat
    rows, separator = _cells(text, layout, repeat)
    heads = [_head(cell, layout, repeat) for cell in rows[0]]
    skipped = []
    if any(heads):
        skipped = [quoted(cell) for cell, head in zip(rows.pop(0), heads, strict=True) if cell and not head]
    else:
        heads = [(key, "") for key in _columns_from(start, layout)]
    keys = [head[0] for head in heads if head]
    if not rows or len(set(keys)) < len(keys):
        raise InputError("conflict", "Nothing was pasted: the header has no rows under it, or names a column twice.")
    width = max(map(len, rows))
    if width > len(heads):
        cure = f"Paste {listed(keys, 'and')} only, or copy a row of column names with them."
        raise InputError("conflict", f"Nothing was pasted: a row has {width} cells. {cure}")
    if (last := start.number + len(rows) - 1) > repeat.limit:
        raise too_many(repeat, last)

    columns = [(head, cells) for head, cells in zip(heads, zip_longest(*rows, fillvalue=""), strict=False) if head]
    readers = {key: _question(layout, repeat, key).reader for key in keys}
    proven = (proven_marks(map(Cell, cells), key) for (key, _), cells in columns if readers[key].numeric)
    marks, answers = Marks(set().union(*proven), separator), {}
    for (key, unit), cells in columns:
        reader = readers[key]
        typed = [with_unit(_settled(cell, marks) if reader.numeric else cell, unit) for cell in cells]
        for index, doubt in stray_bare_numbers(typed, reader.kind.unit(editor.units) if reader.kind else ""):
            raise InputError(BARE_NUMBER, f"Nothing was pasted. Row {index + 1}: {doubt}")
        for number, cell in enumerate(typed, start.number):
            answers[InCopy(repeat, number, key).key] = cell and editor.spelled(_question(layout, repeat, key), cell)
    before = editor.snapshot()
    editor.fill(answers)
    editor.allow_undo(before)
    noun = repeat.label.lower() if len(rows) == 1 else f"{repeat.label.lower()}s"
    words = f"Pasted {len(rows):,} {noun}: {', '.join(head[0] for head in heads[:width] if head)}."
    return f"{words} Left out: {', '.join(skipped)}." if skipped else words


def _settled(cell: str, marks: Marks) -> str:
    """A cell such as 1,200, written so that it reads only one way."""
    try:
        return marks.plain(Cell(cell))
    except InputError as fault:
        raise InputError(fault.code, f"Nothing was pasted. {fault.message}") from None


def _cells(text: str, layout: Layout, repeat: Repeat) -> tuple[list[list[str]], str]:
    """The rows, and what parts their cells."""
    lines = [line for line in text.split("\n") if line.strip()]
    separator = "\t"  # as a spreadsheet copies cells
    if separator not in text:
        separator = separator_of(
            lines[:30], lambda cells: sum(bool(_head(c, layout, repeat)) for c in cells), ONE_COLUMN
        )
    if separator == SPACES:
        separator = ONE_COLUMN  # 1 200 and 1 1/2 are each one value
    rows = [list(map(cell_text, split_line(line, separator))) for line in lines]
    for row in rows:
        while row and not row[-1]:
            row.pop()
    return [row for row in rows if row] or [[""]], separator


def _question(layout: Layout, repeat: Repeat, key: str) -> Question:
    question = layout.question(InCopy(repeat, 1, key).key)
    assert question
    return question


def _head(cell: str, layout: Layout, repeat: Repeat) -> tuple[str, str] | None:
    """The key and the unit that a header's cell names."""
    keys = {
        gist(name): key for key in layout.keys_within(repeat) for name in (_question(layout, repeat, key).label, key)
    }
    name, unit = split_head(cell, lambda name: gist(name) in keys)
    return (keys[gist(name)], unit) if gist(name) in keys else None


def _columns_from(start: InCopy, layout: Layout) -> Sequence[str]:
    columns = columns_of(layout, start.repeat)
    if start.rest in columns:
        return columns[columns.index(start.rest) :]
    return [start.rest] if layout.question(start.key) else columns
