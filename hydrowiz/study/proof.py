"""Prove a protection: run every event in every condition, each on as fine a grid as its figures need."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from threading import Event as Flag
from typing import NamedTuple

from hydrowiz.study import cores
from hydrowiz.study import grid as grids
from hydrowiz.study.conditions import Condition, Ranges
from hydrowiz.study.system import Event, Limits, Protection, Setting, System, name_of
from hydrowiz.study.verdict import Finding, Margin, Scenario, Verdict, excess_of
from hydrowiz.transient import Duration, FirstSurge, Simulator, StopRule, SwingDied, Transient

WHOLE_EVENT = SwingDied()
UNTIL_IT_FAILS = SwingDied(give_up=grids.LONE_RUN_ERROR)
_NEARLY_GOVERNS = -0.2  # an excess from which a proof's worst scenario is screened from then on


class Effort(NamedTuple):
    """How a scenario is followed: by which rule, for which margins, and on which grids."""

    until: StopRule
    codes: tuple[str, ...] | None = None
    halvings: int = 0
    most_halvings: int = grids.MOST_HALVINGS


Task = tuple[Scenario, Effort]


class Study:
    """A system with its events, limits and conditions. It keeps its runs, and `cancel` stops them.

    `installed` devices stand beside whatever protection is tried, and must keep their own margins. A `simulator` of the
    same system and limits may be handed in, so that studies of different events share its meshes.
    """

    _screen_halvings = grids.MOST_HALVINGS

    def __init__(
        self,
        system: System,
        events: Sequence[Event],
        limits: Limits,
        ranges: Ranges,
        installed: Protection = (),
        cancel: Flag | None = None,
        simulator: Simulator | None = None,
    ) -> None:
        self.system, self.events, self.limits, self.ranges, self.installed = system, events, limits, ranges, installed
        self.simulator = simulator or Simulator(system.network, system.liquid, list(limits.values()), cancel)
        highest = max(limit.pressure for limit in limits.values() if math.isfinite(limit.pressure))
        self.setting = Setting(ranges, system.sites, self.simulator.steady.pressures, highest, {})
        impedances = {round(math.log(z), 3) for shape in self.simulator.shapes.values() for z in shape.impedances}
        self._has_joints = len(impedances) > 1
        self._has_corners = self._has_joints or len(system.network.pipes) > 1 or self.simulator.has_check_valves
        self._least_error = grids.LEAST_ERROR_WITH_JOINTS if self._has_joints else grids.LEAST_ERROR
        self._governing: dict[tuple[str, Scenario], bool] = {}  # for a code: whether a proof has failed there
        self._likely: dict[tuple[object, ...], dict[Scenario, bool]] = {}
        self._screens: dict[tuple[object, ...], Verdict] = {}
        self._runs: dict[tuple[object, ...], Transient] = {}
        self._findings: dict[tuple[Protection, Scenario, Effort], Finding] = {}

    def of(self, events: Sequence[Event], ranges: Ranges | None = None) -> Study:
        """The same system through other events, or in other conditions. The two share their runs."""
        study = Study(self.system, events, self.limits, ranges or self.ranges, self.installed, None, self.simulator)
        study._runs = self._runs
        return study

    def screen(
        self, protection: Protection, *, codes: tuple[str, ...] | None = None, first_surge_at: str = ""
    ) -> Verdict:
        """The few scenarios that usually govern, or have done so here. It steers a search, and is never a verdict.

        It may be kept to the margins with some `codes`, and to the first surge at a site.
        """
        if verdict := self._screens.get(key := (protection, codes, first_surge_at)):
            return verdict
        until = self.first_surge(first_surge_at) if first_surge_at else UNTIL_IT_FAILS
        # A scenario in which a proof has failed may mislead on one grid, and so may any that a search closes in on.
        likely = self._likely_worst(protection, codes).items()
        tasks = [
            (one, Effort(until, codes, int(failed or bool(codes)), self._screen_halvings)) for one, failed in likely
        ]
        verdict = self._screens[key] = self._verdict(protection, tasks)
        return verdict

    def prove(self, protection: Protection, *, to_the_end: bool = False) -> Verdict:
        """Every event in every condition. It stops at the first that fails, unless it is to go on `to_the_end`."""
        effort = Effort(WHOLE_EVENT if to_the_end else UNTIL_IT_FAILS, halvings=1)
        verdict = self._every(protection, effort, to_the_end)
        between = self._between(protection, verdict) if verdict.passes else {}
        done = {finding.scenario for finding in verdict.findings}
        if more := [(one, effort) for one in between if one not in done]:
            verdict = Verdict([*verdict.findings, *self._verdict(protection, more, to_the_end).findings])
        if verdict.passes or to_the_end:
            verdict = self._fit_to_show(protection, verdict, effort)
        self._learn_from(protection, verdict)
        return verdict

    def _every(self, protection: Protection, effort: Effort, to_the_end: bool) -> Verdict:
        """Each event at the corners of the conditions, with those first in which it is likeliest to fail."""
        every = [Scenario(event, at) for event in self.events for at in self.conditions(protection, event)]
        likely = self._likely_worst(protection, None)
        every.sort(key=lambda one: one not in likely)
        return self._verdict(protection, [(one, effort) for one in every], to_the_end)

    def _fit_to_show(self, protection: Protection, verdict: Verdict, effort: Effort) -> Verdict:
        """The verdict with each figure that it shows taken from a fine grid."""
        # The nominal condition goes first, so that it is the one named where all give the same figure.
        findings = sorted(verdict.findings, key=lambda one: one.scenario.condition != self.ranges.nominal)
        while True:
            verdict = Verdict(findings)
            shown = self._shown(verdict)
            blurred = [finding for finding in findings if finding.scenario in shown]
            sharpened = cores.each(lambda one: self._sharpened(protection, one, effort), blurred, self._is_slow)
            sharp = {finding.scenario: finding for finding in sharpened}
            findings = [sharp.get(finding.scenario, finding) for finding in findings]
            if findings == verdict.findings:
                return verdict

    def _shown(self, verdict: Verdict) -> set[Scenario]:
        return {margin.scenario for margin in verdict.margins.values()}

    def _learn_from(self, protection: Protection, verdict: Verdict, *, on_one_grid: bool = False) -> None:
        """From now on, screen the scenarios that govern in this verdict."""
        for margin in verdict.margins.values():
            if margin.excess > _NEARLY_GOVERNS:
                key = margin.key, margin.scenario
                self._governing[key] = (margin.excess > 0 and not on_one_grid) or self._governing.get(key, False)
        self._likely.clear()
        if not verdict.passes:
            self._screens = {key: screen for key, screen in self._screens.items() if not screen.passes}
            self._screens[protection, None, ""] = verdict

    def conditions(self, protection: Protection, event: Event) -> list[Condition]:
        """The corners of the ranges that bear on this protection, and the points inside that may be worse."""
        nominal, doubt = self.ranges.nominal, self.ranges.wave_speed
        corners = [nominal._replace(wave_speed=1 + doubt), nominal._replace(wave_speed=1 - doubt)]
        inside = [nominal]
        for device in (*protection, *self.installed):
            corners = [*dict.fromkeys(one for at in corners for one in device.at_corners(at, self.setting))]
            inside += device.inside(self.setting)
        # A line rings hardest after an action that lasts an odd number of its round trips.
        round_trip = 2 * self.simulator.path.travel_time
        for action in event.actions if not protection else ():
            odd = 2 * math.floor((action.duration * (1 + doubt) / round_trip - 1) / 2) + 1
            if odd > 0 and (factor := odd * round_trip / action.duration) > 1 - doubt:
                inside.append(nominal._replace(wave_speed=factor))
        return list(dict.fromkeys([*corners, *inside]))

    def first_surge(self, node: str) -> StopRule:
        """The rule that ends a run with the first surge at a site."""
        return FirstSurge(node, *self.system.sites[node])

    def period(self, protection: Protection) -> float:
        """The natural period of the longest path with this protection at rest, or a little more."""
        return self.simulator.path.period(self._compliance(protection))

    def grid(self, protection: Protection, event: Event) -> grids.TimeGrid:
        """The time steps for an event."""
        return grids.grid_for(self.simulator.path, self._compliance(protection), event.length, self._has_corners)

    def run(
        self,
        protection: Protection,
        scenario: Scenario,
        until: StopRule = WHOLE_EVENT,
        halvings: int = 2,
        probes: Sequence[str] = (),
        leg_length: float = 0.0,
    ) -> Transient:
        """One run, with the history of the nodes and devices that `probes` names. `name_of` names a protective one."""
        step = self.grid(protection, scenario.event).step(halvings)
        return self._run(protection, scenario, until, step, halvings, tuple(probes), leg_length)

    def history(self, protection: Protection, scenario: Scenario, seconds: float, *probes: str) -> Transient:
        """A run to be drawn: on the finest grid that gives a few thousand readings, and until a cavity collapses."""
        steps = seconds / self.grid(protection, scenario.event).first_step
        halvings = min(max(math.floor(math.log2(6000 / max(steps, 1))), 0), grids.MOST_HALVINGS)
        return self.run(protection, scenario, Duration(seconds, stop_at_collapse=True), halvings, probes)

    def seconds_to_show(self, protection: Protection, scenario: Scenario) -> float:
        """Long enough for the actions, any draining, and the highest peak with a swing or two after it."""
        run, period = self.run(protection, scenario, halvings=0), self.period(protection)
        last = max(run.highest.time or 0.0, scenario.event.length)
        draining = min(run.duration - 2 * period, last + 12 * period) if protection else 0.0
        return max(last + 2 * period, draining)

    def _between(self, protection: Protection, verdict: Verdict) -> dict[Scenario, None]:
        """Points inside the ranges, for each pressure that is near its limit in a line whose waves have corners.

        Such waves ride on the vessel's swing. Whether one meets its crest depends on the gas and the wave speed.
        """
        found: dict[Scenario, None] = {}
        doubt = self.ranges.wave_speed
        for margin in verdict.margins.values() if self._has_corners else ():
            if margin.place and margin.excess > _NEARLY_GOVERNS:
                event, worst = margin.scenario
                conditions = [worst._replace(wave_speed=factor) for factor in (1 + doubt, 1.0, 1 - doubt)]
                for device in (*protection, *self.installed):
                    conditions = [one for condition in conditions for one in device.across(condition, self.setting)]
                found |= dict.fromkeys(Scenario(event, condition) for condition in conditions)
        return found

    def _compliance(self, protection: Protection) -> float:
        return sum([device.compliance(self.setting) for device in (*protection, *self.installed)])

    def _likely_worst(self, protection: Protection, codes: tuple[str, ...] | None) -> dict[Scenario, bool]:
        """Each with whether a proof has failed in it."""
        if (key := (codes, *[device.kind for device in protection])) in self._likely:
            return self._likely[key]
        first, *others = self.events
        usual = [
            pair for device in (*protection, *self.installed) for pair in device.likely_worst(self.setting).items()
        ]
        usual = usual or [("peak", condition) for condition in self.conditions(protection, first)]
        pairs = {(code, Scenario(first, condition)): False for code, condition in usual}
        pairs |= {(usual[0][0], Scenario(event, usual[0][1])): False for event in others}
        scenarios: dict[Scenario, bool] = {}
        for (code, (event, condition)), has_failed in (pairs | self._governing).items():
            if codes is None or code in codes:
                scenario = Scenario(event, self._felt(protection, condition))
                scenarios[scenario] = has_failed or scenarios.get(scenario, False)
        self._likely[key] = scenarios
        return scenarios

    def _felt(self, protection: Protection, condition: Condition) -> Condition:
        """The condition, less what makes no difference to any device."""
        devices = [device for device in (*protection, *self.installed) if device.likely_worst(self.setting)]
        felt = {device.felt(condition) for device in devices}
        if not felt:
            return self.ranges.nominal._replace(wave_speed=condition.wave_speed)
        return felt.pop() if len(felt) == 1 else condition

    def _verdict(self, protection: Protection, tasks: Sequence[Task], to_the_end: bool = False) -> Verdict:
        findings = []
        for finding in self._each(protection, tasks):
            findings.append(finding)
            if finding.excess > 0 and not to_the_end:
                break
        return Verdict(findings)

    def _each(self, protection: Protection, tasks: Sequence[Task]) -> Iterator[Finding]:
        """The findings, in order."""
        return cores.each(lambda task: self._finding(protection, *task), tasks, self._is_slow)

    def _is_slow(self, last: Finding | None) -> bool:
        """Whether the findings to come are worth a thread each, to judge by the `last`."""
        return last is not None and last.run.steps * (last.run.points + 40) >= cores.WORTH_A_THREAD

    def _beginning(self, event: Event) -> Study:
        """The study of the steady state from which an event begins."""
        return self

    def _sharpened(self, protection: Protection, finding: Finding, effort: Effort) -> Finding:
        """The finding on a grid that is fine enough for its figures to be shown."""
        grid = self.grid(protection, finding.scenario.event)
        sharp = (n for n in range(grids.MOST_HALVINGS) if grid.blur(n) <= grids.SHOWN_ERROR)
        # Coarse grids can agree, and all miss a spike that a jolt makes, or that a bare line's reflections do.
        has_spikes = finding.run.has_jolted or (self._has_joints and not protection)
        halvings = grids.MOST_HALVINGS if has_spikes else next(sharp, grids.MOST_HALVINGS)
        if finding.halvings >= halvings or finding.boiled or not finding.run.finished:
            return finding
        return self._finding(protection, finding.scenario, effort._replace(halvings=halvings))

    def _finding(self, protection: Protection, scenario: Scenario, effort: Effort) -> Finding:
        """The scenario by the rule of the grid."""
        if (key := (protection, scenario, effort)) not in self._findings:
            grid, coarse = self.grid(protection, scenario.event), None
            for halvings in range(max(effort.halvings - 1, 0), effort.most_halvings + 1):
                run = self._run(protection, scenario, effort.until, grid.step(halvings), halvings)
                blur = grid.blur(halvings) if coarse else max(grid.blur(halvings), grids.LONE_RUN_ERROR)
                margins = self._margins(protection, scenario, effort, run, coarse, blur)
                vapor = self.system.liquid.vapor_pressure
                boiled = run.has_cavity or any(m.place and not m.is_upper and m.value <= vapor for m in margins)
                finding = Finding(scenario, run, margins, boiled, halvings, excess_of(run, margins, boiled))
                if run.gave_up or not run.finished or self._needs_no_finer(finding, effort):
                    break
                has_failed = any(margin.least_excess > 0 for margin in margins)
                may_stop = halvings >= effort.halvings or (has_failed and effort.until is not WHOLE_EVENT)
                if may_stop and (has_failed or finding.excess <= 0):
                    break
                coarse = run
            self._findings[key] = finding
        return self._findings[key]

    def _needs_no_finer(self, finding: Finding, effort: Effort) -> bool:
        """A run that boils ends there, so a finer grid has nothing to add."""
        return finding.boiled

    def _margins(
        self,
        protection: Protection,
        scenario: Scenario,
        effort: Effort,
        run: Transient,
        coarse: Transient | None,
        blur: float,
    ) -> list[Margin]:
        margins, codes, floor = [], effort.codes, self._least_error
        for code, limit in self._beginning(scenario.event).limits.items():
            if codes is None or code in codes:
                place, allowed, error, excess, least = run.judge(limit, coarse, floor, max(blur, floor))
                figure = code, place.pressure, allowed, limit.is_upper
                margins.append(Margin(*figure, error, excess, least, scenario, place))
        for index, device in enumerate((*protection, *self.installed)):
            readings = device.readings(run.record(name := name_of(index)))
            before = device.readings(coarse.record(name)) if coarse else [None] * len(readings)
            for reading, other in zip(readings, before, strict=True):
                margin = Margin(*reading[:4], *grids.judged(reading, other, blur), scenario, None, index)
                if codes is None or margin.key in codes:
                    margins.append(margin)
        return margins

    def _run(
        self,
        protection: Protection,
        scenario: Scenario,
        until: StopRule,
        step: float,
        halvings: int,
        probes: tuple[str, ...] = (),
        leg_length: float = 0.0,
    ) -> Transient:
        event, condition = scenario
        start = self._beginning(event)
        devices = tuple([device.device(condition, start.setting) for device in (*protection, *self.installed)])
        key = event.actions, devices, condition.wave_speed, type(until), until, step, probes, leg_length
        if (run := start._runs.get(key)) is None:
            run = start._runs[key] = start.simulator.run(
                event.actions,
                until,
                added={name_of(index): device for index, device in enumerate(devices)},
                step=step,
                wave_speed=condition.wave_speed,
                most_steps=grids.MOST_STEPS << halvings,
                probes=probes,
                leg_length=leg_length,
            )
        return run
