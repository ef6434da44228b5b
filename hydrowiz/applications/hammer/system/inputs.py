"""The answers of a system, read once into a `Problem`."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from hydrowiz.applications.hammer.orifice import is_pipe_metric
from hydrowiz.applications.hammer.system import assumptions, device_rows, events, joints, layouts, questions
from hydrowiz.applications.hammer.system.bounds import SystemBounds
from hydrowiz.applications.hammer.system.names import TABLES, file_of
from hydrowiz.applications.hammer.system.parts import Parts
from hydrowiz.applications.hammer.system.problem import NamedEvent, Problem, State
from hydrowiz.applications.hammer.system.steady import Hydraulics, Settled
from hydrowiz.applications.hammer.system.tables import parts_of
from hydrowiz.applications.questions import conditions, vessel
from hydrowiz.errors import InputError, quoted
from hydrowiz.forms.case import Case
from hydrowiz.results.result import NextStep
from hydrowiz.study.conditions import Ranges
from hydrowiz.study.system import Site, System
from hydrowiz.transient import Liquid

_TOUCHING = 10.0  # Pa: a node that lies a millimetre past its bound lies on it


def in_tables(case: Case) -> Case:
    """The case itself or, if it has a layout, the same system as tables. A problem's keys are of this case."""
    if not layouts.is_laid_out(case):
        return case
    tables = case.varied(layouts.as_tables(case), without=list(case.answers))
    for fault in tables.faults():
        raise fault
    return tables


def next_steps(case: Case) -> list[NextStep]:
    """The way from a layout to its tables, in which anything can be changed."""
    return [NextStep("Edit as tables", "system", layouts.as_tables(case))] if layouts.is_laid_out(case) else []


def as_asked(case: Case, changes: Mapping[str, str]) -> dict[str, str]:
    """Changes to the answers of `in_tables(case)`, as changes to the case's own. Empty if a layout cannot say them."""
    if not layouts.is_laid_out(case):
        return dict(changes)
    tables, asked = layouts.as_tables(case), {}
    for key, text in changes.items():
        table, row, last = key.partition(".")[0], *key.rpartition(".")[::2]
        if table == "events" and last == "duration" and not case.count(table):
            key = (layouts.START_TIME if tables[f"{row}.action"] == "start" else layouts.STROKE_TIME).key
        elif table == "pumps" and last == layouts.INERTIA.key:
            key = last
        elif table in TABLES:
            return {}
        asked[key] = text
    return asked


def problem_of(case: Case) -> Problem:
    """The whole of a case that has no fault in any one answer. What is wrong with the system as a whole is raised."""
    if not layouts.is_laid_out(case):
        return _problem(case)
    try:
        return _problem(in_tables(case))
    except InputError as fault:
        raise InputError(fault.code, fault.message, layouts.field_for(fault.field or "", case)) from None


def _problem(case: Case) -> Problem:
    case.progress("Finding the steady state", 0.0)
    parts, doubts = parts_of(case)
    joints.refuse_stranded(parts)
    file, hydraulics = file_of(case), Hydraulics(case, parts)
    is_as_filed = _hydraulic(parts) == _hydraulic(file.parts)
    settled = (hydraulics.as_filed if is_as_filed else hydraulics.as_described)(parts, file.steady)
    pumps, ranges = events.pump_sets(settled, hydraulics.weight), _ranges(case, settled)
    steps = events.steps_of(case, parts, pumps)
    every_step = [step for own in steps.values() for step in own]
    states = _States(case, hydraulics, settled, ranges, {step.target for step in every_step if step.action == "draw"})
    forms = events.Forms(hydraulics, settled.parts, pumps, in_service=conditions.assumptions_vary(case))
    named = [
        NamedEvent(
            name,
            forms.of(name, own, events.BARE_INERTIAS),
            forms.of(name, own, events.VESSEL_INERTIAS),
            states.before(own),
            tuple(step.key for step in own if step.key),
        )
        for name, own in steps.items()
    ]
    named_sites = case[questions.SITES]
    for site in (sites := list(dict.fromkeys(named_sites or ()))):
        device_rows.refuse_tank(settled, site, "sites")
    has_usual_high = not case[questions.MAX_PRESSURE] and states.bounds.usual_high in states.bounds.highs.values()
    usual_high = states.bounds.usual_high if has_usual_high else None
    return Problem(
        state=states.described,
        events=named,
        ranges=ranges,
        duration=case[questions.DURATION],
        nodes=states.nodes,
        tanks=frozenset(parts.tanks()),
        exempt=states.exempt,
        outside=states.outside,
        labels=hydraulics.labels,
        coordinates=file.coordinates,
        pumps={hydraulics.links[name]: pump for name, pump in pumps.items()},
        devices=device_rows.devices_of(case, ranges, settled),
        sites=sites,
        max_devices=case[questions.MAX_DEVICES],
        new_vessel=device_rows.new_vessel(case, ranges, settled),
        exponent=case[vessel.EXPONENT],
        inlet_loss=case[vessel.INLET_LOSS],
        metric_drills=_is_metric(case),
        assumed=list(assumptions.assumed(case, settled, every_step, pumps, usual_high)),
        notices=[*doubts, *assumptions.notices(case, settled, is_solved_again=not is_as_filed)],
        lowered=list(assumptions.lowered(case, settled)),
    )


def _hydraulic(parts: Parts) -> list[object]:
    """All that bears on the steady heads and flows."""
    return [
        {name: (node.level, node.demand) for name, node in parts.nodes.items()},
        {name: pipe[: pipe._fields.index("wall")] for name, pipe in parts.pipes.items()},
        {name: (pump.start, pump.end, list(pump.curve), pump.is_running) for name, pump in parts.pumps.items()},
        {name: valve._replace(type="", key="") for name, valve in parts.valves.items()},
    ]


def _ranges(case: Case, settled: Settled) -> Ranges:
    varies = conditions.assumptions_vary(case)
    is_computed = varies and not assumptions.wave_speeds_are_typed(case, settled)
    return conditions.ranges_of(case)._replace(
        wave_speed=conditions.WAVE_SPEED_BAND if is_computed else 0.0,
        orifice_loss=conditions.ORIFICE_LOSS_BAND if varies else 0.0,
    )


def _is_metric(case: Case) -> bool:
    """Whether orifices are drilled in millimeters. The display's units must never change a design."""
    file = file_of(case)
    return file.is_metric if file.parts.pipes else is_pipe_metric(case)


class _States:
    """The system as it was described, and as it stands before each event that needs a pump at rest or a valve shut."""

    def __init__(
        self, case: Case, hydraulics: Hydraulics, settled: Settled, ranges: Ranges, draws: Collection[str]
    ) -> None:
        self._case, self._hydraulics, self._settled, self._draws = case, hydraulics, settled, draws
        self._vapor, pressures = ranges.vapor_pressure, self._pressures(settled)
        self.exempt = frozenset((*(case[questions.EXEMPT] or ()), *joints.suction_nodes(settled.parts)))
        self.bounds = SystemBounds(case, settled.parts, hydraulics.links, max(pressures.values()), self._vapor)
        self.nodes = self.bounds.at_nodes(self.exempt)
        self.outside = [
            name
            for name, (low, high) in self.nodes.items()
            if not low - _TOUCHING <= pressures[name] <= high + _TOUCHING or pressures[name] <= self._vapor
        ]
        self.described = self._state(settled, self.exempt)
        self._others = {frozenset[str](): self.described}

    def _pressures(self, settled: Settled) -> dict[str, float]:
        heads, pressure = settled.steady.heads, self._hydraulics.pressure
        return {name: pressure(heads[name], node.elevation) for name, node in settled.parts.nodes.items()}

    def _state(self, settled: Settled, exempt: Collection[str]) -> State:
        nodes = settled.parts.nodes
        sites = {name: Site(p, rises=True) for name, p in self._pressures(settled).items() if nodes[name].level is None}
        network, liquid = self._hydraulics.network(settled, self._draws), Liquid(self._case.density(), self._vapor)
        return State(System(network, liquid, sites), self.bounds.limits(exempt))

    def before(self, steps: Sequence[events.Step]) -> State:
        """Where an event begins. A start with no pump running may, as in `trip`, take the line down to boiling."""
        aside = events.set_aside(self._settled.parts, steps)
        if aside not in self._others and not self.outside:
            settled = self._hydraulics.changed(self._settled, events.without(self._settled.parts, aside))
            pressures, pumps = self._pressures(settled), settled.parts.pumps
            if pressures[lowest := min(pressures, key=pressures.__getitem__)] <= self._vapor:
                raise InputError(
                    "contradiction",
                    f"This event begins with {assumptions.some(sorted(aside))} at rest or shut, and the liquid then"
                    f" boils at {quoted(lowest)}. Only a full line can be followed: remove it, or check the levels.",
                    next(step.key for step in steps if step.target in aside),
                )
            is_at_rest = not aside.isdisjoint(pumps) and not any(pump.is_running for pump in pumps.values())
            low = {
                name
                for name, pressure in pressures.items()
                if is_at_rest or pressure < self.nodes[name].low + _TOUCHING
            }
            self._others[aside] = self._state(settled, self.exempt | (low - set(settled.parts.tanks())))
        return self._others.get(aside, self.described)
