"""A pipe's rating and its material decide the status in every duty, and each failure has a cure that works."""

import pytest
from pytest import approx

from hydrowiz import calc
from tests.support.helpers import assert_cured, faults, proof, solved, values, warnings

WATER = {"fluid": "water"}
MAIN = {"length": 3000, "rise": 55, "flow": "90 L/s", "suction_level": 2, "delivery_level": 60}
TRIPLEX = {"pump": "triplex", "bore": 2, "stroke": 3, "speed": 150}
BLOCKED_IN = WATER | {"length": 200, "initial_temperature": 60, "max_temperature": 100}
LOOP = {"max_temperature": 100, "fill_pressure": 30, "relief_pressure": 100, "length": 500}
THIN_STEEL = {"size": 24, "schedule": 10}
GRP = WATER | {"outside_diameter": 220, "wall": 5, "material": "grp", "elastic_modulus": "10 GPa", "length": 100}
GRP_SURGE = GRP | {"flow": "20 L/s", "line_pressure": 10}


def highest(result):
    return (proof(result) if result["recommended"] else values(result))["line_peak_pressure"]


FAILURES = [
    ("surge", "us", WATER | THIN_STEEL | {"length": 2000, "flow": 2000, "line_pressure": 1400}, "over_rating"),
    ("thermal", "us", BLOCKED_IN | THIN_STEEL | {"initial_pressure": 500}, "over_rating"),
    (
        "surge",
        "us",
        WATER | {"size": 6, "material": "hdpe", "schedule": "DR11", "length": 1000, "flow": 100, "line_pressure": 170},
        "over_rating",
    ),
    ("trip", "metric", MAIN | {"size": 315, "material": "hdpe", "schedule": "SDR21"}, "over_rating"),
    ("pulsation", "us", TRIPLEX | {"pressure": 250, "size": 2, "length": 30, "material": "pvc"}, "over_rating"),
    ("pulsation", "us", TRIPLEX | {"pressure": 350, "size": 2, "length": 30, "rating": "class 150"}, "over_rating"),
    ("surge", "metric", GRP_SURGE | {"temperature": 150, "rating": "PN16"}, "over_rating"),
    ("surge", "metric", GRP_SURGE | {"temperature": 150, "rating": "16 bar"}, "over_rating"),
    ("pipe", "us", {"size": 2, "material": "pvc", "temperature": 180, "flow": 50}, "over_rating"),
    ("expansion", "us", LOOP | {"size": 2, "material": "pvc", "max_temperature": 180}, "over_rating"),
    (
        "surge",
        "us",
        {"fluid": "toluene", "material": "pvc", "size": 2, "length": 500, "flow": 60, "line_pressure": 100},
        "pipe_material",
    ),
    ("surge", "us", {"fluid": "bleach", "size": 2, "length": 500, "flow": 60, "line_pressure": 100}, "pipe_material"),
    ("expansion", "us", LOOP | {"size": 2, "material": "cpvc", "fluid": "propylene glycol 40%"}, "pipe_material"),
    ("trip", "metric", MAIN | {"size": "12 in", "material": "pvc", "fluid": "gasoline"}, "pipe_material"),
    (
        "suction",
        "us",
        TRIPLEX
        | {"fluid": "acetone", "size": 4, "length": 5, "material": "pvc", "liquid_level": 20, "npsh_required": 5},
        "pipe_material",
    ),
    (
        "thermal",
        "us",
        BLOCKED_IN | {"fluid": "hcl", "size": 6, "material": "pvc", "initial_pressure": 900},
        "over_rating",
    ),
    ("pipe", "us", {"size": 1, "material": "copper", "fluid": "ammonia"}, "pipe_material"),
    ("pipe", "us", {"size": 1, "fluid": "methanol", "temperature": -80}, "pipe_material"),
]


@pytest.mark.parametrize(("name", "units", "answers", "code"), FAILURES)
def test_a_line_that_no_vessel_can_mend_fails_and_each_cure_works(name, units, answers, code):
    outcome = solved(name, answers, units)
    assert (outcome.result.status, [check.code for check in outcome.result.checks]) == ("fails", [code])
    assert_cured(outcome, outcome.cures())


def test_every_weak_section_is_mended_and_no_other():
    sections = [{"size": 4}, {"size": 4, "material": "pvc"}, {"size": 4, "rating": "class 150"}]
    pipes = [section | {"length": 99} for section in sections]
    outcome = solved("surge", WATER | {"pipes": pipes, "flow": 50, "line_pressure": 300})
    assert {key.split(".")[1] for key in outcome.cures()[0].changes} == {"2", "3"}


@pytest.mark.parametrize(
    ("answers", "rating"),
    [
        ({"material": "ductile iron", "size": 8, "length": 2000, "flow": 800, "line_pressure": 300}, 350),
        ({"material": "pvc", "size": 2, "schedule": 80, "length": 100, "flow": 40, "line_pressure": 220}, 242.6),
        (THIN_STEEL | {"length": 2000, "flow": 4000, "line_pressure": 300}, 364.6),
    ],
)
def test_the_pipes_own_rating_caps_the_default_limit(answers, rating):
    result = calc("surge", WATER | answers)
    assert result["status"] == "ok"
    assert highest(result) <= result["defaults"]["max_pressure"]["value"] == approx(rating, abs=0.1)


def test_a_metal_wall_never_becomes_the_default_limit():
    assert faults(calc("surge", WATER | {"size": 4, "length": 500, "flow": 100, "line_pressure": 20})) == {
        "max_pressure": "missing"
    }
    assert calc("trip", MAIN | {"size": "DN300"}, units="metric")["defaults"]["max_pressure"]["value"] < 11


@pytest.mark.parametrize(
    ("pipe", "pressure", "cap"),
    [
        ({"size": 4, "rating": "class 150"}, 250, 1.33 * 285),
        ({"size": 4, "material": "pvc", "schedule": "SDR26"}, 155, 1.6 * 160),
        ({"size": 4, "material": "pe4710", "schedule": "DR21"}, 99, 2 * 100),
        ({"size": 4, "material": "cast iron", "rating": "150 psig"}, 100, 150),
    ],
)
def test_a_typed_limit_is_capped_at_the_allowance_for_a_rare_event(pipe, pressure, cap):
    result = calc("surge", WATER | pipe | {"length": 500, "flow": 500, "line_pressure": pressure, "max_pressure": 900})
    assert result["status"] in ("ok", "not_needed")
    assert highest(result) <= cap
    assert f"capped at {cap + 1e-6:.4g} psig, not 900 psig" in warnings(result)["over_rating"]


def test_a_typed_limit_is_capped_in_the_other_duties():
    trip = calc("trip", MAIN | {"size": "DN300", "rating": "PN10", "max_pressure": 30}, units="metric")
    assert "capped at 13.3 barg" in warnings(trip)["over_rating"]
    assert highest(trip) <= 13.3
    flanged = {"size": 2, "rating": "class 150"}
    thermal = calc("thermal", BLOCKED_IN | flanged | {"initial_pressure": 100, "max_pressure": 2000})
    assert "capped at 379.1 psig" in warnings(thermal)["over_rating"]
    assert proof(thermal)["peak_pressure"] <= 1.33 * 285
    for band in ({"pulsation": 30}, {"min_pressure": 200, "max_pressure": 500}):
        ripple = calc("pulsation", TRIPLEX | flanged | band | {"length": 30, "pressure": 270})
        assert "capped at 285 psig" in warnings(ripple)["over_rating"]
        assert highest(ripple) <= 285


def test_flange_class_names_the_least_class_that_the_line_needs():
    line = WATER | {"size": 4, "length": 500, "flow": 20}
    assert [values(calc("surge", line | {"line_pressure": p}))["flange_class"] for p in (200, 270)] == [150, 300]
    assert values(calc("surge", line | {"line_pressure": 210, "material": "316L"}))["flange_class"] == 300
    assert "flange_class" not in values(calc("surge", line | {"line_pressure": 100, "material": "pvc"}))
    assert values(calc("thermal", BLOCKED_IN | {"size": 2, "initial_pressure": 800}))["flange_class"] == 600


def test_a_wall_that_two_plastics_share_needs_its_material():
    line = WATER | {"size": 6, "schedule": "SDR 21", "length": 1000, "flow": 250, "line_pressure": 60}
    assert faults(calc("surge", line)) == {"pipes.1.material": "missing"}
    assert calc("surge", line | {"material": "pvc"})["status"] == "ok"
    assert faults(calc("trip", MAIN | {"size": 315, "schedule": "PN16"}, units="metric")) == {
        "pipes.1.material": "missing"
    }


@pytest.mark.parametrize("rating", [{}, {"rating": "PN16"}])
def test_warm_grp_needs_its_makers_rating(rating):
    warm = GRP_SURGE | {"temperature": 70}
    assert faults(calc("surge", warm | rating, units="metric")) == {"pipes.1.rating": "missing"}
    assert calc("surge", warm | {"rating": "14 bar"}, units="metric")["status"] == "not_needed"


def test_a_lined_pipe_is_not_attacked():
    acid = {"size": 2, "fluid": "hydrochloric acid"}
    assert calc("pipe", acid)["status"] == "fails"
    lined = calc("pipe", acid | {"lined": "yes"})
    assert (lined["status"], lined["warnings"]) == ("ok", [])


@pytest.mark.parametrize(
    ("name", "answers"),
    [
        ("surge", {"size": 4, "length": 2000, "flow": 60, "line_pressure": 150}),
        ("thermal", BLOCKED_IN | {"size": 2, "initial_pressure": 150, "expansion_coefficient": 0.0016}),
    ],
)
def test_a_light_liquid_needs_its_vapor_pressure(name, answers):
    light = answers | {"fluid": "other", "specific_gravity": 0.51}
    assert faults(calc(name, light)) == {"vapor_pressure": "missing"}
    assert faults(calc(name, light | {"vapor_pressure": 110})) == {}
    assert faults(calc(name, light | {"specific_gravity": 0.8})) == {}
