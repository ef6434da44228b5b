"""The plain surge solver against closed forms and the reference tables. The product plays no part here."""

import math

import pytest
from pytest import approx

from tests.support.surge_rerun import Design, rerun

PSI_PER_FOOT_SPEED = 62.3665 / 32.174 / 144  # water's density, in psi per (ft/s)²
WATER = {"specific_gravity": 1, "wave_speed": 4200}
LEVEL = WATER | {"size": 8, "length": 1200, "velocity": 7.7, "line_pressure": 100, "flow_pressure": 100}
IDEAL = LEVEL | {"polytropic_exponent": 1.2, "inlet_loss": 0}
FRICTION = {"size": 4, "length": 2000, "velocity": 6, "line_pressure": 125, "flow_pressure": 95}
SWINGING = WATER | {"polytropic_exponent": 1.4}


@pytest.mark.parametrize(
    ("changes", "design", "peak", "liquid"),
    [
        ({}, None, 535.7, 0),
        ({"closing_time": 2}, None, 224.5, 0),
        ({}, Design("18", 1, 6, 100), 149.7, 12_953),
        ({}, Design("17", 1, 4, 100), 247.4, 4_978),
        ({"length": 600, "pipes.2.size": 10, "pipes.2.length": 600}, Design("18", 1, 6, 100), 143.9, 11_836),
        (FRICTION, Design("16", 1, 3, 91), 204.7, 2_296),
        (FRICTION, Design("17", 1, 4, 91), 169.9, 3_756),
    ],
)
def test_first_peaks(changes, design, peak, liquid):
    found = rerun(IDEAL | changes, design, first_surge=True)
    assert (found.peak, found.liquid) == approx((peak, liquid), rel=0.005)


@pytest.mark.parametrize(
    ("line", "design", "peak", "liquid", "lows"),
    [
        ((4, 521, 3.6, 60, 57), Design("16", 1, 3, 53), 77.7, 1_061, {2: -11, 1.6: 52.1, 1.2: 55.6}),
        ((8, 1200, 7.7, 110, 100), Design("100000 in3", 1, 8, 96), 140.2, 22_139, {5: 59.5, 4: 96.9}),
        ((2, 604, 5.1, 150, 137), Design("13", 1, 2, 133), 219.3, 143, {0.62: 59.5, 0.5: 136.4}),
    ],
)
def test_whole_events(line, design, peak, liquid, lows):
    answers = SWINGING | dict(zip(FRICTION, line, strict=True))
    plain = rerun(answers, design)
    assert plain.boils and plain.lands_on_seat
    assert (plain.peak, plain.liquid) == approx((peak, liquid), rel=0.005)
    found = {bore: rerun(answers, design._replace(return_orifice=bore)).line_lowest for bore in lows}
    assert found == approx(lows, abs=2)


@pytest.mark.parametrize(("model", "expected"), [("17", (195.9, 232.7, 194.8)), ("175", (172.5, 188.3, 172.3))])
def test_a_check_valve_locks_the_surge_in(model, expected):
    found = rerun(SWINGING | FRICTION | {"source": "centrifugal pump"}, Design(model, 1, 4, 91))
    assert (found.peak, found.source_peak, found.locked_in) == approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("length", "line_pressure", "flow_pressure", "stroke", "peaks"),
    [(3000, 100, 80, 15, (457, 223, 177)), (500, 80, 75, 5, (298, 124.7, 127.6))],
)
def test_valve_types(length, line_pressure, flow_pressure, stroke, peaks):
    answers = LEVEL | {"length": length, "velocity": 8, "valve_stroke_time": stroke}
    answers |= {"line_pressure": line_pressure, "flow_pressure": flow_pressure}
    found = [rerun(answers | {"valve_type": kind}).peak for kind in ("gate", "ball", "butterfly")]
    assert found == approx(peaks, rel=0.01)
    assert rerun(answers).peak == max(found)


def test_a_cv_list_that_falls_evenly_is_a_globe_valve():
    answers = LEVEL | {"valve_stroke_time": 6}
    wide_open = 29.84 * 7.981**2 / math.sqrt(6)  # Cv = 29.84·d²/√K
    listed = rerun(answers | {"valve_cv": [wide_open, wide_open / 2, 0]})
    assert listed.peak == approx(rerun(answers | {"valve_type": "globe"}).peak, rel=0.002)


@pytest.mark.parametrize("leg", [40, 300])
def test_an_instant_closure_puts_joukowskys_force_on_any_leg(leg):
    found = rerun(LEVEL | {"leg_length": leg}, first_surge=True)
    assert found.force == approx(PSI_PER_FOOT_SPEED * 4200 * 7.7 * math.pi / 4 * 7.981**2, rel=0.002)


def test_a_summit_and_a_dip_shift_joukowskys_swing_by_their_height():
    answers = {key: value for key, value in LEVEL.items() if key not in ("size", "length")} | {"velocity": 1}
    for number, rise in enumerate((-30, 80, -50), start=1):
        answers |= {f"pipes.{number}.size": 8, f"pipes.{number}.length": 400, f"pipes.{number}.rise": rise}
    swing, psi_per_foot = PSI_PER_FOOT_SPEED * 4200, 62.3665 / 144
    found = rerun(answers)
    assert found.line_peak == approx(100 + swing + 50 * psi_per_foot, abs=0.1)
    assert found.line_lowest == approx(100 - swing - 30 * psi_per_foot, abs=0.1)
    assert not found.boils
    assert rerun(answers | {"velocity": 1.9}).boils


def test_a_displacement_pump_drives_the_line_to_its_relief_pressure_and_past_it():
    answers = IDEAL | {"length": 100, "source": "displacement pump", "relief_pressure": 150, "polytropic_exponent": 1}
    found = rerun(answers, Design("18", 1, 6, 100))
    # The column reaches the relief pressure at full speed, and its energy then goes into the isothermal gas.
    energy = PSI_PER_FOOT_SPEED * 12 * 100 * math.pi / 4 * 7.981**2 * 7.7**2 / 2
    at_relief, smallest = 50_000 * 114.7 / 164.7, 50_000 - found.liquid
    assert 164.7 * (at_relief * math.log(at_relief / smallest) - (at_relief - smallest)) == approx(energy, rel=0.02)


def test_liquid_past_the_stop_is_shown_in_full():
    found = rerun(IDEAL, Design("16", 1, 3, 100), first_surge=True)
    assert found.liquid > found.stop == 3000
    assert not found.holds(-14, 1000)
