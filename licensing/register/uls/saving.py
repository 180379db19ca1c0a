"""Writes imported records into the register, and only those that changed."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from django.db.models import Manager, QuerySet
from django.utils import timezone

from licensing.core.errors import Invalid
from licensing.filings import services
from licensing.filings.models import Application, Source, Supplement
from licensing.register import listing, selectors
from licensing.register.models import License, UlsImport, UlsRecord
from licensing.register.protection import ProtectionChange
from licensing.register.uls.archive import Archive
from licensing.register.uls.records import Imported, start_of

_LONG_AGO = datetime(1900, 1, 1, tzinfo=UTC)


@dataclass
class Tally:
    records: int = 0
    stations: int = 0
    added: int = 0
    updated: int = 0
    removed: int = 0
    outdated: int = 0  # the register already holds something newer


@dataclass
class Saver:
    """Use it inside one transaction."""

    archive: Archive
    kind: UlsImport.Kind
    tally: Tally = field(default_factory=Tally)
    change: ProtectionChange = field(default_factory=ProtectionChange)
    _complete: dict[tuple[str, str], datetime] = field(default_factory=selectors.complete_imports)

    def save(self, batch: Sequence[Imported]) -> None:
        known = self.known().select_for_update().filter(uls_id__in=[each.uls_id for each in batch])
        before = {record.uls_id: record for record in known}
        newer, changed = [], []
        for each in batch:
            self.tally.records += each.document is not None
            self.tally.stations += len(each.document.stations) if each.document else 0
            old, as_of = before.get(each.uls_id), self._as_of(each)
            differs = each.digest != (old.digest if old else "")
            if as_of < (old.as_of if old else self._complete_at(each.service)):
                self.tally.outdated += differs
                continue
            if differs:
                changed.append(each)
            if differs or not old or as_of > old.as_of:
                newer.append(
                    UlsRecord(
                        kind=self.kind,
                        uls_id=each.uls_id,
                        service=each.service,
                        digest=each.digest,
                        as_of=as_of,
                    )
                )
        if self._model is Application:
            _keep_earliest_dates(changed)
        self.remove([each.uls_id for each in changed if each.document is None])
        self._write([each for each in changed if each.document])
        UlsRecord.objects.bulk_create(
            newer,
            update_conflicts=True,
            unique_fields=["kind", "uls_id"],
            update_fields=["service", "digest", "as_of"],
        )

    def known(self) -> QuerySet[UlsRecord]:
        return UlsRecord.objects.filter(kind=self.kind)

    def remove(self, uls_ids: Sequence[int]) -> None:
        if not (records := self._stored(uls_ids)):
            return
        listing.forget(records, self.change)
        supplements = [listing.supplement_of(record).pk for record in records]
        Application.objects.filter(submitted_id__in=supplements).update(submitted=None)
        self._model.objects.filter(uls_id__in=uls_ids).delete()
        Supplement.objects.filter(pk__in=supplements).delete()
        self.tally.removed += len(records)

    def _write(self, batch: Sequence[Imported]) -> None:
        if not batch:
            return
        stored = {record.uls_id: record for record in self._stored([e.uls_id for e in batch])}
        if stored and self.archive.may_lack_stations:
            raise Invalid(
                f"{self.archive.name} lacks LO.dat or FR.dat, so it would strip the stations from "
                "records that are already here. Import the whole file. Nothing was imported."
            )
        replaced = [listing.supplement_of(record).pk for record in stored.values()]
        records = [self._record(each, stored.get(each.uls_id)) for each in batch]
        services.insert_supplements(
            [
                (each.document, listing.supplement_of(record))
                for each, record in zip(batch, records, strict=True)
                if each.document
            ]
        )
        in_force = "supplement" if self._model is License else "submitted"
        table: Manager[Any] = self._model.objects
        table.bulk_create(
            records,
            update_conflicts=True,
            unique_fields=["id"],
            update_fields=["service", in_force, *batch[0].columns],
        )
        listing.relist(records, self.change)
        Supplement.objects.filter(pk__in=replaced).delete()
        self.tally.updated += len(stored)
        self.tally.added += len(batch) - len(stored)

    def _record(self, imported: Imported, stored: listing.Record | None) -> listing.Record:
        """The record with its new values and a new, unsaved supplement."""
        supplement = Supplement(version=listing.supplement_of(stored).version + 1 if stored else 1)
        record = stored or self._model(source=Source.FCC, uls_id=imported.uls_id)
        if isinstance(record, License):
            if stored:
                self.change.add_license(record.call_sign)  # in case the call sign is changing
            record.supplement = supplement
        else:
            supplement.application_id = record.pk
            record.submitted = supplement
        for name, value in (imported.columns | {"service": imported.service}).items():
            setattr(record, name, value)
        return record

    def _stored(self, uls_ids: Sequence[int]) -> list[listing.Record]:
        if self._model is License:
            return list(selectors.public_licenses().filter(uls_id__in=uls_ids))
        return list(selectors.public_applications().filter(uls_id__in=uls_ids))

    def _as_of(self, imported: Imported) -> datetime:
        """When the FCC made the file or, if it does not say, last acted on the record."""
        if self.archive.created_at:
            return self.archive.created_at
        acted = imported.last_action
        return start_of(min(acted, timezone.localdate())) if acted else _LONG_AGO

    def _complete_at(self, service: str) -> datetime:
        return self._complete.get((self.kind, service), _LONG_AGO)

    @property
    def _model(self) -> type[License] | type[Application]:
        return License if self.kind == UlsImport.Kind.LICENSES else Application


def _keep_earliest_dates(batch: Sequence[Imported]) -> None:
    """A daily file may hold an amendment without the application that first took its place."""
    filings = [each.columns for each in batch if each.columns.get("filed_at")]
    earlier = Application.objects.filter(
        source=Source.FCC,
        file_number__in=[columns["file_number"] for columns in filings],
        filed_at__isnull=False,
    )
    earliest = dict(earlier.order_by("-filed_at").values_list("file_number", "filed_at"))
    for columns in filings:
        filed_at = columns["filed_at"]
        columns["filed_at"] = min(filed_at, earliest.get(columns["file_number"]) or filed_at)
