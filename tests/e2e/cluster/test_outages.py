"""What callers meet while a part of the cluster fails, and afterwards."""

import time
from contextlib import contextmanager
from functools import partial

import pytest

from server.storage.postgres_connections import STALLED_WRITER_SECONDS
from tests.support.clusters import metrics_of, sql
from tests.support.table import Table
from tests.support.waiting import race, wait_until


def place_names(gm, table):
    return sorted(place["name"] for place in gm.list(f"{table.path}/places"))


def add_cellar(gm, table, **options):
    return gm.request("POST", f"{table.path}/places", {"name": "Cellar", "request_id": "cellar"}, **options)


@pytest.fixture(params=["refusing", "silent"])
def database_away(request, cluster):
    @contextmanager
    def refusing():
        cluster.postgres.kill()
        yield
        cluster.postgres.start()

    return refusing if request.param == "refusing" else cluster.nodes[0].to_postgres.frozen


def test_while_the_database_is_away_callers_get_503_and_then_all_goes_on(cluster, table, database_away):
    node, stream = table.server, table.socket(table.gm)
    # Far sooner than any timeout of a driver or of TCP.
    promptly = {"timeout": 15}
    with database_away():
        answers = race(
            *[partial(add_cellar, table.gm, table, **promptly)] * 20,
            *[partial(table.gm.request, "GET", table.path, **promptly)] * 20,
            *[partial(table.gm.request, "GET", "/auth/me", **promptly)] * 20,
            partial(table.gm.request, "POST", "/worlds", {"name": "New"}, **promptly),
            partial(node.http.get, "/ready", **promptly),
        )
        assert {
            (each.status_code, each.json()["error"], each.headers["retry-after"]) for each in answers
        } == {(503, "storage_unavailable", "1")}
        assert stream.command("create_place", {"name": "Attic"})["status"] == 503
        assert node.http.get("/health").status_code == 200
    cluster.wait_whole()
    assert add_cellar(table.gm, table).status_code == 201
    assert place_names(table.gm, table) == ["Cellar", "Tavern"]
    stream.assert_agrees()


@pytest.mark.parametrize("still_connecting", [False, True])
def test_a_node_stops_cleanly_while_the_database_is_silent(table, still_connecting):
    if still_connecting:
        table.server.to_postgres.cut_before_commit()
        assert add_cellar(table.gm, table).status_code == 503
    with table.server.to_postgres.frozen():
        command = partial(add_cellar, table.gm, table)
        queued = partial(wait_until, lambda: metrics_of(table.server)["worldkeep_queued_commands"])
        answer, exit_code = race(command, lambda: queued() and table.server.stop())
    assert (answer.status_code, exit_code) == (503, 0)


@pytest.mark.parametrize(("cut", "happened"), [("cut_before_commit", False), ("cut_after_commit", True)])
def test_a_commit_that_got_no_answer_acts_once_when_retried_elsewhere(table, other, cut, happened):
    streams = [table.socket(table.gm), table.socket(table.gm.on(other))]
    getattr(table.server.to_postgres, cut)()
    assert add_cellar(table.gm, table).status_code == 503
    assert ("Cellar" in place_names(table.gm, table)) == happened
    retry = add_cellar(table.gm.on(other), table)
    assert (retry.status_code, "idempotent-replayed" in retry.headers) == (201, happened)
    for stream in streams:
        stream.assert_agrees()
        assert stream.names == ["place.created"]


@pytest.mark.parametrize("mid_statement", [False, True])
def test_a_node_that_stalls_in_a_commit_loses_its_lock_and_its_commit(table, other, mid_statement):
    trap = table.server.to_postgres.pause_in_commit(table.server, mid_statement=mid_statement)

    def meanwhile():
        trap.wait()
        try:
            # A lock is waited for 8 s at most, so a success here is also a bound on the hold-up.
            return add_cellar(table.gm.on(other), table)
        finally:
            trap.resume()

    stalled, retry = race(partial(add_cellar, table.gm, table), meanwhile)
    assert (stalled.status_code, retry.status_code) == (503, 201)
    assert "idempotent-replayed" not in retry.headers
    assert add_cellar(table.gm, table).json() == retry.json()
    assert place_names(table.gm, table) == ["Cellar", "Tavern"]


def test_a_slow_commit_that_is_in_nobodys_way_may_finish(table):
    trap = table.server.to_postgres.pause_in_commit(table.server, mid_statement=False)

    def dawdle():
        trap.wait()
        # PostgreSQL's clock, which no test can set, must pass the time given to a lock's holder.
        time.sleep(STALLED_WRITER_SECONDS + 1)
        trap.resume()

    assert race(partial(add_cellar, table.gm, table), dawdle)[0].status_code == 201


def test_a_node_follows_a_database_that_was_put_back_in_time(cluster, table):
    of_world = f"WHERE world_id = '{table.id}'"
    seq, cellar = table.snapshot()["seq"], table.add_place("Cellar")
    stream = table.socket(table.gm)
    sql(
        cluster.database,
        f"""WITH a AS (DELETE FROM journal {of_world} AND seq > {seq}),
            b AS (DELETE FROM mentions {of_world} AND seq > {seq}),
            c AS (DELETE FROM entities WHERE id = '{cellar["id"]}')
        UPDATE worlds SET (seq, at) = (SELECT seq, at FROM journal {of_world} AND seq = {seq})
        WHERE id = '{table.id}'""",
    )
    assert place_names(table.gm, table) == ["Tavern"]
    assert stream.wait_closed() == 1012
    stream.resume().assert_agrees()


def test_a_full_queue_answers_503_and_empties_again(cluster, start_server):
    relay = cluster.nodes[0].to_postgres
    table = Table(start_server("--max-queued-commands", 5, database=relay.route(cluster.database)))
    socket = table.socket(table.gm)
    with relay.frozen():
        sent = [socket.send("create_place", {"name": "Room"}) for _ in range(20)]
        assert [socket.reply(each)["data"]["error"] for each in sent[5:]] == ["overloaded"] * 15
    taken = [socket.reply(each)["status"] for each in sent[:5]].count(201)
    wait_until(lambda: add_cellar(table.gm, table).is_success, "room in the queue")
    assert place_names(table.gm, table) == ["Cellar", *["Room"] * taken, "Tavern"]
