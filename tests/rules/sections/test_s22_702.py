import pytest

from tests.rules.builders import base, filing, outcome, station


@pytest.mark.parametrize("station_class", ["central_office", "interoffice", "relay"])
@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("common_carrier", "pass"),
        ("proposed_common_carrier", "pass"),
        ("subscriber", "fail"),
        ("other", "fail"),
    ],
)
def test_only_a_carrier_may_hold_a_carriers_station(station_class, kind, expected):
    assert outcome("22.702", filing(station("A", station_class), kind=kind)) == expected


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("common_carrier", "pass"),
        ("proposed_common_carrier", "pass"),
        ("subscriber", "pass"),
        ("other", "fail"),
    ],
)
def test_a_subscriber_may_also_hold_a_subscriber_station(kind, expected):
    assert outcome("22.702", filing(station("A", "subscriber"), kind=kind)) == expected


def test_base_stations_are_outside_the_rule():
    assert outcome("22.702", filing(base(), kind="other")) == "not_applicable"
