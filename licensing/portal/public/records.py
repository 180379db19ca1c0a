"""The public pages of one license, one application, and the notices."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, TypeVar

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from licensing.casework import pictures
from licensing.casework import selectors as cases
from licensing.core.access import public
from licensing.core.rate_limits import rate_limited
from licensing.filings.models import Application, Supplement
from licensing.portal.public.paging import page_of
from licensing.register import history, selectors
from licensing.register.listing import supplement_of
from licensing.register.models import License
from licensing.register.stations import public_stations

_Record = TypeVar("_Record", License, Application)

_STATIONS_A_PAGE = 50


@public
@require_safe
@rate_limited("public", methods=("GET",))
def license(request: HttpRequest, call_sign: str) -> HttpResponse:
    namesakes = selectors.licenses_called(call_sign)
    shown = _chosen(request, namesakes, "license with that call sign")
    context = _record_context(request, shown, namesakes) | {
        "history": history.entries(license=shown),
        "applications": selectors.applications_on(shown),
    }
    return render(request, "portal/public/license.html", context)


@public
@require_safe
@rate_limited("public", methods=("GET",))
def application(request: HttpRequest, file_number: str) -> HttpResponse:
    namesakes = selectors.applications_numbered(file_number)
    shown = _chosen(request, namesakes, "application with that file number")
    context = _record_context(request, shown, namesakes)
    if shown.uls_id:
        context["license"] = next(iter(selectors.licenses_called(shown.call_sign)), None)
    else:
        context |= {
            "history": history.entries(application=shown),
            "license": cases.license_of(shown),
            "notice": cases.notice_of(shown),
            "open_for_petitions": cases.open_for_petitions(shown),
        }
    return render(request, "portal/public/application.html", context)


@public
@require_safe
@rate_limited("public", methods=("GET",))
def license_map(request: HttpRequest, call_sign: str) -> HttpResponse:
    shown = _chosen(request, selectors.licenses_called(call_sign), "license with that call sign")
    return _geojson(shown.supplement)


@public
@require_safe
@rate_limited("public", methods=("GET",))
def application_map(request: HttpRequest, file_number: str) -> HttpResponse:
    namesakes = selectors.applications_numbered(file_number)
    return _geojson(supplement_of(_chosen(request, namesakes, "application with that file number")))


@public
@require_safe
def notices(request: HttpRequest) -> HttpResponse:
    context = {"page": page_of(cases.public_notices(), request), "today": timezone.localdate()}
    return render(request, "portal/public/notices.html", context)


def _chosen(request: HttpRequest, namesakes: Sequence[_Record], sought: str) -> _Record:
    """The first, unless the FCC's id picks another of the records that share a name."""
    uls_id = request.GET.get("uls_id")
    for record in namesakes:
        if not uls_id or str(record.uls_id) == uls_id:
            return record
    raise Http404(f"The register has no {sought}.")


def _record_context(
    request: HttpRequest, record: _Record, namesakes: Sequence[_Record]
) -> dict[str, Any]:
    supplement = supplement_of(record)
    stations = public_stations([supplement.pk])[supplement.pk]
    page = page_of(stations, request, _STATIONS_A_PAGE)
    named = selectors.public_links(supplement)
    # A link named at either end binds both.
    links: dict[str, set[str]] = defaultdict(set)
    for station in stations:
        for target in named.get(station.id, ()):
            links[station.name].add(target)
            links[target].add(station.name)
    return {
        "record": record,
        "namesakes": [other for other in namesakes if other != record and other.uls_id],
        "supplement": supplement,
        "page": page,
        "stations": [(station, sorted(links[station.name])) for station in page.rows],
        "exempt_subscribers": selectors.exempt_subscribers(supplement),
        "map": pictures.system_map(supplement, public=True),
    }


def _geojson(supplement: Supplement) -> HttpResponse:
    features = pictures.map_geojson(supplement, public=True)
    return JsonResponse(features, content_type="application/geo+json")
