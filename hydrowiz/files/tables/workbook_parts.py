"""The parts of an XLSX file that its sheets share: their list, the styles and the strings.

The XML is read here, since no library's streaming reader gives hidden rows, struck-out words, and a formula beside
its stored value.
"""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

# The built-in number formats that change what a number means. Any other shows it as it is.
_BUILT_IN_FORMATS = {
    **{9: "0%", 10: "0.00%"},
    **dict.fromkeys((*range(14, 18), 22, *range(27, 37), *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((*range(18, 22), 45, 46, 47), "h:mm"),
}
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


class CellStyle(NamedTuple):
    """What matters of a cell's look."""

    number_format: str = ""
    is_struck: bool = False


class Run(NamedTuple):
    """A stretch of a cell's text. `is_struck` is None where the cell's own font decides."""

    text: str
    is_struck: bool | None = None


class SheetEntry(NamedTuple):
    """A worksheet, and the name of its XML in the archive."""

    name: str
    part: str
    is_visible: bool


@lru_cache(maxsize=512)
def local_name(tag: str) -> str:
    """A tag without its namespace, which is all that sets Strict XLSX apart."""
    return tag.rpartition("}")[2]


def is_on(value: str | None) -> bool:
    """The meaning of a yes-or-no attribute."""
    return value in ("1", "true")


def unescaped(text: str) -> str:
    r"""Text with its escapes read, and with plain line breaks.

    >>> unescaped("length_x000D_\n(m)"), unescaped("_x005F_x000D_")
    ('length\n(m)', '_x000D_')
    """
    if "_x" in text:
        text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def runs_of(string: Element) -> list[Run]:
    """The text of a shared or inline string."""
    runs = []
    for child in string:
        if local_name(child.tag) == "t":
            runs.append(Run(child.text or ""))
        elif local_name(child.tag) == "r":
            font = child.find("{*}rPr")
            runs.append(Run(child.findtext("{*}t", ""), None if font is None else _is_struck(font)))
    return runs


def _is_struck(font: Element) -> bool:
    strike = font.find("{*}strike")
    return strike is not None and is_on(strike.get("val", "1"))


class Book:
    """A workbook without its sheets' cells."""

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self._names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        main = next(part for _, kind, part in self._relations("") if kind == "officeDocument")
        relations = list(self._relations(main))
        by_kind = {kind: part for _, kind, part in relations}
        worksheets = {key: part for key, kind, part in relations if kind == "worksheet"}
        root = fromstring(archive.read(main))
        self.sheets = [
            SheetEntry(unescaped(sheet.get("name", "")), worksheets[key], sheet.get("state", "visible") == "visible")
            for sheet in root.iterfind("{*}sheets/{*}sheet")
            for attribute, key in sheet.attrib.items()
            if local_name(attribute) == "id" and key in worksheets
        ]
        self.counts_days_from_1904 = any(is_on(item.get("date1904")) for item in root.iterfind("{*}workbookPr"))
        self.asks_to_be_calculated = any(is_on(item.get("fullCalcOnLoad")) for item in root.iterfind("{*}calcPr"))
        self.styles: list[CellStyle] = []
        self.rules_that_matter: set[str] = set()  # conditional formats that strike out, or show a number another way
        if "styles" in by_kind:
            self._read_styles(fromstring(archive.read(by_kind["styles"])))
        self.strings = list(self._read_strings(by_kind["sharedStrings"])) if "sharedStrings" in by_kind else []

    def _relations(self, part: str) -> Iterator[tuple[str, str, str]]:
        """The id, the kind and the name of each part that `part` refers to."""
        folder, name = posixpath.split(part)
        listing = self._names[posixpath.join(folder, "_rels", f"{name}.rels").lower()]
        for relation in fromstring(self.archive.read(listing)):
            target = posixpath.normpath(posixpath.join("/", folder, relation.get("Target", ""))).lstrip("/").lower()
            kind = relation.get("Type", "").rpartition("/")[2]
            if target in self._names or kind == "worksheet":  # a sheet that is missing must not go unnoticed
                yield relation.get("Id", ""), kind, self._names[target]

    def _read_styles(self, root: Element) -> None:
        formats = _BUILT_IN_FORMATS | {
            int(item.attrib["numFmtId"]): item.get("formatCode", "") for item in root.iterfind("{*}numFmts/{*}numFmt")
        }
        struck = {number for number, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _is_struck(font)}
        self.styles = [
            CellStyle(formats.get(int(style.get("numFmtId", 0)), "")[:255], int(style.get("fontId", 0)) in struck)
            for style in root.iterfind("{*}cellXfs/{*}xf")
        ]
        for number, rule in enumerate(root.iterfind("{*}dxfs/{*}dxf")):
            if rule.find("{*}numFmt") is not None or any(map(_is_struck, rule.iterfind("{*}font"))):
                self.rules_that_matter.add(str(number))

    def _read_strings(self, part: str) -> Iterator[list[Run]]:
        with self.archive.open(part) as file:
            for _, element in iterparse(file):
                if local_name(element.tag) == "si":
                    yield runs_of(element)
                    element.clear()
