"""The line's rating, and what it does to a duty's limit and status.

Every pressure here is absolute, and is that at the duty's reference point: the start of its first section.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from hydrowiz.applications.common.pipe_sections import PipeSection, sections_of
from hydrowiz.core.case import Case
from hydrowiz.core.questions import NoDefault, Ruled
from hydrowiz.core.result import Check, Notice, Value
from hydrowiz.units import kinds, si

OVER_RATING = "over_rating"
_SAME = 2e-5  # pressures this close are equal to a reader, and leave no room for a limit between them


class LineRating(NamedTuple):
    """The highest `pressure` at the reference point at which no section is over its rating.

    `own` is the weakest section's rating where that section lies, over the atmosphere; it is 0 if the section is too
    hot to have one. `section` counts from 0, and `where` names it.
    """

    pressure: float
    own: float
    section: int
    where: str
    temperature: float


def rating_temperature(case: Case) -> float:
    """The temperature at which ratings are taken: the warmest that the liquid gets."""
    return float(case.get("max_temperature") or case["temperature"])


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


def line_rating(case: Case, *, flows_away: bool = True, heights: Sequence[float] | None = None) -> LineRating | None:
    """The line's rating as seen from the reference point, or None if no section has one.

    A section that lies lower bears the weight of the liquid too. `heights` replaces `lowest_heights` for a duty
    that has a profile of its own.
    """
    sections = case.derived(sections_of)
    if not any(section.given_rating or section.standard.rating for section in sections):
        return None
    temperature = rating_temperature(case)
    if heights is None:
        heights = lowest_heights(sections, flows_away=flows_away)
    gravity = (case.get("specific_gravity") or 1.0) if any(heights) else 0.0
    allowed, index, own = min(
        (own + gravity * si.WATER_DENSITY * si.GRAVITY * height if own else 0.0, index, own)
        for index, (section, height) in enumerate(zip(sections, heights, strict=True))
        if (own := section.rating(temperature)) is not None
    )
    name = sections[index].name(case.units)
    where = f"section {index + 1} ({name})" if len(sections) > 1 else f"the {name} pipe"
    return LineRating(case.atmosphere + allowed, own, index, where, temperature)


def _leaves_room(rating: LineRating, working: float) -> bool:
    return rating.pressure - working > _SAME * working


def capped_limit(rating: LineRating | None, working: float, usual: Callable[[], float], words: str) -> Ruled:
    """The default limit: the duty's `usual` one, which `words` describe, but never over the line's rating.

    Where `usual` raises NoDefault, the rating serves alone. A rating that the `working` pressure has already reached
    cannot be a limit, so the usual one stays, and `working_check` fails the case.
    """
    if rating is None or not _leaves_room(rating, working):
        return Ruled(usual(), words)
    by_rating = Ruled(rating.pressure, f"the rating of {rating.where}")
    try:
        limit = usual()
    except NoDefault:
        return by_rating
    return by_rating if si.exceeds(limit, rating.pressure) else Ruled(limit, words)


def working_check(case: Case, rating: LineRating | None, working: float) -> Check | None:
    """The highest `working` pressure held against the rating. If it does not pass, the case fails.

    A line that works at exactly its rating has no room for any rise, so it passes only with a typed limit.
    """
    if rating is None:
        return None
    passed = not si.exceeds(working, rating.pressure) if case.given("max_pressure") else _leaves_room(rating, working)
    value = Value("Working pressure", working, kinds.PRESSURE)
    return Check(OVER_RATING, value, Value("Pipe rating", rating.pressure, kinds.PRESSURE), passed, rating.where)


def _rating_in_words(case: Case, rating: LineRating) -> str:
    show = case.show
    own = case.atmosphere + rating.own
    words = f"{rating.where} is rated {show(own, kinds.PRESSURE)} at {show(rating.temperature, kinds.TEMPERATURE)}"
    if abs(own - rating.pressure) > _SAME * own:
        words += f", which at its height allows {show(rating.pressure, kinds.PRESSURE)} here"
    return words


def working_failure(case: Case, rating: LineRating | None, working: float) -> Notice | None:
    """Why `working_check` does not pass, if it does not. The message serves as the verdict."""
    check = working_check(case, rating, working)
    if rating is None or check is None or check.passed:
        return None
    if not rating.own:
        warmth = case.show(rating.temperature, kinds.TEMPERATURE)
        cure = "No vessel cures that: choose another material, or give the maker's rating as a pressure."
        return Notice(OVER_RATING, f"At {warmth}, {rating.where} is too hot to have a rating. {cure}")
    pressure = case.show(working, kinds.PRESSURE)
    if si.exceeds(working, rating.pressure):
        cure = "No vessel cures that: lower the pressure, or use a stronger pipe."
    else:
        cure = "That leaves no room for any rise: lower the pressure, or give a max pressure that your code allows."
    return Notice(OVER_RATING, f"The line works at {pressure}, but {_rating_in_words(case, rating)}. {cure}")


def limit_warning(case: Case, rating: LineRating | None, limit: float) -> Notice | None:
    """The warning for a limit that is over the rating. Such a limit stands, since codes allow some excess."""
    if rating is None or not rating.own or not si.exceeds(limit, rating.pressure):
        return None
    words = f"The limit is {case.show(limit, kinds.PRESSURE)}, but {_rating_in_words(case, rating)}."
    return Notice(OVER_RATING, f"{words} Check that your piping code allows that much for a rare event.")
