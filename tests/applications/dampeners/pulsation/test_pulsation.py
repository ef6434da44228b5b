"""The published pulsation examples, within 0.5%, and the rules around them."""

import math

import pytest
from pytest import approx

from hydrowiz import calc
from hydrowiz.forms.describe import sketch_of
from hydrowiz.physics.pumps import crank
from hydrowiz.results.result import Calculation
from tests.support.examples import PAPER, SIMPLEX, TRIPLEX, holds
from tests.support.helpers import cures, faults, pick, proof, said, solved, values, warnings


def test_pulsation_simplex():
    result = calc("pulsation", SIMPLEX)
    holds(result, stored_volume=5.466, required_gas_volume=52.29, displacement=11.19)
    assert (pick(result), result["recommended"]["precharge"]["value"]) == (("11", 1), approx(81))
    assert 90 <= proof(result)["min_pressure"] < 100 < proof(result)["peak_pressure"] <= 110
    assert result["defaults"]["relief_pressure"]["value"] == approx(121)


def test_pulsation_triplex_is_enlarged_by_real_nitrogen():
    result = calc("pulsation", TRIPLEX)
    holds(result, stored_volume=2.368, required_gas_volume=95.35, displacement=12.22)
    assert result["recommended"]["precharge"]["value"] == approx(749.7)
    assert "Model 31" in warnings(result)["pick_enlarged"]
    assert calc("pulsation", TRIPLEX | {"installed_model": 31})["status"] == "fails"


def test_the_ripple_of_a_large_vessel_is_the_linear_one():
    result = calc("pulsation", SIMPLEX | {"installed_model": 15, "polytropic_exponent": 1.4})
    gas = result["recommended"]["gas_volume"]["value"] * 95.7 / 114.7 * 491.67 / 519.67  # at 32 °F
    assert proof(result)["pulsation"] == approx(100 * 1.4 * 114.7 * 5.466 / gas / 2 / 100, rel=0.005)


@pytest.mark.parametrize(("cylinders", "share"), [(1, 0.551), (2, 0.211)])
def test_sine_wave_pumps_store_their_textbook_share(cylinders, share):
    assert crank.stored_share(crank.crank_flow(cylinders, False, rod_ratio=0)) == approx(share, rel=0.005)


def test_a_simplex_peaks_at_pi_times_its_mean_or_a_little_more():
    found = values(calc("pulsation", SIMPLEX | {"speed": 100}))
    assert found["mean_flow"] == approx(math.pi * 3 * 100 / 231)
    assert math.pi <= found["peak_flow"] / found["mean_flow"] < 3.6


def test_the_papers_example_of_a_varying_pressure():
    result = calc("pulsation", PAPER, units="metric")
    holds(result, hidracar_volume=2.552, hidracar_liquid_fill=0.559, hidracar_total_volume=3.111)
    holds(result, required_gas_volume=2.583, liquid_fill=0.546, total_volume=3.130)
    unit = result["recommended"]
    assert unit["gas_volume"]["value"] + unit["liquid_fill"]["value"] == approx(float(unit["model"].split()[0]))
    assert proof(result)["displacement"] <= 0.75 * float(unit["model"].split()[0])
    assert proof(result)["pulsation_at_lowest"] < proof(result)["pulsation"] <= 5


def test_a_bellows_cannot_follow_a_wide_range():
    result = calc("pulsation", PAPER | {"separator": "bellows"})
    assert result["status"] == "fails"
    assert any("bladder" in cure for cure in cures(result))


def test_bands_and_fractions_that_are_too_tight():
    assert faults(calc("pulsation", SIMPLEX | {"pulsation": 0.4})) == {"pulsation": "out_of_range"}
    assert "stored_fraction_low" in warnings(calc("pulsation", SIMPLEX | {"stored_fraction": 0.5}))
    assert "stored_fraction_low" in warnings(calc("pulsation", TRIPLEX | {"stored_fraction": 0.01}))


def test_a_bellows_that_sits_on_its_seat_on_a_hot_day_fails():
    # Charged to 95.7 psia at 60 °F, the gas is at 95.7 × 629.67/519.67 = 116 psia at 170 °F: over the mean, 114.7.
    for unit in ({"precharge": 81}, {"installed_model": 15, "precharge": 81}):
        assert calc("pulsation", SIMPLEX | unit | {"max_ambient": 100})["status"] == "ok"
        result = calc("pulsation", SIMPLEX | unit | {"max_ambient": 170})
        assert result["status"] == "fails"
        assert "empties onto its seat in every cycle" in said(result) and "with the gas at 170 °F" in said(result)
        assert any("precharge left open" in cure or "Recharged" in cure for cure in cures(result))


def test_a_hot_site_gets_the_precharge_that_just_stays_off_the_seat():
    result = calc("pulsation", SIMPLEX | {"max_ambient": 170})
    when_hot = (result["recommended"]["precharge"]["value"] + 14.7) * 629.67 / 519.67
    assert when_hot / 114.7 * (114.7 / 104.7) ** (1 / 1.4) == approx(0.995, rel=0.004)
    assert (pick(result), "precharge_adjusted" in warnings(result)) == (("11", 1), True)


def test_a_relief_valve_that_would_lift_on_the_ripple_decides():
    assert proof(calc("pulsation", SIMPLEX))["peak_pressure"] > 104
    assert proof(calc("pulsation", SIMPLEX | {"relief_pressure": 104}))["peak_pressure"] <= 104
    lifts = calc("pulsation", SIMPLEX | {"relief_pressure": 104, "installed_model": 11})
    assert lifts["status"] == "fails" and "the relief valve allows 104 psig" in said(lifts)
    assert "With the relief valve set at 121 psig, the unit passes." in cures(lifts)


def test_api_674_wants_room_between_the_peak_and_the_relief_setting():
    answers = TRIPLEX | {"speed": 200, "pressure": 750, "size": 3, "schedule": 80, "length": 200, "api_674": True}
    tight = calc("pulsation", answers | {"relief_pressure": 770})
    assert tight["status"] == "fails" and "allows a peak of 732.5 psig" in said(tight)
    assert "relief valve set at 841.5 psig" in cures(tight)[0]
    assert proof(calc("pulsation", answers | {"relief_pressure": 792}))["peak_pressure"] <= 792 - 37.5
    low = calc("pulsation", SIMPLEX | {"speed": 100, "size": 2, "length": 30, "api_674": True})
    assert low["defaults"]["relief_pressure"]["value"] == approx(110 + 165 / 6.895, rel=1e-3)


def test_a_mean_pressure_that_cannot_drive_the_flow_through_the_line_fails():
    result = calc("pulsation", SIMPLEX | {"speed": 400, "size": 0.75, "length": 1000})
    assert result["status"] == "fails" and "friction_mismatch" in warnings(result)
    assert cures(result)[0].startswith("At a mean pressure of")


def test_the_pipes_rating_caps_the_default_band():
    line = SIMPLEX | {"size": 2, "length": 30, "speed": 300, "rating": "104 psig"}
    result = calc("pulsation", line)
    assert result["defaults"]["pulsation"]["value"] == approx(4)
    assert proof(result)["peak_pressure"] <= 104
    assert "over_rating" not in warnings(result)
    typed = calc("pulsation", line | {"pulsation": 10})
    assert typed["status"] == "ok"
    assert "104 psig" in warnings(typed)["over_rating"]
    assert faults(calc("pulsation", line | {"rating": "100.3 psig"})) == {"pulsation": "missing"}


@pytest.mark.parametrize("more", [{}, {"speed": 300}, {"speed": 300, "installed_model": 15}, {"pulsation": 5}])
def test_a_mean_pressure_over_the_pipes_rating_fails(more):
    line = {"size": "63 mm", "material": "PE100", "schedule": "PN10", "length": 30, "pressure": "12 barg"}
    result = calc("pulsation", SIMPLEX | line | more, units="us")
    assert result["status"] == "fails"
    assert "No vessel cures that" in result["verdict"] == warnings(result)["over_rating"]
    assert "DR9 pe100 pipe" in cures(result)[0]


def test_the_working_has_a_closed_form_beside_the_simulated_ripple():
    outcome = solved("pulsation", SIMPLEX | {"installed_model": 15, "polytropic_exponent": 1.4})
    working = next(sheet for sheet in outcome.sheets if sheet.role == "working").build(0)
    steps = {step.name: step.outcome for block in working if isinstance(block, Calculation) for step in block.lines}
    estimated, simulated = (float(steps[name][1:].split()[0]) for name in ("Ripple, estimated", "Ripple, simulated"))
    assert estimated == approx(1.4 * 114.7 * 5.466 / (2 * 2000 * 95.7 / 114.7), rel=0.002)
    assert simulated == approx(estimated, rel=0.005)


def test_continuing_to_the_inlet_and_back_keeps_the_pump_and_the_liquid():
    pump = {"pump": "simplex", "drive": "solenoid", "flow": "30 L/h", "speed": "120 rpm", "min_speed": "40 rpm"}
    shared = pump | {"fluid": "methanol"}
    outcome = solved("pulsation", shared | {"pressure": 100})
    there = next(link for link in outcome.result.links if link.application == "suction")
    assert there.answers.items() >= shared.items()
    inlet = solved("suction", there.answers | {"size": 0.5, "length": 20, "npsh_required": 3})
    volume = outcome.result.pick.details["gas_volume"].si
    assert inlet.result.values["required_gas_volume"].si == approx(2 * volume, rel=1e-5)
    assert next(link for link in inlet.result.links if link.application == "pulsation").answers == shared


def test_the_sketch_runs_from_the_pump_to_the_end_of_the_line():
    outcome = solved("pulsation", SIMPLEX | {"speed": 300, "min_speed": 250, "size": 2, "length": 30})
    pump, vessel, pipe, end = sketch_of(outcome.case, outcome.result).parts
    assert (pump.label, pipe.label, end.label) == ("simplex, 250 to 300 rpm", "30 ft · 2 in", "tank, 100 psig")
    assert vessel.label == f"{outcome.result.pick.title}, 81 psig"
