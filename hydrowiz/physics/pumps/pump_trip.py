"""Closed forms for a pumped main that loses its power. Everything is in SI, and pressures are absolute."""

from __future__ import annotations

import math

AIR_CONSTANT = 287.05  # J/(kg·K)
NOZZLE_COEFFICIENT = 0.6
INLET_VACUUM = 0.2e5  # at which an air valve's inlet must pass the full flow


def thorley_inertia(shaft_power: float, speed: float) -> float:
    """The moment of inertia of a pump and its motor, in kg·m², from the shaft's power and its turns a second.

    I = 0.03768·(P/N³)^0.9556 + 0.0043·(P/N)^1.48, with P in kW and N in thousands of rpm (Thorley's fit to makers'
    data, from memory). It is good to a factor of two.

    >>> round(thorley_inertia(100e3, 1000 / 60), 2)
    6.99
    """
    kilowatts, thousands = shaft_power / 1000, speed * 60 / 1000
    return float(0.03768 * (kilowatts / thousands**3) ** 0.9556 + 0.0043 * (kilowatts / thousands) ** 1.48)


def run_down_time(inertia: float, speed: float, shaft_power: float) -> float:
    """The time in which a pump without power falls to half its speed: τ = I·ω²/P, for a torque that goes as ω².

    >>> round(run_down_time(10, 1480 / 60, 100e3), 2)
    2.4
    """
    return inertia * (2 * math.pi * speed) ** 2 / shaft_power


def air_inlet_bore(flow: float, atmosphere: float, temperature: float = 293.15) -> float:
    """The bore of an air valve that replaces `flow` of liquid at 0.2 bar of vacuum, as an isentropic nozzle.

    The mass flux is that of Saint-Venant and Wantzel (from memory), for air with γ = 1.4.

    >>> round(air_inlet_bore(0.09, 101_325), 3)
    0.031
    """
    ratio = 1 - INLET_VACUUM / atmosphere
    energy = AIR_CONSTANT * temperature
    flux = atmosphere * math.sqrt(7 / energy * (ratio ** (2 / 1.4) - ratio ** (2.4 / 1.4)))
    area = flow * ratio * atmosphere / energy / (NOZZLE_COEFFICIENT * flux)
    return math.sqrt(4 * area / math.pi)
