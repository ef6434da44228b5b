"""A textbook method of characteristics, written apart from the product's to check it.

It shares no code with hydrowiz: nitrogen comes straight from CoolProp, every section keeps its own reaches, the
wave is never slowed, friction is explicit, and the vessel is solved by bracketing.
"""

from itertools import takewhile

import numpy as np
from CoolProp.CoolProp import PT_INPUTS, AbstractState, DmassSmass_INPUTS, DmassT_INPUTS
from scipy.optimize import brentq


def nitrogen_curve(precharge, working, temperature, adiabatic):
    """The gas's share of the vessel at the working pressure, and its pressure against that share."""
    state = AbstractState("HEOS", "Nitrogen")
    state.update(PT_INPUTS, precharge, temperature)
    charged = state.rhomass()
    state.update(PT_INPUTS, max(working, precharge), temperature)
    start, entropy = charged / state.rhomass(), state.smass()
    shares = np.geomspace(0.12 * start, 1.0, 160)
    pressures = []
    for share in shares:
        state.update(
            *(
                (DmassSmass_INPUTS, charged / share, entropy)
                if adiabatic
                else (DmassT_INPUTS, charged / share, temperature)
            )
        )
        pressures.append(state.p())
    logs, log_pressures = np.log(shares), np.log(pressures)
    return start, lambda share: float(np.exp(np.interp(np.log(share), logs, log_pressures)))


def march(
    sections, *, density, flow, flow_pressure, shut_in, holds_flow, closing_time, step, volume=0, gas=None, port=0
):
    """The time, every node's pressure, the liquid in the vessel and the flow into it, step after step without end.

    `sections` are (length, area, wave speed, loss) from the valve. With no `volume` the line is bare.
    """
    impedance, resistance = [], []
    for length, area, speed, loss in sections:
        reaches = max(round(length / speed / step), 1)
        impedance += [density * length / (reaches * step) / area] * reaches
        resistance += [loss / reaches / flow**2] * reaches
    b, r = np.array(impedance), np.array(resistance)
    p = flow_pressure + np.concatenate([[0], np.cumsum(r)]) * flow**2
    q = np.full(len(p), flow)
    droop = 0 if holds_flow else (shut_in - p[-1]) / flow**2
    start, gas_pressure = gas or (1, None)
    held, inflow, time = volume * (1 - start), 0.0, 0.0
    while True:
        yield time, p, held, inflow
        time += step
        valve = flow * max(1 - time / closing_time, 0) if closing_time else 0.0
        toward = p[1:] + b * q[1:] - r * q[1:] * abs(q[1:])
        away = p[:-1] - b * q[:-1] + r * q[:-1] * abs(q[:-1])
        q[1:-1] = (toward[1:] - away[:-1]) / (b[1:] + b[:-1])
        p[1:-1] = toward[1:] - b[1:] * q[1:-1]
        drive = shut_in - away[-1]
        q[-1] = 2 * drive / (b[-1] + np.sqrt(b[-1] ** 2 + 4 * max(droop, 0) * abs(drive)))
        q[-1] = min(q[-1], flow) if holds_flow else q[-1]
        p[-1] = away[-1] + b[-1] * q[-1]

        def miss(new, held=held, inflow=inflow, line=toward[0] - b[0] * valve):
            share = max(1 - (held + step * (inflow + new) / 2) / volume, 1e-6)
            return line - b[0] * new - port * new * abs(new) - gas_pressure(share)

        new = brentq(miss, -50 * flow, 50 * flow, xtol=1e-9 * flow) if volume else 0.0
        held, inflow = held + step * (inflow + new) / 2, new
        if held <= 0:
            held = inflow = 0.0
        q[0] = valve + inflow
        p[0] = toward[0] - b[0] * q[0]


def first_surge(sections, **line):
    """Peak pressure and most liquid taken in."""
    peak = most = crest = 0.0
    closing_time, shut_in = line["closing_time"], line["shut_in"]
    for time, p, held, inflow in march(sections, **line):
        round_trip = 2 * (len(p) - 1) * line["step"]
        packed = time and line["gas"][1](1 - most / line["volume"]) > 0.998 * shut_in
        if packed and p[0] < shut_in and inflow <= 0 and time > max(crest, closing_time + round_trip):
            break  # the downsurge has begun
        peak = max(peak, p[0])
        if held > most:
            most, crest = held, time
        if time >= max(crest, closing_time) + 3 * round_trip and inflow <= 0:
            break
    return peak, most


def highest(seconds, **line):
    """The highest pressure anywhere in the line, through `seconds`."""
    return max(p.max() for _, p, _, _ in takewhile(lambda state: state[0] <= seconds, march(**line)))
