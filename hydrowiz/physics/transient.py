"""One valve closure, by the method of characteristics with discrete vapor cavities.

`simulate` is the program's hot loop, so it is written flat, with everything in local names, and with float
constants, which spare Python a conversion.
"""

from __future__ import annotations

from math import exp, inf, log, sqrt
from typing import NamedTuple

from hydrowiz.physics.gas import GasCurve
from hydrowiz.physics.line import Grid, Pipeline

_PASSES = range(30)


class Vessel(NamedTuple):
    """All the units at the valve, as one. `port` is the loss in Pa per (m³/s)²."""

    volume: float
    gas_curve: GasCurve
    port: float = 0.0
    stop: float = inf


class Run(NamedTuple):
    """What a closure did at the valve. `peak`, `liquid` and `hit_stop` are of the first surge."""

    peak: float
    liquid: float
    hit_stop: bool
    lowest: float
    boiled: bool
    finished: bool  # the first surge was over before the bound on steps
    step: float
    first_surge: int  # steps
    levels: list[list[float]]  # per step, at every node; the valve is node 0

    def highest_levels(self) -> list[float]:
        """Per node, through the whole run; if the liquid boiled, only through the first surge."""
        return [max(node) for node in zip(*self.levels[: self.first_surge + 1 if self.boiled else None], strict=True)]

    def lowest_levels(self) -> list[float]:
        """Per node, through the whole run."""
        return [min(node) for node in zip(*self.levels, strict=True)]


def first_jolt(line: Pipeline, closing_time: float, vessel: Vessel | None) -> float:
    """The pressure as the valve shuts, with the whole flow turning into the port and the gas not yet risen.

    It stands in for a closure too quick for the grid. A port brakes a rigid column by a third of its final
    loss, on average, which is why a slow closure counts for two thirds of its time.
    """
    b = line.impedance(max(closing_time / 1.5, min(closing_time, 2 * line.travel_time)) if vessel else closing_time)
    bare = line.flow_pressure + b * line.flow
    if not vessel:
        return bare
    drive = max(bare - vessel.gas_curve.pressure, 0)
    return bare - b * 2 * drive / (b + sqrt(b * b + 4 * vessel.port * drive))


def simulate(
    line: Pipeline,
    grid: Grid,
    closing_time: float,
    vessel: Vessel | None,
    max_steps: int,
    *,
    rebound: bool = False,
    until: float = 0.0,
) -> Run:
    """Close the valve and follow the first surge; with `rebound`, the downsurge too.

    `until` runs on to that time, or to the collapse of a cavity at the valve.

    Each reach carries a wave each way: at its far end p = c ∓ b·q, where b holds the impedance and the
    friction. Friction takes the new flow times the old one, which is stable however large it is.
    """
    dt, impedances, resistances, vapor_pressures = grid.step, grid.impedances, grid.resistances, grid.vapor_pressures
    last = len(impedances)
    flow, shut_in, holds_flow = line.flow, line.shut_in, line.holds_flow
    levels = grid.steady[:]
    droop = 0.0 if holds_flow else max(shut_in - levels[last], 0) / flow**2
    down_c = [levels[i + 1] + impedances[i] * flow for i in range(last)]  # arrives at node i
    up_c = [levels[i] - impedances[i] * flow for i in range(last)]  # arrives at node i + 1
    down_b = [b + r * flow for b, r in zip(impedances, resistances, strict=True)]
    up_b = down_b[:]
    cavities = [0.0] * last
    inner = [
        (i - 1, i, vapor_pressures[i], impedances[i - 1], resistances[i - 1], impedances[i], resistances[i])
        for i in range(1, last)
    ]
    b_valve, r_valve, b_source, r_source = impedances[0], resistances[0], impedances[-1], resistances[-1]
    floor = vapor_pressures[0]
    round_trip = 2 * last
    closed = int(closing_time / dt + 0.999)
    # A slowed or merged reach softens a sudden stop, so each one is also worked out on the true pipe.
    sudden = line.impedance()

    volume = gas = inflow = port = least = working = p_working = n = m = 0.0
    if vessel:
        volume, port = vessel.volume, vessel.port
        p_working, share, n, m = vessel.gas_curve
        gas = working = share * volume
        least = max(volume - vessel.stop, 1e-6 * volume)
    smallest = gas
    # The surge is not over before the vessel has filled to the shut-in pressure, however the waves come and go.
    packed = max(1.001 * volume * vessel.gas_curve.share_at(max(shut_in, p_working)), least) if vessel else inf
    peak = lowest = bottom = levels[0]
    history = [levels[:]]
    boiled = hit_stop = False
    crest = trough = first_surge = 0
    span = 0.0  # the first pass is the instant after t = 0, in which the gas has not moved

    for step in range(max_steps):
        outflow = flow * (1.0 - step * dt / closing_time) if step < closed else 0.0
        c, b = down_c[0], down_b[0]
        p = c - b * outflow
        if vessel:
            before, new = inflow, gas
            x = log(working / gas)
            p_gas = p_working * exp(x * (n + m * x))
            slope = p_gas * (n + 2.0 * m * x) / gas
            # The trapezoid rule would ring on a vessel that fills within a step: lean to the new flow there.
            weight = span * 0.5 if span * slope <= 2.0 * b else span - b / slope
            base = gas - (span - weight) * before
            for _ in _PASSES:
                drive = p - p_gas - slope * (new - base)
                stiffness = b + slope * weight
                inflow = 2.0 * drive / (stiffness + sqrt(stiffness * stiffness + 4.0 * port * abs(drive)))
                target = base - weight * inflow
                if abs(target - new) < 0.004 * new:
                    new = target
                    break
                new = target if target > 0.6 * new else 0.6 * new
                new = new if new < 1.2 * volume else 1.2 * volume
                if new > volume and target > volume:
                    break
                x = log(working / new)
                p_gas = p_working * exp(x * (n + m * x))
                slope = p_gas * (n + 2.0 * m * x) / new
            if new >= volume and inflow <= 0:
                if gas < volume and (jolt := p + (sudden - b) * before) < lowest and first_surge:
                    lowest, boiled = max(jolt, floor), boiled or jolt <= floor
                gas, inflow = volume, 0.0
            elif new <= least:
                if not first_surge:
                    peak, hit_stop = max(peak, p + max(sudden - b, 0) * max(before, inflow)), True
                gas, inflow = least, 0.0
            else:
                gas = new if new < volume else volume
            p -= b * inflow
            span = dt
        q = q_line = outflow + inflow
        if p < floor or cavities[0]:
            q_line = (c - floor) / b
            cavity = cavities[0] + (q - q_line) * dt
            if cavity > 0:
                cavities[0], p, boiled = cavity, floor, True
            elif until:
                break  # peaks after a collapse depend on the grid, and are not worth drawing
            else:
                cavities[0], q_line = 0.0, q
        levels[0] = p
        next_c, next_b = p - b_valve * q_line, b_valve + r_valve * abs(q_line)

        for j, i, boils, b_down, r_down, b_next, r_next in inner:
            c_up, b_up, c, b = up_c[j], up_b[j], down_c[i], down_b[i]
            up_c[j] = next_c
            up_b[j] = next_b
            q = q_line = (c - c_up) / (b + b_up)
            level = c - b * q
            if level < boils or (boiled and cavities[i]):
                cavity = cavities[i] + ((boils - c_up) / b_up - (c - boils) / b) * dt
                if cavity > 0.0:
                    level, boiled = boils, True
                    q, q_line = (level - c_up) / b_up, (c - level) / b
                cavities[i] = max(cavity, 0.0)
            levels[i] = level
            down_c[j] = level + b_down * q
            down_b[j] = b_down + r_down * q if q > 0.0 else b_down - r_down * q
            next_c = level - b_next * q_line
            next_b = b_next + r_next * q_line if q_line > 0.0 else b_next - r_next * q_line
        c_up, b_up = up_c[-1], up_b[-1]
        up_c[-1], up_b[-1] = next_c, next_b
        drive = shut_in - c_up
        q = 2.0 * drive / (b_up + sqrt(b_up * b_up + 4.0 * droop * abs(drive))) if droop else drive / b_up
        if holds_flow and q > flow:
            q = flow
        levels[last] = level = c_up + b_up * q
        down_c[-1], down_b[-1] = level + b_source * q, b_source + r_source * abs(q)
        history.append(levels[:])

        if p < lowest:
            lowest = p
        if not first_surge:
            if p > peak:
                peak = p
                if not vessel:
                    crest = step
            if gas < smallest:
                smallest, crest = gas, step
            falling = inflow <= 0.0 and smallest <= packed and (p < shut_in or step >= crest + 2 * round_trip)
            if step >= closed and (cavities[0] or (falling and step >= max(crest, closed) + round_trip)):
                first_surge = trough = step + 1
                bottom = p
        if first_surge:
            if p < bottom:
                bottom, trough = p, step
            over = boiled or (step >= trough + 2 * round_trip and inflow >= 0)
            if (over or not rebound) and step * dt >= until:
                break

    if closing_time < 4 * dt:
        peak = max(peak, first_jolt(line, closing_time, vessel))
    return Run(
        peak,
        volume - smallest,
        hit_stop,
        lowest,
        boiled,
        bool(first_surge),
        dt,
        first_surge or len(history),
        history,
    )
