"""What a surge case is told: its status, its design, its warnings and its cures."""

import json
import math

import pytest
from pytest import approx

from hydrowiz import calc
from hydrowiz.results.result import Plot
from tests.support import surge_rerun
from tests.support.helpers import (
    GUIDE_SURGE,
    NOMINAL,
    README_LINE,
    as_words,
    assert_cured,
    blocks,
    faults,
    limits_of,
    pick,
    proof,
    run,
    said,
    solved,
    values,
    warnings,
    water_line,
)
from tests.support.reports import words_of

REBOUNDS = water_line(size=4, length=521, velocity=3.6, line_pressure=60, flow_pressure=57)
PUMPED = README_LINE | {"source": "centrifugal pump"}


def test_the_proof_enlarges_the_pick_and_says_so():
    result = calc("surge", README_LINE)
    assert values(result)["required_gas_volume"] == approx(4424, rel=0.005)
    assert pick(result) == ("17", 1) and result["recommended"]["return_orifice"] is None
    assert "Model 16" in warnings(result)["pick_enlarged"]
    for key in ("design_gas_volume", "proven_gas_volume"):
        unit = surge_rerun.Design(f"{values(result)[key]} in3", 1, 4, 91)
        assert (186 if key == "proven_gas_volume" else 180) < surge_rerun.in_service(README_LINE, unit).peak < 187.55


def test_the_orifice_lands_a_warm_bellows_gently():
    result = calc("surge", REBOUNDS)
    design = surge_rerun.design_of(result)
    assert surge_rerun.in_service(REBOUNDS, design).holds(0, 90)
    assert not surge_rerun.rerun(REBOUNDS, design).lands_on_seat
    assert not surge_rerun.in_service(REBOUNDS, design._replace(return_orifice=2 * design.return_orifice)).holds(20, 85)
    assert surge_rerun.rerun(REBOUNDS, design._replace(return_orifice=None)).boils
    assert "return orifice" in said(result) and "rebound_vapor" not in warnings(result)


def test_the_orifice_is_on_all_the_paper():
    run("calc", "surge", *as_words(REBOUNDS), "--save", "a.toml")
    assert run("report", "a.toml", "-o", "a.txt").status == 0
    request = words_of("a.txt").upper().partition("REQUEST FOR QUOTATION")[2]
    assert "RETURN ORIFICE" in request and "WITHOUT THE ORIFICE THE LINE PULLS A VACUUM" in request
    assert "Return orifice" in [line.item for line in solved("surge", REBOUNDS).result.pick.materials]


def test_a_pipe_in_dn_gets_a_metric_drill_whatever_the_display_shows():
    answers = REBOUNDS | {"size": "DN100"}
    millimeters = calc("surge", answers, units="us")["recommended"]["return_orifice"]["value"] * 25.4
    assert millimeters == approx(round(millimeters))


def test_the_time_to_drain_back_is_that_of_the_hole():
    result = calc("surge", REBOUNDS | {"installed_model": 16, "return_orifice": 0.15, "polytropic_exponent": 1})
    # With the line at rest pressure, q = Cd·A·√(2·Δp/ρ), and the gas gives Δp for each in³ that is left.
    start, hole = proof(result)["displacement"] - 5000 * (1 - 67.7 / 74.7), 0.61 * math.pi / 4 * 0.15**2
    at_rest, steps = 5000 * 67.7 / 74.7, 4000
    lefts = [start * ((n + 0.5) / steps) ** 2 for n in range(steps)]
    seconds = sum(
        2 * math.sqrt(start * left) / steps / (hole * math.sqrt(2 * 74.7 * left / (at_rest - left) / 9.35e-5))
        for left in lefts
    )
    assert proof(result)["recovery_time"] == approx(seconds, rel=0.08)
    slower = calc("surge", REBOUNDS | {"installed_model": 16, "return_orifice": 0.06})
    assert proof(slower)["recovery_time"] > 60 and "slow_recovery" in warnings(slower)


def test_an_installed_unit_that_boils_fails_and_an_orifice_or_less_gas_cures_it():
    found = solved("surge", REBOUNDS | {"installed_model": 16})
    assert found.result.status == "fails" and "pulls a vacuum" in said(found.result)
    cure = next(cure for cure in found.cures() if "return_orifice" in cure.changes)
    bore = float(cure.changes["return_orifice"].split()[0])
    assert surge_rerun.in_service(REBOUNDS, surge_rerun.Design("16", 1, 3, 53, bore), loss=0).holds(0, 90)
    cure = next(cure for cure in found.cures() if "precharge" in cure.changes)
    recharged = surge_rerun.Design("16", 1, 3, float(cure.changes["precharge"].split()[0]))
    assert surge_rerun.in_service(REBOUNDS, recharged, loss=0).holds(0, 90)


def test_a_bladder_is_charged_lower_so_that_it_needs_no_orifice():
    answers = REBOUNDS | NOMINAL | {"separator": "bladder", "max_pressure": 88}
    design = surge_rerun.design_of(calc("surge", answers))
    assert design.return_orifice is None and design.precharge < 53
    assert surge_rerun.rerun(answers, design).holds(0, 88)
    assert surge_rerun.design_of(calc("surge", answers | {"precharge": 53})).return_orifice


def test_a_gate_valve_over_a_minute_still_needs_a_vessel():
    answers = water_line(size=6, length=3027, velocity=3.6, line_pressure=60, valve_stroke_time=60)
    assert surge_rerun.rerun(answers | {"valve_type": "gate"}).line_peak > 90
    assert calc("surge", answers)["status"] == "ok"
    ball = calc("surge", answers | {"valve_type": "ball"})
    assert ball["status"] == "not_needed" and "ball valve" in said(ball)
    assert 0 < values(ball)["effective_closing_time"] < 60 * 82 / 90


def test_a_line_under_its_limit_that_would_boil_gets_a_design_that_does_not():
    answers = water_line(size=4, length=1640, velocity=3.28, line_pressure=43.5, max_pressure=580)
    result = calc("surge", answers)
    assert result["status"] == "ok" and "bare_line" in warnings(result)
    assert values(result)["design_gas_volume"] > 0
    assert surge_rerun.rerun(answers, surge_rerun.design_of(result)).holds(0, 580)


def test_a_higher_limit_never_costs_the_unit_that_a_narrow_port_makes_pass():
    answers = {"fluid": "sea_water", "pipes.1.size": 8, "pipes.1.length": 922.3, "pipes.2.size": 16}
    answers |= {"pipes.2.length": 328.2, "pipes.2.rise": -79, "velocity": 4.697, "line_pressure": 64.39}
    answers |= {"flow_pressure": 39.29, "precharge": 43.31}
    volumes = [
        calc("surge", answers | {"max_pressure": limit})["recommended"]["gas_volume"]["value"] for limit in (184, 202)
    ]
    assert volumes[1] <= volumes[0]


def test_the_verdict_and_the_table_explain_a_need_that_is_far_over_the_hand_figure():
    answers = {"fluid": "water", "size": 6, "length": 1200, "rise": 25, "flow": 550, "line_pressure": 70}
    found = solved("surge", answers | {"valve_stroke_time": 1.5})
    assert "formula sets" not in said(found.result)
    assert all(float(row[2]) >= 0 for row in found.sheets[1].build(0)[0].rows)  # the room under the limit


@pytest.mark.parametrize("changes", [{}, {"size": 4, "line_pressure": 140, "valve_stroke_time": 40, "rise": -30}])
def test_a_unit_that_would_bounce_on_its_seat_holds_with_every_valve_and_a_little_more_gas(changes):
    answers = water_line(size=2, length=2500, velocity=2, line_pressure=100, valve_stroke_time=30)
    answers |= changes
    result = calc("surge", answers)
    design, needed = surge_rerun.design_of(result), values(result)["design_gas_volume"]
    for model in (design.model, *(f"{share * needed} in3" for share in (1, 1.03, 1.1))):
        assert surge_rerun.rerun(answers, design._replace(model=model)).holds(*limits_of(answers, result))


def test_a_unit_that_only_its_port_fails_gets_a_larger_one():
    answers = water_line(size=8, length=60, velocity=10, line_pressure=500)
    result = calc("surge", answers)
    unit = result["recommended"]
    assert unit["connection_on_request"] and float(unit["connection_size"]) > 1
    assert "on request" in said(result)
    installed = answers | {"installed_model": unit["model"], "installed_count": unit["count"], "return_orifice": "auto"}
    assert calc("surge", installed)["status"] == "fails"
    assert calc("surge", installed | {"connection_size": unit["connection_size"]})["status"] == "ok"


def test_a_bellows_on_its_stop_fails():
    result = calc("surge", README_LINE | {"installed_model": 18, "precharge": 30})
    assert result["status"] == "fails" and "stop" in said(result)
    assert proof(result)["displacement"] > 30_000


def test_a_pumped_line_is_told_of_its_locked_in_pressure_and_of_a_power_failure():
    result = calc("surge", PUMPED | {"max_pressure": 200})
    assert values(result)["shut_in_pressure"] == approx(1.25 * 125)
    assert "at the pump" in said(result) and "power failure" in said(result)
    assert "stays until the valve opens" in warnings(result)["locked_in"]
    assert "locked_in" not in warnings(calc("surge", PUMPED | {"max_pressure": 200, "check_valve": False}))
    positive = README_LINE | {"source": "displacement pump"}
    assert faults(calc("surge", positive)) == {"relief_pressure": "missing"}
    assert "displacement_pump" in warnings(calc("surge", positive | {"relief_pressure": 150}))


def test_a_pumped_line_continues_as_a_trip_with_its_sections_turned_around():
    line = {
        "size": 3,
        "length": 100,
        "pipes.2.size": 4,
        "pipes.2.length": 1900,
        "pipes.2.rise": 20,
        "flow_pressure": 90,
    }
    link = next(link for link in solved("surge", PUMPED | line).result.links if link.application == "trip")
    assert [link.answers[f"pipes.1.{key}"] for key in ("length", "rise")] == ["1900 ft", "20 ft"]
    assert faults(calc("trip", link.answers)) == {"suction_level": "missing"}
    assert calc("trip", {**link.answers, "suction_level": 5})["status"] != "invalid"


def test_a_design_must_pass_at_both_ambient_extremes():
    weather = {"min_ambient": -40, "max_ambient": 100}
    result = calc("surge", README_LINE | weather)
    assert result["recommended"]["housing"] == "stainless"
    theirs = surge_rerun.in_service(README_LINE | weather, surge_rerun.design_of(result))
    assert theirs.holds(0, 187.5)
    assert proof(result)["ambient_peak_pressure"] == approx(theirs.peak, rel=0.005)
    assert proof(result)["line_min_pressure"] == approx(theirs.line_lowest, abs=2)
    limit = {"max_pressure": theirs.peak - 1, "installed_model": 17}
    assert calc("surge", README_LINE | limit)["status"] == "ok"
    assert calc("surge", README_LINE | limit | weather)["status"] == "fails"


def test_a_low_point_upstream_decides():
    dip = README_LINE | {"length": 1000, "rise": 100, "pipes.2.size": 4, "pipes.2.length": 1000, "pipes.2.rise": -100}
    installed = calc("surge", dip | {"installed_model": 17})
    assert installed["status"] == "fails" and "1,000 ft upstream" in warnings(installed)["line_over_limit"]
    assert surge_rerun.rerun(dip, surge_rerun.design_of(calc("surge", dip))).holds(0, 187.5)
    deeper = calc("surge", dip | {"rise": 200, "pipes.2.rise": -200})
    assert deeper["status"] == "fails" and "line_over_limit" in warnings(deeper)


def test_a_summit_upstream_decides():
    level = water_line(size=4, length=500, velocity=1, line_pressure=80, max_pressure=200)
    level |= {"pipes.2.size": 4, "pipes.2.length": 500}
    assert calc("surge", level)["status"] == "not_needed"
    summit = calc("surge", level | {"rise": -60, "pipes.2.rise": 60})  # 26 psi up, and the rebound takes 60
    assert summit["status"] == "ok" and "500 ft upstream" in warnings(summit)["bare_line"]
    boiling = calc("surge", level | {"rise": -250, "pipes.2.rise": 250})
    assert boiling["status"] == "fails" and "boils" in warnings(boiling)
    propane = calc("surge", level | {"fluid": "propane", "temperature": 60})
    assert propane["status"] == "fails" and values(propane)["simulated_unprotected_pressure"] > 80


def test_reflections_that_meet_after_the_first_peak_call_for_a_vessel():
    answers = NOMINAL | water_line(velocity=1.6, line_pressure=200, size=8, length=500)
    stepped = answers | {"pipes.2.size": 10, "pipes.2.length": 300}
    result = calc("surge", stepped)
    assert values(result)["simulated_unprotected_pressure"] < 300 < surge_rerun.rerun(stepped, swings=5).line_peak
    assert result["status"] == "ok" and "bare_line" in warnings(result)
    assert calc("surge", answers)["status"] == "not_needed"


def test_the_guides_rise_decides_nothing_on_plastic():
    answers = {"fluid": "water", "size": 6, "material": "pvc", "schedule": "SDR21", "length": 1000, "velocity": 2}
    result = calc("surge", answers | {"line_pressure": 80, "max_pressure": 200})
    assert result["status"] == "not_needed" and values(result)["pressure_rise"] == approx(120, rel=0.01)


def test_the_pipes_rating_caps_the_limit_and_fails_a_line_that_works_over_it():
    answers = {
        "fluid": "water",
        "size": "110 mm",
        "material": "PE100",
        "schedule": "PN10",
        "length": 200,
        "velocity": 0.3,
    }
    assert calc("surge", answers | {"line_pressure": 8}, units="metric")["defaults"]["max_pressure"]["value"] == approx(
        10
    )
    over = calc("surge", answers | {"line_pressure": 20}, units="metric")
    assert over["status"] == "fails" and "over_rating" in warnings(over)
    typed = calc("surge", answers | {"line_pressure": 8, "max_pressure": 13}, units="metric")
    assert typed["status"] == "not_needed" and "over_rating" in warnings(typed)


def test_a_weak_section_high_up_is_held_to_its_own_rating():
    answers = water_line(size=4, length=500, rise=-200, velocity=0.7, line_pressure=100)
    answers |= {"pipes.2.size": 4, "pipes.2.length": 500}
    assert calc("surge", answers)["status"] == "not_needed"  # the top section swings by 42 psi
    result = calc("surge", answers | {"pipes.2.rating": "130 psig"})
    assert result["status"] == "ok"
    assert calc("surge", answers | {"pipes.2.rating": "160 psig"})["status"] == "not_needed"


def test_a_stiffer_wall_speeds_the_wave():
    speed = values(calc("surge", README_LINE | {"elastic_modulus": 3e6, "bulk_modulus": 3e5, "specific_gravity": 1}))
    assert speed["wave_speed"] == approx(math.sqrt(3e5 * 144 * 32.174 / 62.3665 / (1 + 0.1 * 4.026 / 0.237)), rel=1e-3)


def test_every_cure_that_is_named_works():
    found = solved("surge", water_line(size=16, length=7000, velocity=8, line_pressure=100, separator="bellows"))
    assert (found.result.status, found.result.pick) == ("fails", None)
    cures = found.cures()
    assert {"max_pressure", "valve_type", "separator"} <= {key for cure in cures for key in cure.changes}
    assert_cured(found, cures)


def test_what_if_names_the_stroke_from_which_each_valve_needs_no_vessel():
    table = next(part for part in blocks(solved("surge", REBOUNDS), "What if") if "No vessel" in part.title)
    strokes = {name.lower(): float(time.split()[0]) for name, time in table.rows}
    for name in ("gate", "ball", "butterfly", "globe"):
        for share, holds in ((1, True), (0.8, False)):
            answers = REBOUNDS | {"valve_type": name, "valve_stroke_time": share * strokes[name]}
            assert surge_rerun.rerun(answers).holds(0, 90) is holds, name


def test_the_plots_show_the_whole_event_and_both_bounds():
    found = solved("surge", GUIDE_SURGE)
    history, envelope, _ = (block for block in found.sheets[2].build(0) if isinstance(block, Plot))
    assert [level for _, level in history.limits] == [level for _, level in envelope.limits] == approx([150, 0])
    protected, bare = history.series
    assert protected.ys.index(min(protected.ys)) > protected.ys.index(max(protected.ys))
    assert max(bare.ys) > 150 > max(protected.ys) == approx(max(envelope.series[0].ys), rel=0.005)


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"min_pressure": 96}, "min_pressure", "lower it"),
        ({"return_orifice": 5}, "return_orifice", "wider than the pipe"),
        ({"return_orifice": 3.5, "installed_model": 16}, "return_orifice", "wider than the vessel's port"),
        ({"return_orifice": 2.5, "connection_size": 2}, "return_orifice", "smaller bore"),
        ({"valve_stroke_time": 5, "valve_cv": "0; 100; 400"}, "valve_cv", "from open to shut"),
        ({"valve_stroke_time": 5, "valve_cv": "400; 100; 20"}, "valve_cv", "never shuts"),
        ({"valve_stroke_time": 5, "valve_cv": "400; 0", "valve_type": "ball"}, "valve_type", "no valve_cv"),
        ({"valve_stroke_time": 5, "valve_cv": "20; 10; 0"}, "valve_cv", "not percentages"),
        ({"valve_stroke_time": 5, "outlet_pressure": 100}, "outlet_pressure", "could not flow"),
    ],
)
def test_contradictions_are_refused_with_their_cure(changes, field, words):
    (error,) = calc("surge", README_LINE | changes)["errors"]
    assert error["field"] == field and words in error["message"]


@pytest.mark.parametrize(
    "changes",
    [
        {"length": "1 cm"},
        {"length": "600 mi", "velocity": 0.01},
        {"velocity": 0.007, "line_pressure": 400},
        {"closing_time": 3600},
        {"closing_time": 1e-9},
        {"valve_stroke_time": 18_000, "length": 1, "leg_length": 0.1},
        {"valve_stroke_time": 1e-6, "leg_length": 1e6},
        {"max_pressure": 125.01, "separator": "bellows", "max_units": 2},
        {"max_pressure": 15_000},
        {"min_pressure": 94.99},
        {"min_pressure": -14.6},
        {"inlet_loss": 1000},
        {"viscosity": 1e6},
        {"precharge": 187},
        {"precharge": 0},
        {"return_orifice": 0.01},
    ],
)
def test_extremes_stay_finite(changes):
    result = calc("surge", README_LINE | changes, units="us")
    assert result["status"] != "invalid"
    json.dumps(result, allow_nan=False)
