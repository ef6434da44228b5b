"""An installed hydrowiz needs nothing of the checkout."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.helpers import ROOT, SAMPLES
from tests.support.terminal import GUIDE, REPORT, Terminal, environment

PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")
OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index")


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_runs_the_wizard_and_replay(tmp_path, source):
    shutil.copytree(ROOT / "hydrowiz", "copy/hydrowiz", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, "copy")
    if source == "wheel":
        subprocess.run([*PIP, "wheel", *OFFLINE, "./copy"], check=True)
        (wanted,) = Path().glob("*.whl")
    else:
        for words in ("init -q", "add .", "-c user.name=test -c user.email=test@localhost commit -qm copy"):
            subprocess.run(["git", "-C", "copy", *words.split()], check=True)
        wanted = f"git+file://{tmp_path}/copy"
    subprocess.run([*PIP, "install", *OFFLINE, "--target", "site", wanted], check=True)
    shutil.rmtree("copy")

    site = {"PYTHONPATH": str(tmp_path / "site")}
    where = subprocess.check_output(
        [sys.executable, "-c", "import hydrowiz; print(hydrowiz.__file__)"], env=environment(tmp_path, **site)
    )
    assert where.decode().startswith(site["PYTHONPATH"])
    command = (sys.executable, "site/bin/hydrowiz")
    subprocess.run([*command, "replay", SAMPLES, "--check"], env=environment(tmp_path, **site), check=True)
    with Terminal(tmp_path, "surge", command=command, **site) as terminal:
        terminal.wait_for("Fluid")
        terminal.type(GUIDE, "OK  Model 18")
        terminal.type(f"{REPORT}r.pdf\r", "Saved r.pdf")
        terminal.type(f"{REPORT}r.html\r", "Saved r.html")
