import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "licensing.settings")

app = Celery("ruralradio")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
