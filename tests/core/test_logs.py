import io
import logging

import pytest

from licensing.core.logs import LineFormatter

pytestmark = [pytest.mark.django_db, pytest.mark.urls("tests.core.urls")]


@pytest.fixture
def log():
    handler = logging.StreamHandler(io.StringIO())
    handler.setFormatter(LineFormatter())
    logging.root.addHandler(handler)
    yield handler.stream.getvalue
    logging.root.removeHandler(handler)


def test_request_and_its_traceback_share_the_id_that_the_client_gets(client, log):
    client.raise_request_exception = False
    tag = client.get("/fault/bug/")["X-Request-ID"]
    assert f"ERROR [{tag}] django.request" in log()
    assert f"[{tag}] licensing.requests: GET /fault/bug/ 500" in log()


@pytest.mark.parametrize(
    ("proxies", "offered", "kept"),
    [(1, "0123456789abcdef", True), (0, "0123456789abcdef", False), (1, "two words] x", False)],
)
def test_only_a_proxys_plain_id_is_kept(client, settings, proxies, offered, kept):
    settings.RURALRADIO_PROXIES = proxies
    assert (client.get("/public/", HTTP_X_REQUEST_ID=offered)["X-Request-ID"] == offered) is kept


@pytest.mark.parametrize(
    "path",
    [
        "/accounts/join/SECRET/",
        "/accounts/confirm-email/a:SECRET/",
        "/accounts/password/reset/key/1-SECRET/",
        "/accounts/login/?next=/accounts/join/SECRET/",
    ],
)
def test_secret_links_are_not_logged(client, log, path):
    client.get(path)
    assert "GET /accounts/" in log()
    assert "SECRET" not in log()


def test_tokens_and_passwords_in_urls_are_not_logged(log):
    logging.error("rr_SECRET at redis://:SECRET@cache/0 and postgres://app:SE@CRET@db/radio")
    assert "rr_… at redis://:…@cache/0 and postgres://app:…@db/radio" in log()


def test_users_text_cannot_start_a_line_or_steer_a_terminal(client, log):
    client.get("/a%0A2030-01-01 ERROR forged%1B[2J")
    assert log().count("\n") == 1
    assert r"/a\n2030-01-01 ERROR forged\x1b[2J" in log()
