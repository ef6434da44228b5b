"""Real nitrogen, interpolated in tables of compressibility and entropy over temperature and density.

The tables and the examples' values are from CoolProp.
"""

from __future__ import annotations

import math
from functools import cache, lru_cache

from hydrowiz import data
from hydrowiz.physics.roots import secant

R = 296.8039  # J/(kg·K)
CRITICAL_TEMPERATURE = 126.192
CRITICAL_PRESSURE = 3.3958e6

# The tables' grid: rows from 80 K to 2,900 K in steps of 5%, columns from 0 to 800 kg/m³.
COLDEST, LOG_STEP, ROWS = 80.0, 0.05, 73
DENSITY_STEP, COLUMNS = 12.5, 65
DENSEST = DENSITY_STEP * (COLUMNS - 1)


@cache
def _row(table: str, index: int) -> list[float]:
    return [float(cell) for cell in data.lines(table)[index].split(",")]


def _look_up(table: str, temperature: float, density: float) -> float:
    """Quadratic interpolation in both directions, level beyond the grid's edges."""
    y = min(max(math.log(temperature / COLDEST) / LOG_STEP, 0), ROWS - 1)
    x = min(density / DENSITY_STEP, COLUMNS - 1)
    i, j = min(int(y), ROWS - 3), min(int(x), COLUMNS - 3)
    y, x = y - i, x - j
    w0, w1, w2 = (x - 1) * (x - 2) / 2, x * (2 - x), x * (x - 1) / 2
    a, b, c = _row(table, i), _row(table, i + 1), _row(table, i + 2)
    return (
        (w0 * a[j] + w1 * a[j + 1] + w2 * a[j + 2]) * (y - 1) * (y - 2) / 2
        + (w0 * b[j] + w1 * b[j + 1] + w2 * b[j + 2]) * y * (2 - y)
        + (w0 * c[j] + w1 * c[j + 1] + w2 * c[j + 2]) * y * (y - 1) / 2
    )


def pressure(density: float, temperature: float) -> float:
    """Pressure, in Pa: p = Z·ρ·R·T.

    >>> round(pressure(200, 300) / 1e5, 1)
    186.5
    """
    return _look_up("nitrogen_z", temperature, density) * density * R * temperature


@lru_cache(maxsize=256)
def density(at_pressure: float, temperature: float) -> float:
    """Density, in kg/m³.

    >>> round(density(101325, 273.15), 4)
    1.2504
    """
    guess = math.log(min(at_pressure / (R * temperature), 500))
    return math.exp(secant(lambda x: math.log(pressure(math.exp(x), temperature) / at_pressure), guess, guess - 0.02))


def at_temperature(charge: float, temperature: float, new_temperature: float) -> float:
    """Pressure of a sealed charge once it has come to `new_temperature`.

    >>> round(at_temperature(91.01e5, 313.15, 293.15) / 1e5 - 1.01, 2)
    83.13
    """
    return pressure(density(charge, temperature), new_temperature)


def isentropic_pressure(start_density: float, temperature: float, new_density: float) -> float:
    """Pressure after a change of density too quick for heat to flow.

    >>> round(isentropic_pressure(100, 300, 200) / 1e5)
    290
    """
    return pressure(new_density, isentropic_temperature(start_density, temperature, new_density))


def isentropic_temperature(start_density: float, temperature: float, new_density: float) -> float:
    """Temperature after the same change."""
    ratio = math.log(new_density / start_density)
    entropy = _look_up("nitrogen_entropy", temperature, start_density) + ratio
    guess = math.log(temperature) + 0.4 * ratio
    root = secant(lambda x: _look_up("nitrogen_entropy", math.exp(x), new_density) - entropy, guess, guess + 0.01, 1e-8)
    return math.exp(root)


def isentropic_density(start_density: float, temperature: float, new_pressure: float) -> float:
    """Density after a change of pressure too quick for heat to flow.

    >>> round(isentropic_density(100, 300, 200e5), 1)
    162.7
    """

    def miss(x: float) -> float:
        return math.log(isentropic_pressure(start_density, temperature, start_density * math.exp(x)) / new_pressure)

    # Dense nitrogen is several times stiffer, and a guess that ignored this would land where it has condensed.
    guess = math.log(new_pressure / pressure(start_density, temperature)) / (1.4 + (start_density / 320) ** 2)
    return start_density * math.exp(secant(miss, 0.9 * guess, guess, 1e-7))


def saturation_temperature(at_pressure: float) -> float:
    """Where nitrogen condenses, in K; the critical temperature at higher pressures."""
    temperatures, pressures = data.columns("liquids/liquid_nitrogen", "temperature_K", "vapor_pressure_Pa")
    return data.interpolate((*pressures, CRITICAL_PRESSURE), (*temperatures, CRITICAL_TEMPERATURE), at_pressure)
