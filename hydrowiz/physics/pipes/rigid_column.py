"""A column of liquid that moves as one body against a cushion of gas. It checks the simulation, and sizes nothing."""

from __future__ import annotations

import math
from typing import NamedTuple

_STEP = 1e-3  # of the gas volume


class GasState(NamedTuple):
    """An ideal gas that follows p·Vⁿ = constant. Its pressure is absolute."""

    volume: float
    pressure: float
    exponent: float

    def at(self, volume: float) -> GasState:
        """The same gas in another volume."""
        return GasState(volume, self.pressure * (self.volume / volume) ** self.exponent, self.exponent)


def when_still(
    inertance: float, flow: float, resistance: float, gas: GasState, at_rest: float, *, inward: bool
) -> GasState:
    """The gas at the moment when a column stands still, which began with this `flow` into the vessel or out of it.

    The column's far end is held at the pressure `at_rest`, and it loses k·q², with k the `resistance`. With the
    `inertance` I = Σ ρ·L/A, its energy K = I·q²/2 follows dK/dv = ±(at_rest − p) − 2·k·K/I over the volume v
    that it has moved. So it stops where

        K₀ = ∫ ±(p − at_rest)·exp(2·k·v/I) dv.

    With no loss a small swing is √(2·K₀·n·p/V), which is 16,730 Pa in the example.

    >>> round(when_still(2e6, 0.01, 0.0, GasState(1.0, 1e6, 1.4), 1e6, inward=False).pressure - 1e6, -3)
    -17000.0
    """
    energy, sign, decay = inertance * flow**2 / 2, 1 if inward else -1, 2 * resistance / inertance
    for _ in range(20_000):
        moved = _STEP * gas.volume
        drive = sign * (at_rest - gas.at(gas.volume - sign * moved / 2).pressure)
        left = energy * math.exp(-decay * moved) + drive * (-math.expm1(-decay * moved) / decay if decay else moved)
        if left <= 0:
            return gas.at(gas.volume - sign * moved * energy / (energy - left)) if energy else gas
        energy, gas = left, gas.at(gas.volume - sign * moved)
    return gas
