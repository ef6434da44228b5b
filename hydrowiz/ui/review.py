"""Every answer, marked given or default."""

from __future__ import annotations

from typing import NamedTuple

from hydrowiz.forms.describe import label_of, long_repeats, origin, settled, shown
from hydrowiz.ui.case_editor import CaseEditor
from hydrowiz.ui.rows import ALL_IN_VIEW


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
    """The answers that have a value or a fault. A long Repeat gets one line, and one for each of its first faults."""
    case, faults = editor.case, {fault.field: fault for fault in editor.faults()[:100]}
    long, answers = long_repeats(case, ALL_IN_VIEW), []
    result = editor.known and editor.known.result
    found = {**result.values, **result.pick.details} if result and result.pick else {}
    for slot in case.layout.slots:
        step = case.layout.steps[slot.step].title
        if slot.key in long and case.applies(slot):
            count = f"{case.layout.counts[slot.key]:,}"
            answers.append(Answer(slot.key, step, f"{long[slot.key].label}s", count, "given", False, True))
        fault = faults.get(slot.key)
        if slot.key not in case.layout.questions or (slot.scope.partition(".")[0] in long and not fault):
            continue
        entry = case.entry(slot.key)
        if entry.applies and (fault or entry.value is not None or entry.text):
            label = entry.question.label if slot.counted else label_of(case, entry)
            value, why = " ".join(shown(case, entry).split()), fault.message if fault else origin(entry)
            if used := settled(case, entry, found):
                why += f"; the design uses {used}"
            is_given = bool(entry.text) and not editor.mark_of(slot.key)
            answers.append(Answer(slot.key, step, label, value, why, fault is not None, is_given))
    return answers
