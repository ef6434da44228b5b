"""Write a report in the format that its file name asks for."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from hydrowiz.errors import InputError, quoted
from hydrowiz.files.inputs import files_named
from hydrowiz.files.replay import Replayed
from hydrowiz.files.writing import write_atomic
from hydrowiz.forms.evaluate import Outcome
from hydrowiz.reports.document import Document, document


def write_report(
    outcome: Outcome, path: Path, paper: str | None = None, part: str | None = None, inputs: Sequence[str] = ()
) -> None:
    """Write .html, .pdf or .txt: the whole report, or only the part that is named.

    The paper is Letter for US units and A4 for metric, unless it is named. `inputs` are the other files that the run
    reads, such as its session and catalogs.
    """
    render = _renderer(path, paper)
    write_atomic(path, render(document(outcome, part)), inputs=[*inputs, *files_named(outcome.case)])


def write_reports(
    cases: Iterable[Replayed], name: str, path: Path, paper: str | None = None, part: str | None = None
) -> None:
    """The same for the cases of the folder or list that is called `name`, as one document with a summary first."""
    from hydrowiz.reports.plant import plant_document

    render, inputs = _renderer(path, paper), list[str]()

    def noted(case: Replayed) -> Replayed:
        inputs.extend(case.inputs)
        return case

    content = render(plant_document(map(noted, cases), name, part))
    write_atomic(path, content, inputs=inputs)


def _renderer(path: Path, paper: str | None) -> Callable[[Document], bytes]:
    """It is found before any case is worked, so that a bad name is refused at once."""
    suffix = path.suffix.lower()
    if suffix == ".txt":
        from hydrowiz.reports.paper import text

        return text.render
    if suffix == ".pdf":
        from hydrowiz.reports.paper.pdf import render
    elif suffix in (".html", ".htm"):
        from hydrowiz.reports.paper.html import render
    else:
        raise InputError("file", f"{quoted(path.name)} names no report format. End it in .pdf, .html or .txt.")
    return lambda report: render(report, paper or ("letter" if report.units == "us" else "a4"))
