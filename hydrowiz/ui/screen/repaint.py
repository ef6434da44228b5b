"""Of what Textual writes to the terminal, only the cells that it does not show already.

Textual repaints a changed line from its first column, and spells out every style in full. That is several times the
budget of 400 bytes a key.
"""

from __future__ import annotations

import re
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from rich.cells import cell_len

_PIECE = re.compile(
    r"\x1b\[(\d+);(\d+)H|\x1b\[([\d;]*)m|([^\x1b\r\n]+)|(\r?\n)|\x1b\[[0-?]*[ -/]*[@-~]|\x1b\].*?\x07|."
)
_UNFINISHED = re.compile(r"\x1b(\[[0-?]*)?\Z")
_CODE = re.compile(r"[34]8;5;\d+|[34]8;2;\d+;\d+;\d+|\d+")
_ENDS = {"1": "22", "2": "22", "4": "24", "7": "27"}  # the code that ends an effect
IN_ASCII = str.maketrans("─━│┃╭╮╰╯├└▶▼★╸╺▁▂▃▄▅▆▇█", "-=|#+++++`>v*==        ")


class _Pen(NamedTuple):
    """The codes of a style: its two colors, and the rest, such as bold."""

    ink: str = "39"
    paper: str = "49"
    effects: frozenset[str] = frozenset()

    @property
    def marks_spaces(self) -> bool:
        return "4" in self.effects or "7" in self.effects


@cache
def _pen(codes: str) -> _Pen:
    """Textual ends every style before it begins the next, so the codes say all of it."""
    pen = _Pen()
    for code in _CODE.findall(codes):
        if len(code) > 1 and code[0] in "39":
            pen = pen._replace(ink=code)
        elif len(code) > 1:
            pen = pen._replace(paper=code)
        elif code != "0":
            pen = pen._replace(effects=pen.effects | {"7" if code == "9" else code})  # see terminal.tcss
    return pen


@cache
def _change(old: _Pen, new: _Pen) -> str:
    ends = {_ENDS.get(effect, "0") for effect in old.effects - new.effects}
    old = _Pen() if "0" in ends else old._replace(effects=frozenset(e for e in old.effects if _ENDS.get(e) not in ends))
    codes = [*sorted(ends), *sorted(new.effects - old.effects)]
    codes += [now for was, now in ((old.ink, new.ink), (old.paper, new.paper)) if now != was]
    return f"\x1b[{';'.join(codes)}m" if codes else ""


class Repainter:
    """Remembers what the terminal shows. With `ascii_only`, it also redraws Textual's frames and bars in ASCII."""

    def __init__(self, *, ascii_only: bool = False) -> None:
        self._ascii_only = ascii_only
        self._rest = ""  # the start of a sequence that the last write cut short
        self._x = self._y = 0
        self._wanted = self._pen = _Pen()
        self.forget()

    def forget(self) -> None:
        """Send every cell again, as is needed once the window has changed its size."""
        self._shown: defaultdict[int, dict[int, object]] = defaultdict(dict)
        self._cursor = -1, -1

    def changes(self, text: str) -> str:
        """What to write in place of `text`."""
        text = self._rest + text
        cut = unfinished.start() if (unfinished := _UNFINISHED.search(text)) else len(text)
        out: list[str] = []
        self._rest = text[cut:]
        for piece in _PIECE.finditer(text, 0, cut):
            row, column, codes, words, line_break = piece.groups()
            if row:
                self._x, self._y = int(column) - 1, int(row) - 1
            elif codes is not None:
                self._wanted = _pen(codes)
            elif words:
                self._print(words, out)
            elif line_break:
                self._x, self._y = 0, self._y + 1
            else:  # such as leaving the screen, which must not leave a color on
                out += _change(self._pen, _Pen()), piece[0]
                self._pen, self._cursor = _Pen(), (-1, -1)
        return "".join(out)

    def _print(self, words: str, out: list[str]) -> None:
        if self._ascii_only:
            words = words.translate(IN_ASCII).encode("ascii", "replace").decode()
        pen, shown, start = self._wanted, self._shown[self._y], self._x
        self._x += cell_len(words)
        if not words.isascii() and any(cell_len(char) != 1 for char in words):
            # Terminals disagree on the width of such characters, so nothing is assumed about these cells.
            out += self._move(start), _change(self._pen, pen), words
            shown |= dict.fromkeys(range(start, self._x))
            self._pen, self._cursor = pen, (-1, -1)
            return
        blank = None if pen.marks_spaces else pen.paper  # all that a space shows of its style
        for x, char in enumerate(words, start):
            cell = blank if char == " " and blank else (char, pen)
            if shown.get(x) != cell:
                shown[x] = cell
                if self._cursor != (x, self._y):
                    out.append(self._move(x))
                if self._pen is not pen and (cell != self._pen.paper or self._pen.marks_spaces):
                    out.append(_change(self._pen, pen))
                    self._pen = pen
                out.append(char)
                self._cursor = x + 1, self._y

    def _move(self, x: int) -> str:
        column, row = self._cursor
        if row == self._y and x >= column:
            are_blank = all(self._shown[row].get(between) == self._pen.paper for between in range(column, x))
            is_cheaper = x == column or (x - column < 4 and are_blank and not self._pen.marks_spaces)
            return " " * (x - column) if is_cheaper else f"\x1b[{x - column}C"
        return f"\x1b[{self._y + 1};{x + 1}H"
