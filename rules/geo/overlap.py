"""Whether two contours overlap anywhere, and not only on the line between their sites."""

from math import cos, radians
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rules.facts import Radials
from rules.geo.contours import toward
from rules.numbers import TOLERANCE

_RADIALS = np.radians(np.arange(0, 361, 45))
_EVERY_DEGREE = np.radians(np.arange(360))
_TWO_DEGREES_FINELY = np.radians(np.linspace(-1, 1, 257))
# More than an outline can bulge between two of the fine samples.
_SAMPLING_MARGIN_KM = 0.02


class Path(NamedTuple):
    """From our site to theirs."""

    distance_km: float
    bearing_deg: float
    back_bearing_deg: float


def room_on_the_line(ours: Radials, theirs: Radials, path: Path) -> float:
    """As `room`, but it looks only between the two sites, and so may miss an overlap."""
    gap_km = path.distance_km + TOLERANCE - toward(theirs, path.back_bearing_deg)
    return min(1.0, max(0.0, gap_km / toward(ours, path.bearing_deg)))


def room(ours: Radials, theirs: Radials, path: Path) -> float:
    """1 if the contours do not overlap, and less if they do.

    Our contour must then shrink to this share of its size, or further, before it clears theirs.
    """
    if (share := room_on_the_line(ours, theirs, path)) < 1:
        return share
    facing_km = _extent_km(ours, path.bearing_deg) + _extent_km(theirs, path.back_bearing_deg)
    if path.distance_km + TOLERANCE >= facing_km:
        return 1.0

    shares = _shares(ours, theirs, path, _EVERY_DEGREE)
    if (least := shares.min()) < 1:
        return max(0.0, float(least))
    ring = np.concatenate((shares[-1:], shares, shares[:1]))
    closest = _EVERY_DEGREE[(shares <= ring[:-2]) & (shares <= ring[2:])]
    shares = _shares(ours, theirs, path, np.add.outer(closest, _TWO_DEGREES_FINELY))
    return min(1.0, max(0.0, float(shares.min())))


def _extent_km(contour: Radials, bearing_deg: float) -> float:
    """No point of the contour lies beyond a line drawn this far out, square to the bearing."""
    extent_km = 0.0
    for sector in range(8):
        off_deg = abs((45 * sector + 22.5 - bearing_deg + 180) % 360 - 180) - 22.5
        if off_deg < 90:
            reach_km = max(contour[sector], contour[(sector + 1) % 8])
            extent_km = max(
                extent_km, reach_km * cos(radians(off_deg)) if off_deg > 0 else reach_km
            )
    return extent_km


def _shares(
    ours: Radials, theirs: Radials, path: Path, azimuths: NDArray[np.float64]
) -> NDArray[np.float64]:
    """How far from us each point of their outline lies, over our contour's reach toward it.

    The plane's first axis runs from our site to theirs, so that meridians may converge.
    """
    reach_km = np.interp(azimuths % (2 * np.pi), _RADIALS, (*theirs, theirs[0]))
    turned = azimuths - np.radians(path.back_bearing_deg)
    ahead, right = path.distance_km - reach_km * np.cos(turned), -reach_km * np.sin(turned)
    bearings = (np.arctan2(right, ahead) + np.radians(path.bearing_deg)) % (2 * np.pi)
    our_reach_km = np.interp(bearings, _RADIALS, (*ours, ours[0]))
    return (np.hypot(ahead, right) - _SAMPLING_MARGIN_KM) / our_reach_km
