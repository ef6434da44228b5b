"""What a unit bears: how far its charge, its gas's temperature and the flow may go before it fails its proof.

A limit is proven by widening the ranges of service until they reach it, so all that lies between is covered too. Only
figures that a gauge can show are tried, and so the figure that is printed is the one that was proven.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache, cached_property
from typing import NamedTuple

from hydrowiz.equipment import wording
from hydrowiz.equipment.presentation import Account, Retrial
from hydrowiz.equipment.requirement import HOUSINGS, Installed, Trial, VesselChoice
from hydrowiz.equipment.vessels import VesselPicker
from hydrowiz.errors import InputError
from hydrowiz.forms.evaluate import solve
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.physics.roots import last_passing
from hydrowiz.results.result import Check, Result, Value
from hydrowiz.study.conditions import Ranges
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import Kind

COLDEST, HOTTEST = si.from_celsius(-40), si.from_celsius(80)  # where the searches end
MOST_FLOW = 2  # times the design's
LABELS = {
    "recharge_pressure": "Recharge under",
    "max_precharge": "Bleed over",
    "max_flow": "Highest flow",
    "min_gas_temperature": "Coldest gas",
    "max_gas_temperature": "Hottest gas",
}
_RUNG = 1.004  # from one figure of a search to the next, before they are rounded
_FIRST_STRIDE = 32  # in those rungs, where there is no guess
_CHARGES_TRIED = 30  # on an installed unit that fails with its own and with the usual one

# Why a unit fails: a check, or the refusal of a case that cannot be. None if it passes.
Fault = Check | InputError | None
Judge = Callable[[bool], Fault]  # given whether to prove it, and not only to screen it


class Edge(NamedTuple):
    """The last figure at which a unit passes, and its fault one step further."""

    value: float
    fault: Check | InputError


def on_a_dial(show: Display, value: float, kind: Kind, *, up: bool) -> float:
    """The value rounded to a step of 1, 2 or 5 times a power of ten, which is at most 1% of it in absolute terms.

    >>> Display()(on_a_dial(Display(), si.ATMOSPHERE + 53.38 * si.PSI, kinds.PRESSURE, up=False), kinds.PRESSURE)
    '53 psig'
    """
    number = show.number(value, kind)
    most = show.number(value * (1.005 if kind is kinds.TEMPERATURE else 1.01), kind) - number
    decade = 10 ** math.floor(math.log10(most))
    step = decade * max(digit for digit in (1, 2, 5) if digit * decade <= most)
    steps = math.ceil(number / step - 1e-6) if up else math.floor(number / step + 1e-6)
    return show.to_si(steps * step, kind)


def with_temperature(ranges: Ranges, temperature: float) -> Ranges:
    """The ranges, widened to take in a gas at this temperature."""
    return ranges._replace(coldest=min(ranges.coldest, temperature), hottest=max(ranges.hottest, temperature))


class Bearing:
    """The pick or the installed unit, tried beyond the conditions that it was proven in. All is found on demand."""

    def __init__(self, account: Account, retrial: Retrial) -> None:
        best = account.sizing.best
        assert best
        self.account, self.retrial, self.best = account, retrial, best
        self.ranges = account.service.ranges._replace(charge_loss=0.0)
        self._faults: dict[tuple[VesselChoice, Ranges], Fault] = {}
        self._windows: dict[Ranges, tuple[Edge | None, Edge | None]] = {}

    @cached_property
    def unit(self) -> VesselChoice | None:
        """The unit with a charge that passes: its own, or else the one that mends it. None if no charge does."""
        best, account = self.best, self.account
        if best.fits:
            return best.choice
        if best.choice.liquid_level is not None or self.fails_whatever_its_charge:
            return None
        if account.recharged and not self.fault(account.recharged, self.ranges):
            return account.recharged
        least, most = account.service.atmosphere, account.requirement.max_pressure
        pressures = (least * (most / least) ** (n / _CHARGES_TRIED) for n in range(1, _CHARGES_TRIED))
        tried = [charged(best.choice, on_a_dial(account.show, one, kinds.PRESSURE, up=False)) for one in pressures]
        likely = [choice for choice in tried if not self._judge(choice, self.ranges)(False)]
        middle_first = sorted(likely, key=lambda choice: abs(likely.index(choice) - len(likely) / 2))
        return next((choice for choice in middle_first if not self.fault(choice, self.ranges)), None)

    @cached_property
    def fails_whatever_its_charge(self) -> bool:
        """Whether it breaks a rule that is no part of the proof, such as its rating, with the usual charge too."""
        found = self.best.verification
        if found and all(check in found.faults for check in self.best.faults):
            return False
        return (
            not self.account.service.precharge_given
            or solve(self.account.case.varied({}, ("precharge",))).status != "ok"
        )

    @cached_property
    def target(self) -> VesselChoice | None:
        """The unit with the charge that it should be given. One that passes as found may have a better one."""
        unit, better = self.unit, self.account.recharged
        if unit is None or better is None or better == unit:
            return unit
        return unit if self.fault(better, self.ranges) else better

    def as_it_should_be(self) -> Bearing:
        """The same for the unit once it has been given that charge."""
        if self.target == self.unit:
            return self
        recharged = Bearing(self.account, self.retrial)
        recharged.unit = recharged.target = self.target
        return recharged

    def trials(
        self, choice: VesselChoice, ranges: Ranges, flow: float = 0.0, *, whole: bool = False
    ) -> Callable[[bool], Trial]:
        """Screens or proves a choice in other ranges, or at another flow. A `whole` proof goes on after a failure.

        Raises InputError if the line cannot have that flow.
        """
        requirement, service = self.account.requirement, self.account.service
        # A nominal size is ordered for the rating that the result states.
        rating = requirement.nameplate(choice.model) - service.atmosphere
        choice = choice._replace(model=choice.model._replace(rating=rating))
        service = service._replace(
            ranges=ranges,
            coldest=min(service.coldest, ranges.coldest),
            hottest=max(service.hottest, ranges.hottest),
            installed=Installed(choice.model, choice.number) if whole else None,
            precharge_given=True,
        )
        verifier = (
            self.retrial.at_flow(service, flow) if flow and self.retrial.at_flow else self.retrial.within(service)
        )
        picker = VesselPicker(requirement._replace(service=service), verifier, cancel=self.account.case.cancel)
        return lambda fine_grid: picker.judge(choice, fine_grid=fine_grid)

    def _judge(self, choice: VesselChoice, ranges: Ranges, flow: float = 0.0) -> Judge:
        trials = cache(lambda: self.trials(choice, ranges, flow))

        def fault(fine_grid: bool) -> Fault:
            try:
                return next(iter(trials()(fine_grid).faults), None)
            except InputError as refusal:
                return refusal

        return fault

    def fault(self, choice: VesselChoice, ranges: Ranges) -> Fault:
        """What the whole proof finds wrong with a choice in these ranges."""
        if (choice, ranges) not in self._faults:
            self._faults[choice, ranges] = self._judge(choice, ranges)(True)
        return self._faults[choice, ranges]

    def with_reading(self, reading: Charge) -> VesselChoice:
        """The unit with the gas that shows this pressure at this temperature."""
        choice = self.unit or self.best.choice
        return charged(choice, reading.at(choice.charge.temperature).pressure)

    def fault_through_the_year(self, reading: Charge) -> Fault:
        """What is wrong with the unit with this gas, today or in its range. The design's own proof may cover it."""
        best, found, year = self.best, self.with_reading(reading), with_temperature(self.ranges, reading.temperature)
        lost = 1 - found.charge.slow_share(best.choice.charge.pressure)
        if best.fits and year == self.ranges and 0 <= lost <= self.account.service.ranges.charge_loss:
            return None
        return self.fault(found, year)

    def fault_words(self, fault: Check | InputError) -> str:
        """A fault, as the end of a sentence."""
        if isinstance(fault, InputError):
            return "the line cannot work so"
        return wording.check_words(self.account, fault, self.best.choice.number)

    def _edge(
        self, start: float, end: float, kind: Kind, judge_at: Callable[[float], Judge], guess: float | None = None
    ) -> Edge | None:
        """The furthest figure toward `end` that passes, from a `start` that does. None if `end` itself passes.

        The screen finds it and the proof confirms it. Where the proof disagrees, the search goes on with proofs.
        """
        span, judges = math.log(end / start), cache(judge_at)
        top = math.ceil(abs(span) / math.log(_RUNG))

        def figure(rung: int) -> float:
            if rung in (0, top):
                return end if rung else start
            value = on_a_dial(self.account.show, start * math.exp(span * rung / top), kind, up=span < 0)
            return value if (value - start) * span > 0 else start

        def fault(rung: int, fine_grid: bool) -> Fault:
            value = figure(rung)
            return None if value == start else judges(value)(fine_grid)

        near = (round(top * math.log(guess / start) / span), 2) if guess and span else None
        rung = last_passing(lambda rung: not fault(rung, False), top, *(near or (_FIRST_STRIDE, _FIRST_STRIDE)))
        if is_too_far := fault(rung, True) is not None:
            rung = last_passing(lambda rung: not fault(rung, True), rung - 1, *(near or (rung // 2, rung)))
        beyond = fault(rung + 1, is_too_far) if rung < top else None
        return Edge(figure(rung), beyond) if beyond else None

    def window(self, ranges: Ranges) -> tuple[Edge | None, Edge | None]:
        """The lowest and the highest precharge that pass in these ranges, in which the unit's own must pass."""
        unit, account = self.unit, self.account
        assert unit
        if unit.liquid_level is not None:
            return None, None
        own, atmosphere = unit.charge.pressure, account.service.atmosphere

        def judge_at(pressure: float) -> Judge:
            least, most = sorted((own, pressure))
            loss = 1 - charged(unit, least).charge.slow_share(most)
            on_the_way = self._judge(charged(unit, most), ranges._replace(charge_loss=loss))
            # A vessel that just reaches its seat is erratic, so the end is also proven as it would be if it were found.
            return lambda fine: on_the_way(fine) or (self.fault(charged(unit, pressure), ranges) if fine else None)

        if ranges not in self._windows:
            flat = atmosphere if own > atmosphere else own / 5
            most = max(account.requirement.nameplate(unit.model), own)
            self._windows[ranges] = (
                self._edge(own, flat, kinds.PRESSURE, judge_at),
                self._edge(own, most, kinds.PRESSURE, judge_at),
            )
        return self._windows[ranges]

    def _temperatures(self, unit: VesselChoice) -> tuple[Edge | None, Edge | None]:
        """Cold gas acts much as a low charge does, and hot gas as a high one. So the window gives the first guesses."""
        ranges, own, (low, high) = self.ranges, unit.charge.pressure, self.window(self.ranges)
        coldest, hottest = ranges.coldest, ranges.hottest
        return (
            self._edge(
                coldest,
                min(COLDEST, coldest),
                kinds.TEMPERATURE,
                lambda temperature: self._judge(unit, ranges._replace(coldest=temperature)),
                max(coldest * low.value / own if low else 0, COLDEST, HOUSINGS[self.account.service.housing][0]),
            ),
            self._edge(
                hottest,
                max(HOTTEST, hottest),
                kinds.TEMPERATURE,
                lambda temperature: self._judge(unit, ranges._replace(hottest=temperature)),
                hottest * high.value / own if high else HOTTEST,
            ),
        )

    @cached_property
    def edges(self) -> dict[str, tuple[Edge | None, Kind]]:
        """Each limit under its key; nothing for a unit that no charge mends."""
        unit, flow = self.unit, self.retrial.flow
        if unit is None:
            return {}
        (low, high), (cold, hot) = self.window(self.ranges), self._temperatures(unit)
        found = {"recharge_pressure": (low, kinds.PRESSURE), "max_precharge": (high, kinds.PRESSURE)}
        if flow:
            ranges, kind = self.account.service.ranges, self.account.show.shown_kind(kinds.FLOW)
            most = self._edge(flow, MOST_FLOW * flow, kind, lambda other: self._judge(unit, ranges, other))
            found["max_flow"] = most, kinds.FLOW
        return found | {
            "min_gas_temperature": (cold, kinds.TEMPERATURE),
            "max_gas_temperature": (hot, kinds.TEMPERATURE),
        }

    def limits(self) -> dict[str, Value | None]:
        """`recommended.limits`. One that lies past its search is None."""
        return {key: Value(LABELS[key], edge.value, kind) if edge else None for key, (edge, kind) in self.edges.items()}

    def in_words(self) -> str:
        """The limits in one line; empty if none was found."""
        show, unit = self.account.show, self.unit
        said = " · ".join(f"{one.label} {show(one.si, one.kind)}" for one in self.limits().values() if one)
        if said and unit and unit.liquid_level is None:
            said += f" (readings at {show(unit.charge.temperature, kinds.TEMPERATURE)})"
        return said if self.best.fits or not said else f"Once it is mended: {said}"

    def added_to(self, result: Result) -> Result:
        """The result with these limits."""
        pick = result.pick and result.pick._replace(details={**result.pick.details, "limits": self.limits()})
        return result._replace(pick=pick, bears=[words] if (words := self.in_words()) else [])


class SavedVessel(NamedTuple):
    """The vessel of a session. `change` says how its result has moved since it was saved, if it has."""

    bearing: Bearing
    tag: str | None
    change: str

    @property
    def summary(self) -> str:
        """The unit, in a few words."""
        return " · ".join(filter(None, (self.tag, self.bearing.best.choice.title)))


def charged(choice: VesselChoice, pressure: float) -> VesselChoice:
    """The choice with another precharge, at the same temperature."""
    return choice._replace(charge=choice.charge._replace(pressure=pressure))
