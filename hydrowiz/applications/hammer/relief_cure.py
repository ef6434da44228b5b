"""A relief valve in place of a vessel: its setting, the least Cv that is proven, and what it spills."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from hydrowiz.results.result import Cure
from hydrowiz.study.devices.relief_valve import FittedReliefValve
from hydrowiz.study.proof import Study
from hydrowiz.study.search import least_passing
from hydrowiz.study.system import name_of
from hydrowiz.study.verdict import Verdict
from hydrowiz.transient import ReliefValve
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display, figure, rounded_up

_OVER_STEADY = 1.1  # the setting, as a gauge pressure
_LEAST_SETTING = 0.5 * si.BAR  # over the atmosphere: a spring set any lower does not seat
_FULL_BORE_CV = 20 / si.INCH**2  # times the square of the bore: about that of a relief valve as large as its pipe
_SMALLEST = 1e-3  # of that Cv


class Relief(NamedTuple):
    """A valve that holds a line, and the verdict on the line with it. `name` is the valve's in that verdict's runs."""

    valve: ReliefValve
    verdict: Verdict
    name: str


def with_valve(study: Study, valve: ReliefValve) -> Study:
    """The same study with the valve on its line. It is then tried in all the conditions of a bare line."""
    installed = *study.installed, FittedReliefValve(valve)
    return Study(study.system, study.events, study.limits, study.ranges, installed, None, study.simulator)


def least_relief(study: Study, node: str, highest: float, bore: float, show: Display) -> Relief | None:
    """The least valve at a node whose `highest` steady or shut-in pressure is this; None if none up to the `bore` does.

    None is offered for a liquid that would flash as it spills, or for a line that passes without it.
    """
    air, most = show.atmosphere, _FULL_BORE_CV * bore**2
    gauge = show.number(air + max(_OVER_STEADY * (highest - air), _LEAST_SETTING), kinds.PRESSURE)
    setting = show.to_si(float(figure(gauge, 3, up=True, group="")), kinds.PRESSURE)
    if study.system.liquid.vapor_pressure >= air or setting >= study.limits["peak"].pressure:
        return None

    def valve(cv: float) -> ReliefValve:
        return ReliefValve(node, setting, cv, atmosphere=air)

    @cache
    def fitted(cv: float) -> Study:
        return with_valve(study, valve(cv))

    if not fitted(most).screen(()).passes or study.prove(()).passes:
        return None
    cv = least_passing(lambda cv: fitted(cv).screen(()).excess, _SMALLEST * most, most, 0.1 * most, 0.03)
    while cv and cv <= most:
        if (verdict := fitted(cv := rounded_up(cv)).prove(())).passes:
            return Relief(valve(cv), verdict, name_of(len(study.installed)))
        cv *= 1.05
    return None


def relief_cure(relief: Relief, where: str, show: Display, more: str = "") -> Cure:
    """The valve in words. No answer fits one to a single line, so the cure is advice."""
    valve, records = relief.valve, [finding.run.record(relief.name) for finding in relief.verdict.findings]
    flow = show(max(record.peak_flow for record in records), kinds.FLOW._replace(rounds_up=True), 3)
    spilled = show(max(record.spilled_volume for record in records), kinds.TANK_NEED, 3)
    return Cure(
        message=f"With a relief valve {where}, set at {show(valve.set_pressure, kinds.PRESSURE)} with a Cv of"
        f" {show.figure(valve.cv)}, no vessel is needed. It must open within {show(valve.opening_time, kinds.TIME)}."
        f" It passes up to {flow} and spills {spilled} each time, so pipe it to a safe place.{more}"
    )
