"""`worldkeep compact`, daily backups and the steps of a copy, on the database of release 1.0.0."""

import asyncio
import sqlite3
from contextlib import closing
from datetime import date

from click.testing import CliRunner
from sqlalchemy import delete, func, insert, select, update

from server.cli import group as cli
from server.cli.daily_backups import DailyBackups
from server.settings import Settings
from server.storage import copying, schema
from server.storage.migrating import open_database
from server.storage.packing import PACKED
from tests.releases.comparing import value_breaks
from tests.releases.reading import RELEASES, readings_of, unpack_database, visit
from tests.support.nodes import hosted_world
from worlds.admin.pictures import picture_row
from worlds.core.limits import MIB
from worlds.core.paging import from_microseconds

RELEASE = RELEASES / "1.0.0"


async def operate(*arguments, exit_code=0):
    result = await asyncio.to_thread(CliRunner().invoke, cli.main, arguments, catch_exceptions=False)
    assert result.exit_code == exit_code, result.output
    return result.output


async def execute(url, statement):
    async with open_database(url) as database, database.write() as connection:
        result = await connection.execute(statement)
        return result.all() if result.returns_rows else None


async def breaks(url, recording, *, but=()):
    async with visit(url, recording) as visitor:
        return [
            fault
            for each in recording["answers"]
            if not any(word in each["request"]["path"] for word in but)
            for fault in value_breaks(
                each["answer"], await visitor.ask(each["seat"], **each["request"]), str(each["request"])
            )
        ]


async def test_a_compacted_release_answers_the_same_and_rolls_back_to_its_cut(
    database, tmp_path, monkeypatch
):
    url, recording, journal = unpack_database(RELEASE, tmp_path), readings_of(RELEASE), schema.journal.c
    monkeypatch.setattr("server.storage.compaction.ROWS_PER_STEP", 20)
    monkeypatch.setattr("server.storage.compaction.CHANGES_PER_PART", 2)
    size = (tmp_path / "worldkeep.db").stat().st_size
    ((world_id, head),) = await execute(
        url, select(schema.worlds.c.id, schema.worlds.c.seq).order_by(schema.worlds.c.seq.desc()).limit(1)
    )
    if database:
        await copying.copy_to_postgres(url, database)
        url = database
    await operate("compact", "--database", url)
    assert database or (tmp_path / "worldkeep.db").stat().st_size < size
    for table in (schema.journal, schema.receipts):
        assert {body[:1] for (body,) in await execute(url, select(table.c.body))} == {PACKED}
    assert await breaks(url, recording) == []

    ends = await execute(
        url,
        select(journal.seq, journal.at).filter_by(world_id=world_id, ends_command=True).order_by(journal.seq),
    )
    (early, _), (cut, cut_at) = ends[5], ends[len(ends) // 2]
    compact = "compact", "--database", url, "--history-before", from_microseconds(cut_at + 1).isoformat()
    deliveries = schema.webhook_deliveries
    await execute(url, update(deliveries).values(delivered_seq=early, disabled=False))
    assert "webhooks" in await operate(*compact)
    assert await execute(url, select(func.min(journal.seq)).filter_by(world_id=world_id)) == [(early + 1,)]
    await execute(url, update(deliveries).values(disabled=True))
    await operate(*compact)
    assert set(await execute(url, select(deliveries.c.delivered_seq).filter_by(world_id=world_id))) == {
        (cut,)
    }
    assert await breaks(url, recording, but=("history", "webhooks")) == []

    async with visit(url, recording) as visitor:
        path = f"/worlds/{world_id}"
        page = (await visitor.ask("gm", "GET", f"{path}/history?limit=200"))["body"]
        assert ([each["seq"] for each in page["items"]], page["next_cursor"]) == (
            list(range(head, cut, -1)),
            None,
        )
        for actor_id in {each["actor"]["id"] for each in page["items"]}:
            own = (await visitor.ask("gm", "GET", f"{path}/history?limit=200&actor_id={actor_id}"))["body"]
            assert own["items"] == [each for each in page["items"] if each["actor"]["id"] == actor_id]
        for dropped in ({"seqs": [cut]}, {"actor_id": actor_id, "since_seq": cut - 1}):
            assert (await visitor.ask("gm", "POST", f"{path}/revert", dropped))["status"] == 422
        for too_early in ({"seq": cut - 1}, {"at": from_microseconds(cut_at - 1).isoformat()}):
            refusal = (await visitor.ask("gm", "POST", f"{path}/rollback", too_early))["body"]
            assert "compacted" in refusal["message"]
            assert refusal["details"]["earliest_seq"] == cut
        at_the_cut = {"at": from_microseconds(cut_at).isoformat()}
        assert (await visitor.ask("gm", "POST", f"{path}/rollback", at_the_cut))["body"]["to_seq"] == cut
        assert (await visitor.ask("gm", "GET", f"{path}/usage"))["body"]["history_after"]
    await operate("check", "--database", url)


async def test_with_all_history_dropped_play_goes_on_and_a_lost_row_is_still_found(tmp_path):
    async with hosted_world(tmp_path) as world:
        place, url = await world.do("create_place", name="Cellar"), world.node.settings.database_url
        now = world.node.engine.environment.now().isoformat()
        with world.node.database.sole_server():
            assert "in use" in await operate("compact", "--database", url, exit_code=1)
    assert "future" in await operate(
        "compact", "--database", url, "--history-before", "2999-01-01", exit_code=1
    )
    assert "Dropped 2 events" in await operate("compact", "--database", url, "--history-before", now)
    await operate("check", "--database", url)
    async with hosted_world(tmp_path) as other:
        world.node = other.node
        await world.do("create_place", name="Attic")
    await operate("check", "--database", url)
    await execute(url, delete(schema.entities).filter_by(id=place["id"]))
    assert "does not follow" in await operate("check", "--database", url, exit_code=1)


async def test_a_copy_takes_large_rows_a_few_at_a_time(tmp_path):
    rows = [picture_row("w", None, 0, bytes([salt]), b"", bytes(3 * MIB))._asdict() for salt in range(5)]
    async with open_database(Settings(data=str(tmp_path)).database_url) as database:
        async with database.write() as connection:
            await connection.execute(insert(schema.pictures), rows)
        async with database.read() as connection:
            assert [count async for count in copying.steps(schema.pictures, connection)] == [2, 2, 1]


async def test_the_last_seven_daily_copies_are_kept(tmp_path):
    folder = tmp_path / "copies"
    async with hosted_world(tmp_path) as world:
        backups = DailyBackups(world.node.settings, folder)
        older = [f"worldkeep-2030-01-0{day}.db" for day in range(1, 9)]
        for name in (*older, "notes.txt"):
            (folder / name).touch()
        await backups.back_up(date(2030, 1, 9))
    assert sorted(each.name for each in folder.iterdir()) == [
        "notes.txt",
        *older[2:],
        "worldkeep-2030-01-09.db",
    ]
    with closing(sqlite3.connect(folder / "worldkeep-2030-01-09.db")) as copy:
        assert copy.execute("SELECT id FROM worlds").fetchall() == [(world.id,)]
