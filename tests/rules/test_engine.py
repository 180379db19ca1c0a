import json
import subprocess
import sys
from dataclasses import replace
from datetime import date

import pytest

import rules
from rules import Parameters
from rules.facts import Waiver
from rules.findings import Finding
from rules.registry import rule
from tests.rules.builders import (
    ListedRegister,
    away,
    filing,
    finding,
    neighbor,
    office,
    on,
    subscriber,
    surroundings,
)


def check(system, **options):
    return rules.check(system, surroundings(), **options)


def waiver(rule_id, station="Office", reason="Made up."):
    return Waiver(rule_id, station, reason)


def test_a_clean_system_passes_with_no_warning():
    report = check(filing(office(), subscriber(claims_exemption=True)))
    assert (report.verdict, report.warnings, report.rulebook) == ("pass", (), rules.RULEBOOK)


@pytest.mark.parametrize(
    ("facts", "waivers", "verdict"),
    [
        ({"height_m": 90}, (), "review"),
        ({"erp_w": 501}, (), "fail"),
        ({"erp_w": 501, "height_m": 90}, (), "fail"),
        ({"erp_w": 501}, (waiver("22.727(b)"),), "review"),
        ({"erp_w": 501}, (waiver("22.727(a)"),), "fail"),
        ({"erp_w": 501}, (waiver("22.727(b)", station="Other"),), "fail"),
        ({"erp_w": 501}, (waiver("22.727(b)", reason=" "),), "fail"),
        ({"erp_w": 1401}, (waiver("22.727(b)"),), "fail"),
        ({}, (waiver("22.727(b)"),), "pass"),
    ],
)
def test_the_verdict_is_the_worst_finding_that_no_waiver_covers(facts, waivers, verdict):
    assert check(filing(office(**facts), waivers=waivers)).verdict == verdict


def test_a_waived_failure_is_still_a_failure_and_only_it_is_marked():
    transmitters = on(152.51) + on(152.54, erp_w=501)
    system = filing(office(transmitters=transmitters), waivers=(waiver("22.727(b)"),))
    marked = [f for f in check(system).findings if f.waiver_requested]
    assert [(f.rule, f.outcome, f.transmitter) for f in marked] == [("22.727(b)", "fail", 1)]


def test_a_part_of_a_check_says_what_the_whole_does():
    system = filing(office(erp_w=501), subscriber(), subscriber("Barn", erp_w=151))
    whole = check(system).findings
    assert check(system, only_stations=["Barn"]).findings == tuple(
        f for f in whole if f.station == "Barn"
    )
    assert check(system, only_rules=["22.703"]).findings == tuple(
        f for f in whole if f.rule == "22.703"
    )
    assert check(system, only_stations=[]).findings == ()
    assert check(system, only_rules=[]).findings == ()


def test_a_mistyped_rule_id_is_refused_rather_than_passing_nothing():
    with pytest.raises(ValueError, match=r"22\.7270"):
        check(filing(office()), only_rules=["22.703", "22.7270"])


class BrokenData:
    """Every look-up fails, as on a disk that has gone away."""

    name = "broken"
    effective_date = date(2026, 6, 1)

    def __getattr__(self, name):
        raise OSError("input/output error")


@pytest.mark.parametrize(
    ("part", "rule_id"), [("aerodromes", "17.7"), ("register", "22.567(a)"), ("terrain", "1.959")]
)
def test_a_rule_that_crashes_gives_review_and_a_logged_error(part, rule_id, caplog):
    system = filing(office(height_m=30), subscriber())
    report = rules.check(system, surroundings(**{part: BrokenData()}))
    crashed = {(f.rule, f.outcome) for f in report.findings if f.values.get("crashed")}
    assert (rule_id, "review") in crashed
    assert report.verdict == "review"
    assert "input/output error" in caplog.text
    assert any(f.rule == "22.725" and f.station == "Home" for f in report.findings)


def test_data_that_cannot_be_read_fills_in_nothing(caplog):
    report = rules.check(filing(office(county="")), surroundings(places=BrokenData()))
    assert report.verdict == "fail"
    assert [warning.field for warning in report.warnings] == ["stations[0].site"]
    assert "input/output error" in caplog.text


@pytest.mark.parametrize("value", [float("nan"), float("inf")])
@pytest.mark.parametrize("fact", ["erp_w", "frequency_mhz", "height_m", "haat_m"])
def test_a_number_that_is_not_one_never_passes(fact, value):
    assert check(filing(office(**{fact: value}))).verdict != "pass"


def test_a_report_survives_json():
    register = ListedRegister([neighbor(away(120))])
    system = filing(office(erp_w=600, radial_erp_w=(600,) * 8, haat_m=200, height_m=90))
    report = rules.check(
        replace(system, waivers=(waiver("22.727(b)"),)), surroundings(register=register)
    )
    stored = json.loads(json.dumps(report.as_json(), allow_nan=False))
    assert tuple(map(Finding.from_json, stored["findings"])) == report.findings
    assert (stored["verdict"], stored["not_checked"]) == ("fail", list(rules.NOT_CHECKED))


def test_an_override_changes_the_outcome_the_message_and_the_fingerprint():
    stricter = Parameters({"exemption_erp_w": 50.0})
    found = finding("22.703", subscriber(claims_exemption=True, erp_w=55), parameters=stricter)
    assert (found.outcome, found.values["limit_w"]) == ("fail", 50)
    assert "50 W exemption limit" in found.message
    prints = {rules.fingerprint(p) for p in (None, stricter, Parameters(strict_22_659=True))}
    assert len(prints) == 3
    assert (
        rules.fingerprint(Parameters({"exemption_erp_w": 60.0}, as_of=date.max))
        == rules.fingerprint()
    )


def test_a_check_dated_before_the_rulebook_is_no_pass():
    assert check(filing(office()), parameters=Parameters(as_of=date(1995, 1, 1))).verdict == "pass"
    early = finding("22.727(b)", office(), parameters=Parameters(as_of=date(1994, 12, 31)))
    assert early.outcome == "review"
    assert "1994-12-31" in early.message


def test_a_mistyped_parameter_gets_the_nearest_name():
    with pytest.raises(ValueError, match="Did you mean exemption_erp_w"):
        Parameters({"exemption_erp": 50})


@pytest.mark.parametrize("value", [0, -1, float("nan"), float("inf"), 10**400, "50", True, None])
def test_an_impossible_parameter_value_is_refused(value):
    with pytest.raises(ValueError, match="exemption_erp_w must be a number"):
        Parameters({"exemption_erp_w": value})


def test_every_parameter_is_listed_with_its_citation():
    listed = {row.name: row for row in Parameters({"basic_erp_w": 400}).listing()}
    assert (listed["basic_erp_w"].value, listed["basic_erp_w"].citation) == (400, "§22.727(b)")
    assert all(row.citation.startswith("§") and row.unit for row in listed.values())


def test_the_catalog_describes_every_rule():
    assert rules.catalog()[0].as_json() == {
        "id": "22.702",
        "title": "Eligibility",
        "summary": "Only an existing or proposed common carrier may hold a central office, "
        "interoffice or relay station. A subscriber may also hold a subscriber station.",
        "classes": ["central_office", "interoffice", "subscriber", "relay"],
        "services": ["CR", "CB", "CD"],
        "fields": ["applicant.kind", "class"],
    }
    assert all(each.summary.endswith(".") and each.fields for each in rules.catalog())


def test_a_rule_id_cannot_be_taken_twice():
    with pytest.raises(ValueError, match="twice"):
        rule("22.702", "Again", reads=[])(lambda subject: None)


def test_it_is_a_plain_library():
    code = "import sys, rules, rules.finder, rules.changes; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
