"""Shows one SQLite connection the commits that are not yet filed, without writing to the database.

It is for the commands that must change nothing, and for a server whose disk is too full to file them. Each
table that those commits touch is hidden behind a temporary view of the same name, which adds their rows.
"""

import re
from itertools import chain

from server.storage import spool
from server.storage.sqlite_statements import Execute, for_keys, primary_key, run
from server.storage.writes import Insert


def overlay(execute: Execute) -> None:
    """Call it inside a transaction. Rolling that back takes the views away."""
    hidden: dict[str, set[str]] = {}
    for statement in spool.unfiled(execute):
        table = statement.table
        if not (statement.rows if isinstance(statement, Insert) else statement.keys):
            continue
        if table not in hidden:
            hidden[table] = set()
            _make_twin(execute, table)
        if isinstance(statement, Insert):
            run(execute, [statement._replace(table=f"added_{table}", tail="")], "INSERT OR REPLACE")
        else:
            hidden[table].add(statement.column)
            for_keys(execute, f"DELETE FROM added_{table} WHERE {statement.column}", statement.keys)
            run(
                execute,
                [
                    Insert(
                        f"removed_{table}",
                        ("name", "value"),
                        [(statement.column, key) for key in statement.keys],
                    )
                ],
            )
    for table, columns in hidden.items():
        key = ", ".join(primary_key(execute, table))
        kept = chain(
            [f"({key}) NOT IN (SELECT {key} FROM added_{table})"],
            (
                f"coalesce({name}, '') NOT IN (SELECT value FROM removed_{table} WHERE name = '{name}')"
                for name in columns
            ),
        )
        stored = f"SELECT * FROM main.{table} WHERE {' AND '.join(kept)}"
        execute(f"CREATE TEMP VIEW {table} AS {stored} UNION ALL SELECT * FROM added_{table}", ())
    for table in {table for table, _ in spool.unfiled_rows(execute)}:
        execute(f"CREATE TEMP VIEW {table} AS SELECT * FROM main.{table} WHERE 0", ())


def _make_twin(execute: Execute, table: str) -> None:
    ((definition,),) = execute("SELECT sql FROM sqlite_master WHERE name = ?", (table,))
    execute(re.sub(r"^[^(]*", f"CREATE TEMP TABLE added_{table} ", definition), ())
    execute(f"CREATE TEMP TABLE removed_{table} (name, value)", ())
    if primary_key(execute, table) == ['"number"']:
        # So that the numbers given to new rows go on from the stored ones.
        execute(f"INSERT INTO added_{table} SELECT * FROM main.{table} ORDER BY number DESC LIMIT 1", ())
