"""A valve shuts: the textbook method of characteristics, written apart from the product in order to check it.

It shares no code with hydrowiz. Everything is in SI, and pressures are absolute. It has no vapor cavities: a line that
boils has failed, so the run ends there and says so.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit

from tests.support.plain_gas import SHARES, Gas
from tests.support.plain_grid import (
    GRAVITY,
    Section,
    advance_inner_nodes,
    bank_of,
    flow_through,
    gas_pressure,
    loss_factor,
    make_grid,
    vessel_inflow,
)

SHUT = math.inf
# Weisbach's loss coefficients, against the share of the stroke that has been traveled.
VALVES = {
    "gate": ([n / 8 for n in range(9)], [0.05, 0.07, 0.26, 0.81, 2.06, 5.52, 17, 97.8, SHUT]),
    "ball": (
        [degrees / 90 for degrees in (0, 10, 20, 30, 40, 50, 60, 65, 82)],
        [0.05, 0.29, 1.56, 5.47, 17.3, 52.6, 206, 486, SHUT],
    ),
    "butterfly": (
        [degrees / 90 for degrees in (0, 10, 20, 30, 40, 50, 60, 70, 90)],
        [0.24, 0.52, 1.54, 3.91, 10.8, 32.6, 118, 751, SHUT],
    ),
    "globe": ([0, 1], [6, SHUT]),
}
MAX_STEPS = 20_000_000


class Valve(NamedTuple):
    """The flow falls evenly to zero in `time`; or, with a `curve` like those of `VALVES`, that is the stroke."""

    time: float = 0.0
    curve: tuple | None = None
    outlet_pressure: float = 0.0


class Line(NamedTuple):
    """`sections` run from the source to the valve. `shutoff` is the source's pressure at no flow.

    The `source` is a "tank", a "centrifugal pump" or a "displacement pump", whose relief valve opens at `shutoff`.
    """

    sections: list[Section]
    density: float
    vapor_pressure: float
    flow: float
    flow_pressure: float
    source: str
    shutoff: float
    check_valve: bool
    valve: Valve

    @property
    def shut_in(self):
        """The pressure at the valve once the line is at rest."""
        return self.shutoff - self.density * GRAVITY * sum(section.rise for section in self.sections)

    @property
    def travel_time(self):
        return sum(section.length / section.wave_speed for section in self.sections)


class Vessel(NamedTuple):
    """`units` equal vessels at the valve. `volume` and `stop` are their totals, and they share one return orifice."""

    volume: float
    stop: float
    gas: Gas
    port_bore: float
    inlet_loss: float = 1.5
    orifice_bore: float | None = None
    units: int = 1


class Event(NamedTuple):
    """What a run found."""

    peak: float  # at the valve, where the vessel is
    lowest: float
    line_peak: float  # anywhere on the line
    line_lowest: float
    source_peak: float
    liquid: float  # the most that the vessel holds. The stop does not hold it back, so that an overrun shows
    lands_on_seat: bool  # starting on the seat does not count
    boils: bool
    locked_in: float | None  # at the valve, behind a check valve
    force: float  # on a leg, if its length was given


class _Ends(NamedTuple):
    """The source and the valve, as plain numbers for the compiled loop."""

    flow: float
    droop: float
    holds_flow: bool
    check_valve: bool
    closing_time: float
    travel: np.ndarray  # empty for an even fall of the flow
    opening: np.ndarray  # 1/√K
    velocity_head: float
    fixed_loss: float
    outlet: float
    shut_in: float  # the source's too, since the grid's pressures are measured from the valve's level


class _Until(NamedTuple):
    first_surge: bool
    seconds: float  # counted from when the shut line first reaches its shut-in pressure
    crossings: int  # of the shut-in pressure, by the gas
    round_trip: float


def simulate(line, vessel=None, *, swings=3, reaches=100, leg_length=None, first_surge=False):
    """Run `swings` full swings after the valve has shut; or, with `first_surge`, only until the downsurge begins."""
    if leg_length:
        reaches = max(reaches, math.ceil(4 * sum(section.length for section in line.sections) / leg_length))
    grid = make_grid(line.sections, line.density, line.flow, reaches)
    weight = line.density * GRAVITY * (grid.elevation - grid.elevation[-1])
    still_to_lose = np.concatenate([np.cumsum(grid.friction[::-1])[::-1], [0.0]]) * line.flow**2
    pressure = line.flow_pressure + still_to_lose
    rings_freely = vessel is not None and not line.check_valve and vessel.gas.pressure_at(1) < line.shut_in
    until = _Until(first_surge, swings * period(line, vessel), 2 * swings if rings_freely else 0, 2 * line.travel_time)
    bank = bank_of(vessel, line.density, throttles_inflow=False)
    highest, lowest, held, most, seated, boils, force = _march(
        grid, pressure, line.vapor_pressure + weight, _ends(line, pressure[0]), bank, until, float(leg_length or 0)
    )
    highest, lowest = highest - weight, np.maximum(lowest - weight, line.vapor_pressure)
    trapped = line.check_valve and not boils and not first_surge
    return Event(
        peak=highest[-1],
        lowest=lowest[-1],
        line_peak=highest.max(),
        line_lowest=lowest.min(),
        source_peak=highest[0],
        liquid=most,
        lands_on_seat=seated,
        boils=boils,
        locked_in=_locked_in(grid, pressure, vessel, held) if trapped else None,
        force=force,
    )


def period(line, vessel=None):
    """A generous length for one swing: the column on its gas at the softest, plus the pipe's own period."""
    elastic = 4 * line.travel_time
    inertia = line.density * sum(section.length / section.area for section in line.sections)
    give = sum(section.length * section.area / line.density / section.wave_speed**2 for section in line.sections)
    if vessel:
        give += vessel.volume / max(line.shut_in, vessel.gas.pressure_at(1))
    elif len(line.sections) == 1:
        return elastic
    return max(2 * math.pi * math.sqrt(inertia * give), elastic)


def _ends(line, steady_source):
    valve = line.valve
    travel, losses = valve.curve if valve.curve and valve.time else ((), ())
    velocity_head = loss_factor(line.density, line.sections[-1].bore, 1)
    open_valve = velocity_head * losses[0] if losses else 0.0
    fixed_loss = max((line.flow_pressure - valve.outlet_pressure) / line.flow**2 - open_valve, 0.0)
    is_centrifugal = line.source == "centrifugal pump"
    return _Ends(
        flow=float(line.flow),
        droop=max(line.shut_in - steady_source, 0.0) / line.flow**2 if is_centrifugal else 0.0,
        holds_flow=line.source == "displacement pump",
        check_valve=bool(line.check_valve),
        closing_time=float(valve.time),
        travel=np.array(travel, dtype=float),
        opening=np.array(losses, dtype=float) ** -0.5,
        velocity_head=velocity_head,
        fixed_loss=fixed_loss,
        outlet=line.flow_pressure - (open_valve + fixed_loss) * line.flow**2,
        shut_in=float(line.shut_in),
    )


def _locked_in(grid, pressure, vessel, held):
    """The one pressure at which the pipe and the vessel would store the liquid that they now store between them."""
    give = grid.step / grid.impedance
    stored = held + float(give @ (pressure[1:] + pressure[:-1])) / 2
    if vessel is None or stored / give.sum() <= vessel.gas.pressure_at(1):
        return stored / give.sum()
    storage = vessel.volume * (1 - SHARES) + give.sum() * vessel.gas.pressures
    return float(np.interp(stored, storage[::-1], vessel.gas.pressures[::-1]))


@njit(cache=True)
def _between(x, xs, ys):
    """What numpy.interp gives. That takes numba several seconds to compile."""
    low, high = 0, len(xs) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if xs[middle] <= x else (low, middle)
    share = min(max((x - xs[low]) / (xs[high] - xs[low]), 0.0), 1.0)
    return ys[low] + share * (ys[high] - ys[low])


@njit(cache=True)
def _source_flow(ends, backward, impedance):
    flow = flow_through(ends.shut_in - backward, impedance, ends.droop)
    if ends.holds_flow:
        flow = min(flow, ends.flow)
    return max(flow, 0.0) if ends.check_valve else flow


@njit(cache=True)
def _valve_flow(ends, time, pressure, impedance):
    """The flow through the valve from a node that stands at `pressure` − `impedance` × that flow."""
    if time >= ends.closing_time:
        return 0.0
    if len(ends.travel) == 0:
        return ends.flow * (1 - time / ends.closing_time)
    opening = _between(time / ends.closing_time, ends.travel, ends.opening)
    if opening <= 0:
        return 0.0
    return flow_through(pressure - ends.outlet, impedance, ends.velocity_head / opening**2 + ends.fixed_loss)


@njit(cache=True)
def _share_the_flow(ends, bank, time, step, forward, impedance, held, last_inflow):
    """The flow into the vessel, when the valve draws on the same node. Found by halving while the valve is open."""
    if time >= ends.closing_time or len(ends.travel) == 0:
        beside = forward - impedance * _valve_flow(ends, time, forward, impedance)
        return vessel_inflow(
            beside, impedance, bank.table, bank.volume, held, last_inflow, step, bank.loss_in, bank.loss_out
        )
    low, high = -20 * ends.flow, 20 * ends.flow
    for _ in range(40):
        inflow = (low + high) / 2
        node = forward - impedance * inflow
        node -= impedance * _valve_flow(ends, time, node, impedance)
        gas = gas_pressure(bank.table, 1 - (held + step * (last_inflow + inflow) / 2) / bank.volume)
        if node > gas + (bank.loss_in if inflow > 0 else bank.loss_out) * inflow * abs(inflow):
            low = inflow
        else:
            high = inflow
    return (low + high) / 2


@njit(cache=True)
def _leg_force(grid, pressure, flow, leg_length, running):
    """The largest rate of change of momentum in a leg: the pressure across its liquid, less the wall's drag."""
    largest = 0.0
    for i in range(len(grid.area)):
        drag = grid.friction[i] * (flow[i] * abs(flow[i]) + flow[i + 1] * abs(flow[i + 1])) / 2
        running[i + 1] = running[i] + grid.area[i] * (pressure[i] - pressure[i + 1] - drag)
    for i in range(len(running)):
        for other_end in (grid.distance[i] - leg_length, grid.distance[i] + leg_length):
            largest = max(largest, abs(_between(other_end, grid.distance, running) - running[i]))
    return largest


@njit(cache=True)
def _march(grid, pressure, boiling, ends, bank, until, leg_length):
    """Step until `until` is met. `pressure` is changed in place, and ends as the last state."""
    impedance, step = grid.impedance, grid.step
    flow = np.full(len(pressure), ends.flow)
    forward, backward, running = np.empty(len(impedance)), np.empty(len(impedance)), np.zeros(len(pressure))
    highest, lowest = pressure.copy(), pressure.copy()
    held = most = bank.liquid
    inflow = force = crest = time = 0.0
    packed_at, crossings, above, seated, boils = math.inf, 0, False, False, False
    slack = 1e-3 * ends.shut_in
    for count in range(1, MAX_STEPS):
        time = count * step
        advance_inner_nodes(pressure, flow, impedance, grid.friction, forward, backward)
        flow[0] = _source_flow(ends, backward[0], impedance[0])
        pressure[0] = backward[0] + impedance[0] * flow[0]

        inside = 0.0
        if bank.volume:
            new = _share_the_flow(ends, bank, time, step, forward[-1], impedance[-1], held, inflow)
            was_off_seat = held > 1e-4 * bank.volume or most > 1e-2 * bank.volume
            held, inflow = held + step * (inflow + new) / 2, new
            if held <= 0:
                held = inflow = 0.0
                seated = seated or was_off_seat
            inside = gas_pressure(bank.table, 1 - held / bank.volume)
        flow[-1] = inflow + _valve_flow(ends, time, forward[-1] - impedance[-1] * inflow, impedance[-1])
        pressure[-1] = forward[-1] - impedance[-1] * flow[-1]

        settled = inside if held > 0 else pressure[-1]
        if time >= ends.closing_time and settled >= ends.shut_in - slack:
            packed_at = min(packed_at, time)
        if until.first_surge and time > packed_at and inflow <= 0:
            falling = pressure[-1] < ends.shut_in and time > max(crest, ends.closing_time + until.round_trip)
            if falling or time > max(crest, packed_at) + 3 * until.round_trip:
                break

        for i in range(len(pressure)):
            highest[i] = max(highest[i], pressure[i])
            lowest[i] = min(lowest[i], pressure[i])
            boils |= pressure[i] <= boiling[i]
        if held > most:
            most, crest = held, time
        if boils and not until.first_surge:
            break
        if leg_length:
            force = max(force, _leg_force(grid, pressure, flow, leg_length, running))

        if time >= packed_at and above != (settled > ends.shut_in):
            above, crossings = not above, crossings + 1
        if time >= packed_at + until.seconds and crossings >= until.crossings and not until.first_surge:
            break
    else:
        raise RuntimeError("The event did not end.")
    return highest, lowest, held, most, seated, boils, force
