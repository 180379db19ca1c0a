"""Finding a sheet's header row, and the column that each of its cells means."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from licensing.filings.readers.quantities import quote, typed_units
from licensing.filings.readers.words import nearest, slug
from licensing.filings.sheet import HEADINGS, STATION, Heading

ROWS_SEARCHED = 30
_SHORT_NAMES = {
    "station": "name",
    "lat": "latitude",
    "lon": "longitude",
    "lng": "longitude",
    "long": "longitude",
    "freq": "frequency_mhz",
    "frn": "applicant_frn",
    "asr": "asr_number",
}


class Header(NamedTuple):
    heading: Heading
    unit: str = ""  # when the header gives another, as in "height_ft"


def _key(text: str) -> str:
    return slug(text[:100]).replace("_", "")


def _spellings() -> dict[str, Header]:
    by_name = {heading.name: heading for heading in HEADINGS}
    names = [(short, by_name[name]) for short, name in _SHORT_NAMES.items()]
    for heading in HEADINGS:
        column = heading.column
        bare = re.sub("_(m|km|w|mhz|dbd|deg)$", "", heading.name)
        names += [(name, heading) for name in (column.title, column.label, bare)]
        names += [(column.path, heading)] if heading.group == STATION else []
    spellings = {}
    for name, heading in names:
        for unit in typed_units(heading.column.unit):
            spellings[_key(name + unit)] = Header(heading, unit)
    plain = [*names, *by_name.items()]
    return spellings | {_key(name): Header(heading) for name, heading in plain}


_SPELLINGS = _spellings()


def header_of(cell: Any) -> Header | None:
    return _SPELLINGS.get(_key(cell)) if isinstance(cell, str) else None


def known_columns(cells: Sequence[Any]) -> int:
    return len({header.heading.name for header in map(header_of, cells) if header})


def unknown_column(cell: Any) -> str:
    if cell is None:
        return (
            "This cell is under no column name. Name the column, or clear it. "
            "In a CSV file, a comma inside a value needs quotation marks around the value."
        )
    guess = nearest(str(cell), (heading.name for heading in HEADINGS))
    advice = f"Did you mean {quote(guess)}?" if guess else "Remove it, or see the template."
    return f"{quote(cell)} is not a known column. {advice}"
