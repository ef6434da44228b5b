"""The published examples of each vessel duty, within 0.5%, and the rules around them."""

import math
import re

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.optimize import brentq

from hydrowiz import calc
from hydrowiz.physics import crank
from hydrowiz.units import si
from tests.support.helpers import GUIDE_SURGE, cures, faults, pick, proof, values, warnings

SIMPLEX = {"pump": "simplex", "bore": 2, "stroke": 3, "pressure": 100}
TRIPLEX = {"pump": "triplex", "bore": 3, "stroke": 5, "pressure": 850, "pulsation": 2}
PAPER = {
    "pump": "simplex",
    "stroke_volume": "30 cc",
    "pressure": "200 bar",
    "pulsation": 5,
    "lowest_pressure": "20 bar",
    "separator": "bladder",
}
INLET = {"pump": "triplex", "flow": 50, "speed": 300, "size": 3, "length": 100, "npsh_required": 10, "liquid_level": 5}
GUIDE_THERMAL = {
    "size": 8,
    "schedule": 20,
    "length": 500,
    "initial_pressure": 75,
    "max_pressure": 135,
    "initial_temperature": 60,
    "max_temperature": 120,
    "expansion_coefficient": 0.0006,
    "pipe_expansion_coefficient": 9.6e-6,
    "bulk_modulus": 96_000,
    "elastic_modulus": 30e6,
}
KNOWN_EXCESS = {
    "excess_volume": 600,
    "initial_pressure": 50,
    "max_pressure": 100,
    "initial_temperature": 40,
    "max_temperature": 200,
}
AMMONIA = {"fluid": "ammonia", "size": 2, "length": 50, "initial_pressure": 61, "initial_temperature": 40}
RESERVE = {"delivered_volume": "5 gal", "min_pressure": 2000, "max_pressure": 3000, "precharge": 1500}


def holds(result, **expected):
    assert {key: values(result)[key] for key in expected} == approx(expected, rel=0.005)


def test_surge_the_guides_example():
    result = calc("surge", GUIDE_SURGE)
    holds(result, pressure_rise=323.4, kinetic_energy=16_783, required_gas_volume=30_503, displacement=9146)
    holds(result, pressure_factor=8.29, unprotected_pressure=423.4)
    assert pick(result) == ("18", 1)
    assert result["recommended"]["precharge"] == {"value": 96, "unit": "psig"}
    assert result["defaults"]["max_pressure"] == {"value": 150, "unit": "psig", "rule": "1.5 × line pressure"}


def test_surge_in_two_sections():
    pipes = [{"size": 3, "length": 150}, {"size": 4, "length": 400}]
    answers = {"fluid": "water", "specific_gravity": 1, "flow": 200, "flow_pressure": 60, "line_pressure": 75}
    result = calc("surge", answers | {"pipes": pipes})
    holds(result, pressure_rise=520.8, kinetic_energy=1434, required_gas_volume=1946, displacement=794)
    assert pick(result) == ("16", 1)
    assert "Model 15" in warnings(result)["pick_enlarged"]


def test_surge_wave_speed_takes_the_isentropic_modulus():
    result = calc("surge", GUIDE_SURGE | {"fluid": "propane", "specific_gravity": None, "line_pressure": 200})
    rho, sound = (PropsSI(key, "T", si.from_fahrenheit(60), "Q", 0, "Propane") for key in "DA")
    holds(result, wave_speed=sound / math.sqrt(1 + rho * sound**2 * 7.981 / 0.322 / 2.05e11) / 0.3048)


def test_pulsation_simplex():
    result = calc("pulsation", SIMPLEX)
    holds(result, stored_volume=5.466, required_gas_volume=52.29, displacement=11.19)
    assert (pick(result), result["recommended"]["precharge"]["value"]) == (("11", 1), approx(81))
    assert 90 <= proof(result)["min_pressure"] < 100 < proof(result)["peak_pressure"] <= 110
    assert result["defaults"]["relief_pressure"]["value"] == approx(121)


def test_pulsation_triplex_is_enlarged_by_real_nitrogen():
    result = calc("pulsation", TRIPLEX)
    holds(result, stored_volume=2.368, required_gas_volume=95.35, displacement=12.22)
    assert result["recommended"]["precharge"]["value"] == approx(749.7)
    assert "Model 31" in warnings(result)["pick_enlarged"]
    assert calc("pulsation", TRIPLEX | {"installed_model": 31})["status"] == "fails"


def test_the_ripple_of_a_large_vessel_is_the_linear_one():
    result = calc("pulsation", SIMPLEX | {"installed_model": 15, "polytropic_exponent": 1.4})
    gas = result["recommended"]["gas_volume"]["value"] * 95.7 / 114.7
    assert proof(result)["pulsation"] == approx(100 * 1.4 * 114.7 * 5.466 / gas / 2 / 100, rel=0.005)


@pytest.mark.parametrize(("cylinders", "share"), [(1, 0.551), (2, 0.211)])
def test_sine_wave_pumps_store_their_textbook_share(cylinders, share):
    assert crank.stored_share(crank.crank_flow(cylinders, False, rod_ratio=0)) == approx(share, rel=0.005)


def test_a_simplex_peaks_at_pi_times_its_mean_or_a_little_more():
    found = values(calc("pulsation", SIMPLEX | {"speed": 100}))
    assert found["mean_flow"] == approx(math.pi * 3 * 100 / 231)
    assert math.pi <= found["peak_flow"] / found["mean_flow"] < 3.6


def test_the_papers_example_of_a_varying_pressure():
    result = calc("pulsation", PAPER, units="metric")
    holds(result, hidracar_volume=2.552, hidracar_liquid_fill=0.559, hidracar_total_volume=3.111)
    holds(result, required_gas_volume=2.583, liquid_fill=0.546, total_volume=3.130)
    unit = result["recommended"]
    assert unit["gas_volume"]["value"] + unit["liquid_fill"]["value"] == approx(float(unit["model"].split()[0]))
    assert proof(result)["displacement"] <= 0.75 * float(unit["model"].split()[0])
    assert proof(result)["pulsation_at_lowest"] < proof(result)["pulsation"] <= 5


def test_a_bellows_cannot_follow_a_wide_range():
    result = calc("pulsation", PAPER | {"separator": "bellows"})
    assert result["status"] == "fails"
    assert any("bladder" in cure for cure in cures(result))


def test_the_line_resonates_as_a_helmholtz_resonator():
    answers = SIMPLEX | {"size": 2, "length": 30, "installed_model": 12, "polytropic_exponent": 1.4}
    result = calc("pulsation", answers | {"speed": 300})
    gas = result["recommended"]["gas_volume"]["value"] * 95.7 / 114.7 * si.CUBIC_INCH
    inertia = 999 * 30 * si.FOOT / (math.pi / 4 * (2.067 * si.INCH) ** 2)
    natural = 1 / (2 * math.pi * np.sqrt(inertia * gas / (1.4 * 114.7 * si.PSI)))
    assert proof(result)["resonance_frequency"] == approx(natural, rel=0.01)
    tuned = calc("pulsation", answers | {"speed": 60 * natural})
    assert (result["status"], tuned["status"]) == ("ok", "fails")
    assert "resonates" in tuned["verdict"]
    assert "resonance" in warnings(tuned)


def test_the_volume_sent_to_a_maker_is_clear_of_resonance():
    answers = TRIPLEX | {"pulsation": 10, "size": 2, "length": 5, "speed": 300}
    assert calc("pulsation", answers | {"installed_model": 41})["status"] == "fails"  # 100 in³
    result = calc("pulsation", answers)
    assert values(result)["required_gas_volume"] < 100 < values(result)["design_gas_volume"] <= 200
    assert pick(result) == ("42", 1)


def test_api_674():
    answers = TRIPLEX | {"pulsation": 10, "speed": 300, "size": 3, "length": 400, "line_end": "nozzle"}
    words = warnings(calc("pulsation", answers | {"pressure": 2000}, units="us"))["api_674"]
    frequency, allowed = map(float, re.search(r"At ([\d.]+) Hz.*allows ([\d.]+) psi", words).groups())
    assert allowed == approx(3500 / math.sqrt(3.068 * 25.4 * frequency) / 6.895, rel=0.005)


def test_bands_and_fractions_that_are_too_tight():
    assert "tight_band" in warnings(calc("pulsation", SIMPLEX | {"pulsation": 1}))
    assert faults(calc("pulsation", SIMPLEX | {"pulsation": 0.4})) == {"pulsation": "out_of_range"}
    assert "stored_fraction_low" in warnings(calc("pulsation", SIMPLEX | {"stored_fraction": 0.5}))
    assert "stored_fraction_low" in warnings(calc("pulsation", TRIPLEX | {"stored_fraction": 0.01}))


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
    assert {"vacuum_precharge", "long_inlet"} <= set(warnings(result))


def test_suction_is_needed_by_npsh_or_by_hidracars_rule():
    short = INLET | {"flow": 5, "length": 8}
    assert calc("suction", short)["status"] == "not_needed"
    assert "hidracar_rule" in warnings(calc("suction", short | {"length": 12}))
    assert calc("suction", short | {"length": 12, "source_pressure": "3.5 bar"})["status"] == "not_needed"
    twice = calc("suction", INLET | {"discharge_dampener_volume": 400})
    holds(twice, required_gas_volume=800)


def test_a_suction_port_under_the_pipes_size_fails():
    result = calc("suction", INLET | {"connection_size": 1})
    assert result["status"] == "fails"
    assert "narrower than the 3 in pipe" in result["verdict"]


def test_a_starved_suction_names_a_level_that_works():
    answers = INLET | {"liquid_level": -25}
    result = calc("suction", answers)
    assert result["status"] == "fails"
    assert values(result)["npsh_with_dampener"] < 12
    level = re.search(r"liquid level at (\S+ ft)", cures(result)[0])[1]
    booster = re.search(r"pressure of (\S+ psig)", cures(result)[1])[1]
    assert calc("suction", answers | {"liquid_level": level})["status"] == "ok"
    assert calc("suction", answers | {"source_pressure": booster})["status"] == "ok"


def test_thermal_the_guides_example():
    result = calc("thermal", GUIDE_THERMAL)
    holds(result, liquid_growth=10_662, elastic_volume=207, excess_volume=10_455)
    holds(result, required_gas_volume=34_124, warm_gas_volume=31_526)
    assert (pick(result), result["recommended"]["precharge"]["value"]) == (("18", 1), 75)


def test_thermal_gas_that_warms_too():
    result = calc("thermal", KNOWN_EXCESS)
    holds(result, required_gas_volume=1787, warm_gas_volume=2350)
    assert pick(result) == ("16", 1)
    cold = PropsSI("D", "T", si.from_fahrenheit(40), "P", 64.7 * si.PSI, "Nitrogen")
    reached = PropsSI("P", "T", si.from_fahrenheit(200), "D", cold * 5000 / 4400, "Nitrogen")
    assert proof(result)["peak_pressure"] == approx(reached / si.PSI - 14.7, rel=1e-3)
    assert pick(calc("thermal", KNOWN_EXCESS | {"gas_temperature": 40})) == ("15", 1)


def test_thermal_precharge_under_and_over_the_initial_pressure():
    low = calc("thermal", KNOWN_EXCESS | {"precharge": 40})
    factor = 64.7 / 54.7
    holds(low, required_gas_volume=1787 * factor, warm_gas_volume=2350 * factor, displacement=600 + 1787 * (factor - 1))
    holds(
        calc("thermal", KNOWN_EXCESS | {"precharge": 60}), required_gas_volume=600 / (1 - (74.7 / 114.7) ** (1 / 1.4))
    )


def test_thermal_takes_the_mean_expansion_of_water():
    answers = {"fluid": "water", "size": 4, "length": 100, "initial_pressure": 60, "initial_temperature": 40}
    result = calc("thermal", answers | {"max_temperature": 150})
    cold, warm = (PropsSI("D", "T", si.from_fahrenheit(t), "Q", 0, "Water") for t in (40, 150))
    assert result["defaults"]["expansion_coefficient"]["value"] == approx((cold / warm - 1) / 110, rel=0.005)
    assert calc("thermal", answers | {"max_temperature": 45})["status"] == "not_needed"


@pytest.mark.parametrize("fluid", ["propane", "butane", "ammonia", "methanol", "water"])
@pytest.mark.parametrize("length", [50, 500])
@pytest.mark.parametrize(
    ("warm", "start", "limit"), [(80, 250, 1000), (100, 400, 1440), (80, 400, 1440), (130, 350, 600)]
)
def test_a_thermal_verdict_holds_with_coolprops_compressed_liquid(fluid, length, warm, start, limit):
    answers = {"fluid": fluid, "size": 2, "length": length, "initial_pressure": start, "max_pressure": limit}
    result = calc("thermal", answers | {"initial_temperature": 60, "max_temperature": warm})
    assert result["status"] in ("ok", "not_needed")

    def density(name, degrees, psig):
        return PropsSI("D", "T", si.from_fahrenheit(degrees), "P", (psig + 14.7) * si.PSI, name)

    line = math.pi / 4 * 2.067**2 * 12 * length
    gas = result["recommended"]["gas_volume"]["value"] if result["recommended"] else 0

    def taken(psig):
        return gas * max(1 - density("Nitrogen", 60, start) / density("Nitrogen", warm, psig), 0)

    def surplus(psig):
        pipe = line * (1 + 3 * 6.5e-6 * (warm - 60) + 2.067 / 0.154 / 30e6 * (psig - start))
        return line * density(fluid, 60, start) / density(fluid, warm, psig) - pipe - taken(psig)

    reached = brentq(surplus, start, 5000)
    assert reached <= (proof(result)["peak_pressure"] * 1.005 if gas else limit)
    assert taken(reached) <= 0.6 * gas


def test_thermal_cases_that_no_size_helps():
    assert "gas_too_warm" in warnings(calc("thermal", KNOWN_EXCESS | {"max_pressure": 65}))
    boiling = calc("thermal", AMMONIA | {"max_temperature": 130, "max_pressure": 330})
    assert boiling["status"] == "fails"
    assert float(re.search(r"boils at ([\d.]+) psig", boiling["verdict"])[1]) == approx(316, rel=0.005)
    cryogen = {"fluid": "liquid nitrogen", "initial_temperature": -320, "max_temperature": 100, "material": "304"}
    assert "cryogen" in warnings(calc("thermal", AMMONIA | cryogen))
    assert faults(calc("thermal", AMMONIA | {"max_temperature": 130, "initial_pressure": 40})) == {
        "initial_pressure": "contradiction"
    }


def test_boiling_fills_a_bellows_even_when_the_gas_could_reach_a_higher_pressure():
    # By the method, it takes in 1 − P0·T1/(T0·Pv) = 1 − 110 × 598/(520 × 369), which is 66% and past the stop.
    answers = {"initial_pressure": 95.3, "initial_temperature": 60, "max_temperature": 138, "max_pressure": 440}
    installed = {"length": 36, "installed_model": 320500, "installed_count": 10}
    result = calc("thermal", AMMONIA | answers | installed)
    assert result["status"] == "fails"
    assert proof(result)["displacement"] == approx(0.657 * 320, rel=0.015)


def test_a_boiling_liquid_that_fills_the_bellows_gets_a_precharge_that_cures_it():
    answers = AMMONIA | {"max_temperature": 130, "max_pressure": 400}
    result = calc("thermal", answers)
    assert result["status"] == "fails"
    cured = calc("thermal", answers | {"precharge": re.search(r"precharge of (\S+ psig)", cures(result)[0])[1]})
    assert cured["status"] == "ok"
    assert proof(cured)["peak_pressure"] >= 315


@pytest.mark.parametrize(("discharge", "gallons", "held"), [("slow", 20.05, "T"), ("fast", 29.83, "S")])
def test_accumulator(discharge, gallons, held):
    result = calc("accumulator", RESERVE | {"discharge": discharge, "max_units": 20})
    holds(result, required_gas_volume=gallons * 231)
    room = si.from_fahrenheit(60)
    charged, full = (PropsSI("D", "T", room, "P", psia * si.PSI, "Nitrogen") for psia in (1514.7, 3014.7))
    drawn = PropsSI("D", held, PropsSI(held, "T", room, "D", full, "Nitrogen"), "P", 2014.7 * si.PSI, "Nitrogen")
    holds(result, proven_gas_volume=5 * 231 / (charged / drawn - charged / full))
    assert proof(result)["delivered_volume"] >= 5 * 231


@pytest.mark.parametrize("degrees", [-40, 0, 60])
@pytest.mark.parametrize(("low", "high"), [(1500, 3500), (1500, 12_000), (6000, 15_000)])
def test_a_cold_dense_accumulator(degrees, low, high):
    result = calc(
        "accumulator", {"delivered_volume": 1000, "min_pressure": low, "max_pressure": high, "temperature": degrees}
    )
    if result["status"] == "invalid":
        assert "near condensing" in result["errors"][0]["message"]
        return
    cold = si.from_fahrenheit(degrees)
    charged, full = (PropsSI("D", "T", cold, "P", (psig + 14.7) * si.PSI, "Nitrogen") for psig in (0.9 * low, high))
    drawn = PropsSI("D", "S", PropsSI("S", "T", cold, "D", full, "Nitrogen"), "P", (low + 14.7) * si.PSI, "Nitrogen")
    holds(result, proven_gas_volume=1000 / (charged / drawn - charged / full))


@pytest.mark.parametrize(
    ("application", "answers"),
    [
        ("surge", {"fluid": "water", "size": 1, "length": 100, "velocity": 6, "line_pressure": 100}),
        ("pulsation", SIMPLEX),
        ("suction", INLET),
        ("thermal", KNOWN_EXCESS),
        ("accumulator", RESERVE),
    ],
)
def test_every_duty_takes_a_bladder(application, answers):
    result = calc(application, answers | {"separator": "bladder"})
    unit = result["recommended"]
    assert (unit["separator"], unit["model"][-2:]) == ("bladder", " L")
    assert unit["gas_volume"]["value"] >= values(result)["design_gas_volume"]
    assert proof(result)["displacement"] <= 0.75 * unit["gas_volume"]["value"]
    assert "nominal_size" in warnings(result)


def test_an_accumulator_that_heat_would_empty_fails_and_the_named_precharge_cures_it():
    # Ideal gas: 810 psig at 60 °F is 953 psig at 150 °F, past the maximum.
    answers = {"delivered_volume": 20, "min_pressure": 900, "max_pressure": 950, "max_ambient": 150}
    for changes in ({}, {"installed_model": 34}):
        assert calc("accumulator", answers | changes)["status"] == "fails"
    precharge = re.search(r"precharge of (\d+)", " ".join(cures(calc("accumulator", answers))))[1]
    assert calc("accumulator", answers | {"precharge": precharge})["status"] == "ok"


def test_a_pick_beside_a_resonance_of_its_line_is_warned_of():
    answers = {"pump": "simplex", "stroke_volume": 17.6, "pressure": 856, "pulsation": 4.2, "speed": 244, "size": 3}
    near = calc("pulsation", answers | {"length": 283})
    speed = re.search(r"At ([\d.]+) rpm", warnings(near)["near_resonance"])[1]
    installed = {"length": 283, "installed_model": pick(near)[0], "speed": speed}
    assert calc("pulsation", answers | installed)["status"] == "fails"
    assert "near_resonance" not in warnings(calc("pulsation", answers | {"length": 40}))
