"""Replace a file by a complete new one, and leave nothing behind if the program is killed on the way.

On Linux the new content goes to a file with no name, which vanishes with the process. Elsewhere it goes to a
hidden file beside the target, and the next write to that folder removes any that a kill left there.
"""

from __future__ import annotations

import os
import re
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

Writer = Callable[[IO[bytes]], object]

_TEMPORARY_NAME = re.compile(r"\.hydrowiz-[0-9a-f]{12}\.tmp")
_ABANDONED_AFTER = 60  # seconds without a write; a younger file may belong to another hydrowiz that is still at work


def replace_file(target: Path, write: Writer, *, backup: bool, durable: bool, mode: int | None = None) -> None:
    """Put what `write` writes in the place of `target`. The new file has the old one's permissions, or `mode`."""
    exists = target.exists()
    if exists and mode is None:
        mode = target.stat().st_mode & 0o777
    _remove_abandoned(target.parent)
    temporary = target.with_name(f".hydrowiz-{os.urandom(6).hex()}.tmp")
    try:
        unnamed = _open_unnamed(target.parent)
        with unnamed or open(temporary, "xb") as file:
            write(file)
            file.flush()
            if durable:
                os.fsync(file.fileno())
            if exists and backup:
                old, copy = target.read_bytes(), target.with_name(target.name + ".bak")
                replace_file(copy, lambda kept: kept.write(old), backup=False, durable=durable, mode=mode)
            with signals_held():
                if unnamed:
                    _give_name(unnamed, temporary)
                file.close()  # Windows renames no open file
                if mode is not None:
                    with suppress(OSError):  # some shares and sticks have no permissions
                        os.chmod(temporary, mode)
                os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise


def _open_unnamed(folder: Path) -> IO[bytes] | None:
    """A file with no name in `folder`, if the system and the disk allow one."""
    if sys.platform == "linux":
        with suppress(OSError):
            return open(os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o666), "r+b")
    return None


def _give_name(file: IO[bytes], name: Path) -> None:
    try:
        # Python follows the link only if it is given a descriptor too, which an absolute path then overrides.
        os.link(f"/proc/self/fd/{file.fileno()}", name, src_dir_fd=file.fileno(), follow_symlinks=True)
    except OSError:
        from shutil import copyfileobj

        file.seek(0)
        with open(name, "xb") as copy:
            copyfileobj(file, copy)
            copy.flush()
            os.fsync(copy.fileno())


def _remove_abandoned(folder: Path) -> None:
    with suppress(OSError):
        for name in filter(_TEMPORARY_NAME.fullmatch, os.listdir(folder)):
            with suppress(OSError):
                if time.time() - (folder / name).lstat().st_mtime > _ABANDONED_AFTER:
                    (folder / name).unlink()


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
