"""What can stand at a node, or between two. These are parameters only; `kernel` makes them move.

A schedule is a list of `times` and a value for each, joined by straight lines and level beyond the ends. A time that
is given twice makes a jump. The first value holds in the steady state, before time zero.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from hydrowiz.physics.gas import GasCurve

ORIFICE_COEFFICIENT = 0.61  # of a drilled hole with a sharp edge


class Reservoir(NamedTuple):
    """Holds its node at `pressure`. An `exempt` node is left out of the highest and lowest pressure of a run."""

    node: str
    pressure: float
    exempt: bool = False


class Outflow(NamedTuple):
    """Draws a scheduled flow from its node, whatever the pressure. A negative flow feeds the node.

    If it `repeats`, the schedule starts again each time that it ends.
    """

    node: str
    times: Sequence[float]
    flows: Sequence[float]
    repeats: bool = False


class Valve(NamedTuple):
    """Loses (K + `fixed_loss`) velocity heads of the flow through `diameter`.

    Its scheduled `openings` are 1/√K, so 0 is shut.
    """

    start: str
    end: str
    diameter: float
    times: Sequence[float]
    openings: Sequence[float]
    fixed_loss: float = 0.0


class Pump(NamedTuple):
    """Raises the pressure by shutoff_rise·s² − droop·q², where s is its share of full speed and q its flow.

    With a `run_down_time` τ the power fails at time zero, and s = 1/(1 + t/τ); 0 stops the pump at once. With a
    `start_time` it stands still until time zero, and then speeds up evenly. A displacement pump is one with no droop
    and a `max_flow`, whose relief valve is set at the shutoff rise.
    """

    start: str
    end: str
    shutoff_rise: float
    droop: float = 0.0
    check_valve: bool = True
    run_down_time: float | None = None
    start_time: float | None = None
    max_flow: float = math.inf


class CheckValve(NamedTuple):
    """Passes flow from `start` to `end` with no loss, and shuts the moment that the flow would reverse."""

    start: str
    end: str


class GasVessel(NamedTuple):
    """A gas cushion on a short branch, with its liquid surface at the node's height.

    Empty of liquid, it holds `volume` of gas and sits on its seat. It stops at `max_displacement` of liquid. Its port
    loses `port_loss` velocity heads either way. An orifice adds its own loss in the direction that it `throttles`.
    """

    node: str
    volume: float
    gas: GasCurve
    max_displacement: float = math.inf
    port_area: float = math.inf
    port_loss: float = 0.0
    orifice_area: float = math.inf
    throttles: Literal["outflow", "inflow"] = "outflow"

    def resistances(self, density: float) -> tuple[float, float]:
        """The loss into and out of the vessel, in Pa per (m³/s)²."""
        port = density / 2 * self.port_loss / self.port_area**2
        throttled = port + density / 2 / (ORIFICE_COEFFICIENT * self.orifice_area) ** 2
        return (port, throttled) if self.throttles == "outflow" else (throttled, port)


class AirValve(NamedTuple):
    """Lets air in under the `atmosphere` and out above it, through nozzles. The pocket stays at its node.

    One that `stays_open` stands so high that its air never leaves again, so no run waits for it to shut.
    """

    node: str
    inlet_diameter: float
    outlet_diameter: float
    atmosphere: float = 101_325.0
    temperature: float = 293.15
    discharge_coefficient: float = 0.6
    stays_open: bool = False


Link: TypeAlias = Valve | Pump | CheckValve
Store: TypeAlias = GasVessel | AirValve
Device: TypeAlias = Reservoir | Outflow | Link | Store
