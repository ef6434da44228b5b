"""Bring the keys of a user's answers to their full form, and refuse those that fit no question."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hydrowiz.core.keys import normal
from hydrowiz.core.layout import Layout, layout_of
from hydrowiz.core.questions import Application
from hydrowiz.errors import InputError, did_you_mean, printable


class Keyed(NamedTuple):
    """Answers under their full keys, without the blank ones."""

    answers: dict[str, str]
    sections: int
    faults: list[InputError]


def flatten(tree: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Nested answers, as TOML or a Python caller gives them, as dotted keys and text.

    >>> dict(flatten({"pipes": [{"size": 8}], "valves": [1.5, 1], "vented": False}))
    {'pipes.1.size': '8', 'valves': '1.5; 1', 'vented': 'no'}
    """
    if prefix.count(".") > 8:
        raise InputError("too_large", "The answers are nested too deeply. No key has more than three parts.", prefix)
    for name, value in tree.items():
        key = f"{prefix}{name}"
        if isinstance(value, Mapping):
            section = normal(key) == "pipes" and not any(str(inner).isdigit() for inner in value)
            yield from flatten(value, f"{key}.1." if section else f"{key}.")
        elif isinstance(value, list | tuple) and any(isinstance(item, Mapping) for item in value):
            for number, item in enumerate(value, 1):
                # An empty section still counts, so that its missing length is noticed.
                yield from flatten({str(number): item or {"length": ""}}, f"{key}.")
        elif value is not None:
            yield key, as_text(value)


def as_text(value: object) -> str:
    """A TOML or Python value as a user would type it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return "; ".join(as_text(item) for item in value)
    if isinstance(value, int) and value.bit_length() > 400:
        return "1e999"
    return value.isoformat() if isinstance(value, datetime.date | datetime.time) else str(value)


def key_answers(application: Application, pairs: Mapping[str, str] | list[tuple[str, str]]) -> Keyed:
    """Normalize the keys of `pairs`. A misspelled key is a fault, so that a limit never falls back to its default."""
    layout = layout_of(application)
    answers: dict[str, str] = {}
    faults: list[InputError] = []
    numbers: set[int] = set()
    flat: list[str] = []
    for name, text in pairs.items() if isinstance(pairs, Mapping) else pairs:
        key = normal(name).removeprefix("project.")
        if layout.question(key) is None:
            faults.append(_unknown(layout, application, name, key))
            continue
        number, rest = layout.section_of(key)
        if number and layout.repeat:
            numbers.add(number)
            key = f"{layout.repeat.key}.{number}.{rest}"
        text = text.strip()
        if not text:
            continue
        if key in layout.flat:
            flat.append(key)
        if key in answers:
            faults.append(InputError("conflict", "It is given twice. Keep one.", layout.flat.get(key, key)))
        answers[key] = text
    if layout.repeat is None:
        return Keyed(answers, 1, faults)

    name, limit = layout.repeat.key, layout.repeat.limit
    if flat and 1 in numbers:
        cure = f"Move it into the section that it belongs to, as {name}.1.{flat[0]}."
        faults.append(InputError("conflict", f"It stands beside numbered sections. {cure}", flat[0]))
    for key in dict.fromkeys(flat):
        answers.setdefault(layout.flat[key], answers.pop(key))
        numbers.add(1)
    sections = max(numbers, default=1)
    if sections > limit:
        raise InputError("too_large", f"There are {sections} sections, and the limit is {limit}. Join some.", name)
    if numbers and (gap := min(set(range(1, sections + 1)) - numbers, default=0)):
        message = f"Section {gap} is missing, but section {sections} is given. Number them from 1 without a gap."
        faults.append(InputError("gap", message, f"{name}.{gap}"))
    return Keyed(answers, sections, faults)


def _unknown(layout: Layout, application: Application, name: str, key: str) -> InputError:
    number, rest = layout.section_of(key)
    last = key.rpartition(".")[2]
    if last != key and last in layout.questions:
        cure = f" '{last}' belongs directly under [answers], above any section or sub-table."
    elif key in ("application", "units", "format", "catalogs"):
        cure = f" In a session '{key}' belongs at the top, above every table."
    else:
        cure = did_you_mean(rest, layout.flat if number else layout.spellings())
    cure = cure or f" `hydrowiz template {application.name}` lists the keys."
    return InputError("unknown_key", f"{application.title} has no such key.{cure}", printable(name.strip()[:80]))
