import pytest
from django.core.management import call_command
from django.db import IntegrityError, connection
from django.test.utils import CaptureQueriesContext

from licensing.core import triggers
from licensing.filings.models import Station
from licensing.operations import schema
from licensing.register.models import Event
from tests.casework.builders import elsewhere, make_submitted

pytestmark = pytest.mark.django_db(transaction=True)


def run(command, *arguments):
    """Returns the statements that made or dropped a trigger."""
    with CaptureQueriesContext(connection) as queries:
        call_command(command, *arguments, interactive=False, verbosity=0)
    return [query["sql"] for query in queries if "ruralradio_guard" in query["sql"]]


def assert_the_record_cannot_change():
    make_submitted()
    for change in (lambda: Station.objects.update(city="Ely"), Event.objects.all().delete):
        with pytest.raises(IntegrityError, match="cannot be changed"):
            change()


def test_flush_empties_frozen_tables_and_leaves_them_guarded():
    make_submitted()
    run("flush")
    assert not Station.objects.exists()
    assert_the_record_cannot_change()


def test_a_migration_runs_without_the_triggers_and_puts_them_back():
    assert run("migrate", "sessions", "zero")[0].startswith("DROP")
    run("migrate")
    assert_the_record_cannot_change()


def test_migrate_restores_the_triggers_that_an_interrupted_run_dropped():
    triggers.drop()
    run("migrate")
    assert_the_record_cannot_change()


def test_a_restart_with_nothing_to_migrate_locks_no_table_for_its_triggers():
    assert run("migrate") == []


def test_any_command_restores_the_triggers_that_a_failed_migration_dropped():
    triggers.drop()
    schema.require_current()
    assert_the_record_cannot_change()


def test_a_new_guard_joins_those_of_its_table_with_no_migration(monkeypatch):
    make_submitted()
    with monkeypatch.context() as patch:
        patch.setattr(triggers, "_guards", set(triggers._guards))
        triggers.forbid(Event, "INSERT", when="1 = 1", message="It's closed.")
        run("migrate")
    with pytest.raises(IntegrityError, match="It's closed"):
        make_submitted(document=elsewhere())
    with pytest.raises(IntegrityError, match="cannot be changed"):
        Event.objects.all().delete()
    run("migrate")
