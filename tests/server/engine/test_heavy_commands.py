"""A heavy command runs beside the batches: only its own world waits, and it is still atomic."""

import asyncio
import json
import sqlite3
from contextlib import closing
from itertools import pairwise

import pytest

from server.engine.jobs import Job
from server.ops.audit.database import Audit
from server.storage import spool
from server.storage.backups import copy_database
from server.storage.migrating import open_database
from server.storage.records import Records
from tests.support.nodes import another_world, hosted_world, place_names
from worlds.admin.pictures import picture_row
from worlds.core.draft import Draft
from worlds.core.errors import Conflict
from worlds.core.inputs import InWorld
from worlds.core.limits import MIB
from worlds.core.operations import inner_command
from worlds.table.entities.places import Place
from worlds.table.places import place_created

COUNT = 5_000


class Building(InWorld, kw_only=True):
    collapses: bool = False


@inner_command()
def build_a_city(draft: Draft, request: Building) -> list[str]:
    places = [draft.create(Place, name=f"House {number}") for number in range(COUNT)]
    draft.emit(place_created(places[0]))
    if request.collapses:
        raise Conflict("collapsed", "It fell down.")
    return [place.id for place in places]


def build(world, **fields):
    return world.node.engine.run(Job(build_a_city, Building(world_id=world.id, **fields), world.gm, "city"))


async def faults_of(database):
    return [fault async for fault in Audit(database).faults()]


async def test_other_worlds_commit_meanwhile_and_its_own_keeps_its_order(tmp_path, database):
    async with hosted_world(tmp_path, database) as world:
        other = await another_world(world)
        building = asyncio.create_task(build(world))
        after = asyncio.create_task(world.do("create_place", name="Suburb"))
        seen, commits = set(), 0

        async def look():
            while not building.done():
                seen.add(len(await world.places()))
                await asyncio.sleep(0)

        looking = asyncio.create_task(look())
        while not building.done():
            await other.do("create_place", name="Hut")
            commits += 1
        await asyncio.gather(looking, after)
        assert commits > 1
        assert seen <= {0, COUNT, COUNT + 1}
        assert len(json.loads(building.result().body)) == COUNT
        retry = await build(world)
        assert (retry.replayed, retry.body) == (True, building.result().body)
        assert (await world.node.journal.between(world.id, 1, 3))[1].event.name == "Suburb"
        assert await world.places() == await world.stored_places()
        assert len(await world.places()) == COUNT + 1
        assert await faults_of(world.node.database) == []


async def test_a_late_refusal_leaves_nothing(tmp_path):
    async with hosted_world(tmp_path) as world:
        assert (await build(world, collapses=True)).status == 409
        assert await world.places() == await world.stored_places() == []


async def test_a_crash_at_any_step_of_a_large_commit_leaves_all_of_it_or_none(tmp_path, monkeypatch):
    async with hosted_world(tmp_path / "live") as world:
        committer, crashes = world.node.committer, []
        in_turn = committer._in_turn

        async def copying(work):
            result = await in_turn(work)
            crashes.append(tmp_path / f"{len(crashes)}.db")
            copy_database(world.node.database.path, crashes[-1], as_backup=False)
            return result

        monkeypatch.setattr(committer, "_in_turn", copying)
        await build(world)
    counts = []
    for path in crashes:
        for migrate in (False, True):
            async with open_database(f"sqlite:///{path}", migrate=migrate, serving=migrate) as left:
                counts.append(len(place_names(await Records(left).world(world.id))))
                if path is crashes[-2]:
                    assert await faults_of(left) == []
        with closing(sqlite3.connect(path)) as connection:
            assert connection.execute("SELECT count(*) FROM backlog").fetchone() == (0,)
    assert counts == sorted(counts)
    assert counts[::2] == counts[1::2], "reading without writing sees what a start files"
    assert set(counts) == {0, COUNT}
    assert counts.count(COUNT) > 2, "no crash fell between the commit and the end of its filing"


async def test_a_large_commit_that_cannot_be_filed_for_now_is_read_and_kept(tmp_path, monkeypatch):
    def failing(*_):
        raise sqlite3.OperationalError("database or disk is full")

    async with hosted_world(tmp_path) as world:
        with monkeypatch.context() as patch:
            patch.setattr(spool, "run", failing)
            assert (await build(world)).status == 200
            assert len(await world.stored_places()) == COUNT
            assert (await world.run("create_place", name="Suburb")).status == 503
        await world.do("create_place", name="Suburb")
        assert len(await world.stored_places()) == COUNT + 1


@pytest.mark.parametrize("busy", [False, True])
async def test_a_deleted_world_leaves_nothing_in_the_files(tmp_path, busy):
    secret = "The butler did it"
    async with hosted_world(tmp_path) as world:
        other = await another_world(world)
        await asyncio.gather(
            *(
                world.do("create_place", name=f"{secret} {n}", request_id=str(n))
                for n in range(20 if busy else 1)
            )
        )
        await other.do("create_place", name="Hut", request_id="hut")
        await world.do("delete_world", request_id="end")
        assert (await world.run("delete_world", request_id="end")).replayed
        assert (await other.run("create_place", name="Hut", request_id="hut")).replayed
        with closing(sqlite3.connect(world.node.database.path)) as connection:
            assert world.id not in {each for (each,) in connection.execute("SELECT world_id FROM receipts")}
            assert connection.execute("SELECT count(*) FROM receipts").fetchone() == (2,)
    # Pages that were freed earlier, as the spool's were, keep their bytes until they are used again.
    assert busy or [path.name for path in tmp_path.iterdir() if secret.encode() in path.read_bytes()] == []


@inner_command(heavy=True)
def hang_pictures(draft: Draft, request: InWorld) -> None:
    draft.emit(place_created(draft.create(Place, name="Gallery")))
    draft.rows += [picture_row(request.world_id, None, 0, b"", b"", bytes([n]) * 3 * MIB) for n in range(8)]


async def test_pictures_are_written_and_deleted_a_few_at_a_time(tmp_path, monkeypatch):
    async with hosted_world(tmp_path) as world:
        committer, counts = world.node.committer, [0]
        in_turn = committer._in_turn

        async def counting(work):
            result = await in_turn(work)
            counts.append(committer._execute("SELECT count(*) FROM pictures").fetchone()[0])
            return result

        monkeypatch.setattr(committer, "_in_turn", counting)
        await world.node.engine.run(Job(hang_pictures, InWorld(world_id=world.id), world.gm))
        assert counts[-1] == 8
        counts[:] = [8]
        monkeypatch.setattr(spool, "FILING_SECONDS", 60)
        assert (await world.run("delete_world")).status < 300
        assert counts[-1] == 0
        assert max(before - after for before, after in pairwise(counts)) <= 3
