"""One panel of a map: its projection, its base of counties, its labels and its scale."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely
from django.utils.safestring import SafeString
from pyproj import Geod

from licensing.casework.pictures import svg
from licensing.casework.pictures.svg import XY
from rules.geo.distance import Located, km_per_degree
from rules.geo.places import Atlas, Floats
from rules.surroundings import Point

HEIGHT = 370
BORDER: svg.Style = {"stroke": svg.MUTED, "stroke_width": 1.3, "stroke_dasharray": "9 3 2 3"}
COUNTY_LINE: svg.Style = {"stroke": "#bcc3ca", "stroke_width": 0.8}

_WIDTH = svg.WIDTH - 32
_MARGIN = 44
_LEAST_KM = 2.0
_WIDEST_WITH_COUNTIES_KM = 1200
_LAND, _NOT_US_LAND = "#fbfaf6", "#e4edf3"
_GEOD = Geod(ellps="GRS80")

_Box = tuple[float, float, float, float]  # left, top, right, bottom


class Frame:
    """Azimuthal equidistant about the middle of what it must show, with north up there."""

    def __init__(self, places: Sequence[Located]) -> None:
        first = places[0].longitude
        easts = [(p.longitude - first + 180) % 360 - 180 for p in places]
        norths = [p.latitude for p in places]
        self._center = Point((min(norths) + max(norths)) / 2, first + (min(easts) + max(easts)) / 2)
        self._per_km = 1.0
        across, down = np.abs(self._project(_pairs(places)) - (_WIDTH / 2, HEIGHT / 2)).max(axis=0)
        self._per_km = min(
            (_WIDTH / 2 - _MARGIN) / max(across, _LEAST_KM / 2),
            (HEIGHT / 2 - _MARGIN) / max(down, _LEAST_KM / 2),
        )
        self.width_km = _WIDTH / self._per_km
        # The scale bar and the north arrow.
        self._taken: list[_Box] = [(0, HEIGHT - 36, 190, HEIGHT), (_WIDTH - 34, 0, _WIDTH, 50)]

    def at(self, places: Sequence[Located]) -> list[XY]:
        return [(x, y) for x, y in self._project(_pairs(places)).tolist()]

    def shows(self, at: XY) -> bool:
        return 0 <= at[0] <= _WIDTH and 0 <= at[1] <= HEIGHT

    def lines(self, shapes: Iterable[shapely.Geometry]) -> list[list[XY]]:
        """The parts of projected lines that fall in the panel."""
        clipped = shapely.clip_by_rect(list(shapes), 0, 0, _WIDTH, HEIGHT)
        return [[(x, y) for x, y in part.coords] for part in shapely.get_parts(clipped)]

    def reserve(self, at: XY, radius: float) -> None:
        self._taken.append((at[0] - radius, at[1] - radius, at[0] + radius, at[1] + radius))

    def label(
        self, at: XY, words: str, gap: float = 9, size: float = 12, **style: str | float
    ) -> list[SafeString]:
        """A label beside a point, or none if every side of it is taken."""
        words = svg.shorten(words, 170, size)
        width = svg.text_width(words, size) * (1.08 if "font_weight" in style else 1)
        sides = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))
        for right, down in sides if gap else [(0, 0)]:
            x, y = at[0] + right * gap, at[1] + down * (gap + size / 2 + 1)
            left = x + (right - 1) * width / 2
            box = left, y - size / 2 - 1, left + width, y + size / 2 + 1
            if self._is_free(box):
                self._taken.append(box)
                anchor = ("end", "middle", "start")[right + 1]
                return [
                    svg.text((x, y + size * 0.35), words, anchor, True, font_size=size, **style)
                ]
        return []

    def base(self, atlas: Atlas | None) -> tuple[list[SafeString], list[tuple[XY, str]], bool]:
        """The ground, where the counties' names might go, and whether a border is in view."""
        counties = list(self._counties(atlas))
        whole = counties and atlas and atlas.counties and atlas.counties.cover_every_state
        parts = [
            svg.element("rect", width=_WIDTH, height=HEIGHT, fill=_NOT_US_LAND if whole else _LAND)
        ]
        rings = (
            shapely.get_rings(shapely.get_parts([area for _, area in counties])) if counties else []
        )
        if len(rings):
            outlines = ([(x, y) for x, y in ring.coords] for ring in rings)
            parts.append(
                svg.path(*outlines, closed=True, fill=_LAND, fill_rule="evenodd", **COUNTY_LINE)
            )
        borders = [
            line
            for border in (atlas.borders.values() if atlas else ())
            for box in self._boxes()
            for line in self.lines([self._shape(shapely.clip_by_rect(border.line, *box))])
        ]
        if borders:
            parts.append(svg.path(*borders, **BORDER))
        largest = sorted(counties, key=lambda county: -county[1].area)
        names = [
            (area.point_on_surface().coords[0], name) for name, area in largest if area.area > 4000
        ]
        return parts, [((at[0], at[1]), name) for at, name in names], bool(borders)

    def furniture(self) -> Iterator[SafeString]:
        km = svg.round_step(60 / self._per_km)
        left, y, right = 14, HEIGHT - 12, 14 + km * self._per_km
        bar = [(left, y - 5), (left, y), (right, y), (right, y - 5)]
        yield svg.path(bar, stroke=svg.PAPER, stroke_width=4)
        yield svg.path(bar, stroke=svg.INK, stroke_width=1.4)
        yield svg.text(
            (left + 5, y - 7),
            f"{km:,g} km ({km / 1.609344:,.{int(km < 20)}f} mi)",
            halo=True,
            font_size=12,
        )
        arrow = svg.path([(0, -9), (5, 9), (0, 5), (-5, 9)], closed=True, fill=svg.INK)
        yield svg.moved(
            (_WIDTH - 18, 19), arrow, svg.text((0, 24), "N", "middle", True, font_size=12)
        )
        yield svg.element("rect", width=_WIDTH, height=HEIGHT, fill="none", stroke=svg.MUTED)

    def _counties(self, atlas: Atlas | None) -> Iterator[tuple[str, shapely.Geometry]]:
        if not (atlas and atlas.counties) or self.width_km > _WIDEST_WITH_COUNTIES_KM:
            return
        for west, south, east, north in self._boxes():
            for county, outline in atlas.counties.outlines(south, west, north, east):
                area = shapely.make_valid(
                    self._shape(outline), method="structure", keep_collapsed=False
                )
                if (visible := shapely.clip_by_rect(area, 0, 0, _WIDTH, HEIGHT)).area:
                    yield f"{county.name}, {county.state}".upper(), visible

    def _boxes(self) -> list[_Box]:
        """West, south, east and north around the panel, and again across the antimeridian."""
        latitude, longitude = self._center
        tall = 0.7 * HEIGHT / self._per_km / km_per_degree(latitude)[0]
        wide = min(0.6 * self.width_km / km_per_degree(min(abs(latitude) + tall, 89))[1], 180)
        middles = (longitude + turn for turn in (-360, 0, 360))
        return [
            (middle - wide, latitude - tall, middle + wide, latitude + tall)
            for middle in middles
            if abs(middle) - wide < 180
        ]

    def _shape(self, shape: shapely.Geometry) -> shapely.Geometry:
        """Projected, with no more detail than shows."""
        degrees_a_pixel = 1 / self._per_km / km_per_degree(0)[0]
        plain = shapely.simplify(shape, degrees_a_pixel / 2, preserve_topology=False)
        # A parallel is curved here, so a long stretch of one needs points along it.
        return shapely.transform(
            shapely.segmentize(plain, max(degrees_a_pixel * 60, 0.02)), self._project
        )

    def _project(self, positions: Floats) -> Floats:
        same = np.ones(len(positions))
        latitude, longitude = self._center
        azimuths, _, meters = _GEOD.inv(longitude * same, latitude * same, *positions.T.copy())
        angles, reach = np.radians(azimuths), np.asarray(meters) / 1000 * self._per_km
        return np.column_stack(
            [_WIDTH / 2 + reach * np.sin(angles), HEIGHT / 2 - reach * np.cos(angles)]
        )

    def _is_free(self, box: _Box) -> bool:
        left, top, right, bottom = box
        inside = left > 3 and top > 3 and right < _WIDTH - 3 and bottom < HEIGHT - 3
        return inside and not any(
            left < other[2] and other[0] < right and top < other[3] and other[1] < bottom
            for other in self._taken
        )


def _pairs(places: Sequence[Located]) -> Floats:
    return np.array([(place.longitude, place.latitude) for place in places]).reshape(-1, 2)
