"""Runs a commit's statements on SQLite, many rows at a time."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, TypeVar

from sqlalchemy import Connection

from server.storage.writes import Delete, Insert, insert_sql

T = TypeVar("T")
Execute = Callable[[str, tuple[Any, ...]], Iterable[Any]]

# Each statement gives up the interpreter lock once, and getting it back from a busy event loop is slow.
# So a statement carries many rows, but only certain numbers of them, as each size stays prepared in memory.
ROWS_PER_STATEMENT = 64
ROW_STEP = 8

# Without an adapter, binding such a value first searches for one in three places. These leave it as it is.
sqlite3.register_adapter(bytes, bytes.__bytes__)
sqlite3.register_adapter(bool, bool.__index__)
sqlite3.register_adapter(type(None), dict[object, None]().get)


def run(execute: Execute, statements: Iterable[Insert | Delete], verb: str = "INSERT OR FAIL") -> None:
    """With the usual verb SQLite need not prepare to undo a statement, as a failure rolls back all."""
    for statement in statements:
        if isinstance(statement, Delete):
            for_keys(execute, f"DELETE FROM {statement.table} WHERE {statement.column}", statement.keys)
            continue
        for rows in _chunks(statement.rows):
            values = ",".join([_marks(len(statement.columns))] * len(rows))
            execute(insert_sql(statement, values, verb), tuple(chain.from_iterable(rows)))


def for_keys(execute: Execute, sql: str, keys: Sequence[object]) -> list[Any]:
    """Runs `sql IN (keys)`, and returns its rows."""
    return [row for some in _chunks(keys) for row in execute(f"{sql} IN {_marks(len(some))}", tuple(some))]


def primary_key(execute: Execute, table: str) -> list[str]:
    columns = execute("SELECT name FROM pragma_table_info(?, 'main') WHERE pk ORDER BY pk", (table,))
    return [f'"{name}"' for (name,) in columns]


def statements_on(connection: Connection) -> Execute:
    """For code that SQLAlchemy runs through `run_sync`."""

    def execute(sql: str, values: tuple[Any, ...]) -> Iterable[Any]:
        result = connection.exec_driver_sql(sql, values)
        return result.all() if result.returns_rows else ()

    return execute


def _chunks(rows: Sequence[T]) -> Iterator[Sequence[T]]:
    start = 0
    while left := min(len(rows) - start, ROWS_PER_STATEMENT):
        size = left - left % ROW_STEP or left
        yield rows[start : start + size]
        start += size


def _marks(count: int) -> str:
    return f"({'?,' * (count - 1)}?)"
