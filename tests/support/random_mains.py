"""Seeded random pumped mains, as typed metric answers, and their designs rerun in the plain solver.

The rerun starts from the answers and the JSON alone. Friction comes from fluids, and water and gas from CoolProp.
"""

import math
import random
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from CoolProp.CoolProp import PropsSI
from fluids import friction_factor, nearest_pipe

from tests.support import wave_conditions
from tests.support.plain_gas import real_gas
from tests.support.plain_grid import Section
from tests.support.plain_trip import Main, Vessel, simulate
from tests.support.wave_conditions import COLD_DAY, HOT_DAY, Point

ATMOSPHERE = 101_352.9  # 14.7 psia
KELVIN = 293.15
STEEL_MODULUS, STEEL_ROUGHNESS = 206.84e9, 45.72e-6
REACHES = 800  # of the run that decides. A multiple of 200 puts a node of both its grids on the outlet's edge
SIFTING = 0.05  # bar: a design that a quick run finds further outside a bound than this is not run finely
BORES = (80, 100, 150, 200, 250, 300, 400, 500, 600)
LITERS = (
    *(0.15, 0.35, 0.75, 1, 1.5, 2.5, 4, 6, 10, 20, 35, 50, 80, 100, 150, 200, 300, 500, 750),
    *(1000, 1500, 2000, 3000, 5000, 7500, 10_000, 15_000, 20_000, 30_000, 50_000, 75_000, 100_000),
)


class Design(NamedTuple):
    """`units` vessels of `liters` each. A bladder has a `precharge` in barg, an air vessel a `level` from 0 to 1."""

    liters: float
    units: int
    port: float  # nominal size
    orifice: float | None  # mm
    precharge: float | None
    level: float | None


class Rerun(NamedTuple):
    """The worse of both gas bounds. Pressures are in barg, and the gas is a share of the vessels' volume."""

    lowest: float
    peak: float
    least_gas: float
    most_gas: float
    boils: bool

    def margin(self, limits):
        """The room that is left to the nearer bound, in bar."""
        return min(self.lowest - limits[0], limits[1] - self.peak)

    def holds(self, design, limits, slack=0.0):
        """Whether the line keeps within `limits` but for `slack` bar, and the vessel its reserve and its travel."""
        on_stop = design.level is None and self.least_gas < 0.25
        return self.margin(limits) >= -slack and self.most_gas <= 0.8 and not on_stop and not self.boils


def random_main(seed):
    """From 100 m to 50 km of hilly main, of steel or as soft as plastic, in up to three bores."""
    dice = random.Random(f"main {seed}")
    length, lift = round(100 * 500 ** dice.random()), 15 * 10 ** dice.random()
    lift = min(lift, length / 3)
    middle = dice.randrange(1 if length < 8000 else 3, len(BORES) - 1)
    inner = sorted(dice.sample(range(4, 97), dice.choice((0, 1, 2, 4, 8))))
    points = [(0, 0)]
    for percent in inner:
        share = percent / 100
        points.append((share * length, lift * min(share ** dice.uniform(0.8, 3) + dice.uniform(-0.2, 0.15), 0.9)))
    points.append((length, lift))
    answers = {
        "temperature": 20,
        "profile": [{"chainage": round(chainage, 1), "elevation": round(height, 2)} for chainage, height in points],
        "flow": round(dice.uniform(0.6, 2.2) * math.pi / 4 * (BORES[middle] / 1000) ** 2 * 60_000),
        "suction_level": round(dice.uniform(-3, 4), 1),
        "delivery_level": round(points[-1][1], 2) + dice.choice((0, 2, 3, 5, 10)),
        "separator": dice.choice(("bladder", "bladder", "bladder", "none")),
    }
    cuts = [0, *sorted(dice.sample(range(15, 90, 5), dice.choice((0, 0, 0, 1, 2)))), 100]
    answers["pipes"] = [
        {"inside_diameter": bore, "wall": round(3 + bore / 60, 1), "length": (end - start) * length / 100}
        for start, end in pairwise(cuts)
        for bore in [BORES[middle + (dice.choice((0, 1)) if len(cuts) > 2 else 0)]]
    ]
    if dice.random() < 0.25:
        answers["wave_speed"] = round(dice.uniform(250, 450))
    if dice.random() < 0.2:
        answers["min_pressure"] = -0.3
    main = main_of(answers)
    if dice.random() < 0.25:
        answers["inertia"] = float(f"{main.duty_pressure * main.flow / 24_000 * dice.uniform(0.3, 2):.3g}")
    if dice.random() < 0.4:
        deepest = max(-height for _, height in points)
        highest = main.pressure_at_pump(running=True) - ATMOSPHERE + 9800 * deepest
        answers["max_pressure"] = round(highest / 1e5 * dice.uniform(1.1, 1.5), 2)
    return answers


def main_with_air_valves(seed):
    """A main with one or two high summits, an air valve on each, and a lower bound that lets them open."""
    dice, answers = random.Random(f"air valves {seed}"), random_main(seed)
    length, lift = answers["profile"][-1].values()
    summits = sorted(dice.sample(range(20, 90, 10), dice.choice((1, 1, 2))))
    points = [(0, 0)]
    for percent in summits:
        points += [(percent, dice.uniform(0.6, 0.95)), (percent + 5, dice.uniform(0.2, 0.5))]
    answers["profile"] = [
        {"chainage": length * percent / 100, "elevation": round(share * lift, 2)}
        for percent, share in (*points, (100, 1))
    ]
    bore = answers["pipes"][0]["inside_diameter"]
    answers["air_valves"] = [
        {"chainage": length * percent / 100, "inlet": inlet, "outlet": inlet / dice.choice((20, 10, 10, 5))}
        for percent in summits
        for inlet in [round(bore * dice.uniform(0.1, 0.3))]
    ]
    answers.pop("max_pressure", None)
    return answers | {"min_pressure": dice.choice((-0.2, -0.3, -0.5))}


def main_of(answers, inertia=None):
    """The main, with a pump that has the typed inertia, or else this one, or else none."""
    density, sound, viscosity, vapor = (PropsSI(name, "T", KELVIN, "Q", 0, "Water") for name in "DAVP")
    flow, sections = answers["flow"] / 60_000, []
    for pipe in answers["pipes"]:
        bore, wall, length = pipe["inside_diameter"] / 1000, pipe["wall"] / 1000, pipe["length"]
        velocity = flow / (math.pi / 4 * bore**2)
        darcy = friction_factor(density * velocity * bore / viscosity, STEEL_ROUGHNESS / bore)
        korteweg = sound / math.sqrt(1 + density * sound**2 * bore / (STEEL_MODULUS * wall))
        loss = darcy * length / bore * density * velocity**2 / 2
        sections.append(Section(length, bore, float(answers.get("wave_speed", korteweg)), loss))
    profile = [(point["chainage"], point["elevation"]) for point in answers["profile"]]
    levels = answers["suction_level"], answers["delivery_level"]
    valves = [(at["chainage"], at["inlet"] / 1000, at["outlet"] / 1000) for at in answers.get("air_valves", ())]
    main = Main(sections, profile, density, vapor, flow, *levels, air_valves=valves, atmosphere=ATMOSPHERE)
    shaft_power = main.duty_pressure * flow / 0.75
    return main._replace(run_down=answers.get("inertia", inertia or 0) * (1480 * math.pi / 30) ** 2 / shaft_power)


def design_of(result):
    """The design in a metric result of `calc`."""
    pick = {
        key: item["value"] if isinstance(item, dict) and "value" in item else item
        for key, item in result["recommended"].items()
    }
    level = pick.get("liquid_level")
    liters = float(pick["model"].removesuffix(" L"))
    port = float(pick["connection_size"])
    return Design(liters, pick["count"], port, pick["return_orifice"], pick["precharge"], level and level / 100)


def rerun(main, design, point=Point(), **options):  # noqa: B008
    """The trip of a design in one condition, at both gas bounds. `options` are those of `plain_trip.simulate`."""
    working, volume = main.pressure_at_pump(running=True), design.units * design.liters / 1000
    if design.level is None:
        gas, precharge = "Nitrogen", design.precharge * 1e5 + ATMOSPHERE
    else:
        spread = (1 - design.level - point.level) * PropsSI("D", "T", KELVIN, "P", working, "Air")
        gas, precharge = "Air", PropsSI("P", "T", KELVIN, "D", spread, "Air")
    port, orifice = (
        nearest_pipe(NPS=design.port, schedule="STD")[1],
        design.orifice and point.bore(design.orifice) / 1000,
    )
    main = main._replace(
        sections=[part._replace(wave_speed=part.wave_speed * point.wave_speed) for part in main.sections]
    )
    events = []
    for adiabatic in (True, False):
        charge = real_gas(
            precharge,
            working,
            point.kelvin or KELVIN,
            adiabatic=adiabatic,
            charged_at=KELVIN,
            loss=point.loss,
            name=gas,
        )
        events.append(simulate(main, Vessel(volume, charge, port, orifice, units=design.units), **options))
    return Rerun(
        lowest=(min(event.line_lowest for event in events) - ATMOSPHERE) / 1e5,
        peak=(max(event.line_peak for event in events) - ATMOSPHERE) / 1e5,
        least_gas=min(event.least_gas for event in events) / volume,
        most_gas=max(event.most_gas for event in events) / volume,
        boils=any(event.boils for event in events),
    )


def settled_rerun(main, design, point=Point()):  # noqa: B008
    """The rerun on a fine grid. Its error halves with the reach, so each pressure that has got worse since a grid of
    half as many reaches gets worse by as much again.
    """
    coarse, fine = (rerun(main, design, point, reaches=reaches) for reaches in (REACHES // 2, REACHES))
    return fine._replace(
        lowest=fine.lowest - max(coarse.lowest - fine.lowest, 0), peak=fine.peak + max(fine.peak - coarse.peak, 0)
    )


def in_service(answers, design, gas=(COLD_DAY, HOT_DAY), loss=0.05):
    """The worst at the corners of the ranges of service and at random points inside them.

    Every point is run on 100 reaches, and the two that govern the pressures again on the fine grid. A run with air
    valves is too erratic for its grid's error to be carried on, so there the fine grid stands as it is.
    """
    ranges = {"gas": gas, "loss": loss} if design.level is None else {"level": 0.05}
    ranges |= {"orifice": 0.25 * bool(design.orifice), "wave_speed": 0.1 * ("wave_speed" not in answers)}
    main = main_of(answers)
    found = {at: rerun(main, design, at, reaches=100) for at in wave_conditions.points(**ranges, seed=str(answers))}
    for point in {min(found, key=lambda at: found[at].lowest), max(found, key=lambda at: found[at].peak)}:
        found[point] = (
            rerun(main, design, point, reaches=REACHES) if main.air_valves else settled_rerun(main, design, point)
        )
    lowest, peak, least_gas, most_gas, boils = zip(*found.values(), strict=True)
    return Rerun(min(lowest), max(peak), min(least_gas), max(most_gas), any(boils))


def smaller_design_that_holds(main, design, limits):
    """A design of the next smaller size that passes, or None. It is given all the gas that its reserve allows,
    which is best for every bound, and then no orifice and a ladder of twenty.
    """
    if design.units > 1:
        smaller = design._replace(units=design.units - 1)
    elif design.liters > LITERS[0]:
        smaller = design._replace(liters=LITERS[LITERS.index(design.liters) - 1])
    else:
        return None
    working = main.pressure_at_pump(running=True)

    def with_gas(share):
        if design.level is None:
            return smaller._replace(precharge=(share * working - ATMOSPHERE) / 1e5)
        return smaller._replace(level=1 - share)

    # A bladder's precharge is at least 0.1 barg. A run that boils ends early, and so understates its gas.
    low, high = (ATMOSPHERE + 1e4) / working if design.level is None else 0.03, 0.8
    for _ in range(12):
        middle = (low + high) / 2
        found = rerun(main, with_gas(middle), swings=1, reaches=100)
        low, high = (middle, high) if found.most_gas <= 0.7998 else (low, middle)
    bores = np.geomspace(0.05, 0.9, 20) * main.sections[0].bore * 1000
    lows_that_failed = []
    for orifice in (design.orifice, None, *bores):
        tried = with_gas(low)._replace(orifice=orifice)
        if not rerun(main, tried, swings=1, reaches=100).holds(tried, limits, SIFTING):
            continue
        quick = rerun(main, tried, reaches=100)
        # An orifice that leaves the lowest pressure as it was cannot mend it.
        if not quick.holds(tried, limits, SIFTING) or round(quick.lowest, 6) in lows_that_failed:
            continue
        found = settled_rerun(main, tried)
        if found.holds(tried, limits):
            return tried
        if found.lowest < limits[0]:
            lows_that_failed.append(round(quick.lowest, 6))
    return None
