"""The admin's pages that belong to no one model, and its downloads."""

from io import BytesIO

from django.contrib import admin
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.template.response import TemplateResponse

from licensing.accounts.models import User
from licensing.casework import documents
from licensing.casework.models import Letter
from licensing.casework.selectors import notice_period_note
from licensing.filings.models import Exhibit, Source, Supplement
from licensing.reference.selectors import status
from licensing.register.models import License
from licensing.register.selectors import complete_as_of
from licensing.review.queues import QUEUES, in_queue, open_flags

MOST_COUNTED = 99  # so that the page costs the same however long a queue grows


def page(request: HttpRequest, template: str, title: str, **context: object) -> TemplateResponse:
    site = admin.site.each_context(request)
    return TemplateResponse(request, template, {**site, "title": title, **context})


def staff(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


def queues(request: HttpRequest) -> HttpResponse:
    cards = [
        (name, queue, in_queue(name, staff(request))[: MOST_COUNTED + 1].count())
        for name, queue in QUEUES.items()
    ]
    return page(
        request,
        "review/queues.html",
        "Queues",
        cards=cards,
        flagged_licenses=License.objects.filter(open_flags("license"))[: MOST_COUNTED + 1].count(),
        most_counted=MOST_COUNTED,
        notice_note=notice_period_note(),
    )


def reference_data(request: HttpRequest) -> HttpResponse:
    return page(
        request,
        "review/reference_data.html",
        "Reference data",
        datasets=status(),
        fcc_complete_as_of=complete_as_of(),
    )


def exhibit(request: HttpRequest, pk: int) -> FileResponse:
    submitted = Exhibit.objects.filter(station__supplement__frozen_at__isnull=False)
    found = get_object_or_404(submitted.exclude(file=""), pk=pk)
    try:
        return FileResponse(found.file.open(), as_attachment=True, filename=found.file_name)
    except FileNotFoundError:
        raise Http404("This exhibit's file is missing from storage.") from None


def letter(request: HttpRequest, pk: str) -> FileResponse:
    found = get_object_or_404(Letter, pk=pk)
    return _pdf(documents.letter_pdf(found), f"letter-{found.kind}")


def supplement(request: HttpRequest, pk: int) -> FileResponse:
    found = get_object_or_404(Supplement, pk=pk, frozen_at__isnull=False)
    assert found.application
    name = f"{found.application.file_number}-v{found.version}"
    return _pdf(documents.supplement_pdf(found), name)


def license(request: HttpRequest, pk: int) -> FileResponse:
    found = get_object_or_404(License, pk=pk, source=Source.LOCAL)
    return _pdf(documents.license_pdf(found), found.call_sign)


def _pdf(content: bytes, name: str) -> FileResponse:
    return FileResponse(BytesIO(content), as_attachment=True, filename=f"{name}.pdf")
