"""Every answer, marked given or default."""

from __future__ import annotations

from typing import NamedTuple

from hydrowiz.core.describe import label_of, origin, shown
from hydrowiz.ui.case_editor import CaseEditor


class Answer(NamedTuple):
    """A line of the review."""

    key: str
    step: str
    label: str
    value: str
    origin: str
    faulty: bool
    given: bool


def answers_of(editor: CaseEditor) -> list[Answer]:
    """The answers that have a value or a fault."""
    case, faults = editor.case, {fault.field: fault for fault in editor.faults()}
    return [
        Answer(
            entry.key,
            case.layout.steps[entry.slot.step].title,
            entry.question.label if entry.slot.counted else label_of(case, entry),
            " ".join(shown(case, entry).split()),
            fault.message if fault else origin(entry),
            fault is not None,
            bool(entry.text),
        )
        for entry in case.entries()
        if (fault := faults.get(entry.key)) or entry.value is not None or entry.text
    ]
