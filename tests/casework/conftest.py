import pytest

from tests.accounts.builders import make_staff
from tests.casework.builders import noon_on


@pytest.fixture
def reviewer(db):
    return make_staff()


@pytest.fixture
def on(time_machine):
    """Move the clock to noon on a day."""
    return lambda day: time_machine.move_to(noon_on(day))
