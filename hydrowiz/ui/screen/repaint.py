"""Of what Textual writes to the terminal, only the cells that it does not show already.

Textual repaints a changed line from its first column, and spells out every style in full. That is several times the
budget of 400 bytes a key.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple, TypeAlias

from rich.cells import cell_len

_PIECE = re.compile(
    r"\x1b\[(\d+);(\d+)H|\x1b\[([\d;]*)m|([^\x1b\r\n]+)|(\r?\n)|\x1b\[[0-?]*[ -/]*[@-~]|\x1b\].*?\x07|."
)
_UNFINISHED = re.compile(r"\x1b(\[[0-?]*)?\Z")
_CODE = re.compile(r"[34]8;5;\d+|[34]8;2;\d+;\d+;\d+|\d+")
_SPACES = re.compile(r"( {10,}| {5,}$)")  # as many as are cheaper to erase than to write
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
    anew = ["0", *sorted(new.effects), *(color for color in (new.ink, new.paper) if color not in _Pen()[:2])]
    return f"\x1b[{min(';'.join(codes), ';'.join(anew), key=len)}m" if codes else ""


class _Run(NamedTuple):
    """Cells side by side that one pen can draw."""

    y: int
    x: int
    text: str


_Cell: TypeAlias = tuple[str, _Pen]
_UNKNOWN: _Cell = "", _Pen("", "")


@cache
def _blank(pen: _Pen) -> _Cell:
    """A space, with all that it shows of its style."""
    return " ", pen if pen.marks_spaces else _Pen(paper=pen.paper)


def _draws(pen: _Pen, cell: _Cell) -> bool:
    return cell[1] == pen or cell == _blank(pen)


def _times(count: int, final: str) -> str:
    """A sequence that takes a count, such as a move."""
    return f"\x1b[{count if count > 1 else ''}{final}" if count else ""


class Repainter:
    """Remembers what the terminal shows. With `ascii_only`, it also redraws Textual's frames and bars in ASCII.

    `erases` says that the terminal can erase some cells of a line, and leaves them in the pen's color.
    """

    def __init__(self, *, ascii_only: bool = False, erases: bool = False) -> None:
        self._ascii_only, self._erases = ascii_only, erases
        self._rest = ""  # the start of a sequence that the last write cut short
        self._x = self._y = 0
        self._wanted = self._pen = _Pen()
        self._due: set[tuple[int, int]] = set()  # the row and column of each cell that is still to be sent
        self.forget()

    def forget(self) -> None:
        """Send every cell again, as is needed once the window has changed its size."""
        self._shown: defaultdict[int, dict[int, _Cell]] = defaultdict(dict)
        self._cursor: tuple[int, int] | None = None
        self._width = 0  # as far as it has been drawn on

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
                out += *self._send_due(), self._take(_Pen()), piece[0]
                self._cursor = None
        return "".join((*out, *self._send_due()))

    def _print(self, words: str, out: list[str]) -> None:
        if self._ascii_only:
            words = words.translate(IN_ASCII).encode("ascii", "replace").decode()
        pen, shown, start = self._wanted, self._shown[self._y], self._x
        self._x += cell_len(words)
        self._width = max(self._width, self._x)
        if not words.isascii() and any(cell_len(char) != 1 for char in words):
            # Terminals disagree on the width of such characters, so nothing is assumed about these cells.
            out += *self._send_due(), self._move(start, self._y), self._take(pen), words
            shown |= dict.fromkeys(range(start, self._x), _UNKNOWN)
            self._cursor = None
            return
        blank = _blank(pen)
        for x, char in enumerate(words, start):
            if shown.get(x) != (cell := blank if char == " " else (char, pen)):
                shown[x] = cell
                self._due.add((self._y, x))

    def _runs(self) -> dict[_Pen, list[_Run]]:
        """The cells that are due, by their pen. A run takes in a few unchanged cells, where a move would cost more."""
        runs: defaultdict[_Pen, list[_Run]] = defaultdict(list)
        due = sorted(self._due, reverse=True)
        while due:
            y, start = due.pop()
            shown = self._shown[y]
            text, pen = shown[start]
            while due and due[-1][0] == y and due[-1][1] - (end := start + len(text)) < 5:
                if due[-1][1] == end and ((cell := shown[end])[1] is pen or cell is _blank(pen)):  # most cells
                    text += cell[0]
                    due.pop()
                    continue
                *skipped, last = cells = [shown.get(x, _UNKNOWN) for x in range(end, due[-1][1] + 1)]
                wanted = last[1] if text.isspace() and _draws(last[1], (" ", pen)) else pen
                if not all(_draws(wanted, cell) for cell in cells) or not all(char.isascii() for char, _ in skipped):
                    break
                text, pen = text + "".join(char for char, _ in cells), wanted
                due.pop()
            runs[pen].append(_Run(y, start, text))
        self._due.clear()
        return runs

    def _send_due(self) -> Iterator[str]:
        """A change of pen costs more than a move, so each pen draws all that it has, and then the nearest is taken."""
        runs = self._runs()
        while runs:
            pen = min(runs, key=lambda pen: len(_change(self._pen, pen)))
            own = runs.pop(pen)
            if (plain := _blank(pen)[1]) in runs and all(run.text.isspace() for run in runs[plain]):
                own += runs.pop(plain)
            if not all(run.text.isspace() and _draws(self._pen, (" ", pen)) for run in own):
                yield self._take(pen)
            for y, x, text in sorted(own):
                can_erase = self._erases and not self._pen.marks_spaces
                for number, part in enumerate(_SPACES.split(text) if can_erase else [text]):
                    if part:
                        yield self._move(x, y) + (_times(len(part), "X") if number % 2 else part)
                        end = x if number % 2 else x + len(part)
                        # After the last column, terminals disagree on where the cursor is.
                        self._cursor = (end, y) if end < self._width else None
                    x += len(part)

    def _take(self, pen: _Pen) -> str:
        old, self._pen = self._pen, pen
        return _change(old, pen)

    def _move(self, x: int, y: int) -> str:
        absolute = f"\x1b[{y + 1};{x + 1}H"
        if self._cursor is None:
            return absolute
        across, down = x - self._cursor[0], y - self._cursor[1]
        sideways = "\b" * -across if -4 < across < 0 else _times(abs(across), "C" if across > 0 else "D")
        return min(absolute, _times(abs(down), "B" if down > 0 else "A") + sideways, key=len)
