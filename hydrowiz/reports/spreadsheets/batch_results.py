"""Many results as one table, and their bill of materials."""

from __future__ import annotations

import pickle
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from tempfile import SpooledTemporaryFile
from typing import TYPE_CHECKING, NamedTuple

from hydrowiz.errors import InputError
from hydrowiz.files.replay import Replayed
from hydrowiz.forms.keys import normal
from hydrowiz.forms.record import Record, flattened
from hydrowiz.reports.spreadsheets.pages import Datum, Worksheet
from hydrowiz.results.result import BillItem, Column, Table

if TYPE_CHECKING:
    from hydrowiz.files.tables.cells import Cell

_FIRST = ("status", "model", "count", "precharge", "design_gas_volume", "peak_pressure")
_LAST = ("verdict", "warnings", "errors", "defaults", "changes")
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,11})(\.(\d?[1-9]|\d{3,}[1-9]))?", re.ASCII)  # one that reads only one way
_BYTES_IN_MEMORY = 4_000_000


class CaseLine(NamedTuple):
    """A case in the terminal's table."""

    row: str
    name: str
    application: str
    status: str
    words: str


class Summary(NamedTuple):
    """All that a table of many cases needs of one. In `cells`, the heads of our own columns start with "result."."""

    cells: dict[str, Datum]
    line: CaseLine
    materials: Sequence[BillItem]
    has_warnings: bool
    is_case: bool  # and not a file that could not be read at all
    inputs: Sequence[str]


def summary_of(replayed: Replayed, record: Record) -> Summary:
    """The summary of a case, whose JSON object is `record`."""
    outcome, result = replayed.outcome, replayed.outcome.result
    own: dict[str, Datum]
    if replayed.cells is not None:
        own = {head: _datum(cell) for head, cell in replayed.cells.items()}
    else:
        own = {"application": outcome.application, "tag": outcome.tag, **(outcome.case.kept() if outcome.case else {})}
    if any(fault["code"] == "ragged_row" or replayed.cells is None for fault in record["errors"]):
        # Such a row lacks part of what was refused, so a replay of the results must not take it for a whole case.
        head = next((head for head in own if normal(head) == "application"), "application")
        own[head] = f"{own.get(head) or 'case'} (refused)"
    name = outcome.tag or (f"row {outcome.row}" if outcome.row else outcome.source or "")
    words = result.errors[0].message if result.errors else result.status_line or result.verdict
    if codes := dict.fromkeys(
        notice["code"] for notice in record["warnings"] if notice["code"] not in ("cure", "good")
    ):
        words += f"\n! {', '.join(codes)}"
    return Summary(
        own | {f"result.{key}": value for key, value in _result_cells(record)},
        CaseLine(str(outcome.row or ""), name, outcome.application or "", result.status, words),
        (result.pick or result).materials if result.status == "ok" else (),
        has_warnings=bool(codes),
        is_case=bool(outcome.case or outcome.row),
        inputs=replayed.inputs,
    )


class BatchResults:
    """Gathers summaries. The columns are known only at the end, so a long list's rows wait in a temporary file."""

    def __init__(self, *, keeps_rows: bool, keeps_lines: bool = False) -> None:
        self._keeps_rows, self._keeps_lines = keeps_rows, keeps_lines
        self._filled_heads: set[str] = set()
        self._heads: dict[str, Datum] = {}  # in the order of each kept row's cells
        self._rows = SpooledTemporaryFile(_BYTES_IN_MEMORY)  # noqa: SIM115 (closed on leaving)
        self._lines: list[CaseLine] = []
        self._quantities: Counter[tuple[str, str]] = Counter()
        self._uses: dict[tuple[str, str], list[str]] = {}
        self.statuses: Counter[str] = Counter()
        self.inputs: set[str] = set()  # every file that the cases read
        self.warned = 0
        self.has_cases = False

    def __enter__(self) -> BatchResults:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError):  # on a full disk, closing tries to write again
            self._rows.close()

    def add(self, summary: Summary) -> None:
        """Take in one case."""
        self.has_cases = self.has_cases or summary.is_case
        self.statuses[summary.line.status] += 1
        self.inputs.update(summary.inputs)
        self.warned += summary.has_warnings
        for item, number, build, note in summary.materials:
            self._quantities[item, build] += number
            self._uses.setdefault((item, build), []).append(
                f"{summary.line.name} ({note})" if note else summary.line.name
            )
        if self._keeps_lines:
            self._lines.append(summary.line)
        if self._keeps_rows:
            self._keep_row(summary.cells)

    def _keep_row(self, row: dict[str, Datum]) -> None:
        self._heads |= row
        self._filled_heads.update([head for head, value in row.items() if value is not None])
        try:
            pickle.dump(list(map(row.get, self._heads)), self._rows)
            self._rows.flush()
        except OSError as error:
            cure = "Free some space in the temporary folder, or name another one in TMPDIR."
            raise InputError("file", f"The results of a long list cannot be kept: {error.strerror}. {cure}") from None

    def results(self) -> Worksheet:
        """The user's own columns, then the results. Its rows can be read once."""

        def order(head: str) -> int:
            key = head.removeprefix("result.").partition(" ")[0]
            if key in _FIRST:
                return _FIRST.index(key) - len(_FIRST)
            return _LAST.index(key) + 1 if key in _LAST else 0

        ours = dict.fromkeys(head for head in self._heads if head.startswith("result."))
        # A figure that a case lacks has no unit, and must not make an empty twin of the column that has one.
        twins = {head.partition(" (")[0] for head in ours if " (" in head} - self._filled_heads
        heads = [head for head in self._heads if head not in ours]
        heads += sorted((head for head in ours if head not in twins), key=order)
        self._rows.seek(0)
        rows = (dict(zip(self._heads, pickle.load(self._rows), strict=False)) for _ in range(self.statuses.total()))
        return Worksheet("Results", heads, (list(map(row.get, heads)) for row in rows))

    def materials(self) -> Worksheet:
        """What to order, by model. Units that are only being checked are left out."""
        in_order = sorted(self._quantities, key=lambda kind: (len(kind[0]), kind))  # so Model 9 is before Model 10
        rows = ((*kind, self._quantities[kind], "; ".join(self._uses[kind])) for kind in in_order)
        return Worksheet("Bill of materials", ("Model", "Build", "Quantity", "Tags (precharge)"), rows)

    def tables(self) -> list[Table]:
        """For the terminal: a line for each case, if they are kept, and the bill of materials."""
        columns = [
            Column("Row", True, 1),
            Column("Tag"),
            Column("Application", False, 2),
            Column("Status"),
            Column("Result"),
        ]
        materials = [[str(model), str(quantity), str(build)] for model, build, quantity, _ in self.materials().rows]
        tables = [
            Table("", columns, self._lines),
            Table("Bill of materials", [Column("Model"), Column("Quantity", True), Column("Build")], materials),
        ]
        return [table for table in tables if table.rows]


@lru_cache(maxsize=1024)
def _datum(cell: Cell) -> Datum:
    if cell.number is not None and cell.text == f"{cell.number:.15g}":
        return int(cell.number) if cell.text.isdecimal() else cell.number
    if _NUMBER.fullmatch(cell.text):
        return float(cell.text) if "." in cell.text else int(cell.text)
    return cell.text


def _result_cells(record: Record) -> Iterator[tuple[str, Datum]]:
    pick = dict(record["recommended"] or {"model": None, "count": None})
    pick.pop("conditions", None)  # the proof holds the same figures
    proof = {f"proof.{key}" if key in record["values"] else key: item for key, item in pick.pop("proof", {}).items()}
    yield "status", record["status"]
    for key, item in flattened(record["values"] | pick | proof):
        if isinstance(item, dict):
            value = float(item["value"]) if isinstance(item["value"], float) else item["value"]  # not numpy's float
            yield f"{key} ({item['unit']})" if item["unit"] else key, value
        elif isinstance(item, bool):
            yield key, "yes" if item else "no"
        else:
            yield key, "; ".join(item) if isinstance(item, list) else item
    yield "source", record["source"]
    yield "row", record["row"]
    yield "verdict", " ".join([record["verdict"], *record["notes"]])
    yield "warnings", "; ".join(f"{notice['code']}: {notice['message']}" for notice in record["warnings"])
    yield "errors", "; ".join(f"{fault['field'] or 'file'}: {fault['message']}" for fault in record["errors"])
    yield "defaults", "; ".join(_default_words(key, item) for key, item in record["defaults"].items())
    if "changes" in record:
        yield "changes", "; ".join(record["changes"])


def _default_words(key: str, item: Record) -> str:
    value = f"{item['value']:.6g}" if isinstance(item["value"], float) else item["value"]
    return f"{key} = {value} {item['unit']}".strip()
