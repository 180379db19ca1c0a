"""Which county a point is in, and how far it is from Canada and Mexico."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import Geod
from shapely.geometry.base import BaseGeometry

from rules.surroundings import County

Floats = NDArray[np.float64]

_GEOD = Geod(ellps="GRS80")
_STATES = 50
# With vertices this close, the nearest point of a line lies beside its nearest vertex.
_VERTEX_SPACING_DEG = 0.02


class Counties:
    """County outlines, in pieces that are each read when a point first falls in their box."""

    def __init__(
        self, names: Sequence[County], boxes: Floats, outline: Callable[[int], BaseGeometry]
    ) -> None:
        """`boxes` holds west, south, east and north for each piece; `outline` reads one."""
        self._names = names
        self._boxes = boxes
        self._read_outline = outline
        self._outline = cache(self._prepared_outline)
        self._in_degree = cache(self._pieces_in_degree)

    @cached_property
    def cover_every_state(self) -> bool:
        return len({county.state for county in self._names}) >= _STATES

    def at(self, latitude: float, longitude: float) -> County | None:
        pieces = self._in_degree(math.floor(latitude), math.floor(longitude))
        for piece, (west, south, east, north) in pieces:
            in_box = south <= latitude <= north and west <= longitude <= east
            if in_box and shapely.intersects_xy(self._outline(piece), longitude, latitude):
                return self._names[piece]
        return None

    def contain(self, latitudes: Floats, longitudes: Floats) -> NDArray[np.bool_]:
        """Whether each point is in some county, which is to say on US land."""
        inside = np.zeros(latitudes.shape, dtype=bool)
        box = latitudes.min(), longitudes.min(), latitudes.max(), longitudes.max()
        for piece in self._pieces_in(*box):
            inside |= shapely.intersects_xy(self._outline(piece), longitudes, latitudes)
        return inside

    def outlines(
        self, south: float, west: float, north: float, east: float
    ) -> Iterator[tuple[County, BaseGeometry]]:
        for piece in self._pieces_in(south, west, north, east):
            yield self._names[piece], self._outline(piece)

    def _pieces_in(self, south: float, west: float, north: float, east: float) -> list[int]:
        wests, souths, easts, norths = self._boxes.T
        overlap = (wests <= east) & (easts >= west) & (souths <= north) & (norths >= south)
        return np.flatnonzero(overlap).tolist()

    def _pieces_in_degree(self, south: int, west: int) -> list[tuple[int, list[float]]]:
        pieces = self._pieces_in(south, west, south + 1, west + 1)
        return [(piece, self._boxes[piece].tolist()) for piece in pieces]

    def _prepared_outline(self, piece: int) -> BaseGeometry:
        outline = self._read_outline(piece)
        shapely.prepare(outline)
        return outline


class Border:
    """One country's border with the US, drawn straight in latitude and longitude."""

    def __init__(self, line: BaseGeometry) -> None:
        self.line = line

    def distance_km(self, latitude: float, longitude: float) -> float:
        vertices, parts, directions = self._vertices
        site = np.array(_direction(math.radians(latitude), math.radians(longitude)))
        nearest = int((site @ directions).argmax())
        beside = [
            i for i in (nearest - 1, nearest + 1)
            if 0 <= i < len(parts) and parts[i] == parts[nearest]
        ]  # fmt: skip
        start = vertices[nearest].tolist()
        feet = [_foot(latitude, longitude, start, vertices[i].tolist()) for i in beside]
        return min(_GEOD.inv(longitude, latitude, x, y)[2] for x, y in feet) / 1000

    @cached_property
    def _vertices(self) -> tuple[Floats, NDArray[np.intp], Floats]:
        lines = shapely.segmentize(shapely.get_parts(self.line), _VERTEX_SPACING_DEG)
        vertices, parts = shapely.get_coordinates(lines, return_index=True)
        longitudes, latitudes = np.radians(vertices).T
        return vertices, parts, np.array(_direction(latitudes, longitudes))


class Atlas:
    """The `Places` that the rules ask. Each answer is None where its data is not loaded."""

    def __init__(self, counties: Counties | None, borders: Mapping[str, Border]) -> None:
        self.counties = counties
        self.borders = borders

    def county(self, latitude: float, longitude: float) -> County | None:
        return self.counties.at(latitude, longitude) if self.counties else None

    def border_km(self, latitude: float, longitude: float, country: str = "") -> float | None:
        countries = (country,) if country else ("CA", "MX")
        if any(code not in self.borders for code in countries):
            return None
        return min(self.borders[code].distance_km(latitude, longitude) for code in countries)


def _direction(latitude: float | Floats, longitude: float | Floats) -> tuple[Floats, ...]:
    across = np.cos(latitude)
    return across * np.cos(longitude), across * np.sin(longitude), np.sin(np.asarray(latitude))


def _foot(
    latitude: float, longitude: float, start: list[float], end: list[float]
) -> tuple[float, float]:
    """The point of a short segment that is nearest the site, as longitude and latitude."""
    squeeze = math.cos(math.radians(latitude)) ** 2
    east, north = end[0] - start[0], end[1] - start[1]
    along = (longitude - start[0]) * east * squeeze + (latitude - start[1]) * north
    share = min(max(along / (east * east * squeeze + north * north or 1), 0), 1)
    return start[0] + share * east, start[1] + share * north
