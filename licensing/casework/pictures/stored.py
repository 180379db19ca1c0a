"""From saved filings to their pictures. A public picture shows no exempt subscriber."""

from collections.abc import Iterable
from typing import Any

from django.utils import timezone

import rules
from licensing.casework.checks import parameters
from licensing.casework.pictures.airspace import mast
from licensing.casework.pictures.geojson import geojson
from licensing.casework.pictures.maps import draw_map
from licensing.casework.pictures.polar import polar_plot
from licensing.casework.pictures.profiles import terrain_profiles
from licensing.casework.pictures.scene import Scene, scene_of
from licensing.casework.pictures.svg import Picture
from licensing.casework.standing import standings_of
from licensing.casework.surroundings import World
from licensing.filings import models
from licensing.filings.facts import facts_of, station_facts
from licensing.filings.stored import document_of, station_data
from licensing.reference import selectors as reference
from rules.derived import derive
from rules.facts import Applicant, ApplicantKind, Filing, Service, Station
from rules.findings import Finding
from rules.geo.terrain import TiledTerrain
from rules.surroundings import Surroundings

_AIRSPACE_RULE = "17.7"


def system_map(supplement: models.Supplement, *, public: bool = False) -> Picture | None:
    """None until a station has a class and a position."""
    scene = _scene(supplement, public)
    return draw_map(scene, reference.current().places) if scene.stations else None


def map_geojson(supplement: models.Supplement, *, public: bool = False) -> dict[str, Any]:
    return geojson(_scene(supplement, public))


def station_pictures(row: models.Station, *, public: bool = False) -> list[Picture]:
    """The polar plot, terrain profiles and airspace, as far as the station's data allows."""
    station = station_facts(station_data(row), computed=True)
    if station is None or (public and station.claims_subscriber_exemption):
        return []
    data = reference.current()
    surroundings = Surroundings(timezone.localdate(), data.aerodromes, data.terrain, data.places)
    # §17.7 asks nothing about the service, the applicant or the other stations.
    alone = Filing(Service.CONVENTIONAL, Applicant(ApplicantKind.OTHER), (station,))
    report = rules.check(alone, surroundings, parameters=parameters(), only_rules=[_AIRSPACE_RULE])
    return pictures_of(derive(station, surroundings).station, report.findings, data.terrain)


def pictures_of(
    station: Station, findings: Iterable[Finding], terrain: TiledTerrain | None
) -> list[Picture]:
    """For a station with its derived values, and its own findings."""
    pictures = [
        polar_plot(station),
        terrain_profiles(station, terrain) if terrain else None,
        *(mast(station.name, f.values) for f in findings if f.rule == _AIRSPACE_RULE),
    ]
    return [picture for picture in pictures if picture]


def _scene(supplement: models.Supplement, public: bool) -> Scene:
    document = document_of(supplement, computed=True)
    filing = facts_of(document, computed=True).filing
    standing = standings_of([supplement.pk])[supplement.pk]
    stations = [
        station
        for data in document.stations
        if (station := station_facts(data, computed=True))
        and not (public and station.claims_subscriber_exemption)
        and station.name not in standing.lapsed_stations
    ]
    # The FCC's records of other services have no contours under these rules.
    studied = filing if supplement.service in list(Service) else None
    return scene_of(stations, studied, World([filing]).around(filing, standing))
