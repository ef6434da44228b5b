"""An application's questions laid flat: a slot for every key, with the conditions that stand over it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from hydrowiz.core.project import PROJECT
from hydrowiz.core.questions import Application, Counts, Group, Item, OneOf, Question, Repeat, Step, When
from hydrowiz.core.readers import Whole

if TYPE_CHECKING:
    from hydrowiz.core.case import Case

_NUMBERED = re.compile(r"(\w+)\.(\d{1,9})\.(.+)", re.ASCII)
_COUNT = Whole(0, 999)


class Slot(NamedTuple):
    """A question, a choice, or the head of a Repeat section or of Counts, at its full key."""

    key: str
    item: Question | OneOf | Repeat | Counts
    step: int
    scope: str = ""  # the prefix under which its rules look for keys first
    sides: tuple[tuple[str, str], ...] = ()  # (choice key, side) of each OneOf over it
    whens: tuple[When, ...] = ()
    counted: str = ""  # the key of the Counts that it belongs to


class Layout:
    """The slots of an application whose Repeat, if it has one, holds `sections` copies."""

    def __init__(self, application: Application, sections: int) -> None:
        self.steps: tuple[Step, ...] = (*application.steps, PROJECT)
        self.sections = sections
        self.repeat: Repeat | None = None
        self.slots = [slot for n, step in enumerate(self.steps) for slot in self._walk(step.items, Slot("", _ROOT, n))]
        self.questions = {slot.key: slot for slot in self.slots if isinstance(slot.item, Question)}
        self.choices = {slot.key: slot for slot in self.slots if isinstance(slot.item, OneOf)}
        first = f"{self.repeat.key}.1." if self.repeat else "."
        self.flat = {key.removeprefix(first): key for key in self.questions if key.startswith(first)}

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
                self.repeat = item
                for number in range(1, self.sections + 1):
                    section = over._replace(key=f"{key}.{number}", item=item, scope=f"{key}.{number}.")
                    yield section
                    yield from self._walk(item.items, section)
            else:
                for name in item.labels:
                    yield over._replace(key=f"{key}.{name}", item=_count_question(item, name), counted=key)
                yield over._replace(key=key, item=item)

    def question(self, key: str) -> Question | None:
        """The question behind a normalized key as a user writes it: flat, or in any section."""
        number, rest = self.section_of(key)
        slot = self.questions.get(self.flat.get(rest, "") if number else self.flat.get(key, key))
        return slot.item if slot and isinstance(slot.item, Question) else None

    def section_of(self, key: str) -> tuple[int, str]:
        """The section number in `key` and the key within it; 0 and `key` if it has none."""
        match = _NUMBERED.fullmatch(key)
        if match and self.repeat and match[1] == self.repeat.key and int(match[2]):
            return int(match[2]), match[3]
        return 0, key

    def spellings(self) -> list[str]:
        """Every key as it is written for a case with one section."""
        short = {full: flat for flat, full in self.flat.items()}
        return [short.get(key, key) for key in self.questions if self.section_of(key)[0] < 2]


_ROOT = OneOf("", "", "", {})
_LAYOUTS: dict[tuple[int, int], tuple[Application, Layout]] = {}


def layout_of(application: Application, sections: int = 1) -> Layout:
    """The layout, built once."""
    key = id(application), sections
    if key not in _LAYOUTS:
        _LAYOUTS[key] = application, Layout(application, sections)
    return _LAYOUTS[key][1]


def _and(whens: tuple[When, ...], when: When | None) -> tuple[When, ...]:
    return (*whens, when) if when else whens


def _count_question(counts: Counts, name: str) -> Question:
    def check(case: Case, count: Any) -> None:
        if count:
            counts.check(case, name)

    return Question(f"{counts.key}.{name}", counts.labels[name], _COUNT, counts.help, optional=True, check=check)
