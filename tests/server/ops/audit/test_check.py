import asyncio
import shutil
import sqlite3
from contextlib import closing

import pytest

from server.ops.audit.database import Audit
from server.settings import Settings
from server.storage.migrating import open_database
from server.storage.packing import unpack
from tests.support.servers import Server, worldkeep
from tests.support.table import Table, in_hand, inside


@pytest.fixture(scope="module")
def played(tmp_path_factory):
    """The data folder of a stopped server, and the ids of what is in it."""
    with Server(tmp_path_factory.mktemp("audit")) as server:
        table = Table(server)
        chest = table.add_container()
        things = {
            "chest": chest,
            "pouch": table.add_container("Pouch", inside(chest)),
            "sword": table.add_item("Sword", in_hand(table.mira)),
            "gem": table.add_item("Gem"),
            "tavern": table.place,
            "mira": table.mira.character,
        }
        table.move(table.tobin, things["gem"], in_hand(table.tobin))
        table.gm.delete(f"/items/{table.add_item()['id']}")
        table.gm.post(f"{table.path}/rollback", {"seq": table.snapshot()["seq"] - 1})
        table.gm.delete(f"/worlds/{table.gm.post('/worlds', {'name': 'Short-lived'})['id']}")
    return server.data, {name: thing["id"] for name, thing in things.items()}


@pytest.fixture
def data(played, tmp_path):
    return shutil.copytree(played[0], tmp_path / "data")


async def faults_after(data, sql, parameters=()):
    with closing(sqlite3.connect(data / "worldkeep.db")) as database, database:
        database.create_function("unpack", 1, unpack)
        database.execute(sql, parameters)
    async with open_database(Settings(data=str(data)).database_url, migrate=False) as database:
        return "\n".join([fault async for fault in Audit(database).faults()])


async def test_a_sound_database_has_no_faults(data):
    assert await faults_after(data, "SELECT 1") == ""


def edit(path, value):
    return f"UPDATE entities SET body = CAST(json_set(CAST(body AS TEXT), '$.{path}', {value}) AS BLOB)"


@pytest.mark.parametrize(
    ("sql", "fault"),
    [
        ("DELETE FROM entities WHERE id = :gem", "item {gem} is in the journal, but is not stored"),
        (edit("quantity", 2) + " WHERE id = :gem", "item {gem} differs from the journal in quantity"),
        (edit("quantity", 0) + " WHERE id = :gem", "item {gem} has a quantity of 0"),
        (
            "INSERT INTO entities SELECT id || 'x', world_id, kind, created_at, resident, folder, due_at, "
            "CAST(replace(CAST(body AS TEXT), id, id || 'x') AS BLOB) FROM entities WHERE id = :gem",
            "item {gem}x is stored, but the journal does not have it",
        ),
        ("UPDATE entities SET body = x'7b' WHERE id = :gem", "item {gem} cannot be read"),
        ("UPDATE entities SET body = CAST('null' AS BLOB) WHERE id = :gem", "item {gem} cannot be read"),
        ("UPDATE entities SET kind = 'dragon' WHERE id = :gem", "dragon {gem} cannot be read"),
        ("UPDATE entities SET resident = 0 WHERE id = :gem", "item {gem} is filed under columns that"),
        ("DELETE FROM entities WHERE id = :chest", "item {pouch} is held by item {chest}, which does not"),
        ("DELETE FROM entities WHERE id = :tavern", "character {mira} refers to place {tavern}, which"),
        (edit("holder.id", ":gem") + " WHERE id = :pouch", "{gem}, which is not a container"),
        (
            edit("holder", "json_object('type', 'item', 'id', :pouch)") + " WHERE id = :chest",
            "is inside itself",
        ),
        (edit("container.capacity", 0) + " WHERE id = :chest", "{chest} holds more than its capacity"),
        (edit("holder.id", ":mira, '$.holder.character_id', :mira") + " WHERE id = :gem", "share one hand"),
        ("DELETE FROM journal WHERE seq = 4", "the journal skips from seq 3 to 5"),
        ("DELETE FROM journal WHERE seq > 12", "the journal ends at seq 12, but the world's head is"),
        ("DELETE FROM journal", "the journal ends at seq 0"),
        ("DELETE FROM worlds", "but the world's head is 0"),
        ("UPDATE journal SET body = x'00' WHERE seq = 2", "journal entry 2 cannot be read"),
        ("UPDATE journal SET at = 0 WHERE seq = 5", "journal entry 5 is dated before"),
        ("UPDATE journal SET ends_command = 0", "the journal ends in the middle of a command"),
        (
            "UPDATE journal SET body = CAST(replace(CAST(unpack(body) AS TEXT), 'Gem', 'Pebble') AS BLOB) "
            "WHERE CAST(unpack(body) AS TEXT) LIKE '%item.created%'",
            "starts from a version of item {gem} that earlier entries did not leave",
        ),
        ("DELETE FROM mentions WHERE subject = :gem", "the history's index has"),
    ],
    ids=lambda value: "" if value.split()[0].isupper() else value,
)
async def test_damage_is_found_and_named(played, data, sql, fault):
    ids = played[1]
    assert fault.format(**ids) in await faults_after(data, sql, ids)


def test_the_command_passes_on_a_running_server_and_fails_once_a_row_is_lost(start_server, database):
    table = Table(start_server(database=database))
    gem = table.add_item("Gem")
    table.server.assert_audit_passes()

    async def lose_the_gem():
        url = Settings(data=str(table.server.data), database=database).database_url
        async with open_database(url) as storage, storage.write() as connection:
            await connection.exec_driver_sql(f"DELETE FROM entities WHERE id = '{gem['id']}'")

    asyncio.run(lose_the_gem())
    result = worldkeep("check", *table.server.storage_flags)
    assert result.returncode == 1
    assert f"World {table.id}: item {gem['id']} is in the journal, but is not stored" in result.stdout


@pytest.mark.parametrize("kept_bytes", [0, 20_000])
def test_a_torn_file_fails_without_a_traceback(data, kept_bytes):
    path = data / "worldkeep.db"
    path.write_bytes(path.read_bytes()[:kept_bytes].ljust(path.stat().st_size, b"\xa5"))
    result = worldkeep("check", "--data", data)
    assert result.returncode == 1
    assert "database" in result.stderr
    assert "Traceback" not in result.stderr


def test_a_mistyped_folder_is_not_called_sound(tmp_path):
    result = worldkeep("check", "--data", tmp_path / "typo")
    assert (result.returncode, list(tmp_path.iterdir())) == (1, [])
    assert "no database" in result.stderr
