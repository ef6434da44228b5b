"""The start, the check valve and the suction lift decide a trip's status, or are a stated part of its design."""

import pytest
from pytest import approx

from hydrowiz import calc
from tests.support.helpers import assert_cured, faults, solved, values, warnings
from tests.support.trip_cases import MAINS, answers_of

LONG = {"size": "DN200", "length": 5000, "rise": 5, "flow": "60 L/s", "suction_level": 2, "delivery_level": 30}
LONG |= {"rating": "PN10", "separator": "none"}
STEEP = {"size": "DN300", "length": 3000, "rise": 55, "flow": "90 L/s", "suction_level": 2, "delivery_level": 60}
SUMMIT = answers_of(MAINS["D"])


def outcome(answers):
    return solved("trip", answers, "metric")


def order_of(found):
    return str(next(sheet for sheet in found.sheets if sheet.part == "quotation").build(0))


def assert_cured_by(found, key):
    assert_cured(found, [cure for cure in found.cures() if key in (*cure.changes, *cure.without)][:1])


def test_the_start_ramp_is_part_of_the_design():
    result = calc("trip", LONG, units="metric")
    ramp = result["recommended"]["start_time"]["value"]
    assert result["status"] == "ok" and ramp > 5 and values(result)["start_peak_pressure"] <= 10
    assert "start ramp" in result["verdict"] and f"at least {ramp:g} s" in order_of(outcome(LONG))
    assert "'0.5 s'" not in order_of(outcome(LONG))
    assert calc("trip", LONG | {"start_time": ramp}, units="metric")["status"] == "ok"


@pytest.mark.parametrize(
    "answers",
    [LONG, STEEP | {"max_pressure": 8.7, "installed_model": "3000 L", "return_orifice": 60, "shutoff_head": 100}],
)
def test_a_typed_ramp_that_is_too_short_fails(answers):
    found = outcome(answers | {"start_time": 0.5})
    assert found.result.status == "fails" and "start" in found.result.verdict
    assert_cured_by(found, "start_time")


@pytest.mark.parametrize("more", [{}, {"inertia": 400}], ids=["a vessel", "the bare line"])
def test_the_reverse_velocity_that_is_stated_passes_and_a_little_more_fails(more):
    result = calc("trip", STEEP | more, units="metric")
    found, limit = values(result), result["defaults"]["max_pressure"]["value"]
    joukowsky = (limit - found["steady_pressure"]) * 1e5 / (999 * 1.1 * found["wave_speed"])
    allowed = found["max_reverse_velocity"]
    assert allowed == approx(joukowsky, rel=0.01)
    statuses = [
        calc("trip", STEEP | more | {"reverse_velocity": k * allowed}, units="metric")["status"] for k in (1, 1.1)
    ]
    assert statuses == [result["status"], "fails"]


def test_the_order_states_the_reverse_velocity():
    assert "must shut before the flow runs back at" in order_of(outcome(STEEP))


def test_a_limit_that_no_check_valve_can_keep_fails():
    found = outcome(STEEP | {"max_pressure": values(calc("trip", STEEP, units="metric"))["steady_pressure"] + 0.8})
    assert found.result.status == "fails" and "check valve" in found.result.verdict
    assert_cured_by(found, "max_pressure")


def test_a_rating_that_no_check_valve_can_keep_fails_unless_a_code_allows_for_it():
    result = calc("trip", LONG, units="metric")
    assert "over_rating" in warnings(result)
    assert values(result)["max_reverse_velocity"] == approx(0.1, rel=0.01)
    brittle = {key: value for key, value in LONG.items() if key != "size"} | {"material": "grp", "wave_speed": 1300}
    brittle |= {"inside_diameter": 204, "wall": 8, "elastic_modulus": "10 GPa"}
    assert "check valve" in calc("trip", brittle, units="metric")["verdict"]


def test_a_lift_at_which_the_liquid_boils_is_refused():
    result = calc("trip", STEEP | {"suction_level": -12}, units="metric")
    assert list(faults(result)) == ["suction_level"] and "profile" in result["errors"][0]["message"]
    assert calc("trip", STEEP | {"suction_level": -5}, units="metric")["status"] == "ok"
    assert "suction_level" in faults(calc("trip", STEEP | {"suction_level": -5, "temperature": 90}, units="metric"))


def test_no_air_is_let_into_a_liquid_that_burns():
    diesel = SUMMIT | {"fluid": "diesel"}
    assert not [cure for cure in outcome(diesel).with_cures().cures() if "air_valves" in str(cure.changes)]
    answers = diesel | {"air_valves": [{"chainage": 900}], "min_pressure": -0.3}
    assert "air_in_liquid" in warnings(calc("trip", answers, units="metric"))
    assert outcome(answers).result.status == "fails"
    assert_cured_by(outcome(answers), "air_valves")


def test_the_cards_name_for_the_orifice_leads_to_its_key():
    assert "return_orifice" in calc("trip", STEEP | {"inflow_orifice": 60}, units="metric")["errors"][0]["message"]
