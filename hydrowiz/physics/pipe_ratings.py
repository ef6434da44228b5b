"""The pressure that a pipe may bear at a temperature. docs/pipes.md gives the sources."""

from __future__ import annotations

from hydrowiz import data
from hydrowiz.physics.pipe_materials import THERMOPLASTICS, Material
from hydrowiz.units import si
from hydrowiz.units.pipe_names import RatingClass

FLANGE_CLASSES = (150, 300, 400, 600, 900, 1500, 2500)


def _at(temperatures: tuple[float, ...], values: tuple[float, ...], temperature: float) -> float:
    """A table's value at a temperature in K. Past the table's hot end nothing is rated, so it is 0."""
    degrees = si.to_fahrenheit(temperature)
    return 0.0 if degrees > temperatures[-1] else data.interpolate(temperatures, values, degrees)


def derating(material: Material, temperature: float) -> float:
    """The share of its cool rating that a thermoplastic pipe, or a PN flange of any other material, keeps."""
    family = material.family if material.family in THERMOPLASTICS else "metal"
    temperatures, factors = data.columns("pipes/derating", "temperature_degF", "factor", family=family)
    return _at(temperatures, factors, temperature)


def flange_rating(material: str, flange_class: float, temperature: float) -> float:
    """A steel flange's rating by ASME B16.5, in Pa over the atmosphere.

    A class that the table lacks is scaled from class 600, as the standard's own figures are to within 0.3%.

    >>> round(flange_rating("carbon steel", 150, si.from_fahrenheit(200)) / si.PSI)
    260
    """
    wanted = ("pipes/flange_ratings", "temperature_degF", "rating_psig")
    if columns := data.columns(*wanted, material=material, flange_class=flange_class):
        temperatures, ratings = columns
        return _at(temperatures, ratings, temperature) * si.PSI
    return flange_rating(material, 600, temperature) * flange_class / 600


def class_rating(named: RatingClass, material: Material, temperature: float) -> float:
    """What a class or a PN allows in this material, in Pa over the atmosphere.

    In anything but steel a class is taken as that many psi. That is what it means for iron and plastic pipe, and it
    is less than any flange of that class bears.
    """
    if named.series == "class" and material.family == "steel":
        return flange_rating(material.name, named.number, temperature)
    return named.number * (si.BAR if named.series == "PN" else si.PSI) * derating(material, temperature)
