"""Pressure transients in a network of pipes, by the method of characteristics.

Describe a `Network` as plain data, and give a `Simulator` of it the timed actions of an event. Everything is in SI,
and pressures are absolute. A simulator keeps the steady state and the meshes, so any further run costs only its steps.

>>> network = Network(
...     elevations={"tank": 0, "valve": 0},
...     pipes={"main": Pipe("tank", "valve", [Section(length=600, diameter=0.2, wave_speed=1200)])},
...     devices={"supply": Reservoir("tank", 20e5), "draw": Outflow("valve", flow=0.0314159)},
... )
>>> simulator = Simulator(network, Liquid(density=1000, vapor_pressure=2340))
>>> result = simulator.run([Draw("draw", to=0)], until=Duration(1.0))
>>> round(result.highest.pressure / 1e5, 2)
32.0
"""

from hydrowiz.transient.devices.air_valve import AirValve
from hydrowiz.transient.devices.ends import Outflow, Reservoir
from hydrowiz.transient.devices.one_way_tank import OneWayTank
from hydrowiz.transient.devices.pump import Pump
from hydrowiz.transient.devices.relief_valve import ReliefRecord, ReliefValve
from hydrowiz.transient.devices.surge_tank import SurgeTank, TankRecord
from hydrowiz.transient.devices.valve import CheckValve, Valve
from hydrowiz.transient.devices.vessel import GasVessel, VesselRecord
from hydrowiz.transient.events import Action, Close, Draw, Open, Start, Trip
from hydrowiz.transient.limits import Limit, Stretch
from hydrowiz.transient.network import Device, Liquid, Network, NetworkError, Pipe, Section, SteadyState
from hydrowiz.transient.results import Envelope, Extreme, Transient
from hydrowiz.transient.rules import Duration, FirstSurge, StopRule, SwingDied
from hydrowiz.transient.simulator import Simulator
from hydrowiz.transient.steady import steady_state

__all__ = [
    "Action",
    "AirValve",
    "CheckValve",
    "Close",
    "Device",
    "Draw",
    "Duration",
    "Envelope",
    "Extreme",
    "FirstSurge",
    "GasVessel",
    "Limit",
    "Liquid",
    "Network",
    "NetworkError",
    "OneWayTank",
    "Open",
    "Outflow",
    "Pipe",
    "Pump",
    "ReliefRecord",
    "ReliefValve",
    "Reservoir",
    "Section",
    "Simulator",
    "Start",
    "SteadyState",
    "StopRule",
    "Stretch",
    "SurgeTank",
    "SwingDied",
    "TankRecord",
    "Transient",
    "Trip",
    "Valve",
    "VesselRecord",
    "steady_state",
]
