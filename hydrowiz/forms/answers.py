"""Bring the keys of a user's answers to their full form, and refuse those that fit no question."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

from hydrowiz.errors import InputError, did_you_mean, printable
from hydrowiz.forms.keys import normal
from hydrowiz.forms.layout import Layout, layout_of
from hydrowiz.forms.questions import Application, Repeat

_MOST_SUGGESTIONS = 50  # looking for the nearest key is slow, and a file with more faults than this is the wrong file


class KeyedAnswers(NamedTuple):
    """Answers under their full keys, without the blank ones."""

    answers: dict[str, str]
    counts: dict[str, int]  # how many copies each Repeat has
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
        if type(value) in (str, float):
            yield key, str(value)
        elif isinstance(value, Mapping):
            yield from flatten(value, f"{key}.")
        elif isinstance(value, list | tuple) and any(isinstance(item, Mapping) for item in value):
            # An empty copy still counts, so that its missing answers are noticed.
            yield from flatten({str(number): item or "" for number, item in enumerate(value, 1)}, f"{key}.")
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


def key_answers(application: Application, pairs: Mapping[str, str] | list[tuple[str, str]]) -> KeyedAnswers:
    """Normalize the keys of `pairs`. A misspelled key is a fault, so that a limit never falls back to its default."""
    layout = layout_of(application)
    answers: dict[str, str] = {}
    faults: list[InputError] = []
    numbers: dict[str, set[int]] = {key: set() for key in layout.repeats}  # the copies that are named
    flat: list[str] = []
    is_in_copy = cache(lambda repeat, rest: layout.question(f"{repeat}.1.{rest}"))
    for name, text in pairs.items() if isinstance(pairs, Mapping) else pairs:
        key, text = normal(name).removeprefix("project."), text.strip()
        place = layout.in_copy(key)
        is_known = (
            is_in_copy(place.repeat.key, place.rest) or not (place.rest or text) if place else layout.question(key)
        )
        if not is_known:
            faults.append(_unknown(layout, application, name, key, suggest=len(faults) < _MOST_SUGGESTIONS))
            continue
        if place:
            key = place.key
            if text or place.repeat.least:  # a blank copy of an optional Repeat, as in a template, is no copy
                numbers[place.repeat.key].add(place.number)
        if not text:
            continue
        if key in layout.flat:
            flat.append(key)
        if key in answers:
            faults.append(InputError("conflict", "It is given twice. Keep one.", layout.flat.get(key, key)))
        answers[key] = text

    counts = {}
    for name, repeat in layout.repeats.items():
        own = [key for key in dict.fromkeys(flat) if layout.flat[key].startswith(f"{name}.")]
        if own and 1 in numbers[name]:
            noun = repeat.label.lower()
            cure = f"Move it into the {noun} that it belongs to, as {name}.1.{own[0]}."
            faults.append(InputError("conflict", f"It stands beside numbered {noun}s. {cure}", own[0]))
        for key in own:
            answers.setdefault(layout.flat[key], answers.pop(key))
            numbers[name].add(1)
        counts[name] = max((repeat.least, *numbers[name]))
        faults += _gaps(repeat, numbers[name])
    return KeyedAnswers(answers, counts, faults)


def too_many(repeat: Repeat, count: int) -> InputError:
    """The refusal of more copies than a Repeat may have."""
    words = f"There are {count:,} {repeat.label.lower()}s, and the limit is {repeat.limit:,}. Join or remove some."
    return InputError("too_large", words, repeat.key)


def _gaps(repeat: Repeat, numbers: set[int]) -> list[InputError]:
    last = max(numbers, default=0)
    if last > repeat.limit:
        raise too_many(repeat, last)
    gap = min(set(range(1, last + 1)) - numbers, default=0)
    if not gap:
        return []
    words = f"{repeat.label} {gap} is missing, but {repeat.label.lower()} {last} is given."
    return [InputError("gap", f"{words} Number them from 1 without a gap.", f"{repeat.key}.{gap}")]


def _unknown(layout: Layout, application: Application, name: str, key: str, *, suggest: bool) -> InputError:
    place, last = layout.in_copy(key), key.rpartition(".")[2]
    if last != key and last in layout.questions:
        cure = f" '{last}' belongs directly under [answers], above any section or sub-table."
    elif key in ("application", "units", "format", "catalogs"):
        cure = f" In a session '{key}' belongs at the top, above every table."
    elif key in layout.repeats:
        examples = ", ".join(f"{key}.1.{inner}" for inner in layout.keys_within(layout.repeats[key])[:2])
        cure = f" Give each {layout.repeats[key].label.lower()} its own keys, such as {examples}."
    elif not suggest:
        cure = ""
    elif place:
        cure = did_you_mean(place.rest, layout.keys_within(place.repeat))
    else:
        same_ending = [known for known in layout.spellings() if known.endswith(f"_{key.rpartition('_')[2]}")]
        cure = did_you_mean(key, layout.spellings())
        if same_ending and not cure:
            cure = did_you_mean(key, same_ending, cutoff=0.5)
    cure = cure or f" `hydrowiz template {application.name}` lists the keys."
    return InputError("unknown_key", f"{application.title} has no such key.{cure}", printable(name.strip()[:80]))
