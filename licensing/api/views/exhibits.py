from typing import Any

from django.http import FileResponse, Http404
from django.urls import reverse
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from licensing.api.bodies import JsonParser
from licensing.api.endpoint import Endpoint
from licensing.api.etags import etag, expected_revision
from licensing.api.schema.operations import file_of, operation
from licensing.api.serializers.drafts import Exhibit, ExhibitInput, ExhibitUpload
from licensing.core.downloads import stored_download
from licensing.filings import models, services
from licensing.filings.selectors import exhibit_for, station_for

_BODY = {"application/json": ExhibitInput, "multipart/form-data": ExhibitUpload}
_DOWNLOAD = "application/octet-stream"


class _Saving(Endpoint):
    parser_classes = (JsonParser, MultiPartParser)

    def save(self, station: models.Station, **replacing: Any) -> models.Exhibit:
        form = self.body(ExhibitUpload)
        upload = form.pop("file", None)
        return services.save_exhibit(self.user, station, upload=upload, **form, **replacing)


def created(exhibit: models.Exhibit) -> Response:
    location = reverse("api:exhibit", args=[exhibit.pk])
    return Response(Exhibit.of(exhibit), 201, headers={"Location": location})


class Exhibits(_Saving):
    @operation("list_exhibits", Exhibit(many=True))
    def get(self, request: Request, station_id: int) -> Response:
        """The station's exhibits."""
        return Response(Exhibit.each(station_for(self.user, station_id).exhibits.all()))

    @operation("add_exhibit", Exhibit, body=_BODY, status=201)
    def post(self, request: Request, station_id: int) -> Response:
        """Add a showing: text, a file, or both."""
        return created(self.save(station_for(self.user, station_id, write=True)))


class OneExhibit(_Saving):
    @operation("read_exhibit", Exhibit, etag=True)
    def get(self, request: Request, exhibit_id: int) -> Response:
        """One exhibit. Its ETag is its station's."""
        exhibit = exhibit_for(self.user, exhibit_id)
        return Response(Exhibit.of(exhibit), headers={"ETag": etag(exhibit.station)})

    @operation("replace_exhibit", Exhibit, body=_BODY, if_match=True)
    def put(self, request: Request, exhibit_id: int) -> Response:
        """Change it. Its file stays unless you send another, or remove_file."""
        exhibit = exhibit_for(self.user, exhibit_id, write=True)
        revision = expected_revision(request, exhibit.station, required=True)
        return Response(Exhibit.of(self.save(exhibit.station, exhibit=exhibit, revision=revision)))

    @operation("delete_exhibit")
    def delete(self, request: Request, exhibit_id: int) -> Response:
        """Remove it from the draft."""
        services.delete_exhibit(self.user, exhibit_for(self.user, exhibit_id, write=True))
        return Response(status=204)


class File(Endpoint):
    @operation("download_exhibit", file_of(_DOWNLOAD))
    def get(self, request: Request, exhibit_id: int) -> FileResponse:
        """The uploaded file."""
        exhibit = exhibit_for(self.user, exhibit_id)
        if not exhibit.file:
            raise Http404("This exhibit has no file.")
        return stored_download(exhibit.file, exhibit.file_name, _DOWNLOAD)
