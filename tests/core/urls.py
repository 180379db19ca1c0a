"""The product's routes, and a few that misbehave on purpose."""

import errno

from django.db import connection
from django.http import HttpResponse
from django.urls import path
from rest_framework.permissions import AllowAny
from rest_framework.response import Response
from rest_framework.views import APIView

from licensing import urls
from licensing.accounts.models import Organization
from licensing.core.access import public, signed_in
from licensing.core.errors import Invalid, Outdated, TooLarge
from licensing.core.rate_limits import rate_limited

FAULTS = {
    "invalid": Invalid("Use <b> digits."),
    "outdated": Outdated("Someone else changed it."),
    "large": TooLarge("Too many rows."),
    "disk": OSError(errno.ENOSPC, "No space left on device"),
    "bug": ZeroDivisionError("a private detail"),
}


def echo(request):
    return HttpResponse(str(request.POST.getlist("text")))


def fault(request, name):
    raise FAULTS[name]


def fill_database(request):
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA max_page_count=1")
    Organization.objects.create(name="Large", address="x" * 10**7)


class Unstated(APIView):
    def get(self, request):
        return Response({})


class Stated(Unstated):
    permission_classes = [AllowAny]


urlpatterns = [
    path("unstated/", echo),
    path("public/", public(echo)),
    path("private/", signed_in(echo)),
    path("limited/", public(rate_limited("check", methods=["GET"])(echo))),
    path("fault/<name>/", public(fault)),
    path("fill/", public(fill_database)),
    path("api/fault/<name>/", public(fault)),
    path("api/unstated/", Unstated.as_view()),
    path("api/stated/", Stated.as_view()),
    *urls.urlpatterns,
]
handler400, handler404, handler500 = urls.handler400, urls.handler404, urls.handler500
