"""A licensed transmitter keeps its place in line while it reaches no farther than it did.

This compares what was stated, so that newer terrain data costs no one their place.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from operator import le
from typing import NamedTuple

from licensing.filings.facts import Facts, filings_of
from licensing.register.models import ListedTransmitter
from rules.facts import Station, Transmitter

Spot = tuple[float | None, float | None, float]  # latitude, longitude and frequency


class _Radiation(NamedTuple):
    # Any change counts, for a lower antenna can have a wider contour (§22.567, at 150 m HAAT).
    installation: object
    erps_w: tuple[float, ...]  # the maximum, and those on the radials if they are stated

    def is_within(self, licensed: "_Radiation") -> bool:
        return self.installation == licensed.installation and all(
            map(le, self.erps_w, licensed.erps_w)
        )


def spot_of(listed: ListedTransmitter) -> Spot:
    return listed.latitude, listed.longitude, listed.frequency_mhz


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
    filings = filings_of({each.supplement_id for each in (*before, *after)})
    olds, news = _stations_listed(before, filings), _stations_listed(after, filings)
    growing = {
        (new, old): spots_that_grow(news[new], olds[old])
        for new, old in product(news, olds)
        if filings[new].filing.service == filings[old].filing.service
    }
    old_rows = defaultdict(list)
    for each in before:
        old_rows[spot_of(each)].append(each)
    for each in after:
        spot = spot_of(each)
        kept = (
            old.seniority or old.pk
            for old in old_rows[spot]
            if spot not in growing.get((each.supplement_id, old.supplement_id), {spot})
        )
        each.seniority = min(kept, default=None)


def spots_that_differ(one_id: int, other_id: int) -> set[Spot] | None:
    """Between two supplements, or None if their services differ."""
    filings = filings_of({one_id, other_id})
    one, other = filings[one_id].filing, filings[other_id].filing
    if one.service != other.service:
        return None
    grown = spots_that_grow(one.stations, other.stations)
    return grown | spots_that_grow(other.stations, one.stations)


def _stations_listed(
    rows: Iterable[ListedTransmitter], filings: dict[int, Facts]
) -> dict[int, list[Station]]:
    """By supplement. A station that has lapsed has no row."""
    names = defaultdict(set)
    for each in rows:
        names[each.supplement_id].add(each.station)
    return {pk: [s for s in filings[pk].filing.stations if s.name in names[pk]] for pk in names}


def _radiations(stations: Iterable[Station]) -> Iterator[tuple[Spot, _Radiation]]:
    for station in stations:
        site = station.site
        for each in filter(station.is_fixed, station.transmitters):
            yield (site.latitude, site.longitude, each.frequency_mhz), _radiation(station, each)


def _radiation(station: Station, transmitter: Transmitter) -> _Radiation:
    radials = transmitter.radial_erp_w or ()
    installation = station.station_class, station.site.elevation_m, station.antenna, len(radials)
    return _Radiation(installation, (transmitter.erp_w, *radials))
