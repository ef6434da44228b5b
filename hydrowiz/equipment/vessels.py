"""The pick of a gas vessel: for every model, the fewest equal units that pass."""

from __future__ import annotations

import math
from bisect import insort
from collections.abc import Sequence
from threading import Event
from typing import NamedTuple

from hydrowiz.equipment.ports import own_port, ports_to_try, takes_port, wanted_port
from hydrowiz.equipment.requirement import (
    HOUSINGS,
    Adopted,
    Installed,
    Requirement,
    Search,
    Service,
    Settle,
    Trial,
    Verification,
    Verifier,
    VesselChoice,
    at_least,
    at_most,
)
from hydrowiz.equipment.wetted_parts import wetted_faults
from hydrowiz.errors import Cancelled
from hydrowiz.forms.catalog import Model, nominal_sizes
from hydrowiz.results.result import Check, Value
from hydrowiz.units import kinds, si

_ONE_BY_ONE = 10  # counts that are tried in turn before the search takes longer strides
_STRIDE = 8
# The hand figures move with the precharge, so a unit that is typed in to four figures may miss them by this much.
_ROUNDING_LEEWAY = 1.002


def rank(choice: VesselChoice) -> tuple[float, ...]:
    """Fewest units, then least weight, then least volume."""
    return choice.number, choice.number * (choice.model.weight or math.inf), choice.volume


def first_port_that_passes(search: Search) -> VesselChoice:
    """The narrowest port that passes, else the widest. Each is tried: a narrow one can pass where a wide one fails."""
    for port in search.ports:
        choice = search.start._replace(port=port)
        if search.prove(choice).fits:
            break
    return choice


class Sizing(NamedTuple):
    """A finished pick, with the `picker` that made it, which can prove further choices in the same way.

    `trials` holds the installed unit alone, or else every model: first those that fit or, if none does, the nearest.
    An adopted model goes before them all, whether it fits or not.
    """

    requirement: Requirement
    trials: Sequence[Trial]
    picker: VesselPicker | None = None

    @property
    def best(self) -> Trial | None:
        """The pick or the adopted model if it fits, or the installed unit whether it passes or not."""
        return self.trials[0] if self.requirement.service.installed or self.trials[0].fits else None

    def with_verification(self, verification: Verification) -> Sizing:
        """The same, with figures for the best trial that were too costly to work out for every model."""
        return self._replace(trials=[self.trials[0]._replace(verification=verification), *self.trials[1:]])


class VesselPicker:
    """Picks for one requirement. Models that differ only in name, rating or weight share their verifications."""

    def __init__(
        self,
        requirement: Requirement,
        verifier: Verifier,
        *,
        settle: Settle = first_port_that_passes,
        cancel: Event | None = None,
    ) -> None:
        self.requirement = requirement
        self._verifier, self._settle, self._cancel = verifier, settle, cancel
        self._min_size, self._rating = requirement.min_size, requirement.rating
        self._proved: dict[tuple[object, ...], Trial] = {}
        self._settled: dict[tuple[object, ...], Trial] = {}
        self._wetted_faults: dict[tuple[str, ...], list[Check]] = {}
        blocker = [requirement.blocker] if requirement.blocker else []
        self._faults_of_all = [*housing_faults(requirement.service), *blocker]

    def pick(self) -> Sizing:
        """The best of the products or the adopted one, or the check of the installed unit if there is one."""
        service = self.requirement.service
        installed = service.installed
        trials = [self._check_installed(installed)] if installed else self._select(self.requirement.most_listed)
        if not trials[0].fits:
            nearest = min(trials, key=self._distance_from_fitting)
            trials = [nearest, *(trial for trial in trials if trial is not nearest)]
        if adopted := service.adopted:
            trials = [self._adopt(adopted), *(trial for trial in trials if trial.choice.model != adopted.model)]
        requirement, found = self.requirement, trials[0].verification
        if found and not found.faults:
            requirement = requirement._replace(charged_to=trials[0].choice.charged_to, reached=found.peak)
        return Sizing(requirement, trials, self)

    def for_a_unit_made_to_order(self) -> VesselPicker:
        """A picker with the same proof, for a single unit of any size and rating."""
        service = self.requirement.service
        service = service._replace(products=nominal_sizes(service.separator), max_units=1, installed=None, adopted=None)
        requirement = self.requirement._replace(service=service, most_listed=1)
        return VesselPicker(requirement, self._verifier, settle=self._settle, cancel=self._cancel)

    def _distance_from_fitting(self, trial: Trial) -> tuple[float, ...]:
        needed = self._rating
        under_rated = max(needed - (trial.choice.model.rating or needed), 0)
        # Where size is not the trouble, the model that would have been picked tells the story best.
        by_size = (0, *rank(trial.choice)) if trial.more_units_cannot_help else (1, -trial.choice.volume)
        return trial.verification is None, under_rated, *by_size

    def _select(self, most_listed: int | None) -> Sequence[Trial]:
        """Try the models. Once `most_listed` fit, the last one's rank is the `cutoff`, and none under it is tried."""
        products = self.requirement.service.products
        best_possible_rank = [rank(self._fewest_by_size(model)) for model in products]
        trials: dict[int, Trial] = {}
        fitting: list[tuple[float, ...]] = []  # the ranks of those that fit, best first
        # The likely pick goes first, so that a duty can start its other searches from what it found there.
        for index in sorted(range(len(products)), key=best_possible_rank.__getitem__):
            cutoff = fitting[most_listed - 1] if most_listed and len(fitting) >= most_listed else None
            if cutoff and best_possible_rank[index] >= cutoff:
                break
            trial = self._attempt(products[index], cutoff=cutoff)
            with_more = rank(trial.choice._replace(number=trial.choice.number + 1))
            if (
                cutoff
                and trial.verification
                and not trial.fits
                and not trial.more_units_cannot_help
                and with_more >= cutoff
            ):
                best_possible_rank[index] = with_more
            else:
                trials[index] = trial
                if trial.fits:
                    insort(fitting, rank(trial.choice))
        ranked = self._confirmed([trials[index] for index in sorted(trials)])
        left_out = [possible for index, possible in enumerate(best_possible_rank) if index not in trials]
        if left_out and (not ranked[0].fits or rank(ranked[0].choice) > min(left_out)):
            return self._select(None)  # the fine grid set back every model that was listed
        return ranked

    def _confirmed(self, trials: list[Trial]) -> list[Trial]:
        """Those that fit, best first, then the rest. The leader is tried on the fine grid, until one keeps its lead."""
        confirmed: set[int] = set()
        while True:
            fitting = sorted((n for n, trial in enumerate(trials) if trial.fits), key=lambda n: rank(trials[n].choice))
            if not fitting or fitting[0] in confirmed:
                return [*(trials[n] for n in fitting), *(trial for trial in trials if not trial.fits)]
            trials[fitting[0]] = self._attempt(trials[fitting[0]].choice.model, fine_grid=True)
            confirmed.add(fitting[0])

    def prove(self, choice: VesselChoice, *, fine_grid: bool) -> Trial:
        """Verify a choice in all the conditions of service."""
        key = *_physical(choice), fine_grid
        if key not in self._proved:
            self._proved[key] = self._prove(choice, fine_grid)
        known = self._proved[key]
        return known if known.choice is choice else known._replace(choice=choice)

    def judge(self, choice: VesselChoice, *, fine_grid: bool) -> Trial:
        """The same, with the rules on its housing and its rating, for a unit that has passed the other plain ones."""
        if faults := housing_faults(self.requirement.service):
            return Trial(choice, faults)
        trial = self.prove(choice, fine_grid=fine_grid)
        return trial._replace(faults=[fault]) if trial.fits and (fault := self._rating_fault(trial)) else trial

    def _prove(self, choice: VesselChoice, fine_grid: bool) -> Trial:
        if self._cancel and self._cancel.is_set():
            raise Cancelled
        found = self._verifier.verify(choice, fine_grid=fine_grid)
        relief = self.requirement.service.relief_pressure
        if relief and self.requirement.keeps_relief_shut and not found.faults:
            shut = at_most("relief_lifts", Value("Peak at the relief valve", found.peak, kinds.PRESSURE), relief)
            peaks = [(shut, condition) for check, condition in found.governing if check.code == "peak"]
            found = found._replace(checks=[*found.checks, shut], governing=[*found.governing, *peaks[:1]])
        faults = found.faults
        return Trial(choice, faults, found, bool(faults) and found.more_units_cannot_help)

    def _check_installed(self, installed: Installed) -> Trial:
        """The unit is verified even if it fails a plain rule, to show what it will reach."""
        port = own_port(self.requirement, installed.model, installed=True)
        choice = self.requirement.choice_of(installed.model, installed.number, port)
        plain_faults = [*self._plain_faults(choice), *self._size_faults(choice, _ROUNDING_LEEWAY)]
        trial = self._settled_trial(choice, (port,), fine_grid=True)
        return trial._replace(faults=[*plain_faults, *trial.faults])

    def _adopt(self, adopted: Adopted) -> Trial:
        """The model, settled and proven with all the care that the pick gets."""
        model, number = adopted
        if number is None:
            return self._attempt(model, fine_grid=True)
        start = self.requirement.choice_of(model, number, own_port(self.requirement, model))
        if faults := [*self._plain_faults(start), *self._size_faults(start)]:
            return Trial(start, faults)
        return self._settled_trial(start, ports_to_try(self.requirement, model), fine_grid=True)

    def _fewest_by_size(self, model: Model) -> VesselChoice:
        return self.requirement.choice_of(model, fewest_units(self.requirement, model, self._min_size), None)

    def _attempt(self, model: Model, *, fine_grid: bool = False, cutoff: tuple[float, ...] | None = None) -> Trial:
        """The fewest units of this model that pass, or why none do. No count past the rank `cutoff` is tried."""
        most = self.requirement.service.max_units
        number = fewest_units(self.requirement, model, self._min_size)
        start = self.requirement.choice_of(model, min(number, most), own_port(self.requirement, model))
        if faults := [*self._plain_faults(start), *(self._size_faults(start) if number > most else ())]:
            return Trial(start, faults)
        ports, first = ports_to_try(self.requirement, model), number
        too_few = start._replace(number=number - 1)  # they hold too little to be worth verifying
        failed = Trial(too_few, self._size_faults(too_few) if too_few.number else ())
        while not (trial := self._settled_trial(start._replace(number=number), ports, fine_grid)).fits:
            is_outranked = cutoff and rank(start._replace(number=number + 1)) >= cutoff
            if trial.more_units_cannot_help or number >= most or is_outranked:
                return trial
            failed, number = trial, min(number + (1 if number < first + _ONE_BY_ONE else _STRIDE), most)
        # A long stride may have skipped a smaller count that passes.
        for fewer in range(number - 1, failed.choice.number, -1):
            smaller = self._settled_trial(start._replace(number=fewer), ports, fine_grid)
            if not smaller.fits:
                failed = smaller
                break
            trial = smaller
        return trial._replace(with_fewer=failed) if failed.choice.number else trial

    def _settled_trial(self, start: VesselChoice, ports: tuple[float | None, ...], fine_grid: bool) -> Trial:
        key = *_physical(start), ports, fine_grid
        if key not in self._settled:
            self._settled[key] = self._with_a_charge_that_passes(start, ports, fine_grid)
        known, model = self._settled[key], start.model
        if known.choice.model is not model:
            known = known._replace(choice=known.choice._replace(model=model))
        if known.fits and (fault := self._rating_fault(known)):
            return known._replace(faults=[fault], more_units_cannot_help=fault.code == "charge_rating")
        return known

    def _rating_fault(self, trial: Trial) -> Check | None:
        """What only the proof can tell: a peak that has no limit of its own, and the precharge of a unit that warms."""
        service, rating = self.requirement.service, trial.choice.model.rating
        if not rating or not trial.verification:
            return None
        hot, cool = (service.atmosphere + rating * share for share in (service.derating, 1))
        if si.exceeds(trial.verification.peak, hot):
            return _failed("rating", Value("Rating", hot, kinds.PRESSURE), trial.verification.peak)
        check = at_most("charge_rating", Value("Precharge on a hot day", trial.choice.charged_to, kinds.PRESSURE), cool)
        return None if check.passed else check

    def _with_a_charge_that_passes(
        self, start: VesselChoice, ports: tuple[float | None, ...], fine_grid: bool
    ) -> Trial:
        """The trial of the first charge that passes; else of the last one with which more units might."""

        def prove(choice: VesselChoice) -> Trial:
            return self.prove(choice, fine_grid=fine_grid)

        tried = [prove(self._settle(Search(start, ports, prove, fine_grid)))]
        for other in self.requirement.other_charges:
            if tried[-1].fits:
                break
            choice = start._replace(charge=other.charge, gas_share=other.gas_share)
            if choice.gas_volume >= other.min_size and choice.stop >= other.min_liquid:
                tried.append(prove(self._settle(Search(choice, ports, prove, fine_grid))))
            else:
                tried.append(tried[-1]._replace(more_units_cannot_help=False))
        return min(reversed(tried), key=lambda trial: trial.more_units_cannot_help)

    def _plain_faults(self, choice: VesselChoice) -> list[Check]:
        """The rules that need no count and no verification."""
        requirement, model, faults = self.requirement, choice.model, list(self._faults_of_all)
        if model.wetted not in self._wetted_faults:
            self._wetted_faults[model.wetted] = wetted_faults(requirement.service, model)
        faults += self._wetted_faults[model.wetted]
        least = requirement.ports.least
        if choice.port and least and choice.port < least:
            faults.append(at_least("narrow_port", Value("Port", choice.port, kinds.NUMBER), least))
        if model.rating and si.exceeds(self._rating, model.rating):
            service = requirement.service
            rated = Value("Rating", service.atmosphere + model.rating * service.derating, kinds.PRESSURE)
            faults.append(_failed("rating", rated, requirement.pressure_to_bear))
        if not takes_port(model, port := wanted_port(requirement)):
            width = Value("Housing", model.width, kinds.DIAMETER)
            faults.append(Check("wide_port", width, Value("Port", port, kinds.NUMBER), False))
        return faults

    def _size_faults(self, choice: VesselChoice, leeway: float = 1.0) -> list[Check]:
        return size_faults(choice, self._min_size, self.requirement.min_liquid, leeway)


def size_faults(choice: VesselChoice, min_size: float, min_liquid: float, leeway: float = 1.0) -> list[Check]:
    """The first of a requirement's two least sizes that the choice falls short of, if it does."""
    if si.exceeds(min_size, leeway * choice.gas_volume):
        gas, needed = Value("Gas", choice.gas_volume, kinds.VOLUME), Value("Needs", min_size, kinds.NEED)
        return [Check("volume", gas, needed, False)]
    if si.exceeds(min_liquid, leeway * choice.stop):
        needed = Value("Needs", min_liquid, kinds.NEED)
        return [Check("displacement", Value("Displacement", choice.stop, kinds.VOLUME), needed, False)]
    return []


def _physical(choice: VesselChoice) -> tuple[object, ...]:
    """All that a verification can depend on."""
    model, *all_else = choice
    assert isinstance(model, Model)
    return model.gas_volume, model.max_displacement, *all_else


def _failed(code: str, value: Value, limit: float) -> Check:
    return Check(code, value, Value("Needs", limit, value.kind), False)


def housing_faults(service: Service) -> list[Check]:
    """The end of the housing's range of temperature that the service passes, if it passes one."""
    low, high = HOUSINGS[service.housing]
    checks = (
        at_least("housing", Value("Coldest", service.coldest, kinds.TEMPERATURE), low),
        at_most("housing", Value("Hottest", service.hottest, kinds.TEMPERATURE), high),
    )
    return [check for check in checks if not check.passed][:1]


def fewest_units(requirement: Requirement, model: Model, gas_volume: float) -> int:
    """How many of `model` hold this much gas and take in the requirement's liquid."""
    by_gas = gas_volume / requirement.gas_share / model.gas_volume
    return max(math.ceil(max(by_gas, requirement.min_liquid / model.max_displacement) - 1e-9), 1)


def pick_by_hand(requirement: Requirement, hand_volume: float) -> VesselChoice | None:
    """What the hand method alone would pick."""
    choices = [
        VesselChoice(model, number, requirement.charge, gas_share=requirement.gas_share)
        for model in requirement.service.products
        if (number := fewest_units(requirement, model, hand_volume)) <= requirement.service.max_units
        and (model.rating is None or not si.exceeds(requirement.rating, model.rating))
        and takes_port(model, wanted_port(requirement))
    ]
    return min(choices, key=rank, default=None)
