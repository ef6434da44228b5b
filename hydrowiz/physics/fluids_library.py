"""Import the fluids library on first use, and without numpy where that is safe.

fluids imports numpy if it can, and works in plain Python if it cannot. Nothing that we call in it takes an array, and
numpy alone is a sixth of the time of a `replay`.
"""

from __future__ import annotations

import sys
import threading
from contextlib import suppress
from functools import cache
from importlib import import_module
from types import ModuleType

_owns_the_process = False


def allow_without_numpy() -> None:
    """For the command line only: a program that calls our API may want to use fluids with arrays."""
    global _owns_the_process
    _owns_the_process = True


@cache
def fluids_module(name: str) -> ModuleType:
    """One module of fluids, such as `friction`."""
    # While numpy is hidden, another thread could not import it either.
    if _owns_the_process and "numpy" not in sys.modules and threading.active_count() == 1:
        sys.modules["numpy"] = None  # type: ignore[assignment]
        try:
            with suppress(ImportError):  # a release of fluids that needs numpy gets it below
                import_module("fluids")
        finally:
            del sys.modules["numpy"]
    return import_module(f"fluids.{name}")
