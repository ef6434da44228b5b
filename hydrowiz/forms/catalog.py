"""Vessel models."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from hydrowiz import data
from hydrowiz.physics import wetted
from hydrowiz.units import si

BUILT_IN = "builtin"
NAMEPLATE = "nameplate"  # the name of an installed unit that is in no catalog
BLADDER_TAKES = 0.75  # of its volume, since it may shrink 4 to 1 at most
USUAL_INTAKE = {"bellows": 0.6, "bladder": BLADDER_TAKES, "none": 1.0}
NOMINAL_LITERS = (
    *(0.15, 0.35, 0.75, 1, 1.5, 2.5, 4, 6, 10, 20, 35, 50, 80, 100, 150, 200, 300, 500, 750),
    *(1000, 1500, 2000, 3000, 5000, 7500, 10_000, 15_000, 20_000, 30_000, 50_000, 75_000, 100_000),
)
_CONNECTIONS = {"nipple": "threaded", "flange": "flanged"}


class Model(NamedTuple):
    """One vessel, in SI. `rating` is a gauge pressure; a nominal size has none. `port` is a nominal size."""

    name: str
    rating: float | None
    gas_volume: float
    max_displacement: float
    diameter: float | None = None
    height: float | None = None
    port: float | None = None
    connection: str = ""
    weight: float | None = None
    series: str = ""
    separator: str = ""  # empty: it serves for either
    note: str = ""
    catalog: str = BUILT_IN
    wetted: tuple[str, ...] = ()  # the materials that the liquid touches, if they are known
    gas: str = "air"  # what lies on the liquid, if there is no separator

    @property
    def title(self) -> str:
        """The model as a sentence names it."""
        if self.catalog == NAMEPLATE:
            return f"{self.gas} vessel" if self.separator == "none" else f"{self.separator} unit"
        if self.rating is not None:
            return f"Model {self.name}"
        return f"{self.name} {self.gas} vessel" if self.separator == "none" else f"{self.name} bladder"

    @property
    def width(self) -> float:
        """The housing's diameter; where none is listed, that of a sphere of the gas volume."""
        return self.diameter or (6 * self.gas_volume / math.pi) ** (1 / 3)


class Catalog(NamedTuple):
    """The models on offer: users' own, and the built-in ones unless those replace them."""

    own: tuple[Model, ...] = ()
    built_in: bool = True

    def models(self, separator: str = "bellows") -> list[Model]:
        """The models that have this separator."""
        standard = (hydropad() if separator == "bellows" else nominal_sizes(separator)) if self.built_in else ()
        own = [model for model in self.own if model.separator in ("", separator)]
        if separator == "bladder":
            own = [m._replace(max_displacement=min(m.max_displacement, BLADDER_TAKES * m.gas_volume)) for m in own]
        return [*standard, *own]


def connection_name(text: str) -> str:
    """A catalog's word for a connection, as the `connection` question has it."""
    return _CONNECTIONS.get(text.lower(), text.lower())


def material_names(text: str) -> tuple[str, ...]:
    """The materials in a catalog's cell, each under its name in the table of wetted materials if it has one.

    >>> material_names("Viton / SS316L"), material_names("Hastelloy C")
    (('FKM', '316L'), ('Hastelloy C',))
    """
    known = {name.lower(): name for name in wetted.WETTED_MATERIALS} | wetted.ALIASES
    parts = [" ".join(part.split()) for part in re.split(r"[;,/+&]| and ", text) if part.strip()]
    return tuple(name for part in parts for name in _materials_in(part, known))


def _materials_in(part: str, known: Mapping[str, str]) -> list[str]:
    """A part of a cell may hold more than a name, as in "EPDM bladder"."""
    if part.lower() in known:
        return [known[part.lower()]]
    found = [known[word] for word in part.lower().split() if word in known]
    return list(dict.fromkeys(name for name in found if name != "carbon steel" or "316L" not in found)) or [part]


@cache
def hydropad() -> tuple[Model, ...]:
    """The 35 bellows models of the Hydropad guide."""
    return tuple(
        Model(
            name=row["model"],
            rating=float(row["rating_psig"]) * si.PSI,
            gas_volume=float(row["gas_volume_in3"]) * si.CUBIC_INCH,
            max_displacement=float(row["max_displacement_in3"]) * si.CUBIC_INCH,
            diameter=float(row["diameter_in"]) * si.INCH,
            height=float(row["height_in"]) * si.INCH,
            port=float(row["connection_nps"]) if row["connection_nps"] else None,
            connection=connection_name(row["connection_type"]),
            weight=float(row["weight_lb"]) * si.POUND,
            series=row["series"],
            separator="bellows",
            note=row["note"],
            wetted=("316L",),
        )
        for row in data.rows("hydropad_models")
    )


@cache
def nominal_sizes(separator: str) -> tuple[Model, ...]:
    """Common sizes of bladder vessel, or of air vessel with no separator, from no maker's list."""
    takes = USUAL_INTAKE[separator]
    return tuple(
        Model(f"{liters:g} L", None, volume, takes * volume, series="nominal", separator=separator)
        for liters in NOMINAL_LITERS
        for volume in [liters * si.LITER]
    )
