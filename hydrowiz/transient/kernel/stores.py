"""What can take in liquid at a node: a vessel's gas cushion, and an air valve's pocket."""

from __future__ import annotations

import math

AIR_CONSTANT = 287.05  # J/(kg·K)
CHOKED_RATIO = 0.528
MOST_SLAMS = 4  # natural periods in which an air valve has shut, after which it is no longer waited for


class Part:
    """Anything in a network that has a name, and that a probe can read."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.readings: list[float] = []

    def reading(self) -> float:
        """The value that a probe records."""
        return 0.0

    def action_time(self) -> float:
        """When its scheduled move is over."""
        return 0.0


class Store(Part):
    """A step has three stages: `begin`, any number of trials of `solve`, and `commit` of the last trial."""

    def __init__(self, name: str, static: float) -> None:
        Part.__init__(self, name)
        self.static = static
        self.gas = 0.0
        self.new_gas = 0.0
        self.inflow = 0.0
        self.admittance = 0.0  # how the inflow changes with the grade offered

    def reading(self) -> float:
        return self.gas

    def begin(self, span: float, impedance: float) -> None:
        """Prepare for a step of `span` seconds."""
        raise NotImplementedError

    def solve(self, offered: float, impedance: float) -> None:
        """Find the inflow, if the node's grade is `offered` less `impedance` times that inflow."""
        raise NotImplementedError

    def commit(self, time: float) -> None:
        """Keep the last trial."""
        raise NotImplementedError


class Cushion(Store):
    """The gas in a vessel, between its seat and its stop, behind a loss that may differ in and out."""

    def __init__(
        self, name: str, static: float, volume: float, max_displacement: float, loss_in: float, loss_out: float
    ) -> None:
        Store.__init__(self, name, static)
        self.volume = volume
        self.gas_at_stop = max(volume - max_displacement, 1e-6 * volume)
        self.loss_in = loss_in
        self.loss_out = loss_out
        self.previous_inflow = 0.0
        self.weight = 0.0
        self.base = 0.0
        self.hit_stop = False
        self.landing_flow = 0.0
        self.first_outflow_time = math.inf
        self.refill_time = math.inf

    def charge(self, pressure: float, share: float, exponent: float, stiffening: float, start_share: float) -> None:
        """Give it the gas of a `GasCurve`, which fills `start_share` of the vessel if the seat and stop allow."""
        self.curve_pressure = pressure
        self.curve_gas = share * self.volume
        self.exponent = exponent
        self.stiffening = stiffening
        self.gas = min(max(start_share * self.volume, self.gas_at_stop), self.volume)
        self.hit_stop = start_share * self.volume < self.gas_at_stop * (1.0 - 1e-9)
        self.least_gas = self.gas
        self.most_gas = self.gas
        self.rebound_gas = self.gas
        self.start_period()
        self.draw_tangent(self.gas)

    def start_period(self) -> None:
        """Forget the recent range of the gas volume."""
        self.recent_start = self.gas
        self.recent_least = self.gas
        self.recent_most = self.gas

    def gas_pressure(self, gas: float) -> float:
        """The absolute pressure at a gas volume."""
        squeeze = math.log(self.curve_gas / gas)
        return self.curve_pressure * math.exp(min(squeeze * (self.exponent + self.stiffening * squeeze), 30.0))

    def draw_tangent(self, gas: float) -> None:
        """Replace the gas curve by its tangent at `gas`. One tangent serves until the volume has moved by 0.1%."""
        squeeze = math.log(self.curve_gas / gas)
        pressure = self.curve_pressure * math.exp(min(squeeze * (self.exponent + self.stiffening * squeeze), 30.0))
        self.tangent_gas = gas
        self.tangent_grade = pressure + self.static
        self.slope = pressure * max(self.exponent + 2.0 * self.stiffening * squeeze, 0.1) / gas

    def begin(self, span: float, impedance: float) -> None:
        # The trapezoid rule would ring in a vessel that fills within one step. There the new flow counts for more.
        self.weight = span * 0.5 if span * self.slope <= 2.0 * impedance else span - impedance / self.slope
        self.base = self.gas - (span - self.weight) * self.previous_inflow

    def solve(self, offered: float, impedance: float) -> None:
        inflow = 0.0
        gas = self.gas
        root = 1.0
        for _ in range(60):
            drive = offered - self.tangent_grade - self.slope * (self.tangent_gas - self.base)
            stiffness = impedance + self.slope * self.weight
            loss = self.loss_in * drive if drive > 0.0 else -self.loss_out * drive
            root = math.sqrt(stiffness * stiffness + 4.0 * loss)
            inflow = 2.0 * drive / (stiffness + root)
            gas = min(max(self.base - self.weight * inflow, self.gas_at_stop), self.volume)
            if abs(gas - self.tangent_gas) <= 0.001 * gas:
                break
            self.draw_tangent(max(gas, 0.5 * self.tangent_gas))
        self.new_gas = gas
        self.inflow = inflow
        self.unchecked_inflow = inflow
        self.admittance = 1.0 / root
        if (gas >= self.volume and inflow < 0.0) or (gas <= self.gas_at_stop and inflow > 0.0):
            # It is on its seat or its stop, and passes only what took it there.
            last = (self.base - gas) / self.weight if self.weight > 0.0 else 0.0
            self.inflow = last if last * inflow > 0.0 else 0.0
            self.admittance = 0.0

    def outflow_at_seat(self) -> float:
        """The flow at the moment within this step when the vessel ran empty."""
        would_leave = self.base - self.weight * self.unchecked_inflow - self.gas
        share = min((self.volume - self.gas) / would_leave, 1.0) if would_leave > 0.0 else 1.0
        return -(self.previous_inflow + share * (self.unchecked_inflow - self.previous_inflow))

    def commit(self, time: float) -> None:
        is_halted = self.admittance == 0.0
        if is_halted and self.new_gas <= self.gas_at_stop:
            self.hit_stop = True
        elif is_halted and self.gas < self.volume:
            self.landing_flow = max(self.landing_flow, self.outflow_at_seat())
        if self.inflow < 0.0 and time < self.first_outflow_time and self.new_gas > self.least_gas * (1.0 + 1e-9):
            self.first_outflow_time = time
        if self.inflow > 0.0 and self.first_outflow_time < time < self.refill_time:
            self.refill_time = time
        self.previous_inflow = 0.0 if is_halted else self.inflow
        self.gas = self.new_gas
        self.rebound_gas = self.gas if self.gas <= self.least_gas else max(self.rebound_gas, self.gas)
        self.least_gas = min(self.least_gas, self.gas)
        self.most_gas = max(self.most_gas, self.gas)
        self.recent_least = min(self.recent_least, self.gas)
        self.recent_most = max(self.recent_most, self.gas)


class AirPocket(Store):
    """Air at a constant temperature, let in and out through nozzles of the given effective areas."""

    def __init__(
        self, name: str, static: float, inlet_area: float, outlet_area: float, atmosphere: float, temperature: float
    ) -> None:
        Store.__init__(self, name, static)
        self.inlet_area = inlet_area
        self.outlet_area = outlet_area
        self.atmosphere = atmosphere
        self.gas_constant = AIR_CONSTANT * temperature  # pressure × volume for each kg
        self.mass = 0.0
        self.new_mass = 0.0
        self.span = 0.0
        self.has_opened = False
        self.stays_open = False
        self.impedance = 0.0
        self.pressure = atmosphere
        self.shut_recently = False
        self.periods_with_slam = 0
        self.start_period()

    def start_period(self) -> None:
        """Forget what it has done recently."""
        self.recent_mass = self.mass
        self.recent_high = self.atmosphere
        self.periods_with_slam += self.shut_recently
        self.shut_recently = False

    def is_awaited(self) -> bool:
        """Whether a run should wait for it to shut. One that has slammed time and again only does so more gently."""
        return not self.stays_open and self.periods_with_slam < MOST_SLAMS

    def is_unsettled(self) -> bool:
        """Whether it has just shut, or is still taking in air that it will have to let out again."""
        return self.is_awaited() and (self.shut_recently or self.mass > self.recent_mass)

    def slam_to_come(self) -> float:
        """The jump of pressure with which it will shut, if it goes on venting as it has recently."""
        if self.mass == 0.0 or not self.is_awaited():
            return 0.0
        vented = self.outlet_area * self.nozzle_flux(self.recent_high, self.atmosphere)
        return self.impedance * vented * self.gas_constant / self.recent_high

    def begin(self, span: float, impedance: float) -> None:
        self.span = max(span, 1e-9)
        self.impedance = impedance

    def nozzle_flux(self, upstream: float, downstream: float) -> float:
        """The mass flow of air through a nozzle, for each m² of it, with a ratio of specific heats of 1.4."""
        logarithm = math.log(max(downstream / upstream, CHOKED_RATIO))
        spread = math.exp(logarithm * 2.0 / 1.4) - math.exp(logarithm * 2.4 / 1.4)
        return upstream * math.sqrt(7.0 * max(spread, 0.0) / self.gas_constant)

    def mass_at(self, pressure: float) -> float:
        """The air that the pocket would hold after this step at an absolute `pressure`."""
        if pressure < self.atmosphere:
            return self.mass + self.span * self.inlet_area * self.nozzle_flux(self.atmosphere, pressure)
        return max(self.mass - self.span * self.outlet_area * self.nozzle_flux(pressure, self.atmosphere), 0.0)

    def surplus(self, pressure: float, offered: float, impedance: float) -> float:
        """The room that the liquid leaves at `pressure`, less the room that the air needs. It rises with pressure."""
        room = self.gas + self.span * (pressure + self.static - offered) / impedance
        return room - self.mass_at(pressure) * self.gas_constant / pressure

    def solve(self, offered: float, impedance: float) -> None:
        low = offered - self.static - impedance * self.gas / self.span  # where the liquid would just fill the pocket
        self.new_mass = 0.0
        self.new_gas = 0.0
        self.admittance = 0.0
        if low < self.atmosphere or (self.mass > 0.0 and self.mass_at(low) > 0.0):
            self.pressure = self.find_pressure(max(low, 1.0), offered, impedance)
            self.new_mass = self.mass_at(self.pressure)
            self.new_gas = self.new_mass * self.gas_constant / self.pressure
            self.admittance = 0.99 / impedance  # an open pocket holds the pressure nearly level
        self.inflow = (self.gas - self.new_gas) / self.span

    def find_pressure(self, low: float, offered: float, impedance: float) -> float:
        """The root of `surplus` above `low`, by false position (the Illinois variant)."""
        high = max(low, self.atmosphere)
        low_miss = self.surplus(low, offered, impedance)
        high_miss = self.surplus(high, offered, impedance)
        while high_miss < 0.0 and high < 1e12:
            low, low_miss = high, high_miss
            high *= 2.0
            high_miss = self.surplus(high, offered, impedance)
        if low_miss >= 0.0:
            return low
        for _ in range(100):
            pressure = (low * high_miss - high * low_miss) / (high_miss - low_miss)
            miss = self.surplus(pressure, offered, impedance)
            if miss * high_miss < 0.0:
                low, low_miss = high, high_miss
            else:
                low_miss *= 0.5
            high, high_miss = pressure, miss
            if abs(miss) * impedance <= 0.01 * self.span or abs(high - low) < 1e-9:
                break
        return high

    def commit(self, time: float) -> None:
        self.gas = self.new_gas
        self.shut_recently |= self.new_mass == 0.0 < self.mass
        self.mass = self.new_mass
        if self.mass > 0.0:
            self.has_opened = True
            self.recent_high = max(self.recent_high, self.pressure)
