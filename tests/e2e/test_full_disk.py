"""A real limit on the size of the server's files stands for a disk that fills."""

import gzip
import re
import resource
import sqlite3
from contextlib import closing
from itertools import chain, count, cycle

import pytest

from tests.support.table import Table, in_bag, transfer_body
from tests.support.waiting import wait_until

pytestmark = pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="prlimit is Linux's")


def limit_files(server, size):
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))


def test_a_write_that_finds_no_room_changes_nothing_and_the_server_goes_on(start_server):
    server = start_server()
    table = Table(server)
    stream = table.socket(table.gm)
    write_ahead_log = server.data / "worldkeep.db-wal"

    # First a commit that is cut off after a page or two, then no room at all, not even for the log.
    for room in (6_000, None):
        coins = [table.add_item("Coin") for _ in range(3)]
        transfers = [transfer_body(coin, table.floor, in_bag(table.mira)) for coin in coins]
        scoop = {"transfers": transfers, "request_id": coins[0]["id"]}
        before = table.snapshot()

        limit_files(server, write_ahead_log.stat().st_size + room if room else 0)
        table.mira.post("/transfers/batch", scoop, error="storage_unavailable")
        server.caller().post("/auth/test-token", {"username": "latecomer"}, error="storage_unavailable")
        assert table.snapshot() == before
        assert stream.catch_up().seq == before["seq"]

        limit_files(server, resource.RLIM_INFINITY)
        retry = table.mira.request("POST", "/transfers/batch", scoop)
        assert (retry.status_code, "idempotent-replayed" in retry.headers) == (200, False)
        assert [table.holder_of(coin)["id"] for coin in coins] == [table.mira.character_id] * 3
        stream.assert_agrees()

    after = table.snapshot()
    server.kill()
    server.start()
    assert table.snapshot() == after
    server.assert_audit_passes()


def test_reads_go_on_when_the_disk_fills_while_the_spool_holds_rows(start_server):
    server = start_server()
    table = Table(server)
    gm, stream = table.gm, table.socket(table.gm)
    hands = [table.socket(gm) for _ in range(2)]
    numbers, built = count(), set()

    def build():
        """Enough commands at once to make the server spool its commits."""
        names = [f"Room {next(numbers)}" for _ in range(200)]
        sent = [(hand, hand.send("create_place", {"name": name})) for hand, name in zip(cycle(hands), names)]
        return zip(names, sent, strict=True)

    def spooled():
        with closing(sqlite3.connect(f"{(server.data / 'worldkeep.db').as_uri()}?mode=ro", uri=True)) as file:
            return file.execute("SELECT count(*) FROM spool").fetchone()[0]

    def fill_the_disk_under_load():
        limit_files(server, resource.RLIM_INFINITY)
        first, second = build(), build()
        for name, (hand, command_id) in chain(first, second):
            if hand.reply(command_id)["status"] == 201:
                built.add(name)
                limit_files(server, 0)
        return spooled()

    wait_until(fill_the_disk_under_load, "rows to be left in the spool")

    def assert_all_is_read():
        snapshot = table.snapshot()
        archive = gzip.decompress(gm.request("GET", f"{table.path}/export").content).decode()
        history = gm.list(f"{table.path}/history", limit=500)
        assert {place["name"] for place in snapshot["places"]} == {"Tavern", *built}
        assert set(re.findall(r"Room \d+", archive)) == built
        assert [entry["seq"] for entry in history] == list(range(snapshot["seq"], 0, -1))
        assert gm.get("/auth/me")["id"] == gm.id
        assert [world["id"] for world in gm.list("/worlds")] == [table.id]

    gm.post(f"{table.path}/places", {"name": "Attic"}, error="storage_unavailable")
    assert_all_is_read()
    stream.assert_agrees()
    resumed = table.socket(gm, since=1)
    assert {event["data"].get("name") for event in resumed.events} >= built
    assert spooled()

    server.kill()
    server.start()
    assert_all_is_read()
    server.assert_audit_passes()
