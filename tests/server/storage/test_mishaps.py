"""What a crash, a damaged row, a fault of the server's own or an odd path must not lead to."""

import asyncio
import gzip
import sqlite3
import subprocess
import sys
from contextlib import closing
from operator import attrgetter

import pytest
from click.testing import CliRunner

from server.cli.group import main
from server.settings import Settings, StartupError
from server.storage import spool
from server.storage.database import Database
from server.storage.migrating import open_database
from server.storage.records import Records
from tests.support.nodes import another_world, hosted_world, place_names
from tests.support.processes import ROOT
from worlds.core.errors import Refusal

NAMES = [f"Room {number}" for number in range(10)]


def command(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    return result.exit_code, result.output


async def crash(tmp_path):
    """A data folder as a kill leaves it, with two batches of two worlds in its spool, and their ids."""
    async with hosted_world(tmp_path / "live") as first:
        second = await another_world(first)
        for names in (NAMES[:5], NAMES[5:]):
            await asyncio.gather(
                *(
                    world.do("create_place", name=name, request_id=name)
                    for world in (first, second)
                    for name in names
                )
            )
        await asyncio.to_thread(copy_from_another_process, tmp_path / "live", tmp_path / "left")
    return tmp_path / "left", first.id, second.id


def copy_from_another_process(source, target):
    """Opening a database's file here would drop the locks that SQLite holds on it."""
    subprocess.run(
        [sys.executable, "-c", "import shutil, sys; shutil.copytree(*sys.argv[1:])", source, target],
        check=True,
    )


def contents(data):
    return [(data / name).read_bytes() for name in ("worldkeep.db", "worldkeep.db-wal")]


async def places_in(url, world_id):
    async with open_database(url) as database:
        return place_names(await Records(database).world(world_id))


async def test_the_commands_that_only_read_write_nothing_after_a_crash(tmp_path, postgres):
    data, world_id, _ = await crash(tmp_path)
    before, target = contents(data), postgres.new_database()
    for arguments in (
        ["check"],
        ["export", world_id, tmp_path / "a"],
        ["backup", tmp_path / "b"],
        ["copy-to-postgres", target],
    ):
        status, said = await asyncio.to_thread(command, *arguments, "--data", data)
        assert status == 0, said
        assert contents(data) == before, arguments
    assert (
        await places_in(target, world_id) == await places_in(f"sqlite:///{tmp_path / 'b'}", world_id) == NAMES
    )
    assert "events: 22." in (await asyncio.to_thread(command, "check", "--database", target))[1]


@pytest.mark.parametrize("damage", ["one world's row", "unreadable"])
async def test_a_commit_that_cannot_be_filed_has_a_way_out(tmp_path, damage):
    data, spoilt, sound = await crash(tmp_path)
    with closing(sqlite3.connect(data / "worldkeep.db")) as connection, connection:
        number, packed = connection.execute("SELECT number, body FROM spool ORDER BY number").fetchone()
        journal, *others = spool.unpack(packed)
        twice = journal._replace(rows=[*journal.rows, next(row for row in journal.rows if row[0] == spoilt)])
        packed = b"\xc1" if damage == "unreadable" else spool.pack([twice, *others])
        connection.execute("UPDATE spool SET body = ? WHERE number = ?", (packed, number))
    url = Settings(data=str(data)).database_url
    with pytest.raises(StartupError, match="worldkeep recover"):
        await places_in(url, sound)
    status, said = await asyncio.to_thread(command, "recover", "--data", data)
    assert status == 0
    assert f"World {spoilt} lost" in said
    assert await places_in(url, spoilt) == []
    assert await places_in(url, sound) == ([] if damage == "unreadable" else NAMES)
    assert (await asyncio.to_thread(command, "check", "--data", data))[0] == 0
    assert len(list(data.glob("before-recovery-*.db"))) == 1


async def test_a_server_migrates_nothing_in_a_folder_that_is_in_use(tmp_path):
    url = Settings(data=str(tmp_path)).database_url
    with Database(url).sole_server(), pytest.raises(StartupError, match="in use"):
        async with open_database(url, serving=True):
            pass
    assert not (tmp_path / "worldkeep.db").exists()


@pytest.mark.parametrize("name", ["who?/a", "My%20Game", "a#b", "100%", "é ü", "a?mode=ro", "\udcff"])
async def test_a_data_folder_is_never_read_as_a_url(tmp_path, name):
    async with hosted_world(tmp_path / name) as world:
        await world.do("create_place", name="Cellar")
    assert list(tmp_path.rglob("*.db")) == [tmp_path / name / "worldkeep.db"]
    assert (await asyncio.to_thread(command, "check", "--data", tmp_path / name))[0] == 0


async def test_every_connection_that_writes_asks_macos_to_flush_the_drive(tmp_path):
    async with hosted_world(tmp_path) as world, world.node.database.write() as connection:
        assert (await connection.exec_driver_sql("PRAGMA fullfsync")).scalar() == 1
        assert world.node.committer._execute("PRAGMA fullfsync").fetchone() == (1,)


@pytest.mark.parametrize(
    "listeners", ["engine.commit_listeners", "engine.answer_listeners", "cache.listeners"]
)
async def test_a_listener_that_raises_ends_the_node_and_leaves_no_command_hanging(tmp_path, listeners):
    async with hosted_world(tmp_path) as world:
        ended = asyncio.Event()
        world.node.on_failure = ended.set
        attrgetter(listeners)(world.node).append(lambda _: 1 / 0)
        await world.do("create_place", name="Cellar")
        await asyncio.wait_for(ended.wait(), 30)
        with pytest.raises(Refusal, match="stopping"):
            await world.run("create_place", name="Attic")
        assert await world.stored_places() == ["Cellar"]


async def test_data_that_the_first_release_put_in_another_folder_is_pointed_out(tmp_path):
    (tmp_path / "My Game").mkdir()
    released = gzip.decompress((ROOT / "tests/releases/1.0.0/test-fixture.db.gz").read_bytes())
    (tmp_path / "My Game/worldkeep.db").write_bytes(released)
    with pytest.raises(StartupError, match="My Game"):
        await places_in(Settings(data=str(tmp_path / "My%20Game")).database_url, "any")
    assert (await asyncio.to_thread(command, "check", "--data", tmp_path / "My Game"))[0] == 0
    assert (tmp_path / "My Game/worldkeep.db").read_bytes() == released
