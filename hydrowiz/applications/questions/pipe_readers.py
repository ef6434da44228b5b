"""How a section's size, schedule, material and rating are read.

Each of these bears on the others: an SDR implies PE, and 50 mm is one pipe in PE and another in steel. So the
readers look at the other answers' text, which cannot wait on them in turn as their values would.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from hydrowiz.applications.questions import keys
from hydrowiz.errors import InputError, quoted
from hydrowiz.forms.case import Blocked
from hydrowiz.forms.readers import Choice, PipeSize, Quantity, Reader
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pipes import pipe_sizes, pipe_tables
from hydrowiz.physics.pipes.pipe_materials import MATERIALS, THERMOPLASTICS, trade_names
from hydrowiz.physics.pipes.pipe_ratings import FLANGE_CLASSES
from hydrowiz.physics.pipes.pipe_sizes import Size
from hydrowiz.units import kinds, pipe_names, si, sizes
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import Kind
from hydrowiz.units.pipe_names import RatingClass

MATERIAL = Choice(MATERIALS, trade_names())
_COMMON_SCHEDULES = ("DR11", "DR17", "DR21", "DR26", "PN10", "PN16", "type K", "type L", "type M", "K9", "class 350")


def _material_named(text: str) -> str | None:
    """The material that an answer names. A faulty one blocks whatever depends on it."""
    try:
        return MATERIAL.name_for(text) if text else None
    except InputError:
        raise Blocked("material") from None


def schedule_named(text: str) -> str | None:
    """The schedule that an answer names, unless it is empty or faulty."""
    try:
        return pipe_names.read_schedule(text) if text else None
    except InputError:
        return None


def schedule_by_rating(text: str, material: str | None) -> str | None:
    """A plastic pipe's rating if it is a PN, since that names its wall as well as a schedule does."""
    if not text or not material or MATERIALS[material].family not in THERMOPLASTICS:
        return None
    named = pipe_names.read_rating_class(text)
    return str(named) if named and named.series == "PN" else None


@lru_cache(maxsize=512)
def read_size(text: str, system: str, schedule_text: str, material_text: str, rating_text: str) -> Size:
    """The size that `text` means beside these other answers."""
    typed = pipe_names.read_typed_size(text, system)
    material = _material_named(material_text)
    schedule = schedule_named(schedule_text) or schedule_by_rating(rating_text, material)
    if schedule and not material:
        material = pipe_sizes.material_for(schedule)
    try:
        return pipe_sizes.size_of(typed, schedule, material)
    except InputError as error:
        raise InputError(error.code, f"{quoted(text)} {error.message}") from None


class SizeReader(PipeSize):
    """A nominal size, an outside diameter or a tube, as the section's material understands it.

    Lists and templates treat it as they do any PipeSize, but its value is a Size and not a number.
    """

    def read(self, text: str, case: CaseView) -> Size:  # type: ignore[override]
        answer, scope = case.answers.get, case.scope
        schedule, material = answer(scope + "schedule", ""), answer(scope + "material", "")
        return read_size(text, case.bare_units, schedule, material, answer(scope + "rating", ""))

    def show(self, value: Size, display: Display) -> str:  # type: ignore[override]
        return value.name(display.system)

    def with_explicit_unit(self, text: str, system: str) -> str:
        return pipe_names.with_explicit_form(text, system)

    def options(self, case: CaseView) -> Sequence[str]:
        family = MATERIALS[case.peek(keys.MATERIAL) or "carbon steel"].family
        if case.units == "metric" and family in THERMOPLASTICS:
            return [f"{size} mm" for size in pipe_tables.METRIC_PLASTIC_SIZES]
        if case.units == "metric" and family == "copper":
            return [f"{size:g} mm" for size in pipe_tables.metric_copper()]
        return [f"{nps:g}" if case.units == "us" else f"DN{dn}" for nps, dn in sizes.DN.items() if nps >= 0.5]

    def describe(self) -> str:
        return "NPS, DN, an outside diameter in mm, or outside x wall"


class ScheduleReader(Reader[str]):
    """The name of a wall."""

    def read(self, text: str, case: CaseView) -> str:
        return pipe_names.read_schedule(text)

    def options(self, case: CaseView) -> Sequence[str]:
        if case.given(keys.MATERIAL) and (material := case.peek(keys.MATERIAL)):
            return pipe_sizes.schedules_for(material)
        if (size := case.peek(keys.SIZE)) and size.series == "outside":
            return ("DR11", "DR13.6", "DR17", "DR21", "DR26", "PN6", "PN10", "PN12.5", "PN16")
        return (*pipe_names.STEEL_SCHEDULES, *_COMMON_SCHEDULES)

    def describe(self) -> str:
        return "40, 80, STD, XS, 10S, SDR 11, PN16, type L, K9, class 350, ..."


class RatingReader(Quantity):
    """A pressure level, a flange class or a PN."""

    def __init__(self) -> None:
        super().__init__(kinds.PRESSURE, si.ATMOSPHERE + si.PSI, si.ATMOSPHERE + 60_000 * si.PSI)

    def read(self, text: str, case: CaseView) -> float | RatingClass:  # type: ignore[override]
        if named := pipe_names.read_rating_class(text):
            if not named.number:
                raise InputError("out_of_range", f"{quoted(text)} is no rating. Type one like PN16 or class 150.")
            return named
        if self._could_be_a_class(text, case.bare_units):
            raise InputError(
                "ambiguous_unit", f"{quoted(text)} could be class {text} or {text} barg. Type one of these."
            )
        try:
            return super().read(text, case)
        except InputError as error:
            if error.code != "not_a_number":
                raise
            cure = "Type a pressure, a flange class such as class 150, or a PN such as PN16."
            raise InputError(error.code, f"{quoted(text)} is no rating. {cure}") from None

    @staticmethod
    def _could_be_a_class(text: str, system: str) -> bool:
        """Whether a bare number may be a class. Read as psig it errs on the safe side, but as barg it does not."""
        return system == "metric" and text.strip() in map(str, FLANGE_CLASSES)

    def show(self, value: float | RatingClass, display: Display) -> str:
        return str(value) if isinstance(value, RatingClass) else display(value, kinds.PRESSURE)

    def measure(self, value: float | RatingClass) -> tuple[float, Kind] | None:
        return None if isinstance(value, RatingClass) else (value, kinds.PRESSURE)

    def with_explicit_unit(self, text: str, system: str) -> str:
        return text if self._could_be_a_class(text, system) else super().with_explicit_unit(text, system)

    def options(self, case: CaseView) -> Sequence[str]:
        return ("class 150", "class 300", "class 600", "PN10", "PN16", "PN25", "PN40")

    def describe(self) -> str:
        return "psig / barg, a flange class (class 150, 150#) or a PN (PN16)"
