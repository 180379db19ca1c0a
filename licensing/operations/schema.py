"""Keeping the database's tables in step with the code."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from licensing.core import triggers
from licensing.core.errors import Refused


def require_current() -> None:
    """Set up an empty database. One that holds data is upgraded only when the operator asks."""
    with _one_at_a_time():
        applied = applied_migrations()
        refuse_newer(applied, "The database")
        if not applied:
            _migrate()
        elif _known_migrations() - applied:
            raise Refused(
                "The database needs upgrading. Run the `migrate` command, then try again."
            )
        else:
            triggers.install()  # a migration that failed has left them dropped


def upgrade() -> None:
    with _one_at_a_time():
        refuse_newer(applied_migrations(), "The database")
        # Even with nothing to apply, this restores the triggers that an interrupted run dropped.
        _migrate()


def is_current() -> bool:
    return _known_migrations() <= applied_migrations()


def applied_migrations() -> set[str]:
    return set(map(".".join, MigrationRecorder(connection).applied_migrations()))


def refuse_newer(applied: set[str], what: str) -> None:
    if unknown := applied - _known_migrations():
        raise Refused(
            f"{what} comes from a newer release (it has the migration {min(unknown)}). "
            "Upgrade Ruralradio first."
        )


@cache
def _known_migrations() -> set[str]:
    return set(map(".".join, MigrationLoader(None).disk_migrations))


def _migrate() -> None:
    call_command("migrate", interactive=False, verbosity=0)


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    with (settings.RURALRADIO_RUN_DIR / "migrate.lock").open("a") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield
