"""Facts that comply with every rule, so that a test shows only the fact that it changes.

A station builder takes any field of the station, its site, structure, antenna or first
transmitter by name: `office(erp_w=501, haat_m=100)`.
"""

import re
from dataclasses import dataclass, fields, replace
from datetime import date

import rules
from rules.channels import are_co_channel
from rules.facts import (
    Antenna,
    Applicant,
    ApplicantKind,
    Exhibit,
    ExhibitKind,
    Filing,
    Service,
    Site,
    Station,
    StationClass,
    Structure,
    Transmitter,
)
from rules.findings import WORST_FIRST, Outcome
from rules.geo.distance import destination, distance_km
from rules.surroundings import Aerodrome, County, Licensee, Neighbor, Point, Runway, Surroundings

TODAY = date(2026, 6, 1)
LUND = Point(38.62, -115.36)  # no airport, quiet zone or border is near
NEW_YORK = Point(40.751778, -73.99375)


def exhibits(*kinds, dated=None):
    return tuple(Exhibit(ExhibitKind(kind), "A made-up showing.", dated=dated) for kind in kinds)


def station(name, station_class, *, at=LUND, **given):
    """`height_m` moves the antenna with the structure, and `haat_m` sets all eight radials."""

    def take(cls, **defaults):
        names = [f.name for f in fields(cls) if f.name in given]
        return cls(**{**defaults, **{name: given.pop(name) for name in names}})

    top, haat = given.get("height_m") or 5.0, given.get("haat_m", 40.0)
    made = take(
        Station,
        name=name,
        station_class=StationClass(station_class),
        site=take(
            Site,
            latitude=at.latitude,
            longitude=at.longitude,
            city="Lund",
            county="Nye",
            state="NV",
            elevation_m=1600.0,
            market_boundary_km=40.0,
            border_km=400.0,
        ),
        structure=take(Structure, height_m=top, faa_notification_required=False),
        antenna=take(
            Antenna,
            tip_height_m=top,
            center_height_m=0.9 * top,
            haat_m=haat,
            radial_haat_m=None if haat is None else (haat,) * 8,
            gain_dbd=6.0,
            beamwidth_deg=360.0,
            polarization="vertical",
        ),
        transmitters=(take(Transmitter, frequency_mhz=152.51, erp_w=50.0),),
    )
    assert not given, f"no such facts: {sorted(given)}"
    return made


def office(name="Office", **given):
    shown = exhibits("landline_impracticable", "interference")
    return station(name, "central_office", **{"exhibits": shown, **given})


def subscriber(name="Home", **given):
    usual = {"at": Point(38.71, -115.3), "frequency_mhz": 157.77, "communicates_with": ("Office",)}
    return station(name, "subscriber", **{**usual, **given})


def interoffice(name="East", **given):
    shown = exhibits("interconnection", "alternatives_infeasible", "interference")
    return station(name, "interoffice", **{"exhibits": shown, **given})


def relay(name="Ridge", **given):
    return station(name, "relay", **{"exhibits": exhibits("interference"), **given})


def base(name="Base", **given):
    return station(name, "base", **given)


def filing(*stations, service=None, kind="common_carrier", **given):
    """In service CD if it has a base station, and else in CR."""
    has_base = any(s.station_class == StationClass.BASE for s in stations)
    applicant = Applicant(ApplicantKind(kind), "Sample Telephone Cooperative", "0000000018")
    service = Service(service or ("CD" if has_base else "CR"))
    return Filing(**{"service": service, "applicant": applicant, "stations": stations, **given})


def surroundings(**given):
    return Surroundings(**{"today": TODAY, **given})


def findings(rule, judged, station=None, parameters=None, **around):
    """A rule's findings on a filing or a lone station: on the first station, unless named."""
    if isinstance(judged, Station):
        judged = filing(judged)
    report = rules.check(judged, surroundings(**around), parameters=parameters)
    assert not [f for f in report.findings if f.values.get("crashed")]
    assert not [w for w in report.warnings if w.field.endswith("].site")], "deriving crashed"
    name = station or judged.stations[0].name
    return [f for f in report.findings if (f.rule, f.station) == (rule, name)]


def finding(rule, judged, station=None, parameters=None, **around):
    """The worst of those findings, or None if the rule is silent."""
    found = findings(rule, judged, station, parameters, **around)
    return min(found, key=lambda f: WORST_FIRST.index(f.outcome), default=None)


def outcome(rule, judged, station=None, parameters=None, **around):
    """The outcome of the worst finding. Silence counts as not applicable."""
    worst = finding(rule, judged, station, parameters, **around)
    return worst.outcome if worst else Outcome.NOT_APPLICABLE


def on(*frequencies_mhz, erp_w=50.0, mobile=False):
    """A transmitter on each frequency."""
    return tuple(Transmitter(mhz, erp_w, mobile=mobile) for mhz in frequencies_mhz)


def licensee(*classes, call_sign="KAA100", active=True, frequency_mhz=152.51):
    frequencies = {StationClass(each): frozenset([frequency_mhz]) for each in classes}
    return Licensee(call_sign, active, frequencies)


def fixed(station, fix):
    """The station with a Fix applied."""
    for path, value in fix.changes.items():
        value = tuple(value) if isinstance(value, list) else value
        part, _, name = path.rpartition(".")
        if match := re.fullmatch(r"transmitters\[(\d+)]", part):
            transmitters = list(station.transmitters)
            transmitters[int(match[1])] = replace(transmitters[int(match[1])], **{name: value})
            name, value = "transmitters", tuple(transmitters)
        elif part:
            name, value = part, replace(getattr(station, part), **{name: value})
        station = replace(station, **{name: value})
    return station


def away(km, bearing_deg=0, start=LUND):
    """The point at exactly that §1.958 distance."""
    point = destination(start, bearing_deg, km)
    if km < 0.001:
        return point
    return destination(start, bearing_deg, km * km / distance_km(start, point))


def neighbor(at, *, haat_m=152.0, erp_w=500.0, **given):
    """Another carrier's licensed central office transmitter."""
    usual = {
        "call_sign": "KAA100",
        "file_number": "",
        "holder": "Other Sample Telephone",
        "frn": "0000000026",
        "own": False,
        "earlier": True,
        "service": Service.CONVENTIONAL,
        "station": "Theirs",
        "station_class": StationClass.CENTRAL_OFFICE,
        "latitude": at and at.latitude,
        "longitude": at and at.longitude,
        "frequency_mhz": 152.51,
        "radial_haat_m": None if haat_m is None else (haat_m,) * 8,
        "radial_erp_w": None if erp_w is None else (erp_w,) * 8,
        "erp_w": erp_w,
    }
    return Neighbor(**{**usual, **given})


def aerodrome(near_end, *, length_m=1500.0, bearing_deg=0, **given):
    """A public airport at the sample sites' elevation, with one runway that leads from a point."""
    ends = (near_end, destination(near_end, bearing_deg, length_m / 1000))
    usual = {
        "faa_id": "ZZZ",
        "name": "Sample Field",
        "position": destination(near_end, bearing_deg, length_m / 2000),
        "elevation_m": 1600.0,
        "is_heliport": False,
        "protected": True,
        "runways": (Runway("18/36", length_m, ends),),
    }
    return Aerodrome(**{**usual, **given})


@dataclass
class ListedRegister:
    """The `Register` protocol over plain lists."""

    neighbors: tuple = ()
    licensees: tuple = ()
    complete_as_of: date | None = None

    def licensee(self, call_sign):
        return next((each for each in self.licensees if each.call_sign == call_sign), None)

    def co_channel(self, site, frequency_mhz, radius_km, modest_km):
        """It leaves out all that it may."""
        near = self._within(site, modest_km)
        within = [n for n in self._within(site, radius_km) if not is_modest(n) or n in near]
        return [n for n in within if are_co_channel(n.frequency_mhz, frequency_mhz)]

    def own_central_offices(self, site, radius_km):
        within = self._within(site, radius_km)
        return [n for n in within if n.own and n.station_class == StationClass.CENTRAL_OFFICE]

    def _within(self, site, radius_km):
        return [
            n
            for n in self.neighbors
            if None in (n.latitude, n.longitude) or distance_km(site, n) <= radius_km
        ]


def is_modest(transmitter):
    haats_m, erps_w = transmitter.radial_haat_m, transmitter.radial_erp_w
    if transmitter.service == "CB" and transmitter.station_class in ("central_office", None, ""):
        return False
    if not (haats_m and erps_w):
        return False
    return max(haats_m) <= 149 and max(transmitter.erp_w or 0, *erps_w) <= 500


@dataclass
class ListedAerodromes:
    """The `Aerodromes` protocol over a plain list."""

    aerodromes: tuple = ()
    effective_date: date = TODAY

    def near(self, latitude, longitude, radius_km):
        here = Point(latitude, longitude)
        return [a for a in self.aerodromes if distance_km(here, a.position) <= radius_km]


@dataclass
class LevelTerrain:
    """The `Terrain` protocol for a site on a knoll above a plain."""

    site_m: float | None = 1600.0
    plain_m: float | None = 1564.5
    name: str = "sample terrain"

    def elevation_m(self, latitude, longitude):
        return self.site_m

    def average_elevations_m(self, latitude, longitude):
        return None if self.plain_m is None else (self.plain_m,) * 8


@dataclass
class OneCounty:
    """The `Places` protocol for a site in one county, at one distance from both borders."""

    name: str = "Nye"
    state: str = "NV"
    km: float | None = 400.0

    def county(self, latitude, longitude):
        return County(self.name, self.state)

    def border_km(self, latitude, longitude, country=""):
        return self.km
