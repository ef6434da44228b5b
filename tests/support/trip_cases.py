"""The reference mains of the pump trip, the figures that an independent solver gave for them, and ours."""

import math
from itertools import pairwise
from typing import NamedTuple

from hydrowiz import calc
from tests.support.helpers import proof, solved, values, without_cures


class ReferenceMain(NamedTuple):
    """Water at 20 °C, in m, mm, m/s and L/s."""

    profile: tuple
    bore: float
    wave_speed: float
    friction_factor: float
    flow: float
    suction_level: float
    delivery_level: float


class ReferenceRun(NamedTuple):
    """A run and its results, in barg and m³. The gas follows an exponent of 1.2, and has no displacement stop."""

    main: ReferenceMain
    inertia: float
    at_pump: tuple[float, float]
    line_lowest: float
    gas: float = 0.0  # in steady service
    total: float = 0.0
    port: float = 0.0
    orifice: float | None = None
    gas_range: tuple[float, float] | None = None
    air_valve: tuple[float, float, float] | None = None  # chainage, inlet, outlet
    peak_tolerance: float = 0.05


MAINS = {
    "A": ReferenceMain(((0, 0), (1000, 15), (2000, 15)), 300, 1000, 0.02, 50, 2, 100),
    "B": ReferenceMain(((0, 0), (300, 10), (600, 10)), 300, 1000, 0.02, 70, 2, 90),
    "C": ReferenceMain(((0, 0), (1500, 15), (3000, 55)), 300, 1000, 0.02, 90, 2, 60),
    "D": ReferenceMain(((0, 0), (900, 42), (1500, 20), (3000, 55)), 300, 1000, 0.02, 90, 2, 60),
    "E": ReferenceMain(((0, 0), (1200, 8), (2400, 32)), 220.4, 300, 0.016, 45, 1, 35),
    "F": ReferenceMain(((0, 0), (400, -2), (800, 0)), 200, 1000, 0.02, 20, 5, 20),
}
RUNS = {
    "A, stops at once": ReferenceRun(MAINS["A"], 0, (2.73, 16.55), 1.34),
    "B, runs down": ReferenceRun(MAINS["B"], 10, (4.27, 13.32), 4.27, peak_tolerance=0.2),
    "F, fed by its sump": ReferenceRun(MAINS["F"], 0.1, (0.40, 3.38), 0.40, peak_tolerance=0.2),
    "C, vessel": ReferenceRun(MAINS["C"], 0, (2.50, 10.96), 0.45, 0.6, 2, 200, None, (0.451, 1.254)),
    "C, vessel and orifice": ReferenceRun(MAINS["C"], 0, (2.50, 8.77), 0.45, 0.6, 2, 200, 80, (0.534, 1.254)),
    "D, vessel and orifice": ReferenceRun(MAINS["D"], 0, (2.87, 8.09), -0.68, 0.8, 2, 200, 80, (0.756, 1.538)),
    "D, with an air valve": ReferenceRun(MAINS["D"], 0, (2.97, 8.02), 0, 0.8, 2, 200, 80, (0.761, 1.506), (900, 50, 5)),
    "E, plastic": ReferenceRun(MAINS["E"], 0, (1.32, 5.33), 0.02, 0.3, 1, 150, 80, (0.272, 0.627)),
}


def answers_of(main, **more):
    """A reference main as metric answers."""
    return {
        "temperature": 20,
        "profile": [{"chainage": chainage, "elevation": elevation} for chainage, elevation in main.profile],
        "inside_diameter": main.bore,
        "wall": 8,
        "wave_speed": main.wave_speed,
        "friction_factor": main.friction_factor,
        "flow": f"{main.flow} L/s",
        "suction_level": main.suction_level,
        "delivery_level": main.delivery_level,
        **more,
    }


def trip(name, **more):
    """The JSON of a reference main, without the search for cures."""
    return without_cures("trip", answers_of(MAINS[name], **more), "metric")


class Figures(NamedTuple):
    """What the product gives for a reference run, in barg and m³."""

    pump_lowest: float
    pump_peak: float
    line_lowest: float
    gas_range: tuple[float, float] | None


def air_vessel(gas, total):
    """The answers for an installed vessel with no separator, and so with no stop. Volumes are in m³."""
    plate = {"installed_gas_volume": f"{total} m3", "installed_rating": 40}
    return {"separator": "none", **plate, "liquid_level": 100 * (1 - gas / total)}


def figures_of(run):
    """A reference run, by the product."""
    answers = answers_of(run.main, inertia=run.inertia, max_pressure=30, min_pressure=-0.9, conditions="nominal")
    if not run.gas:
        found = values(calc("trip", answers, units="metric"))
        keys = ("unprotected_pump_min_pressure", "unprotected_pump_peak_pressure", "unprotected_min_pressure")
        return Figures(*(found[key] for key in keys), None)
    answers |= air_vessel(run.gas, run.total) | {"polytropic_exponent": 1.2, "connection_size": f"DN{run.port}"}
    answers["return_orifice"] = run.orifice or "none"
    if run.air_valve:
        answers["air_valves"] = [dict(zip(("chainage", "inlet", "outlet"), run.air_valve, strict=True))]
    found = proof(calc("trip", answers, units="metric"))
    gas_range = found["min_gas_volume"] / 1000, found["max_gas_volume"] / 1000
    return Figures(found["min_pressure"], found["peak_pressure"], found["line_min_pressure"], gas_range)


def closed_form_rows():
    """Each closed form's name, its value, and the product's, for level mains without friction."""
    density, area, at_rest = 998.2, math.pi / 4 * 0.3**2, 998.2 * 9.80665 * 100 + 101_353
    level = ReferenceMain(((0, 0), (100, 0)), 300, 1000, 0, 1000 * area * 0.5, 0, 100)
    more = {"inertia": 0, "max_pressure": 30, "conditions": "nominal"}
    bare = values(calc("trip", answers_of(level, **more), units="metric"))
    fall = bare["steady_pressure"] - bare["unprotected_pump_min_pressure"]

    # A very stiff pipe makes the column rigid.
    cushioned = answers_of(
        level._replace(wave_speed=3000), **more, **air_vessel(0.2, 1), polytropic_exponent=1.2, inlet_loss=0
    )
    outcome = solved("trip", cushioned, "metric")
    most_gas = outcome.result.pick.proof["max_gas_volume"].si
    gas_work = at_rest * (most_gas - 0.2) - at_rest * 0.2 * (1 - (0.2 / most_gas) ** 0.2) / 0.2

    plots = next(sheet for sheet in outcome.sheets if sheet.role == "proof").build(0)
    curve = next(plot for plot in plots if plot.title == "Pressure at the pump").series[0]
    points = list(zip(curve.xs, curve.ys, strict=True))
    rising = [time for (_, before), (time, now) in pairwise(points) if before < curve.ys[0] <= now]
    rigid_period = 2 * math.pi * math.sqrt(density * 100 / area * 0.2 / (1.2 * at_rest))
    return [
        ("Joukowsky's fall, bar", density * 1000 * 0.5 / 1e5, fall),
        ("The rigid column's energy against the work on the gas, J", density * area * 100 * 0.5**2 / 2, gas_work),
        ("The rigid column's period, s", rigid_period, rising[1] - rising[0]),
    ]
