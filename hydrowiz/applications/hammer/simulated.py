"""What a study simulated, in enough detail for a checker to run it again in another program."""

from __future__ import annotations

import math
from collections.abc import Callable

from hydrowiz.applications.hammer.checks import Locate, governing_checks
from hydrowiz.applications.plotting import plot_of
from hydrowiz.equipment.keys import VAPOR_PRESSURE
from hydrowiz.equipment.margins import Tried, margin_blocks
from hydrowiz.forms.case import Case
from hydrowiz.physics.pipes.rigid_column import GasState
from hydrowiz.results.result import Block, Column, Plot, Table, pairs_table
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.proof import Study
from hydrowiz.study.system import Event, Protection, name_of
from hydrowiz.study.verdict import Finding, Verdict
from hydrowiz.transient.devices.vessel import ORIFICE_COEFFICIENT
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

_CLOSE = 0.05  # of the swing; an energy balance that is farther from the simulation is explained


def whole_proof(study: Study, protection: Protection) -> Verdict:
    """The verdict that the result's checks come from; for a design that fails, with all its other runs too."""
    verdict = study.prove(protection)
    return verdict if verdict.passes else study.prove(protection, to_the_end=True)


def liquid_rows(case: Case, study: Study) -> list[tuple[str, str]]:
    """The liquid and the air around it."""
    show, liquid = case.show, study.system.liquid
    is_warmer = liquid.vapor_pressure > 1.001 * case[VAPOR_PRESSURE]
    return [
        ("Density", show.density(liquid.density)),
        ("Boils at", show(liquid.vapor_pressure, kinds.ABSOLUTE) + ", on a hot day" * is_warmer),
        ("Atmosphere", show(case.atmosphere, kinds.ABSOLUTE, 5)),
    ]


def vessel_block(show: Display, vessel: Vessel, volume_kind: kinds.Kind, gas: str) -> Table:
    """All the units as the one vessel that was simulated."""
    charge = vessel.charge
    law = f"ideal, with p·Vⁿ constant and n = {charge.exponent:g}" if charge.exponent else f"real {gas}"
    rows = [
        ("Volume, in all", show(vessel.volume, volume_kind, 5)),
        ("Takes in at most", show(vessel.stop, volume_kind)),
        ("Gas", f"{law}; it comes slowly to the steady pressure before the event"),
    ]
    if vessel.level is None:
        rows.append(("Charged to", show(charge.pressure, kinds.PRESSURE, 5)))
        rows.append(("Charged at", show(charge.temperature, kinds.TEMPERATURE)))
    else:
        rows.append(("Liquid in service", show(vessel.level, kinds.PERCENT)))
    if vessel.port_area < math.inf:
        rows.append(("Port area, in all", show(vessel.port_area, kinds.AREA)))
        rows.append(("Port's loss", f"{vessel.port_loss:g} velocity heads, either way"))
    if vessel.orifice:
        how = f"on the {vessel.throttles} only, with a discharge coefficient of {ORIFICE_COEFFICIENT}"
        rows.append(("Orifice bore", f"{show(vessel.orifice, kinds.DIAMETER)}, {how}"))
    return pairs_table("The vessel as it was simulated", rows)


def condition_blocks(
    show: Display, verdict: Verdict, locate: Locate, name: Callable[[Event], str], *, has_gas: bool
) -> list[Block]:
    """Each condition in the event that comes nearest to a limit, and any other run from which a check is taken."""
    nearest: dict[object, Finding] = {}
    for finding in sorted(verdict.findings, key=lambda one: -one.excess):
        nearest.setdefault(finding.scenario.condition, finding)
    listed = {finding.scenario for finding in nearest.values()} | {m.scenario for m in verdict.margins.values()}
    findings = [finding for finding in verdict.findings if finding.scenario in listed]
    findings[1:] = sorted(findings[1:], key=lambda finding: finding.scenario.condition)  # the first is the nominal
    has_several = len({finding.scenario.event for finding in verdict.findings}) > 1
    tried = [
        Tried(
            finding.scenario.condition,
            # A run that boils ends there, so what it has passed until then says nothing.
            [c for c, _ in governing_checks(Verdict([finding]), locate) if not finding.boiled or not c.passed],
            [code for code, margin in verdict.margins.items() if margin.scenario == finding.scenario]
            + ["boils"] * (finding is verdict.worst),
            name(finding.scenario.event) if has_several else "",
        )
        for finding in findings
    ]
    words = f"Of {len(verdict.findings)} runs, each condition is listed with the event that comes nearest to a limit."
    notes = ["These runs are of the line with no vessel."] * (not has_gas)
    notes += [words] * (len(findings) < len(verdict.findings)) + ["A run ends where the line parts."] * verdict.boiled
    blocks = margin_blocks(show, tried, notes, has_gas=has_gas)
    return [*blocks, _grid_block(show, verdict, locate)]


def _grid_block(show: Display, verdict: Verdict, locate: Locate) -> Table:
    """The run that each check is taken from: the one with a * in the table of conditions."""
    runs = {finding.scenario: finding.run for finding in verdict.findings}
    rows = []
    for check, _ in governing_checks(verdict, locate):
        if margin := verdict.margins.get(check.code):
            run, kind = runs[margin.scenario], kinds.DIFFERENCE if margin.place else check.value.kind
            grid = show.figure(1000 * run.step, 3), show.figure(run.points), show.figure(run.duration, 3)
            rows.append([check.value.label, *grid, show(margin.error, kind, 2)])
    heads = ("Time step\nms", "Points on\nthe line", "Followed for\ns", "Allowed for\nthe grid's error")
    return Table("The grid of the runs marked *", [Column("Figure"), *(Column(head, True) for head in heads)], rows)


def balance_words(
    show: Display, energy: str, loss: float, gas: GasState, at_rest: float, volume_kind: kinds.Kind
) -> str:
    """The energy balance of `when_still`, with its numbers. `loss` is the column's at the steady flow."""
    return (
        f"the p at which ∫ ±(p − p₀)·exp(h·v/K)·dv over the volume moved reaches the column's energy K = {energy}. At"
        f" the steady flow it loses h = {show(loss, kinds.DIFFERENCE)}, and it comes to rest at"
        f" p₀ = {show(at_rest, kinds.ABSOLUTE)}. The gas starts from {show(gas.volume, volume_kind)} at"
        f" {show(gas.pressure, kinds.ABSOLUTE)}, with p·Vⁿ constant and n = {gas.exponent:.3g}"
    )


def agreement_words(study: Study, by_energy: float, by_simulation: float, gas: GasState) -> str:
    """How far the two swings of pressure are apart, and why. The `gas` is at its most compressed."""
    apart = abs(by_energy - by_simulation) / max(abs(by_energy), abs(by_simulation), 1.0)
    if apart <= _CLOSE:
        return f"The two swings agree within {math.ceil(100 * apart) or 1}%. Only the simulation is held to the limits."
    give = study.simulator.path.compliance * gas.exponent * gas.pressure / gas.volume
    return (
        f"The two swings are {apart:.0%} apart, because the balance moves the liquid as one rigid column. The real one"
        f" carries waves, and at the peak the liquid and the pipe's wall give {give:.0%} as much as the gas does. The"
        " simulation has both, and only it is held to the limits."
    )


def gas_plot(show: Display, study: Study, vessel: Vessel, verdict: Verdict, volume_kind: kinds.Kind) -> Plot:
    """The gas in the runs that squeeze it most and let it swell most, between the volumes that it must stay within."""
    kind = show.shown_kind(volume_kind, vessel.volume)
    records = {finding.scenario: finding.run.record(name_of(0)) for finding in verdict.findings}
    ends = {
        "The run with least gas": min(records, key=lambda scenario: records[scenario].least_gas),
        "The run with most gas": max(records, key=lambda scenario: records[scenario].most_gas),
    }
    seconds = max(study.seconds_to_show((vessel,), scenario) for scenario in ends.values())
    runs = {words: study.history((vessel,), scenario, seconds, name_of(0)) for words, scenario in ends.items()}
    curves = {words: (run.times, run.histories[name_of(0)]) for words, run in runs.items()}
    limits = {"Reserve" if vessel.reserve else "Empty": vessel.volume * (1 - vessel.reserve)}
    limits |= {"Stop": vessel.volume - vessel.stop} if vessel.level is None else {}
    return plot_of(show, "Gas in the vessel", ("time", kinds.TIME), ("", kind), curves, limits)
