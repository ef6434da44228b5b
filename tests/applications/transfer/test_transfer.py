"""The worked examples of bulletin AL-36, within 1%, and the rules around them."""

import re

import pytest
from pytest import approx

from hydrowiz import calc
from hydrowiz.physics.pumps import transfer
from tests.support.helpers import cures, faults, pick, published, run, solved, values, warnings

FITTINGS = {"excess_flow_valve_3in": 1, "globe_valve": 1, "elbow_90": 1, "strainer_line_size": 1}
INLET = {"size": 3, "length": 2, "fittings": FITTINGS}
A = {"fluid": "propane", "temperature": 70, "flow": 100, "inlet": INLET}
PARTS = {"meter": 1.5, "globe_valves": [1.5, 1], "hose_size": 1, "hose_length": 100, "filler": "original"}
B = {
    "fluid": "propane",
    "temperature": 100,
    "flow": 40,
    "service": "delivery truck",
    "equalizing_line": False,
    "discharge": PARTS,
}
MODERN = B | {"discharge": PARTS | {"filler": "modern"}}
PLAIN = {"fluid": "propane", "temperature": 60, "flow": 30, "differential_pressure": 30}


def holds(answers, **expected):
    result = calc("transfer", answers)
    assert {key: values(result)[key] for key in expected} == approx(expected, rel=0.01)
    return result


def test_a_the_inlet():
    result = holds(A, inlet_equivalent_length=292, required_height=8.30, required_height_darcy=9.12)
    assert (result["status"], result["recommended"]) == ("ok", None)
    for row in published("example_inlet_line"):
        if row["component"] in FITTINGS:
            assert transfer.equivalent_length(row["component"], 3) == float(row["equivalent_length_each_ft"])


@pytest.mark.parametrize(
    ("fluid", "degrees", "vapor", "status"),
    [
        ("propane", 70, 4.0, "ok"),
        ("propane", 10, 17.6, "fails"),
        ("butane", 70, 34.3, "fails"),
        ("lpg", 70, 34.3, "fails"),
    ],
)
def test_a_three_feet_short(fluid, degrees, vapor, status):
    result = holds(A | {"fluid": fluid, "temperature": degrees, "inlet": INLET | {"height": 5.3}}, vapor_fraction=vapor)
    assert result["status"] == status
    assert bool(cures(result)) == (status == "fails")


def test_table_6_within_a_point_and_a_half():
    for row in published("starved_inlet_capacity_loss"):
        liquid = transfer.saturated(row["fluid"], float(row["temperature_f"]))
        lost = 100 * transfer.vapor_fraction(liquid, float(row["head_shortfall_ft"]))
        assert lost == approx(float(row["capacity_loss_pct"]), abs=1.5), row


def test_an_inlet_is_marginal_or_flooded():
    assert "inlet_marginal" in warnings(calc("transfer", A | {"inlet": INLET | {"height": 8.5}}))
    assert list(warnings(calc("transfer", A | {"inlet": INLET | {"height": 9.5}}))) == ["preliminary"]


def test_co2_takes_no_shortfall_and_needs_an_equalizing_line():
    co2 = A | {"fluid": "co2", "temperature": 0}
    assert calc("transfer", co2 | {"inlet": INLET | {"height": 8.2}})["status"] == "fails"
    assert faults(calc("transfer", co2 | {"equalizing_line": False})) == {"equalizing_line": "unsuitable"}


def test_b_is_over_every_limit():
    printed = sum(float(row["pressure_drop_psi"]) for row in published("example_discharge_line"))
    result = holds(B, design_pressure=printed)
    assert printed == approx(175.9)
    assert result["status"] == "fails"
    assert "cannot_fill" in warnings(result)
    assert cures(result)[0].startswith("With an equalizing line")


def test_b_mended():
    holds(B | {"equalizing_line": True}, design_pressure=51.5)
    holds(MODERN, design_pressure=69.2)
    holds(MODERN | {"discharge.load_drawn": "25%"}, design_pressure=77.6)


def test_an_mc_3_at_75_psi():
    answers = {"fluid": "propane", "temperature": 100, "service": "metered", "pump_model": "MC-3", "speed": 1800}
    holds(answers | {"differential_pressure": 75}, delivered_flow=68.5, shaft_power=7.225, motor_power=7.5)


def test_an_mc_2_run_slowly():
    answers = {"fluid": "propane", "temperature": 60, "service": "metered", "pump_model": "MC-2", "speed": 1200}
    holds(answers | {"differential_pressure": 50}, nominal_flow=33.33, delivered_flow=23.83, shaft_power=1.70)


def test_an_mc_2_on_line_b():
    answers = MODERN | {"pump_model": "MC-2", "speed": 1800, "flow": None}
    result = holds(answers, delivered_flow=36.6, operating_pressure=63.9, shaft_power=3.14, motor_power=5)
    assert (result["status"], result["recommended"]["bypass_valve"]) == ("ok", "WW-114")
    assert transfer.shaft_power(50, 75) == approx(3.61, rel=0.01)


def test_an_mc_3_on_line_b_opens_its_bypass():
    result = holds(MODERN | {"speed": 1800}, delivered_flow=42.8, bypassed_flow=25.7, speed_for_flow=1243)
    assert pick(result) == ("MC-3", 1)
    assert "1,243 rpm" in warnings(result)["bypass_open"]
    assert all(candidate["fits"] != bool(candidate["reasons"]) for candidate in result["candidates"])


def test_other_fluids_multiply_only_the_parts():
    holds(B | {"fluid": "butane", "equalizing_line": True}, design_pressure=1.15 * 51.5)
    ammonia = holds(MODERN | {"fluid": "ammonia"}, design_pressure=1.21 * 38.1 + 28.2)
    assert "unsafe" in warnings(ammonia)["corrected_table"]


def test_a_long_run_takes_codes_and_ammonia_never_z():
    assert calc("transfer", PLAIN)["recommended"]["codes"] == []
    assert calc("transfer", PLAIN | {"run_time": "150 min"})["recommended"]["codes"] == ["NS"]
    assert "duty" in warnings(calc("transfer", PLAIN | {"pump_model": "MC-2", "run_time": "continuous"}))
    for run_time in ("30 min", "3 h", "continuous"):
        unit = calc("transfer", PLAIN | {"fluid": "ammonia", "run_time": run_time})["recommended"]
        assert "Z" not in unit["codes"]


def test_the_service_limits_the_pressure():
    assert "over_service_limit" in warnings(calc("transfer", PLAIN | {"differential_pressure": 41}))
    assert calc("transfer", PLAIN | {"differential_pressure": 41, "service": "metered"})["status"] == "ok"


@pytest.mark.parametrize(
    ("answers", "code"),
    [
        (PLAIN | {"pump_model": "TC-2", "run_time": "continuous"}, "long_run"),
        (PLAIN | {"pump_model": "GC-1", "fluid": "co2", "temperature": 0, "flow": 4, "run_time": 85}, "duty_unlisted"),
        (PLAIN | {"service": "delivery truck", "flow": 35}, "slow_drive"),
        (PLAIN | {"equalizing_line": False}, "no_equalizing_line"),
        (MODERN | {"service": "metered"}, "vehicle_tank"),
        (PLAIN | {"service": "cylinders", "cylinders": 12, "flow": 7}, "cylinder_flow"),
        (MODERN, "truck_sizes"),
        (PLAIN | {"fluid": "ammonia", "speed": 1800}, "bypass_lowered"),
    ],
)
def test_warnings(answers, code):
    assert code not in warnings(calc("transfer", PLAIN | {"speed": 1800, "flow": 25}))
    assert code in warnings(calc("transfer", answers))


def test_a_mixture_takes_the_worse_of_its_two_fluids():
    answers = B | {"flow": 27, "discharge": {"meter": 1.25, "filler": "modern"}, "pump_model": "MC-1044H"}
    statuses = [calc("transfer", answers | {"fluid": fluid})["status"] for fluid in ("propane", "butane", "lpg")]
    assert statuses == ["ok", "fails", "fails"]


def test_a_part_that_is_too_small_fails():
    result = calc("transfer", B | {"flow": 90, "equalizing_line": True})
    assert "too small" in warnings(result)["part_too_small"]


@pytest.mark.parametrize(
    ("changes", "field", "covers"),
    [
        ({"temperature": 130}, "temperature", "120 °F"),
        ({"fluid": "chlorine"}, "fluid", "ammonia or co2"),
        ({"inlet": INLET | {"size": 8}}, "inlet.size", "6 in"),
        (
            {"inlet": {"size": 6, "length": 2, "fittings": {"excess_flow_valve_2in": 1}}},
            "excess_flow_valve_2in",
            "2 in",
        ),
    ],
)
def test_outside_the_tables_is_refused_with_their_range(changes, field, covers):
    (error,) = calc("transfer", A | changes)["errors"]
    assert error["field"].endswith(field)
    assert covers in error["message"]


def test_each_parts_share_is_shown():
    words = ("fluid=propane", "temperature=70", "flow=100", "inlet.size=3", "inlet.length=2")
    out = run("calc", "transfer", "--full", *words, *(f"inlet.fittings.{name}=1" for name in FITTINGS)).out
    assert re.search(r"Excess-flow valve, 3 in +160 ft +4 ft +48%", out)
    assert "What helps most" in out


def test_the_duty_table_holds_for_a_small_pump_at_3600_rpm():
    answers = PLAIN | {"flow": 5, "differential_pressure": 70, "service": "cylinders", "pump_model": "MC-1"}
    assert calc("transfer", answers)["status"] == "ok"
    assert "duty" in warnings(calc("transfer", answers | {"run_time": "continuous"}))


def test_a_medium_flow_needs_a_2_inch_inlet_even_with_no_pump():
    for flow, status in ((15, "ok"), (40, "fails")):
        assert (
            calc("transfer", A | {"flow": flow, "inlet": {"size": 1.5, "length": 3, "height": 8}})["status"] == status
        )


def test_any_pump_that_works_can_be_adopted():
    offered = [candidate for candidate in solved("transfer", PLAIN).result.candidates if candidate.fits]
    for candidate in offered[::3] + offered[-2:]:
        result = solved("transfer", PLAIN | candidate.answers).result
        assert (result.status, result.pick.materials[0].item) == ("ok", candidate.model)
        assert {other.model for other in result.candidates if other.fits} == {other.model for other in offered}


def test_an_adopted_pump_is_held_to_every_rule():
    result = calc("transfer", PLAIN | {"model": "MC-1"})
    assert result["status"] == "fails" and result["recommended"] is None
    assert "left to be picked" in cures(result)[0]
    assert list(faults(calc("transfer", PLAIN | {"model": "MC-3", "pump_model": "MC-2"}))) == ["model"]
