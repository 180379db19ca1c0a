from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from licensing.reference.tiles import load_tiles


class Command(BaseCommand):
    help = "Add SRTM terrain tiles, replacing any of the same name."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "paths", nargs="+", type=Path, help=".hgt, .hgt.gz or .hgt.zip files, or their folder"
        )

    def handle(self, *args: Any, paths: list[Path], **options: Any) -> None:
        self.stdout.write(f"Loaded {', '.join(load_tiles(paths))}.")
