"""The live check of one station, in a filing of 500 subscribers and in one of five stations."""

import logging
from collections.abc import Callable, Iterator

from django.test import Client
from django.urls import reverse

from benchmarks.harness import Result, airport_files, duration, medians
from licensing.filings.models import Application
from licensing.reference.airports import load_airports
from tests.builders import central_office, filing, make_draft, subscriber

SUBSCRIBERS = 500


def run(quick: bool) -> Iterator[Result]:
    logging.disable(logging.INFO)
    load_airports(airport_files())
    small, large = _system(4), _system(SUBSCRIBERS)
    for name, mhz, what in (("Home 2", 157.77, "subscriber"), ("Office", 152.51, "central office")):
        checks = (_live_check(draft, name, mhz) for draft in (small, large))
        few, many = medians(*checks, rounds=9 if quick else 41)
        yield Result(
            f"Live check of a {what}, {SUBSCRIBERS} subscribers against 4",
            many / few,
            f"{duration(many)} against {duration(few)}. Each is the whole request, without a "
            "socket: the session, reading the form, all rules with airports loaded, and the HTML.",
            at_most=3,
        )


def _system(subscribers: int) -> Application:
    homes = [
        subscriber(f"Home {n}", latitude=38.5 + n % 25 / 100, longitude=-115.5 + n // 25 / 80)
        for n in range(subscribers)
    ]
    return make_draft(document=filing(central_office(), *homes))


def _live_check(draft: Application, name: str, mhz: float) -> Callable[[], None]:
    client = Client(HTTP_HOST="localhost")
    client.force_login(draft.created_by)
    station = draft.current.stations.get(name=name)
    url = reverse("drafts:live_check", args=[draft.pk, station.pk, "channels"])
    form = {
        "revision": station.revision,
        "transmitters-TOTAL_FORMS": 1,
        "transmitters-INITIAL_FORMS": 1,
        "transmitters-0-frequency_mhz": mhz,
        "transmitters-0-erp_w": 55,
    }

    def check() -> None:
        if "to spare" not in client.post(url, form).text:
            raise RuntimeError(f"The live check of {name} gave no margin.")

    return check
