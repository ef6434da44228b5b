"""The published pulsation examples, within 0.5%, and the rules around them."""

import math
import re

import numpy as np
import pytest
from pytest import approx

from hydrowiz import calc
from hydrowiz.physics import crank
from hydrowiz.units import si
from tests.support.examples import PAPER, SIMPLEX, TRIPLEX, holds
from tests.support.helpers import cures, faults, pick, proof, values, warnings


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
    gas = result["recommended"]["gas_volume"]["value"] * 95.7 / 114.7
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


def test_the_line_resonates_as_a_helmholtz_resonator():
    answers = SIMPLEX | {"size": 2, "length": 30, "installed_model": 12, "polytropic_exponent": 1.4}
    result = calc("pulsation", answers | {"speed": 300})
    gas = result["recommended"]["gas_volume"]["value"] * 95.7 / 114.7 * si.CUBIC_INCH
    inertia = 999 * 30 * si.FOOT / (math.pi / 4 * (2.067 * si.INCH) ** 2)
    natural = 1 / (2 * math.pi * np.sqrt(inertia * gas / (1.4 * 114.7 * si.PSI)))
    assert proof(result)["resonance_frequency"] == approx(natural, rel=0.01)
    tuned = calc("pulsation", answers | {"speed": 60 * natural})
    assert (result["status"], tuned["status"]) == ("ok", "fails")
    assert "resonates" in tuned["verdict"]
    assert "resonance" in warnings(tuned)


def test_the_volume_sent_to_a_maker_is_clear_of_resonance():
    answers = TRIPLEX | {"pulsation": 10, "size": 2, "length": 5, "speed": 300}
    assert calc("pulsation", answers | {"installed_model": 41})["status"] == "fails"  # 100 in³
    result = calc("pulsation", answers)
    assert values(result)["required_gas_volume"] < 100 < values(result)["design_gas_volume"] <= 200
    assert pick(result) == ("42", 1)


def test_api_674():
    answers = TRIPLEX | {"pulsation": 10, "speed": 300, "size": 3, "length": 400, "line_end": "nozzle"}
    words = warnings(calc("pulsation", answers | {"pressure": 2000}, units="us"))["api_674"]
    frequency, allowed = map(float, re.search(r"At ([\d.]+) Hz.*allows ([\d.]+) psi", words).groups())
    assert allowed == approx(3500 / math.sqrt(3.068 * 25.4 * frequency) / 6.895, rel=0.005)


def test_bands_and_fractions_that_are_too_tight():
    assert "tight_band" in warnings(calc("pulsation", SIMPLEX | {"pulsation": 1}))
    assert faults(calc("pulsation", SIMPLEX | {"pulsation": 0.4})) == {"pulsation": "out_of_range"}
    assert "stored_fraction_low" in warnings(calc("pulsation", SIMPLEX | {"stored_fraction": 0.5}))
    assert "stored_fraction_low" in warnings(calc("pulsation", TRIPLEX | {"stored_fraction": 0.01}))


def test_a_pick_beside_a_resonance_of_its_line_is_warned_of():
    answers = {"pump": "simplex", "stroke_volume": 17.6, "pressure": 856, "pulsation": 4.2, "speed": 244, "size": 3}
    near = calc("pulsation", answers | {"length": 283})
    speed = re.search(r"At ([\d.]+) rpm", warnings(near)["near_resonance"])[1]
    installed = {"length": 283, "installed_model": pick(near)[0], "speed": speed}
    assert calc("pulsation", answers | installed)["status"] == "fails"
    assert "near_resonance" not in warnings(calc("pulsation", answers | {"length": 40}))
