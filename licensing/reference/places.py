"""Loading county outlines and the borders with Canada and Mexico."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import shapely
from django.db import transaction
from shapely.geometry.base import BaseGeometry

from licensing.core.errors import Invalid, Problem
from licensing.core.models import FactChange
from licensing.reference import storage
from licensing.reference.models import Dataset
from licensing.reference.readers.files import read_files
from licensing.reference.readers.outlines import Outlines, is_outline_file, read_outlines
from rules.geo.places import Border, Counties
from rules.surroundings import County

BORDER_KINDS = {"CA": Dataset.Kind.CANADA_BORDER, "MX": Dataset.Kind.MEXICO_BORDER}
_COUNTRIES = {"CA": "Canada", "MX": "Mexico"}
# Whole millionths of a degree are finer than any outline, and half the size of floats.
_PER_DEGREE = 1_000_000


def load_places(paths: Sequence[Path]) -> list[str]:
    """Replace the counties, and each border, that these files hold. Returns what was loaded."""
    outlines = Outlines([], {})
    for path in paths:
        files = list(read_files(path, is_outline_file))
        if not files:
            raise Invalid(Problem(str(path), "It holds no GeoJSON or KML file."))
        for file in files:
            read_outlines(file, outlines)

    editions = {}
    if outlines.counties:
        count = len({county for county, _ in outlines.counties})
        editions[Dataset.Kind.COUNTIES] = _pack(outlines.counties), f"{count:,} county outlines"
    for country, lines in sorted(outlines.borders.items()):
        content = shapely.MultiLineString([shapely.get_coordinates(line) for line in lines]).wkb
        editions[BORDER_KINDS[country]] = content, f"the border with {_COUNTRIES[country]}"

    with transaction.atomic():
        changed = [
            summary
            for kind, (content, summary) in editions.items()
            if storage.replace(storage.lock(kind), content, summary)
        ]
        if changed:
            description = f"Loaded {', '.join(changed)}"
            FactChange.objects.create(kind=FactChange.Kind.PLACES, description=description)
    return [summary for _, summary in editions.values()]


def open_counties(content: bytes) -> Counties:
    bundle = storage.Bundle(content)
    names = [County(name, state) for name, state in bundle.header["names"]]

    def outline(piece: int) -> BaseGeometry:
        points = np.frombuffer(bundle[piece + 1], dtype="<i4").reshape(-1, 2) / _PER_DEGREE
        shell, *holes = np.split(points, bundle.header["hole_starts"][piece])
        return shapely.Polygon(shell, holes)

    return Counties(names, np.frombuffer(bundle[0], dtype="<f8").reshape(-1, 4), outline)


def open_border(content: bytes) -> Border:
    return Border(shapely.from_wkb(content))


def _pack(pieces: list[tuple[County, BaseGeometry]]) -> bytes:
    polygons = [polygon for _, polygon in pieces]
    ring_sizes = (shapely.get_num_coordinates(shapely.get_rings(p)) for p in polygons)
    header = {
        "names": [county for county, _ in pieces],
        "hole_starts": [np.cumsum(sizes)[:-1].tolist() for sizes in ring_sizes],
    }
    points = (np.rint(shapely.get_coordinates(p) * _PER_DEGREE).astype("<i4") for p in polygons)
    boxes = shapely.bounds(polygons).astype("<f8")
    return storage.Bundle.pack(header, (array.tobytes() for array in (boxes, *points)))
