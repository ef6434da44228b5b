"""The study of a whole network, where events, forms and conditions are too many to run in every combination."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from hydrowiz.study import grid as grids
from hydrowiz.study.conditions import Condition
from hydrowiz.study.devices.relief_valve import FittedReliefValve
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.event_set import EventSet
from hydrowiz.study.proof import UNTIL_IT_FAILS, WHOLE_EVENT, Effort, Study, Task
from hydrowiz.study.system import Event, Protection, Protector
from hydrowiz.study.verdict import Finding, Margin, Scenario, Verdict
from hydrowiz.transient import Close, Draw, Duration, StopRule, SwingDied, Transient

NEAR, FAR = -0.1, -0.5  # excesses: from the first a scenario is run, and under the second no corner is worth a look
_A_FAILING_PIPE = 1e4  # Pa, that it adds to a shortfall however little it fails by
_SHARP = 2  # halvings, of a run whose figures are shown
_MOST_PERIODS = 6  # of a run in a network whose tanks go on filling or draining, so that no vessel ever comes to rest
_SCREENED_PERIODS = 1.25
_FITS = 1.4  # times its travel time: the longest step that a pipe fits
_NEAR_FOR_A_SPIKE, _SPIKE_REACHES, _MOST_STROKES = -0.2, 12, 6
_KEPT_POINTS = 2_000_000  # of all the runs that are kept for a later question


class NetworkStudy(Study):
    """A proof covers all the events of the `event_set`. A screen begins with the `lead` form of one, and learns more.

    Every form is proven on two grids in one condition, and the worst form of each event in those that usually govern.
    The forms that come nearest to a limit then go through every corner. That shows what each condition can add to each
    margin, and any other scenario is run unless it would keep a tenth of its room with twice as much added.
    """

    _screen_halvings = 2

    def __init__(self, event_set: EventSet, installed: Protection = (), lead: Event | None = None) -> None:
        main, self.event_set = event_set.main, event_set
        events = [lead or event_set.incidents[0].bare[0]]
        super().__init__(main.system, events, main.limits, main.ranges, installed, simulator=main.simulator)
        self.setting, ranges = main.setting, main.ranges
        # A vessel that is charged for a line's shut-in pressure stays longest on its seat when its gas is hot.
        hot = ranges.most_gas._replace(wave_speed=1 + ranges.wave_speed, orifice_loss=1 - ranges.orifice_loss)
        self._governing["peak", Scenario(events[0], hot)] = False
        self._on_fine_grids: dict[Task, None] = {}

    def beside(self, installed: Protection) -> NetworkStudy:
        """The same with other devices standing by. It starts with all that this one has learned to screen."""
        study = NetworkStudy(self.event_set, installed, self.events[0])
        study.learn_from(self)
        return study

    def learn_from(self, other: NetworkStudy) -> None:
        """From now on, screen the scenarios that another study has found to govern."""
        self._governing |= other._governing
        self._on_fine_grids |= other._on_fine_grids
        self._likely.clear()
        self._screens.clear()

    def screen(
        self, protection: Protection, *, codes: tuple[str, ...] | None = None, first_surge_at: str = ""
    ) -> Verdict:
        """With whatever a proof has failed in only on a fine grid."""
        verdict = super().screen(protection, codes=codes, first_surge_at=first_surge_at)
        if codes or not verdict.passes or not self._on_fine_grids:
            return verdict
        return Verdict([*verdict.findings, *self._verdict(protection, list(self._on_fine_grids)).findings])

    def prove(self, protection: Protection, *, to_the_end: bool = False) -> Verdict:
        """The last cut of a valve makes a spike in its own pipe, which two grids that suit the network can both miss.

        So the strokes that come nearest to a limit are followed once more, on a grid that suits that pipe.
        """
        verdict = super().prove(protection, to_the_end=to_the_end)
        if not verdict.passes:
            if (worst := verdict.worst).halvings > 1:
                self._on_fine_grids[worst.scenario, Effort(UNTIL_IT_FAILS, None, worst.halvings, worst.halvings)] = None
            return verdict
        tasks, worse = self._strokes(protection, verdict), []
        for task, finding in zip(tasks, self._each(protection, tasks), strict=True):
            if finding.excess > 0:
                self._on_fine_grids[task] = None
            if finding.excess > 0 or any(m.overshoot > verdict.margins[m.key].overshoot for m in finding.margins):
                worse.append(finding)
        return Verdict([*verdict.findings, *worse]) if worse else verdict

    def _strokes(self, protection: Protection, verdict: Verdict) -> list[Task]:
        """Each until a period after its valves have shut, on as fine a grid as is affordable."""
        near: dict[tuple[Event, str], Scenario] = {}
        for margin in sorted((m for one in verdict.findings for m in one.margins), key=lambda one: -one.excess):
            shuts = any(isinstance(action, Close | Draw) for action in margin.scenario.event.actions)
            if shuts and margin.place and margin.excess > _NEAR_FOR_A_SPIKE:
                near.setdefault((margin.scenario.event, margin.key), margin.scenario)
        events, tasks = self.event_set, []
        for scenario in list(dict.fromkeys(near.values()))[:_MOST_STROKES]:
            grid, seconds = self.grid(protection, scenario.event), events.seconds(scenario.event, events.period)
            finest, halvings = events.shortest_origin[scenario.event] / _SPIKE_REACHES, 0
            while grid.step(halvings) > finest and events.work(grid.step(halvings + 1), seconds) < grids.SHOWN_WORK:
                halvings += 1
            codes = tuple(self._beginning(scenario.event).limits)
            tasks += [(scenario, Effort(Duration(seconds), codes, halvings, halvings + 1))] if halvings > 1 else []
        return tasks

    def survey(self, protection: Protection, forms: Sequence[Event]) -> Verdict:
        """These forms to their ends, in the nominal condition and on one grid. It is no verdict on a design."""
        tasks = [(Scenario(form, self.ranges.nominal), Effort(WHOLE_EVENT)) for form in forms]
        return self._verdict(protection, tasks, to_the_end=True)

    def sharpened(self, protection: Protection, survey: Verdict) -> Verdict:
        """A survey with figures that are fit to be shown."""
        return self._fit_to_show(protection, survey, Effort(WHOLE_EVENT))

    def glance(self, protection: Protection, forms: Sequence[Event]) -> list[Finding]:
        """These forms through a natural period and any cavity, on the first grid alone."""
        tasks = [
            (Scenario(form, self.ranges.nominal), Effort(Duration(seconds), None, 0, 0))
            for form in forms
            for seconds in [self.event_set.seconds(form, self.period(protection))]
        ]
        return list(self._each(protection, tasks))

    def review(self, protection: Protection, forms: Sequence[Event]) -> bool:
        """Whether it passes these forms in the conditions that usually govern. What fails is screened from then on."""
        conditions = self._usual_conditions(protection)
        tasks = [
            (Scenario(form, at), Effort(UNTIL_IT_FAILS, None, 0, self._screen_halvings))
            for at in conditions
            for form in forms
        ]
        verdict = self._verdict(protection, tasks)
        if not verdict.passes:
            self._learn_from(protection, Verdict([verdict.worst]), on_one_grid=True)
        return verdict.passes

    def overshoots(self, finding: Finding) -> dict[str, dict[str, float]]:
        """For the code of each limit, the pipes that break it or boil, each with the Pa by which it is past."""
        run, limits = finding.run, self._beginning(finding.scenario.event).limits
        found = {
            code: {pipe: over for pipe, over in run.overshoots(limit).items() if over > grids.TOUCHING}
            for code, limit in limits.items()
        }
        if finding.boiled:
            boiling = self._beginning(finding.scenario.event).system.liquid.vapor_pressure + grids.TOUCHING
            found["lowest"] = {pipe: 0.0 for pipe, (low, _) in run.pipe_ranges().items() if low <= boiling} | found[
                "lowest"
            ]
        return found

    def shortfall(self, findings: Iterable[Finding]) -> float:
        """How much is still to be cured, in Pa summed over the pipes. Unlike an excess, it ranks runs that boil."""
        total = 0.0
        for finding in findings:
            pipes = [over for of_code in self.overshoots(finding).values() for over in of_code.values()]
            total += sum(pipes) + _A_FAILING_PIPE * (
                len(pipes) + sum(one.excess > NEAR for one in finding.margins if not one.place)
            )
        return total

    def first_surge(self, node: str) -> StopRule:
        """A network's first surge has no clear end, so this is the whole event."""
        return SwingDied()

    def first_swing(self, protection: Protection, codes: tuple[str, ...]) -> float:
        """The excess of some margins, through most of a natural period after the last action."""
        time = 0.7 * self.period(protection)
        tasks = [
            (one, Effort(Duration(self.event_set.seconds(one.event, time), stop_at_collapse=True), codes, 1, 1))
            for one in self._likely_worst(protection, codes)
        ]
        if "lowest" in codes:
            return self._verdict(protection, tasks).excess
        # A rebound that boils is no fault of the first rise.
        return max(margin.excess for finding in self._each(protection, tasks) for margin in finding.margins)

    def grid(self, protection: Protection, event: Event) -> grids.TimeGrid:
        """That of a line, halved until the pipes fit it. A short one at a valve would else have too much inertia."""
        grid, events = super().grid(protection, event), self.event_set
        step, seconds = grid.first_step, events.seconds(event, 4 * self.period(protection))
        while step > 1.001 * events.fitting_step or (
            step > _FITS * events.shortest_origin[event]
            and 2 * seconds / step <= grids.USUAL_STEPS
            and events.work(step / 2, seconds) <= grids.FITTING_WORK
        ):
            step /= 2
        return grid._replace(first_step=step)

    def _learn_from(self, protection: Protection, verdict: Verdict, *, on_one_grid: bool = False) -> None:
        """A run may fail with no margin to show for it, as when it does not finish."""
        if not verdict.passes and all(margin.excess <= 0 for margin in verdict.worst.margins):
            self._governing["", verdict.worst.scenario] = not on_one_grid
        super()._learn_from(protection, verdict, on_one_grid=on_one_grid)

    def _finding(self, protection: Protection, scenario: Scenario, effort: Effort) -> Finding:
        """A screen follows only the first swing, unless a proof has failed there or a device may go on feeding."""
        if effort == Effort(UNTIL_IT_FAILS, None, 0, self._screen_halvings) and all(
            map(_only_takes_a_rise, (*protection, *self.installed))
        ):
            longest = self.event_set.seconds(scenario.event, _SCREENED_PERIODS * self.period(protection))
            effort = effort._replace(until=UNTIL_IT_FAILS._replace(longest=longest))
        finding = super()._finding(protection, scenario, effort)
        if finding.excess <= 0:
            return finding
        # A slow swing gets a long step. A short pipe at a valve may then fail only for being drawn out to one reach.
        step, shortest = (
            self.grid(protection, scenario.event).first_step,
            self.event_set.shortest_origin[scenario.event],
        )
        fitting = math.ceil(math.log2(max(step / (_FITS * shortest), 1)))
        work = finding.run.steps * finding.run.points * 4 ** (fitting - finding.halvings)
        if not 0 < fitting < grids.MOST_HALVINGS or finding.halvings > fitting or work > grids.SHOWN_WORK:
            return finding
        most = max(effort.most_halvings, fitting + bool(effort.most_halvings))
        return super()._finding(protection, scenario, effort._replace(halvings=fitting + 1, most_halvings=most))

    def _usual_conditions(self, protection: Protection) -> list[Condition]:
        """Those that usually govern a margin, that of the peak first."""
        lead = self.events[0]
        usual = [at for device in (*protection, *self.installed) for at in device.likely_worst(self.setting).values()]
        return list(dict.fromkeys(self._felt(protection, at) for at in usual or self.conditions(protection, lead)))

    def _every(self, protection: Protection, effort: Effort, to_the_end: bool) -> Verdict:
        """A design that fails mostly does so in the event that it was screened in, so that one goes first."""
        vessels = [device.node for device in (*protection, *self.installed) if isinstance(device, Vessel)]
        each_event = self.event_set.forms(vessels)
        lead = [forms for forms in each_event if self.events[0] in forms]
        if lead and len(each_event) > 1 and not to_the_end:
            verdict = self._thinned(protection, lead, effort, to_the_end=False)
            if not verdict.passes:
                return verdict
        return self._thinned(protection, each_event, effort, to_the_end)

    def _thinned(
        self, protection: Protection, each_event: Sequence[Sequence[Event]], effort: Effort, to_the_end: bool
    ) -> Verdict:
        name_of, found = self.event_set.name_of, dict[Scenario, Finding]()
        every_form = [form for forms in each_event for form in forms]
        first, *others = self._usual_conditions(protection)

        def still_open(forms: Iterable[Event]) -> list[Scenario]:
            """In every condition, unless the event has already failed."""
            failed = {name_of[one.event] for one, finding in found.items() if finding.excess > 0}
            forms = [form for form in forms if name_of[form] not in failed]
            return [Scenario(form, at) for form in forms for at in self.conditions(protection, form)]

        def stages() -> Iterator[Iterable[Scenario]]:
            if not to_the_end:
                yield (one for one in self._likely_worst(protection, None) if one.event in every_form)
            yield (Scenario(form, first) for form in every_form)
            worst = [max(forms, key=lambda form: _badness(found[Scenario(form, first)])) for forms in each_event]
            yield (Scenario(form, at) for form in worst for at in others)
            margins = Verdict(list(found.values())).margins.values()
            yield still_open(margin.scenario.event for margin in margins if margin.excess > FAR)
            if (so_far := Verdict(list(found.values()))).passes:
                yield self._between(protection, so_far)
            yield self._in_doubt(still_open(every_form), found, first)

        @cache
        def suits_one_grid(form: Event) -> bool:
            """Whether the first grid alone, with its wide allowance, has been the stricter judge of this form."""
            both = found[Scenario(form, first)]
            alone = self._finding(protection, both.scenario, Effort(effort.until, None, 0, 0))
            pairs = zip(alone.margins, both.margins, strict=True)
            return all(one.excess >= other.excess or other.excess < FAR for one, other in pairs)

        def effort_of(scenario: Scenario) -> Effort:
            is_known = Scenario(scenario.event, first) in found
            return effort._replace(halvings=0) if is_known and suits_one_grid(scenario.event) else effort

        for scenarios in stages():
            if tasks := [(one, effort_of(one)) for one in dict.fromkeys(scenarios) if one not in found]:
                verdict = self._verdict(protection, tasks, to_the_end)
                found.update({finding.scenario: finding for finding in verdict.findings})
                # A jolt makes a spike, which the form's other conditions say nothing of.
                jolted = [(one.scenario, effort) for one in verdict.findings if one.run.has_jolted and not one.halvings]
                if jolted and (verdict.passes or to_the_end):
                    verdict = self._verdict(protection, jolted, to_the_end)
                    found.update({finding.scenario: finding for finding in verdict.findings})
                if not (verdict.passes or to_the_end):
                    break
        return Verdict(list(found.values()))

    def _in_doubt(
        self, scenarios: Iterable[Scenario], found: dict[Scenario, Finding], first: Condition
    ) -> list[Scenario]:
        """Those that could come near a limit, by what their conditions add to a form's excess in the `first`."""
        name_of = self.event_set.name_of
        # By the condition and the event; by the condition in any event; and by any condition at all.
        added: dict[tuple[str, Condition | None, str | None], float] = defaultdict(lambda: -math.inf)
        for (form, at), finding in found.items():
            for margin, before in zip(finding.margins, found[Scenario(form, first)].margins, strict=True):
                for key in ((margin.key, at, name_of[form]), (margin.key, at, None), (margin.key, None, None)):
                    added[key] = max(added[key], margin.excess - before.excess) if finding.excess <= 0 else added[key]

        def is_in_doubt(form: Event, at: Condition) -> bool:
            for margin in found[Scenario(form, first)].margins:
                keys = (margin.key, at, name_of[form]), (margin.key, at, None), (margin.key, None, None)
                more = next((added[key] for key in keys if added[key] > -math.inf), math.inf)
                if margin.excess + max(2 * more, more / 2) > NEAR:
                    return True
            return False

        return [scenario for scenario in scenarios if is_in_doubt(*scenario)]

    def _shown(self, verdict: Verdict) -> set[Scenario]:
        """A single point is for comparing with another program, so there every event is shown as well as it can be.

        Else one sharp run for each pressure is enough. Any other that then comes out worst is within its error.
        """
        if self._is_one_point:
            return {scenario for one in self.by_event(verdict).values() for scenario in Study._shown(self, one)}
        sharp = [finding for finding in verdict.findings if finding.halvings >= _SHARP]
        return {
            margin.scenario
            for margin in verdict.margins.values()
            if margin.place and not any(_is_as_bad(other, margin) for finding in sharp for other in finding.margins)
        }

    @property
    def _is_one_point(self) -> bool:
        ranges = self.ranges
        return ranges.coldest == ranges.hottest and not ranges.orifice_loss and not ranges.wave_speed

    def by_event(self, verdict: Verdict) -> dict[str, Verdict]:
        """The verdict on each event that it covers, in their order."""
        findings: dict[str, list[Finding]] = {incident.name: [] for incident in self.event_set.incidents}
        for finding in verdict.findings:
            findings[self.event_set.name_of[finding.scenario.event]].append(finding)
        return {name: Verdict(own) for name, own in findings.items() if own}

    def _sharpened(self, protection: Protection, finding: Finding, effort: Effort) -> Finding:
        """Halve the step until no node's extremes move by more than the least error, or a run would take too long."""
        while finding.halvings < grids.MOST_HALVINGS and finding.run.finished:
            if finding.halvings and 4 * finding.run.steps * finding.run.points > grids.SHOWN_WORK:
                break
            if finding.halvings >= _SHARP:
                matters = self._is_one_point or NEAR < finding.excess <= 0
                if not matters or (not finding.run.has_jolted and self._has_converged(protection, finding, effort)):
                    break
            finer = self._finding(protection, finding.scenario, effort._replace(halvings=finding.halvings + 1))
            if finer.halvings <= finding.halvings:  # it has failed on the way
                return finer
            finding = finer
        return finding

    def _has_converged(self, protection: Protection, finding: Finding, effort: Effort) -> bool:
        coarse = self.run(protection, finding.scenario, effort.until, finding.halvings - 1)
        pairs = [(finding.run.pressure_range(n), coarse.pressure_range(n)) for n in self.system.network.elevations]
        change = max(abs(a - b) for fine, other in pairs for a, b in zip(fine, other, strict=True))
        return finding.boiled or change <= grids.LEAST_ERROR * max(high - low for (low, high), _ in pairs)

    def _needs_no_finer(self, finding: Finding, effort: Effort) -> bool:
        """A whole event is followed through its cavities, so that a map can show all that fails."""
        finer = 4 * finding.run.steps * finding.run.points
        if finding.boiled:
            return effort.until is not WHOLE_EVENT or finding.halvings >= effort.halvings or finer > grids.SHOWN_WORK
        if any(margin.least_excess > 0 for margin in finding.margins) and finer > grids.SHOWN_WORK:
            return True
        return finding.halvings > 0 and finer > grids.MOST_WORK

    def _is_slow(self, last: Finding | None) -> bool:
        return self.event_set.is_large or super()._is_slow(last)

    def _beginning(self, event: Event) -> Study:
        return self.event_set.beginning[event]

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
        events, rule = self.event_set, until
        if events.duration and isinstance(until, SwingDied):
            rule = (
                Duration(events.duration)
                if until is WHOLE_EVENT
                else until._replace(longest=min(until.longest, events.duration))
            )
        elif events.has_open_tanks and isinstance(until, SwingDied):
            longest = scenario.event.length + _MOST_PERIODS * self.period(protection)
            rule = until._replace(longest=min(until.longest, longest))
        run = super()._run(protection, scenario, rule, step, halvings, probes, leg_length)
        if until is WHOLE_EVENT and not events.duration and run.has_cavity:
            seconds = max(run.duration, scenario.event.length) + self.period(protection)
            run = super()._run(protection, scenario, Duration(seconds), step, halvings, probes, leg_length)
        kept = self._beginning(scenario.event)._runs
        if len(kept) * (run.points + 1000) > _KEPT_POINTS:
            kept.clear()
        events.note(run)
        return run


def _only_takes_a_rise(device: Protector) -> bool:
    return isinstance(device, FittedReliefValve) or (isinstance(device, Vessel) and not device.reserve)


def _badness(finding: Finding) -> tuple[float, float]:
    """Of runs that boil, the one with the highest peak is the worst."""
    return finding.excess, max(margin.excess for margin in finding.margins)


def _is_as_bad(one: Margin, other: Margin) -> bool:
    """Whether two figures are of one kind, both pass or both fail, and differ by little, within the other's error."""
    near = grids.SHOWN_ERROR * other.limit
    is_alike = one.key == other.key and (one.excess > 0) == (other.excess > 0)
    return is_alike and abs((one.value - one.limit) - (other.value - other.limit)) <= min(other.error, near)
