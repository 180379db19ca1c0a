from datetime import date
from decimal import Decimal

import pytest
from django.forms import model_to_dict

from licensing.core import bulk
from licensing.core.models import FactChange
from licensing.filings.models import Exhibit, Station, Supplement, Transmitter
from rules.facts import StationClass

pytestmark = pytest.mark.django_db


def stored(insert):
    supplement = Supplement(service="CR", constructed_on=date(2020, 2, 29))
    station = Station(
        supplement=supplement,
        name="100% 'Nguyễn'",
        station_class=StationClass.RELAY,
        temporary=True,
        radial_haat_m=[1.5] * 8,
    )
    transmitter = Transmitter(station=station, frequency_mhz=Decimal("152.51"), erp_w=0.4)
    rows = [supplement, station, transmitter, Exhibit(station=station, kind="other")]
    for row in rows:
        insert(row)
    read = (type(row).objects.get(pk=row.pk) for row in rows)
    return [
        model_to_dict(row, exclude=["id", "supplement", "station", "updated_at"]) for row in read
    ]


def test_rows_are_stored_as_saving_stores_them():
    assert stored(lambda row: bulk.insert([row])) == stored(lambda row: row.save())


def test_each_row_gets_its_own_id_across_batches():
    rows = bulk.insert(FactChange(kind="terrain", description=str(n)) for n in range(5_001))

    assert dict(FactChange.objects.values_list("pk", "description")) == {
        row.pk: row.description for row in rows
    }
    assert FactChange.objects.filter(areas__isnull=True, created_at__isnull=False).count() == 5_001


def test_a_row_that_names_an_unsaved_one_is_refused():
    with pytest.raises(ValueError, match="not saved"):
        bulk.insert([Station(supplement=Supplement(), name="Hill")])
