"""Read a pump's model and construction codes, as they stand on its nameplate."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz.applications.transfer.pumps import PumpModel
from hydrowiz.errors import InputError, did_you_mean, quoted

_CODE = re.compile("NS|SA|S|H|L|F|Z")
_GEAR_CODES = ("H", "L")  # these change the pump's rating
_L_GEARS = 1.25  # the capacity with code L, over that of the standard gears


class Nameplate(NamedTuple):
    """A model, with the codes that follow its name."""

    model: PumpModel
    codes: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.model.name} {''.join(self.codes)}".strip()

    def lacks(self, codes: Sequence[str]) -> list[str]:
        """Those of `codes` that this pump does not have. Code H is part of a model's name."""
        return [code for code in codes if not (self.model.h_gearing if code == "H" else code in self.codes)]


def read_nameplate(text: str, models: Sequence[PumpModel]) -> Nameplate:
    """The pump that `text` names among `models`. Letter case, spaces and hyphens do not matter.

    >>> from hydrowiz.applications.transfer.pumps import pump_models
    >>> plate = read_nameplate("atc-2rh ns z", pump_models("propane"))
    >>> plate.model.name, plate.codes
    ('ATC-2RH', ('NS', 'Z'))
    """
    typed = _squeezed(text).removeprefix("MODEL")
    for model in sorted(models, key=lambda model: -len(_squeezed(model.name))):
        name = _squeezed(model.name)
        codes = _CODE.findall(typed.removeprefix(name))
        if typed == name + "".join(codes):
            return _with_gears(Nameplate(model, tuple(dict.fromkeys(codes))), models)
    hint = did_you_mean(text.upper(), [model.name for model in models])
    raise InputError(
        "unknown_choice",
        f"{quoted(text)} is not in the list of pumps for this fluid.{hint} Give a model and then any of the codes S,"
        " NS, SA, F and Z, as in ATC-2RH NSZ. `hydrowiz models --pumps` lists the models.",
    )


def _squeezed(text: str) -> str:
    return re.sub(r"[\s()/,_\u2010-\u2015-]", "", text.upper())


def _with_gears(plate: Nameplate, models: Sequence[PumpModel]) -> Nameplate:
    """The nameplate with the rating of its gears, if an H or an L stands among its codes."""
    model = plate.model
    gears = [code for code in plate.codes if code == "L" or (code == "H" and not model.h_gearing)]
    others = tuple(code for code in plate.codes if code not in _GEAR_CODES)
    letters = sorted(_squeezed(model.name) + "".join(gears))
    for listed in models:
        if sorted(_squeezed(listed.name)) == letters:
            return Nameplate(listed, others)
    if (
        gears == ["L"]
        and model.series in ("MC", "ATC")
        and not model.h_gearing
        and not model.name.endswith(("5L", "(L)"))
    ):
        return Nameplate(model._replace(rated_flow=_L_GEARS * model.rated_flow), plate.codes)
    raise InputError(
        "unknown_choice",
        f"Code {' and '.join(gears)} changes a pump's gears, and the bulletin gives no rating for the {model.name} with"
        " them. Check the nameplate, or ask the maker.",
    )
