"""SIGKILL in the middle of a large command leaves all of it or none, and a retry then applies it once."""

import sqlite3
import threading
import time
from contextlib import closing, suppress

import httpx

from tests.support.table import Table

COUNT = 6_000


def kill_during(server, request, *, once_committed):
    """Kills the server while the command is in its backlog: before the row that makes it count, or after."""
    sending = threading.Thread(target=lambda: send(request))
    sending.start()
    query = "SELECT 1 FROM backlog WHERE is_last" if once_committed else "SELECT 1 FROM backlog"
    with closing(sqlite3.connect(server.data / "worldkeep.db")) as database:
        while sending.is_alive() and not database.execute(query).fetchone():
            time.sleep(0.0005)
        server.kill()
        caught = database.execute("SELECT max(is_last) FROM backlog").fetchone()[0]
    sending.join()
    server.start()
    return caught


def send(request):
    with suppress(httpx.TransportError):
        request()


def test_each_large_command_is_whole_after_a_kill(start_server):
    server = start_server()
    table = Table(server)
    gm, start = table.gm, table.snapshot()["seq"]
    rows = "name,price\n" + "".join(f"Thing {number},1 gp\n" for number in range(COUNT))
    archive = []

    def count():
        return len(table.snapshot()["item_definitions"])

    def once(method, path, request_id, **options):
        return lambda: gm.request(method, path, headers={"Idempotency-Key": request_id}, **options)

    def steps():
        yield once("POST", f"{table.path}/item-definitions/import", "list", content=rows), count, 0, COUNT
        archive.append(gm.request("GET", f"{table.path}/export").content)
        yield (
            once("POST", "/worlds/import", "archive", content=archive[0]),
            lambda: len(gm.list("/worlds")),
            1,
            2,
        )
        yield once("POST", f"{table.path}/rollback", "rollback", body={"seq": start}), count, COUNT, 0
        yield once("DELETE", table.path, "deletion"), lambda: len(gm.list("/worlds")), 2, 1

    caught = []
    for request, state, before, after in steps():
        for once_committed in (False, True):
            caught.append(kill_during(server, request, once_committed=once_committed))
            found = state()
            assert found == {None: found, 0: before, 1: after}[caught[-1]]
            assert found in (before, after)
            if found == after:
                break
        retry = request()
        assert (retry.is_success, retry.headers.get("idempotent-replayed")) == (True, "true")
        assert state() == after
    assert {0, 1} <= set(caught), "no kill fell on one side of the commit"
    server.assert_audit_passes()
