"""The stored files of exhibits, named by their digest.

None is ever changed or deleted, so a backup taken while the server runs has all that it needs.
"""

import os
from collections.abc import Iterable
from pathlib import Path
from uuid import UUID, uuid4

from django.core.files.storage import default_storage

from licensing.core.errors import Invalid, Problem
from licensing.filings.document import StationData
from licensing.filings.models import Exhibit


def stored_files(organization_id: UUID | None, stations: Iterable[StationData]) -> dict[str, str]:
    """Where each file that the stations' exhibits name is stored, by digest."""
    named = [
        (station, exhibit)
        for station in stations
        for exhibit in station.exhibits
        if exhibit.get("file_sha256")
    ]
    if not named:
        return {}
    exhibits = Exhibit.objects.exclude(file="").filter(
        file_sha256__in={exhibit["file_sha256"] for _, exhibit in named},
        station__supplement__application__organization=organization_id,
    )
    files = dict(exhibits.values_list("file_sha256", "file"))
    unknown = [
        Problem(
            "exhibits",
            f"An exhibit of {station.name} names a file, {exhibit['file_name'] or 'with no name'}, "
            "that your organization has not uploaded here. "
            "Remove its file_name and file_sha256, and upload the file afterward.",
        )
        for station, exhibit in named
        if exhibit["file_sha256"] not in files
    ]
    if unknown:
        raise Invalid(*unknown)
    return files


def stored_name(digest: str) -> str:
    return f"{digest[:2]}/{digest}"


def write_file(name: str, content: bytes) -> None:
    """Whole and on the disk, or not there at all, before the row that names it commits."""
    path = Path(default_storage.path(name))
    if path.exists():
        return
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    scratch = path.with_name(f".{uuid4().hex}")
    try:
        with scratch.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)
