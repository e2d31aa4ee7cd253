"""Brings a database up to this release's schema."""

import asyncio
import os
import sqlite3
import tempfile
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, closing, suppress
from functools import partial
from importlib.resources import files
from pathlib import Path
from urllib.parse import unquote

import msgspec
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, exc

from server.settings import StartupError, sqlite_url
from server.storage import spool
from server.storage.backups import copy_database, is_backup
from server.storage.database import Database, StorageUnavailable, run_statements
from server.storage.histories import note_restore
from server.storage.recovery import is_fault_of_the_statement

MIGRATION_LOCK = 0x576B_6570


@asynccontextmanager
async def open_database(
    url: str, *, create: bool = True, migrate: bool = True, serving: bool = False
) -> AsyncIterator[Database]:
    """A migrated database. Without `create`, a missing SQLite file is an error.

    Without `migrate` nothing is written to it: an older SQLite database is read through a migrated copy,
    and an older PostgreSQL one is an error. With `serving`, another server on the same file is an error.
    """
    async with AsyncExitStack() as stack:
        database = Database(url, read_only=not migrate)
        if serving:
            # Before anything else, so that a newer server does not migrate under a running one.
            stack.enter_context(database.sole_server())
        stack.push_async_callback(database.close)
        _require_file(database.path, create=create)
        try:
            if migrate:
                await _migrate(database, serving=serving)
            else:
                async with database.read() as connection:
                    is_current = await connection.run_sync(_is_current)
                if not is_current:
                    database = await stack.enter_async_context(_migrated_copy(database))
        except StorageUnavailable as failure:
            raise StartupError(f"Cannot open the database: {failure.reason}") from None
        except msgspec.DecodeError as failure:
            raise _unfileable(failure) from None
        yield database


def _require_file(path: Path | None, *, create: bool) -> None:
    if path is None or path.exists():
        return
    if misplaced := _where_the_first_release_put(path):
        raise StartupError(
            f"Worldkeep 1.0.0 kept this folder's data in {misplaced}. Move that file to {path}."
        )
    if not create:
        raise StartupError(f"There is no database at {path}.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # It holds the signing key, so other users of the machine must not read it.
        os.close(os.open(path, os.O_CREAT, 0o600))
    except OSError as failure:
        raise StartupError(f"Cannot make {path}: {failure.strerror}.") from None


def _where_the_first_release_put(path: Path) -> Path | None:
    """It read a path as a URL. Starting afresh here would look to its user as if all were lost."""
    other = Path(unquote(str(path).partition("?")[0]))
    if other == path or not other.is_file():
        return None
    with (
        suppress(sqlite3.Error),
        closing(sqlite3.connect(f"{other.absolute().as_uri()}?mode=ro", uri=True)) as old,
    ):
        if old.execute("SELECT version_num FROM alembic_version").fetchall() == [("0006",)]:
            return other
    return None


async def _migrate(database: Database, *, serving: bool) -> None:
    was_backup = database.path is not None and is_backup(database.path)
    if not database.is_shared:
        await _settle_spool(database)
    async with database.write() as connection:
        await connection.run_sync(_upgrade)
        if serving and not database.is_shared:
            await run_statements(connection, spool.drop_unfinished)
        if was_backup:
            await note_restore(connection)


@asynccontextmanager
async def _migrated_copy(older: Database) -> AsyncIterator[Database]:
    if older.path is None:
        raise StartupError("The database is from an older release. `worldkeep serve` upgrades it.")
    with tempfile.TemporaryDirectory(prefix="worldkeep-") as folder:
        copy = Path(folder, "worldkeep.db")
        await asyncio.to_thread(copy_database, older.path, copy, as_backup=False)
        async with open_database(sqlite_url(copy)) as database:
            yield database


async def _settle_spool(database: Database) -> None:
    """Files the commits that a crashed or running server has spooled."""
    async with database.read() as connection:
        if not await run_statements(connection, spool.unfiled_rows):
            return
        # A newer release's database is refused before anything is written to it.
        await connection.run_sync(_inspect)
    async with database.write() as connection:
        try:
            await run_statements(connection, partial(spool.settle, backlog_too=True))
        except exc.DBAPIError as failure:
            if is_fault_of_the_statement(failure.orig):
                raise _unfileable(failure.orig) from None
            raise


def _unfileable(cause: object) -> StartupError:
    return StartupError(
        f"A commit in the database's spool cannot be filed ({cause}). With the server stopped, run "
        "`worldkeep recover`: it sets that commit aside and keeps everything else."
    )


def _upgrade(connection: Connection) -> None:
    if connection.dialect.name == "postgresql":
        # Nodes that start together take turns, and all but the first find nothing to do.
        # Under another name, a slow migration is not taken for a stalled writer.
        connection.exec_driver_sql("SET LOCAL application_name = 'worldkeep migration'")
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({MIGRATION_LOCK})")
    command.upgrade(_inspect(connection)[0], "head")


def _is_current(connection: Connection) -> bool:
    config, current = _inspect(connection)
    if current is None:
        raise StartupError("That database holds no Worldkeep data.")
    return current == ScriptDirectory.from_config(config).get_current_head()


def _inspect(connection: Connection) -> tuple[Config, str | None]:
    """Alembic's configuration, and the revision that the database is at."""
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(files("migrations")).replace("%", "%%"))
    current = MigrationContext.configure(connection).get_current_revision()
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    if current is not None and current not in known:
        raise StartupError(f"The database is from a newer release (schema {current}). Upgrade Worldkeep.")
    return config, current
