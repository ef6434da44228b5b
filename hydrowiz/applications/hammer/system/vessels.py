"""A vessel at one node of a system: the least that passes, and the model of the catalog that it becomes."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from typing import Literal

from hydrowiz.applications.hammer.designer import Designer, Fitting, port_area
from hydrowiz.applications.hammer.system.pieces import Piece, Plant
from hydrowiz.applications.hammer.system.problem import VesselRow
from hydrowiz.applications.hammer.tuning import LEAST_PRECHARGE, Latitude, Tuner
from hydrowiz.equipment.requirement import Ports, Requirement, Search, Verification, VesselChoice
from hydrowiz.equipment.vessels import VesselPicker
from hydrowiz.forms.catalog import Model
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.physics.pipes.drills import drill_sizes
from hydrowiz.physics.pipes.hydraulics import nominal_size
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.network_study import NetworkStudy
from hydrowiz.study.search import least_passing
from hydrowiz.study.verdict import Verdict
from hydrowiz.units import si

RESERVE = 0.2  # of its volume: what a vessel that feeds the line, or has no separator, must keep as liquid
UNDER_STEADY = 4 * si.PSI  # the usual precharge of a vessel that takes a rise
AMPLE = 8.0  # times the first guess of a volume: where that does not do, no vessel at this node will
_TOLERANCE = 0.04
_WORTH_TRYING = 0.95  # of the least volume. A size may have a port or a precharge that suits it better


class _ScreeningDesigner(Designer):
    """It only screens. A system is proven as a whole, once all its pieces are picked."""

    def proof(self, choice: VesselChoice) -> Verdict:
        return self.study.screen((self.vessel(choice),))


class _Unjudged:
    """The verifier of a picker that is to apply only its plain rules."""

    def verify(self, choice: VesselChoice, *, fine_grid: bool) -> Verification:
        return Verification(0.0, 0.0, 0.0)


def throttles_of(plant: Plant, row: VesselRow) -> Literal["outflow", "inflow"]:
    """Unless it is typed, an orifice throttles the way back from the first swing."""
    return row.throttles or ("outflow" if plant.events.sites[row.at].rises else "inflow")


def forms_of(plant: Plant, row: VesselRow) -> Iterator[VesselRow]:
    """What the row leaves worth trying: the usual direction, then with no separator, then the other direction."""
    yield (usual := row._replace(throttles=throttles_of(plant, row)))
    if usual.throttles == "inflow" and row.air_service:
        yield usual._replace(service=row.air_service)
    if row.throttles is None and row.searches_orifice:
        yield usual._replace(throttles="inflow" if usual.throttles == "outflow" else "outflow")


class VesselSizer:
    """Sizes the vessel of one row, on a study in which the other devices stand by."""

    def __init__(self, plant: Plant, study: NetworkStudy, row: VesselRow) -> None:
        throttles, problem = throttles_of(plant, row), plant.problem
        self.plant, self.study, self.row = plant, study, row._replace(throttles=throttles)
        self.around, self.steady, self.feeds = (
            plant.places.surroundings(row.at),
            plant.steady(row.at),
            throttles == "inflow",
        )
        low, high = problem.nodes[row.at]
        self.highest = high if math.isfinite(high) else 3 * self.steady
        self.rooms = max(self.steady - low, 0.05 * self.steady), max(self.highest - self.steady, 0.05 * self.steady)
        latitude = Latitude(
            searches_charge=row.precharge is None and row.liquid_level is None,
            searches_orifice=row.searches_orifice,
            avoids_orifice=not self.feeds and row.service.separator == "bladder",
            is_metric=problem.metric_drills,
            atmosphere=plant.atmosphere,
            pipe_bore=self.around.bore,
            likely_resistance=self._likely_resistance,
        )
        reserve = RESERVE if self.feeds or row.service.separator == "none" else 0.0
        fitting = Fitting(
            row.at, throttles, problem.inlet_loss, row.orifice, lambda _: ("", 0.0), reserve, full_bore_port=self.feeds
        )
        self.tuner = Tuner(study, latitude)
        self.designer = _ScreeningDesigner(self.tuner, fitting, row.service)

    def _likely_resistance(self, vessel: Vessel) -> float:
        """As on a single line: it holds back the returning column, or lets the vessel drain gently."""
        if self.feeds:
            return 1.2 * self.rooms[0] / (self.around.flow / 2) ** 2
        inertance = self.around.impedance * self.study.simulator.path.travel_time
        gentle_flow = min(self.rooms) / 3 / self.around.impedance
        return math.sqrt(inertance / (2 * vessel.compliance(self.study.setting))) / gentle_flow

    def first_charge(self) -> Charge:
        """That which was typed, or that which a search begins with. It surely leaves a reserve, where one is needed."""
        row, least = self.row, self.plant.atmosphere + LEAST_PRECHARGE
        if row.precharge or row.liquid_level:
            pressure = row.precharge or (1 - (row.liquid_level or 0)) * self.steady
        elif self.feeds:
            pressure = 0.6 * (self.steady - self.rooms[0] * 0.7)
            pressure = max(pressure, (row.service.ranges.level_band + 0.1) * self.steady)
        else:
            pressure = 0.5 * self.steady if row.service.separator == "none" else self.steady - UNDER_STEADY
        charge = Charge(pressure, row.service.gas_temperature, self.plant.problem.exponent)
        if self.tuner.latitude.searches_charge:
            pressure = pressure if row.service.separator == "none" else max(pressure, least)
            return self.tuner.charged(self._like(1.0, charge), pressure).charge
        return charge

    def _like(self, volume: float, charge: Charge) -> Vessel:
        """A vessel of any volume, like the catalog's best."""
        service = self.row.service
        model = Model("", None, volume, service.most_intake * volume)
        vessel = self.designer.vessel(VesselChoice(model, 1, charge, None, self.row.orifice))
        return vessel._replace(port_area=port_area(service.connection_size or nominal_size(self.around.bore), 1))

    def _throttled(self, vessel: Vessel) -> Vessel:
        if not self.row.searches_orifice:
            return vessel
        return vessel._replace(orifice=min(self.tuner.likely_orifice(vessel), self.around.bore))

    def guess(self) -> float:
        """The volume whose gas could do the work of stopping the flow, within the room that the pressure has."""
        around, room = self.around, self.rooms[0 if self.feeds else 1]
        work = around.impedance * self.study.simulator.path.travel_time * around.flow**2
        volumes = [model.gas_volume for model in self.row.service.products]
        volume = 2 * work * self.steady**2 / room**2 / self.first_charge().pressure
        return min(max(volume, min(volumes)), self.row.service.max_units * max(volumes) / AMPLE)

    def sized(self, volume: float) -> Piece:
        """A vessel of this volume, with a likely charge and orifice."""
        return Piece(self.row, self._throttled(self._like(volume, self.first_charge())))

    def least(self, slack: float = 1.0) -> Piece | None:
        """The least vessel that passes the screen, times the `slack`; None if none does."""
        start = self._for_the_first_swing()
        if start is None:
            return None

        @cache
        def tuned(volume: float) -> Vessel:
            return self.tuner.tuned(self._like(volume, start.charge), with_care=False)

        def excess(volume: float) -> float:
            return self.tuner.screen(tuned(volume)).excess

        volume: float | None = start.volume
        if excess(start.volume) > 0:
            ample = max(4 * start.volume, self.guess())
            if excess(ample) > 0:
                return None
            volume = least_passing(excess, start.volume, ample, 1.3 * start.volume, 2.5 * _TOLERANCE)
        if volume is None:
            return None
        return Piece(self.row, tuned(slack * volume if excess(slack * volume) <= 0 else volume))

    def _for_the_first_swing(self) -> Vessel | None:
        """The gas in service sets the first swing, whatever shell is around it. The shell then follows from the gas."""
        service, charge, guess = self.row.service, self.first_charge(), self.guess()
        codes = ("lowest",) if self.feeds else ("peak", "section_rating")
        volumes = [model.gas_volume for model in service.products]
        smallest, largest = min(volumes), min(8 * AMPLE * guess, service.max_units * max(volumes))

        def excess(volume: float) -> float:
            vessel = self._throttled(self._like(volume, charge))._replace(stop=volume)
            return self.study.first_swing((vessel,), codes).excess

        if excess(guess) > 0 and excess(largest) > 0:
            return None
        volume = least_passing(excess, smallest, largest, guess, _TOLERANCE) or largest
        vessel = self._like(volume, charge)
        if not vessel.reserve or not self.tuner.latitude.searches_charge:
            return vessel
        liquid = self.study.screen((self._throttled(vessel),), codes=("reserve",), first_surge_at=vessel.node)
        shell = (1 - liquid.margins["reserve"].value) / (1 - RESERVE - 0.02)
        least = 0.0 if vessel.level else self.plant.atmosphere + LEAST_PRECHARGE
        vessel = self.tuner.charged(vessel, max(min(charge.pressure / shell, 0.75 * self.steady), least))
        return self._like(max(1.01 * volume * charge.pressure / vessel.charge.pressure, smallest), vessel.charge)

    def _requirement(self, charge: Charge, volume: float) -> Requirement:
        ports = Ports(nominal_size(self.around.bore), widen=True)
        return Requirement(self.row.service, charge, self.highest, volume, ports=ports, most_listed=1)

    def picked(self, like: Piece) -> Piece | None:
        """The best model that passes the screen, sought from a vessel that does. An installed unit is only tuned."""
        vessel = like.protector
        assert isinstance(vessel, Vessel)
        tuner = Tuner(self.study, self.tuner.latitude, known=vessel.orifice)
        designer = _ScreeningDesigner(tuner, self.designer.fitting, self.row.service)
        requirement = self._requirement(vessel.charge, _WORTH_TRYING * vessel.volume if like.is_new else 0.0)
        sizing = VesselPicker(requirement, designer, settle=designer.settle, cancel=self.study.simulator.cancel).pick()
        if not sizing.best:
            return None
        return Piece(self.row, designer.vessel(sizing.best.choice), like.is_new, sizing._replace(picker=None))

    def as_it_is(self, like: Piece | None = None) -> Piece | None:
        """The installed unit; or else the best model that is as large as a vessel, with its charge and orifice."""
        vessel = like.protector if like else self._like(1.0, self.first_charge())
        assert isinstance(vessel, Vessel)
        orifice, likely = self.row.orifice, vessel.orifice
        if likely and not orifice:
            orifice = min(drill_sizes(self.plant.problem.metric_drills), key=lambda bore: abs(bore - likely))

        def settle(search: Search) -> VesselChoice:
            port = search.ports[-1]
            return search.start._replace(port=port, return_orifice=orifice, liquid_level=vessel.level)

        requirement = self._requirement(vessel.charge, vessel.volume if like else 0.0)
        sizing = VesselPicker(requirement, _Unjudged(), settle=settle).pick()
        if not sizing.best:
            return None
        return Piece(self.row, self.designer.vessel(sizing.best.choice), like is not None, sizing._replace(picker=None))
