import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.browser", "tests.processes", "tests.rate_limits"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("fuzz", deadline=None, max_examples=100_000, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real_data():
    """The folder of real FAA, FCC, terrain and antenna files, which are not ours to ship."""
    default = Path(__file__).resolve().parents[2] / "shared" / "data"
    folder = Path(os.environ.get("RURALRADIO_TEST_DATA", default))
    if not folder.is_dir():
        pytest.skip("no real data files: set RURALRADIO_TEST_DATA to their folder")
    return folder


def pytest_make_parametrize_id(val, argname):
    # A zip's bytes hold the time, and parallel workers must agree on every test's name.
    return argname if isinstance(val, bytes) else None
