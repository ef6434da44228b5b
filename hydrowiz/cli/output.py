"""Results go to stdout; messages and progress go to stderr."""

from __future__ import annotations

import sys

from hydrowiz.errors import RowError
from hydrowiz.reports.charset import for_terminal, locale_is_utf8, to_ascii

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from hydrowiz.core.evaluate import Outcome
    from hydrowiz.core.result import Block

OK, FAILS, INVALID, FAULT_OF_OURS = 0, 1, 2, 3


class Output:
    """The two streams, in the character set that the terminal has."""

    def __init__(self, ascii_asked: bool) -> None:
        self.ascii_asked = ascii_asked
        self.ascii_only = ascii_asked or not locale_is_utf8()
        self._told: set[str] = set()

    def tell(self, message: str) -> None:
        """A message."""
        print(for_terminal(message, self.ascii_only), file=sys.stderr)

    def tell_once(self, message: str) -> None:
        """A message that many cases may share."""
        if message not in self._told:
            self._told.add(message)
            self.tell(message)

    def say(self, line: str) -> None:
        """A line of a result."""
        print(for_terminal(line, self.ascii_only))

    def data(self, text: str) -> None:
        """A file's worth of text. Redirected, it stays UTF-8 whatever the locale."""
        sys.stdout.write(to_ascii(text) if self.ascii_asked or (self.ascii_only and sys.stdout.isatty()) else text)

    def show(self, what: Outcome | Iterable[Block]) -> None:
        """A case in full, or some blocks."""
        from hydrowiz.core.evaluate import Outcome
        from hydrowiz.reports.terminal import Painter, console_for, show

        console = console_for(sys.stdout)
        painter = Painter(console.width, self.ascii_only)
        show(painter.outcome(what) if isinstance(what, Outcome) else painter.blocks(what), console)

    def faults(self, outcome: Outcome) -> None:
        """Every fault of a case, a line each."""
        row = f", row {outcome.row}" if outcome.row else ""
        for fault in outcome.result.errors:
            self.tell(f"{outcome.source or 'hydrowiz'}{'' if isinstance(fault, RowError) else row}: {fault}")
