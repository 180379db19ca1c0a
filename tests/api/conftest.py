import pytest

from tests.accounts.builders import make_member
from tests.api.caller import Caller
from tests.builders import make_draft


@pytest.fixture
def stranger(db):
    return Caller()


@pytest.fixture
def api(db):
    return Caller(make_member())


@pytest.fixture
def draft(api):
    """The address of a clean draft of the caller's."""
    return f"applications/{make_draft(api.user).pk}/"


@pytest.fixture
def office(api, draft):
    return f"stations/{api.get(f'{draft}stations/')['results'][0]['id']}/"
