"""The public Python interface."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from hydrowiz import applications
from hydrowiz.errors import InputError, quoted
from hydrowiz.files.catalogs import load_catalog, resolve_catalogs
from hydrowiz.files.disk import AS_SAVED, ReadOptions
from hydrowiz.files.inputs import InputFiles
from hydrowiz.forms.answers import flatten
from hydrowiz.forms.evaluate import Outcome, evaluate, invalid
from hydrowiz.forms.record import record
from hydrowiz.units.kinds import SYSTEMS

_Name = str | os.PathLike[str]


def calc(
    application: str,
    answers: Mapping[str, object],
    *,
    units: str | None = None,
    catalogs: Iterable[_Name] | _Name = (),
    cures: bool = False,
    limits: bool = False,
) -> dict[str, Any]:
    """Solve one case, and return the JSON object of docs/formats.md as a dict.

    `answers` are keyed as in a session: nested, or with dotted keys. A bare number is in `units`. If those
    are not stated it is in US units, unless another answer is in metric ones: then it is refused. Bad input
    raises nothing: the status is "invalid", and "errors" lists every fault. With `cures`, a case that passes
    gets its other cures too. With `limits`, a vessel gets `recommended.limits`.

    >>> calc("pipe", {"size": 2, "flow": "100 gpm"})["values"]["velocity"]["unit"]
    'ft/s'
    """
    if not isinstance(answers, Mapping):
        return record(Outcome(invalid([InputError("missing", "Give them as a dict of keys and values.", "answers")])))
    outcome = solve_answers(str(application), answers, units, catalogs or ())
    outcome = outcome.with_limits() if limits else outcome
    return record(outcome.with_cures() if cures else outcome)


def solve_answers(
    application: str,
    answers: Mapping[str, object] | list[tuple[str, str]],
    units: str | None,
    catalogs: Iterable[_Name] | _Name,
    tell: Callable[[str], None] = lambda _: None,
    reading: Callable[[str, float], None] | None = None,
    options: ReadOptions = AS_SAVED,
) -> Outcome:
    """The outcome behind `calc`. `tell` hears remarks about the catalogs, and `reading` how far a file is read."""
    try:
        if units not in (*SYSTEMS, None):
            raise InputError("unknown_choice", f"{quoted(str(units))} is no unit system. Choose us or metric.", "units")
        names = resolve_catalogs([catalogs] if isinstance(catalogs, str | os.PathLike) else catalogs)
        pairs = list(flatten(answers)) if isinstance(answers, Mapping) else answers
        chosen, files = applications.find(application), InputFiles(progress=reading, encoding=options.encoding)
        catalog = load_catalog(names, tell, options)
        return evaluate(chosen, pairs, units=units or "us", is_system_stated=bool(units), catalog=catalog, files=files)
    except InputError as fault:
        return Outcome(invalid([fault]))
