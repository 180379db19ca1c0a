"""§1.959 Height above average terrain."""

from rules.derived import assumed_averages_m, radial_haat_m
from rules.facts import CARDINAL_RADIALS, Antenna, Radials
from rules.findings import PASS, REVIEW, Finding
from rules.numbers import exceeds, figure
from rules.registry import rule
from rules.subject import Subject

# How far a stated height may lie from the computed one, which is itself off by several meters.
ELEVATION_TOLERANCE_M = 30
HAAT_TOLERANCE_M = 15
RADIAL_TOLERANCE_M = 30
# How far a stated HAAT may lie from the mean of its own stated radials: room for rounding.
MEAN_TOLERANCE_M = 1


@rule(
    "1.959",
    "Height above average terrain",
    reads=[
        "site.elevation_m",
        "antenna.center_height_m",
        "antenna.haat_m",
        "antenna.radial_haat_m",
    ],
)
def average_terrain(subject: Subject) -> Finding | None:
    """HAAT is the center of radiation's height above the terrain from 3 to 16 km out, averaged
    over the eight cardinal radials. Stated heights are compared with any terrain that is loaded."""
    if doubt := _doubtful_elevation(subject):
        return doubt
    if subject.station.claims_subscriber_exemption:
        return None
    stated, antenna, site = subject.stated.antenna, subject.station.antenna, subject.station.site
    if antenna.haat_m is None:
        return _unknown(subject)
    if doubt := _not_the_mean(stated):
        return doubt

    terrain, sources = subject.surroundings.terrain, {}
    if terrain is not None:
        sources[terrain.name] = terrain.average_elevations_m(site.latitude, site.longitude)
    sources["the 3 m terrain that this county may assume"] = assumed_averages_m(site)
    findings = [
        _compare(antenna.haat_m, stated, computed, source)
        for source, averages_m in sources.items()
        if averages_m and (computed := radial_haat_m(site, antenna, averages_m))
    ]
    if findings:
        return next((finding for finding in findings if finding.outcome == PASS), findings[0])
    if any(sources.values()):
        return Finding(
            REVIEW,
            "The stated HAAT cannot be compared with the terrain without the antenna's height.",
            "Enter the height of the center of radiation above ground.",
            {"haat_m": antenna.haat_m, "verified": False},
            cause="antenna.center_height_m",
        )
    return Finding(
        PASS,
        f"The stated HAAT of {antenna.haat_m:,.1f} m stands. It is unverified, for no terrain is "
        "loaded around this site.",
        values={"haat_m": antenna.haat_m, "verified": False},
    )


def _unknown(subject: Subject) -> Finding:
    antenna = subject.station.antenna
    remedy, cause = "Enter HAAT on the eight radials.", "antenna.radial_haat_m"
    no_height = antenna.tip_height_m is None and antenna.center_height_m is None
    if no_height and subject.surroundings.terrain is not None:
        remedy = (
            "Enter the antenna's height, from which HAAT is computed where there is terrain, or "
            "HAAT on the eight radials."
        )
        cause = "antenna.tip_height_m"
    return Finding(
        REVIEW,
        "HAAT is not stated, and cannot be computed without terrain and the antenna's height.",
        remedy,
        {"haat_m": None, "verified": False},
        cause=cause,
    )


def _doubtful_elevation(subject: Subject) -> Finding | None:
    site, terrain = subject.stated.site, subject.surroundings.terrain
    if terrain is None or site.elevation_m is None:
        return None
    ground_m = terrain.elevation_m(site.latitude, site.longitude)
    if ground_m is None or not exceeds(abs(site.elevation_m - ground_m), ELEVATION_TOLERANCE_M):
        return None
    return Finding(
        REVIEW,
        f"The site's elevation is stated as {figure(site.elevation_m)} m, but is {ground_m:,.0f} m "
        f"by {terrain.name}.",
        "Check the coordinates, and that the elevation is in meters and not feet. Leave it blank "
        "to use the computed one.",
        {"elevation_m": site.elevation_m, "computed_elevation_m": ground_m, "verified": False},
        cause="site.elevation_m",
    )


def _not_the_mean(stated: Antenna) -> Finding | None:
    haat_m, radials = stated.haat_m, stated.radial_haat_m
    if haat_m is None or radials is None:
        return None
    mean_m = sum(radials) / 8
    if not exceeds(abs(haat_m - mean_m), MEAN_TOLERANCE_M):
        return None
    return Finding(
        REVIEW,
        f"HAAT is stated as {figure(haat_m)} m, but its eight radials average {mean_m:,.1f} m.",
        "Correct one of them, or leave HAAT blank to use the mean of the radials.",
        {"haat_m": haat_m, "computed_haat_m": mean_m, "verified": False},
        cause="antenna.haat_m",
    )


def _compare(haat_m: float, stated: Antenna, computed: Radials, source: str) -> Finding:
    computed_m = sum(computed) / 8
    values = {
        "haat_m": haat_m,
        "computed_haat_m": computed_m,
        "computed_radial_haat_m": list(computed),
        "terrain": source,
        "verified": False,
    }
    remedy = (
        "Check that it is in meters, and is the height above average terrain and not above sea "
        "level. Leave it blank to use the computed value."
    )
    if exceeds(abs(haat_m - computed_m), HAAT_TOLERANCE_M):
        message = f"HAAT is stated as {haat_m:,.1f} m, but is {computed_m:,.1f} m by {source}."
        cause = "antenna.radial_haat_m" if stated.haat_m is None else "antenna.haat_m"
        return Finding(REVIEW, message, remedy, values, cause=cause)
    radials = zip(CARDINAL_RADIALS, stated.radial_haat_m or computed, computed, strict=True)
    for azimuth, stated_m, radial_m in radials:
        if exceeds(abs(stated_m - radial_m), RADIAL_TOLERANCE_M):
            message = (
                f"HAAT on the {azimuth}° radial is stated as {figure(stated_m)} m, but is "
                f"{radial_m:,.1f} m by {source}."
            )
            return Finding(REVIEW, message, remedy, values, cause="antenna.radial_haat_m")
    if stated.haat_m is None and stated.radial_haat_m is None:
        message = f"HAAT is {computed_m:,.1f} m, computed from {source}."
    else:
        message = f"The stated HAAT of {haat_m:,.1f} m is near the {computed_m:,.1f} m of {source}."
    return Finding(PASS, message, "", {**values, "verified": True})
