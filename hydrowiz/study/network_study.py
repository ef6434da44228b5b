"""The study of a whole network, where events, forms and conditions are too many to run in every combination."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from hydrowiz.study import grid as grids
from hydrowiz.study.conditions import Condition
from hydrowiz.study.event_set import EventSet
from hydrowiz.study.proof import UNTIL_IT_FAILS, WHOLE_EVENT, Effort, Study
from hydrowiz.study.system import Event, Protection
from hydrowiz.study.verdict import Finding, Scenario, Verdict
from hydrowiz.transient import Duration, StopRule, SwingDied, Transient

NEAR, FAR = -0.1, -0.5  # excesses: from the first a scenario is run, and under the second no corner is worth a look
_A_FAILING_PIPE = 1e4  # Pa, that it adds to a shortfall however little it fails by
_KEPT_POINTS = 2_000_000  # of all the runs that are kept for a later question


class NetworkStudy(Study):
    """A proof covers all the events of the `event_set`. A screen begins with the `lead` form of one, and learns more.

    Every form is proven in one condition, and the worst form of each event in those that usually govern. The forms that
    come nearest to a limit then go through every corner. That shows what each condition can add to each margin, and any
    other scenario is run unless it would keep a tenth of its room with twice as much added.
    """

    _screen_halvings = 2

    def __init__(self, event_set: EventSet, installed: Protection = (), lead: Event | None = None) -> None:
        main, self.event_set = event_set.main, event_set
        events = [lead or event_set.incidents[0].bare[0]]
        super().__init__(main.system, events, main.limits, main.ranges, installed, simulator=main.simulator)
        self.setting = main.setting

    def beside(self, installed: Protection) -> NetworkStudy:
        """The same with other devices standing by. It starts with all that this one has learned to screen."""
        study = NetworkStudy(self.event_set, installed, self.events[0])
        study.learn_from(self)
        return study

    def learn_from(self, other: NetworkStudy) -> None:
        """From now on, screen the scenarios that another study has found to govern."""
        self._governing |= other._governing
        self._likely.clear()
        self._screens.clear()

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
                len(pipes) + sum(one.overshoot > 0 for one in finding.margins if not one.place)
            )
        return total

    def first_surge(self, node: str) -> StopRule:
        """A network's first surge has no clear end, so this is the whole event."""
        return SwingDied()

    def first_swing(self, protection: Protection, codes: tuple[str, ...]) -> Verdict:
        """The screen of some margins, through half a natural period after the last action."""
        half = self.period(protection) / 2
        tasks = [
            (one, Effort(Duration(self.event_set.seconds(one.event, half), stop_at_collapse=True), codes, 1, 1))
            for one in self._likely_worst(protection, codes)
        ]
        return self._verdict(protection, tasks)

    def grid(self, protection: Protection, event: Event) -> grids.TimeGrid:
        """That of a line, halved until the short pipes fit it too."""
        grid, events = super().grid(protection, event), self.event_set
        least = max(events.fitting_step, events.seconds(event, 4 * self.period(protection)) / grids.USUAL_STEPS)
        return grid._replace(first_step=grid.step(max(math.floor(math.log2(grid.first_step / least) + 1e-9), 0)))

    def _usual_conditions(self, protection: Protection) -> list[Condition]:
        """Those that usually govern a margin, that of the peak first."""
        lead = self.events[0]
        usual = [at for device in (*protection, *self.installed) for at in device.likely_worst(self.setting).values()]
        return list(dict.fromkeys(self._felt(protection, at) for at in usual or self.conditions(protection, lead)))

    def _every(self, protection: Protection, effort: Effort, to_the_end: bool) -> Verdict:
        events, found = self.event_set, dict[Scenario, Finding]()

        def goes_on_after(scenarios: Iterable[Scenario]) -> bool:
            if tasks := [(one, effort) for one in dict.fromkeys(scenarios) if one not in found]:
                found.update({one.scenario: one for one in self._verdict(protection, tasks, to_the_end).findings})
            return to_the_end or all(finding.excess <= 0 for finding in found.values())

        def worst_forms() -> list[Event]:
            return [max(forms, key=lambda form: found[Scenario(form, first)].excess) for forms in each_event]

        def still_open(forms: Iterable[Event]) -> list[Scenario]:
            """In every condition, unless the event has already failed."""
            failed = {events.name_of[one.event] for one, finding in found.items() if finding.excess > 0}
            forms = [form for form in forms if events.name_of[form] not in failed]
            return [Scenario(form, at) for form in forms for at in self.conditions(protection, form)]

        def nearest_forms() -> list[Event]:
            margins = Verdict(list(found.values())).margins.values()
            return [margin.scenario.event for margin in margins if margin.excess > FAR]

        has_vessel = any(device.likely_worst(self.setting) for device in (*protection, *self.installed))
        each_event = [one.with_vessel if has_vessel else one.bare for one in events.incidents]
        every_form = [form for forms in each_event for form in forms]
        first, *others = self._usual_conditions(protection)
        screened = [one for one in self._likely_worst(protection, None) if one.event in every_form and not to_the_end]
        _ = (
            goes_on_after([*screened, *(Scenario(form, first) for form in every_form)])
            and goes_on_after(Scenario(form, at) for form in worst_forms() for at in others)
            and goes_on_after(still_open(nearest_forms()))
            and goes_on_after(self._in_doubt(still_open(every_form), found, first))
        )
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
        """A single point is for comparing with another program, so there every event is shown as well as it can be."""
        if any(finding.scenario.condition != self.ranges.nominal for finding in verdict.findings):
            return super()._shown(verdict)
        return {scenario for one in self.by_event(verdict).values() for scenario in Study._shown(self, one)}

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
            if finding.halvings > 1 and not finding.run.has_jolted and self._has_converged(protection, finding, effort):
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
        if finding.boiled:
            return effort.until is not WHOLE_EVENT or finding.halvings >= effort.halvings
        return finding.halvings > 0 and 4 * finding.run.steps * finding.run.points > grids.MOST_WORK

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
            rule = Duration(events.duration) if until is WHOLE_EVENT else until._replace(longest=events.duration)
        run = super()._run(protection, scenario, rule, step, halvings, probes, leg_length)
        if rule is WHOLE_EVENT and run.has_cavity:
            seconds = max(run.duration, scenario.event.length) + self.period(protection)
            run = super()._run(protection, scenario, Duration(seconds), step, halvings, probes, leg_length)
        kept = self._beginning(scenario.event)._runs
        if len(kept) * (run.points + 1000) > _KEPT_POINTS:
            kept.clear()
        events.on_run()
        return run
