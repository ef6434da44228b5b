"""The answers of a trip case, read once into typed objects. Call each function of a case through `case.derived`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, NamedTuple

from hydrowiz.applications.hammer.trip import keys
from hydrowiz.applications.hammer.trip.rising_main import AirValveSite, Pressures, RisingMain, Survey
from hydrowiz.applications.questions import fatigue, piping, ratings
from hydrowiz.equipment.keys import VAPOR_PRESSURE
from hydrowiz.forms.case import Case
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pipes.profile import Profile
from hydrowiz.physics.pumps import pump_trip
from hydrowiz.units import si

if TYPE_CHECKING:
    from hydrowiz.transient import Section

BY_POINTS, BY_FILE, BY_RISE = "points", "a file", "each section's rise"


class PumpSet(NamedTuple):
    """All the pumps that stop together, as one. `speed` is in turns a second."""

    speed: float
    shaft_power: float
    shutoff_head: float
    inertia: float
    inertia_is_given: bool
    start_time: float
    start_time_is_given: bool

    def run_down(self, inertia: float) -> float:
        """The time in which the set would fall to half its speed if it had this inertia."""
        return pump_trip.run_down_time(inertia, self.speed, self.shaft_power)


class RatedSection(NamedTuple):
    """A section and the pressure that it may bear. `start` and `end` are chainages."""

    number: int
    start: float
    end: float
    rating: float


class TripInputs(NamedTuple):
    """A whole case, but for the answers about the vessel."""

    main: RisingMain
    survey: Survey
    pump: PumpSet
    air_valves: Sequence[AirValveSite]
    min_pressure: float
    max_pressure: float
    weak_sections: Sequence[RatedSection]  # those rated under `max_pressure`, which are held to their own rating
    fatigue_sections: Sequence[RatedSection]  # the plastic ones, each with the range of pressure that it may see
    reverse_velocity: float | None
    inertance: float
    duty_pressure: float  # what the pump adds in service
    droop: float  # the pump's rise falls by this × the square of the flow
    rest_flow: float  # what runs on through the stopped pump, if the sump stands above the delivery
    service_pressure: float  # at the pump
    rest_pressure: float  # at the pump

    @property
    def limit_at_pump(self) -> float:
        """The highest pressure allowed there."""
        return min([self.max_pressure, *(weak.rating for weak in self.weak_sections if weak.number == 1)])


def surveyed_profile(case: CaseView) -> Profile | None:
    """The profile that was typed or read from a file, if there is one."""
    side = case.side("profile_by")
    if side == BY_RISE:
        return None
    if side == BY_FILE:
        return case[keys.PROFILE_FILE]
    return Profile(case.column("profile", keys.CHAINAGE), case.column("profile", keys.ELEVATION))


def profile_of(case: CaseView) -> Profile:
    """The profile, or else the sections' rises from an elevation of zero."""
    if surveyed := case.derived(surveyed_profile):
        return surveyed
    pipes = case.derived(piping.pipes_of)
    return Profile(
        list(accumulate((pipe.length for pipe in pipes), initial=0.0)),
        list(accumulate((pipe.rise for pipe in pipes), initial=0.0)),
    )


def sections_of(case: CaseView) -> list[Section]:
    """Every section, with its wave speed and its friction factor in service."""
    from hydrowiz.transient import Section  # the engine is not loaded until a case needs it

    given = case[keys.FRICTION_FACTOR]
    return [
        Section(pipe.length, pipe.bore, pipe.wave_speed, pipe.friction_factor if given is None else given)
        for pipe in piping.flowing(case, case[keys.FLOW])
    ]


def main_of(case: CaseView) -> RisingMain:
    """The line in service."""
    profile, delivery_level = case.derived(profile_of), case[keys.DELIVERY_LEVEL]
    if delivery_level is None:
        delivery_level = profile.elevations[-1] + case.gauge(keys.DELIVERY_PRESSURE) / (case.density() * si.GRAVITY)
    return RisingMain(
        profile,
        case.derived(sections_of),
        case.density(),
        case[VAPOR_PRESSURE],
        case.atmosphere,
        case[keys.FLOW],
        case[keys.SUCTION_LEVEL],
        delivery_level,
    )


def survey_of(case: CaseView) -> Survey:
    """The points at which the pressure is checked."""
    return Survey(case.derived(main_of))


def steady_pressures(case: CaseView) -> Pressures:
    """The pressure at each of those points in service."""
    main = case.derived(main_of)
    return case.derived(survey_of).under(main.grade_line(main.flow))


def shaft_power_of(case: CaseView) -> float:
    """Of all the pumps in service."""
    main = case.derived(main_of)
    return main.weight * main.duty_head * main.flow / case[keys.EFFICIENCY]


def rated_sections(case: CaseView) -> list[RatedSection]:
    """Every section, with what it may bear in a trip."""
    ends, limits = pairwise(case.derived(main_of).joints()), ratings.section_limits(case, "surge")
    return [
        RatedSection(number, start, end, limit)
        for number, ((start, end), limit) in enumerate(zip(ends, limits, strict=True), start=1)
    ]


def rating_in_service(case: CaseView) -> tuple[ratings.LineRating, float]:
    """The line's rating as seen from the pump, and the pressure there."""
    steady, sections = case.derived(steady_pressures), case.derived(rated_sections)
    at_pump = float(steady.pressures[0])
    return ratings.rating_under(case, [steady.highest(s.start, s.end).pressure - at_pump for s in sections]), at_pump


def is_limit_a_rating(case: Case) -> bool:
    """Whether the pump's end of the line may not go past its limit for the pipe's own sake."""
    return not si.exceeds(case.derived(rated_sections)[0].rating, case[keys.MAX_PRESSURE])


def inputs_of(case: Case) -> TripInputs:
    """The whole case."""
    main = case.derived(main_of)
    pump = PumpSet(
        case[keys.SPEED],
        case.derived(shaft_power_of),
        case[keys.SHUTOFF_HEAD],
        case[keys.INERTIA],
        case.given(keys.INERTIA),
        case[keys.START_TIME],
        case.given(keys.START_TIME),
    )
    valves = [
        AirValveSite(valve[keys.CHAINAGE], valve[keys.INLET], valve[keys.OUTLET]) for valve in case.copies("air_valves")
    ]
    pump_loss = max(pump.shutoff_head - main.duty_head, 0.0)
    fall = main.suction_level - main.delivery_level
    rest_flow = main.flow * math.sqrt(fall / (pump_loss + main.friction_head)) if fall > 0 else 0.0
    rated = case.derived(rated_sections)
    return TripInputs(
        main=main,
        survey=case.derived(survey_of),
        pump=pump,
        air_valves=sorted(valves),
        min_pressure=case[keys.MIN_PRESSURE],
        max_pressure=case[keys.MAX_PRESSURE],
        weak_sections=[section for section in rated if si.exceeds(case[keys.MAX_PRESSURE], section.rating)],
        fatigue_sections=[
            section._replace(rating=allowed)
            for section, allowed in zip(rated, fatigue.section_ranges(case), strict=True)
            if allowed
        ],
        reverse_velocity=case[keys.REVERSE_VELOCITY],
        inertance=main.inertance,
        duty_pressure=main.weight * main.duty_head,
        droop=main.weight * pump_loss / main.flow**2,
        rest_flow=rest_flow,
        service_pressure=main.pressure_at(main.profile.chainages[0], main.flow),
        rest_pressure=main.pressure_at(main.profile.chainages[0], rest_flow),
    )
