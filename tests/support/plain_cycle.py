"""An accumulator on a machine's cycle, in small even steps on CoolProp's nitrogen. It shares no code with hydrowiz.

Everything is in SI, and pressures are absolute.
"""

import math
from typing import NamedTuple

from CoolProp import CoolProp as CP


class Extremes(NamedTuple):
    lowest: float  # pressure
    most_gas: float  # as a share of the vessel. The seat does not hold it back, so that an overrun shows


def simulate(steps, pump, top, volume, precharge, charged_at, shell, loss, tau, *, strides=120, settling=5.0):
    """From rest at `top`, through `steps` of (seconds, flow), for `settling` time constants and two cycles more."""
    state = CP.AbstractState("HEOS", "Nitrogen")
    state.specify_phase(CP.iphase_gas)

    def density(pressure, temperature):
        return CP.PropsSI("D", "P", pressure, "T", temperature, "Nitrogen")

    mass = density(precharge, charged_at) * (1 - loss) * volume

    def rates(gas, temperature, flow, dt):
        """The pump gives what would bring the pressure to the top in `dt`, between nothing and its full flow."""
        state.update(CP.DmassT_INPUTS, mass / gas, temperature)
        by_heat = state.first_partial_deriv(CP.iP, CP.iT, CP.iDmass)
        by_volume = -state.first_partial_deriv(CP.iP, CP.iDmass, CP.iT) * mass / gas**2
        chilling, heating = temperature * by_heat / state.cvmass() / mass, (shell - temperature) / tau
        to_top = ((top - state.p()) / dt - by_heat * heating) / (by_volume - by_heat * chilling)
        swelling = min(max(to_top, flow - pump), flow)
        return swelling, heating - chilling * swelling, state.p()

    gas, temperature = mass / density(top, shell), shell
    lowest, most, period = top, gas, sum(seconds for seconds, _ in steps)
    for _ in range(2 + math.ceil(settling * tau / period)):
        for seconds, flow in steps:
            count = math.ceil(max(strides * seconds / period, 3 * seconds / tau, 60 * abs(flow - pump) * seconds / gas))
            dt = seconds / count
            for _ in range(count):
                swelling, warming, pressure = rates(gas, temperature, flow, dt)
                swelling, warming, _ = rates(gas + swelling * dt / 2, temperature + warming * dt / 2, flow, dt)
                gas, temperature = gas + swelling * dt, temperature + warming * dt
                lowest, most = min(lowest, pressure), max(most, gas)
    return Extremes(lowest, most / volume)
