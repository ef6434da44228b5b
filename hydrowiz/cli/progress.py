"""A line of progress on stderr, for long runs at a terminal."""

from __future__ import annotations

import sys
import time
from typing import TYPE_CHECKING

from hydrowiz.cli.output import Output
from hydrowiz.reports.terminal.charset import for_terminal

if TYPE_CHECKING:
    import rich.progress

_FIRST_AFTER = 0.5  # seconds; a short run shows nothing
_MANY_CASES = 100  # such a run shows its progress from the start
_EVERY = 0.25


class Progress:
    """Counts cases, and shows how far they are, or how far one long case is. It is cleared on leaving."""

    def __init__(self, output: Output) -> None:
        self._output = output
        self._next = time.monotonic() + _FIRST_AFTER
        self._total = self._done = 0
        self._bar: rich.progress.Progress | None = None

    def expect(self, count: int) -> None:
        """More cases are coming."""
        self._total += count
        if self._total >= _MANY_CASES:
            self._next = 0

    def left(self) -> int:
        """How many cases are known to be still to come."""
        return self._total - self._done

    def advance(self) -> None:
        """One more case is done."""
        self._done += 1
        if self.left() > 0:
            self.show(f"{self._done}/{self._total} cases", self._done / self._total)

    def show(self, words: str, fraction: float) -> None:
        """This fraction of some long work is done."""
        if time.monotonic() < self._next or not sys.stderr.isatty():
            return
        self._next = time.monotonic() + _EVERY
        if self._bar is None:
            self._bar = _new_bar(self._output.ascii_only)
            self._output.clear_progress = self._bar.stop
        self._bar.update(
            self._bar.task_ids[0], description=for_terminal(words, self._output.ascii_only), completed=fraction
        )
        self._bar.start()
        self._bar.console.show_cursor()  # a kill would leave it hidden
        self._bar.refresh()

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        self._output.clear_progress()


def _new_bar(ascii_only: bool) -> rich.progress.Progress:
    from rich import console, progress

    # It draws only when it is told to: a thread of its own would not survive the workers' fork.
    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        *([] if ascii_only else [progress.BarColumn(20)]),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(compact=True),
        console=console.Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    bar.add_task("", total=1)
    return bar
