"""A log over a simulation. The logs are Joukowsky's square wave, which a line with next to no friction gives."""

from pathlib import Path

from pytest import approx

import hydrowiz
from tests.support.helpers import as_words, pick, run, solved, values, warnings
from tests.support.logs import hammer_log

# ρ·a·V is 6 bar, and 4·L/a is 1.85 s.
LINE = {"fluid": "water", "size": "DN400", "length": "600 m", "wave_speed": "1297.3 m/s"}
CLOSURE = {**LINE, "velocity": "0.463 m/s", "line_pressure": "10 barg"}


def surge(**answers):
    return hydrowiz.calc("surge", CLOSURE | answers, units="metric")


def test_a_matching_log_lies_on_the_simulation_and_leaves_the_pick_alone():
    result = surge(trace=hammer_log(kept=0.98))
    found = values(result)
    assert (result["status"], pick(result)) == ("ok", pick(surge()))
    assert found["measured_peak_pressure"] == approx(16.1, abs=0.1)
    assert (found["peak_difference"], found["period_difference"]) == (approx(0, abs=0.2), approx(0, abs=0.01))
    sheet = next(s for s in solved("surge", CLOSURE | {"trace": "log.csv"}, "metric").sheets if s.title == "Log")
    fronts = [next(x for x, y in zip(s.xs, s.ys, strict=True) if y < 10 and x > 0.5) for s in sheet.build(0)[0].series]
    assert fronts == approx([1.85 / 2] * 2, abs=0.04)


def test_the_differences_are_measured_less_simulated():
    result = surge(trace=hammer_log(size=8, period=2.2, kept=0.98))
    assert (values(result)["peak_difference"], values(result)["period_difference"]) == approx((2.05, 0.35), rel=0.1)
    assert "measured_above_simulated" in warnings(result)


def test_a_line_that_was_logged_over_its_limit_is_not_called_safe():
    assert surge(max_pressure=17, trace=hammer_log())["status"] == "not_needed"
    result = surge(max_pressure=17, trace=hammer_log(size=8.5, period=1.9))
    assert result["status"] == "fails" and result["verdict"].startswith(warnings(result)["measured_over_limit"])


def test_a_log_of_another_event_is_not_compared():
    result = surge(trace=hammer_log(size=-6))
    assert "no_measured_event" in warnings(result) and "peak_difference" not in values(result)


def test_the_overlay_is_in_the_report():
    run("calc", "surge", *as_words(CLOSURE), f"trace={hammer_log()}", "--save", "a.toml")
    assert run("report", "a.toml", "-o", "a.txt").status == 0
    assert "log.csv over the simulated bare line" in Path("a.txt").read_text("utf-8")


def test_a_logged_trip_lies_on_the_trip_simulation():
    plant = {**LINE, "flow": "0.05278 m3/s", "suction_level": 2, "delivery_pressure": "10 barg", "inertia": 0}
    result = hydrowiz.calc("trip", plant | {"trace": hammer_log(-6, kept=0.98), "max_pressure": 20}, units="metric")
    found = values(result)
    assert (result["status"], found["measured_peak_pressure"]) == ("not_needed", approx(16, abs=0.15))
    assert (found["peak_difference"], found["period_difference"]) == (approx(0, abs=0.25), approx(0, abs=0.01))
