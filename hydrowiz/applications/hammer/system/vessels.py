"""A vessel at one node of a system: the least that passes, and the model of the catalog that it becomes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Literal, TypeAlias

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

Throttles: TypeAlias = Literal["outflow", "inflow"]
RESERVE = 0.2  # of its volume: what a vessel that feeds the line, or has no separator, must keep as liquid
UNDER_STEADY = 4 * si.PSI  # the usual precharge of a vessel that takes a rise
AMPLE = 8.0  # times the first guess of a volume: where that does not do, no vessel at this node will
_TOLERANCE = 0.04
_GAIN = 0.85  # of its volume: what another charge or orifice must bring a vessel down to
_RETUNED = 0.7  # of the least volume with one charge and orifice: where others are tried
_ROOM_TO_SPARE = -0.05  # an excess
_MOST_SIZES = 8
_WORTH_TRYING = 0.95  # of the least volume. A size may have a port or a precharge that suits it better


class _ScreeningDesigner(Designer):
    """It only screens. A system is proven as a whole, once all its pieces are picked."""

    def vessel(self, choice: VesselChoice) -> Vessel:
        as_found = self.service.installed is not None and not self.service.ranges.charge_loss
        return super().vessel(choice)._replace(as_found=as_found)

    def proof(self, choice: VesselChoice) -> Verdict:
        return self.study.screen((self.vessel(choice),))


class _NoSizeHelps(Exception):
    """So many sizes have failed that the fault lies elsewhere."""


class _Unjudged:
    """The verifier of a picker that is to apply only its plain rules."""

    def verify(self, choice: VesselChoice, *, fine_grid: bool) -> Verification:
        return Verification(0.0, 0.0, 0.0)


def resized(vessel: Vessel, volume: float) -> Vessel:
    """The same vessel, but for its volume."""
    return vessel._replace(volume=volume, stop=vessel.stop * volume / vessel.volume)


def throttles_of(plant: Plant, row: VesselRow) -> Throttles:
    """Unless it is typed, an orifice throttles the way back from the first swing."""
    return row.throttles or ("outflow" if plant.events.sites[row.at].rises else "inflow")


def forms_of(plant: Plant, row: VesselRow) -> Iterator[VesselRow]:
    """What the row leaves worth trying: the usual direction first. One that feeds the line may need no separator."""
    usual = throttles_of(plant, row)
    others: list[Throttles] = ["inflow" if usual == "outflow" else "outflow"]
    for throttles in (usual, *(others if row.throttles is None and row.searches_orifice else ())):
        yield row._replace(throttles=throttles)
        if throttles == "inflow" and row.air_service:
            yield row._replace(throttles=throttles, service=row.air_service)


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
            off_its_stop = max(1.25 * (1 - row.service.most_intake), row.service.ranges.level_band + 0.1)
            pressure = max(0.6 * (self.steady - 0.7 * self.rooms[0]), off_its_stop * self.steady)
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
        return vessel._replace(orifice=self._drill(min(self.tuner.likely_orifice(vessel), 0.7 * self.around.bore)))

    def _drill(self, bore: float) -> float:
        return min(drill_sizes(self.plant.problem.metric_drills), key=lambda drill: abs(drill - bore))

    def guess(self) -> float:
        """The volume whose gas could do the work of stopping the flow, within the room that the pressure has."""
        around = self.around
        if self.feeds:
            ratio = 1 - min(self.rooms[0] / self.steady, 0.7)
        else:
            ratio = max(self.highest / math.sqrt(self.steady * self.plant.places.shut_in(self.row.at)), 1.05)
        work = around.impedance * self.study.simulator.path.travel_time * around.flow**2
        volumes = [model.gas_volume for model in self.row.service.products]
        volume = work / (math.log(ratio) - 1 + 1 / ratio) / self.first_charge().pressure * (3 if self.feeds else 0.7)
        return min(max(volume, min(volumes)), self.row.service.max_units * max(volumes) / AMPLE)

    def sized(self, volume: float) -> Piece:
        """A vessel of this volume, with a likely charge and orifice."""
        return Piece(self.row, self._throttled(self._like(volume, self.first_charge())))

    def least(self, slack: float = 1.0) -> Piece | None:
        """The least vessel that passes the screen, times the `slack`; None if none does.

        A search for the charge and the orifice is slow, so it is made only where those of the first swing do badly.
        """
        if (start := self._for_the_first_swing()) is None:
            return None
        tuner, ample = (
            Tuner(self.study, self.tuner.latitude, known=start.orifice),
            max(4 * start.volume, AMPLE / 2 * self.guess()),
        )

        def least_like(like: Vessel, most: float, guess: float) -> Vessel | None:
            def excess(volume: float) -> float:
                return tuner.screen(resized(like, volume)).excess

            found = least_passing(excess, start.volume, most, guess, 2 * _TOLERANCE)
            return resized(like, found) if found else None

        def retuned(volume: float) -> Vessel | None:
            vessel = tuner.tuned(resized(start, volume)._replace(orifice=self.row.orifice), with_care=False)
            return least_like(vessel, volume, 0.9 * volume) if tuner.screen(vessel).passes else None

        usual = self._throttled(self._like(start.volume, start.charge if start.reserve else self.first_charge()))
        found = least_like(start, ample, start.volume) or least_like(usual, ample, ample)
        found = found or retuned(start.volume / _RETUNED) or retuned(ample)
        for _ in range(2):
            if not found or _RETUNED * found.volume < start.volume or not (less := retuned(_RETUNED * found.volume)):
                break
            found = less
        if found is None:
            return None
        roomier = resized(found, slack * found.volume)
        return Piece(self.row, roomier if tuner.screen(roomier).passes else found)

    def for_the_first_swing(self) -> Piece | None:
        """The least that could pass; None if none does."""
        vessel = self._for_the_first_swing()
        return Piece(self.row, vessel, is_rough=True) if vessel else None

    def _for_the_first_swing(self) -> Vessel | None:
        """The gas in service sets the first swing, whatever shell is around it. The shell then follows from the gas."""
        service, guess = self.row.service, self.guess()
        is_usual = self.feeds != self.study.setting.sites[self.row.at].rises
        limits = self.study.limits.items()
        codes = tuple(code for code, one in limits if not is_usual or one.is_range or one.is_upper != self.feeds)
        volumes = [model.gas_volume for model in service.products]
        smallest, largest = min(volumes), min(4 * AMPLE * guess, service.max_units * max(volumes))

        def excess(like: Vessel, volume: float) -> float:
            return self.study.first_swing((like._replace(volume=volume, stop=volume),), codes)

        def least(like: Vessel) -> Vessel:
            found = least_passing(partial(excess, like), smallest, largest, like.volume, _TOLERANCE)
            return resized(like, found or largest)

        vessel = self._throttled(self._like(guess, self.first_charge()))
        # What even a huge vessel leaves is the hammer of pipes that it does not shield.
        huge = resized(vessel, largest)
        tries = [vessel, huge, *(() if is_usual or not self.row.searches_orifice else [huge._replace(orifice=None)])]
        if not (like := next((one for one in tries if excess(one, one.volume) <= 0), None)):
            return None
        vessel = least(resized(like, guess))
        if not vessel.reserve:
            for variants in (self._higher_charges, self._other_orifices):
                best = min(variants(vessel), key=lambda one: excess(one, _GAIN * one.volume), default=None)
                vessel = (
                    least(resized(best, _GAIN * best.volume))
                    if best and excess(best, _GAIN * best.volume) <= 0
                    else vessel
                )
        if not vessel.reserve or not self.tuner.latitude.searches_charge:
            return vessel
        liquid = self.study.screen((vessel,), codes=("reserve",), first_surge_at=vessel.node).margins["reserve"].value
        pressure = min(vessel.charge.pressure * (1 - RESERVE - 0.02) / (1 - liquid), 0.75 * self.steady)
        charged = self.tuner.charged(
            vessel, max(pressure, 0 if vessel.level else self.plant.atmosphere + LEAST_PRECHARGE)
        )
        return resized(charged, max(1.01 * vessel.volume * vessel.charge.pressure / charged.charge.pressure, smallest))

    def _higher_charges(self, vessel: Vessel) -> list[Vessel]:
        """A line that stands much higher once it is shut in would waste a low precharge in getting there."""
        usual, rest = vessel.charge.pressure, self.study.setting.sites[vessel.node].rest_pressure
        shares = (0.3, 0.6, 0.9) if self.tuner.latitude.searches_charge and rest > 1.15 * usual else ()
        return [self.tuner.charged(vessel, usual + share * (rest - usual)) for share in shares]

    def _other_orifices(self, vessel: Vessel) -> list[Vessel]:
        """The waves that ride on the first swing depend on how well the orifice absorbs them."""
        bores = [share * vessel.orifice for share in (0.5, 0.7, 1.4)] if vessel.orifice and not self.row.orifice else []
        return [vessel._replace(orifice=self._drill(bore)) for bore in bores]

    def _requirement(self, charge: Charge, volume: float) -> Requirement:
        ports = Ports(nominal_size(self.around.bore), widen=True)
        to_bear = max(self.highest, self.plant.places.dead_head(self.row.at))
        return Requirement(self.row.service, charge, to_bear, volume, ports=ports, most_listed=1)

    def picked(self, like: Piece) -> Piece | None:
        """The best model that passes the screen, sought from a vessel that does. An installed unit is only tuned."""
        vessel = like.protector
        assert isinstance(vessel, Vessel)
        tuner = Tuner(self.study, self.tuner.latitude, known=vessel.orifice)
        designer, failed = _ScreeningDesigner(tuner, self.designer.fitting, self.row.service), list[VesselChoice]()

        def settle(search: Search) -> VesselChoice:
            """With the vessel's own charge and orifice, if those pass. Only the first size is worth a search."""
            port = search.ports[-1]
            if self.feeds and like.is_new and not search.start.model.port and not self.row.service.connection_size:
                port = nominal_size(self.around.bore)
            widest = min(vessel.orifice or 0, 0.9 * math.sqrt(4 / math.pi * port_area(port, search.start.number)))
            orifice = self.row.orifice or (self._drill(widest) if widest else None)
            choice = search.start._replace(port=port, return_orifice=orifice, liquid_level=vessel.level)
            if not designer.proof(choice).passes and not failed and not (like.is_new and self.plant.events.is_large):
                choice = designer.settle(search._replace(ports=(port,), fine_grid=False))
            if designer.proof(choice).passes:
                return self._plainest(designer, choice, search.ports[-1:] if self.feeds else search.ports)
            failed.append(choice)
            if len(failed) == _MOST_SIZES:
                raise _NoSizeHelps
            return choice

        requirement = self._requirement(vessel.charge, _WORTH_TRYING * vessel.volume if like.is_new else 0.0)
        try:
            sizing = VesselPicker(requirement, designer, settle=settle, cancel=self.study.simulator.cancel).pick()
        except _NoSizeHelps:
            return None
        if not sizing.best:
            return None
        return Piece(self.row, designer.vessel(sizing.best.choice), like.is_new, sizing._replace(picker=None))

    def _plainest(self, designer: Designer, choice: VesselChoice, ports: Sequence[float | None]) -> VesselChoice:
        """With no orifice, the usual precharge and the model's own port, as far as each leaves it room to spare."""
        enough = max(designer.proof(choice).excess, _ROOM_TO_SPARE)
        changes: list[Callable[[VesselChoice], VesselChoice]] = []
        if self.row.searches_orifice:
            changes.append(lambda one: one._replace(return_orifice=None))
        if not self.feeds and choice.liquid_level is None:
            changes.append(lambda one: one._replace(charge=self.first_charge()))
        changes.append(lambda one: one._replace(port=ports[0]))
        for change in changes:
            plainer = change(choice)
            fits_port = math.pi / 4 * (plainer.return_orifice or 0) ** 2 <= port_area(plainer.port, plainer.number)
            choice = plainer if fits_port and designer.proof(plainer).excess <= enough else choice
        return choice

    def as_it_is(self, like: Piece | None = None) -> Piece | None:
        """The installed unit; or else the best model that is as large as a vessel, with its charge and orifice."""
        vessel = like.protector if like else self._like(1.0, self.first_charge())
        assert isinstance(vessel, Vessel)

        def settle(search: Search) -> VesselChoice:
            port = search.ports[-1]
            return search.start._replace(port=port, return_orifice=vessel.orifice, liquid_level=vessel.level)

        requirement = self._requirement(vessel.charge, vessel.volume if like else 0.0)
        sizing = VesselPicker(requirement, _Unjudged(), settle=settle).pick()
        if not sizing.best:
            return None
        return Piece(self.row, self.designer.vessel(sizing.best.choice), like is not None, sizing._replace(picker=None))
