from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from licensing.reference.management.base import ReferenceCommand
from licensing.reference.tiles import load_tiles


class Command(ReferenceCommand):
    help = "Add SRTM terrain tiles, replacing any of the same name."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "paths", nargs="+", type=Path, help=".hgt, .hgt.gz or .hgt.zip files, or their folder"
        )

    def handle(self, *args: Any, paths: list[Path], **options: Any) -> None:
        self.stdout.write(f"Loaded {', '.join(load_tiles(paths))}.")
