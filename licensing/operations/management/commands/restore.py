from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from licensing.operations import backups


class Command(BaseCommand):
    help = "Put back what `backup` wrote."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path)
        parser.add_argument("--replace", action="store_true", help="overwrite the data here now")

    def handle(self, *, path: Path, replace: bool, **options: Any) -> None:
        for line in backups.restore(path, replace=replace):
            self.stdout.write(line)
