"""The answers of the published examples, and a comparison with their figures."""

from pytest import approx

from tests.support.helpers import values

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
