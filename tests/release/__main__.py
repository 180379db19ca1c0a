"""`python -m tests.release VERSION` records what later releases are held to."""

import os
import sys

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()

from tests.release import keep_data, public_names  # noqa: E402

keep_data.release(sys.argv[1])
public_names.release()
