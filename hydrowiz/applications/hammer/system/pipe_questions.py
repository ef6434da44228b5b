"""A pipe's size and wall, as a section is asked for elsewhere. Here the system may name one material for all."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from hydrowiz.applications.questions import pipe_readers, piping
from hydrowiz.applications.questions.keys import MATERIAL as MATERIAL_KEY
from hydrowiz.applications.questions.keys import SIZE as SIZE_KEY
from hydrowiz.applications.questions.keys import WALL
from hydrowiz.errors import InputError
from hydrowiz.forms.questions import Default, Question, Ruled
from hydrowiz.forms.readers import Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pipes.pipe_sizes import Size
from hydrowiz.units import kinds


def typed(case: CaseView, key: str) -> str:
    """The text of a row's own answer, or else that of the answer for every pipe."""
    return case.answers.get(case.scope + key) or case.answers.get(key, "")


class _SizeReader(pipe_readers.SizeReader):
    def read(self, text: str, case: CaseView) -> Size:  # type: ignore[override]
        others = (typed(case, key) for key in ("schedule", "material", "rating"))
        return pipe_readers.read_size(text, case.bare_units, *others)


def _rule_of(question: Question) -> Callable[[CaseView], Any]:
    assert isinstance(question.default, Default)
    return question.default.rule


def _usual_material(case: CaseView) -> object:
    if "material" in case.answers:
        return Ruled(case.within("")[MATERIAL_KEY], "that of every pipe")
    return _rule_of(piping.MATERIAL)(case)


def _usual_schedule(case: CaseView) -> object:
    if (size := case[SIZE_KEY]) is None:
        return None
    by_rating = pipe_readers.schedule_by_rating(typed(case, "rating"), case[MATERIAL_KEY])
    return Ruled(by_rating, "the rating") if by_rating and size.series == "outside" else _rule_of(piping.SCHEDULE)(case)


def _check_schedule(case: CaseView, schedule: str) -> None:
    if case[SIZE_KEY] is None:
        raise InputError("missing", "A schedule needs the pipe's size too. Give that, or the wall in place of both.")
    assert piping.SCHEDULE.check
    piping.SCHEDULE.check(case, schedule)


def _rating_note(case: CaseView, rating: object) -> str:
    assert piping.RATING.note
    return piping.RATING.note(case, rating) if case[SIZE_KEY] or case[WALL] else ""


RATING = piping.RATING._replace(more=True, note=_rating_note)
SIZE: Question[Size | None] = piping.SIZE._replace(reader=_SizeReader())  # type: ignore[arg-type]
SCHEDULE: Question[str | None] = piping.SCHEDULE._replace(
    default=Default("40, or the material's usual", _usual_schedule), more=True, check=_check_schedule
)
MATERIAL: Question[str] = piping.MATERIAL._replace(
    default=Default("that of every pipe, else carbon steel or the schedule's", _usual_material), more=True, first=False
)
FRICTION_FACTOR: Question[float | None] = Question(
    "friction_factor",
    "Friction factor",
    Quantity(kinds.NUMBER, 0, 10),
    "Darcy's factor. Leave it empty to have it from the flow and the wall.",
    optional=True,
    usual=(0.008, 0.1),
    more=True,
)
