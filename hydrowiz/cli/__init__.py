"""The command line: dispatch and exit codes. Each command imports what it needs, so that none pays for another."""

from __future__ import annotations

import errno
import gc
import os
import sys
from importlib import import_module

from hydrowiz.cli import arguments
from hydrowiz.cli.output import FAULT_OF_OURS, INVALID, OK, Output, give_up, prepare_streams
from hydrowiz.errors import InputError

INTERRUPTED, READER_LEFT = 130, 141  # as a shell reports Ctrl+C and a broken pipe


def main(argv: list[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    # Start-up makes many objects and no garbage; at Python's default threshold it is scanned again and again.
    gc.set_threshold(50_000, 10, 10)
    # Nothing here uses numpy's pool of threads, which costs start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if "_ARGCOMPLETE" in os.environ:
        import_module("hydrowiz.cli.completion").complete()
    words = sys.argv[1:] if argv is None else argv
    prepare_streams()
    output = Output("--ascii" in words)
    try:
        status = _run(words, output)
        sys.stdout.flush()
    except InputError as fault:
        output.tell(f"hydrowiz: {fault}")
        status = INVALID
    except KeyboardInterrupt:
        status = INTERRUPTED
    except OSError as error:
        status = _system_refused(error, output)
    except Exception as error:
        if os.environ.get("HYDROWIZ_DEBUG"):
            raise
        what = f"{type(error).__name__}: {error}"
        output.tell(f"hydrowiz failed ({what}). Please report it. Set HYDROWIZ_DEBUG=1 to see where it failed.")
        status = FAULT_OF_OURS
    try:
        sys.stdout.flush()
    except OSError:
        give_up(sys.stdout)
    if argv is None:
        gc.freeze()  # the process is about to end: spare it a last collection
    return status


def _run(words: list[str], output: Output) -> int:
    try:
        command, options = arguments.parse(words)
    except SystemExit:  # --help or --version has been printed
        return OK
    module, _, function = command.target.partition(".")
    status: int = getattr(import_module(f"hydrowiz.cli.{module}"), function)(options, output)
    return status


def _system_refused(error: OSError, output: Output) -> int:
    """Files are refused where they are opened, so what arrives here is mostly a stdout that takes no more."""
    if isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL and not error.filename):
        return READER_LEFT
    reason = (error.strerror or str(error)).lower()
    if error.filename:
        output.tell(f"hydrowiz: Cannot use {error.filename}: {reason}.")
    else:
        output.tell(f"hydrowiz: The command stopped, and its output is incomplete: {reason}.")
    return INVALID
