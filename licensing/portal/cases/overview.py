"""The home page, and the lists of what a person's organizations have filed and hold."""

from django.core.paginator import Paginator
from django.db.models import Case, OuterRef, Subquery, When
from django.db.models.functions import Coalesce
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from licensing.accounts.selectors import organizations_of
from licensing.casework.selectors import licenses_of
from licensing.core.access import public, signed_in
from licensing.filings.models import Station, Status
from licensing.filings.selectors import applications_of
from licensing.portal.cases.pages import page

ROWS_A_PAGE = 25


@require_safe
@public
def home(request: HttpRequest) -> HttpResponse:
    return page(request, "home")


@require_safe
@signed_in
def dashboard(request: HttpRequest) -> HttpResponse:
    stations = Station.objects.filter(supplement=OuterRef("current_id"))
    applications = (
        applications_of(request.user)
        .select_related("organization", "draft", "submitted")
        .annotate(
            current_id=Coalesce("draft", "submitted"),
            first_station=Subquery(stations.values("name")[:1]),
            updated_at=Coalesce("draft__updated_at", "submitted__frozen_at"),
        )
        # A return has a due date, so it stays on top.
        .order_by(Case(When(status=Status.RETURNED, then=0), default=1), "-updated_at", "pk")
    )
    return page(
        request,
        "dashboard",
        page=Paginator(applications, ROWS_A_PAGE).get_page(request.GET.get("page")),
        license_count=licenses_of(request.user).count(),
        has_organization=organizations_of(request.user).exists(),
        can_file=organizations_of(request.user, write=True).exists(),
    )


@require_safe
@signed_in
def licenses(request: HttpRequest) -> HttpResponse:
    held = Paginator(licenses_of(request.user), ROWS_A_PAGE)
    return page(request, "licenses", page=held.get_page(request.GET.get("page")))
