"""Reading many rows, without the ORM's cost for each value."""

import json
from collections.abc import Collection
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db import connection, models
from django.db.models.expressions import RawSQL


def read_rows(values_list: models.QuerySet[Any, Any]) -> list[tuple[Any, ...]]:
    """The rows of a `values_list`, with each distinct value converted once.

    Rows with the same JSON share one object, so a caller must not change it in place.
    """
    compiler = values_list.all().query.get_compiler(connection=connection)
    try:
        sql, parameters = compiler.as_sql()
    except EmptyResultSet:
        return []
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        columns: list[Any] = list(zip(*cursor.fetchall(), strict=True))
    if not columns:
        return []
    selected = [expression for expression, _, _ in compiler.select]
    for index, (converters, expression) in compiler.get_converters(selected).items():
        stored = values = list(set(columns[index]))
        if isinstance(expression.output_field, models.JSONField):
            values = json.loads(f"[{','.join(text or 'null' for text in stored)}]")
        else:
            for convert in converters:
                values = [convert(value, expression, connection) for value in values]
        columns[index] = map(dict(zip(stored, values, strict=True)).get, columns[index])
    return list(zip(*columns, strict=True))


def among(numbers: Collection[int]) -> RawSQL | list[int]:
    """The right side of an `__in` lookup on integers. The ORM would prepare each by itself."""
    return RawSQL(", ".join(["%s"] * len(numbers)), tuple(numbers)) if numbers else []
