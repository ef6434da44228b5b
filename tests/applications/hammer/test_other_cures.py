"""A relief valve in place of a vessel, and cures that nobody would build."""

import math
import re

from pytest import approx

from hydrowiz import calc
from tests.support.helpers import cures, values

# No friction, and a flow that is gone before the first wave returns, at 1.43 s.
LINE = {"fluid": "water", "size": 8, "length": 3000, "velocity": 6, "wave_speed": 4200, "closing_time": 1}
LINE |= {"line_pressure": 120, "flow_pressure": 120, "max_pressure": 180, "conditions": "nominal"}
MAIN = {"size": "DN200", "length": 800, "flow": "107 m3/h", "suction_level": 0, "delivery_level": 200}


def relief_figures(result):
    """The setting, the Cv, the opening time, the flow and the volume; None if no relief valve is offered."""
    words = next((cure for cure in cures(result) if "relief valve" in cure), None)
    return words and [float(number.replace(",", "")) for number in re.findall(r"\d[\d,]*\.?\d*", words)]


def test_the_least_cv_passes_what_joukowskys_rise_to_the_limit_leaves():
    setting, cv, _, flow, spilled = relief_figures(calc("surge", LINE, cures=True))
    gpm, rise = 155.93, 62.366 / 32.174 * 4200 / 144  # for each ft/s
    left = gpm * (6 - 60 / rise)
    assert setting == approx(132)
    assert left / math.sqrt(180) <= cv <= 1.08 * left / math.sqrt(180)
    assert flow == approx(left, rel=0.02)
    # A rigid column that is braked by 12 to 60 psi spills between these, less what passes as the valve shuts.
    gallons = [gpm * 6 / 60 * (62.366 / 32.174 * 3000 * 6 / 144 / psi - 1) / 2 for psi in (60, 12)]
    assert gallons[0] < spilled < gallons[1]


def test_no_relief_valve_is_offered_where_it_would_not_protect():
    assert relief_figures(calc("surge", LINE | {"closing_time": 0}, cures=True)) is None  # it opens too late
    assert relief_figures(calc("surge", LINE | {"max_pressure": 131}, cures=True)) is None
    low_lift = calc("trip", MAIN | {"delivery_level": 20, "conditions": "nominal"}, units="metric", cures=True)
    assert low_lift["status"] == "ok"
    assert relief_figures(low_lift) is None  # the fall parts the line


def test_a_high_lift_main_needs_only_a_relief_valve():
    result = calc("trip", MAIN | {"conditions": "nominal"}, units="metric", cures=True)
    setting, cv, _, flow, _ = relief_figures(result)
    assert setting == approx(1.1 * values(result)["steady_pressure"], rel=0.006)
    assert flow <= 0.865 * cv * math.sqrt(result["defaults"]["max_pressure"]["value"]) * 1.01


def test_a_flywheel_that_no_motor_could_start_is_not_offered():
    long_main = MAIN | {"length": 3000, "delivery_level": 26, "conditions": "nominal"}
    long_main["profile"] = [{"chainage": at, "elevation": height} for at, height in ((0, 0), (300, 19), (3000, 20))]
    result = calc("trip", long_main, units="metric", cures=True)
    assert values(result)["flywheel_inertia"] > 20 * result["defaults"]["inertia"]["value"]
    assert not any("flywheel" in cure for cure in cures(result))
