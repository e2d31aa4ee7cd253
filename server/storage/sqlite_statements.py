"""Runs a commit's statements on SQLite, many rows at a time."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, TypeVar

from sqlalchemy import Connection

from server.storage.writes import Delete, Insert, Values, insert_sql

T = TypeVar("T")
Execute = Callable[[str, tuple[Any, ...]], Iterable[Any]]

# Each statement gives up the interpreter lock once, and getting it back from a busy event loop is slow.
# So a statement carries many rows, but only certain numbers of them, as each size stays prepared in memory.
ROWS_PER_STATEMENT = 64
ROW_STEP = 8
MANY_ROWS = 128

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
        same: Values
        rows, same, selected = statement.rows, (), ""
        if len(rows) >= MANY_ROWS:
            rows, same, selected = _without_constants(rows)
        for some in _chunks(rows):
            source = f"VALUES {','.join([_marks(len(some[0]))] * len(some))}"
            if selected:
                # Without a WHERE, SQLite would read an ON CONFLICT as a part of a join.
                source = f"SELECT {selected} FROM ({source}) WHERE true"
            execute(insert_sql(statement, source, verb), tuple(chain(same, *some)))


def _without_constants(rows: Sequence[Values]) -> tuple[Sequence[Values], Values, str]:
    """Binding a value costs as much as storing it, so a column that never varies is bound only once.

    Gives the rest of each row, the values of those columns, and what to select to put them together.
    """
    varying: list[Values] = []
    same, selected = [], []
    for column in zip(*rows, strict=True):
        if column[0] == column[-1] and column.count(column[0]) == len(column):
            same.append(column[0])
            selected.append("?")
        else:
            varying.append(column)
            selected.append(f"column{len(varying)}")
    if not (same and varying):
        return rows, (), ""
    return list(zip(*varying, strict=True)), tuple(same), ", ".join(selected)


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
