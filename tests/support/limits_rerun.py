"""Try a unit at its printed limits, and 5% or 5 K beyond them, with solvers that share no code with the product.

A precharge goes beyond its limit by 5% of its absolute pressure.
"""

import random
from typing import NamedTuple

from CoolProp.CoolProp import PropsSI
from fluids.constants import inch, psi

from hydrowiz.forms.record import record
from tests.support import random_mains, surge_rerun
from tests.support.helpers import limits_of, solved
from tests.support.wave_conditions import COLD_DAY, HOT_DAY

BEYOND = {
    "recharge_pressure": -1,
    "max_precharge": 1,
    "max_flow": 1,
    "min_gas_temperature": -1,
    "max_gas_temperature": 1,
}


class Tried(NamedTuple):
    """One limit. `code` is that of the check which set it."""

    key: str
    holds_at_it: bool
    holds_beyond: bool
    code: str


def random_accumulator(seed):
    dice = random.Random(f"accumulator {seed}")
    low = round(100 * 25 ** dice.random())
    high = round(low * dice.uniform(1.3, 2.2))
    return {"delivered_volume": round(10 * 50 ** dice.random()), "min_pressure": low, "max_pressure": high}


def _surge_holds(answers, result, key, value):
    design, loss = surge_rerun.design_of(result), 0.0
    bounds = limits_of(answers, result)
    if key == "max_flow":
        answers, loss = {name: text for name, text in answers.items() if name != "velocity"} | {"flow": value}, 0.05
    elif key.endswith("temperature"):
        answers = answers | {f"{key[:3]}_ambient": value}
    else:
        design = design._replace(precharge=value)
    return surge_rerun.in_service(answers, design, loss=loss, seed=str(answers), swings=3).holds(*bounds)


def _trip_holds(answers, result, key, value):
    design, gas, loss = random_mains.design_of(result), (COLD_DAY, HOT_DAY), 0.0
    bounds = limits_of(answers, result)
    if key == "max_flow":
        answers, loss = answers | {"flow": value}, 0.05
    elif key.endswith("temperature"):
        gas = (value + 273.15, HOT_DAY) if key.startswith("min") else (COLD_DAY, value + 273.15)
    else:
        design = design._replace(precharge=value)
    return random_mains.in_service(answers, design, gas, loss).holds(design, bounds)


def _accumulator_holds(answers, result, key, value):
    """Nitrogen is charged slowly to the highest pressure, and delivers along its isentrope."""
    pick = result["recommended"]
    volume, stop = (pick["count"] * size * inch**3 for size in surge_rerun.size_of(pick["model"]))
    precharge = pick["precharge"]["value"] if key.endswith("temperature") else value
    pascals = (precharge, answers["min_pressure"], answers["max_pressure"])
    charge, low, high = (psig * psi + surge_rerun.ATMOSPHERE for psig in pascals)
    mass = volume * PropsSI("D", "P", charge, "T", surge_rerun.kelvins(60), "Nitrogen")
    for kelvin in (COLD_DAY, HOT_DAY, *([surge_rerun.kelvins(value)] if key.endswith("temperature") else [])):
        density, entropy = (PropsSI(name, "P", high, "T", kelvin, "Nitrogen") for name in "DS")
        full, drawn = mass / density, min(mass / PropsSI("D", "P", low, "S", entropy, "Nitrogen"), volume)
        if drawn - full < answers["delivered_volume"] * inch**3 or volume - full > stop:
            return False
    return True


_DUTIES = {"surge": (_surge_holds, "us"), "trip": (_trip_holds, "metric"), "accumulator": (_accumulator_holds, "us")}


def tried(application, answers, keys=tuple(BEYOND)):
    """Each limit of the case's design that is not null; None if the case gets no design."""
    holds, units = _DUTIES[application]
    outcome = solved(application, answers, units)
    if outcome.result.status != "ok":
        return None
    result, found = record(outcome.with_limits(), cures=False), []
    atmosphere, kelvins = (14.7, 9) if units == "us" else (1.0135, 5)
    for key, limit in result["recommended"]["limits"].items():
        if limit and key in keys:
            value = limit["value"]
            step = kelvins if key.endswith("temperature") else 0.05 * (value + atmosphere * (key != "max_flow"))
            at_it, beyond = (holds(answers, result, key, one) for one in (value, value + BEYOND[key] * step))
            found.append(Tried(key, at_it, beyond, outcome.unit.edges[key][0].fault.code))
    return found
