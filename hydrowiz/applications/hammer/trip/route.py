"""The questions about a main's route, and the refusal of a route that its pipes or its levels contradict."""

from __future__ import annotations

from bisect import bisect_left
from operator import lt

from hydrowiz.applications.hammer.trip import inputs
from hydrowiz.applications.hammer.trip.inputs import BY_FILE, BY_POINTS, BY_RISE
from hydrowiz.applications.hammer.trip.keys import CHAINAGE, PROFILE_FILE
from hydrowiz.applications.hammer.trip.rising_main import Survey
from hydrowiz.applications.questions import piping
from hydrowiz.errors import InputError, quoted
from hydrowiz.forms import readers
from hydrowiz.forms.questions import Default, Item, NoDefault, OneOf, Question, Repeat, When
from hydrowiz.forms.readers import Choice, Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pipes.profile import (
    CHAINAGE_RANGE,
    ELEVATION_RANGE,
    MAX_POINTS,
    OUT_OF_ORDER_CURE,
    without_station_mark,
)
from hydrowiz.units import kinds

LENGTH_TOLERANCE = 0.02  # by which the pipe may be longer or shorter than its profile
_ON_THE_LINE = 10.0  # Pa: a point that lies a millimetre above the grade line lies on it


class _Chainage(Quantity):
    """A length, which may be written as a surveyor's station."""

    def read(self, text: str, case: CaseView) -> float:
        return super().read(without_station_mark(text), case)

    def with_explicit_unit(self, text: str, system: str) -> str:
        return super().with_explicit_unit(without_station_mark(text), system)


def _length(case: CaseView, meters: float) -> str:
    return case.show(meters, kinds.LENGTH, 6)


def _copy_number(case: CaseView) -> int:
    """Which copy of its Repeat a view of the case is in."""
    return int(case.scope.split(".")[1])


def _check_order(case: CaseView, chainage: float) -> None:
    number = _copy_number(case)
    # An earlier point that is itself out of order has no value, and has its own fault.
    before = case.peek(f"profile.{number - 1}.chainage")
    if before is not None and chainage <= before:
        words = f"Point {number}, at {_length(case, chainage)}, is not past point {number - 1}"
        raise InputError("out_of_order", f"{words}, at {_length(case, before)}. {OUT_OF_ORDER_CURE}")


def _is_last_section(case: CaseView) -> bool:
    return _copy_number(case) == case.count("pipes")


def _length_before(case: CaseView) -> float:
    return sum(section[piping.LENGTH] for section in case.copies("pipes")[: _copy_number(case) - 1])


def _rest_of_profile(case: CaseView) -> float:
    profile = case.derived(inputs.surveyed_profile) if _is_last_section(case) else None
    if profile is None:
        raise NoDefault
    if profile.span - _length_before(case) < 0.01:
        raise NoDefault(f"The sections before it already reach the profile's end, {_length(case, profile.span)} along.")
    return profile.span - _length_before(case)


def _check_length(case: CaseView, length: float) -> None:
    profile = case.derived(inputs.surveyed_profile) if _is_last_section(case) else None
    if profile is None:
        return
    total = _length_before(case) + length
    too_long = total > (1 + LENGTH_TOLERANCE) * profile.span and total > (1 + LENGTH_TOLERANCE) * profile.slope_length()
    if too_long or total < (1 - LENGTH_TOLERANCE) * profile.span:
        last = point_name(case, profile.chainages[-1])
        raise InputError(
            "contradiction",
            f"The pipe is {_length(case, total)} long, but the profile runs {_length(case, profile.span)}, to {last}."
            " Correct one of them, or leave this length empty to have it from the profile.",
        )


def point_name(case: CaseView, chainage: float) -> str:
    """A point of the route as the user knows it: by its number, its row in the file, or its section."""
    profile, at = case.derived(inputs.profile_of), f"chainage {_length(case, chainage)}"
    index = bisect_left(profile.chainages, chainage - 1e-6)
    if index == len(profile.chainages) or profile.chainages[index] > chainage + 1e-6:
        return at
    if case.side("profile_by") == BY_RISE:
        return f"the end of section {index} ({at})" if index else "the pump"
    return f"the file's row {profile.rows[index]} ({at})" if profile.rows else f"point {index + 1} ({at})"


def check_delivery(case: CaseView, _: float) -> None:
    """Refuse a delivery that needs no pump, or that leaves a point above the grade line or boiling."""
    main = inputs.main_of(case)  # not remembered, or the rules that follow would use a main that is refused here
    if main.duty_head < 0.01:
        fall, friction = main.suction_level - main.delivery_level, main.friction_head
        raise InputError(
            "contradiction",
            f"The delivery lies {_length(case, fall)} under the suction level, and friction takes only"
            f" {case.show(friction, kinds.LENGTH)}, so this flow needs no pump. Check both levels and their datum."
            " For a valve that shuts on a gravity main, use surge.",
        )
    lowest = Survey(main).under(main.grade_line(main.flow)).lowest(with_outlet=True)
    name = point_name(case, lowest.chainage)
    if lowest.pressure < main.atmosphere - _ON_THE_LINE:
        height = case.show((main.atmosphere - lowest.pressure) / main.weight, kinds.LENGTH, 3)
        cure = "Raise the delivery by that much"
        if lowest.chainage < main.profile.chainages[-1]:
            cure += ", or end the main at that summit, since the liquid falls freely from there"
        raise InputError("contradiction", f"The pipe at {name} lies {height} above the steady grade line. {cure}.")
    if lowest.pressure <= main.vapor_pressure:
        steady, vapor = (case.show(pressure, kinds.PRESSURE) for pressure in (lowest.pressure, main.vapor_pressure))
        words = f"In service the pressure at {name} is {steady}, and the line parts at {vapor}."
        raise InputError("contradiction", f"{words} Raise the delivery.")


def check_air_valve(case: CaseView, chainage: float) -> None:
    """Refuse an air valve that is not between the pump and the outlet, or that stands on another."""
    profile = case.derived(inputs.profile_of)
    start, end, near = profile.chainages[0], profile.chainages[-1], 1e-4 * profile.span
    if not start + near < chainage < end - near:
        ends = f"the pump, at {_length(case, start)}, and the outlet, at {_length(case, end)}"
        raise InputError("contradiction", f"An air valve must stand between {ends}. Correct its distance.")
    for number, other in enumerate(case.copies("air_valves")[: _copy_number(case) - 1], 1):
        if abs(other[CHAINAGE] - chainage) < near:
            raise InputError("conflict", f"Air valve {number} stands there too. Give one valve with both their areas.")


def _file_settings(case: CaseView) -> dict[str, str | None]:
    """How to read the survey. The columns' defaults come from the file, so only what was typed is passed on."""
    return {"unit": case[PROFILE_UNIT]} | {
        key: case.answers.get(key) for key in ("chainage_column", "elevation_column")
    }


ALONG_THE_ROUTE = _Chainage(kinds.LENGTH, *CHAINAGE_RANGE)
_POINTS = Repeat(
    "profile",
    "Point",
    (
        Question(
            "chainage",
            "Distance",
            ALONG_THE_ROUTE,
            "The distance from the pump, or a survey's chainage. The first point is the pump, and the last the outlet."
            " Rows of distance and elevation can be pasted from a spreadsheet.",
            check=_check_order,
        ),
        Question(
            "elevation",
            "Elevation",
            Quantity(kinds.LENGTH, *ELEVATION_RANGE),
            "The pipe's height there, on any datum. The suction and delivery levels use the same one.",
        ),
    ),
    limit=MAX_POINTS,
    least=2,
    flat=False,
    help="Add a point for every summit, low point and change of slope, and end at the outlet.",
    columns=("chainage", "elevation"),
    passes_checks=lambda columns: all(map(lt, columns["chainage"], columns["chainage"][1:])),
)
PROFILE_UNIT: Question[str | None] = Question(
    "profile_unit",
    "Unit in the file",
    Choice(
        ("m", "ft", "km", "mi"),
        {"meters": "m", "metres": "m", "feet": "ft", "kilometers": "km", "kilometres": "km", "miles": "mi"},
    ),
    "The unit of the file's numbers, if its headings name none. With km or mi, the elevations are in m or ft.",
    optional=True,
)
_FILE = (
    Question(
        "profile_file",
        "Profile file",
        readers.File("profile", (".csv", ".tsv", ".txt", ".xlsx"), _file_settings),
        "A survey's CSV or XLSX file, with columns headed like 'chainage (m)' and 'elevation (m)'.",
        note=lambda case, profile: f"from {quoted(profile.chainage_column)} and {quoted(profile.column)}",
    ),
    PROFILE_UNIT,
    Question(
        "chainage_column",
        "Chainage column",
        readers.Reader(),
        "The heading or the letter of the file's column of distances along the route.",
        default=Default("by the file's headings", lambda case: case[PROFILE_FILE].chainage_column),
        more=True,
    ),
    Question(
        "elevation_column",
        "Elevation column",
        readers.Reader(),
        "The heading or the letter of the file's column of the pipe's levels.",
        default=Default("by the file's headings", lambda case: case[PROFILE_FILE].column),
        more=True,
    ),
)
PROFILE = OneOf(
    "profile_by",
    "Profile given by",
    "The summits decide how far the pressure may fall, so give them all. For a plain slope, the rise of each pipe"
    " section will do.",
    {BY_POINTS: (_POINTS,), BY_FILE: _FILE, BY_RISE: ()},
)


def _with_profile(item: Item) -> Item:
    """A section's question, as it is asked beside a profile."""
    if isinstance(item, Question) and item.key == "length":
        return item._replace(
            default=Default("the rest of the profile", _rest_of_profile), check=_check_length, usual=(1, 200_000)
        )
    return item


_RISE = piping.RISE._replace(when=When("without a profile", lambda case: case.side("profile_by") == BY_RISE))
_SECTIONS = piping.pipes_question("from the pump to the outlet", _RISE)
PIPES = _SECTIONS._replace(items=[_with_profile(item) for item in _SECTIONS.items])
