from typing import Any

from django.core.management.base import BaseCommand, CommandError

from licensing.core.errors import Refused


class ReferenceCommand(BaseCommand):
    """Prints a refusal as a sentence, and exits 1."""

    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except Refused as refusal:
            raise CommandError(str(refusal)) from refusal
