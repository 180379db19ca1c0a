import pytest

from tests.builders import make_draft


@pytest.fixture(autouse=True)
def home(db, settings, tmp_path):
    settings.RURALRADIO_HOME = tmp_path
    settings.MEDIA_ROOT = tmp_path / "exhibits"


@pytest.fixture
def draft():
    return make_draft()
