"""Brings a database up to this release's schema."""

import os
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager
from importlib.resources import files
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from server.settings import StartupError
from server.storage import spool
from server.storage.database import Database, StorageUnavailable
from server.storage.sqlite_statements import Execute

MIGRATION_LOCK = 0x576B_6570


@asynccontextmanager
async def open_database(url: str, *, create: bool = True, migrate: bool = True) -> AsyncIterator[Database]:
    """A migrated database. Without `create`, a missing SQLite file is an error.

    Without `migrate` the schema is left alone, and one that is not this release's is an error.
    """
    database = Database(url)
    try:
        if database.path is not None and not database.path.exists():
            if not create:
                raise StartupError(f"There is no database at {database.path}.")
            try:
                database.path.parent.mkdir(parents=True, exist_ok=True)
                # It holds the signing key, so other users of the machine must not read it.
                os.close(os.open(database.path, os.O_CREAT, 0o600))
            except OSError as failure:
                raise StartupError(f"Cannot make {database.path}: {failure.strerror}.") from None
        try:
            if not database.is_shared:
                await _settle_spool(database)
            async with database.write() if migrate else database.read() as connection:
                await connection.run_sync(_upgrade if migrate else _require_current)
        except StorageUnavailable as failure:
            raise StartupError(f"Cannot open the database: {failure.reason}") from None
        yield database
    finally:
        await database.close()


async def _settle_spool(database: Database) -> None:
    """Files the commits that a crashed or running server has spooled."""

    def statements_on(connection: Connection) -> Execute:
        def execute(sql: str, values: tuple[Any, ...]) -> Iterable[Any]:
            result = connection.exec_driver_sql(sql, values)
            return result.all() if result.returns_rows else ()

        return execute

    async with database.read() as connection:
        if not await connection.run_sync(lambda sync: spool.holds_any(statements_on(sync))):
            return
        # A newer release's database is refused before anything is written to it.
        await connection.run_sync(_inspect)
    async with database.write() as connection:
        await connection.run_sync(lambda sync: spool.settle(statements_on(sync)))


def _upgrade(connection: Connection) -> None:
    if connection.dialect.name == "postgresql":
        # Nodes that start together take turns, and all but the first find nothing to do.
        # Under another name, a slow migration is not taken for a stalled writer.
        connection.exec_driver_sql("SET LOCAL application_name = 'worldkeep migration'")
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({MIGRATION_LOCK})")
    command.upgrade(_inspect(connection)[0], "head")


def _require_current(connection: Connection) -> None:
    config, current = _inspect(connection)
    if current is None:
        raise StartupError("That database holds no Worldkeep data.")
    if current != ScriptDirectory.from_config(config).get_current_head():
        raise StartupError("The database is from an older release. `worldkeep serve` upgrades it.")


def _inspect(connection: Connection) -> tuple[Config, str | None]:
    """Alembic's configuration, and the revision that the database is at."""
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(files("migrations")).replace("%", "%%"))
    current = MigrationContext.configure(connection).get_current_revision()
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    if current is not None and current not in known:
        raise StartupError(f"The database is from a newer release (schema {current}). Upgrade Worldkeep.")
    return config, current
