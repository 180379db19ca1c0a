"""Runs done in this process, by the tasks that a worker would be sent."""

from licensing.casework.models import Letter
from licensing.core.models import FactChange
from licensing.revalidation import chunks, runs, tasks
from licensing.revalidation.models import Run
from licensing.revalidation.scope import Scope
from tests.builders import central_office, filing
from tests.casework.builders import make_license, make_submitted
from tests.reference.builders import AIRPORT, ENDS, nasr_folder

# A 40 m mast, 1.6 km from the runway of `airports()` and as high above the sea.
BY_THE_AIRPORT = {
    "latitude": 44.5,
    "longitude": -71.48,
    "state": "NH",
    "elevation_m": 305,
    "height_m": 40,
}


def loud(place=0, **office):
    """It passes, but for RURALRADIO_STRICT_22_659. Places are too far apart to conflict."""
    spot = {"latitude": 34 + 2 * (place % 5), "longitude": -116 + 3 * (place // 5)}
    return filing(central_office(**{"erp_w": 200, **spot, **office}))


def licensed(document=None):
    return _quietly(make_license(document=document or loud()))


def pending(document=None):
    return _quietly(make_submitted(document=document or loud()))


def airports(folder, latitude=44.5):
    shift = latitude - 44.5
    ends = [end | {"LAT_DECIMAL": f"{float(end['LAT_DECIMAL']) + shift}"} for end in ENDS]
    return nasr_folder(folder, airports=[AIRPORT | {"LAT_DECIMAL": str(latitude)}], ends=ends)


def planned(trial=None, **scope):
    run = runs.start_run_as_operator(Scope(**scope), trial)
    tasks.plan(run.pk)
    run.refresh_from_db()
    return run


def drain():
    for run in Run.objects.filter(status="queued"):
        tasks.plan(run.pk)
    while chunks.claimable().exists():
        tasks.work()


def revalidate(trial=None, **scope):
    run = planned(trial, **scope)
    drain()
    run.refresh_from_db()
    return run


def sweep():
    """The runs that a sweep starts, once they have finished."""
    known = list(Run.objects.values_list("pk", flat=True))
    tasks.sweep()
    drain()
    return list(Run.objects.exclude(pk__in=known))


def changes(run):
    return sorted((c.reference, c.station, c.rule, c.before, c.after) for c in run.changes.all())


def notices():
    return Letter.objects.filter(kind="flagged")


def _quietly(record):
    FactChange.objects.all().delete()
    return record
