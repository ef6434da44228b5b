"""Write the manual's sample report and its plots, the same bytes each time: `python -m scripts.make_sample_report`."""

from __future__ import annotations

import re
from pathlib import Path

from reportlab import rl_config

from hydrowiz.api import solve_answers
from hydrowiz.files.replay import Options, Solver, Task
from hydrowiz.forms.evaluate import Outcome
from hydrowiz.reports.document import document
from hydrowiz.reports.paper import html, pdf

ROOT = Path(__file__).parent.parent
VALVE = {"fluid": "water", "size": "4", "length": "520", "flow": "140", "line_pressure": "60"}
PROJECT = {"tag": "SV-7", "name": "Sample: a water line that bangs", "document_number": "CALC-007", "revision": "A"}
_STAND_ALONE = '<svg xmlns="http://www.w3.org/2000/svg" width="780" font-family="DejaVu Sans, Verdana, sans-serif" '


def valve_case() -> Outcome:
    """The case of the README and of the first walkthrough. It has a date, so that its paper does not change."""
    return solve_answers("surge", [*(VALVE | PROJECT).items(), ("date", "2027-01-02")], "us", [])


def plot(outcome: Outcome, title: str) -> str:
    """The plot of the case's report whose title begins so, as an SVG file on white."""
    page = html.render(document(outcome, "calculation"), "a4").decode()
    head, body = re.findall(rf'<svg ([^>]*aria-label="{title}[^>]*>)(.*?</svg>)', page, re.DOTALL)[0]
    return f'{_STAND_ALONE}{head}<rect width="100%" height="100%" fill="#fff"/>{body}\n'


def main() -> None:
    """The PDF of the valve, and a plot for each walkthrough."""
    rl_config.invariant = 1  # no time of day in the file
    valve = valve_case()
    trip = Solver(Options()).solve(Task(str(ROOT / "sample_sessions" / "trip_metric.toml"))).outcome
    (ROOT / "docs" / "sample-report.pdf").write_bytes(pdf.render(document(valve), "letter"))
    (ROOT / "docs" / "valve-plot.svg").write_text(plot(valve, "Pressure at the valve"), "utf-8")
    for name, title in (("trip-bare-plot", "Grade lines without"), ("trip-plot", "Grade lines with ")):
        (ROOT / "docs" / f"{name}.svg").write_text(plot(trip, title), "utf-8")


if __name__ == "__main__":
    main()
