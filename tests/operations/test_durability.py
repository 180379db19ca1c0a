"""A filing that was acknowledged is kept whole, and one that was not is whole or absent."""

import json
import resource
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from pathlib import Path

import pytest
import requests
from django.db import connection

from tests.builders import central_office, filing, subscriber
from tests.operations.test_serve import children
from tests.processes import wait_until

pytestmark = pytest.mark.processes

HOMES = 20
SAVED = """
import json
from licensing.filings.models import Application
counts = lambda a: [rows.count() for rows in (a.current.stations, a.current.checks, a.events)]
print(json.dumps([[a.file_number, a.status, *counts(a)] for a in Application.objects.all()]))
"""


@pytest.fixture
def server(deployment):
    server = deployment.serve("--workers=0", "--web-processes=1")
    code = "from tests.accounts.builders import *; print(make_token(make_member()))"
    server.token = deployment.python(code)
    return server


def submit(server, number):
    """Each is a degree from the next, so that none conflicts with another."""
    place = {"latitude": 33.0 + number % 14, "longitude": -118.0 + number // 14 * 2}
    homes = (subscriber(name=f"Home {home}", **place) for home in range(HOMES))
    office = central_office(**place | {"latitude": place["latitude"] + 0.05})
    body = {"filing": filing(office, *homes), "signature": {"name": "Sam Example"}}
    headers = {"Authorization": f"Bearer {server.token}"}
    return requests.post(f"{server.url}/api/v1/submissions/", json=body, headers=headers)


def whole_filings(deployment):
    rows = json.loads(deployment.python(SAVED))
    assert {tuple(row[1:]) for row in rows} == {("submitted", HOMES + 1, 1, 1)}
    return {row[0] for row in rows}


def test_server_killed_in_mid_submission_loses_no_acknowledged_filing(deployment, server):
    numbers, acknowledged = count(), set()

    def keep_submitting():
        try:
            while True:
                acknowledged.add(submit(server, next(numbers)).json()["file_number"])
        except requests.RequestException:
            return

    with ThreadPoolExecutor(4) as pool:
        clients = [pool.submit(keep_submitting) for _ in range(4)]
        wait_until(lambda: len(acknowledged) >= 12 or any(client.done() for client in clients))
        server.kill()
    assert [client.exception() for client in clients] == [None] * 4
    assert len(acknowledged) >= 12
    assert acknowledged <= whole_filings(deployment)


@pytest.mark.skipif(
    sys.platform != "linux" or connection.vendor != "sqlite",
    reason="a Linux limit on the size of files stands in for a full disk under SQLite",
)
def test_full_disk_gives_an_error_and_no_half_saved_filing(deployment, server):
    (master,) = children(server, "web server")
    web = int(Path(f"/proc/{master}/task/{master}/children").read_text())
    acknowledged = {submit(server, 0).json()["file_number"]}

    room = (deployment.home / "db.sqlite3-wal").stat().st_size + 50_000
    resource.prlimit(web, resource.RLIMIT_FSIZE, (room, resource.RLIM_INFINITY))
    refused = submit(server, 1)
    assert refused.status_code == 503
    assert "disk is full" in refused.text
    assert whole_filings(deployment) == acknowledged

    resource.prlimit(web, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    acknowledged.add(submit(server, 1).json()["file_number"])
    assert whole_filings(deployment) == acknowledged
