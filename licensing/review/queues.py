"""The reviewers' queues, and their search."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from django.utils import timezone

from licensing.accounts.models import User
from licensing.casework.terms import UNDECIDED
from licensing.filings.choices import STATES
from licensing.filings.models import Application, Source, Status, Supplement
from licensing.register import search
from licensing.revalidation.models import Flag

_STATE_CODES = {name.lower(): code for code, name in STATES.items()} | {
    code.lower(): code for code in STATES
}


class Queue(NamedTuple):
    title: str
    hint: str
    holds: Callable[[User], Q]


def _on_notice() -> Q:
    return Q(case__notice__petitions_due__gte=timezone.localdate())


def open_flags(on: str) -> Q:
    """The records that have one, where `on` is "application" or "license"."""
    return Q(pk__in=Flag.objects.filter(cleared_at=None, **{f"{on}__isnull": False}).values(on))


QUEUES = {
    "new": Queue(
        "New", "Submitted or amended, and not yet accepted", lambda _: Q(status=Status.SUBMITTED)
    ),
    "mine": Queue(
        "Mine",
        "Undecided and assigned to you",
        lambda user: Q(status__in=UNDECIDED, case__assignee=user),
    ),
    "ready": Queue(
        "Ready to grant",
        "Nothing stood in the way when last checked",
        lambda _: (
            Q(status=Status.PENDING, case__obstacles=0) & ~_on_notice() & ~open_flags("application")
        ),
    ),
    "blocked": Queue(
        "Needs a decision",
        "Accepted, with something that blocks a grant",
        lambda _: Q(status=Status.PENDING, case__obstacles__gt=0),
    ),
    "notice": Queue(
        "On public notice",
        "Petitions can still be filed",
        lambda _: Q(status=Status.PENDING) & _on_notice(),
    ),
    "waiting": Queue(
        "Waiting on the applicant", "Returned for answers", lambda _: Q(status=Status.RETURNED)
    ),
    "flagged": Queue(
        "Flagged by revalidation",
        "A rule has begun to fail since filing",
        lambda _: Q(status__in=UNDECIDED) & open_flags("application"),
    ),
}


def cases() -> QuerySet[Application]:
    """All that was submitted here. Drafts are their organizations' alone."""
    return Application.objects.filter(source=Source.LOCAL, case__isnull=False)


def in_queue(name: str, user: User) -> QuerySet[Application]:
    return cases().filter(QUEUES[name].holds(user))


def matching(term: str, record: str) -> QuerySet[Any]:
    """The ids of the applications or licenses with this file number, call sign, name or place."""
    criteria = [
        search.Criteria(file_number=term),
        search.Criteria(call_sign=term),
        search.Criteria(licensee=term),
        search.Criteria(county=term),
        search.Criteria(city=term),
    ]
    if state := _STATE_CODES.get(term.lower()):
        criteria.append(search.Criteria(state=state))
    first, *others = (search.stations(each).order_by().values(record) for each in criteria)
    if record == "application":
        # A new license's application was listed before it had a call sign.
        others.append(Application.objects.filter(call_sign=term.upper()).values("pk"))
    if frn := re.fullmatch(r"[0-9]{1,10}", term.replace("-", "")):
        holders = Supplement.objects.filter(applicant_frn=frn[0].zfill(10))
        others.append(holders.values("application" if record == "application" else "licenses"))
    return first.union(*others, all=True)


def reviewers() -> QuerySet[User]:
    roles = (User.StaffRole.REVIEWER, User.StaffRole.SUPERVISOR)
    return User.objects.filter(is_active=True, staff_role__in=roles).order_by("name")
