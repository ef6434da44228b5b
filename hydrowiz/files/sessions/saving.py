"""Write session files, and compare their stored results."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from hydrowiz import __version__
from hydrowiz.files.disk import real_path
from hydrowiz.files.inputs import InputFiles, files_named
from hydrowiz.files.writing import write_atomic
from hydrowiz.forms.bare_numbers import BARE_NUMBER
from hydrowiz.forms.case import Case
from hydrowiz.forms.catalog import BUILT_IN
from hydrowiz.forms.evaluate import Outcome
from hydrowiz.forms.project import PROJECT_KEYS
from hydrowiz.forms.readers import Many, Whole
from hydrowiz.forms.record import FORMAT, Record, flattened, record
from hydrowiz.units.display import figure

TOLERANCE = 1e-3
# A case with one of these faults holds an answer that saving it would drop, or give a unit that is in doubt.
LOSES_AN_ANSWER = ("unknown_key", "conflict", "not_applicable", "gap", BARE_NUMBER)


def stored_result(outcome: Outcome, units: str | None = None) -> Record:
    """What [result] holds for this outcome."""
    full = record(outcome, units, cures=False)
    pick = dict(full["recommended"] or {})
    stored = {"version": __version__, "status": full["status"], "verdict": full["verdict"]}
    stored |= {key: pick.pop(key) for key in ("model", "count") if key in pick}
    pick.pop("conditions", None)  # the proof holds the same figures
    details = {**pick.pop("proof", {}), **pick}
    recommended = {
        key: item if isinstance(item, dict) else {"value": " ".join(item) if isinstance(item, list) else item}
        for key, item in flattened(details)
        if item is not None
    }
    return stored | {"recommended": recommended, "values": full["values"], "defaults": full["defaults"]}


def changes(stored: Record, now: Record) -> Iterator[str]:
    """What moved by more than 0.1%. A figure that the stored result does not have is no change."""
    for key in ("status", "model", "count"):
        if stored.get(key) != now.get(key):
            yield f"{key}: {stored.get(key) or 'none'} -> {now.get(key) or 'none'}"
    for table in ("recommended", "values", "defaults"):
        for key, old in stored[table].items():
            new = now[table].get(key)
            if new is None and table == "defaults":
                continue  # it is now given; its effect shows in the values
            if new is None or old.get("unit", "") != new.get("unit", "") or _moved(old["value"], new["value"]):
                yield f"{table}.{key}: {_words(old)} -> {_words(new) if new else 'none'}"


def _moved(old: Any, new: Any) -> bool:
    if isinstance(old, str) or isinstance(new, str):
        return bool(old != new)
    return not math.isclose(old, new, rel_tol=TOLERANCE, abs_tol=1e-9)


def _words(item: Record) -> str:
    value = item["value"]
    return f"{figure(value, 6) if isinstance(value, float) else value} {item.get('unit', '')}".strip()


def session_text(
    case: Case,
    outcome: Outcome | None,
    extras: Mapping[str, Any] | None = None,
    catalogs: Sequence[str] = (),
    folder: str | None = None,
) -> str:
    """The session of `case`: the answers that apply, and above them the result, if there is one.

    The files that answers name are written relative to `folder`, where the session will be.
    """
    import tomli_w

    def pair(key: str, value: object) -> str:
        return tomli_w.dumps({key: value}).strip()

    def inline(key: str, item: Record) -> str:
        rounded = {
            name: float(f"{v:.7g}") if isinstance(v, float) else v
            for name, v in item.items()
            if v != "" or name == "value"
        }
        return f"{pair(key, 0)[:-1]}{{ {', '.join(pair(name, value) for name, value in rounded.items())} }}"

    answers = {key: re.sub("[\ud800-\udfff]", "?", text) for key, text in case.kept().items()}
    files = InputFiles(case.files.folder if case.files else Path())
    named = {key: answers[key] for key in case.layout.files if key in answers}
    if folder:
        answers |= {key: _relative(str(files.path_of(name)), folder) for key, name in named.items()}
    top: dict[str, object] = {"format": FORMAT, "application": case.application.name, "units": case.units}
    chunks = [tomli_w.dumps(top | ({"catalogs": list(catalogs)} if catalogs else {}))]
    if project := {key: answers.pop(key) for key in PROJECT_KEYS if key in answers} | dict(extras or {}):
        chunks.append(tomli_w.dumps({"project": project}))
    if outcome and outcome.result.status != "invalid":
        stored = stored_result(outcome)
        tables = {name: stored.pop(name) for name in ("recommended", "values", "defaults")}
        chunks.append(tomli_w.dumps({"result": stored}))
        chunks += [
            "\n".join([f"[result.{name}]", *(inline(key, item) for key, item in table.items()), ""])
            for name, table in tables.items()
            if table
        ]

    if fingerprints := {key: found for key, name in named.items() if (found := files.fingerprint(name))}:
        chunks.append(tomli_w.dumps({"files": fingerprints}))
    if sources := {key: source for key in answers if (source := case.entry(key).source)}:
        lines = [inline(key, {"value": answers[key], "source": source}) for key, source in sources.items()]
        chunks.append("\n".join(["[measured]", *lines, ""]))
    return "\n".join([*chunks, *_answer_tables(case, answers)])


def _answer_tables(case: Case, answers: Mapping[str, str]) -> list[str]:
    """[answers], then a table for each copy of each Repeat that has any answer."""
    import tomli_w

    tree: dict[str, Any] = {}
    copies: dict[str, list[dict[str, Any]]] = {key: [{} for _ in range(n)] for key, n in case.layout.counts.items()}
    for key, text in answers.items():
        place = case.layout.in_copy(key)
        *tables_over, last = (place.rest if place else key).split(".")
        table = copies[place.repeat.key][place.number - 1] if place else tree
        for name in tables_over:
            table = table.setdefault(name, {})
        table[last] = _typed(case, key, text)
    chunks = [tomli_w.dumps({"answers": tree})]
    for key, tables in copies.items():
        if any(tables):
            chunks += [f"[[answers.{key}]]\n{tomli_w.dumps(table)}" for table in tables]
    return chunks


def _typed(case: Case, key: str, text: str) -> object:
    """Counts, flags and lists in TOML's own types; all else exactly as typed."""
    entry = case.entry(key)
    if isinstance(entry.value, bool) or (isinstance(entry.question.reader, Whole) and entry.value is not None):
        return entry.value
    return Many.split(text) if isinstance(entry.question.reader, Many) else text


def save_session(
    path: Path,
    case: Case,
    outcome: Outcome | None,
    extras: Mapping[str, Any] | None = None,
    catalogs: Sequence[str] = (),
    inputs: Sequence[str] = (),
) -> bytes:
    """Save, but not over a file that the case reads or over the other `inputs`. Returns what was written."""
    folder = real_path(path.parent)
    relative = [name if name == BUILT_IN else _relative(name, folder) for name in catalogs]
    content = session_text(case, outcome, extras, relative, folder).encode()
    write_atomic(path, content, inputs=[*inputs, *catalogs, *files_named(case)])
    return content


def _relative(name: str, folder: str) -> str:
    try:
        relative = Path(os.path.relpath(os.path.realpath(name), folder)).as_posix()
    except ValueError:  # on another Windows drive, or no valid name at all
        return name
    return f"./{relative}" if relative == BUILT_IN else relative
