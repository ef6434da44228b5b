"""An installed hydrowiz needs nothing of the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.helpers import ROOT
from tests.support.terminal import GUIDE, REPORT, Terminal, environment

PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")
OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index")


# Each install runs Cython, so the usual run takes two of the six. HYDROWIZ_ALL_INSTALLS=1 takes them all.
INSTALLS = [("sdist", True), ("git", False)]
if os.environ.get("HYDROWIZ_ALL_INSTALLS"):
    INSTALLS += [("sdist", False), ("git", True), ("wheel", True), ("wheel", False)]


def packaged(source, tmp_path, build_environment):
    """What to hand to pip, made from a copy of the checkout."""
    shutil.copytree(ROOT / "hydrowiz", "copy/hydrowiz", ignore=shutil.ignore_patterns("__pycache__", "*.so", "*.pyd"))
    for name in ("sample_sessions", "docs"):
        shutil.copytree(ROOT / name, f"copy/{name}")
    for name in ("pyproject.toml", "setup.py", "MANIFEST.in", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, "copy")
    if source == "wheel":
        subprocess.run([*PIP, "wheel", *OFFLINE, "./copy"], check=True, env=build_environment)
        return next(Path().glob("*.whl"))
    if source == "sdist":
        program = "from setuptools.build_meta import build_sdist; build_sdist('..')"
        subprocess.run([sys.executable, "-c", program], cwd="copy", check=True, capture_output=True)
        return next(Path().glob("*.tar.gz"))
    for words in ("init -q", "add .", "-c user.name=test -c user.email=test@localhost commit -qm copy"):
        subprocess.run(["git", "-C", "copy", *words.split()], check=True)
    return f"git+file://{tmp_path}/copy"


@pytest.mark.parametrize(("source", "has_compiler"), INSTALLS)
def test_an_install_runs_the_wizard_and_replay(tmp_path, monkeypatch, source, has_compiler):
    if has_compiler and not shutil.which("cc"):
        pytest.skip("there is no C compiler")
    monkeypatch.delenv("HYDROWIZ_KERNEL", raising=False)
    compiler = {"CFLAGS": "-O0"} if has_compiler else {"CC": "no-such-compiler"}
    wanted = packaged(source, tmp_path, os.environ | compiler)
    subprocess.run([*PIP, "install", *OFFLINE, "--target", "site", wanted], check=True, env=os.environ | compiler)
    shutil.rmtree("copy")

    site = {"PYTHONPATH": str(tmp_path / "site")}
    where = subprocess.check_output(
        [sys.executable, "-c", "import hydrowiz; print(hydrowiz.__file__)"], env=environment(tmp_path, **site)
    )
    assert where.decode().startswith(site["PYTHONPATH"])
    command = (sys.executable, "site/bin/hydrowiz")
    version = subprocess.check_output([*command, "--version"], env=environment(tmp_path, **site)).decode()
    assert ("(compiled kernel)" if has_compiler else "(plain Python kernel)") in version
    examples = [f"site/hydrowiz/shipped/sample_sessions/{name}.toml" for name in ("guide_surge", "diagnose_us")]
    subprocess.run([*command, "replay", *examples, "--check"], env=environment(tmp_path, **site), check=True)
    with Terminal(tmp_path, "surge", command=command, **site) as terminal:
        terminal.wait_for("Fluid")
        terminal.type(GUIDE, "To spare")
        terminal.type(f"{REPORT}r.pdf\r", "Saved r.pdf")
        terminal.type(f"{REPORT}r.html\r", "Saved r.html")
