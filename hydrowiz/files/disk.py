"""Read files as people really save them, and replace a file only by a complete new one."""

from __future__ import annotations

import codecs
import errno
import os
from contextlib import suppress
from pathlib import Path

from hydrowiz.errors import InputError, printable

MEGABYTE = 1024 * 1024
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _legacy_byte(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    byte = error.object[error.start : error.start + 1]
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1"), error.start + 1


LENIENT = "hydrowiz-windows-1252"  # a UTF-8 error handler that reads each stray byte as Windows-1252
codecs.register_error(LENIENT, _legacy_byte)


def _refusal(doing: str, path: Path, error: OSError | ValueError, cure: str) -> InputError:
    reason = getattr(error, "strerror", None) or str(error)
    return InputError("file", f"Cannot {doing} {printable(str(path))}: {reason.lower()}. {cure}")


def working_folder() -> Path:
    """The folder that relative names start from; the home folder if that has been deleted."""
    try:
        return Path.cwd()
    except OSError:
        return Path(os.path.expanduser("~"))


def read_bytes(path: Path, megabytes: int, what: str) -> bytes:
    """A file's content, refused unread past the limit for `what` it is."""
    try:
        with open(path, "rb") as file:
            content = file.read(megabytes * MEGABYTE + 1)
    except (OSError, ValueError) as error:
        raise _refusal("read", path, error, "Check the name and its folder.") from None
    if len(content) > megabytes * MEGABYTE:
        raise InputError(
            "too_large", f"The file is over the limit of {megabytes} MB for {what}. Split it, or check the name."
        )
    return content


def decode(content: bytes) -> str:
    """Text in UTF-8, UTF-16 or Windows-1252, with any line ending."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "")
    if not encoding and content[:200].count(0) > len(content[:200]) / 4:
        encoding = "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding) if encoding else content.decode("utf-8", LENIENT)
    except UnicodeDecodeError:
        text = "\0."
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("file", "This is not a text file. Save it as TOML, CSV or XLSX.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def write_atomic(path: Path, content: bytes, *, backup: bool = False, durable: bool = True) -> None:
    """Write `content` to `path`, whole or not at all. With `backup` an old file is kept as `.bak`."""
    try:
        if path.exists() and not path.is_file() and not path.is_dir():
            path.write_bytes(content)  # a pipe or a terminal
            return
        target = Path(os.path.realpath(path))
        old = target.stat() if target.exists() else None
        if old and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "The file is read-only")
        _replace(target, content, old, durable, target.read_bytes() if old and backup else None)
    except (OSError, ValueError) as error:
        raise _refusal("write", path, error, "Any old file is unchanged. Choose another place.") from None


def _replace(target: Path, content: bytes, old: os.stat_result | None, durable: bool, keep: bytes | None) -> None:
    temporary = target.with_name(f".hydrowiz-{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            file.write(content)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        if old:
            with suppress(OSError):  # some shares and sticks have no permissions
                os.chmod(temporary, old.st_mode & 0o777)
        if keep is not None:
            _replace(target.with_name(target.name + ".bak"), keep, old, durable, None)
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise
