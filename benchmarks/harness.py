"""What benchmarks share: results, timing, and a seeded register.

A benchmark is a module here with `run(quick: bool) -> Iterator[Result]`. It is imported in a
process of its own, with Django set up on an empty, migrated home that is thrown away afterward.
"""

import importlib
import os
import shutil
import statistics
import subprocess
import sys
import textwrap
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import django

ROOT = Path(__file__).resolve().parent.parent
SCRATCH_VARIABLE = "BENCHMARK_SCRATCH"
POSTGRES_VARIABLE = "BENCHMARK_POSTGRES"


@dataclass(frozen=True)
class Result:
    name: str
    ratio: float
    detail: str  # both measurements, and what each side includes
    at_most: float | None = None
    at_least: float | None = None

    @property
    def met(self) -> bool:
        over = self.at_most is not None and self.ratio > self.at_most
        under = self.at_least is not None and self.ratio < self.at_least
        return not (over or under)

    def __str__(self) -> str:
        bounds = {"at most": self.at_most, "at least": self.at_least}
        goal = ", ".join(f"{word} {bound:g}" for word, bound in bounds.items() if bound is not None)
        verdict = f" (goal: {goal}; {'met' if self.met else 'MISSED'})" if goal else ""
        detail = textwrap.fill(self.detail, 100, initial_indent="    ", subsequent_indent="    ")
        return f"  {self.name}: {self.ratio:.2f}{verdict}\n{detail}"


class Unavailable(Exception):
    """The machine lacks something that the rest of a benchmark needs. Say how to get it."""


def report(name: str, quick: bool, home: Path) -> None:
    """Run one benchmark in this process, print its results, and exit 1 if any misses its goal."""
    os.environ["RURALRADIO_HOME"] = str(home)
    django.setup()
    missed = False
    try:
        for result in importlib.import_module(f"benchmarks.{name}").run(quick):
            print(result, flush=True)
            missed |= not result.met
    except Unavailable as reason:
        print(f"  Not measured. {reason}", flush=True)
    sys.exit(missed)


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(*works: Callable[[], object], rounds: int = 9) -> list[float]:
    """The median seconds of each work, after a warm-up. They take turns, to share any noise."""
    for work in works:
        work()
    laps = [[timed(work) for work in works] for _ in range(rounds)]
    return [statistics.median(times) for times in zip(*laps, strict=True)]


def duration(seconds: float) -> str:
    if seconds < 0.001:
        return f"{seconds * 1e6:.1f} µs"
    return f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.1f} s"


def scratch() -> Path:
    """A folder that all the benchmarks of one run share."""
    return Path(os.environ[SCRATCH_VARIABLE])


def real_data() -> Path:
    folder = Path(os.environ.get("RURALRADIO_TEST_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        raise Unavailable("Set RURALRADIO_TEST_DATA to the folder of real FAA and terrain files.")
    return folder


def airport_files() -> Path:
    """The FAA's files with all public-use aerodromes."""
    return real_data() / "faa" / "public-use-2010"


def manage(*arguments: object, **environment: str) -> str:
    """Run a command in a new process, and return what it printed."""
    command = [sys.executable, str(ROOT / "manage.py"), *map(str, arguments)]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{arguments[0]} exited {done.returncode}: {done.stderr[-2000:]}")
    return done.stdout


def migrated_home() -> Path:
    return _made_once("migrated", None, lambda home: manage("migrate", RURALRADIO_HOME=home))


def seeded_home(stations: int) -> Path:
    """A home with the airports and `seed_demo --stations`. It is shared: change only a copy."""

    def seed(home: str) -> None:
        manage("load_airports", airport_files(), RURALRADIO_HOME=home)
        seconds = timed(lambda: manage("seed_demo", "--stations", stations, RURALRADIO_HOME=home))
        print(f"    (seed_demo --stations {stations} took {duration(seconds)})", flush=True)

    return _made_once(f"seeded-{stations}", migrated_home(), seed)


def use_register(stations: int) -> None:
    """Replace this process's home, and so its database, with a copy of a seeded one."""
    from django.conf import settings
    from django.db import connections

    seeded = seeded_home(stations)
    connections.close_all()
    shutil.rmtree(settings.RURALRADIO_HOME)
    shutil.copytree(seeded, settings.RURALRADIO_HOME)


def _made_once(name: str, start_from: Path | None, make: Callable[[str], object]) -> Path:
    home = scratch() / name
    if not home.exists():
        unfinished = scratch() / f"{name}.unfinished"
        shutil.rmtree(unfinished, ignore_errors=True)
        if start_from:
            shutil.copytree(start_from, unfinished)
        make(str(unfinished))
        unfinished.rename(home)
    return home
