from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from licensing.reference.datums import load_grids


class Command(BaseCommand):
    help = "Load NOAA's grids for converting NAD27 positions to NAD83."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "paths", nargs="*", type=Path, help="grid files or their folder; without any, download"
        )

    def handle(self, *args: Any, paths: list[Path], **options: Any) -> None:
        for grid in load_grids(paths):
            self.stdout.write(f"Loaded {grid.file_name}, for {grid.region}.")
