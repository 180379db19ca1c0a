"""Rate limits are off in tests, but for those that a test turns on."""

import pytest


@pytest.fixture(autouse=True)
def _no_rate_limits(settings):
    settings.RURALRADIO_RATE_LIMITS = {}


@pytest.fixture
def rate_limit(settings, tmp_path):
    """Start from no requests: `rate_limit(check="2/m")`."""

    def limit(**rates):
        settings.RURALRADIO_RUN_DIR = tmp_path
        settings.RURALRADIO_RATE_LIMITS = {
            scope: (int(rate[:-2]), {"m": 60, "h": 3600}[rate[-1]]) for scope, rate in rates.items()
        }

    return limit
