"""Seeded random surge lines, as typed answers, and the checks of their results by the plain solver."""

import math
import random

from tests.support import surge_rerun
from tests.support.helpers import limits_of, seeded
from tests.support.random_mains import LITERS

SIZES = (1, 1.5, 2, 3, 4, 6, 8, 10, 12)
PORTS = (0.125, 0.25, 0.375, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12)
# Typed with each oil, so that the plain solver need not take them from the product: cSt and psia at 60 °F.
OILS = {
    "diesel": {"specific_gravity": "0.85", "viscosity": "5", "vapor_pressure": "0.006"},
    "gasoline": {"specific_gravity": "0.76", "viscosity": "0.7", "vapor_pressure": "4.4"},
    "crude oil": {"specific_gravity": "0.86", "viscosity": "12", "vapor_pressure": "2.65"},
}


def random_line(seed):
    """Water or oil, 30 ft to 3 miles in up to four sections, any source, often a slow valve."""
    dice = random.Random(seed)
    middle, count = dice.randrange(1, len(SIZES) - 1), dice.choice((1, 1, 2, 4))
    length = 30 * 500 ** dice.random()
    pressure = 40 * 15 ** dice.random()
    answers = {
        "fluid": dice.choice(("water", "water", "diesel", "gasoline", "crude oil")),
        "velocity": f"{dice.uniform(2, 12):.2f}",
        "line_pressure": f"{pressure:.1f}",
        "max_pressure": f"{pressure * dice.uniform(1.35, 2.2) + 10:.1f}",
        "source": dice.choice(("tank", "tank", "centrifugal pump", "displacement pump")),
        "closing_time": f"{dice.choice((0, 0, 1, 1)) * length / 2000 * 20 ** dice.random() / 3:.3f}",
    }
    if answers["source"] == "displacement pump":
        answers["relief_pressure"] = f"{1.2 * pressure:.1f}"
    for number in range(1, count + 1):
        part = length / count * dice.uniform(0.4, 1.6)
        answers[f"pipes.{number}.size"] = str(SIZES[middle + dice.choice((-1, 0, 1))])
        answers[f"pipes.{number}.length"] = f"{part:.1f}"
        answers[f"pipes.{number}.rise"] = f"{dice.uniform(-1, 1) * min(part / 10, 10):.1f}"
    return answers | OILS.get(answers["fluid"], {})


def ordinary_line(seed):
    """One level pipe of water from a tank, with every default."""
    dice = random.Random(f"ordinary {seed}")
    return {
        "fluid": "water",
        "pipes.1.size": str(dice.choice(SIZES[2:7])),
        "pipes.1.length": f"{100 * 20 ** dice.random():.0f}",
        "velocity": f"{dice.uniform(3, 8):.2f}",
        "line_pressure": f"{dice.uniform(60, 200):.0f}",
    }


def stepped_line(seed):
    """Level water lines of two to six sizes, at a velocity that brings the bare line near its limit."""
    dice = random.Random(f"stepped {seed}")
    middle, count = dice.randrange(2, 7), dice.choice((2, 2, 3, 4, 6))
    length, pressure = 50 * 200 ** dice.random(), dice.uniform(100, 600)
    answers = {
        "fluid": "water",
        "line_pressure": f"{pressure:.1f}",
        "velocity": f"{pressure / 124 * dice.uniform(0.3, 1.3):.3f}",
        "closing_time": f"{dice.choice((0, 0, 1, 3)) * dice.random() * length / 2000:.3f}",
    }
    for number in range(1, count + 1):
        answers[f"pipes.{number}.size"] = str(SIZES[middle + dice.choice((-1, 0, 1, 2))])
        answers[f"pipes.{number}.length"] = f"{length / count * dice.uniform(0.3, 1.7):.1f}"
    return answers


def hilly_line(seed):
    """A line for the whole event: stepped, hilly, any source and valve, and at times a bladder or the weather."""
    dice = random.Random(f"hilly {seed}")
    middle, count = dice.randrange(2, len(SIZES) - 1), dice.choice((1, 2, 2, 3, 5))
    length, pressure = 60 * 150 ** dice.random(), 50 * 10 ** dice.random()
    answers = {
        "fluid": dice.choice(("water", "water", "water", *OILS)),
        "velocity": f"{dice.uniform(2, 9):.2f}",
        "line_pressure": f"{pressure:.1f}",
        "max_pressure": f"{pressure * dice.uniform(1.55, 2.4) + 10:.1f}",
        "source": dice.choice(("tank", "tank", "centrifugal pump", "centrifugal pump", "displacement pump")),
    }
    if answers["source"] == "displacement pump":
        answers["relief_pressure"] = f"{1.2 * pressure:.1f}"
    elif dice.random() < 0.2:
        answers["check_valve"] = "yes" if answers["source"] == "tank" else "no"
    for number in range(1, count + 1):
        part = length / count * dice.uniform(0.4, 1.6)
        steepest = min(part / 4, 0.7 * pressure / math.sqrt(count))  # in feet, so some 30% of the line's head in all
        answers[f"pipes.{number}.size"] = str(SIZES[middle + dice.choice((-1, 0, 0, 1))])
        answers[f"pipes.{number}.length"] = f"{part:.1f}"
        answers[f"pipes.{number}.rise"] = f"{dice.uniform(-1, 1) * steepest:.1f}"
    answers |= _closure(dice, round_trip=length / 2000, size=float(answers["pipes.1.size"]))
    if dice.random() < 0.25:
        answers["separator"] = "bladder"
    if dice.random() < 0.2:
        answers |= {"min_ambient": f"{dice.uniform(10, 55):.0f}", "max_ambient": f"{dice.uniform(65, 105):.0f}"}
    return answers | OILS.get(answers["fluid"], {})


def _closure(dice, round_trip, size):
    """Instant, an even fall of the flow, a named valve, a valve of no named type, or a maker's curve."""
    kind = dice.choice(("instant", "even", "gate", "ball", "butterfly", "globe", "unnamed", "curve"))
    time = round_trip * 30 ** dice.random() / 2
    if kind == "instant":
        return {}
    if kind == "even":
        return {"closing_time": f"{time / 3:.3f}"}
    stroke = {"valve_stroke_time": f"{time:.3f}"}
    if kind == "curve":
        wide_open, power = dice.uniform(12, 45) * size**2, dice.uniform(1, 3)
        return stroke | {"valve_cv": ";".join(f"{wide_open * (step / 5) ** power:.2f}" for step in range(5, -1, -1))}
    return stroke if kind == "unnamed" else stroke | {"valve_type": kind}


def results(count, draw, status="ok", first_seed=1):
    """Those of `seeded`, with a bellows unless the line names its separator."""
    return seeded("surge", lambda seed: {"separator": "bellows"} | draw(seed), count, status, first_seed)


def whole_event(answers, result):
    """Three full swings of the result's design, or five of its bare line, by the plain solver in every condition."""
    design = surge_rerun.design_of(result)
    return surge_rerun.in_service(answers, design, seed=str(answers), swings=3 if design else 5)


def smaller_designs(answers, result):
    """The units of the next smaller volume that would have ranked before the pick, with each port that they take.

    There are none if that volume is under the hand figure, or if no smaller model has the rating.
    """
    pick = surge_rerun.design_of(result)
    rating = max(limits_of(answers, result)[1], float(answers.get("relief_pressure", 0)))
    volume, rows = surge_rerun.size_of(pick.model)[0], surge_rerun.catalog()
    pipe = float(answers["pipes.1.size"])
    if pick.count > 1:
        name, count = pick.model, pick.count - 1
    elif pick.model in rows:
        lighter = [
            (float(row["gas_volume_in3"]), -float(row["weight_lb"]), name)
            for name, row in rows.items()
            if float(row["rating_psig"]) >= rating
            and float(row["gas_volume_in3"]) < volume
            and float(row["weight_lb"]) < float(rows[pick.model]["weight_lb"])
        ]
        name, count = max(lighter, default=(0, 0, None))[2], 1
    else:
        liters = [size for size in LITERS if size < float(pick.model.split()[0])]
        name, count = f"{liters[-1]} L" if liters else None, 1
    hand = {key: result["values"][key]["value"] for key in ("required_gas_volume", "displacement")}
    if name is None or any(
        count * has < needs for has, needs in zip(surge_rerun.size_of(name), hand.values(), strict=True)
    ):
        return []
    row = rows.get(name, {})
    width = float(row.get("diameter_in") or (6 * surge_rerun.size_of(name)[0] / math.pi) ** (1 / 3))
    own = float(row.get("connection_nps") or min(pipe, max(port for port in PORTS if port <= width / 4 * 1.001)))
    ports = [own, *(port for port in PORTS if own < port <= min(pipe, width / 2 * 1.001))]
    return [surge_rerun.Design(name, count, port, pick.precharge) for port in ports]


def best_smaller(answers, result):
    """By the plain solver, the most room that a smaller design leaves, as a share of the limit. Under 0, all fail.

    Each port is tried with no orifice and with bores from a tenth of the pipe's up.
    """
    least, limit = limits_of(answers, result)
    best = -math.inf
    for design in smaller_designs(answers, result):
        if surge_rerun.rerun(answers, design, first_surge=True, reaches=40).peak > 1.05 * limit:
            continue
        widest = min(design.connection_size * math.sqrt(design.count), float(answers["pipes.1.size"]))
        bores = [
            bore
            for share in (0.1, 0.15, 0.22, 0.33, 0.5, 0.75)
            if (bore := share * float(answers["pipes.1.size"])) < widest
        ]
        for bore in (None, *bores):
            found = surge_rerun.in_service(answers, design._replace(return_orifice=bore), reaches=40)
            if not found.boils:
                rooms = (
                    (limit - found.line_peak) / limit,
                    (found.line_lowest - least) / limit,
                    1 - found.liquid / found.stop,
                )
                best = max(best, min(rooms))
    return best
