"""The questions and the sketch of the line that a pump's dampener stands on, and the link between its two sides."""

from __future__ import annotations

from typing import NamedTuple

from hydrowiz.applications.dampeners.pump import PUMP_KEYS
from hydrowiz.applications.questions import keys, piping, vessel
from hydrowiz.applications.questions.liquid import BULK_MODULUS, VISCOSITY
from hydrowiz.applications.questions.ratings import LineRating
from hydrowiz.applications.questions.vessel_sketch import vessel_part
from hydrowiz.forms.case import Case
from hydrowiz.forms.questions import Default, Question, Ruled
from hydrowiz.forms.readers import Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pipes.hydraulics import StraightPipe
from hydrowiz.results.result import Result
from hydrowiz.results.sketch import SketchPart
from hydrowiz.units import kinds

PORT_BORES = 3  # the length of a port that is close-coupled to its tee
LIQUID_KEYS = ("fluid", "temperature", "specific_gravity", "bulk_modulus", "viscosity", "vapor_pressure")
_SITE_KEYS = (
    "room_temperature",
    "altitude",
    "atmospheric_pressure",
    "min_ambient",
    "max_ambient",
    "conditions",
    "charge_loss",
    "code_stamp",
    "separator",
)


class PumpLine(NamedTuple):
    """The answers about a line whose harmonics are solved, in SI. With no `port_length`, a port is three bores long."""

    pipes: list[StraightPipe]
    density: float
    viscosity: float
    bulk_modulus: float
    port_loss: float
    port_length: float | None
    api_674_decides: bool
    rating: LineRating | None
    ends_in_nozzle: bool = False


def line_of(case: Case, rating: LineRating | None) -> PumpLine:
    """The answers as a typed object."""
    return PumpLine(
        case.derived(piping.pipes_of),
        case.density(),
        case[VISCOSITY],
        case[BULK_MODULUS],
        case[INLET_LOSS] or 0.0,
        case[PORT_LENGTH],
        case[keys.API_674],
        rating,
        case.get(keys.LINE_END) == "nozzle",
    )


def _usual_port_loss(case: CaseView) -> Ruled | None:
    return Ruled(1.5, "standard") if case[keys.SPEED] or case.get(keys.LINE_END) else None


INLET_LOSS: Question[float | None] = vessel.INLET_LOSS._replace(
    help=f"{vessel.INLET_LOSS.help} It counts when the pump's speed is known.", default=Default("1.5", _usual_port_loss)
)
PORT_LENGTH: Question[float | None] = Question(
    "port_length",
    "Branch length",
    Quantity(kinds.DIAMETER, 0, 10),
    "From the line to the vessel, with any valve between. Its liquid has inertia, so a long branch spoils a"
    " dampener. If it is left empty, three bores of the port are taken.",
    optional=True,
    more=True,
)
PORT = (INLET_LOSS, PORT_LENGTH)


def shared_answers(case: Case) -> dict[str, str]:
    """The answers that hold on the pump's other side too."""
    return case.carried(*PUMP_KEYS, *LIQUID_KEYS, *_SITE_KEYS)


def dampener_part(case: CaseView, result: Result | None, mark: str = "") -> SketchPart:
    """The dampener in a sketch, with the pick once there is one."""
    part = vessel_part(case, result, "dampener")
    return part._replace(keys=(*part.keys, *(question.key for question in PORT)), mark=mark)


def pipe_parts(case: CaseView) -> list[SketchPart]:
    """The sections in a sketch, from the vessel outward."""
    parts = piping.section_parts(case)
    whole_line = ("line_by", "api_674", "elastic_modulus", "roughness")
    return [parts[0]._replace(keys=(*parts[0].keys, *whole_line)), *parts[1:]]
