"""A line of progress on stderr, for long runs at a terminal."""

from __future__ import annotations

import os
import sys
import time

from hydrowiz.cli.output import Output

_FIRST_AFTER = 0.5  # seconds; a short run shows nothing
_MANY_CASES = 100  # such a run shows its progress from the start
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
        if self._total >= _MANY_CASES:
            self._next = self._start

    def left(self) -> int:
        """How many cases are known to be still to come."""
        return self._total - self._done

    def advance(self) -> None:
        """One more case is done."""
        self._done += 1
        if self._is_due() and self.left() > 0:
            share, wait = self._done / self._total, self._time_left()
            self._output.status(f"{_bar(share)} {self._done}/{self._total} cases{wait}")

    def reading(self, name: str, share: float) -> None:
        """This share of a file that a case names is read."""
        if self._is_due():
            self._output.status(f"{_bar(share)} Reading {name}")

    def _time_left(self) -> str:
        taken = time.monotonic() - self._start
        if taken < 2 or self._done < 10:
            return ""  # start-up would spoil the estimate
        seconds = taken * self.left() / self._done
        return f", about {seconds / 60:.0f} min left" if seconds > 100 else f", about {seconds + 0.5:.0f} s left"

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
