import pytest

from licensing.core.rows import among, read_rows
from licensing.filings.models import Application, Exhibit, Station, Transmitter
from tests.builders import central_office, exhibit, filing, make_draft, subscriber

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("model", [Application, Station, Transmitter, Exhibit])
def test_rows_are_those_that_the_orm_gives(model):
    notice = exhibit("quiet_zone_notice", date="2026-01-05")
    aimed = subscriber(pattern=[[0, 0], [180, -20]], azimuth_deg=10, radial_haat_m=None)
    make_draft(document=filing(central_office(exhibits=[notice]), aimed))
    names = [field.attname for field in model._meta.concrete_fields]
    rows = model.objects.order_by("pk")
    assert repr(read_rows(rows.values_list(*names))) == repr(list(rows.values_list(*names)))


def test_among_selects_one_many_or_none():
    ids = list(make_draft().draft.stations.values_list("pk", flat=True))
    for wanted in ([], ids[:1], ids):
        found = read_rows(Station.objects.filter(pk__in=among(wanted)).values_list("pk"))
        assert [pk for (pk,) in found] == wanted
