"""A number with no unit takes the case's unit system only when that is sure."""

from pathlib import Path

import pytest

from hydrowiz import calc
from hydrowiz.ui.opening import Unopenable
from hydrowiz.ui.workspace import Workspace
from tests.support.helpers import as_words, faults, replayed, run, values

PIPE = {"size": 4, "flow": "60 m3/h", "length": "600 m", "temperature": 90}


def test_a_bare_number_among_metric_answers_is_refused_with_both_readings():
    (fault,) = calc("pipe", PIPE)["errors"]
    assert (fault["field"], fault["code"]) == ("temperature", "bare_number")
    assert "90 degF or 90 degC" in fault["message"]
    assert faults(calc("pipe", {"size": "DN100", "flow": 60})) == {"flow": "bare_number"}


@pytest.mark.parametrize(("units", "typed"), [("us", "90 F"), ("metric", "90 C")])
def test_a_stated_system_settles_it(units, typed):
    assert (
        values(calc("pipe", PIPE, units=units))
        == values(calc("pipe", PIPE | {"temperature": typed}, units=units))
        != {}
    )


def test_numbers_that_both_systems_read_alike_are_in_no_doubt():
    assert faults(calc("pipe", PIPE | {"temperature": "90 F", "specific_gravity": 1.1})) == {}
    assert not faults(calc("pipe", {"size": 4, "flow": 60, "viscosity": "3 cP", "length": "90 ft"}))
    assert faults(calc("pipe", PIPE | {"temperature": 0})) == {"temperature": "bare_number"}


def test_no_face_gives_such_a_number_a_unit():
    assert run("calc", "pipe", *as_words(PIPE), "--save", "a.toml").status == 2
    assert not Path("a.toml").exists()
    session = 'application = "pipe"\n[answers]\nsize = 4\nflow = "60 m3/h"\ntemperature = 90\n'
    assert not faults(replayed("a.toml", 'units = "us"\n' + session)[0])
    assert faults(replayed("a.toml", session, "--units", "metric")[0]) == {"temperature": "bare_number"}
    with pytest.raises(Unopenable, match="90 degF or 90 degC"):
        Workspace().open(Path("a.toml"))


@pytest.mark.parametrize(("units", "expected"), [("us", {"profile.2.elevation": "bare_number"}), ("metric", {})])
def test_a_bare_point_among_points_in_another_unit_is_refused(units, expected):
    points = [(0, "10 m"), ("1+500 m", 52), ("3000 m", "55 m")]
    answers = {"size": "DN300", "flow": "90 L/s", "suction_level": "12 m", "delivery_level": "70 m"}
    answers["profile"] = [{"chainage": chainage, "elevation": elevation} for chainage, elevation in points]
    assert faults(calc("trip", answers, units=units)) == expected


def test_so_is_a_bare_section():
    sections = [{"size": 4, "length": "1.2 km"}, {"size": "DN80", "length": 2}]
    result = calc("surge", {"fluid": "water", "flow": 9, "line_pressure": 5, "pipes": sections}, units="metric")
    assert faults(result) == {"pipes.2.length": "bare_number"}
    assert "2 m or, like others in its column, 2 km" in result["errors"][0]["message"]
