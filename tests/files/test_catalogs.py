import shutil
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hydrowiz import calc
from tests.support.helpers import README_LINE, ROOT, as_words, faults, pick, run, workbook

# The README's line needs 7,500 in³, which is 123 L, at 12.9 barg.
CATALOG = """\
Model,Rating (barg),Gas volume (L),max_displacement_L,Diameter [mm],Height [mm],Weight (kg)
A-100,16,100,60,450,800,70.5
A-150,16,150,90,500,1000,95
A-150-low,10,150,90,500,1000,60
"""


def picked(content, *more, name="own.csv"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return calc("surge", README_LINE, catalogs=[name, *more])


@pytest.mark.parametrize(
    "content",
    [
        CATALOG,
        ("Katalog\n\n" + CATALOG.replace(",", ";").replace(".", ",").replace("1000", "1.000")).encode("cp1252"),
        CATALOG.replace(",", "\t").encode("utf-16"),
        CATALOG + "Total,,400,240,,,225.5\n",
        workbook([line.split(",") for line in CATALOG.splitlines()]),
    ],
    ids=range(5),
)
def test_a_catalog_replaces_the_built_in_one(content):
    result = picked(content)
    assert [(c["model"], c["count"]) for c in result["candidates"]] == [("A-150", 1), ("A-100", 2), ("A-150-low", None)]
    assert result["recommended"]["rating"]["value"] == approx(16 * 14.50377)


def test_it_is_ranked_beside_the_built_in_one():
    result = picked(CATALOG.replace("A-100", "17"), "builtin")
    assert pick(result) == ("A-150", 1)
    assert {"17", "own 17"} <= {candidate["model"] for candidate in result["candidates"]}
    assert len(result["candidates"]) == 38


def test_the_built_in_table_and_its_export_read_as_catalogs():
    built_in = calc("surge", README_LINE)["candidates"]
    assert picked((ROOT / "hydrowiz/data/tables/hydropad_models.csv").read_bytes())["candidates"] == built_in
    assert picked(run("models", "--format", "csv", "--units", "metric").out)["candidates"] == built_in


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("A-100,16,100", "A-100,16,1000", "whole housing"),
        ("100,60", "100,160", "more than its gas volume"),
        ("Gas volume (L)", "Gas volume", "no unit"),
        ("Gas volume (L)", "Size", "no column gas_volume"),
        ("A-100,16", "A-100,", "Row 2, column B"),
        ("A-100,16", "A-100,-0.5", "Row 2, column B"),
        ("A-150-low", "a-150", "listed twice"),
        ("Weight", "Wieght", "looks like 'weight'"),
        ("A-100,", "".join(f"M{n},16,1,1,,,\n" for n in range(10_000)) + "A-100,", "10,000"),
    ],
    ids=range(9),
)
def test_a_bad_catalog_is_refused_whole(old, new, words):
    result = picked(CATALOG.replace(old, new, 1))
    assert list(faults(result)) == ["catalog"]
    assert words in result["errors"][0]["message"]


def test_a_catalog_reads_a_pn_and_a_type_and_names_the_columns_that_it_did_not_use():
    heads = "Model,Rating,Gas vol. (L),Max. displacement (L),Type,Price"
    Path("own.csv").write_text(f"{heads}\nA,PN16,50,30,Bladder,9\nB,PN 25,60,36,bellows,9\n")
    ran = run("models", "--catalog", "own.csv", "--units", "metric", "--format", "json")
    found = {model["model"]: (model["rating"]["value"], model["separator"]) for model in ran.cases}
    assert found == {"A": (approx(16), "bladder"), "B": (approx(25), "bellows")}
    assert "not used: 'Price'" in ran.err
    Path("own.csv").write_text(f"{heads}\nA,PN16,50,30,vertical,9\n")
    assert '--ignore "Type"' in run("models", "--catalog", "own.csv").err
    ran = run("models", "--catalog", "own.csv", "--ignore", "type", "--column", "Price=series", "--format", "json")
    assert (ran.cases[0]["series"], ran.err) == ("9", "")


def test_a_session_records_its_catalog_relative_to_itself():
    Path("job/sessions").mkdir(parents=True)
    Path("job/own.csv").write_text(CATALOG)
    words = as_words(README_LINE)
    run("calc", "surge", *words, "--catalog", "job/own.csv", "--save", "job/sessions/a.toml")
    shutil.move("job", "moved")
    assert tomllib.loads(Path("moved/sessions/a.toml").read_text("utf-8"))["catalogs"] == ["../own.csv"]
    assert pick(run("replay", "moved", "--format", "json").cases[0]) == ("A-150", 1)
    assert pick(run("replay", "moved", "--format", "json", "--catalog", "builtin").cases[0]) == ("17", 1)
    Path("moved/own.csv").unlink()
    assert faults(run("replay", "moved", "--format", "json").cases[0]) == {"catalog": "file"}


def test_no_catalog_takes_a_bladder_past_four_to_one():
    Path("own.csv").write_text("model,rating (psig),gas_volume (L),max_displacement (L)\nB,3000,50,50\n")
    answers = {"delivered_volume": 30, "min_pressure": 2000, "max_pressure": 3000, "separator": "bladder"}
    statuses = [calc("accumulator", answers | {"precharge": p}, catalogs=["own.csv"])["status"] for p in (800, 600)]
    assert statuses == ["ok", "fails"]


def test_models_filters():
    every = run("models", "--format", "json").cases
    some = run("models", "--min-rating", "40 bar", "--min-volume", "500", "--format", "json").cases
    assert len(every) == 35
    assert some == [m for m in every if m["rating"]["value"] >= 580 and m["gas_volume"]["value"] >= 500] != []
    assert max(map(len, run("models").out.splitlines())) <= 80


@settings(max_examples=150)
@given(
    st.lists(st.tuples(st.integers(0, len(CATALOG)), st.integers(0, 5), st.text(',;"\n0.e-x', max_size=3)), max_size=3)
)
def test_a_damaged_catalog_is_read_or_refused(edits):
    text = CATALOG
    for at, cut, new in edits:
        text = text[:at] + new + text[at + cut :]
    result = picked(text, name=f"{abs(hash(text))}.csv")
    assert set(faults(result)) <= {"catalog"}
    assert result["errors"] or result["candidates"]
