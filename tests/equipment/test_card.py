"""The card and the short table say the same as the JSON, in a fitter's figures."""

import re

import pytest
from pytest import approx

from hydrowiz import calc
from tests.support.helpers import as_words, run, solved

VALVE = {"fluid": "water", "size": 4, "length": 520, "flow": 140, "line_pressure": 60}
WELL = {"flow": "10 gpm", "cut_in": 40, "cut_out": 60}


def printed(application, answers, *flags):
    return run("calc", application, *as_words(answers), *flags).out


def test_calc_fits_a_screen_and_full_prints_the_rest():
    short, full = printed("surge", VALVE), printed("surge", VALVE, "--full")
    assert "FIT 1" in short.splitlines()[1] and len(short.splitlines()) <= 24
    assert "Models that do not fit" in full and "Models that do not fit" not in short


@pytest.mark.parametrize("changes", [{}, {"length": 1400, "line_pressure": 83}, {"size": 2, "flow": 45}])
def test_a_design_passes_as_its_card_prints_it(changes):
    card = solved("surge", VALVE | changes).card()
    count, model = re.match(r"(\d+) × Model (\S+)", card.subject).groups()
    unit = {"installed_model": model, "installed_count": count}
    unit["precharge"] = re.search(r"Charge to (\S+ psig) at 60 °F", card.lines[0])[1]
    if bore := re.search(r"Fit the (.* in) return orifice", card.lines[0]):
        unit["return_orifice"] = bore[1]
    assert calc("surge", VALVE | changes | unit)["status"] == "ok"


def test_a_verdict_is_short_and_rounds_as_a_gauge_does():
    verdict = calc("surge", VALVE)["verdict"]
    assert len(re.findall(r"\d[\d.,]*", verdict)) <= 4 and verdict.count(". ") <= 1
    assert not re.search(r"\d\.\d\d psig", verdict)


def test_the_short_table_gives_its_figures_in_the_unit_of_their_heading():
    outcome = solved("booster", WELL)
    table = next(sheet for sheet in outcome.sheets if sheet.role == "models").build(0)[0]
    (_, gives, spare, *_), heads = table.rows[0], [column.head.split()[-1] for column in table.columns[1:3]]
    assert heads == ["gal", "gal"]
    assert float(gives) - float(spare) == approx(10, abs=0.06)  # one minute of the pump's flow


def test_the_request_and_the_specification_of_an_adopted_model_agree_with_its_card():
    outcome = solved("surge", VALVE | {"model": "17"})
    charge = re.search(r"Charge to (\S+ psig at 60 °F)", outcome.card().lines[0])[1]
    for part in ("quotation", "specification"):
        words = str(next(sheet for sheet in outcome.sheets if sheet.part == part).build(0))
        assert "10,000 in³" in words and "200 psig" in words and charge in words
