"""A number with no unit takes the case's unit system only when that is sure."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from hydrowiz.errors import InputError, quoted
from hydrowiz.forms.layout import Layout
from hydrowiz.forms.readers import Many, Quantity
from hydrowiz.units import kinds
from hydrowiz.units.display import flow_symbol
from hydrowiz.units.reader import is_bare, is_metric, is_zero, stray_bare_numbers

BARE_NUMBER = "bare_number"
_DN = re.compile(r"DN ?\d", re.IGNORECASE)


def unsure_numbers(layout: Layout, answers: Mapping[str, str], system: str | None) -> list[InputError]:
    """A fault for each bare number that other answers put in doubt. `system` is None if none was stated."""
    faults = {fault.field: fault for fault in _unlike_their_column(layout, answers, system or "us")}
    faults = {fault.field: fault for fault in _unlike_other_flows(layout, answers, system or "us")} | faults
    if system is None:
        faults = {fault.field: fault for fault in _among_metric_answers(layout, answers)} | faults
    return list(faults.values())


def _among_metric_answers(layout: Layout, answers: Mapping[str, str]) -> Iterator[InputError]:
    numbers = [
        (key, part, item)
        for key, text in answers.items()
        if (slot := layout.questions.get(key)) and len(text) <= (reader := slot.item.reader).longest  # type: ignore[union-attr]
        if (item := reader.item if isinstance(reader, Many) else reader).numeric
        for part in (Many.split(text) if item is not reader else [text])
    ]
    witness = next(((key, text) for key, text, _ in numbers if _DN.match(text) or is_metric(text)), None)
    if witness is None:
        return
    for key, text, reader in numbers:
        if not isinstance(reader, Quantity) or (is_zero(text) and reader.kind is not kinds.TEMPERATURE):
            continue
        us, metric = (reader.with_explicit_unit(text, system) for system in kinds.SYSTEMS)
        if us != metric:
            doubt = f"{quoted(text)} could be {us} or {metric}, since {witness[0]} is {quoted(witness[1])}"
            cure = "Type its unit, or state the system: --units, or `units` in a session or in Python."
            yield InputError(BARE_NUMBER, f"{doubt} and no unit system is stated. {cure}", key)


def _unlike_other_flows(layout: Layout, answers: Mapping[str, str], system: str) -> Iterator[InputError]:
    """Plants use many units of flow. So one that is typed in a case with tables puts its bare flows in doubt."""
    bare = [key for key in layout.flows if key in answers and is_bare(answers[key]) and not is_zero(answers[key])]
    own, is_in_a_table = kinds.FLOW.unit(system), any(map(layout.in_copy, bare))
    for key, text in answers.items() if bare else ():
        if not (is_in_a_table or layout.in_copy(key)) or key.rpartition(".")[2] == "name":
            continue
        units = (flow_symbol(part) for part in re.split(r"[;,]\s", text[:200]) if part[:1].isdigit())
        if other := next((unit for unit in units if unit and unit != own), None):
            for doubted in bare:
                words = f"{quoted(answers[doubted])} could be {own} or, like {key}, {other}. Type its unit."
                yield InputError(BARE_NUMBER, words, doubted)
            return


def _unlike_their_column(layout: Layout, answers: Mapping[str, str], system: str) -> Iterator[InputError]:
    for name, repeat in layout.repeats.items():
        for inner in layout.keys_within(repeat) if layout.counts[name] > 1 else ():
            question = layout.question(f"{name}.1.{inner}")
            if not question or not isinstance(question.reader, Quantity):
                continue
            keys = [f"{name}.{number}.{inner}" for number in range(1, layout.counts[name] + 1)]
            texts = [answers.get(key, "") for key in keys]
            for index, words in stray_bare_numbers(texts, question.reader.kind.unit(system)):
                yield InputError(BARE_NUMBER, words, keys[index])
