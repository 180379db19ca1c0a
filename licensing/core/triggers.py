"""Database triggers that keep the record unchangeable, whatever code or query tries.

They are dropped before a migration, which may have to rebuild a table, and installed after it.
"""

from typing import NamedTuple

from django.db import DEFAULT_DB_ALIAS, connections, models, transaction

_PREFIX = "ruralradio_guard"


class _Guard(NamedTuple):
    table: str
    operations: tuple[str, ...]
    condition: str
    message: str


_guards: dict[str, _Guard] = {}


def forbid(model: type[models.Model], *operations: str, when: str, message: str) -> None:
    """Refuse INSERT, UPDATE or DELETE where the SQL `when` holds of `{row}`, old or new."""
    table = model._meta.db_table
    _guards[table] = _Guard(table, operations, when, message)


def append_only(model: type[models.Model]) -> None:
    forbid(model, "UPDATE", "DELETE", when="1 = 1", message="This record cannot be changed.")


def drop(using: str = DEFAULT_DB_ALIAS, **_: object) -> None:
    connection = connections[using]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            query, statement = "SELECT proname FROM pg_proc", 'DROP FUNCTION "{}" CASCADE'
        else:
            query = "SELECT name FROM sqlite_master WHERE type = 'trigger'"
            statement = 'DROP TRIGGER "{}"'
        cursor.execute(query)
        for (name,) in cursor.fetchall():
            if name.startswith(_PREFIX):
                cursor.execute(statement.format(name))


def install(using: str = DEFAULT_DB_ALIAS, **_: object) -> None:
    connection = connections[using]
    tables = connection.introspection.table_names()
    statements = _postgresql if connection.vendor == "postgresql" else _sqlite
    with transaction.atomic(using), connection.cursor() as cursor:
        drop(using)
        for guard in _guards.values():
            for operation in guard.operations if guard.table in tables else ():
                name = f"{_PREFIX}_{guard.table}_{operation.lower()}"
                for statement in statements(name, guard, operation):
                    cursor.execute(statement)


def _condition(guard: _Guard, operation: str) -> str:
    rows = {"INSERT": ["NEW"], "UPDATE": ["OLD", "NEW"], "DELETE": ["OLD"]}[operation]
    return " OR ".join(f"({guard.condition.format(row=row)})" for row in rows)


def _sqlite(name: str, guard: _Guard, operation: str) -> list[str]:
    return [
        f'CREATE TRIGGER "{name}" BEFORE {operation} ON "{guard.table}" '
        f"WHEN {_condition(guard, operation)} "
        f"BEGIN SELECT RAISE(ABORT, '{guard.message}'); END"
    ]


def _postgresql(name: str, guard: _Guard, operation: str) -> list[str]:
    return [
        f'CREATE FUNCTION "{name}"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN '
        f"IF {_condition(guard, operation)} THEN "
        f"RAISE integrity_constraint_violation USING MESSAGE = '{guard.message}'; END IF; "
        f"RETURN {'OLD' if operation == 'DELETE' else 'NEW'}; END $$",
        f'CREATE TRIGGER "{name}" BEFORE {operation} ON "{guard.table}" '
        f'FOR EACH ROW EXECUTE FUNCTION "{name}"()',
    ]
