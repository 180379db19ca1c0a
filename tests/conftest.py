import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.processes", "tests.rate_limits"]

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


@pytest.fixture(scope="module")
def chromium():
    from playwright.sync_api import sync_playwright

    executable = os.environ.get("RURALRADIO_TEST_CHROMIUM") or shutil.which("chromium")
    if not executable:
        pytest.fail("these tests need Chromium on PATH, or RURALRADIO_TEST_CHROMIUM")
    # Playwright keeps an event loop running in this thread, which the ORM takes for async code.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        browser = playwright.chromium.launch(executable_path=executable, args=["--disable-quic"])
        yield browser
        browser.close()
