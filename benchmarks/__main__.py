"""Run the benchmarks, each in its own process and scratch home."""

import argparse
import multiprocessing
import os
import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks import harness

FIRST = "airports"


def main() -> int:
    known = _benchmarks()
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(known)}")
    parser.add_argument("--quick", action="store_true", help="small sizes, to try a change")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="reuse seeded homes from here")
    options = parser.parse_args()
    if unknown := sorted(set(options.names) - set(known)):
        parser.error(f"no benchmark {', '.join(unknown)}; choose from {', '.join(known)}")

    # Benchmarks overwrite their database, so they never get the operator's.
    os.environ[harness.POSTGRES_VARIABLE] = os.environ.pop("DATABASE_URL", "")
    os.environ.pop("CELERY_BROKER_URL", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "licensing.settings"
    with tempfile.TemporaryDirectory(prefix="ruralradio-bench-") as folder:
        scratch = (options.keep or Path(folder)).resolve()
        scratch.mkdir(parents=True, exist_ok=True)
        os.environ[harness.SCRATCH_VARIABLE] = str(scratch)
        failed = [name for name in options.names or known if not _isolated(name, options.quick)]
    if failed:
        print(f"\nFailed or missed a goal: {', '.join(failed)}")
    return 1 if failed else 0


def _benchmarks() -> list[str]:
    modules = Path(__file__).parent.glob("*.py")
    names = [path.stem for path in modules if "\ndef run(quick" in path.read_text("utf-8")]
    return sorted(names, key=lambda name: (name != FIRST, name))


def _isolated(name: str, quick: bool) -> bool:
    print(f"\n{name}", flush=True)
    with tempfile.TemporaryDirectory(dir=harness.scratch()) as folder:
        home = shutil.copytree(harness.migrated_home(), Path(folder) / "home")
        process = multiprocessing.get_context("spawn").Process(
            target=harness.report, args=(name, quick, home)
        )
        process.start()
        process.join()
    return process.exitcode == 0


if __name__ == "__main__":
    sys.exit(main())
