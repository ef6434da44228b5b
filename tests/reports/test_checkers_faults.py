"""What a checker would return a report for."""

import math
import re

import pytest
from scipy.integrate import solve_ivp

from hydrowiz.physics.pipes.rigid_column import GasState, when_still
from tests.support.helpers import SAMPLES, run
from tests.support.reports import pages_of, quick_session, words_of


def report(session, *flags):
    run("report", session, "-o", "r.html", *flags)
    return words_of("r.html")


def test_the_inputs_list_the_precharge_and_the_orifice_that_were_found():
    line = "fluid=water size=DN100 length=600 flow=50m3/h line_pressure=10 max_pressure=16"
    (case,) = run("calc", "surge", *line.split(), "--units", "metric", "--save", "a.toml", "--format", "json").cases
    inputs = report("a.toml", "--part", "calculation").partition(" Inputs ")[2]
    pick = case["recommended"]
    assert pick["precharge"]["value"] != pytest.approx(case["defaults"]["precharge"]["value"], rel=0.01)
    listed = re.search(r"Precharge ([\d.]+) barg found by the design, in place of the default", inputs)
    assert float(listed[1]) == pytest.approx(pick["precharge"]["value"], rel=1e-3)
    assert re.search(r"Return orifice (none|[\d.]+ mm) found by the design", inputs)


def test_the_inputs_list_the_bypass_setting_that_was_found():
    assert "2.758 bar found by the design, in place of" in report(SAMPLES / "transfer_metric.toml")


@pytest.mark.parametrize(
    ("answers", "flange"),
    [
        ("rating=PN16", "EN 1092-1 PN16, as the line's"),
        ("rating=PN40", "EN 1092-1 PN40, as the line's"),
        ("rating=PN16 relief_pressure=300", "EN 1092-1 PN25 or higher"),  # 20.7 bar
        ("rating=class300", "ASME B16.5 class 300, as the line's"),
        ("", "ASME B16.5 class 150 or higher"),
        ("code_stamp=PED", "EN 1092-1 PN16 or ASME B16.5 class 150, whichever the line has"),
    ],
)
def test_the_order_names_the_lines_own_flange(answers, flange):
    session = quick_session("connection=flanged", *answers.split())
    for part in ("quotation", "specification"):
        words = report(session, "--part", part)
        assert flange in words
        assert "32 °F to 120 °F" in words
        assert ("2014/68/EU" in words) == ("PED" in answers)


def test_a_limit_at_the_lines_rating_keeps_the_lines_flange():
    line = "fluid=water size=4 length=200 flow=200 line_pressure=200 rating=class150 connection=flanged"
    run("calc", "surge", *line.split(), "--save", "a.toml")
    assert re.search("at least 285 psig .* class 150, as the line's", report("a.toml", "--part", "quotation"))


def test_a_list_among_the_inputs_is_a_table():
    words = report(SAMPLES / "accumulator_cycle.toml", "--part", "calculation")
    assert re.search(r"Steps No. Duration .*? 1 1.5 s 1.2 L 2 2 s", words)


@pytest.mark.parametrize("sample", ["guide_surge", "thermal_metric"])
def test_the_tag_is_one_page(sample):
    assert run("report", SAMPLES / f"{sample}.toml", "--part", "tag", "--paper", "letter", "-o", "r.pdf").status == 0
    (page,) = pages_of("r.pdf")
    assert "Recharge under" in page


def test_the_paper_follows_an_adopted_model():
    words = report(quick_session("model=28"))
    assert all(part in words for part in ("FIT 1 × Model 28", "Our choice Model 28", "Installation of Model 28"))


def test_each_condition_has_its_margin():
    table = report(quick_session()).partition("The conditions, and the margin in each")[2]
    rows = re.findall(r"(32|120) ([05]) (\* )?([\d.]+) \(([\d.]+)\)", table)
    assert {row[:2] for row in rows} == {("32", "5"), ("120", "0"), ("120", "5")}
    assert all(float(peak) + float(margin) == pytest.approx(150, abs=0.11) for *_, peak, margin in rows)
    assert [peak for *_, star, peak, _ in rows if star] == [max((row[3] for row in rows), key=float)]


@pytest.mark.parametrize(("inward", "resistance"), [(True, 0), (True, 4e8), (False, 4e8)])
def test_the_energy_balance_is_the_rigid_columns_own_motion(inward, resistance):
    inertance, flow, gas, at_rest, sign = 5e7, 0.03, GasState(0.4, 6e5, 1.3), 6.5e5, 1 if inward else -1

    def slopes(_, state):
        volume, flow = state
        return -sign * flow, (sign * (at_rest - 6e5 * (0.4 / volume) ** 1.3) - resistance * flow**2) / inertance

    def stands(_, state):
        return state[1]

    stands.terminal = True
    volume = solve_ivp(slopes, (0, math.inf), (0.4, flow), events=stands, rtol=1e-9).y[0][-1]
    assert when_still(inertance, flow, resistance, gas, at_rest, inward=inward).volume == pytest.approx(volume, 1e-3)
