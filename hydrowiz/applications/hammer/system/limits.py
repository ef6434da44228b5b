"""What each vessel of a system bears: the whole system is proven again, with that vessel's gas changed."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from hydrowiz.applications.hammer.system.model import Progress, other_checks, plant_of
from hydrowiz.applications.hammer.system.orders import Order
from hydrowiz.applications.hammer.system.pieces import protection_of
from hydrowiz.applications.hammer.system.wording import Solved, node_words
from hydrowiz.equipment import upkeep
from hydrowiz.equipment.bearing import Bearing
from hydrowiz.equipment.presentation import Retrial
from hydrowiz.equipment.requirement import Service, Verification, VesselChoice
from hydrowiz.results.result import Block, Detail, Result, Sheet
from hydrowiz.study.conditions import Ranges
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.network_study import NetworkStudy


class _WholeSystem(NamedTuple):
    """Verifies the vessel that is piece `number`, with every other piece as it was designed."""

    solved: Solved
    number: int

    def verify(self, choice: VesselChoice, *, fine_grid: bool) -> Verification:
        solved, design = self.solved, self.solved.design
        pieces, vessel = list(design.pieces), design.pieces[self.number].protector
        assert isinstance(vessel, Vessel)
        pieces[self.number] = pieces[self.number]._replace(protector=vessel._replace(charge=choice.charge))
        verdict = (design.study.prove if fine_grid else design.study.screen)(protection_of(pieces))
        faults = [
            (one.check, solved.event_fault(one)) for one in solved.judged(verdict, pieces) if not one.check.passed
        ]
        if fine_grid and not faults:
            others = other_checks(solved.plant, design._replace(pieces=pieces, verdict=verdict))
            faults = [(check, solved.fault(check)) for check in others if not check.passed]
        checks = [
            check._replace(code="system", where=words, distance=None, time=None, condition="")
            for check, words in faults
        ]
        lowest, peak = verdict.pressure_range(vessel.node)
        return Verification(peak, lowest, 0.0, checks)


def bearings(solved: Solved, ordered: Sequence[Order]) -> dict[int, Bearing]:
    """For a system that passes: each vessel, by its number among the pieces. Nothing is simulated until it is asked."""
    case, problem = solved.case, solved.plant.problem

    @cache
    def within(ranges: Ranges) -> Solved:
        plant = plant_of(case, problem._replace(ranges=ranges), Progress(case))
        study = NetworkStudy(plant.events, lead=solved.design.study.events[0])
        return Solved(case, plant, solved.design._replace(study=study))

    def retrial(number: int) -> Retrial:
        def verifier(service: Service) -> _WholeSystem:
            gas = {
                key: getattr(service.ranges, key) for key in ("gas_temperature", "coldest", "hottest", "charge_loss")
            }
            return _WholeSystem(within(problem.ranges._replace(**gas)), number)

        return Retrial(verifier)

    found = {}
    for number, order in enumerate(ordered):
        if account := order.account:
            words = account.duty.words._replace(
                reasons={**account.duty.words.reasons, "system": "the system fails:{where}"}
            )
            account = account._replace(duty=account.duty._replace(words=words))
            if not order.piece.is_new:  # its charge was proven as it was found, with no loss
                service = account.service._replace(ranges=account.service.ranges._replace(charge_loss=0.0))
                requirement = account.requirement._replace(service=service)
                account = account._replace(sizing=account.sizing._replace(requirement=requirement))
            found[number] = Bearing(account, retrial(number))
    return found


def with_limits(result: Result, ordered: Sequence[Order], vessels: Mapping[int, Bearing]) -> Result:
    """The result with each vessel's `limits`, and a sentence on them."""
    devices: list[Detail] = [
        {**order.details, "limits": vessels[number].limits()} if number in vessels else order.details
        for number, order in enumerate(ordered)
    ]
    said = {node_words(ordered[number].piece.row.at): bearing.in_words() for number, bearing in vessels.items()}
    sentences = [f"At {node}: {words}" if len(said) > 1 else words for node, words in said.items() if words]
    return result._replace(recommendation={"devices": devices}, bears=sentences)


def sheets(ordered: Sequence[Order], vessels: Mapping[int, Bearing]) -> list[Sheet]:
    """A tab with every vessel's limits and readings, and a tag for each."""
    places = {number: f"at {node_words(ordered[number].piece.row.at)}" for number in vessels}

    def tables(_: int) -> list[Block]:
        return [
            table._replace(title=f"{table.title}, {places[number]}")
            for number, bearing in vessels.items()
            if bearing.best.choice.liquid_level is None
            for table in (upkeep.limits_table(bearing), upkeep.readings_table(bearing))
        ]

    def tag(number: int) -> Sheet:
        return Sheet(f"Tag, {places[number]}", "paper", lambda _: upkeep.tag(vessels[number]), part="tag")

    has_charge = any(bearing.best.choice.liquid_level is None for bearing in vessels.values())
    return [*([Sheet("Limits", "explore", tables)] if has_charge else []), *map(tag, vessels)]
