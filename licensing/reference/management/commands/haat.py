import json
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from licensing.reference.terrain import haat
from rules.facts import CARDINAL_RADIALS


class Command(BaseCommand):
    help = "Compute height above average terrain (§1.959) from the loaded tiles."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("latitude", type=float, help="NAD83 decimal degrees")
        parser.add_argument("longitude", type=float, help="NAD83 decimal degrees; west is negative")
        parser.add_argument("height_m", type=float, help="center of radiation, m above ground")
        parser.add_argument(
            "--elevation-m", type=float, help="ground, m above sea level; default: from the tiles"
        )
        parser.add_argument("--json", action="store_true", help="print one line of JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        result = haat(*(options[n] for n in ("latitude", "longitude", "height_m", "elevation_m")))
        if options["json"]:
            self.stdout.write(json.dumps(result.as_json()))
            return
        self.stdout.write(f"HAAT {result.haat_m:.1f} m")
        self.stdout.write(f"Ground {result.elevation_m:.1f} m above sea level")
        self.stdout.write(f"From {result.terrain}\n\nRadial  Average terrain, m  HAAT, m")
        for azimuth, average, height in zip(
            CARDINAL_RADIALS, result.radial_average_terrain_m, result.radial_haat_m, strict=True
        ):
            self.stdout.write(f"{azimuth:>5}°  {average:>18.1f}  {height:>7.1f}")
