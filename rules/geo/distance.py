"""Distances by §1.958, and bearings on the NAD83 ellipsoid."""

from functools import cache
from math import cos, hypot, radians
from typing import TYPE_CHECKING, Protocol

from rules.surroundings import Point

if TYPE_CHECKING:
    from pyproj import Geod

FORMULA_RANGE_KM = 475
MIN_KM_PER_DEGREE_OF_LATITUDE = 110.5


class Located(Protocol):
    @property
    def latitude(self) -> float: ...

    @property
    def longitude(self) -> float: ...


def dms(degrees: int, minutes: int, seconds: float) -> float:
    return degrees + minutes / 60 + seconds / 3600


def km_per_degree(latitude: float) -> tuple[float, float]:
    """Of latitude and of longitude."""
    ml = radians(latitude)
    return (
        111.13209 - 0.56605 * cos(2 * ml) + 0.00120 * cos(4 * ml),
        111.41513 * cos(ml) - 0.09455 * cos(3 * ml) + 0.00012 * cos(5 * ml),
    )


def offset_km(origin: Located, target: Located) -> tuple[float, float]:
    """How far east and north the target lies, the short way around."""
    north, east = km_per_degree((origin.latitude + target.latitude) / 2)
    degrees_east = (target.longitude - origin.longitude + 180) % 360 - 180
    return east * degrees_east, north * (target.latitude - origin.latitude)


def distance_km(a: Located, b: Located) -> float:
    distance = hypot(*offset_km(a, b))
    if distance <= FORMULA_RANGE_KM:
        return distance
    return float(_ellipsoid().inv(a.longitude, a.latitude, b.longitude, b.latitude)[2]) / 1000


def bearings_deg(a: Located, b: Located) -> tuple[float, float]:
    """The true bearing from a to b, and from b to a."""
    out, back, _ = _ellipsoid().inv(a.longitude, a.latitude, b.longitude, b.latitude)
    return out % 360, back % 360


def destination(origin: Located, bearing_deg: float, km: float) -> Point:
    longitude, latitude, _ = _ellipsoid().fwd(
        origin.longitude, origin.latitude, bearing_deg, km * 1000
    )
    return Point(latitude, longitude)


@cache
def _ellipsoid() -> "Geod":
    # Most checks never need pyproj, which is slow to import.
    from pyproj import Geod

    return Geod(ellps="GRS80")
