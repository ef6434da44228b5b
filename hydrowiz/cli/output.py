"""Results go to stdout; messages and progress go to stderr."""

from __future__ import annotations

import io
import os
import sys
from contextlib import suppress

from hydrowiz.errors import RowError
from hydrowiz.reports.terminal.charset import for_terminal, locale_is_utf8, to_ascii

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from hydrowiz.forms.evaluate import Outcome
    from hydrowiz.results.result import Block

OK, FAILS, INVALID, FAULT_OF_OURS = 0, 1, 2, 3
_MOST_FAULTS = 100  # shown for one case


class WorkerDied(Exception):
    """A worker process ended before its work was done, so the output cannot be completed."""


def prepare_streams() -> None:
    """Write UTF-8, and put the null device in the place of a closed stream, so that no file takes its number."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115 (open until the end)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def give_up(stream: object) -> None:
    """Send what a broken stream still holds to the null device. Python would otherwise fail on it again at exit."""
    if isinstance(stream, io.TextIOWrapper):
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _shows_unicode() -> bool:
    """A Windows console shows any letter, but a pipe there is read in some old code page."""
    return sys.stdout.isatty() if os.name == "nt" else locale_is_utf8()


class _ForStdout(io.StringIO):
    """Collects text that is laid out as it would be for stdout."""

    def isatty(self) -> bool:
        return sys.stdout.isatty()


class Output:
    """The two streams, in the character set that the terminal has."""

    def __init__(self, ascii_asked: bool) -> None:
        self.ascii_asked = ascii_asked
        self.ascii_only = ascii_asked or not _shows_unicode()
        self._told: set[str] = set()
        self.clear_progress: Callable[[], None] = lambda: None  # to call before anything is written on the terminal

    def tell(self, message: str) -> None:
        """A message."""
        self.clear_progress()
        self._to_stderr(for_terminal(message, self.ascii_only) + "\n")

    def tell_once(self, message: str) -> None:
        """A message that many cases may share."""
        if message not in self._told:
            self._told.add(message)
            self.tell(message)

    def _to_stderr(self, text: str) -> None:
        try:
            sys.stderr.write(text)
            sys.stderr.flush()
        except OSError:  # nobody reads the messages, which is no reason to lose the results
            give_up(sys.stderr)

    def write(self, text: str) -> None:
        """Text that is ready for stdout."""
        if text:
            if sys.stdout.isatty():
                self.clear_progress()
            sys.stdout.write(text)

    def say(self, line: str) -> None:
        """A line of a result."""
        self.write(for_terminal(line, self.ascii_only) + "\n")

    def data(self, text: str) -> None:
        """Part of a file's text. Redirected, it stays UTF-8 whatever the locale."""
        self.write(to_ascii(text) if self.ascii_asked or (self.ascii_only and sys.stdout.isatty()) else text)

    def show(self, what: Outcome | Iterable[Block]) -> None:
        """A case in full, or some blocks."""
        self.write(rendered(what, self.ascii_only))


def rendered(what: Outcome | Iterable[Block], ascii_only: bool, *, full: bool = True) -> str:
    """A case, or some blocks, in stdout's width and colors."""
    from hydrowiz.forms.evaluate import Outcome
    from hydrowiz.reports.terminal.blocks import Painter, console_for, show

    text: io.StringIO = _ForStdout()
    console = console_for(text)
    if console.legacy_windows:  # such a console would print the codes for colors as they are
        text = io.StringIO()
        console = console_for(text, console.width)
    painter = Painter(console.width, ascii_only)
    show(painter.outcome(what, full=full) if isinstance(what, Outcome) else painter.blocks(what), console)
    return text.getvalue()


def fault_lines(outcome: Outcome) -> list[str]:
    """The faults of a case, a line each, after the place that it came from."""
    source = outcome.source or "hydrowiz"
    with_row = f"{source}, row {outcome.row}" if outcome.row else source
    faults = outcome.result.errors
    lines = [f"{source if isinstance(fault, RowError) else with_row}: {fault}" for fault in faults[:_MOST_FAULTS]]
    if len(faults) > _MOST_FAULTS:
        lines.append(f"{with_row}: There are {len(faults) - _MOST_FAULTS:,} more faults. --format json lists them all.")
    return lines
