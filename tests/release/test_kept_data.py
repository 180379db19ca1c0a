"""What each release stored still opens whole. Never edit a kept file to make these pass."""

import gzip
import json
import sqlite3
import zipfile
from contextlib import closing

import pytest

from licensing.filings.document import document_json
from licensing.filings.readers.files import read_file
from tests.accounts.builders import PASSWORD, totp_code
from tests.release.keep_data import KEPT, faa_values
from tests.release.outputs import output_names
from tests.release.sample_records import STAFF
from tests.release.serving import Client, configure, serve_without_workers

RELEASES = sorted(KEPT.iterdir(), key=lambda path: tuple(map(int, path.name.split("."))))
each_release = pytest.mark.parametrize("folder", RELEASES, ids=lambda path: path.name)

MAY_BE_EMPTY = {
    "account_emailconfirmation": "allauth signs its links, and stores none",
    "auth_group": "roles are our own",
    "auth_group_permissions": "roles are our own",
    "core_cache": "a cache",
    "django_admin_log": "Django's own",
    "django_session": "losing one only means signing in again",
    "portal_postedform": "it lasts for a double click",
    "reference_tilerequest": "a lost request is made again",
}
CARRY_ON = """
import datetime, time_machine
from django.conf import settings
from licensing.casework import tasks
from licensing.reference.airports import load_airports
from licensing.register.models import License
from licensing.revalidation.models import Flag, Run
from tests.revalidation.builders import airports, drain, sweep

flag = Flag.objects.get(station="Farm", rule="22.703", cleared_at=None)
with time_machine.travel(flag.raised_at + datetime.timedelta(days=1)):
    dry_run = Run.objects.get(status="queued")
    drain()
    assert dry_run.changes.get(rule="22.703").after == "pass"
    assert not any(run.faults.exists() for run in sweep())

    load_airports(airports(settings.RURALRADIO_HOME.parent / "moved", latitude=45.5))
    sweep()
    assert Flag.objects.get(pk=flag.pk).cleared_at

with time_machine.travel(flag.raised_at + datetime.timedelta(days=200)):
    tasks.apply_deadlines()
    assert License.objects.get(pk=flag.license_id).lapsed_stations == ["Camp"]
"""


def cut_to(now, then):
    """Today's value without the fields that were added since, or another processor's rounding."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {name: cut_to(value, then[name]) for name, value in now.items() if name in then}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(cut_to, now, then))
    if isinstance(then, float) and now == pytest.approx(then, rel=1e-9):
        return then
    return now


@pytest.fixture
def restored(folder, deployment):
    configure(deployment)
    deployment.manage("restore", folder / "backup.zip")
    return deployment


@pytest.fixture
def answers(folder):
    return json.loads(gzip.decompress((folder / "answers.json.gz").read_bytes()))


def test_the_newest_backup_has_a_row_in_every_table(tmp_path):
    with zipfile.ZipFile(RELEASES[-1] / "backup.zip") as backup:
        path = backup.extract("database", tmp_path)
    with closing(sqlite3.connect(path)) as database:
        tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        empty = {t for (t,) in tables if not database.execute(f'SELECT 1 FROM "{t}"').fetchone()}
    assert sorted(empty - MAY_BE_EMPTY.keys()) == [], "add rows in sample_records.py"


@each_release
@pytest.mark.parametrize("name", ["filing.json", "filing.csv", "filing.xlsx"])
def test_an_exported_filing_reads_as_it_did(folder, name):
    then = json.loads((folder / "filing.json").read_bytes())
    now = document_json(read_file((folder / name).read_bytes(), name, draft=True))
    assert cut_to(now, then) == then


@each_release
@pytest.mark.processes
def test_a_stored_database_opens_whole(restored, answers):
    url = serve_without_workers(restored)
    for caller, replies in answers["replies"].items():
        web = Client(url, answers["tokens"][caller])
        assert len(replies) > 20
        for path, then in replies.items():
            assert cut_to(web.get(path).json(), then) == then, path

    web = Client(url, answers["tokens"]["member"])
    exhibit, keyed, faa = answers["exhibit"], answers["keyed"], answers["faa"]
    assert web.get(exhibit["path"]).text == exhibit["text"]
    assert cut_to(web.post(**keyed["request"]).json(), keyed["reply"]) == keyed["reply"]
    assert cut_to(faa_values(web, faa["filing"]), faa["values"]) == faa["values"]


@each_release
@pytest.mark.processes
def test_a_stored_password_and_second_factor_sign_in(restored):
    web = Client(serve_without_workers(restored))

    def send(path, **form):
        return web.post(path, data=form | {"csrfmiddlewaretoken": web.cookies["csrftoken"]}).url

    web.get("/accounts/login/")
    assert send("/accounts/login/", login=STAFF, password=PASSWORD).endswith("/2fa/authenticate/")
    assert send("/accounts/2fa/authenticate/", code=totp_code()) == f"{web.url}/admin/"


@each_release
@pytest.mark.processes
def test_workers_finish_a_stored_run_clear_a_stored_flag_and_end_a_stored_stay(restored):
    restored.python(CARRY_ON)


@each_release
@pytest.mark.processes
def test_no_released_key_or_column_has_disappeared(folder, restored, answers):
    staff = Client(serve_without_workers(restored), answers["tokens"]["staff"])
    released = set((folder / "outputs.txt").read_text().splitlines())
    assert sorted(released - output_names(restored, staff)) == []
