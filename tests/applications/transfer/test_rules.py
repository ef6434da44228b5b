"""The rules that decide a transfer's status. Each expected figure is worked out from the bulletin's tables."""

import pytest
from pytest import approx

from tests.support import transfer_rules
from tests.support.helpers import faults, pick, said, values, warnings, without_cures

PROPANE = {"fluid": "propane", "temperature": 70}
PLAIN = PROPANE | {"flow": 30, "differential_pressure": 30}
TRUCK = {"service": "delivery truck"}
SLIP = 0.0039  # of propane at 70 °F, per psi
LOADED = 0.96  # of a motor's synchronous speed
BARE = {"fittings": {"excess_flow_valve_3in": 0, "strainer_line_size": 0}}
GRAVITY = 0.5  # of propane at 70 °F


def transfer(answers):
    """The JSON of a case, without the search for cures."""
    return without_cures("transfer", answers)


def fails_with(answers, code):
    result = transfer(answers)
    assert result["status"] == "fails"
    assert code in warnings(result)
    return result


def speed(result):
    return result["recommended"]["speed"]["value"]


@pytest.mark.parametrize(
    "changes",
    [
        {"differential_pressure": 100, "bypass_setting": 250, "run_time": "continuous"},
        {"bypass_setting": 75, "run_time": "continuous"},
        {"temperature": -10},
        {"temperature": 105},
        {"temperature": -10, "pump_model": "TC-2"},
        {"fluid": "propane", "temperature": -45, "flow": 5},
        {"fluid": "co2", "temperature": -30, "flow": 4, "pump_model": "GC-1"},
    ],
)
def test_a_duty_that_no_row_allows_fails_for_every_series(changes):
    result = fails_with(PLAIN | TRUCK | {"fluid": "ammonia", "flow": 20} | changes, "duty")
    assert not any(candidate["fits"] for candidate in result["candidates"])


def test_a_series_outside_the_duty_table_keeps_to_its_pressure_and_takes_no_codes():
    result = transfer(PLAIN | {"pump_model": "TC-2", "run_time": "continuous"})
    assert (result["status"], result["recommended"]["codes"], values(result)["bypass_setting"]) == ("ok", [], 60)


def test_co2_in_a_plant_gets_a_plant_pump_with_code_z():
    result = transfer({"fluid": "co2", "temperature": 0, "flow": 33, "differential_pressure": 30, "run_time": 85})
    assert (pick(result), result["recommended"]["codes"]) == (("MC-2", 1), ["Z"])
    assert values(result)["delivered_flow"] == approx(50 * (LOADED - 0.0032 * 30))


@pytest.mark.parametrize(
    ("changes", "slow_pump_fits"), [({}, False), (TRUCK, True), ({"speed": 650}, True), ({"speed": 390}, False)]
)
def test_truck_pumps_are_for_a_truck_or_a_speed_in_their_range(changes, slow_pump_fits):
    fitting = [c["model"] for c in transfer(PLAIN | changes)["candidates"] if c["fits"]]
    assert ("MCAT-3R" in fitting) == slow_pump_fits


def test_a_long_run_gets_a_listed_pump_at_a_lower_motor_speed():
    result = transfer(PLAIN | {"run_time": "10 h"})
    assert (pick(result), speed(result), result["recommended"]["codes"]) == (("MC-2H", 1), 1200, ["H", "NS", "Z"])
    assert result["recommended"]["supply_frequency"] == {"value": 60, "unit": "Hz"}
    assert values(result)["delivered_flow"] == approx(50 * (LOADED * 1200 / 1500 - SLIP * 30))
    assert "60 Hz" in said(result)


def test_50_hz_speeds_are_tried_last():
    # Continuous ammonia allows 1,000 rpm, and the MC-5H gives 200 × (864/1500 − 0.00435 × 10) = 107 gpm at 900.
    result = transfer(PLAIN | {"fluid": "ammonia", "flow": 115, "differential_pressure": 10, "run_time": "continuous"})
    assert (pick(result), speed(result)) == (("MC-5H", 1), 1000)
    assert "50 Hz" in said(result)


def test_cylinders_share_the_flow_of_the_hose_and_filler_but_not_of_the_meter():
    branch = {"filler": "modern", "filler_size": 0.75, "hose_size": 0.5, "hose_length": 6}
    answers = {"fluid": "propane", "min_temperature": 20, "max_temperature": 100, "equalizing_line": False}
    answers |= {"service": "cylinders", "cylinders": 4, "flow": 32, "run_time": 360, "discharge": branch}
    at_8_gpm = 12.8 + 21.24 * 6 / 50 + 31.1
    result = transfer(answers)
    assert (result["status"], result["recommended"]["codes"]) == ("ok", ["NS", "Z"])
    assert values(result)["design_pressure"] == approx(at_8_gpm)
    assert values(result)["delivered_flow"] <= 40
    assert values(transfer(answers | {"discharge.meter": 1.5}))["design_pressure"] == approx(at_8_gpm + 2.74)


def test_a_cylinders_own_valve_is_counted_unless_a_filler_or_a_cv_stands_for_it():
    answers = PROPANE | {"service": "cylinders", "cylinders": 2, "flow": 10, "discharge.rise": 0}
    assumed, given = transfer(answers), transfer(answers | {"discharge.cv": 2})
    assert values(assumed)["design_pressure"] == approx(40 * (5 / 10) ** 2)
    assert values(given)["design_pressure"] == approx(GRAVITY * (5 / 2) ** 2, rel=0.005)
    assert "cylinder_valve_assumed" in warnings(assumed).keys() - warnings(given).keys()


def test_a_cylinder_takes_10_gpm_and_the_rest_is_bypassed():
    answers = PROPANE | {"service": "cylinders", "cylinders": 1, "differential_pressure": 60}
    fails_with(answers | {"flow": 80}, "over_cylinder_flow")
    fails_with(answers | {"flow": 10.1}, "over_cylinder_flow")
    found = values(transfer(answers | {"pump_model": "MC-2"}))
    assert (found["delivered_flow"], found["operating_pressure"]) == (10, 75)
    assert found["bypassed_flow"] == approx(50 * (LOADED - SLIP * 75) - 10)


def test_cylinders_keep_their_bypass_at_75_psi():
    answers = PLAIN | {"service": "cylinders", "flow": 5}
    ammonia = transfer(answers | {"fluid": "ammonia"})
    assert (values(ammonia)["bypass_setting"], ammonia["recommended"]["codes"]) == (75, ["S", "NS", "SA"])
    fails_with(answers | {"run_time": "continuous"}, "duty")
    fails_with(answers | {"bypass_setting": 50}, "bypass_too_low")


def test_co2_cylinders_take_another_kind_of_pump():
    result = fails_with(PLAIN | {"fluid": "co2", "temperature": 0, "service": "cylinders", "flow": 4}, "co2_cylinders")
    assert "piston pump" in said(result)


def test_the_service_limit_holds_at_the_operating_point():
    answers = PROPANE | {"flow": 44, "discharge": {"hose_size": 1, "hose_length": 100, "filler": "modern"}}
    result = fails_with(answers | {"speed": 1800}, "over_service_limit")
    assert values(result)["design_pressure"] == approx(2 * 15.16 + 5.4)
    assert (result["recommended"], values(result)["operating_pressure"]) == (None, 75)
    assert values(transfer(answers | {"flow": 40}))["operating_pressure"] <= 40


def test_a_small_pump_never_works_over_75_psi():
    answers = PROPANE | TRUCK | {"flow": 5, "differential_pressure": 110, "bypass_setting": 125}
    assert pick(transfer(answers)) == ("MC-1044", 1)
    fails_with(answers | {"pump_model": "EG-1Z"}, "over_pump_limit")
    fails_with(answers | {"pump_model": "EG-1Z", "differential_pressure": 30}, "over_pump_limit")  # with the hose shut


@pytest.mark.parametrize(("height", "status"), [(-5, "fails"), (-0.1, "fails"), (0, "ok")])
def test_a_pump_above_its_tank_fails_however_little_boils(height, status):
    result = transfer(PLAIN | {"temperature": 100, "flow": 40, "inlet": {"size": 3, "length": 2, "height": height}})
    assert values(result)["vapor_fraction"] < 10
    assert (result["status"], "pump_above_tank" in warnings(result)) == (status, status == "fails")


def test_the_one_third_level_counts_as_height_and_is_stated():
    answers = PROPANE | {"flow": 100, "inlet": {"size": 3, "length": 8, "height": 0.5, "one_third_level": 1} | BARE}
    result = transfer(answers)
    assert values(result)["vapor_fraction"] == 0  # it needs 8 × 0.025 + 1 ft
    assert "level_concession" in warnings(result)
    fails_with(answers | {"inlet": answers["inlet"] | {"height": -0.5, "one_third_level": 3}}, "pump_above_tank")


@pytest.mark.parametrize(
    ("fittings", "missing"),
    [
        ({}, {"no_tank_valve", "no_strainer"}),
        ({"excess_flow_valve_3in": 1}, {"no_strainer"}),
        ({"strainer_line_size": 1}, {"no_tank_valve"}),
        ({"internal_valve_3in_flanged": 1}, set()),
    ],
)
def test_a_forgotten_tank_valve_or_strainer_is_named(fittings, missing):
    result = transfer(PROPANE | {"flow": 100, "inlet": {"size": 3, "length": 2, "fittings": fittings}})
    assert warnings(result).keys() & {"no_tank_valve", "no_strainer"} == missing


@pytest.mark.parametrize(
    ("typed", "model", "nominal"),
    [
        ("ATC-2RH NSZ", "ATC-2RH", 50),
        ("atc2rh ns z", "ATC-2RH", 50),
        ("MC-2 H NS Z", "MC-2H", 50),
        ("ATC-4RF NS H", "ATC-4RHF", 150),
        ("MC-5 NS L", "MC-5L", 250),
        ("MC-2 L", "MC-2", 62.5),
        ("ATC-2L", "ATC-2L", 50),
        ("GC-1 LZ", "GC-1 LZ", 13),
        ("Model ATC-5RF(L) SNSSA", "ATC-5RF(L)", 250),
    ],
)
def test_a_model_is_read_with_its_codes(typed, model, nominal):
    result = transfer(PLAIN | {"pump_model": typed})
    assert (result["recommended"]["model"], values(result)["nominal_flow"]) == (model, nominal)


@pytest.mark.parametrize("typed", ["MC-2 NX", "MC-9", "MC-2H L", "MC-1 H", "MC-5L L", "NSZ"])
def test_an_unknown_model_or_code_is_refused(typed):
    assert faults(transfer(PLAIN | {"pump_model": typed})) == {"pump_model": "unknown_choice"}


def test_the_codes_on_the_nameplate_must_suffice():
    ten_hours = PLAIN | {"run_time": "10 h", "speed": 1200}
    assert transfer(ten_hours | {"pump_model": "ATC-2RH NSZ"})["status"] == "ok"
    assert "code Z" in fails_with(ten_hours | {"pump_model": "ATC-2RH NS"}, "codes_missing")["verdict"]
    standard = fails_with(PLAIN | {"pump_model": "MC-2", "run_time": 150}, "codes_missing")
    assert standard["recommended"]["codes"] == ["NS"]
    fails_with(PLAIN | {"fluid": "ammonia", "pump_model": "MC-2 Z"}, "wrong_seal")


def test_an_inlet_of_1_inch_takes_darcy_weisbach():
    result = transfer(PROPANE | {"flow": 10, "inlet": {"size": 1, "length": 10} | BARE})
    assert values(result)["required_height"] == approx(
        10 * 0.094, rel=0.05
    )  # the loss of 1 in pipe in published tables
    fails_with(PROPANE | {"flow": 20, "inlet": {"size": 1.25, "length": 2}}, "inlet_small")


def test_a_3_inch_hose_is_a_smooth_bore():
    velocity, weight = 0.4085 * 150 / 3**2, 0.216
    reynolds = 124 * 3 * velocity * 144 * weight / 0.101
    friction = 0.0032 + 0.221 * reynolds**-0.237  # Nikuradse's fit for smooth pipes
    result = transfer(PROPANE | {"flow": 150, "discharge": {"hose_size": 3, "hose_length": 100}})
    assert result["status"] == "ok"
    assert values(result)["design_pressure"] == approx(weight * friction * 400 * velocity**2 / 64.35, rel=0.03)


def test_a_makers_cv_is_taken_on_either_side():
    inlet = {"size": 3, "length": 0, "cv": [50]} | BARE
    assert values(transfer(PROPANE | {"flow": 50, "inlet": inlet}))["required_height"] == approx(2.31, rel=0.002)
    for typed in ([20, 40], "Cv 20; Kv 34.6"):
        result = transfer(PROPANE | {"flow": 40, "discharge.cv": typed})
        assert values(result)["design_pressure"] == approx(GRAVITY * (4 + 1), rel=0.005)


def test_a_fill_into_the_vapor_space_can_be_stated_without_a_filler():
    answers = PROPANE | {"flow": 10, "equalizing_line": False, "service": "metered", "discharge.rise": 0}
    assert values(transfer(answers))["design_pressure"] == approx(67.6)
    assert values(transfer(answers | {"discharge.fill_style": "vapor space"}))["design_pressure"] == approx(16.9)


def test_the_fill_time_is_for_80_percent_and_a_bare_volume_is_in_gallons():
    result = transfer(PLAIN | {"tank_volume": 500})
    assert result["values"]["fill_time"] == {"value": approx(60 * 400 / (50 * (LOADED - SLIP * 30))), "unit": "s"}
    cylinders = PLAIN | {"service": "cylinders", "cylinders": 3, "tank_volume": "25 gal"}
    assert values(transfer(cylinders))["fill_time"] == approx(60 * 20 / 10)


def test_a_long_fill_is_the_longest_run_unless_that_is_given():
    large = PLAIN | {"tank_volume": "5000 gal"}  # 129 minutes
    assert transfer(large)["recommended"]["codes"] == ["NS"]
    assert "fill_outlasts_run" in warnings(transfer(large | {"run_time": 60}))


def test_no_ok_breaks_a_rule_when_a_second_program_checks_it():
    results = [(case, transfer(case)) for case in transfer_rules.cases(200)]
    passed = [(case, result) for case, result in results if result["status"] == "ok"]
    assert len(passed) > 40
    assert [(case, broken) for case, result in passed if (broken := transfer_rules.broken_rules(case, result))] == []


def test_the_second_program_sees_a_broken_rule():
    case = PLAIN | {"min_temperature": 70, "max_temperature": 70, "service": "metered", "temperature": None}
    result = transfer(case | {"differential_pressure": 60})
    harder = case | {"differential_pressure": 60, "service": "bulk", "run_time": 150}
    assert transfer_rules.broken_rules(harder, result) == ["pressure limit", "duty"]
