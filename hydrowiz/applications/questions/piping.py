"""The questions about pipe sections, and the pipes that their answers describe."""

from __future__ import annotations

from typing import cast

from hydrowiz.applications.questions import pipe_readers
from hydrowiz.applications.questions.keys import INSIDE_DIAMETER, OUTSIDE_DIAMETER
from hydrowiz.applications.questions.liquid import BULK_MODULUS, VISCOSITY, liquid_of
from hydrowiz.applications.questions.pipe_sections import (
    lacks_modulus,
    section_of,
    section_views,
    sections_of,
    standard_of,
)
from hydrowiz.applications.questions.ratings import rating_temperature
from hydrowiz.errors import InputError, listed
from hydrowiz.forms.questions import Default, Item, NoDefault, OneOf, Question, Repeat, Ruled
from hydrowiz.forms.readers import Flag, Quantity, Reader
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pipes import pipe_sizes
from hydrowiz.physics.pipes.hydraulics import FlowingPipe, StraightPipe
from hydrowiz.physics.pipes.pipe_materials import MATERIALS
from hydrowiz.physics.pipes.pipe_ratings import FLANGE_CLASSES, WARMEST_GRP, derating
from hydrowiz.physics.pipes.pipe_sizes import Size
from hydrowiz.results.sketch import SketchPart, joined
from hydrowiz.units import kinds, si
from hydrowiz.units.pipe_names import RatingClass

WAVE_SPEED: Question[float | None] = Question(
    "wave_speed",
    "Wave speed",
    Quantity(kinds.VELOCITY, 20, 3000),
    "A measured speed for every section. Leave it empty to have it from the liquid and each wall.",
    optional=True,
    usual=(150, 1900),
    more=True,
)

BY_SIZE = "nominal size"
_STEEL = Ruled("carbon steel", "standard")
_SCHEDULE_40 = Ruled("40", "standard")
_TOUGH_WHEN_COLD = ("304 stainless", "316 stainless", "304L stainless", "316L stainless", "copper")


def _usual_material(case: CaseView) -> Ruled:
    text = case.answers.get(case.scope + "schedule")
    schedule = pipe_readers.schedule_named(text) if text else None
    material = pipe_sizes.material_for(schedule) if schedule else None
    if schedule and material and case.side("bore_by") == BY_SIZE:
        if pipe_sizes.could_be_pvc_or_pe(schedule):
            raise NoDefault(f"{schedule} pipe is made in both pvc and hdpe, and they behave very differently.")
        return Ruled(material, f"the material of {schedule} pipe")
    return _STEEL


def _usual_schedule(case: CaseView) -> Ruled | None:
    size, material = case.need(SIZE), case[MATERIAL]
    schedule = pipe_sizes.usual_schedule(size, material)
    if schedule:
        return _SCHEDULE_40 if schedule == "40" else Ruled(schedule, f"usual for {material}")
    if size.wall or material == "copper":
        return None
    if by_rating := pipe_readers.schedule_by_rating(case.answers.get(case.scope + "rating", ""), material):
        return Ruled(by_rating, "the rating")
    raise NoDefault(
        f"A plastic pipe of {size.number:g} mm needs its SDR or PN, such as SDR 11 or PN16."
        f" For any other, type the size with its wall, such as {size.number:g}x1.5 mm."
    )


def _check_schedule(case: CaseView, schedule: str) -> None:
    pipe_sizes.find_pipe(case.need(SIZE), schedule, case[MATERIAL], case.units)


def _dimensions_note(case: CaseView, _: object) -> str:
    show, pipe = case.show, standard_of(case).dimensions
    outside, wall = (show.digits(measure, kinds.DIAMETER) for measure in (pipe.outside, pipe.wall))
    measures = f"OD {outside}, wall {wall}, bore {show(pipe.bore, kinds.DIAMETER)}"
    return f"{pipe.standard}: {measures}" if case.side("bore_by") == BY_SIZE else measures


def _size_note(case: CaseView, size: Size) -> str:
    """The dimensions of a pipe that has no schedule to show them beside."""
    return "" if case[SCHEDULE] else _dimensions_note(case, size)


def _check_material(case: CaseView, material: str) -> None:
    liquid = case.derived(liquid_of)
    if liquid.cryogen and material not in _TOUGH_WHEN_COLD:
        cure = f"Choose {listed(_TOUGH_WHEN_COLD)}."
        raise InputError("unsuitable", f"A pipe of {material} turns brittle in {liquid.name}. {cure}")
    if material == "grp" and case.scope + "rating" not in case.answers:
        _ask_for_makers_rating(case)


def _ask_for_makers_rating(case: CaseView) -> None:
    """The rating of warm GRP depends on its resin. GRP that is too hot for any resin fails later, on its rating."""
    temperature = rating_temperature(case)
    if si.exceeds(temperature, WARMEST_GRP) and derating(MATERIALS["grp"], temperature):
        over, warmth = (case.show(value, kinds.TEMPERATURE) for value in (WARMEST_GRP, temperature))
        cure = f"Give the maker's rating at {warmth} as a pressure."
        raise InputError("missing", f"Over {over}, what GRP bears depends on its resin. {cure}", case.scope + "rating")


def _check_rise(case: CaseView, rise: float) -> None:
    if rise and si.exceeds(abs(rise), case[LENGTH]):
        length = case.show(case[LENGTH], kinds.LENGTH)
        raise InputError("contradiction", f"A section of {length} cannot climb or fall by more than that. Check both.")


def _check_outside_diameter(case: CaseView, _: float) -> None:
    if case.given(INSIDE_DIAMETER):
        raise InputError("conflict", "Give it or the inside diameter, not both.")


def _check_wall(case: CaseView, wall: float) -> None:
    outside = case[OUTSIDE_DIAMETER]
    bore = outside - 2 * wall if outside else case.need(INSIDE_DIAMETER)
    if bore <= 0:
        raise InputError("contradiction", "The wall leaves no bore in that diameter. Check both, and their units.")
    if wall > 2 * bore:
        raise InputError("contradiction", "The wall is over twice the bore. Check both, and their units.")


def _check_rating(case: CaseView, rating: float | RatingClass) -> None:
    is_flange_class = isinstance(rating, RatingClass) and rating.series == "class"
    if is_flange_class and MATERIALS[case[MATERIAL]].family == "steel" and rating not in _STEEL_CLASSES:
        classes = listed(map(str, FLANGE_CLASSES))
        raise InputError("unknown_choice", f"Steel flanges have no {rating}. Choose class {classes}, or a pressure.")
    if isinstance(rating, RatingClass) and case[MATERIAL] == "grp":
        _ask_for_makers_rating(case)


def _rating_note(case: CaseView, given: float | RatingClass) -> str:
    temperature = rating_temperature(case)
    rating, warmth = section_of(case).rating(temperature), case.show(temperature, kinds.TEMPERATURE)
    if not isinstance(given, RatingClass) and not si.exceeds(given, case.atmosphere + rating):
        return ""
    return f"{case.show(case.atmosphere + rating, kinds.PRESSURE)} at {warmth}" if rating else f"not rated at {warmth}"


def _every_section_has_a_modulus(case: CaseView) -> bool:
    return not any(lacks_modulus(view) for view in section_views(case) if view.scope + "material" in case.answers)


_STEEL_CLASSES = {RatingClass("class", number) for number in FLANGE_CLASSES}
_DIAMETER = Quantity(kinds.DIAMETER, 1e-3, 5)
SIZE: Question[Size | None] = Question(
    "size",
    "Pipe size",
    cast("Reader[Size]", pipe_readers.SizeReader()),
    "The nominal size, such as 8, 1 1/2 or DN200. Metric plastic and copper go by their outside diameter, such as"
    " 110 mm. A tube is typed as 25.4x1.65 mm.",
    note=_size_note,
)
SCHEDULE: Question[str | None] = Question(
    "schedule",
    "Schedule",
    pipe_readers.ScheduleReader(),
    "The wall: 40, 80, XS or 10S for steel; SDR 11, PN16 or C900 DR18 for plastic; type K, L or M for copper; K9 or"
    " class 350 for ductile iron.",
    default=Default("40, or the material's usual", _usual_schedule),
    check=_check_schedule,
    note=_dimensions_note,
)
BORE = OneOf(
    "bore_by",
    "Pipe given by",
    "Use a diameter and the wall for lined pipe, or for anything else without a standard size.",
    {
        BY_SIZE: (SIZE, SCHEDULE),
        "bore and wall": (
            Question(
                "inside_diameter",
                "Inside diameter",
                _DIAMETER,
                "The pipe's bore. Leave it empty if you give the outside diameter.",
                optional=lambda case: case.scope + "outside_diameter" in case.answers,
            ),
            Question(
                "outside_diameter",
                "Outside diameter",
                _DIAMETER,
                "Give this in place of the inside diameter.",
                optional=True,
                check=_check_outside_diameter,
                more=True,
            ),
            Question(
                "wall",
                "Wall",
                Quantity(kinds.DIAMETER, 1e-4, 0.3),
                "The wall's thickness.",
                check=_check_wall,
                note=_dimensions_note,
            ),
        ),
    },
    more=True,
)
LENGTH: Question[float] = Question(
    "length", "Length", Quantity(kinds.LENGTH, 0.01, 1e6), "The length of this section.", usual=(0.1, 100_000)
)
MATERIAL: Question[str] = Question(
    "material",
    "Material",
    pipe_readers.MATERIAL,
    "The wall's material, or a trade name such as A106, SS316L or PE100. It sets the dimensions, the wave speed and"
    " the roughness.",
    default=Default("carbon steel, or the schedule's", _usual_material),
    check=_check_material,
    first=True,
)
RATING = Question(
    "rating",
    "Rating",
    pipe_readers.RatingReader(),
    "What the section may bear: a pressure, a flange class such as class 150, or PN16. It caps the limit. Left"
    " empty, only the pipe's own wall is rated.",
    optional=True,
    check=_check_rating,
    note=_rating_note,
)
LINED = Question(
    "lined",
    "Lined",
    Flag(),
    "Whether a lining that suits the liquid keeps it off the wall. A bare pipe that its liquid attacks fails.",
    optional=True,
    more=True,
)
ELASTIC_MODULUS = Question(
    "elastic_modulus",
    "Section's modulus",
    Quantity(kinds.DIFFERENCE, 1e7, 1e12, of_liquid=False),
    "Young's modulus of the wall, in place of the material's.",
    optional=True,
    usual=(5e8, 2.5e11),
    more=True,
)
ROUGHNESS = Question(
    "roughness",
    "Section's roughness",
    Quantity(kinds.DIAMETER, 0, 0.02),
    "The wall's absolute roughness, in place of that of new pipe. Old pipe may have 0.02 in (0.5 mm) or more.",
    optional=True,
    usual=(0, 0.005),
    more=True,
)
# These stand beside the sections, and serve each section that has no answer of its own.
FOR_ALL_SECTIONS = (
    ELASTIC_MODULUS._replace(
        label="Elastic modulus",
        help="Young's modulus of the wall, for every section that gives none of its own. GRP has no standard one: give"
        " the maker's hoop modulus, or the wave speed.",
        optional=_every_section_has_a_modulus,
        more=_every_section_has_a_modulus,
    ),
    ROUGHNESS._replace(label="Roughness", help="The wall's roughness, for every section that gives none of its own."),
)
RISE = Question(
    "rise",
    "Rise",
    Quantity(kinds.LENGTH, -5000, 5000),
    "The height that the liquid gains as it flows through this section; negative if it falls.",
    default="0",
    check=_check_rise,
    note=lambda case, rise: "climbs" if rise > 0 else "falls" if rise < 0 else "level",
)
IDLE_RISE = RISE._replace(
    help="The height that the liquid gains in this section. This duty's pressures are those at the vessel, so it bears"
    " only on the rating.",
    default=None,
    optional=True,
    more=True,
)


def pipes_question(order: str, *extra: Item) -> Repeat:
    """The sections, whose help says in which `order` they run. Put FOR_ALL_SECTIONS after it."""
    length = LENGTH._replace(help=f"The length of this section. Sections run {order}.")
    return Repeat(
        "pipes",
        "Section",
        (MATERIAL, BORE, length, *extra, RATING, LINED, ELASTIC_MODULUS, ROUGHNESS),
        help=f"Add a section wherever the size or the material changes. Sections run {order}.",
        columns=("size", "length", "schedule"),
    )


def pipes_of(case: CaseView) -> list[StraightPipe]:
    """The pipe of every section. Call it through `case.derived`."""
    return [section.pipe for section in case.derived(sections_of)]


def section_parts(case: CaseView) -> list[SketchPart]:
    """Each section in a sketch. Where there are too many to draw, the drawing folds them."""
    parts = []
    for section in case.copies("pipes"):
        size = section.words(SIZE) or section.words(INSIDE_DIAMETER) or section.words(OUTSIDE_DIAMETER)
        parts.append(SketchPart("pipe", joined(section.words(LENGTH), size), [section.scope.rstrip(".")]))
    return parts


def has_plastic(case: CaseView) -> bool:
    """Whether any section is of plastic."""
    return any(pipe.material.is_plastic for pipe in case.derived(pipes_of))


def flowing(case: CaseView, flow: float) -> list[FlowingPipe]:
    """Every section with its wave speed, and its friction at `flow`."""
    density, viscosity, modulus = case.density(), case[VISCOSITY], case[BULK_MODULUS]
    speed = case.get(WAVE_SPEED)
    return [
        FlowingPipe(
            pipe.length,
            pipe.bore,
            pipe.area,
            speed or pipe.wave_speed(density, modulus),
            pipe.friction_factor(flow, viscosity),
            pipe.pressure_drop(flow, density, viscosity),
            pipe.rise,
        )
        for pipe in case.derived(pipes_of)
    ]
