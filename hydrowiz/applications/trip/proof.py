"""Prove a vessel, or the bare line, through a trip: both gas bounds, every point, and the checks that follow."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from hydrowiz.applications.trip.events import Event, Events
from hydrowiz.applications.trip.grids import COARSE, FINE, FINEST, ROUGH, Grid
from hydrowiz.applications.trip.inputs import TripInputs
from hydrowiz.applications.trip.rising_main import Place
from hydrowiz.core.result import Check, Value
from hydrowiz.physics import nitrogen
from hydrowiz.physics.gas import Charge, GasCurve
from hydrowiz.physics.pipes import port_bore
from hydrowiz.sizing.requirement import Choice, Service, at_least, at_most, lowest_check, peak_check
from hydrowiz.transient import GasVessel, SwingDied
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

RESERVE = 0.2  # of a vessel's volume, that must still be liquid at the lowest level
INERTIA_DOUBT = (0.5, 1.0, 2.0)  # an estimated inertia is good to a factor of two
BOILED = 10.0  # the excess of a run that boiled or did not finish, which is worse than any other
HAIR = 0.008  # an excess this small may be no more than the error of the fine grid
_CLEAR = 0.02  # an excess this far under zero is beyond the doubt of a coarse grid
_QUICK_SWING = 12  # times the pump's run-down. A vessel that swings more slowly hardly feels the run-down


class Design(NamedTuple):
    """A vessel as the physics sees it. `share` is the part of its `volume` that the gas fills in steady service."""

    volume: float
    share: float
    stop_share: float  # the part of the volume that the liquid may fill
    port_area: float
    orifice: float | None = None


class GasBound(NamedTuple):
    """One way in which the gas may behave: at this temperature, and with no exchange of heat or with all of it.

    A `run_down` replaces the time in which the pump is otherwise taken to fall to half its speed.
    """

    temperature: float
    adiabatic: bool
    run_down: float | None = None


def port_area(size: float | None, units: int) -> float:
    """Of all the units together, for a nominal size."""
    return units * math.pi / 4 * port_bore(size) ** 2 if size else math.inf


class Prover:
    """Runs designs on one main, and remembers each run."""

    def __init__(self, events: Events, service: Service, exponent: float | None, inlet_loss: float) -> None:
        self.events = events
        self.inputs = inputs = events.inputs
        self.service = service
        self.exponent = exponent
        self.inlet_loss = inlet_loss
        # An estimated inertia is not relied on to spare the vessel: the pump is stopped at once.
        self.run_down = inputs.pump.run_down(inputs.pump.inertia) if inputs.pump.inertia_is_given else 0.0
        self._curves: dict[tuple[GasBound, float], GasCurve] = {}
        self._events: dict[tuple[Design, GasBound, Grid, bool], Event] = {}

    def lenient(self) -> Prover:
        """A prover whose lower bound is lower by a hair, for a search that leaves the last word to the finest grid."""
        other = copy.copy(self)
        floor = self.inputs.min_pressure - HAIR * self.inputs.duty_pressure
        other.inputs, other._events = self.inputs._replace(min_pressure=floor), {}
        return other

    def charge_for(self, share: float) -> Charge:
        """The precharge that leaves this share of gas in service, after a slow rise to the working pressure."""
        working, temperature = self.inputs.service_pressure, self.service.gas_temperature
        if self.exponent:
            return Charge(share * working, temperature, self.exponent)
        return Charge(nitrogen.pressure(share * nitrogen.density(working, temperature), temperature), temperature)

    def design_of(self, choice: Choice) -> Design:
        """The physics of a choice."""
        if choice.liquid_level is None:
            share = choice.charge.slow_share(self.inputs.service_pressure)
        else:
            share = 1 - choice.liquid_level
        area = port_area(choice.port, choice.number)
        return Design(choice.volume, round(share, 9), choice.stop / choice.volume, area, choice.return_orifice)

    def bounds(self, temperature: float) -> list[GasBound]:
        """The adiabatic bound, which is worse for the pressures, then the isothermal one, worse for the volumes."""
        return [GasBound(temperature, adiabatic) for adiabatic in ((True,) if self.exponent else (True, False))]

    def with_estimated_inertia(self, design: Design, bounds: Sequence[GasBound]) -> list[GasBound]:
        """The further runs that a small vessel needs, since a pump that runs down can swing it harder than one that
        stops at once.
        """
        pump = self.inputs.pump
        run_down = pump.run_down(pump.inertia)
        if pump.inertia_is_given or self.events.swing_time(self.vessel(design, bounds[0])) > _QUICK_SWING * run_down:
            return []
        return [bound._replace(run_down=factor * run_down) for factor in (2, 1) for bound in bounds]

    def _run_down(self, bound: GasBound) -> float:
        return self.run_down if bound.run_down is None else bound.run_down

    def vessel(self, design: Design, bound: GasBound, *, at_rest: bool = False, stops: bool = True) -> GasVessel:
        """The engine's vessel, settled in service or `at_rest`. Unless it `stops`, its gas may shrink without end."""
        curve = self._curve(bound, self.inputs.rest_pressure if at_rest else self.inputs.service_pressure)
        return GasVessel(
            "discharge",
            design.volume,
            curve._replace(share=curve.share * design.share),
            design.stop_share * design.volume if stops else math.inf,
            design.port_area,
            self.inlet_loss,
            math.pi / 4 * design.orifice**2 if design.orifice else math.inf,
            throttles="inflow",
        )

    def _curve(self, bound: GasBound, working: float) -> GasCurve:
        """The curve of a charge that would just fill the vessel in service. Any other is this one, scaled."""
        if (bound, working) not in self._curves:
            # A compressor holds the level of an air vessel whatever the weather.
            kept_full = self.service.separator == "none"
            charged_at = bound.temperature if kept_full else self.service.gas_temperature
            charge = Charge(self.inputs.service_pressure, charged_at, self.exponent).at(bound.temperature)
            far = min(self.inputs.max_pressure, 2 * working)
            self._curves[bound, working] = charge.gas_curve(working, far, adiabatic=bound.adiabatic)
        return self._curves[bound, working]

    def until(self, *, give_up: bool) -> SwingDied:
        """The rule that ends a trip."""
        return SwingDied(self.inputs.min_pressure, self.inputs.max_pressure, give_up)

    def run(self, design: Design, bound: GasBound, grid: Grid, *, give_up: bool = False) -> Event:
        """One whole trip. With `give_up` it ends as soon as it has failed, and its figures are then incomplete."""
        key = design, bound, grid, give_up
        if key not in self._events:
            is_fine = grid in (FINE, FINEST)
            vessel = self.vessel(design, bound, stops=give_up or is_fine)
            if is_fine:
                event = self._finely(design, bound, vessel, grid, give_up)
            else:
                event = self._roughly(bound, vessel, grid, give_up)
            # A coarse run may have no stop, and so cannot tell that the vessel starts on it.
            starts_on_stop = vessel.gas.share < 1 - design.stop_share - 1e-9
            self._events[key] = event._replace(hit_stop=True) if starts_on_stop else event
        return self._events[key]

    def _finely(self, design: Design, bound: GasBound, vessel: GasVessel, grid: Grid, give_up: bool) -> Event:
        """The run, made worse by what its grid may have missed."""
        events, run_down = self.events, self._run_down(bound)
        run = events.trip(self.until(give_up=give_up), grid, run_down, vessel)
        found = events.read(run, with_vessel=True, every_point=True)
        event = events.with_trough(found, run, run_down, grid)
        if not is_within_bounds(self.inputs, event):
            return event
        if grid is FINE:
            coarser, before = COARSE, self.run(design, bound, COARSE)
        else:
            run = events.trip(self.until(give_up=False), FINE, run_down, vessel)
            coarser, before = FINE, events.read(run, with_vessel=True, every_point=True)
        return event.worse(found.with_grid_error(before, events.approach(coarser, vessel)))

    def _roughly(self, bound: GasBound, vessel: GasVessel, grid: Grid, give_up: bool) -> Event:
        """A coarse grid cannot judge the points in its last reach, where the room above the bound may shrink to
        nothing. They are left to the fine grid, which sizes the gas and proves the pick.
        """
        run = self.events.trip(SwingDied(0.0, self.inputs.max_pressure, give_up), grid, self._run_down(bound), vessel)
        event = self.events.read(run, with_vessel=True)
        if event.boiled or event.lowest.chainage < self.events.approach(grid, vessel):
            return event
        return event._replace(lowest=max(event.lowest, event.lowest._replace(pressure=self.inputs.min_pressure)))

    def worst(self, design: Design, temperature: float, grid: Grid, *, give_up: bool) -> Event:
        """The worse of the gas bounds in each figure. The finest grid is used only where the fine one is in doubt."""

        def run(bound: GasBound) -> Event:
            event = self.run(design, bound, FINE if grid is FINEST else grid, give_up=give_up)
            if grid is FINEST and self._is_in_doubt(design, event):
                return self.run(design, bound, FINEST, give_up=give_up)
            return event

        bounds = self.bounds(temperature)
        further = [] if grid is ROUGH else self.with_estimated_inertia(design, bounds)
        worst = run(bounds[0])
        for bound in (*bounds[1:], *further):
            if give_up and not is_within_bounds(self.inputs, worst):
                break
            if bound not in further or self._may_decide(design, bound, worst):
                worst = worst.worse(run(bound))
        return worst

    def _is_in_doubt(self, design: Design, event: Event) -> bool:
        """Whether a fine run passes with an air valve at work, whose slam every finer grid sharpens, or fails by a
        hair. Only a pressure can do that: the volumes are as good on the fine grid as on any.
        """
        if is_within_bounds(self.inputs, event):
            return event.let_air_in
        volumes_pass = all(check.passed for check in vessel_checks(design, event))
        return volumes_pass and event.finished and not event.boiled and 0 < line_excess(self.inputs, event) <= HAIR

    def _may_decide(self, design: Design, bound: GasBound, so_far: Event) -> bool:
        """Whether a coarse run comes near a bound of the line, or swings the gas further than the runs so far."""
        rough = self.run(design, bound, COARSE)
        swings_further = rough.least_gas < 0.999 * so_far.least_gas or rough.most_gas > so_far.most_gas
        return swings_further or rough.boiled or not rough.finished or line_excess(self.inputs, rough) > -_CLEAR


def bare_trip(events: Events, run_down: float, grid: Grid = FINE, *, give_up: bool = False) -> Event:
    """The trip of the line without a vessel."""
    inputs = events.inputs
    until = SwingDied(inputs.min_pressure, inputs.max_pressure, give_up)
    event = events.read(events.trip(until, grid, run_down), with_vessel=False, every_point=grid is FINE)
    if grid is not FINE or not is_within_bounds(inputs, event):
        return event
    if event.let_air_in:
        finest = events.read(events.trip(until, FINEST, run_down), with_vessel=False, every_point=True)
        return finest.with_grid_error(event, events.approach(FINE, None))
    return event.with_grid_error(bare_trip(events, run_down, COARSE), events.approach(COARSE, None))


def bare_line(events: Events) -> Event:
    """The worst trip of the line without a vessel. More inertia can raise the peak, so an estimate is run thrice."""
    pump = events.inputs.pump
    factors = (1.0,) if pump.inertia_is_given else INERTIA_DOUBT
    found = []
    for factor in factors:
        found.append(bare_trip(events, pump.run_down(factor * pump.inertia)))
        if found[-1].boiled:
            break
    return reduce(Event.worse, found)


def is_within_bounds(inputs: TripInputs, event: Event) -> bool:
    """Whether the event is proven to keep every point of the line between its bounds."""
    return event.finished and not event.boiled and not event.hit_stop and line_excess(inputs, event) <= 0


def low_excess(inputs: TripInputs, event: Event) -> float:
    """How far the line falls under its lower bound, as a share of the pump's rise. Under zero is room to spare."""
    return (inputs.min_pressure - event.lowest.pressure) / inputs.duty_pressure


def line_excess(inputs: TripInputs, event: Event) -> float:
    """The same for the bound that is broken furthest, the sections' own ratings among them."""
    over = event.peak.pressure - inputs.max_pressure
    for section, peak in zip(inputs.weak_sections, event.section_peaks, strict=True):
        over = max(over, peak.pressure - section.rating)
    return max(over / inputs.duty_pressure, low_excess(inputs, event))


def vessel_excess(inputs: TripInputs, design: Design, event: Event) -> float:
    """The same again, or how far the vessel is past its stop or into its reserve, as a share of its volume."""
    if event.boiled or not event.finished:
        return BOILED
    past_stop = 1 - design.stop_share - event.least_gas / design.volume
    past_stop = max(past_stop, 1e-9) if event.hit_stop else past_stop
    return max(line_excess(inputs, event), past_stop, event.most_gas / design.volume - (1 - RESERVE))


def where(inputs: TripInputs, place: Place, show: Display) -> str:
    """A place on the line, to follow a pressure in a sentence."""
    chainages = inputs.main.profile.chainages
    if math.isclose(place.chainage, chainages[0], abs_tol=1e-6):
        return "at the pump"
    if math.isclose(place.chainage, chainages[-1], abs_tol=1e-6):
        return "at the outlet"
    return f"at chainage {show(place.chainage, kinds.LENGTH, 5 if place.chainage >= 1e4 else 4)}"


def located(check: Check, inputs: TripInputs, place: Place, show: Display) -> Check:
    """The check, with the place at which its value is reached."""
    distance = inputs.main.distance_at(place.chainage)
    return check._replace(where=where(inputs, place, show), distance=distance, time=place.time)


def line_checks(inputs: TripInputs, event: Event, show: Display) -> list[Check]:
    """The line against its bounds. One that boils has failed, and has no peak that could be checked."""
    lowest = lowest_check(event.lowest.pressure, inputs.min_pressure)
    if event.boiled:
        return [located(lowest._replace(code="boils", passed=False), inputs, event.lowest, show)]
    checks = [
        located(lowest, inputs, event.lowest, show),
        located(peak_check(event.peak.pressure, inputs.max_pressure), inputs, event.peak, show),
    ]
    for section, peak in zip(inputs.weak_sections, event.section_peaks, strict=True):
        check = at_most("section_rating", Value("Peak pressure", peak.pressure, kinds.PRESSURE), section.rating)
        checks.append(located(check, inputs, peak, show))
    if not event.finished:
        checks.append(lowest._replace(code="unproven", passed=False))
    return checks


def vessel_checks(design: Design, event: Event) -> list[Check]:
    """The vessel's reserve of liquid, and its separator's travel."""
    reserve = Value("Liquid at the lowest level", 1 - event.most_gas / design.volume, kinds.PERCENT)
    liquid = Value("Liquid taken in", design.volume - event.least_gas, kinds.TANK)
    stop = at_most("stop", liquid, design.stop_share * design.volume)
    return [at_least("reserve", reserve, RESERVE), stop._replace(passed=stop.passed and not event.hit_stop)]
