"""Sixteen clients submitting as fast as they can, while a worker revalidates the register."""

import json
import time
import uuid
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from http.client import HTTPConnection, HTTPException
from itertools import cycle
from statistics import median, quantiles
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from benchmarks import samples
from benchmarks.deployments import deployed, inside
from benchmarks.harness import Result, duration
from licensing.filings.models import Application
from licensing.revalidation import runs
from licensing.revalidation.models import Chunk, Fault, Run
from licensing.revalidation.scope import Scope
from tests.accounts.builders import make_member, make_token

_CLIENTS = 16
_RUNS = 60
_MARK = "Load test "


class _Reply(NamedTuple):
    mark: str
    status: int  # 0 for a broken connection
    file_number: str
    seconds: float


def run(quick: bool) -> Iterator[Result]:
    stations, seconds = (1_000, 10) if quick else (10_000, 60)
    for database in ("SQLite", "PostgreSQL"):
        with deployed(stations, on_postgres=database == "PostgreSQL") as deployment:
            server = deployment.serve(RURALRADIO_RATE_LIMITS="off")
            tokens, filings, started = inside(deployment, prepare)
            client = partial(_submit, urlsplit(server.url).netloc, time.monotonic() + seconds)
            with ThreadPoolExecutor(_CLIENTS) as pool:
                shares = (filings[number::_CLIENTS] for number in range(_CLIENTS))
                replies = [reply for sent in pool.map(client, tokens, shares) for reply in sent]
            filed, rechecked, still_running = inside(deployment, outcome, started)
        if not (rechecked and still_running):
            raise RuntimeError("The worker was not revalidating all the while.")
        yield _result(database, seconds, replies, filed, rechecked)


def prepare() -> tuple[list[str], list[dict[str, Any]], float]:
    """Accounts and filings, and more full runs than a worker can do in the time."""
    tokens = [make_token(make_member()) for _ in range(_CLIENTS)]
    filings = samples.five_station_filings(_CLIENTS * 20)
    for _ in range(_RUNS):
        runs.start_run_as_operator(Scope())
    while Run.objects.filter(planned_at=None).exists():
        time.sleep(0.2)
    return tokens, filings, time.time()


def outcome(started: float) -> tuple[list[Any], int, bool]:
    if fault := Fault.objects.first():
        raise RuntimeError(f"A run could not check {fault.reference}: {fault}")
    filed = Application.objects.filter(submitted__statement__startswith=_MARK)
    chunks = Chunk.objects.exclude(finished_at=None).values_list("finished_at", "stations")
    return (
        list(filed.values_list("submitted__statement", "file_number")),
        sum(stations for at, stations in chunks if at and at.timestamp() > started),
        Run.objects.filter(finished_at=None).exists(),
    )


def _submit(address: str, until: float, token: str, filings: list[dict[str, Any]]) -> list[_Reply]:
    replies = []
    for filing in cycle(filings):
        if (start := time.monotonic()) > until:
            break
        key = str(uuid.uuid4())
        body = {"filing": filing | {"statement": _MARK + key}, "signature": {"name": "A. Signer"}}
        headers = {
            "Authorization": f"Bearer {token}",
            "Content-Type": "application/json",
            "Idempotency-Key": key,
        }
        try:
            with closing(HTTPConnection(address, timeout=60)) as connection:
                connection.request("POST", "/api/v1/submissions/", json.dumps(body), headers)
                response = connection.getresponse()
                status, content = response.status, response.read()
        except (OSError, HTTPException):
            status = 0
        file_number = json.loads(content)["file_number"] if status == 201 else ""
        replies.append(_Reply(_MARK + key, status, file_number, time.monotonic() - start))
    return replies


def _result(
    database: str, seconds: int, replies: list[_Reply], filed: list[Any], rechecked: int
) -> Result:
    acknowledged = {(reply.mark, reply.file_number) for reply in replies if reply.status == 201}
    lost = len(acknowledged - set(map(tuple, filed)))
    doubled = len(filed) - min((len(set(each)) for each in zip(*filed, strict=True)), default=0)
    others = Counter(reply.status for reply in replies if reply.status != 201)
    times = [reply.seconds for reply in replies]
    return Result(
        f"Failed, lost or doubled filings in a thousand, on {database}",
        1000 * (others.total() + lost + doubled) / len(replies),
        f"{_CLIENTS} clients sent {len(replies):,} five-station filings to `serve` in {seconds} s, "
        "with rate limits off, "
        f"while its worker revalidated {rechecked:,} stations. Replies other than 201: "
        f"{dict(others) or 'none'}; {lost} lost, {doubled} doubled. "
        f"Median {duration(median(times))}, "
        f"99th percentile {duration(quantiles(times, n=100, method='inclusive')[98])}.",
        at_most=0,
    )
