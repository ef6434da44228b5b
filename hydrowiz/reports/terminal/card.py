"""The result's card, in a frame of text."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from rich.console import Console
from rich.text import Text

from hydrowiz.results.result import Bar, Card

Words: TypeAlias = Callable[[str, str], Text]  # makes words, in a style, safe on the terminal

TONES = {"good": "green", "act": "yellow", "bad": "red"}
_SIGNS, _ASCII_SIGNS = "╭╮╰╯─│█▒┊", "++++-|#x|"
_LEAST_BAR = 8  # columns


def card_lines(card: Card, width: int, text: Words, *, ascii_only: bool) -> Iterator[Text]:
    """The lines of the card, each `width` wide. A subject or a footer that is too long for the frame goes inside."""
    top_left, top_right, low_left, low_right, across, down, *bar_signs = list(_ASCII_SIGNS if ascii_only else _SIGNS)
    color, room, console = TONES[card.tone], width - 4, Console()

    def edge(left: str, words: Text, right: str) -> Text:
        words = Text.assemble(" ", words, " ") if words else words
        rest = across * (room + 1 - words.cell_len) + right
        return Text.assemble((left + across, color), words, (rest, color))

    action, subject, footer = text(card.action, f"bold {color}"), text(card.subject, "bold"), text(card.footer, "")
    title = Text(" ").join(filter(None, (action, subject)))
    title_fits, footer_fits = title.cell_len <= room - 2, footer.cell_len <= room - 2
    inside = [
        *([] if title_fits else [subject]),
        *(text(line, "") for line in card.lines),
        *_bars(card.bars, room, text, bar_signs),
        *([text(" ".join(card.notes), "dim")] if card.notes else []),
        *([] if footer_fits else [footer]),
    ]
    yield edge(top_left, title if title_fits else action, top_right)
    for line in (piece for words in inside for piece in words.wrap(console, room)):
        line.truncate(room, pad=True)
        yield Text.assemble((f"{down} ", color), line, (f" {down}", color))
    yield edge(low_left, footer if footer_fits else Text(), low_right)


def _bars(bars: Sequence[Bar], room: int, text: Words, signs: Sequence[str]) -> Iterator[Text]:
    """A bar that fails is hatched past its limit. Any other has the limit marked."""
    solid, hatched, mark = signs
    labels, figures = [text(bar.label, "") for bar in bars], [text(bar.words, "") for bar in bars]
    lead = max((label.cell_len for label in labels), default=0) + 2
    length = max(room - lead - 2 - max((words.cell_len for words in figures), default=0), _LEAST_BAR)
    for bar, label, words in zip(bars, labels, figures, strict=True):
        filled = min(max(round(bar.share * length), 1), length)
        limit = length if bar.limit is None else min(max(round(bar.limit * length), 1), length)
        cells = [solid if bar.passes or place < limit else hatched for place in range(filled)]
        cells += " " * (length + 1 - filled)
        if bar.limit is not None and (bar.passes or filled <= limit):
            cells[limit] = mark
        label.truncate(lead, pad=True)
        yield Text.assemble(label, ("".join(cells), TONES["good" if bar.passes else "bad"]), " ", words)
