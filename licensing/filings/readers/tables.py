"""CSV and xlsx files as rows of cells, from the header on."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from licensing.core import limits
from licensing.core.errors import Invalid, Problem, Refused
from licensing.core.text import restore
from licensing.filings.readers.headers import ROWS_SEARCHED, known_columns

_EXCEL_ROWS = 1_048_576
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+[0-9]+)"(?![^<>]*t="str")[^<>]*><f[^<>]*+>[^<]*+</f>(?:<v ?/>|<v></v>)?</c>'
)
_NO_HEADER = (
    "No row names the columns, such as name, class, latitude and longitude. "
    "Start from the template, or add a header row."
)


class Line(NamedTuple):
    number: int
    cells: list[Any]  # None where blank


class Table(NamedTuple):
    header: Line
    lines: list[Line]
    delimiter: str  # empty for a workbook


def column_letter(index: int) -> str:
    first, last = divmod(index, 26)
    return (column_letter(first - 1) if first else "") + chr(ord("A") + last)


def read_csv(text: str) -> Table:
    delimiter = max(",;\t|", key=lambda candidate: _header_score(text, candidate))
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    read = [0, 0]  # how many rows, and the last one's cells

    def rows() -> Iterator[list[str]]:
        for row in reader:
            read[:] = read[0] + 1, len(row)
            yield [restore(cell) for cell in row] if len(row) <= limits.COLUMNS else row

    try:
        table = _table(_lines(rows()), delimiter)
    except csv.Error:
        message = (
            "This row cannot be read: a quotation mark is not closed, the file is cut short, "
            "or a cell is far too long."
        )
        raise Invalid(Problem(f"row {read[0] + 1}", message)) from None
    if table is None:
        raise Invalid(_NO_HEADER)
    last = table.lines[-1].number if table.lines else 0
    if last == read[0] and read[1] < len(table.header.cells) and text[-1] not in "\r\n":
        message = "The last row ends early, so the file seems to be cut short. Save it again."
        raise Invalid(Problem(f"row {last}", message))
    return table


def _header_score(text: str, delimiter: str) -> int:
    lines = islice(filter(str.strip, text[:100_000].splitlines()), ROWS_SEARCHED)
    return max(
        (known_columns(line.split(delimiter)[: limits.COLUMNS]) for line in lines), default=0
    )


def read_xlsx(data: bytes) -> Table:
    # Imported here because it takes longer to load than most commands take to run.
    from openpyxl import load_workbook

    try:
        _inspect(data)
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            sheets = [sheet for sheet in sheets if sheet.title.lower() == "stations"] or sheets
            limits.at_most(limits.SHEETS, len(sheets), "sheets", 'Name the right one "Stations".')
            tables = {sheet.title: _table(_lines(_values(sheet)), "") for sheet in sheets}
    except Refused:
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl each have many kinds
        raise Invalid(
            "This is not a whole xlsx workbook: it is cut short, damaged, or another kind of file. "
            "Save it again as .xlsx or CSV."
        ) from error
    found = [table for table in tables.values() if table]
    if len(found) > 1:
        raise Invalid('Several sheets list stations. Name the one to read "Stations".')
    if not found:
        raise Invalid(_NO_HEADER)
    return found[0]


def _inspect(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        advice = "Copy just the stations to a new workbook."
        limits.at_most(limits.UNPACKED_BYTES, size, "bytes, once unpacked,", advice)
        for member in archive.infolist():
            if member.filename.startswith("xl/worksheets/") and (
                formula := _UNCALCULATED.search(archive.read(member))
            ):
                message = "This formula has no result yet. Open the workbook and save it again."
                raise Invalid(Problem(f"cell {formula[1].decode()}", message))


def _values(sheet: Any) -> Iterator[list[Any]]:
    sheet.reset_dimensions()  # what a file says of its size is often wrong
    for row in sheet.iter_rows():
        for cell in row:
            if cell.data_type == "e" and cell.value:
                message = f"Its formula gives {cell.value[:20]}. Mend it, or type the value."
                raise Invalid(Problem(f"sheet {sheet.title}, cell {cell.coordinate}", message))
        yield [
            cell.value.replace("_x000D_\n", "\n") if isinstance(cell.value, str) else cell.value
            for cell in row
        ]


def _lines(rows: Iterable[list[Any]]) -> Iterator[Line]:
    """The rows that hold anything."""
    kept = seen = 0
    advice = "Delete those that are not used, or split the filing."
    for number, row in enumerate(rows, 1):
        seen += len(row)
        limits.at_most(_EXCEL_ROWS, number, "rows, with the empty ones,", advice)
        limits.at_most(limits.ROWS * limits.COLUMNS, seen, "cells", advice)
        cells = [(cell.strip() or None) if isinstance(cell, str) else cell for cell in row]
        while cells and cells[-1] is None:
            cells.pop()
        if cells:
            kept += 1
            limits.at_most(limits.ROWS, kept, "rows", advice)
            limits.at_most(limits.COLUMNS, len(cells), "columns", advice, f"row {number}")
            yield Line(number, cells)


def _table(lines: Iterator[Line], delimiter: str) -> Table | None:
    top = list(islice(lines, ROWS_SEARCHED))
    header = max(top, key=lambda line: known_columns(line.cells), default=None)
    if header is None or known_columns(header.cells) < 2:
        return None
    below = [*top[top.index(header) + 1 :], *lines]
    return Table(header, [line for line in below if line.cells != header.cells], delimiter)
