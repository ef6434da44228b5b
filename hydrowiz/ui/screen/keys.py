"""Turn a terminal's bytes into keys, however they are split or bunched.

Textual's own parser turns Escape into ^ when two come together, drops one that is followed by more typing, and ends
the app on a Latin-1 byte. On a slow link all three are ordinary.
"""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple, TypeAlias

from hydrowiz.ui.console import LATIN_1_KEYS

ESCAPE_WAIT = 0.4  # s for which a lone Escape, or a lone UTF-8 lead byte, may still be the start of something
SEQUENCE_WAIT = 3.0  # s for the rest of what is surely a sequence
PASTE_WAIT = 10.0  # s for the rest of a paste, which must not run as keys if the link stalls in the middle of it
LONGEST_PASTE = 2_000_000  # characters

_PASTE_START, _PASTE_END = "\x1b[200~", "\x1b[201~"
_MOUSE = re.compile(r"\x1b\[<(\d{1,4});(\d{1,5});(\d{1,5})M|\x1b\[M(...)", re.DOTALL)  # SGR, or the older X10
_UNFINISHED_MOUSE = re.compile(r"\x1b\[M.{0,2}", re.DOTALL)
_NOT_TEXT = r"\x1b\[[0-?]*[ -/]*[@-~]|[\x00-\x08\x0b-\x1f\x7f-\x9f\ufeff]"

_SEQUENCE = re.compile(r"\x1b(?:\[\[[A-E]|\[\d+\$|\[[0-?]*[ -/]*[@-Z\\-~]|O\d?[@-~])")
_UNFINISHED = re.compile(r"\x1b(?:\[\[|\[[0-?]*[ -/]*|O\d?)?")
_LATE_TAIL = re.compile(r"\[[A-DHFZ]|\[\d+~|O[A-DP-S]")
_LETTERS = {"A": "up", "B": "down", "C": "right", "D": "left", "H": "home", "F": "end", "Z": "shift+tab"}
_LETTERS |= {"P": "f1", "Q": "f2", "R": "f3", "S": "f4"}
_KEYPAD = {"M": "enter", "m": "-", "n": ".", "l": ",", "o": "/", "k": "+"} | {chr(112 + n): str(n) for n in range(10)}
_NUMBERS = {1: "home", 3: "delete", 4: "end", 5: "pageup", 6: "pagedown", 7: "home", 8: "end"}
_NUMBERS |= {code: f"f{n}" for n, code in enumerate((11, 12, 13, 14, 15, 17, 18, 19, 20, 21), 1)}
_CONTROLS = {"\r": "enter", "\n": "enter", "\t": "tab", "\x7f": "backspace", "\x08": "backspace", "\x1b": "escape"}


class Paste(NamedTuple):
    """Text that the terminal marked as pasted. Its line breaks and tabs are text, and never keys."""

    text: str


class Click(NamedTuple):
    """The left button, at a cell of the screen counted from 0."""

    x: int
    y: int


class Wheel(NamedTuple):
    """A notch of the wheel: -1 is up, and 1 is down."""

    direction: int
    x: int = 0
    y: int = 0


Input: TypeAlias = str | Paste | Click | Wheel


def _mouse(match: re.Match[str]) -> list[Input]:
    button, x, y = (ord(char) - 32 for char in match[4]) if match[4] else map(int, match.groups()[:3])
    if button in (64, 65):
        return [Wheel(1 if button == 65 else -1, x - 1, y - 1)]
    return [Click(x - 1, y - 1)] if button == 0 else []


def _paste(text: str) -> Paste:
    if len(text) > LONGEST_PASTE:
        return Paste(text)  # which the wizard refuses
    return Paste(re.sub(_NOT_TEXT, "", text.replace("\r\n", "\n").replace("\r", "\n")))


def _name(sequence: str) -> str | None:
    if sequence.startswith("\x1b[["):
        return f"f{ord(sequence[-1]) - 64}"
    if number := re.fullmatch(r"\x1b\[(\d{1,3})(;\d+)?[~$^@]", sequence):  # rxvt marks Shift and Ctrl so
        return _NUMBERS.get(int(number[1]))
    if sequence[1] == "O" or re.fullmatch(r"\x1b\[(1;\d+)?[A-Z]", sequence):
        return _LETTERS.get(sequence[-1]) or (_KEYPAD.get(sequence[-1]) if sequence[1] == "O" else None)
    return None  # a report from the terminal, or a button's release


class Decoder:
    r"""A key is a character, or a name such as "enter", "f2" or "ctrl+o".

    >>> keys = Decoder()
    >>> keys.feed(b"1\r\n\x1b\x1b["), keys.feed(b"A\xb0F")
    (['1', 'enter', 'escape'], ['up', '°', 'F'])
    >>> keys.feed(b"\x1b[200~a\rb\x1b[20"), keys.feed(b"1~\x1b[<0;5;3M\x1b[<0;5;3m")
    ([], [Paste(text='a\nb'), Click(x=4, y=2)])
    >>> keys.feed(b"\x1b[3$5")
    ['delete', '5']
    """

    def __init__(self) -> None:
        self._bytes = codecs.getincrementaldecoder("utf-8")(LATIN_1_KEYS)
        self._text = ""
        self._last = ""
        self._timed_out = False

    @property
    def patience(self) -> float | None:
        """How long to wait for more before calling `flush`; None if nothing is pending."""
        if self._text.startswith(_PASTE_START):
            return PASTE_WAIT
        if len(self._text) > 1:
            return SEQUENCE_WAIT
        return ESCAPE_WAIT if self._text or self._bytes.getstate()[0] else None

    def feed(self, data: bytes) -> list[Input]:
        """The keys that are complete once `data` has come."""
        text = self._bytes.decode(data)
        if self._timed_out and _LATE_TAIL.fullmatch(text):
            text = ""  # the rest of an arrow key whose Escape was given up on: better lost than typed into a field
        self._timed_out = False
        self._text += text
        return self._keys()

    def flush(self) -> list[Input]:
        """Give up waiting."""
        if self._text.startswith(_PASTE_START):
            self._text += _PASTE_END
            return self._keys()
        self._timed_out = self._text == "\x1b"
        self._text = "" if self._text.startswith("\x1b") else self._text
        self._text += self._bytes.decode(b"", final=True)
        return ["escape", *self._keys()] if self._timed_out else self._keys()

    def _keys(self) -> list[Input]:
        keys: list[Input] = []
        text, at = self._text, 0
        while at < len(text):
            char = text[at]
            if text.startswith(_PASTE_START, at):
                end = text.find(_PASTE_END, at)
                if end < 0:
                    if len(text) > at + LONGEST_PASTE + 100:  # keep enough to refuse it, and to see its end come
                        text = text[: at + LONGEST_PASTE + 50] + text[-len(_PASTE_END) :]
                    break
                keys.append(_paste(text[at + len(_PASTE_START) : end]))
                at = end + len(_PASTE_END)
                continue
            if char == "\x1b" and (mouse := _MOUSE.match(text, at)):
                keys += _mouse(mouse)
                at = mouse.end()
                continue
            if char == "\x1b" and _UNFINISHED_MOUSE.fullmatch(text, at):
                break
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
