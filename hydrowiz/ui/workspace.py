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
from hydrowiz.ui.opening import open_work
from hydrowiz.ui.rows import first_of
from hydrowiz.units.convert import convert

INSTALLED = "installed_model"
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
    return [found for name in applications.NAMES if layout_of(found := applications.find(name)).question(INSTALLED)]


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
        self.work: CaseEditor | None = None
        self._parent: CaseEditor | None = None  # the result from which a linked check was opened
        self._checked: dict[str, str] = {}  # the answers that were given in that check
        self._autosaved: object = None
        self.cut_off = False  # whether a hang-up or a signal ends the wizard, and not its user

    def _take_up(self, work: CaseEditor) -> None:
        self.autosave()
        self.store.release()
        self.work, self._parent, self._checked, self._autosaved = work, None, {}, None

    def begin(self, application: Application, *, installed: bool = False) -> None:
        """A new case. Unsaved work that was in hand stays behind as a draft."""
        work = CaseEditor(application, self.work.units if self.work else self.units, self.catalogs)
        work.required_keys = {INSTALLED} if installed else set()
        work.place = first_of(work, 0)
        self._take_up(work)

    def open(self, path: Path, row: str = "", application: str | None = None) -> None:
        """A session, or a row of a list. Raises Unopenable."""
        self._take_up(work := open_work(path, self.units_asked, self.catalogs, row, application))
        if work.path:
            self.store.remember(work.path)

    def resume(self, draft: Draft) -> None:
        """Go on with a draft, at the question where it stopped."""
        try:
            work = CaseEditor.restored(draft.state)
        except (KeyError, TypeError, ValueError):
            raise InputError(
                "file", f"The autosave {draft.path} is damaged. Its answers can still be read there."
            ) from None
        self._take_up(work)
        if not self.store.take(draft.path):
            self.work = None
            raise InputError("file", "Another wizard has just resumed that work.")

    def offered(self) -> Draft | None:
        """The newest draft of the application in hand, while nothing has been typed."""
        work = self.work
        if work is None or work.answers:
            return None
        return next((d for d in self.store.drafts() if d.state.get("application") == work.application.name), None)

    def follow(self, link: Link) -> None:
        """Open a linked check. `back` returns to the result, which is still the work that is autosaved."""
        assert self.work
        work = CaseEditor(applications.find(link.application), self.work.units)
        work.answers = self._checked | dict(link.answers)
        work.place = first_of(work, 0)
        self._parent, self.work = self.work, work

    def back(self) -> bool:
        """Return from a linked check, if one is open."""
        parent, self._parent = self._parent, None
        if parent and self.work:
            self._checked, self.work = self.work.case.kept(), parent
        return parent is not None

    def use_catalogs(self, text: str) -> None:
        """Pick from the catalogs named in `text`, joined by semicolons."""
        names = resolve_catalogs(name.strip() for name in text.split(";") if name.strip())
        load_catalog(names)
        self.catalogs = names
        if self.work:
            self.work.use_catalogs(names)

    def autosave(self) -> None:
        """Write the draft, if anything moved since the last one."""
        work = self._parent or self.work
        if work and work.unsaved and (state := (work.version, work.place)) != self._autosaved:
            if work.answers:
                self.store.write(work.state())
            else:
                self.store.discard()
            self._autosaved = None if self.store.trouble else state

    def close(self, *, keep: bool = True) -> str:
        """Put the work down. Returns what the user should be told."""
        self.back()
        work, words = self.work, ""
        # A quick check that has given its answer is not worth offering again.
        served = work and work.application.quick and not self.cut_off and work.complete
        if work and work.unsaved and work.answers and keep and not served:
            self.autosave()
            words = "Your unsaved answers are kept. Start hydrowiz again to resume."
            if self.store.trouble:
                words = "\n".join(
                    ["Autosave is off. Your answers were:", *(f"  {k}={v}" for k, v in work.answers.items())]
                )
        else:
            self.store.discard()
        self.store.release()
        self.work = None
        return words

    def suggestion(self, suffix: str) -> str:
        """A name for the session or its report."""
        assert self.work
        path = self.work.path
        if path:
            near = Path(os.path.relpath(path)) if path.is_relative_to(Path.cwd()) else path
            return str(near if suffix == ".toml" else near.with_suffix(suffix))
        tag, name = (
            re.sub(r"[^\w.-]+", "-", self.work.answers.get("tag", "")).strip("-.")[:60],
            self.work.application.name,
        )
        # A quick check bears its vessel's tag, but must not take the name of the vessel's session.
        return (f"{tag}-{name}" if tag and self.work.application.quick else tag or name) + suffix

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
        assert self.work
        try:
            content = path.read_bytes() if os.path.isfile(path) else None
        except OSError:
            content = b""
        if content is None:
            return ""
        if not self.work.path or os.path.realpath(self.work.path) != os.path.realpath(path):
            return f"{path.name} exists."
        if digest(content) != self.work.fingerprint:
            return f"{path.name} has changed since it was opened."
        return f"{path.name} has comments, which saving drops." if has_comments(content) else ""

    def save(self, path: Path) -> None:
        """Save the session; an old file is kept as `.bak`."""
        work = self.work
        assert work
        content = save_session(path, work.case, work.outcome, work.extras, work.catalogs)
        work.path, work.fingerprint, work.unsaved = path.absolute(), digest(content), False
        if not self._parent:
            self.store.discard()
        self.store.remember(path)

    def report(self, path: Path) -> None:
        """Write the report."""
        from hydrowiz.reports.writer import write_report

        assert self.work
        write_report(self.work.outcome, path)
