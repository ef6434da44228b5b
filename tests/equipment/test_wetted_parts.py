"""A vessel that the liquid would attack never passes."""

from pathlib import Path

import pytest

from hydrowiz import calc
from hydrowiz.physics import wetted
from hydrowiz.physics.liquids import LIQUIDS
from tests.support.examples import KNOWN_EXCESS, SIMPLEX
from tests.support.helpers import cures, pick, run, said, warnings

LINE = KNOWN_EXCESS | {"initial_temperature": 50, "max_temperature": 90}
BLADDER = {"separator": "bladder"}


@pytest.mark.parametrize("fluid", ["hypochlorite", "hydrochloric acid", "ferric chloride"])
@pytest.mark.parametrize("unit", [{}, {"installed_model": 18}, {"installed_gas_volume": 9000, "installed_rating": 200}])
@pytest.mark.parametrize(("application", "answers"), [("thermal", LINE), ("pulsation", SIMPLEX)])
def test_a_316l_bellows_never_passes_in_what_pits_it(application, answers, unit, fluid):
    result = calc(application, answers | unit | {"fluid": fluid, "separator": "bellows"})
    assert (result["status"], "316L" in said(result)) == ("fails", True)
    assert "PTFE suits it" in said(result) + "".join(warnings(result).values())
    assert unit or any("bladder" in cure for cure in cures(result))


@pytest.mark.parametrize(
    ("fluid", "rubber"), [("diesel", "EPDM"), ("acetone", "nitrile"), ("mek", "viton"), ("ammonia", "FKM")]
)
def test_a_rubber_that_the_liquid_attacks_fails_and_one_that_suits_is_chosen(fluid, rubber):
    answers = LINE | BLADDER | {"fluid": fluid, "initial_pressure": 200, "max_pressure": 300}
    result = calc("thermal", answers | {"wetted_material": rubber})
    assert result["status"] == "fails"
    assert any("wetted material left open" in cure for cure in cures(result))
    assert calc("thermal", answers)["status"] == "ok"


@pytest.mark.parametrize("fluid", [name for name in LIQUIDS if name != "other"][::3])
def test_a_bladder_pick_names_a_rubber_and_a_shell_that_the_liquid_spares(fluid):
    warmth = {"temperature": 60} if fluid in ("propane", "butane", "ammonia", "CO2") else {}
    result = calc("pulsation", SIMPLEX | BLADDER | {"fluid": fluid, "pressure": 1500} | warmth)
    rubber, shell = result["recommended"]["wetted_materials"]
    assert (rubber in wetted.RUBBERS, shell in wetted.SHELLS) == (True, True)
    found = {wetted.suitability(fluid, part) for part in (rubber, shell)}
    assert "unsuitable" not in found
    assert ("doubtful" in found) == ("wetted_doubtful" in warnings(result))


def test_a_doubtful_pairing_warns_and_the_key_overrides_the_catalog():
    assert "316L" in warnings(calc("thermal", LINE | {"fluid": "sea water"}))["wetted_doubtful"]
    bleach = LINE | {"fluid": "hypochlorite"}
    assert calc("thermal", bleach | {"wetted_material": "PTFE"})["recommended"]["wetted_materials"] == ["PTFE"]
    assert "wetted_unknown" in warnings(calc("thermal", bleach | {"wetted_material": "other"}))


def test_the_materials_of_an_installed_bladder_are_only_assumed():
    installed = LINE | BLADDER | {"fluid": "hypochlorite", "installed_model": "100 L"}
    assert "wetted_assumed" in warnings(calc("thermal", installed))
    assert "wetted_assumed" not in warnings(calc("thermal", installed | {"wetted_material": "FKM; PVC"}))
    assert calc("thermal", installed | {"wetted_material": "FKM; carbon steel"})["status"] == "fails"


def test_a_catalog_may_name_each_models_materials():
    rows = ["A,200,40,30,bladder,Buna-N / carbon steel", "B,200,50,35,bladder,Viton bladder and PVC body"]
    head = "model,rating (psig),gas_volume (L),max_displacement (L),separator,wetted_material"
    Path("own.csv").write_text("\n".join([head, *rows]))
    picks = [
        pick(calc("thermal", LINE | BLADDER | {"fluid": fluid}, catalogs=["own.csv"])) for fluid in ("water", "bleach")
    ]
    assert picks == [("A", 1), ("B", 1)]


def test_an_order_offers_a_plastic_shell_or_a_lined_steel_one():
    answers = "pump=simplex flow=0.5 speed=100 pressure=60 fluid=hypochlorite separator=bladder"
    run("calc", "pulsation", *answers.split(), "--save", "a.toml")
    run("report", "a.toml", "-o", "a.txt", "--part", "specification")
    assert "shall be of PVC, or carbon steel lined with PVC" in " ".join(Path("a.txt").read_text("utf-8").split())


def test_a_stated_rubber_that_the_heat_would_ruin_fails():
    answers = LINE | BLADDER | {"fluid": "diesel", "max_temperature": 280, "max_pressure": 400}
    nitrile, fkm = (calc("thermal", answers | {"wetted_material": rubber}) for rubber in ("nitrile", "FKM"))
    assert (nitrile["status"], fkm["status"]) == ("fails", "ok")
    assert "nitrile bladder serves to about 194 °F" in said(nitrile)


def test_a_rubber_fails_well_under_its_range():
    answers = {"delivered_volume": 5, "min_pressure": 140, "max_pressure": 160, "separator": "bladder"}
    answers |= {"wetted_material": "nitrile"}
    statuses = [calc("accumulator", answers | {"min_ambient": cold}, units="metric")["status"] for cold in (-30, -50)]
    assert statuses == ["ok", "fails"]
