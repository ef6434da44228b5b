"""What the paper says, and what a log, a tank or a transfer pump is held to."""

import pytest
from pytest import approx

from hydrowiz import calc
from hydrowiz.api import solve_answers
from hydrowiz.forms.evaluate import solve
from tests.support.helpers import proof, run, said, values, warnings
from tests.support.logs import hammer_log
from tests.support.user import User

ACCUMULATOR = {"delivered_volume": "1 gal", "min_pressure": 2000, "max_pressure": 3000, "separator": "bladder"}
DOSING = {"pump": "simplex", "stroke_volume": 3, "pressure": 80, "separator": "bladder"}
MAIN = {"size": "DN300", "length": 3000, "rise": 55, "flow": "90 L/s", "suction_level": 2, "delivery_level": 60}
# ρ·a·V is 6 bar.
LINE = {"fluid": "water", "size": "DN400", "length": "600 m", "wave_speed": "1297.3 m/s"}
CLOSURE = LINE | {"velocity": "0.463 m/s", "line_pressure": "10 barg"}
PROPANE = {"fluid": "propane", "temperature": 70, "flow": 30, "differential_pressure": 30}


def paper(name, answers, units="us"):
    """The text of the whole report."""
    run("calc", name, *(f"{key}={text}" for key, text in answers.items()), "--units", units, "--save", "case.toml")
    assert run("report", "case.toml", "-o", "case.txt").status == 0
    with open("case.txt", encoding="utf-8") as file:
        return " ".join(file.read().split())


def assert_its_cures_work(outcome):
    assert (outcome.result.status, bool(outcome.cures())) == ("fails", True)
    for cure in outcome.cures():
        assert solve(outcome.case.varied(cure.changes, cure.without)).status in ("ok", "not_needed")


@pytest.mark.parametrize(
    ("name", "answers"),
    [
        ("accumulator", ACCUMULATOR),
        ("pulsation", DOSING | {"fluid": "other", "specific_gravity": 0.9, "vapor_pressure": 1}),
    ],
)
def test_a_rubber_that_we_choose_meets_the_rule_for_one_that_is_typed(name, answers):
    hot = answers | {"temperature": 350}
    assert calc(name, hot | {"wetted_material": "nitrile"})["status"] == "fails"
    assert calc(name, hot)["recommended"]["wetted_materials"][0] == "FKM"
    assert calc(name, hot | {"temperature": 600})["status"] == "fails"


def test_a_liquid_that_burns_gets_nitrogen_on_all_the_paper():
    fuel, water = (MAIN | {"fluid": fluid, "separator": "none"} for fluid in ("gasoline", "water"))
    assert [calc("trip", answers, units="metric")["recommended"]["gas"] for answers in (fuel, water)] == [
        "nitrogen",
        "air",
    ]
    words = paper("trip", fuel, "metric")
    assert "a regulated nitrogen supply" in words
    assert [part for part in ("compressor", "air vessel", "air on the", "vent air", "with air") if part in words] == []


def test_air_is_not_offered_for_a_bladder_on_a_liquid_that_burns():
    assert "air may replace" in paper("pulsation", DOSING | {"fluid": "water"})
    assert "air may replace" not in paper("pulsation", DOSING | {"fluid": "methanol"})


def test_the_design_temperature_is_the_range_of_the_conditions():
    assert "Design temperature 0 °C to 40 °C" in paper("trip", MAIN, "metric")
    assert "Design temperature 32 °F to 104 °F" in paper("pulsation", DOSING)


def test_the_bill_of_materials_does_not_call_a_pvc_dampener_carbon_steel():
    acid, water = (solve_answers("pulsation", DOSING | {"fluid": fluid}, "us", ()) for fluid in ("hcl", "water"))
    assert "PVC" in acid.result.pick.materials[0].build
    assert "carbon steel" not in acid.result.pick.materials[0].build
    assert "carbon steel" in water.result.pick.materials[0].build


@pytest.mark.parametrize("size", [8.5, -8.5])
def test_any_part_of_a_log_that_passes_the_limit_fails_a_bare_line(size):
    answers = CLOSURE | {"max_pressure": 17.5, "trace": hammer_log(size=size, period=1.9, kept=0.98)}
    outcome = solve_answers("surge", answers, "metric", ())
    assert "over the limit of 17.5 barg" in said(outcome.result)
    assert_its_cures_work(outcome)


def test_a_log_does_not_fail_the_design_of_a_vessel_that_was_not_yet_there():
    assert calc("surge", CLOSURE | {"trace": hammer_log(size=8.5, period=1.9)}, units="metric")["status"] == "ok"


def test_a_logged_trip_that_passes_the_rating_fails():
    plant = LINE | {"flow": "0.03 m3/s", "suction_level": 2, "delivery_pressure": "10 barg", "inertia": 0}
    plant |= {"rating": "15 barg", "start_time": 60}
    assert calc("trip", plant, units="metric")["status"] == "not_needed"
    assert_its_cures_work(solve_answers("trip", plant | {"trace": hammer_log(-6, kept=0.98)}, "metric", ()))


def test_diagnose_says_when_a_log_passes_the_rating():
    logged = {"trace": hammer_log(), "size": "DN400", "length": 600}
    weak, strong = (calc("diagnose", logged | {"rating": rating}, units="metric") for rating in ("PN10", "PN25"))
    assert warnings(weak)["over_rating"] in said(weak)
    assert "over_rating" not in warnings(strong)


def test_a_motors_limit_on_starts_holds_in_a_fast_draw():
    well = {"flow": 10, "cut_in": 40, "cut_out": 60}
    limited = calc("booster", well | {"max_starts": 15})
    assert proof(limited)["fast_starts"] <= 15
    assert values(limited)["design_gas_volume"] == approx(2310 / (52.7 / 74.7 * ((74.7 / 54.7) ** (1 / 1.4) - 1)), 0.01)
    assert "up to 21.5 starts an hour" in said(calc("booster", well))
    small = {"max_starts": 15, "installed_gas_volume": "150 L", "installed_rating": 100}
    assert_its_cures_work(solve_answers("booster", well | small, "us", ()))


def test_a_given_fill_pressure_is_exact():
    heater = {"system_volume": 50, "max_temperature": 140, "fill_pressure": 60, "relief_pressure": 150}
    assert proof(calc("expansion", heater))["cold_fill_pressure"] == approx(60)
    loop = {"system_volume": 100, "max_temperature": 80, "fill_pressure": 1, "precharge": 1, "relief_pressure": 3}
    result = calc("expansion", loop | {"installed_gas_volume": 10, "installed_rating": 6}, units="metric")
    assert (result["status"], proof(result)["peak_pressure"]) == ("ok", approx(1.72, abs=0.01))


@pytest.mark.parametrize("cold", [{"static_height": 2}, {"fill_pressure": 0.4}])
def test_a_default_precharge_is_at_least_0_7_barg(cold):
    loop = {"system_volume": 100, "max_temperature": 70, "relief_pressure": 3}
    assert calc("expansion", loop | cold, units="metric")["recommended"]["precharge"]["value"] == approx(0.7)


def test_an_inlet_is_given_the_usual_valve_and_strainer_unless_they_are_counted():
    inlet = PROPANE | {"temperature": 20, "flow": 29, "inlet.size": 2, "inlet.length": 5, "inlet.height": 1}
    assert values(calc("transfer", inlet))["inlet_equivalent_length"] == approx(5 + 103 + 60)
    assert_its_cures_work(solve_answers("transfer", inlet, "us", ()))
    none = {"inlet.fittings.excess_flow_valve_2in": 0, "inlet.fittings.strainer_smith_w": 0}
    result = calc("transfer", inlet | none)
    assert (result["status"], values(result)["inlet_equivalent_length"]) == ("ok", approx(5))


@pytest.mark.parametrize(
    ("supply", "speed", "rated"),
    [({}, 1800, 1800), ({"supply_frequency": 60}, 1200, 1500), ({"supply_frequency": "50 Hz"}, 1500, 1800)],
)
def test_a_pump_is_picked_at_its_motors_loaded_speed(supply, speed, rated):
    result = calc("transfer", PROPANE | supply)
    pump = result["recommended"]
    assert (pump["speed"]["value"], pump["loaded_speed"]["value"]) == (speed, 0.96 * speed)
    assert values(result)["delivered_flow"] == approx(50 * (0.96 * speed / rated - 0.0039 * 30))


def test_a_fill_that_outlasts_the_run_fails():
    assert_its_cures_work(solve_answers("transfer", PROPANE | {"tank_volume": 3000, "run_time": 30}, "us", ()))


@pytest.mark.parametrize(
    ("answers", "code", "words"),
    [
        ({"fluid": "butane", "temperature": 20}, "vacuum", "falls under the atmosphere's pressure"),
        ({"temperature": -40}, "very_cold", "a build for liquid at -40 °F"),
        ({"service": "truck", "differential_pressure": 85, "bypass_setting": 100}, "high_bypass", "approval of a"),
    ],
)
def test_what_a_transfer_pump_needs_is_a_stated_part_of_the_design(answers, code, words):
    result = calc("transfer", PROPANE | answers)
    assert (result["recommended"]["special_build"], result["recommended"]["equalizing_line"]) == ([code], True)
    assert words in said(result) and "an equalizing line" in said(result)
    order = paper("transfer", PROPANE | answers).partition("Please quote item 1")[2]
    assert words in order


def test_no_charge_is_advised_that_a_hot_day_takes_past_the_nameplate():
    charge = {"precharge": 970, "temperature": 68, "rating": 1000}  # 985 psia × 564 °R / 528 °R is 1,037 psig
    assert_its_cures_work(solve_answers("precharge", charge, "us", ()))
    assert calc("precharge", charge | {"precharge": 900})["status"] == "ok"


def test_the_wizard_keeps_a_count_of_0():
    user = User()
    assert "usual tank valve and strainer" in " ".join(
        user.type("transfer\r\x1b[6~propane\r40\r100\r\r\r40\r\r\r\r\r\r\r\r3\r2\r9\r").replace("│", "").split()
    )
    screen = " ".join(user.type("smith\r0\r").replace("│", "").split())
    assert "162 ft of pipe in all" in screen
