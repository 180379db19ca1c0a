"""Each queue, case and search page, with 1,000 stations in the register and with 100,000."""

import logging
import shutil
import statistics
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext, override_settings
from django.urls import reverse

from benchmarks.harness import Result, duration, medians, seeded_home, use_register
from licensing.accounts.models import User
from licensing.filings.models import Application
from licensing.register.models import License
from licensing.review.queues import QUEUES

SMALL = 1_000
_TURNS = 3
_NO_SUCH_NAME = "zyzzyva"


def run(quick: bool) -> Iterator[Result]:
    large = 10_000 if quick else 100_000
    use_register(SMALL)
    databases = {SMALL: Path(connection.settings_dict["NAME"])}
    databases[large] = settings.RURALRADIO_HOME / "large.sqlite3"
    shutil.copy(seeded_home(large) / databases[SMALL].name, databases[large])

    seconds: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    queries: dict[str, dict[int, int]] = defaultdict(dict)
    logging.disable(logging.INFO)
    with override_settings(RURALRADIO_DEMO=True, RURALRADIO_RATE_LIMITS={}):
        # The two registers take turns, to share any noise.
        for size in [SMALL, large] * _TURNS:
            connection.close()
            connection.settings_dict["NAME"] = str(databases[size])
            for name, client, url in _pages():
                lap, queries[name][size] = _visit(client, url)
                seconds[name][size].append(lap)
                found_nothing = b"No station matches" in client.get(url).content
                if size == large and found_nothing != url.endswith(_NO_SUCH_NAME):
                    raise RuntimeError(f"{url} did not find what it was meant to")

    for name, laps in seconds.items():
        few, many = (statistics.median(laps[size]) for size in (SMALL, large))
        if queries[name][large] > queries[name][SMALL]:
            raise RuntimeError(f"{name} takes more queries in the larger register: {queries[name]}")
        yield Result(
            name,
            many / few,
            f"{duration(many)} with {large:,} stations, {duration(few)} with {SMALL:,}; queries "
            f"{queries[name][large]} and {queries[name][SMALL]}. The whole request, in process.",
            at_most=2,
        )


def _visit(client: Client, url: str) -> tuple[float, int]:
    def get() -> None:
        if (status := client.get(url).status_code) != 200:
            raise RuntimeError(f"{url} answered {status}")

    (seconds,) = medians(get)
    with CaptureQueriesContext(connection) as captured:
        get()
    return seconds, len(captured)


def _pages() -> Iterator[tuple[str, Client, str]]:
    stranger, reviewer = Client(SERVER_NAME="localhost"), Client(SERVER_NAME="localhost")
    reviewer.force_login(User.objects.get(email="reviewer@example.com"))
    # The demo's own cases, which are the same at any size.
    case = Application.objects.get(submitted__stations__name="Trementina")
    license = License.objects.get(supplement__stations__name="Quemado")

    searches = {
        "latest": "",
        "call sign": f"call_sign={license.call_sign}",
        "rare licensee": "licensee=mesa",
        "common licensee": "licensee=telephone",
        "frequency": "frequency_mhz=152.51",
        "state": "state=TX",
        "county": "county=Catron",
        "class": "station_class=relay",
        "state and class": "state=VT&station_class=central_office",
        "distance": "latitude=34.3&longitude=-105.6&radius_km=200",
        "nothing found": f"licensee={_NO_SUCH_NAME}",
    }
    for name, query in searches.items():
        yield f"Search, {name}", stranger, f"{reverse('public:search')}?{query}"
    yield "Public notices", stranger, reverse("public:notices")
    yield "Public license", stranger, reverse("public:license", args=[license.call_sign])
    yield "Public application", stranger, reverse("public:application", args=[case.file_number])

    cases = reverse("admin:filings_application_changelist")
    yield "Reviewer's home", reviewer, reverse("admin:index")
    for key, queue in QUEUES.items():
        yield f"Queue, {queue.title.lower()}", reviewer, f"{cases}?queue={key}"
    yield "Reviewer's search", reviewer, f"{cases}?q=mesa"
    yield "Case", reviewer, reverse("admin:filings_application_change", args=[case.pk])
    yield "Licenses", reviewer, reverse("admin:register_license_changelist")
    yield "Subscriber stations", reviewer, reverse("admin:filings_subscriberstation_changelist")
