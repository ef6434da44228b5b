"""A pump stops or starts: the textbook method of characteristics, written apart from the product to check it.

It shares no code with hydrowiz. Everything is in SI, and pressures are absolute. It has no vapor cavities: a line that
boils has failed, so the run ends there and says so.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit

from tests.support.plain_gas import Gas
from tests.support.plain_grid import (
    GRAVITY,
    Section,
    advance_inner_nodes,
    bank_of,
    flow_through,
    gas_pressure,
    make_grid,
    vessel_inflow,
)

AIR_CONSTANT = 287.05
NOZZLE_COEFFICIENT = 0.6


class Main(NamedTuple):
    """`sections` run from the pump to the outlet, and `profile` holds (distance from the pump, elevation).

    `run_down` is the time in which the pump falls to half speed. `air_valves` holds (distance, inlet, outlet).
    """

    sections: list[Section]
    profile: list[tuple[float, float]]
    density: float
    vapor_pressure: float
    flow: float
    suction_level: float
    delivery_level: float
    run_down: float = 0.0
    shutoff_ratio: float = 1.25
    air_valves: tuple = ()
    atmosphere: float = 101_325.0
    temperature: float = 293.15

    @property
    def duty_pressure(self):
        """What the pump adds in service."""
        lift = self.density * GRAVITY * (self.delivery_level - self.suction_level)
        return lift + sum(section.loss for section in self.sections)

    def pressure_at_pump(self, *, running):
        """Just past the check valve, in service or at rest."""
        at_rest = self.atmosphere + self.density * GRAVITY * (self.delivery_level - self.profile[0][1])
        return at_rest + sum(section.loss for section in self.sections) if running else at_rest


class Vessel(NamedTuple):
    """`units` equal vessels of this total `volume`, which share one orifice on their inflow."""

    volume: float
    gas: Gas
    port_bore: float
    orifice_bore: float | None = None
    inlet_loss: float = 1.5
    units: int = 1


class Event(NamedTuple):
    """What a run found. The outlet, which is the last 1% of the line, is left out of `line_lowest`."""

    peak: float  # at the pump
    lowest: float
    line_peak: float
    line_lowest: float
    least_gas: float
    most_gas: float
    boils: bool


class _Pump(NamedTuple):
    suction: float
    shutoff: float
    droop: float
    run_down: float
    ramp: float  # above zero for a start


class _Air(NamedTuple):
    nodes: np.ndarray
    inlets: np.ndarray  # areas, times the nozzle's coefficient
    outlets: np.ndarray
    weights: np.ndarray  # ρ·g·z
    atmosphere: float
    energy: float  # R·T


class _Points(NamedTuple):
    """Where the pressure is watched: each lies `share` of the way from its node to the next."""

    nodes: np.ndarray
    shares: np.ndarray
    boiling: np.ndarray


def simulate(main, vessel=None, *, swings=3, reaches=160, start_time=None):
    """The trip, for `swings` full swings; or with `start_time`, a start into the still line.

    The swings are counted afresh while an air valve holds air, but no run lasts more than twenty times its due.
    """
    grid = make_grid(main.sections, main.density, main.flow, reaches)
    along, heights = np.array(main.profile, dtype=float).T
    along *= grid.distance[-1] / along[-1]

    def weight_at(distances):
        return main.density * GRAVITY * (np.interp(distances, along, heights) - heights[0])

    before_outlet = round(0.99 * along[-1], 6)
    watched = np.unique(np.concatenate([grid.distance, along, [before_outlet]]).round(6))
    nodes = np.clip(np.searchsorted(grid.distance, watched) - 1, 0, len(grid.area) - 1)
    shares = (watched - grid.distance[nodes]) / np.diff(grid.distance)[nodes]
    weights = weight_at(watched)

    at_rest = main.pressure_at_pump(running=False)
    flow = np.full(len(grid.distance), 0.0 if start_time else float(main.flow))
    pressure = at_rest + np.concatenate([np.cumsum(grid.friction[::-1])[::-1], [0.0]]) * flow**2
    pump = _Pump(
        suction=main.atmosphere + main.density * GRAVITY * (main.suction_level - heights[0]),
        shutoff=main.shutoff_ratio * main.duty_pressure,
        droop=(main.shutoff_ratio - 1) * main.duty_pressure / main.flow**2,
        run_down=float(main.run_down),
        ramp=float(start_time or 0),
    )
    distances, inlets, outlets = np.array(main.air_valves, dtype=float).reshape(-1, 3).T
    air_nodes = np.abs(grid.distance[:, None] - distances).argmin(axis=0)
    opening = NOZZLE_COEFFICIENT * math.pi / 4
    air = _Air(
        air_nodes, opening * inlets**2, opening * outlets**2, weight_at(distances), float(main.atmosphere),
        AIR_CONSTANT * main.temperature,
    )  # fmt: skip
    seconds = (start_time or 3 * main.run_down) + swings * period(main, vessel)
    crossings = 2 * swings if vessel and not start_time else 0
    points = _Points(nodes, shares, main.vapor_pressure + weights)
    bank = bank_of(vessel, main.density, throttles_inflow=True)
    highest, lowest, least, most, boils = _march(grid, pressure, flow, pump, bank, air, points, seconds, crossings)
    highest, lowest, volume = highest - weights, lowest - weights, vessel.volume if vessel else 0.0
    line_lowest = lowest[watched <= before_outlet].min()
    return Event(highest[0], lowest[0], highest.max(), line_lowest, volume - most, volume - least, boils)


def period(main, vessel=None):
    """One swing: the pipe's own, or the rigid column's on its gas at rest if that is longer."""
    inertia = main.density * sum(section.length / section.area for section in main.sections)
    give = sum(section.length * section.area / main.density / section.wave_speed**2 for section in main.sections)
    if vessel:
        at_rest = main.pressure_at_pump(running=False)
        give += vessel.volume * vessel.gas.steady_share * main.pressure_at_pump(running=True) / at_rest**2
    return 2 * math.pi * math.sqrt(inertia * give)


@njit(cache=True)
def _pump_flow(pump, time, pressure, impedance):
    """The flow through the check valve into a node that stands at `pressure` + `impedance` × that flow."""
    speed = pump.run_down / (pump.run_down + time)
    if pump.ramp:
        speed = min(time / pump.ramp, 1.0)
    return max(flow_through(pump.suction + pump.shutoff * speed**2 - pressure, impedance, pump.droop), 0.0)


@njit(cache=True)
def _into_vessel(pump, bank, time, step, backward, impedance, held, last):
    """The flow into the vessel. While the pump's check valve is open it is found by halving."""
    low = vessel_inflow(backward, impedance, bank.table, bank.volume, held, last, step, bank.loss_in, bank.loss_out)
    most_pumped = _pump_flow(pump, time, backward - impedance * low, 1e-3 * impedance)
    high = low + most_pumped
    for _ in range(45 if most_pumped else 0):
        inflow = (low + high) / 2
        node = backward - impedance * inflow
        node += impedance * _pump_flow(pump, time, node, impedance)
        gas = gas_pressure(bank.table, 1 - (held + step * (last + inflow) / 2) / bank.volume)
        if node > gas + (bank.loss_in if inflow > 0 else bank.loss_out) * inflow * abs(inflow):
            low = inflow
        else:
            high = inflow
    return (low + high) / 2


@njit(cache=True)
def _nozzle(upstream, downstream, energy):
    """The mass flow of air through a unit area."""
    ratio = max(downstream / upstream, 0.528)
    return upstream * math.sqrt(max(7 / energy * (ratio ** (2 / 1.4) - ratio ** (2.4 / 1.4)), 0.0))


@njit(cache=True)
def _air_pocket(air, number, volume, mass, step, shut_pressure, admittance):
    """The pressure, volume and mass of an isothermal pocket. With no pocket, the node stands at `shut_pressure`."""
    low, high = 1.0, max(2 * shut_pressure, 100 * air.atmosphere)
    pressure = new_volume = new_mass = 0.0
    for _ in range(60):
        pressure = (low + high) / 2
        new_volume = volume + step * admittance * (pressure - shut_pressure)
        if pressure < air.atmosphere:
            new_mass = mass + step * air.inlets[number] * _nozzle(air.atmosphere, pressure, air.energy)
        else:
            new_mass = mass - step * air.outlets[number] * _nozzle(pressure, air.atmosphere, air.energy)
        if pressure * new_volume < max(new_mass, 0.0) * air.energy:
            low = pressure
        else:
            high = pressure
    return (pressure, new_volume, new_mass) if new_mass > 0 else (pressure, 0.0, 0.0)


@njit(cache=True)
def _march(grid, pressure, flow, pump, bank, air, points, seconds, crossings):
    impedance, friction, step = grid.impedance, grid.friction, grid.step
    forward, backward = np.empty(len(impedance)), np.empty(len(impedance))
    highest, lowest = np.full(len(points.nodes), -math.inf), np.full(len(points.nodes), math.inf)
    volumes, masses, arriving = np.zeros(len(air.nodes)), np.zeros(len(air.nodes)), np.full(len(air.nodes), flow[0])
    outlet, held, least, most = pressure[-1], bank.liquid, bank.liquid, bank.liquid
    time, inflow, above, boils, last_air = 0.0, 0.0, True, False, 0.0
    while True:
        for k in range(len(points.nodes)):
            i = points.nodes[k]
            there = pressure[i] + points.shares[k] * (pressure[i + 1] - pressure[i])
            highest[k], lowest[k] = max(highest[k], there), min(lowest[k], there)
            boils |= there <= points.boiling[k]
        if boils or (time >= last_air + seconds and crossings <= 0) or time >= 20 * seconds:
            return highest, lowest, least, most, boils
        time += step

        # At an air valve two flows meet. `flow` holds the one that leaves, so the other's characteristic is redone.
        behind = np.empty(len(air.nodes))
        for number, i in enumerate(air.nodes):
            behind[number] = pressure[i] - arriving[number] * (
                impedance[i - 1] - friction[i - 1] * abs(arriving[number])
            )
        advance_inner_nodes(pressure, flow, impedance, friction, forward, backward)
        for number, i in enumerate(air.nodes):
            backward[i - 1] = behind[number]
            flow[i - 1] = (forward[i - 2] - backward[i - 1]) / (impedance[i - 2] + impedance[i - 1])
            pressure[i - 1] = forward[i - 2] - impedance[i - 2] * flow[i - 1]
            shut = pressure[i] - air.weights[number]
            if volumes[number] > 0 or shut < air.atmosphere:
                admittance = 1 / impedance[i - 1] + 1 / impedance[i]
                inside, volumes[number], masses[number] = _air_pocket(
                    air, number, volumes[number], masses[number], step, shut, admittance
                )
                pressure[i], last_air = inside + air.weights[number], time
            arriving[number] = (forward[i - 1] - pressure[i]) / impedance[i - 1]
            flow[i] = (pressure[i] - backward[i]) / impedance[i]

        flow[-1] = (forward[-1] - outlet) / impedance[-1]
        if bank.volume:
            new = _into_vessel(pump, bank, time, step, backward[0], impedance[0], held, inflow)
            held, inflow = held + step * (inflow + new) / 2, new
            if held <= 0:
                held = inflow = 0.0
            least, most = min(least, held), max(most, held)
            if above != (gas_pressure(bank.table, 1 - held / bank.volume) > outlet):
                above, crossings = not above, crossings - 1
        flow[0] = _pump_flow(pump, time, backward[0] - impedance[0] * inflow, impedance[0]) - inflow
        pressure[0] = backward[0] + impedance[0] * flow[0]
