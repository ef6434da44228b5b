import json
import math
import re

import pytest
from pytest import approx

from hydrowiz import applications, calc
from hydrowiz.core.evaluate import evaluate
from hydrowiz.core.record import record
from hydrowiz.physics import closure
from hydrowiz.units import kinds
from tests.support import peer, random_lines
from tests.support.helpers import GUIDE_SURGE, README_LINE, cures, pick, proof, values, warnings

IDEAL = {
    "specific_gravity": 1,
    "wave_speed": 4200,
    "polytropic_exponent": 1.2,
    "inlet_loss": 0,
    "inside_diameter": 7.981,
    "wall": 0.322,
    "length": 1200,
    "velocity": 7.7,
    "flow_pressure": 100,
    "line_pressure": 100,
    "precharge": 100,
}
WIDER = {"length": 600, "pipes.2.inside_diameter": 10.02, "pipes.2.wall": 0.365, "pipes.2.length": 600}
FRICTION = {
    "inside_diameter": 4.026,
    "length": 2000,
    "velocity": 6,
    "flow_pressure": 95,
    "line_pressure": 125,
    "precharge": 91,
}
# Name: changes to IDEAL, peak in psig, liquid in in³, and the same case for rthym-moc.
REFERENCE = {
    "Bare line": ({}, 535.7, None, {}),
    "Bare line, 2 s closure": ({"closing_time": 2}, 224.5, None, {"closing_time": 2}),
    "50,000 in³": ({"installed_model": 18}, 149.7, 12_953, {"gas_volume": 50_000}),
    "10,000 in³": ({"installed_model": 17}, 247.4, 4_978, {"gas_volume": 10_000, "seconds": 3}),
    "50,000 in³, half the line 10.02 in": (
        WIDER | {"installed_model": 18},
        143.9,
        11_836,
        {"gas_volume": 50_000, "sections": ((600, 7.981), (600, 10.02))},
    ),
    "With friction, 5,000 in³": (FRICTION | {"installed_model": 16}, 204.7, 2_296, None),
    "With friction, 10,000 in³": (FRICTION | {"installed_model": 17}, 169.9, 3_756, None),
}
DENSITY = 62.3665 / 32.174 / 144  # psi per (ft/s)², per unit of specific gravity


def reference_figures(changes):
    result = calc("surge", IDEAL | changes)
    if "installed_model" in changes:
        return proof(result)["peak_pressure"], proof(result)["displacement"]
    return values(result)["simulated_unprotected_pressure"], None


@pytest.mark.parametrize("name", REFERENCE)
def test_reference_cases(name):
    changes, peak, liquid, theirs = REFERENCE[name]
    ours = reference_figures(changes)
    assert ours == (approx(peak, rel=0.01), liquid and approx(liquid, rel=0.01))
    if theirs is not None:
        assert ours[0] == approx(peer.first_peak(**theirs), rel=0.01)


def test_joukowsky():
    assert reference_figures({})[0] - 100 == approx(DENSITY * 4200 * 7.7, rel=1e-3)


@pytest.mark.parametrize(("length", "time"), [(1200, 2), (1200, 20), (20, 30)])
def test_slow_closure_is_michauds(length, time):
    rise = reference_figures({"length": length, "closing_time": time})[0] - 100
    assert rise == approx(2 * DENSITY * length * 7.7 / time, rel=0.01)


def test_rigid_column_puts_its_energy_into_the_gas():
    peak, liquid = reference_figures({"length": 100, "installed_model": 18})
    energy = DENSITY * 12 * 100 * math.pi / 4 * 7.981**2 * 7.7**2 / 2
    assert energy == approx(((peak + 14.7) * (50_000 - liquid) - 114.7 * 50_000) / 0.2 - 114.7 * liquid, rel=0.01)


@pytest.mark.parametrize("part", range(4))
def test_200_random_picks_hold_on_a_finer_grid_of_another_solver(part):
    for seed, outcome in list(random_lines.picks(200))[part::4]:
        peak, liquid, unit = random_lines.rerun(outcome)
        assert peak - outcome.case.atmosphere <= 1.005 * outcome.case.gauge("max_pressure"), seed
        assert liquid < unit.stop, seed


def test_the_proof_enlarges_the_pick_and_says_so():
    result = calc("surge", README_LINE)
    assert values(result)["required_gas_volume"] == approx(4424, rel=0.005)
    assert values(result)["design_gas_volume"] == values(result)["proven_gas_volume"] == approx(7500, rel=0.01)
    assert pick(result) == ("17", 1)
    assert "Model 16" in warnings(result)["pick_enlarged"]
    too_small = calc("surge", README_LINE | {"installed_model": 16})
    assert (too_small["status"], too_small["recommended"]["proven"]) == ("fails", False)
    assert proof(too_small)["peak_pressure"] > 200


def test_the_rebound_warning_names_a_closing_time_that_cures_it():
    result = calc("surge", GUIDE_SURGE)
    assert values(result)["design_gas_volume"] == approx(40_400, rel=0.01)
    stroke, time = re.search(
        r"stroke of ([\d.]+) s .a closing time of ([\d.]+) s", warnings(result)["rebound_vapor"]
    ).groups()
    assert calc("surge", GUIDE_SURGE | {"valve_stroke_time": stroke})["status"] == "not_needed"
    slower = calc("surge", GUIDE_SURGE | {"closing_time": time})
    assert (slower["status"], slower["recommended"]) == ("not_needed", None)
    assert values(slower)["instant_closure_peak"] == approx(100 + values(slower)["joukowsky_rise"], rel=1e-3)


def test_a_stroke_counts_for_a_fifth():
    assert values(calc("surge", GUIDE_SURGE | {"valve_stroke_time": 10}))["effective_closing_time"] == 2


def test_a_line_under_its_limit_that_would_boil_needs_a_vessel():
    answers = {"fluid": "water", "size": 2, "length": 100, "velocity": 2, "max_pressure": 450}
    assert calc("surge", answers | {"line_pressure": 50})["status"] == "ok"
    assert calc("surge", answers | {"line_pressure": 200})["status"] == "not_needed"


def test_a_unit_that_only_its_port_fails_gets_a_larger_one():
    answers = {"fluid": "water", "size": 8, "length": 60, "velocity": 10, "line_pressure": 500}
    result = calc("surge", answers)
    unit = result["recommended"]
    assert unit["connection_on_request"] and float(unit["connection_size"]) > 1
    assert "on request" in result["verdict"]
    installed = answers | {"installed_model": unit["model"], "installed_count": unit["count"]}
    assert calc("surge", installed)["status"] == "fails"
    assert calc("surge", installed | {"connection_size": unit["connection_size"]})["status"] == "ok"


def test_a_bellows_on_its_stop_fails():
    result = calc("surge", README_LINE | {"installed_model": 18, "precharge": 30})
    assert result["status"] == "fails"
    assert "stop" in result["verdict"]


def test_pumps_raise_the_shut_in_pressure():
    pump = calc("surge", README_LINE | {"source": "centrifugal pump"})
    assert values(pump)["shut_in_pressure"] == approx(1.25 * 125)
    positive = README_LINE | {"source": "displacement pump"}
    assert calc("surge", positive)["errors"][0]["field"] == "relief_pressure"
    relieved = calc("surge", positive | {"relief_pressure": 1.25 * 125})
    assert "displacement_pump" in warnings(relieved)
    assert values(relieved)["proven_gas_volume"] > values(pump)["proven_gas_volume"] > 7500


def test_ambient_ends():
    hot = calc("surge", GUIDE_SURGE | {"max_ambient": 100})
    assert "ambient_seat" in warnings(hot)
    cold = calc("surge", README_LINE | {"min_ambient": -40})
    assert values(cold)["design_gas_volume"] == approx(7500 * 519.67 / 419.67, rel=0.02)
    assert cold["recommended"]["housing"] == "stainless"
    assert proof(cold)["peak_pressure"] + 5 < proof(cold)["ambient_peak_pressure"] <= 187.5
    assert "in the worst ambient" in cold["verdict"]


def test_a_low_point_upstream_is_warned_of():
    dip = {"length": 1000, "rise": 200, "pipes.2.size": 4, "pipes.2.length": 1000, "pipes.2.rise": -200}
    assert "line_over_limit" in warnings(calc("surge", README_LINE | dip))


def test_the_cures_that_are_named_work():
    answers = {"fluid": "water", "size": 16, "length": 7000, "velocity": 8, "line_pressure": 100}
    result = calc("surge", answers)
    assert (result["status"], result["recommended"]) == ("fails", None)
    words = " ".join(cures(result))
    limit, time = re.search(r"limit of ([\d,.]+ psig)", words)[1], re.search(r"closing time of ([\d.]+)", words)[1]
    assert calc("surge", answers | {"max_pressure": limit})["status"] in ("ok", "not_needed")
    assert calc("surge", answers | {"closing_time": time})["status"] in ("ok", "not_needed")


def test_a_run_past_its_bound_is_never_shown_as_proven(monkeypatch):
    monkeypatch.setattr(closure, "MAX_STEPS", 2)
    result = calc("surge", README_LINE)
    assert (result["status"], result["recommended"]) == ("fails", None)
    assert "unproven" in warnings(result)


@pytest.mark.parametrize(
    "changes",
    [
        {"length": "1 cm"},
        {"length": "600 mi", "velocity": 0.01},
        {"closing_time": 3600},
        {"closing_time": 1e-9},
        {"max_pressure": 125.01},
        {"max_pressure": 15_000},
        {"inlet_loss": 1000},
        {"viscosity": 1e6},
        {"precharge": 187},
        {"precharge": 0},
    ],
)
def test_extremes_stay_finite(changes):
    result = calc("surge", README_LINE | changes)
    assert result["status"] != "invalid"
    json.dumps(result, allow_nan=False)


def test_reflections_that_meet_after_the_first_peak_call_for_a_vessel():
    answers = {"fluid": "water", "velocity": "1.6", "line_pressure": "200", "size": "8", "length": "500"}
    outcome = evaluate(applications.find("surge"), answers | {"pipes.2.size": "10", "pipes.2.length": "300"})
    result = record(outcome)
    assert values(result)["simulated_unprotected_pressure"] < 300
    assert result["status"] == "ok"
    reached = float(re.search(r"reaches about ([\d.]+) psig", warnings(result)["bare_line"])[1])
    theirs = outcome.case.show.number(random_lines.rerun_bare(outcome.case), kinds.PRESSURE)
    assert theirs > 300
    assert reached - 200 == approx(theirs - 200, rel=0.25)  # the margin that the product allows for its grid
    assert calc("surge", answers)["status"] == "not_needed"


def test_stepped_lines_that_need_no_vessel_stay_within_their_limit():
    for seed, (_, case, *_) in random_lines.picks(50, random_lines.stepped_line, "not_needed"):
        assert random_lines.rerun_bare(case) - case.atmosphere <= 1.005 * case.gauge("max_pressure"), seed
