"""The proof of a main's vessel once more, over other ranges or at another flow."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from hydrowiz.applications.hammer.designer import Designer
from hydrowiz.applications.hammer.trip import studies, vessel_design
from hydrowiz.applications.hammer.trip.inputs import inputs_of
from hydrowiz.applications.hammer.trip.model import TripPlant
from hydrowiz.equipment.presentation import Retrial
from hydrowiz.equipment.requirement import Service, Verification, Verifier, VesselChoice, WithRules
from hydrowiz.results.result import Check
from hydrowiz.study.fatigue import following
from hydrowiz.study.proof import Study
from hydrowiz.units import kinds


class _AtItsLevel(NamedTuple):
    """A vessel with no separator is kept at its level, so its air grows with the pressure in service, by `times`."""

    verifier: Verifier
    times: float

    def verify(self, choice: VesselChoice, *, fine_grid: bool) -> Verification:
        if choice.liquid_level is not None:
            choice = choice._replace(charge=choice.charge._replace(pressure=self.times * choice.charge.pressure))
        return self.verifier.verify(choice, fine_grid=fine_grid)


def retrial(plant: TripPlant) -> Retrial:
    """At another flow the pump is one with that duty. The line keeps its limits, its air valves and its start."""
    case, own = plant.case, plant.inputs

    def at_flow(service: Service, flow: float) -> Verifier:
        typed = case.show.typed
        other = case.varied({"flow": typed(flow, kinds.FLOW), "max_pressure": typed(own.max_pressure, kinds.PRESSURE)})
        if faults := other.faults():
            raise faults[0]
        inputs = inputs_of(other)._replace(
            min_pressure=own.min_pressure, weak_sections=own.weak_sections, air_valves=own.air_valves
        )
        route = studies.Route(inputs, service.ranges, case.show, case.cancel, plant.route.troughs)
        designer = vessel_design.designer_of(case, route, route.study(studies.vessel_trips(inputs)), service)
        verifier = _with_the_pump(plant._replace(route=route), designer)
        return _AtItsLevel(verifier, inputs.service_pressure / own.service_pressure)

    return Retrial(lambda service: _with_the_pump(plant, plant.designer.within(service)), own.main.flow, at_flow)


def _with_the_pump(plant: TripPlant, designer: Designer) -> Verifier:
    """The trip, and then the slam of the check valve and the start in the time that the result states."""
    filling, pump = designer.tuner.filling, plant.inputs.pump
    start = filling and filling.of([studies.start(plant.start.ramp if plant.start else pump.start_time)])

    def faults(choice: VesselChoice, fine_grid: bool) -> Iterator[Check | None]:
        yield plant.slam_check()
        if start:
            protection = (designer.vessel(choice),)
            judge = Study.prove if fine_grid else Study.screen
            yield plant.start_fault(judge(following(start, judge(designer.study, protection)), protection))

    return WithRules(designer, faults)
