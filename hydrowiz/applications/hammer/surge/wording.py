"""Surge events and valves in words."""

from __future__ import annotations

from functools import partial

from hydrowiz.applications.hammer.checks import FATIGUE_REASON, line_checks
from hydrowiz.applications.hammer.surge.inputs import SurgeInputs
from hydrowiz.applications.hammer.surge.line import Closure
from hydrowiz.applications.hammer.surge.studies import locate
from hydrowiz.applications.questions import sources
from hydrowiz.equipment.presentation import DutyWords
from hydrowiz.results.result import Check
from hydrowiz.study.verdict import Verdict
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

WORDS = DutyWords(
    "surge vessel",
    (sources.FLEXICRAFT, sources.COOLPROP, sources.FLUIDS),
    data_sheet="F-801",
    tolerance="1 psi",
    mounting=("Put it upstream of the valve, within 6 ft (1.8 m) of it.",),
    reasons={
        "boils": "the line pulls a vacuum and parts{where}",
        "section_rating": "reaches {value}{where}, where the pipe is rated {limit}",
        "fatigue": FATIGUE_REASON,
        "hard_landing": "lands on its seat so hard that the bounce could take the line past {limit}",
        "wide_orifice": "a {value} orifice is wider than its port, {limit}",
        "boils_steadily": "the line parts even in steady flow, at {value} against a vapor pressure of {limit}",
        "line_over_limit": "even at rest the line stands at {value}{where}, and the limit is {limit}",
    },
    rules={
        "volume": "the simulated surge",
        "boils": "the rebound",
        "hard_landing": "the rebound",
        "section_rating": "the pipe's rating",
        "fatigue": "the pipe's fatigue",
    },
    bare="simulated_unprotected_pressure",
    place="{} upstream of the valve",
)


def checks_of(show: Display, inputs: SurgeInputs, verdict: Verdict) -> dict[str, Check]:
    """The worst check of each kind by its code, any that fails first."""
    checks = line_checks(verdict, partial(locate, inputs), inputs.service.ranges, show)
    return {check.code: check for check in checks}


def place_words(show: Display, check: Check) -> str:
    """Where on the line a pressure was reached."""
    return check.where or f"{show(check.distance or 0.0, kinds.LENGTH, 3)} upstream"


def spot_words(show: Display, check: Check) -> str:
    """A pressure, with where and when it was reached."""
    when = f" after {show(check.time, kinds.TIME, 2)}" if check.time else ""
    # A comma keeps a distance from running into the pressure before it.
    pressure = show.apart(check.value.si, check.limit.si, kinds.PRESSURE)[0]
    return f"{pressure}{' ' if check.where else ', '}{place_words(show, check)}{when}"


def peak_words(show: Display, inputs: SurgeInputs, verdict: Verdict) -> str:
    """The highest pressure and its limit."""
    peak = checks_of(show, inputs, verdict)["peak"]
    return "{} (limit {})".format(*show.apart(peak.value.si, peak.limit.si, kinds.PRESSURE))


def range_note(show: Display, inputs: SurgeInputs, verdict: Verdict) -> str:
    """Where the peak is, and how low the line falls."""
    checks = checks_of(show, inputs, verdict)
    lowest, least = show.apart(checks["lowest"].value.si, checks["lowest"].limit.si, kinds.PRESSURE)
    return f"The peak is {place_words(show, checks['peak'])}; the line stays above {lowest} (least {least})."


def failure_words(show: Display, inputs: SurgeInputs, verdict: Verdict) -> str:
    """What the line does wrong in a verdict that does not pass. The sentence goes on from "the line"."""
    check = next(iter(checks_of(show, inputs, verdict).values()))
    spot, is_over = spot_words(show, check), check.value.si > check.limit.si
    swing, allowed = (show(figure.si, kinds.DIFFERENCE, 3) for figure in (check.value, check.limit))
    words = {
        "fatigue": f"swings through {swing} {place_words(show, check)}, where its fatigue allows {allowed}",
        "boils": f"pulls a vacuum and parts {place_words(show, check)} on the rebound",
        "hard_landing": "may pass its bounds as the vessel bounces on its seat",
        "section_rating": f"reaches {spot}, where the pipe is rated {show(check.limit.si, kinds.PRESSURE)}",
        "peak": f"reaches {spot}, which is {'over the limit' if is_over else 'too near the limit to be sure'}",
        "lowest": f"falls to {spot}, which is {'too near the minimum to be sure' if is_over else 'under the minimum'}",
    }.get(check.code, "cannot be shown to stay within its bounds")
    return f"{words}, with {check.condition}" if check.condition else words


def closure_words(show: Display, closure: Closure) -> str:
    """How the valve shuts, as a noun."""
    time = show(closure.time, kinds.TIME)
    if closure.curve is None:
        return f"an even fall of the flow over {time}" if closure.time else "an instant closure"
    return f"a {closure.name} valve over {time}" if closure.name else f"the maker's Cv curve over {time}"
