"""A pump's inlet in numbers: NPSH with and without a dampener."""

from __future__ import annotations

from collections.abc import Sequence
from threading import Event
from typing import NamedTuple

from hydrowiz.applications.common.dampener import Band, Dampener
from hydrowiz.applications.common.pump import Pump
from hydrowiz.applications.suction.questions import band_about
from hydrowiz.core.result import Check, Value
from hydrowiz.physics.gas import Charge
from hydrowiz.physics.pipes import Pipe, nominal_size
from hydrowiz.sizing.requirement import Choice, Ports, Requirement, Service, Verification, at_least
from hydrowiz.sizing.vessels import Sizing, VesselPicker
from hydrowiz.units import kinds, si

MARGIN = 2 * si.FOOT


class Inlet(NamedTuple):
    """The answers, in SI. `pressure` is the mean at the pump, and `friction` the line's loss at the mean flow."""

    pump: Pump
    pipes: Sequence[Pipe]
    pressure: float
    friction: float
    acceleration_head: float
    density: float
    vapor_pressure: float
    npsh_required: float
    discharge_dampener_volume: float
    charge: Charge
    service: Service

    @property
    def length(self) -> float:
        """Of the whole line."""
        return sum(pipe.length for pipe in self.pipes)

    @property
    def weight(self) -> float:
        """The pressure of a unit of head."""
        return self.density * si.GRAVITY

    @property
    def npsh_wanted(self) -> float:
        """What the pump needs, with the margin."""
        return self.npsh_required + MARGIN

    @property
    def least_pressure(self) -> float:
        """The pressure that leaves the wanted NPSH."""
        return self.vapor_pressure + self.npsh_wanted * self.weight

    @property
    def steady_npsh(self) -> float:
        """The NPSH if the flow were even."""
        return self.npsh(self.pressure)

    def npsh(self, pressure: float) -> float:
        """The head over the vapor pressure."""
        return (pressure - self.vapor_pressure) / self.weight


class InletProof:
    """The downswing that each unit leaves."""

    def __init__(self, inlet: Inlet) -> None:
        self.inlet = inlet
        band = Band(*band_about(inlet.pressure))
        self.dampener = dampener = Dampener(inlet.pump, inlet.charge, band, suction=True)
        self.hand_volume = 2 * max(dampener.formula_volume, inlet.discharge_dampener_volume)
        self.blocker: Check | None = None
        self.least_volume: float | None = None
        if inlet.pressure - inlet.least_pressure < 1e-4 * band.mean:
            steady = Value("NPSH in steady flow", inlet.steady_npsh, kinds.LENGTH)
            self.blocker = at_least("npsh_short", steady, inlet.npsh_wanted)._replace(passed=False)
        else:
            low = max(inlet.least_pressure, band.low)
            self.least_volume = max(dampener.least_volume(t, low, band.high) for t in inlet.service.temperatures)

    def pick(self, cancel: Event | None) -> Sizing:
        """The best unit, or the check of the installed one."""
        inlet = self.inlet
        stopped = max(inlet.pressure + inlet.friction, inlet.service.atmosphere)  # the pump may stop
        requirement = Requirement(
            inlet.service,
            inlet.charge,
            max(self.dampener.band.high, stopped),
            max(self.hand_volume, self.least_volume or 0),
            2 * self.dampener.formula_liquid,
            ports=Ports(least=nominal_size(inlet.pipes[0].bore)),
            blocker=self.blocker,
        )
        return VesselPicker(requirement, self, cancel=cancel).pick()

    def verify(self, choice: Choice, temperature: float, *, fine_grid: bool) -> Verification:
        """The NPSH that is left at the bottom of the swing."""
        dampener = self.dampener
        ripple = dampener.ripple(choice.volume, dampener.gas_curve(temperature))
        found = dampener.judge(choice, [ripple], temperature, 0)
        left = Value("NPSH at the downswing", self.inlet.npsh(found.lowest), kinds.LENGTH)
        checks = [*found.checks, at_least("npsh", left, self.inlet.npsh_wanted)]
        return dampener.excuse_warm_seat(
            found._replace(checks=checks, extra={**found.extra, "npsh": left}), temperature
        )
