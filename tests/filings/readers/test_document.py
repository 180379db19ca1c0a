import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from licensing.core import limits
from licensing.core.errors import Invalid, TooLarge
from licensing.filings.document import document_json
from licensing.filings.facts import facts_of
from licensing.filings.readers.document import read_document
from tests.builders import central_office, filing, station, subscriber
from tests.filings.test_columns import VALUES

TEXT = json.dumps(filing(central_office("Cañon")), ensure_ascii=False)


def problems(data, **options):
    with pytest.raises(Invalid) as refusal:
        read_document(data, **options)
    return dict(refusal.value.problems)


def test_a_check_needs_only_a_position_and_a_transmitter():
    bare = {
        "name": "Home",
        "class": "subscriber",
        "site": {"latitude": 38.7, "longitude": -115.3},
        "transmitters": [{"frequency_mhz": 157.77, "erp_w": 0.4}],
    }
    stated = {"service": "CR", "applicant": {"kind": "subscriber"}, "stations": [bare]}
    (home,) = facts_of(read_document(stated)).filing.stations
    assert (home.transmitters[0].erp_w, home.structure.height_m) == (0.4, None)


def test_all_that_is_missing_is_named_at_once_but_a_draft_may_lack_it():
    stated = {"service": "CR", "stations": [{"name": "Home"}]}
    assert list(problems(stated)) == [
        "applicant.kind",
        "stations[0].class",
        "stations[0].site.latitude",
        "stations[0].site.longitude",
        "stations[0].transmitters",
    ]
    assert read_document(stated, draft=True).stations[0].name == "Home"


@pytest.mark.parametrize(
    ("latitude", "longitude", "field", "cause"),
    [
        (13.45, -144.68, "longitude", "are east"),
        (39.25, 114.89, "longitude", "minus sign or W: did you mean -114.89"),
        (47.01, -12.29, "longitude", "lost a digit"),
        (0, 0, "latitude", "left blank"),
        (39.25, 39.25, "longitude", "latitude seems to be in both"),
        (-114.89, 39.25, "latitude", "swapped"),
        (14.3, -170.7, "latitude", "did you mean -14.3"),
    ],
)
def test_a_position_outside_the_us_names_the_likely_slip(latitude, longitude, field, cause):
    found = problems(filing(central_office(latitude=latitude, longitude=longitude)))
    assert cause in found[f"stations[0].site.{field}"]


@pytest.mark.parametrize(
    "position",
    [
        (13.45, 144.75),
        (52.9, 173.2),
        (71.29, -156.79),
        (-14.3, -170.7),
        (17.7, -64.7),
        (24.55, -81.8),
    ],
    ids=["Guam", "Attu", "Utqiagvik", "Samoa", "St. Croix", "Key West"],
)
def test_the_far_corners_of_the_us_are_accepted(position):
    document = read_document(filing(central_office(latitude=position[0], longitude=position[1])))
    assert document.stations[0].values["longitude"] == position[1]


WAIVER = {"rule": "22.727(b)", "station": "Office", "reason": "Made up."}


@pytest.mark.parametrize(
    ("stated", "field", "cause"),
    [
        (filing(central_office(antena={})), "stations[0].antena", 'Did you mean "antenna"'),
        (filing(subscriber() | {"haat_m": 3}), "stations[0].haat_m", '"antenna.haat_m"'),
        (filing(station("Hill", "base")), "stations[0].class", "belongs to service CD"),
        (filing(service="CD"), "stations[0].class", "only base and subscriber"),
        (filing(central_office(), central_office("office")), "stations[1].name", "already named"),
        (
            filing(central_office("Offices"), subscriber()),
            "stations[1].communicates_with[0]",
            "Offices",
        ),
        (filing(subscriber("Office")), "stations[0].communicates_with[0]", "with itself"),
        (filing(central_office(site=[])), "stations[0].site", "not an object"),
        (filing(central_office(datum="NAD27")), "stations[0].site.datum", "load_datum_grids"),
        (filing(stations=[]), "stations", "no station"),
        (filing(stations={}), "stations", "not a list"),
        (filing(waivers=[WAIVER | {"station": "Ofice"}]), "waivers[0].station", '"Office"'),
        (filing(waivers=[WAIVER | {"reason": " "}]), "waivers[0].reason", "missing"),
        (filing(waivers=[WAIVER, WAIVER]), "waivers[1].rule", "twice"),
        (
            TEXT.replace('"erp_w"', '"erp_w": 9, "erp_w"').encode(),
            "stations[0].transmitters[0].erp_w",
            "twice",
        ),
        (TEXT.replace("1600", "NaN").encode(), "stations[0].site.elevation_m", "finite"),
        (TEXT.replace("1600", "9" * 5000).encode(), "stations[0].site.elevation_m", "finite"),
        (TEXT[:-9].encode(), "", "cut short"),
        (TEXT.replace("}]}", "},]}").encode(), "", "Remove the comma"),
        (TEXT.replace('"0000000018"', "0000000018").encode(), "", "leading zeros"),
        (b" \n", "", "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_error_names_its_field_and_its_cause(stated, field, cause):
    assert cause in problems(stated)[field]


def test_links_take_a_name_in_any_letter_case_or_a_call_sign():
    home = subscriber(communicates_with=["OFFICE", "Office", "knka123"])
    assert read_document(filing(central_office(), home)).stations[1].links == ["Office", "KNKA123"]


def test_a_claim_that_the_rules_will_refuse_is_kept_for_them_to_judge():
    document = read_document(filing(central_office(claims_exemption=True)))
    assert document.stations[0].values["claims_exemption"]


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_json_is_read_in_any_common_encoding(encoding):
    assert read_document(TEXT.encode(encoding)).stations[0].name == "Cañon"


def test_brackets_in_text_are_not_nesting():
    statement = '\\"' + "[" * 50
    assert (
        read_document(json.dumps(filing(statement=statement)).encode()).values["statement"]
        == statement
    )
    with pytest.raises(TooLarge, match="nesting"):
        read_document(b"[" * 13 + b"]" * 13)


def test_too_many_stations_are_refused_before_any_is_read():
    with pytest.raises(TooLarge, match="5,001 stations"):
        read_document(filing(stations=[{}] * (limits.STATIONS + 1)))


def test_the_list_of_errors_ends():
    assert len(problems(filing(stations=[{}] * 2000))) == limits.PROBLEMS + 1


def places(tree):
    for key, branch in tree.items() if isinstance(tree, dict) else enumerate(tree):
        yield tree, key
        if isinstance(branch, dict | list):
            yield from places(branch)


@given(st.lists(st.tuples(st.integers(0, 999), VALUES), min_size=1, max_size=3))
def test_a_filing_with_any_value_anywhere_is_refused_in_words_or_read(changes):
    stated = filing(waivers=[dict(WAIVER)])
    spots = list(places(stated))
    for number, value in changes:
        tree, key = spots[number % len(spots)]
        tree[key] = value
    try:
        document = read_document(json.dumps(stated).encode())
    except Invalid as refusal:
        assert all((field + message).encode() for field, message in refusal.problems)
    else:
        assert read_document(document_json(document)) == document
        assert len(facts_of(document).filing.stations) == len(document.stations)
