"""What we tell a maker passes our own check, and an installed unit is never recharged to what it has lost."""

import pytest
from pytest import approx

from hydrowiz import calc
from scripts.validation.orders import sweep
from tests.support.examples import INLET, KNOWN_EXCESS, RESERVE, SIMPLEX
from tests.support.helpers import README_LINE, applied, blocks, cures, faults, pick, solved, values, warnings
from tests.support.orders import DUTIES, as_built, request

OIL_LINE = {
    "fluid": "hydraulic oil",
    "initial_temperature": 46,
    "max_temperature": 65,
    "initial_pressure": 716,
    "max_pressure": 1100,
    "size": 3,
    "length": 3228,
    "precharge": 611,
    "separator": "bellows",
    "conditions": "nominal",
}


@pytest.mark.parametrize("application", DUTIES)
def test_a_vessel_that_meets_the_request_passes_as_the_installed_unit(application):
    quoted, failed = sweep(application, 2 if application == "trip" else 10)
    assert (quoted >= 2, failed) == (True, [])


def test_the_design_volume_leaves_room_for_the_liquid():
    # With a high limit the gas laws ask for little more than the 600 in³, but a bellows takes in only 60% of itself.
    answers = KNOWN_EXCESS | {"max_pressure": 900, "conditions": "nominal"}
    found = values(calc("thermal", answers))
    assert max(found["required_gas_volume"], found["warm_gas_volume"]) < 720
    assert found["design_gas_volume"] == approx(600 / 0.6, rel=0.003)
    nameplate = {"installed_rating": 1000}
    statuses = [calc("thermal", answers | nameplate | {"installed_gas_volume": size})["status"] for size in (990, 1005)]
    assert statuses == ["fails", "ok"]


def test_where_nothing_fits_the_request_is_for_a_unit_that_passes_or_names_no_size():
    asked = request(solved("thermal", OIL_LINE))
    assert calc("thermal", OIL_LINE | as_built(asked))["status"] == "ok"
    too_wide_for_a_bellows = RESERVE | {"precharge": 500, "separator": "bellows"}
    assert "Volume of each, at least" not in request(solved("accumulator", too_wide_for_a_bellows))


def test_the_request_stands_alone():
    asked = request(
        solved("thermal", KNOWN_EXCESS | {"max_pressure": 300, "code_stamp": "ASME", "connection": "flanged"})
    )
    # At 200 °F a steel flange keeps 1,360 of its 1,480 psig, and the vessel is taken to lose as much.
    assert (asked["Design pressure, at least"], asked["Design temperature"]) == ("326.5 psig", "32 °F to 200 °F")
    assert "class 300" in asked["Port"]  # class 150 is good for 260 psig at 200 °F
    assert "316L" in asked["Wetted parts"]
    assert "Section VIII" in asked["Design code"]


@pytest.mark.parametrize(("separator", "most"), [("bellows", 0.6), ("bladder", 0.75)])
def test_a_nameplate(separator, most):
    plate = RESERVE | {"separator": separator, "installed_gas_volume": "50 gal", "installed_rating": 3000}
    result = calc("accumulator", plate)
    assert (result["status"], pick(result)) == ("ok", ("nameplate", 1))
    assert result["defaults"]["installed_max_displacement"]["value"] == approx(most * 50 * 231)
    for worse in (
        {"installed_rating": 2900},
        {"installed_gas_volume": "30 gal"},
        {"installed_max_displacement": "15 gal"},
    ):
        assert calc("accumulator", plate | worse)["status"] == "fails"


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"installed_gas_volume": 500}, {"installed_rating": "missing"}),
        ({"installed_rating": 3000}, {"installed_rating": "not_applicable"}),
        (
            {"installed_gas_volume": 500, "installed_rating": 3000, "installed_model": 43},
            {"installed_gas_volume": "conflict"},
        ),
        (
            {"installed_gas_volume": 500, "installed_rating": 3000, "installed_max_displacement": 600},
            {"installed_max_displacement": "contradiction"},
        ),
    ],
)
def test_half_a_nameplate_is_refused(changes, expected):
    assert faults(calc("accumulator", RESERVE | changes)) == expected


def test_bladders_run_to_100_cubic_meters():
    result = calc("thermal", KNOWN_EXCESS | {"excess_volume": "24 m3", "separator": "bladder"}, units="us")
    assert pick(result) == ("100000 L", 1)


@pytest.mark.parametrize(
    ("application", "answers", "best"),
    [
        ("surge", README_LINE | {"installed_model": 17}, 91),
        ("pulsation", SIMPLEX | {"installed_model": 12}, 81),
        ("thermal", KNOWN_EXCESS | {"installed_model": 16}, 50),
    ],
)
def test_a_unit_found_flat_is_charged_to_its_best_precharge(application, answers, best):
    result = calc(application, answers | {"precharge": 0})
    assert (result["status"], result["recommended"]["precharge"]["value"]) == ("fails", 0)
    assert values(result)["best_precharge"] == approx(best)
    outcome = solved(application, answers | {"precharge": 0})
    steps = " ".join(blocks(outcome, "Install")[1].items)
    assert f"({best} psig at" in steps
    assert request(outcome)["Precharge"].startswith(f"{best} psig")
    link = next(link for link in outcome.result.links if link.application == "precharge")
    reading = calc("precharge", {**link.answers, "gauge_reading": 0, "charging_temperature": 60})
    assert (reading["status"], list(warnings(reading))) == ("fails", ["add"])


def test_a_reading_against_no_precharge_is_never_good_but_on_a_pumps_inlet():
    flat = {"precharge": 0, "gauge_reading": 0, "charging_temperature": 60}
    result = calc("precharge", flat)
    assert (result["status"], list(warnings(result))) == ("fails", ["no_precharge"])
    assert "nameplate" in result["verdict"]
    assert "good" in warnings(calc("precharge", flat | {"suction_unit": True}))
    link = next(link for link in solved("suction", INLET).result.links if link.application == "precharge")
    answers = {**link.answers, "gauge_reading": link.answers["precharge"], "charging_temperature": 60}
    assert calc("precharge", answers)["status"] == "ok"


def test_a_limit_just_over_a_rating_is_cured_by_lowering_it():
    outcome = solved("thermal", OIL_LINE)
    changes = [cure for cure in outcome.cures() if cure.can_be_applied]
    assert {"max_pressure": "1000 psig"} in [cure.changes for cure in changes]
    assert all(applied(outcome, cure).status == "ok" for cure in changes)
    assert any("lowered to 1,000 psig" in cure for cure in cures(calc("thermal", OIL_LINE)))


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"gas_temperature": 40}, "The maker's formula"),
        ({}, "Gas that warms with the line"),
        ({"max_pressure": 900, "excess_volume": 650}, "The liquid to be taken in"),
        ({"excess_volume": 1}, "No smaller size is offered"),
        ({"excess_volume": 1, "connection_size": 3}, "The width of the port"),
    ],
)
def test_the_verdict_names_the_rule_that_set_the_size(changes, rule):
    assert rule in calc("thermal", KNOWN_EXCESS | changes | {"conditions": "nominal"})["verdict"]


def test_a_rating_with_little_margin_is_warned_of_unless_a_relief_valve_is_given():
    tight = {"delivered_volume": 10, "min_pressure": 700, "max_pressure": 950}
    assert "1,000 psig" in warnings(calc("accumulator", tight))["rating_margin"]
    for changes in ({"max_pressure": 900}, {"relief_pressure": 1000}):
        assert "rating_margin" not in warnings(calc("accumulator", tight | changes))


def test_the_installation_follows_the_selected_model():
    outcome = solved("thermal", KNOWN_EXCESS)
    second = outcome.result.candidates[1].model
    assert blocks(outcome, "Install", 1)[0].title == f"Installation of Model {second}"
