"""The applications. Each module has an `APPLICATION`; naming it in NAMES is all that it takes to add one."""

from __future__ import annotations

from importlib import import_module
from unicodedata import normalize

from hydrowiz.errors import InputError, did_you_mean, listed, quoted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hydrowiz.forms.questions import Application

NAMES = [
    "diagnose",
    "surge",
    "trip",
    "system",
    "pulsation",
    "suction",
    "thermal",
    "expansion",
    "booster",
    "transfer",
    "accumulator",
    "precharge",
    "pipe",
]
_FAMILIES = {
    "hammer": ("surge", "trip", "system"),
    "dampeners": ("pulsation", "suction"),
    "tanks": ("thermal", "expansion", "booster", "accumulator"),
    "checks": ("precharge", "pipe"),
}


def find(name: str) -> Application:
    """The application of this name, imported on first use."""
    key = normalize("NFKC", name).strip(" .").lower()
    if not key:
        raise InputError("missing", f"Name the application: {listed(NAMES)}.", "application")
    if key not in NAMES:
        cure = did_you_mean(key, NAMES) or f" Choose {listed(NAMES)}."
        raise InputError("unknown_application", f"{quoted(name)} is no application.{cure}", "application")
    family = [package for package, names in _FAMILIES.items() if key in names]
    application: Application = import_module(".".join([__name__, *family, key])).APPLICATION
    return application
