import pytest

from tests.accounts.builders import make_staff, make_user

pytestmark = [pytest.mark.django_db, pytest.mark.urls("tests.core.urls")]


@pytest.mark.parametrize("path", ["/unstated/", "/api/unstated/"])
def test_route_with_no_rule_is_refused_even_to_a_supervisor(client, path):
    client.force_login(make_staff("supervisor"))
    assert client.get(path).status_code == 403


@pytest.mark.parametrize("path", ["/public/", "/api/stated/"])
def test_public_route_admits_a_stranger(client, path):
    assert client.get(path).status_code == 200


def test_private_route_sends_a_stranger_to_sign_in_and_back(client):
    assert client.get("/private/?a=1").url == "/accounts/login/?next=/private/%3Fa%3D1"
    client.force_login(make_user())
    assert client.get("/private/").status_code == 200


def test_htmx_is_never_given_the_sign_in_page(client):
    assert client.post("/private/", {"text": "a"}, HTTP_HX_REQUEST="true").status_code == 401


def test_admin_refuses_an_applicant(client):
    client.force_login(make_user())
    assert client.get("/admin/").status_code == 403


@pytest.mark.parametrize("path", ["/public/", "/nowhere/", "/accounts/login/", "/public/?%00"])
def test_every_reply_has_a_strict_content_security_policy(client, path):
    policy = client.get(path)["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy
