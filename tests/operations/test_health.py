import time

import pytest
import time_machine
from django.db.migrations.recorder import MigrationRecorder

from licensing.celery import app
from licensing.operations.tasks import heartbeat


def test_health_needs_no_database(client):
    assert client.get("/health/").json() == {"status": "ok"}


@pytest.mark.django_db
def test_silent_workers_are_shown_but_filing_stays_ready(client):
    heartbeat()
    assert client.get("/ready/").json()["workers"] == "ok"
    with time_machine.travel(time.time() + 302):
        response = client.get("/ready/")
    assert (response.status_code, response.json()["workers"]) == (200, "silent")


@pytest.mark.django_db
def test_not_ready_until_migrated(client):
    MigrationRecorder.Migration.objects.filter(app="accounts").delete()
    response = client.get("/ready/")
    assert (response.status_code, response.json()["database"]) == (503, "needs migrating")


@pytest.mark.django_db
def test_not_ready_without_its_home(client, settings, tmp_path):
    settings.RURALRADIO_HOME = tmp_path / "unmounted"
    response = client.get("/ready/")
    assert (response.status_code, response.json()["storage"]) == (503, "unwritable")


@pytest.mark.django_db
def test_beat_names_only_tasks_that_exist(settings):
    app.loader.import_default_modules()
    assert {entry["task"] for entry in settings.CELERY_BEAT_SCHEDULE.values()} <= set(app.tasks)
