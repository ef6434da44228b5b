"""File names on the command line."""

from __future__ import annotations

import os
from collections.abc import Iterable

from hydrowiz.errors import InputError, quoted


def expanded(names: Iterable[str]) -> list[str]:
    """The names, with those that hold * or ? filled in on Windows, whose shells leave that to the program."""
    if os.name != "nt":
        return list(names)
    from glob import glob

    found = []
    for name in names:
        matches = sorted(glob(name.replace("[", "[[]"))) if "*" in name or "?" in name else []
        found += matches or [name]
    return found


def refuse_overwrite(target: str, sources: Iterable[str]) -> None:
    """Refuse an output that is one of the inputs."""
    if os.path.exists(target) and any(os.path.exists(name) and os.path.samefile(name, target) for name in sources):
        raise InputError("file", f"{quoted(target)} is also an input. Choose another name for the output.")
