"""What the drivers of all systems share, and what they tell the app."""

from __future__ import annotations

import time
from collections.abc import Callable

from textual.driver import Driver
from textual.message import Message

from hydrowiz.ui.screen.keys import Decoder, Input
from hydrowiz.ui.screen.repaint import Repainter


class Burst(Message):
    """Keys that arrived together."""

    def __init__(self, keys: list[Input]) -> None:
        super().__init__()
        self.keys = keys


class TerminalGone(Message):
    """The line has dropped."""


class Careful(Driver):
    """Stands before one of Textual's drivers: it decodes the keys itself, and sends only the cells that changed."""

    def write(self, data: str) -> None:
        repainter: Repainter = self._app.repainter  # type: ignore[attr-defined]
        if data := repainter.changes(data):
            super().write(data)  # type: ignore[safe-super]

    def _enable_mouse_support(self) -> None:
        """Ask for clicks and the wheel. Textual would also ask for every motion, which is traffic on a slow link."""
        if self._mouse:
            self.write("\x1b[?1000h\x1b[?1006h")

    def listen(self, read: Callable[[], bytes], has_ended: Callable[[], bool]) -> None:
        """Send bursts until the end. `read` gives what has come within a moment, and raises OSError once none can."""
        decoder, heard = Decoder(), 0.0
        while not has_ended():
            try:
                data, keys = read(), []
            except OSError:
                self.send_message(TerminalGone())
                return
            if data:
                keys, heard = decoder.feed(data), time.monotonic()
            elif decoder.patience and time.monotonic() - heard > decoder.patience:
                keys = decoder.flush()
            if keys:
                self.send_message(Burst(keys))
