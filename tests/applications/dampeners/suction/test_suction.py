"""The published suction examples, within 0.5%, and the rules around them."""

import math
import re

import pytest
from pytest import approx

from hydrowiz import calc
from tests.support import pump_reference, random_pumps
from tests.support.examples import INLET, holds
from tests.support.helpers import cures, proof, said, values, warnings


def test_suction_example():
    result = calc("suction", INLET)
    found = values(result)
    holds(result, acceleration_head=89)
    assert found["npsh_with_dampener"] == approx((14.7 - 0.256) / 0.4331 + 5 - 0.67, abs=0.1)
    assert found["npsh_available"] == approx(found["npsh_with_dampener"] - found["acceleration_head"])
    stored = 0.067 * 50 * 231 / 900
    holds(result, required_gas_volume=2 * stored / 0.81 / (0.9 ** (-1 / 1.4) - 1.1 ** (-1 / 1.4)))
    assert result["recommended"]["precharge"]["value"] + 14.7 == approx(0.81 * (found["inlet_pressure"] + 14.7))
    assert proof(result)["npsh"] >= 12
    assert float(result["recommended"]["connection_size"]) >= 3
    assert "vacuum_precharge" in warnings(result)


def test_suction_is_needed_by_npsh_or_by_hidracars_rule():
    short = INLET | {"flow": 5, "length": 8}
    assert calc("suction", short)["status"] == "not_needed"
    assert "hidracar_rule" in warnings(calc("suction", short | {"length": 12}))
    assert calc("suction", short | {"length": 12, "source_pressure": "3.5 bar"}, units="us")["status"] == "not_needed"
    twice = calc("suction", INLET | {"discharge_dampener_volume": 400})
    holds(twice, required_gas_volume=800)


def test_a_suction_port_under_the_pipes_size_fails():
    result = calc("suction", INLET | {"connection_size": 1})
    assert result["status"] == "fails"
    assert "narrower than the 3 in pipe" in said(result)


def test_a_starved_suction_names_a_level_that_works():
    answers = INLET | {"liquid_level": -25}
    result = calc("suction", answers)
    assert result["status"] == "fails"
    assert values(result)["npsh_with_dampener"] < 12
    level = re.search(r"liquid level at (\S+ ft)", cures(result)[0])[1]
    booster = re.search(r"pressure of (\S+ psig)", cures(result)[1])[1]
    assert calc("suction", answers | {"liquid_level": level})["status"] == "ok"
    assert calc("suction", answers | {"source_pressure": booster})["status"] == "ok"


THICK = {
    **{"pump": "simplex", "bore": 40, "stroke": 50, "speed": 60, "fluid": "water", "viscosity": 600},
    **{"inside_diameter": 26.6, "wall": 3, "liquid_level": 1, "npsh_required": 8},
}
STANDING_HEAD = (101_353 - 1768) / (999.0 * 9.80665)  # of an open tank of water at 60 °F, in m


def test_a_thick_liquid_loses_most_at_the_peak_of_the_flow():
    found = values(calc("suction", THICK | {"length": 3}, units="metric"))
    assert STANDING_HEAD + 1 - found["simulated_npsh"] == approx(3.10, rel=0.005)
    assert STANDING_HEAD + 1 - found["npsh_available"] == approx(3.10 / 2, rel=0.1)


def test_the_simulated_npsh_decides_though_the_formula_would_pass():
    result = calc("suction", THICK | {"length": 2.9}, units="metric")
    assert values(result)["simulated_npsh"] < 8.61 < values(result)["npsh_available"]
    assert result["status"] == "ok"
    assert proof(result)["npsh"] >= 8.61


def test_without_friction_a_crank_loses_the_inertia_of_its_dead_centre():
    answers = THICK | {"viscosity": 0.01, "roughness": 0, "length": 3}
    acceleration = 0.025 * (2 * math.pi) ** 2 * (1 + 0.2) * (40 / 26.6) ** 2
    lost = STANDING_HEAD + 1 - values(calc("suction", answers, units="metric"))["simulated_npsh"]
    assert lost == approx(3 * acceleration / 9.80665, rel=0.005)


@pytest.mark.parametrize(
    ("pump", "pulse"),
    [({"pump": "simplex", "drive": "solenoid"}, 0.1), ({"pump": "hose"}, 0.75), ({"pump": "aodd", "pause": 50}, 0.5)],
)
def test_a_pulse_rises_over_a_tenth_of_its_delivery(pump, pulse):
    line = {"stroke_volume": "5 mL", "speed": 60, "inside_diameter": 10, "wall": 1, "length": 2, "npsh_required": 2}
    found = values(calc("suction", pump | line | {"viscosity": 100}, units="metric"))
    velocity = 5e-6 / pulse / (math.pi / 4 * 0.01**2)
    inertia, friction = 2 * velocity / (pulse / 10) / 9.80665, 32 * 100e-6 * 2 * velocity / (9.80665 * 0.01**2)
    assert found["acceleration_head"] == approx(inertia)
    assert STANDING_HEAD - found["simulated_npsh"] == approx(inertia + friction, rel=0.005)


def test_a_lost_motion_pump_starves_at_a_short_stroke_though_not_at_the_full_one():
    answers = THICK | {"drive": "lost motion", "viscosity": 0.01, "roughness": 0, "length": 2.9}
    assert values(calc("suction", answers | {"min_stroke": 100}, units="metric"))["simulated_npsh"] > 8.61
    result = calc("suction", answers | {"min_stroke": 50}, units="metric")
    # Half the travel is gone 84.3° past the head's end, where the piston has 1.015 times the crank pin's speed.
    jump, rise = 1.015 * 0.025 * 2 * math.pi * (40 / 26.6) ** 2, (180 - 84.3) / 360 / 10
    assert STANDING_HEAD + 1 - values(result)["simulated_npsh"] == approx(2.9 * jump / rise / 9.80665, rel=0.03)
    assert result["status"] == "ok"


def test_api_674_wants_the_inlet_a_tenth_over_the_vapor_pressure():
    # The NPSH is ample at 3 psi over the vapor pressure, but a tenth of 100 psia is 10 psi.
    answers = INLET | {"flow": 2, "length": 2, "npsh_required": 1, "liquid_level": 0}
    answers |= {"vapor_pressure": "100 psia", "source_pressure": "103 psia"}
    warned, decided = calc("suction", answers), calc("suction", answers | {"api_674": True})
    assert (warned["status"], decided["status"]) == ("not_needed", "fails")
    assert "110 psia" in warnings(warned)["api_674"]
    level = re.search(r"liquid level at (\S+) ft", cures(decided)[0])[1]
    assert 7 / 0.433 < float(level) < 9 / 0.433


def test_api_674_can_call_for_a_dampener_where_the_npsh_does_not():
    answers = INLET | {"length": 10, "size": 2, "source_pressure": 500}
    warned, decided = calc("suction", answers), calc("suction", answers | {"api_674": True})
    assert (warned["status"], decided["status"]) == ("not_needed", "ok")
    assert "api_674" in warnings(warned)
    assert proof(decided)["api_674_share"] <= 100


def test_a_unit_that_resonates_with_the_inlet_line_fails():
    answers = {"pump": "simplex", "stroke_volume": 4, "size": 2, "length": 12, "npsh_required": 20}
    answers |= {"installed_model": 11, "speed": 200}
    natural = proof(calc("suction", answers))["resonance_frequency"]
    assert calc("suction", answers)["status"] == "ok"
    ranged = calc("suction", answers | {"min_speed": 30, "conditions": "nominal"})
    assert ranged["status"] == "fails"
    assert proof(ranged)["worst_speed"] == approx(60 * natural, rel=0.1)


def test_the_pipes_rating_bears_on_the_inlet():
    answers = INLET | {"flow": 20, "length": 40, "liquid_level": 0, "source_pressure": 100}
    assert calc("suction", answers | {"rating": "150 psig"})["status"] == "not_needed"
    tight = calc("suction", answers | {"rating": "104 psig"})
    assert "bare_over_rating" in warnings(tight)
    assert proof(tight)["peak_pressure"] <= 104
    over = calc("suction", answers | {"rating": "90 psig"})
    assert over["status"] == "fails"
    assert over["verdict"] == warnings(over)["over_rating"]


def test_an_inlet_bellows_on_its_seat_on_a_hot_day_fails():
    usual = calc("suction", INLET)["recommended"]["precharge"]["value"]
    assert calc("suction", INLET | {"max_ambient": 200, "precharge": usual})["status"] == "fails"
    assert calc("suction", INLET | {"max_ambient": 200})["recommended"]["precharge"]["value"] < usual


def test_the_waves_of_a_bare_inlet_decide_though_a_rigid_column_leaves_enough():
    answers = {"pump": "triplex", "bore": 2, "stroke": 3, "speed": 350, "size": 4, "length": 60}
    result = calc("suction", answers | {"source_pressure": 50, "npsh_required": 10})
    assert min(values(result)["simulated_npsh"], values(result)["npsh_available"]) > 12 > values(result)["wave_npsh"]
    assert (result["status"], "bare_waves" in warnings(result)) == ("ok", True)


def test_a_unit_holds_the_npsh_at_a_speed_that_is_a_little_out():
    answers = {"pump": "triplex", "bore": 3, "stroke": 5, "size": 4, "length": 20, "liquid_level": 10}
    answers |= {"npsh_required": 10, "polytropic_exponent": 1.4}
    at_one_speed = calc("suction", answers | {"speed": 300, "conditions": "nominal"})["recommended"]
    unit = {"installed_model": at_one_speed["model"], "connection_size": at_one_speed["connection_size"]}
    assert calc("suction", answers | unit | {"speed": 300})["status"] == "fails"
    system = pump_reference.System("suction", answers | {"speed": 300})
    assert max(random_pumps.fine_sweep(system, step=0.001, inside=2).used.values()) <= 1


def test_an_assumed_temperature_brings_the_vapor_pressure_of_a_hot_day():
    # Water's vapor pressure is 0.256 psia at 60 °F and 1.071 at 104 °F, which is 1.88 ft of NPSH.
    answers = INLET | {"flow": 5, "length": 8, "installed_model": 13, "connection_size": 3}
    assumed, typed = calc("suction", answers), calc("suction", answers | {"temperature": 60})
    assert values(assumed)["npsh_with_dampener"] == values(typed)["npsh_with_dampener"]
    assert proof(typed)["npsh"] - proof(assumed)["npsh"] == approx(1.88, abs=0.01)
    starved = calc("suction", answers | {"npsh_required": proof(typed)["npsh"] - 2.5})
    assert starved["status"] == "fails" and "vapor pressure of 1.07 psia" in said(starved)
    assert "If the liquid is never warmer than 60 °F, the unit passes." in cures(starved)
