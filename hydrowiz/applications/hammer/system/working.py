"""What was simulated, in enough detail for a checker to run it again in another program."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.applications.hammer import simulated
from hydrowiz.applications.hammer.checks import GRID_RULE
from hydrowiz.applications.hammer.system.vessels import RESERVE
from hydrowiz.applications.hammer.system.wording import Solved, piece_words, sentence
from hydrowiz.equipment.margins import Tried, margin_blocks
from hydrowiz.results.result import Block, Column, Notes, Table, pairs_table
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.verdict import Finding, Verdict
from hydrowiz.transient import Close, Draw, Open, Outflow, Pump, Trip, Valve
from hydrowiz.units import kinds, si

_MOST_ROWS = 60  # of a table of parts. A larger system comes from a file, which the checker has
_MOST_RUNS = 24
_METHOD = (
    "Each event is simulated by the method of characteristics, from the steady state, with friction factors that do"
    " not change. Each pump follows its curve, scaled by the square of its speed, behind a check valve that shuts the"
    " moment that the flow stops. Without power its speed falls as 1/(1 + t/τ).",
    "Every point of every pipe must stay within its bounds. A vessel must stay off its stop, and one that feeds the"
    f" line or has no separator must keep {RESERVE:.0%} of its volume as liquid. A tank must not run dry or overflow.",
    "Each event is run with every valve type and inertia that was assumed. The worst of each goes through the"
    " conditions that usually govern, and those nearest to a limit through every corner of the ranges. Any other"
    " combination is run too, unless it would keep a tenth of its room even if its condition did twice the harm that"
    " it did there. All the vessels share one condition.",
    f"{GRID_RULE} Where the longer step alone, with 10% of the swing, proves the stricter judge of an event, that is"
    " enough for its other conditions.",
    "Left out: pumps with no check valve, valves that regulate during the event, unsteady friction, dissolved gas, and"
    " the creep of plastic.",
)


def working(solved: Solved) -> list[Block]:
    """The parts, the events, the devices, the runs that decide, and the method."""
    case, design = solved.case, solved.design
    blocks: list[Block] = [pairs_table("The liquid", simulated.liquid_rows(case, design.study))]
    blocks += [table for table in (*_parts(solved), _actions(solved)) if table.rows]
    for piece in design.pieces:
        title = sentence(f"the {piece_words(piece)}, as it was simulated")[:-1]
        if isinstance(piece.protector, Vessel):
            gas = "nitrogen" if piece.protector.level is None else "gas, with the properties of nitrogen"
            blocks.append(simulated.vessel_block(case.show, piece.protector, kinds.TANK, gas)._replace(title=title))
        else:
            blocks.append(Notes(title, [sentence(solved.figures(piece))]))
    return [*blocks, *_runs(solved), Notes("The method", _METHOD)]


def _table(title: str, heads: Sequence[str], rows: Sequence[Sequence[str]], words: int) -> Table:
    """The first columns hold `words`, and the others figures."""
    if len(rows) > _MOST_ROWS:
        title = f"{title}: the first {_MOST_ROWS} of {len(rows):,}"
    return Table(title, [Column(head, n >= words) for n, head in enumerate(heads)], rows[:_MOST_ROWS]).trimmed()


def _parts(solved: Solved) -> list[Table]:
    plant, show = solved.plant, solved.case.show
    network, labels, steady = plant.places.network, plant.problem.labels, plant.events.main.simulator.steady
    weight = plant.problem.state.system.liquid.density * si.GRAVITY
    flow_kind = show.shown_kind(kinds.FLOW)
    length, bore, speed, flow = map(show.symbol, (kinds.LENGTH, kinds.DIAMETER, kinds.VELOCITY, flow_kind))

    def level(height: float) -> str:
        return f"{round(show.number(height, kinds.LENGTH), 2) + 0.0:.2f}"

    def link(name: str) -> list[str]:
        return [labels[name].name, *plant.places.ends[name]]

    def flow_of(rate: float) -> str:
        return show.digits(round(rate, 8), flow_kind)

    demands = {device.node: device.flow for device in network.devices.values() if isinstance(device, Outflow)}
    nodes = [
        [
            *(node, "tank" if node in plant.problem.tanks else "", level(plant.elevation(node))),
            level(plant.elevation(node) + (steady.pressures[node] - plant.atmosphere) / weight),
            flow_of(demands[node]) if node in demands else "",
        ]
        for node in plant.problem.nodes
    ]
    pipes = [
        [
            *link(name),
            *(show.digits(section.length, kinds.LENGTH, 5), show.digits(section.diameter, kinds.DIAMETER, 5)),
            *(show.digits(section.wave_speed, kinds.VELOCITY), show.figure(section.friction_factor, 3)),
            flow_of(steady.flows[name]) if pipe.is_open else "shut",
        ]
        for name, pipe in network.pipes.items()
        for section in pipe.sections
    ]
    pumps, valves = [], []
    for name, part in network.devices.items():
        if isinstance(part, Pump):
            points = (f"{flow_of(rate)}: {level(rise / weight)}" for rate, rise in part.curve)
            drive = plant.problem.pumps[name]
            figures = show.digits(drive.speed, kinds.SPEED), show.digits(drive.inertia, kinds.INERTIA, 3)
            pumps.append([*link(name), "; ".join(points), flow_of(steady.flows[name]), *figures])
        elif isinstance(part, Valve):
            rate = flow_of(steady.flows[name]) if part.is_open else "shut"
            valves.append([*link(name), show.digits(part.diameter, kinds.DIAMETER), show.figure(part.loss), rate])
    ends, drive_heads = ("From", "To"), (f"Speed\n{show.symbol(kinds.SPEED)}", f"Inertia\n{show.symbol(kinds.INERTIA)}")
    pipe_heads = f"Length\n{length}", f"Bore\n{bore}", f"Wave\n{speed}", "Friction\nfactor", f"Flow\n{flow}"
    return [
        _table(
            "The nodes", ("Node", "", f"Elevation\n{length}", f"Steady head\n{length}", f"Demand\n{flow}"), nodes, 2
        ),
        _table("The pipes", ("Pipe", *ends, *pipe_heads), pipes, 3),
        _table("The pumps", ("Pump", *ends, f"Curve\n{flow}: {length}", f"Flow\n{flow}", *drive_heads), pumps, 4),
        _table("The valves", ("Valve", *ends, f"Bore\n{bore}", "Open loss\nV²/2g", f"Flow\n{flow}"), valves, 3),
    ]


def _actions(solved: Solved) -> Table:
    show, problem, rows = solved.case.show, solved.plant.problem, []
    vessels = [piece.row.at for piece in solved.design.pieces if isinstance(piece.protector, Vessel)]
    for event in problem.events:
        for number, action in enumerate(event.bare[0].actions):
            span = show(action.duration, kinds.TIME, 3)
            if isinstance(action, Trip):
                words = f"trips, with τ = {span}"
            elif isinstance(action, Draw):
                words = f"draws {show(action.to, kinds.FLOW)} after {span}"
            elif isinstance(action, Close | Open):
                words = f"moves to {action.to:.0%} open in {span}"
            else:
                words = f"starts in {span}"
            words += (
                ", from rest"
                if event.state is not problem.state and not isinstance(action, Close | Trip | Draw)
                else ""
            )
            rows.append(
                ["" if number else event.name, problem.labels[action.target].name, words, show.figure(action.at)]
            )
        forms = next(own for own in solved.plant.events.forms(vessels) if own[0].name == event.name)
        if variants := [form.variant for form in forms if form.variant]:
            rows.append(["", "", f"It is tried {'also ' * (not forms[0].variant)}with {'; '.join(variants)}.", ""])
    return _table("The events", ("Event", "Target", "Action", "Begins\ns"), rows, 3)


def _runs(solved: Solved) -> list[Block]:
    """Those from which a check is taken, the nearest to a limit of each event, and then of each condition."""
    design, show = solved.design, solved.case.show
    verdict, judged = design.verdict, solved.judged(design.verdict, design.pieces)
    runs = {finding.scenario: finding for finding in verdict.findings}
    nearest: dict[object, Finding] = {}
    for finding in sorted(verdict.findings, key=lambda one: -one.excess):
        nearest.setdefault(finding.scenario.condition, finding)
    chosen = [margin.scenario for _, margin in judged]
    chosen += [own.worst.scenario for own in design.study.by_event(verdict).values()]
    chosen = list(dict.fromkeys([*chosen, *(finding.scenario for finding in nearest.values())]))[:_MOST_RUNS]
    order = [event.name for event in solved.plant.problem.events]
    tried = []
    for scenario in sorted(
        chosen, key=lambda one: (order.index(solved.event_name(one)), one.event.variant, one.condition)
    ):
        own = [
            one
            for one in solved.judged(Verdict([runs[scenario]]), design.pieces)
            if one.check.code not in ("unproven", "hard_landing")
        ]
        # Of several devices, each column shows the one that comes nearest to its limit.
        checks = {
            margin.code: check._replace(code=margin.code)
            for check, margin in sorted(own, key=lambda one: one.margin.excess)
        }
        governs = [margin.code for _, margin in judged if margin.scenario == scenario]
        name = ", ".join(filter(None, (solved.event_name(scenario), scenario.event.variant)))
        tried.append(Tried(scenario.condition, [checks[code] for code in sorted(checks)], governs, name))
    rows = []
    for check, margin in judged:
        run, kind = runs[margin.scenario].run, kinds.DIFFERENCE if margin.place else check.value.kind
        grid = show.figure(1000 * run.step, 3), show.figure(run.points), show.figure(run.duration, 3)
        rows.append([f"{check.value.label}, {check.where}", *grid, show(margin.error, kind, 2)])
    heads = ("Figure", "Time step\nms", "Points", "Followed\nfor s", "Allowed for\nthe grid")
    notes = [f"These are the {len(tried)} of {len(runs)} runs that decide."] if len(tried) < len(runs) else []
    has_gas = any(isinstance(piece.protector, Vessel) for piece in design.pieces)
    return [
        *margin_blocks(show, tried, notes, has_gas=has_gas),
        _table("The grid of the runs marked *", heads, rows, 1),
    ]
