"""An outcome as plain data: the JSON object of the interface, which sessions and result tables also draw on."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from hydrowiz.forms.case import Entry
from hydrowiz.forms.describe import defaults_of
from hydrowiz.forms.evaluate import Outcome
from hydrowiz.results.result import Value
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import Kind

FORMAT = 1
Record = dict[str, Any]


def measured(show: Display, value: float, kind: Kind) -> Record:
    """A number with its unit."""
    return {"value": show.number(value, kind), "unit": kind.unit(show.system)}


def flattened(items: Record) -> Iterator[tuple[str, Any]]:
    """Each figure, word and list of words in a part of the JSON, under its dotted key.

    >>> dict(flattened({"devices": [{"at": "A", "cv": {"value": 90, "unit": ""}}], "codes": ["Z"]}))
    {'devices.1.at': 'A', 'devices.1.cv': {'value': 90, 'unit': ''}, 'codes': ['Z']}
    """
    for key, item in items.items():
        if isinstance(item, list) and any(isinstance(one, dict) for one in item):
            item = {str(number): one for number, one in enumerate(item, 1)}
        if isinstance(item, dict) and item.keys() != {"value", "unit"}:
            yield from flattened({f"{key}.{name}": one for name, one in item.items() if one is not None})
        else:
            yield key, item


def _default(entry: Entry, show: Display) -> Record:
    reader = entry.question.reader
    measure = reader.measure(entry.value)
    plain = entry.value if isinstance(entry.value, bool | int | str) else reader.show(entry.value, show)
    return (measured(show, *measure) if measure else {"value": plain, "unit": ""}) | {"rule": entry.rule}


def record(outcome: Outcome, units: str | None = None, *, cures: bool = True, candidates: bool = True) -> Record:
    """The outcome, with its numbers in `units` or else the case's own.

    Callers that need no `cures` or `candidates` can skip the work of finding them.
    """
    result, case = outcome.result, outcome.case
    show = Display(units or case.units, case.atmosphere) if case else Display()

    def plain(item: object) -> object:
        if isinstance(item, Value):
            return measured(show, item.si, item.kind)
        if isinstance(item, Mapping):
            return {key: plain(one) for key, one in item.items()}
        return [plain(one) for one in item] if isinstance(item, list | tuple) else item

    recommended = {key: plain(item) for key, item in result.recommendation.items()} or None
    if pick := result.pick:
        recommended = {"model": pick.model, "count": pick.number} | {key: plain(v) for key, v in pick.details.items()}
        if pick.proof:
            recommended["proof"] = {key: plain(value) for key, value in pick.proof.items()}
        if pick.governing:
            recommended["conditions"] = [
                {"name": c.condition or "nominal", "code": c.code, "value": plain(c.value), "limit": plain(c.limit)}
                for c in pick.governing
            ]
    entries = defaults_of(case) if case and result.status != "invalid" else ()
    return {
        "format": FORMAT,
        "source": outcome.source,
        "row": outcome.row,
        "tag": outcome.tag,
        "application": outcome.application,
        "status": result.status,
        "verdict": result.verdict,
        "notes": list(result.notes),
        "values": {key: plain(value) for key, value in result.values.items()},
        "defaults": {entry.key: _default(entry, show) for entry in entries},
        "recommended": recommended,
        **{key: plain(item) for key, item in result.extra.items()},
        "candidates": [
            {"model": c.model, "count": c.number, "fits": c.fits, "reasons": list(c.reasons)}
            for c in (result.candidates if candidates else ())
        ],
        "warnings": [notice._asdict() for notice in (outcome.notices() if cures else result.warnings)],
        "errors": [{"field": fault.field, "code": fault.code, "message": fault.message} for fault in result.errors],
    }
