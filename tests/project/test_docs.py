"""The manual's examples run, and its generated parts are fresh."""

import re
import shlex
import shutil
import sys
import types
from pathlib import Path

import pytest

from hydrowiz import applications
from hydrowiz.cli import arguments
from hydrowiz.ui.application_index import INDEX, index_text
from scripts import make_docs, validate
from tests.support.helpers import ROOT, SAMPLES, pick, replayed, run, values
from tests.ui.test_wizard import User

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_is_fresh_its_links_lead_somewhere_and_its_commands_run(page):
    text = page.read_text("utf-8")
    assert make_docs.refreshed(text) == text, "run `make generate`"
    for name, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", text):
        headings = re.findall(r"^#+ (.*)", (page.parent / name).read_text("utf-8", "replace"), re.MULTILINE)
        assert not anchor or anchor in [heading.lower().replace(" ", "-") for heading in headings]
    shutil.copytree(SAMPLES, "sample_sessions")
    for line in "".join(blocks(page, "sh")).replace("\\\n", "").splitlines():
        if re.match(r"hydrowiz (?!open|completion)", line):
            # A gauge reading that calls for gas is a result too.
            assert run(*shlex.split(line, comments=True)[1:]).status in (
                (0, 1) if page.stem == "maintenance" or "round.csv" in line else (0,)
            ), line


def test_every_application_and_flag_is_in_the_manual():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    assert all(f"<!-- keys: {name} -->" in text for name in applications.NAMES)
    assert all(flag in text for flag in arguments.FLAGS if flag != "--output")


def test_the_start_screens_index_is_fresh():
    assert INDEX.read_text("utf-8") == index_text(), "run `make generate`"


def test_the_map_names_every_package():
    text = (ROOT / "docs" / "contributing.md").read_text("utf-8")
    assert all(f"| `{path.parent.name}` |" in text for path in (ROOT / "hydrowiz").glob("*/__init__.py"))
    for name in re.findall(r"`([\w/]+/\w+(?:\.py)?)`", text):
        assert name.endswith("tank.py") or (ROOT / name).exists() or (ROOT / "hydrowiz" / name).exists()


def test_the_session_and_python_examples(capsys):
    assert pick(replayed("a.toml", blocks("docs/formats.md", "toml")[0])[0]) == ("18", 1)
    exec(blocks("docs/commands.md", "python")[0])
    assert capsys.readouterr().out == "ok 17\n"


def test_a_new_application_is_one_module_and_one_line(monkeypatch):
    module = types.ModuleType("tank")
    exec(blocks("docs/contributing.md", "python")[0], module.__dict__)
    monkeypatch.setitem(sys.modules, "hydrowiz.applications.tank", module)
    monkeypatch.setattr(applications, "NAMES", [*applications.NAMES, "tank"])

    assert values(run("calc", "tank", "volume=20 gal", "--format", "json", "--save", "a.toml").cases[0]) == {
        "time": 120
    }
    assert values(replayed("a.csv", "application,volume (gal)\ntank,30\n")[0]) == {"time": 180}
    assert "It fills in 60 s." in User().type("tank\r10 gal\r\r\r\r\r")
    assert run("template", "tank", "-o", "t.xlsx").status == run("report", "a.toml", "-o", "r.txt").status == 0
    assert "It fills in 120 s." in Path("r.txt").read_text("utf-8")


def test_every_sweep_has_its_place_on_the_page_of_validation():
    text = (ROOT / "docs" / "validation.md").read_text("utf-8")
    assert [name for name in validate.NAMES if not validate.marks(name).search(text)] == []
