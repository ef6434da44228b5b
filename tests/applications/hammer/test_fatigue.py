"""The fatigue of plastic pipe, sewage, and an inertia given as GD²."""

import math

import pytest
from pytest import approx

import hydrowiz
from hydrowiz.physics.pipes.fatigue import fatigue_factor
from tests.support import surge_rerun
from tests.support.helpers import NOMINAL, cures, faults, proof, solved, values, warnings

# DR25 PVC is rated 2 × 2,000 / 24 psi. With no friction, a sudden stop swings the valve by ±ρ·a·V.
RATING = 4000 / 24
PVC = {"fluid": "water", "inside_diameter": 4.14, "wall": 0.18, "material": "pvc", "length": 1000, "wave_speed": 1100}
LINE = PVC | {"velocity": 2.6, "line_pressure": 90, "flow_pressure": 90, "max_pressure": 160}
SWING = 2 * 62.366 / 32.174 * 1100 * 2.6 / 144
MAIN = {"fluid": "sewage", "size": "160 mm", "schedule": "PN10", "material": "pvc", "length": 1500, "flow": "90 m3/h"}
MAIN |= {"suction_level": 0, "delivery_level": 45}


def surge(answers):
    return hydrowiz.calc("surge", answers)


def trip(answers):
    return hydrowiz.calc("trip", answers, units="metric")


@pytest.fixture(scope="module")
def sewage():
    return trip(MAIN)


@pytest.mark.parametrize(
    ("family", "cycles", "factor"),
    [("pvc", 1, 1), ("pvc", 5e5, 0.62), ("pvc", 4e7, 0.38), ("pe", 3e5, 1), ("pe", 5e7, 0.57), ("pe", 5e13**0.5, 0.71)],
)
def test_the_factor_follows_the_table_in_the_logarithm(family, cycles, factor):
    assert fatigue_factor(family, cycles) == approx(factor)


def test_the_range_of_a_bare_line_is_twice_joukowskys_rise():
    result = surge(LINE | {"events_per_day": 5e5 / 2 / 365.25 / 25, "design_life": 25})
    assert result["status"] == "not_needed"
    assert values(result)["fatigue_range"] == approx(SWING, rel=0.005)
    assert values(result)["allowed_range"] == approx(0.62 * RATING, rel=0.001)


def test_fatigue_alone_calls_for_a_vessel_and_sets_its_size():
    assert surge(LINE)["status"] == "not_needed"
    answers = LINE | {"events_per_day": 200, "velocity": 2.8} | NOMINAL
    result = surge(answers)
    assert result["status"] == "ok"
    assert "fatigue allows" in warnings(result)["bare_line"]
    plain = surge_rerun.rerun(answers, surge_rerun.design_of(result))
    assert plain.peak - plain.lowest <= 0.38 * RATING
    assert values(result)["fatigue_range"] == approx(plain.peak - plain.lowest, rel=0.03)


def test_a_range_within_the_grids_error_of_its_bound_does_not_pass():
    velocity = 2.6 * 0.38 * RATING / SWING
    statuses = [surge(LINE | {"events_per_day": 200, "velocity": velocity * by})["status"] for by in (0.98, 0.996)]
    assert statuses == ["not_needed", "ok"]


def test_only_the_plastic_section_is_held_to_a_range():
    """The swing dies away toward the tank if the valve shuts slowly, so plastic there sees less than at the valve."""
    answers = {key: LINE[key] for key in LINE if key not in PVC or key in ("fluid", "wave_speed")}
    answers |= {"events_per_day": 55, "closing_time": 2 * 1000 / 1100}
    for number, material, length in ((1, "carbon steel", 750), (2, "pvc", 250)):
        section = {"inside_diameter": 4.14, "wall": 0.18, "material": material, "length": length}
        answers |= {f"pipes.{number}.{key}": value for key, value in section.items()}
    assert values(surge(answers))["fatigue_range"] == approx(SWING / 4, rel=0.03)


def test_friction_that_takes_the_whole_range_cannot_be_cured_by_a_vessel():
    result = surge(LINE | {"events_per_day": 200, "flow_pressure": 20} | NOMINAL)
    assert result["status"] == "fails"
    assert any("higher class" in cure for cure in cures(result))


def test_sewage_is_water_that_stops_55_times_a_day(sewage):
    water = trip(MAIN | {"fluid": "water"})
    factor = 0.5 - 0.12 * math.log(2 * 55 * 365.25 * 50 / 1e6) / math.log(2.5)
    found = values(sewage)
    assert found["allowed_range"] == approx(10 * factor, rel=1e-3)
    assert 0.75 * found["allowed_range"] < found["fatigue_range"] < found["allowed_range"]
    assert found["wave_speed"] == values(water)["wave_speed"]
    assert found["design_gas_volume"] > values(water)["design_gas_volume"]
    assert "fatigue_range" not in values(water)
    assert "nozzle" in warnings(water)["check_valve_slam"]
    assert "nozzle" not in str(sewage)
    assert "sewage" in warnings(sewage)


@pytest.mark.parametrize("start", [{}, {"start_time": 5}])
def test_a_start_and_a_stop_make_one_cycle(start, sewage):
    result = trip(MAIN | start) if start else sewage
    found = values(result)
    assert result["status"] == "ok"
    assert found["start_time"] <= 120
    assert found["start_peak_pressure"] - proof(result)["min_pressure"] < found["allowed_range"]


def test_a_vessel_that_only_just_meets_the_order_bears_the_start_that_the_order_names(sewage):
    result = sewage
    pick = {key: result["recommended"][key] for key in ("precharge", "return_orifice", "start_time")}
    unit = {key: figure["value"] for key, figure in pick.items() if figure} | {"installed_rating": 10}
    assert trip(MAIN | unit | {"installed_gas_volume": values(result)["design_gas_volume"]})["status"] == "ok"


def test_an_installed_unit_fails_for_a_start_that_widens_the_cycle():
    unit = {"installed_gas_volume": 520, "installed_rating": 10, "precharge": 1.7, "return_orifice": 41}
    checks = solved("trip", MAIN | unit | {"start_time": 0.5}, "metric").result.checks
    assert [check.code for check in checks if not check.passed] == ["start_fatigue"]


def test_a_plastic_with_no_figure_is_named():
    result = surge(LINE | {"material": "pvdf", "events_per_day": 200})
    assert "pvdf" in warnings(result)["fatigue_unknown"]
    assert "allowed_range" not in values(result)


@pytest.mark.parametrize(
    ("answers", "field"), [({"events_per_day": 1400}, "events_per_day"), ({"design_life": 1300}, "design_life")]
)
def test_more_than_fifty_million_cycles_are_refused(answers, field):
    assert faults(trip(MAIN | answers)) == {field: "out_of_range"}


@pytest.mark.parametrize(
    "text", ["80 kgf*m2 GD2", "GD² = 80 kgf·m²", "80 kg m2 (gd2)", "20 kgf.m^2 WR2", "WR2 20 kgfm2"]
)
def test_gd2_is_four_times_the_inertia(text):
    bare = MAIN | {"fluid": "water"} | NOMINAL
    assert values(trip(bare | {"inertia": text})) == values(trip(bare | {"inertia": 20}))


@pytest.mark.parametrize("text", ["80 kgf*m2", "80 GD2"])
def test_an_inertia_that_could_be_either_is_refused(text):
    assert faults(trip(MAIN | {"inertia": text})) == {"inertia": "ambiguous_unit"}
