"""The thermal result in words and blocks."""

from __future__ import annotations

import math
from collections.abc import Iterator

from hydrowiz.applications.lines import line_faults
from hydrowiz.applications.lines.pipe_notes import pipe_blocks, pipe_warnings
from hydrowiz.applications.plotting import plot_of
from hydrowiz.applications.questions import ratings, sources, vessel
from hydrowiz.applications.questions.keys import FLUID
from hydrowiz.applications.questions.liquid import liquid_of
from hydrowiz.applications.tanks.thermal import relief_valve
from hydrowiz.applications.tanks.thermal.inputs import line_of
from hydrowiz.applications.tanks.thermal.model import BlockedLine, ThermalProof
from hydrowiz.applications.tanks.thermal.working import working
from hydrowiz.equipment.conditions import curve_name
from hydrowiz.equipment.cures import higher_limit, what_if
from hydrowiz.equipment.keys import VAPOR_PRESSURE
from hydrowiz.equipment.outcome import no_vessel_needed, vessel_solution
from hydrowiz.equipment.presentation import DutyWords, Presentation, Retrial
from hydrowiz.equipment.requirement import VesselChoice
from hydrowiz.equipment.vessels import Sizing
from hydrowiz.forms.case import Case
from hydrowiz.results.result import Block, Cure, NextStep, Notice, Solution, Value
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display

HOTTEST_IN_THE_SUN = si.from_celsius(70)
WORDS = DutyWords(
    "thermal expansion vessel",
    (sources.FLEXICRAFT, sources.COOLPROP, sources.FLUIDS),
    data_sheet="F-803",
    mounting=(
        "Connect it between the block valves, with no valve that can shut it off in service.",
        "It does not replace a relief device that a code requires.",
    ),
    reasons={
        "cryogen": "a trapped cryogen boils off whatever the vessel, and needs a relief valve",
        "boils": "when warm the liquid boils at {value}, so the limit must be at least {limit}",
    },
)


def solve(case: Case) -> Solution:
    """The hand method, the pick and its proof."""
    line, show = line_of(case), case.show
    proof = ThermalProof(line)
    blocker, rating, valve = proof.blocker(), ratings.line_rating(case), relief_valve.relief_valve_of(case)
    rise = line.max_pressure - line.initial_pressure
    limits = [line.initial_pressure + rise * factor for factor in (0.5, 1, 1.5, 2, 3, 5)]
    values = _values(proof) | dict(valve.values)
    warnings = [
        *_warnings(line, blocker is not None, show),
        *vessel.rating_warnings(case, rating, blocker),
        *pipe_warnings(case),
        *valve.warnings,
    ]
    duty = Presentation(
        WORDS,
        values,
        f"Excess {show(max(proof.hand.excess, 0), kinds.VOLUME)}",
        lambda: [*working(line, proof.hand, show), *valve.working, *pipe_blocks(case)],
        warnings=warnings,
        what_if=lambda: [what_if(case, "Limit", "max_pressure", kinds.PRESSURE, limits)],
        further=lambda: valve.summary,
        links=_links(case, proof),
    )
    if blocker and blocker.code == "gas_too_warm":
        hottest = show(line.service.ranges.hottest, kinds.TEMPERATURE)
        reason = f"warmed to {hottest}, the gas alone would reach {{value}}, past the limit of {{limit}}"
        duty = duty._replace(words=WORDS._replace(reasons={**WORDS.reasons, "gas_too_warm": reason}))
    if not proof.needs_vessel and not blocker and not line.service.installed:
        solution = no_vessel_needed(case, duty, "the line takes up the liquid's growth within its limit")
        return line_faults.with_line(case, solution, rating, line.initial_pressure)
    sizing, design_volume = proof.pick(case.cancel)
    if (proven := proof.least_volume(sizing.trials[0].choice.charge)) is not None:
        values["proven_gas_volume"] = Value("Gas volume, in service", proven, kinds.NEED)
    limit = show(line.max_pressure, kinds.PRESSURE)
    duty = duty._replace(
        plots=lambda choice: _plots(case, proof, choice) if choice else (),
        design_volume=design_volume,
        retrial=Retrial(lambda service: ThermalProof(line._replace(service=service))),
        cures=lambda: [*_cures(case, line, sizing), valve.cure],
        service_check=[f"With the line blocked in on a hot day, the gauge must stay under {limit}."],
    )
    if sizing.requirement.min_size <= 1.01 * proof.hand_volume:
        duty = duty._replace(enlarged_by="gas that warms with the line")
    else:
        duty = duty._replace(words=duty.words._replace(rules={"volume": "the pressure limit"}))
    return line_faults.with_line(case, vessel_solution(case, sizing, duty), rating, line.initial_pressure)


def _is_loop_liquid(fluid: str | None) -> bool:
    return fluid == "water" or " glycol " in (fluid or "")


def _links(case: Case, proof: ThermalProof) -> list[NextStep]:
    """A closed loop of water or glycol has a method of its own."""
    line, show = proof.line, case.show
    if not _is_loop_liquid(line.service.fluid) or not line.parts:
        return []
    answers = {
        "fluid": case[FLUID],
        "system_volume": show.typed(proof.hand.line_volume, kinds.TANK._replace(us="gal"), 6),
        "fill_temperature": show.typed(line.initial_temperature, kinds.TEMPERATURE, 6),
        "fill_pressure": show.typed(line.initial_pressure, kinds.PRESSURE, 6),
    }
    shared = case.kept(("max_temperature", "relief_pressure", "altitude", "atmospheric_pressure"))
    return [NextStep("Expansion tank", "expansion", answers | shared)]


def _values(proof: ThermalProof) -> dict[str, Value]:
    line, hand, values = proof.line, proof.hand, {}
    if line.parts:
        values["line_volume"] = Value("Trapped liquid", hand.line_volume, kinds.VOLUME)
        values["liquid_growth"] = Value("Growth with heat, VE", hand.growth, kinds.VOLUME)
        values["elastic_volume"] = Value("Taken up by pressure, VP", hand.elastic, kinds.VOLUME)
    values["excess_volume"] = Value("Excess volume", hand.excess, kinds.VOLUME)
    if hand.give:
        bare = max(line.initial_pressure + hand.growth / hand.give, line.vapor_pressure)
        values["unprotected_pressure"] = Value("Unprotected pressure, an estimate", bare, kinds.PRESSURE)
    values["required_gas_volume"] = Value("Gas volume, by formula", hand.volume, kinds.NEED)
    values["displacement"] = Value("Liquid taken in, by formula", hand.liquid, kinds.VOLUME)
    if hand.warm_volume is not None:
        values["warm_gas_volume"] = Value("Gas volume, if the gas warms too", hand.warm_volume, kinds.NEED)
    return values


def _warnings(line: BlockedLine, blocked: bool, show: Display) -> Iterator[Notice]:
    if line.vapor_pressure > line.initial_pressure and not blocked:
        vapor = show(line.vapor_pressure, kinds.PRESSURE)
        yield Notice("boils", f"When warm the liquid sets its own pressure: at least {vapor}.")
    has_tanks = any(not part.wall_stretch for part in line.parts)
    if _is_loop_liquid(line.service.fluid) and (has_tanks or si.exceeds(line.max_temperature, HOTTEST_IN_THE_SUN)):
        yield Notice(
            "heating_loop",
            "If this is a closed heating or chilled-water loop, use the application expansion. Its tank stays cool,"
            " and is usually far smaller.",
        )
    if not line.vapor_pressure and line.parts:
        yield Notice("vapor_unknown", "The vapor pressure is not known. Give it if the liquid can boil when warm.")


def _cures(case: Case, line: BlockedLine, sizing: Sizing) -> Iterator[Cure | None]:
    if not line.cryogen and not (sizing.best and sizing.best.fits):
        rating = ratings.line_rating(case)
        yield higher_limit(case, sizing.requirement, line.initial_pressure, rating.pressure if rating else math.inf)


def _plots(case: Case, proof: ThermalProof, choice: VesselChoice) -> list[Block]:
    line, show, liquid = proof.line, case.show, liquid_of(case)
    ranges, stages, curves = line.service.ranges, [step / 30 for step in range(31)], {}
    degrees = [line.initial_temperature + stage * line.warming for stage in stages]
    for condition in ranges.gas_corners:
        pressures = [proof.pressure_at(choice, condition, stage) for stage in stages]
        if line.vapor_pressure > line.initial_pressure and liquid.expands and not case.given(VAPOR_PRESSURE):
            pressures = [max(p, liquid.at(t).vapor_pressure or 0) for p, t in zip(pressures, degrees, strict=True)]
        pressures[-1] = max(pressures[-1], line.vapor_pressure)
        curves[curve_name(choice.title, condition, ranges, show)] = degrees, pressures
    worst = max(curves, key=lambda name: curves[name][1][-1])
    axes = ("line temperature", kinds.TEMPERATURE), ("", kinds.PRESSURE)
    return [plot_of(show, "Pressure as the line warms", *axes, {worst: curves[worst]}, {"Limit": line.max_pressure})]
