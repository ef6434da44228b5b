"""Every vessel duty can pick a bladder."""

import pytest

from hydrowiz import calc
from tests.support.examples import INLET, KNOWN_EXCESS, RESERVE, SIMPLEX
from tests.support.helpers import proof, values, warnings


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
