"""Runs `worldkeep` under the conditions of systems that the tests do not run on."""

import asyncio
import itertools
import re
import sqlite3
import sys

# What SQLite has learned since 3.31, the oldest that Worldkeep supports.
NEWER_SQL = re.compile(
    r"\bRETURNING\b|\bDROP COLUMN\b|\bMATERIALIZED\b|\b(RIGHT|FULL)( OUTER)? JOIN\b|\bDISTINCT FROM\b|->>"
    r"|\)\s*STRICT\b|\bsqlite_schema\b|\bUPDATE \w+ SET [^()]*\bFROM\b|\bON CONFLICT DO UPDATE\b"
    r"|\b(?i:iif|unixepoch|concat|concat_ws|string_agg|octet_length|unhex|timediff|jsonb\w*)\("
)


def _checked(method):
    def run(self, sql, *values):
        if newer := NEWER_SQL.search(sql):
            raise sqlite3.OperationalError(f'near "{newer[0]}": syntax error')
        return method(self, sql, *values)

    return run


class OldCursor(sqlite3.Cursor):
    execute = _checked(sqlite3.Cursor.execute)
    executemany = _checked(sqlite3.Cursor.executemany)


class OldConnection(sqlite3.Connection):
    execute = _checked(sqlite3.Connection.execute)
    executemany = _checked(sqlite3.Connection.executemany)

    def cursor(self):
        return super().cursor(OldCursor)


def force_old_sqlite():
    connect = sqlite3.connect
    sqlite3.sqlite_version, sqlite3.sqlite_version_info = "3.31.1", (3, 31, 1)
    sqlite3.connect = lambda *arguments, **options: connect(
        *arguments, **options | {"factory": OldConnection}
    )


def force_windows_listener():
    """There is no uvloop, and two of every three accepts fail."""
    sys.modules["uvloop"] = None
    accept, turns = asyncio.SelectorEventLoop.sock_accept, itertools.count(1)

    async def sock_accept(loop, listener):
        if next(turns) % 3:
            raise OSError(64, "The specified network name is no longer available")
        return await accept(loop, listener)

    asyncio.SelectorEventLoop.sock_accept = sock_accept
    from server.cli import serving

    serving.LOOP_DROPS_LISTENERS = True


if __name__ == "__main__":
    force_old_sqlite()
    force_windows_listener()
    from server.cli import main

    main()
