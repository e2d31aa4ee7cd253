"""Copies a SQLite database into an empty PostgreSQL one, whatever tables it has."""

from sqlalchemy import Connection, MetaData, Table, func, inspect, literal, select, table
from sqlalchemy.ext.asyncio import AsyncConnection

from server.settings import StartupError
from server.storage.database import Database, StorageUnavailable
from server.storage.migrating import open_database

ROWS_PER_STEP = 2_000
SCHEMA_VERSION = "alembic_version"


async def copy_to_postgres(source_url: str, target_url: str) -> dict[str, int]:
    """The rows copied, by table. The target gets all of them or none, and the source is not changed."""
    if Database(source_url).is_shared or not Database(target_url).is_shared:
        raise StartupError("This copies from SQLite (--data) to a postgresql:// URL.")
    if not (path := Database(source_url).path) or not path.exists():
        raise StartupError(f"There is no database at {path}.")
    try:
        with Database(source_url).sole_server():
            async with open_database(source_url, create=False, migrate=False) as source:
                await _require_unused(Database(target_url))
                async with (
                    open_database(target_url) as target,
                    source.read(consistent=True) as reading,
                    target.write() as writing,
                ):
                    tables = await reading.run_sync(_tables)
                    return {each.name: await _copy(each, reading, writing) for each in tables}
    except StorageUnavailable as failure:
        raise StartupError(f"The copy failed, and can be run again: {failure.reason}") from None


async def _require_unused(target: Database) -> None:
    """Comes before the migration, so that a wrong URL leaves someone else's database as it was."""
    try:
        async with target.read() as connection:
            for name in await connection.run_sync(lambda sync: inspect(sync).get_table_names()):
                any_row = select(literal(1)).select_from(table(name)).limit(1)
                if name != SCHEMA_VERSION and await connection.scalar(any_row):
                    raise StartupError(f"The target database is not empty: its table {name} has rows.")
    finally:
        await target.close()


def _tables(connection: Connection) -> list[Table]:
    found = MetaData()
    found.reflect(connection)
    return [each for each in found.sorted_tables if each.name not in (SCHEMA_VERSION, "backlog")]


async def _copy(source: Table, reading: AsyncConnection, writing: AsyncConnection) -> int:
    # This also begins the transaction, which the driver's own COPY would not.
    await writing.exec_driver_sql(f'LOCK TABLE "{source.name}"')
    driver = (await writing.get_raw_connection()).driver_connection
    assert driver is not None
    copied = 0
    async with reading.stream(select(source)) as result:
        async for rows in result.partitions(ROWS_PER_STEP):
            await driver.copy_records_to_table(source.name, records=rows, columns=source.columns.keys())
            copied += len(rows)
    for column in source.primary_key:
        if counter := await writing.scalar(select(func.pg_get_serial_sequence(source.name, column.name))):
            last = await reading.scalar(select(func.max(column))) or 0
            await driver.execute("SELECT setval($1::text::regclass, $2, false)", counter, last + 1)
    await writing.exec_driver_sql(f'ANALYZE "{source.name}"')
    return copied
