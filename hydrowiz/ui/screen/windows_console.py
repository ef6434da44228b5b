"""A screen for Windows consoles that do not obey escape sequences: the legacy console, and wine's."""

from __future__ import annotations

import ctypes
import io
import re
import sys
from ctypes import wintypes

assert sys.platform == "win32"

_KERNEL = ctypes.WinDLL("kernel32")
_KERNEL.GetStdHandle.restype = wintypes.HANDLE
_STD_OUTPUT, _OBEY_ESCAPES = -11, 4
_PIECE = re.compile(r"\x1b\[([0-?]*)([@-~])|(\r?\n)|([^\x1b\r\n]+)")
_COLORS = (0, 4, 2, 6, 1, 5, 3, 7)  # a console has red and blue the other way round
_BRIGHT = 8
_MOVES = {"A": (0, -1), "B": (0, 1), "C": (1, 0), "D": (-1, 0)}
_ENDED = {22: (1, 22), 27: (7, 27), 39: range(30, 40)}  # a code -> those that it ends


class _Info(ctypes.Structure):
    """CONSOLE_SCREEN_BUFFER_INFO."""

    _fields_ = (
        ("size", wintypes._COORD),
        ("cursor", wintypes._COORD),
        ("attributes", wintypes.WORD),
        ("window", wintypes.SMALL_RECT),
        ("largest", wintypes._COORD),
    )


def _console() -> wintypes.HANDLE:
    return wintypes.HANDLE(_KERNEL.GetStdHandle(_STD_OUTPUT))


def _info() -> _Info:
    info = _Info()
    _KERNEL.GetConsoleScreenBufferInfo(_console(), ctypes.byref(info))
    return info


def window_size() -> tuple[int, int]:
    """The columns and rows that are in view. A legacy console's buffer is far taller."""
    window = _info().window
    return window.Right - window.Left + 1, window.Bottom - window.Top + 1


def obeys_escapes() -> bool:
    """Whether an escape sequence is obeyed. Some consoles accept the mode for that, and then print it anyway."""
    console, mode, written = _console(), wintypes.DWORD(), wintypes.DWORD()
    if not _KERNEL.GetConsoleMode(console, ctypes.byref(mode)):
        return True  # a pipe, which passes them on
    if not mode.value & _OBEY_ESCAPES:
        return False
    before = _info().cursor.X
    _KERNEL.WriteConsoleW(console, "\x1b[m", 3, ctypes.byref(written), None)
    return bool(before == _info().cursor.X)


class ConsoleScreen(io.StringIO):
    """A file to write frames to. It carries out the few sequences that they use, by the console's own calls."""

    def __init__(self) -> None:
        super().__init__()
        self._plain = _info().attributes & 0xFF
        self._codes: list[int] = []  # of the style in force
        self._x = self._y = 0

    def write(self, text: str) -> int:
        for numbers, command, line_break, words in _PIECE.findall(text.replace("\b", "\x1b[D")):
            if words:
                self._print(words)
            elif line_break:
                self._x, self._y = 0, self._y + 1
            elif command == "H":
                row, _, column = numbers.partition(";")
                self._x, self._y = int(column or 1) - 1, int(row or 1) - 1
            elif command in _MOVES:
                across, down = (int(numbers or 1) * sign for sign in _MOVES[command])
                self._x, self._y = self._x + across, self._y + down
            elif command == "X":  # erase, and stay
                start = self._x
                self._print(" " * int(numbers or 1))
                self._x = start
            elif command == "m":
                for code in (int(code or 0) for code in numbers.split(";")):
                    self._codes = [on for on in self._codes if code and on not in _ENDED.get(code, ())] + [code]
            elif numbers == "?1049":  # to or from the alternate screen, which such a console lacks
                self._clear()
            elif numbers == "?25":
                _KERNEL.SetConsoleCursorInfo(_console(), (wintypes.DWORD * 2)(25, command == "h"))
        return len(text)

    def _attributes(self) -> int:
        ink, paper = self._plain & 0x0F, self._plain >> 4
        for code in self._codes:
            if 30 <= code <= 37:
                ink = _COLORS[code - 30]
        if 1 in self._codes and paper == 0:
            ink |= _BRIGHT
        return int(ink << 4 | paper if 7 in self._codes else paper << 4 | ink)

    def _print(self, words: str) -> None:
        """Set cells without moving the cursor, so that the last one scrolls nothing."""
        window, written = _info().window, wintypes.DWORD()
        words = words[: max(window.Right + 1 - self._x, 0)]
        if words and window.Top + self._y <= window.Bottom:
            place = wintypes._COORD(self._x, window.Top + self._y)
            _KERNEL.WriteConsoleOutputCharacterW(_console(), words, len(words), place, ctypes.byref(written))
            _KERNEL.FillConsoleOutputAttribute(_console(), self._attributes(), len(words), place, ctypes.byref(written))
        self._x += len(words)

    def _clear(self) -> None:
        self._codes = []
        width, height = window_size()
        for self._y in range(height):
            self._x = 0
            self._print(" " * width)
        self._x = self._y = 0
        _KERNEL.SetConsoleCursorPosition(_console(), wintypes._COORD(0, _info().window.Top))
