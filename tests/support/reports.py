"""Read the words of a report, and make reports of blocks that no application gave."""

import html
import re
from pathlib import Path

import pypdf

from hydrowiz.reports.document import Document, Field, ReportPart, ReportSection, TitleBlock
from hydrowiz.results.result import Card
from tests.support.helpers import run

FORMATS = ["r.pdf", "r.html", "r.txt"]
# A closed-form case, so that a test of the paper spends its time on the paper.
QUICK_CASE = (
    "fluid=water size=4 length=500 initial_temperature=60 max_temperature=120 initial_pressure=50 max_pressure=150"
)


def pages_of(name):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(name).pages]


def words_of(name):
    if name.endswith(".pdf"):
        return " ".join(pages_of(name))
    text = Path(name).read_text("utf-8")
    if name.endswith(".html"):
        text = html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", text, flags=re.DOTALL))
    return " ".join(re.sub(r"^│ | │$", "", text, flags=re.MULTILINE).split())  # without the card's frame


def quick_session(*words):
    assert run("calc", "thermal", *QUICK_CASE.split(), *words, "--save", "a.toml").status in (0, 1)
    return "a.toml"


def document_of(*blocks, units="us"):
    title_block = TitleBlock([Field("Subject", "")] * 2, [Field("Issue", "")] * 4, [Field("Signer", "")] * 3, "")
    return Document(title_block, [ReportPart("calculation", "Title", [ReportSection("", blocks)], Card("FIT"))], units)
