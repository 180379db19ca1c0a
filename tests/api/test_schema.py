import json
import os
from pathlib import Path

import pytest
import schemathesis
from django.core import signals
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from licensing.api.schema.examples import BY_COMPONENT
from licensing.api.views.manual import openapi
from licensing.filings import services
from licensing.revalidation.runs import start_run
from licensing.revalidation.scope import Scope
from tests.accounts.builders import make_staff, make_token
from tests.api.caller import Caller, upload
from tests.builders import make_draft
from tests.casework.builders import holder_of, make_license, needing_a_waiver

COMMITTED = Path(__file__).resolve().parents[2] / "docs" / "openapi.json"
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]


def test_the_committed_schema_is_valid_and_current(tmp_path):
    options = "--validate", "--fail-on-warn", "--format", "openapi-json"
    call_command("spectacular", *options, "--file", tmp_path / "schema.json")
    is_current = json.loads((tmp_path / "schema.json").read_text()) == json.loads(
        COMMITTED.read_text()
    )
    assert is_current, f"run: manage.py spectacular {' '.join(options)} --file docs/openapi.json"


def test_the_schema_and_its_page_are_public(client, db):
    assert "/api/v1/checks/" in client.get("/api/schema/").json()["paths"]
    page = client.get("/api/docs/").text
    assert "POST /api/v1/submissions/" in page
    assert "Structure height (m above ground)" in page


def test_each_example_request_succeeds(api, draft, office):
    staff = Caller(make_staff())
    for name, caller, path in [
        ("FilingInput", api, "checks/"),
        ("StationInFiling", api, "engineering/study/"),
        ("StationInput", api, f"{draft}stations/"),
        ("WaiverRequest", api, f"{draft}waivers/"),
        ("ExhibitInput", api, f"{office}exhibits/"),
        ("PairChoice", api, f"{office}channels/"),
        ("Signature", api, f"{draft}submit/"),
        ("Submission", api, "submissions/"),
        ("RunRequest", staff, "runs/"),
    ]:
        assert caller.post(path, BY_COMPONENT[name]).get("verdict", "pass") == "pass"


@pytest.fixture
def records(db):
    """A real record for each path parameter, so that requests get past the 404."""
    license = make_license()
    user, reviewer = holder_of(license), make_staff()
    application = make_draft(user, needing_a_waiver())
    station = application.draft.stations.first()
    exhibit = services.save_exhibit(
        user, station, kind="other", upload=upload("a.txt", b"Made up.")
    )
    # As Django's own test client does, or each request would end the test's transaction.
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield {
        "application_id": str(application.pk),
        "station_id": station.pk,
        "exhibit_id": exhibit.pk,
        "waiver_id": application.draft.waivers.get().pk,
        "letter_id": str(license.letters.first().pk),
        "call_sign": license.call_sign,
        "file_number": license.versions.get().application.file_number,
        "run_id": start_run(reviewer, Scope()).pk,
        "extension": "csv",
        "token": make_token(user),
        "staff_token": make_token(reviewer),
    }
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


def test_schemathesis_finds_no_server_error_and_no_reply_outside_the_schema(records):
    """RURALRADIO_TEST_EXAMPLES sets how many requests of each kind go to each route."""
    schema = schemathesis.openapi.from_dict(json.loads(json.dumps(openapi())))
    schema.app = get_wsgi_application()
    examples = int(os.environ.get("RURALRADIO_TEST_EXAMPLES", "3"))
    statuses = []

    def send(case):
        token = records["staff_token" if "/runs/" in case.path else "token"]
        # One request in three keeps its generated address.
        if len(statuses) % 3 < 2:
            case.path_parameters = {p.name: records[p.name] for p in case.operation.path_parameters}
        headers = {"Authorization": f"Bearer {token}", "If-Match": "*"}
        with transaction.atomic():
            statuses.append(case.call_and_validate(headers=headers, checks=CHECKS).status_code)
            transaction.set_rollback(True)

    for operation in (result.ok() for result in schema.get_all_operations()):
        modes = schemathesis.GenerationMode if operation.body or operation.query else ["positive"]
        for mode in modes:
            cases = operation.as_strategy(generation_mode=schemathesis.GenerationMode(mode))
            limits = settings(
                max_examples=examples, phases=[Phase.generate], suppress_health_check=HealthCheck
            )
            limits(given(cases)(send))()
    assert {200, 201, 204, 400, 404} <= set(statuses)
