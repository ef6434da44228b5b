"""Pipe ratings, against the standards' figures, and what they do to a limit."""

import pytest
from pytest import approx

from hydrowiz import calc
from hydrowiz.applications.common import liquid, piping, ratings
from hydrowiz.applications.common.pipe_sections import sections_of
from hydrowiz.core import readers
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Application, NoDefault, Question, Step
from hydrowiz.units import si
from tests.support.helpers import faults, values, warnings

PSI_PER_BAR = si.BAR / si.PSI
PN10 = {"size": "110 mm", "schedule": "SDR17", "material": "PE100"}
LINE = Application(
    "line",
    "Line",
    "",
    [
        Step(
            "",
            [
                *(liquid.fluid_question("water"), liquid.TEMPERATURE, liquid.GRAVITY),
                piping.pipes_question("outward", piping.RISE),
                *piping.FOR_ALL_SECTIONS,
                Question("max_pressure", "Max pressure", readers.pressure(), "", optional=True),
            ],
        )
    ],
    solve=None,
)


def line(*sections, **answers):
    for number, section in enumerate(sections, 1):
        answers |= {f"pipes.{number}.{key}": text for key, text in ({"length": "100 m"} | section).items()}
    case = Case(LINE, answers | {"specific_gravity": "1000 kg/m3"}, units="metric")
    assert case.faults() == []
    return case


def barg(number):
    return si.ATMOSPHERE + number * si.BAR


@pytest.mark.parametrize(
    ("answers", "psig"),
    [
        (PN10, 10 * PSI_PER_BAR),
        (PN10 | {"material": "hdpe", "temperature": "30 C"}, 8.7 * PSI_PER_BAR),
        (PN10 | {"material": "PE80", "temperature": "40 C"}, 0.74 * 8 * PSI_PER_BAR),
        (PN10 | {"rating": "PN16"}, 10 * PSI_PER_BAR),
        (PN10 | {"rating": "8 bar"}, 8 * PSI_PER_BAR),
        ({"size": 6, "schedule": "DR11"}, 200),
        ({"size": 6, "schedule": "SDR21", "material": "pvc"}, 200),
        ({"size": 6, "schedule": "SDR21", "material": "pvc", "temperature": 120}, 80),
        ({"size": 6, "schedule": "SDR21", "material": "pvc", "rating": "150#"}, 150),
        ({"size": 8, "schedule": "DR18"}, 235),
        ({"size": 2, "schedule": 80, "material": "pvc"}, 404),
        ({"size": 8, "schedule": "class 350"}, 350),
        ({"size": 4, "rating": "class 150"}, 285),
        ({"size": 4, "rating": "ANSI 300 RF", "temperature": 200}, 680),
        ({"size": 4, "rating": "600 lb", "temperature": 250}, 1335),
        ({"size": 4, "rating": "Cl. 150", "material": "316", "temperature": 200}, 235),
        ({"size": 4, "rating": "class 900", "material": "304"}, 2160),
        ({"size": 4, "rating": "PN 16"}, 16 * PSI_PER_BAR),
    ],
)
def test_a_sections_rating(answers, psig):
    assert values(calc("pipe", answers))["rating"] == approx(psig, rel=2e-3)


def test_metal_has_no_rating_by_itself_and_hot_plastic_has_none():
    assert "rating" not in values(calc("pipe", {"size": 8, "material": "ductile iron"}))
    assert "too hot" in warnings(calc("pipe", {"size": 2, "material": "pvc", "temperature": 150}))["over_rating"]
    assert "usually rated" in warnings(calc("pipe", PN10 | {"rating": "16 bar"}))["pipe_rating"]


def test_a_rating_that_could_be_misread_is_refused():
    assert faults(calc("pipe", {"size": 4, "rating": 150}, units="metric")) == {"rating": "ambiguous_unit"}
    assert faults(calc("pipe", {"size": 4, "rating": "class 125"})) == {"rating": "unknown_choice"}


def test_a_rating_holds_at_its_sections_own_height():
    case = line({"size": "4", "rise": "-30 m"}, PN10 | {"rise": "-10 m"})
    assert ratings.line_rating(case).pressure == approx(barg(10) - 1000 * si.GRAVITY * 40)
    assert ratings.line_rating(case, flows_away=False).pressure == approx(barg(10) + 1000 * si.GRAVITY * 30)
    assert ratings.line_rating(case).section == 1
    assert ratings.line_rating(line({"size": "4"})) is None


def test_the_rating_caps_the_default_limit():
    def no_rule():
        raise NoDefault

    rating = ratings.line_rating(line(PN10))
    assert ratings.capped_limit(rating, barg(4), lambda: barg(6), "usual") == (barg(6), "usual")
    assert ratings.capped_limit(rating, barg(8), lambda: barg(12), "usual").value == approx(barg(10))
    assert ratings.capped_limit(rating, barg(1), no_rule, "usual").value == approx(barg(10))


def test_a_working_pressure_over_the_rating_fails_and_a_typed_limit_only_warns():
    case, typed = line(PN10), line(PN10, max_pressure="13 bar")
    rating = ratings.line_rating(case)
    assert [ratings.working_check(case, rating, barg(p)).passed for p in (9.9, 10, 20)] == [True, False, False]
    assert ratings.working_failure(typed, rating, barg(10)) is None
    assert "rated 10 barg" in ratings.working_failure(typed, rating, barg(12)).message
    assert ratings.limit_warning(typed, rating, barg(13)).code == "over_rating"
    assert ratings.limit_warning(typed, rating, barg(10)) is None


def test_a_top_level_modulus_serves_every_section_that_has_none():
    case = line({"size": "4"}, {"size": "4", "elastic_modulus": "100 GPa"}, elastic_modulus="150 GPa")
    assert [section.pipe.material.elastic_modulus for section in sections_of(case)] == [150e9, 100e9]
