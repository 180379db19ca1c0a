"""A client that holds every reply to the schema."""

import re

import jsonschema
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from licensing.api.views.manual import openapi
from tests.accounts.builders import make_token

SIGNATURE = {"name": "A. Signer"}


def upload(name, content):
    return SimpleUploadedFile(name, content)


class Caller:
    def __init__(self, user=None):
        self.user = user
        self._client = Client(
            headers={"Authorization": f"Bearer {make_token(user)}"} if user else {}
        )

    def __call__(self, method, path, body=None, *, form=None, status=None, **headers):
        """`path` follows /api/v1/. With no `status`, any success will do."""
        options = {"content_type": "application/json", "data": "" if body is None else body}
        if form is not None:
            data = encode_multipart(BOUNDARY, form) if method == "put" else form
            options = {"content_type": MULTIPART_CONTENT, "data": data}
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        response = getattr(self._client, method)(
            path if "/api/" in path else f"/api/v1/{path}",
            headers=headers,
            **({} if method == "get" else options),
        )
        assert response.status_code in ([status] if status else (200, 201, 204)), (
            response.getvalue()
        )
        _conform(method, response)
        return response

    def get(self, path, **options):
        return self("get", path, **options).json()

    def post(self, path, body=None, **options):
        return self("post", path, body, **options).json()


def fields(error):
    return [each["field"] for each in error["errors"]]


def _conform(method, response):
    if response.status_code >= 400:
        schema = {"$ref": "#/components/schemas/Error"}
    else:
        path = "/" + re.sub(r"<\w+:(\w+)>", r"{\1}", response.resolver_match.route)
        reply = openapi()["paths"][path][method]["responses"][str(response.status_code)]
        assert all(name in response for name in reply.get("headers", ()))
        if response.status_code == 204:
            return
        schema = reply["content"][response["Content-Type"].partition(";")[0]]["schema"]
    if response["Content-Type"] == "application/json":
        root = schema | {"components": openapi()["components"]}
        jsonschema.Draft202012Validator(root).validate(response.json())
