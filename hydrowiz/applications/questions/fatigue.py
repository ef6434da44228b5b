"""How often a line is surged, and the range of pressure that this leaves to its plastic pipe."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from hydrowiz.applications.questions.liquid import has_rags
from hydrowiz.applications.questions.pipe_sections import sections_of
from hydrowiz.applications.questions.piping import has_plastic
from hydrowiz.applications.questions.ratings import section_ratings
from hydrowiz.errors import InputError, listed
from hydrowiz.forms.case import Case
from hydrowiz.forms.questions import Default, Question, Ruled, When
from hydrowiz.forms.readers import Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pipes import fatigue
from hydrowiz.physics.pipes.pipe_materials import PipeMaterial
from hydrowiz.results.result import Block, Column, Notes, Notice, Table
from hydrowiz.units import kinds, si

SEWAGE_EVENTS = 55 / si.DAY
USUAL_LIFE = 50 * si.YEAR


def _usual_events(case: CaseView) -> Ruled | None:
    return Ruled(SEWAGE_EVENTS, "usual for a sewage pump") if has_rags(case) else None


def _refuse_too_many(case: CaseView, rate: float, life: float) -> None:
    if si.exceeds(cycles := fatigue.CYCLES_PER_EVENT * rate * life, fatigue.MOST_CYCLES):
        most = case.show(0.995 * rate * fatigue.MOST_CYCLES / cycles, kinds.DAILY, 3)
        raise InputError(
            "out_of_range",
            f"At two for each event, that is {cycles / 1e6:,.1f} million cycles in {case.show(life, kinds.YEARS)},"
            f" and the figures for fatigue end at 50 million. Give at most {most}, or a shorter design life.",
        )


def _check_events(case: CaseView, rate: float) -> None:
    if "design_life" not in case.answers:
        _refuse_too_many(case, rate, USUAL_LIFE)


def _has_events(case: CaseView) -> bool:
    return bool(case[EVENTS_PER_DAY])


EVENTS_PER_DAY: Question[float | None] = Question(
    "events_per_day",
    "Events",
    Quantity(kinds.DAILY, 0, 1),
    "How often the pump stops or the valve shuts. With it, PVC and PE pipe is checked for fatigue, which can crack it"
    " far under its rating. 0 leaves the check out.",
    default=Default("55 for sewage, else fatigue is not checked", _usual_events),
    check=_check_events,
)
DESIGN_LIFE: Question[float | None] = Question(
    "design_life",
    "Design life",
    Quantity(kinds.YEARS, 0.1 * si.YEAR, 500 * si.YEAR),
    "How long the pipe must bear those events.",
    default=Default("50 years", lambda case: Ruled(USUAL_LIFE, "standard") if _has_events(case) else None),
    when=When("with events_per_day", lambda case: case[EVENTS_PER_DAY] is not None),
    check=lambda case, life: _refuse_too_many(case, case.need(EVENTS_PER_DAY), life),
)
QUESTIONS = (EVENTS_PER_DAY, DESIGN_LIFE)
LINE_QUESTIONS = tuple(question._replace(more=lambda case: not has_plastic(case)) for question in QUESTIONS)


def cycles_of(case: CaseView) -> float:
    """The cycles of pressure in the line's life; 0 if fatigue is not checked."""
    return fatigue.CYCLES_PER_EVENT * case.need(EVENTS_PER_DAY) * case.need(DESIGN_LIFE) if _has_events(case) else 0.0


def allowed_range(case: CaseView, material: PipeMaterial, rating: float) -> float | None:
    """The range for a pipe with this rating over the atmosphere; None if it is not checked."""
    if not rating or material.family not in fatigue.FACTORS or not (cycles := cycles_of(case)):
        return None
    return rating * fatigue.fatigue_factor(material.family, cycles)


def section_ranges(case: CaseView) -> list[float | None]:
    """The same for each section of a line."""
    pairs = zip(case.derived(sections_of), case.derived(section_ratings), strict=True)
    return [allowed_range(case, section.pipe.material, rating) for section, rating in pairs]


def fatigue_warnings(case: CaseView, materials: Iterable[PipeMaterial]) -> Iterator[Notice]:
    """The word about plastics whose fatigue was asked for, and could not be checked."""
    unknown = dict.fromkeys(one.name for one in materials if one.is_plastic and one.family not in fatigue.FACTORS)
    if unknown and _has_events(case):
        words = f"We have no figure for the fatigue of {listed(unknown, 'and')}, so it is not checked."
        cure = f"Ask the pipe's maker what range of pressure it bears for {cycles_of(case):,.0f} cycles."
        yield Notice("fatigue_unknown", f"{words} {cure}")


def fatigue_blocks(case: Case) -> list[Block]:
    """For the working: each checked section's rating, factor and range. Empty if none is checked."""
    show, rows = case.show, []
    each = zip(case.derived(sections_of), case.derived(section_ratings), section_ranges(case), strict=True)
    for section, rating, allowed in each:
        if allowed:
            rated, most = (show(pressure, kinds.DIFFERENCE) for pressure in (rating, allowed))
            rows.append((section.name(case.units), rated, f"{allowed / rating:.3f}", most))
    if not rows:
        return []
    often, life = show(case.need(EVENTS_PER_DAY), kinds.DAILY), show(case.need(DESIGN_LIFE), kinds.YEARS)
    note = (
        f"2 cycles an event × {often} × {life} = {cycles_of(case):,.0f} cycles. At every point, an event's highest"
        " less its lowest pressure must stay under the rating × the factor (PIPA POP101 and POP010A, not confirmed)."
    )
    columns = [Column("Pipe"), *(Column(name, True) for name in ("Rating", "Factor", "Range allowed"))]
    return [Table("Fatigue", columns, [list(row) for row in dict.fromkeys(rows)]), Notes("", [note])]
