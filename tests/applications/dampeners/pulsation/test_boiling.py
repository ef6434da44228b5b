"""A discharge whose liquid boils within the band."""

import pytest

from hydrowiz import calc
from tests.support.helpers import said, warnings

# Propane boils at 189 psia, or 174 psig, at 100 °F.
PROPANE = {"fluid": "propane", "temperature": 100, "pump": "simplex", "bore": 2, "stroke": 3, "pulsation": 5}


@pytest.mark.parametrize(
    "answers",
    [
        {"pressure": 100},
        {"pressure": 180},
        {"fluid": "water", "temperature": 335, "pressure": 100},
        {"pressure": 250, "lowest_pressure": 180},
        {"pressure": 100, "speed": 200, "min_speed": 100, "size": 2, "length": 30},
    ],
)
def test_no_unit_passes_if_the_band_reaches_the_vapor_pressure(answers):
    result = calc("pulsation", PROPANE | answers)
    assert result["status"] == "fails" and not result["recommended"]
    assert "boils" in warnings(result)
    assert "back-pressure valve" in said(result)


def test_a_band_just_over_the_vapor_pressure_gets_a_unit():
    result = calc("pulsation", PROPANE | {"pressure": 187})
    assert result["status"] == "ok" and "boils" not in warnings(result)
