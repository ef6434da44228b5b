"""A section's answers, read once into plain data."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from hydrowiz.applications.questions import keys
from hydrowiz.errors import InputError
from hydrowiz.forms.case import Blocked
from hydrowiz.forms.view import CaseView
from hydrowiz.physics import wetted
from hydrowiz.physics.pipes import pipe_ratings, pipe_sizes
from hydrowiz.physics.pipes.hydraulics import StraightPipe
from hydrowiz.physics.pipes.pipe_materials import MATERIALS, PipeMaterial
from hydrowiz.physics.pipes.pipe_sizes import Size, Standard
from hydrowiz.physics.pipes.pipe_tables import Dimensions
from hydrowiz.units import si
from hydrowiz.units.pipe_names import RatingClass

_BEST_GRADE = 3.0  # times the strength that we assume: no grade of a material is stronger
_BRITTLE = si.from_fahrenheit(-50.5)  # under this even the low-temperature grades of carbon steel are not made for use


class PipeSection(NamedTuple):
    """One section. Its `pipe` has the bore, wall, length, rise and material, with any override in place.

    `given_rating` is a class, or a pressure over the atmosphere. A pipe that is given by its diameter has no size.
    """

    pipe: StraightPipe
    standard: Standard
    size: Size | None = None
    schedule: str | None = None
    given_rating: float | RatingClass | None = None
    lined: bool = False

    def name(self, system: str) -> str:
        """The pipe as it would be ordered, such as "6 in DR21 pvc"."""
        size = self.size.name(system) if self.size else ""
        schedule = pipe_sizes.schedule_name(self.schedule) if self.schedule else ""
        return " ".join(part for part in (size, schedule, self.pipe.material.name) if part)

    @property
    def has_stated_rating(self) -> bool:
        """Whether more is known than the strength of the wall."""
        return self.standard.is_stated or self.given_rating is not None

    def own_rating(self, temperature: float) -> float:
        """What the pipe bears by its material and wall, over the atmosphere."""
        return self.standard.rating * pipe_ratings.derating(self.pipe.material, temperature)

    def rating(self, temperature: float) -> float:
        """The section's rating over the atmosphere, which is 0 if it is too hot to have one.

        A class may be that of the flanges, so the pipe's own rating caps it. A given pressure may be that of a better
        grade than we assume, but it may also be the figure that is printed on the pipe, so heat lowers it.
        """
        given, material, cool = self.given_rating, self.pipe.material, self.standard.rating
        if given is None:
            return self.own_rating(temperature)
        if not isinstance(given, RatingClass):
            best_grade = min(max(given, cool), _BEST_GRADE * cool)
            return min(given, best_grade * pipe_ratings.derating(material, temperature))
        by_class = pipe_ratings.class_rating(given, material, temperature)
        if material.family == "grp" or (material.is_plastic and given.series == "PN" and not self.schedule):
            return min(by_class, _BEST_GRADE * self.own_rating(temperature))  # the class is the pipe's own
        return min(by_class, self.own_rating(temperature))

    def harm(self, liquid: str, coldest: float) -> Literal["attacked", "brittle"] | None:
        """What the liquid does to the pipe, if it ruins it."""
        material = self.pipe.material
        if coldest < _BRITTLE and (material.name == "carbon steel" or material.family.endswith("iron")):
            return "brittle"
        is_attacked = not self.lined and wetted.pipe_suitability(liquid, material.name) == "unsuitable"
        return "attacked" if is_attacked else None


def lacks_modulus(section: CaseView) -> bool:
    """Whether the section is of GRP, which has no standard modulus, and the duty needs one that is not given."""
    if section[keys.MATERIAL] != "grp" or "elastic_modulus" not in section:
        return False
    return not any(
        key in section.answers for key in (section.scope + "elastic_modulus", "elastic_modulus", "wave_speed")
    )


def _wall_material(section: CaseView, material: PipeMaterial) -> PipeMaterial:
    """The material with the section's own modulus and roughness, else those that are given for every section."""
    if material.family == "grp" and lacks_modulus(section):
        root = section.within("")
        if "elastic_modulus" in root and root.entry("elastic_modulus").fault:
            raise Blocked("elastic_modulus")  # that question asks for it already
        cure = "Give the maker's hoop modulus as the elastic modulus."
        raise InputError("missing", f"GRP has no standard modulus. {cure}", section.scope + "elastic_modulus")
    for key in (keys.ELASTIC_MODULUS, keys.ROUGHNESS):
        view = section if section.scope + key.key in section.answers else section.within("")
        if view.scope + key.key in section.answers and (value := view[key]) is not None:
            material = material._replace(**{key.key: value})  # type: ignore[arg-type]
    return material


def standard_of(section: CaseView) -> Standard:
    """The section's dimensions and its own rating. This needs no length."""
    if size := section[keys.SIZE]:
        return pipe_sizes.find_pipe(size, section[keys.SCHEDULE], section[keys.MATERIAL], section.units)
    wall = section.need(keys.WALL)
    outside = section[keys.OUTSIDE_DIAMETER] or section.need(keys.INSIDE_DIAMETER) + 2 * wall
    return pipe_sizes.by_its_wall(section[keys.MATERIAL], Dimensions("as given", outside, wall))


def section_of(section: CaseView) -> PipeSection:
    """One section, from a view of the case that looks at its keys. It runs for 200 sections on every key press."""
    standard, wall = standard_of(section), _wall_material(section, MATERIALS[section[keys.MATERIAL]])
    rise = section[keys.RISE] if section.scope + "rise" in section.answers else 0.0
    rating = section[keys.RATING] if section.scope + "rating" in section.answers else None
    if isinstance(rating, float):
        rating -= section.atmosphere
    pipe = StraightPipe(standard.dimensions.bore, standard.dimensions.wall, section[keys.LENGTH], wall, rise or 0.0)
    lined = section.scope + "lined" in section.answers and bool(section[keys.LINED])
    return PipeSection(pipe, standard, section[keys.SIZE], section[keys.SCHEDULE], rating, lined)


def section_views(case: CaseView) -> Sequence[CaseView]:
    """A view of each section's keys. The list is empty if the case describes no pipe."""
    if not case.count("pipes"):
        return [case] if "material" in case and "wall" in case else []
    views = case.copies("pipes")
    return views if views[0].entry("length").applies else []


def sections_of(case: CaseView) -> list[PipeSection]:
    """Every section, or none if the case describes no pipe. Call it through `case.derived`."""
    return [section_of(view) for view in section_views(case)]
