"""Arguments, exit statuses, completion, and what each command imports."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import hydrowiz
from hydrowiz.applications.hammer import surge
from hydrowiz.cli import arguments
from hydrowiz.results.result import Result, Solution
from hydrowiz.transient.compiling import DESCRIPTION
from tests.support.helpers import GUIDE_SURGE, ROOT, SAMPLES, run

SESSION = SAMPLES / "guide_surge.toml"
WORDS = [f"{key}={value}" for key, value in GUIDE_SURGE.items()]


def imported(code):
    """The third-party packages that `code` imports in a fresh Python."""
    probe = f"import sys; sys.path.append({str(ROOT)!r}); before = set(sys.modules)\n{code}\n"
    probe += "print(*set(sys.modules) - before, file=sys.stderr)"
    names = subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True, check=True).stderr.split()
    return {name.partition(".")[0] for name in names} - sys.stdlib_module_names - {"hydrowiz"}


def imported_by(*words):
    call = f"hydrowiz.cli.main({list(map(str, words))})"
    return imported(f"import contextlib, hydrowiz.cli\nwith contextlib.suppress(SystemExit): assert {call} == 0")


@pytest.mark.parametrize("words", [("convert", "150 psig", "bara"), ("--help",), ("--version",), ("replay", "--help")])
def test_small_commands_import_no_third_party_package(words):
    assert imported_by(*words) == set()


@pytest.mark.parametrize("words", [("replay", SESSION), ("calc", "surge", *WORDS)])
def test_replay_and_calc_import_nothing_that_they_do_not_need(words):
    found = imported_by(*words)
    assert "fluids" in found
    assert not found & {"textual", "xlsxwriter", "argcomplete", "reportlab", "jinja2", "CoolProp", "scipy"}


def test_heavy_imports_wait_until_after_the_first_paint():
    found = imported("from tests.support.user import User; user = User(); user.type('surge\\r'); user.leave()")
    assert "textual" in found
    assert not found & {"pydantic_core", "fluids", "numpy"}


def test_help_and_version():
    assert run("--version").out == f"hydrowiz {hydrowiz.__version__} ({DESCRIPTION})\n"
    for name, command in arguments.COMMANDS.items():
        assert f"hydrowiz {command.example}" in run("--help").out
        assert f"hydrowiz {command.example}" in run(name, "--help").out


def test_flags_stand_before_or_after_the_command():
    before, after = run("--units", "metric", "replay", SESSION), run("replay", SESSION, "--units=metric")
    assert before == after
    assert "barg" in before.out


def test_json_has_the_contracts_keys_and_is_what_python_returns():
    ran = run("calc", "surge", *WORDS, "--format", "json")
    (result,) = ran.cases
    assert (ran.out.isascii(), ran.err, result) == (True, "", hydrowiz.calc("surge", GUIDE_SURGE))
    contract = "format source row tag application status values defaults recommended candidates warnings errors"
    assert set(result) >= set(contract.split())
    assert set(result["recommended"]) >= {"model", "count", "precharge", "proven", "proof"}
    assert set(result["candidates"][0]) >= {"model", "count", "fits", "reasons"}


@pytest.mark.parametrize(
    ("words", "cure"),
    [
        (("replya",), "Did you mean 'replay'?"),
        (("a.toml",), "hydrowiz open a.toml"),
        (("replay",), "FILE"),
        (("replay", SESSION, "--format", "xml"), "json"),
        (("calc", "surge", "length=1200", "ft"), 'length="1200 ft"'),
        (("calc", "pipe", "size=2", "--save", "lines.csv"), ".toml"),
        (("report", SESSION), "-o"),
        (("replay", SESSION, "--jobs", "0"), "from 1 to"),
        (("compare", SESSION), "two or more"),
        (("compare", SESSION, SAMPLES / "pipe_us.toml"), "one application"),
        (("models", "--pumps", "--min-rating", "9"), "--series"),
        (("open", "none.toml"), "Cannot read"),
    ],
)
def test_a_bad_command_line_names_its_cure(words, cure):
    ran = run(*words)
    assert (ran.status, ran.out) == (2, "")
    assert cure in ran.err


@pytest.mark.parametrize("solve", [lambda case: 1 / 0, lambda case: Solution(Result("fails", ""), cures=lambda: 1 / 0)])
def test_a_fault_of_ours_is_status_3_and_spares_the_other_cases(monkeypatch, solve):
    monkeypatch.delenv("HYDROWIZ_DEBUG")
    monkeypatch.setattr(surge, "APPLICATION", surge.APPLICATION._replace(solve=solve))
    ran = run("replay", SESSION, SAMPLES / "guide_thermal.toml", "--format", "json")
    assert (ran.status, [case["status"] for case in ran.cases]) == (3, ["invalid", "ok"])
    assert run("calc", "surge", *WORDS).status == 3
    assert "Traceback" not in ran.err


def test_compare_shows_what_differs_in_the_first_cases_units():
    run("calc", "pipe", "size=DN50", "flow=100", "--units", "metric", "--save", "a.toml")
    run("calc", "pipe", "size=3", "flow=100 L/min", "--save", "b.toml")
    ran = run("compare", "a.toml", "missing.toml", "b.toml")
    differences = ran.out.partition("Results")[0]
    assert (ran.status, "missing.toml" in ran.err) == (2, True)
    assert ("DN50" in differences, "DN80" in differences, "Flow" in differences) == (True, True, False)
    assert "ft/s" in run("compare", "a.toml", "b.toml", "--units", "us").out


def test_the_pumps_are_listed_alike_in_every_format():
    models = [pump["model"] for pump in run("models", "--pumps", "--format", "json").cases]
    assert "ATC-2R" in models
    assert [
        line.partition(",")[0] for line in run("models", "--pumps", "--format", "csv").out.splitlines()[1:]
    ] == models
    assert "ATC-2R" in run("models", "--pumps").out


def test_a_locale_that_is_not_utf_8_gets_ascii():
    names = {name: value for name, value in os.environ.items() if not name.startswith("LC_")} | {"LANG": "C"}
    out = subprocess.check_output([sys.executable, "-m", "hydrowiz", "replay", SESSION], env=names)
    assert out.isascii()
    assert b" in3" in out


@pytest.mark.parametrize(
    ("words", "found"),
    [
        (("su",), ["surge", "suction"]),
        (("replay", "--f"), ["--format"]),
        (("replay", "--format", "j"), ["json"]),
        (("--units=me",), ["metric"]),
        (("report", "a.toml", "--part=q"), ["quotation"]),
        (("calc", "surge", "line_"), ["line_pressure="]),
        (("calc", "surge", "source=c"), ["centrifugal_pump"]),
        (("calc", "pi"), ["pipe"]),
    ],
)
@pytest.mark.skipif(not shutil.which("bash"), reason="bash is not installed")
def test_completion(words, found):
    Path("s").write_text(run("completion", "bash").out)
    line = " ".join(["hydrowiz", *words])
    script = f"""hydrowiz() {{ "{sys.executable}" -m hydrowiz; }};
        source ./s; COMP_LINE='{line}'; COMP_POINT={len(line)}
        _python_argcomplete hydrowiz; echo "${{COMPREPLY[@]}}" """
    assert subprocess.check_output(["bash", "-c", script], text=True).split() == found


@pytest.mark.parametrize("shell", ["zsh", "fish"])
def test_other_shells_get_a_script_of_their_own(shell):
    assert {"zsh": "compdef", "fish": "complete --command hydrowiz"}[shell] in run("completion", shell).out
