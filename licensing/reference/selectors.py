"""What reference data is loaded."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from typing import Any

from django.conf import settings
from django.utils import timezone

from licensing.reference.airports import AerodromeIndex
from licensing.reference.datums import grid_path
from licensing.reference.models import Dataset, TileRequest
from licensing.reference.places import BORDER_KINDS, open_border, open_counties
from licensing.reference.tiles import TileStore
from rules.geo.datums import GRIDS
from rules.geo.places import Atlas
from rules.geo.terrain import TiledTerrain
from rules.surroundings import Surroundings

_Kind = Dataset.Kind
_OPENERS: dict[str, Callable[[bytes], Any]] = {
    _Kind.AIRPORTS: AerodromeIndex,
    _Kind.TERRAIN: TileStore,
    _Kind.COUNTIES: open_counties,
    _Kind.CANADA_BORDER: open_border,
    _Kind.MEXICO_BORDER: open_border,
}
_AIRPORTS_STALE_DAYS = 56


@dataclass(frozen=True, slots=True)
class ReferenceData:
    """Each part is None where that data is not loaded."""

    aerodromes: AerodromeIndex | None = None
    terrain: TiledTerrain | None = None
    places: Atlas | None = None
    tiles: TileStore | None = None
    # By kind of dataset: {"summary": "5,178 aerodromes of 2010-02-11", "digest": "…"}.
    versions: dict[str, dict[str, str]] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Status:
    title: str
    used_for: str
    command: str
    summary: str = ""  # empty when nothing is loaded
    loaded_at: datetime | None = None
    effective_date: date | None = None
    warnings: tuple[str, ...] = ()


_opened: tuple[dict[str, str], ReferenceData] = ({}, ReferenceData())


def current() -> ReferenceData:
    """The loaded data. It costs one query, and one more when a load has changed it."""
    global _opened
    digests, data = _opened
    if digests != dict(Dataset.objects.values_list("kind", "digest")):
        datasets = list(Dataset.objects.all())
        data = _open(datasets)
        _opened = {dataset.kind: dataset.digest for dataset in datasets}, data
    return data


def surroundings() -> Surroundings:
    """Today's, with no register: enough to derive a station's values."""
    data = current()
    return Surroundings(timezone.localdate(), data.aerodromes, data.terrain, data.places)


def status() -> list[Status]:
    """A line for each kind of data, loaded or not."""
    data = current()
    datasets = Dataset.objects.defer("content").in_bulk()

    def line(kind: str, title: str, used_for: str, command: str, *warnings: str) -> Status:
        command = f"ruralradio {command}"
        if not (found := datasets.get(kind)):
            return Status(title, used_for, command, warnings=warnings)
        return Status(
            title, used_for, command, found.summary, found.loaded_at, found.effective_date, warnings
        )

    return [
        line(
            _Kind.AIRPORTS,
            "FAA airports",
            "FAA notification (§17.7) and the subscriber exemption (§22.703)",
            "load_airports",
            *_airport_warnings(data),
        ),
        line(
            _Kind.TERRAIN,
            "Terrain",
            "Site elevation and height above average terrain (§1.959)",
            "load_terrain PATH",
            *_terrain_warnings(data),
        ),
        line(
            _Kind.COUNTIES,
            "Counties",
            "County and state, maps, and telling US land from water (§1.959)",
            "load_places PATH",
        ),
        line(_Kind.CANADA_BORDER, "Canadian border", "Distance to the border", "load_places PATH"),
        line(_Kind.MEXICO_BORDER, "Mexican border", "Distance to the border", "load_places PATH"),
        _grids_status(),
    ]


def _open(datasets: list[Dataset]) -> ReferenceData:
    parts = {d.kind: _OPENERS[d.kind](bytes(d.content)) for d in datasets}
    counties, tiles = parts.get(_Kind.COUNTIES), parts.get(_Kind.TERRAIN)
    borders = {country: parts[kind] for country, kind in BORDER_KINDS.items() if kind in parts}
    terrain = None
    if tiles:
        # The edge of a few states' outlines is no shore.
        land = counties if counties and counties.cover_every_state else None
        name = tiles.name if land else f"{tiles.name}, counting any water or foreign land"
        terrain = TiledTerrain(name, tiles.tile, land)
    return ReferenceData(
        aerodromes=parts.get(_Kind.AIRPORTS),
        terrain=terrain,
        places=Atlas(counties, borders) if counties or borders else None,
        tiles=tiles,
        versions={d.kind: {"summary": d.summary, "digest": d.digest} for d in datasets},
    )


def _airport_warnings(data: ReferenceData) -> list[str]:
    age = (timezone.localdate() - data.aerodromes.effective_date).days if data.aerodromes else 0
    if age <= _AIRPORTS_STALE_DAYS:
        return []
    return [f"This data is {age:,} days old. The FAA issues an edition every 28 days."]


def _terrain_warnings(data: ReferenceData) -> list[str]:
    warnings = []
    if data.tiles and (lost := data.tiles.lost()):
        warnings.append(f"The files of these tiles are gone; load them again: {', '.join(lost)}.")
    if settings.RURALRADIO_DOWNLOAD_TERRAIN:
        requests = TileRequest.objects.order_by("-requested_at")[:10]
        warnings += [
            f"{r.tile}: {r.error or 'Waiting for a worker to fetch it.'}" for r in requests
        ]
    return warnings


def _grids_status() -> Status:
    loaded = [grid for grid in GRIDS if grid_path(grid).exists()]
    regions = dict.fromkeys(grid.region for grid in loaded)
    times = (datetime.fromtimestamp(grid_path(grid).stat().st_mtime, UTC) for grid in loaded)
    return Status(
        "NOAA datum grids",
        "Converting NAD27 positions to NAD83",
        "ruralradio load_datum_grids",
        summary=f"Grids for {'; '.join(regions)}" if regions else "",
        loaded_at=max(times, default=None),
    )
