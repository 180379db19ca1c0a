import json

import pytest
from django.core.management import call_command

from licensing.casework.models import Check
from tests.builders import central_office, filing, subscriber

pytestmark = pytest.mark.django_db

OVER = filing(central_office(), subscriber(erp_w=75))


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, **files):
        for name, document in files.items():
            (tmp_path / f"{name}.json").write_text(json.dumps(document))
        try:
            call_command("check_filing", *(f"{name}.json" for name in files), *arguments)
        except SystemExit as stop:
            return stop.code, capsys.readouterr().out
        return 0, capsys.readouterr().out

    return run


def test_a_clean_filing_exits_0_and_nothing_is_stored(run):
    status, text = run(clean=filing())
    assert (status, text.split(" (")[0]) == (0, "clean.json: PASS")
    assert not Check.objects.exists()


def test_a_failure_exits_1_with_its_numbers_and_remedy(run):
    status, text = run(over=OVER, clean=filing())
    assert status == 1
    for words in ("FAIL    §22.703", "75 W", "Remedy: Lower", "Not checked:"):
        assert words in text


def test_unreadable_files_exit_2_and_do_not_stop_the_rest(run):
    bad = filing(central_office(longitude=115.36, erp_w=0))
    status, text = run("missing.json", ".", "--json", bad=bad, over=OVER)
    bad, over, missing, folder = map(json.loads, text.splitlines())
    assert status == 2
    assert {error["field"] for error in bad["errors"]} == {
        "stations[0].site.longitude",
        "stations[0].transmitters[0].erp_w",
    }
    assert (over["file"], over["verdict"]) == ("over.json", "fail")
    assert "No such file" in missing["errors"][0]["message"]
    assert "directory" in folder["errors"][0]["message"]


def test_a_sheet_takes_its_service_and_applicant_from_the_options(run, tmp_path):
    rows = "name,class,latitude,longitude,frequency_mhz,erp_w\nHill,relay,38.6,-115.4,152.51,50\n"
    (tmp_path / "sheet.csv").write_text(rows)
    assert run("sheet.csv")[0] == 2
    _, text = run("sheet.csv", "--json", "--service=cr", "--applicant-kind=other")
    assert json.loads(text)["findings"][0]["rule"] == "22.702"


def test_a_file_name_cannot_send_escapes_to_the_terminal(run):
    assert "\x1b" not in run("\x1b[2J\udcff.json")[1]
