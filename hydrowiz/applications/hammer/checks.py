"""A study's margins as the checks of a result."""

from __future__ import annotations

from collections.abc import Callable

from hydrowiz.equipment.conditions import condition_words
from hydrowiz.results.result import Check, Value
from hydrowiz.study.conditions import Condition, Ranges
from hydrowiz.study.verdict import Margin, Verdict, worst_of
from hydrowiz.transient import Extreme
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

# A place in the duty's own words, if it has any for it, and its distance from the vessel.
Locate = Callable[[Extreme], tuple[str, float]]
GRID_RULE = (
    "Each condition is run at a time step and at half of it. A figure must stay inside its bound by twice the change"
    " between the two, and by at least 1% of the swing, or 3% in a line of unequal sections."
)
FATIGUE_REASON = "the pressure swings through {value}{where}, and the pipe's fatigue allows {limit}"
PUMP_FATIGUE_REASONS = {
    "fatigue": FATIGUE_REASON,
    "start_fatigue": "the start peaks at {value}{where}, and after the stop's trough the pipe's fatigue allows {limit}",
    "fatigue_trough": "the stop falls to {value}{where}, and after the start's peak the pipe's fatigue needs {limit}",
}
_FIGURES = {
    "peak": ("Highest pressure", kinds.PRESSURE),
    "lowest": ("Lowest pressure", kinds.PRESSURE),
    "section_rating": ("Highest pressure in a weaker section", kinds.PRESSURE),
    "fatigue": ("Range of pressure, for fatigue", kinds.DIFFERENCE),
    "start_fatigue": ("Peak at the start, for fatigue", kinds.PRESSURE),
    "fatigue_trough": ("Trough, for fatigue", kinds.PRESSURE),
    "stop": ("Liquid taken in", kinds.VOLUME),
    "tank_dry": ("Lowest level in the tank", kinds.LENGTH),
    "tank_top": ("Highest level in the tank", kinds.LENGTH),
    "reserve": ("Liquid at the lowest level", kinds.PERCENT),
}


def _check(margin: Margin, locate: Locate) -> Check:
    label, kind = _FIGURES[margin.code]
    limit = Value("At most" if margin.is_upper else "At least", margin.limit, kind)
    check = Check(margin.code, Value(label, margin.value, kind), limit, margin.excess <= 0)
    if margin.place is None:
        return check
    where, distance = locate(margin.place)
    return check._replace(where=where, distance=distance, time=margin.place.time)


def _own_margins(verdict: Verdict) -> dict[str, Margin]:
    """The worst of each kind. A pressure that fails only for the doubt after a hard landing is not what is at fault."""
    return worst_of(
        margin._replace(excess=0.0) if finding.run.has_jolted and margin.place and margin.overshoot < 0 else margin
        for finding in verdict.findings
        for margin in finding.margins
    )


def governing_margins(verdict: Verdict, locate: Locate) -> list[tuple[Check, Margin]]:
    """The worst margin of each kind, with the check that it makes. What explains a failure leads."""
    worst, margins = verdict.worst, _own_margins(verdict)
    found = {code: (_check(margin, locate), margin) for code, margin in margins.items()}
    if worst.boiled and "lowest" in found:
        lowest = next(margin for margin in worst.margins if margin.code == "lowest")
        found["lowest"] = _check(lowest, locate)._replace(code="boils", passed=False), lowest
    elif not verdict.passes and all(check.passed for check, _ in found.values()):
        code = "hard_landing" if worst.run.finished and worst.run.has_jolted else "unproven"
        nearest = max(worst.margins, key=lambda margin: margin.excess)
        found[code] = _check(nearest, locate)._replace(code=code, passed=False), nearest
    # A slam onto the stop explains any peak.
    return sorted(found.values(), key=lambda pair: (pair[0].passed, pair[0].passed or pair[0].code != "stop"))


def governing_checks(verdict: Verdict, locate: Locate) -> list[tuple[Check, Condition]]:
    """Those checks, each with the condition that governs it."""
    return [(check, margin.scenario.condition) for check, margin in governing_margins(verdict, locate)]


def line_checks(verdict: Verdict, locate: Locate, ranges: Ranges, show: Display) -> list[Check]:
    """The same, each with its condition in words."""
    pairs = governing_checks(verdict, locate)
    return [check._replace(condition=condition_words(condition, ranges, show)) for check, condition in pairs]


def line_figures(verdict: Verdict) -> dict[str, Value]:
    """The extremes anywhere on the line, under their JSON keys."""
    margins = _own_margins(verdict)
    return {
        "line_peak_pressure": Value("Highest on the line", margins["peak"].value, kinds.PRESSURE),
        "line_min_pressure": Value("Lowest on the line", margins["lowest"].value, kinds.PRESSURE),
        **fatigue_figures(verdict),
    }


def fatigue_figures(verdict: Verdict | None) -> dict[str, Value]:
    """The range of pressure at the place that is worst for fatigue, and what is allowed there, if that is checked."""
    margin = _own_margins(verdict).get("fatigue") if verdict else None
    if verdict is None or margin is None:
        return {}
    allowed = {"allowed_range": Value("Range that fatigue allows", margin.limit, kinds.DIFFERENCE)}
    if verdict.boiled:  # such a run ends before its peak
        return allowed
    return {"fatigue_range": Value("Range of pressure, worst place", margin.value, kinds.DIFFERENCE), **allowed}
