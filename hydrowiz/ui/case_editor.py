"""One case being worked on: what was typed, and where the user stands."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from hydrowiz import applications
from hydrowiz.errors import InputError
from hydrowiz.files.catalogs import load_catalog
from hydrowiz.files.disk import AS_SAVED, ReadOptions, working_folder
from hydrowiz.files.replay import pick_words
from hydrowiz.forms.case import Blocked, Case, Files
from hydrowiz.forms.describe import sketch_of
from hydrowiz.forms.evaluate import Outcome, invalid
from hydrowiz.forms.layout import layout_of
from hydrowiz.forms.origins import ASSUMED, CARRIED, Measurement, Origins
from hydrowiz.forms.questions import Application, Question
from hydrowiz.forms.record import Record
from hydrowiz.results.result import Block, Candidate, Cure, Notes, Result
from hydrowiz.results.sketch import Sketch
from hydrowiz.ui.solving import FileReadings, LoadedFiles, Solving

REVIEW, RESULTS = "review", "results"
_MOST_CHECKED_AT_ONCE = 1500  # answers. Checking more between two keys would be felt, so the worker does it
_SAVED_AS_THEY_ARE = ("units", "catalogs", "answers", "sides", "place", "fingerprint")


def digest(content: bytes) -> str:
    """A fingerprint by which to tell that a file has changed."""
    import hashlib

    return hashlib.sha256(content).hexdigest()


def _faults(case: Any) -> list[InputError]:
    """For `Case.derived`, which keeps them: each row of the form asks."""
    return Case.faults(case)


class Snapshot(NamedTuple):
    """Everything that decides a case's result."""

    answers: Mapping[str, str]
    sides: Mapping[str, str]
    counts: Mapping[str, int]
    catalogs: Sequence[str]


class CaseEditor:
    """Answers are kept even when they stop applying, so that changing one's mind loses nothing.

    `place` is the id of a row, or REVIEW or RESULTS. The row is among the steps if the user is `guided`, and
    otherwise among the needed questions. `version` counts changes, so that nothing stale is shown.

    `outcome` and `complete` wait for the solve. The full-screen wizard never waits: it has a worker run `solving`, and
    draws from `known` and `latest`.
    """

    def __init__(
        self, application: Application, units: str = "us", catalogs: Sequence[str] = (), options: ReadOptions = AS_SAVED
    ) -> None:
        self.options = options
        self.application = application
        self.units = units
        self.catalogs = list(catalogs)
        self.file_remarks: list[str] = []  # what was guessed or skipped in reading the file that was opened
        self._catalog_remarks: list[str] = []
        self.catalog = load_catalog(catalogs, self._catalog_remarks.append, options)
        self.answers: dict[str, str] = {}
        self.sides: dict[str, str] = {}
        self.counts = layout_of(application).counts_for(())
        self.extras: dict[str, Any] = {}
        self.revealed: set[str] = set()  # rare rows that stay in view
        self.required_keys: set[str] = set()  # optional keys, of which this task needs one
        self.place = ""
        self.guided = application.quick
        self.folds = False  # whether the copies of a Repeat stand as the lines of a table
        self.path: Path | None = None
        self.fingerprint = ""
        self.stored: Record | None = None  # the result in the file, until an answer changes
        self.unsaved = False
        self.version = 0
        self.origins = Origins()
        self.readings = FileReadings(working_folder(), options.encoding)
        self._undo: list[tuple[Snapshot, Snapshot]] = []  # before and after each cure or paste
        self.stopped = False  # whether the user cancelled the solve of these answers
        self._case: Case | None = None
        self._loaded = LoadedFiles(self.readings.folder, options.encoding)
        self._solving: Solving | None = None
        self._known: Outcome | None = None
        self._latest: Result | None = None
        self._last_case: Case | None = None
        self._sketch: tuple[Case | None, Result | None, Sketch | None] | None = None  # with what it was drawn from

    def changed(self, *, unsaved: bool = True) -> None:
        """Forget what was worked out, and cancel what is being worked out."""
        if self._solving:
            self._solving.cancel()
        self._case = self._solving = self._known = None
        self.stopped, self.readings.progress = False, ""
        self.version += 1
        self.unsaved = self.unsaved or unsaved
        self.stored = None if unsaved else self.stored

    def stop(self) -> None:
        """Cancel all work on the case. Nothing more is solved until an answer changes or the results are asked for."""
        self.changed(unsaved=False)
        self.readings.stop_all_but(set())
        self.stopped = True

    @property
    def case(self) -> Case:
        """The case as the form shows it. A file that is not loaded yet has no value, and no fault."""
        if self._case is None:
            self._loaded = LoadedFiles(self.readings.folder, self.options.encoding)
            self._case = self._build(self._loaded, None)
        return self._case

    def _build(self, files: Files, cancel: threading.Event | None) -> Case:
        return Case(
            self.application,
            dict(self.answers),
            units=self.units,
            counts=self.counts,
            catalog=self.catalog,
            sides=self.sides,
            files=files,
            cancel=cancel,
            origins=self.origins,
        )

    @property
    def _names_a_file(self) -> bool:
        return any(key in self.answers for key in self.case.layout.files)

    @property
    def _checks_at_once(self) -> bool:
        return len(self.answers) <= _MOST_CHECKED_AT_ONCE

    @property
    def solving(self) -> Solving:
        """The solve of the answers as they stand. It does nothing until it is run."""
        if self._solving is None:
            for key in self.case.layout.files:
                self.case.entry(key)  # so that the form has asked for every file that it needs
            self.readings.stop_all_but(self._loaded.wanted)
            self._solving = Solving(self._build(self.readings, threading.Event()))
            self.stopped = False
        return self._solving

    @property
    def known(self) -> Outcome | None:
        """The outcome, if it can be had without waiting."""
        if self._known is None:
            if self._solving and self._solving.outcome:
                self._known = self._solving.outcome
                if self._names_a_file:
                    self._case = None  # the form can show what was loaded
            elif self._checks_at_once and not self._names_a_file and (faults := self.case.derived(_faults)):
                self._known = Outcome(invalid(faults), self.case, tag=self.answers.get("tag"))
            if self._known:
                self._latest, self._last_case = self._known.result, self._known.case
        return self._known

    @property
    def latest(self) -> Result | None:
        """The result of these answers; or, while that is not known, the last one that was."""
        return self.known.result if self.known else self._latest

    def sketch(self) -> Sketch | None:
        """The system as it is typed, with the latest result unless the status line has marked that as out of date."""
        is_current = self.known or not (self.stopped or self.solving.is_slow)
        result = self.latest if is_current and not self.still_required else None
        # Drawing a large case would check all its answers, so it is drawn as the worker last saw it.
        case = self.case if self._checks_at_once else self._last_case
        if self._sketch is None or self._sketch[0] is not case or self._sketch[1] is not result:
            self._sketch = case, result, sketch_of(case, result) if case else None
        return self._sketch[2]

    @property
    def outcome(self) -> Outcome:
        """The outcome, solved here and now if need be."""
        if self.known is None:
            self.solving.run()
        assert self.known
        return self.known

    @property
    def complete(self) -> bool:
        """Whether there is a result to show."""
        return self.outcome.result.status != "invalid"

    @property
    def still_required(self) -> list[str]:
        """The first of `required_keys`, while none of them is answered."""
        if not self.required_keys or self.required_keys & self.answers.keys():
            return []
        return [key for key in self.case.layout.questions if key in self.required_keys][:1]

    def another_may_serve(self, key: str) -> bool:
        """Whether this empty answer is required only if a later one is not given."""
        return key in self.still_required and len(self.required_keys) > 1

    def faults(self) -> Sequence[InputError]:
        """The faults that are known so far. A few only come out in solving."""
        if self.known:
            return self.known.result.errors
        return self.case.derived(_faults) if self._checks_at_once else self._latest.errors if self._latest else ()

    def notes(self) -> list[Block]:
        """What was guessed or skipped in reading the files."""
        items = [words[0].upper() + words[1:] for words in dict.fromkeys((*self.file_remarks, *self._catalog_remarks))]
        return [Notes("In reading the files", items)] if items else []

    def mark_of(self, key: str) -> str:
        """ASSUMED or CARRIED, for an answer that the user has neither typed nor edited."""
        source = self.origins.source_of(key, self.answers.get(key, ""))
        return source if source in (ASSUMED, CARRIED) else ""

    @property
    def is_blank(self) -> bool:
        """Whether it holds nothing of the user's."""
        return all(self.mark_of(key) == ASSUMED for key in self.answers)

    def assume(self, keys: Iterable[str]) -> None:
        """Fill in what is usual in the units in force, for those of these questions that name such an answer."""
        for key in list(keys):
            if (question := self.case.layout.question(key)) and question.assumed:
                text = question.assumed.get(self.units, "")
                self.origins = self.origins.marking({key: Measurement(text, ASSUMED)})
                self.answers.pop(key, None)
                self.answers |= {key: text} if text else {}
        self.changed(unsaved=False)

    def moved(self) -> str:
        """A sentence if the same answers now give another pick than the file holds."""
        result = self.outcome.result
        now = (result.status, result.pick.model, result.pick.number) if result.pick else (result.status, None, None)
        if not self.stored or tuple(self.stored[key] for key in ("status", "model", "count")) == now:
            return ""
        return f"This is not the pick that was saved with the file: {pick_words(self.stored) or 'none'}."

    def status_line(self) -> str:
        """The result so far, in one line. While the solve is under way it is that of the last result."""
        result, wanted = self.latest, self.still_required
        if result and result.status != "invalid" and not wanted and not self.faults():
            return result.status_line
        parts = [self._preview() if self._checks_at_once else ""]
        faults = self.faults() or (result.errors if result else ())
        missing = sum(fault.code == "missing" for fault in faults)
        if needed := missing + len(wanted):
            parts.append("1 more answer needed" if needed == 1 else f"{needed} more answers needed")
        if len(faults) > missing:
            parts.append(f"{len(faults) - missing} to mend")
        return " · ".join(filter(None, parts))

    def _preview(self) -> str:
        try:
            return self.application.preview(self.case) if self.application.preview else ""
        except (Blocked, InputError):
            return ""

    def set(self, key: str, text: str) -> None:
        """Take an answer as it stands; blank clears it."""
        question, text = layout_of(self.application).question(key), text.strip()
        text = self.spelled(question, text) if question and self.units in question.offered_unit else text
        if text != self.answers.get(key, ""):
            self.answers[key] = text
            if not text:
                del self.answers[key]
            self.revealed.add(key)
            self.changed()

    def spelled(self, question: Question, text: str) -> str:
        """An answer, with the unit that stands beside its field if it is a bare number."""
        explicit, offered = question.reader.with_explicit_unit(text, self.units), question.offered_unit.get(self.units)
        return f"{text} {offered}" if offered and explicit != text else explicit

    def with_explicit_unit(self, key: str) -> None:
        """Give a bare number the unit that stands beside its field."""
        if key in self.answers and (question := layout_of(self.application).question(key)):
            self.set(key, self.spelled(question, self.answers[key]))

    def fill(self, answers: Mapping[str, str]) -> None:
        """Take many answers at once, with the copies of Repeats and the sides of choices that they need."""
        needed = layout_of(self.application).counts_for(answers)
        self.counts = {key: max(count, needed[key]) for key, count in self.counts.items()}
        questions = layout_of(self.application, self.counts).questions
        for key, text in answers.items():
            if text:
                self.answers[key] = text
                self.sides |= dict(questions[key].sides)
            else:
                self.answers.pop(key, None)
        self.changed()

    def snapshot(self) -> Snapshot:
        """The case as it stands."""
        return Snapshot(dict(self.answers), dict(self.sides), dict(self.counts), list(self.catalogs))

    def restore(self, snapshot: Snapshot) -> None:
        """Go back to a snapshot."""
        if list(snapshot.catalogs) != self.catalogs:
            self.use_catalogs(snapshot.catalogs)
        self.answers, self.sides, self.counts = dict(snapshot.answers), dict(snapshot.sides), dict(snapshot.counts)
        self.changed()

    def copy(self) -> CaseEditor:
        """Another editor with the same case."""
        twin = CaseEditor(self.application, self.units, self.catalogs, self.options)
        twin.origins, twin.readings.folder = self.origins, self.readings.folder
        twin.restore(self.snapshot())
        return twin

    def apply(self, cure: Cure) -> None:
        """Make the change that a cure names, so that the case is just the one that the cure was proven on."""
        before, mended = self.snapshot(), self.case.varied(cure.changes, cure.without)
        sides = {choice: mended.side(choice) for choice in mended.layout.choices}
        self.restore(Snapshot(mended.answers, sides, mended.layout.counts, self.catalogs))
        if self.still_required:  # the cure is another unit in place of the installed one
            self.required_keys = set()
        self.allow_undo(before)

    def adopt(self, candidate: Candidate) -> None:
        """Order this model in place of the pick."""
        if not candidate.answers:
            why = f"It does not fit: {'; '.join(candidate.reasons)}." if not candidate.fits else "It is in use already."
            raise InputError("usage", why)
        before = self.snapshot()
        self.fill(candidate.answers)
        self.allow_undo(before)

    def allow_undo(self, before: Snapshot) -> None:
        """Let `undo` go back to `before`, for as long as nothing else is changed."""
        self._undo.append((before, self.snapshot()))

    @property
    def can_undo(self) -> bool:
        """Whether the last change to the answers was one that can be undone. Undoing an older one would lose typing."""
        return bool(self._undo) and self._undo[-1][1].answers == self.answers

    def undo(self) -> None:
        """Take back the last cure, adoption, paste or removal."""
        if not self.can_undo:
            raise InputError("usage", "There is nothing to undo. A cure or a paste can be, until the next change.")
        self.restore(self._undo.pop()[0])

    def choose(self, choice: str, side: str) -> None:
        """Take one side of an either-or."""
        self.revealed.add(choice)
        if self.case.side(choice) != side:
            self.sides[choice] = side
            self.changed()

    def switch_units(self) -> None:
        """Show the other system. Nothing that was typed changes its meaning."""
        for key in list(self.answers):
            self.with_explicit_unit(key)
        self.units = "metric" if self.units == "us" else "us"
        self.changed(unsaved=False)
        if self.faults():  # once there is a result, another assumption would move it
            self.assume(key for key in self.origins.measured if self.mark_of(key) == ASSUMED)

    def use_catalogs(self, names: Sequence[str]) -> None:
        """Pick from these catalogs; none means the built-in one."""
        told: list[str] = []
        self.catalog, self._catalog_remarks = load_catalog(names, told.append, self.options), told
        self.catalogs = list(names)
        self.changed()

    def add_copy(self, repeat: str) -> None:
        """A new, empty copy at the far end of a Repeat."""
        self.counts[repeat] += 1
        self.changed()

    def remove_copy(self, repeat: str, number: int) -> None:
        """Take a copy out of a Repeat, and close the gap."""
        layout, before = self.case.layout, self.snapshot()

        def moved(table: dict[str, str]) -> dict[str, str]:
            kept = {}
            for key, text in table.items():
                place = layout.in_copy(key)
                if not place or place.repeat.key != repeat or place.number < number:
                    kept[key] = text
                elif place.number > number:
                    kept[place._replace(number=place.number - 1).key] = text
            return kept

        self.answers, self.sides = moved(self.answers), moved(self.sides)
        self.counts[repeat] = max(self.counts[repeat] - 1, layout.repeats[repeat].least)
        self.changed()
        self.allow_undo(before)

    def remove_copies(self, repeat: str) -> None:
        """Empty a Repeat."""
        before = self.snapshot()
        self.answers = {key: text for key, text in self.answers.items() if not key.startswith(f"{repeat}.")}
        self.counts[repeat] = self.case.layout.repeats[repeat].least
        self.changed()
        self.allow_undo(before)

    def state(self) -> dict[str, Any]:
        """All of it as plain data, for the autosave."""
        extras = ""
        if self.extras:
            import tomli_w

            extras = tomli_w.dumps(self.extras)
        return {name: getattr(self, name) for name in _SAVED_AS_THEY_ARE} | {
            "folder": str(self.readings.folder),
            "origins": self.origins._asdict(),
            "revealed": sorted(self.revealed),
            "insisted": sorted(self.required_keys),
            "counts": self.counts,
            "guided": self.guided,
            "application": self.application.name,
            "extras": extras,
            "path": str(self.path or ""),
        }

    @classmethod
    def restored(cls, state: dict[str, Any], options: ReadOptions = AS_SAVED) -> CaseEditor:
        """The inverse of `state`."""
        import tomllib

        editor = cls(applications.find(state["application"]), catalogs=state["catalogs"], options=options)
        for name in _SAVED_AS_THEY_ARE:
            setattr(editor, name, state[name])
        editor.revealed, editor.required_keys = set(state["revealed"]), set(state["insisted"])
        editor.guided = state.get("guided", True)
        # An autosave of version 1.0 knows one Repeat, and gives its count as "sections".
        editor.counts |= (
            state["counts"] if "counts" in state else zip(list(editor.counts), [state["sections"]], strict=False)
        )
        if "origins" in state:
            measured = {key: Measurement(*pair) for key, pair in state["origins"]["measured"].items()}
            editor.origins = Origins(measured, state["origins"]["fingerprints"])
            editor.readings.folder = Path(state["folder"])
        editor.extras = tomllib.loads(state["extras"])
        editor.path = Path(state["path"]) if state["path"] else None
        editor.changed()
        return editor
