"""The worst that a unit meets over the conditions of service, and those conditions in words."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

from hydrowiz.equipment.requirement import Verification
from hydrowiz.errors import listed
from hydrowiz.results.result import Check, Value
from hydrowiz.study.conditions import Condition, Ranges
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

NO_DESIGN = "This is the nominal point only, and no design: leave out conditions = nominal to get one."
Worse = Mapping[str, Callable[[float, float], float]]


def _room(check: Check) -> float:
    """How far a check is from its limit; under zero if it fails."""
    return abs(check.value.si - check.limit.si) * (1 if check.passed else -1)


def worst_over(
    conditions: Iterable[Condition],
    verify: Callable[[Condition], Verification],
    *,
    to_the_end: bool = True,
    worse: Worse | None = None,
) -> Verification:
    """The worst figure of each kind over the conditions, and the condition that governs each check.

    Unless it is to go `to_the_end`, it stops at the first condition that fails. `worse` gives `max` or `min` for the
    keys of `extra` that have a worst; the others keep their first figure.
    """
    found: list[Verification] = []
    governing: dict[str, tuple[Check, Condition]] = {}
    extra: dict[str, Value] = {}
    tried = []
    for condition in conditions:
        found.append(here := verify(condition))
        tried.append((condition, here.checks))
        for check in here.checks:
            if check.code not in governing or _room(check) < _room(governing[check.code][0]):
                governing[check.code] = check, condition
        for key, value in here.extra.items():
            if key not in extra or (worse and key in worse and worse[key](value.si, extra[key].si) == value.si):
                extra[key] = value
        if not to_the_end and here.faults:
            break
    return Verification(
        max(here.peak for here in found),
        min(here.lowest for here in found),
        max(here.liquid for here in found),
        [check for check, _ in governing.values()],
        extra,
        any(here.more_units_cannot_help for here in found),
        list(governing.values()),
        tried,
    )


def gas_states(ranges: Ranges) -> list[Condition]:
    """The nominal condition, and then the corners of the gas's temperature and loss."""
    return list(dict.fromkeys((ranges.nominal, *ranges.gas_corners)))


def _percent(share: float) -> str:
    return f"{round(100 * abs(share), 2):g}%"


def condition_words(condition: Condition, ranges: Ranges, show: Display, *, warm_liquid: bool = False) -> str:
    """What sets a condition apart from the nominal one, to follow the word "with"; empty if nothing does.

    `warm_liquid` adds the highest vapor pressure.

    >>> condition_words(Condition(273.15, 0.05, wave_speed=1.1), Ranges(288.0, 273.15, 313.15), Display())
    'the gas at 32 °F, 5% of the charge lost and the wave speed 10% higher'
    """
    parts = []
    if condition.gas_temperature != ranges.gas_temperature:
        parts.append(f"the gas at {show.plain(condition.gas_temperature, kinds.TEMPERATURE)}")
    if condition.charge_loss:
        parts.append(f"{_percent(condition.charge_loss)} of the charge lost")
    changes = {
        "the level": condition.level_change,
        "the wave speed": condition.wave_speed - 1,
        "the orifice's loss": condition.orifice_loss - 1,
    }
    parts += [f"{name} {_percent(by)} {'higher' if by > 0 else 'lower'}" for name, by in changes.items() if by]
    if not condition.adiabatic:
        parts.append("an isothermal gas")
    if warm_liquid:
        parts.append(f"a hot day's vapor pressure of {show(ranges.vapor_pressure, kinds.ABSOLUTE, 3)}")
    return listed(parts, "and") if parts else ""


def curve_name(title: str, condition: Condition, ranges: Ranges, show: Display) -> str:
    """A unit in a condition, in words that are few enough for a plot's legend."""
    gas = show(condition.gas_temperature, kinds.TEMPERATURE) if ranges.coldest < ranges.hottest else ""
    lost = f"{_percent(condition.charge_loss)} lost" if condition.charge_loss else ""
    return ", ".join(filter(None, (title, gas, lost)))


def held_words(ranges: Ranges, show: Display) -> str:
    """The chief ranges in which a design holds, for the foot of its card.

    >>> held_words(Ranges(288.0, 273.15, 313.15, 0.05), Display())
    'holds from 32 to 104 °F, with 5% of the charge lost'
    """
    coldest, hottest = (show.plain(end, kinds.TEMPERATURE) for end in (ranges.coldest, ranges.hottest))
    parts = [f"from {coldest.rpartition(' ')[0]} to {hottest}"] if ranges.coldest < ranges.hottest else []
    parts += [f"with {_percent(ranges.charge_loss)} of the charge lost"] if ranges.charge_loss else []
    parts += [f"with the level ±{_percent(ranges.level_band)}"] if ranges.level_band else []
    return f"holds {', '.join(parts)}" if parts else ""


def ranges_words(ranges: Ranges, vapor_pressure: float | None, show: Display) -> str:
    """All that varies, to follow the word "with"; empty if nothing does. `vapor_pressure` is the nominal one."""
    parts = []
    if ranges.coldest < ranges.hottest:
        ends = f"{show.digits(ranges.coldest, kinds.TEMPERATURE)} to {show(ranges.hottest, kinds.TEMPERATURE)}"
        parts.append(f"the gas from {ends}")
    if ranges.charge_loss:
        parts.append(f"up to {_percent(ranges.charge_loss)} of the charge lost")
    shares = {
        "the level": ranges.level_band,
        "the wave speed": ranges.wave_speed,
        "the pump's speed": ranges.pump_speed,
        "the orifice's loss": ranges.orifice_loss,
    }
    parts += [f"{name} ±{_percent(share)}" for name, share in shares.items() if share]
    if vapor_pressure and ranges.vapor_pressure > vapor_pressure:
        parts.append(f"a vapor pressure of up to {show(ranges.vapor_pressure, kinds.ABSOLUTE, 3)}")
    return listed(parts, "and") if parts else ""
