"""What a wizard does apart from asking: begin, open, resume, autosave and save."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from hydrowiz import applications
from hydrowiz.errors import InputError
from hydrowiz.files.catalogs import load_catalog, resolve_catalogs
from hydrowiz.files.disk import AS_SAVED, ReadOptions
from hydrowiz.files.inputs import files_named
from hydrowiz.files.replay import Options
from hydrowiz.files.sessions.drafts import Draft, DraftLock, DraftStore
from hydrowiz.files.sessions.reader import has_comments
from hydrowiz.files.sessions.saving import save_session
from hydrowiz.forms.answers import key_answers
from hydrowiz.forms.evaluate import Outcome
from hydrowiz.forms.layout import layout_of
from hydrowiz.forms.origins import ASSUMED, CARRIED, Measurement
from hydrowiz.forms.project import PROJECT_KEYS
from hydrowiz.forms.questions import Application
from hydrowiz.results.result import NextStep
from hydrowiz.ui import paths
from hydrowiz.ui.browsing import EXAMPLES, Browser
from hydrowiz.ui.case_editor import CaseEditor, digest
from hydrowiz.ui.comparison import Comparison
from hydrowiz.ui.opening import open_editor
from hydrowiz.ui.rows import first_row
from hydrowiz.units.convert import convert

if TYPE_CHECKING:
    from hydrowiz.files.lists.rows import ListRow

REPORTS = (".pdf", ".html", ".htm", ".txt")
CONVERT = "Type a quantity, such as 150 psig, or 150 psig to bara"
WHICH_ROW = "The row's tag, or its number in the spreadsheet"
_OF_ONE_DOCUMENT = ("document_number", "revision")  # project details that do not carry over to another calculation


def converted(text: str) -> str:
    """What the converter says to "150 psig", or to "150 psig to bara"."""
    quantity, _, target = text.partition(" to ")
    try:
        number, unit = convert(quantity, target.strip() or None)
    except InputError as fault:
        return fault.message if text.strip() else ""
    return f"= {number + 0.0:.6g} {unit}"


def report_objection(path: Path) -> str:
    """What to ask before a report overwrites `path`, if anything."""
    return f"{path.name} exists." if os.path.exists(path) else ""


def has_part(outcome: Outcome, part: str) -> bool:
    """Whether the report has this part, such as the "tag"."""
    return any(sheet.role == "paper" and sheet.part == part for sheet in outcome.sheets)


def checkable() -> list[Application]:
    """The applications that can check an installed unit."""
    return [found for name in applications.NAMES if layout_of(found := applications.find(name)).installed_keys()]


def draft_words(draft: Draft) -> str:
    """A draft in a few words."""
    marks = draft.state.get("origins", {}).get("measured", {})
    answers = {key: text for key, text in draft.state.get("answers", {}).items() if marks.get(key) != [text, ASSUMED]}
    when = time.strftime("%d %b %H:%M", time.localtime(draft.saved_at))
    count = "1 answer" if len(answers) == 1 else f"{len(answers):,} answers"
    name = answers.get("tag") or ", ".join(list(answers.values())[:3])[:30]
    return " · ".join(filter(None, (str(draft.state.get("application", "")).capitalize(), name, count, when)))


class _OpenCase:
    """A case in this wizard, with its draft. `parent` is the case from whose result it was continued."""

    def __init__(self, editor: CaseEditor, parent: _OpenCase | None = None, hold: DraftLock | None = None) -> None:
        self.editor = editor
        self.parent = parent
        self.hold = hold
        self.comparison = Comparison(editor)
        self.carried: dict[str, str] = {}  # the answers that the parent last handed it
        self.autosaved: object = None

    def discard_draft(self) -> None:
        if self.hold:
            self.hold.discard()
        self.hold = None


class Workspace:
    """The case in hand, those that it was continued from or as, and the files behind them."""

    def __init__(self, units: str | None = None, catalogs: Sequence[str] = (), options: ReadOptions = AS_SAVED) -> None:
        load_catalog(catalogs, options=options)  # refuse a bad one before the screen is taken
        self.options = options
        self.units_asked = units
        self.units = units or "us"
        self.catalogs = list(catalogs)
        self.store = DraftStore()
        self.browser = Browser(Options(units, self.catalogs, reading=options))
        self.cut_off = False  # whether a hang-up or a signal ends the wizard, and not its user
        self._lists: list[str] = []  # those from which a row was opened
        self._cases: list[_OpenCase] = []
        self._in_hand: _OpenCase | None = None

    @property
    def editor(self) -> CaseEditor | None:
        """The case in hand."""
        return self._in_hand.editor if self._in_hand else None

    @property
    def comparison(self) -> Comparison:
        """The cases that are kept beside the one in hand."""
        assert self._in_hand
        return self._in_hand.comparison

    @property
    def has_unsaved(self) -> bool:
        """Whether any open case has answers that are in no session file."""
        return any(case.editor.unsaved and not case.editor.is_blank for case in self._cases)

    def _take_up(self, editor: CaseEditor, hold: DraftLock | None = None) -> None:
        self.close()
        self._in_hand = _OpenCase(editor, hold=hold)
        self._cases = [self._in_hand]

    def begin(self, application: Application, *, installed: bool = False) -> None:
        """A new case. Unsaved work that was in hand stays behind as a draft."""
        editor = CaseEditor(application, self.editor.units if self.editor else self.units, self.catalogs, self.options)
        editor.required_keys = set(layout_of(application).installed_keys()) if installed else set()
        editor.assume(editor.case.layout.questions)
        editor.place = first_row(editor)
        self._take_up(editor)

    def begin_named(self, name: str) -> None:
        """A new case of the application of this name."""
        self.begin(applications.find(name))

    def open(self, path: Path, row: str | ListRow = "", application: str | None = None) -> None:
        """A session, or a row of a list. Raises Unopenable."""
        self._take_up(editor := open_editor(path, self.units_asked, self.catalogs, row, application, self.options))
        if editor.path and not editor.path.is_relative_to(EXAMPLES):
            self.store.remember(editor.path)
        else:  # an example is never saved over
            editor.path = None
            self._lists.append(os.path.abspath(path))

    def resume(self, draft: Draft) -> None:
        """Go on with a draft as it is now, at the question where it stopped."""
        hold, draft = self.store.take(draft.path)
        try:
            editor = CaseEditor.restored(draft.state, self.options)
        except (KeyError, TypeError, ValueError, InputError) as error:
            hold.release()
            damaged = f"The autosave {draft.path} is damaged. Its answers can still be read there."
            raise error if isinstance(error, InputError) else InputError("file", damaged) from None
        self._take_up(editor, hold)

    def discard(self, draft: Draft) -> None:
        """Delete a draft, unless it is no longer the one that the user was shown."""
        hold, present = self.store.take(draft.path)
        if present.state != draft.state:
            hold.release()
            raise InputError("file", "Another wizard has gone on with that work in the meantime, so it is kept.")
        hold.discard()

    def offered(self) -> Draft | None:
        """The newest draft of the application in hand, while nothing has been typed."""
        editor = self.editor
        if editor is None or not editor.is_blank:
            return None
        return next((d for d in self.store.drafts() if d.state.get("application") == editor.application.name), None)

    def follow(self, link: NextStep) -> int:
        """Continue as another application, and return how many answers were carried over. `back` returns.

        Following the same link again finds what was typed there. Only answers that have changed here replace it.
        """
        parent = self._in_hand
        assert parent
        source, application = parent.editor, applications.find(link.application)
        is_another_vessel = not application.quick and application is not source.application
        own = (*_OF_ONE_DOCUMENT, "tag") if is_another_vessel else _OF_ONE_DOCUMENT
        details = {key: source.answers[key] for key in PROJECT_KEYS if key in source.answers and key not in own}
        answers = key_answers(application, details | dict(link.answers)).answers
        case = next((c for c in self._cases if c.parent is parent and c.editor.application is application), None)
        if case is None:
            case = _OpenCase(CaseEditor(application, source.units, source.catalogs, self.options), parent)
            case.editor.readings.folder = source.readings.folder
            case.editor.assume(case.editor.case.layout.questions)
            case.editor.revealed |= {"tag"} if is_another_vessel else set()
            self._cases.append(case)
        editor = case.editor
        if answers != case.carried:
            was_unsaved = editor.unsaved or bool(editor.path)
            dropped = {key: "" for key, text in case.carried.items() if key not in answers}
            editor.fill(dropped | {key: text for key, text in answers.items() if case.carried.get(key) != text})
            editor.unsaved, case.carried = was_unsaved, answers  # until it is edited, the parent holds all of it
        sources = key_answers(application, link.measured).answers
        marks = {key: Measurement(text, sources.get(key, CARRIED)) for key, text in answers.items()}
        editor.origins = editor.origins.marking(marks)
        editor.changed(unsaved=False)
        editor.place = first_row(editor)
        self._in_hand = case
        return len(link.answers)

    def back(self) -> bool:
        """Return to the result that this case was continued from, if there is one."""
        if self._in_hand is None or self._in_hand.parent is None:
            return False
        self.autosave()
        self._in_hand = self._in_hand.parent
        return True

    def use_catalogs(self, text: str) -> None:
        """Pick from the catalogs named in `text`, joined by semicolons."""
        names = resolve_catalogs(name.strip() for name in text.split(";") if name.strip())
        load_catalog(names, options=self.options)
        self.catalogs[:] = names  # the browser holds this list too
        if self.editor:
            self.editor.use_catalogs(names)

    def autosave(self) -> None:
        """Write each draft that has moved since it was last written."""
        for case in self._cases:
            editor = case.editor
            if editor.unsaved and (state := (editor.version, editor.place)) != case.autosaved:
                if not editor.is_blank:
                    case.hold = self.store.write(case.hold, editor.state())
                else:
                    case.discard_draft()
                case.autosaved = None if self.store.trouble else state

    def stop(self) -> None:
        """Cancel all solves."""
        for case in self._cases:
            case.editor.stop()
            case.comparison.stop()

    def close(self, *, keep: bool = True) -> str:
        """Put every open case down. Returns what the user should be told."""
        self.autosave()
        kept = []
        for case in self._cases:
            editor = case.editor
            # A quick check that has given its answer is not worth offering again.
            served = editor.application.quick and not self.cut_off and not editor.faults()
            if editor.unsaved and not editor.is_blank and keep and not served:
                kept.append(editor)
                if case.hold:
                    case.hold.release()
            else:
                case.discard_draft()
        self.stop()
        self._cases, self._in_hand = [], None
        if kept and self.store.trouble:
            answers = (f"  {key}={text}" for editor in kept for key, text in editor.answers.items())
            return "\n".join(["Autosave is off. Your answers were:", *answers])
        return "Your unsaved answers are kept. Start hydrowiz again to resume." if kept else ""

    def suggestion(self, suffix: str, part: str | None = None) -> str:
        """A name for the session, its report, or a part of that."""
        assert self._in_hand
        editor, suffix = self._in_hand.editor, f"-{part}{suffix}" if part else suffix
        if editor.path:
            path = paths.shortest(editor.path)
            return str(path if suffix == ".toml" else path.with_name(path.stem + suffix))
        tag = re.sub(r"[^\w.-]+", "-", editor.answers.get("tag", "")).strip("-.")[:60]
        name = tag or editor.application.name
        # A check or a continued case bears its vessel's tag, but must not take the name of the vessel's session.
        if tag and (editor.application.quick or self._in_hand.parent):
            name = f"{tag}-{editor.application.name}"
        return str(paths.typed_path(name + suffix))

    def objection(self, path: Path) -> str:
        """What to ask before `path` is overwritten, if anything."""
        assert self.editor
        try:
            content = path.read_bytes() if os.path.isfile(path) else None
        except OSError:
            content = b""
        if content is None:
            return ""
        if not self.editor.path or os.path.realpath(self.editor.path) != os.path.realpath(path):
            return f"{path.name} exists."
        if digest(content) != self.editor.fingerprint:
            return f"{path.name} has changed since it was opened."
        return f"{path.name} has comments, which saving drops." if has_comments(content) else ""

    def save(self, path: Path) -> None:
        """Save the session; an old file is kept as `.bak`."""
        editor = self.editor
        assert editor
        content = save_session(path, editor.case, editor.outcome, editor.extras, editor.catalogs, self._inputs())
        named = {key: editor.answers[key] for key in editor.case.layout.files if key in editor.answers}
        fingerprints = {key: found for key, name in named.items() if (found := editor.readings.fingerprint(name))}
        editor.origins = editor.origins._replace(fingerprints=fingerprints)
        editor.path, editor.fingerprint, editor.unsaved = path.absolute(), digest(content), False
        assert self._in_hand
        self._in_hand.discard_draft()
        self.store.remember(path)

    def write_report(self, path: Path, outcome: Outcome, part: str | None = None) -> None:
        """Write the report, or a part. Its libraries are slow to import, so they wait until one is asked for."""
        from hydrowiz.reports.paper import writer

        sessions = [str(case.editor.path) for case in self._cases if case.editor.path]
        writer.write_report(outcome, path, part=part, inputs=[*sessions, *self._inputs()])

    def _inputs(self) -> list[str]:
        """The files that the open cases read, apart from their own sessions."""
        editors = [case.editor for case in self._cases]
        return [*self._lists, *(name for editor in editors for name in (*editor.catalogs, *files_named(editor.case)))]
