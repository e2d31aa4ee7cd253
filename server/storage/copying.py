"""Copies a SQLite database into an empty PostgreSQL one, whatever tables it has."""

from collections.abc import AsyncIterator, Callable

from sqlalchemy import Connection, LargeBinary, MetaData, Table, func, inspect, literal, select, table
from sqlalchemy.ext.asyncio import AsyncConnection

from server.settings import StartupError
from server.storage.database import Database, StorageUnavailable
from server.storage.migrating import open_database
from server.storage.progress import Progress, unreported

ROWS_PER_STEP = 2_000
BYTES_PER_STEP = 8 * 1024 * 1024
SCHEMA_VERSION = "alembic_version"


async def copy_to_postgres(
    source_url: str, target_url: str, progress: Progress = unreported
) -> dict[str, int]:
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
                    counts = [select(func.count()).select_from(each) for each in tables]
                    done, total = 0, sum([await reading.scalar(count) or 0 for count in counts])

                    def advance(rows: int) -> None:
                        nonlocal done
                        done += rows
                        progress(done, total)

                    return {each.name: await _copy(each, reading, writing, advance) for each in tables}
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


async def steps(source: Table, reading: AsyncConnection) -> AsyncIterator[int]:
    """How many rows to take each time, in the order of the key, so that they are few and small, or one."""
    bodies = [column for column in source.columns if isinstance(column.type, LargeBinary)]
    sizes = select(literal(0), *(func.coalesce(func.length(body), 0) for body in bodies)).select_from(source)
    rows = size = 0
    async with reading.stream(sizes.order_by(*source.primary_key)) as result:
        async for partition in result.partitions(ROWS_PER_STEP):
            for row_size in map(sum, partition):
                if rows == ROWS_PER_STEP or (rows and size + row_size > BYTES_PER_STEP):
                    yield rows
                    rows = size = 0
                rows, size = rows + 1, size + row_size
    if rows:
        yield rows


async def _copy(
    source: Table, reading: AsyncConnection, writing: AsyncConnection, advance: Callable[[int], None]
) -> int:
    # This also begins the transaction, which the driver's own COPY would not.
    await writing.exec_driver_sql(f'LOCK TABLE "{source.name}"')
    driver = (await writing.get_raw_connection()).driver_connection
    assert driver is not None
    copied = 0
    async with reading.stream(select(source).order_by(*source.primary_key)) as result:
        async for count in steps(source, reading):
            rows = await result.fetchmany(count)
            await driver.copy_records_to_table(source.name, records=rows, columns=source.columns.keys())
            copied += len(rows)
            advance(len(rows))
    for column in source.primary_key:
        if counter := await writing.scalar(select(func.pg_get_serial_sequence(source.name, column.name))):
            last = await reading.scalar(select(func.max(column))) or 0
            await driver.execute("SELECT setval($1::text::regclass, $2, false)", counter, last + 1)
    await writing.exec_driver_sql(f'ANALYZE "{source.name}"')
    return copied
