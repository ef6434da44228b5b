"""A surge design holds with its gas cold or warm, some of it lost, and every other assumption out."""

import pytest
from pytest import approx

from hydrowiz import calc
from tests.support import random_lines, surge_rerun
from tests.support.helpers import GUIDE_SURGE, NOMINAL, faults, limits_of, pick, proof, said, values

LINE = {
    "specific_gravity": 1,
    "inside_diameter": 4.026,
    "wall": 0.237,
    "length": 520,
    "wave_speed": 4439,
    "velocity": 3.528,
    "line_pressure": 60,
    "flow_pressure": 57.38,
}
UNIT = {"installed_gas_volume": 5000, "installed_rating": 250, "connection_size": 3, "polytropic_exponent": 1.4}
SMALL = {"fluid": "water", "size": 4, "length": 520, "flow": 140, "line_pressure": 60}


def at_one_point(fahrenheit, loss, orifice):
    """The unit, charged to 53.38 psig at 60 °F, once it has lost some gas and come to another temperature."""
    precharge = (53.38 + 14.696) * (1 - loss) * (fahrenheit + 459.67) / 519.67 - 14.696
    return calc("surge", LINE | UNIT | {"conditions": "nominal", "precharge": precharge, "return_orifice": orifice})


@pytest.mark.parametrize(
    ("fahrenheit", "loss", "peak", "liquid", "lowest"),
    [(60, 0, 77.5, 1039, 52.8), (32, 0.05, 78.7, 1473, 52.2), (80, 0, 77.1, 873, None), (104, 0, 76.8, 711, None)],
)
def test_each_condition_agrees_with_a_separate_solver(fahrenheit, loss, peak, liquid, lowest):
    narrow, wide = (at_one_point(fahrenheit, loss, orifice) for orifice in (11 / 16, 1.5))
    assert proof(narrow)["peak_pressure"] == approx(peak, abs=0.5)
    assert proof(narrow)["displacement"] == approx(liquid, rel=0.02)
    assert proof(narrow)["line_min_pressure"] == approx(57.4, abs=0.5)
    if lowest:
        assert proof(wide)["line_min_pressure"] == approx(lowest, abs=0.5)
    else:
        assert wide["status"] == "fails" and "pulls a vacuum" in said(wide)


def test_the_proof_holds_the_worst_figure_and_names_its_condition():
    installed = LINE | UNIT | {"precharge": 53.38, "charge_loss": 5}
    result = calc("surge", installed | {"return_orifice": 11 / 16})
    assert result["status"] == "ok"
    assert proof(result)["peak_pressure"] == approx(78.7, abs=0.5)
    assert proof(result)["displacement"] == approx(1473, rel=0.02)
    governing = {condition["code"]: condition for condition in result["recommended"]["conditions"]}
    assert "32 °F" in governing["peak"]["name"] and "5%" in governing["peak"]["name"]
    assert governing["peak"]["value"]["value"] == approx(proof(result)["line_peak_pressure"])
    warm = calc("surge", installed | {"return_orifice": 1.5})
    assert warm["status"] == "fails" and "gas at" in said(warm)


def test_an_orifice_lets_the_same_model_hold_all_year():
    result, textbook = calc("surge", SMALL), calc("surge", SMALL | {"conditions": "nominal"})
    assert pick(result) == pick(textbook) == ("16", 1)
    assert surge_rerun.in_service(SMALL, surge_rerun.design_of(result)).holds(0, 90)
    assert surge_rerun.in_service(SMALL, surge_rerun.design_of(textbook)).boils


def test_a_wave_that_meets_the_swings_crest_only_inside_the_ranges_is_found():
    answers = random_lines.random_line(5103) | {"separator": "bellows"}
    result = calc("surge", answers)
    assert random_lines.whole_event(answers, result).holds(*limits_of(answers, result))


def test_a_spike_that_three_coarse_grids_miss_alike_calls_for_a_vessel():
    answers = random_lines.stepped_line(6251)
    result = calc("surge", answers)
    assert not surge_rerun.in_service(answers).holds(*limits_of(answers, result))
    assert result["status"] == "ok"


def test_an_easier_duty_needs_no_more_volume():
    needs = [
        values(calc("surge", SMALL | easier))["design_gas_volume"] for easier in ({}, {"max_ambient": 70}, NOMINAL)
    ]
    assert needs[0] >= 0.99 * needs[1] and needs[1] >= needs[2]


def test_a_loss_that_could_be_a_share_or_a_percentage_is_refused():
    assert faults(calc("surge", SMALL | {"charge_loss": 0.05})) == {"charge_loss": "ambiguous_number"}
    assert calc("surge", SMALL | {"charge_loss": "0.05%"})["status"] == "ok"


def test_the_guides_example_keeps_its_model_and_its_hand_figures():
    result, textbook = calc("surge", GUIDE_SURGE), calc("surge", GUIDE_SURGE | {"conditions": "nominal"})
    assert pick(result) == ("18", 1)
    assert values(result)["required_gas_volume"] == values(textbook)["required_gas_volume"]


def test_a_bare_line_must_bear_a_faster_wave_unless_its_speed_is_given():
    answers = {"fluid": "water", "size": 4, "length": 500, "velocity": 1, "line_pressure": 200}
    found = values(calc("surge", answers))
    answers["max_pressure"] = 200 + 1.05 * (found["simulated_unprotected_pressure"] - 200)
    assert calc("surge", answers)["status"] == "ok"
    assert calc("surge", answers | {"wave_speed": found["wave_speed"]})["status"] == "not_needed"


def test_the_peak_if_shut_at_once_is_the_whole_events():
    answers = SMALL | {"source": "centrifugal pump", "max_pressure": 130, "valve_stroke_time": 2, "valve_type": "gate"}
    result = calc("surge", answers)
    at_once = {key: value for key, value in answers.items() if not key.startswith("valve_")}
    theirs = surge_rerun.in_service(at_once, surge_rerun.design_of(result)).line_peak
    assert proof(result)["instant_closure_peak"] == approx(theirs, rel=0.02)


def test_the_liquid_taken_in_is_that_of_the_soft_gas():
    result = calc("surge", SMALL)
    theirs = surge_rerun.in_service(SMALL, surge_rerun.design_of(result))
    stiff = surge_rerun.in_service(SMALL | {"polytropic_exponent": 1.41}, surge_rerun.design_of(result))
    assert proof(result)["displacement"] == approx(theirs.liquid, rel=0.01) and theirs.liquid > 1.05 * stiff.liquid
