from celery import shared_task

from licensing.operations import health


@shared_task
def heartbeat() -> None:
    """Its arrival shows that beat, the broker and a worker are all alive."""
    health.record_heartbeat()
