"""A report on a folder or a list is one document, with a summary first."""

import re
from pathlib import Path

import pytest

from hydrowiz.cli import cases
from tests.support.helpers import run
from tests.support.reports import FORMATS, pages_of, words_of

HEADER = "application,tag,name,fluid,size,length (ft),initial_temperature (F),max_temperature (F)"
HEADER += ",initial_pressure (psig),max_pressure (psig)"
ROWS = {"TV-1": "500,60,120,50,150", "TV-2": "500,60,120,50,150", "TV-3": "500,60,120,50,20", "TV-4": "90,60,90,50,150"}


@pytest.fixture
def lines():
    Path("l.csv").write_text("\n".join([HEADER, *(f"thermal,{tag},Farm,water,4,{row}" for tag, row in ROWS.items())]))
    return "l.csv"


@pytest.mark.parametrize("name", FORMATS)
def test_a_bad_row_is_named_and_the_others_are_reported(lines, name):
    assert run("report", lines, "-o", name, "--part", "quotation").status == 2
    summary, *papers = re.split(r"Request for quotation: (TV-\d) (?:=+ )?Project", words_of(name))
    assert papers[::2] == ["TV-1", "TV-2", "TV-4"]
    assert re.search(r"Summary: l\.csv (=+ )?Project Farm", summary)
    assert re.search(r"Cases that hold 3 .*TV-3 max_pressure: .* 2 TV-1 \(.*?\); TV-2", summary)


def test_the_summary_gives_the_page_of_each_case(lines):
    run("report", lines, "-o", "r.pdf")
    pages = pages_of("r.pdf")
    listed = re.findall(r"(TV-\d) Thermal FIT .*? (\d+)(?= TV-\d Thermal| Bill)", pages[0])
    assert [tag for tag, _ in listed] == ["TV-1", "TV-2", "TV-4"]
    assert all(pages[int(page) - 1].startswith(f"Thermal calculation: {tag}") for tag, page in listed)


def test_the_summary_of_a_folder_links_to_each_case_and_may_stand_alone():
    Path("job").mkdir()
    for size in (2, 3):
        run("calc", "pipe", f"size={size}", "flow=100", f"tag=<P{size}>", "--save", f"job/{size}.toml")
    assert run("report", "job", "-o", "r.html").status == 0
    page = Path("r.html").read_text("utf-8")
    links = re.findall(r'href="#([\w-]+)">&lt;(P\d)', page)
    assert len(links) == 2
    assert all(re.search(rf'id="{place}".*?<h1>[^<]*?&lt;(P\d)', page, re.DOTALL)[1] == tag for place, tag in links)
    assert run("report", "job", "-o", "r.pdf", "--part", "summary").status == 0
    assert len(pages_of("r.pdf")) == 1
    assert "No case has a quotation" in run("report", "job", "-o", "r.pdf", "--part", "quotation").err


def test_too_many_cases_are_refused_at_once(lines, monkeypatch):
    monkeypatch.setattr(cases, "MOST_REPORTED", 3)
    ran = run("report", lines, "-o", "r.pdf")
    assert (ran.status, "at most 3 cases" in ran.err, Path("r.pdf").exists()) == (2, True, False)
