"""One case being worked on: what was typed, and where the user stands."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hydrowiz import applications
from hydrowiz.core.case import Blocked, Case
from hydrowiz.core.evaluate import Outcome, outcome_of
from hydrowiz.core.layout import layout_of
from hydrowiz.core.questions import Application
from hydrowiz.errors import InputError
from hydrowiz.files.catalogs import load_catalog
from hydrowiz.files.replay import internal_fault

REVIEW, RESULTS = "review", "results"


def digest(content: bytes) -> str:
    """A fingerprint by which to tell that a file has changed."""
    return hashlib.sha256(content).hexdigest()


class CaseEditor:
    """Answers are kept even when they stop applying, so that changing one's mind loses nothing.

    `place` is the id of a row, or REVIEW or RESULTS. `version` counts changes, so that nothing stale is shown.
    """

    def __init__(self, application: Application, units: str = "us", catalogs: Sequence[str] = ()) -> None:
        self.application = application
        self.units = units
        self.catalogs = list(catalogs)
        self.catalog = load_catalog(catalogs)
        self.answers: dict[str, str] = {}
        self.sides: dict[str, str] = {}
        self.counts = layout_of(application).counts_for(())
        self.extras: dict[str, Any] = {}
        self.revealed: set[str] = set()  # rare rows that stay in view
        self.required_keys: set[str] = set()  # optional keys that this task needs
        self.place = ""
        self.path: Path | None = None
        self.fingerprint = ""
        self.stored: object = None  # the status, model and count in the file, until an answer changes
        self.unsaved = False
        self.version = 0
        self._case: Case | None = None
        self._outcome: Outcome | None = None

    def changed(self, *, unsaved: bool = True) -> None:
        """Forget what was worked out."""
        self._case = self._outcome = None
        self.version += 1
        self.unsaved = self.unsaved or unsaved
        self.stored = None if unsaved else self.stored

    @property
    def case(self) -> Case:
        """The case as the form shows it."""
        if self._case is None:
            self._case = self._build(dict(self.answers), self.sides)
        return self._case

    def _build(self, answers: dict[str, str], sides: dict[str, str] | None) -> Case:
        return Case(self.application, answers, units=self.units, counts=self.counts, catalog=self.catalog, sides=sides)

    @property
    def outcome(self) -> Outcome:
        """The result of just the answers that would be saved, so that a replay gives the same."""
        if self._outcome is None:
            faults = self.case.faults()
            case = self.case if faults else self._build(self.case.kept(), None)
            try:
                self._outcome = outcome_of(case)
            except Exception as error:  # a fault of ours must not take the answers down with it
                self._outcome = Outcome(internal_fault(error), case)
        return self._outcome

    @property
    def solved(self) -> bool:
        """Whether the outcome is already worked out, so that asking for it costs nothing."""
        return self._outcome is not None

    @property
    def complete(self) -> bool:
        """Whether there is a result to show."""
        return self.outcome.result.status != "invalid"

    def moved(self) -> str:
        """A sentence if the same answers now give another pick than the file holds."""
        result = self.outcome.result
        now = (result.status, *(result.pick[:2] if result.pick else (None, None)))
        return "This is not the pick that was saved with the file." if self.stored and self.stored != now else ""

    def status_line(self) -> str:
        """The result so far, in one line."""
        result = self.outcome.result
        if self.complete and self.required_keys <= set(self.answers):
            return result.status_line
        parts = []
        if self.application.preview:
            try:
                parts.append(self.application.preview(self.case))
            except (Blocked, InputError):
                parts = []
        missing = sum(fault.code == "missing" for fault in result.errors)
        faulty, missing = len(result.errors) - missing, missing + len(self.required_keys - set(self.answers))
        parts += [f"{missing} more answer{'s' * (missing > 1)} needed"] * bool(missing)
        parts += [f"{faulty} to mend"] * bool(faulty)
        return " · ".join(parts)

    def set(self, key: str, text: str) -> None:
        """Take an answer as it stands; blank clears it."""
        text = text.strip()
        if text != self.answers.get(key, ""):
            self.answers[key] = text
            if not text:
                del self.answers[key]
            self.revealed.add(key)
            self.changed()

    def with_explicit_unit(self, key: str) -> None:
        """Give a bare number the unit that stands beside its field."""
        if key in self.answers and (question := layout_of(self.application).question(key)):
            self.set(key, question.reader.with_explicit_unit(self.answers[key], self.units))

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

    def use_catalogs(self, names: Sequence[str]) -> None:
        """Pick from these catalogs; none means the built-in one."""
        self.catalog = load_catalog(names)
        self.catalogs = list(names)
        self.changed()

    def add_copy(self, repeat: str) -> None:
        """A new, empty copy at the far end of a Repeat."""
        self.counts[repeat] += 1
        self.changed()

    def remove_copy(self, repeat: str, number: int) -> None:
        """Take a copy out of a Repeat, and close the gap."""
        layout = self.case.layout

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

    def state(self) -> dict[str, Any]:
        """All of it as plain data, for the autosave."""
        extras = ""
        if self.extras:
            import tomli_w

            extras = tomli_w.dumps(self.extras)
        plain = {name: getattr(self, name) for name in _PLAIN}
        sets = {"revealed": sorted(self.revealed), "insisted": sorted(self.required_keys)}
        return (
            plain
            | sets
            | {
                "counts": self.counts,
                "application": self.application.name,
                "extras": extras,
                "path": str(self.path or ""),
            }
        )

    @classmethod
    def restored(cls, state: dict[str, Any]) -> CaseEditor:
        """The inverse of `state`."""
        import tomllib

        work = cls(applications.find(state["application"]), catalogs=state["catalogs"])
        for name in _PLAIN:
            setattr(work, name, state[name])
        work.revealed, work.required_keys = set(state["revealed"]), set(state["insisted"])
        # An autosave of version 1.0 knows one Repeat, and gives its count as "sections".
        work.counts |= (
            state["counts"] if "counts" in state else zip(list(work.counts), [state["sections"]], strict=False)
        )
        work.extras = tomllib.loads(state["extras"])
        work.path = Path(state["path"]) if state["path"] else None
        work.changed()
        return work


_PLAIN = ("units", "catalogs", "answers", "sides", "place", "fingerprint")
