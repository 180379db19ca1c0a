"""Made-up data as a release stores it, and what its API says of it."""

import gzip
import json
import tempfile
from contextlib import closing, suppress
from pathlib import Path

from requests import HTTPError

from tests.builders import central_office, filing, subscriber
from tests.processes import Deployment
from tests.release.outputs import output_names
from tests.release.serving import Client, configure, serve_without_workers
from tests.revalidation.builders import BY_THE_AIRPORT

KEPT = Path(__file__).with_name("kept")
_RECORDS = """
from django.conf import settings
from tests.release import sample_records
sample_records.add(settings.RURALRADIO_HOME.parent)
"""
_TOKENS = """
from licensing.accounts.models import User
from tests.accounts.builders import make_token
from tests.release.sample_records import STAFF
print(*(make_token(User.objects.get(email=e)) for e in ("consultant@example.com", STAFF)))
"""
# Replies that depend on what is stored, and not on the day or on today's rules.
_PARTS = ("filing/", "report/", "history/", "returns/", "petitions/", "letters/")
_ENGINEERING = (
    "haat/?latitude=44.5&longitude=-71.48&center_height_m=30",
    "place/?latitude=44.5&longitude=-71.48",
    "place/?latitude=44.15&longitude=-71.85",
    "place/?latitude=32&longitude=-109",
)


def release(version):
    (KEPT / version).mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch, closing(Deployment(Path(scratch))) as deployment:
        _keep(KEPT / version, deployment)


def faa_values(web, document):
    """What §17.7 makes of a filing now, by the stored airports."""
    findings = web.post("/api/v1/checks/", json=document).json()["findings"]
    return next(finding["values"] for finding in findings if finding["rule"] == "17.7")


def _keep(folder, deployment):
    configure(deployment)
    deployment.manage("seed_demo")
    deployment.python(_RECORDS)
    tokens = dict(zip(("member", "staff"), deployment.python(_TOKENS).split(), strict=True))
    url = serve_without_workers(deployment)
    member, staff = Client(url, tokens["member"]), Client(url, tokens["staff"])

    near = filing(central_office(**BY_THE_AIRPORT))
    answers = {
        "tokens": tokens,
        "exhibit": _draft_with_a_file(member, folder),
        "keyed": _keyed_request(member),
        "faa": {"filing": near, "values": faa_values(member, near)},
        "replies": {
            "member": dict(_replies(member, _members_paths(member))),
            "staff": {path: staff.get(path).json() for path in _staffs_paths(staff)},
        },
    }
    assert answers["faa"]["values"]["aerodrome"]
    (folder / "answers.json.gz").write_bytes(gzip.compress(json.dumps(answers).encode()))
    deployment.manage("backup", folder / "backup.zip")
    names = sorted(output_names(deployment, staff))
    (folder / "outputs.txt").write_text("".join(f"{name}\n" for name in names))


def _replies(web, paths):
    for path in paths:
        with suppress(HTTPError):  # a draft has no report
            yield path, web.get(path).json()


def _members_paths(web):
    for application in web.results("/api/v1/applications/"):
        yield from (f"/api/v1/applications/{application['id']}/{part}" for part in _PARTS)
    for holding in web.results("/api/v1/holdings/"):
        yield from (f"/api/v1/holdings/{holding['call_sign']}/{p}/" for p in ("filing", "history"))


def _staffs_paths(web):
    for license in web.results("/api/v1/licenses/"):
        yield from (f"/api/v1/licenses/{license['call_sign']}/{part}" for part in ("", "history/"))
    for application in web.results("/api/v1/register/applications/"):
        yield f"/api/v1/register/applications/{application['file_number']}/"
    for run in web.results("/api/v1/runs/"):
        yield from (f"/api/v1/runs/{run['id']}/{part}" for part in ("", "changes/", "errors/"))
    yield from (f"/api/v1/engineering/{query}" for query in _ENGINEERING)


def _keyed_request(web):
    organization = web.get("/api/v1/organizations/").json()[0]["id"]
    path = f"/api/v1/applications/?organization={organization}"
    request = {"url": path, "json": filing(), "headers": {"Idempotency-Key": "kept"}}
    return {"request": request, "reply": web.post(**request).json()}


def _draft_with_a_file(web, folder):
    office = central_office("Utqiaġvik", beamwidth_deg=None, azimuth_deg=45, emission="16K0F3E")
    office["antenna"]["pattern"] = [[0, 0], [90, -6], [180, -15], [270, -6]]
    field = {"name": "Example Field", "kind": "airport", "distance_m": 4000, "elevation_m": 1590}
    home = subscriber("=1+1", erp_w=75, communicates_with=["Utqiaġvik"], nearby_aerodromes=[field])
    waiver = {"rule": "22.703", "station": "=1+1", "reason": "Made up."}
    organization = web.get("/api/v1/organizations/").json()[0]["id"]
    path = f"/api/v1/applications/?organization={organization}"
    reply = web.post(path, json=filing(office, home, waivers=[waiver]))
    draft = reply.headers["Location"]
    for name, part in {"json": "filing/", "csv": "filing.csv", "xlsx": "filing.xlsx"}.items():
        (folder / f"filing.{name}").write_bytes(web.get(draft + part).content)

    station = web.results(f"{draft}stations/")[0]["id"]
    text = "A made-up exhibit."
    upload = {"data": {"kind": "other"}, "files": {"file": ("exhibit.txt", text)}}
    reply = web.post(f"/api/v1/stations/{station}/exhibits/", **upload)
    return {"path": f"/api/v1/exhibits/{reply.json()['id']}/file/", "text": text}
