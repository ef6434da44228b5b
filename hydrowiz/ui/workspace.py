"""What a wizard does apart from asking: begin, open, resume, autosave and save."""

from __future__ import annotations

import os
import re
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from hydrowiz import applications
from hydrowiz.core.layout import layout_of
from hydrowiz.core.questions import Application
from hydrowiz.core.result import Link
from hydrowiz.errors import InputError, listed
from hydrowiz.files.catalogs import load_catalog, resolve_catalogs
from hydrowiz.files.drafts import Draft, Store
from hydrowiz.files.saving import save_session
from hydrowiz.files.sessions import has_comments
from hydrowiz.ui.case_editor import CaseEditor, digest
from hydrowiz.ui.opening import open_editor
from hydrowiz.ui.rows import first_of
from hydrowiz.units.convert import convert

REPORTS = (".pdf", ".html", ".htm", ".txt")
CONVERT = "Type a quantity, such as 150 psig, or 150 psig to bara"
WHICH_ROW = "The row's tag, or its number in the spreadsheet"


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


def checkable() -> list[Application]:
    """The applications that can check an installed unit."""
    return [found for name in applications.NAMES if layout_of(found := applications.find(name)).installed_key()]


def draft_words(draft: Draft) -> str:
    """A draft in a few words."""
    answers = draft.state.get("answers", {})
    when = time.strftime("%d %b %H:%M", time.localtime(draft.saved_at))
    count = f"{len(answers)} answer{'s' * (len(answers) != 1)}"
    name = answers.get("tag") or ", ".join(list(answers.values())[:3])[:30]
    return " · ".join(filter(None, (str(draft.state.get("application", "")).capitalize(), name, count, when)))


class Workspace:
    """The work in hand, and the files behind it."""

    def __init__(self, units: str | None = None, catalogs: Sequence[str] = ()) -> None:
        load_catalog(catalogs)  # refuse a bad one before the screen is taken
        self.units_asked = units
        self.units = units or "us"
        self.catalogs = list(catalogs)
        self.store = Store()
        self.editor: CaseEditor | None = None
        self._parent: CaseEditor | None = None  # the result from which a linked check was opened
        self._checked: dict[str, str] = {}  # the answers that were given in that check
        self._autosaved: object = None
        self.cut_off = False  # whether a hang-up or a signal ends the wizard, and not its user

    def _take_up(self, editor: CaseEditor) -> None:
        self.autosave()
        self.store.release()
        if self.editor:
            self.editor.stop()
        self.editor, self._parent, self._checked, self._autosaved = editor, None, {}, None

    def begin(self, application: Application, *, installed: bool = False) -> None:
        """A new case. Unsaved work that was in hand stays behind as a draft."""
        editor = CaseEditor(application, self.editor.units if self.editor else self.units, self.catalogs)
        editor.required_keys = {layout_of(application).installed_key()} if installed else set()
        editor.place = first_of(editor, 0)
        self._take_up(editor)

    def open(self, path: Path, row: str = "", application: str | None = None) -> None:
        """A session, or a row of a list. Raises Unopenable."""
        self._take_up(editor := open_editor(path, self.units_asked, self.catalogs, row, application))
        if editor.path:
            self.store.remember(editor.path)

    def resume(self, draft: Draft) -> None:
        """Go on with a draft, at the question where it stopped."""
        try:
            editor = CaseEditor.restored(draft.state)
        except (KeyError, TypeError, ValueError):
            raise InputError(
                "file", f"The autosave {draft.path} is damaged. Its answers can still be read there."
            ) from None
        self._take_up(editor)
        if not self.store.take(draft.path):
            self.editor = None
            raise InputError("file", "Another wizard has just resumed that work.")

    def offered(self) -> Draft | None:
        """The newest draft of the application in hand, while nothing has been typed."""
        editor = self.editor
        if editor is None or editor.answers:
            return None
        return next((d for d in self.store.drafts() if d.state.get("application") == editor.application.name), None)

    def follow(self, link: Link) -> None:
        """Open a linked check. `back` returns to the result, which is still the work that is autosaved."""
        assert self.editor
        editor = CaseEditor(applications.find(link.application), self.editor.units)
        editor.answers = self._checked | dict(link.answers)
        editor.place = first_of(editor, 0)
        self._parent, self.editor = self.editor, editor

    def back(self) -> bool:
        """Return from a linked check, if one is open."""
        parent, self._parent = self._parent, None
        if parent and self.editor:
            self._checked, self.editor = self.editor.case.kept(), parent
        return parent is not None

    def use_catalogs(self, text: str) -> None:
        """Pick from the catalogs named in `text`, joined by semicolons."""
        names = resolve_catalogs(name.strip() for name in text.split(";") if name.strip())
        load_catalog(names)
        self.catalogs = names
        if self.editor:
            self.editor.use_catalogs(names)

    def autosave(self) -> None:
        """Write the draft, if anything moved since the last one."""
        editor = self._parent or self.editor
        if editor and editor.unsaved and (state := (editor.version, editor.place)) != self._autosaved:
            if editor.answers:
                self.store.write(editor.state())
            else:
                self.store.discard()
            self._autosaved = None if self.store.trouble else state

    def close(self, *, keep: bool = True) -> str:
        """Put the work down. Returns what the user should be told."""
        self.back()
        editor, words = self.editor, ""
        # A quick check that has given its answer is not worth offering again.
        served = editor and editor.application.quick and not self.cut_off and not editor.faults()
        if editor and editor.unsaved and editor.answers and keep and not served:
            self.autosave()
            words = "Your unsaved answers are kept. Start hydrowiz again to resume."
            if self.store.trouble:
                words = "\n".join(
                    ["Autosave is off. Your answers were:", *(f"  {k}={v}" for k, v in editor.answers.items())]
                )
        else:
            self.store.discard()
        self.store.release()
        if editor:
            editor.stop()
        self.editor = None
        return words

    def suggestion(self, suffix: str) -> str:
        """A name for the session or its report."""
        assert self.editor
        path = self.editor.path
        if path:
            near = Path(os.path.relpath(path)) if path.is_relative_to(Path.cwd()) else path
            return str(near if suffix == ".toml" else near.with_suffix(suffix))
        tag, name = (
            re.sub(r"[^\w.-]+", "-", self.editor.answers.get("tag", "")).strip("-.")[:60],
            self.editor.application.name,
        )
        # A quick check bears its vessel's tag, but must not take the name of the vessel's session.
        return (f"{tag}-{name}" if tag and self.editor.application.quick else tag or name) + suffix

    @staticmethod
    def target(text: str, suffixes: Sequence[str]) -> Path:
        """The file that a typed name means; it takes the first of `suffixes` if it has none of them."""
        path = Path(os.path.expanduser(text.strip()))
        if not path.name or os.path.isdir(path):
            raise InputError("file", "That is a folder. Add a file name.")
        if path.suffix.lower() not in suffixes and re.fullmatch(r"\.[a-z]{3,4}", path.suffix):
            raise InputError("file", f"That cannot be written as {path.suffix}. End the name in {listed(suffixes)}.")
        return path if path.suffix.lower() in suffixes else path.with_name(path.name + suffixes[0])

    @staticmethod
    def elsewhere(path: Path) -> str:
        """Another place for a file that could not be written."""
        folders = (Path(os.path.expanduser("~")), Path(tempfile.gettempdir()))
        usable = (f for f in folders if os.path.realpath(f) != os.path.realpath(path.parent) and os.access(f, os.W_OK))
        return str(next(usable, path.parent) / path.name)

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
        content = save_session(path, editor.case, editor.outcome, editor.extras, editor.catalogs)
        named = {key: editor.answers[key] for key in editor.case.layout.files if key in editor.answers}
        fingerprints = {key: found for key, name in named.items() if (found := editor.readings.fingerprint(name))}
        editor.origins = editor.origins._replace(fingerprints=fingerprints)
        editor.path, editor.fingerprint, editor.unsaved = path.absolute(), digest(content), False
        if not self._parent:
            self.store.discard()
        self.store.remember(path)

    def report(self, path: Path) -> None:
        """Write the report."""
        from hydrowiz.reports.writer import write_report

        assert self.editor
        write_report(self.editor.outcome, path)
