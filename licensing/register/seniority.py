"""A licensed transmitter keeps its place in line while it reaches no farther than it did.

This compares what was stated, so that newer terrain data costs no one their place.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from licensing.filings.facts import filings_of
from licensing.register.models import ListedTransmitter
from rules.facts import Station, Transmitter

Spot = tuple[float | None, float | None, float]  # latitude, longitude and frequency


class _Radiation(NamedTuple):
    kind: object  # what may not change
    figures: tuple[float | None, ...]  # what may not grow

    def is_within(self, licensed: "_Radiation") -> bool:
        return self.kind == licensed.kind and all(
            now == was if now is None or was is None else now <= was
            for now, was in zip(self.figures, licensed.figures, strict=True)
        )


def spots_that_grow(asked: Iterable[Station], licensed: Iterable[Station]) -> set[Spot]:
    """Where these stations ask for anything that is not licensed."""
    granted = defaultdict(set)
    for spot, radiation in _radiations(licensed):
        granted[spot].add(radiation)
    return {
        spot
        for spot, radiation in _radiations(asked)
        if not any(map(radiation.is_within, granted.get(spot, ())))
    }


def pass_on(before: Sequence[ListedTransmitter], after: Sequence[ListedTransmitter]) -> None:
    """Give a license's new rows the seniority of the old rows that they do not outgrow."""
    old_ids, new_ids = ({each.supplement_id for each in rows} for rows in (before, after))
    filings = {pk: facts.filing for pk, facts in filings_of(old_ids | new_ids).items()}
    growing = {
        (new, old): spots_that_grow(filings[new].stations, filings[old].stations)
        for new, old in product(new_ids, old_ids)
        if filings[new].service == filings[old].service
    }
    old_rows = defaultdict(list)
    for each in before:
        old_rows[_spot(each)].append(each)
    for each in after:
        spot = _spot(each)
        kept = (
            old.seniority or old.pk
            for old in old_rows[spot]
            if spot not in growing.get((each.supplement_id, old.supplement_id), {spot})
        )
        each.seniority = min(kept, default=None)


def _spot(listed: ListedTransmitter) -> Spot:
    return listed.latitude, listed.longitude, listed.frequency_mhz


def _radiations(stations: Iterable[Station]) -> Iterator[tuple[Spot, _Radiation]]:
    for station in stations:
        site = station.site
        for each in filter(station.is_fixed, station.transmitters):
            yield (site.latitude, site.longitude, each.frequency_mhz), _radiation(station, each)


def _radiation(station: Station, transmitter: Transmitter) -> _Radiation:
    antenna, unstated = station.antenna, (None,) * 8
    shape = replace(
        antenna, tip_height_m=None, center_height_m=None, haat_m=None, radial_haat_m=None
    )
    heights_m = antenna.tip_height_m, antenna.center_height_m, antenna.haat_m
    return _Radiation(
        (station.station_class, shape),
        (
            station.site.elevation_m,
            *heights_m,
            *(antenna.radial_haat_m or unstated),
            transmitter.erp_w,
            *(transmitter.radial_erp_w or unstated),
        ),
    )
