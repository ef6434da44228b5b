"""Seeded pumps with their lines, and how the product's answer for each compares with `pump_reference`."""

import math
import random
from typing import NamedTuple

import numpy as np

from hydrowiz.applications.pulsation.model import DischargeProof
from hydrowiz.applications.pulsation.present import discharge_of
from hydrowiz.applications.suction.model import InletProof
from hydrowiz.applications.suction.present import read_inlet
from hydrowiz.physics.speed_sweep import EVEN_STEP
from tests.support import pump_reference

SIZES = (0.5, 0.75, 1, 1.5, 2, 3, 4, 6)
KINDS = (
    {"pump": "triplex"},
    {"pump": "simplex"},
    {"pump": "duplex"},
    {"pump": "air diaphragm"},
    {"pump": "quintuplex"},
    {"pump": "simplex", "drive": "lost motion"},
    {"pump": "duplex", "action": "double"},
    {"pump": "hose"},
    {"pump": "simplex", "drive": "solenoid"},
    {"pump": "triplex"},
)


def _between(draw, low, high):
    return float(f"{math.exp(draw.uniform(math.log(low), math.log(high))):.3g}")


def one_speed(seed):
    """Water through one or two sections at 2 to 8 ft/s; a small metering pump's least pipe is wider than that."""
    draw, kind = random.Random(seed), KINDS[seed % len(KINDS)]
    is_metering, has_no_crank = "drive" in kind, kind["pump"] in ("air diaphragm", "hose")
    flow = _between(draw, 0.8, 3) if is_metering else _between(draw, 3, 150)
    bore = math.sqrt(0.4085 * flow / draw.uniform(2, 8))
    index = min(range(len(SIZES) - 1), key=lambda index: abs(SIZES[index] - bore))
    answers = kind | {
        "flow": flow,
        "speed": _between(draw, 60, 180) if is_metering or has_no_crank else _between(draw, 120, 450),
        "pressure": _between(draw, 40, 150) if is_metering or has_no_crank else _between(draw, 80, 850),
        "pulsation": draw.choice((2, 3, 5, 10)),
        "line_end": draw.choice(("tank", "tank", "tank", "nozzle")),
        "separator": draw.choice(("bellows", "bellows", "bladder")),
        "polytropic_exponent": 1.4,
        "pipes.1.size": SIZES[index],
        "pipes.1.length": _between(draw, 10, 400),
    }
    if draw.random() < 0.3:
        answers |= {"pipes.2.size": SIZES[index + 1], "pipes.2.length": _between(draw, 10, 400)}
    return answers


def variable_speed(seed):
    """The same pumps with a turndown of up to 5 to 1, and the metering pumps with a range of stroke too."""
    answers, draw = one_speed(seed), random.Random(-seed)
    answers["min_speed"] = round(answers["speed"] / draw.uniform(1.3, 5))
    if "drive" in answers:
        answers["min_stroke"] = draw.choice((20, 30, 50))
    return answers


def inlet(seed):
    """The inlet of a pump at one speed."""
    answers = one_speed(seed)
    kept = {key: answers[key] for key in answers if key not in ("pressure", "pulsation", "line_end")}
    lengths = {key: min(kept[key], 60) for key in kept if key.endswith("length")}
    return kept | lengths | {"npsh_required": 8, "source_pressure": 25}


def picks(count, draw, application="pulsation"):
    """The first `count` seeds whose cases get a unit, each with its system."""
    found = 0
    for seed in range(10 * count + 50):
        system = pump_reference.System(application, draw(seed))
        if system.result.status == "ok":
            yield seed, system
            found += 1
            if found == count:
                return
    raise AssertionError(f"Only {found} cases got a unit")


class Swept(NamedTuple):
    """The worst of a fine sweep: the share of the band that it uses, and its swing over the one that was reported."""

    band_used: float
    over_reported: float
    points: int


def fine_sweep(system, *, finer=10, stroke_steps=40, harmonics=None):
    """Sweep the pick at speeds that are `finer` times as close as the product's even steps, at each stroke setting."""
    count = math.ceil(finer * math.log(system.speed / system.slowest) / math.log(EVEN_STEP)) + 1
    speeds = np.geomspace(system.slowest, system.speed, count)
    harmonics = harmonics or {"solenoid": 300, "lost motion": 120}.get(system.case["drive"], 80)
    if system.case["drive"] == "solenoid":  # its flow keeps its shape at any stroke
        stroke_steps = min(stroke_steps, 2)
    strokes = np.linspace(1, system.min_stroke, stroke_steps + 1 if system.min_stroke < 1 else 1)
    extremes = [pump_reference.sweep(system, speeds, stroke, harmonics) for stroke in strokes]
    up, down = (
        max(peak.max() for peak, _ in extremes) - system.mean,
        system.mean - min(low.min() for _, low in extremes),
    )
    proof, band = system.result.pick.proof, system.case["pulsation"] * system.case.gauge("pressure")
    reported = max(proof["peak_pressure"].si - system.mean, system.mean - proof["min_pressure"].si)
    return Swept(max(up, down) / band, max(up, down) / reported, count * len(strokes))


def harmonic_swing(system):
    """The product's swing up and down with the line alone. A result may give the steady draw's instead."""
    case = system.case
    proof = (
        InletProof(read_inlet(case), case.show) if system.sign < 0 else DischargeProof(discharge_of(case), case.show)
    )
    choice, dampener = proof.pick(None).sizing.best.choice, proof.dampener
    found = dampener.swing(choice, dampener.gas_curve(choice.charge.temperature), thorough=True).findings
    return found.peak.value - system.mean, system.mean - found.lowest.value


def against_engine(system, **run):
    """How far the harmonic solution's peak or low lies from the engine's, as a share of the engine's ripple."""
    cycle, (up, down) = pump_reference.engine_cycle(system, **run), harmonic_swing(system)
    ripple = cycle.up + cycle.down
    return max((up - cycle.up), (down - cycle.down), (up + down - ripple), key=abs) / ripple, cycle.unsettled
