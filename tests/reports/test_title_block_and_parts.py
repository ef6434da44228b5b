import datetime
import re
from pathlib import Path

import pytest

from hydrowiz import __version__
from hydrowiz.files.replay import Options
from hydrowiz.reports.paper.writer import write_report
from hydrowiz.results.result import Check, Value
from hydrowiz.units import kinds, si
from tests.support.helpers import SAMPLES, replay, run
from tests.support.reports import FORMATS, pages_of, quick_session, words_of

DETAILS = {
    "tag": "TV-7",
    "name": "North tank farm",
    "customer": "Example Water",
    "document_number": "CALC-0042",
    "revision": "B2",
    "date": "3 March 2031",
    "submitted_by": "first initials",
    "checked_by": "second initials",
    "approved_by": "third initials",
}
CONTACT = {"address": "1 Dock Road\nPort Town", "phone": "555 0100", "email": "buyer@example.com"}
TITLES = {
    "calculation": "Thermal calculation",
    "quotation": "Request for quotation",
    "specification": "Purchase specification",
}


def outcome_of_file(path):
    return next(replay([str(path)], Options())).outcome


def detailed_outcome():
    return outcome_of_file(quick_session(*(f"{key}={text}" for key, text in (DETAILS | CONTACT).items())))


@pytest.mark.parametrize("name", FORMATS)
def test_each_part_stands_alone_under_its_title_block(name):
    outcome = detailed_outcome()
    for part, title in TITLES.items():
        write_report(outcome, Path(name), part=part)
        words = words_of(name)
        for expected in (*DETAILS.values(), f"hydrowiz {__version__}", "Prepared", "Checked", "Approved"):
            assert expected in words
        assert [other for other in TITLES.values() if f"{other}: TV-7" in words] == [title]
        assert ("1 Dock Road Port Town" in words, "buyer@example.com" in words) == (part == "quotation",) * 2


def test_every_page_names_its_paper_and_says_how_many_there_are():
    write_report(detailed_outcome(), Path("r.pdf"))
    pages = pages_of("r.pdf")
    for number, page in enumerate(pages, 1):
        assert page.endswith(f"TV-7 · CALC-0042, revision B2 hydrowiz {__version__} · Page {number} of {len(pages)}")
    assert all(sum(page.startswith(title) for page in pages) == 1 for title in TITLES.values())


def test_a_report_with_no_date_gets_the_day_it_was_made():
    before = datetime.date.today()
    run("report", quick_session(), "-o", "r.txt")
    printed = datetime.date.fromisoformat(re.search(r"Date (\d+-\d+-\d+)", words_of("r.txt"))[1])
    assert before <= printed <= datetime.date.today()


@pytest.mark.parametrize(
    ("sample", "part", "cause"),
    [("pipe_us", "quotation", "picks no equipment"), ("transfer_us", "specification", "a transfer case")],
)
def test_a_part_that_the_case_lacks_is_refused_with_the_cause(sample, part, cause):
    ran = run("report", SAMPLES / f"{sample}.toml", "-o", "r.pdf", "--part", part)
    assert ran.status == 2
    assert f"{cause}, so its report has no {part}. Ask for the calculation" in ran.err
    assert not Path("r.pdf").exists()


def test_a_check_that_just_fails_shows_the_digits_that_decide_it():
    outcome = outcome_of_file(quick_session())
    peak, limit = (
        Value(name, si.ATMOSPHERE + psig * si.PSI, kinds.PRESSURE)
        for name, psig in (("Peak", 150.02), ("At most", 150))
    )
    result = outcome.result._replace(checks=[*outcome.result.checks, Check("peak", peak, limit, False, "at the valve")])
    write_report(outcome._replace(result=result), Path("r.html"))
    assert "Outcome Peak, at the valve 150.02 psig at most 150 psig FAILS" in words_of("r.html")


def test_a_large_catalog_takes_no_more_pages_than_a_small_one():
    counts = []
    for size in (90, 300):
        rows = [f"V{n},{100 if n % 2 else 300 + n},{20_000 + n},10000" for n in range(size)]
        Path("c.csv").write_text("\n".join(["model,rating_psi,gas_volume_in3,max_displacement_in3", *rows]))
        assert run("report", quick_session(), "--catalog", "c.csv", "-o", "r.pdf").status == 0
        counts.append(len(pages_of("r.pdf")))
    assert counts[0] == counts[1]
    assert "Further models that fit are left out" in words_of("r.pdf")
    assert words_of("r.pdf").count("psig at 120 °F, needs") == 1


def test_a_diagnosis_is_a_finding_and_not_an_ok():
    outcome = outcome_of_file(SAMPLES / "diagnose_us.toml")
    for name in FORMATS:
        write_report(outcome, Path(name))
        assert "LIKELY CAUSE" in words_of(name)
        assert outcome.result.verdict in words_of(name)
