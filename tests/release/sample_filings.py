"""Filings that between them bring out the names in the rules' `values`."""

from dataclasses import replace
from itertools import product

import rules
from rules.facts import Transmitter
from rules.surroundings import Point
from tests.rules import builders as made

# From New York, in km and degrees: clear of television, toward Lancaster and toward Scranton.
_BY_TELEVISION = (30, 0), (75, 240), (62, 300), (75, 300)
_TABLE_MOUNTAIN = Point(40.13, -105.24)
_CLASSES = made.office, made.subscriber, made.interoffice, made.relay, made.base


def sample_findings():
    for filing, surroundings in product(_filings(), _surroundings()):
        yield from rules.check(filing, surroundings).findings


def _surroundings():
    def register(*neighbors):
        return made.ListedRegister(neighbors, (), made.TODAY)

    airport = made.ListedAerodromes((made.aerodrome(made.away(1)),))
    yield made.surroundings(register=register(made.neighbor(made.away(40))), aerodromes=airport)
    unknown = made.neighbor(made.away(40), haat_m=None)
    yield made.surroundings(register=register(unknown), terrain=made.LevelTerrain())
    yield made.surroundings(register=register(), terrain=made.LevelTerrain(site_m=100))


def _filings():
    for facts in (
        {},
        {"erp_w": 5000, "haat_m": 500, "height_m": 70},
        {"frequency_mhz": 150.0},
        {"frequency_mhz": 454.025},
        {"emission": "30K0F3E"},
        {"exhibits": ()},
        {"communicates_with": ("KAA999",)},
        {"at": _TABLE_MOUNTAIN},
    ):
        stations = [build(**facts) for build in _CLASSES]
        exempt = made.subscriber("Exempt", claims_exemption=True, **facts)
        yield from (made.filing(*stations, exempt, service=code) for code in ("CR", "CB", "CD"))
    yield from _with_three_pairs()
    yield from _on_television_channels()


def _with_three_pairs():
    office = made.office(transmitters=made.on(152.51, 152.54, 152.57))
    yield made.filing(office)
    yield made.filing(office, call_sign="KAA100", licensed_stations=(made.office(),))


def _on_television_channels():
    sites = (made.away(*way, start=made.NEW_YORK) for way in _BY_TELEVISION)
    for at, mhz, haat_m in product(sites, (470.0125, 476.0125), (40, 150, 500)):
        transmitters = Transmitter(mhz, 1000), Transmitter(mhz + 3, 50, mobile=True)
        base = made.base(at=at, haat_m=haat_m, transmitters=transmitters)
        yield made.filing(base)
        yield made.filing(replace(base, transmitters=transmitters[:1]))
