"""Carry the line of a surge or a trip over to `system`, as the rows of its tables."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import TypeAlias

from hydrowiz.equipment.installed import has_installed_unit
from hydrowiz.equipment.keys import MAX_PRESSURE, PRECHARGE, SEPARATOR
from hydrowiz.forms.case import Case
from hydrowiz.forms.view import CaseView, Key
from hydrowiz.physics.pipes.hydraulics import FlowingPipe
from hydrowiz.physics.pipes.profile import Profile
from hydrowiz.results.result import NextStep
from hydrowiz.units import kinds, si
from hydrowiz.units.kinds import Kind

Row: TypeAlias = tuple[str, Mapping[str, str]]  # a table, and the text of a row's answers

_SAME_MEANING = (
    *("fluid", "temperature", "specific_gravity", "bulk_modulus", "viscosity", "vapor_pressure", "wave_speed"),
    *("friction_factor", "elastic_modulus", "roughness", "min_pressure", "max_pressure", "events_per_day"),
    *("design_life", "separator", "housing", "connection", "wetted_material", "code_stamp", "max_units", "conditions"),
    *("gas_temperature", "min_ambient", "max_ambient", "charge_loss", "level_band", "polytropic_exponent"),
    *("inlet_loss", "room_temperature", "altitude", "atmospheric_pressure"),
)
_OF_THE_VESSEL = {
    "installed_model": "model",
    "installed_gas_volume": "volume",
    "installed_count": "count",
    "precharge": "precharge",
    "liquid_level": "liquid_level",
    "return_orifice": "orifice",
    "connection_size": "connection_size",
}
_OF_THE_PUMP = ("flow", "shutoff_head", "speed", "efficiency", "inertia", "reverse_velocity")
_MOST_POINTS, _CLOSE_ENOUGH = 200, 0.02  # of a profile, and the height in m by which it may be simplified


def numbered(rows: Iterable[Row]) -> dict[str, str]:
    """Rows as answers under their full keys.

    >>> numbered([("nodes", {"name": "tank"}), ("nodes", {"name": "tee", "level": ""})])
    {'nodes.1.name': 'tank', 'nodes.2.name': 'tee'}
    """
    answers, counts = dict[str, str](), dict[str, int]()
    for table, row in rows:
        counts[table] = counts.get(table, 0) + 1
        answers |= {f"{table}.{counts[table]}.{key}": text for key, text in row.items() if text}
    return answers


def as_answer(case: CaseView, value: float, kind: Kind = kinds.LENGTH) -> str:
    """A figure in the user's units, with digits enough to change no result."""
    return case.show.typed(value, kind, 7)


def _section(kept: Mapping[str, str], number: int) -> dict[str, str]:
    """A section's answers, less those that a system has from its nodes."""
    prefix = f"pipes.{number}."
    return {
        key.removeprefix(prefix): text
        for key, text in kept.items()
        if key.startswith(prefix) and key != f"{prefix}rise"
    }


def _link(case: Case, rows: Iterable[Row], vessel: Mapping[str, str], more: Mapping[str, str]) -> NextStep:
    """A vessel is carried over only if something is known of it. Else the system looks for the best place."""
    known = {_OF_THE_VESSEL[key]: text for key, text in case.kept(list(_OF_THE_VESSEL)).items()}
    devices = [("devices", {"kind": "vessel", **vessel, **known})] if known else []
    return NextStep("Piping system", "system", case.kept(_SAME_MEANING) | dict(more) | numbered((*rows, *devices)))


def from_surge(case: Case, sections: Sequence[FlowingPipe], flow: float) -> list[NextStep]:
    """A surge line whose `sections`, from the valve back, lose what gives its flow pressure.

    A system has no displacement pump, and no valve with a maker's curve, so such a line gets no link.
    """
    if case["source"] == "displacement pump" or case.given("valve_cv"):
        return []
    more = {SEPARATOR.key: case[SEPARATOR], MAX_PRESSURE.key: as_answer(case, case[MAX_PRESSURE], kinds.PRESSURE)}
    if (least := case[Key[float | None]("min_pressure")]) and least < case.atmosphere:
        more["min_pressure"] = as_answer(case, least, kinds.PRESSURE)
    vessel = {"at": "valve", "throttles": "outflow"}
    if has_installed_unit(case):
        vessel["precharge"] = as_answer(case, case.need(PRECHARGE), kinds.PRESSURE)
    return [_link(case, _surge_rows(case, sections, flow), vessel, more)]


def _surge_rows(case: Case, sections: Sequence[FlowingPipe], flow: float) -> Iterator[Row]:
    kept, density, count = case.kept(), case.density(), len(sections)
    typed_flow, stroke = (
        kept.get("flow") or as_answer(case, flow, kinds.FLOW),
        case[Key[float | None]("valve_stroke_time")],
    )
    names = ["source", *(f"joint {number}" for number in range(1, count)), "valve"]
    heights = [as_answer(case, height) for height in accumulate((one.rise for one in reversed(sections)), initial=0.0)]
    nodes = [{"name": name, "elevation": height} for name, height in zip(names, heights, strict=True)]
    if is_tank := case["source"] == "tank":
        nodes[0]["pressure"] = kept["line_pressure"]
    else:
        head, shutoff = (case.gauge(Key(key)) / (density * si.GRAVITY) for key in ("line_pressure", "shutoff_pressure"))
        duty = {"flow": typed_flow, "head": as_answer(case, head), "shutoff_head": as_answer(case, shutoff)}
        yield "nodes", {"name": "tank", "level": "0"}
        yield "pumps", {"name": "P1", "from": "tank", "to": "source", **duty}
    yield from (("nodes", node) for node in (*nodes[:-1], nodes[-1] | {"demand": "" if stroke else typed_flow}))
    for number, (section, (start, end)) in enumerate(zip(reversed(sections), pairwise(names), strict=True), start=1):
        pipe = {"name": f"section {number}", "from": start, "to": end, **_section(kept, count + 1 - number)}
        if "flow_pressure" in kept:
            pipe["friction_factor"] = f"{section.friction_factor:.7g}"
        yield "pipes", pipe | {"check_valve": "yes" if number == 1 and is_tank and case["check_valve"] else ""}
    if stroke:
        outlet = as_answer(case, case.need(Key[float | None]("outlet_pressure")), kinds.PRESSURE)
        yield "nodes", {"name": "outlet", "elevation": heights[-1], "pressure": outlet}
        ends = {"name": "V1", "from": "valve", "to": "outlet"}
        yield "valves", ends | {"flow": typed_flow, "type": kept.get("valve_type", "")}
        yield (
            "events",
            {"name": "valve shuts", "target": "V1", "action": "close", "duration": kept["valve_stroke_time"]},
        )
    else:
        closure = {"action": "draw", "to": "0", "duration": kept.get("closing_time", "")}
        yield "events", {"name": "valve shuts", "target": "valve", **closure}


def from_trip(
    case: Case, profile: Profile, joints: Sequence[float], length: float, duty_head: float, start_time: float | None
) -> list[NextStep]:
    """A rising main of this `length`, whose sections end at the chainages `joints`. Its pump starts in `start_time`."""
    kept, valves = case.kept(), {row[Key[float]("chainage")]: row for row in case.copies("air_valves")}
    needed = {*joints, *valves}
    chainages = sorted(needed.union(at for at in _corners(profile) if min(abs(at - one) for one in needed) > 0.02))
    inner = {at: f"at {case.show(at, kinds.LENGTH, 7)}" for at in chainages[1:-1]}
    names = {chainages[0]: "pump", **inner, chainages[-1]: "outlet"}
    nodes = [{"name": name, "elevation": as_answer(case, profile.elevation_at(at))} for at, name in names.items()]
    nodes[-1] |= {"level": kept.get("delivery_level", ""), "pressure": kept.get("delivery_pressure", "")}
    pump = {"name": "P1", "from": "sump", "to": "pump", "head": as_answer(case, duty_head), **case.kept(_OF_THE_PUMP)}
    below = as_answer(case, min(case[Key[float]("suction_level")], profile.elevations[0]))
    rows: list[Row] = [("nodes", {"name": "sump", "elevation": below, "level": kept["suction_level"]}), ("pumps", pump)]
    rows += [("nodes", node) for node in nodes]
    sections = [_section(kept, number) for number in range(1, len(joints))]
    for number, (start, end) in enumerate(pairwise(chainages), start=1):
        ends = {"name": f"section {number}", "from": names[start], "to": names[end]}
        own = {"length": as_answer(case, (end - start) * length / profile.span)}
        rows.append(("pipes", ends | sections[bisect_right(joints, start) - 1] | own))
    for at, row in valves.items():
        bores = {key: as_answer(case, row[Key[float](key)], kinds.DIAMETER) for key in ("inlet", "outlet")}
        rows.append(("devices", {"kind": "air valve", "at": names[at], **bores}))
    rows.append(("events", {"name": "power failure", "target": "P1", "action": "trip"}))
    if start_time is not None:
        ramp = as_answer(case, start_time, kinds.TIME)
        rows.append(("events", {"name": "pump starts", "target": "P1", "action": "start", "duration": ramp}))
    return [_link(case, rows, {"at": "pump", "throttles": "inflow"}, {})]


def _corners(profile: Profile) -> list[float]:
    """The chainages that give a profile its shape. Each time, the point that lies farthest off the line is added."""
    if len(profile.chainages) <= 2:
        return []
    import numpy as np

    chainages, elevations = np.array(profile.chainages), np.array(profile.elevations)
    kept = [0, len(chainages) - 1]
    while len(kept) < _MOST_POINTS:
        off = np.abs(elevations - np.interp(chainages, chainages[kept], elevations[kept]))
        if off.max() <= _CLOSE_ENOUGH:
            break
        kept = sorted([*kept, int(off.argmax())])
    return [profile.chainages[index] for index in kept]
