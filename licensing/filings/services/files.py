"""The stored files of exhibits. Rows of one organization share a file by its digest."""

from collections.abc import Iterable
from uuid import UUID

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet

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


def release_files(exhibits: QuerySet[Exhibit]) -> None:
    """Call before the rows go. After the commit, files that no row needs any more are deleted."""
    files = set(exhibits.exclude(file="").values_list("file_sha256", "file"))

    def delete_unused() -> None:
        for digest, name in files:
            if not Exhibit.objects.exclude(file="").filter(file_sha256=digest, file=name).exists():
                default_storage.delete(name)

    if files:
        transaction.on_commit(delete_unused, robust=True)
