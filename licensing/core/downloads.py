"""Files sent as downloads, so that a browser never shows them as part of the site."""

from io import BytesIO

from django.db.models.fields.files import FieldFile
from django.http import FileResponse, Http404


def pdf_download(content: bytes, name: str) -> FileResponse:
    return FileResponse(BytesIO(content), as_attachment=True, filename=f"{name}.pdf")


def stored_download(file: FieldFile, name: str) -> FileResponse:
    try:
        return FileResponse(file.open(), as_attachment=True, filename=name)
    except FileNotFoundError:
        raise Http404("This file is missing from storage.") from None
