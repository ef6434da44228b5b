"""Transfer warnings, and the change that would help most."""

from __future__ import annotations

import math
from collections.abc import Iterator

from hydrowiz.applications.transfer.design import Design
from hydrowiz.applications.transfer.installation import truck_piping
from hydrowiz.applications.transfer.lines import FITTINGS, Discharge, Parts, Run
from hydrowiz.applications.transfer.us_units import fluids_of, rpm, say, temperatures_of
from hydrowiz.core.result import Notice
from hydrowiz.errors import listed
from hydrowiz.physics import transfer
from hydrowiz.units import kinds
from hydrowiz.units.sizes import show_size

_LIFT = kinds.LENGTH._replace(rounds_up=True)
_GENTLER = {
    "globe_valve": "gate_ball_or_plug_valve",
    "angle_valve": "gate_ball_or_plug_valve",
    "strainer_line_size": "strainer_one_size_larger",
    "excess_flow_valve_2in": "internal_valve_2in_threaded",
    "excess_flow_valve_3in": "internal_valve_3in_flanged",
    "internal_valve_3in_threaded": "internal_valve_3in_flanged",
}


def _next(size: float, table: str, column: str) -> float | None:
    return next((larger for larger in transfer.sizes_in(table, column) if larger > size), None) if size else None


def _wider(run: Run) -> Run | None:
    size = _next(run.size, "schedule_80_pipe_bore", "pipe_size_in")
    return run._replace(size=size) if size and run.offered_in(size) else None


def inlet_change(design: Design) -> str | None:
    """The one change of pipe or fitting that lowers the required height most."""
    assert design.inlet and design.supply
    case, run, flow = design.case, design.inlet.run, design.supply.flow
    changes = {f"{show_size(wider.size, case.units)} inlet pipe": wider} if (wider := _wider(run)) else {}
    counts = dict(run.fittings)
    for name, count in run.fittings:
        if name in _GENTLER:
            others = {other: n for other, n in counts.items() if other != name}
            swapped = run._replace(
                fittings=tuple((others | {_GENTLER[name]: count + others.get(_GENTLER[name], 0)}).items())
            )
            if swapped.offered_in(run.size):
                changes[f"'{FITTINGS[_GENTLER[name]]}' in place of '{FITTINGS[name]}'"] = swapped
    heights = {
        words: other.equivalent_length * transfer.table_head_loss(other.size, flow) + transfer.pump_allowance(flow)
        for words, other in changes.items()
    }
    words = min(heights, key=lambda words: heights[words], default=None)
    if words is None or heights[words] >= design.supply.required:
        return None
    return f"With {words}, the inlet needs {say(case, heights[words], kinds.LENGTH)} of height."


def discharge_change(design: Design) -> str | None:
    """The one change of part that lowers the pressure most."""
    case, parts = design.case, design.parts
    if not parts:
        return None
    changes: dict[str, Parts] = {}
    if not parts.equalized:
        changes["an equalizing line"] = parts._replace(equalized=True)
    if parts.filler == "original" and parts.filler_size <= 1.25:
        changes["a modern filler"] = parts._replace(filler="modern")
    if parts.filler and parts.filler_size < 1.25:
        changes[f"a {show_size(1.25, case.units)} filler"] = parts._replace(filler_size=1.25)
    if size := _next(parts.hose, "hose_pressure_drop", "hose_size_in"):
        changes[f"a {show_size(size, case.units)} hose"] = parts._replace(hose=size)
    if size := _next(parts.meter, "meter_pressure_drop", "meter_size_in"):
        changes[f"a {show_size(size, case.units)} meter"] = parts._replace(meter=size)
    if size := _next(min(parts.valves, default=0), "globe_valve_pressure_drop", "valve_size_in"):
        changes[f"valves of at least {show_size(size, case.units)}"] = parts._replace(
            valves=tuple(max(v, size) for v in parts.valves)
        )
    if parts.run and (wider := _wider(parts.run)):
        changes[f"{show_size(wider.size, case.units)} pipe"] = parts._replace(run=wider)
    pressures = {
        words: max(Discharge(case, fluid, changed).pressure(design.flow) for fluid in fluids_of(case))
        for words, changed in changes.items()
    }
    words = min(pressures, key=lambda words: pressures[words], default=None)
    if words is None or pressures[words] >= design.pressure:
        return None
    return f"With {words}, the line needs {say(case, pressures[words], kinds.DIFFERENCE)}."


def cures(design: Design, codes: set[str]) -> list[str]:
    """What would help a design whose faults have `codes`, best first."""
    case, best, supply = design.case, design.best, design.supply
    found: list[str | None] = []
    if codes & {"cannot_fill", "over_service_limit", "over_bypass"}:
        found.append(discharge_change(design) or "Lower the differential pressure.")
        if design.pressure <= design.limit and case["fluid"] != "co2":
            setting = say(case, design.pressure, kinds.DIFFERENCE)
            approval = ", but only after a study and with the maker's approval" * (design.pressure > 75)
            found.append(f"A bypass set above {setting} would do{approval}.")
    if (
        supply
        and design.inlet
        and design.inlet.height is not None
        and supply.vapor
        and codes & {"starved_inlet", "short"}
    ):
        found += [
            f"Raise the tank by {say(case, supply.required - design.inlet.height, _LIFT, 3)}.",
            inlet_change(design),
        ]
    if "inlet_small" in codes:
        found.append("Use 2 in pipe, valves and fittings on the inlet, or larger.")
    if best and design.wanted and codes & {"part_too_small", "starved_inlet", "short"}:
        speed = math.ceil(design.speed_for_wanted(best.model))
        changed = case.varied({"speed": f"{speed} rpm", "pump_model": best.model.name})
        if not changed.faults() and not Design(changed).faults():
            found.append(f"At {rpm(case, speed)} the {best.model.name} gives just the wanted flow.")
    if codes & {"part_too_small", "meter_too_large"}:
        found.append("Choose parts whose range covers the flow.")
    if "duty" in codes or any(fault.code == "duty" for trial in design.trials for fault in trial.faults if not best):
        found.append("Lower the speed, the pressure or the length of a run, or refer the duty to the maker.")
    if case["pump_model"] and codes & {"short", "slip", "speed"}:
        found.append("Leave the pump to check empty, to have one picked.")
    if "no_pump" in codes:
        if any(fault.code == "slip" for trial in design.trials for fault in trial.faults):
            found.append(discharge_change(design) or "Lower the differential pressure: the pumps slip too much.")
        else:
            found.append(
                "Share the flow between two pumps" + ", or leave the drive speed empty" * case.given("speed") + "."
            )
    return [cure for cure in found if cure] or ["Refer the duty to the maker."]


def warnings(design: Design) -> Iterator[Notice]:
    """What a user should know, whether or not the design works."""
    yield from _fluid_warnings(design)
    yield from _inlet_warnings(design)
    yield from _pump_warnings(design)
    yield from _truck_warnings(design)
    yield from _corrections(design)


def _fluid_warnings(design: Design) -> Iterator[Notice]:
    case, coldest = design.case, temperatures_of(design.case)[0]
    if any(transfer.saturated(fluid, coldest).vapor_pressure < 14.7 for fluid in fluids_of(case)):
        yield Notice("vacuum", "At its coldest the tank is under vacuum. That needs a special build from the maker.")
    if coldest <= -35:
        yield Notice("very_cold", "At or near -40 °F (-40 °C) the pump needs a special build from the maker.")
    if design.parts and not design.parts.equalized and not design.parts.filler:
        yield Notice(
            "filler_assumed", "No filler is given, so the back pressure is that of a dip tube, the worse case."
        )
    if design.setting > 75 and design.lines:
        needs = "the maker's advice" if case["fluid"] == "ammonia" else "a study and approval"
        yield Notice("high_bypass", f"A bypass set over 75 psi needs {needs}.")
    if design.lines and case["service"] == "delivery truck" and 100 < design.pressure <= 125:
        yield Notice("hot_summer", "Where summers are very hot, keep a truck's design pressure under 100 psi.")


def _inlet_warnings(design: Design) -> Iterator[Notice]:
    case, inlet, supply = design.case, design.inlet, design.supply
    if not inlet or not supply:
        if design.best and design.best.nominal > 15:
            yield Notice("inlet_unchecked", "The inlet line was not checked. Describe it: a starved pump wears fast.")
        return
    required, darcy = (say(case, height, kinds.LENGTH) for height in (supply.required, supply.darcy))
    if inlet.height is None:
        yield Notice("inlet_height", f"The tank's bottom must stand {required} above the pump; better {darcy}.")
    elif 0 < supply.vapor <= inlet.most_vapor:
        short = say(case, supply.required - inlet.height, _LIFT, 3)
        yield Notice("inlet_boils", f"The tank stands {short} too low: boiling takes {supply.vapor:.1%} of the flow.")
    elif not supply.vapor and inlet.height < supply.darcy:
        yield Notice(
            "inlet_marginal", f"The inlet is marginal: the bulletin asks for {required}, Darcy-Weisbach for {darcy}."
        )
    flows = transfer.head_loss_table(inlet.run.size)[0]
    if supply.flow > flows[-1]:
        whose = "the pump's nominal flow, " * bool(design.best)
        yield Notice(
            "inlet_pipe_small", f"The inlet pipe is too small for {whose}{say(case, supply.flow, kinds.FLOW)}."
        )
    elif supply.flow < flows[0]:
        yield Notice(
            "inlet_pipe_large", "The inlet pipe is larger than it needs to be; its loss is scaled by flow squared."
        )
    if inlet.run.length > 10 + max(inlet.height or 0, 0):
        yield Notice(
            "long_inlet", "Over 10 ft (3 m) of level inlet pipe gains heat and is slow to get moving. Shorten it."
        )


def _pump_warnings(design: Design) -> Iterator[Notice]:
    case, best = design.case, design.best
    if not best:
        return
    if best.point.returned > 0.01 and best.point.delivered:
        returned = say(case, best.point.returned, kinds.FLOW, 3)
        spare = best.point.delivered > design.wanted
        cause = "The pump is too large or too fast" if spare else "The line holds the flow back"
        words = f"{cause}: {returned} returns through the bypass."
        if design.wanted and spare and not (best.supply and best.supply.vapor):
            words += f" {rpm(case, design.speed_for_wanted(best.model))} gives the wanted flow."
        yield Notice("bypass_open", words)
    if best.setting < design.setting:
        setting, usual = (say(case, psi, kinds.DIFFERENCE) for psi in (best.setting, design.setting))
        words = f"Set the bypass to {setting}, not the usual {usual}: this build may not work harder in this duty"
        yield Notice(
            "bypass_lowered", f"{words}, and the motor is sized for that. Give a higher setting to see its build."
        )
    if best.speed < best.model.min_speed:
        yield Notice("slow", f"The {best.model.name} is meant for {rpm(case, best.model.min_speed)} or more.")
    if best.codes is None and design.minutes > 90 and not best.faults:
        yield Notice("long_run", "The duty table has no row for this pump. For runs over 90 minutes, ask the maker.")
    if best.codes is None and not best.faults and not design.within_duty_table(best):
        words = "No pump in the duty table is allowed this run, pressure and temperature, and this one is not in it."
        yield Notice("duty_unlisted", f"{words} Have the maker confirm the duty.")
    if best.model.series in ("TC", "MCAT") and not case.given("speed"):
        yield Notice(
            "slow_drive",
            f"The {best.model.name} needs a power take-off, gear or belt drive. For a direct motor, give its speed.",
        )
    if (cylinders := case["cylinders"] or 1) > 1 and best.point.delivered < 7 * cylinders:
        needed = say(case, 7 * cylinders, kinds.FLOW)
        yield Notice(
            "cylinder_flow", f"{cylinders} cylinders at once take {needed} or more. Give the flow for them all."
        )
    if best.nominal > 200:
        yield Notice("refer_to_maker", "Over 200 gpm, have the maker size the equalizing line.")


def _truck_warnings(design: Design) -> Iterator[Notice]:
    parts, least = design.parts, {part.partition(" (")[0]: size for part, size in truck_piping(design)}
    sizes = (
        {"meter": parts.meter, "delivery hose": parts.hose, "filler valve": parts.filler_size}
        if parts and least
        else {}
    )
    if small := [
        f"{show_size(float(least[n]), design.case.units)} {n}"
        for n, size in sizes.items()
        if 0 < size < float(least[n])
    ]:
        yield Notice("truck_sizes", f"At this flow the bulletin asks a truck for at least a {listed(small, 'and a')}.")


def _corrections(design: Design) -> Iterator[Notice]:
    """Where a corrected misprint bears on this case."""
    parts, inlet = design.parts, design.inlet
    if parts and not parts.equalized and design.case["fluid"] == "ammonia":
        words = "The bulletin's ammonia back pressures (Table 11) are unsafe: about a third of the heat balance."
        yield Notice("corrected_table", f"{words} Corrected figures are used.")
    if parts and (parts.filler, parts.filler_size) == ("original", 1.25) and design.flow > 50:
        yield Notice(
            "corrected_table", "The bulletin's filler losses over 50 gpm (Table 10) are low. Corrected ones are used."
        )
    if inlet and design.supply:
        size, flow = inlet.run.size, design.supply.flow
        if (
            (size == 3 and flow < 60)
            or (size >= 4 and flow > 300)
            or (size == 4 and "excess_flow_valve_3in" in dict(inlet.run.fittings))
        ):
            yield Notice(
                "corrected_table",
                "The bulletin's inlet loss for this case (Table 3 or 4) is low. A corrected one is used.",
            )
