"""Pressure transients in a network of pipes, by the method of characteristics.

Describe a `Network` as plain data and pass it to `simulate`. Everything is in SI, and pressures are absolute.
A search that runs one network many times should keep a `Simulator`, which reuses the steady state and the meshes.

>>> network = Network(
...     elevations={"tank": 0, "valve": 0},
...     pipes={"main": Pipe("tank", "valve", [Section(length=600, diameter=0.2, wave_speed=1200)])},
...     devices={"supply": Reservoir("tank", 20e5), "draw": Outflow("valve", times=[0, 0], flows=[0.0314159, 0])},
... )
>>> result = simulate(network, Liquid(density=1000, vapor_pressure=2340), until=Duration(1.0))
>>> round(result.highest.pressure / 1e5, 2)
32.0
"""

from hydrowiz.transient.devices import AirValve, CheckValve, Device, GasVessel, Outflow, Pump, Reservoir, Valve
from hydrowiz.transient.network import Liquid, Network, NetworkError, Pipe, Section, SteadyState
from hydrowiz.transient.results import Envelope, Extreme, Transient, VesselRecord
from hydrowiz.transient.rules import Duration, FirstSurge, StopRule, SwingDied
from hydrowiz.transient.simulator import Simulator, simulate

__all__ = [
    "AirValve",
    "CheckValve",
    "Device",
    "Duration",
    "Envelope",
    "Extreme",
    "FirstSurge",
    "GasVessel",
    "Liquid",
    "Network",
    "NetworkError",
    "Outflow",
    "Pipe",
    "Pump",
    "Reservoir",
    "Section",
    "Simulator",
    "SteadyState",
    "StopRule",
    "SwingDied",
    "Transient",
    "Valve",
    "VesselRecord",
    "simulate",
]
