import json
from dataclasses import replace

import pytest

from rules.facts import Service
from rules.study import contours_of, study
from tests.rules.builders import (
    TODAY,
    ListedRegister,
    away,
    exhibits,
    filing,
    neighbor,
    office,
    on,
    surroundings,
)


def studied(station, *neighbors, **register):
    around = surroundings(register=ListedRegister(neighbors, **register))
    return study(filing(station), station, around)


def test_it_lists_each_protected_transmitter_in_range_nearest_first_with_its_distances():
    result = studied(
        office(haat_m=30, erp_w=1),
        neighbor(away(134, 90), call_sign="KAA200"),
        neighbor(away(136), call_sign="KAA300"),
        neighbor(away(120, 180), radial_haat_m=(152, *[30] * 7)),
        neighbor(away(50), own=True),
    )
    (channel,) = json.loads(json.dumps(result.as_json()))["channels"]
    assert [each["call_sign"] for each in channel["protected"]] == ["KAA100", "KAA200"]
    assert channel["radius_km"] == 135
    assert channel["protected"][0] == pytest.approx(
        {
            "call_sign": "KAA100",
            "file_number": "",
            "holder": "Other Sample Telephone",
            "station": "Theirs",
            "service": "CR",
            "frequency_mhz": 152.51,
            "distance_km": 120,
            "bearing_deg": 180,
            "our_interfering_km": 19.402,
            "their_service_km": 41.599,
            "our_service_km": 6.272,
            "their_interfering_km": 93.28,
            "causes_interference": False,
            "receives_interference": False,
            "unknown": False,
            "conflict": False,
        },
        abs=0.01,
    )
    assert "KAA100 (Other Sample Telephone): 120.0 km away at 180°" in result.as_text()
    assert "19.4 km, its service contour 41.6 km: no overlap" in result.as_text()


def test_an_overlap_with_consent_is_listed_but_is_no_conflict():
    agreed = office(exhibits=exhibits("interference_consent"), accepts_interference=True)
    (channel,) = studied(agreed, neighbor(away(150), haat_m=1000)).channels
    assert (
        [e.causes_interference or e.receives_interference for e in channel.protected],
        channel.conflicts,
    ) == ([True], [])


def test_mutually_exclusive_applications_are_named_once_across_channels():
    rivals = [
        neighbor(away(30), file_number="0000000007", frequency_mhz=f) for f in (152.51, 152.54)
    ]
    result = studied(office(transmitters=on(152.51, 152.54)), *rivals)
    assert result.mutually_exclusive == ["0000000007"]
    assert "Mutually exclusive with: 0000000007." in result.as_text()


@pytest.mark.parametrize(
    ("ours", "theirs", "words"),
    [
        ({"haat_m": None}, neighbor(away(130)), "Not studied"),
        ({}, neighbor(away(130), erp_w=None), "height or power is unknown"),
        ({}, neighbor(None), "position is unknown"),
    ],
)
def test_a_study_with_an_unknown_fact_is_incomplete_and_says_so(ours, theirs, words):
    result = studied(office(**ours), theirs, complete_as_of=TODAY)
    assert (result.as_json()["complete"], result.serves_as_exhibit) == (False, False)
    assert words in result.as_text()


def test_with_no_register_nothing_was_studied():
    assert not study(filing(office()), office(), surroundings()).complete


def test_a_neighbors_contours_for_a_map():
    service, interfering = contours_of(neighbor(away(50), service=Service.BETRS))
    assert (service, interfering[0]) == ((40,) * 8, pytest.approx(93.28, abs=0.01))
    assert contours_of(neighbor(away(50), haat_m=None)) is None


def test_one_channel_that_cannot_be_finished_leaves_the_study_incomplete():
    two = on(152.51, 152.54)
    assert not studied(office(transmitters=two), neighbor(away(100), erp_w=None)).complete
    half_aimed = (two[0], replace(two[1], radial_erp_w=(9,) * 8))
    assert not studied(office(transmitters=half_aimed, beamwidth_deg=60)).complete
    assert studied(office(transmitters=two)).complete


def test_an_overlap_that_we_cause_is_listed_from_beyond_the_radius():
    strong = office(haat_m=2000, erp_w=1400, exhibits=exhibits("interference_consent"))
    (channel,) = studied(strong, neighbor(away(195), haat_m=30, erp_w=1)).channels
    assert (channel.radius_km, len(channel.protected)) == (178, 1)


def test_the_exhibit_gives_the_contours_and_each_overlap():
    result = studied(office(haat_m=152, erp_w=500), neighbor(away(100)), complete_as_of=TODAY)
    stored, text = result.as_json(), result.as_text()
    (channel,) = stored["channels"]
    assert channel["service_km"] == pytest.approx([41.6] * 8, abs=0.05)
    assert channel["interfering_km"] == pytest.approx([93.3] * 8, abs=0.05)
    assert stored["records_as_of"] == "2026-06-01"
    assert "the FCC's complete records of 2026-06-01" in text
    assert text.count(": overlap.") == 2


def test_the_nearest_comes_first_whatever_its_call_sign():
    others = neighbor(away(130)), neighbor(away(120), call_sign="KAA200")
    (channel,) = studied(office(), *others).channels
    assert [each.neighbor.call_sign for each in channel.protected] == ["KAA200", "KAA100"]


def test_a_register_may_offer_more_than_the_channel():
    class WholeRegister(ListedRegister):
        def co_channel(self, site, frequency_mhz, radius_km, modest_km):
            return self.neighbors

    around = surroundings(register=WholeRegister([neighbor(away(20), frequency_mhz=152.54)]))
    assert study(filing(office()), office(), around).channels[0].protected == []


@pytest.mark.parametrize(
    ("theirs", "unknown"),
    [
        ({"latitude": None}, True),
        ({"longitude": None}, True),
        ({"erp_w": None, "radial_erp_w": (500,) * 8}, False),
    ],
)
def test_half_a_position_is_none_but_radials_need_no_maximum(theirs, unknown):
    (channel,) = studied(office(), neighbor(away(130), **theirs)).channels
    assert [each.unknown for each in channel.protected] == [unknown]
