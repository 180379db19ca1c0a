"""CSV and xlsx files as rows of cells, from the header on."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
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
_XML = re.compile(rb"[\xef\xbb\xbf\xfe\xff\0\s]*+<")
_CELL_ELEMENT = re.compile(rb"<(?:\w{1,9}:)?(?:[cvft]|row|si|is)([ />])")
_COPY_THE_STATIONS = "Copy just the stations to a new workbook."
_NOT_A_WORKBOOK = (
    "This is not a whole xlsx workbook: it is cut short, damaged, or another kind of file. "
    "Save it again as .xlsx or CSV."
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


@dataclass
class _Tally:
    """What has been read of a file, over all its sheets, empty rows and cells included."""

    rows: int = 0
    cells: int = 0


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
        table = _table(_lines(rows(), _Tally()), delimiter)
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
    try:
        _inspect(data)
        with warnings.catch_warnings(action="ignore"):
            sheets = [sheet for sheet in _worksheets(data) if sheet.sheet_state == "visible"]
            sheets = [sheet for sheet in sheets if sheet.title.lower() == "stations"] or sheets
            tally = _Tally()
            tables = (_table(_lines(_values(sheet), tally), "") for sheet in sheets)
            found = list(islice(filter(None, tables), 2))
    except Refused:
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl each have many kinds
        raise Invalid(_NOT_A_WORKBOOK) from error
    if len(found) > 1:
        raise Invalid('Several sheets list stations. Name the one to read "Stations".')
    if not found:
        raise Invalid(_NO_HEADER)
    return found[0]


def _inspect(data: bytes) -> None:
    """Count before parsing: openpyxl's time and memory go by elements, which pack very small."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        limits.at_most(limits.UNPACKED_BYTES, size, "bytes, once unpacked,", _COPY_THE_STATIONS)
        elements = layout = 0
        for member in archive.infolist():
            content = archive.read(member)
            if not _XML.match(content):
                continue
            count = content.count(b"<") - content.count(b"</")
            elements += count
            limits.at_most(limits.XML_ELEMENTS, elements, "XML elements", _COPY_THE_STATIONS)
            layout += count - len(_CELL_ELEMENT.findall(content))
            limits.at_most(limits.XML_LAYOUT, layout, "elements of formatting", _COPY_THE_STATIONS)
            if member.filename.startswith("xl/worksheets/") and (
                formula := _UNCALCULATED.search(content)
            ):
                message = "This formula has no result yet. Open the workbook and save it again."
                raise Invalid(Problem(f"cell {formula[1].decode()}", message))


def _worksheets(data: bytes) -> list[Any]:
    # Imported here because it takes longer to load than most commands take to run.
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_workbook()
    # Opening a sheet can cost as much as reading it, so they are counted first.
    parts = [relation.target for _, relation in reader.parser.find_sheets()]
    limits.at_most(limits.SHEETS, len(parts), "sheets", _COPY_THE_STATIONS)
    if len(set(parts)) < len(parts):
        raise Invalid(_NOT_A_WORKBOOK)
    reader.read()
    return list(reader.wb.worksheets)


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


def _lines(rows: Iterable[list[Any]], tally: _Tally) -> Iterator[Line]:
    """The rows that hold anything."""
    kept = 0
    advice = "Delete those that are not used, or split the filing."
    for number, row in enumerate(rows, 1):
        tally.rows += 1
        tally.cells += len(row)
        limits.at_most(_EXCEL_ROWS, tally.rows, "rows, with the empty ones,", advice)
        limits.at_most(limits.ROWS * limits.COLUMNS, tally.cells, "cells", advice)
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
