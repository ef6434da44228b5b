import pytest

from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display, flow_symbol


@pytest.mark.parametrize(
    ("typed", "shown"),
    [("36 m3/hr", "36 m³/h"), ("10 l/sec", "10 L/s"), ("0.864 ML/d", "0.864 ML/d"), ("600", "600 L/min")],
)
def test_a_flow_is_shown_in_the_unit_that_was_typed(typed, shown):
    show = Display("metric", flow_unit=flow_symbol(typed))
    assert show(0.01, kinds.FLOW) == shown
    assert (show.number(0.01, kinds.FLOW), show.symbol(kinds.FLOW)) == (600, "L/min")


def test_a_large_tank_is_shown_in_gallons_or_cubic_meters():
    us, metric = Display("us"), Display("metric")
    assert (us(100 * si.GALLON, kinds.VOLUME), us(100 * si.GALLON, kinds.TANK)) == ("23,100 in³", "100 gal")
    assert us(2000.01 * si.GALLON, kinds.NEED) == "2,001 gal"
    assert (metric(1.5, kinds.TANK), metric(25, kinds.VOLUME)) == ("1500 L", "25 m³")
    assert metric.number(25, kinds.TANK) == 25_000


def test_a_plain_number_takes_the_digits_of_its_system():
    assert (Display("us").figure(30502), Display("metric").figure(30502)) == ("30,500", "30 500")
