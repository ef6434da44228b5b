"""Pumps other than a plain crank, against the closed forms of their flow."""

import math

import numpy as np
import pytest
from pytest import approx

from hydrowiz import calc
from tests.support.helpers import faults, proof, said, values, warnings

STROKE = {"stroke_volume": 10, "pressure": 100}
SOLENOID = STROKE | {"pump": "simplex", "drive": "solenoid", "speed": 120}
NO_PORT = {"port_length": 0, "inlet_loss": 0}
LOST_MOTION = STROKE | {"drive": "lost motion"}


@pytest.mark.parametrize("pump", ["air diaphragm", "hose", "AODD", "peristaltic"])
def test_a_pausing_pump_stores_its_pause(pump):
    answers = {"pump": pump, "flow": 30, "speed": 120, "pressure": 80}
    result = calc("pulsation", answers)
    assert values(result)["stored_volume"] == approx(0.25 * 30 * 231 / 120)
    assert values(result)["peak_flow"] == approx(30 / 0.75)
    assert "no maker's" in warnings(result)["typical_pump"]
    assert "hidracar_volume" not in values(result)
    given = calc("pulsation", answers | {"pause": 10})
    assert values(given)["stored_volume"] == approx(0.1 * 30 * 231 / 120)
    assert "typical_pump" not in warnings(given)


@pytest.mark.parametrize(
    ("changes", "fraction"),
    [({}, 0.8), ({"discharge_time": "50 ms"}, 0.9), ({"min_speed": 30}, 0.95), ({"min_stroke": 30}, 0.8)],
)
def test_a_solenoid_stores_all_but_what_leaves_during_its_pulse(changes, fraction):
    assert values(calc("pulsation", SOLENOID | changes))["stored_volume"] == approx(10 * fraction)


def test_a_solenoid_of_unknown_speed_stores_its_whole_stroke():
    assert values(calc("pulsation", STROKE | {"pump": "simplex", "drive": "solenoid"}))["stored_volume"] == approx(10)


def test_the_ripple_of_a_solenoid_is_a_sawtooth_about_the_mean():
    result = calc("pulsation", SOLENOID | {"installed_model": 16, "polytropic_exponent": 1.4} | NO_PORT)
    half = 1.4 * 114.7 * 8 / (5000 * 95.7 / 114.7 * 491.67 / 519.67) / 2  # with the gas at 32 °F
    assert (proof(result)["peak_pressure"] - 100, 100 - proof(result)["min_pressure"]) == approx((half, half), rel=0.01)


def stored_by_lost_motion(heads, setting):
    angle = np.linspace(0, 2 * math.pi, 3601)
    travel = (1 - np.cos(angle)) / 2 - 0.05 * np.sin(angle) ** 2
    one = np.diff(np.maximum(travel, 1 - setting)).clip(0)
    flow = sum(np.roll(one, 3600 // heads * head) for head in range(heads))
    return np.ptp(np.cumsum(flow - flow.mean()))


@pytest.mark.parametrize(("pump", "heads", "table"), [("simplex", 1, 0.58), ("duplex", 2, 0.28), ("triplex", 3, 0.067)])
def test_a_lost_motion_pump_stores_the_most_of_any_setting(pump, heads, table):
    worst = max(stored_by_lost_motion(heads, setting) for setting in np.linspace(0.2, 1, 81))
    result = calc("pulsation", LOST_MOTION | {"pump": pump, "min_stroke": 20})
    assert values(result)["stored_volume"] == approx(10 * max(worst, table), rel=0.01)
    assert "from 20 to 100% stroke" in said(result)


def test_a_short_stroke_is_worse_for_a_lost_motion_triplex_but_not_for_a_crank():
    answers = STROKE | {"pump": "triplex", "installed_model": 160500}
    assert calc("pulsation", answers | {"min_stroke": 20})["status"] == "ok"
    assert calc("pulsation", answers | LOST_MOTION | {"min_stroke": 100})["status"] == "ok"
    assert calc("pulsation", answers | LOST_MOTION)["status"] == "fails"  # it is taken to be turned down
    assert calc("pulsation", answers | LOST_MOTION | {"min_stroke": 20})["status"] == "fails"


def test_a_stored_fraction_under_the_flows_own_is_warned_of():
    assert "0.8" in warnings(calc("pulsation", SOLENOID | {"stored_fraction": 0.58}))["stored_fraction_low"]
    assert "stored_fraction_low" not in warnings(calc("pulsation", SOLENOID | {"stored_fraction": 1}))


@pytest.mark.parametrize(
    ("answers", "field", "cure"),
    [
        (SOLENOID | {"discharge_time": 0.6}, "discharge_time", "shorter discharge time, or a lower speed"),
        (SOLENOID | {"speed": 700}, "discharge_time", "shorter discharge time, or a lower speed"),
        (SOLENOID | {"min_speed": 121}, "min_speed", "highest speed as the speed"),
        (SOLENOID | {"min_stroke": 120}, "min_stroke", "from 1% to 100%"),
        (SOLENOID | {"pause": 20}, "pause", "only to an air diaphragm or hose pump"),
        (SOLENOID | {"api_674": True}, "api_674", "Describe the discharge line"),
        (STROKE | {"pump": "triplex", "min_speed": 100}, "speed", "Give the speed"),
        (STROKE | {"pump": "triplex", "discharge_time": 0.2}, "discharge_time", "only to a solenoid drive"),
        (STROKE | {"pump": "hose", "drive": "solenoid"}, "drive", "only to a piston, plunger or metering pump"),
        (STROKE | {"pump": "hose", "pause": 100}, "pause", "from 1% to 90%"),
        ({"pump": "hose", "bore": 1, "stroke": 9, "pressure": 50}, "bore", "volume per stroke"),
    ],
)
def test_refusals_name_the_field_and_the_cure(answers, field, cure):
    result = calc("pulsation", answers)
    assert list(faults(result)) == [field]
    assert cure in result["errors"][0]["message"]


def test_with_no_line_the_inertia_of_the_port_still_counts():
    # The flow jumps to 100 in³/s within 0.01 s, in a port of 0.622 in that is 20 in long.
    answers = SOLENOID | {"installed_model": 18, "connection_size": 0.5, "port_length": 20, "inlet_loss": 0}
    result = calc("pulsation", answers | {"conditions": "nominal"})
    jolt = 999 * 20 / (math.pi / 4 * 0.622**2) * 100 / 0.01 * 0.0254**2 / 6894.76
    assert proof(result)["peak_pressure"] - 100 == approx(jolt, rel=0.05)
    assert result["status"] == "fails" and "port is too narrow or too long" in said(result)
    assert "The line is unchecked" in said(calc("pulsation", SOLENOID))
