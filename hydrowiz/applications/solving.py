"""The `solve` of an application that fills a package. The wizard can then ask its questions before that is imported."""

from collections.abc import Callable
from importlib import import_module

from hydrowiz.forms.case import Case
from hydrowiz.results.result import Solution


def solver_in(package: str) -> Callable[[Case], Solution]:
    """The `solve` in the package's `present` module, imported on first use."""
    return lambda case: import_module(f"{package}.present").solve(case)
