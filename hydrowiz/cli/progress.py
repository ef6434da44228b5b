"""A progress bar on stderr, for long runs at a terminal."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from hydrowiz.cli.output import Output

T = TypeVar("T")
LONG = 100


class Progress:
    """The bar appears once enough cases are expected. A `quiet` one stays away while stdout shares the terminal."""

    def __init__(self, output: Output, *, quiet: bool) -> None:
        self._wanted = sys.stderr.isatty() and not (quiet and sys.stdout.isatty())
        self._ascii_only = output.ascii_only
        self._total = self._done = 0
        self._bar: Any = None

    def expect(self, count: int) -> None:
        """More cases are coming."""
        self._total += count
        if self._wanted and self._total >= LONG and not self._bar:
            from rich import progress
            from rich.console import Console

            bar = [] if self._ascii_only else [progress.BarColumn()]
            columns = (
                *bar,
                progress.TaskProgressColumn(),
                progress.MofNCompleteColumn(),
                progress.TimeRemainingColumn(),
            )
            self._bar = progress.Progress(
                *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, refresh_per_second=4
            )
            self._bar.add_task("")
            self._bar.start()

    def track(self, items: Iterable[T]) -> Iterator[T]:
        """Count `items` as they pass, and clear the bar after the last."""
        for self._done, item in enumerate(items, 1):
            if self._bar:
                self._bar.update(0, total=self._total, completed=self._done)
            yield item
        self.__exit__()

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar:
            self._bar.stop()
            self._bar = None
