import pytest
from django.db import connection
from pytest_django.asserts import assertContains, assertNotContains

from licensing.accounts.models import Organization

pytestmark = [pytest.mark.django_db, pytest.mark.urls("tests.core.urls")]


@pytest.fixture
def client(client):
    client.raise_request_exception = False
    return client


@pytest.mark.parametrize(
    ("fault", "status", "code", "words"),
    [
        ("invalid", 400, "invalid", "Use &lt;b&gt; digits."),
        ("outdated", 409, "outdated", "Someone else changed it."),
        ("large", 413, "too_large", "Too many rows."),
        ("disk", 503, "unavailable", "disk is full"),
        ("bug", 500, "server_error", "went wrong"),
    ],
)
def test_fault_is_told_in_words_as_a_page_and_as_json(client, fault, status, code, words):
    page, reply = client.get(f"/fault/{fault}/"), client.get(f"/api/fault/{fault}/")
    assertContains(page, words, status_code=status)
    assertNotContains(page, "a private detail", status_code=status)
    assert (reply.status_code, reply.json()["code"]) == (status, code)


@pytest.mark.skipif(connection.vendor != "sqlite", reason="only SQLite can be told to be full")
@pytest.mark.django_db(transaction=True)
def test_full_database_gives_503_and_saves_nothing(client):
    response = client.get("/fill/")
    connection.close()
    assertContains(response, "disk is full", status_code=503)
    assert not Organization.objects.exists()


def test_body_over_32_mb_is_read_to_its_end_so_that_the_refusal_arrives(client):
    assert client.generic("POST", "/public/", bytes(32 * 2**20)).status_code == 200
    response = client.generic("POST", "/public/", bytes(32 * 2**20 + 1))
    assertContains(response, "may hold 32 MB", status_code=413)
    assert response.wsgi_request.read() == b""


def test_enormous_body_is_refused_unread(client):
    response = client.generic("POST", "/public/", "x", CONTENT_LENGTH=str(10**12))
    assert response.status_code == 413
    assert response.wsgi_request.read(1) == b"x"


def test_form_with_too_many_fields_is_refused(client):
    body = "&".join(["text=1"] * 10_001)
    response = client.post("/public/", body, "application/x-www-form-urlencoded")
    assertContains(response, "10,000 fields", status_code=413)


def test_chunked_body_is_not_mistaken_for_an_empty_one(client):
    assert (
        client.generic("POST", "/api/stated/", HTTP_TRANSFER_ENCODING="chunked").status_code == 411
    )


@pytest.mark.parametrize("path", ["/public/?q=a%00", "/fault/a%00/"])
def test_nul_in_an_address_is_refused(client, path):
    assertContains(client.get(path), "NUL character", status_code=400)


def test_unknown_host_is_refused_with_the_setting_to_change(client):
    response = client.get("/public/", HTTP_HOST="elsewhere.example.com")
    assertContains(response, "RURALRADIO_URL", status_code=400)


def test_unknown_api_route_answers_in_json(client):
    assert client.get("/api/v0/nothing/").json()["code"] == "not_found"
