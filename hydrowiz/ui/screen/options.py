"""The answers that are offered under a field."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from rich.segment import Segment

from hydrowiz.ui.screen.lines import ACCENT, DIM, PLAIN, REVERSE, ScreenRow, Viewport, window
from hydrowiz.ui.screen.page import Target

Offer = tuple[list[ScreenRow], list[Target]]  # the targets count lines from the first of these


def options_across(
    viewport: Viewport, options: Sequence[str], now: str, lead: str, choose: Callable[[str], object]
) -> Offer:
    """Short options on two lines at most, with the one in force marked. `lead` names the keys that choose."""
    room = min(viewport.width, 100) - 10
    groups: list[list[str]] = []
    for option in options:
        if not groups or sum(len(name) + 3 for name in (*groups[-1], option)) > room:
            groups.append([])
        groups[-1].append(option)
    first = max(min(next((n for n, names in enumerate(groups) if now in names), 0), len(groups) - 2), 0)
    lines, targets = [], []
    for y, names in enumerate(groups[first : first + 2]):
        line = viewport.line("   ", (f"{'' if y else lead} ".ljust(max(len(lead) + 1, 3)), DIM))
        for index, name in enumerate(names):
            line += viewport.line((" | " if index else "", DIM))
            start = Segment.get_line_length(line)
            line += viewport.line((name, REVERSE if name == now else PLAIN))
            targets.append(Target(y, partial(choose, name), start, Segment.get_line_length(line)))
        lines.append([*line, *viewport.line((" …" if y and first + 2 < len(groups) else "", DIM))])
    return lines, targets


def options_down(viewport: Viewport, options: Mapping[str, str], now: str, choose: Callable[[str], object]) -> Offer:
    """Options that need a sentence each, numbered, in at most the viewport's height."""
    names = list(options)
    top = window(len(names), viewport.height, 0, [names.index(now)] if now in names else [])
    lines, targets = [], []
    for y, name in enumerate(names[top : top + viewport.height]):
        words = viewport.fit(options[name], viewport.width - 9).rstrip()
        number = f"{top + y + 1:3} ", ACCENT
        lines.append(
            viewport.line(
                ("  → " if name == now else "    ", ACCENT), number, (words, REVERSE if name == now else PLAIN)
            )
        )
        targets.append(Target(y, partial(choose, name)))
    return lines, targets
