"""The main as a chain of parts, and what can be said of it before the case is complete."""

from __future__ import annotations

import math

from hydrowiz.applications.hammer.trip import keys
from hydrowiz.applications.hammer.trip.inputs import sections_of
from hydrowiz.applications.measured.trace import TRACE_KEYS
from hydrowiz.applications.questions.keys import INSIDE_DIAMETER, LENGTH, SIZE
from hydrowiz.applications.questions.vessel_sketch import vessel_part
from hydrowiz.forms.view import CaseView
from hydrowiz.results.result import Check, Result
from hydrowiz.results.sketch import Sketch, SketchPart, joined
from hydrowiz.units import kinds

_PROFILE_KEYS = ("profile", "profile_by", "profile_file", "profile_unit", "chainage_column", "elevation_column")
_LINE_KEYS = (
    *_PROFILE_KEYS,
    "fluid",
    "min_pressure",
    "max_pressure",
    "relief_pressure",
    "friction_factor",
    "wave_speed",
)
_PUMP_KEYS = ("flow", "speed", "efficiency", "shutoff_head", "inertia", "start_time", *TRACE_KEYS)


def preview(case: CaseView) -> str:
    """Joukowsky's fall, as soon as the pipe and the flow are known."""
    first = case.derived(sections_of)[0]
    fall = case.density() * first.wave_speed * case[keys.FLOW] / first.area
    return f"A sudden stop drops the pressure by {case.show(fall, kinds.DIFFERENCE, 3)}"


def sketch(case: CaseView, result: Result | None) -> Sketch:
    """From the sump to the outlet, with the lowest pressure marked on its section."""
    vessel = vessel_part(case, result)
    parts = [
        SketchPart("tank", case.words(keys.SUCTION_LEVEL), ["suction_level"]),
        SketchPart("pump", case.words(keys.FLOW), _PUMP_KEYS),
        SketchPart("check_valve", keys=["reverse_velocity"]),
        vessel._replace(keys=[*vessel.keys, "liquid_level"]),
    ]
    delivery = case.words(keys.DELIVERY_LEVEL) or case.words(keys.DELIVERY_PRESSURE)
    outlet = SketchPart("tank", delivery, ["delivery_by", "delivery_level", "delivery_pressure"])
    return Sketch("", [*parts, *_line(case, result), outlet])


def _lowest(result: Result | None) -> Check | None:
    checks = result.checks if result else ()
    return next((check for check in checks if check.code in ("lowest", "boils", "low_at_rest")), None)


def _line(case: CaseView, result: Result | None) -> list[SketchPart]:
    """The sections, cut where air valves stand on them."""
    origin = case.peek("profile.1.chainage") or 0.0
    if surveyed := case.peek(keys.PROFILE_FILE):
        origin = surveyed.chainages[0]
    valves = sorted(
        ((valve.peek(keys.CHAINAGE) or origin) - origin, number, valve.words(keys.CHAINAGE))
        for number, valve in enumerate(case.copies("air_valves"), start=1)
    )
    sections = case.copies("pipes")
    pieces: list[tuple[float, SketchPart]] = []  # each with the distance from the pump at which it ends
    end = 0.0
    for number, section in enumerate(sections, start=1):
        start, end = end, end + (section.peek(LENGTH) or 0.0)
        reach = end if number < len(sections) else math.inf  # the last section takes whatever is left
        size = section.words(SIZE) or section.words(INSIDE_DIAMETER)
        pipe = SketchPart("pipe", joined(section.words(LENGTH), size), [f"pipes.{number}", *_LINE_KEYS])
        while valves and valves[0][0] <= reach:
            distance, count, words = valves.pop(0)
            before = pipe._replace(label=joined(_length_words(case, distance - start), size))
            valve = SketchPart("air_valve", f"at {words}" if words else "", [f"air_valves.{count}"])
            pieces += [(distance, before), (distance, valve)]
            start, pipe = distance, pipe._replace(label=_length_words(case, end - distance))
        pieces.append((reach, pipe))

    parts = [part for _, part in pieces]
    if (lowest := _lowest(result)) and lowest.distance is not None:
        index = next(index for index, (end, _) in enumerate(pieces) if lowest.distance <= end + 1e-6)
        place = lowest.where.replace("chainage ", "").removesuffix(" from the pump")
        parts[index] = parts[index]._replace(mark=f"lowest {case.show(lowest.value.si, kinds.PRESSURE, 3)} {place}")
    return parts


def _length_words(case: CaseView, length: float) -> str:
    return case.show(length, kinds.LENGTH) if length > 0 else ""
