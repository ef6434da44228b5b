"""The textbook pieces that both plain solvers use: the grid, the inner nodes, and the vessel's equation.

Pressures on the grid are piezometric: the true absolute pressure plus ρ·g·z. Nodes run the way the liquid flows.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit

from tests.support.plain_gas import SMALLEST_SHARE

GRAVITY = 9.80665
ORIFICE_COEFFICIENT = 0.61


class Section(NamedTuple):
    """One pipe, in SI. `loss` is its friction at the steady flow, and `rise` the height that the liquid gains."""

    length: float
    bore: float
    wave_speed: float
    loss: float
    rise: float = 0.0

    @property
    def area(self):
        return math.pi / 4 * self.bore**2


class Grid(NamedTuple):
    """The time step; each reach's impedance, friction and area; and each node's distance and elevation."""

    step: float
    impedance: np.ndarray
    friction: np.ndarray
    area: np.ndarray
    distance: np.ndarray
    elevation: np.ndarray


def make_grid(sections, density, flow, reaches):
    """A grid of at least `reaches`, and at most half as many again, with a node on every joint.

    Wave speeds are kept, and each length is rounded to whole reaches: rounding the speeds instead would add
    reflections of the solver's own. Of the grids allowed, the one that rounds the lengths least is taken.
    """
    times = np.array([section.length / section.wave_speed for section in sections])

    def counts_for(step):
        return np.maximum(np.rint(times / step), 1).astype(int)

    steps = [times.sum() / total for total in range(reaches, reaches * 3 // 2 + 1)]
    step = min(steps, key=lambda step: round(np.abs(counts_for(step) * step / times - 1).max(), 4))
    counts = counts_for(step)

    def by_reach(values):
        return np.repeat(np.array(values, dtype=float), counts)

    def by_node(totals):
        return np.concatenate([[0.0], np.cumsum(by_reach(np.array(totals) / counts))])

    return Grid(
        step=step,
        impedance=by_reach([density * section.wave_speed / section.area for section in sections]),
        friction=by_reach(np.array([section.loss for section in sections]) / counts / flow**2),
        area=by_reach([section.area for section in sections]),
        distance=by_node([section.length for section in sections]),
        elevation=by_node([section.rise for section in sections]),
    )


class Bank(NamedTuple):
    """All the vessels as one, in plain numbers for a compiled loop. A bare line has one of no volume."""

    volume: float
    table: np.ndarray
    liquid: float
    loss_in: float
    loss_out: float


def bank_of(vessel, density, *, throttles_inflow):
    if vessel is None:
        return Bank(0.0, np.zeros(2), 0.0, 0.0, 0.0)
    port = loss_factor(density, vessel.port_bore, vessel.inlet_loss) / vessel.units**2
    throttled = port + orifice_factor(density, vessel.orifice_bore)
    losses = (throttled, port) if throttles_inflow else (port, throttled)
    return Bank(float(vessel.volume), vessel.gas.pressures, vessel.volume * (1 - vessel.gas.steady_share), *losses)


def loss_factor(density, bore, velocity_heads):
    """The k in Δp = k·q², for an opening that loses this many velocity heads."""
    return velocity_heads * density / 2 / (math.pi / 4 * bore**2) ** 2


def orifice_factor(density, bore):
    """The k in Δp = k·q² for a drilled hole; zero where there is none."""
    return loss_factor(density, bore, 1 / ORIFICE_COEFFICIENT**2) if bore else 0.0


@njit(cache=True)
def advance_inner_nodes(pressure, flow, impedance, friction, forward, backward):
    """One step. `forward[i]` is left holding p + B·q for node i + 1, and `backward[i]` p − B·q for node i."""
    for i in range(len(impedance)):
        forward[i] = pressure[i] + flow[i] * (impedance[i] - friction[i] * abs(flow[i]))
        backward[i] = pressure[i + 1] - flow[i + 1] * (impedance[i] - friction[i] * abs(flow[i + 1]))
    for i in range(1, len(impedance)):
        flow[i] = (forward[i - 1] - backward[i]) / (impedance[i - 1] + impedance[i])
        pressure[i] = forward[i - 1] - impedance[i - 1] * flow[i]


@njit(cache=True)
def flow_through(drive, linear, square):
    """The q for which drive = linear·q + square·q·|q|."""
    return 2 * drive / (linear + math.sqrt(linear * linear + 4 * square * abs(drive)))


@njit(cache=True)
def gas_pressure(table, share):
    """The gas's pressure when it fills `share` of the vessel, from a table of `plain_gas`."""
    position = (share - SMALLEST_SHARE) / (1 - SMALLEST_SHARE) * (len(table) - 1)
    row = min(max(int(position), 0), len(table) - 2)
    return table[row] + (position - row) * (table[row + 1] - table[row])


@njit(cache=True)
def vessel_inflow(pressure, impedance, table, volume, liquid, last_inflow, step, loss_in, loss_out):
    """The flow into a vessel from a node that stands at `pressure` − `impedance` × that flow.

    The liquid held follows the trapezoidal rule, and the gas curve is solved by Newton's method.
    """
    inflow = last_inflow
    for _ in range(30):
        share = 1 - (liquid + step * (last_inflow + inflow) / 2) / volume
        gas = gas_pressure(table, share)
        stiffness = (gas_pressure(table, share - 1e-6) - gas) / 1e-6 * step / 2 / volume
        drive = pressure - gas + stiffness * inflow
        better = flow_through(drive, impedance + stiffness, loss_in if drive > 0 else loss_out)
        change, inflow = abs(better - inflow), better
        if change * stiffness < 1e-7 * gas:
            break
    return inflow
