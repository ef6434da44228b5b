"""Pipe sections."""

from __future__ import annotations

from hydrowiz.applications.common.liquid import liquid_of
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Item, OneOf, Question, Repeat
from hydrowiz.core.readers import Choice, PipeSize, Quantity, Schedule
from hydrowiz.errors import InputError, listed
from hydrowiz.physics.line import Section
from hydrowiz.physics.pipes import MATERIALS, Pipe, schedule_table, schedules_of
from hydrowiz.units import kinds, si
from hydrowiz.units.sizes import show_size

_MATERIALS = Choice(
    MATERIALS,
    {"steel": "carbon steel", "cs": "carbon steel", "di": "ductile iron", "cu": "copper", "pe": "hdpe"}
    | {
        spelling.format(grade): f"{grade} stainless"
        for grade in (304, 316)
        for spelling in ("{}", "{}l", "ss{}", "{}ss", "stainless {}", "{} stainless steel", "stainless steel {}")
    },
)


def _check_schedule(case: Case, schedule: str) -> None:
    size = case["size"]
    if size not in schedule_table(schedule):
        name = show_size(size, case.units)
        raise InputError("unknown_size", f"{name} is not made in Sch {schedule}. Choose {listed(schedules_of(size))}.")


def _dimensions_note(case: Case, schedule: str) -> str:
    return f"bore {case.show(schedule_table(schedule)[case['size']][0], kinds.DIAMETER)}"


def _check_material(case: Case, material: str) -> None:
    liquid = liquid_of(case)
    if liquid.cryogen and material in ("carbon steel", "ductile iron", "pvc", "hdpe"):
        cure = "Choose 304 stainless, 316 stainless or copper."
        raise InputError("unsuitable", f"A pipe of {material} turns brittle in {liquid.name}. {cure}")
    if liquid.name == "ammonia" and material == "copper":
        raise InputError("unsuitable", "Ammonia attacks copper. Choose carbon steel or stainless.")


def _check_rise(case: Case, rise: float) -> None:
    if si.exceeds(abs(rise), case["length"]):
        length = case.show(case["length"], kinds.LENGTH)
        raise InputError("contradiction", f"A section of {length} cannot climb or fall by more than that. Check both.")


def _check_wall(case: Case, wall: float) -> None:
    if wall > 2 * case["inside_diameter"]:
        raise InputError("contradiction", "The wall is over twice the bore. Check both, and their units.")


SIZE = Question("size", "Pipe size", PipeSize(), "The nominal size, such as 8, 1 1/2 or DN200.")
SCHEDULE = Question(
    "schedule",
    "Schedule",
    Schedule(),
    "The wall: 40, 80, STD, XS, 10S and so on, or DR11 and the like for HDPE.",
    default="40",
    check=_check_schedule,
    note=_dimensions_note,
)
BORE = OneOf(
    "bore_by",
    "Pipe given by",
    "Use the bore and wall for tube, lined pipe, ductile iron, or anything else without a schedule.",
    {
        "nominal size": (SIZE, SCHEDULE),
        "bore and wall": (
            Question("inside_diameter", "Inside diameter", Quantity(kinds.DIAMETER, 1e-3, 5), "The pipe's bore."),
            Question("wall", "Wall", Quantity(kinds.DIAMETER, 1e-4, 0.3), "The wall's thickness.", check=_check_wall),
        ),
    },
    more=True,
)
LENGTH = Question(
    "length", "Length", Quantity(kinds.LENGTH, 0.01, 1e6), "The length of this section.", usual=(0.1, 100_000)
)
MATERIAL = Question(
    "material",
    "Material",
    _MATERIALS,
    "The wall's material. It sets the wave speed, the roughness and the growth with heat.",
    default="carbon steel",
    check=_check_material,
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
    help="For the record only: this duty's pressures are those at the vessel.", default=None, optional=True, more=True
)


def pipes_question(order: str, *extra: Item) -> Repeat:
    """The sections, whose help says in which `order` they run."""
    length = LENGTH._replace(help=f"The length of this section. Sections run {order}.")
    return Repeat(
        "pipes",
        "Section",
        (BORE, length, MATERIAL, *extra),
        help=f"Add a section wherever the size or the material changes. Sections run {order}.",
        columns=("size", "length", "schedule"),
    )


def pipe_of(section: Case) -> Pipe:
    """One section."""
    if section.side("bore_by") == "nominal size":
        size = section["size"]
        bore, wall = schedule_table(section["schedule"])[size]
    else:
        bore, wall = section["inside_diameter"], section["wall"]
    return Pipe(bore, wall, section["length"], MATERIALS[section["material"]], section.get("rise") or 0.0)


def pipes_of(case: Case) -> list[Pipe]:
    """Every section. Call it through `case.derived`."""
    return [pipe_of(section) for section in case.copies("pipes")]


def flowing(case: Case, flow: float) -> list[Section]:
    """Every section with its wave speed, and its friction at `flow`."""
    density, viscosity, modulus = case.density(), case["viscosity"], case["bulk_modulus"]
    speed = case.get("wave_speed")
    return [
        Section(
            pipe.length,
            pipe.area,
            speed or pipe.wave_speed(density, modulus),
            pipe.pressure_drop(flow, density, viscosity),
            pipe.rise,
        )
        for pipe in case.derived(pipes_of)
    ]
