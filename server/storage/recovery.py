"""The way out when a commit in the spool cannot be filed: its world loses it, and no other does."""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import msgspec

from server.storage import spool
from server.storage.sqlite_statements import Execute, run
from server.storage.writes import Delete, Insert
from worlds.core.ids import world_of

Statements = list[Insert | Delete]
_FAULTS_OF_A_STATEMENT = (
    "SQLITE_ERROR",
    "SQLITE_CONSTRAINT",
    "SQLITE_MISMATCH",
    "SQLITE_TOOBIG",
    "SQLITE_RANGE",
)


class Recovery(NamedTuple):
    filed_rows: int
    unreadable_rows: int
    lost_events: Counter[str]
    """By world."""


def is_fault_of_the_statement(failure: BaseException | None) -> bool:
    """As against one of the disk, which may pass."""
    name = getattr(failure, "sqlite_errorname", "")
    return isinstance(failure, sqlite3.ProgrammingError) or name.startswith(_FAULTS_OF_A_STATEMENT)


def recover(path: Path) -> Recovery:
    """Files all that can be filed, in one transaction, and empties the spool."""
    lost: Counter[str] = Counter()
    unreadable = 0
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        execute = connection.execute
        execute("BEGIN IMMEDIATE")
        rows = spool.unfiled_rows(execute)
        for table, number in rows:
            try:
                shares = _by_world(spool.unpack(spool.body_of(execute, table, number)))
            except (msgspec.DecodeError, IndexError, ValueError):
                unreadable += 1
                shares = {}
            for world_id, statements in shares.items():
                # A piece of a large commit has no head of its own to follow.
                follows = table == "backlog" or _follows_its_head(execute, world_id, statements)
                if (world_id in lost and table == "spool") or not (follows and _file(execute, statements)):
                    lost[world_id] += len(_seqs(statements))
            execute(f"DELETE FROM {table} WHERE number = ?", (number,))
        execute("COMMIT")
    return Recovery(len(rows) - unreadable, unreadable, lost)


def _by_world(statements: Iterable[Insert | Delete]) -> dict[str, Statements]:
    shares: defaultdict[str, Statements] = defaultdict(list)
    for statement in statements:
        if isinstance(statement, Delete):
            for key in statement.keys:
                shares[world_of(key)].append(statement._replace(keys=[key]))
        else:
            columns = statement.columns
            column = next((columns.index(name) for name in ("world_id", "id") if name in columns), None)
            for row in statement.rows:
                world_id = "" if column is None else row[column] or ""
                shares[world_id].append(statement._replace(rows=[row]))
    return shares


def _seqs(statements: Statements) -> list[int]:
    return [each.rows[0][1] for each in statements if isinstance(each, Insert) and each.table == "journal"]


def _follows_its_head(execute: Execute, world_id: str, statements: Statements) -> bool:
    """False after a commit of this world was lost in a row that could not be read."""
    heads = [seq for (seq,) in execute("SELECT seq FROM worlds WHERE id = ?", (world_id,))]
    return _seqs(statements)[:1] in ([], [sum(heads) + 1])


def _file(execute: Execute, statements: Statements) -> bool:
    execute("SAVEPOINT share", ())
    try:
        run(execute, statements, "INSERT")
    except sqlite3.Error as failure:
        if not is_fault_of_the_statement(failure):
            raise
        execute("ROLLBACK TO share", ())
        return False
    finally:
        execute("RELEASE share", ())
    return True
