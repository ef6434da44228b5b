"""The published suction examples, within 0.5%, and the rules around them."""

import re

from pytest import approx

from hydrowiz import calc
from tests.support.examples import INLET, holds
from tests.support.helpers import cures, proof, values, warnings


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
