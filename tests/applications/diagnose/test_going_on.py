"""A diagnosis leads into a sizing, and outlives its log."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from hydrowiz import applications
from hydrowiz.applications.diagnose import symptoms
from tests.support.helpers import faults, run, solved, warnings
from tests.support.logs import PIPE, hammer_log, noisy, ring, write_log

TIMES = np.arange(0, 600, 0.2)


def links(**answers):
    return solved("diagnose", answers, "metric").result.links


def numbers(link):
    return {key: float(link.answers[key].split()[0]) for key in link.measured}


def test_a_closure_carries_its_measurements_into_a_complete_surge_case():
    link = links(trace=hammer_log(kept=0.95), **PIPE)[0]
    assert (link.application, set(link.measured.values())) == ("surge", {"log.csv"})
    expected = {"flow_pressure": 10, "line_pressure": 10, "wave_speed": 1297, "velocity": 0.463}
    assert numbers(link) == approx(expected, rel=0.02)
    assert solved("surge", link.answers, "metric").result.status == "ok"


def test_what_would_make_a_vessel_too_small_is_not_carried():
    with_air = links(trace=hammer_log(period=4), **PIPE)[0]
    assert set(with_air.measured) == {"flow_pressure", "line_pressure"}
    times = TIMES / 20
    slow_valve = links(trace=write_log(times, noisy(10 + ring(times, 4, 1.85, 5), 0.05), "slow.csv"), **PIPE)[0]
    assert "wave_speed" in slow_valve.measured and "velocity" not in slow_valve.answers


@pytest.mark.parametrize(
    ("pressures", "application", "expected"),
    [
        (20 + np.sin(TIMES * 2.5), "pulsation", {"pressure": 20}),
        (4 + TIMES / 50, "thermal", {"initial_pressure": 4}),
        (np.interp(TIMES % 40, [0, 10, 40], [3, 4.5, 3]), "booster", {"cut_in": 3, "cut_out": 4.5}),
    ],
)
def test_other_patterns_carry_their_levels(pressures, application, expected):
    link = links(trace=write_log(TIMES, pressures))[0]
    assert (link.application, numbers(link)) == (application, approx(expected, rel=0.02))


@pytest.mark.parametrize(
    "symptom",
    [
        *({"symptom": name} for name in symptoms.SYMPTOMS if name != symptoms.STEAM_BANG),
        {"symptom": symptoms.CREEP, "closed_loop": "yes"},
        {"symptom": symptoms.LIQUEFIED_GAS, "trouble": "chattering bypass"},
    ],
    ids=str,
)
def test_every_carried_answer_is_one_that_the_next_application_takes(symptom):
    times = TIMES / 20
    name = write_log(times, noisy(10 + ring(times, 4, 1.85, -5, square=True), 0.05))
    line = {**PIPE, "rise": 2, "roughness": "0.1 mm", "temperature": 20, "altitude": 300, "trace_unit": "bar"}
    for link in links(trace=name, **line, **symptom):
        assert link.application in applications.NAMES
        errors = solved(link.application, link.answers, "metric").result.errors
        assert [error for error in errors if error.code != "missing"] == []


def test_a_session_names_a_changed_or_missing_log():
    run("calc", "diagnose", f"trace={hammer_log()}", "size=4", "length=600 m", "--save", "a.toml")
    hammer_log(size=7.25, period=2)
    assert "file_changed" in warnings(run("replay", "a.toml", "--format", "json").cases[0])
    Path("log.csv").unlink()
    assert faults(run("replay", "a.toml", "--format", "json").cases[0]) == {"trace": "file"}
