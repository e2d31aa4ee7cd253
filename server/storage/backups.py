"""Copies of a whole SQLite database."""

import sqlite3
from contextlib import closing
from pathlib import Path

from server.settings import StartupError

# Where a SQLite file's header says which kind of journal it uses.
_JOURNAL_KIND = slice(18, 20)


def copy_database(source: Path, copy: Path, *, as_backup: bool = True) -> None:
    """One moment of a SQLite database, of any release, as one file. Writers are not held up."""
    try:
        with (
            closing(sqlite3.connect(f"{source.absolute().as_uri()}?mode=ro", uri=True)) as live,
            closing(sqlite3.connect(copy)) as backup,
        ):
            # In one step: copying in several would start again after every commit.
            live.backup(backup, pages=-1)
            if not as_backup:
                return
            backup.execute("PRAGMA journal_mode=DELETE")
            (verdict,) = backup.execute("PRAGMA quick_check(1)").fetchone()
    except sqlite3.Error as failure:
        raise StartupError(f"Cannot back up {source}: {failure}.") from None
    if verdict != "ok":
        raise StartupError(f"Cannot back up {source}, which is damaged: {' '.join(verdict.split())}.")


def is_backup(path: Path) -> bool:
    """Whether nothing has written to it since it was copied. A database in use has a write-ahead log."""
    # Closing a file drops every lock that this process has on it, so this must come before SQLite opens it.
    if Path(f"{path}-shm").exists():
        return False
    try:
        with path.open("rb") as file:
            return file.read(_JOURNAL_KIND.stop)[_JOURNAL_KIND] == b"\x01\x01"
    except OSError:
        return False
