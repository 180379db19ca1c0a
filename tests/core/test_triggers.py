import pytest
from django.core.management import call_command
from django.db import IntegrityError

from licensing.filings.models import Station
from licensing.register.models import Event
from tests.casework.builders import elsewhere, make_submitted


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("command", ["flush", "migrate"])
def test_the_triggers_outlast_a_command_that_drops_them(command):
    make_submitted()
    call_command(command, interactive=False, verbosity=0)
    make_submitted(document=elsewhere())
    for change in (lambda: Station.objects.update(city="Ely"), Event.objects.all().delete):
        with pytest.raises(IntegrityError, match="cannot be changed"):
            change()
