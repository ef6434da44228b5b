"""The names of a system's items, and the answers that refer to them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Literal, NamedTuple, TypeAlias

from hydrowiz.applications.hammer.system import layouts
from hydrowiz.applications.hammer.system.keys import NETWORK_FILE
from hydrowiz.applications.hammer.system.parts import NetworkFile
from hydrowiz.errors import InputError, did_you_mean, listed, printable, quoted
from hydrowiz.forms.case import Blocked
from hydrowiz.forms.readers import Reader
from hydrowiz.forms.view import CaseView

Table: TypeAlias = Literal["nodes", "pipes", "pumps", "valves"]
LINKS: tuple[Table, ...] = ("pipes", "pumps", "valves")
TABLES: tuple[Table, ...] = ("nodes", *LINKS)
LONGEST_NAME = 60
_MOST_SUGGESTIONS = 20  # looking for the nearest of thousands of names is slow
_NO_FILE = NetworkFile()


def tidy(text: str) -> str:
    """A name with single spaces."""
    return " ".join(text.split())


def file_of(case: CaseView) -> NetworkFile:
    """The case's file, or an empty one."""
    return case.within("")[NETWORK_FILE] or _NO_FILE


class Names(NamedTuple):
    """For each table, its names, each with the key of the first row that has it; "" if no row does."""

    rows: Mapping[Table, Mapping[str, str]]
    in_any_case: Mapping[Table, Mapping[str, str | None]]  # None where two names differ only in their letter case
    suggestions: count[int]

    def find(self, table: Table, name: str) -> str | None:
        """The name as the table spells it."""
        return name if name in self.rows[table] else self.in_any_case[table].get(name.casefold())


def _in_any_case(names: Mapping[str, object]) -> dict[str, str | None]:
    found: dict[str, str | None] = {}
    for name in names:
        found[name.casefold()] = None if name.casefold() in found else name
    return found


def names_of(case: CaseView) -> Names:
    """All the names, from the answers' text alone. Call it through `case.derived`."""
    rows: dict[Table, dict[str, str]] = {}
    laid_out = layouts.names(case)
    for table in TABLES:
        filed = getattr(file_of(case).parts, table)
        own = rows[table] = dict.fromkeys((*filed, *laid_out.get(table, ())), "")
        spelled = _in_any_case(filed)
        for number in range(1, 1 if laid_out else case.count(table) + 1):
            name = tidy(case.answers.get(f"{table}.{number}.name", ""))
            name = name if name in filed else spelled.get(name.casefold()) or name
            if name and not own.get(name):
                own[name] = f"{table}.{number}"
    return Names(rows, {table: _in_any_case(own) for table, own in rows.items()}, count())


class Name(Reader[str]):
    """A name of the user's own. That of a row in a `table` must be the only one there."""

    def __init__(self, table: Table | None = None) -> None:
        super().__init__(LONGEST_NAME)
        self.table = table

    def read(self, text: str, case: CaseView) -> str:
        name = tidy(text)
        if ";" in name or printable(name) != name:
            raise InputError("unsuitable", f"{quoted(text)} has a semicolon or a control character. Rename it.")
        if self.table is None:
            return name
        names = case.derived(names_of)
        name = names.find(self.table, name) or name
        for table in LINKS if self.table in LINKS else (self.table,):
            row = names.rows[table].get(name)
            if row is not None and f"{row}." != case.scope:
                other = f"{table[:-1]} {row.partition('.')[2]}" if row else f"a {table[:-1]} of the file"
                raise InputError("conflict", f"{quoted(name)} is also the name of {other}. Rename one.")
        return name

    def options(self, case: CaseView) -> Sequence[str]:
        return list(getattr((case.peek(NETWORK_FILE) or _NO_FILE).parts, self.table)) if self.table else ()

    def describe(self) -> str:
        return "a name"


class Reference(Reader[str]):
    """The name of an item in one of some tables."""

    def __init__(self, *tables: Table) -> None:
        super().__init__(LONGEST_NAME)
        self._tables = tables

    def tables(self, case: CaseView) -> Sequence[Table]:
        """Those in which the name may be."""
        return self._tables

    def read(self, text: str, case: CaseView) -> str:
        names, name, tables = case.derived(names_of), tidy(text), self.tables(case)
        for table in tables:
            if found := names.find(table, name):
                return found
        wanted = listed(table[:-1] for table in tables)
        if other := next((table for table in TABLES if names.find(table, name)), None):
            raise InputError("unknown_choice", f"{quoted(name)} is a {other[:-1]}. Name a {wanted} here.")
        cure = did_you_mean(name, self.options(case)) if next(names.suggestions) < _MOST_SUGGESTIONS else ""
        cure = printable(cure) or f" Check the name, or add it to the {tables[0]}."
        raise InputError("unknown_choice", f"There is no {wanted} {quoted(name)}.{cure}")

    def options(self, case: CaseView) -> Sequence[str]:
        try:
            return [name for table in self.tables(case) for name in case.derived(names_of).rows[table]]
        except Blocked:
            return ()

    def describe(self) -> str:
        return f"the name of a {listed(table[:-1] for table in self._tables)}"
