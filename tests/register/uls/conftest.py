import json
from io import StringIO

import pytest
from django.core.management import call_command

from tests.register.uls.files import members, write_zip


@pytest.fixture
def import_path(db):
    def run(path, *options):
        output = StringIO()
        call_command("import_uls", str(path), *options, "--json", stdout=output)
        return json.loads(output.getvalue())

    return run


@pytest.fixture
def import_members(import_path, tmp_path):
    return lambda files, name="l_pg_mon.zip": import_path(write_zip(tmp_path / name, files))


@pytest.fixture
def import_records(import_members):
    return lambda *records, **options: import_members(members(*records, **options))
