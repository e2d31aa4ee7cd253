"""The shared servers may reach no address, so these webhooks are never looked up or called."""

from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import insert

from server.features.webhooks import deliveries
from server.features.webhooks.sender import Undelivered
from server.storage.migrating import open_database

HOOK = {"url": "https://hooks.example/in?key=hush"}


def test_the_secret_is_shown_once_and_players_learn_nothing(table):
    path, mira = f"{table.path}/webhooks", table.socket(table.mira)
    before = table.snapshot()["seq"]
    hook = table.gm.post(path, {**HOOK, "request_id": "once"}, status=201)
    secret = hook.pop("secret")
    table.gm.received.clear()
    assert table.gm.post(path, {**HOOK, "request_id": "once"}, status=201) == hook
    table.gm.post(f"{table.path}/rollback", {"seq": before})
    (listed,) = table.gm.list(path)
    assert listed.items() >= hook.items()
    assert hook["id"] in str(table.gm.get(f"{table.path}/history"))
    table.gm.assert_never_received(secret)
    table.mira.get(path, error="forbidden")
    table.mira.post(path, HOOK, error="forbidden")
    mira.catch_up()
    table.mira.assert_never_received(secret, hook["id"], "hush")
    table.gm.delete(f"{path}/{hook['id']}")
    table.gm.post(f"{path}/{hook['id']}/retry", error="not_found")


def test_a_bad_webhook_names_its_field_and_a_world_has_only_so_many(sqlite_table):
    gm, path = sqlite_table.gm, f"{sqlite_table.path}/webhooks"
    urls = [
        "/local",
        "ftp://hooks.example",
        "http://a:b@hooks.example",
        "http://hooks.example:99999",
        "http://[",
    ]
    for fault in [*({"url": url} for url in urls), {"events": ["itme.*"]}]:
        assert [gm.post(path, {**HOOK, **fault}, error="validation_error")["details"]["field"]] == list(fault)
    for _ in range(10):
        gm.post(path, HOOK)
    gm.post(path, HOOK, error="limit_reached")


@pytest.mark.parametrize("outcome", ["disabled", "recovered"])
async def test_failures_back_off_for_a_day(tmp_path, outcome):
    start = now = datetime(2030, 1, 1, tzinfo=UTC)
    async with open_database(f"sqlite:///{tmp_path}/worldkeep.db") as database:
        async with database.write() as connection:
            await connection.execute(
                insert(deliveries.table).values(webhook_id="h", world_id="w", delivered_seq=1)
            )
        log, pauses = deliveries.Deliveries(database, lambda: now), []

        async def fail():
            await log.fail("h", Undelivered("No."))
            return (await log.of(["h"]))["h"]

        while now - start < timedelta(days=1):
            pauses.append(((await fail()).next_attempt_at - log.now()) // 1_000_000)
            now += timedelta(seconds=pauses[-1])
        assert pauses[:12] == [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 900, 900]
        if outcome == "recovered":
            await log.advance("h", 2, log.now())
        assert (await fail()).disabled == (outcome == "disabled")
