"""Hints to the workers. The database holds the work, and sweeps find what a hint misses."""

import logging
from typing import Any

from celery import Task
from django.db import transaction

logger = logging.getLogger(__name__)


def hint(task: "Task[Any, Any]", *args: object) -> None:
    """Queue a task once the current transaction commits, and carry on if the broker is down."""

    def send() -> None:
        try:
            task.apply_async(args, retry=False)
        except Exception as error:
            logger.warning("Could not queue %s; it waits for the next sweep: %s", task.name, error)

    transaction.on_commit(send)
