"""How the gas answers a machine's cycle, for a vessel of any size.

Until it meets its seat, only the deepest draw over the gas's volume at the top pressure matters. So the cycle is run
for a few such depths at each temperature, and every model and charge is read from those.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz.physics.gas.heat_exchange import Moment, ShellGas
from hydrowiz.physics.vessels.cycle import CycleStep, deepest_draw

TIME_CONSTANTS = (2.0, 7.0, 27.0, 100.0)  # s: from a small unit to a large one, or one with foam in its gas
_DEPTHS = (0.1, 0.5, 0.85)  # shares of the logarithm of the swell that takes an isothermal gas to the minimum
_PASSES = 8  # of an equation for a depth, each of which gains more than a digit


class Response(NamedTuple):
    """The worst of all cycles and time constants, at a few `depths`: ln(1 + deepest draw / gas at the top pressure).

    Each exponent is that of the polytropic discharge that would fall as low. Each swelling is the most by which the
    gas grows, over the deepest draw: a gas that the pump has heated reaches the top pressure before it is small again.
    """

    depths: Sequence[float]
    exponents: Sequence[float]
    swellings: Sequence[float]

    def read(self, figures: Sequence[float], depth: float) -> float:
        """One of the two figures, on the parabola through its three points."""
        (a, b, c), (at_a, at_b, at_c) = self.depths, figures
        depth, first, second = min(max(depth, 0.0), c / _DEPTHS[-1]), (at_b - at_a) / (b - a), (at_c - at_b) / (c - b)
        return at_a + (depth - a) * (first + (depth - b) * (second - first) / (c - a))


class CycleCurve(NamedTuple):
    """The lowest pressure against the deepest draw. It is read like a `GasCurve`, at `share` plus that draw's share."""

    pressure: float
    share: float
    response: Response

    def pressure_at(self, share: float) -> float:
        """The lowest pressure of the cycle."""
        depth = math.log(share / self.share)
        return self.pressure * math.exp(-depth * self.response.read(self.response.exponents, depth))

    def share_at(self, pressure: float) -> float:
        """The inverse of `pressure_at`."""
        depth, fall = 0.0, math.log(self.pressure / pressure)
        for _ in range(_PASSES):
            depth = fall / self.response.read(self.response.exponents, depth)
        return self.share * math.exp(depth)

    def seat_share(self) -> float:
        """That at which the gas comes to fill the whole vessel."""
        share = 1.0
        for _ in range(_PASSES if self.share < 1 else 0):
            swelling = self.response.read(self.response.swellings, math.log(share / self.share))
            share = self.share + (1 - self.share) / max(swelling, 1.0)
        return share


class Cycle:
    """A machine and its pump, between the pressures `high` and `low`."""

    def __init__(
        self, steps: Sequence[CycleStep], pump_flow: float, time_constant: float | None, high: float, low: float
    ) -> None:
        self.steps, self.pump_flow, self._high, self._low = steps, pump_flow, high, low
        self.time_constants = (time_constant,) if time_constant else TIME_CONSTANTS
        self.draw = deepest_draw(steps, pump_flow)
        self._responses: dict[float, Response] = {}

    def run(self, temperature: float, gas_volume: float, pieces: int = 1) -> dict[float, list[list[Moment]]]:
        """The cycles with each time constant, for this much gas at the top pressure. Each step is cut in `pieces`."""
        return self._run(ShellGas(self._high, self._low, temperature), gas_volume, pieces)

    def _run(self, gas: ShellGas, gas_volume: float, pieces: int) -> dict[float, list[list[Moment]]]:
        steps = [
            (duration / pieces, (flow - self.pump_flow) / gas_volume)
            for duration, flow in self.steps
            for _ in range(pieces)
        ]
        return {seconds: gas.cycles(steps, seconds) for seconds in self.time_constants}

    def response(self, temperature: float) -> Response:
        """With the shell at this temperature."""
        if temperature not in self._responses:
            gas = ShellGas(self._high, self._low, temperature)
            depths, exponents, swellings = [share * math.log(gas.slow_swell) for share in _DEPTHS], [], []
            for depth in depths:
                runs = self._run(gas, self.draw.volume / math.expm1(depth), 1)
                moments = [moment for cycles in runs.values() for cycle in cycles for moment in cycle]
                exponents.append(-math.log(min([pressure for _, _, pressure in moments])) / depth)
                swellings.append((max([swell for _, swell, _ in moments]) - 1) / math.expm1(depth))
            self._responses[temperature] = Response(depths, exponents, swellings)
        return self._responses[temperature]
