from typing import Any

from django.core.management.commands import flush

from licensing.core import triggers


class Command(flush.Command):
    """Django's own flush, which the triggers on frozen and append-only tables would stop."""

    def handle(self, *args: Any, **options: Any) -> None:
        triggers.drop(options["database"])
        try:
            super().handle(*args, **options)
        finally:
            triggers.install(options["database"])
