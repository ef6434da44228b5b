"""One rating of a line for every duty, and what it does to a limit.

A pressure here is absolute, and is that at the duty's reference point (the start of its first section) unless it is
said to be a section's own. `line_faults` turns what no vessel can mend into a verdict.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from hydrowiz.applications.questions.keys import FILL_TEMPERATURE, INITIAL_TEMPERATURE, MAX_TEMPERATURE
from hydrowiz.applications.questions.pipe_sections import PipeSection, sections_of
from hydrowiz.equipment.keys import MAX_PRESSURE, SPECIFIC_GRAVITY, TEMPERATURE
from hydrowiz.forms import readers
from hydrowiz.forms.case import Blocked, Case
from hydrowiz.forms.questions import NoDefault, Question, Ruled
from hydrowiz.forms.readers import Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pipes import pipe_ratings
from hydrowiz.physics.pipes.pipe_ratings import Exposure
from hydrowiz.results.result import Notice, Value
from hydrowiz.units import kinds, si

OVER_RATING, WRONG_MATERIAL = "over_rating", "pipe_material"
_EQUAL_WITHIN = 2e-5  # pressures this close are equal to a reader, and leave no room for a limit between them
_PRESSURE = readers.pressure()


class LineRating(NamedTuple):
    """The highest `pressure` at the reference point at which no section is over its rating.

    `own` is the weakest section's rating where that section lies, over the atmosphere; it is 0 if the section is too
    hot to have one. `section` counts from 0, and `where` names it. `heads` is what each section bears on top of the
    pressure at the reference point. `is_stated` is false if nothing but the strength of walls is known.
    """

    pressure: float
    own: float
    section: int
    where: str
    temperature: float
    heads: Sequence[float]
    is_stated: bool

    def leaves_room(self, working: float) -> bool:
        """Whether a line that works at this pressure can take any rise."""
        return self.pressure - working > _EQUAL_WITHIN * working


def rating_temperature(case: CaseView) -> float:
    """The temperature at which ratings are taken: the warmest that the liquid gets."""
    return case.get(MAX_TEMPERATURE) or case[TEMPERATURE]


def coldest_of(case: CaseView) -> float:
    """The coldest that the liquid gets."""
    return case.get(INITIAL_TEMPERATURE) or case.get(FILL_TEMPERATURE) or case[TEMPERATURE]


def section_ratings(case: CaseView) -> list[float]:
    """Each section's own rating, over the atmosphere. Call it through `case.derived`."""
    sections = case.derived(sections_of)
    temperature = rating_temperature(case) if sections else 0.0
    return [section.rating(temperature) for section in sections]


def section_limits(case: CaseView, exposure: Exposure) -> list[float]:
    """The highest pressure that each section may see where it lies, whatever the duty's limit.

    That is its rating. Only a user who types a limit draws on the code's allowance for a rare event.
    """
    return allowed_in(case, exposure if "max_pressure" in case.answers else "steady")


def allowed_in(case: CaseView, exposure: Exposure) -> list[float]:
    """The highest pressure that the codes allow each section where it lies."""
    pairs, atmosphere = zip(case.derived(sections_of), case.derived(section_ratings), strict=True), case.atmosphere
    return [atmosphere + own * pipe_ratings.allowance(section.pipe.material, exposure) for section, own in pairs]


def section_words(case: CaseView, index: int) -> str:
    """A section as a sentence names it."""
    sections = case.derived(sections_of)
    name = sections[index].name(case.units)
    return f"section {index + 1} ({name})" if len(sections) > 1 else f"the {name} pipe"


def lowest_heights(sections: Sequence[PipeSection], *, flows_away: bool) -> list[float]:
    """The height of each section's lower end over the reference point.

    `flows_away` says whether the liquid flows from the reference point through the sections, or toward it.
    """
    heights, start = [], 0.0
    for section in sections:
        end = start + (section.pipe.rise if flows_away else -section.pipe.rise)
        heights.append(min(start, end))
        start = end
    return heights


def line_rating(
    case: CaseView, *, flows_away: bool = True, heights: Sequence[float] | None = None
) -> LineRating | None:
    """The rating of a line at rest as seen from the reference point, or None if the case describes no pipe.

    A section that lies lower bears the weight of the liquid too. `heights` replaces `lowest_heights`.
    """
    if not (sections := case.derived(sections_of)):
        return None
    if heights is None:
        heights = lowest_heights(sections, flows_away=flows_away)
    gravity = (case.get(SPECIFIC_GRAVITY) or 1.0) if any(heights) else 0.0
    return rating_under(case, [-gravity * si.WATER_DENSITY * si.GRAVITY * height for height in heights])


def rating_under(case: CaseView, heads: Sequence[float]) -> LineRating:
    """The rating of a line whose sections bear these `heads`, in Pa, on top of the pressure at the reference point."""
    owns = case.derived(section_ratings)
    index = min(range(len(owns)), key=lambda n: owns[n] - heads[n] if owns[n] else -math.inf)
    pressure = case.atmosphere + (owns[index] - heads[index] if owns[index] else 0.0)
    is_stated = any(section.has_stated_rating for section in case.derived(sections_of))
    return LineRating(
        pressure, owns[index], index, section_words(case, index), rating_temperature(case), heads, is_stated
    )


def capped_limit(rating: LineRating | None, working: float, usual: Callable[[], float], words: str) -> Ruled:
    """The default limit: the duty's `usual` one, which `words` describe, but never over the line's rating.

    Where `usual` raises NoDefault, a stated rating serves alone. A wall's does not, since the valves and flanges of a
    metal line are often far weaker. A rating that the `working` pressure has already reached cannot be a limit, so
    the usual one stays, and the case fails.
    """
    if rating is None or not rating.leaves_room(working):
        return Ruled(usual(), words)
    by_rating = Ruled(rating.pressure, f"the rating of {rating.where}")
    try:
        limit = usual()
    except NoDefault:
        if not rating.is_stated:
            raise
        return by_rating
    return by_rating if si.exceeds(limit, rating.pressure) else Ruled(limit, words)


def allowed_limit(case: CaseView, rating: LineRating | None, working: float, asked: float, exposure: Exposure) -> float:
    """The limit that a user `asked` for, capped at what the codes allow the line. A line that fails keeps it."""
    if rating is None or not si.exceeds(asked, rating.pressure):
        return asked
    most = min(allowed - head for allowed, head in zip(allowed_in(case, exposure), rating.heads, strict=True))
    return min(asked, most) if rating._replace(pressure=most).leaves_room(working) else asked


class _Limit(Quantity):
    """A typed limit. Its value is the capped one, so that no part of a duty can work to a higher."""

    def __init__(self, line: Callable[[CaseView], tuple[LineRating | None, float]], exposure: Exposure) -> None:
        super().__init__(kinds.PRESSURE, _PRESSURE.low, _PRESSURE.high)
        self.line = line
        self.exposure = exposure

    def read(self, text: str, case: CaseView) -> float:
        asked = super().read(text, case)
        try:
            rating, working = self.line(case)
        except Blocked:  # the line is half typed
            return asked
        return allowed_limit(case, rating, working, asked, self.exposure)


def limit_question(
    question: Question, line: Callable[[CaseView], tuple[LineRating | None, float]], exposure: Exposure
) -> Question:
    """A duty's `max_pressure`, with a typed answer capped. `line` gives the rating and the working pressure."""

    def note(case: CaseView, limit: float) -> str:
        return "capped by the pipe's rating" if si.exceeds(_asked(case, limit), limit) else ""

    return question._replace(reader=_Limit(line, exposure), note=note)


def draws_on_allowance(case: Case, rating: LineRating) -> bool:
    """Whether the user typed a limit, and the codes let the weakest section pass its rating in this duty."""
    if "max_pressure" not in case or not case.given(MAX_PRESSURE):
        return False
    reader, material = (
        case.entry("max_pressure").question.reader,
        case.derived(sections_of)[rating.section].pipe.material,
    )
    return isinstance(reader, _Limit) and pipe_ratings.allowance(material, reader.exposure) > 1


def _asked(case: CaseView, limit: float) -> float:
    return _PRESSURE.read(case.answers["max_pressure"], case) if case.given(MAX_PRESSURE) else limit


def rating_words(case: Case, rating: LineRating) -> str:
    """The weakest section and its rating, as a clause."""
    show = case.show
    own = case.atmosphere + rating.own
    words = f"{rating.where} is rated {show(own, kinds.PRESSURE)} at {show(rating.temperature, kinds.TEMPERATURE)}"
    if abs(own - rating.pressure) > _EQUAL_WITHIN * own:
        words += f", which where it lies allows {show(rating.pressure, kinds.PRESSURE)} here"
    return words


def limit_warning(case: Case, rating: LineRating | None, limit: float, asked: float | None = None) -> Notice | None:
    """The word about a limit that was capped, or that draws on the code's allowance over the rating.

    `asked` is the limit before the cap, for one that was not typed as `max_pressure`.
    """
    asked = asked or _asked(case, limit)
    if rating is None or not rating.own or not si.exceeds(asked, rating.pressure):
        return None
    shown, rated = case.show(limit, kinds.PRESSURE), rating_words(case, rating)
    words = f"The limit is {shown}, but {rated}."
    if si.exceeds(asked, limit):
        words = f"The limit is capped at {shown}, not {case.show(asked, kinds.PRESSURE)}: {rated}."
    if si.exceeds(limit, rating.pressure):
        words += " Piping codes allow that much more only in a rare event."
    return Notice(OVER_RATING, words)


def line_values(case: Case, highest: float) -> dict[str, Value]:
    """The least flange class for a line whose `highest` pressure anywhere is this. Only steel has such classes."""
    steels = {s.pipe.material.name for s in case.derived(sections_of) if s.pipe.material.family == "steel"}
    classes = [
        pipe_ratings.least_flange_class(steel, highest - case.atmosphere, rating_temperature(case)) or math.inf
        for steel in steels
    ]
    if not classes or max(classes) == math.inf:
        return {}
    return {"flange_class": Value("Least ASME flange class for the peak", max(classes), kinds.NUMBER)}
