"""The surge proof against reference cases, closed forms, and a solver that shares no code with it."""

import math

import pytest
from pytest import approx

from hydrowiz import calc
from hydrowiz.study import grid
from tests.applications.hammer.surge import reference_cases as reference
from tests.applications.hammer.surge.reference_cases import DENSITY, IDEAL, reference_figures
from tests.support import peer, random_lines, surge_rerun
from tests.support.helpers import NOMINAL, README_LINE, limits_of, proof, values, warnings, water_line


@pytest.mark.parametrize("name", reference.FIRST_PEAKS)
def test_first_peaks(name):
    changes, peak, liquid, theirs = reference.FIRST_PEAKS[name]
    ours = reference_figures(changes)
    assert ours == (approx(peak, rel=0.01), liquid and approx(liquid, rel=0.01))
    if theirs is not None:
        assert ours[0] == approx(peer.first_peak(**theirs), rel=0.01)


@pytest.mark.parametrize("name", reference.WHOLE_EVENTS)
def test_whole_events(name):
    answers, peak, liquid, lows = reference.WHOLE_EVENTS[name]
    for orifice, low in lows.items():
        result = calc("surge", answers | {"return_orifice": orifice})
        found = proof(result)
        assert (found["peak_pressure"], found["displacement"]) == approx((peak, liquid), rel=0.01)
        assert found["line_min_pressure"] == approx(-14.44 if low is None else low, abs=2), orifice
        lands_hard = "so hard" in result["verdict"]
        assert result["status"] == ("ok" if low and low > 0 and not lands_hard else "fails")
        assert not lands_hard or low < answers["flow_pressure"] - 30
        assert low is not None or "rebound_vapor" in warnings(result)


@pytest.mark.parametrize("gas", reference.BEHIND_A_PUMP)
def test_behind_a_check_valve_the_worst_point_is_the_pump(gas):
    assert reference.behind_a_pump(gas) == approx(reference.BEHIND_A_PUMP[gas], rel=0.01)


def test_the_pointed_crest_at_a_pump_is_not_missed_between_two_steps():
    answers = reference.whole_event(4.026, 2000, 6, (125, 95, 91), 10_000, 4, source="centrifugal pump")
    assert [calc("surge", answers | {"max_pressure": limit})["status"] for limit in (232.4, 237)] == ["fails", "ok"]


@pytest.mark.parametrize("line", reference.REAL_VALVES)
def test_real_valves(line):
    peaks = reference.REAL_VALVES[line]
    for name, peak in peaks.items():
        result = calc("surge", reference.valve_line(*line) | {"valve_type": name})
        assert values(result)["simulated_unprotected_pressure"] == approx(peak, rel=0.01)
    unnamed = calc("surge", reference.valve_line(*line))
    assert values(unnamed)["simulated_unprotected_pressure"] == approx(peaks["gate"], rel=0.01)
    assert "gate valve" in warnings(unnamed)["closing_time"]


def test_a_makers_curve_of_a_globe_valve_is_the_globe_valve():
    wide_open = 29.84 * 7.981**2 / math.sqrt(6)  # Crane: Cv = 29.84·d²/√K
    line = reference.valve_line(3000, 100, 80, 15)
    curve = calc("surge", line | {"valve_cv": [wide_open, wide_open / 2, 0]})
    theirs = surge_rerun.rerun(line | {"valve_type": "globe"}, first_surge=True).peak
    assert values(curve)["simulated_unprotected_pressure"] == approx(theirs, rel=0.005)


def test_joukowsky():
    assert reference_figures({})[0] - 100 == approx(DENSITY * 4200 * 7.7, rel=1e-3)


@pytest.mark.parametrize(("length", "time"), [(1200, 2), (1200, 20), (20, 30)])
def test_slow_closure_is_michauds(length, time):
    rise = reference_figures({"length": length, "closing_time": time})[0] - 100
    assert rise == approx(2 * DENSITY * length * 7.7 / time, rel=0.01)


def test_rigid_column_puts_its_energy_into_the_gas():
    peak, liquid = reference_figures({"length": 100, "installed_model": 18})
    energy = DENSITY * 12 * 100 * math.pi / 4 * 7.981**2 * 7.7**2 / 2
    assert energy == approx(((peak + 14.7) * (50_000 - liquid) - 114.7 * 50_000) / 0.2 - 114.7 * liquid, rel=0.01)


def test_a_narrow_port_takes_its_velocity_heads_from_the_first_jolt():
    # With the gas not yet risen: Joukowsky's rise for the flow that is stopped equals the port's loss on the rest.
    answers = IDEAL | {"installed_gas_volume": 1e7, "installed_rating": 900, "connection_size": 2, "inlet_loss": 1.5}
    loss = 1.5 * DENSITY / 2 * (7.981 / 2.067) ** 4
    speed = (math.sqrt((DENSITY * 4200) ** 2 + 4 * loss * DENSITY * 4200 * 7.7) - DENSITY * 4200) / (2 * loss)
    assert proof(calc("surge", answers))["peak_pressure"] - 100 == approx(loss * speed**2, rel=0.005)


def test_real_nitrogen_stiffens_as_it_is_squeezed():
    answers = water_line(size=2, length=3000, velocity=30, line_pressure=1500, flow_pressure=1500)
    answers |= NOMINAL | {
        "max_pressure": 6000,
        "installed_gas_volume": 300,
        "installed_rating": 6000,
        "connection_size": 2,
    }
    theirs = surge_rerun.rerun(answers, surge_rerun.Design("300 in3", 1, 2, 1496), first_surge=True)
    assert proof(calc("surge", answers))["peak_pressure"] == approx(theirs.peak, rel=0.01)


@pytest.mark.parametrize("leg", [3, 60, 5000])
def test_an_instant_closure_gives_joukowskys_force_on_any_leg(leg):
    force = values(calc("surge", IDEAL | {"leg_length": leg}))["unprotected_force"]
    assert force == approx(DENSITY * 4200 * 7.7 * math.pi / 4 * 7.981**2, rel=0.01)


@pytest.mark.parametrize("closure", [{}, {"valve_stroke_time": 6, "valve_type": "ball"}])
def test_forces_agree_with_the_plain_solver(closure):
    answers = README_LINE | closure | {"leg_length": 100}
    result = calc("surge", answers)
    bare = surge_rerun.rerun(answers, first_surge=True)
    assert values(result)["unprotected_force"] == approx(bare.force, rel=0.05)
    protected = surge_rerun.rerun(answers | {"polytropic_exponent": 1.41}, surge_rerun.design_of(result))
    assert proof(result)["peak_force"] == approx(protected.force, rel=0.1)


@pytest.mark.parametrize(
    ("draw", "status", "count"),
    [
        (random_lines.random_line, "ok", 6),
        (random_lines.hilly_line, "ok", 8),
        (random_lines.hilly_line, "not_needed", 3),
        (random_lines.stepped_line, "not_needed", 15),
    ],
)
def test_random_lines_hold_in_the_plain_solver(draw, status, count):
    for seed, answers, result in random_lines.results(count, draw, status):
        assert random_lines.whole_event(answers, result).holds(*limits_of(answers, result)), seed


def test_no_smaller_unit_clearly_passes_in_the_plain_solver():
    for seed, answers, result in random_lines.results(4, random_lines.hilly_line):
        assert random_lines.best_smaller(answers, result) < 0.02, seed


@pytest.mark.parametrize("length", [60, 1200, 9000])
def test_a_limit_just_under_the_true_peak_fails_and_one_just_over_it_passes(length):
    """Coarse grids read this peak low, so only the fine grid and its margin get both right."""
    pipes = {"size": 3, "length": length / 3, "pipes.2.size": 2, "pipes.2.length": length * 2 / 3}
    answers = pipes | {"fluid": "water", "velocity": 1.5, "line_pressure": 250, "installed_model": 32, "precharge": 150}
    answers |= NOMINAL | {"separator": "bellows", "installed_count": 1 + length // 2000, "return_orifice": 0.25}
    design = surge_rerun.Design("32", answers["installed_count"], 1, 150, 0.25)
    peak = surge_rerun.rerun(answers, design, reaches=200).line_peak
    for share, passes in ((0.999, False), (1.15, True)):
        result = calc("surge", answers | {"max_pressure": 250 + share * (peak - 250)})
        assert ("peaks at" not in " ".join(result["candidates"][0]["reasons"])) is passes


def test_a_peak_that_is_within_the_grids_margin_of_the_limit_is_not_called_safe():
    # Joukowsky's peak is exact on every grid, so only the margin can fail it.
    answers = IDEAL | {"velocity": 1, "line_pressure": 300, "flow_pressure": 300, "precharge": 296, "wave_speed": 4800}
    rise = DENSITY * 4800
    assert calc("surge", answers | {"max_pressure": 300 + rise * (1 + grid.LEAST_ERROR / 2)})["status"] == "ok"
    assert calc("surge", answers | {"max_pressure": 300 + rise * 1.04})["status"] == "not_needed"


def test_a_run_past_its_bound_is_never_shown_as_proven(monkeypatch):
    monkeypatch.setattr(grid, "MOST_STEPS", 1)
    result = calc("surge", README_LINE)
    assert (result["status"], result["recommended"]) == ("fails", None)
    assert "unproven" in warnings(result)
