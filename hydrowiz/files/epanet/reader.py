"""Load an EPANET file: hand a clean copy to the library in a process of its own, and word what goes wrong."""

from __future__ import annotations

import json
import re
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hydrowiz.applications.hammer.system.parts import NetworkFile
from hydrowiz.errors import InputError, listed, printable
from hydrowiz.files.disk import decode, read_bytes
from hydrowiz.files.epanet import child
from hydrowiz.files.epanet.clean_copy import CleanCopy, clean_copy, fault
from hydrowiz.files.epanet.conversion import NODE_SECTIONS, converted

MOST_MEGABYTES = 50
MOST_SECONDS = 120
_ERROR = re.compile(r"Error (\d+): *([^\n]*)\n?([^\n]*)")
_SUMMARIES = ("200", "233")  # these only say that there were other errors
# An error that shows no line ends with the name of an item, which is in one of these sections.
_SECTIONS = {"225": ("TANKS",), "226": ("PUMPS",), "227": ("PUMPS",), "230": ("CURVES",), "234": NODE_SECTIONS}


def load(path: Path, settings: Mapping[str, Any], progress: Callable[[float], None]) -> NetworkFile:
    """The file's network, in its state at time zero."""
    content, warnings = read_bytes(path, MOST_MEGABYTES, "a network"), list[str]()
    try:
        text = decode(content, settings.get("encoding", "")).text
    except InputError:
        cure = "Export the network from EPANET as an .inp file, or name its encoding with --encoding."
        raise fault(None, f"This is not a text file. {cure}") from None
    copy = clean_copy(text)
    if copy.unknown_sections:
        warnings.append(f"EPANET has no section {listed(copy.unknown_sections[:5])}, so that is left out.")
    if not any(section == "OPTIONS" and name.upper().startswith("UNIT") for section, name in copy.lines):
        warnings.append("The file names no units, so it is read in gpm, feet and inches. If it is cut short, mend it.")
    return converted(_solved(copy, progress), copy, warnings)


def _solved(copy: CleanCopy, progress: Callable[[float], None]) -> dict[str, Any]:
    if not find_spec("epanet_plus"):
        raise InputError(
            "file",
            "EPANET files need the library epanet-plus, which has no ready build for this computer. Install a C"
            " compiler with OpenMP, and run: pip install epanet-plus. Or type the system's nodes and pipes.",
        )
    with TemporaryDirectory(prefix="hydrowiz-") as name:
        folder = Path(name)
        (folder / child.INPUT).write_text(copy.text, encoding="utf-8")
        _run_child(folder, progress)
        try:
            found: dict[str, Any] = json.loads((folder / child.OUTPUT).read_text(encoding="utf-8"))
        except (OSError, ValueError):
            raise fault(None, "EPANET crashed on this file. Open it in EPANET, and export it again.") from None
        if "error" in found:
            raise _refusal(f"{(folder / child.REPORT).read_text('utf-8', 'replace')}\n{found['error']}", copy)
    return found


def _run_child(folder: Path, progress: Callable[[float], None]) -> None:
    quiet, started = subprocess.DEVNULL, time.monotonic()
    command = [sys.executable, "-P", child.__file__]
    with subprocess.Popen(command, cwd=folder, stdin=quiet, stdout=quiet, stderr=quiet) as process:
        try:
            while (seconds := time.monotonic() - started) < MOST_SECONDS:
                progress(seconds / (seconds + 1))
                try:
                    process.wait(0.05)
                    return
                except subprocess.TimeoutExpired:
                    continue
            raise fault(None, f"EPANET found no steady state in {MOST_SECONDS} s. Make the file run in EPANET first.")
        finally:
            process.kill()


def _refusal(report: str, copy: CleanCopy) -> InputError:
    """The first error of EPANET's report, at its line."""
    errors = [match.groups() for match in _ERROR.finditer(re.sub(r"\n(?= *(?:Input )?Error)", "\n\n", report))]
    own = [error for error in errors if error[0] not in _SUMMARIES] or errors or [("", "it cannot be solved", "")]
    code, cause, echo = own[0]
    cause, (shown, _, number) = " ".join(cause.split()).rstrip(":."), echo.strip().partition(" ;line ")
    line = int(number) if number.isdigit() else copy.line_of(cause.rpartition(" ")[2], *_SECTIONS.get(code, ()))
    if (
        not line
        and shown
        and (found := re.search(rf"^{re.escape(' '.join(shown.split()))} ;line (\d+)", copy.text, re.M))
    ):
        line = int(found[1])  # the line of a rule is shown without its comment
    if not line and (node := re.search(r"ill-conditioned at node (\S+)", report)):
        line, cause = copy.line_of(node[1], *NODE_SECTIONS), f"nothing sets the pressure at node {node[1]}"
    where = f", in '{shown[:80]}'" if line and shown else ""
    return fault(line, printable(f"EPANET refuses the file: {cause[:120]}{where}. Correct it."))
