"""The Ruralradio Django project. Its Python modules are internal; see docs/compatibility.md."""

from licensing.celery import app as celery_app

__all__ = ["celery_app"]
