"""Whichever node a request reaches, it meets the same server."""

from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from functools import partial

import pytest

from tests.support.clusters import WITH_METRICS, metrics_of, sql
from tests.support.servers import Server
from tests.support.table import in_bag, in_hand, transfer_body
from tests.support.trade import RACES, Bazaar
from tests.support.waiting import race, wait_until
from tests.support.watchers import StreamRefused


def test_nodes_that_start_together_make_one_schema_and_one_key(cluster):
    assert sql(cluster.database, "SELECT count(*) FROM alembic_version") == [(1,)]
    assert sql(cluster.database, "SELECT count(*) FROM signing_keys") == [(1,)]
    assert len({node.http.get("/public-key.pem").text for node in cluster.nodes}) == 1


def test_tokens_from_one_node_work_on_another(table, other):
    assert table.mira.on(other).get("/auth/me")["id"] == table.mira.id
    renewed = other.caller().post("/auth/refresh", {"refresh_token": table.mira.refresh_token})
    assert table.server.caller(renewed["access_token"]).get("/auth/me")["id"] == table.mira.id
    stream_token = table.mira.post(f"{table.path}/stream-tokens")["token"]
    assert table.socket(other.caller(), token=stream_token).state["world"]["id"] == table.id


def test_a_read_shows_what_another_node_has_just_acknowledged(table, other):
    writer, reader = table.gm, table.gm.on(other)
    path = f"/places/{table.place['id']}"
    for number in range(20):
        writer.patch(path, {"name": f"Inn {number}"})
        assert reader.get(path)["name"] == f"Inn {number}"
        writer, reader = reader, writer


@pytest.mark.parametrize("contest", RACES)
def test_a_race_in_trade_across_two_nodes_has_one_winner(cluster, other, contest):
    contest(Bazaar(cluster.nodes[0]), other)


def test_of_two_looters_on_two_nodes_one_wins(table, other):
    for _ in range(8):
        gem = table.add_item("Gem")
        grabs = [
            partial(player.request, "POST", "/transfers", transfer_body(gem, table.floor, in_bag(player)))
            for player in (table.mira, table.tobin.on(other))
        ]
        won = [answer.is_success for answer in race(*grabs)]
        assert sorted(won) == [False, True]
        assert table.holder_of(gem)["id"] == (table.mira if won[0] else table.tobin).character_id


@pytest.mark.parametrize("path", ["/worlds", "/worlds/{id}/places"])
def test_one_request_id_sent_to_every_node_at_once_acts_once(table, other, path):
    path, body = path.format(id=table.id), {"name": "Twice asked", "request_id": "once"}
    answers = race(*(partial(gm.request, "POST", path, body) for gm in (table.gm, table.gm.on(other)) * 3))
    assert {(answer.status_code, answer.text) for answer in answers} == {(201, answers[0].text)}
    assert sum("idempotent-replayed" not in answer.headers for answer in answers) == 1
    assert [each["name"] for each in table.gm.list(path)].count("Twice asked") == 1
    table.gm.on(other).post(path, {**body, "name": "Another"}, error="request_id_reused")


def test_a_stream_hears_of_both_nodes_and_resumes_on_either(table, other):
    lantern = table.add_item("Lantern")
    streams = [table.socket(table.tobin.on(other)), table.sse(table.gm.on(other))]
    table.move(table.mira, lantern, in_hand(table.mira))
    table.move(table.mira.on(other), lantern, table.floor)
    for stream in streams:
        stream.assert_agrees()
        assert stream.names == ["item.transferred"] * 2
        stream.close()
    missed = table.move(table.mira.on(other), lantern, in_hand(table.mira))
    for stream in streams:
        resumed = stream.resume(stream.user.on(table.server))
        assert [(each["event"], each["seq"]) for each in resumed.messages] == [
            ("item.transferred", missed["seq"]),
            ("synced", missed["seq"]),
        ]
        resumed.assert_agrees()


def test_a_world_deleted_on_one_node_is_gone_from_all(table, other):
    stream = table.socket(table.mira.on(other))
    table.gm.delete(table.path)
    table.gm.on(other).get(table.path, error="not_found")
    table.gm.on(other).post(f"{table.path}/places", {"name": "Ruin"}, error="not_found")
    assert stream.wait_closed() == 4003


def test_commands_for_made_up_worlds_leave_no_rows(cluster, table):
    for number in range(5):
        paths = [f"/worlds/madeUp{number}{each:05}/places" for each in range(6)] + [
            f"{table.path}/places"
        ] * 6
        answers = race(*(partial(table.gm.request, "POST", path, {"name": "Room"}) for path in paths))
        assert [answer.status_code for answer in answers] == [404] * 6 + [201] * 6
    assert sql(cluster.database, "SELECT id FROM worlds WHERE seq = 0") == []


@pytest.fixture(params=["with Redis", "Redis stopped", "Redis silent"])
def any_weather(request, cluster, other):
    with ExitStack() as weather:
        if request.param == "Redis stopped":
            cluster.redis.kill()
        elif request.param == "Redis silent":
            for node in cluster.nodes:
                weather.enter_context(node.to_redis.frozen())
        yield


def test_events_and_revocations_reach_the_other_node(table, other, any_weather):
    agent = table.gm.post(f"{table.path}/agents", {"name": "Scribe", "scopes": ["read", "write"]})
    mira, tobin, scribe = table.mira.on(other), table.tobin.on(other), other.caller(agent["token"])
    streams = {user: [table.socket(user), table.sse(user)] for user in (mira, tobin, scribe)}

    table.add_item("Lantern")
    for stream in streams[mira]:
        stream.wait_for("item.created")

    for user, revoke, error in (
        (mira, partial(table.mira.post, "/auth/logout", {}), "token_revoked"),
        (tobin, partial(table.gm.delete, f"{table.path}/members/{tobin.id}"), "not_found"),
        (scribe, partial(table.gm.delete, f"{table.path}/agents/{agent['id']}"), "token_revoked"),
    ):
        revoke()
        assert [stream.wait_closed() for stream in streams[user]] == [4003, 4003]
        user.get(table.path, error=error)
        with pytest.raises(StreamRefused, match=error):
            table.socket(user)


def test_a_removed_member_hears_nothing_that_came_after(table, other):
    stream = table.socket(table.tobin.on(other))
    other.pause()
    try:
        table.gm.delete(f"{table.path}/members/{table.tobin.id}")
        table.add_item("Moonblade")
    finally:
        other.resume()
    assert stream.wait_closed() == 4003
    table.tobin.assert_never_received("Moonblade")


def test_presence_spans_nodes_and_outlives_a_restart_of_redis(cluster, table, other):
    def online():
        return [each["user_id"] for each in table.gm.list(f"{table.path}/members") if each["online"]]

    with table.socket(table.mira.on(other)):
        wait_until(lambda: online() == [table.mira.id], "Mira to be online")
        cluster.redis.kill()
        assert online() == []
        cluster.redis.start()
        wait_until(lambda: online() == [table.mira.id], "Mira to be online again")
    wait_until(lambda: online() == [], "Mira to leave")


def test_a_deadline_falls_once(table, other):
    stream = table.socket(table.gm.on(other))
    soon = (datetime.now(UTC) + timedelta(seconds=2)).isoformat()
    table.gm.post(f"{table.path}/agents", {"name": "Mayfly", "scopes": ["read"], "expires_at": soon})
    made = stream.wait_for("agent.created")["seq"]
    stream.wait_for("agent.expired")
    # Each node's own attempt, if it made one, is ahead of these in its queue.
    for gm in (table.gm, table.gm.on(other)):
        gm.post(f"{table.path}/places", {"name": "Later"})
    assert table.snapshot()["seq"] == made + 3


def test_a_rate_limit_is_spent_on_all_nodes_together(cluster, tmp_path_factory):
    flags = ("--redis", cluster.redis.url, "--rate-burst", 40, *WITH_METRICS)
    first, second = nodes = [
        Server(tmp_path_factory.mktemp("limited"), *flags, database=cluster.database, rate_limit=1)
        for _ in range(2)
    ]
    with ExitStack() as running:
        for node in nodes:
            running.callback(node.start(wait=False).close)
        for node in nodes:
            node.wait_ready()
            wait_until(lambda node=node: metrics_of(node)["worldkeep_redis_connected"], "Redis")
        gm = first.user("gm")
        places = f"/worlds/{gm.post('/worlds', {'name': 'Busy'})['id']}/places"

        def spend(user):
            sent = (user.request("POST", places, {"name": "Room"}).status_code for _ in range(200))
            return next(taken for taken, status in enumerate(sent) if status == 429)

        assert spend(gm) >= 39
        # A bucket of its own would give 40 more. The shared one gains only one a second.
        assert spend(gm.on(second)) < 20
