"""A pipe's bore, wave speed and rating: from its size, or else from its material's usual wall."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache
from typing import Any

from hydrowiz.applications.hammer.system import pipe_questions
from hydrowiz.applications.hammer.system.parts import Wall
from hydrowiz.applications.questions import keys, piping
from hydrowiz.applications.questions.liquid import BULK_MODULUS
from hydrowiz.applications.questions.pipe_sections import PipeSection, section_of
from hydrowiz.equipment.keys import TEMPERATURE
from hydrowiz.errors import InputError
from hydrowiz.forms.view import CaseView, Keyed
from hydrowiz.physics.pipes import pipe_ratings, pipe_sizes
from hydrowiz.physics.pipes.hydraulics import StraightPipe
from hydrowiz.physics.pipes.pipe_materials import MATERIALS, PipeMaterial
from hydrowiz.physics.pipes.pipe_sizes import Size, Standard
from hydrowiz.units import kinds, si
from hydrowiz.units.pipe_names import RatingClass
from hydrowiz.units.sizes import DN

STEEL = "carbon steel"


def own_or_common(row: CaseView, key: Keyed) -> Any:
    """A pipe's own answer, or else that for every pipe."""
    if row.scope + key.key in row.answers:
        return row[key]
    return row.within("")[key] if key.key in row.answers else None


@lru_cache(maxsize=1024)
def usual_pipe(material: str, bore: float) -> Standard:
    """The standard pipe of this material, with its usual wall, whose bore is nearest.

    >>> round(usual_pipe("carbon steel", 0.2).dimensions.wall * 1000, 2)  # 8 in, Schedule 40
    8.18
    """
    return min(_usual_pipes(material), key=lambda pipe: abs(pipe.dimensions.bore - bore))


@lru_cache(maxsize=32)
def _usual_pipes(material: str) -> list[Standard]:
    pipes = []
    for size in (Size("nps", nps) for nps in DN):
        with suppress(InputError):
            pipes.append(pipe_sizes.find_pipe(size, pipe_sizes.usual_schedule(size, material), material))
    return [pipe for pipe in pipes if not pipe.doubt] or pipes


def _rating(row: CaseView) -> float | RatingClass | None:
    rating = own_or_common(row, keys.RATING)
    return rating - row.atmosphere if isinstance(rating, float) else rating


def _face_value(rating: float | RatingClass | None) -> float:
    """A flange's class is no pressure, so it has none."""
    if isinstance(rating, RatingClass):
        return rating.number * si.BAR if rating.series == "PN" else 0.0
    return rating or 0.0


def _wave_speed(row: CaseView, pipe: StraightPipe) -> float:
    return own_or_common(row, piping.WAVE_SPEED) or pipe.wave_speed(row.density(), row[BULK_MODULUS])


def _refuse_harm(row: CaseView, section: PipeSection) -> None:
    fluid, material = row[keys.FLUID], section.pipe.material.name
    field = (row.scope if row.scope + "material" in row.answers else "") + "material"
    if (harm := section.harm(fluid, row[TEMPERATURE])) == "attacked":
        cure = "Give the pipe's true material, or say that it is lined."
        raise InputError("unsuitable", f"{fluid.capitalize()} attacks {material}. {cure}", field)
    if harm:
        cold = row.show(row[TEMPERATURE], kinds.TEMPERATURE)
        raise InputError("unsuitable", f"At {cold}, {material} is brittle. Give the pipe's true material.", field)


def sized_pipe(row: CaseView) -> tuple[PipeSection, Wall]:
    """A row that gives its size, or a diameter and the wall."""
    section = section_of(row)._replace(given_rating=_rating(row))
    _refuse_harm(row, section)
    rating = section.rating(row[TEMPERATURE])
    speed, typed = _wave_speed(row, section.pipe), _face_value(section.given_rating)
    return section, Wall(speed, section.pipe.material, rating, section.has_stated_rating, typed)


def material_of(row: CaseView) -> PipeMaterial:
    """A pipe's material, with any modulus and roughness that were typed. `row` may be the whole case."""
    material = MATERIALS[row.get(keys.MATERIAL) or STEEL]
    modulus, roughness = own_or_common(row, keys.ELASTIC_MODULUS), own_or_common(row, keys.ROUGHNESS)
    if material.family == "grp" and not (modulus or pipe_questions.typed(row, "wave_speed")):
        cure = "Give the maker's hoop modulus as the elastic modulus, or the wave speed."
        raise InputError("missing", f"GRP has no standard modulus. {cure}", row.scope + "elastic_modulus")
    return material._replace(
        elastic_modulus=modulus or material.elastic_modulus,
        roughness=material.roughness if roughness is None else roughness,
    )


def usual_wall(row: CaseView, bore: float) -> Wall:
    """The wall of a pipe of which only the bore is known. Since it is assumed, it gives the pipe no rating."""
    material, rating, temperature = material_of(row), _rating(row), row[TEMPERATURE]
    like = usual_pipe(material.name, bore).dimensions
    speed = _wave_speed(row, StraightPipe(bore, like.wall * bore / like.bore, 1.0, material))
    if isinstance(rating, RatingClass):
        rating = pipe_ratings.class_rating(rating, material, temperature)
    elif rating and material.is_plastic:
        rating *= pipe_ratings.derating(material, temperature)
    return Wall(speed, material) if rating is None else Wall(speed, material, rating, True, _face_value(_rating(row)))
