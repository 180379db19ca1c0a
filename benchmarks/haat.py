"""HAAT for a site, against SPLAT! on the same tiles."""

import gzip
import itertools
import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Result, Unavailable, duration, manage, medians, real_data, scratch
from licensing.reference.places import load_places
from licensing.reference.terrain import haat
from licensing.reference.tiles import load_tiles

_TILE = "N44W072.hgt"
_LATITUDE, _LONGITUDE, _HEIGHT_M = 44.4687, -71.2351, 30
_SITES_A_ROUND = 20
_AGREEMENT_M = 5


def run(quick: bool) -> Iterator[Result]:
    if not (shutil.which("splat") and shutil.which("srtm2sdf")):
        raise Unavailable("Install SPLAT!, which is Debian's package `splat`.")
    tile = real_data() / "terrain" / f"{_TILE}.gz"
    load_tiles([tile])
    load_places([real_data() / "borders"])
    folder = _splat_folder(tile)
    steps = itertools.count()

    def splat() -> None:
        # Its quickest way to a site report is a path analysis, here over 100 m.
        command = ["splat", "-t", "site.qth", "-r", "receiver.qth", "-metric"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)

    def service() -> None:
        for _ in range(_SITES_A_ROUND):
            # A new position each time, so that no answer comes from the cache.
            haat(_LATITUDE + next(steps) * 1e-4, _LONGITUDE, _HEIGHT_M)

    def command() -> None:
        manage("haat", _LATITUDE, _LONGITUDE, _HEIGHT_M)

    theirs, ours, started = medians(splat, service, command, rounds=3 if quick else 9)
    report = (folder / "site-site_report.txt").read_text(encoding="latin-1")
    stated = re.search(r"above average terrain: (\S+) meters", report)
    our_m = haat(_LATITUDE, _LONGITUDE, _HEIGHT_M).haat_m
    if not stated or abs(float(stated[1]) - our_m) > _AGREEMENT_M:
        raise RuntimeError(f"Our HAAT is {our_m} m, and SPLAT! says:\n{report}")
    ours /= _SITES_A_ROUND
    yield Result(
        "HAAT for a site, times as fast as SPLAT!",
        theirs / ours,
        f"SPLAT! {duration(theirs)}: its shortest run that gives a HAAT, which starts, parses its "
        "text tile from the page cache (most of the time) and reports on the site and on a 100 m "
        f"path. Ours {duration(ours)}: one call in a running process with the tile mapped, with "
        "its database query and the test for water and foreign land.",
        at_least=20,
    )
    yield Result(
        "The same as a command",
        theirs / started,
        f"`haat` in a new process takes {duration(started)}, nearly all of it to start Django.",
    )


def _splat_folder(tile: Path) -> Path:
    folder = scratch() / "splat"
    folder.mkdir(exist_ok=True)
    (folder / _TILE).write_bytes(gzip.decompress(tile.read_bytes()))
    subprocess.run(
        ["srtm2sdf", "-d", "/dev/null", _TILE], cwd=folder, check=True, capture_output=True
    )
    # SPLAT! counts longitude westward.
    for name, latitude in ("site", _LATITUDE), ("receiver", _LATITUDE + 0.001):
        lines = f"{name}\n{latitude}\n{-_LONGITUDE}\n{_HEIGHT_M} meters\n"
        (folder / f"{name}.qth").write_text(lines)
    return folder
