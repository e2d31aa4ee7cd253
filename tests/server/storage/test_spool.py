"""A busy SQLite server appends its commits to the spool. No user of the database can tell."""

import asyncio
import json
import sqlite3
from contextlib import closing

import pytest

from server.features.hosting.removals import finish_removals
from server.features.webhooks.dispatcher import Dispatcher
from server.storage import spool, sqlite_commits, usage
from server.storage.migrating import open_database
from server.storage.records import Records
from tests.support.nodes import another_world, hosted_world, place_names

NAMES = [f"Room {number:02}" for number in range(20)]


@pytest.fixture
async def world(tmp_path):
    async with hosted_world(tmp_path) as hosted:
        yield hosted


async def build_at_once(world, names=NAMES):
    return await asyncio.gather(*(world.run("create_place", name=name, request_id=name) for name in names))


def rows_in(path, table):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute(f"SELECT count(*) FROM {table}").fetchone()[0]


async def test_spooled_commands_are_continued_replayed_and_read_like_any_other(world):
    path = world.node.database.path
    first = await build_at_once(world)
    await world.do("create_place", name="Attic")
    assert (rows_in(path, "spool"), rows_in(path, "journal")) == (2, 1)
    again = await build_at_once(world)
    assert [(each.body, each.replayed) for each in again] == [(each.body, True) for each in first]
    assert await world.stored_places() == ["Attic", *NAMES]
    assert (rows_in(path, "spool"), rows_in(path, "journal")) == (0, 22)
    assert all(each.replayed for each in await build_at_once(world))


async def test_the_polls_for_other_news_leave_the_spool_alone(world):
    node = world.node
    await build_at_once(world)
    await node.accounts.poll_revocations()
    await finish_removals(node)
    await node.records.soonest_deadlines(1)
    assert await node.feature(Dispatcher).deliveries.due(spooled=False) == []
    assert rows_in(node.database.path, "spool") == 1


async def test_many_worlds_are_measured_at_once_and_the_spool_is_left_alone(world):
    database, other = world.node.database, await another_world(world)
    await other.do("create_place", name="Attic")
    singly = {each.id: (await usage.measure(database, each.id)).total for each in (world, other)}
    await build_at_once(world)
    together = await usage.measure_as_filed(database, [world.id, other.id, "nosuchworld1"])
    assert {each.world_id: each.total for each in together} == singly
    assert singly[other.id] > singly[world.id]
    assert rows_in(database.path, "spool") == 1


async def test_filing_from_memory_gives_the_tables_that_the_spool_itself_gives(world, tmp_path):
    path, left = world.node.database.path, tmp_path / "left.db"
    made = await build_at_once(world, [f"Room {number}" for number in range(300)])
    ids = [json.loads(each.body)["id"] for each in made]
    await asyncio.gather(*(world.do("update_place", place_id=key, name="Hall") for key in ids[:200]))
    await asyncio.gather(*(world.do("delete_place", place_id=key, request_id=key) for key in ids[150:250]))
    with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(left)) as copy:
        source.backup(copy)
    assert rows_in(left, "spool") >= 3
    assert await world.stored_places() == ["Hall"] * 150 + [f"Room {number}" for number in range(250, 300)]
    async with open_database(f"sqlite:///{left}"):
        assert rows_in(left, "spool") == 0
    for table in ("worlds", "journal", "mentions", "actor_blocks", "entities", "receipts"):
        with closing(sqlite3.connect(path)) as one, closing(sqlite3.connect(left)) as other:
            filed, settled = (set(each.execute(f"SELECT * FROM {table}")) for each in (one, other))
        assert filed == settled != set(), table


async def test_a_deadline_is_filed_at_once(world):
    await build_at_once(world)
    agent = await world.do("create_agent", name="Voice", scopes=["read"])
    assert [entity_id for entity_id, _ in await world.node.records.soonest_deadlines(1)] == [agent["id"]]


async def test_opening_a_database_files_what_a_crash_left_in_the_spool(world, tmp_path):
    await build_at_once(world)
    left = tmp_path / "left.db"
    with closing(sqlite3.connect(world.node.database.path)) as source, closing(sqlite3.connect(left)) as copy:
        source.backup(copy)
    assert rows_in(left, "spool") == 1
    async with open_database(f"sqlite:///{left}", migrate=False) as database:
        assert place_names(await Records(database).world(world.id)) == NAMES


async def test_another_process_may_settle_the_spool_of_a_running_server(world):
    await build_at_once(world)
    async with open_database(world.node.settings.database_url):
        assert rows_in(world.node.database.path, "spool") == 0
    await world.do("create_place", name="Attic")
    assert await world.stored_places() == ["Attic", *NAMES]


async def test_a_full_spool_is_filed_before_the_next_commit(world, monkeypatch):
    await build_at_once(world, NAMES[:10])
    monkeypatch.setattr(sqlite_commits, "SPOOL_BYTES", 1)
    await build_at_once(world, NAMES[10:])
    path = world.node.database.path
    assert (rows_in(path, "spool"), rows_in(path, "journal")) == (0, 21)


@pytest.mark.parametrize("happened", [False, True])
async def test_after_a_failed_append_a_retry_acts_once(world, monkeypatch, happened):
    append = spool.append

    def failing(execute, packed):
        if happened:
            append(execute, packed)
        raise sqlite3.OperationalError("disk I/O error")

    with monkeypatch.context() as patch:
        patch.setattr(spool, "append", failing)
        assert {each.status for each in await build_at_once(world)} == {503}
    assert {(each.status, each.replayed) for each in await build_at_once(world)} == {(201, happened)}
    assert await world.places() == await world.stored_places() == NAMES


async def test_a_spool_that_cannot_be_settled_for_now_loses_nothing(world, monkeypatch):
    await build_at_once(world)
    run = sqlite_commits.run

    def failing(execute, statements):
        run(execute, statements)
        raise sqlite3.OperationalError("database or disk is full")

    with monkeypatch.context() as patch:
        patch.setattr(sqlite_commits, "run", failing)
        patch.setattr(spool, "run", failing)
        assert await world.stored_places() == NAMES, "reads go on"
        assert (await world.run("create_place", name="Attic")).status == 503
    assert await world.places() == await world.stored_places() == NAMES
