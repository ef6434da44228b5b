"""Seeded pumps with their lines, and how the product's answer for each compares with `pump_reference`."""

import copy
import math
import random
from typing import NamedTuple
from unittest import mock

import numpy as np

from hydrowiz.applications.dampeners.pulsation.model import DischargeProof
from hydrowiz.applications.dampeners.pulsation.present import discharge_of
from hydrowiz.applications.dampeners.suction.model import InletProof
from hydrowiz.applications.dampeners.suction.present import read_inlet
from hydrowiz.units import si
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


def in_service(seed):
    """A pump at one speed, one with a range, or an inlet, with its application."""
    kind = seed // len(KINDS) % 5
    return ("suction", inlet(seed)) if kind == 4 else ("pulsation", (variable_speed if kind % 2 else one_speed)(seed))


class Swept(NamedTuple):
    """The worst of a fine sweep: the share of each bound's room that it uses, and its swing over the reported one."""

    used: dict
    over_reported: float
    points: int


def _gas_states(draw, count):
    """The gas's volume over the nominal one: at the corners of 0 to 40 °C and of a loss of 5%, and then inside them."""
    states = [(celsius, loss) for celsius in (0, 40) for loss in (0, 0.05)]
    states += [(draw.uniform(0, 40), draw.uniform(0, 0.05)) for _ in range(count)]
    return [(273.15 + celsius) / si.from_fahrenheit(60) * (1 - loss) for celsius, loss in states]


def fine_sweep(system, *, step=0.002, inside=8):
    """Sweep the pick at each corner of the gas in even steps of speed, and at random points inside all the ranges."""
    case, unit, draw = system.case, system.result.pick, random.Random(0)
    harmonics = {"solenoid": 600 if system.slowest < 0.6 else 300, "lost motion": 220}.get(case["drive"], 80)
    low, high = 0.98 * system.slowest, 1.02 * system.speed
    even = np.geomspace(low, high, math.ceil(math.log(high / low) / step) + 1)
    strokes = np.linspace(
        1, system.min_stroke, 1 if system.min_stroke == 1 else 2 if case["drive"] == "solenoid" else 6
    )
    runs = []
    for number, gas in enumerate(_gas_states(draw, inside)):
        if number < 4:
            runs += [(even, stroke, gas) for stroke in strokes]
        else:
            runs.append(
                (np.array([draw.uniform(low, high) for _ in range(40)]), draw.uniform(system.min_stroke, 1), gas)
            )
    found = [
        pump_reference.sweep(system, part, stroke, harmonics, gas=gas, places=24)
        for speeds, stroke, gas in runs
        for part in np.array_split(speeds, math.ceil(len(speeds) / 50))
    ]
    peak, _, _, most_gas, line_peak, _ = (np.concatenate(column).max() for column in zip(*found, strict=True))
    _, lowest, least_gas, _, _, line_lowest = (np.concatenate(column).min() for column in zip(*found, strict=True))
    mean, share, vapor = system.mean, system.gas / system.volume, 7385.0  # water's at 40 °C
    fill = unit.details["liquid_fill"].si if "liquid_fill" in unit.details else 0.0
    stop = 1 - (0.6 if unit.details["separator"] == "bellows" else 0.75) * (1 + fill / system.volume)
    used = {
        "seat": (most_gas - share) / (1 - share),
        "stop": (share - least_gas) / (share - stop),
        "vapor": (mean - line_lowest) / (mean - vapor),
    }
    if system.sign > 0:
        used["band"] = max(peak - mean, mean - lowest) / (case["pulsation"] * case.gauge("pressure"))
        used["relief"] = (line_peak - mean) / (case["relief_pressure"] - mean)
    else:
        used["npsh"] = (mean - lowest) / (
            mean - vapor - (case["npsh_required"] + 2 * si.FOOT) * system.density * si.GRAVITY
        )
    if case.get("lowest_pressure"):
        used |= _at_the_lowest_flow(system, harmonics)
    reported = max(unit.proof["peak_pressure"].si - mean, mean - unit.proof["min_pressure"].si)
    return Swept(used, max(peak - mean, mean - lowest) / reported, sum(len(speeds) for speeds, *_ in runs))


def _at_the_lowest_flow(system, harmonics):
    """A fixed nozzle makes less pressure there, so the gas swells."""
    case, slow = system.case, copy.copy(system)
    slow.mean, slow.gas = case["lowest_pressure"], system.gas * system.mean / case["lowest_pressure"]
    speeds, gases = system.slowest * np.linspace(0.98, 1.02, 21), _gas_states(None, 0)
    found = [pump_reference.sweep(slow, speeds, system.min_stroke, harmonics, gas=gas) for gas in gases]
    swing = max(max(at.peak.max() - slow.mean, slow.mean - at.lowest.min()) for at in found)
    band = case["pulsation"] * case.gauge("lowest_pressure")
    return {"seat when slow": max(at.most_gas.max() for at in found), "band when slow": swing / band}


def harmonic_swing(system):
    """The product's swing up and down with the line alone, for a nominal case. The engine's walls damp nothing."""
    case = system.case
    proof = (
        InletProof(read_inlet(case), case.show) if system.sign < 0 else DischargeProof(discharge_of(case), case.show)
    )
    choice, dampener = proof.pick(None).sizing.best.choice, proof.dampener
    subject = dampener.subject(choice, dampener.gas_curve(choice.charge, dampener.ranges.nominal))
    with mock.patch("hydrowiz.physics.acoustics.line_waves.wall_damping", lambda *_: 0.0):
        found = dampener.line.sweep.solve(
            subject, dampener.line.circuit.points(np.array([system.speed]), np.array([0]))
        )
    return found.peak[0] - system.mean, system.mean - found.lowest[0]


def against_engine(system, **run):
    """How far the harmonic solution's peak or low lies from the engine's, as a share of the engine's ripple."""
    cycle, (up, down) = pump_reference.engine_cycle(system, **run), harmonic_swing(system)
    ripple = cycle.up + cycle.down
    return max((up - cycle.up), (down - cycle.down), (up + down - ripple), key=abs) / ripple, cycle.unsettled
