"""An application's questions laid flat: a slot for every key, with the conditions that stand over it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from hydrowiz.forms.columns import LONG
from hydrowiz.forms.project import PROJECT
from hydrowiz.forms.questions import Application, Counts, Group, Item, OneOf, Question, Repeat, Step, When
from hydrowiz.forms.readers import File, Reader, Whole
from hydrowiz.forms.view import CaseView
from hydrowiz.units import kinds

_NUMBERED = re.compile(r"(\w+)\.(?:(\d{1,9})(?:\.|$))?(.*)", re.ASCII)
_COUNT = Whole(0, 999)


class Slot(NamedTuple):
    """A question or a choice at its full key; or the place after a Repeat or Counts, where more can be added."""

    key: str
    item: Question | OneOf | Repeat | Counts
    step: int
    scope: str = ""  # the prefix under which its rules look for keys first
    sides: tuple[tuple[str, str], ...] = ()  # (choice key, side) of each OneOf over it
    whens: tuple[When, ...] = ()
    counted: str = ""  # the key of the Counts that it belongs to


class InCopy(NamedTuple):
    """Where a key lies in a Repeat: "pipes.2.size" is "size" in copy 2 of "pipes"."""

    repeat: Repeat
    number: int
    rest: str

    @property
    def key(self) -> str:
        """The full key."""
        return f"{self.repeat.key}.{self.number}.{self.rest}"


class Layout:
    """The slots of an application. `counts` says how many copies each Repeat has; one, if it is not named."""

    def __init__(self, application: Application, counts: Mapping[str, int]) -> None:
        self.steps: tuple[Step, ...] = (*application.steps, PROJECT)
        self.counts = dict(counts)
        self.repeats: dict[str, Repeat] = {}
        self.slots = [slot for n, step in enumerate(self.steps) for slot in self._walk(step.items, Slot("", _ROOT, n))]
        self.questions = {slot.key: slot for slot in self.slots if isinstance(slot.item, Question)}
        self.choices = {slot.key: slot for slot in self.slots if isinstance(slot.item, OneOf)}
        self.flows = [key for key, slot in self.questions.items() if _reader(slot).kind is kinds.FLOW]
        self.files = [key for key, slot in self.questions.items() if isinstance(_reader(slot), File)]
        # With this list, a key press in a case of 200 sections need not look at every question.
        self.on_sides = [(key, slot) for key, slot in self.questions.items() if slot.sides]
        self.long = {  # a Repeat that may be read a column at a time -> a question -> its key in each copy
            key: {inner: [f"{key}.{n + 1}.{inner}" for n in range(count)] for inner in self.keys_within(repeat)}
            for key, repeat in self.repeats.items()
            if repeat.passes_checks and (count := self.counts[key]) >= LONG
        }
        self.flat: dict[str, str] = {}  # a key that stands alone -> its full key in the first copy
        for first in (f"{repeat.key}.1." for repeat in self.repeats.values() if repeat.flat):
            for key in self.questions:
                if key.startswith(first) and key.removeprefix(first) not in self.questions:
                    self.flat.setdefault(key.removeprefix(first), key)

    def _walk(self, items: Sequence[Item], over: Slot) -> Iterator[Slot]:
        for item in items:
            if isinstance(item, Group):
                scope = f"{over.scope}{item.prefix}." if item.prefix else over.scope
                yield from self._walk(item.items, over._replace(scope=scope, whens=_and(over.whens, item.when)))
                continue
            key = over.scope + item.key
            if isinstance(item, Question):
                yield Slot(key, item, over.step, over.scope, over.sides, _and(over.whens, item.when))
            elif isinstance(item, OneOf):
                yield over._replace(key=key, item=item)
                for side, inner in item.sides.items():
                    yield from self._walk(inner, over._replace(sides=(*over.sides, (key, side))))
            elif isinstance(item, Repeat):
                self.repeats[key] = item
                for number in range(1, self.counts.setdefault(key, 1) + 1):
                    yield from self._walk(item.items, over._replace(scope=f"{key}.{number}."))
                yield over._replace(key=key, item=item)
            else:
                for name in item.labels:
                    yield over._replace(key=f"{key}.{name}", item=_count_question(item, name), counted=key)
                yield over._replace(key=key, item=item)

    def question(self, key: str) -> Question | None:
        """The question behind a normalized key as a user writes it: flat, or in any copy."""
        place = self.in_copy(key)
        slot = self.questions.get(place._replace(number=1).key if place else self.flat.get(key, key))
        return slot.item if slot and isinstance(slot.item, Question) else None

    def in_copy(self, key: str) -> InCopy | None:
        """Where `key` lies in a Repeat, if it does. With no number, as in "pipes.size", it is in the first copy."""
        match = _NUMBERED.fullmatch(key)
        if match and match[1] in self.repeats and (number := int(match[2] or 1)):
            return InCopy(self.repeats[match[1]], number, match[3])
        return None

    def keys_within(self, repeat: Repeat) -> list[str]:
        """The keys of one copy, without their prefix."""
        first = f"{repeat.key}.1."
        return [key.removeprefix(first) for key in self.questions if key.startswith(first)]

    def counts_for(self, keys: Iterable[str]) -> dict[str, int]:
        """How many copies each Repeat needs to hold these full keys."""
        counts = {key: repeat.least for key, repeat in self.repeats.items()}
        for place in filter(None, map(self.in_copy, keys if counts else ())):
            counts[place.repeat.key] = max(counts[place.repeat.key], place.number)
        return counts

    def installed_keys(self) -> list[str]:
        """The keys of the questions that can each name an installed unit to check."""
        return [key for key, slot in self.questions.items() if isinstance(slot.item, Question) and slot.item.installed]

    def spellings(self) -> list[str]:
        """Every key as it is written for a case with one copy of each Repeat."""
        short = {full: flat for flat, full in self.flat.items()}
        return [short.get(key, key) for key in self.questions if not (place := self.in_copy(key)) or place.number == 1]


_ROOT = OneOf("", "", "", {})
_KEPT_LAYOUTS = 64
_LAYOUTS: dict[object, tuple[Application, Layout]] = {}  # holding the application keeps its id from being reused


def layout_of(application: Application, counts: Mapping[str, int] | None = None) -> Layout:
    """The layout, built once. Without `counts` it has one copy of each Repeat, and so shows every key."""
    counts = {key: count for key, count in (counts or {}).items() if count != 1}
    key = id(application), *sorted(counts.items())
    found = _LAYOUTS.get(key)
    if found is None:
        if len(_LAYOUTS) >= _KEPT_LAYOUTS:
            _LAYOUTS.clear()
        found = _LAYOUTS[key] = application, Layout(application, counts)
    return found[1]


def _reader(slot: Slot) -> Reader:
    assert isinstance(slot.item, Question)
    return slot.item.reader


def _and(whens: tuple[When, ...], when: When | None) -> tuple[When, ...]:
    return (*whens, when) if when else whens


def _count_question(counts: Counts, name: str) -> Question:
    def check(case: CaseView, count: int) -> None:
        if count:
            counts.check(case, name)

    return Question(f"{counts.key}.{name}", counts.labels[name], _COUNT, counts.help, optional=True, check=check)
