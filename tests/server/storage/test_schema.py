from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import func, select

from server.storage.schema import metadata
from tests.support.nodes import hosted_world


async def test_the_migrations_build_exactly_the_tables_that_the_code_uses(tmp_path, database):
    async with hosted_world(tmp_path, database) as world, world.node.database.read() as connection:
        differences = await connection.run_sync(
            lambda sync: compare_metadata(MigrationContext.configure(sync), metadata)
        )
    assert differences == []


async def test_a_deleted_world_leaves_no_rows(tmp_path, database):
    async with hosted_world(tmp_path, database) as world:

        async def tables_with_rows():
            tables = [table for table in metadata.sorted_tables if "world_id" in table.columns]
            async with world.node.database.read() as connection:
                return {
                    table.name
                    for table in tables
                    if await connection.scalar(select(func.count()).select_from(table))
                }

        place = await world.do("create_place", name="Cellar")
        sheet = await world.do("create_sheet", name="Mira", purse=5)
        await world.do("create_character", sheet_id=sheet["id"], type="PC", current_place_id=place["id"])
        assert await tables_with_rows() >= {"entities", "journal"}
        await world.do("delete_world")
        assert await tables_with_rows() == set()
