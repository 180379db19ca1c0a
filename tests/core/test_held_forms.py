import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from pytest_django.asserts import assertContains

from tests.accounts.builders import PASSWORD, make_user

pytestmark = [pytest.mark.django_db, pytest.mark.urls("tests.core.urls")]


def sign_in_at(client, address):
    return client.post(address, {"login": make_user().email, "password": PASSWORD}, follow=True)


def test_form_posted_after_the_login_expired_is_offered_again(client):
    posted = {"text": ['two\r\n"lines"', "b"], "plot": SimpleUploadedFile("plot.pdf", b"%PDF")}
    page = sign_in_at(client, client.post("/private/?step=2", posted).url)
    assertContains(page, 'action="/private/?step=2"')
    assertContains(page, 'name="text" value="two\r\n&quot;lines&quot;"')
    assertContains(page, 'name="text" value="b"')
    assertContains(page, "Choose plot.pdf again")

    address = page.redirect_chain[-1][0]
    assert client.get(address).status_code == 200
    client.post("/private/?step=2", {"text": "b"})
    assertContains(client.get(address), "already been sent", status_code=404)


def test_held_form_belongs_to_its_own_browser(client):
    address = client.post("/private/", {"text": "mine"}).url
    assert sign_in_at(Client(), address).status_code == 404


@pytest.mark.parametrize("posted", [{"oldpassword": "secret"}, {"text": "x" * 300_001}])
def test_passwords_and_huge_forms_are_not_held(client, posted):
    assert client.post("/private/", posted).url == "/accounts/login/?next=/private/"


@pytest.mark.parametrize(
    ("origin", "status"),
    [("http://testserver", 302), ("https://elsewhere.example.com", 403), ("null", 403)],
)
def test_outdated_token_keeps_only_a_form_from_our_own_pages(origin, status):
    client = Client(enforce_csrf_checks=True)
    client.force_login(make_user())
    client.get("/accounts/")
    posted = {"text": "typed", "csrfmiddlewaretoken": "a" * 64}
    response = client.post("/private/", posted, HTTP_ORIGIN=origin)
    assert response.status_code == status
    if status == 302:
        assertContains(client.get(response.url), 'value="typed"')
