"""What a terminal's driver tells the app."""

from __future__ import annotations

from textual.message import Message

from hydrowiz.ui.screen.keys import Input

# Report clicks and the wheel. Textual would also ask for every motion, which is traffic on a slow link.
MOUSE_ON = "\x1b[?1000h\x1b[?1006h"


class Burst(Message):
    """Keys that arrived together."""

    def __init__(self, keys: list[Input]) -> None:
        super().__init__()
        self.keys = keys


class TerminalGone(Message):
    """The line has dropped."""
