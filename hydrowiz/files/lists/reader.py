"""Read line lists: a row is a case, and a column is a key."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from unicodedata import normalize

from hydrowiz import applications
from hydrowiz.errors import InputError, did_you_mean, quoted
from hydrowiz.files.disk import AS_SAVED, ReadOptions
from hydrowiz.files.lists.headers import Vocabulary
from hydrowiz.files.lists.rows import ListContext, ListRow, RowReader
from hydrowiz.files.tables.cells import MOST_COLUMNS, CellGrid, too_many
from hydrowiz.files.tables.headers import HeadedTable, as_told, find_sheets, is_named, refuse_repeats, split_head
from hydrowiz.files.tables.marks import Marks
from hydrowiz.files.tables.plant_names import CATALOG_KEYS
from hydrowiz.files.tables.reader import read_grids
from hydrowiz.forms.keys import normal, one_edit_apart

MAX_ROWS = 100_000
_OWN_SHEETS = ("Keys", "Bill of materials")  # of templates and results


class LineList:
    """A list's rows. `units` is that of bare numbers whose header names none; `tell` takes sentences for the user."""

    def __init__(
        self,
        path: Path,
        units: str | None,
        application: str | None = None,
        tell: Callable[[str], None] = lambda _: None,
        options: ReadOptions = AS_SAVED,
    ) -> None:
        self._tell, self._options = tell, options
        named = [application] if application else []
        grids = read_grids(path, Vocabulary(named).is_known, MAX_ROWS, "a list", options.encoding)
        for notice in (notice for grid in grids for notice in grid.notices):
            tell(notice)
        self._vocabulary = Vocabulary({*named, *_applications_in(grids)} or applications.NAMES)
        self.sheets = self._sheets_of_cases(grids, application)
        self._refuse_bad_shape()
        marks = Marks.of(self.sheets, self._vocabulary.is_number)
        self._reading = ListContext(self._vocabulary, marks, units, application, tell, set())

    def _sheets_of_cases(self, grids: Sequence[CellGrid], application: str | None) -> list[HeadedTable]:
        known, options = self._vocabulary.is_known, self._options
        told = {split_head(name, bool)[0] for name, _ in options.columns}
        is_header = (lambda key: key in told or known(key)) if told else known
        sheets = [sheet for grid in grids for sheet in find_sheets(grid, is_header)]
        for name, meaning in options.columns if sheets else ():
            key = split_head(meaning, known)[0]
            if not any(is_named(head, name) for sheet in sheets for head in sheet.heads):
                if key not in CATALOG_KEYS:  # else it may be meant for a catalog
                    cure = did_you_mean(name, [head.text for head in sheets[0].heads]) or " Give its header."
                    raise InputError("unknown_column", f"The list has no column {quoted(name)}.{cure}", "--column")
                self._tell(f"The list has no column {quoted(name)}, which --column names.")
            elif not known(key):
                cure = "`hydrowiz template APPLICATION` lists the keys."
                raise InputError("unknown_key", f"{quoted(meaning)} is no key of this list's rows. {cure}", "--column")
        sheets = [sheet._replace(heads=[as_told(head, options, known) for head in sheet.heads]) for sheet in sheets]
        if not sheets:
            cure = "A header names at least two keys; `hydrowiz template APPLICATION -o list.csv` writes one."
            raise InputError("file", f"No header row was found. {cure}")
        for head in (head for sheet in sheets for head in sheet.heads):
            if one_edit_apart(head.key, "application"):
                raise InputError("unknown_key", "Did you mean 'application'? Correct the header.", head.key)
        if not application:
            named = {sheet.grid.name for sheet in sheets if any(head.key == "application" for head in sheet.heads)}
            if not named:
                cure = "Add a column headed 'application', or pass --application."
                raise InputError("missing", f"No column names the application. {cure}", "application")
            sheets = [sheet for sheet in sheets if sheet.grid.name in named]
        used = {*_OWN_SHEETS, *(sheet.grid.name for sheet in sheets)}
        for grid in grids:
            if grid.rows and grid.name not in used:
                self._tell(f"The sheet {quoted(grid.name)} has no header with an application column, and is skipped.")
        return sheets

    def _refuse_bad_shape(self) -> None:
        if len(self) > MAX_ROWS:
            raise too_many(MAX_ROWS, "a list")
        if not len(self):
            raise InputError("file", "There are no rows under the header. Add a row for each line.")
        for sheet in self.sheets:
            if sheet.width > MOST_COLUMNS:
                raise InputError("too_large", f"The file is over the limit of {MOST_COLUMNS:,} columns. Delete some.")
            refuse_repeats(head for head in sheet.heads if self._vocabulary.is_key(head.key))

    def __len__(self) -> int:
        return sum(len(sheet.rows) for sheet in self.sheets)

    def __iter__(self) -> Iterator[ListRow]:
        for sheet in self.sheets:
            reader = RowReader(sheet, self._reading)
            for number, cells in sheet.rows:
                if row := reader.read(number, cells):
                    yield row._replace(sheet=sheet.grid.name) if len(self.sheets) > 1 else row

    def find(self, wanted: str) -> ListRow:
        """The row with this number or tag. A list of one row needs neither."""
        by_number, by_tag, count = [], [], 0
        for count, row in enumerate(self, 1):
            if wanted.strip() == str(row.number):
                by_number.append(row)
            elif normal(row.tag) == normal(wanted) if wanted else count == 1:
                by_tag.append(row)
        found = by_number or by_tag
        if not wanted and count != 1:
            cure = "Name one with --row, by its tag or by its number in the spreadsheet."
            raise InputError("which_row", f"The list has {count:,} rows. {cure}")
        if len(found) != 1:
            cure = "Name one by its tag, or by its number in the spreadsheet."
            raise InputError("which_row", f"{len(found) or 'No'} rows are {quoted(wanted)}. {cure}")
        return found[0]


def _applications_in(grids: Sequence[CellGrid]) -> set[str]:
    """The applications that any cell names."""
    texts = {cell.text for grid in grids for _, cells in grid.rows for cell in cells if cell.text[:1].isalpha()}
    return {normalize("NFKC", text).strip(" .").lower() for text in texts if len(text) < 30} & set(applications.NAMES)
