"""The relief valve beside a thermal result, a tank with no pipe, and the pipe's rating."""

import math

from CoolProp.CoolProp import PropsSI
from pytest import approx

from hydrowiz import calc
from tests.support.examples import AMMONIA, GUIDE_THERMAL, holds
from tests.support.helpers import as_words, cures, faults, run, values, warnings

WARMING = {"initial_temperature": 15, "max_temperature": 50, "initial_pressure": 5}
EXCHANGER = WARMING | {
    "extra_volume": 500,
    "expansion_coefficient": 0.0009,
    "specific_gravity": "800 kg/m3",
    "specific_heat": 2100,
    "heat_input": 50,
    "max_pressure": 10,
}


def thermal(answers):
    return calc("thermal", answers, units="metric")


def test_the_worked_example():
    holds(thermal(EXCHANGER), relief_flow=1.607, relief_area=0.785)
    holds(thermal(EXCHANGER | {"relief_pressure": 40}), relief_area=0.785 / 2)


def test_the_sun_on_a_pipe_is_the_default_heat_input():
    result = thermal(WARMING | {"fluid": "water", "size": "4", "length": 100})
    watts = 1000 * 0.1143 * 100
    cold, warm = (PropsSI("D", "T", kelvins, "Q", 0, "Water") for kelvins in (288.15, 323.15))
    holds(result, relief_flow=60_000 * (cold / warm - 1) / 35 * watts / (cold * 4181))


def test_the_usual_small_valve_is_named_only_where_it_covers_the_flow():
    def output(**changes):
        words = as_words(EXCHANGER | changes)
        return " ".join(run("calc", "thermal", "--full", "--units", "metric", *words).out.split())

    assert "1 in valve covers that" in output()
    assert "1 in valve is too small" in output(heat_input=5000)  # 78.5 mm², twice its orifice
    assert "1 in valve covers that" in output(heat_input=2000)
    assert "1 in valve is too small" in output(heat_input=2000, viscosity="5000 cSt")


def test_a_valve_that_cannot_be_sized_is_left_out_with_a_note():
    result = calc("thermal", GUIDE_THERMAL)
    assert "relief_flow" not in values(result)
    assert "specific heat" in warnings(result)["relief_unsized"]


def test_a_case_that_fails_gets_the_valve_as_a_cure_and_a_flashing_liquid_is_warned_of():
    result = calc("thermal", AMMONIA | {"max_temperature": 130, "max_pressure": 330})
    assert "two-phase" in warnings(result)["relief_flashes"]
    assert "relief valve" in cures(result)[-1]
    assert "covers" not in cures(result)[-1]


def test_a_tank_with_no_pipe():
    holds(thermal(EXCHANGER), line_volume=500, liquid_growth=500 * 35 * 0.0009)
    with_pipe = thermal(EXCHANGER | {"inside_diameter": 100, "wall": 5, "length": 10})
    holds(with_pipe, line_volume=500 + math.pi / 4 * 100)
    for volume in ({}, {"extra_volume": 0}):
        assert list(faults(thermal(WARMING | {"fluid": "water"} | volume))) == ["extra_volume"]


def test_a_heating_loop_is_sent_to_the_expansion_tank():
    loop = WARMING | {"fluid": "water", "extra_volume": 2000, "max_temperature": 80}
    assert "expansion" in warnings(thermal(loop))["heating_loop"]
    assert "heating_loop" not in warnings(thermal(loop | {"fluid": "diesel"}))


def test_the_pipes_rating_caps_the_limit():
    line = WARMING | {"fluid": "diesel", "size": "2", "length": 100, "rating": "6.5 barg"}
    assert thermal(line)["defaults"]["max_pressure"]["value"] == approx(6.5)
    assert "over_rating" in warnings(thermal(line | {"max_pressure": 8}))
    over = thermal(line | {"initial_pressure": 7, "max_temperature": 15.01})
    assert (over["status"], "rated 6.5 barg" in over["verdict"]) == ("fails", True)


def test_a_valve_that_is_set_over_the_limit_is_not_offered_in_place_of_the_vessel():
    answers = "fluid=diesel size=4 length=500 initial_pressure=50 initial_temperature=40 max_temperature=100"
    printed = run("calc", "thermal", "--full", *answers.split(), "max_pressure=150", "relief_pressure=300").out
    assert "alone it would not protect the line" in " ".join(printed.split())
