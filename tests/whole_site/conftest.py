import pytest

from tests.whole_site.world import World


@pytest.fixture
def world():
    return World()
