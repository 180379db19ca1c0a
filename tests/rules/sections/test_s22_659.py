import pytest

from rules import Parameters
from rules.facts import Waiver
from rules.surroundings import Point
from tests.rules.builders import (
    NEW_YORK,
    away,
    base,
    filing,
    finding,
    office,
    outcome,
    station,
    subscriber,
)

LANCASTER = Point(40.262583, -76.463306)
SCRANTON = Point(41.182861, -75.872139)
WASHINGTON = Point(38.954833, -77.004417)
HANOVER = Point(43.708417, -72.153972)


def judged(rule, km, television, mhz, bearing=70, **facts):
    """At a distance from a television station, with the waiver that brings any site in."""
    sender = base(at=away(km, bearing, television), frequency_mhz=mhz, **facts)
    return finding(rule, filing(sender, waivers=(Waiver("22.657(a)", "Base", "Made up."),)))


@pytest.mark.parametrize("station_class", ["base", "central_office", "subscriber"])
@pytest.mark.parametrize(("mobile", "limit_w"), [(False, 100), (True, 60)])
def test_a_base_gets_100_watts_and_a_mobile_60(station_class, mobile, limit_w):
    def at(erp_w):
        sender = station("A", station_class, frequency_mhz=491.0125, erp_w=erp_w, mobile=mobile)
        return outcome("22.659(a)", sender)

    assert (at(limit_w), at(limit_w + 0.01)) == ("pass", "fail")


@pytest.mark.parametrize(
    ("mhz", "expected"),
    [(469.999, "not_applicable"), (470, "fail"), (511.999, "fail"), (512, "not_applicable")],
)
def test_it_binds_470_to_512_mhz_and_always_reports(mhz, expected):
    assert finding("22.659(a)", base(frequency_mhz=mhz, erp_w=101)).outcome == expected


@pytest.mark.parametrize(
    ("system", "rule", "limit_w"),
    [
        (filing(office()), "22.727(b)", 500),
        (filing(office(frequency_mhz=157.77)), "22.727(a)", 150),
        (filing(subscriber()), "22.727(a)", 150),
        (filing(station("A", "relay")), "22.727(a)", 1400),
        (filing(base()), "22.565(b)", 500),
        (filing(base(mobile=True)), "22.565(a)", 1400),
        (filing(office(haat_m=100), service="CB"), "22.759(b)", 55.7418),
        (filing(office(haat_m=10), service="CB"), "22.759(a)", 1400),
    ],
)
def test_elsewhere_it_names_the_limit_that_governs(system, rule, limit_w):
    found = finding("22.659(a)", system)
    assert found.values == {"governing_rule": rule, "governing_limit_w": limit_w}
    assert rule in found.message


def test_an_operator_can_apply_it_to_every_frequency():
    strict = Parameters(strict_22_659=True)
    assert outcome("22.659(a)", office(erp_w=101), parameters=strict) == "fail"
    assert outcome("22.659(a)", office(erp_w=100), parameters=strict) == "pass"


@pytest.mark.parametrize(
    ("mhz", "co_channel_km", "adjacent_km"),
    [
        (469.999, None, None),
        (470, 325.866, 216.256),
        (475.999, 325.866, 216.256),
        (476, 216.256, 165.209),
        (481.999, 216.256, 165.209),
        (482, None, 361.832),
        (487.999, None, 361.832),
        (488, None, None),
    ],
)
def test_each_channel_protects_its_own_television_stations(mhz, co_channel_km, adjacent_km):
    sender = base(at=NEW_YORK, frequency_mhz=mhz)
    for rule, km in (("22.659(b)", co_channel_km), ("22.659(c)", adjacent_km)):
        if km is None:
            assert outcome(rule, sender) == "not_applicable"
        else:
            assert finding(rule, sender).values["distance_km"] == pytest.approx(km, abs=0.001)


def test_the_nearer_adjacent_station_is_protected():
    found = judged("22.659(c)", 100.5, HANOVER, 473.0125, bearing=200, haat_m=152)
    assert found.values["limit_w"] == 125


@pytest.mark.parametrize("rule", ["22.659(b)", "22.659(c)"])
def test_the_tables_bind_base_transmitters_in_the_new_york_area(rule):
    def at(km, waivers=(), **facts):
        sender = base(at=away(km, 90, NEW_YORK), frequency_mhz=479.0125, **facts)
        return outcome(rule, filing(sender, waivers=waivers))

    assert at(79.99) == "pass"
    assert at(80.01) == "not_applicable"
    assert at(79.99, mobile=True) == "not_applicable"
    assert at(80.01, [Waiver("22.657(a)", "Base", "Made up.")]) == "pass"
    assert at(80.01, [Waiver("22.657(a)", "Other", "Made up.")]) == "not_applicable"
    assert at(79.99, haat_m=None) == "review"


@pytest.mark.parametrize(
    ("km", "haat_m", "limit_w"),
    [
        (161.01, 107, 140),
        (160.99, 107, 80),
        (161.01, 107.01, 125),
        (145.01, 76, 50),
        (145.01, 76.01, 0),
        (144.99, 15, 0),
        (145.01, -300, 175),
        (400, 152, 1000),
        (185.01, 152, 350),
        (185, 152.001, 362.5),  # Table E-9, halfway between 225 W and 500 W
        (169, 381, (91 + 35 + 30 + 10) / 4),
        (152.99, 200, 0),
        (400, 914, 46),
    ],
)
def test_lancaster_is_protected_by_tables_e8_and_e9(km, haat_m, limit_w):
    found = judged("22.659(b)", km, LANCASTER, 479.0125, haat_m=haat_m)
    assert found.values["limit_w"] == pytest.approx(limit_w, abs=0.01)


@pytest.mark.parametrize(
    ("km", "haat_m", "limit_w"),
    [(193.01, 152, 50), (192.99, 15, 0), (258, 150, 800), (251, 305, 355), (300, 686, 140)],
)
def test_washington_is_protected_by_tables_e10_and_e11(km, haat_m, limit_w):
    found = judged("22.659(b)", km, WASHINGTON, 473.0125, haat_m=haat_m)
    assert found.values["limit_w"] == pytest.approx(limit_w, abs=0.01)


@pytest.mark.parametrize(
    ("haat_m", "erp_w", "expected"),
    [(914, 46, "pass"), (914, 46.01, "fail"), (914.01, 46, "review"), (2000, 46.01, "fail")],
)
def test_above_the_last_column_nothing_passes(haat_m, erp_w, expected):
    assert (
        judged("22.659(b)", 220, LANCASTER, 479.0125, haat_m=haat_m, erp_w=erp_w).outcome
        == expected
    )


@pytest.mark.parametrize(
    ("km", "haat_m", "erp_w", "expected"),
    [
        (98.5, 152, 50, "pass"),
        (98.5, 152, 50.01, "fail"),
        (98.5, 152.01, 50, "review"),
        (98.5, 152.01, 50.01, "fail"),
        (144.99, 152.01, 50, "review"),
        (145.01, 152.01, 50, "not_applicable"),
        (145.01, 152, 50, "pass"),
        (96.99, 10, 1, "fail"),
    ],
)
def test_table_e12_ends_at_152_meters(km, haat_m, erp_w, expected):
    assert (
        judged("22.659(c)", km, SCRANTON, 479.0125, haat_m=haat_m, erp_w=erp_w).outcome == expected
    )


@pytest.mark.parametrize(
    ("km", "haat_m", "erp_w", "remedy"),
    [
        (156.2, 130, 90, "Lower ERP to 60 W, or HAAT to 91 m."),
        (156.2, 130, 276, "Lower ERP to 60 W."),
        (147, 80, 1, "Lower HAAT to 76 m."),
        (220, 800, 94, "Lower ERP to 64.7 W, or HAAT to 686 m."),
        (160, 300, 95, "Lower ERP to 30 W, or HAAT to 91 m."),
        (
            140,
            100,
            1,
            "Move the site to at least 153 km from Lancaster, PA, and keep ERP to 80 W there.",
        ),
    ],
)
def test_the_remedy_is_solved_from_the_tables(km, haat_m, erp_w, remedy):
    assert judged("22.659(b)", km, LANCASTER, 479.0125, haat_m=haat_m, erp_w=erp_w).remedy == remedy


def test_with_no_other_limit_listed_it_is_still_not_applicable():
    assert finding("22.659(a)", base(frequency_mhz=152.24)).values == {}
    assert outcome("22.659(a)", base(frequency_mhz=152.24)) == "not_applicable"
    assert finding("22.659(a)", office(frequency_mhz=152.24)).values["governing_limit_w"] == 500


def test_the_haat_offered_may_be_the_tables_first_column():
    found = judged("22.659(b)", 156, LANCASTER, 479.0125, haat_m=130, erp_w=275)
    assert found.values["max_haat_m"] == 15


def test_the_haat_offered_is_never_one_at_which_the_stepped_table_takes_over():
    # At 160 km, Table E-9 allows 93.75 W just above 152 m, but Table E-8 only 50 W at 152 m.
    found = judged("22.659(b)", 160, LANCASTER, 479.0125, haat_m=300, erp_w=93.74)
    assert found.values["max_haat_m"] == 91


def test_the_remedy_above_the_last_column_says_that_less_erp_is_still_reviewed():
    found = judged("22.659(b)", 220, LANCASTER, 479.0125, haat_m=2000, erp_w=94)
    assert found.remedy.startswith("Lower ERP to 46 W, or HAAT to 686 m.")
    assert found.remedy.endswith("Above 914 m HAAT, a reviewer must still judge.")
