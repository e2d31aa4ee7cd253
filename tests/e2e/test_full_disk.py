"""A real limit on the size of the server's files stands for a disk that fills."""

import resource

import pytest

from tests.support.table import Table, in_bag, transfer_body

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
