"""A gauge reading that is judged by its vessel's session, alone and as a row of a maintenance round."""

from pathlib import Path

import pytest
from pytest import approx

from hydrowiz import calc
from tests.support import surge_rerun
from tests.support.helpers import SAMPLES, as_words, faults, replayed, run, values, warnings
from tests.support.wave_conditions import Point

LINE = {"fluid": "water", "size": 4, "length": 520, "flow": 140, "line_pressure": 60}
STORE = {"delivered_volume": 100, "min_pressure": 1000, "max_pressure": 1600, "separator": "bladder"}


def save(name, application, answers):
    run("calc", application, *as_words(answers), "--save", name)


def edit(name, old, new):
    head, mark, answers = Path(name).read_text("utf-8").partition("[answers]")
    assert old in answers
    Path(name).write_text(head + mark + answers.replace(old, new), "utf-8")


def read(name, psig, fahrenheit=60, **more):
    return calc("precharge", {"session": name, "gauge_reading": psig, "charging_temperature": fahrenheit, **more})


def test_readings_are_judged_as_the_plain_solver_would():
    save("valve.toml", "surge", LINE)
    design = surge_rerun.design_of(calc("surge", LINE))
    for psig, fahrenheit, code in ((45, 60, "good"), (27, 104, "add"), (5, 60, "unprotected")):
        result = read("valve.toml", psig, fahrenheit)
        assert (result["recommended"]["code"], result["status"]) == (code, "ok" if code == "good" else "fails")
        assert list(warnings(result)) == ([] if code == "good" else [code])
        found = design._replace(precharge=(psig + 14.7) * 519.67 / (fahrenheit + 459.67) - 14.7)
        today = surge_rerun.rerun(LINE, found, [Point((fahrenheit + 459.67) / 1.8)], swings=3).holds(0, 90)
        assert today == (code != "unprotected")
        assert surge_rerun.in_service(LINE, found, loss=0, swings=3).holds(0, 90) == (code == "good")


def test_too_much_gas_is_to_be_bled_down_to_the_designs_charge():
    save("store.toml", "accumulator", STORE)
    most = calc("accumulator", STORE, limits=True)["recommended"]["limits"]["max_precharge"]["value"]
    result = read("store.toml", 1.03 * most)
    assert result["recommended"]["code"] == "bleed"
    assert values(result)["charging_pressure"] == approx(900, abs=5)
    assert values(result)["adjustment"] == approx(900 - 1.03 * most, abs=5)


@pytest.mark.parametrize("found", [{}, {"precharge": 0}, {"precharge": 900}])
def test_the_precharge_in_an_installed_units_session_does_not_sway_the_judgement(found):
    save("store.toml", "accumulator", STORE | {"installed_model": "20 L"} | found)
    assert [read("store.toml", psig)["recommended"]["code"] for psig in (880, 100)] == ["good", "unprotected"]


def test_no_reading_is_good_on_a_unit_that_is_too_small_or_rated_too_low():
    save("small.toml", "accumulator", STORE | {"installed_model": "1 L"})
    save("weak.toml", "accumulator", STORE | {"installed_gas_volume": 1220, "installed_rating": 1200})
    for name in ("small.toml", "weak.toml"):
        assert "No precharge makes" in warnings(read(name, 900))["unprotected"]


def test_a_shell_outside_the_range_is_not_mended_by_gas():
    save("store.toml", "accumulator", STORE)
    assert "even with its right charge" in warnings(read("store.toml", 700, -35))["unprotected"]


def test_the_gauge_stands_on_the_sessions_atmosphere():
    save("well.toml", "booster", {"flow": 10, "cut_in": 40, "cut_out": 60, "run_time": "60 s", "altitude": 8000})
    result = read("well.toml", 38, 68)
    assert (result["recommended"]["code"], values(result)["charging_pressure"]) == ("good", approx(38))


def test_a_round_marks_each_row_that_cannot_be_judged_and_goes_on():
    for name in ("good", "edited", "other"):
        save(f"{name}.toml", "accumulator", STORE | {"tag": name})
    edit("edited.toml", "100 in3", "101 in3")
    edit("other.toml", "100 in3", "400 in3")
    save("bare.toml", "surge", LINE | {"flow": 2})
    Path("broken.toml").write_text('application = "accumulator"\n[answers]\nmin_pressure = "x"', "utf-8")
    Path("itself.toml").write_text('application = "precharge"\n[answers]\nsession = "itself.toml"', "utf-8")
    names = ("missing", "other", "bare", "broken", "itself", "edited", "good")
    rows = [f"precharge,{name},{name}.toml,60 F,890 psig" for name in names] + ["precharge,V-9,good.toml,60 F,890 psig"]
    cases = replayed("round.csv", "\n".join(["application,tag,session,charging_temperature,gauge_reading", *rows]))
    codes = ["file", "session_changed", "no_vessel", "file", "no_vessel"]
    assert [faults(case) for case in cases[:5]] == [{"session": code} for code in codes]
    assert [(case["status"], list(warnings(case))) for case in cases[5:]] == [
        ("ok", ["session_changed"]),
        ("ok", []),
        ("ok", ["other_tag"]),
    ]


def test_a_session_takes_the_place_of_the_wanted_figures():
    save("store.toml", "accumulator", STORE)
    assert set(faults(read("store.toml", 900, precharge=900)).values()) == {"conflict"}


def test_the_sample_round_has_every_code():
    cases = run("replay", SAMPLES / "round.csv", "--format", "json").cases
    assert len(cases) == 12
    assert {case["recommended"]["code"] for case in cases} == {"good", "add", "bleed", "unprotected"}
