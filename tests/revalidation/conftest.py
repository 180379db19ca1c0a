import pytest


@pytest.fixture
def tighten(settings):
    """Change the rulebook so that a `loud` filing fails §22.659(a), or change it back."""

    def tighten(strict=True):
        settings.RURALRADIO_STRICT_22_659 = strict

    return tighten
