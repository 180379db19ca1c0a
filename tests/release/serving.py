"""A deployment of the kept data, and a caller of its API."""

import sys

import requests

from tests.processes import ROOT

_SECRET_KEY = "a made-up key, for the made-up data that the tests keep, and nothing else"


def configure(deployment):
    deployment.env.pop("DATABASE_URL", None)  # the backups are of SQLite
    deployment.env |= {"RURALRADIO_SECRET_KEY": _SECRET_KEY, "RURALRADIO_RATE_LIMITS": "off"}


def serve_without_workers(deployment):
    """They would apply the deadlines that have passed since, and so add to the record."""
    gunicorn = [sys.executable, "-m", "gunicorn", "--no-control-socket", "--bind=127.0.0.1:0"]
    server = deployment.start([*gunicorn, f"--chdir={ROOT}", "licensing.wsgi"])
    return server.wait_for(r"Listening at: (\S+)")[1]


class Client(requests.Session):
    """It takes paths, and raises for a reply that is an error."""

    def __init__(self, url, token=None):
        super().__init__()
        self.url, self.trust_env = url, False
        if token:
            self.headers["Authorization"] = f"Bearer {token}"

    def request(self, method, path, **options):
        reply = super().request(method, self.url + path, **options)
        reply.raise_for_status()
        return reply

    def results(self, path):
        return self.get(path).json()["results"]
