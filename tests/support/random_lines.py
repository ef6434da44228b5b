"""Seeded random surge lines, and their picks rerun by the reference solver."""

import math
import random

from hydrowiz import applications
from hydrowiz.applications.surge.duty import CLOSE_LEVEL, Surge
from hydrowiz.applications.vessel.duty import VesselBank
from hydrowiz.core.evaluate import evaluate
from tests.support import reference_moc

SIZES = (1, 1.5, 2, 3, 4, 6, 8, 10, 12)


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
    return answers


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


def picks(count, draw=random_line, status="ok"):
    """The first `count` lines of `draw` with this status; by default, random lines that get a vessel."""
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
    case, pick = outcome.case, outcome.result.pick
    duty = Surge(case)
    model = next(model for model in case.catalog.models() if model.name == pick.model)
    unit = VesselBank(model, pick.number, float(pick.details["connection_size"]))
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
