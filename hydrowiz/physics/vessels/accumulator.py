"""Stored liquid for a hydraulic circuit."""

from __future__ import annotations

import math


def gas_volume(delivered: float, precharge: float, low: float, high: float, exponent: float) -> float:
    """V0 = ΔV / ((P0/P2)·((P2/P1)^(1/n) − 1)): charged slowly to P2, discharged to P1.

    It is Boyle's law, then p·Vⁿ = constant.

    >>> round(gas_volume(5, 1514.7, 2014.7, 3014.7, 1), 2), round(gas_volume(5, 1514.7, 2014.7, 3014.7, 1.4), 2)
    (20.05, 29.83)
    """
    return float(delivered / (precharge / high * ((high / low) ** (1 / exponent) - 1)))


def exponent(seconds: float, time_constant: float) -> float:
    """n = 1 + 0.4·(τ/t)·(1 − exp(−t/τ)): that of an ideal gas after a small, even discharge that lasts the time t.

    The gas cools at an even rate, and is warmed by its shell with the time constant τ.

    >>> exponent(0, 100), round(exponent(100, 100), 3), round(exponent(1e6, 1), 3)
    (1.4, 1.253, 1.0)
    """
    spans = seconds / time_constant
    return 1 - 0.4 * math.expm1(-spans) / spans if spans else 1.4
