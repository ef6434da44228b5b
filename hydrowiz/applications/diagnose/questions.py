"""The diagnose questions: a symptom, a log, and the line that the log was taken on."""

from __future__ import annotations

from hydrowiz.applications.diagnose import symptoms
from hydrowiz.applications.measured.trace import WITH_A_LOG, trace_questions
from hydrowiz.applications.questions import liquid, piping
from hydrowiz.applications.questions.site import SITE
from hydrowiz.forms import readers
from hydrowiz.forms.questions import Default, NoDefault, OneOf, Question, Step, When
from hydrowiz.forms.readers import Flag, Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.units import kinds

_WITH_A_VESSEL = When("with has_vessel", lambda case: bool(case[HAS_VESSEL]))


def has_line(case: CaseView) -> bool:
    """Whether the pipes are described."""
    return case.side("line_by") == "describe it"


def _no_log(case: CaseView) -> None:
    if case[symptoms.SYMPTOM] is None:
        raise NoDefault("Choose a symptom, or name a logger's file as the trace.")


_TRACE, *_HOW_TO_READ = trace_questions(
    "A pressure logger's file: CSV, TSV or XLSX, as the logger saved it. Leave it empty to go by the symptom alone."
)
_LINE = OneOf(
    "line_by",
    "Pipes",
    "With the pipes, a logged swing also gives the wave speed and the velocity that was stopped, or the gas in a"
    " vessel. They carry over into the sizing.",
    {
        "leave out": (),
        "describe it": (
            piping.pipes_question(
                "from the logger, at the valve or the pump, to the far end", piping.RISE._replace(more=True)
            ),
            *piping.FOR_ALL_SECTIONS,
        ),
    },
)
HAS_VESSEL: Question[bool | None] = Question(
    "has_vessel",
    "Vessel at the logger",
    Flag(),
    "Whether a surge vessel or pressure tank stood on the line, near the logger, while the log was taken.",
    default="no",
    when=WITH_A_LOG,
)
VESSEL_VOLUME: Question[float | None] = Question(
    "vessel_volume",
    "Vessel's volume",
    Quantity(kinds.VOLUME, 1e-6, 1e4),
    "The gas that the vessel holds when it is empty of liquid, from its nameplate. It turns the measured gas into"
    " the precharge that is left.",
    optional=True,
    when=_WITH_A_VESSEL,
)
PRECHARGE: Question[float | None] = Question(
    "precharge",
    "Nameplate precharge",
    readers.pressure(),
    "The precharge that the vessel should have. With its volume, this tells whether it has lost its charge.",
    optional=True,
    when=_WITH_A_VESSEL,
)
WAVE_SPEED = piping.WAVE_SPEED._replace(
    label="Known wave speed",
    help="A speed that was measured with the vessel shut off. Leave it empty to have it from the liquid and the wall.",
    when=_WITH_A_VESSEL,
)
CHECK_VALVE: Question[bool | None] = Question(
    "check_valve",
    "Check valve at far end",
    Flag(),
    "Yes if a pump's check valve at the far end traps the surge when a valve shuts. No for a tank or a main.",
    default="no",
    when=WITH_A_LOG,
)
_ENDS = (HAS_VESSEL, VESSEL_VOLUME, PRECHARGE, WAVE_SPEED, CHECK_VALVE)
STEPS = (
    Step("Symptom", symptoms.QUESTIONS),
    Step("Log", (_TRACE._replace(default=Default("none, if there is a symptom", _no_log)), *_HOW_TO_READ)),
    Step(
        "Line",
        (
            liquid.fluid_question("water")._replace(first=False),
            *(
                question if question is liquid.GRAVITY else question._replace(more=True)
                for question in liquid.PROPERTIES
            ),
            _LINE,
            *_ENDS,
            *SITE,
        ),
    ),
)
