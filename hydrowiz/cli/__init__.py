"""The command line: dispatch and exit codes. Each command imports what it needs, so that none pays for another."""

from __future__ import annotations

import gc
import io
import os
import sys
from importlib import import_module

from hydrowiz.cli import arguments
from hydrowiz.cli.output import FAULT_OF_OURS, INVALID, Output
from hydrowiz.errors import InputError


def main(argv: list[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    # Start-up makes many objects and no garbage; at Python's default threshold it is scanned again and again.
    gc.set_threshold(50_000, 10, 10)
    # Nothing here uses numpy's pool of threads or pydantic's plugins, and both cost start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    words = sys.argv[1:] if argv is None else argv
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    output = Output("--ascii" in words)
    try:
        command, options = arguments.parse(words)
        module, _, function = command.target.partition(".")
        status: int = getattr(import_module(f"hydrowiz.cli.{module}"), function)(options, output)
        sys.stdout.flush()
        if argv is None:
            gc.freeze()  # the process is about to end: spare it a last collection
        return status
    except InputError as fault:
        output.tell(f"hydrowiz: {fault}")
        return INVALID
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:
        if os.environ.get("HYDROWIZ_DEBUG"):
            raise
        if isinstance(error, OSError):
            output.tell(f"hydrowiz: {error}")
            return INVALID
        output.tell(
            f"hydrowiz failed ({type(error).__name__}: {error}). Please report it; HYDROWIZ_DEBUG=1 shows where."
        )
        return FAULT_OF_OURS
