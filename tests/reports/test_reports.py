import io
import re
from functools import cache
from pathlib import Path

import pypdf
import pytest

from hydrowiz.files.replay import Options
from hydrowiz.forms.compare import deciding_plot
from hydrowiz.forms.describe import sketch_of
from hydrowiz.reports.paper.writer import write_report
from hydrowiz.reports.terminal.blocks import Painter, console_for, show
from hydrowiz.results.result import Calculation, CalculationStep, Column, Notes, Table, pairs_table
from tests.support.helpers import README_LINE, SAMPLES, SESSIONS, replay, run
from tests.support.reports import FORMATS, pages_of, quick_session, words_of

NAMES = "Müller Ærø Łódź Παπαδόπουλος Иванов"
MARKUP = "<script>x</script><b>[/][red]&amp;{{7*7}}\x1b[2J"


def session(*words):
    run("calc", "surge", *(f"{key}={value}" for key, value in README_LINE.items()), *words, "--save", "a.toml")
    return "a.toml"


@pytest.mark.parametrize("path", SESSIONS, ids=lambda path: path.stem)
def test_every_sample_yields_a_report(path):
    """In each format, and on an ASCII terminal of 80 columns. One solve serves them all."""
    outcome = next(replay([str(path)], Options())).outcome
    outcome = outcome._replace(sheets=[sheet._replace(build=cache(sheet.build)) for sheet in outcome.sheets])
    verdict, plot, sketch = outcome.result.verdict, deciding_plot(outcome), sketch_of(outcome.case, outcome.result)
    has_something_to_buy = "design_gas_volume" in outcome.result.values or outcome.application in ("transfer", "system")
    pages = {}
    for name in FORMATS:
        write_report(outcome, Path(name))
        pages[name] = pages_of(name) if name.endswith(".pdf") else [words_of(name)]
        words = " ".join(pages[name])
        for part in (" ".join(verdict.split()), "given", "Prepared", "Approved", "hydrowiz 2.", "affiliated with no"):
            assert part in words
        assert ("Request for quotation" in words) == has_something_to_buy
    labels = [" ".join(part.label.split()) for part in sketch.parts] if sketch else []
    if outcome.application == "system":  # its map stands in place of the sketch
        labels = ["With the design", "protection"]
    first_page = pages["r.pdf"][0]
    for part in ("Document number", verdict, *labels, *([plot.title, plot.x_label] if plot else [])):
        assert part in first_page
    out = io.StringIO()
    show(Painter(80, ascii_only=True).outcome(outcome), console_for(out, 80))
    assert out.getvalue().isascii()
    assert max(map(len, out.getvalue().splitlines())) <= 80


def test_a_reviewer_can_follow_the_sheet():
    run("report", SAMPLES / "guide_surge.toml", "-o", "r.html")
    words = words_of("r.html")
    for part in ("60 × 7.7 × 0.7", "323.4 psi", "default: 1.5 × line pressure", "F-801", "Why not", "Flexicraft"):
        assert part in words
    need = re.search(r"Volume of each, at least ([\d,]+) in³", words)[1]
    (result,) = run("replay", SAMPLES / "guide_surge.toml", "--format", "json").cases
    assert 1 <= int(need.replace(",", "")) / result["values"]["design_gas_volume"]["value"] <= 1.01
    page = Path("r.html").read_text("utf-8")
    assert page.count("<svg") >= 2
    assert all(re.fullmatch(r"[-\d., ]+", points) for points in re.findall(r'points="(.*?)"', page))
    assert not re.search(r"src=|href=|url\(|@import|<script", page)


@pytest.mark.parametrize(
    ("flags", "size"), [((), (612, 792)), (("--units", "metric"), (595, 842)), (("--paper", "A4"), (595, 842))]
)
def test_paper(flags, size):
    run("report", quick_session(), "-o", "r.pdf", *flags)
    box = pypdf.PdfReader("r.pdf").pages[0].mediabox
    assert (round(box.width), round(box.height)) == size


@pytest.mark.parametrize("name", FORMATS)
def test_users_text_stays_text(name):
    run("report", quick_session(f"customer={NAMES}", f"tag={MARKUP}", "notes=" + "long note " * 999), "-o", name)
    words = words_of(name)
    assert NAMES in words
    assert MARKUP.replace("\x1b", "\\x1b") in words
    assert "\x1b" not in words


def test_users_text_stays_text_in_the_terminal():
    out = run("replay", quick_session(f"tag={MARKUP}")).out
    assert MARKUP.replace("\x1b", "\\x1b") in out
    assert "\x1b" not in out


def test_a_failing_case_is_reported_without_a_specification():
    assert run("report", session("installed_model=16"), "-o", "r.txt").status == 1
    assert "FAILS" in words_of("r.txt")
    assert "Purchase specification" not in words_of("r.txt")


def test_an_old_report_outlives_a_bad_session():
    Path("r.pdf").write_text("old")
    assert run("report", session("max_pressure=10"), "-o", "r.pdf").status == 2
    assert run("report", quick_session(), "-o", "r.docx").status == 2
    assert Path("r.pdf").read_text() == "old"


def test_replay_shows_hand_and_proof_side_by_side():
    out = run("replay", session()).out
    assert re.search(r"Gas volume +4,42\d in³ +9,[345]\d\d in³", out)
    assert re.search(r"Model +Model 16 +Model 17", out)
    assert re.search(r"187\.5┤.*---", out)


def report_on(application, words):
    run("calc", application, *words.split(), "--save", "a.toml")
    run("report", "a.toml", "-o", "r.html")
    return words_of("r.html")


def test_a_quotation_for_a_filled_bladder_asks_for_room_for_the_fill():
    run("report", SAMPLES / "pulsation_metric.toml", "-o", "r.html")
    words = words_of("r.html")
    request = words.partition("Please quote")[2]
    fill = float(re.search(r"Liquid fill ([\d.]+)% of the volume", request)[1]) / 100
    assert 1 / (1 - fill) == pytest.approx(3111 / 2552, rel=0.01)  # the paper's total over its gas
    assert "Displacement, at least" in request


def test_a_specification_asks_for_the_picks_rating_and_for_no_needless_vacuum():
    run("report", SAMPLES / "guide_surge.toml", "-o", "r.html")
    assert "rated for at least 200 psig. The duty needs 150 psig at 32 °F to 104 °F" in words_of("r.html")
    assert "full vacuum" not in words_of("r.html")


def test_a_dampener_on_a_lift_is_not_ordered_for_no_pressure():
    lift = "pump=triplex flow=10 speed=200 size=2 length=20 liquid_level=-5 npsh_required=8 separator=bladder"
    words = report_on("suction", lift)
    for part in ("Design pressure, at least 145.1 psig", "rated for at least 145.1 psig", "full vacuum", "vacuum pump"):
        assert part in words


def test_a_port_narrower_than_the_line_is_pointed_out():
    duty = "pump=triplex bore=3 stroke=5 speed=200 pressure=750 pulsation=2 size=3 schedule=80 length=200"
    assert "1 in port is narrower than the 3 in line" in report_on("pulsation", duty)
    assert "port is narrower" not in report_on("pulsation", f"{duty} connection_size=3")


@pytest.mark.parametrize("ascii_only", [False, True])
def test_a_long_first_column_wraps_under_its_indent(ascii_only):
    models = ", ".join(f"V{number}" for number in range(40))
    table = Table("", [Column("Model"), Column("Why not")], [[models, "too small " * 12], ["W", "rated too low"]])
    out = io.StringIO()
    show(Painter(80, ascii_only).blocks([table]), console_for(out, 80))
    lines = out.getvalue().splitlines()[2:]
    assert all(line.startswith("  ") and len(line) <= 80 for line in lines)
    assert re.findall(r"V\d+", out.getvalue()) == models.split(", ")
    assert out.getvalue().count("small") == 12


def test_a_metric_number_is_not_broken_at_the_end_of_a_line():
    for padding in range(60, 78):
        words = f"{'x' * padding} 1 931 000 L"
        blocks = [
            Notes("Notes", [words]),
            pairs_table("", [("a", words)]),
            Calculation("", [CalculationStep("a", "b", words, "c")]),
        ]
        out = io.StringIO()
        show([Painter().text(words), *Painter().blocks(blocks)], console_for(out, 80))
        assert out.getvalue().count("1 931 000") == 4


def test_a_pipes_working_is_in_the_reports_units():
    found = re.search(r"([\d.]+) lb/ft³ × \(([\d.]+) ft/s\)²/2", report_on("pipe", "size=2 flow=100"))
    assert [float(number) for number in found.groups()] == pytest.approx([62.37, 0.4085 * 100 / 2.067**2], rel=1e-3)
