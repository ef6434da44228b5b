"""What a main suffers with no transient at all: in service, and at rest. No vessel cures either."""

from __future__ import annotations

import math

from hydrowiz.applications.hammer.trip.inputs import TripInputs
from hydrowiz.applications.hammer.trip.rising_main import AirValveSite, Place
from hydrowiz.equipment.requirement import at_least
from hydrowiz.physics.pipes.profile import Profile
from hydrowiz.results.result import Check, Value
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

_LEVEL = 10.0  # Pa: a pipe that lies a millimetre above a grade line lies on it
_OUTLET_SHARE = 0.01  # of the line's length that counts as the outlet
_TOO_LITTLE_TO_VENT = 100.0  # Pa over the atmosphere, at an air valve with the line at rest


def last_checked_chainage(profile: Profile) -> float:
    """Where the outlet begins. Past it the lowest pressure is checked only at the profile's own points."""
    return profile.chainages[-1] - profile.span * _OUTLET_SHARE


def where(inputs: TripInputs, place: Place, show: Display) -> str:
    """A place on the line, to follow a pressure in a sentence."""
    profile = inputs.main.profile
    for end, words in ((profile.chainages[0], "at the pump"), (profile.chainages[-1], "at the outlet")):
        if math.isclose(place.chainage, end, abs_tol=1e-5 * profile.span):
            return words
    return at_chainage(profile, place.chainage, show)


def at_chainage(profile: Profile, chainage: float, show: Display) -> str:
    """A place as its distance from the pump, unless the survey counts from somewhere else."""
    length = show(chainage, kinds.LENGTH, 5 if chainage >= 1e4 else 4)
    return f"at chainage {length}" if profile.chainages[0] else f"at {length} from the pump"


def stays_open(inputs: TripInputs, valve: AirValveSite) -> bool:
    """Whether an air valve stands so high that the line at rest cannot drive its air out again."""
    main = inputs.main
    return main.pressure_at(valve.chainage, inputs.rest_flow) < main.atmosphere + _TOO_LITTLE_TO_VENT


def drains_at_rest(inputs: TripInputs) -> bool:
    """Whether an air valve stands at or above the level at rest, so that air stays in the line once the pump stops."""
    return any(stays_open(inputs, valve) for valve in inputs.air_valves)


def grade_at_rest(inputs: TripInputs) -> Profile:
    """The grade line once the swing has died. An air valve above it holds the liquid at the valve's own level."""
    main = inputs.main
    line = main.grade_line(inputs.rest_flow)
    held = max((main.profile.elevation_at(valve.chainage) for valve in inputs.air_valves), default=-1e9)
    return line._replace(elevations=[max(level, held) for level in line.elevations])


def lowest_at_rest(inputs: TripInputs) -> Place:
    """The lowest pressure at rest. The outlet is exempt, but not the pipe that leads up to it."""
    main, grade = inputs.main, grade_at_rest(inputs)
    near_outlet = last_checked_chainage(main.profile)
    head = grade.elevation_at(near_outlet) - main.profile.elevation_at(near_outlet)
    return min(inputs.survey.under(grade).lowest(), Place(main.atmosphere + main.weight * head, near_outlet))


def rest_check(inputs: TripInputs, show: Display) -> Check:
    """The line at rest against its lower bound."""
    place = lowest_at_rest(inputs)
    check = at_least("low_at_rest", Value("Lowest at rest", place.pressure, kinds.PRESSURE), inputs.min_pressure)
    passed, distance = place.pressure >= inputs.min_pressure - _LEVEL, inputs.main.distance_at(place.chainage)
    return check._replace(passed=passed, where=where(inputs, place, show), distance=distance)
