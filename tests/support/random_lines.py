"""Seeded random surge lines, as typed answers, and the checks of their results by the plain solver."""

import math
import random

from hydrowiz import calc
from tests.support import surge_rerun

SIZES = (1, 1.5, 2, 3, 4, 6, 8, 10, 12)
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


def results(count, draw=random_line, status="ok"):
    """The seed, answers and JSON of the first `count` lines of `draw` that have this status."""
    for seed in range(1, 20 * count + 100):
        answers = draw(seed)
        result = calc("surge", answers)
        if result["status"] == status:
            yield seed, answers, result
            count -= 1
            if not count:
                return
    raise AssertionError(f"Too few of the lines are {status}.")


def first_surge(answers, result):
    """The first surge of the result's design, by the plain solver."""
    return surge_rerun.rerun(answers, surge_rerun.design_of(result), first_surge=True)


def whole_event(answers, result):
    """Three full swings of the result's design, or five of its bare line, by the plain solver."""
    design = surge_rerun.design_of(result)
    return surge_rerun.rerun(answers, design, swings=3 if design else 5)


# What follows reads the product's own objects. It serves test_proof.py and scripts/validate.py, with reference_moc.py.


def picks(count, draw=random_line, status="ok"):
    """The first `count` lines of `draw` with this status; by default, random lines that get a vessel."""
    from hydrowiz import applications
    from hydrowiz.core.evaluate import evaluate

    seed = 0
    while count:
        seed += 1
        outcome = evaluate(applications.find("surge"), draw(seed))
        if outcome.result.status == status:
            count -= 1
            yield seed, outcome


def _line(duty):
    """The duty's line as the reference solver takes it."""
    line, sections = duty.line, duty.hand.sections
    scale = line.loss / sum(section.loss for section in sections)
    return {
        "sections": [(s.length, s.area, s.wave_speed, s.loss * scale) for s in sections],
        "density": duty.case.density(),
        "flow": line.flow,
        "flow_pressure": line.flow_pressure,
        "shut_in": line.shut_in,
        "holds_flow": line.holds_flow,
        "closing_time": duty.closure.closing_time,
    }


def rerun_bare(case):
    """The highest pressure anywhere in a level bare line, for ten round trips after the closure, on 128 reaches."""
    from hydrowiz.applications.surge.duty import Surge
    from tests.support import reference_moc

    duty = Surge(case)
    crossing = duty.line.travel_time
    seconds = duty.closure.closing_time + 20 * crossing
    line, step = _line(duty), crossing / 128
    # Lengths are rounded to whole reaches. Rounding the wave speeds instead would add reflections of its own.
    line["sections"] = [
        (max(round(L / a / step), 1) * a * step, area, a, loss) for L, area, a, loss in line["sections"]
    ]
    return reference_moc.highest(seconds, **line, step=step)


def rerun(outcome):
    """The pick's peak and liquid on a grid at least four times finer than its own, and the unit."""
    from hydrowiz.applications.surge.duty import CLOSE_LEVEL, Surge
    from hydrowiz.sizing.requirement import Choice
    from tests.support import reference_moc

    case, pick = outcome.case, outcome.result.pick
    duty = Surge(case)
    model = next(model for model in case.catalog.models() if model.name == pick.model)
    unit = Choice(model, pick.number, duty.charge, float(pick.details["connection_size"]))
    line, vessel, sections = duty.line, duty.vessel(unit), duty.hand.sections
    step = min(duty.closure.grid(vessel, CLOSE_LEVEL).step / 4, line.travel_time / (4 * len(sections)))
    runs = [
        reference_moc.first_surge(
            **_line(duty),
            volume=unit.volume,
            gas=reference_moc.nitrogen_curve(case["precharge"], line.flow_pressure, case["gas_temperature"], adiabatic),
            port=vessel.port,
            step=step,
        )
        for adiabatic in (True, False)
    ]
    assert math.isfinite(runs[0][0])
    return runs[0][0], runs[1][1], unit
