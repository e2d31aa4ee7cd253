"""Runs a commit's statements on SQLite, many rows at a time."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, TypeVar

from server.storage.commits import insert_sql
from server.storage.writes import Delete, Insert

T = TypeVar("T")
Execute = Callable[[str, tuple[Any, ...]], Iterable[Any]]

# Each statement gives up the interpreter lock once, and getting it back from a busy event loop is slow.
# So a statement carries many rows, but only certain numbers of them, as each size stays prepared in memory.
ROWS_PER_STATEMENT = 64
ROW_STEP = 8

# Without an adapter, binding each None first searches for one in three places. This one returns it as it is.
sqlite3.register_adapter(type(None), dict[object, None]().get)


def run(execute: Execute, statements: Iterable[Insert | Delete]) -> None:
    for statement in statements:
        if isinstance(statement, Delete):
            for_keys(execute, f"DELETE FROM {statement.table} WHERE {statement.column}", statement.keys)
            continue
        for rows in _chunks(statement.rows):
            values = ",".join([_marks(len(statement.columns))] * len(rows))
            # A failure rolls back the whole transaction, so SQLite need not prepare to undo this alone.
            execute(insert_sql(statement, values, "INSERT OR FAIL"), tuple(chain.from_iterable(rows)))


def for_keys(execute: Execute, sql: str, keys: Sequence[object]) -> list[Any]:
    """Runs `sql IN (keys)`, and returns its rows."""
    return [row for some in _chunks(keys) for row in execute(f"{sql} IN {_marks(len(some))}", tuple(some))]


def _chunks(rows: Sequence[T]) -> Iterator[Sequence[T]]:
    start = 0
    while left := min(len(rows) - start, ROWS_PER_STATEMENT):
        size = left - left % ROW_STEP or left
        yield rows[start : start + size]
        start += size


def _marks(count: int) -> str:
    return f"({'?,' * (count - 1)}?)"
