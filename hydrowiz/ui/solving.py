"""One solve of a case as it stood, which may run on another thread and be cancelled."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from hydrowiz.errors import Cancelled, InputError
from hydrowiz.files.inputs import InputFiles
from hydrowiz.files.replay import internal_fault
from hydrowiz.forms.case import Blocked, Case
from hydrowiz.forms.evaluate import Outcome, outcome_of
from hydrowiz.forms.questions import Question
from hydrowiz.forms.readers import Listed

# A solve that takes less than this many seconds is not remarked on. Marking each would cost a flicker on every key.
SLOW_AFTER = 0.5


class Solving:
    """`case` is this solve's own copy of the form's case. Its `cancel` also stops the outcome's sheets and cures."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._lock = threading.Lock()
        self.outcome: Outcome | None = None
        self.started = time.monotonic()

    def run(self) -> Outcome:
        """Solve just the answers that would be saved, so that a replay gives the same. Raises Cancelled."""
        with self._lock:
            if self.outcome is None:
                case = self._case
                try:
                    case.stop_if_cancelled()
                    _load_options(case)
                    outcome = outcome_of(case if case.faults() else case.varied({}))
                    if outcome.case:  # several threads will read it, so nothing is left to be resolved later
                        list(outcome.case.entries())
                    outcome.card()  # which may take one more proof, and is kept
                except Cancelled:
                    raise
                except Exception as error:  # a fault of ours must not take the answers down with it
                    outcome = Outcome(internal_fault(error), case)
                self.outcome = outcome
            return self.outcome

    @property
    def is_slow(self) -> bool:
        """Whether it has been waited for long enough to say so."""
        return time.monotonic() - self.started >= SLOW_AFTER

    def cancel(self) -> None:
        """Stop as soon as the solver looks."""
        assert self._case.cancel
        self._case.cancel.set()


def _load_options(case: Case) -> None:
    """Load what the form will offer from a file, such as the names of its columns."""
    if any(key in case.answers for key in case.layout.files):
        for slot in case.layout.questions.values():
            if isinstance(slot.item, Question) and isinstance(slot.item.reader, Listed):
                with suppress(Blocked, InputError):
                    slot.item.reader.options(case.within(slot.scope))


class FileReadings:
    """The files that one editor's answers name.

    Reading a long log takes seconds, and every key cancels the solve that waits for it. So a reading has its own
    signal to stop, which is given only when the form no longer asks for that file with those settings.
    """

    def __init__(self, folder: Path, encoding: str) -> None:
        self.folder, self.encoding = folder, encoding
        self.progress = ""  # of the reading or the solve that is under way, in words
        self.share = 0.0  # of it that is done
        self.on_progress: Callable[[], object] = lambda: None
        self._one_at_a_time = threading.Lock()  # so that a later solve finds the file read, and does not read it too
        self._under_way: dict[object, threading.Event] = {}

    def load(self, name: str, loader: str, settings: Mapping[str, Any], cancel: threading.Event | None) -> Any:
        """Read the file, however long that takes."""
        while not (cancel and cancel.is_set()):
            if self._one_at_a_time.acquire(timeout=0.02):
                break
        else:
            raise Cancelled
        key = _reading(name, loader, settings)
        stop = self._under_way[key] = threading.Event()
        try:
            files = InputFiles(self.folder, self.tell_progress, encoding=self.encoding)
            return files.load(name, loader, settings, stop)
        finally:
            self._under_way.pop(key, None)
            self.progress = ""
            self._one_at_a_time.release()

    def fingerprint(self, name: str) -> str:
        """A short text that changes when the file's content does."""
        return InputFiles(self.folder).fingerprint(name)

    def stop_all_but(self, wanted: set[object]) -> None:
        """Stop the readings that are not among `wanted`."""
        for key, stop in list(self._under_way.items()):
            if key not in wanted:
                stop.set()

    def tell_progress(self, words: str, share: float) -> None:
        """Keep what is under way for the screen."""
        words = f"{words}, {int(share * 20) * 5}%"
        if words != self.progress:
            self.progress, self.share = words, share
            self.on_progress()


class LoadedFiles:
    """The form's view of the files: it never waits for one, and notes those that it is asked for."""

    def __init__(self, folder: Path, encoding: str) -> None:
        self.folder, self.encoding = folder, encoding
        self.wanted: set[object] = set()

    def load(self, name: str, loader: str, settings: Mapping[str, Any], cancel: threading.Event | None) -> Any:
        """The file if it is loaded already. Raises Blocked if not."""
        self.wanted.add(_reading(name, loader, settings))
        return InputFiles(self.folder, wait=False, encoding=self.encoding).load(name, loader, settings, None)

    def fingerprint(self, name: str) -> str:
        """Nothing, since it would take reading the whole file."""
        return ""

    def tell_progress(self, words: str, share: float) -> None:
        """The form does no long work."""


def _reading(name: str, loader: str, settings: Mapping[str, Any]) -> object:
    return name, loader, *sorted(settings.items())
