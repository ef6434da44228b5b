"""Many results as one table, and their bill of materials."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from sys import intern
from typing import TYPE_CHECKING

from hydrowiz.core.keys import normal
from hydrowiz.core.record import Record
from hydrowiz.core.result import Column, Table
from hydrowiz.files.replay import Replayed
from hydrowiz.reports.spreadsheets import Datum, Page

if TYPE_CHECKING:
    from hydrowiz.files.cells import Cell

_FIRST = ("status", "model", "count", "precharge", "design_gas_volume", "peak_pressure")
_LAST = ("verdict", "warnings", "errors", "defaults", "changes")
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,11})(\.(\d?[1-9]|\d{3,}[1-9]))?", re.ASCII)  # one that reads only one way


class BatchResults:
    """Keeps only a flat row for each case, so that a long list stays small in memory."""

    def __init__(self) -> None:
        self._own: dict[str, None] = {}
        self._results: dict[str, None] = {}
        self._rows: list[dict[str, Datum]] = []
        self._lines: list[list[str]] = []
        self._materials: dict[tuple[str, str], list[tuple[str, int]]] = {}
        self.statuses: Counter[str] = Counter()
        self.warned = 0
        self.has_cases = False  # a file that could not be read at all must not replace good results

    def add(self, replayed: Replayed, record: Record) -> None:
        """Take in one case."""
        outcome = replayed.outcome
        if replayed.cells is not None:
            own = {head: _datum(cell) for head, cell in replayed.cells.items()}
        else:
            own = {
                "application": outcome.application,
                "tag": outcome.tag,
                **(outcome.case.kept() if outcome.case else {}),
            }
        if any(fault["code"] == "ragged_row" or replayed.cells is None for fault in record["errors"]):
            # Such a row lacks part of what was refused, so a replay of the results must not take it for a whole case.
            head = next((head for head in own if normal(head) == "application"), "application")
            own[head] = f"{own.get(head) or 'case'} (refused)"
        results = {intern(f"result.{key}"): value for key, value in _result_cells(record)}
        self._own |= dict.fromkeys(own)
        self._results |= dict.fromkeys(results)
        self._rows.append({key: value for key, value in (own | results).items() if value not in (None, "")})
        self.has_cases = self.has_cases or bool(outcome.case or outcome.row)
        self.statuses[record["status"]] += 1

        name = outcome.tag or (f"row {outcome.row}" if outcome.row else outcome.source or "")
        words = outcome.result.status_line or outcome.result.errors[0].message
        if codes := dict.fromkeys(notice["code"] for notice in record["warnings"] if notice["code"] != "cure"):
            words += f"\n! {', '.join(codes)}"
            self.warned += 1
        self._lines.append([str(outcome.row or ""), name, outcome.application or "", record["status"], words])
        if outcome.result.pick and record["status"] == "ok":
            for line in outcome.result.pick.materials:
                use = f"{name} ({line.note})" if line.note else name
                self._materials.setdefault((line.item, line.build), []).append((use, line.number))

    def results(self) -> Page:
        """The user's own columns, then the results."""

        def order(head: str) -> int:
            key = head.removeprefix("result.").partition(" ")[0]
            return _FIRST.index(key) - 99 if key in _FIRST else _LAST.index(key) + 1 if key in _LAST else 0

        heads = [*self._own, *sorted(self._results, key=order)]
        return Page("Results", heads, ([row.get(head) for head in heads] for row in self._rows))

    def materials(self) -> Page:
        """What to order, by model. Units that are only being checked are left out."""
        rows: list[list[Datum]] = [
            [model, build, sum(count for _, count in uses), "; ".join(name for name, _ in uses)]
            for (model, build), uses in sorted(self._materials.items(), key=lambda item: (len(item[0][0]), item[0]))
        ]
        return Page("Bill of materials", ("Model", "Build", "Quantity", "Tags (precharge)"), rows)

    def tables(self, *, cases: bool) -> list[Table]:
        """For the terminal: a line for each of the `cases`, and the bill of materials."""
        columns = [
            Column("Row", True, 1),
            Column("Tag"),
            Column("Application", False, 2),
            Column("Status"),
            Column("Result"),
        ]
        materials = [[str(model), str(quantity), str(build)] for model, build, quantity, _ in self.materials().rows]
        tables = [
            Table("", columns, self._lines if cases else []),
            Table("Bill of materials", [Column("Model"), Column("Quantity", True), Column("Build")], materials),
        ]
        return [table for table in tables if table.rows]


def _datum(cell: Cell) -> Datum:
    if cell.number is not None and " " not in cell.text and "%" not in cell.text:
        return int(cell.number) if cell.text.isdecimal() else cell.number
    if _NUMBER.fullmatch(cell.text):
        return float(cell.text) if "." in cell.text else int(cell.text)
    return cell.text


def _result_cells(record: Record) -> Iterator[tuple[str, Datum]]:
    pick = dict(record["recommended"] or {"model": None, "count": None})
    proof = {
        key if key not in record["values"] else f"proof.{key}": item for key, item in pick.pop("proof", {}).items()
    }
    yield "status", record["status"]
    for key, item in (record["values"] | pick | proof).items():
        if isinstance(item, dict):
            yield f"{key} ({item['unit']})" if item["unit"] else key, item["value"]
        else:
            yield (
                key,
                "; ".join(item) if isinstance(item, list) else ("no", "yes")[item] if isinstance(item, bool) else item,
            )
    yield "source", record["source"]
    yield "row", record["row"]
    yield "verdict", record["verdict"]
    yield "warnings", "; ".join(f"{notice['code']}: {notice['message']}" for notice in record["warnings"])
    yield "errors", "; ".join(f"{fault['field'] or 'file'}: {fault['message']}" for fault in record["errors"])
    defaults = (
        f"{key} = {format(item['value'], '.6g' if isinstance(item['value'], float) else '')} {item['unit']}".strip()
        for key, item in record["defaults"].items()
    )
    yield "defaults", "; ".join(defaults)
    if "changes" in record:
        yield "changes", "; ".join(record["changes"])
