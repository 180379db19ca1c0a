import os
from typing import Any

from django.core.management.base import BaseCommand

from licensing.core import workers


class Command(BaseCommand):
    help = "Run one more Celery worker, on this machine or another. It does one task at a time."

    def handle(self, **options: Any) -> None:
        self.stdout.write("Starting a worker (Ctrl+C stops it).")
        self.stdout.flush()
        os.execve(workers.WORKER[0], workers.WORKER, workers.environment())
