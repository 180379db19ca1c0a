import pytest


@pytest.fixture(autouse=True)
def home(transactional_db, settings, tmp_path):
    settings.RURALRADIO_HOME = tmp_path
    settings.MEDIA_ROOT = tmp_path / "exhibits"
