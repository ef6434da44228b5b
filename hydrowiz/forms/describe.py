"""A case's answers in words, for review screens and reports."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from hydrowiz.errors import InputError, listed
from hydrowiz.forms.case import STANDARD, Blocked, Case, Entry
from hydrowiz.forms.layout import Layout, Slot
from hydrowiz.forms.origins import ASSUMED, CARRIED
from hydrowiz.forms.project import PROJECT_KEYS
from hydrowiz.forms.questions import OneOf, Question, Repeat
from hydrowiz.forms.readers import File, Quantity
from hydrowiz.results.result import Block, Column, Detail, Notes, Result, Table, Value
from hydrowiz.results.sketch import Sketch

AUTO = "auto"  # the answer that leaves a figure to the design
_MOST_COPIES_ON_PAPER = 200
_MOST_ACROSS = 8  # columns


def label_of(case: Case, entry: Entry) -> str:
    """The question's label, with its section or group where that is needed to tell it from another."""
    label, scope = entry.question.label, entry.slot.scope
    if place := case.layout.in_copy(entry.key):
        if not place.repeat.flat:
            return f"{place.repeat.label} {place.number}: {label}"
        return f"{label} ({place.number})" if case.layout.counts[place.repeat.key] > 1 else label
    return label if label.lower().startswith(scope[:-1]) else f"{scope[:-1].capitalize()}: {label}"


def shown(case: Case, entry: Entry) -> str:
    """The value in the display units; the text as typed if it has none."""
    if entry.value is None:
        return entry.text
    words = entry.question.reader.show(entry.value, case.show)
    return f"{entry.text} ({words})" if isinstance(entry.question.reader, File) else words


def settled(case: Case, entry: Entry, found: Mapping[str, Detail]) -> str:
    """What a design has made of an answer that was left to it, such as a precharge; empty if the answer stands.

    `found` holds the design's own figures, under the keys of the answers that they settle.
    """
    figure, reader = found.get(entry.key, ""), entry.question.reader
    if entry.value == AUTO and not isinstance(figure, str):
        return case.show(figure.si, figure.kind) if isinstance(figure, Value) else "none"
    if isinstance(figure, Value) and isinstance(reader, Quantity) and reader.kind.dimension == figure.kind.dimension:
        words = reader.show(figure.si, case.show)
        return words if words != shown(case, entry) else ""
    return ""


def cures_title(result: Result) -> str:
    """The heading over a result's cures. Under a pick that works they are alternatives."""
    return "What would help" if result.status == "fails" else "Other ways"


def sketch_of(case: Case, result: Result | None = None) -> Sketch | None:
    """The system as far as it is typed, if the application draws one."""
    if case.application.sketch is None:
        return None
    try:
        return case.application.sketch(case, result if result and result.status != "invalid" else None)
    except (Blocked, InputError):
        return None


def note_of(case: Case, entry: Entry) -> str:
    """What the question adds to its echo."""
    if entry.question.note and entry.value is not None:
        with suppress(Blocked, InputError):
            return entry.question.note(case.within(entry.slot.scope), entry.value)
    return ""


def origin(entry: Entry) -> str:
    """Given, measured, assumed, carried over, or the default with its rule."""
    if entry.source in (ASSUMED, CARRIED):
        return entry.source
    if entry.text:
        return f"measured: {entry.source}" if entry.source else "given"
    return "default" if entry.rule == STANDARD else f"default: {entry.rule}"


def defaults_of(case: Case) -> Iterator[Entry]:
    """The entries whose default applies."""
    return (entry for entry in case.unanswered() if entry.rule and entry.value is not None)


def long_repeats(case: Case, most: int) -> dict[str, Repeat]:
    """The Repeats that have more than `most` copies."""
    return {key: repeat for key, repeat in case.layout.repeats.items() if case.layout.counts[key] > most}


def inputs_blocks(case: Case, result: Result) -> list[Block]:
    """Every input as it was used, and where it is from.

    A list of things, such as nodes, has a table of its own. One too long for paper, such as a survey, is only counted.
    """
    found = {**result.values, **result.pick.details} if result.pick else {}
    long = long_repeats(case, _MOST_COPIES_ON_PAPER)
    rows = [
        [f"{repeat.label}s", f"{case.layout.counts[key]:,}, listed in the session", "given"]
        for key, repeat in long.items()
    ]
    lists: dict[str, dict[int, list[Entry]]] = {}
    for entry in case.entries():
        used, place = settled(case, entry, found), case.layout.in_copy(entry.key)
        if entry.key in PROJECT_KEYS or (entry.value is None and not used) or (place and place.repeat.key in long):
            continue
        if place and not place.repeat.flat:
            lists.setdefault(place.repeat.label, {}).setdefault(place.number, []).append(entry)
        elif used:
            first = f", in place of the {origin(entry).partition(':')[0]} {shown(case, entry)}"
            how = "found by the design" + first * (entry.value not in (None, AUTO))
            how = "worked out" if entry.value is None and entry.key in result.values else how
            rows.append([label_of(case, entry), used, how])
        else:
            rows.append([label_of(case, entry), shown(case, entry), origin(entry)])
    blocks: list[Block] = [Table("", [Column("Input"), Column("Value"), Column("From")], rows)]
    return blocks + [block for label, copies in lists.items() for block in _list_blocks(case, label, copies)]


def _cell(case: Case, entry: Entry) -> str:
    words = shown(case, entry)
    return f"{words}, {origin(entry)}" if entry.source else words if entry.text else f"({words})"


def _list_blocks(case: Case, label: str, copies: Mapping[int, Sequence[Entry]]) -> list[Block]:
    entries = [entry for copy in copies.values() for entry in copy]
    heads = list(dict.fromkeys(entry.question.label for entry in entries))
    rows = []
    for number, copy in copies.items():
        cells = {entry.question.label: _cell(case, entry) for entry in copy}
        rows.append([str(number), *(cells.get(head, "") for head in heads)])
    table = Table(f"{label}s", [Column("No."), *map(Column, heads)], rows)
    if len(rows) < _MOST_ACROSS < len(heads):  # a few things with many answers each stand side by side
        columns = [Column(""), *(Column(f"No. {number}") for number in copies)]
        table = Table(table.title, columns, [[head, *(row[n] for row in rows)] for n, head in enumerate(heads, 1)])
    if all(entry.text for entry in entries):
        return [table]
    rules = {f"{e.question.label}: {e.rule}." for e in entries if not e.text and e.rule not in (STANDARD, None)}
    return [table, Notes("", [" ".join(["A default stands in brackets.", *sorted(rules)])])]


def requirement(layout: Layout, slot: Slot) -> str:
    """When a question with no default must be answered, for key tables and templates.

    On one side of an either-or that is "`flow` or `velocity` is required" for the side's first key, and "required
    with `bore`" for its others.
    """
    if not slot.sides:
        return "required"
    choice, side = slot.sides[-1]
    item = layout.choices[choice].item
    assert isinstance(item, OneOf)
    short = {full: flat for flat, full in layout.flat.items()}
    leads: dict[str, str] = {}  # a side -> its first required key
    for other in layout.questions.values():
        name = dict(other.sides).get(choice)
        if name and isinstance(other.item, Question) and other.item.default is None and not other.item.optional:
            leads.setdefault(name, other.key)
    names = {name: f"`{short.get(key, key)}`" for name, key in leads.items()}
    if leads.get(side) != slot.key:
        return f"required with {names[side]}"
    if len(leads) < len(item.sides):
        return "as needed"  # another side has no key that must be given
    return f"{listed(names.values())} is required"
