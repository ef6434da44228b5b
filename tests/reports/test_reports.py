import html
import re
from pathlib import Path

import pypdf
import pytest

from hydrowiz.core.result import Plot, Series
from hydrowiz.reports.drawing import draw
from hydrowiz.reports.terminal_plot import plot_lines
from tests.support.helpers import README_LINE, SAMPLES, SESSIONS, run

NAMES = "Müller Ærø Łódź Παπαδόπουλος Иванов"
MARKUP = "<script>x</script><b>[/][red]&amp;{{7*7}}\x1b[2J"


def words_of(name):
    if name.endswith(".pdf"):
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(name).pages)
    else:
        text = Path(name).read_text("utf-8")
        text = html.unescape(re.sub(r"<[^>]*>", " ", text)) if name.endswith(".html") else text
    return " ".join(text.split())


def session(*words):
    run("calc", "surge", *(f"{key}={value}" for key, value in README_LINE.items()), *words, "--save", "a.toml")
    return "a.toml"


@pytest.mark.parametrize("name", ["r.pdf", "r.html", "r.txt"])
@pytest.mark.parametrize("path", SESSIONS, ids=lambda path: path.stem)
def test_every_sample_yields_a_report(path, name):
    (result,) = run("replay", path, "--format", "json").cases
    assert run("report", path, "-o", name).status == (result["status"] == "fails")
    words = words_of(name)
    for part in (result["verdict"], "given", "default", "Prepared", "Checked", "hydrowiz 1.", "affiliated with no"):
        assert part in words
    has_something_to_buy = "design_gas_volume" in result["values"] or result["application"] == "transfer"
    assert ("request for quotation" in words.lower()) == has_something_to_buy


def test_a_reviewer_can_follow_the_sheet():
    run("report", SAMPLES / "guide_surge.toml", "-o", "r.html")
    words = words_of("r.html")
    for part in ("60 × 7.7 × 0.7", "323.4 psi", "default: 1.5 × line pressure", "F-801", "Why not", "Flexicraft"):
        assert part in words
    need = re.search(r"Gas volume, at least ([\d,]+) in³", words)[1]
    assert int(need.replace(",", "")) == pytest.approx(40_400, rel=0.01)
    page = Path("r.html").read_text("utf-8")
    assert page.count("<svg") == 2
    assert not re.search(r"src=|href=|url\(|@import|<script", page)


@pytest.mark.parametrize(
    ("flags", "size"), [((), (612, 792)), (("--units", "metric"), (595, 842)), (("--paper", "A4"), (595, 842))]
)
def test_paper(flags, size):
    run("report", session(), "-o", "r.pdf", *flags)
    box = pypdf.PdfReader("r.pdf").pages[0].mediabox
    assert (round(box.width), round(box.height)) == size


@pytest.mark.parametrize("name", ["r.pdf", "r.html", "r.txt"])
def test_users_text_stays_text(name):
    run("report", session(f"customer={NAMES}", f"tag={MARKUP}", "notes=" + "long note " * 999), "-o", name)
    words = words_of(name)
    assert NAMES in words
    assert MARKUP.replace("\x1b", "\\x1b") in words
    assert "\x1b" not in words


def test_users_text_stays_text_in_the_terminal():
    out = run("replay", session(f"tag={MARKUP}")).out
    assert MARKUP.replace("\x1b", "\\x1b") in out
    assert "\x1b" not in out


def test_a_failing_case_is_reported_without_a_specification():
    assert run("report", session("installed_model=16"), "-o", "r.txt").status == 1
    assert "FAILS" in words_of("r.txt")
    assert "PURCHASE SPECIFICATION" not in words_of("r.txt")


def test_an_old_report_outlives_a_bad_session():
    Path("r.pdf").write_text("old")
    assert run("report", session("max_pressure=10"), "-o", "r.pdf").status == 2
    assert run("report", session(), "-o", "r.docx").status == 2
    assert Path("r.pdf").read_text() == "old"


def test_replay_shows_hand_and_proof_side_by_side():
    out = run("replay", session()).out
    assert re.search(r"Gas volume +4,42\d in³ +7,[45]\d\d in³", out)
    assert re.search(r"Model +Model 16 +Model 17", out)
    assert re.search(r"187\.5┤.*---", out)


@pytest.mark.parametrize("path", SESSIONS, ids=lambda path: path.stem)
def test_replay_fits_80_columns_in_ascii(path):
    out = run("replay", path, "--ascii").out
    assert out.isascii()
    assert max(map(len, out.splitlines())) <= 80


def test_a_terminal_plot_puts_points_where_they_belong():
    plot = Plot("", "time, s", "psig", [Series("ramp", [0, 10], [0, 100])], [("Limit", 50)])
    legend, *rows, _, numbers, label = (line.plain for line in plot_lines(plot, 60, 15, ascii_only=True, fine=False))
    columns = [row.index("*") for row in rows]
    assert columns == sorted(columns, reverse=True)
    assert re.fullmatch(r" +50\+-{23,28}\*+-{23,28}", rows[len(rows) // 2])
    assert (legend.split()[0], label.strip(), numbers.split()[0], numbers.split()[-1]) == ("psig", "time, s", "0", "10")


def test_no_series_of_a_plot_is_dropped():
    plot = Plot("", "x", "y", [Series(f"curve {n}", [0, 10], [n, n]) for n in range(9)])
    text = "\n".join(line.plain for line in plot_lines(plot, 60, 30, ascii_only=True, fine=False))
    assert all(f"curve {n}" in text for n in range(9))
    assert len(set(re.findall(r"[|+](\S)\1{40}", text))) == 9
    assert sum(type(shape).__name__ == "PolyLine" for shape in draw(plot, 400).contents) == 9


def report_on(application, words):
    run("calc", application, *words.split(), "--save", "a.toml")
    run("report", "a.toml", "-o", "r.html")
    return words_of("r.html")


def test_every_page_says_how_many_there_are():
    run("report", session(), "-o", "r.pdf")
    pages = pypdf.PdfReader("r.pdf").pages
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page.extract_text()


def test_a_quotation_for_a_filled_bladder_asks_for_room_for_the_fill():
    run("report", SAMPLES / "pulsation_metric.toml", "-o", "r.html")
    words = words_of("r.html")
    gas, whole = (
        float(re.search(rf"{name}, at least ([\d.]+) L", words)[1])
        for name in ("Gas volume", "Volume with the liquid fill")
    )
    assert whole / gas == pytest.approx(3111 / 2552, rel=0.01)  # the paper's total over its gas
    assert "Liquid taken in" in words.partition("Please quote")[2]


def test_a_specification_asks_for_the_picks_rating_and_for_vacuum_where_it_is_met():
    run("report", SAMPLES / "guide_surge.toml", "-o", "r.html")
    assert "rated for at least 200 psig. The duty needs 150 psig at 60 °F" in words_of("r.html")
    assert "full vacuum" in words_of("r.html")
    run("report", session(), "-o", "r.html")
    assert "vacuum" not in words_of("r.html")


def test_a_dampener_on_a_lift_is_not_ordered_for_no_pressure():
    lift = "pump=triplex flow=10 speed=200 size=2 length=20 liquid_level=-5 npsh_required=8 separator=bladder"
    words = report_on("suction", lift)
    for part in ("Rating, at least 14.7 psig", "rated for at least 14.7 psig", "full vacuum", "vacuum pump"):
        assert part in words


def test_a_port_narrower_than_the_line_is_pointed_out():
    duty = "pump=triplex bore=3 stroke=5 speed=200 pressure=750 pulsation=2 size=3 schedule=80 length=200"
    assert "1 in port is narrower than the 3 in line" in report_on("pulsation", duty)
    assert "port is narrower" not in report_on("pulsation", f"{duty} connection_size=3")
