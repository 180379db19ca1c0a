"""How far a run has come, and what it found."""

from collections.abc import Iterator
from dataclasses import dataclass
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


def runs_for(user: User) -> QuerySet[Run]:
    if not user.is_staff:
        raise PermissionDenied("Only staff can read revalidation runs.")
    return Run.objects.all()


def progress(run: Run) -> Progress:
    since = max(filter(None, (run.created_at, run.planned_at, run.resumed_at)))
    done = run.chunks.aggregate(
        all=Sum("stations", filter=Q(finished_at__isnull=False), default=0),
        lately=Sum("stations", filter=Q(finished_at__gte=since), default=0),
    )
    changes = run.changes.aggregate(
        all=Count("pk"), failing=Count("pk", filter=Q(is_new_failure=True))
    )
    seconds_left = None
    if run.status == Run.Status.RUNNING and done["lately"]:
        pace = (timezone.now() - since).total_seconds() / done["lately"]
        seconds_left = pace * (run.stations - done["all"])
    return Progress(
        stations=run.stations,
        checked=done["all"],
        changed=changes["all"],
        new_failures=changes["failing"],
        errors=run.faults.count(),
        seconds_left=seconds_left,
    )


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
