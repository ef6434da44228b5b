"""A step as rows to answer, and the moves between them. Every row takes text, so both faces treat them alike."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

from hydrowiz.errors import InputError, listed, quoted
from hydrowiz.forms.answers import too_many
from hydrowiz.forms.case import STANDARD, Blocked, Unanswered
from hydrowiz.forms.describe import note_of, origin
from hydrowiz.forms.layout import InCopy, Layout, Slot, layout_of
from hydrowiz.forms.origins import ASSUMED
from hydrowiz.forms.project import PROJECT_KEYS
from hydrowiz.forms.questions import Counts, OneOf, Question, Repeat, Step
from hydrowiz.ui.case_editor import RESULTS, REVIEW, CaseEditor
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import SYSTEMS

NEEDED = -1  # the step that gathers the needed questions of all the others
ALL_IN_VIEW = 30  # copies of a Repeat. Of more, only those at its ends and near the caret are rows
_NEAR = 15
_FOLDED_FROM = 3  # copies
_COPY_COMMAND = re.compile(r"(remove|edit) +(\d{1,9})")
_LONG_OPTION = 34  # characters, past which options are listed a line each


class FormRow(NamedTuple):
    """A question, an either-or, a folded copy of a Repeat, or an offer of more questions, a section or a fitting.

    `value` is what an empty field stands for. `heading` opens a copy of a Repeat. `hint` stands beside an offer.
    """

    id: str
    kind: Literal["question", "choice", "copy", "more", "section", "count"]
    label: str
    help: str
    step: int
    value: str = ""
    heading: str = ""
    hint: str = ""


class Echo(NamedTuple):
    """What stands beside a field."""

    words: str
    tone: Literal["read", "default", "hint", "doubt", "fault"]


def steps_of(editor: CaseEditor) -> Sequence[Step]:
    """A quick check has no Project step."""
    return editor.application.steps if editor.application.quick else editor.case.layout.steps


def _is_rare(editor: CaseEditor, slot: Slot) -> bool:
    item, case = slot.item, editor.case
    is_answered = slot.key in editor.answers and editor.mark_of(slot.key) != ASSUMED
    if is_answered or slot.key in editor.revealed or slot.key in editor.required_keys:
        return False
    if isinstance(item, OneOf):
        return (
            item.more and f"more:{slot.step}" not in editor.revealed and case.side(slot.key) == next(iter(item.sides))
        )
    if not isinstance(item, Question) or slot.counted:
        return bool(slot.counted)
    rare = case.holds(item.more, slot) is not False and f"more:{slot.step}" not in editor.revealed
    return rare and not item.first and not case.entry(slot.key).fault


def _is_needed(editor: CaseEditor, slot: Slot) -> bool:
    """Whether the slot stands among the needed questions. So does all that the user has answered, or has gone to."""
    item, case = slot.item, editor.case
    if slot.key == editor.place or slot.key in editor.revealed or slot.key in editor.required_keys:
        return True
    if isinstance(item, Repeat):
        return item.first or editor.counts[item.key] > item.flat
    if not isinstance(item, Question):
        return isinstance(item, Counts)
    if slot.key in editor.answers:
        return slot.key not in PROJECT_KEYS or bool(case.entry(slot.key).fault)
    if item.default is None and case.holds(item.optional, slot) is False:
        return True
    return item.first or (item.default is not None and bool(case.entry(slot.key).fault))


def _is_chosen_by_unit(choice: OneOf) -> bool:
    """Whether each side is one quantity of its own kind, so that what is typed makes the choice."""
    kinds = {side[0].reader.kind for side in choice.sides.values() if len(side) == 1 and isinstance(side[0], Question)}
    return len({kind.us for kind in kinds if kind and kind.us}) == len(choice.sides)


def _slots_in_view(editor: CaseEditor, step: int) -> Iterator[Slot]:
    layout = editor.case.layout
    caret = layout.in_copy(editor.place)
    long = {key: count for key, count in editor.counts.items() if count > ALL_IN_VIEW}
    shown, prefixes = set(), tuple(f"{key}." for key in long)
    for key, count in long.items():
        middle = caret.number if caret and caret.repeat.key == key else count if editor.folds else 1 - _NEAR
        shown |= {f"{key}.{number}." for number in (1, 2, count - 1, count, *range(middle - _NEAR, middle + _NEAR))}
    for slot in layout.slots:
        if step in (slot.step, NEEDED) and (not long or slot.scope in shown or not slot.scope.startswith(prefixes)):
            yield slot


def _folded(editor: CaseEditor) -> Callable[[InCopy], bool]:
    """Whether a copy is a line of a table: if it is one of several, or a filled one of a Repeat that is not flat."""
    short = tuple(f"{key}." for key, count in editor.counts.items() if count < _FOLDED_FROM)
    copies = filter(None, (editor.case.layout.in_copy(key) for key in editor.answers if key.startswith(short)))
    filled = {(copy.repeat.key, copy.number) for copy in copies if not copy.repeat.flat}
    return lambda copy: (
        editor.folds and (editor.counts[copy.repeat.key] >= _FOLDED_FROM or (copy.repeat.key, copy.number) in filled)
    )


def _shown_slots(editor: CaseEditor, step: int, rare: list[str]) -> list[Slot]:
    """The slots of a step's rows; a folded copy has one, whose item is its Repeat. `rare` gets what is left out."""
    case, slots, folds = editor.case, {}, _folded(editor)
    for slot in _slots_in_view(editor, step):
        item, copy = slot.item, case.layout.in_copy(slot.key) if slot.scope else None
        is_folded = copy and folds(copy)
        if copy and is_folded and not editor.place.startswith(line := f"{copy.repeat.key}.{copy.number}."):
            if line not in slots and case.applies(slot):
                slots[line] = slot._replace(key=line[:-1], item=copy.repeat)
        elif not case.applies(slot):
            continue
        elif _is_rare(editor, slot) and slot.key != editor.place:
            rare += [] if slot.counted else list(item.sides)[1:] if isinstance(item, OneOf) else [item.label.lower()]
        elif step != NEEDED or is_folded or isinstance(item, OneOf) or _is_needed(editor, slot):
            slots[slot.key] = slot
    if step != NEEDED:
        return list(slots.values())
    over = {choice for slot in slots.values() for choice, _ in slot.sides}
    return [
        slot
        for slot in slots.values()
        if not isinstance(slot.item, OneOf)
        or _is_needed(editor, slot)
        or (slot.key in over and not _is_chosen_by_unit(slot.item))
    ]


def rows_of(editor: CaseEditor, step: int) -> list[FormRow]:
    """The rows in view on a step."""
    rare: list[str] = []
    rows, scope = [], ""
    for slot in _shown_slots(editor, step, rare):
        item, copy, heading = slot.item, editor.case.layout.in_copy(slot.key), ""
        if isinstance(item, Repeat) and copy:
            words = f"Enter opens this {item.label.lower()}, and Del removes it."
            rows.append(FormRow(slot.key, "copy", item.label, words, step))
        elif isinstance(item, Repeat):
            rows.append(_offer_of_a_copy(editor, item, step))
        elif isinstance(item, Counts):
            words = "Type to filter the list. Empty goes on."
            rows.append(FormRow(slot.key, "count", f"Add a {item.label}", words, step))
        else:
            if copy and (editor.counts[copy.repeat.key] > 1 or not copy.repeat.least):
                heading = f"{copy.repeat.label} {copy.number}"
            elif not copy and step == NEEDED:
                heading = slot.scope[:-1].capitalize()
            is_prefixed = step == NEEDED and not item.label.startswith(heading)  # a heading would cost a line there
            label = f"{heading}: {item.label}" if is_prefixed else item.label
            heading, scope = heading if slot.scope != scope and step != NEEDED else "", slot.scope
            value = editor.case.side(slot.key) if isinstance(item, OneOf) else ""
            rows.append(FormRow(slot.key, "choice" if value else "question", label, item.help, step, value, heading))
    if rare and step != NEEDED:
        names = ", ".join(dict.fromkeys(rare))
        rows.append(FormRow(f"more:{step}", "more", "More?", f"Rarely needed: {names}.", step, "no", hint=names))
    return rows


def first_in_copy(editor: CaseEditor, copy: str) -> str:
    """The first row of a copy, such as "pipes.3", once it is open."""
    slots = (slot for slot in editor.case.layout.slots if slot.scope.startswith(f"{copy}."))
    return next((slot.key for slot in slots if editor.case.applies(slot) and not _is_rare(editor, slot)), copy)


def columns_of(layout: Layout, repeat: Repeat) -> Sequence[str]:
    """The keys that a Repeat's table shows, and that the cells of a pasted row without a header fill."""
    return repeat.columns or layout.keys_within(repeat)


def _offer_of_a_copy(editor: CaseEditor, repeat: Repeat, step: int) -> FormRow:
    noun, count = repeat.label.lower(), editor.counts[repeat.key]
    label = f"Another {noun}?" if count else f"Any {noun}?"
    columns = ", ".join(columns_of(layout_of(editor.application), repeat)).replace("_", " ")
    words = f"{repeat.help or f'Add another {noun}, or remove one.'} Rows can be pasted from a spreadsheet: {columns}."
    if count > ALL_IN_VIEW:
        words += f" Type 'edit 12' or 'remove 12' for {noun} 12."
    return FormRow(repeat.key, "section", label, words, step, "no", hint=f"{count:,} so far" if count > 2 else "")


def paste_target(editor: CaseEditor, row: FormRow) -> InCopy | None:
    """Where rows that are pasted at this row go: into its own copy, or after the last one that has answers."""
    layout = editor.case.layout
    if place := layout.in_copy(row.id):
        return place
    repeat = layout.repeats.get(row.id)
    if row.kind == "choice":
        under = (slot.item for slot in layout_of(editor.application).slots if row.id in dict(slot.sides))
        repeat = next((item for item in under if isinstance(item, Repeat)), None)
    if repeat is None:
        return None
    places = filter(None, map(layout.in_copy, editor.answers))
    return InCopy(repeat, max((place.number for place in places if place.repeat is repeat), default=0) + 1, "")


def step_of(editor: CaseEditor, place: str) -> int:
    """The step that holds a row."""
    if place.startswith("more:"):
        return int(place[5:])
    if known := editor.case.layout.questions.get(place):
        return known.step
    slots = layout_of(editor.application).slots
    if in_copy := editor.case.layout.in_copy(place):
        place = in_copy.repeat.key
    found = next((slot for slot in slots if slot.key == place), None)
    return (found or next((slot for slot in slots if slot.key.startswith(f"{place}.")), slots[0])).step


def _counts(editor: CaseEditor, row: FormRow) -> tuple[Slot, Counts]:
    slot = next(slot for slot in editor.case.layout.slots if slot.key == row.id)
    assert isinstance(slot.item, Counts)
    return slot, slot.item


def options_of(editor: CaseEditor, row: FormRow) -> Sequence[str]:
    """The answers to offer."""
    case = editor.case
    if row.kind == "choice":
        item = case.layout.choices[row.id].item
        assert isinstance(item, OneOf)
        return list(item.sides)
    if row.kind == "count":
        slot, counts = _counts(editor, row)
        offered = []
        for name, label in counts.labels.items():
            with suppress(InputError):
                with suppress(Blocked):
                    counts.check(case.within(slot.scope), name)
                offered.append(label)
        return offered
    if row.kind == "copy":
        return ()
    if row.kind != "question":
        removable = row.kind == "section" and editor.counts[row.id] > case.layout.repeats[row.id].least
        if removable and editor.counts[row.id] > ALL_IN_VIEW:
            return ["no", "yes", "remove all"]
        removals = range(1, editor.counts[row.id] + 1) if removable else ()
        return ["no", "yes", *(f"remove {number}" for number in removals)]
    entry = case.entry(row.id)
    try:
        return entry.question.reader.options(case.within(entry.slot.scope))
    except Blocked:
        return ()


def explained_options(editor: CaseEditor, row: FormRow) -> dict[str, str]:
    """The options, each in words, if they need a line each. They are then numbered, and a number chooses one."""
    if row.kind != "question":
        return {}
    reader = editor.case.entry(row.id).question.reader
    options = options_of(editor, row) if reader.completes else ()
    if len(options) > 15 or not any(reader.meaning(name) or len(name) > _LONG_OPTION for name in options):
        return {}
    return {name: f"{name}: {meaning}" if (meaning := reader.meaning(name)) else name for name in options}


def other_side(editor: CaseEditor, row: FormRow, text: str) -> Slot | None:
    """The question that `text` answers by its unit, if the row is a choice or a question that cannot take it.

    So "300 m3/h" finds the flow, where the choice is flow or velocity.
    """
    case = editor.case
    if row.kind == "question":
        entry = case.entry(row.id)
        if not entry.slot.sides or not entry.fault or entry.fault.code != "wrong_unit":
            return None
        choice, side = entry.slot.sides[-1]
    elif row.kind == "choice" and text[:1] in set("0123456789.,+-"):
        choice, side = row.id, ""
    else:
        return None
    fitting: dict[str, Slot] = {}
    for slot in _slots_in_view(editor, row.step):
        if isinstance(slot.item, Question) and slot.sides and slot.sides[-1][0] == choice:
            reader = slot.item.reader
            if reader.kind and reader.kind.us and reader.with_explicit_unit(text, editor.units) == text:
                with suppress(InputError, Blocked):
                    reader.read(text, case)
                    fitting.setdefault(slot.sides[-1][1], slot)
    return next(iter(fitting.values())) if len(fitting) == 1 and side not in fitting else None


def move_to_other_side(editor: CaseEditor, row: FormRow, text: str) -> FormRow | None:
    """If `text` answers a question on another side of the row's choice, put it there and return that row."""
    slot = other_side(editor, row, text)
    if slot is None:
        return None
    editor.revealed |= {choice for choice, _ in slot.sides}
    editor.fill({row.id: "", slot.key: text})
    return next((other for other in rows_of(editor, row.step) if other.id == slot.key), row)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+(?:\.\d*)?", name.lower())


def matching(options: Sequence[str], text: str) -> list[str]:
    """The options that `text` could become: the one it is, those it starts, then those whose words it starts."""
    typed = _words(text)
    if text.strip() and not typed:
        return []
    found = [name for name in options if all(any(word.startswith(part) for word in _words(name)) for part in typed)]
    return sorted(found, key=lambda name: (_words(name) != typed, not name.lower().startswith(text.strip().lower())))


def completions(editor: CaseEditor, row: FormRow, text: str) -> list[str]:
    """What half-typed `text` may stand for. Sizes and models are never guessed, nor is text that already reads."""
    if not text.strip():
        return []
    if row.kind == "section" and _COPY_COMMAND.fullmatch(text.strip().lower()):
        return []
    if row.kind == "question":
        entry = editor.case.entry(row.id)
        if not entry.question.reader.completes:
            return []
        numbered = list(explained_options(editor, row))
        if text.strip().isdecimal() and 1 <= int(text.strip()[:3]) <= len(numbered):
            return [numbered[int(text.strip()[:3]) - 1]]
        with suppress(InputError):
            entry.question.reader.read(text, editor.case)
            return []
    found = matching(options_of(editor, row), text)
    if found and _words(found[0]) == _words(text):
        return found[:1]
    return [name for name in found if name.lower().startswith(text.strip().lower())] or found


def meant(editor: CaseEditor, row: FormRow, text: str) -> str:
    """`text`, or the one option that it starts. Several are never chosen among."""
    found = completions(editor, row, text)
    if len(found) > 1:
        raise InputError("unknown_choice", f"{quoted(text)} could be: {_some(found)}. Type more of it.")
    return found[0] if found else text.strip()


def _some(options: Sequence[str]) -> str:
    return "; ".join([*options[:6], f"or {len(options) - 6} more"] if len(options) > 6 else options)


def fault_of(editor: CaseEditor, row: FormRow, *, from_solve: bool = True) -> InputError | None:
    """Why the row's answer does not serve, if it does not; with `from_solve`, also by a solve that has finished."""
    if row.kind != "question":
        return None
    known = editor.known  # first, since a finished solve may have loaded a file for the form
    entry = editor.case.entry(row.id)
    if row.id in editor.still_required:
        others = (editor.case.entry(key).question.label for key in sorted(editor.required_keys - {row.id}))
        return Unanswered("missing", f"Give the {' or the '.join((row.label, *others)).lower()}.")
    errors = known.result.errors if from_solve and known else ()
    return entry.fault or next((fault for fault in errors if fault.field == row.id), None)


def is_unanswered(fault: InputError) -> bool:
    """Whether all that is wrong is that the answer has not been given yet."""
    return isinstance(fault, Unanswered) or (fault.code == "missing" and "." not in fault.message[:-1])


def _unit(editor: CaseEditor, question: Question) -> str:
    """That of a bare number."""
    return question.offered_unit.get(editor.units, "").replace("m3", "m³") or question.reader.unit(editor.case.show)


def echo_of(editor: CaseEditor, row: FormRow) -> Echo:
    """The value as it was understood, the default with its rule, or the fault."""
    is_solved = bool(editor.known)  # first, since a finished solve may have loaded a file for the form
    case = editor.case
    if row.kind == "count":
        slot, counts = _counts(editor, row)
        with suppress(Blocked):
            return Echo(counts.total(case.within(slot.scope)), "read")
    if row.kind != "question":
        return Echo(row.hint, "hint")
    entry, fault = case.entry(row.id), fault_of(editor, row)
    unit = _unit(editor, entry.question)
    if fault and (entry.text or fault.code != "missing"):
        return Echo(fault.message, "fault")
    if entry.text:
        if entry.value is None:
            is_file = row.id in case.layout.files and not is_solved
            return Echo(editor.readings.progress or "reading" if is_file else "waits for another answer", "hint")
        words = " · ".join(filter(None, (entry.question.reader.echo(entry.value, case.show), note_of(case, entry))))
        words = editor.mark_of(row.id) or (f"{words} · measured" if entry.source else words)
        return Echo(f"{words} · unusual", "doubt") if case.doubt(entry) else Echo(words, "read")
    if entry.rule and not fault:
        return Echo(" · ".join(filter(None, (origin(entry), note_of(case, entry)))), "default")
    choice = case.layout.choices[entry.slot.sides[-1][0]].item if entry.slot.sides else None
    if row.step == NEEDED and isinstance(choice, OneOf) and _is_chosen_by_unit(choice):
        others = (side for side in choice.sides if side != entry.slot.sides[-1][1])
        return Echo(f"{unit} · or a {listed(others)}, with unit", "hint")
    return Echo(" · ".join(filter(None, (unit, "needed" if fault else "optional"))), "hint")


def prompt_hints(editor: CaseEditor, row: FormRow) -> list[str]:
    """What a plain prompt says in brackets: the unit, the options, and the default's rule."""
    options, echo = options_of(editor, row), echo_of(editor, row)
    hints = [" / ".join(options) if len(options) <= 5 else "? lists them"]
    if echo.tone == "default":
        entry = editor.case.entry(row.id)
        rule = "" if entry.rule == STANDARD else entry.rule or ""
        words = " · ".join(filter(None, (rule, note_of(editor.case, entry))))
        hints = [_unit(editor, entry.question), *hints, words]
    elif echo.tone == "hint":
        hints.append(echo.words)
    return [hint for hint in hints if hint]


def as_written(editor: CaseEditor, key: str) -> str:
    """An answer's text, with a unit that the program added spelled as people write it: "68 °F" for "68 degF"."""
    text = editor.answers.get(key, "")
    kind = editor.case.entry(key).question.reader.kind if text else None
    for system in SYSTEMS:
        if kind and text.endswith(f" {kind.unit(system)}"):
            return text.removesuffix(kind.unit(system)) + Display(system).symbol(kind)
    return text


def placeholder(editor: CaseEditor, row: FormRow) -> str:
    """What Enter on the empty field takes."""
    if row.kind != "question":
        return row.value
    entry = editor.case.entry(row.id)
    return (
        entry.question.reader.show(entry.value, editor.case.show) if not entry.text and entry.value is not None else ""
    )


def take(editor: CaseEditor, row: FormRow, option: str) -> str | None:
    """Act on an option of a row that is no question. Returns the row to go to, if that is not simply the next."""
    if row.kind == "copy":
        return first_in_copy(editor, row.id)
    if not option:
        return None
    command = _COPY_COMMAND.fullmatch(option.lower()) if row.kind == "section" else None
    if command and 1 <= int(command[2]) <= editor.counts[row.id]:
        if command[1] == "edit":
            return first_in_copy(editor, f"{row.id}.{int(command[2])}")
        editor.remove_copy(row.id, int(command[2]))
        return row.id
    if option not in (options := options_of(editor, row)):
        raise InputError("unknown_choice", f"{quoted(option)} is not offered. Choose from: {_some(options)}.")
    if row.kind == "choice":
        editor.choose(row.id, option)
        return None
    if row.kind == "count":
        key = next(f"{row.id}.{name}" for name, label in _counts(editor, row)[1].labels.items() if label == option)
        have = editor.answers.get(key, "")
        editor.set(key, str(int(have) + 1 if have.isdecimal() else 1))
        return key
    if option == "no":
        return None
    if option == "remove all":
        editor.remove_copies(row.id)
        return row.id
    if row.kind == "more":
        before = {other.id for other in rows_of(editor, row.step)}
        editor.revealed.add(row.id)
        return next((other.id for other in rows_of(editor, row.step) if other.id not in before), row.id)
    repeat = editor.case.layout.repeats[row.id]
    if editor.counts[row.id] >= repeat.limit:
        raise too_many(repeat, repeat.limit + 1)
    editor.add_copy(row.id)
    return first_in_copy(editor, f"{row.id}.{editor.counts[row.id]}")


def after(editor: CaseEditor, row: FormRow, *, returning: bool) -> str:
    """Where Enter leads from a row. If `returning` to the review, there once the row's step lacks nothing."""
    slot = editor.case.layout.questions.get(row.id)
    if slot and slot.counted:
        return slot.counted
    if returning:
        faults = ((other.id, fault_of(editor, other, from_solve=False)) for other in rows_of(editor, row.step))
        return next((key for key, fault in faults if fault and fault.code == "missing"), REVIEW)
    ids = [other.id for other in rows_of(editor, row.step) if other.kind != "copy"]  # Enter passes over a table
    if row.id in ids[:-1]:
        return ids[ids.index(row.id) + 1]
    return first_open(editor) or RESULTS if row.step == NEEDED else turn_to(editor, row.step + 1)


def before(editor: CaseEditor, row: FormRow) -> str | None:
    """The row above, on this step or the last; None at the very first."""
    ids = [other.id for other in rows_of(editor, row.step)]
    if row.id in ids[1:]:
        return ids[ids.index(row.id) - 1]
    earlier = (rows_of(editor, step) for step in reversed(range(row.step)))
    return next((found[-1].id for found in earlier if found), None)


def turn_to(editor: CaseEditor, step: int) -> str:
    """Open a step, and give its first row; past the last step, the review, or a quick check's result."""
    for later in range(step, len(steps_of(editor))):
        editor.place, editor.guided = "", later != NEEDED
        if found := rows_of(editor, later):
            return found[0].id
    return REVIEW if not editor.application.quick else first_open(editor) or RESULTS


def first_row(editor: CaseEditor) -> str:
    """Where the questions begin."""
    return turn_to(editor, 0 if editor.application.quick else NEEDED)


def back_from_results(editor: CaseEditor) -> str:
    """The review for one who took the steps; otherwise where the questions begin."""
    return REVIEW if editor.guided and not editor.application.quick else first_row(editor)


def step_before(editor: CaseEditor, step: int) -> str | None:
    """Open the nearest earlier step that asks anything, and give its first row."""
    earlier = reversed(range(0 if editor.application.quick else NEEDED, step))
    return next((turn_to(editor, number) for number in earlier if rows_of(editor, number)), None)


def first_open(editor: CaseEditor) -> str | None:
    """The first row that still needs an answer or a mend, as far as is known without waiting for the solve."""
    known = editor.case.layout.questions
    wanted = [*(fault.field for fault in editor.faults()), *editor.still_required]
    if not wanted:
        return None
    key = next((field for field in wanted if field in known), None)
    slot = known.get(key or "")
    if slot and not editor.case.applies(slot):
        key = slot.sides[0][0] if slot.sides else None
    editor.revealed.add(key or "")
    return key or first_row(editor)


def row_at(editor: CaseEditor) -> FormRow:
    """The row where the user stands. If it is gone, the first of its step."""
    step = min(step_of(editor, editor.place), len(steps_of(editor)) - 1) if editor.guided else NEEDED
    rows = rows_of(editor, step) or rows_of(editor, 0)
    return next((row for row in rows if row.id == editor.place), rows[0])
