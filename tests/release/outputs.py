"""The public names that only a running installation shows: `--json` keys, columns and /ready/."""

import json

from tests.builders import central_office, filing, subscriber
from tests.register.uls.files import record
from tests.release.public_names import json_keys
from tests.release.sample_records import fcc_file


def output_names(deployment, staff):
    """It adds to the deployment's records."""
    return {*_printed(deployment), *_served(staff)}


def _printed(deployment):
    folder = deployment.folder
    failing = filing(central_office(), subscriber(erp_w=75))
    (folder / "failing.json").write_text(json.dumps(failing))
    for command, *arguments in (
        ("check_filing", folder / "failing.json", folder / "missing.json"),
        ("haat", 44.5, -71.48, 30),
        ("import_uls", fcc_file(folder, record(3, "KNKK300", FR={11: "unreadable"}))),
        ("revalidate", "--dry-run"),
    ):
        lines = deployment.manage(command, *arguments, "--json", check=False).stdout.splitlines()
        assert lines, command
        names = json_keys(f"command {command} --json ", list(map(json.loads, lines)))
        yield from (name for name in names if ".values." not in name)


def _served(staff):
    for path in "/health/", "/ready/":
        yield from json_keys(f"route {path} ", staff.get(path).json())
    for path in "/api/v1/register/stations.csv", "/api/v1/runs/1/changes.csv":
        heading = staff.get(path).content.decode("utf-8-sig").splitlines()[0]
        yield from (f"route {path} {column}" for column in heading.split(","))
    path = "/api/v1/register/stations.geojson"
    yield from json_keys(f"route {path} ", staff.get(path).json())
