"""A session, or a row of a list, as Work."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from hydrowiz.core.answers import key_answers
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Application
from hydrowiz.errors import InputError
from hydrowiz.files.replay import is_list
from hydrowiz.files.saving import LOSES_AN_ANSWER
from hydrowiz.files.sessions import read_session
from hydrowiz.ui.case_editor import RESULTS, CaseEditor, digest
from hydrowiz.ui.rows import first_open


class Unopenable(Exception):
    """The file has faults that the wizard has no field for, so opening it would drop an answer."""

    def __init__(self, faults: Sequence[InputError]) -> None:
        super().__init__("; ".join(map(str, faults)))
        self.faults = faults


def open_work(
    path: Path, units: str | None, catalogs: Sequence[str], row: str = "", application: str | None = None
) -> CaseEditor:
    """At the results if the case is complete, else at its first open question."""
    try:
        if is_list(path):
            from hydrowiz.files.line_lists import LineList

            found = LineList(path, units, application).find(row)
            if found.faults or not found.application:
                raise Unopenable(found.faults)
            work = _filled(found.application, found.answers, units or "us", catalogs, [])
        else:
            session = read_session(path)
            work = _filled(
                session.application, session.answers, session.units, catalogs or session.catalogs, session.faults
            )
            work.extras, work.path, work.fingerprint = session.extras, path.absolute(), digest(session.content)
            if units and units != work.units:
                work.switch_units()
            work.unsaved = work.catalogs != session.catalogs
            work.stored = session.stored and (
                session.stored["status"],
                session.stored["model"],
                session.stored["count"],
            )
    except InputError as fault:
        raise Unopenable([fault]) from None
    work.place = first_open(work) or RESULTS
    return work


def _filled(
    application: Application,
    pairs: list[tuple[str, str]],
    units: str,
    catalogs: Sequence[str],
    faults: list[InputError],
) -> CaseEditor:
    work, keyed = CaseEditor(application, units, catalogs), key_answers(application, pairs)
    strict = Case(application, keyed.answers, units=units, counts=keyed.counts, catalog=work.catalog)
    if faults := [*faults, *keyed.faults, *(fault for fault in strict.faults() if fault.code in LOSES_AN_ANSWER)]:
        raise Unopenable(faults)
    work.answers, work.counts = dict(keyed.answers), keyed.counts
    work.sides = {choice: strict.side(choice) for choice in strict.layout.choices}
    work.changed()
    return work
