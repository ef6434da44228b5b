"""Turn a terminal's bytes into keys, however they are split or bunched.

Textual's own parser turns Escape into ^ when two come together, drops one that is followed by more typing, and ends
the app on a Latin-1 byte. On a slow link all three are ordinary.
"""

from __future__ import annotations

import codecs
import re

from hydrowiz.files.disk import LENIENT

ESCAPE_WAIT = 0.4  # s for which a lone Escape, or a lone UTF-8 lead byte, may still be the start of something
SEQUENCE_WAIT = 3.0  # s for the rest of what is surely a sequence

_SEQUENCE = re.compile(r"\x1b(?:\[\[[A-E]|\[[0-?]*[ -/]*[@-Z\\-~]|O\d?[@-~])")
_UNFINISHED = re.compile(r"\x1b(?:\[\[|\[[0-?]*[ -/]*|O\d?)?")
_LATE_TAIL = re.compile(r"\[[A-DHFZ]|\[\d+~|O[A-DP-S]")
_LETTERS = {"A": "up", "B": "down", "C": "right", "D": "left", "H": "home", "F": "end", "Z": "shift+tab"}
_LETTERS |= {"P": "f1", "Q": "f2", "R": "f3", "S": "f4"}
_KEYPAD = {"M": "enter", "m": "-", "n": ".", "l": ",", "o": "/", "k": "+"} | {chr(112 + n): str(n) for n in range(10)}
_NUMBERS = {1: "home", 3: "delete", 4: "end", 5: "pageup", 6: "pagedown", 7: "home", 8: "end"}
_NUMBERS |= {code: f"f{n}" for n, code in enumerate((11, 12, 13, 14, 15, 17, 18, 19, 20, 21), 1)}
_CONTROLS = {"\r": "enter", "\n": "enter", "\t": "tab", "\x7f": "backspace", "\x08": "backspace", "\x1b": "escape"}


def _name(sequence: str) -> str | None:
    if sequence.startswith("\x1b[["):
        return f"f{ord(sequence[-1]) - 64}"
    if number := re.fullmatch(r"\x1b\[(\d{1,3})(;\d+)?~", sequence):
        return _NUMBERS.get(int(number[1]))
    if sequence[1] == "O" or re.fullmatch(r"\x1b\[(1;\d+)?[A-Z]", sequence):
        return _LETTERS.get(sequence[-1]) or (_KEYPAD.get(sequence[-1]) if sequence[1] == "O" else None)
    return None  # a report from the terminal, or a paste's brackets


class Decoder:
    r"""A key is a character, or a name such as "enter", "f2" or "ctrl+o".

    >>> keys = Decoder()
    >>> keys.feed(b"1\r\n\x1b\x1b["), keys.feed(b"A\xb0F")
    (['1', 'enter', 'escape'], ['up', '°', 'F'])
    """

    def __init__(self) -> None:
        self._bytes = codecs.getincrementaldecoder("utf-8")(LENIENT)
        self._text = ""
        self._last = ""
        self._timed_out = False

    @property
    def patience(self) -> float | None:
        """How long to wait for more before calling `flush`; None if nothing is pending."""
        if len(self._text) > 1:
            return SEQUENCE_WAIT
        return ESCAPE_WAIT if self._text or self._bytes.getstate()[0] else None

    def feed(self, data: bytes) -> list[str]:
        """The keys that are complete once `data` has come."""
        text = self._bytes.decode(data)
        if self._timed_out and _LATE_TAIL.fullmatch(text):
            text = ""  # the rest of an arrow key whose Escape was given up on: better lost than typed into a field
        self._timed_out = False
        self._text += text
        return self._keys()

    def flush(self) -> list[str]:
        """Give up waiting."""
        self._timed_out = self._text == "\x1b"
        self._text = "" if self._text.startswith("\x1b") else self._text
        self._text += self._bytes.decode(b"", final=True)
        return ["escape"] * self._timed_out + self._keys()

    def _keys(self) -> list[str]:
        keys, text, at = [], self._text, 0
        while at < len(text):
            char = text[at]
            if char == "\x1b" and (sequence := _SEQUENCE.match(text, at)):
                keys += [name] if (name := _name(sequence[0])) else []
                at = sequence.end()
                continue
            if char == "\x1b" and _UNFINISHED.fullmatch(text, at):
                break
            if char in _CONTROLS:
                keys += [] if (self._last, char) == ("\r", "\n") else [_CONTROLS[char]]
            elif "\x01" <= char <= "\x1a":
                keys.append(f"ctrl+{chr(ord(char) + 96)}")
            elif char.isprintable() or char in "\u00a0\u202f":
                keys.append(char)
            self._last, at = char, at + 1
        self._text = text[at:]
        return keys
