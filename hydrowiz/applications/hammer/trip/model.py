"""Everything that is worked out for one case, as numbers. `present` puts it in words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz.applications.hammer.checks import line_checks
from hydrowiz.applications.hammer.designer import Designer
from hydrowiz.applications.hammer.trip import inputs as answers
from hydrowiz.applications.hammer.trip import pump_events, steady, studies, vessel_design
from hydrowiz.applications.hammer.trip.inputs import TripInputs
from hydrowiz.applications.hammer.trip.keys import MAX_PRESSURE
from hydrowiz.applications.hammer.trip.pump_events import CheckValveDuty, Startup
from hydrowiz.applications.lines import line_faults
from hydrowiz.applications.questions import ratings, vessel
from hydrowiz.applications.questions.keys import FLUID
from hydrowiz.equipment.keys import SPECIFIC_GRAVITY
from hydrowiz.equipment.requirement import at_least, at_most
from hydrowiz.forms.case import Case
from hydrowiz.physics.liquids import bears_air
from hydrowiz.results.result import Check, Value
from hydrowiz.study.conditions import Ranges
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.fatigue import following
from hydrowiz.study.proof import Study
from hydrowiz.study.verdict import Verdict
from hydrowiz.transient import Stretch
from hydrowiz.units import kinds

_START_CODES = {"boils": "start_boils", "lowest": "start_boils", "stop": "stop_when_filled"}
_START_CODES |= {code: code for code in ("fatigue", "start_fatigue")}


class TripPlant(NamedTuple):
    """A case, solved. With no `design` the bare line is safe.

    `bare` is the verdict on the line without a vessel, and `nominal` the same at the nominal point alone. The start
    and the check valve are studied only for a line that is safe in the trip, with its vessel if it has one.
    """

    case: Case
    route: studies.Route
    bare_study: Study
    designer: Designer
    bare: Verdict
    nominal: Verdict
    design: vessel_design.VesselDesign | None = None
    start: Startup | None = None
    check_valve: CheckValveDuty | None = None
    flywheel: float | None = None

    @property
    def inputs(self) -> TripInputs:
        """The case's answers."""
        return self.route.inputs

    @property
    def vessel(self) -> Vessel | None:
        """The pick, or the installed unit."""
        best = self.design.sizing.best if self.design else None
        return self.designer.vessel(best.choice) if best else None

    @property
    def is_safe(self) -> bool:
        """Whether the line stays within its bounds, bare or with its vessel."""
        return self.design is None or (self.design.sizing.best is not None and self.design.sizing.best.fits)

    @property
    def slam_impedance(self) -> float:
        """ρ·a at the pump, with the fastest wave: the slam for each m/s at which the check valve shuts."""
        main = self.inputs.main
        return main.density * main.sections[0].wave_speed * (1 + self.bare_study.ranges.wave_speed)

    @property
    def slam_limit(self) -> float:
        """The limit at the pump. Where a rating leaves no room for any check valve, the quickest may slam past it.

        That is over in an instant, so it draws on the code's allowance for a rare event. A typed limit is exact.
        """
        inputs, case = self.inputs, self.case
        if case.given(MAX_PRESSURE) or not answers.is_limit_a_rating(case):
            return inputs.limit_at_pump
        quickest = inputs.service_pressure + 1.01 * pump_events.QUICKEST_CHECK_VALVE * self.slam_impedance
        return max(inputs.limit_at_pump, min(quickest, ratings.allowed_in(case, "surge")[0]))

    @property
    def max_reverse_velocity(self) -> float:
        """That whose slam just reaches the limit, on top of the pressure in service, which has only just gone."""
        return (self.slam_limit - self.inputs.service_pressure) / self.slam_impedance

    @property
    def bears_air(self) -> bool:
        """Whether an air valve may let air into the liquid."""
        return bears_air(self.case[FLUID], self.case[SPECIFIC_GRAVITY])

    def air_check(self) -> Check | None:
        """The fault of air valves that would open on a liquid that may burn or react."""
        least, atmosphere = self.inputs.min_pressure, self.inputs.main.atmosphere
        if self.bears_air or not self.inputs.air_valves or least >= atmosphere:
            return None
        return at_least("air_in_liquid", Value("Lowest pressure allowed", least, kinds.PRESSURE), atmosphere)

    def slam_check(self) -> Check | None:
        """The slam of a known check valve. With none, whether any would do, unless the limit is only our default."""
        inputs, case = self.inputs, self.case
        if inputs.reverse_velocity is not None:
            peak = inputs.service_pressure + self.slam_impedance * inputs.reverse_velocity
            return at_most("slam", Value("Peak of the check valve's slam", peak, kinds.PRESSURE), self.slam_limit)
        if not case.given(MAX_PRESSURE) and not answers.is_limit_a_rating(case):
            return None
        allowed = Value("Reverse velocity that the line bears", self.max_reverse_velocity, kinds.VELOCITY)
        return at_least("no_check_valve", allowed, pump_events.QUICKEST_CHECK_VALVE)

    @property
    def other_peak(self) -> float:
        """The highest pressure at the vessel in the start, or in a slam that may pass the limit."""
        start = self.start.verdict.pressure_range(studies.DISCHARGE)[1] if self.start else 0.0
        return max(start, self.slam_limit) if self.slam_limit > self.inputs.limit_at_pump else start

    def pump_checks(self) -> list[Check]:
        """The start and the slam of a design that passes, for its table of checks."""
        checks = [slam] if self.check_valve and (slam := self.slam_check()) else []
        if self.start:
            found = line_checks(self.start.verdict, self.route.locate, self.bare_study.ranges, self.case.show)
            peak = next(check for check in found if check.code == "peak")
            checks.insert(0, peak._replace(code="start_peak", value=peak.value._replace(label="Peak at the start")))
            checks += [check for check in found if check.code == "start_fatigue"]
        return checks

    def start_check(self) -> Check | None:
        """What the start does wrong, if anything."""
        return self.start_fault(self.start.verdict) if self.start else None

    def start_fault(self, verdict: Verdict) -> Check | None:
        """The same for any verdict on a start."""
        if verdict.passes:
            return None
        check = line_checks(verdict, self.route.locate, self.bare_study.ranges, self.case.show)[0]
        return check._replace(code=_START_CODES.get(check.code, "start_over_limit"), time=None)


def plant_of(case: Case, troughs: Sequence[Stretch] = (), tries: int = 2) -> TripPlant:
    """Run the bare line, and then as much more as the case calls for.

    If a plastic pipe's fatigue leaves the design no sensible start, it is made again to keep the trip above `troughs`.
    """
    inputs, service = answers.inputs_of(case), vessel.service_of(case)
    route = studies.Route(inputs, service.ranges, case.show, case.cancel, troughs)
    study = route.study(studies.bare_trips(inputs))
    designer = vessel_design.designer_of(case, route, study.of(studies.vessel_trips(inputs)), service)
    nominal = study.of(study.events, Ranges(*[service.gas_temperature] * 3)).prove((), to_the_end=True)
    plant = TripPlant(case, route, study, designer, study.prove(()) if nominal.passes else nominal, nominal)

    at_rest = steady.rest_check(inputs, case.show)
    blocker = line_faults.failed_check(case, *case.derived(answers.rating_in_service))
    blocker = blocker or plant.air_check() or (None if at_rest.passed else at_rest)
    needs_vessel = service.installed or not plant.bare.passes
    if not blocker and not needs_vessel:
        plant = plant._replace(check_valve=pump_events.check_valve_duty(inputs, study, ()))
    if (needs_vessel or plant.check_valve) and (slam := plant.slam_check()) and not slam.passed:
        blocker = blocker or slam
    if blocker or needs_vessel:
        plant = plant._replace(design=vessel_design.design(case, inputs, designer, blocker))
    if not blocker and not plant.bare.passes:
        plant = plant._replace(flywheel=pump_events.flywheel_that_does(inputs, study))
    if not plant.is_safe:
        return plant
    protection = (plant.vessel,) if plant.vessel else ()
    if protection:
        plant = plant._replace(check_valve=pump_events.check_valve_duty(inputs, designer.study, protection))
    if at_rest_study := designer.tuner.filling:
        stop = designer.study.prove(protection) if protection else plant.bare
        start = pump_events.startup(inputs, following(at_rest_study, stop), protection)
        plant, may_grow = plant._replace(start=start), tries and not service.installed
        higher = pump_events.troughs_to_keep(inputs, at_rest_study, protection, start) if may_grow else []
        if higher and (larger := plant_of(case, [*troughs, *higher], tries - 1)).is_safe:
            return larger
        if (design := plant.design) and plant.vessel and start.verdict.passes:
            least = design.design_volume
            least = pump_events.volume_for_start(designer.study, at_rest_study, plant.vessel, start.ramp, least)
            plant = plant._replace(design=design._replace(design_volume=least))
    too_hard = plant.start_check()
    return plant._replace(design=vessel_design.design(case, inputs, designer, too_hard)) if too_hard else plant
