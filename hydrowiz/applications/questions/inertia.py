"""Read a moment of inertia as a pump's data sheet states it."""

from __future__ import annotations

import re

from hydrowiz.errors import InputError, quoted
from hydrowiz.forms.readers import Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.units import kinds
from hydrowiz.units.reader import is_bare

_WORD = re.compile(r"\(?(?<![a-z])(gd|wr|wk)\^?[2²]\)?\s*[=:]?", re.IGNORECASE)
_KILOGRAM_FORCE = re.compile(r"(?:kgf|kp)(?=[\s*·⋅.-]*c?m\^?[2²]$)", re.IGNORECASE)


class InertiaReader(Quantity):
    """GD² counts the diameter of gyration where WR² counts the radius, so it is four times the moment of inertia.

    Either word may stand before or after the figure. Data sheets give both in kgf·m², so that unit needs its word.
    """

    def __init__(self) -> None:
        super().__init__(kinds.INERTIA, 0, 1e7)

    def read(self, text: str, case: CaseView) -> float:
        word, figure = _WORD.search(text), _WORD.sub(" ", text, count=1).strip(" ,")
        if word and is_bare(figure):
            raise InputError("ambiguous_unit", f"{quoted(text)} has no unit. Type it as in {figure} kgf*m2 {word[1]}2.")
        if not word and _KILOGRAM_FORCE.search(figure):
            raise InputError(
                "ambiguous_unit",
                f"{quoted(text)} could be GD2 or WR2, and GD2 is four times as much. Add the data sheet's word,"
                f" as in {figure} GD2.",
            )
        inertia = super().read(_KILOGRAM_FORCE.sub("kg", figure), case)
        return inertia / 4 if word and word[1].lower() == "gd" else inertia
