"""A session, or a row of a list, opened for editing."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from hydrowiz.errors import InputError
from hydrowiz.files.disk import ReadOptions
from hydrowiz.files.replay import is_list
from hydrowiz.files.sessions.reader import read_session
from hydrowiz.files.sessions.saving import LOSES_AN_ANSWER
from hydrowiz.forms.answers import key_answers
from hydrowiz.forms.bare_numbers import unsure_numbers
from hydrowiz.forms.case import Case
from hydrowiz.forms.questions import Application
from hydrowiz.ui.case_editor import RESULTS, CaseEditor, digest
from hydrowiz.ui.rows import first_open

if TYPE_CHECKING:
    from hydrowiz.files.lists.rows import ListRow


class Unopenable(Exception):
    """The file has faults that the wizard has no field for, so opening it would drop an answer."""

    def __init__(self, faults: Sequence[InputError]) -> None:
        super().__init__("; ".join(map(str, faults)))
        self.faults = faults


def open_editor(
    path: Path,
    units: str | None,
    catalogs: Sequence[str],
    row: str | ListRow,
    application: str | None,
    options: ReadOptions,
) -> CaseEditor:
    """At the results if the case is complete, else at its first open question."""
    told: list[str] = []
    try:
        if is_list(path):
            from hydrowiz.files.lists.reader import LineList

            rows = LineList(path, units, application, told.append, options)
            found = rows.find(row) if isinstance(row, str) else next((one for one in rows if _at(one) == _at(row)), row)
            told += [notice.message for notice in found.notices]
            if found.faults or not found.application:
                raise Unopenable(list(map(found.located, found.faults)))
            editor = _filled(found.application, found.answers, units or "us", catalogs, [], options)
            editor.readings.folder = path.absolute().parent
        else:
            session = read_session(path, told.append, options.encoding)
            system = session.units if session.names_units else None
            editor = _filled(
                session.application, session.answers, system, catalogs or session.catalogs, session.faults, options
            )
            editor.origins, editor.readings.folder = session.origins, path.absolute().parent
            editor.extras, editor.path, editor.fingerprint = session.extras, path.absolute(), digest(session.content)
            if units and units != editor.units:
                editor.switch_units()
            editor.unsaved = editor.catalogs != session.catalogs
            editor.stored = session.stored
    except InputError as fault:
        raise Unopenable([fault]) from None
    editor.file_remarks = told
    editor.changed(unsaved=False)
    editor.place = first_open(editor) or RESULTS
    return editor


def _at(row: ListRow) -> tuple[str, int]:
    return row.sheet, row.number


def _filled(
    application: Application,
    pairs: list[tuple[str, str]],
    system: str | None,
    catalogs: Sequence[str],
    faults: list[InputError],
    options: ReadOptions,
) -> CaseEditor:
    units = system or "us"
    editor, keyed = CaseEditor(application, units, catalogs, options), key_answers(application, pairs)
    strict = Case(application, keyed.answers, units=units, counts=keyed.counts, catalog=editor.catalog)
    faults = [*faults, *keyed.faults, *unsure_numbers(strict.layout, keyed.answers, system)]
    if faults := [*faults, *(fault for fault in strict.faults() if fault.code in LOSES_AN_ANSWER)]:
        raise Unopenable(faults)
    editor.answers, editor.counts = dict(keyed.answers), keyed.counts
    editor.sides = {choice: strict.side(choice) for choice in strict.layout.choices}
    editor.changed()
    return editor
