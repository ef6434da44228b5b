"""The README's example prints what it shows, and the walk through a case leads where it says."""

import re
import shlex

import pytest
from pypdf import PdfReader

from tests.support.helpers import ROOT, run
from tests.support.terminal import REPORT, RESULTS, SAVE, UNITS
from tests.support.user import User


def test_the_readme_shows_what_its_command_prints():
    command, shown = re.search(
        r"```console\n\$ (.*?)\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S
    ).groups()
    assert shown in run(*shlex.split(command)[1:]).out


@pytest.mark.parametrize("metric", [False, True])
def test_the_walk_ends_in_a_pdf_to_sign(metric):
    rows = re.findall(r"\| `([^`]+)` \| `([^`]+)` \|", (ROOT / "docs" / "walkthrough.md").read_text("utf-8"))
    size, length, flow, pressure = (row[metric] for row in rows)
    user = User()
    assert "a valve that stops the flow too fast" in user.type(f"{UNITS if metric else ''}\r1\r{RESULTS}")
    user.type(f"g\r\r{size}\r{length}\r{flow}\r{pressure}\r\r")
    assert "SV-7" in user.type("SV-7\r")
    assert "FIT 1 × Model 16" in (result := user.type("")) and "return orifice" in result
    assert "Saved" in user.type(f"{SAVE}\r") and "Saved" in user.type(f"{REPORT}\r")
    first_page = PdfReader("SV-7-surge.pdf").pages[0].extract_text()
    assert all(
        words in first_page for words in ("SV-7", "Checked", "Approved", "Model 16", "barg" if metric else "psig")
    )
