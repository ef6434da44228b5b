"""What a result says about its pipe sections: the table of their dimensions, and warnings."""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.applications.questions.keys import FLUID, MATERIAL, SCHEDULE
from hydrowiz.applications.questions.pipe_sections import PipeSection, section_views, sections_of
from hydrowiz.applications.questions.ratings import rating_temperature
from hydrowiz.errors import listed
from hydrowiz.forms.case import Case
from hydrowiz.forms.view import CaseView
from hydrowiz.physics import wetted
from hydrowiz.results.result import Block, Column, Notice, Table
from hydrowiz.units import kinds, si


def _rating_cell(case: Case, section: PipeSection) -> str:
    rating = section.rating(rating_temperature(case))
    return case.show.digits(case.atmosphere + rating, kinds.PRESSURE) if rating else "too hot"


def pipe_blocks(case: Case) -> list[Block]:
    """For the working: each section's standard, outside diameter, wall, bore and rating. Empty with no pipe."""
    show, sections = case.show, case.derived(sections_of)
    rows = []
    for number, section in enumerate(sections, 1):
        pipe = section.standard.dimensions
        measures = (pipe.outside, pipe.wall, pipe.lining, pipe.bore)
        rows.append(
            [
                str(number) if len(sections) > 1 else "",
                section.name(case.units),
                pipe.standard,
                *(show.digits(measure, kinds.DIAMETER) if measure else "" for measure in measures),
                _rating_cell(case, section),
            ]
        )
    columns = [
        *(Column("No.", True), Column("Pipe"), Column("Standard")),
        *(Column(f"{name}\n{show.symbol(kinds.DIAMETER)}", True) for name in ("OD", "Wall", "Lining", "Bore")),
        Column(f"Rating\n{show.symbol(kinds.PRESSURE)}", True),
    ]
    return [Table("Pipe dimensions", columns, rows).trimmed()] if rows else []


def _taken_as(case: CaseView, section: PipeSection) -> str:
    pipe = section.standard.dimensions
    outside, wall, bore = (case.show(measure, kinds.DIAMETER) for measure in (pipe.outside, pipe.wall, pipe.bore))
    return f"{section.name(case.units)} is taken as {outside} outside, with a wall of {wall} and a bore of {bore}."


def section_warnings(view: CaseView, section: PipeSection) -> Iterator[Notice]:
    """Doubts about one section's dimensions, material and rating."""
    size, material = section.size, section.pipe.material
    if section.standard.doubt:
        yield Notice("pipe_dimensions", f"{_taken_as(view, section)} {section.standard.doubt}")
    elif size and size.could_be_metric and (view.units == "metric" or (material.is_plastic and view.given(SCHEDULE))):
        cure = f"If the metric pipe is meant, type {size.number:g} mm; if not, {size.number:g} in."
        yield Notice("pipe_dimensions", f"{_taken_as(view, section)} {cure}")
    if material.is_plastic and not view.given(MATERIAL) and MATERIAL.key not in view.answers:
        words = f"No material is given, so {section.schedule} pipe is taken as {material.name}."
        yield Notice("material_assumed", f"{words} Give the material if it is another.")
    if isinstance(given := section.given_rating, float):
        own, taken = (rating(rating_temperature(view)) for rating in (section.own_rating, section.rating))
        if taken and (si.exceeds(given, 1.1 * own) or si.exceeds(given, taken)):
            typed, usual, counted = (view.show(view.atmosphere + p, kinds.PRESSURE) for p in (given, own, taken))
            fate = f"counts as {counted}:" if si.exceeds(given, taken) else "stands, but"
            words = f"The given rating of {typed} {fate} {section.name(view.units)} is usually rated {usual}"
            yield Notice("pipe_rating", f"{words} at this temperature. Check it against the maker's.")


def attack_warning(liquid: str, material: str) -> Iterator[Notice]:
    """The doubt about a bare pipe that its liquid may attack."""
    if wetted.pipe_suitability(liquid, material) == "doubtful":
        suits = wetted.pipes_that_suit(liquid)
        cure = f"As general guidance, {listed(suits)} suits it." if suits else "Ask the pipe's maker what suits it."
        yield Notice("pipe_material", f"{liquid.capitalize()} may attack a pipe of {material}. {cure}")


def pipe_warnings(case: Case) -> list[Notice]:
    """Doubts about the sections' dimensions, ratings and materials, each given once."""
    sections = case.derived(sections_of)
    notices = [
        notice
        for view, section in zip(section_views(case), sections, strict=True)
        for notice in section_warnings(view, section)
    ]
    for material in dict.fromkeys(section.pipe.material.name for section in sections if not section.lined):
        notices += attack_warning(case[FLUID], material)
    return list(dict.fromkeys(notices))
