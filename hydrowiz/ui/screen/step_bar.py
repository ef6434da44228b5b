"""The line of steps over the questions and the review."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from rich.segment import Segment

from hydrowiz.ui import rows
from hydrowiz.ui.case_editor import CaseEditor
from hydrowiz.ui.screen.lines import ACCENT, BAD, DIM, GOOD, ScreenRow, Viewport
from hydrowiz.ui.screen.page import Target


def step_bar(
    viewport: Viewport, editor: CaseEditor, current: int, go: Callable[[str], object]
) -> tuple[ScreenRow, list[Target]]:
    """The steps, with the current one in brackets and each earlier one marked done or faulty. A click calls `go`."""
    titles = [step.title for step in rows.steps_of(editor)]
    if not editor.application.quick:
        titles.append("Review")
    questions = editor.case.layout.questions
    faulty = {questions[fault.field].step for fault in editor.faults() if fault.field in questions}

    def open_step(step: int) -> None:
        go(rows.first_of(editor, step))

    def named(step: int) -> ScreenRow:
        if step >= current:
            return viewport.line((f"[{titles[step]}]", ACCENT) if step == current else titles[step])
        return viewport.line(titles[step], (" !", BAD) if step in faulty else (" ✓", GOOD))

    for gap in ("  ", " "):
        line, targets = viewport.line(" "), []
        for step in range(len(titles)):
            line += viewport.line(gap if step else "")
            start = Segment.get_line_length(line)
            line += named(step)
            targets.append(Target(-1, partial(open_step, step), start, Segment.get_line_length(line)))
        if Segment.get_line_length(line) < viewport.width:
            break
    else:
        line, targets = [*viewport.line(" "), *named(current)], []
    place = f"{current + 1} of {len(titles)}"
    for count in (f"Step {place}", place) if len(titles) > 1 else ():
        if (counted := viewport.ends(line, viewport.line((count, DIM)))) != line:
            return counted, targets
    return line, targets
