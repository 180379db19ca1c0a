"""The product's settings in a scratch home. DATABASE_URL still picks the database."""

import atexit
import os
import shutil
import tempfile

_home = tempfile.mkdtemp(prefix="ruralradio-test-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
os.environ["RURALRADIO_HOME"] = _home

from licensing.settings import *  # noqa: E402, F403
from licensing.settings import DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that threads get real connections and real locks.
    DATABASES["default"]["TEST"] = {"NAME": f"{_home}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
