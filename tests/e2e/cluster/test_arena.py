import asyncio
from contextlib import contextmanager
from functools import partial

import asyncpg

from tests.support.arena import Ring
from tests.support.waiting import race, wait_until


@contextmanager
def table_locked(url, name):
    """Queries of that table wait, as on an overloaded database, and the rest go on."""
    with asyncio.Runner(loop_factory=asyncio.new_event_loop) as runner:
        connection = runner.run(asyncpg.connect(url))
        try:
            runner.run(connection.execute(f"BEGIN; LOCK TABLE {name}"))
            yield
        finally:
            runner.run(connection.close())


def test_on_two_nodes_a_match_starts_ends_and_pays_once(cluster):
    ring = Ring(cluster.nodes[0], lobby_seconds=600, match_seconds=1)
    players = [ring.mira, ring.tobin, *(ring.add_player(name) for name in ("Ash", "Bo", "Cy", "Di"))]
    seated = [user.on(cluster.nodes[number % 2]) for number, user in enumerate(players)]
    watchers = [ring.socket(user) for user in seated[:2]]

    # The first starts with its sixth player, and the second when both nodes find its lobby over.
    (first,) = {
        each["id"] for each in race(*[partial(user.post, f"{ring.path}/matches", {}) for user in seated])
    }
    watchers[0].wait_for("match.finished", match_id=first)
    ring.gm.patch(ring.path, {"arena": {"lobby_seconds": 1}})
    ring.start()
    for watcher in watchers:
        watcher.wait_for("match.finished", match_id=ring.match_id)
        watcher.assert_agrees()
        told = [(each["event"], each["data"].get("status")) for each in watcher.events]
        assert told.count(("match.state", "ACTIVE")) == told.count(("match.finished", None)) == 2
    assert [ring.wallet(user) for user in players] == [(2000, 8)] * 2 + [(1500, 5)] * 4
    assert [score for _, score in ring.leaders()] == [50] * 2 + [25] * 4


def test_nodes_share_the_leaderboard_through_redis_and_serve_it_stale_when_the_database_is_slow(cluster):
    ring = Ring(cluster.nodes[0])
    here, there = (partial(node.caller().get, "/leaderboard/top100") for node in cluster.nodes)
    ring.gm.patch(ring.path, {"public_leaderboard": True})
    ring.start()
    ring.forfeit(ring.tobin)
    board = wait_until(lambda: ring.own_scores_in(found := here()) and found, "the score")
    assert (ring.own_scores_in(board), board["stale"]) == ([("Mira", 25)], False)

    with table_locked(cluster.database, "arena_opt_ins"):
        # The second node has never read the ranking from the database.
        assert race(there, there, here) == [{**board, "stale": True}] * 3
    wait_until(lambda: not (found := there())["stale"] and found == here(), "one fresh copy on both nodes")

    ring.gm.patch(ring.path, {"public_leaderboard": False})
    wait_until(lambda: not there()["stale"], "an answer from the database")
    assert ring.own_scores_in(there()) == []

    cluster.redis.kill()
    ring.gm.patch(ring.path, {"public_leaderboard": True})
    wait_until(lambda: ring.own_scores_in(there()) == [("Mira", 25)], "the score without Redis")
