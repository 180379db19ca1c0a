"""Inserting new rows faster than `bulk_create`.

That compiles every value as an SQL expression. Here the values are plain, and only those of
columns such as dates and JSON are converted.
"""

from collections.abc import Iterable
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections, models

_Row = TypeVar("_Row", bound=models.Model)

_MOST_PARAMETERS = 30_000  # SQLite takes 32,766
_PLAIN = (
    models.BooleanField,
    models.CharField,
    models.FloatField,
    models.IntegerField,
    models.TextField,
)


def insert(rows: Iterable[_Row]) -> list[_Row]:
    """Insert new rows of one model, and give them their ids. Call it in a transaction."""
    rows = list(rows)
    if not rows:
        return rows
    connection = connections[DEFAULT_DB_ALIAS]
    options, quote = rows[0]._meta, connection.ops.quote_name
    fields = _fields(type(rows[0]))
    names = ", ".join(quote(str(field.column)) for field in fields)
    marks = f"({', '.join(['%s'] * len(fields))})"
    returning = f" RETURNING {quote(str(options.pk.column))}" if options.auto_field else ""
    size = _MOST_PARAMETERS // len(fields)
    with connection.cursor() as cursor:
        for start in range(0, len(rows), size):
            batch = rows[start : start + size]
            columns = [_column(field, batch, connection) for field in fields]
            cursor.execute(
                f"INSERT INTO {quote(options.db_table)} ({names}) "
                f"VALUES {', '.join([marks] * len(batch))}{returning}",
                [value for values in zip(*columns, strict=True) for value in values],
            )
            if returning:
                for row, (pk,) in zip(batch, sorted(cursor.fetchall()), strict=True):
                    row.pk = pk
    for row in rows:
        row._state.adding, row._state.db = False, DEFAULT_DB_ALIAS
    return rows


@cache
def _fields(model: type[models.Model]) -> list[models.Field]:
    return [field for field in model._meta.concrete_fields if field is not model._meta.auto_field]


def _column(field: models.Field, rows: list[_Row], connection: Any) -> list[Any]:
    if isinstance(field, models.ForeignKey):
        # The row that it names may have been given its id since it was assigned.
        for row in rows:
            related = field.get_cached_value(row, None)
            if related is not None and getattr(row, field.attname) is None:
                if related.pk is None:
                    raise ValueError(f"{field} names a row that is not saved.")
                setattr(row, field.name, related)
    if isinstance(field.target_field if isinstance(field, models.ForeignKey) else field, _PLAIN):
        return list(map(attrgetter(field.attname), rows))
    return [field.get_db_prep_save(field.pre_save(row, True), connection) for row in rows]
