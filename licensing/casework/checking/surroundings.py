"""What the rules may ask of the world, read once for a whole batch of filings."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from functools import cached_property

from django.utils import timezone

from licensing.casework.checking.co_channels import CoChannels
from licensing.casework.checking.neighbors import (
    Listed,
    Search,
    central_offices_in,
    without_repeats,
)
from licensing.casework.checking.standing import Standing
from licensing.reference import selectors as reference
from licensing.register import selectors as register
from licensing.register.seniority import Spot, spots_that_grow
from rules.facts import Filing, Site, StationClass
from rules.geo.nearby import Circle, Nearby
from rules.surroundings import Licensee, Neighbor, Surroundings


class World:
    """The reference data and the register as they are now, around these filings.

    Each part of the register is read when a rule first asks, for all the filings at once.
    """

    def __init__(self, filings: Sequence[Filing]) -> None:
        self._filings = filings
        self._reference = reference.current()
        self._today = timezone.localdate()
        self._offices: dict[float, dict[object, Nearby[Listed]]] = {}
        self._neighbors: dict[tuple[int, bool, bool], Neighbor] = {}

    def around(self, filing: Filing, standing: Standing) -> Surroundings:
        data, view = self._reference, _RegisterView(self, filing, standing)
        return Surroundings(self._today, data.aerodromes, data.terrain, data.places, view)

    @cached_property
    def versions(self) -> dict[str, dict[str, str]]:
        """The data that a check used, to be stored with it."""
        summary = "Local records only"
        if self.complete_as_of:
            summary = f"Local records, and the FCC's of {self.complete_as_of}"
        return {**self._reference.versions, "register": {"summary": summary}}

    @cached_property
    def complete_as_of(self) -> date | None:
        return register.complete_as_of()

    @cached_property
    def licensees(self) -> dict[str, Licensee]:
        call_signs = set()
        for filing in self._filings:
            targets = {name for station in filing.stations for name in station.communicates_with}
            call_signs |= targets - {station.name for station in filing.stations}
        return register.licensees(call_signs)

    @cached_property
    def co_channels(self) -> CoChannels:
        return CoChannels(self._filings)

    def neighbor(self, transmitter: Listed, own: bool, earlier: bool) -> Neighbor:
        key = transmitter.id, own, earlier
        if (neighbor := self._neighbors.get(key)) is None:
            neighbor = self._neighbors[key] = transmitter.neighbor(own, earlier)
        return neighbor

    def central_offices(self, carrier: object, site: Site, radius_km: float) -> Iterable[Listed]:
        """Those of an organization or an FRN, near one of the filings' central offices."""
        if radius_km not in self._offices:
            circles = [
                Circle(station.site.latitude, station.site.longitude, radius_km)
                for filing in self._filings
                for station in filing.stations
                if station.station_class == StationClass.CENTRAL_OFFICE
            ]
            self._offices[radius_km] = central_offices_in(circles)
        nearby = self._offices[radius_km].get(carrier)
        return nearby.within(Circle(site.latitude, site.longitude, radius_km)) if nearby else ()


class _RegisterView:
    """The `Register` of one filing."""

    def __init__(self, world: World, filing: Filing, standing: Standing) -> None:
        self._world, self._filing, self._standing = world, filing, standing

    @property
    def complete_as_of(self) -> date | None:
        return self._world.complete_as_of

    def licensee(self, call_sign: str) -> Licensee | None:
        return self._world.licensees.get(call_sign)

    def co_channel(
        self, site: Site, frequency_mhz: float, radius_km: float, modest_km: float
    ) -> list[Neighbor]:
        search = Search.around(site, radius_km, modest_km)
        found = without_repeats(self._world.co_channels.find(search, frequency_mhz))
        return self._neighbors(found, self._place_in_line(found, site, [frequency_mhz]))

    def own_central_offices(self, site: Site, radius_km: float) -> list[Neighbor]:
        carriers = self._standing.organization_id, self._filing.applicant.frn
        found = {
            each.id: each
            for carrier in carriers
            for each in self._world.central_offices(carrier, site, radius_km)
            if self._is_own(each)
        }.values()
        channels = self._office_channels[site.latitude, site.longitude]
        ours = self._place_in_line(found, site, channels)
        # A later filing answers for the pairs that it adds.
        return [each for each in self._neighbors(found, ours) if each.earlier]

    def _neighbors(self, transmitters: Iterable[Listed], ours: int | None) -> list[Neighbor]:
        """`ours` is the place in line of what is being checked, if it is licensed."""
        found = []
        for each in transmitters:
            if each.license_id is None:
                # A later application may be a rival.
                earlier = ours is None and not self._was_filed_later(each)
            elif not (earlier := ours is None or each.place_in_line <= ours):
                continue  # it was held to this one at its grant
            if not self._is_this_filing(each):
                found.append(self._world.neighbor(each, self._is_own(each), earlier))
        return found

    def _place_in_line(
        self, listed: Iterable[Listed], site: Site, frequencies_mhz: Collection[float]
    ) -> int | None:
        """That of the newest of these transmitters, or None if any is more than is licensed."""
        standing, position = self._standing, (site.latitude, site.longitude)
        if not standing.in_force and (
            not self._filing.licensed_stations
            or any((*position, mhz) in self._growing for mhz in frequencies_mhz)
        ):
            return None
        own = [
            each
            for each in listed
            if each.license_id == standing.license_id
            and (each.latitude, each.longitude) == position
            and each.frequency_mhz in frequencies_mhz
            and each.service == self._filing.service
        ]
        if len({each.frequency_mhz for each in own}) < len(frequencies_mhz):
            return None
        return max((each.place_in_line for each in own), default=None)

    def _is_this_filing(self, other: Listed) -> bool:
        standing = self._standing
        if other.license_id is not None:
            return other.license_id == standing.license_id
        # A pending change to the same license repeats its stations.
        return other.application_id == standing.application_id or (
            standing.license_id is not None
            and other.call_sign == standing.call_sign
            and other.organization_id == standing.organization_id
        )

    def _is_own(self, other: Listed) -> bool:
        # Anyone can type a rival's FRN, so it counts only where no organization can tell.
        if other.organization_id is not None and self._standing.organization_id is not None:
            return other.organization_id == self._standing.organization_id
        return bool(other.frn) and other.frn == self._filing.applicant.frn

    def _was_filed_later(self, other: Listed) -> bool:
        standing = self._standing
        if not (standing.filed_at and other.filed_at and other.filed_at > standing.filed_at):
            return False
        return not standing.loses_its_place()

    @cached_property
    def _growing(self) -> set[Spot]:
        return spots_that_grow(self._filing.stations, self._filing.licensed_stations)

    @cached_property
    def _office_channels(self) -> dict[tuple[float, float], set[float]]:
        channels = defaultdict(set)
        for station in self._filing.stations:
            if station.station_class == StationClass.CENTRAL_OFFICE:
                for each in filter(station.is_fixed, station.transmitters):
                    channels[station.site.latitude, station.site.longitude].add(each.frequency_mhz)
        return channels
