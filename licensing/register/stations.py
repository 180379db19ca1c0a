"""The stations of a supplement as the public may see them."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple

from django.db.models import Q

from licensing.filings.models import Station, Transmitter
from rules.facts import StationClass

# Such a station holds no license of its own, and is usually someone's home.
EXEMPT = Q(station_class=StationClass.SUBSCRIBER, claims_exemption=True)


class PublicTransmitter(NamedTuple):
    frequency_mhz: float
    erp_w: float | None
    radial_erp_w: list[float] | None
    emission: str
    mobile: bool


class PublicStation(NamedTuple):
    """What was typed, with the gaps filled by what was computed on submission."""

    id: int
    name: str
    station_class: str
    temporary: bool
    latitude: float | None
    longitude: float | None
    city: str
    county: str
    state: str
    elevation_m: float | None
    height_m: float | None
    asr_number: str
    tip_height_m: float | None
    haat_m: float | None
    radial_haat_m: list[float] | None
    transmitters: list[PublicTransmitter]


_COLUMNS = PublicStation._fields[:-1]
_COMPUTED_AS = {
    "county": "site.county",
    "state": "site.state",
    "elevation_m": "site.elevation_m",
    "haat_m": "antenna.haat_m",
    "radial_haat_m": "antenna.radial_haat_m",
}


def public_stations(supplement_ids: Collection[int]) -> dict[int, list[PublicStation]]:
    """Each supplement's stations in order, without exempt subscribers. Two queries."""
    transmitters = defaultdict(list)
    for station_id, *values in Transmitter.objects.filter(
        station__supplement_id__in=supplement_ids
    ).values_list("station_id", *PublicTransmitter._fields):
        transmitters[station_id].append(values)

    stations: dict[int, list[PublicStation]] = {pk: [] for pk in supplement_ids}
    rows = Station.objects.filter(~EXEMPT, supplement_id__in=supplement_ids)
    for row in rows.values("supplement_id", "computed", *_COLUMNS):
        supplement_id, computed = row.pop("supplement_id"), row.pop("computed")
        for column, path in _COMPUTED_AS.items():
            if row[column] in (None, "") and path in computed:
                row[column] = computed[path]
        own = _transmitters(transmitters[row["id"]], computed)
        stations[supplement_id].append(PublicStation(**row, transmitters=own))
    return stations


def _transmitters(rows: list[list[Any]], computed: dict[str, Any]) -> list[PublicTransmitter]:
    return [
        PublicTransmitter(
            float(frequency),
            erp_w,
            radials or computed.get(f"transmitters[{index}].radial_erp_w"),
            emission,
            mobile,
        )
        for index, (frequency, erp_w, radials, emission, mobile) in enumerate(rows)
        if frequency is not None
    ]
