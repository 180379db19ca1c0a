"""What each release stored still opens whole. Never edit a kept file to make these pass."""

import gzip
import json

import pytest

from licensing.filings.document import document_json
from licensing.filings.readers.files import read_file
from tests.release.keep_data import KEPT, SECRET_KEY, client, serve_without_workers

each_release = pytest.mark.parametrize("folder", sorted(KEPT.iterdir()), ids=lambda path: path.name)


def cut_to(now, then):
    """Today's value without the fields that were added since."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {name: cut_to(value, then[name]) for name, value in now.items() if name in then}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(cut_to, now, then))
    return now


@each_release
@pytest.mark.parametrize("name", ["filing.json", "filing.csv", "filing.xlsx"])
def test_an_exported_filing_reads_as_it_did(folder, name):
    then = json.loads((folder / "filing.json").read_bytes())
    now = document_json(read_file((folder / name).read_bytes(), name, draft=True))
    assert cut_to(now, then) == then


@each_release
@pytest.mark.processes
def test_a_stored_database_opens_whole(folder, deployment):
    deployment.env.pop("DATABASE_URL", None)  # the backup is of SQLite
    deployment.env |= {"RURALRADIO_SECRET_KEY": SECRET_KEY, "RURALRADIO_RATE_LIMITS": "off"}
    answers = json.loads(gzip.decompress((folder / "answers.json.gz").read_bytes()))
    deployment.manage("restore", folder / "backup.zip")
    url, web = serve_without_workers(deployment), client(answers["token"])

    assert len(answers["replies"]) > 50
    for path, then in answers["replies"].items():
        assert cut_to(web.get(url + path).json(), then) == then, path
    assert web.get(url + answers["exhibit"]["path"]).text == answers["exhibit"]["text"]
