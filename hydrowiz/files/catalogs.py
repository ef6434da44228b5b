"""Load users' own catalogs."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from functools import lru_cache
from pathlib import Path

from hydrowiz.errors import InputError, printable, quoted
from hydrowiz.files.disk import AS_SAVED, ReadOptions, real_path
from hydrowiz.forms.catalog import BUILT_IN, Catalog, Model, hydropad, nominal_sizes
from hydrowiz.forms.keys import normal


def resolve_catalogs(names: Iterable[str | os.PathLike[str]], folder: Path | None = None) -> list[str]:
    """Catalog names as absolute paths; relative ones start from `folder`. "builtin" stays."""
    return [name if name == BUILT_IN else _absolute(os.path.expanduser(name), folder) for name in map(str, names)]


def _absolute(name: str, folder: Path | None) -> str:
    return os.path.abspath(name if os.path.isabs(name) else os.path.join(real_path(folder or "."), name))


def load_catalog(
    names: Iterable[str], tell: Callable[[str], None] = lambda _: None, options: ReadOptions = AS_SAVED
) -> Catalog:
    """The models of these files, in place of the built-in ones unless "builtin" is among the names.

    `tell` hears what was guessed or skipped in reading them.
    """
    names = list(dict.fromkeys(names))
    built_in = not names or BUILT_IN in names
    taken = {normal(model.name) for model in (*hydropad(), *nominal_sizes("bladder"))} if names and built_in else set()
    models = []
    for name in names:
        if name == BUILT_IN:
            continue
        found, notices = _read(name, _stamp(name), options)
        for notice in notices:
            tell(f"{Path(name).name}: {notice}")
        for model in found:
            # Two makers may use one name: the later gets its catalog's name in front.
            unique = f"{Path(name).stem} {model.name}" if normal(model.name) in taken else model.name
            if normal(unique) in taken:
                raise InputError(
                    "catalog", f"Several catalogs list a model {quoted(model.name)}. Rename one.", "catalog"
                )
            taken.add(normal(unique))
            models.append(model if unique == model.name else model._replace(name=unique))
    return Catalog(tuple(models), built_in)


def _stamp(name: str) -> object:
    try:
        status = os.stat(name)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


@lru_cache(maxsize=16)
def _read(name: str, stamp: object, options: ReadOptions) -> tuple[list[Model], list[str]]:
    """The models and the notices of a file. It is read again when its `stamp` changes."""
    from hydrowiz.files.catalog_rows import read_models

    notices: list[str] = []
    try:
        return read_models(Path(name), notices.append, options), notices
    except InputError as fault:
        raise InputError(fault.code, f"{printable(Path(name).name)}: {fault.message}", "catalog") from None
