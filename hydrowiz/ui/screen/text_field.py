"""A one-row text field."""

from __future__ import annotations

import re

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style

from hydrowiz.ui.screen.lines import BOLD, DIM, PLAIN, REVERSE, ScreenRow, Viewport

LONGEST = 20_000  # well past any answer's own limit, which has its own message


class TextField:
    """It starts with its text selected, so that typing replaces an old answer and never extends it by mistake.

    Text that was just `refused` may be mended too: Backspace takes one character, and a space leads to a unit.
    """

    def __init__(self, text: str = "", *, refused: bool = False) -> None:
        self.refused = refused
        self.text = text
        self.caret = len(text)
        self.selected = bool(text)

    def respelled(self, text: str) -> TextField:
        """The field once its text has gained a unit. Typing that was under way goes on where it was."""
        field, typed = TextField(text), self.text.strip()
        if not self.selected and typed in text:
            before_caret = self.text[: self.caret].lstrip()
            field.caret, field.selected = text.index(typed) + min(len(before_caret), len(typed)), False
        return field

    def press(self, key: str) -> bool:
        """Act on an editing key; False if `key` is none."""
        head, tail = self.text[: self.caret], self.text[self.caret :]
        mending = self.refused and key in ("backspace", " ")
        if self.selected and not mending and (len(key) == 1 or key in ("backspace", "delete")):
            head = tail = ""
        if len(key) == 1:
            head += key if len(self.text) < LONGEST else ""
        elif key == "backspace":
            head = head[:-1]
        elif key == "delete":
            tail = tail[1:]
        elif key == "ctrl+u":
            head = tail = ""
        elif key == "ctrl+w":
            head = re.sub(r"\S*\s*$", "", head, count=1)
        elif key in ("left", "home", "ctrl+a"):
            cut = max(len(head) - 1, 0) if key == "left" else 0
            head, tail = head[:cut], head[cut:] + tail
        elif key in ("right", "end", "ctrl+e"):
            cut = 1 if key == "right" else len(tail)
            head, tail = head + tail[:cut], tail[cut:]
        else:
            return False
        self.text, self.caret, self.selected = head + tail, len(head), False
        return True

    def insert(self, text: str) -> None:
        """Take pasted text at the caret, or in place of the selected text."""
        head, tail = ("", "") if self.selected else (self.text[: self.caret], self.text[self.caret :])
        head = (head + text)[:LONGEST]
        self.text, self.caret, self.selected = head + tail, len(head), False

    def complete(self, text: str) -> bool:
        """Become `text`, if that is more than is typed and the caret is at the end."""
        if self.selected or self.caret < len(self.text) or len(text) <= len(self.text):
            return False
        self.text, self.caret = text, len(text)
        return True

    def line(self, viewport: Viewport, width: int, placeholder: str = "", look: Style = PLAIN) -> ScreenRow:
        """The field, `width` wide, scrolled to its caret."""
        return list(Segment.apply_style(self._pieces(viewport, width, placeholder), look))

    def _pieces(self, viewport: Viewport, width: int, placeholder: str) -> ScreenRow:
        if not self.text:
            shown = viewport.fit(placeholder, width)
            return viewport.line((shown[0], REVERSE), (shown[1:], DIM))
        if self.selected:
            whole = viewport.fit(self.text, width).rstrip()
            return viewport.line((whole, REVERSE), " " * (width - cell_len(whole)))
        head, tail = (
            viewport.safe(self.text[: self.caret][-width:]),
            viewport.safe(self.text[self.caret :][:width]) or " ",
        )
        while head and cell_len(head + tail[0]) > width:
            head = head[1:]
        room = width - cell_len(head + tail[0])
        return viewport.line(
            (head, BOLD),
            (tail[0], REVERSE),
            (viewport.fit(tail[1:], room) if room > 0 else "", BOLD),
        )
