"""Keeps a listed HAAT that came from terrain the same as its own station's check would find it."""

from collections.abc import Iterable
from itertools import product

from django.db.models import Exists, OuterRef, QuerySet

from licensing.filings.facts import filings_of
from licensing.filings.models import Station
from licensing.reference import selectors as reference
from licensing.register import grid
from licensing.register.models import ListedTransmitter
from licensing.register.protection import ProtectionChange
from rules.derived import derive
from rules.geo.terrain import Corner

_FILINGS_AT_ONCE = 200


def follow_new_tiles(corners: Iterable[Corner], **_: object) -> None:
    """A site's radials can run into any tile that touches its own."""
    cells = {
        grid.cell_of(south + north, west + east)
        for (south, west), north, east in product(corners, (-1, 0, 1), (-1, 0, 1))
    }
    change = ProtectionChange()
    follow_terrain(ListedTransmitter.objects.filter(cell__in=cells), change)
    change.record("New terrain changed the HAAT of protected transmitters.")


def follow_terrain(listed: QuerySet[ListedTransmitter], change: ProtectionChange) -> None:
    """The FCC's records stand as the FCC has them."""
    unstated = Station.objects.filter(
        supplement=OuterRef("supplement_id"), name=OuterRef("station"), radial_haat_m__isnull=True
    )
    listed = listed.filter(Exists(unstated), organization__isnull=False)
    supplement_ids = sorted(set(listed.values_list("supplement_id", flat=True)))
    for start in range(0, len(supplement_ids), _FILINGS_AT_ONCE):
        batch = supplement_ids[start : start + _FILINGS_AT_ONCE]
        surroundings = reference.surroundings()
        stations = {
            (pk, station.name): station
            for pk, facts in filings_of(batch).items()
            for station in facts.filing.stations
        }
        for row in listed.filter(supplement_id__in=batch):
            station = stations.get((row.supplement_id, row.station))
            haats_m = derive(station, surroundings).station.antenna.radial_haat_m if station else ()
            if haats_m and list(haats_m) != row.radial_haat_m:
                row.radial_haat_m, row.highest_haat_m = list(haats_m), max(haats_m)
                row.save(update_fields=["radial_haat_m", "highest_haat_m"])
                change.add_transmitter(row.cell, row.frequency_mhz)
