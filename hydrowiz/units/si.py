"""Customary units and constants, in SI."""

INCH = 0.0254
FOOT = 0.3048
POUND = 0.45359237
GRAVITY = 9.80665
POUND_FORCE = POUND * GRAVITY
PSI = POUND_FORCE / INCH**2
BAR = 1e5
CUBIC_INCH = INCH**3
LITER = 1e-3
GALLON = 231 * CUBIC_INCH
MINUTE = 60.0
GPM = GALLON / MINUTE
RPM = 1 / MINUTE
CENTISTOKE = 1e-6
FOOT_POUND = FOOT * POUND_FORCE
HORSEPOWER = 550 * FOOT_POUND
HOUR = 3600.0
DAY = 24 * HOUR
YEAR = 365.25 * DAY
BTU = 1055.05585262  # of the International Steam Tables
RANKINE = 5 / 9

ATMOSPHERE = 14.7 * PSI  # the trade's round figure; the unit `atm` is 101,325 Pa
WATER_DENSITY = 999.016  # at 60 °F: the base of specific gravity


def from_fahrenheit(degrees: float) -> float:
    """Kelvin from °F."""
    return (degrees + 459.67) * RANKINE


def to_fahrenheit(kelvin: float) -> float:
    """°F from kelvin, cleared of rounding noise so that a table's end stays inside it."""
    return round(kelvin / RANKINE - 459.67, 9)


def from_celsius(degrees: float) -> float:
    """Kelvin from °C."""
    return degrees + 273.15


def exceeds(value: float, limit: float) -> bool:
    """Whether `value` is over `limit` by more than the noise of a unit conversion."""
    return value - limit > 1e-9 * abs(limit)
