"""The pick of a dampener: its port, the volume to ask a maker for, and the speeds that a smaller one must skip."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from threading import Event
from typing import NamedTuple, Protocol

from hydrowiz.applications.dampeners.dampener import Dampener
from hydrowiz.applications.dampeners.line_proof import Depth
from hydrowiz.equipment.conditions import worst_over
from hydrowiz.equipment.design_volume import design_gas_volume, least_by_hand, passes_only_with_another_charge, resized
from hydrowiz.equipment.ports import ports_to_try
from hydrowiz.equipment.requirement import (
    Ports,
    Requirement,
    Search,
    Service,
    Trial,
    Verification,
    Verifier,
    VesselChoice,
)
from hydrowiz.equipment.vessels import Sizing, VesselPicker, fewest_units, rank
from hydrowiz.physics.roots import last_passing
from hydrowiz.study.conditions import Condition

LISTED = 3  # models that are shown to fit, where each costs a search over the pump's speeds
_SIZE_STEP = 1.02  # between the sizes that a design volume is one of, so that no search's path can move it
_LEAST_STRIDE = 7  # of those steps; short enough not to stride over the sizes that resonate
_DESIGN_UTILIZATION = 0.985  # under 1, since a search can miss the worst swing by about 1%
_BEYOND_RECHARGING = 1.15  # a utilization over which no other precharge can make a unit pass
_MOST_SKIPPED = 0.5  # of the range. A unit that needs more of it skipped is not worth naming.
_MOST_BANDS = 5

# A duty's checks of a choice in one condition.
Verify = Callable[[VesselChoice, Condition, Depth], Verification]


class DutyProof(Protocol):
    """The proof of a discharge or an inlet."""

    dampener: Dampener

    def verify(self, choice: VesselChoice, condition: Condition, depth: Depth) -> Verification:
        """The duty's checks of a choice in one condition."""


class Skipped(NamedTuple):
    """A unit that passes at every speed outside the `bands`."""

    choice: VesselChoice
    bands: Sequence[tuple[float, float]]


class Picked(NamedTuple):
    """A finished pick. `design` is the least unit like it that passes; None if no size does."""

    sizing: Sizing
    design: VesselChoice | None
    skipped: Skipped | None = None

    def verifier(self, proof: DutyProof, service: Service) -> Verifier:
        """What verifies the pick again, by a duty's proof for another service."""
        return DampenerPicker(proof.dampener, self.sizing.requirement._replace(service=service), proof.verify, None)


def ports_on(pipe_size: float) -> Ports:
    """The ports that are worth asking for on a pipe. A standing wave is driven by the inertia of the liquid in the
    port, so a small unit with a port of up to twice the pipe's size may do what else takes a far larger one.
    """
    return Ports(pipe_size, widen=True, widest=2 * pipe_size)


class DampenerPicker:
    """Picks a dampener for one requirement."""

    def __init__(self, dampener: Dampener, requirement: Requirement, verify: Verify, cancel: Event | None) -> None:
        self.dampener, self._verify = dampener, verify
        self.requirement = requirement._replace(most_listed=LISTED if dampener.line else None)
        self._picker = VesselPicker(self.requirement, self, settle=self._settle, cancel=cancel)

    def verify(self, choice: VesselChoice, *, fine_grid: bool) -> Verification:
        """The duty's checks at their worst, after a search as thorough as this choice needs."""
        dampener, hot = self.dampener, self.dampener.ranges.most_gas
        is_seated = dampener.gas_curve(choice.charge, hot).share >= 1
        conditions = [hot] if is_seated else dampener.conditions(choice)
        if dampener.has_pipes and not self.requirement.service.installed:  # a quick search rules out most units
            found = worst_over(conditions, lambda condition: self._verify(choice, condition, "quick"), to_the_end=False)
            if found.faults:
                return found
            conditions = dampener.conditions(choice)
        return worst_over(
            conditions,
            lambda condition: self._verify(choice, condition, "thorough" if fine_grid else "thorough if in doubt"),
            to_the_end=fine_grid or not dampener.line,
            worse={"pulsation": max, "npsh": min, "pulsation_at_lowest": max},
        )

    def pick(self, *, name_speeds_to_skip: bool = True) -> Picked:
        """The best unit, or the check of the installed one."""
        sizing = self._picker.pick()
        if self.requirement.blocker:
            return Picked(sizing, None)
        passing = sizing.best if sizing.trials[0].fits else self._picker.for_a_unit_made_to_order().pick().best
        design = self._design(passing.choice) if passing else None
        return Picked(sizing, design, self._skipped(sizing) if name_speeds_to_skip else None)

    def _settle(self, search: Search) -> VesselChoice:
        """The model's own port if that passes; else the narrowest that does, if the pipe's size or the widest does."""
        own, *wider = (search.start._replace(port=port) for port in search.ports)
        if own.charge != self.requirement.charge:
            usual = self.requirement.choice_of(own.model, own.number, search.ports[-1])
            if not self._may_gain(search.prove(usual), own):
                return usual
        if not self.dampener.line or (self._may_pass(own) and search.prove(own).fits):
            return own
        # A port's loss damps a resonance of the gas, so the widest can fail where one as wide as the pipe passes.
        as_the_pipe = [choice for choice in wider if (choice.port or 0) <= (self.requirement.ports.pipe_size or 0)]
        for ports in (as_the_pipe, wider[len(as_the_pipe) :]):
            if ports and self._may_pass(ports[-1]):
                narrowest = bisect_left(ports, True, hi=len(ports) - 1, key=self._may_pass)
                if found := next((choice for choice in ports[narrowest:] if search.prove(choice).fits), None):
                    return found
        return wider[-1] if wider else own

    def _may_gain(self, usual: Trial, other: VesselChoice) -> bool:
        """Whether another charge could mend what fails with the usual one. Less gas only keeps a unit off its seat."""
        if any(fault.code.startswith("seat") for fault in usual.faults):
            return other.charge.pressure < usual.choice.charge.pressure
        if other.charge.pressure < usual.choice.charge.pressure:
            return False
        by_stop = any(fault.code.startswith("stop") for fault in usual.faults)
        if by_stop or not self.dampener.line:
            return True
        return self._utilization(usual.choice, _BEYOND_RECHARGING) <= _BEYOND_RECHARGING

    def _utilization(self, choice: VesselChoice, enough: float = math.inf, *, depth: Depth = "quick") -> float:
        """The choice's highest utilization on the line. The search ends once that is over `enough`."""
        assert self.dampener.line
        utilization = 0.0
        for subject in self.dampener.subjects(choice):
            utilization = max(utilization, self.dampener.line.search(subject, depth=depth).utilization)
            if utilization > enough:
                break
        return utilization

    def _may_pass(self, choice: VesselChoice) -> bool:
        """False if a quick look shows that the choice fails on the line. Its other checks are then skipped."""
        return self._utilization(choice, 1) <= 1

    def _design(self, passing: VesselChoice) -> VesselChoice:
        """The least unit like this one from which every size up to it passes."""
        if passes_only_with_another_charge(self._picker, passing):
            return passing
        volume = least_by_hand(self.requirement, passing)
        if self.dampener.line:
            volume = self._least_on_the_line(passing, volume)
        # That search knows only the line's main bounds. If its size fails another check, larger ones are searched.
        if not self._picker.prove(resized(passing, volume), fine_grid=False).fits:
            volume = design_gas_volume(self._picker, passing, guess=volume, tolerance=_SIZE_STEP - 1)
        return resized(passing, volume)

    def _least_on_the_line(self, passing: VesselChoice, floor: float) -> float:
        """The least size that passes with a small margin. Quick searches walk down to it, and thorough ones confirm it.

        A size that is tried over its ranges of speed and gas also meets the resonances of the sizes near it. No stride
        is longer than those ranges reach, so no resonant size is stepped over.
        """
        assert self.dampener.line
        sweep, step = self.dampener.line.sweep, math.log(_SIZE_STEP)
        steps = range(math.floor(math.log(floor) / step) + 1, math.ceil(math.log(passing.gas_volume) / step))
        sizes = [floor, *(_SIZE_STEP**count for count in steps), passing.gas_volume]
        longest = max(_LEAST_STRIDE, int(2 * math.log(sweep.fastest / sweep.slowest) / step))
        if (ranges := self.dampener.ranges).coldest < ranges.hottest:
            longest += int(math.log(ranges.hottest / ranges.coldest / (1 - ranges.charge_loss)) / step)

        def utilization_at(index: int, *, depth: Depth = "quick") -> float:
            return self._utilization(resized(passing, sizes[index]), _DESIGN_UTILIZATION, depth=depth)

        def is_confirmed(index: int) -> bool:
            return utilization_at(index, depth="thorough if in doubt") <= _DESIGN_UTILIZATION

        good, bad = len(sizes) - 1, -1
        utilization, stride = utilization_at(good), 1
        while good > bad + 1:
            # The utilization grows about as the volume falls, so this aims just under the limit.
            aimed = int(math.log(_DESIGN_UTILIZATION / max(utilization, 1e-9)) / step)
            stride = min(max(aimed, 2 * stride), longest)
            index = max(good - stride, (good + bad) // 2 if bad >= 0 else 0)
            if (found := utilization_at(index)) <= _DESIGN_UTILIZATION:
                good, utilization = index, found
            else:
                bad = index
        top = len(sizes) - 1
        return sizes[top - last_passing(lambda down: is_confirmed(top - down), top - good, top - good)]

    def _skipped(self, sizing: Sizing) -> Skipped | None:
        """The installed unit, or else the next smaller one, if it passes with a few bands of speed left out."""
        if not self.dampener.has_pipes or not self.dampener.pump.has_speed_range:
            return None
        choice = self._unit_to_skip_speeds_for(sizing.trials)
        bands = _failing_bands(self.dampener, choice) if choice else None
        return Skipped(choice, bands) if choice and bands else None

    def _unit_to_skip_speeds_for(self, trials: Sequence[Trial]) -> VesselChoice | None:
        requirement, first = self.requirement, trials[0]
        if requirement.service.installed:
            by_line = all(check.where or check.distance is not None for check in first.faults)
            return first.choice if first.faults and by_line else None
        if not first.fits:
            return None
        # A model that was verified has passed every plain rule, such as its rating and its wetted parts.
        smaller = [
            self.requirement.choice_of(model, number, None)
            for trial in trials
            if trial.verification and not trial.more_units_cannot_help
            for model in [trial.choice.model]
            if (number := fewest_units(requirement, model, requirement.min_size)) <= first.choice.number
            and number * model.gas_volume < first.choice.volume
        ]
        choice = min(smaller, key=lambda choice: (-choice.volume, rank(choice)), default=None)
        if choice is None:
            return None
        ports = [port for port in ports_to_try(requirement, choice.model) if port]
        return choice._replace(port=max([port for port in ports if port <= (first.choice.port or 0)] or ports[:1]))


def _failing_bands(dampener: Dampener, choice: VesselChoice) -> list[tuple[float, float]]:
    """The bands of speed in which a unit fails, each from a speed that passes to the next. Empty if they are many."""
    line, pump, (least, most) = dampener.line, dampener.pump, (dampener.corners[0], dampener.corners[-1])
    assert line and pump.speed
    between = Condition((least.gas_temperature + most.gas_temperature) / 2, least.charge_loss / 2)
    curves = [dampener.gas_curve(choice.charge, condition) for condition in dict.fromkeys((least, between, most))]
    subjects = [dampener.subject(choice, gas_curve) for gas_curve in curves]
    for subject in subjects:
        steady, bounds = dampener.ripple(choice.gas_volume, subject.gas_curve), subject.bounds
        within = bounds.low <= steady.lowest and steady.peak <= bounds.high
        if not within or steady.most_share > 1 or steady.least_share < bounds.least_share:
            return []
    bands = line.sweep.failing_bands(subjects, _MOST_SKIPPED)
    bands = [(max(low, pump.slowest), min(high, pump.speed)) for low, high in bands]
    return bands if len(bands) <= _MOST_BANDS else []
