"""Routes for a load balancer or a monitor."""

import logging
import os
import shutil

from django.conf import settings
from django.core.cache import cache
from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from licensing.core.access import public
from licensing.operations import schema

logger = logging.getLogger(__name__)

_HEARTBEAT = "worker-heartbeat"
_SILENT_AFTER_SECONDS = 300
_LEAST_FREE_BYTES = 50 * 2**20


@public
@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"status": "ok"})


@public
@require_safe
@never_cache
def ready(request: HttpRequest) -> JsonResponse:
    """Whether a filing could be saved. Filing needs no worker, so their silence is only shown."""
    database, workers = _database_and_workers()
    storage = _storage()
    is_ready = database == storage == "ok"
    status = "ok" if is_ready else "unavailable"
    report = {"status": status, "database": database, "storage": storage, "workers": workers}
    return JsonResponse(report, status=200 if is_ready else 503)


def record_heartbeat() -> None:
    cache.set(_HEARTBEAT, True, _SILENT_AFTER_SECONDS)


def _database_and_workers() -> tuple[str, str]:
    try:
        if not schema.is_current():
            return "needs migrating", "unknown"
        return "ok", "ok" if cache.get(_HEARTBEAT) else "silent"
    except Error as error:
        logger.error("The database is out of reach: %s", error)
        return "unreachable", "unknown"


def _storage() -> str:
    if not os.access(settings.RURALRADIO_HOME, os.W_OK):
        return "unwritable"
    return "ok" if shutil.disk_usage(settings.RURALRADIO_HOME).free > _LEAST_FREE_BYTES else "full"
