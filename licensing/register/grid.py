"""The register's spatial index: the globe in numbered cells of one degree."""

from collections.abc import Iterable
from math import floor

from rules.geo.nearby import Circle

NOWHERE = -1  # the cell of an FCC record with no usable coordinates


def cell_of(latitude: float | None, longitude: float | None) -> int:
    if latitude is None or longitude is None:
        return NOWHERE
    return _cell(floor(latitude), floor(longitude))


def cells_within(latitude: float, longitude: float, radius_km: float) -> set[int]:
    return cells_under([Circle(latitude, longitude, radius_km)])


def cells_under(circles: Iterable[Circle]) -> set[int]:
    """At least every cell that holds a point of any circle, across the antimeridian too."""
    boxes = set()
    for circle in circles:
        (latitude, longitude, _), (tall, wide) = circle, circle.in_degrees()
        south, north = max(floor(latitude - tall), -90), min(floor(latitude + tall), 90)
        boxes.add((south, north, floor(longitude - wide), floor(longitude + wide)))
    cells: set[int] = set()
    for south, north, west, east in boxes:
        for column in range(west, east + 1):
            cells.update(range(_cell(south, column), _cell(north, column) + 1, 360))
    return cells


def bounds(cell: int) -> list[int]:
    """The cell's south, west, north and east edges."""
    row, column = divmod(cell, 360)
    return [row - 90, column - 180, row - 89, column - 179]


def _cell(south: int, west: int) -> int:
    return (south + 90) * 360 + (west + 180) % 360
