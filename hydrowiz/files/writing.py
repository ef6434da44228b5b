"""The one way in which a file is written: whole or not at all, never over an input, and with the old file kept."""

from __future__ import annotations

import errno
import os
import signal
import sys
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from hydrowiz.errors import InputError, quoted
from hydrowiz.files.disk import real_path, refusal

_BYTES_IN_MEMORY = 4_000_000
_ABANDONED_AFTER = 60  # seconds; a younger temporary file may belong to another hydrowiz that is still at work


def write_atomic(
    path: Path, content: bytes | Callable[[IO[bytes]], object], *, inputs: Collection[str], is_autosave: bool = False
) -> None:
    """Write `path`, unless it is one of the `inputs` that the run reads. An old file is kept as `.bak`.

    `content` is the bytes, or a function that writes them to the file that it is given. An autosave is written on
    nearly every answer, so it keeps no old file and does not wait for the disk.
    """
    from tempfile import SpooledTemporaryFile

    check_output(path, inputs)
    try:
        # A slow writer fills a file that vanishes with the process, so that a kill leaves nothing.
        with SpooledTemporaryFile(_BYTES_IN_MEMORY) as new:
            new.write(content) if isinstance(content, bytes) else content(new)
            new.seek(0)
            if path.exists() and not path.is_file():  # a pipe or a terminal
                path.write_bytes(new.read())
                return
            target = Path(real_path(path))
            _replace(target, new, like=target, backup=not is_autosave, sync=not is_autosave)
    except (OSError, ValueError) as error:
        raise _cannot_write(path, error) from None


def check_output(path: Path, inputs: Collection[str]) -> None:
    """Refuse a file that the run reads, that is read-only, or that a Windows program holds open."""
    try:
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, "It is a folder")
        if not path.is_file():
            return
        for replaced in filter(Path.exists, (path, _backup_of(Path(real_path(path))))):
            if any(os.path.exists(name) and replaced.samefile(name) for name in inputs):
                words = f"Writing {quoted(str(path))} would replace {quoted(replaced.name)}, which is also an input."
                raise InputError("file", f"{words} Choose another name for the output.")
        if not os.access(path, os.W_OK):
            raise PermissionError(errno.EROFS, "The file is read-only")
        if os.name == "nt":
            open(path, "r+b").close()
    except (OSError, ValueError) as error:
        raise _cannot_write(path, error) from None


def _backup_of(target: Path) -> Path:
    return target.with_name(f"{target.name}.bak")


def _replace(target: Path, content: IO[bytes], *, like: Path, backup: bool, sync: bool) -> None:
    """Put `content` in the place of `target`, with the permissions of the file `like`."""
    for left in target.parent.glob(f".hydrowiz-{'[0-9a-f]' * 12}.tmp"):  # by a kill or a power cut
        with suppress(OSError):
            if time.time() - left.lstat().st_mtime > _ABANDONED_AFTER:
                left.unlink()
    temporary = target.with_name(f".hydrowiz-{os.urandom(6).hex()}.tmp")
    with signals_held():
        try:
            with open(temporary, "xb") as file:
                while piece := content.read(1 << 20):
                    file.write(piece)
                file.flush()
                if sync:
                    os.fsync(file.fileno())
            with suppress(OSError):  # the file may be new, and some shares and sticks have no permissions
                os.chmod(temporary, like.stat().st_mode & 0o777)
            if backup and target.exists():
                with open(target, "rb") as old:
                    _replace(_backup_of(target), old, like=target, backup=False, sync=sync)
            os.replace(temporary, target)
        finally:
            with suppress(OSError):
                temporary.unlink()
    if sync:
        with suppress(OSError):  # Windows and some shares cannot sync a folder
            folder = os.open(target.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)


def _cannot_write(path: Path, error: OSError | ValueError) -> InputError:
    code = getattr(error, "errno", None)
    if code == errno.ENOSPC:
        cure = "Free some space there and in the temporary folder, or choose another place."
    elif code == errno.EACCES and os.name == "nt":
        cure = "If it is open in Excel or another program, close it there. Otherwise choose another place."
    else:
        cure = "Choose another place."
    return refusal("write", path, error, f"Any old file is unchanged. {cure}")


@contextmanager
def signals_held() -> Iterator[None]:
    """Keep Ctrl+C, a hang-up and a polite kill waiting until the block has ended."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
