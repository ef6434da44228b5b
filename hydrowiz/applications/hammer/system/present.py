"""A system's solution."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from hydrowiz.applications.hammer.advice import sewage_advice
from hydrowiz.applications.hammer.checks import fatigue_figures
from hydrowiz.applications.hammer.system import inputs, limits, maps, orders, sheets
from hydrowiz.applications.hammer.system.assumptions import some
from hydrowiz.applications.hammer.system.model import designed, other_checks
from hydrowiz.applications.hammer.system.orders import Order
from hydrowiz.applications.hammer.system.parts import so_many
from hydrowiz.applications.hammer.system.places import Places
from hydrowiz.applications.hammer.system.problem import Problem
from hydrowiz.applications.hammer.system.siting import failing_origins
from hydrowiz.applications.hammer.system.wording import Solved, node_words, pieces_words, sentence, title_of
from hydrowiz.applications.questions import sources
from hydrowiz.equipment.conditions import NO_DESIGN, held_words
from hydrowiz.equipment.keys import CONDITIONS
from hydrowiz.equipment.requirement import at_least, at_most
from hydrowiz.forms.case import Case
from hydrowiz.results.map import Fault
from hydrowiz.results.result import Block, Card, Cure, Detail, NextStep, Notes, Result, Sheet, Solution, Status, Value
from hydrowiz.units import kinds

_ASSUMED_LIMIT = "The limit is only assumed. Give the pipes' rating: a higher one may need far less protection."
_SOURCES = (sources.THORLEY, sources.COOLPROP, sources.FLUIDS)


def solve(case: Case) -> Solution:
    """The system as it stands, and the protection with which it passes every event."""
    problem = inputs.problem_of(case)
    if problem.outside:
        return _outside_in_steady_flow(case, problem)
    return _solution(Solved(case, *designed(case, problem)))


def _solution(solved: Solved) -> Solution:
    case, problem, design = solved.case, solved.plant.problem, solved.design
    ordered = orders.orders_of(solved)
    judged, others = solved.judged(design.verdict, design.pieces), list(other_checks(solved.plant, design))
    faults = orders.faults_of(solved, ordered)
    status: Status = "fails" if faults else "ok" if ordered else "not_needed"
    nodes, events = sheets.node_figures(solved), sheets.event_figures(solved, design.verdict)
    values = {
        "peak_pressure": Value("Highest pressure", max(event.peak for event in events.values()), kinds.PRESSURE),
        "min_pressure": Value("Lowest pressure", min(event.lowest for event in events.values()), kinds.PRESSURE),
        **fatigue_figures(design.verdict),
    }
    verdict, notes = _verdict(solved, faults, values), _notes(solved, faults)
    if not judged[0].check.passed and (condition := solved.condition(judged[0].margin.scenario)):
        notes.insert(0, f"That is with {condition}.")
    qualifier = [NO_DESIGN] if case[CONDITIONS] == "nominal" else []
    extra: dict[str, Detail] = {
        "nodes": sheets.nodes_record(nodes),
        "events": sheets.events_record(events),
        "sites": sheets.sites_record(solved),
        "assumed": problem.assumed,
    }
    result = Result(
        status,
        " ".join((verdict, *qualifier)),
        f"{so_many(len(events), 'event')} · {_outcome_words(solved, status)}",
        values,
        warnings=[*problem.notices, *sewage_advice(case), *(notice for order in ordered for notice in order.warnings)],
        checks=[*map(solved.as_check, judged), *others, *(check for order in ordered for check, _ in order.faults)],
        links=[*inputs.next_steps(case), *_as_installed(solved, ordered)],
        sources=_SOURCES,
        recommendation={"devices": [order.details for order in ordered]} if ordered else {},
        notes=notes,
        extra=extra,
        materials=[item for order in ordered for item in order.materials] if status == "ok" else (),
    )

    def summary(_: int) -> list[Block]:
        tables = [sheets.events_table(solved, events), sheets.sites_table(solved)]
        return [*(table for table in tables if table.rows), *_assumed(problem)]

    def plots(_: int) -> Sequence[Block]:
        from hydrowiz.applications.hammer.system.plots import plots

        return plots(solved)

    def working(_: int) -> Sequence[Block]:
        from hydrowiz.applications.hammer.system.working import working

        return working(solved)

    def cures() -> Sequence[Cure]:
        from hydrowiz.applications.hammer.system.cures import cures

        return cures(solved, ordered, result)

    tabs = [
        Sheet("Result", "summary", summary),
        Sheet("Plots", "proof", plots, deciding=True),
        Sheet("Nodes", "proof", lambda _: sheets.nodes_blocks(problem, case.show, nodes)),
        Sheet("Working", "working", working),
    ]
    if status == "ok":
        tabs.append(Sheet("Install", "notes", lambda _: [b for order in ordered for b in orders.install_blocks(order)]))
        tabs += [sheet for order in ordered if order.piece.is_new for sheet in orders.papers(solved, order)]
    vessels = limits.bearings(solved, ordered) if status == "ok" else {}
    return Solution(
        result,
        [*tabs, *limits.sheets(ordered, vessels)],
        cures,
        limits=(lambda found: limits.with_limits(found, ordered, vessels)) if vessels else None,
        card=cache(lambda: _card(solved, ordered, result, qualifier)),
        unit={ordered[number].piece.row.at: bearing for number, bearing in vessels.items()},
    )


def _assumed(problem: Problem) -> list[Block]:
    return [Notes("Assumed", problem.assumed)] if problem.assumed else []


def _outcome_words(solved: Solved, status: Status) -> str:
    if status == "ok":
        return pieces_words(solved.new_pieces) if solved.new_pieces else "the installed protection passes"
    return "no protection needed" if status == "not_needed" else "fails"


def _verdict(solved: Solved, faults: Sequence[str], values: Mapping[str, Value]) -> str:
    new, problem = solved.new_pieces, solved.plant.problem
    if faults and new and not solved.design.verdict.passes:
        return f"No design passes. With the best that was found, {pieces_words(new)}, {faults[0]}."
    if faults:
        return f"{'With ' + pieces_words(new) + ' the' if new else 'The'} system fails: {faults[0]}."
    low, high = (solved.case.show.plain(values[key].si, kinds.PRESSURE) for key in ("min_pressure", "peak_pressure"))
    events = "every event" if len(problem.events) > 1 else f"“{problem.events[0].name}”"
    held = f"the system stays between {low} and {high} in {events}"
    if not solved.design.pieces:
        return f"No protection is needed: {held}."
    return f"With {pieces_words(new) if new else 'the installed protection'} {held}."


def _notes(solved: Solved, faults: Sequence[str]) -> list[str]:
    """What sets each size, or what else fails."""
    design, problem, air = solved.design, solved.plant.problem, solved.plant.atmosphere
    peak, steady = (design.before or design.verdict).margins["peak"], max(map(solved.plant.steady, problem.nodes))
    is_assumed = not solved.case.given("max_pressure") and math.isclose(peak.limit - air, 1.5 * (steady - air))
    first = [_ASSUMED_LIMIT] if is_assumed and peak.excess > 0 and solved.bears_on_a_rise(peak) else []
    notes = list(problem.lowered)
    if faults:
        notes = [*first, *(_why_no_design(solved) if design.sites and not design.verdict.passes else ()), *notes]
        notes = [f"Also, {'; '.join(faults[1:])}.", *notes] if faults[1:] else notes
        if not design.verdict.passes and not solved.new_pieces and design.sites:
            notes.append("No device that was tried helps enough to name.")
        return notes
    notes = [*first, *solved.what_sets_the_sizes(), *notes, *_dead_heads(solved)]
    if not solved.new_pieces and (idle := [row.at for row in problem.devices if not row.is_installed]):
        notes.append(f"So nothing is sized at {some(idle)}.")
    return notes


def _dead_heads(solved: Solved) -> Iterator[str]:
    """Where a vessel's rating is set by the pumps, and not by the limit."""
    for node in dict.fromkeys(piece.row.at for piece in solved.design.pieces if piece.sizing):
        if (to_bear := solved.plant.design_pressure(node)) > (limit := solved.plant.problem.nodes[node].high):
            figure, bound = solved.case.show.apart(to_bear, limit, kinds.PRESSURE)
            yield (
                f"Shut in, {node_words(node)} would stand at {figure}, over its limit of {bound}."
                " The vessel's rating must cover that."
            )


def _why_no_design(solved: Solved) -> Iterator[str]:
    """What no search could get round, or what this one was not allowed to do."""
    plant, design = solved.plant, solved.design
    valves, pumps = failing_origins(plant, design.before or design.verdict)
    for node in valves:
        if (shut_in := plant.places.shut_in(node)) > (limit := plant.problem.nodes[node].high):
            figure, bound = solved.case.show.apart(shut_in, limit, kinds.PRESSURE)
            yield (
                f"Shut in, {node_words(node)} stands at {figure}, over its limit of {bound}, and no vessel lowers"
                " that. It needs stronger pipe, a lower shut-off head, or a trip of the pumps as the valves shut."
            )
            return
    if len(valves) + len(pumps) > (most := plant.problem.max_devices):
        ends = f"{so_many(len(valves), 'valve')}{' and the pumps' * bool(pumps)}" if valves else f"{len(pumps)} pumps"
        yield f"Surges begin at {ends}. Each may need a device of its own, and max_devices allows only {most}."


def _card(solved: Solved, ordered: Sequence[Order], result: Result, qualifier: Sequence[str]) -> Card:
    ordered = orders.as_gauges_read(solved, ordered) if result.status == "ok" else ordered
    new = [order for order in ordered if order.piece.is_new]
    lines = [f"{sentence(title_of(order.piece))[:-1]}: {order.line}." for order in new]
    if result.status == "fails":
        action = "NO DESIGN PASSES" if new else "DOES NOT HOLD"
        verdict = result.verdict.removeprefix("No design passes. ")
        return Card(action, "", [verdict, *lines], tone="bad")
    ranges = solved.plant.problem.ranges
    if not any(order.account.service.ranges.charge_loss for order in ordered if order.account):
        ranges = ranges._replace(charge_loss=0.0)
    separators = {order.account.service.separator == "none" for order in ordered if order.account}
    if False not in separators:
        ranges = ranges._replace(coldest=0.0, hottest=0.0, charge_loss=0.0)
    footer = held_words(ranges._replace(level_band=ranges.level_band * (True in separators)), solved.case.show)
    if not new:
        action, subject = ("KEEP", "the installed protection") if ordered else ("NO PROTECTION NEEDED", "")
        return Card(action, subject, [result.verdict], footer=footer)
    subject = title_of(new[0].piece) if len(new) == 1 else f"{len(new)} devices"
    lines = [sentence(new[0].line)] if len(new) == 1 else lines
    return Card("FIT", subject, [*lines, *qualifier], solved.bars(), footer)


def _as_installed(solved: Solved, ordered: Sequence[Order]) -> list[NextStep]:
    """The way to the same case with the design in its table of devices."""
    if not solved.new_pieces:
        return []
    others = {key: text for key, text in solved.case.kept().items() if not key.startswith("devices.")}
    return [NextStep("Check it as installed", "system", others | orders.as_rows(ordered))]


def _outside_in_steady_flow(case: Case, problem: Problem) -> Solution:
    """No device mends that, so nothing is simulated."""
    steady, vapor = problem.state.system.network.steady, problem.state.system.liquid.vapor_pressure
    assert steady
    pressures, checks = steady.pressures, []
    for node in problem.outside:
        value, (low, high) = Value("Steady pressure", pressures[node], kinds.PRESSURE), problem.nodes[node]
        check = at_most if pressures[node] > high else at_least
        bound, where = high if pressures[node] > high else low, f"at {node_words(node)}"
        checks.append(check("steady_pressure", value, bound, where)._replace(passed=False))
    checks.sort(key=lambda check: -abs(check.value.si - check.limit.si))
    worst = checks[0]
    figure, bound_words = case.show.apart(worst.value.si, worst.limit.si, kinds.PRESSURE)
    side = "over its limit of" if worst.value.si > worst.limit.si else "under the least allowed,"
    fault = "the liquid boils" if worst.value.si <= vapor else f"the pressure is {figure}"
    verdict = f"Even in steady flow {fault} {worst.where}" + (
        "." if worst.value.si <= vapor else f", {side} {bound_words}."
    )
    notes = [f"The nodes outside their bounds are {some(problem.outside)}."] if len(checks) > 1 else []
    notes += problem.lowered
    ends = Places(problem).ends
    notes += [
        f"Pump “{problem.labels[name].name}” draws from {node_words(ends[name][0])}. Is it the right way round?"
        for name in problem.pumps
        if pressures[ends[name][0]] <= vapor
    ]
    nodes = {node: sheets.NodeFigures(pressures[node]) for node in problem.nodes}
    result = Result(
        "fails",
        verdict,
        f"{so_many(len(checks), 'node')} out of bounds in steady flow",
        warnings=problem.notices,
        checks=checks[:20],
        links=inputs.next_steps(case),
        sources=_SOURCES,
        notes=notes,
        extra={"nodes": sheets.nodes_record(nodes), "events": {}, "sites": {}, "assumed": problem.assumed},
    )

    def picture(_: int) -> list[Block]:
        places = Places(problem)
        sides: dict[str, Fault] = {
            n: "high" if pressures[n] > problem.nodes[n].high else "low" for n in problem.outside
        }
        faults = {link: side for node, side in sides.items() for link, _ in places.legs[node]}
        points = [
            (link, float(places.ends[link][1] == n), n) for n in problem.outside[:5] for link, _ in places.legs[n][:1]
        ]
        return [maps.drawn(places, "In steady flow", faults, points)]

    def cures() -> Sequence[Cure]:
        from hydrowiz.applications.hammer.system.cures import steady_cures

        return steady_cures(case, problem, pressures)

    tabs = [
        Sheet(
            "Result",
            "summary",
            lambda _: sheets.nodes_blocks(problem, case.show, {n: nodes[n] for n in problem.outside}),
        ),
        Sheet("Plots", "proof", picture, deciding=True),
    ]
    return Solution(result, tabs, cures, card=lambda: Card("DOES NOT HOLD", "", [verdict], tone="bad"))
