"""The entry point that `ruralradio` and `manage.py` share."""

import os
import sys

from django.core.management import execute_from_command_line


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "licensing.settings")
    execute_from_command_line(sys.argv)
