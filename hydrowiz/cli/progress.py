"""A line of progress on stderr, for long runs at a terminal."""

from __future__ import annotations

import os
import sys
import time

from hydrowiz.cli.output import Output

_FIRST_AFTER = 0.5  # seconds; a short run shows nothing
_EVERY = 0.25


class Progress:
    """Counts cases, and shows how far they are, or how far a long file is read. It is cleared on leaving."""

    def __init__(self, output: Output) -> None:
        self._output = output
        self._is_wanted = sys.stderr.isatty()
        self._process = os.getpid()  # a forked worker has a copy of this object, which must stay silent
        self._start = time.monotonic()
        self._next = self._start + _FIRST_AFTER
        self._total = self._done = 0

    def expect(self, count: int) -> None:
        """More cases are coming."""
        self._total += count

    def left(self) -> int:
        """How many cases are known to be still to come."""
        return self._total - self._done

    def advance(self) -> None:
        """One more case is done."""
        self._done += 1
        if self._is_due() and self.left() > 0:
            seconds = (time.monotonic() - self._start) * self.left() / self._done
            wait = f"{seconds / 60:.0f} min" if seconds > 100 else f"{seconds + 0.5:.0f} s"
            share = self._done / self._total
            self._output.status(f"{_bar(share)} {self._done:,} of {self._total:,} cases, about {wait} left")

    def reading(self, name: str, share: float) -> None:
        """This share of a file that a case names is read."""
        if self._is_due():
            self._output.status(f"{_bar(share)} Reading {name}")

    def _is_due(self) -> bool:
        if not self._is_wanted or time.monotonic() < self._next or os.getpid() != self._process:
            return False
        self._next = time.monotonic() + _EVERY
        return True

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        self._output.status("")


def _bar(share: float) -> str:
    return f"[{'#' * int(20 * share):-<20}] {share:4.0%}"
