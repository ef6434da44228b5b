"""File names as they are typed in the wizard."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

from hydrowiz.errors import InputError, listed
from hydrowiz.files.disk import working_folder

_MOST_LISTED = 5000  # names of one folder that are looked through on each key


def typed_path(text: str) -> Path:
    """The file that a typed name means. If the working folder has been deleted, it is in the home folder."""
    path = Path(os.path.expanduser(text.strip().strip('"')))
    try:
        os.getcwd()
    except OSError:
        return working_folder() / path
    return path


def target(text: str, suffixes: Sequence[str]) -> Path:
    """The file to write for a typed name; it takes the first of `suffixes` if it has none of them."""
    path = typed_path(text)
    if not path.name or os.path.isdir(path):
        raise InputError("file", "That is a folder. Add a file name.")
    if path.suffix.lower() not in suffixes and re.fullmatch(r"\.[a-z]{3,4}", path.suffix):
        raise InputError("file", f"That cannot be written as {path.suffix}. End the name in {listed(suffixes)}.")
    return path if path.suffix.lower() in suffixes else path.with_name(path.name + suffixes[0])


def elsewhere(path: Path) -> str:
    """Another place for a file that could not be written."""
    folders = (Path(os.path.expanduser("~")), Path(tempfile.gettempdir()))
    usable = (f for f in folders if os.path.realpath(f) != os.path.realpath(path.parent) and os.access(f, os.W_OK))
    return str(next(usable, path.parent) / path.name)


def shortest(path: Path) -> Path:
    """An absolute path as it would be typed: relative, if it lies in the working folder."""
    with suppress(OSError, ValueError):
        return path.relative_to(Path.cwd())
    return path


def names_starting(text: str, folder: Path, suffixes: Sequence[str]) -> list[str]:
    """What the last part of `text` could become: folders, each with its slash, and files with one of `suffixes`."""
    head, start = os.path.split(text)
    names = []
    with suppress(OSError, ValueError), os.scandir(folder / os.path.expanduser(head)) as entries:
        for entry in islice(entries, _MOST_LISTED):
            is_hidden = entry.name.startswith(".") and not start.startswith(".")
            if os.path.normcase(entry.name).startswith(os.path.normcase(start)) and not is_hidden:
                if entry.is_dir():
                    names.append(entry.name + os.sep)
                elif entry.name.lower().endswith(tuple(suffixes)):
                    names.append(entry.name)
    return sorted(names, key=str.lower)


def completed(text: str, folder: Path, suffixes: Sequence[str]) -> str:
    """`text`, extended for as far as all the names that it starts agree."""
    start = os.path.basename(text)
    shared = os.path.commonprefix(names_starting(text, folder, suffixes))  # noqa: RUF071 (by characters, as meant)
    return text.removesuffix(start) + shared if len(shared) > len(start) else text
