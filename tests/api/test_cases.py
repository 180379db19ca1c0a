from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
import time_machine
from django.db import connection
from django.utils import timezone

from licensing.api import tasks
from licensing.api.models import KeyedRequest
from licensing.filings.models import Application
from tests.accounts.builders import make_member
from tests.api.caller import SIGNATURE, Caller, fields, upload
from tests.builders import central_office, filing, station, subscriber
from tests.casework.builders import make_license, make_pending, make_returned, make_submitted


def signed(document):
    return {"filing": document, "signature": SIGNATURE}


def test_a_whole_filing_is_submitted_in_one_call(api):
    response = api("post", "submissions/", signed(filing()), status=201)
    case = response["Location"]
    assert (response.json()["status"], len(response.json()["file_number"])) == ("submitted", 10)
    assert api.get(f"{case}report/")["report"]["verdict"] == "pass"
    assert [entry["kind"] for entry in api.get(f"{case}history/")] == ["submitted"]
    (receipt,) = api.get(f"{case}letters/")
    for pdf in (f"{case}filing.pdf", f"letters/{receipt['id']}.pdf"):
        assert api("get", pdf).content.startswith(b"%PDF")
    api("patch", f"{case}filing/", {"statement": "Late."}, If_Match="*", status=409)


def test_a_new_york_base_station_over_table_e8_is_refused_and_kept_as_a_draft(api):
    base = station(
        "Hill",
        "base",
        latitude=40.62,
        longitude=-74.66,
        frequency_mhz=479.0125,
        erp_w=95,
        haat_m=150,
    )
    error = api.post("submissions/", signed(filing(base, service="CD")), status=422)
    finding = next(each for each in error["report"]["findings"] if each["rule"] == "22.659(b)")
    assert (error["code"], finding["outcome"]) == ("defective", "fail")
    assert finding["values"]["limit_w"] == 50  # the cell for 153 km and 152 m
    assert api.get(f"applications/{error['application']}/")["status"] == "draft"


def test_submitting_twice_files_once(api, draft):
    etag = api.get(draft)["filing_etag"]
    first, second = (api.post(f"{draft}submit/", SIGNATURE, If_Match=etag) for _ in range(2))
    assert (first, first["version"], first["editable"]) == (second, 1, False)


def test_a_draft_that_changed_since_it_was_read_is_not_submitted(api, draft):
    etag = api.get(draft)["filing_etag"]
    api.post(f"{draft}stations/", subscriber("Barn"))
    api.post(f"{draft}submit/", SIGNATURE, If_Match=etag, status=412)


@pytest.mark.parametrize(("erp_w", "status"), [(50, 201), (600, 422)])
def test_a_retry_with_the_same_key_gets_the_same_reply(api, erp_w, status):
    body = signed(filing(central_office(erp_w=erp_w)))
    first, again = (
        api("post", "submissions/", body, Idempotency_Key="k", status=status) for _ in "12"
    )
    assert (again.json(), again.get("Location")) == (first.json(), first.get("Location"))
    assert (again["Idempotency-Replayed"], Application.objects.count()) == ("true", 1)


def test_a_key_belongs_to_one_person_one_request_and_one_week(api):
    api.post("applications/", {"service": "XX"}, Idempotency_Key="k", status=400)
    api.post("applications/", {"service": "CR"}, Idempotency_Key="k")
    error = api.post("applications/", {"service": "CB"}, Idempotency_Key="k", status=422)
    assert error["code"] == "key_reused"
    Caller(make_member()).post("applications/", {"service": "CR"}, Idempotency_Key="k")
    for days, keys_kept in ((6, 2), (8, 0)):
        with time_machine.travel(timezone.now() + timedelta(days=days)):
            tasks.forget_old_keys()
        assert KeyedRequest.objects.count() == keys_kept
    api.post("applications/", {"service": "CB"}, Idempotency_Key="k")
    assert Application.objects.count() == 3


def test_a_key_tells_uploads_apart_by_content(api, office):
    for content, status in ((b"one", 201), (b"one", 201), (b"two", 422)):
        form = {"kind": "other", "file": upload("a.txt", content)}
        api.post(f"{office}exhibits/", form=form, Idempotency_Key="k", status=status)


@pytest.mark.django_db(transaction=True)
def test_retries_at_the_same_moment_file_once():
    user = make_member()

    def send(caller):
        try:
            return caller.post("submissions/", signed(filing()), Idempotency_Key="k")["file_number"]
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        numbers = set(pool.map(send, [Caller(user) for _ in range(4)]))
    assert numbers == {Application.objects.get().file_number}


def test_a_return_is_answered_with_an_amendment(api):
    case = f"applications/{make_returned(api.user).pk}/"
    (sent_back,) = api.get(f"{case}returns/")
    assert sent_back["requests"][0]["text"] == "Say who owns the mast."
    api.post(f"{case}answers/", {"answers": [{"number": 1, "answer": "We do."}]})
    assert api.post(f"{case}amend/")["version"] == 2
    office = api.get(f"{case}stations/")["results"][0]
    api("patch", f"stations/{office['id']}/", {"site": {"city": "Ely"}}, If_Match=office["etag"])
    (change,) = api.get(f"{case}changes/")
    assert (change["field"], change["before"], change["after"]) == ("site.city", "Lund", "Ely")
    assert api.post(f"{case}submit/", SIGNATURE)["status"] == "submitted"
    assert api.get(f"{case}filing/?version=1")["stations"][0]["site"]["city"] == "Lund"


@pytest.mark.parametrize("is_amended", [False, True])
def test_answers_that_changed_since_they_were_read_are_not_submitted(api, is_amended):
    case = f"applications/{make_returned(api.user).pk}/"
    if is_amended:
        api.post(f"{case}amend/")
    api.post(f"{case}answers/", {"answers": [{"number": 1, "answer": "We do."}]})
    etag = api.get(case)["filing_etag"]
    assert api("get", f"{case}filing/")["ETag"] == etag
    api.post(f"{case}answers/", {"answers": [{"number": 1, "answer": "They do."}]})
    api.post(f"{case}submit/", SIGNATURE, If_Match=etag, status=412)
    etag = api.get(case)["filing_etag"]
    for _ in range(1 + is_amended):  # a repeat finds the same draft filed
        assert api.post(f"{case}submit/", SIGNATURE, If_Match=etag)["status"] == "submitted"


@pytest.mark.parametrize(
    ("answers", "field"),
    [
        ([(1, "We do."), (1, "They do.")], "answers"),
        ([(2, "We do.")], "answers"),
        ([(1, "A bell\a")], "answers[0].answer"),
    ],
)
def test_a_bad_answer_names_a_field_that_was_sent(api, answers, field):
    body = {"answers": [{"number": number, "answer": text} for number, text in answers]}
    path = f"applications/{make_returned(api.user).pk}/answers/"
    assert fields(api.post(path, body, status=400)) == [field]


def test_a_bad_signature_names_the_field_that_was_sent(api, draft):
    signature = {"name": "A bell\a"}
    assert fields(api.post(f"{draft}submit/", signature, status=400)) == ["name"]
    body = {"filing": filing(), "signature": signature}
    assert fields(api.post("submissions/", body, status=400)) == ["signature.name"]


def test_an_application_is_amended_and_withdrawn_by_its_file_number(api):
    number = make_submitted(api.user).file_number
    amendment = filing(central_office(erp_w=40), purpose="AM", file_number=number)
    assert api.post("submissions/", signed(amendment))["version"] == 2
    withdrawal = {"purpose": "WD", "file_number": number}
    assert fields(Caller(make_member()).post("submissions/", signed(withdrawal), status=400)) == [
        "file_number"
    ]
    withdrawn = api.post("submissions/", signed(withdrawal))
    assert withdrawn["status"] == "withdrawn"
    api.post(f"applications/{withdrawn['id']}/withdraw/", status=409)


def test_a_submitted_application_is_withdrawn(api):
    case = f"applications/{make_submitted(api.user).pk}/"
    assert api.post(f"{case}withdraw/", {"reason": "Made up."})["status"] == "withdrawn"


def test_a_filing_on_a_license_needs_only_what_it_changes(api):
    call_sign = make_license(api.user).call_sign
    modification = api("post", "applications/", {"purpose": "MD", "call_sign": call_sign})
    assert len(api.get(modification["Location"] + "filing/")["stations"]) == 2
    built = {"purpose": "NT", "call_sign": call_sign, "constructed_on": str(timezone.localdate())}
    assert api.post("submissions/", signed(built))["purpose"] == "NT"


def test_a_modification_that_forgot_its_purpose_is_not_filed_as_new(api):
    error = api.post("submissions/", signed(filing(call_sign="KNKA123")), status=400)
    assert fields(error) == ["purpose"]


def test_a_holder_reads_its_license(api):
    call_sign = make_license(api.user).call_sign
    holding = f"holdings/{call_sign}/"
    (listed,) = api.get("holdings/")["results"]
    assert listed["call_sign"] == call_sign
    assert listed["organization"] == api.get("organizations/")[0]["id"]
    open_now = {each["purpose"] for each in api.get(holding)["purposes"] if not each["obstacle"]}
    assert ("MD" in open_now, "RO" in open_now) == (True, False)
    assert api.get(f"{holding}filing/")["stations"][1]["name"] == "Home"
    assert [entry["kind"] for entry in api.get(f"{holding}history/")] == ["issued"]
    assert [letter["kind"] for letter in api.get(f"{holding}letters/")] == ["granted"]
    assert api("get", f"{holding}license.pdf").content.startswith(b"%PDF")
    Caller(make_member()).get(f"{holding}filing/", status=404)


def test_a_petition_reaches_the_applicant(api, stranger):
    application = make_pending(api.user, notice_days=30)
    (notice,) = stranger.get("register/notices/")["results"]
    path = f"register/applications/{notice['file_number']}/petitions/"
    Caller(make_member()).post(path, {"petitioner": "Example Paging", "grounds": "Made up."})
    (petition,) = api.get(f"applications/{application.pk}/petitions/")
    assert (petition["petitioner"], petition["status"]) == ("Example Paging", "open")
