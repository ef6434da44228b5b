"""What the questions put first, and what the wizard assumes."""

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from hydrowiz import calc
from hydrowiz.applications import NAMES, find
from hydrowiz.applications.questions.conditions import highest_vapor_pressure
from hydrowiz.forms.case import Case
from hydrowiz.forms.evaluate import evaluate

LINE = {
    "fluid": "water",
    "pipes.1.size": "DN100",
    "pipes.1.length": "150 m",
    "flow": "30 m3/h",
    "line_pressure": "4 barg",
}


def first_keys(name):
    return [entry.key for entry in Case(find(name), {}, sides={}).entries() if entry.question.first or entry.fault]


def test_surge_first_asks_for_the_liquid_the_pipe_the_flow_the_pressure_and_the_source():
    pipe = [f"pipes.1.{key}" for key in ("material", "size", "length")]
    assert first_keys("surge") == ["fluid", *pipe, "flow", "line_pressure", "source"]


@pytest.mark.parametrize("name", [name for name in NAMES if name != "system"])
def test_the_first_questions_are_few(name):
    assert 0 < len(first_keys(name)) <= 10


def test_an_assumed_room_temperature_still_allows_for_a_hot_day():
    case = Case(find("surge"), LINE | {"room_temperature": "20 degC"})
    assert case["temperature"] == approx(293.15)
    assert highest_vapor_pressure(case) == approx(PropsSI("P", "T", 313.15, "Q", 0, "Water"), rel=1e-3)
    assert Case(find("surge"), case.answers | {"fluid": "liquid nitrogen"})["temperature"] == approx(77.36, abs=0.05)


def test_a_metric_case_that_assumes_nothing_keeps_its_meaning():
    assert calc("surge", LINE, units="metric")["defaults"]["temperature"]["value"] == approx(15.556, abs=1e-3)


def test_another_vessel_does_not_take_over_the_tag():
    (link, *_) = evaluate(find("surge"), LINE | {"source": "centrifugal pump", "tag": "SV-1"}).result.links
    assert link.application == "trip"
    assert "tag" not in link.answers
