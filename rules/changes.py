"""§1.929 Whether a filing is major or minor."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from rules.channels import hertz
from rules.derived import derive
from rules.facts import CARDINAL_RADIALS, Filing, Purpose, Radials, Station, Transmitter
from rules.geo.contours import interfering_contour
from rules.geo.distance import distance_km
from rules.numbers import exceeds, figure, series
from rules.sections.s1_928 import canadian_zone
from rules.surroundings import Places, Surroundings
from rules.system import links

# Retyping degrees, minutes and seconds as six decimals can move a point by 8 cm.
_SAME_PLACE_KM = 0.0001
_RENEWALS = (Purpose.RENEWAL, Purpose.RENEWAL_WITH_MODIFICATION)


class Classification(NamedTuple):
    major: bool
    reasons: tuple[str, ...]  # why it is major, one sentence each
    adds_facilities: bool  # a new site or frequency, which starts a construction period


def classify(
    before: Filing | None,
    after: Filing,
    *,
    amending: bool = False,
    ownership_change: bool = False,
    environmental_effect: bool = False,
    surroundings: Surroundings | None = None,
) -> Classification:
    """`before` is the license in force or, when amending, the version last submitted.

    With `surroundings`, values that can be derived are compared too.
    """
    purpose = Purpose.AMENDMENT if amending else after.purpose
    old, new = _licensable(before, surroundings), _licensable(after, surroundings)
    old_names = _old_names(old, new)
    reasons = []
    if purpose in _RENEWALS:
        reasons.append("It asks to renew a license.")
    elif purpose == Purpose.NEW:
        reasons.append("It asks for a new license.")
    elif before is None and purpose in (Purpose.MODIFICATION, Purpose.AMENDMENT):
        reasons.append("There is no earlier version to compare it with.")
    if before is not None:
        if after.service != before.service:
            reasons.append(f"It changes the service from {before.service} to {after.service}.")
        places = surroundings.places if surroundings else None
        for name, station in new.items():
            if name in old_names:
                changes = _station_changes(old[old_names[name]], station, places)
                reasons += (f"{name} {change}." for change in changes)
            else:
                reasons.append(f"It adds {name} to the licensed stations.")
        reasons += _added_paths(before, after, old_names)
    if ownership_change:
        reasons.append("It reports a substantial change of ownership or control.")
    if environmental_effect:
        reasons.append("It may have a significant environmental effect.")
    adds_facilities = any(
        name not in old_names or _must_be_built(old[old_names[name]], station)
        for name, station in new.items()
    )
    return Classification(bool(reasons), tuple(dict.fromkeys(reasons)), adds_facilities)


def _added_paths(before: Filing, after: Filing, old_names: dict[str, str]) -> Iterator[str]:
    """A path to a station that is new or exempt is no further reason."""
    old_links, new_links = links(before.stations), links(after.stations)
    new_or_exempt = {station.name for station in after.stations} - old_names.keys()
    reported = set()
    for name, old_name in old_names.items():
        for far_end in new_links.get(name, ()):
            had_it = old_names.get(far_end, far_end) in old_links.get(old_name, ())
            if not (had_it or far_end in new_or_exempt or (far_end, name) in reported):
                reported.add((name, far_end))
                yield f"{name} adds a path to {far_end}."


def _licensable(filing: Filing | None, surroundings: Surroundings | None) -> dict[str, Station]:
    """An exempt subscriber is no part of the authorization."""
    around = surroundings or Surroundings(date.min)
    return {
        station.name: derive(station, around).station
        for station in (filing.stations if filing else ())
        if not station.claims_subscriber_exemption
    }


def _old_names(old: dict[str, Station], new: dict[str, Station]) -> dict[str, str]:
    """What each station was called before. One with a new name and its old site was renamed."""
    gone = defaultdict(list)
    for name in sorted(old.keys() - new.keys(), reverse=True):
        gone[_identity(old[name])].append(name)
    names = {}
    for name, station in new.items():
        if name in old:
            names[name] = name
        elif same_site := gone[_identity(station)]:
            names[name] = same_site.pop()
    return names


def _identity(station: Station) -> tuple[str, float, float]:
    return station.station_class, station.site.latitude, station.site.longitude


def _must_be_built(old: Station, new: Station) -> bool:
    return exceeds(distance_km(old.site, new.site), _SAME_PLACE_KM) or not all(
        any(_on_channel(old.transmitters, transmitter)) for transmitter in new.transmitters
    )


def _station_changes(old: Station, new: Station, places: Places | None) -> Iterator[str]:
    if new.station_class != old.station_class:
        yield f"becomes {new.station_class.noun}"
    if old.temporary and not new.temporary:
        yield "becomes permanent"
    if exceeds(moved_km := distance_km(old.site, new.site), _SAME_PLACE_KM):
        yield f"moves {moved_km * 1000:,.1f} m"
    if higher := _more_height(old, new):
        yield higher
    unmatched = list(old.transmitters)
    for transmitter in sorted(new.transmitters, key=lambda t: -t.erp_w):
        mhz = figure(transmitter.frequency_mhz)
        was = max(_on_channel(unmatched, transmitter), key=lambda t: t.erp_w, default=None)
        if was is None:
            again = (
                "another transmitter on " if any(_on_channel(old.transmitters, transmitter)) else ""
            )
            yield f"adds {again}{mhz} MHz"
            continue
        unmatched.remove(was)
        if more := _more_power(was, transmitter):
            yield f"{more} on {mhz} MHz"
        elif not higher and (radials := _wider_contour(old, was, new, transmitter)):
            yield f"enlarges its interfering contour on {mhz} MHz, at {radials}"
        altered = (was.emission.upper(), old.antenna.polarization) != (
            transmitter.emission.upper(),
            new.antenna.polarization,
        )
        if altered and canadian_zone(new.site, transmitter.frequency_mhz, places):
            yield "changes an emission or polarization that needs coordination with Canada"


def _on_channel(transmitters: Iterable[Transmitter], like: Transmitter) -> Iterator[Transmitter]:
    channel = (hertz(like.frequency_mhz), like.mobile)
    return (t for t in transmitters if (hertz(t.frequency_mhz), t.mobile) == channel)


def _more_height(old: Station, new: Station) -> str:
    was, now = old.antenna, new.antenna
    if was.radial_haat_m and now.radial_haat_m:
        if radials := _greater_radials(was.radial_haat_m, now.radial_haat_m):
            return f"raises HAAT at {radials}"
    elif was.radial_haat_m or now.radial_haat_m:
        return "may raise HAAT, which is known on the radials for only one of the versions"
    heights = [
        ("HAAT", was.haat_m, now.haat_m),
        ("its antenna", was.center_height_m, now.center_height_m),
    ]
    if was.center_height_m is None or now.center_height_m is None:
        heights.append(("its antenna", was.tip_height_m, now.tip_height_m))
    for what, old_m, new_m in heights:
        if old_m is not None and new_m is not None and exceeds(new_m, old_m):
            return f"raises {what} from {figure(round(old_m, 3))} m to {figure(round(new_m, 3))} m"
    return ""


def _more_power(was: Transmitter, now: Transmitter) -> str:
    if exceeds(now.erp_w, was.erp_w):
        return f"raises ERP from {figure(was.erp_w)} W to {figure(now.erp_w)} W"
    if was.radial_erp_w and now.radial_erp_w:
        radials = _greater_radials(was.radial_erp_w, now.radial_erp_w)
        return radials and f"raises ERP at {radials}"
    if was.radial_erp_w or now.radial_erp_w:
        return "may raise ERP, which is known on the radials for only one of the versions,"
    return ""


def _wider_contour(old: Station, was: Transmitter, new: Station, now: Transmitter) -> str:
    """The formulas change at 150 m HAAT, so lowering an antenna can widen its contour."""
    contours = [
        interfering_contour(t.frequency_mhz, station.antenna.radial_haat_m, t.radial_erp_w, t.erp_w)
        for station, t in ((old, was), (new, now))
        if station.antenna.radial_haat_m and t.radial_erp_w
    ]
    return _greater_radials(*contours) if len(contours) == 2 else ""


def _greater_radials(was: Radials, now: Radials) -> str:
    radials = zip(CARDINAL_RADIALS, was, now, strict=True)
    return series([f"{azimuth}°" for azimuth, old, new in radials if exceeds(new, old)], most=8)
