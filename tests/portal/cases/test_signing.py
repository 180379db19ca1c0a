import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from tests.accounts.builders import make_member, sent_mail
from tests.builders import central_office, filing, make_draft, subscriber
from tests.casework.builders import edit, fresh

pytestmark = pytest.mark.django_db


def sign(client, application, **fields):
    client.force_login(application.created_by)
    form = {"revision": application.current.revision, "certified": "on", "signer_name": "A. Signer"}
    return client.post(reverse("cases:review", args=[application.pk]), form | fields, follow=True)


def test_signing_gives_a_receipt_with_the_file_number_and_an_email(client):
    draft = make_draft()
    receipt = sign(client, draft)
    number = fresh(draft).file_number
    assert "Application submitted" in receipt.text
    assert number in receipt.text
    assert [number in message.subject for message in sent_mail()] == [True]


def test_a_double_click_files_once_and_shows_the_same_receipt(client):
    draft = make_draft()
    first, second = sign(client, draft), sign(client, draft)
    assert first.redirect_chain == second.redirect_chain
    assert draft.supplements.count() == 1


def test_a_refusal_gives_the_numbers_and_keeps_the_draft_and_the_signature(client):
    draft = make_draft(document=filing(central_office(), subscriber(erp_w=75)))
    page = sign(client, draft, signer_title="Chief Engineer").text
    assert "Nothing was filed" in page
    assert "75 W" in page
    assert "60 W" in page
    assert 'value="Chief Engineer"' in page
    assert fresh(draft).status == "draft"


@pytest.mark.parametrize("field", ["certified", "signer_name"])
def test_nothing_is_filed_without_certifying_and_signing(client, field):
    draft = make_draft()
    assert f'href="#id_{field}"' in sign(client, draft, **{field: ""}).text
    assert fresh(draft).status == "draft"


def test_a_signature_does_not_cover_what_a_colleague_changed_since(client):
    draft = make_draft()
    edit(draft, transmitter={"erp_w": 70})
    page = sign(client, draft).text
    assert "A colleague changed this filing" in page
    assert fresh(draft).status == "draft"
    assert f'name="revision" value="{fresh(draft).draft.revision}"' in page


def test_a_viewer_reads_the_answers_but_gets_no_form(client):
    draft = make_draft()
    client.force_login(make_member(draft.organization, "viewer"))
    page = client.get(reverse("cases:review", args=[draft.pk])).text
    assert "152.51" in page
    assert "signer_name" not in page


def test_reviewing_takes_the_same_queries_for_3_and_30_subscribers(client):
    counts = []
    for size in (3, 3, 30):
        homes = [subscriber(f"Home {number}") for number in range(size)]
        draft = make_draft(document=filing(central_office(), *homes))
        client.force_login(draft.created_by)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(reverse("cases:review", args=[draft.pk])).status_code == 200
        counts.append(len(queries))
    assert counts[1] == counts[2]


def test_stations_that_fail_alike_share_one_finding(client):
    homes = [subscriber(name, erp_w=75) for name in ("Ash", "Birch", "Cedar")]
    draft = make_draft(document=filing(central_office(), *homes))
    client.force_login(draft.created_by)
    page = client.get(reverse("cases:review", args=[draft.pk])).text
    assert page.count("is over the 60 W exemption limit") == 1
    assert "The same holds for Birch and Cedar." in page
    assert "The filing is defective" not in page
