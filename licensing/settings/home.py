"""The environment, and the folder that holds all state."""

from pathlib import Path

import environ

env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parent.parent
_in_checkout = (PACKAGE_DIR.parent / "manage.py").exists()
_default_home = (PACKAGE_DIR.parent if _in_checkout else Path.home()) / ".ruralradio"

HOME = Path(env.str("RURALRADIO_HOME", "") or _default_home).expanduser().resolve()
HOME.mkdir(mode=0o700, parents=True, exist_ok=True)

# The wheel carries the templates inside the package.
TEMPLATE_DIR = (PACKAGE_DIR.parent if _in_checkout else PACKAGE_DIR) / "templates"
