"""Matches through the API, on a server whose clock and dice the test holds."""

import secrets
from functools import partial

import pytest

from tests.support.arena import attack, fighter
from tests.support.economy import path_of
from tests.support.table import Table, in_hand
from tests.support.waiting import race, wait_until

ORDINARY, CRITICAL = 1, 10


def play_over_sockets(ring, sockets):
    def act(user, action):
        ring.pause()
        data = {"match_id": ring.match_id, "request_id": secrets.token_hex(8), **action}
        reply = sockets[user.id].command("action", data)
        assert reply["status"] == 200, reply
        assert reply["data"]["action_id"] == data["request_id"]
        return reply["data"]

    ring.act = act


def arena_ledger(ring, user):
    rows = user.list(f"{path_of(user)}/ledger", asset="all")
    return sorted(
        (row["operation_type"], row["item_key"] or row["asset"], row["quantity_change"])
        for row in rows
        if row["operation_id"] == ring.match_id
    )


def public_board(ring):
    return ring.server.caller().get("/leaderboard/top100")


@pytest.mark.parametrize("transport", ["socket", "rest"])
def test_a_whole_match_comes_out_as_the_rules_say(ring, transport):
    mira, tobin, stage = ring.mira, ring.tobin, ring.server.stage
    ring.add_item("Whisperblade", in_hand(mira), metadata={"weapon_bonus": 10})
    ring.gm.patch(ring.path, {"arena": {"lobby_seconds": 30}})
    sockets = {user.id: ring.socket(user) for user in (mira, tobin)}
    if transport == "socket":
        play_over_sockets(ring, sockets)
        first, second = (sockets[user.id].command("join_match", {})["data"] for user in (mira, tobin))
    else:
        first, second = (user.post(f"{ring.path}/matches", {}, status=201) for user in (mira, tobin))
    assert (second["id"], second["status"], second["grid_size"]) == (first["id"], "PENDING", 10)
    ring.match_id = first["id"]
    ring.send(mira, {"type": "defend"}, error="match_not_active")
    stage.pass_time(seconds=30)
    started = sockets[tobin.id].wait_for("match.state", status="ACTIVE")["data"]
    assert [each["position"] for each in started["players"]] == [{"x": 0, "y": 0}, {"x": 9, "y": 9}]

    def rolling(roll, user, action):
        stage.loaded.append(roll)
        return ring.act(user, action)["result"]

    nodes = [cell for cell in started["grid"]["cells"] if cell["type"] == "resource"]
    for user, node, amount in ((mira, nodes[0], 80), (tobin, nodes[-1], 121)):
        ring.walk(user, node)
        assert rolling(amount, user, {"type": "collect"}) == {"amount": amount}
    ring.close_in(mira, tobin)
    assert rolling(CRITICAL, tobin, attack(mira)) == {"damage": 40, "target_hp": 60}
    ring.act(tobin, {"type": "defend"})
    assert rolling(ORDINARY, mira, attack(tobin)) == {"damage": 10, "target_hp": 90}
    assert rolling(CRITICAL, mira, {**attack(tobin), "use_stamp": True}) == {"damage": 60, "target_hp": 30}
    stage.loaded += [ORDINARY, 4]  # The last of four tickets is the helm's.
    assert ring.act(mira, attack(tobin))["result"] == {"damage": 30, "target_hp": 0}

    assert sockets[mira.id].wait_for("match.player_eliminated", name="Tobin")["data"]["dropped"] == 60
    finished = sockets[mira.id].wait_for("match.finished", winner_id=mira.character_id)["data"]
    scores = [("Mira", 50 + 100 + 100 + 25), ("Tobin", 50 + 40)]
    assert [(each["name"], each["score"]) for each in finished["final_scores"]] == scores == ring.leaders()
    assert finished["rewards"][0]["prize"]["name"] == "Helm"
    assert (ring.wallet(mira), ring.wallet(tobin)) == ((1000 + 80 + 500, 2 - 1 + 3), (1000 + 61, 2))
    assert arena_ledger(ring, mira) == [
        ("consumption", "stamps", -1),
        ("system_reward", "helm", 1),
        ("system_reward", "money", 580),
        ("system_reward", "stamps", 3),
    ]
    assert arena_ledger(ring, tobin) == [("system_reward", "money", 61)]
    assert [(each["id"], each["status"]) for each in tobin.list(f"{ring.path}/matches")] == [
        (first["id"], "FINISHED")
    ]
    assert tobin.get(f"/matches/{ring.match_id}")["finished_at"]
    ring.send(mira, {"type": "defend"}, error="match_not_active")
    for user in (mira, tobin):
        ring.assert_books_balance(user)
        sockets[user.id].assert_agrees()
    tobin.assert_never_received("Whisperblade", "Helm", '"helm"', "potion")


def test_a_sealed_attack_sent_fifty_times_at_once_hits_once_and_a_refused_one_spends_no_stamp(ring):
    ring.start()
    sealed = {**attack(ring.tobin), "use_stamp": True}
    ring.send(ring.mira, sealed, error="target_out_of_range")
    assert ring.wallet(ring.mira) == (1000, 2)
    ring.close_in(ring.mira, ring.tobin)
    ring.pause()
    ring.server.stage.loaded.append(ORDINARY)
    answers = race(*[partial(ring.send, ring.mira, {**sealed, "request_id": "blow"})] * 50)
    result = {"damage": 20, "target_hp": 80}
    hit = {"action_id": "blow", "type": "attack", "result": result, "sealed": True, "stamp_balance": 1}
    assert answers == [hit] * 50
    ring.send(ring.mira, sealed, error="too_fast")
    assert (fighter(ring.match(), ring.tobin)["hp"], ring.wallet(ring.mira)) == (80, (1000, 1))
    assert ring.act(ring.mira, {"type": "defend", "use_stamp": True})["stamp_balance"] == 0
    ring.pause()
    ring.send(ring.mira, sealed, error="insufficient_stamps")
    assert fighter(ring.match(), ring.tobin)["hp"] == 80


def test_a_world_lock_stops_actions_and_the_clock(ring):
    stage, watcher = ring.server.stage, ring.socket(ring.tobin)
    ring.start()
    stage.pass_time(seconds=100)
    ring.gm.post(f"{ring.path}/lock", {})
    stage.pass_time(hours=1)
    ring.send(ring.mira, {"type": "defend"}, error="world_locked")
    data = {"match_id": ring.match_id, "type": "defend", "request_id": "socket"}
    assert watcher.command("action", data)["status"] == 423
    ring.mira.post(f"{ring.path}/matches", {}, error="world_locked")
    ring.mira.post(f"/matches/{ring.match_id}/leave", {}, error="world_locked")
    assert 199_000 < ring.match()["paused_with_ms"] <= 200_000
    ring.gm.post(f"{ring.path}/unlock", {})
    stage.pass_time(seconds=198)
    ring.act(ring.mira, {"type": "defend"})
    stage.pass_time(seconds=2)
    watcher.wait_for("match.finished")
    watcher.assert_agrees()


def test_rolling_back_past_a_finish_takes_back_its_rewards_and_scores(ring):
    stage, watcher = ring.server.stage, ring.socket(ring.mira)
    ring.gm.patch(ring.path, {"public_leaderboard": True})
    ring.start()
    before = ring.snapshot()["seq"]
    stage.pass_time(seconds=300)
    watcher.wait_for("match.finished", winner_id=None)
    shared = [("Mira", 25), ("Tobin", 25)]
    assert ring.leaders() == ring.own_scores_in(public_board(ring)) == shared
    assert (ring.wallet(ring.mira), len(ring.bag(ring.mira))) == ((1500, 5), 1)

    ring.roll_back(before)
    stage.pass_time(seconds=298)
    ring.act(ring.mira, {"type": "defend"})
    assert ring.leaders() == ring.own_scores_in(public_board(ring)) == []
    assert (ring.wallet(ring.mira), ring.bag(ring.mira)) == ((1000, 2), {})
    ring.assert_books_balance(ring.mira)

    stage.pass_time(seconds=5)
    watcher.wait_for("match.finished")
    assert ring.leaders() == ring.own_scores_in(public_board(ring)) == shared
    assert ring.wallet(ring.mira) == (1500, 5)
    watcher.assert_agrees()


def test_the_token_from_joining_opens_the_stream_and_is_not_kept(ring):
    ring.gm.patch(ring.path, {"arena": {"lobby_seconds": 30}})
    join = partial(ring.mira.post, f"{ring.path}/matches")
    joined = join({"request_id": "in"}, status=201)
    token = joined.pop("ws_token")
    assert joined["id"] in ring.socket(ring.mira, token=token).state["matches"]
    assert join({"request_id": "in"}, status=201) == joined
    again = join({}, status=200)
    assert (again["players"], bool(again["ws_token"])) == (joined["players"], True)


def test_the_public_leaderboard_shows_only_worlds_that_are_opted_in_now(ring):
    ring.start()
    ring.forfeit(ring.tobin)

    def shown_after(public):
        ring.gm.patch(ring.path, {"public_leaderboard": public})
        if public:
            ring.server.stage.pass_time(seconds=5)
        return ring.own_scores_in(public_board(ring))

    assert [shown_after(public) for public in (False, True, False, True)] == [[], [("Mira", 25)]] * 2
    assert public_board(ring) == public_board(ring)
    ring.gm.delete(ring.path)
    assert ring.own_scores_in(public_board(ring)) == []


def test_scores_from_an_archive_count_in_their_own_world_only(ring):
    ring.gm.patch(ring.path, {"public_leaderboard": True})
    ring.start()
    ring.forfeit(ring.tobin)
    archive = ring.gm.request("GET", f"{ring.path}/export").content
    copy = ring.gm.post("/worlds/import", content=archive)
    ring.server.stage.pass_time(seconds=5)
    (winner, _) = ring.gm.get(f"/worlds/{copy['id']}/leaderboard/top100")["entries"]
    assert (winner["rank"], winner["score"]) == (1, 25)
    assert winner["character_id"] not in [each["character_id"] for each in public_board(ring)["entries"]]


def test_a_lone_player_gets_a_bot(ring):
    ring.match_id = ring.mira.post(f"{ring.path}/matches", {})["id"]
    ring.pause()
    wait_until(lambda: ring.match()["status"] == "ACTIVE", "the match to start")
    assert [each["is_bot"] for each in ring.match()["players"]] == [False, True]


def test_the_arena_is_closed_until_the_gm_opens_it(staged):
    table = Table(staged)
    table.mira.post(f"{table.path}/matches", {}, error="arena_closed")
    table.mira.patch(table.path, {"arena": {"enabled": True}}, error="forbidden")
    table.gm.patch(table.path, {"arena": {"prizes": [{"item_key": "moon"}]}}, error="unknown_item_key")
    for arena in ({"match_seconds": 0}, {"rewards": {"winner": {"money": 2**63}}}, {"rewards": {"all": {}}}):
        table.gm.patch(table.path, {"arena": arena}, error="validation_error")


def test_bad_actions_are_refused_by_name(ring):
    ring.start()
    for action, field in (
        ({"type": "defend", "request_id": None}, "request_id"),
        ({"type": "dance"}, "type"),
        ({"type": "move"}, "payload.direction"),
        ({"type": "move", "payload": {"direction": "up"}}, "payload.direction"),
        ({"type": "attack", "payload": {}}, "payload.target_id"),
        ({"type": "defend", "payload": {"direction": "east"}}, "payload.direction"),
    ):
        assert ring.send(ring.mira, action, error="validation_error")["details"]["field"] == field
    ring.send(ring.mira, {"type": "defend", "actor_id": ring.tobin.character_id}, error="forbidden")
    ring.send(ring.add_player("Wren"), {"type": "defend"}, error="forbidden")
    stranger = ring.server.user("stranger")
    ring.send(stranger, {"type": "defend"}, error="not_found")
    stranger.get(f"/matches/{ring.match_id}", error="not_found")
    ring.mira.get(f"/matches/{ring.mira.character_id}", error="not_found")
