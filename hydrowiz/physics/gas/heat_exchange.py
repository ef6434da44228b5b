"""Real nitrogen that trades heat with its shell, while a machine draws on it and a pump fills it to a top pressure.

    dT/dt = (T_shell − T)/τ − (T/c_v)·(∂p/∂T)·dv/dt

The gas starts at the top pressure and at the shell's temperature. Its *swell* is its volume over that at the start, and
pressures are shares of the top one. Its *warmth* is its temperature over that which it would have at the same swell
had no heat flowed. That takes the second term out of the equation, and leaves one that is linear, so a step of any
length against τ is stable:

    d(warmth)/dt = (the warmth at the shell's temperature − warmth)/τ
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz.physics.gas import nitrogen

_LONGEST_STRIDE = 0.1  # the share by which the gas's volume may change in one step of the integration
_STEADY = 1e-3  # the share of the deepest swell that may still be to come when a cycle counts as steady
_MOST_CYCLES = 14  # that are run. Every third is followed by a leap to where the last three point


class Moment(NamedTuple):
    """The gas at a time in the cycle."""

    time: float
    swell: float
    pressure: float


def _parabola(values: Sequence[float], end: float) -> tuple[float, float, float]:
    """The coefficients, in rising powers, of the logarithm of a figure with these values at 0, half `end` and `end`."""
    first, middle, last = (math.log(value) for value in values)
    return first, (4 * middle - 3 * first - last) / end, 2 * (first - 2 * middle + last) / end**2


class ShellGas:
    """The gas in a shell at one temperature, fitted to nitrogen's tables from the `top` pressure down to `low`.

    At one volume nitrogen's pressure is all but linear in its temperature. So it is the pressure with no heat, plus a
    slope times the warmth over 1, and that slope is chosen to meet the isothermal pressure too.
    """

    def __init__(self, top: float, low: float, temperature: float) -> None:
        start, low = nitrogen.density(top, temperature), min(low, 0.95 * top)
        self.slow_swell = start / nitrogen.density(low, temperature)  # at which it is down to `low` with all its heat
        end = 0.85 * math.log(self.slow_swell)
        warmer, cooler = (nitrogen.pressure(start, temperature * by) for by in (1.01, 0.99))
        warmths, pressures, slopes = [1.0], [1.0], [(warmer - cooler) / 0.02 / top]
        for density in (start * math.exp(-end / 2), start * math.exp(-end)):
            chilled = nitrogen.isentropic_temperature(start, temperature, density)
            warmths.append(temperature / chilled)
            pressures.append(nitrogen.pressure(density, chilled) / top)
            slopes.append((nitrogen.pressure(density, temperature) / top - pressures[-1]) / (warmths[-1] - 1))
        self._fit = *_parabola(warmths, end)[1:], *_parabola(pressures, end)[1:], *_parabola(slopes, end)
        self._cv_over_cp = 1 + self._fit[0] * slopes[0] / self._fit[2]

    def _at(self, swell: float) -> tuple[float, float, float]:
        """The warmth at the shell's temperature, the pressure with no heat, and the slope."""
        w1, w2, p1, p2, s0, s1, s2 = self._fit
        x = math.log(swell)
        return math.exp(x * (w1 + x * w2)), math.exp(x * (p1 + x * p2)), math.exp(s0 + x * (s1 + x * s2))

    def cycles(self, steps: Sequence[tuple[float, float]], time_constant: float) -> list[list[Moment]]:
        """The first cycles from rest, and last the steady one.

        A step is a duration, and the rate at which the gas swells in it while the pump runs. A short cycle takes
        hundreds of turns to warm the gas. It nears its steady state in a geometric series, which is summed (Aitken).
        """
        found, states = [], [(1.0, 1.0)]
        for _ in range(_MOST_CYCLES):
            moments, warmth = self._cycle(steps, time_constant, *states[-1])
            found.append(moments)
            swell, (last_swell, last_warmth) = moments[-1].swell, states[-1]
            states.append((swell, warmth))
            gained, depth = warmth - last_warmth, max(moment.swell for moment in moments) - 1
            # Over one cycle the gas goes at least about this share of its way to the steady state.
            closing = -math.expm1(-self._cv_over_cp * moments[-1].time / time_constant)
            if abs(swell - last_swell) + abs(gained) < _STEADY * closing * depth + 1e-12:
                break
            if len(states) > (3 if len(found) == len(states) - 1 else 2):
                before = last_warmth - states[-3][1]
                if before and 0 < (ratio := gained / before) < 1:
                    leap = min(ratio / (1 - ratio), 2 / closing)
                    states = [(swell + leap * (swell - last_swell), warmth + leap * gained)]
        return found

    def _cycle(
        self, steps: Sequence[tuple[float, float]], time_constant: float, swell: float, warmth: float
    ) -> tuple[list[Moment], float]:
        """One cycle from this state, and the warmth at its end."""
        shell, unheated, slope = self._at(swell)
        time, pressure = 0.0, unheated + slope * (warmth - 1)
        moments = [Moment(time, swell, pressure)]
        for left, rate in steps:
            while left > 0:
                seconds = left if abs(rate) * left < _LONGEST_STRIDE * swell else _LONGEST_STRIDE * swell / abs(rate)
                after = self._moved(swell, warmth, shell, rate * seconds, seconds / time_constant)
                if after[3] > 1 and rate < 0:
                    if pressure < 1 - 1e-9:
                        share = self._share_to_top(swell, warmth, shell, rate * seconds, seconds / time_constant)
                        swell, time, left = (
                            swell + share * rate * seconds,
                            time + share * seconds,
                            left - share * seconds,
                        )
                        moments.append(Moment(time, swell, 1.0))
                    seconds, after = left, self._held(swell, left / time_constant)
                swell, warmth, shell, pressure = after
                time, left = time + seconds, left - seconds
                moments.append(Moment(time, swell, pressure))
        return moments, warmth

    def _moved(
        self, swell: float, warmth: float, shell: float, change: float, spans: float
    ) -> tuple[float, float, float, float]:
        """The swell, warmth, shell's warmth and pressure after an even `change` of swell in so many time constants."""
        new_shell, unheated, slope = self._at(swell + change)
        closed = -math.expm1(-spans)
        warmth += (shell - warmth) * closed + (new_shell - shell) * (1 - closed / spans)
        return swell + change, warmth, new_shell, unheated + slope * (warmth - 1)

    def _share_to_top(self, swell: float, warmth: float, shell: float, change: float, spans: float) -> float:
        """The share of such a step at which the pump unloads, by false position."""

        def over(share: float) -> float:
            return self._moved(swell, warmth, shell, share * change, share * spans)[3] - 1

        share, short, past = 1e-12, over(1e-12), over(1.0)
        for _ in range(8):
            share += (1 - share) * short / (short - past)
            if (short := over(share)) > -1e-8:
                break
        return share

    def _held(self, swell: float, spans: float) -> tuple[float, float, float, float]:
        """The state after the pump has held the top pressure so long. The gas shrinks as it cools."""
        swell = 1 + (swell - 1) * math.exp(-self._cv_over_cp * spans)
        shell, unheated, slope = self._at(swell)
        return swell, 1 + (1 - unheated) / slope, shell, 1.0
