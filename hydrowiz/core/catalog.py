"""Vessel models."""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

from hydrowiz import data
from hydrowiz.units import si

BUILT_IN = "builtin"
BLADDER_TAKES = 0.75  # of its volume, since it may shrink 4 to 1 at most
NOMINAL_LITERS = (0.15, 0.35, 0.75, 1, 1.5, 2.5, 4, 6, 10, 20, 35, 50)
LARGE_LITERS = (
    *(80, 100, 150, 200, 300, 500, 750),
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

    @property
    def title(self) -> str:
        """The model as a sentence names it."""
        if self.rating is not None:
            return f"Model {self.name}"
        return f"{self.name} air vessel" if self.separator == "none" else f"{self.name} bladder"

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
        )
        for row in data.rows("hydropad_models")
    )


def nominal_bladders() -> tuple[Model, ...]:
    """Common sizes of bladder vessel."""
    return nominal_sizes("bladder")


@cache
def nominal_sizes(separator: str) -> tuple[Model, ...]:
    """Common sizes of bladder vessel, or of air vessel with no separator, from no maker's list."""
    takes = BLADDER_TAKES if separator == "bladder" else 1.0
    return tuple(
        Model(f"{liters:g} L", None, volume, takes * volume, series="nominal", separator=separator)
        for liters in (NOMINAL_LITERS if separator == "bladder" else NOMINAL_LITERS + LARGE_LITERS)
        for volume in [liters * si.LITER]
    )
