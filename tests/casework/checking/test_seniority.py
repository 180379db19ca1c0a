"""Which of two transmitters must protect the other. They overlap within about 59 km."""

import pytest

from licensing.casework import engineering
from licensing.casework.applying import starting, submission
from licensing.casework.checking import checks
from licensing.filings.stored import station_data
from licensing.register import listing
from tests.builders import central_office, filing, make_draft
from tests.casework.builders import draft_on, edit, fresh, holder_of, make_license, make_submitted
from tests.register.builders import frozen, listed_application, listed_license

pytestmark = pytest.mark.django_db

FAR_OFF = central_office(latitude=41)
NEXT_DOOR = central_office("Annex", latitude=38.9)


def outcome(license, station="Office"):
    findings = checks.check_supplement(license.supplement).findings
    return next(f.outcome for f in findings if (f.rule, f.station) == ("22.567(a)", station))


def put_in_force(license, supplement, built=None):
    supplement.application.status = "granted"
    supplement.application.save()
    license.supplement = supplement
    license.save()
    listing.list_license(license, built)
    return license


def licensed(*stations):
    license = listed_license(*stations)
    return put_in_force(license, license.supplement)


def modified(license, *stations, built=None):
    return put_in_force(license, frozen(*stations).submitted, built)


def test_a_site_that_an_older_license_adds_comes_after_a_newer_license():
    older, newer = licensed(FAR_OFF), licensed()
    modified(older, FAR_OFF, NEXT_DOOR)
    assert (outcome(newer), outcome(older, "Annex")) == ("pass", "fail")


def test_a_transmitter_keeps_its_place_through_changes_to_the_rest_of_its_license():
    older, newer = licensed(NEXT_DOOR), licensed()
    modified(modified(older, NEXT_DOOR, FAR_OFF), NEXT_DOOR)
    assert (outcome(newer), outcome(older, "Annex")) == ("fail", "pass")


def test_a_transmitter_loses_its_place_by_changing_and_regains_it_if_the_change_lapses():
    older, newer = licensed(NEXT_DOOR), licensed()
    built = older.supplement
    modified(older, central_office("Annex", latitude=38.9, erp_w=60), built=built)
    assert (outcome(newer), outcome(older, "Annex")) == ("fail", "fail")
    put_in_force(older, built)
    assert (outcome(newer), outcome(older, "Annex")) == ("fail", "pass")


@pytest.mark.parametrize("listed", [listed_license, listed_application])
@pytest.mark.parametrize("mhz", [152.51, 152.54], ids=["its own channel", "another"])
def test_the_finder_offers_a_licensed_site_no_more_than_it_would_a_new_one(listed, mhz):
    senior = make_license()
    listed(central_office(latitude=39.25, frequency_mhz=mhz))

    def offered_w(application):
        candidates = engineering.find_channels(application.draft.stations.get(name="Office"))
        return next(each.max_erp_w for each in candidates if each.frequency_mhz == mhz)

    new = make_draft(holder_of(senior), filing())
    assert 50 < offered_w(draft_on(senior, "MD")) == offered_w(new) < 500


@pytest.mark.parametrize(
    ("changes", "expected"),
    [({"erp_w": 40}, "pass"), ({"erp_w": 100}, "fail"), ({"frequency_mhz": 152.54}, "fail")],
)
def test_the_draft_of_an_amendment_is_checked_from_the_place_that_it_would_take(changes, expected):
    first = make_submitted(document=filing(central_office()))
    listed_application(NEXT_DOOR, central_office(latitude=38.9, frequency_mhz=152.54))
    starting.start_amendment(first.created_by, first)
    office = fresh(first).draft.stations.get()
    typed = station_data(office)
    typed.transmitters[0] |= changes
    reports = [checks.check_station(office, typed)]

    edit(first, transmitter=changes)
    amendment = fresh(first)
    reports += [
        checks.check_station(amendment.draft.stations.get()),
        checks.check_supplement(amendment.draft),
        submission.preview(first.created_by, amendment).report,
    ]
    outcomes = [f.outcome for report in reports for f in report.findings if f.rule == "22.567(a)"]
    assert outcomes == [expected] * 4
