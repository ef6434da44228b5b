"""What every duty with waves says about sewage, and about the fatigue of its line."""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.applications.questions.fatigue import fatigue_warnings
from hydrowiz.applications.questions.liquid import has_rags
from hydrowiz.applications.questions.piping import pipes_of
from hydrowiz.forms.case import Case
from hydrowiz.results.result import Cure, Notice

SEWAGE_VESSEL = "The vessel shall be made for sewage: a full-bore port with no screen, and a way to flush it."
STRONGER_PIPE = Cure(message="Against fatigue, use a pipe of a higher class, or stop the flow less often.")


def sewage_advice(case: Case) -> Iterator[Notice]:
    """What rags ask of the equipment."""
    if has_rags(case):
        yield Notice(
            "sewage",
            "Rags foul equipment that is built for clean water. Any vessel, air valve or relief valve must be made for"
            " sewage, and a check valve must have a clear bore. An orifice can block, so it needs a way to flush it.",
        )


def line_advice(case: Case) -> list[Notice]:
    """That, and the word about any section whose fatigue could not be checked."""
    return [*sewage_advice(case), *fatigue_warnings(case, [pipe.material for pipe in case.derived(pipes_of)])]
