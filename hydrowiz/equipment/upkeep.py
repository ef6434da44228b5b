"""What a unit bears, for those who keep it: its limits, its gauge's readings, its tag, and What if."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from hydrowiz.equipment import wording
from hydrowiz.equipment.bearing import (
    COLDEST,
    HOTTEST,
    LABELS,
    MOST_FLOW,
    Bearing,
    Edge,
    charged,
    on_a_dial,
    with_temperature,
)
from hydrowiz.equipment.card import printed_charge
from hydrowiz.equipment.charging import ISOLATE
from hydrowiz.equipment.requirement import Trial, VesselChoice
from hydrowiz.errors import InputError
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.results.result import Block, Check, Column, Notes, Plot, Series, Table, pairs_table
from hydrowiz.study.conditions import Ranges
from hydrowiz.units import kinds
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import Kind

_MOST_ROWS = 9  # of the table of readings, besides the two ends of its range
_ROOM_EITHER_WAY = 10.0  # K, that the table spans about the one temperature of a unit that was given no range
_FLOWS = (0.5, 0.75, 1, 1.25, 1.5, 2)
_CHARGES = (0.4, 0.6, 0.8, 1, 1.15, 1.3)  # of the absolute precharge
_LOG_ROWS = 6


class Readings(NamedTuple):
    """What the gauge may show on a shell at one temperature. A bound is None if the unit has none."""

    charge_to: float
    lowest: float | None
    highest: float | None


def charge_to(bearing: Bearing, temperature: float) -> float | None:
    """The reading to charge to, if any will do. It is rounded down where the proof allowed for a loss of gas."""
    if bearing.target is None:
        return None
    account, exact = bearing.account, wording.real_charge(bearing.target).at(temperature).pressure
    may_round = account.service.ranges.charge_loss >= 0.01 and bearing.best.fits and bearing.target == bearing.unit
    return on_a_dial(account.show, exact, kinds.PRESSURE, up=False) if may_round else exact


def _on_the_card(bearing: Bearing) -> Charge:
    """The charge that the unit should have, rounded as its card would print it."""
    assert bearing.target
    is_as_proven = bearing.best.fits and bearing.target == bearing.best.choice
    return printed_charge(bearing.account, bearing.best) if is_as_proven else bearing.target.charge


def readings_at(bearing: Bearing, temperature: float) -> Readings | None:
    """What the gauge may show, each proven now and through the year. None if the unit fails at this temperature."""
    unit, show, ranges = bearing.unit, bearing.account.show, with_temperature(bearing.ranges, temperature)
    assert unit and bearing.target
    if ranges != bearing.ranges and bearing.fault(bearing.target, ranges):
        return None

    def reading(choice: VesselChoice) -> float:
        return wording.real_charge(choice).at(temperature).pressure

    def passes(pressure: float) -> bool:
        return not bearing.fault_through_the_year(Charge(pressure, temperature))

    exact, printed = reading(bearing.target), _on_the_card(bearing)
    rounded = [on_a_dial(show, exact, kinds.PRESSURE, up=up) for up in (False, True)]
    on_the_card = [printed.pressure] if abs(printed.temperature - temperature) < 1e-6 else []
    wanted = next(filter(passes, [*on_the_card, *rounded]), exact)

    def bound(edge: Edge | None, way: int) -> float | None:
        """The edge, moved a step at a time toward the wanted reading until it is proven as it is printed."""
        if edge is None:
            return None
        pressure = on_a_dial(show, reading(charged(unit, edge.value)), kinds.PRESSURE, up=way > 0)
        while way * (wanted - pressure) > 0 and not passes(pressure):
            pressure = on_a_dial(show, pressure * (1 + way * 1e-4), kinds.PRESSURE, up=way > 0)
        return pressure if way * (wanted - pressure) > 0 else wanted

    low, high = bearing.window(ranges) if ranges == bearing.ranges else bearing.as_it_should_be().window(ranges)
    return Readings(wanted, bound(low, 1), bound(high, -1))


def _shell_temperatures(show: Display, ranges: Ranges, room: float = 0.0) -> list[float]:
    """The ends of the range of service, with some `room` beyond them, and round figures between."""
    low, high = (show.number(end, kinds.TEMPERATURE) for end in (ranges.coldest - room, ranges.hottest + room))
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100, 200) if (high - low) / step <= _MOST_ROWS)
    low, high = math.ceil(low - 1e-6), math.floor(high + 1e-6)
    degrees = {low, high, *range(math.ceil(low / step) * step, high + 1, step)}
    found = (show.to_si(degree, kinds.TEMPERATURE) for degree in sorted(degrees))
    return [next((own for own in ranges.temperatures if abs(own - one) < 1e-6), one) for one in found]


def readings_table(bearing: Bearing) -> Table:
    """The gauge's readings against the shell's temperature. The unit passes its proof at every one of them."""
    show, ranges = bearing.account.show, bearing.ranges
    temperatures = _shell_temperatures(show, ranges, _ROOM_EITHER_WAY if ranges.coldest == ranges.hottest else 0.0)
    return _readings(show, {one: found for one in temperatures if (found := readings_at(bearing, one))})


def charging_table(show: Display, choice: VesselChoice, ranges: Ranges) -> Table:
    """The same for a unit whose limits are not known: only what to charge it to, within its range of service."""
    charge = wording.real_charge(choice)
    return _readings(
        show, {one: Readings(charge.at(one).pressure, None, None) for one in _shell_temperatures(show, ranges)}
    )


def _readings(show: Display, readings: Mapping[float, Readings]) -> Table:
    level, names = show.symbol(kinds.PRESSURE), ("Charge to", LABELS["recharge_pressure"], LABELS["max_precharge"])
    heads = (f"Shell\n{show.symbol(kinds.TEMPERATURE)}", *(f"{name}\n{level}" for name in names))
    rows = [
        [show.digits(shell, kinds.TEMPERATURE), *(show.digits(one, kinds.PRESSURE) if one else "" for one in found)]
        for shell, found in readings.items()
    ]
    return Table("Gauge readings, isolated and drained", [Column(head, True) for head in heads], rows).trimmed()


def _limit_words(bearing: Bearing) -> dict[str, str]:
    """Each limit under its key, or how far it was sought. A vessel with no separator has only that of the flow."""
    show, unit, ranges = bearing.account.show, bearing.unit, bearing.ranges
    assert unit
    past = {
        "recharge_pressure": "none found",
        "max_precharge": "none under its rating",
        "max_flow": f"over {show(MOST_FLOW * bearing.retrial.flow, kinds.FLOW)}",
        "min_gas_temperature": f"under {show(min(COLDEST, ranges.coldest), kinds.TEMPERATURE)}",
        "max_gas_temperature": f"over {show(max(HOTTEST, ranges.hottest), kinds.TEMPERATURE)}",
    }
    stated_at = f" at {show(unit.charge.temperature, kinds.TEMPERATURE)}"
    return {
        key: show(edge.value, kind) + (stated_at if kind is kinds.PRESSURE else "") if edge else past[key]
        for key, (edge, kind) in bearing.edges.items()
        if unit.liquid_level is None or key == "max_flow"
    }


def limits_table(bearing: Bearing) -> Table:
    """Each limit, and what goes wrong just past it."""
    unit, account, rows = bearing.unit, bearing.account, []
    assert unit
    for key, words in _limit_words(bearing).items():
        edge = bearing.edges[key][0]
        rows.append([LABELS[key], words, bearing.fault_words(edge.fault) if edge else ""])
    charge = f", charged to {account.level(unit.charge.pressure)}" if unit.liquid_level is None else ""
    return Table(f"What it bears{charge}", [Column(""), Column("Limit"), Column("Just past it")], rows).trimmed()


def _stated_charge(bearing: Bearing) -> dict[str, str]:
    """The precharge and the lowest reading, at the card's temperature, or if it fails there, at the gas's usual one."""
    show, shell = bearing.account.show, _on_the_card(bearing).temperature
    if not (found := readings_at(bearing, shell)):
        shell = bearing.ranges.gas_temperature
        found = readings_at(bearing, shell)
    assert found
    figures = {"Charge to": found.charge_to, LABELS["recharge_pressure"]: found.lowest}
    at = show(shell, kinds.TEMPERATURE)
    return {label: f"{show(pressure, kinds.PRESSURE)} at {at}" for label, pressure in figures.items() if pressure}


def tag(bearing: Bearing) -> list[Block]:
    """One page to hang on the vessel."""
    account, bearing = bearing.account, bearing.as_it_should_be()
    unit, show = bearing.unit, account.show
    if unit is None:
        return [
            Notes(
                "This unit does not protect its line",
                ["It fails whatever its charge. See its cures."],
            )
        ]
    limits, rating = _limit_words(bearing), account.level(account.requirement.nameplate(unit.model))
    facts = {"Unit": f"{unit.title}, rated {rating}"}
    if unit.liquid_level is None:
        facts |= _stated_charge(bearing)
        facts["Gas may be"] = " to ".join(limits[f"{end}_gas_temperature"] for end in ("min", "max"))
        steps = [
            *ISOLATE,
            "Measure the shell's temperature, read the gauge, and find both in the table.",
            f"If it is out of bounds, charge it anew. Use only {account.duty.words.gas}.",
            "Shut the vent, and open the line slowly.",
        ]
        if unit.gas_share < 1:
            steps.append(
                f"Each bladder also holds {show(unit.model.gas_volume * (1 - unit.gas_share), kinds.NEED)} of liquid."
            )
        tables, log = [readings_table(bearing)], ["Shell", "Found", "Left at"]
    else:
        band = account.service.ranges.level_band
        facts["Keep it"] = wording.level_words(account, unit)
        facts["Level may be"] = " to ".join(show(unit.liquid_level + way * band, kinds.PERCENT, 3) for way in (-1, 1))
        steps = [f"Read the level with the pump running. If it is outside its band, add or vent {unit.model.gas}."]
        tables, log = [], ["Level found", "Left at"]
    facts[LABELS["max_flow"]] = limits.get("max_flow", "")
    facts[account.duty.words.orifice.capitalize()] = wording.orifice_words(account, unit)
    columns = [Column(head) for head in ("Date", *log, "By")]
    return [
        pairs_table("", [row for row in facts.items() if row[1]]),
        *tables,
        Notes("To check it", steps, numbered=True),
        Table("Checks", columns, [[""] * len(columns)] * _LOG_ROWS),
    ]


def what_if(bearing: Bearing) -> list[Block]:
    """The unit as it is, proven at other flows and with other charges."""
    account, unit, flow = bearing.account, bearing.best.choice, bearing.retrial.flow
    show, blocks = account.show, []
    if flow:
        kind, trials = show.shown_kind(kinds.FLOW), {}
        for other in (flow if share == 1 else on_a_dial(show, share * flow, kind, up=False) for share in _FLOWS):
            with suppress(InputError):  # the line cannot have this flow
                trials[other] = bearing.trials(unit, account.service.ranges, other, whole=True)(True)
        blocks += _tried(bearing, "flow", kind, trials)
    if unit.liquid_level is None:
        own = (bearing.unit or unit).charge.pressure
        pressures = {
            own if share == 1 else on_a_dial(show, share * own, kinds.PRESSURE, up=False) for share in _CHARGES
        }
        least, trials = min(account.service.atmosphere, own / 5 if own <= account.service.atmosphere else math.inf), {}
        for pressure in sorted({max(pressure, least) for pressure in pressures} | {unit.charge.pressure}):
            with suppress(InputError):
                trials[pressure] = bearing.trials(charged(unit, pressure), bearing.ranges, whole=True)(True)
        blocks += _tried(bearing, "precharge", kinds.PRESSURE, trials)
    return blocks


def _tried(bearing: Bearing, what: str, kind: Kind, trials: Mapping[float, Trial]) -> list[Block]:
    """A table and a plot of the checks that the verdict is about, against what was varied."""
    show, shown = bearing.account.show, _telling_checks(bearing)
    figures = {value: _figures(trial) for value, trial in trials.items()}
    rows = [
        [
            show(value, kind),
            *(show(figures[value][c.code], c.value.kind, 3) if c.code in figures[value] else "" for c in shown),
            f"no: {bearing.fault_words(trial.faults[0])}" if trial.faults else "yes",
        ]
        for value, trial in trials.items()
    ]
    title = f"{bearing.best.choice.title} with another {what}"
    columns = [
        Column(what.capitalize(), True),
        *(Column(c.value.label.replace(" ", "\n", 1), True) for c in shown),
        Column("Holds"),
    ]
    table = Table(title, columns, rows).trimmed()
    if not shown:
        return [table]
    y_kind = show.shown_kind(shown[0].value.kind, shown[0].limit.si)
    series = [
        Series(
            check.value.label, [show.number(x, kind) for x, _ in points], [show.number(y, y_kind) for _, y in points]
        )
        for check in shown
        if len(points := [(x, found[check.code]) for x, found in figures.items() if check.code in found]) > 1
    ]
    limits = [(c.limit.label, show.number(c.limit.si, y_kind)) for c in shown if math.isfinite(c.limit.si)]
    plot = Plot(f"{title}, at worst", f"{what}, {show.symbol(kind)}", show.symbol(y_kind), series, limits)
    return [table, plot] if series else [table]


def _telling_checks(bearing: Bearing) -> list[Check]:
    """The highest and the lowest pressure, where those are checked; else the duty's own first check."""
    found, headline = bearing.best.verification, bearing.account.duty.words.headline
    checks = found.checks if found else ()
    own = [check for check in checks if check.code in headline and check.value.kind is not kinds.PRESSURE]
    pressures = [check for check in checks if check.code in ("peak", "lowest")]
    return own[:1] or pressures or [check for check in checks if check.code != "stop"][:1]


def _figures(trial: Trial) -> dict[str, float]:
    """Each check's figure. A run in which the line parts ends there, so it has none."""
    checks = trial.verification.checks if trial.verification else ()
    return {} if any(check.code == "boils" for check in checks) else {check.code: check.value.si for check in checks}
