"""An import's time and peak memory at ten times the file."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import ROOT, Result, duration, migrated_home, scratch
from rules.channels import OFFICE_CHANNELS
from tests.register.uls import files


def run(quick: bool) -> Iterator[Result]:
    small = 1_000 if quick else 3_000
    (small_s, small_mb), (large_s, large_mb) = _import(small), _import(10 * small)
    start_up_s, _ = _import(1)
    small_s, large_s = small_s - start_up_s, large_s - start_up_s
    sizes = f"{10 * small:,} and {small:,} made-up licenses, each a station with eight radials"
    yield Result(
        "Time at ten times the file",
        large_s / small_s,
        f"{duration(large_s)} against {duration(small_s)} for {sizes}. Each is the processor "
        "time of import_uls into an empty register, less that of importing one license.",
        at_most=12,
    )
    yield Result(
        "Peak memory at ten times the file",
        large_mb / small_mb,
        f"{large_mb:.0f} MB against {small_mb:.0f} MB, resident, for the same two processes.",
        at_most=1.3,
    )


def _import(licenses: int) -> tuple[float, float]:
    """The processor seconds and megabytes that a new process takes."""
    folder = scratch() / f"uls-{licenses}"
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(migrated_home(), folder / "home")
    # A child starts with its parent's peak memory, so the file is made in another process.
    path = folder / "l_paging.zip"
    writer = [sys.executable, "-m", __name__, str(path), str(licenses)]
    subprocess.run(writer, cwd=ROOT, check=True)
    command = [sys.executable, str(ROOT / "manage.py"), "import_uls", str(path), "--json"]
    environment = os.environ | {"RURALRADIO_HOME": str(folder / "home")}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as process:
        counts = json.loads(process.stdout.read())
        _, _, usage = os.wait4(process.pid, 0)
    seconds = usage.ru_utime + usage.ru_stime
    if (counts["added"], counts["skipped"]) != (licenses, 0):
        raise RuntimeError(f"the import lost records: {counts}")
    return seconds, usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)


def _write(path: Path, licenses: int) -> None:
    records = (
        files.record(
            n,
            f"K{n:06}",
            LO={20: 31 + n % 17, 21: n % 60, 24: 82 + n % 37, 25: n % 59},
            FR={11: OFFICE_CHANNELS[n % len(OFFICE_CHANNELS)]},
        )
        + files.radials(n, [40 + n % 100] * 8, [100] * 8)
        for n in range(1, licenses + 1)
    )
    files.write_zip(path, files.members(*records, weekly=True))


if __name__ == "__main__":
    _write(Path(sys.argv[1]), int(sys.argv[2]))
