"""The published accumulator examples, within 0.5%, and the rules around them."""

import re

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from hydrowiz import calc
from hydrowiz.units import si
from tests.support.examples import RESERVE, holds
from tests.support.helpers import cures, faults, pick, proof, said, values, warnings


@pytest.mark.parametrize(("discharge", "gallons", "held"), [("slow", 20.05, "T"), ("fast", 29.83, "S")])
def test_accumulator(discharge, gallons, held):
    result = calc("accumulator", RESERVE | {"discharge": discharge, "max_units": 20, "conditions": "nominal"})
    holds(result, required_gas_volume=gallons * 231)
    room = si.from_fahrenheit(60)
    charged, full = (PropsSI("D", "T", room, "P", psia * si.PSI, "Nitrogen") for psia in (1514.7, 3014.7))
    drawn = PropsSI("D", held, PropsSI(held, "T", room, "D", full, "Nitrogen"), "P", 2014.7 * si.PSI, "Nitrogen")
    holds(result, proven_gas_volume=5 * 231 / (charged / drawn - charged / full))
    assert proof(result)["delivered_volume"] >= 5 * 231


@pytest.mark.parametrize(
    ("degrees", "low", "high"),
    [*((t, *span) for t in (-40, 0, 60) for span in ((1500, 3500), (6000, 15_000))), (60, 1500, 12_000)],
)
def test_a_cold_dense_accumulator(degrees, low, high):
    answers = {"delivered_volume": 1000, "min_pressure": low, "max_pressure": high, "temperature": degrees}
    result = calc("accumulator", answers | {"conditions": "nominal", "precharge": 0.9 * low})
    cold = si.from_fahrenheit(degrees)
    charged, full = (PropsSI("D", "T", cold, "P", (psig + 14.7) * si.PSI, "Nitrogen") for psig in (0.9 * low, high))
    drawn = PropsSI("D", "S", PropsSI("S", "T", cold, "D", full, "Nitrogen"), "P", (low + 14.7) * si.PSI, "Nitrogen")
    holds(result, proven_gas_volume=1000 / (charged / drawn - charged / full))


def test_a_discharge_that_would_chill_the_gas_to_near_condensing_is_refused():
    start = PropsSI("S", "T", si.from_fahrenheit(-40), "P", 12_015 * si.PSI, "Nitrogen")
    assert PropsSI("T", "S", start, "P", 615 * si.PSI, "Nitrogen") < PropsSI("Tcrit", "Nitrogen") + 20
    answers = {"delivered_volume": 1000, "min_pressure": 600, "max_pressure": 12_000, "temperature": -40}
    assert faults(calc("accumulator", answers)) == {"min_pressure": "out_of_range"}


def test_a_cold_day_that_sends_a_bellows_to_its_stop_fails_it():
    # Near enough an ideal gas: at 60 °F it takes in 1 − 86/200 = 57% of its volume, and at -10 °F 63%.
    answers = {"delivered_volume": 10, "min_pressure": 100, "max_pressure": "200 psia", "precharge": "86 psia"}
    answers |= {"installed_model": 12, "conditions": "nominal"}
    assert proof(calc("accumulator", answers))["displacement"] == approx(0.57 * 200, rel=0.005)
    cold = calc("accumulator", answers | {"min_ambient": -10})
    assert cold["status"] == "fails"
    taken = re.search(r"reaches its stop: takes in ([\d.]+)", said(cold))[1]
    assert float(taken) == approx(200 * (1 - 0.43 * 449.67 / 519.67), rel=0.01)


def test_a_hot_site_lowers_the_precharge_and_a_typed_one_that_heat_would_empty_fails():
    # Ideal gas: 810 psig at 60 °F is 953 psig at 150 °F, past the maximum.
    answers = {"delivered_volume": 20, "min_pressure": 900, "max_pressure": 950, "max_ambient": 150}
    assert calc("accumulator", answers | {"precharge": 810})["status"] == "fails"
    result = calc("accumulator", answers)
    precharge = result["recommended"]["precharge"]["value"]
    assert nitrogen(60, precharge) == approx(nitrogen(150, 900), rel=0.01)
    assert (result["status"], "precharge_adjusted" in warnings(result)) == ("ok", True)


def nitrogen(degrees, psig):
    return PropsSI("D", "T", si.from_fahrenheit(degrees), "P", (psig + 14.696) * si.PSI, "Nitrogen")


def test_the_delivery_is_that_of_the_coldest_gas_after_its_loss():
    answers = {"delivered_volume": 100, "min_pressure": 600, "max_pressure": 900, "discharge": "slow"}
    result = calc("accumulator", answers)
    usable = 0.95 * nitrogen(60, 540) * (1 / nitrogen(32, 600) - 1 / nitrogen(32, 900))
    assert values(result)["design_gas_volume"] == approx(100 / usable, rel=0.005)
    delivery = next(entry for entry in result["recommended"]["conditions"] if entry["code"] == "delivery")
    assert delivery["name"] == "the gas at 32 °F and 5% of the charge lost"
    assert delivery["value"]["value"] == approx(usable * result["recommended"]["gas_volume"]["value"], rel=0.005)
    assert delivery["limit"] == {"value": approx(100), "unit": "in3"}
    assert delivery["name"] == "the gas at 32 °F and 5% of the charge lost"


def test_the_precharge_is_raised_before_the_size_is():
    # A little more gas than the usual 540 psig still stays off the seat when hot.
    usable = 0.95 * nitrogen(60, 540) * (1 / nitrogen(32, 600) - 1 / nitrogen(32, 900))
    answers = {"min_pressure": 600, "max_pressure": 900, "discharge": "slow"}
    usual, raised = (calc("accumulator", answers | {"delivered_volume": by * 500 * usable}) for by in (0.995, 1.005))
    assert pick(usual) == pick(raised) == ("33", 1)
    assert usual["recommended"]["precharge"]["value"] == approx(540)
    assert nitrogen(60, 540) < nitrogen(60, raised["recommended"]["precharge"]["value"]) < nitrogen(104, 600)
    assert values(usual)["design_gas_volume"] <= values(raised)["design_gas_volume"]


def test_a_range_that_would_crush_even_a_bladder_is_cured_by_a_narrower_one():
    # A bladder shrinks 4 to 1, and the precharge is at most 100 psia: 89.9 at 32 °F and after its loss.
    result = calc("accumulator", {"delivered_volume": 500, "min_pressure": "100 psia", "max_pressure": "380 psia"})
    assert result["status"] == "fails"
    (psig,) = re.findall(r"Charged only to (\d+) psig", " ".join(cures(result)))
    assert 0.97 * 4 * 89.9 < float(psig) + 14.7 <= 4 * 89.9
