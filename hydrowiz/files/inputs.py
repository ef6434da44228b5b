"""Load the files that answers name, such as a profile or a pressure log."""

from __future__ import annotations

import os
import stat
import threading
import zlib
from collections.abc import Callable, Mapping
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from hydrowiz.errors import Cancelled, InputError, printable
from hydrowiz.files.disk import unreadable
from hydrowiz.forms.case import Blocked, Case

# A loader calls this now and then with the share that it has read, from 0 to 1. It raises Cancelled to stop the loader.
Progress: TypeAlias = Callable[[float], None]
Loader: TypeAlias = Callable[[Path, Mapping[str, Any], Progress], Any]

# The name that a File question gives -> "module:function" of its Loader, which is imported on first use.
# A loader raises InputError for a file that it cannot use, and never changes what it has returned.
LOADERS: dict[str, str] = {
    "profile": "hydrowiz.files.profiles:load",
    "epanet": "hydrowiz.files.epanet.reader:load",
    "log": "hydrowiz.files.logs.reader:read_log",
    "log_columns": "hydrowiz.files.logs.reader:read_columns",
    "session": "hydrowiz.files.vessels:load",
}

_KEPT = 2  # files for each loader, since a log may be large
# A loader -> a file with its time, its size and the settings -> the value, or the fault.
_loaded: dict[str, dict[object, Any]] = {}
_lock = threading.Lock()


class InputFiles(NamedTuple):
    """The files of one case. A file is read again only when it has changed.

    `progress` hears what is being done, and its share. Without `wait`, a file that is not loaded yet is
    Blocked, so that the wizard can draw a case at once and leave the reading to its worker.
    """

    folder: Path = Path()
    progress: Callable[[str, float], None] | None = None
    wait: bool = True
    encoding: str = ""  # of text that is not Unicode; a loader finds it among its settings

    def path_of(self, name: str) -> Path:
        """Where the file is. A name may be in quotes, as Windows copies it, or have another system's slashes."""
        name = os.path.expanduser(name.strip('"'))
        if "\\" in name and not os.path.exists(self.folder / name):
            name = name.replace("\\", "/")
        return self.folder / name

    def load(self, name: str, loader: str, settings: Mapping[str, Any], cancel: threading.Event | None) -> Any:
        """What `loader` makes of the file `name`."""
        path = self.path_of(name)
        settings = {**settings, "encoding": self.encoding} if self.encoding else settings
        key = (*_identity(path), *sorted(settings.items()))
        with _lock:
            kept = _loaded.setdefault(loader, {})
            found = kept.get(key)
        if found is None:
            if not self.wait:
                raise Blocked(name)
            found = self._read(path, loader, settings, cancel)
            with _lock:
                kept[key] = found
                if len(kept) > _KEPT:
                    del kept[next(iter(kept))]
        if isinstance(found, InputError):
            raise InputError(found.code, found.message, found.field)
        return found

    def fingerprint(self, name: str) -> str:
        """The file's size and checksum; empty if it cannot be read."""
        try:
            return _fingerprint(*_identity(self.path_of(name)))
        except (InputError, OSError):
            return ""

    def tell_progress(self, words: str, share: float) -> None:
        """Pass on how far a reading or a solve is."""
        if self.progress:
            self.progress(words, share)

    def _read(self, path: Path, loader: str, settings: Mapping[str, Any], cancel: threading.Event | None) -> Any:
        def progress(share: float) -> None:
            if cancel and cancel.is_set():
                raise Cancelled
            self.tell_progress(f"Reading {path.name}", share)

        module, _, function = LOADERS[loader].partition(":")
        load: Loader = getattr(import_module(module), function)
        try:
            return load(path, settings, progress)
        except InputError as fault:
            return InputError(fault.code, fault.message, fault.field)  # without the traceback, which holds the data
        except OSError as error:
            raise unreadable(path, error) from None


def files_named(case: Case | None) -> list[str]:
    """The paths of the files that a case's answers name."""
    if case is None or case.files is None:
        return []
    files = InputFiles(case.files.folder)
    return [str(files.path_of(case.answers[key])) for key in case.layout.files if key in case.answers]


def _identity(path: Path) -> tuple[str, int, int]:
    try:
        status = path.stat()
        real = os.path.realpath(path)
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    if not stat.S_ISREG(status.st_mode):
        raise InputError("file", f"{printable(str(path))} is not a file. Give a file's name.")
    return real, status.st_mtime_ns, status.st_size


@lru_cache(maxsize=64)
def _fingerprint(path: str, modified: int, size: int) -> str:
    checksum = 0
    with open(path, "rb") as file:
        while chunk := file.read(1 << 20):
            checksum = zlib.crc32(chunk, checksum)
    return f"{size} bytes, crc32 {checksum:08x}"
