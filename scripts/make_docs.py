"""Write the manual's key tables, and the start screen's index of applications: `python -m scripts.make_docs`."""

from __future__ import annotations

import re
from collections import Counter
from functools import cache
from pathlib import Path

from hydrowiz import applications
from hydrowiz.forms.project import PROJECT_KEYS
from hydrowiz.forms.questions import Question
from hydrowiz.forms.readers import Choice
from hydrowiz.reports.spreadsheets.templates import KeyHelp, keys_of
from hydrowiz.ui.application_index import INDEX, index_text

DOCS = Path(__file__).parent.parent / "docs"
_TABLE = re.compile(r"(<!-- keys: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
_DEFINITION = re.compile(r"(?:The|A (?!single|check|bladder)|How|What|Which|Where|All|\w+'s) ?.*?(?=\. [A-Z0-9]|\.$)")
_CLAUSE = re.compile(r"[^:]*(?=: )|(?:\S+ ){4}.*?(?=[,;] | \(|$)")
_MOST_CHOICES, _MOST_WORDS = 8, 14


def _meaning(question: Question) -> str:
    """The start of the help if that says what the key is, else its label. `hydrowiz template` has the rest."""
    if isinstance(reader := question.reader, Choice) and len(reader.names) <= _MOST_CHOICES:
        return f"{question.label}: {', '.join(reader.names)}"
    if not (sentence := _DEFINITION.match(question.help)):
        return question.label
    is_long = len(sentence[0].split()) > _MOST_WORDS
    return clause[0] if is_long and (clause := _CLAUSE.match(sentence[0])) else sentence[0]


def _row(key: KeyHelp) -> str:
    default = key.default
    if default == "required" and key.slot.whens:
        default += f" {key.slot.whens[-1].words}"
    elif default.startswith("required for each"):
        default = "required"
    elif default.endswith(" is required"):
        default = "this or " + " or ".join(name for name in re.findall("`.*?`", default) if name != f"`{key.name}`")
    return (
        f"| `{key.name}` | {_meaning(key.question)} |{'' if default in ('optional', 'as needed') else ' ' + default} |"
    )


@cache
def _rows(name: str) -> dict[str, str]:
    keys = keys_of(applications.find(name))
    return {key.name: _row(key) for key in keys if key.name not in PROJECT_KEYS and not key.slot.counted}


@cache
def _shared() -> dict[str, str]:
    """For each key that several applications word alike, its most common row."""
    names = sorted(applications.NAMES, key=lambda name: name != "surge")  # whose steps are in the usual order
    counts = Counter(pair for name in names for pair in _rows(name).items())
    common = {key: row for (key, row), count in reversed(counts.most_common()) if count > 1}
    return {key: row for key, row in counts if common.get(key) == row}


def _own_rows(name: str) -> list[str]:
    """Where a group, such as `main`, takes the shared keys of a pipe under its own name, they make one row."""
    helps = {key.name: key.question.help for key in keys_of(applications.find("surge"))}
    rows: dict[str, str] = {}
    pipes: dict[str, list[str]] = {}
    for key in keys_of(applications.find(name)):
        group, _, last = key.name.rpartition(".")
        if key.name not in _rows(name) or _shared().get(key.name) == _rows(name)[key.name]:
            continue
        if group and last in _shared() and helps.get(last) == key.question.help:
            pipes.setdefault(group, []).append(f"`{key.name}`")
            rows[group] = f"| {', '.join(pipes[group])} | As the shared keys | |"
        else:
            rows[key.name] = _rows(name)[key.name]
    return list(rows.values())


def table(name: str) -> str:
    """The keys that are an application's own; or, for "shared", all the others."""
    rows = list(_shared().values())
    if name != "shared":
        rows = _own_rows(name)
        counted = [key for key in keys_of(applications.find(name)) if key.slot.counted]
        rows += dict.fromkeys(f"| `{key.slot.counted}.NAME` | How many of a fitting | |" for key in counted)
        if names := dict.fromkeys(f"`{key.name.rpartition('.')[2]}`" for key in counted):
            rows += ["", f"Fittings: {', '.join(names)}."]
    return "\n".join(["| Key | Meaning | Default |", "|---|---|---|", *rows, ""])


def refreshed(text: str) -> str:
    """A page with its tables up to date."""
    return _TABLE.sub(lambda match: match[1] + table(match[2]) + match[3], text)


if __name__ == "__main__":
    INDEX.write_text(index_text(), "utf-8")
    for page in DOCS.glob("*.md"):
        page.write_text(refreshed(page.read_text("utf-8")), "utf-8")
