"""Read session files."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from hydrowiz import applications
from hydrowiz.errors import InputError, did_you_mean, printable, quoted
from hydrowiz.files import disk
from hydrowiz.files.catalogs import resolve_catalogs
from hydrowiz.forms.answers import as_text, flatten, key_answers
from hydrowiz.forms.case import Case
from hydrowiz.forms.keys import normal, one_edit_apart
from hydrowiz.forms.layout import Layout, layout_of
from hydrowiz.forms.origins import Measurement, Origins
from hydrowiz.forms.project import PROJECT_KEYS
from hydrowiz.forms.questions import Application
from hydrowiz.forms.record import FORMAT, Record
from hydrowiz.results.result import Notice

MEGABYTES = 16  # the largest system that may be typed takes about half of that, with its stored result
_MOST_SUGGESTIONS = 50  # looking for the nearest key is slow, and a file with more faults than this is the wrong file
_DEEP_KEY = re.compile(r"""^[ \t\[]*+(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){100}""", re.MULTILINE)
_FRAME = ("format", "application", "units", "catalogs", "project", "result", "answers")


class Session(NamedTuple):
    """A session as it was read. `answers` include the project details; `extras` are other keys of [project]."""

    application: Application
    units: str
    answers: list[tuple[str, str]]
    extras: dict[str, Any]
    catalogs: list[str]
    stored: Record | None
    faults: list[InputError]
    content: bytes = b""
    names_units: bool = True
    origins: Origins = Origins()
    notices: Sequence[Notice] = ()


def read_session(path: Path, tell: Callable[[str], None] = lambda _: None, encoding: str = "") -> Session:
    """Read `path`. A fault that leaves the application known is listed in `faults`; any other is raised.

    `tell` hears if the file's encoding had to be guessed.
    """
    content = disk.read_bytes(path, MEGABYTES, "a session")
    tree, faults = _frame_keys(_parse(disk.decode(content, encoding, tell).text))
    _check_format(tree)
    if not isinstance(tree.get("application"), str):
        raise InputError("missing", 'Name it at the top of the file, as in application = "surge".', "application")
    application = applications.find(tree["application"])
    layout = layout_of(application)
    frame = _validated(tree, layout, faults)

    answers, extras, notices = list(flatten(frame["answers"])), {}, []
    long_keys = [key for key in layout.spellings() if key not in PROJECT_KEYS and len(key) >= 10]
    for name, value in frame["project"].items():
        key = normal(name)
        if key in PROJECT_KEYS and not isinstance(value, dict):
            answers.append((key, as_text(value)))
        elif not (stray := _stray_key(layout, long_keys, name, value)):
            extras[name] = value
        elif _is_only_a_note(application, stray, value):
            extras[name] = value
            cure = f"If it is meant as the answer '{stray}', move it under [answers]."
            notices.append(Notice("unused_key", f"{quoted(name)} under [project] is only kept as a note. {cure}"))
        else:
            message = f"'{stray}' is a question's key, and would be ignored here. Move it under [answers]."
            faults.append(InputError("misplaced_key", message, f"project.{printable(name)}"))
    for key in frame["files"]:
        if key not in layout.files:
            words = "[files] only records the files that answers name. If this is an answer, move it under [answers]."
            faults.append(InputError("misplaced_key", words, f"files.{printable(key)[:80]}"))
    measured = {key: Measurement(**item) for key, item in frame["measured"].items()}
    return Session(
        application,
        frame["units"],
        answers,
        extras,
        catalogs=resolve_catalogs(frame["catalogs"], path.parent),
        stored=frame["result"],
        faults=faults,
        content=content,
        names_units="units" in tree,
        origins=Origins(measured, frame["files"]),
        notices=notices,
    )


def _is_only_a_note(application: Application, key: str, value: object) -> bool:
    """Whether a [project] entry holds words that are no answer to the question `key`, as in rating = "A1".

    A saved session may have had the entry since before there was such a question.
    """
    if not isinstance(value, str) or not value[:1].isalpha():
        return False
    keyed = key_answers(application, {key: value})
    case = Case(application, keyed.answers, counts=keyed.counts)
    faults = (case.entry(full).fault for full in keyed.answers)
    return any(fault and fault.code != "not_applicable" for fault in faults)


def _check_format(tree: dict[str, Any]) -> None:
    version = as_text(tree.get("format", FORMAT)).strip()
    number = float(version) if re.fullmatch(r"\d{1,9}(\.0)?", version) else 0
    if number > FORMAT:
        message = f"This file has format {version}, and this hydrowiz reads up to {FORMAT}. Upgrade hydrowiz."
        raise InputError("newer_format", message, "format")
    if number != FORMAT:
        raise InputError("file", f"{quoted(version)} is no format. Write format = {FORMAT}.", "format")


def _validated(tree: dict[str, Any], layout: Layout, faults: list[InputError]) -> Record:
    """The file without its faulty tables and keys, whose faults are added to `faults`."""
    from pydantic_core import ValidationError

    from hydrowiz.files.sessions.schema import SESSION

    try:
        return dict(SESSION.validate_python(tree))
    except ValidationError as refusal:
        wrong = {tuple(map(str, error["loc"][:3])): error for error in refusal.errors(include_url=False)}
    for count, (place, error) in enumerate(wrong.items()):
        faults.append(_frame_fault(layout, place, error["type"], error["msg"], suggest=count < _MOST_SUGGESTIONS))
    faulty = {place[0] for place in wrong}
    return dict(SESSION.validate_python({key: value for key, value in tree.items() if key not in faulty}))


def _stray_key(layout: Layout, long_keys: list[str], name: str, value: object) -> str | None:
    """The question's key that a [project] entry is, holds, or is one slip away from."""
    for path, _ in flatten({name: value}):
        for key in dict.fromkeys((normal(path), normal(path).rpartition(".")[2])):
            if layout.question(key) and key not in PROJECT_KEYS:
                return key
            if near := next((known for known in long_keys if one_edit_apart(key, known)), None):
                return near
    return None


def _parse(text: str) -> dict[str, Any]:
    import tomllib

    # Pasted from a chat or a web page, a session may come in a code fence, and with no-break spaces around its =.
    text = re.sub(r"\A(\s*)```\w*$", r"\1", text, flags=re.MULTILINE)
    if text.rstrip().endswith("\n```"):
        text = text.rstrip().removesuffix("```")
    if _DEEP_KEY.search(text):  # the parser's time and memory grow with the square of a key's length
        raise InputError("too_large", "A key is nested 100 levels deep, and no key has more than three parts. Mend it.")
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            return tomllib.loads(text.replace("\u00a0", " ").replace("\u200b", ""))
    except tomllib.TOMLDecodeError as error:
        number = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(number[1]) - 1].strip() if number else text.strip().rpartition("\n")[2]
        if re.search("[“”„‘’]", line):
            cure = 'Replace the curly quotes with straight ones (").'
        elif "overwrite" in str(error) or "twice" in str(error):
            cure = "It is given twice: keep one."
        else:
            cure = """Text and numbers with units go in quotes: length = "1200 ft", size = '8"'."""
        raise InputError("syntax", f"This is not valid TOML: {error}: {quoted(line)}. {cure}") from None
    except (RecursionError, ValueError):
        raise InputError(
            "syntax", "This TOML is nested too deeply, or holds too long a number. Check the file."
        ) from None


def _frame_keys(tree: dict[str, Any]) -> tuple[dict[str, Any], list[InputError]]:
    """The top level with its keys, and the unit system, in their one spelling."""
    frame, faults = {}, []
    for name, value in tree.items():
        key = "catalogs" if normal(name) == "catalog" else normal(name)
        if key in frame:
            faults.append(InputError("conflict", "It is given twice. Keep one.", printable(key)))
        frame[key] = value
    if isinstance(frame.get("units"), str):
        frame["units"] = {"si": "metric"}.get(normal(frame["units"]), normal(frame["units"]))
    if isinstance(frame.get("catalogs"), str):
        frame["catalogs"] = [frame["catalogs"]]
    return frame, faults


def _frame_fault(layout: Layout, place: tuple[str, ...], kind: str, reason: str, *, suggest: bool) -> InputError:
    field, key = printable(".".join(place))[:80], normal(place[-1])
    if key in PROJECT_KEYS:
        return InputError("misplaced_key", "Move it under [project].", field)
    if key in layout.repeats:
        return InputError(
            "misplaced_key", f"Write each {layout.repeats[key].label.lower()} as [[answers.{key}]].", field
        )
    if layout.question(key) and kind in ("extra_forbidden", "dict_type"):
        return InputError(
            "misplaced_key", "It is a question's key, and would be ignored here. Move it under [answers].", field
        )
    if place[0] == "result":
        cure = "Delete the [result] tables; saving the session writes them again."
        return InputError("file", f"The stored result is damaged ({reason.lower()}). {cure}", field)
    if kind == "extra_forbidden":
        cure = did_you_mean(key, [*_FRAME, *layout.spellings()]) if suggest else ""
        cure = cure or " Answers go under [answers], and other details under [project]."
        return InputError("unknown_key", f"A session has no such key or table.{cure}", field)
    reason = reason.replace("Input should be", "It must be").replace("a valid dictionary", "a table")
    reason = reason.replace("a valid string", "text in quotes")
    return InputError("file", f"{reason}. `hydrowiz template APPLICATION` prints a session to go by.", field)


def has_comments(content: bytes) -> bool:
    """Whether a session file holds comments, which saving would drop."""
    strings = r'"""(?:\\.|[^\\])*?"""|' + r"'''.*?'''|" + r'"(?:\\.|[^"\\\n])*"|' + r"'[^'\n]*'"
    try:
        return "#" in re.sub(strings, "", disk.decode(content).text, flags=re.DOTALL)
    except InputError:
        return False
