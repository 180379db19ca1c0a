from celery import shared_task

from licensing.reference import tiles


@shared_task
def download_tile(name: str) -> None:
    tiles.download_tile(name)
