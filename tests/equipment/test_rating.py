"""A vessel's own rating: lowered by heat as its flanges are, and covering its precharge on a hot day."""

import re

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from hydrowiz import calc
from hydrowiz.units import si
from tests.support.helpers import cures, pick, said

TRIPLEX = {"pump": "triplex", "bore": 3, "stroke": 5, "pressure": 800}
HOT_OIL = {"fluid": "heat transfer oil", "temperature": 600}
RESERVE = {"delivered_volume": 5, "min_pressure": 750, "max_pressure": 880}


@pytest.mark.parametrize(
    ("application", "answers"), [("pulsation", TRIPLEX | HOT_OIL), ("accumulator", RESERVE | {"temperature": 600})]
)
def test_at_600_f_a_vessel_rated_1000_psig_bears_767(application, answers):
    # ASME B16.5 rates a class 600 flange of carbon steel at 1,480 psig when cool, and at 1,135 at 600 °F.
    checked = calc(application, answers | {"installed_model": 33})
    assert checked["status"] == "fails" and "rated 767 psig at 600 °F" in said(checked)
    assert any(cure.startswith("On a bare leg") for cure in cures(calc(application, answers)))
    assert pick(calc(application, answers | {"gas_temperature": 68}))[0] in ("41", "162000", "322000", "323000")


def test_up_to_40_c_the_rating_holds():
    assert calc("accumulator", RESERVE | {"max_pressure": 1000})["recommended"]["rating"]["value"] == 1000


COLD = {"temperature": -80, "min_ambient": -80, "max_ambient": -80, "precharge": 698.4}


@pytest.mark.parametrize(
    ("application", "answers"),
    [("pulsation", TRIPLEX | {"pulsation": 3, "fluid": "methanol"} | COLD), ("accumulator", RESERVE | COLD)],
)
def test_the_rating_covers_the_precharge_once_the_unit_has_warmed(application, answers):
    density = PropsSI("D", "T", si.from_fahrenheit(-80), "P", 713.1 * si.PSI, "Nitrogen")
    warm = PropsSI("P", "T", 313.15, "D", density, "Nitrogen") / si.PSI - 14.7
    checked = calc(application, answers | {"installed_model": 33})
    assert float(re.search(r"rises to ([\d,]+) psig", said(checked))[1].replace(",", "")) == approx(warm, rel=0.003)
    assert calc(application, answers)["recommended"]["rating"]["value"] >= warm > 1000
    nominal_size = calc(application, answers | {"separator": "bladder", "wetted_material": "PTFE"})
    assert nominal_size["recommended"]["rating"]["value"] == approx(warm, rel=0.003)


def test_a_cold_pump_left_to_its_defaults_is_charged_under_its_rating():
    unit = calc("pulsation", TRIPLEX | {"pulsation": 3, "fluid": "methanol", "temperature": -80})["recommended"]
    assert (unit["precharge_at_20c"]["value"] + 14.7) * 313.15 / 293.15 - 14.7 < unit["rating"]["value"]
