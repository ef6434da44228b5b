"""The rules of the pick, and properties that hold for any case."""

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from hydrowiz import calc
from hydrowiz.forms.catalog import hydropad
from hydrowiz.units import si
from tests.support import cases
from tests.support.examples import SIMPLEX
from tests.support.helpers import GUIDE_SURGE, README_LINE, cures, faults, pick, proof, values, warnings

MODELS = {model.name: model for model in hydropad()}


@given(cases.vessel_cases())
def test_a_pick_covers_its_duty_and_is_the_first_by_rank(case):
    result = calc(*case)
    assume(result["status"] == "ok" and result["recommended"]["separator"] == "bellows")
    fitting = [(MODELS[c["model"]], c["count"]) for c in result["candidates"] if c["fits"]]
    ranks = [(count, count * model.weight) for model, count in fitting]
    assert ranks == sorted(ranks)
    assert pick(result) == (fitting[0][0].name, fitting[0][1])
    found = values(result)
    needs = [found.get(f"{name}_gas_volume", 0) for name in ("required", "warm")]
    assert max(needs) * (1 - 1e-6) <= found["design_gas_volume"] <= result["recommended"]["gas_volume"]["value"]
    for model, count in fitting:
        assert count * model.gas_volume / si.CUBIC_INCH >= max(needs) * (1 - 1e-6)
    model, count = fitting[0]
    assert proof(result)["peak_pressure"] <= model.rating / si.PSI * (1 + 1e-6)
    # Worked out afresh, since a reported intake could have been cut off at the stop. Gas that is squeezed quickly
    # to the peak takes in the least, and real nitrogen's exponent is under 2 at these pressures.
    precharge, peak = result["recommended"]["precharge"]["value"] + 14.7, proof(result)["peak_pressure"] + 14.7
    warming = 1.25 if case[0] == "thermal" else 1
    least_share = 1 - (min(warming * precharge / peak, 1)) ** 0.5
    volume = count * model.gas_volume / si.CUBIC_INCH
    assert least_share * volume <= proof(result)["displacement"] < count * model.max_displacement / si.CUBIC_INCH
    assert len(result["candidates"]) == 35 or "speed" in case[1]  # which lists only the best few that fit
    assert all(any(map(str.isdigit, "".join(c["reasons"]))) for c in result["candidates"] if not c["fits"])


@given(cases.vessel_cases())
def test_the_pick_passes_as_an_installed_unit(case):
    application, answers = case
    unit = calc(application, answers)["recommended"]
    assume(unit)
    installed = {"installed_model": unit["model"], "installed_count": unit["count"], "separator": unit["separator"]}
    installed["precharge"] = f"{unit['precharge']['value']:.4g} psig"
    if orifice := unit.get("return_orifice"):
        installed["return_orifice"] = orifice["value"]
    assert calc(application, answers | installed | {"connection_size": unit["connection_size"]})["status"] == "ok"


def scaled(text, factor):
    number, unit = text.split()
    return f"{float(number) * factor} {unit}"


@pytest.mark.parametrize(
    ("application", "key"),
    [
        *(("surge", "flow"), ("surge", "length"), ("pulsation", "flow"), ("suction", "flow")),
        *(("thermal", "length"), ("thermal", "max_temperature"), ("accumulator", "delivered_volume")),
    ],
)
@given(st.data(), st.floats(1, 1.3))
def test_more_flow_length_or_heat_never_lowers_the_hand_volume(application, key, data, factor):
    answers = data.draw(cases.ANSWERS[application])
    less, more = (calc(application, answers | {key: scaled(answers[key], by)}) for by in (1, factor))
    assert values(more)["required_gas_volume"] >= values(less)["required_gas_volume"] * (1 - 1e-9)


@given(cases.any_cases())
def test_units_change_no_result(case):
    application, answers = case
    us = calc(application, answers)
    assert us["status"] != "invalid"
    shown = calc(application, answers, units="metric")
    typed = calc(application, {key: cases.in_metric(text) for key, text in answers.items()})
    for other in (shown, typed):
        assert (other["status"], pick(other), set(warnings(other))) == (us["status"], pick(us), set(warnings(us)))
    assert values(typed) == approx(values(us), rel=1e-4, abs=1e-6)
    for key, item in us["values"].items():
        assert shown["values"][key]["value"] == approx(cases.to_metric(item["value"], item["unit"])[0], abs=1e-6)


def test_units_in_parallel_up_to_the_most_allowed():
    long = GUIDE_SURGE | {"length": 3600, "separator": "bellows"}
    assert pick(calc("surge", long)) == ("18", 3)
    result = calc("surge", long | {"max_units": 2})
    assert (result["status"], result["recommended"]) == ("fails", None)
    assert "With more units in parallel, 3 × Model 18 fits." in cures(result)


def test_an_intake_past_the_stop_fails_and_is_reported_whole():
    # Between 65 and 215 psia the gas shrinks to 30% of the vessel, where a bellows stops at 40%.
    answers = {"delivered_volume": 10, "min_pressure": 150, "max_pressure": 200, "precharge": 50, "installed_model": 12}
    result = calc("accumulator", answers | {"conditions": "nominal"})
    assert result["status"] == "fails"
    assert proof(result)["displacement"] == approx(200 * (1 - 64.7 / 214.7), rel=0.005)


def test_the_rating_covers_the_relief_setting():
    assert calc("pulsation", SIMPLEX | {"relief_pressure": 250})["recommended"]["rating"]["value"] >= 250


def test_the_housing_follows_the_temperature():
    cold = README_LINE | {"fluid": "methanol", "temperature": -40}
    assert calc("surge", cold)["recommended"]["housing"] == "stainless"
    result = calc("surge", cold | {"housing": "carbon steel"})
    assert result["status"] == "fails"
    assert any("stainless" in cure for cure in cures(result))


@pytest.mark.parametrize("grade", ["SS316L", "316 SS", "304"])
def test_a_grade_of_stainless_names_the_housing(grade):
    assert calc("pulsation", SIMPLEX | {"housing": grade})["recommended"]["housing"] == "stainless"


def test_a_precharge_is_also_given_at_20_c():
    unit = calc("pulsation", SIMPLEX | {"temperature": 160})["recommended"]
    assert unit["precharge_at_20c"]["value"] + 14.7 == approx(95.7 * 527.67 / 619.67, rel=0.003)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"connection": "weld"}, "connection_on_request"),
        ({"viscosity": "11000 SSU"}, "viscous"),
        ({"installed_model": 36}, "catalog_misprint"),
        ({"installed_model": 12}, "precharge_assumed"),
        ({"size": 2, "length": 10, "material": "pvdf", "temperature": 150}, "hot_plastic"),
    ],
)
def test_warnings(changes, code):
    assert code not in warnings(calc("pulsation", SIMPLEX))
    result = calc("pulsation", SIMPLEX | changes)
    assert result["status"] == "ok"
    assert code in warnings(result)


def test_a_lighter_choice_is_pointed_out():
    result = calc("surge", README_LINE | {"length": 4000})
    assert pick(result) == ("175", 1)
    assert "3 × Model 16 also fits, and weighs 1,050 lb against 2,200" in warnings(result)["lighter_choice"]


def test_a_pipe_that_a_cryogen_would_ruin_is_refused():
    changes = {"fluid": "liquid oxygen", "material": "pvc"}
    assert faults(calc("surge", README_LINE | changes)) == {"pipes.1.material": "unsuitable"}


@pytest.mark.parametrize(
    ("separator", "title", "name"), [("bellows", "Model 17", "17"), ("bladder", "200 L bladder", "200 L")]
)
def test_a_unit_can_be_named_as_a_result_names_it(separator, title, name):
    assert pick(calc("surge", README_LINE | {"separator": separator, "installed_model": title})) == (name, 1)
