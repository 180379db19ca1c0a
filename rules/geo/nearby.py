"""Quick searches in degrees. They may find too much, and never too little."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from math import cos, hypot, radians, remainder
from operator import itemgetter
from typing import Generic, NamedTuple, TypeVar

from rules.geo.distance import MIN_KM_PER_DEGREE_OF_LATITUDE

_T = TypeVar("_T")


class Circle(NamedTuple):
    latitude: float
    longitude: float
    radius_km: float

    def in_degrees(self) -> tuple[float, float]:
        """The radius, at most, in degrees of latitude and of longitude."""
        tall = self.radius_km / MIN_KM_PER_DEGREE_OF_LATITUDE
        narrowest = cos(radians(min(abs(self.latitude) + tall, 90)))
        # Around a pole, it holds every longitude.
        return tall, tall / narrowest if tall < 180 * narrowest else 180


class Nearby(Generic[_T]):
    """Things by their latitude and longitude."""

    def __init__(self, things: Iterable[tuple[float, float, _T]]) -> None:
        self._things = sorted(things, key=itemgetter(0))
        self._latitudes = list(map(itemgetter(0), self._things))

    def within(self, circle: Circle) -> Iterator[_T]:
        """From south to north. The caller measures the distance."""
        latitude, longitude, _ = circle
        tall, wide = circle.in_degrees()
        first = bisect_left(self._latitudes, latitude - tall)
        last = bisect_right(self._latitudes, latitude + tall)
        long_way, narrowing = 360 - wide, tall / wide if 0 < wide < 180 else 0
        return (
            thing
            for north, east, thing in self._things[first:last]
            if not wide < abs(east - longitude) < long_way
            and hypot(north - latitude, remainder(east - longitude, 360) * narrowing) <= tall
        )
