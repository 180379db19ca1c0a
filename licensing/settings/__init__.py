"""Settings, one module a subject. docs/settings.md lists what an operator can set."""

from licensing.settings.api import *  # noqa: F403
from licensing.settings.auth import *  # noqa: F403
from licensing.settings.base import *  # noqa: F403
from licensing.settings.casework import *  # noqa: F403
from licensing.settings.database import *  # noqa: F403
from licensing.settings.mail import *  # noqa: F403
from licensing.settings.queue import *  # noqa: F403
from licensing.settings.reference import *  # noqa: F403
from licensing.settings.revalidation import *  # noqa: F403
from licensing.settings.security import *  # noqa: F403
