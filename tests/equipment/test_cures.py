"""What else would serve a case: a bladder where no bellows does, and each assumption that costs a size."""

import pytest

from hydrowiz import calc
from tests.support.examples import KNOWN_EXCESS, SIMPLEX
from tests.support.helpers import applied, as_words, blocks, cures, pick, proof, run, said, solved
from tests.support.orders import request

JUST_OVER = {"delivered_volume": 34, "min_pressure": 600, "max_pressure": 900}


@pytest.mark.parametrize(
    ("application", "answers", "why"),
    [
        ("pulsation", SIMPLEX | {"fluid": "hypochlorite"}, "attacks the wetted parts"),
        ("accumulator", {"delivered_volume": "2 L", "min_pressure": "140 bar", "max_pressure": "210 bar"}, "rated"),
    ],
)
def test_a_duty_that_no_bellows_suits_gets_a_bladder_and_says_why(application, answers, why):
    result, typed = calc(application, answers), calc(application, answers | {"separator": "bladder"})
    assert (result["status"], result["recommended"]) == ("ok", typed["recommended"])
    assert why in said(result).split("no bellows suits")[1]
    assert result["defaults"]["separator"] == {"value": "bladder", "unit": "", "rule": "no bellows suits"}
    assert calc(application, answers | {"separator": "bellows"})["status"] == "fails"


def test_a_case_that_passes_has_its_cures_only_on_demand():
    assert cures(calc("accumulator", JUST_OVER)) == []
    asked = calc("accumulator", JUST_OVER, cures=True)
    assert pick(asked) == ("33", 1)
    assert "Indoors, between 59 and 77 °F, Model 32 would do." in cures(asked)
    assert any(cure.startswith("With a bladder") for cure in cures(asked))
    words = as_words(JUST_OVER)
    assert cures(run("calc", "accumulator", *words, "--cures", "--format", "json").cases[0]) == cures(asked)
    (table,) = blocks(solved("accumulator", JUST_OVER), "Cures")
    assert [row[0] for row in table.rows] == cures(asked)


def test_each_cure_brings_the_pick_that_it_names_and_a_free_assumption_is_not_named():
    outcome = solved("accumulator", JUST_OVER).with_cures()
    for cure in outcome.cures():
        assert applied(outcome, cure).pick.title in cure.message
    assert len(cures(calc("accumulator", JUST_OVER | {"delivered_volume": 25}, cures=True))) == 1


def test_when_nothing_holds_the_verdict_names_the_condition_and_the_cure_narrows_it():
    # Warmed from 40 to 104 °F, gas at 64.7 psia reaches 73 psia, which is past the limit. At 77 °F it is at 69.5.
    answers = KNOWN_EXCESS | {"max_temperature": 60, "max_pressure": 57, "excess_volume": 10}
    result = calc("thermal", answers)
    assert result["status"] == "fails" and "warmed to 104 °F" in said(result)
    assert any(cure.startswith("Indoors, between 59 and 77 °F") for cure in cures(result))


def test_no_cure_is_absurd_or_ruled_out():
    line = {"fluid": "diesel", "size": 12, "length": 6000, "initial_temperature": 40, "max_temperature": 100}
    line |= {"initial_pressure": 250, "rating": "class 150", "separator": "bellows"}
    outcome = solved("thermal", line)
    assert outcome.result.status == "fails"
    assert not [cure for cure in outcome.cures() if {"max_pressure", "max_units"} & set(cure.changes)]


def test_a_relief_valve_stays_shut_as_a_line_warms():
    assert proof(calc("thermal", KNOWN_EXCESS))["peak_pressure"] > 80
    assert proof(calc("thermal", KNOWN_EXCESS | {"relief_pressure": 80}))["peak_pressure"] <= 80
    lifts = calc("thermal", KNOWN_EXCESS | {"relief_pressure": 80, "installed_model": 16})
    assert "With the relief valve set at the limit, 100 psig, the unit passes." in cures(lifts)


def test_what_a_cryogen_asks_for_is_part_of_the_design():
    answers = SIMPLEX | {"fluid": "liquid oxygen"}
    assert calc("pulsation", answers)["recommended"]["special_build"] == ["on an uninsulated leg", "cleaned for oxygen"]
    assert "uninsulated leg" in request(solved("pulsation", answers))["Special build"]
