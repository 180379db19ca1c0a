"""Seeded installations with real processes, and what benchmarks measure inside them."""

import json
import os
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from unittest.mock import patch

from django.db import connection

from benchmarks import harness
from licensing.casework.models import Check
from licensing.revalidation import runs, selectors
from licensing.revalidation.scope import Scope
from tests.processes import Deployment


@contextmanager
def deployed(stations: int, on_postgres: bool = False) -> Iterator[Deployment]:
    """On SQLite with the embedded broker, or on PostgreSQL with Redis."""
    server = os.environ.get(harness.POSTGRES_VARIABLE, "") if on_postgres else ""
    if on_postgres and not (server.startswith("postgres") and shutil.which("redis-server")):
        raise harness.Unavailable(
            "Install redis-server, and set DATABASE_URL to a PostgreSQL server on which scratch "
            "databases can be made."
        )
    with tempfile.TemporaryDirectory(dir=harness.scratch()) as folder:
        with patch.dict(os.environ, DATABASE_URL=server):
            deployment = Deployment(Path(folder))
        try:
            if on_postgres:
                deployment.redis()
                deployment.manage("load_airports", harness.airport_files())
                deployment.manage("seed_demo", "--stations", stations)
                inside(deployment, analyze)
            else:
                shutil.copytree(harness.seeded_home(stations), deployment.home)
            yield deployment
        finally:
            with patch.dict(os.environ, DATABASE_URL=server):
                deployment.close()


def inside(deployment: Deployment, function: Callable[..., Any], *arguments: object) -> Any:
    """Call one of our functions in a new process, on the deployment's database."""
    return json.loads(
        deployment.python(
            f"import json; from {function.__module__} import {function.__name__} as function; "
            f"print(json.dumps(function(*{arguments!r})))"
        )
    )


def analyze() -> None:
    """Give PostgreSQL the statistics that a register of any age would have."""
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")


def timed_run() -> float:
    """Seconds from asking for a full run to its last chunk. It must find nothing to write."""
    stored = Check.objects.count()
    run = runs.start_run_as_operator(Scope())
    while not run.finished_at:
        time.sleep(0.5)
        run.refresh_from_db()
    progress, written = selectors.progress(run), Check.objects.count() - stored
    if not 0 < progress.checked == progress.stations:
        raise RuntimeError(f"A run did not check every station: {progress}")
    if progress.changed or progress.errors or written:
        raise RuntimeError(f"A run on an unchanged register wrote {written} checks: {progress}")
    return (run.finished_at - run.created_at).total_seconds()
