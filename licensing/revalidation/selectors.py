"""How far a run has come, and what it found."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Count, Q, QuerySet, Sum
from django.utils import timezone

from licensing.accounts.models import User
from licensing.revalidation.models import Change, Fault, Run

CHANGE_COLUMNS = (
    "call_sign",
    "file_number",
    "holder",
    "station",
    "transmitter",
    "rule",
    "before",
    "after",
    "is_new_failure",
    "message",
    "remedy",
)


@dataclass(frozen=True)
class Progress:
    stations: int
    checked: int
    changed: int  # findings, not stations
    new_failures: int
    errors: int
    seconds_left: float | None  # None unless it is running and has a pace to go by

    @property
    def time_left(self) -> str:
        if self.seconds_left is None:
            return "Not known yet"
        if self.seconds_left < 100:
            return f"About {max(self.seconds_left, 2):.0f} seconds"
        return f"About {self.seconds_left / 60:,.0f} minutes"


def runs_for(user: User) -> QuerySet[Run]:
    if not user.is_staff:
        raise PermissionDenied("Only staff can read revalidation runs.")
    return Run.objects.all()


def progress(run: Run) -> Progress:
    since = max(filter(None, (run.created_at, run.planned_at, run.resumed_at)))
    checked, lately = stations_checked(run), stations_checked(run, since)
    changes = run.changes.aggregate(
        all=Count("pk"), failing=Count("pk", filter=Q(is_new_failure=True))
    )
    seconds_left = None
    if run.status == Run.Status.RUNNING and lately:
        pace = (timezone.now() - since).total_seconds() / lately
        seconds_left = pace * (run.stations - checked)
    return Progress(
        stations=run.stations,
        checked=checked,
        changed=changes["all"],
        new_failures=changes["failing"],
        errors=run.faults.count(),
        seconds_left=seconds_left,
    )


def stations_checked(run: Run, since: datetime | None = None) -> int:
    done = (
        run.chunks.filter(finished_at__gte=since) if since else run.chunks.exclude(finished_at=None)
    )
    return int(done.aggregate(all=Sum("stations", default=0))["all"])


def changes_of(run: Run) -> QuerySet[Change]:
    """New failures come first."""
    return run.changes.select_related("application", "license")


def faults_of(run: Run) -> QuerySet[Fault]:
    return run.faults.select_related("application", "license")


def change_rows(run: Run) -> Iterator[tuple[Any, ...]]:
    """A header, then a row for each change."""
    yield CHANGE_COLUMNS
    columns = ("license__call_sign", "application__file_number", *CHANGE_COLUMNS[2:])
    yield from run.changes.values_list(*columns).iterator()
