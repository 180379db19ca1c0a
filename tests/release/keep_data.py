"""Made-up data as a release stores it, and what its API says of it."""

import gzip
import json
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import requests

from tests.builders import central_office, filing, subscriber
from tests.processes import ROOT, Deployment

KEPT = Path(__file__).with_name("kept")
SECRET_KEY = "a made-up key, for the made-up data that the tests keep, and nothing else"
_TOKEN = """
from licensing.accounts import tokens
from licensing.accounts.models import User
print(tokens.issue(User.objects.get(email="consultant@example.com"), "Kept")[1])
"""
# Replies that depend on what is stored, and not on the day or on today's rules.
_PARTS = ("filing/", "report/", "history/", "returns/", "petitions/", "letters/")


def client(token):
    session = requests.Session()
    session.headers["Authorization"] = f"Bearer {token}"
    return session


def serve_without_workers(deployment):
    """They would apply the deadlines that have passed since, and so add to the record."""
    gunicorn = [sys.executable, "-m", "gunicorn", "--no-control-socket", "--bind=127.0.0.1:0"]
    server = deployment.start([*gunicorn, f"--chdir={ROOT}", "licensing.wsgi"])
    return server.wait_for(r"Listening at: (\S+)")[1]


def release(version):
    (KEPT / version).mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch, closing(Deployment(Path(scratch))) as deployment:
        _keep(KEPT / version, deployment)


def _keep(folder, deployment):
    deployment.env |= {"RURALRADIO_SECRET_KEY": SECRET_KEY, "RURALRADIO_RATE_LIMITS": "off"}
    deployment.manage("seed_demo")
    token = deployment.python(_TOKEN)
    url, web = serve_without_workers(deployment), client(token)
    exhibit = _draft_with_a_file(url, web, folder)

    paths = []
    for application in web.get(f"{url}/api/v1/applications/").json()["results"]:
        paths += [f"/api/v1/applications/{application['id']}/{part}" for part in _PARTS]
    for holding in web.get(f"{url}/api/v1/holdings/").json()["results"]:
        paths += [f"/api/v1/holdings/{holding['call_sign']}/{p}/" for p in ("filing", "history")]
    replies = {path: reply.json() for path in paths if (reply := web.get(url + path)).ok}
    answers = {"token": token, "exhibit": exhibit, "replies": replies}
    (folder / "answers.json.gz").write_bytes(gzip.compress(json.dumps(answers).encode()))
    deployment.manage("backup", folder / "backup.zip")


def _draft_with_a_file(url, web, folder):
    office = central_office("Utqiaġvik", beamwidth_deg=None, azimuth_deg=45, emission="16K0F3E")
    office["antenna"]["pattern"] = [[0, 0], [90, -6], [180, -15], [270, -6]]
    field = {"name": "Example Field", "kind": "airport", "distance_m": 4000, "elevation_m": 1590}
    home = subscriber("=1+1", erp_w=75, communicates_with=["Utqiaġvik"], nearby_aerodromes=[field])
    waiver = {"rule": "22.703", "station": "=1+1", "reason": "Made up."}
    organization = web.get(f"{url}/api/v1/organizations/").json()[0]["id"]
    reply = web.post(
        f"{url}/api/v1/applications/?organization={organization}",
        json=filing(office, home, waivers=[waiver]),
    )
    draft = url + reply.headers["Location"]
    for name, part in {"json": "filing/", "csv": "filing.csv", "xlsx": "filing.xlsx"}.items():
        (folder / f"filing.{name}").write_bytes(web.get(draft + part).content)

    station = web.get(f"{draft}stations/").json()["results"][0]["id"]
    text = "A made-up exhibit."
    upload = {"data": {"kind": "other"}, "files": {"file": ("exhibit.txt", text)}}
    reply = web.post(f"{url}/api/v1/stations/{station}/exhibits/", **upload)
    return {"path": f"/api/v1/exhibits/{reply.json()['id']}/file/", "text": text}
