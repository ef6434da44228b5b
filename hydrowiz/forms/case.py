"""The resolver: it reads answers, applies defaults and gathers faults.

Answers depend on each other and may be half typed, so each is resolved when it is first asked for. One that
needs a missing or faulty answer is *blocked*: it has no value, and no fault of its own.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from threading import Event
from typing import Any, Protocol, cast

from hydrowiz.errors import Cancelled, InputError, listed, quoted
from hydrowiz.forms.catalog import Catalog
from hydrowiz.forms.columns import Columns, is_point_decimal, read_columns
from hydrowiz.forms.layout import Slot, layout_of
from hydrowiz.forms.origins import Origins
from hydrowiz.forms.questions import Application, Default, NoDefault, OneOf, Question, Ruled, Test
from hydrowiz.forms.readers import Quantity
from hydrowiz.forms.view import CaseView, Keyed, T
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display, flow_symbol

STANDARD = "standard"  # the rule of a default that is a fixed value
# Each point of a profile is checked against the one before. This bounds the recursion when the last is read first.
_MAX_DEPTH = 20
_GROUPED = re.compile(r"[1-9]\d{0,2}\.\d\d0(?![\d.,])")  # such as 1.200, where the point may group thousands
_OFTEN_THOUSANDS = (kinds.LENGTH, kinds.FLOW, kinds.VOLUME, kinds.PRESSURE)


class Blocked(Exception):
    """A value that is needed is missing or faulty."""


class Unanswered(InputError):
    """A required question has no answer, and there is no more to say about it than that."""


class Files(Protocol):
    """Loads the files that answers name. A face supplies it, since no application opens a file."""

    @property
    def folder(self) -> Path:
        """The folder that a relative name starts from."""

    def load(self, name: str, loader: str, settings: Mapping[str, Any], cancel: Event | None) -> Any:
        """What `loader` makes of the file. Raises InputError, Cancelled, or Blocked while it is not loaded yet."""

    def fingerprint(self, name: str) -> str:
        """A short text that changes when the file's content does; empty if the file cannot be read."""

    def tell_progress(self, words: str, share: float) -> None:
        """Hear what long work is under way, and the share of it that is done."""


class Entry:
    """What became of one question. `rule` is set when its default applies, and `source` if it was not typed."""

    __slots__ = ("applies", "blocked", "fault", "key", "question", "rule", "slot", "source", "text", "value")

    def __init__(self, slot: Slot, text: str, source: str) -> None:
        assert isinstance(slot.item, Question)
        self.slot = slot
        self.key = slot.key
        self.question = slot.item
        self.text = text
        self.source = source
        self.value: Any = None
        self.rule: str | None = None
        self.fault: InputError | None = None
        self.applies = True
        self.blocked = True


class Case:
    """An application with a set of answers under their full keys.

    `case[question]` is a value in SI, or None. The faces know no application, and read by the key's text instead.

    `units` is for display; a bare number is read in `bare_units`. `sides` forces either-or choices, and makes
    the case lenient: the wizard keeps answers that do not apply, so that changing one's mind loses nothing.
    `counts` says how many copies each Repeat has, where that is not just what the answers show. Once `cancel` is set,
    long work on the case raises Cancelled.
    """

    def __init__(
        self,
        application: Application,
        answers: Mapping[str, str],
        *,
        units: str = "us",
        bare_units: str | None = None,
        counts: Mapping[str, int] | None = None,
        catalog: Catalog | None = None,
        sides: Mapping[str, str] | None = None,
        files: Files | None = None,
        cancel: Event | None = None,
        origins: Origins | None = None,
    ) -> None:
        self.application = application
        self.answers = answers
        self.units = units
        self.bare_units = bare_units or units
        self.catalog = catalog or Catalog()
        self.files = files
        self.cancel = cancel
        self.origins = origins or Origins()
        self.layout = layout_of(application, layout_of(application).counts_for(answers) if counts is None else counts)
        self.scope = ""
        self.lenient = sides is not None
        self._root = self
        self._entries: dict[str, Entry] = {}
        self._memo: dict[object, Any] = {}
        self._answered: dict[str, dict[str, str]] = {}  # choice -> side -> a key given on it
        self._resolving: list[str] = []  # the keys being resolved, each asked for by the one before
        self._unreadable: dict[str, InputError] = {}  # a file's name -> why it could not be read
        self._sides = dict(sides or {})
        noted = None  # the questions of one side share a tuple, and only the first answer on a side is needed
        for key, slot in self.layout.on_sides:
            if slot.sides is not noted and key in answers:
                noted = slot.sides
                for choice, side in slot.sides:
                    self._answered.setdefault(choice, {}).setdefault(side, key)

    def __getitem__(self, key: Keyed[T] | str) -> T:
        name = key if isinstance(key, str) else key.key
        entry = self._entries.get(self.scope + name) or self.entry(name)
        if entry.blocked:
            raise Blocked(name)
        return entry.value  # type: ignore[no-any-return]

    def __contains__(self, key: Keyed | str) -> bool:
        return self._full(key) in self.layout.questions

    def _full(self, key: Keyed | str) -> str:
        name = key if isinstance(key, str) else key.key
        full = self.scope + name
        return full if self.scope and (full in self.layout.questions or full in self.layout.choices) else name

    def get(self, key: Keyed[T | None] | str) -> T | None:
        """The value, or None if this application has no such question."""
        return self[key] if key in self else None  # noqa: SIM401

    def need(self, key: Keyed[T | None]) -> T:
        """The value of a question that may have none, where the other answers show that it has one."""
        value = self[key]
        assert value is not None, key.key
        return value

    def peek(self, key: Keyed[T] | str) -> T | None:
        """The value, or None while it is missing or faulty. For sketches, which are drawn from half-typed cases."""
        return self.entry(self._full(key)).value if key in self else None

    def words(self, key: Keyed | str) -> str:
        """The value as it is shown, such as "400 ft"; empty while it is missing or faulty."""
        value = self.peek(key)
        return "" if value is None else self.entry(self._full(key)).question.reader.show(value, self.show)

    def stop_if_cancelled(self) -> None:
        """Raise Cancelled if the result is no longer wanted. Long loops call this."""
        if self.cancel and self.cancel.is_set():
            raise Cancelled

    def progress(self, words: str, share: float) -> None:
        """Tell the face how far a long solve is. It may be called often, from any thread."""
        self.stop_if_cancelled()
        if self.files:
            self.files.tell_progress(words, share)

    def load(self, name: str, loader: str, settings: Callable[[CaseView], Mapping[str, Any]] | None = None) -> Any:
        """What `loader` makes of the file `name`. This is how a File question is read."""
        if self.files is None:
            raise InputError("file", "No file can be read here. Give the values themselves.")
        try:
            chosen = settings(self) if settings else {}
        except Blocked:
            if name in self._unreadable:  # a setting is blocked because it looked into this very file
                raise self._unreadable[name] from None
            raise
        return self.files.load(name, loader, chosen, self.cancel)

    def look_into(self, key: str, loader: str) -> Any:
        """What another loader makes of the file that the answer `key` names, such as the names of its columns.

        The questions that a File's settings come from may call this. If the file cannot be read they are blocked,
        and the fault is the File question's alone.
        """
        name = self.answers.get(self._full(key))
        if not name:
            raise Blocked(key)
        try:
            return self.load(name, loader)
        except InputError as fault:
            self._unreadable[name] = fault
            raise Blocked(key) from None

    def given(self, key: Keyed | str) -> bool:
        """Whether the user typed this answer, and it applies."""
        return (full := self._full(key)) in self.answers and self.entry(full).applies

    def side(self, choice: str) -> str:
        """The side of an either-or that is in force."""
        choice = self._full(choice)
        if choice not in self._sides:
            self._sides[choice] = next(iter(self._answered.get(choice) or self._unanswered_sides(choice)))
        return self._sides[choice]

    def _unanswered_sides(self, choice: str) -> Iterable[str]:
        """The sides of a choice that has no answer, the one in force first."""
        item = self.layout.choices[choice].item
        assert isinstance(item, OneOf)
        empty = [] if self.lenient else [side for side, items in item.sides.items() if not items]
        return empty or item.sides

    def within(self, scope: str) -> Case:
        """A view that looks for keys under the prefix `scope` first."""
        if scope == self.scope:
            return self
        if scope not in self._memo:
            self._memo[scope] = view = object.__new__(Case)
            view.__dict__ = self._root.__dict__.copy()
            view.scope = scope
        return self._memo[scope]  # type: ignore[no-any-return]

    def count(self, repeat: str) -> int:
        """How many copies a Repeat has; none, if the application has no such Repeat."""
        return self.layout.counts[repeat] if repeat in self.layout.repeats else 0

    def copies(self, repeat: str) -> list[Case]:
        """A view of each copy of a Repeat. Where the Repeat does not apply, its answers are all None."""
        return [self.within(f"{repeat}.{number}.") for number in range(1, self.count(repeat) + 1)]

    def column(self, repeat: str, key: Keyed[T]) -> Sequence[T]:
        """One question's value in each copy of a Repeat."""
        columns = self._columns(repeat)
        return cast("Sequence[T]", columns[key.key]) if columns else [copy[key] for copy in self.copies(repeat)]

    def _columns(self, repeat: str) -> Columns | None:
        """All the values of a long Repeat, if it applies and can be read at once."""
        if repeat not in self.layout.long:
            return None
        if (key := ("columns", repeat)) not in self._memo:
            keys = self.layout.long[repeat]
            applies = all(self.applies(self.layout.questions[copies[0]]) for copies in keys.values())
            self._memo[key] = applies and read_columns(self.layout.repeats[repeat], keys, self.answers, self._root)
        return self._memo[key] or None

    def _read_at_once(self) -> tuple[str, ...]:
        """The prefixes of the keys that are known to have no fault, no doubt and no default."""
        return tuple(f"{repeat}." for repeat in self.layout.long if self._columns(repeat))

    def derived(self, function: Callable[[CaseView], T]) -> T:
        """`function(case)`, worked out once."""
        if function not in self._memo:
            self._memo[function] = function(self._root)
        return self._memo[function]  # type: ignore[no-any-return]

    @property
    def atmosphere(self) -> float:
        """The pressure that gauges stand on. A faulty answer leaves the standard one, so that other faults show."""
        try:
            return self.get("atmospheric_pressure") or si.ATMOSPHERE
        except Blocked:
            return si.ATMOSPHERE

    @property
    def show(self) -> Display:
        """Shows a value in the display units, and a flow in the unit that the user typed."""
        if "flow unit" not in self._memo:
            self._memo["flow unit"] = _flow_unit(self._root)
        return Display(self.units, self.atmosphere, self._memo["flow unit"])

    def gauge(self, key: Keyed[float | None]) -> float:
        """A pressure level over the atmosphere."""
        return self.need(key) - self.atmosphere

    def density(self) -> float:
        """The liquid's density, for reading a head or a mass flow."""
        if self.application.density:
            return self.application.density(self._root)
        gravity = self.get("specific_gravity")
        if gravity is None:
            raise InputError(
                "wrong_unit", "This unit needs the liquid's density, which is not known here. Use another."
            )
        return float(gravity * si.WATER_DENSITY)

    def holds(self, test: bool | Test, slot: Slot) -> bool | None:
        """The outcome of a question's test; None while it is blocked."""
        try:
            return test if isinstance(test, bool) else test(self.within(slot.scope))
        except Blocked:
            return None

    def in_force(self, slot: Slot) -> bool:
        """Whether the slot lies on the chosen side of every either-or over it."""
        for choice, side in slot.sides:  # noqa: SIM110 (a generator is slower, and 200 sections come here often)
            if (self._sides.get(choice) or self._root.side(choice)) != side:
                return False
        return True

    def applies(self, slot: Slot) -> bool:
        """Whether the slot is asked. While a condition is blocked, only an answered one is."""
        if slot.sides and not self.in_force(slot):
            return False
        if not slot.whens:
            return True
        outcomes = [self.holds(when.test, slot) for when in slot.whens]
        return False not in outcomes and (None not in outcomes or slot.key in self.answers)

    def entry(self, key: str) -> Entry:
        """Resolve one question."""
        entry = self._entries.get(self.scope + key)
        if entry is None and (entry := self._entries.get(key := self._full(key))) is None:
            text = self.answers.get(key, "")
            slot, source = self.layout.questions[key], self.origins.source_of(key, text) if text else ""
            entry = self._entries[key] = Entry(slot, text, source)
            if not text and self._is_plainly_empty(entry):
                return entry
            self._resolving.append(key)
            try:
                self.within(entry.slot.scope)._resolve(entry)
            except InputError as fault:
                entry.fault, entry.value, entry.blocked = fault.at(key), None, True
            except Blocked:
                pass
            finally:
                self._resolving.pop()
            if len(self._resolving) >= _MAX_DEPTH:
                del self._entries[key]  # it went unchecked, so it is resolved again when it is asked for itself
        return entry

    def _is_plainly_empty(self, entry: Entry) -> bool:
        """Settle an unanswered question that needs no rule. Most of those in 200 pipe sections are such."""
        slot, question = entry.slot, entry.question
        if slot.sides and not self.in_force(slot):
            entry.applies = entry.blocked = False
        elif question.optional is True and question.default is None and not slot.whens:
            entry.blocked = False
        return not entry.blocked

    def _resolve(self, entry: Entry) -> None:
        question, text = entry.question, entry.text
        if not self.applies(entry.slot):
            entry.applies = entry.blocked = False
            if self.in_force(entry.slot) and all(self.holds(w.test, entry.slot) is not False for w in entry.slot.whens):
                raise Blocked(entry.key)  # it is not yet known whether it applies
            if text and not self.lenient and self.in_force(entry.slot):
                self._refuse_misplaced(entry)
        elif len(text) > question.reader.longest:
            limit = f"{question.reader.longest:,}"
            raise InputError("too_large", f"It has {len(text):,} characters, and the limit is {limit}. Shorten it.")
        elif text and self.layout.long and (columns := self._columns((parts := entry.key.split("."))[0])):
            entry.value, entry.blocked = columns[parts[2]][int(parts[1]) - 1], False
        elif text:
            self._accept(entry, question.reader.read(text, self))
        elif question.default is not None:
            self._apply_default(entry, question.default)
        elif (optional := self.holds(question.optional, entry.slot)) is False:
            raise Unanswered("missing", self._ask(entry))
        else:
            entry.blocked = optional is None

    def _accept(self, entry: Entry, value: Any) -> None:
        entry.value, entry.blocked = value, False
        if entry.question.check and value is not None and len(self._resolving) <= _MAX_DEPTH:
            try:
                entry.question.check(self, value)
            except Blocked:
                return  # the value stands until what it is checked against is there

    def _apply_default(self, entry: Entry, default: Default | str) -> None:
        reader = entry.question.reader
        try:
            if isinstance(default, str):
                entry.rule, value = STANDARD, self._read_us(entry.question, default)
            else:
                entry.rule = default.words
                value = default.rule(self)
                if isinstance(value, Ruled):
                    value, entry.rule = value
                if value is not None and isinstance(reader, Quantity):
                    reader.bounded(value, self)
            self._accept(entry, value)
        except NoDefault as why:
            entry.rule = None
            raise InputError("missing", f"{why} {self._ask(entry)}".strip()) from None
        except InputError as fault:
            words, entry.rule = default if isinstance(default, str) else entry.rule, None
            raise InputError("missing", f"Its default ({words}) does not serve here. {fault.message}") from None

    def _read_us(self, question: Question, text: str) -> Any:
        if (key := (question.reader, text)) not in self._memo:  # every section has the same defaults
            self._memo[key] = question.reader.read(question.reader.with_explicit_unit(text, "us"), self)
        return self._memo[key]

    def _ask(self, entry: Entry) -> str:
        label = entry.question.label
        words = f"Give the {label[0].lower()}{label[1:]}" if label[1:2].islower() else f"Give the {label}"
        if entry.slot.sides and not self.lenient and entry.slot.sides[-1][0] not in self._answered:
            choice, side = entry.slot.sides[-1]
            others = {s.sides[-1][1]: s.key for s in reversed(self.layout.questions.values()) if _on(s, choice)}
            if others := {name: key for name, key in others.items() if name != side}:
                words += f", or {listed(reversed(others.values()))}"
        return words + "."

    def _refuse_misplaced(self, entry: Entry) -> None:
        question = entry.question
        with suppress(InputError, Blocked):  # a column that repeats the default in every row does no harm
            default = question.default
            if isinstance(default, str) and question.reader.read(entry.text, self) == self._read_us(question, default):
                return
        words = next(when.words for when in entry.slot.whens if not self.holds(when.test, entry.slot))
        raise InputError("not_applicable", f"It applies only {words}. Remove {quoted(entry.text)}, or change that.")

    def entries(self) -> Iterator[Entry]:
        """Every question that applies, in order."""
        return (entry for key in self.layout.questions if (entry := self._root.entry(key)).applies)

    def unanswered(self) -> Iterator[Entry]:
        """Those of them that have no answer."""
        keys = (key for key in self.layout.questions if key not in self.answers)
        return (entry for key in keys if (entry := self._root.entry(key)).applies)

    def faults(self) -> list[InputError]:
        """Every fault of the case."""
        faultless, resolve = self._read_at_once(), self._root.entry
        faults = [
            fault for key in self.layout.questions if not key.startswith(faultless) and (fault := resolve(key).fault)
        ]
        for answered in () if self.lenient else self._answered.values():
            first, *others = answered.values()
            faults += [InputError("conflict", f"Give it or {first}, not both.", key) for key in others]
        return faults

    def unusual(self) -> Iterator[str]:
        """A sentence for each given value that is possible but unlikely."""
        faultless = self._read_at_once()
        for key in self.answers:
            if not key.startswith(faultless) and (words := self.doubt(entry := self._root.entry(key))):
                place = self.layout.in_copy(key)
                copy = f"{place.repeat.label} {place.number}: " if place and not place.repeat.flat else ""
                yield f"{copy}{entry.question.label}: {words}"

    def changed_files(self) -> Iterator[str]:
        """A sentence for each named file whose content is not what it was when the session was saved."""
        for key, saved in self.origins.fingerprints.items():
            if self.files and self.given(key) and self.files.fingerprint(self.answers[key]) not in ("", saved):
                yield (
                    f"{quoted(self.answers[key])} has changed since this session was saved, and the result is of the"
                    " file as it is now. Put the old file back, or check the result and save the session again."
                )

    def doubt(self, entry: Entry) -> str:
        """Why a value looks like a slip, if it does."""
        question, value, kind = entry.question, entry.value, entry.question.reader.kind
        if not kind or value is None:
            return ""
        if (usual := question.usual) and not usual[0] <= value <= usual[1]:
            side, end = ("under", usual[0]) if value < usual[0] else ("over", usual[1])
            digits = 3 if kind in (kinds.PRESSURE, kinds.TEMPERATURE) else 2
            return (
                f"{self.show(value, kind)} is unusual ({side} {self.show(end, kind, digits)}). Check it and its unit."
            )
        if kind in _OFTEN_THOUSANDS and (grouped := _GROUPED.match(entry.text)) and not self._mark_is_known(entry):
            return (
                f"{grouped[0]} is read as {float(grouped[0]):g}. If {grouped[0].replace('.', '')} is meant, type that."
            )
        if question.near and isinstance(question.default, Default):
            with suppress(NoDefault, Blocked, InputError):
                ruled = question.default.rule(self.within(entry.slot.scope))
                own = ruled.value if isinstance(ruled, Ruled) else ruled
                if own and own > 0 and not own / question.near <= value <= own * question.near:
                    return f"{self.show(value, kind)} is far from its default, {self.show(own, kind, 3)}. Check it."
        return ""

    def _mark_is_known(self, entry: Entry) -> bool:
        """Whether the answer is one of a table of numbers, such as a survey, whose others show the decimal mark."""
        place = self.layout.in_copy(entry.key)
        if not place or not place.repeat.passes_checks:
            return False
        if (key := ("decimal point", place.repeat.key)) not in self._memo:
            prefix = f"{place.repeat.key}."
            self._memo[key] = is_point_decimal(text for name, text in self.answers.items() if name.startswith(prefix))
        return bool(self._memo[key])

    def kept(self, keys: Sequence[str] = ()) -> dict[str, str]:
        """The answers that apply, or just `keys`, each bare number with its unit: what a session saves."""
        entries = (self._root.entry(key) for key in keys or self.layout.questions if key in self.answers)
        return {
            e.key: e.question.reader.with_explicit_unit(e.text, self.bare_units)
            for e in entries
            if e.applies and e.text
        }

    def carried(self, *keys: str) -> dict[str, str]:
        """The given answers that another application shares, for a Link. A key also stands for all those under it."""
        prefixes = tuple(f"{key}." for key in keys)
        return {key: text for key, text in self.kept().items() if key in keys or key.startswith(prefixes)}

    def varied(self, changes: Mapping[str, str], without: Sequence[str] = ()) -> Case:
        """The same case with some answers changed or taken out. A Repeat's key in `without` takes out every copy."""
        prefixes = tuple(f"{key}." for key in without)
        answers = {
            key: text for key, text in self.kept().items() if key not in without and not key.startswith(prefixes)
        }
        answers |= changes
        counts = {
            key: count if key in without else max(count, self.layout.counts[key])
            for key, count in self.layout.counts_for(answers).items()
        }
        return Case(
            self.application,
            answers,
            units=self.units,
            counts=counts,
            catalog=self.catalog,
            files=self.files,
            cancel=self.cancel,
            origins=self.origins,
        )


def _flow_unit(case: Case) -> str:
    """The unit of the first flow that is typed, unless that is just the own unit of a system."""
    for key in case.layout.flows:
        if key in case.answers and case.in_force(case.layout.questions[key]):
            symbol = flow_symbol(case.answers[key])
            # The wizard adds gpm or L/min to a bare number, and that must not outlast a switch of units.
            return "" if symbol in (kinds.FLOW.us, kinds.FLOW.metric) else symbol
    return ""


def _on(slot: Slot, choice: str) -> bool:
    return bool(slot.sides) and slot.sides[-1][0] == choice
