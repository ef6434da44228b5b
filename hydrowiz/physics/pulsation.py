"""Reciprocating pumps: dampener sizing by the gas law, Hidracar's cross-check, and acceleration head."""

from __future__ import annotations

import math

from hydrowiz.units import si

EXPONENT = 1.4
BLADDER_RATIO = 4


def gas_volume(stored: float, precharge: float, mean: float, low: float, high: float) -> float:
    """V0 = δV·(Pm/P0) / ((Pm/P1)^(1/n) − (Pm/P2)^(1/n)): slow to the mean pressure, quick about it.

    >>> round(gas_volume(5.466, 95.7, 114.7, 104.7, 124.7), 1)
    52.3
    """
    return float(stored * (mean / precharge) / ((mean / low) ** (1 / EXPONENT) - (mean / high) ** (1 / EXPONENT)))


def top_share(precharge: float, mean: float, high: float) -> float:
    """V2/V0 = (P0/Pm)·(Pm/P2)^(1/n): the share of the gas volume that is left at the top of the band."""
    return float(precharge / mean * (mean / high) ** (1 / EXPONENT))


def hidracar_volume(stored: float, low_gauge: float, high_gauge: float) -> float:
    """V = P2·δV / (0.8·0.9·(P2 − P1)), with gauge pressures (Hidracar).

    >>> round(hidracar_volume(15, 190, 210), 2)
    218.75
    """
    return high_gauge * stored / (0.8 * 0.9 * (high_gauge - low_gauge))


def liquid_fill(volume: float, top_volume: float) -> float:
    """Liquid to put in with the gas, so that a bladder shrinks no more than 4 to 1: (V0 − 4·V2)/3.

    >>> round(liquid_fill(2552, 218.75))
    559
    """
    return max(volume - BLADDER_RATIO * top_volume, 0) / (BLADDER_RATIO - 1)


def acceleration_head(length: float, velocity: float, speed: float, constant: float, factor: float) -> float:
    """Head, in m, that it takes to speed up one inlet section: L·V·N·C/(K·g) in ft, ft/s and rpm, g = 32.2.

    >>> round(acceleration_head(100 * si.FOOT, 2.17 * si.FOOT, 300 * si.RPM, 0.066, 1.5) / si.FOOT)
    89
    """
    return (length / si.FOOT) * (velocity / si.FOOT) * (speed / si.RPM) * constant / (factor * 32.2) * si.FOOT


def api_674_limit(bore: float, frequency: float) -> float:
    """Allowed peak-to-peak pulsation of one harmonic, in Pa: 3500/√(bore in mm × Hz) kPa.

    >>> api_674_limit(0.1, 25)
    70000.0
    """
    return 3500e3 / math.sqrt(bore * 1e3 * frequency)
