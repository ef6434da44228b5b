"""The answers `model` and `count`: a model that the user wants in place of the pick."""

import pytest

from hydrowiz import calc
from tests.support import surge_rerun
from tests.support.helpers import as_words, blocks, faults, pick, replayed, run, solved

LINE = {"fluid": "water", "size": 4, "length": 520, "flow": 140, "line_pressure": 60}
DUTIES = {
    "surge": LINE,
    "trip": {"size": 6, "length": 1500, "flow": 300, "suction_level": 5, "delivery_level": 100},
    "accumulator": {"delivered_volume": 20, "min_pressure": 300, "max_pressure": 450},
    "booster": {"flow": 10, "cut_in": 40, "cut_out": 60, "run_time": 60},
}


@pytest.mark.parametrize("application", DUTIES)
def test_the_second_model_is_adopted_and_the_first_can_be_gone_back_to(application):
    first = solved(application, DUTIES[application]).result
    other = first.candidates[1]
    adopted = solved(application, DUTIES[application] | other.answers)
    result = adopted.result
    assert (result.status, result.pick.model, result.pick.number) == ("ok", other.model, other.number)
    assert result.pick.materials[0].item == other.model
    assert result.pick.title in blocks(adopted, "Install")[0].title
    assert result.pick.title.split(" × ")[-1] in blocks(adopted, "Purchase specification")[0].items[0]
    assert {one.model for one in result.candidates if one.fits} == {one.model for one in first.candidates if one.fits}
    assert solved(application, DUTIES[application] | result.candidates[1].answers).result.pick == first.pick


def test_an_adopted_model_has_its_orifice_found_and_holds_in_the_plain_solver():
    result = calc("surge", LINE | {"model": "Model 15", "count": 3})
    design = surge_rerun.design_of(result)
    assert (design.model, design.count) == ("15", 3)
    assert design.return_orifice
    assert surge_rerun.in_service(LINE, design).holds(-14.7, 90)


def test_with_no_count_the_fewest_units_that_pass_are_taken():
    model, count = pick(calc("surge", LINE | {"model": 15}))
    assert model == "15"
    assert calc("surge", LINE | {"model": 15, "count": count - 1})["status"] == "fails"


def test_a_model_that_does_not_fit_fails_with_its_reason_and_nothing_is_ordered():
    outcome = solved("surge", LINE | {"model": 12, "count": 1})
    result = outcome.result
    assert (result.status, result.pick) == ("fails", None)
    assert result.verdict.startswith("Model 12 does not fit")
    assert result.candidates[0].reasons[0] in result.verdict
    assert result.candidates[1].answers == {"model": "16", "count": "1"}
    assert set(outcome.cures()[-1].without) == {"model", "count"}


def test_bad_choices_are_refused():
    unknown = calc("surge", LINE | {"model": "166"})
    assert faults(unknown) == {"model": "unknown_choice"}
    assert "'16'" in unknown["errors"][0]["message"]
    assert faults(calc("surge", LINE | {"count": 2})) == {"count": "not_applicable"}
    assert faults(calc("surge", LINE | {"model": 16, "installed_model": 16})) == {"model": "conflict"}


def test_the_name_of_a_bladder_needs_no_separator():
    result = calc("accumulator", DUTIES["accumulator"] | {"model": "50 L"})
    assert (pick(result), result["recommended"]["separator"]) == (("50 L", 1), "bladder")


def test_a_list_and_a_saved_session_keep_the_model():
    rows = "application,delivered_volume,min_pressure,max_pressure,model,count\n"
    rows += "accumulator,20 in3,300 psig,450 psig,50 L,2\n"
    assert pick(replayed("list.csv", rows)[0]) == ("50 L", 2)
    run("calc", "surge", *as_words(LINE), "model=17", "--save", "case.toml")
    assert pick(run("replay", "case.toml", "--format", "json").cases[0]) == ("17", 1)
