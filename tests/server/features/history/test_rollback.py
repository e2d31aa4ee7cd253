import pytest

from tests.support.chats import heard_by, open_chat, say
from tests.support.table import Table, in_bag, in_hand, inside, transfer_body, worn_by

GAME = ("world", "places", "groups", "sheets", "characters", "items")


def game(table, user=None):
    snapshot = table.snapshot(user)
    return {name: snapshot[name] for name in GAME}


def roll_back(table, error=None, **fields):
    return table.gm.post(f"{table.path}/rollback", fields, error=error)


def test_a_rollback_restores_the_game_and_can_itself_be_rolled_back(table):
    key, chest = table.add_item("Key"), table.add_container()
    earlier, seq = game(table), table.snapshot()["seq"]
    streams = [table.socket(table.mira), table.sse(table.tobin), table.socket(table.gm)]
    table.move(table.mira, key, inside(chest))
    table.gm.delete(f"/items/{chest['id']}", params={"contents": "delete"})
    table.gm.post(f"{table.path}/advance-date", {"by": 3})
    table.gm.patch(f"/sheets/{table.mira.sheet_id}", {"purse": 70})
    table.tobin.patch(
        f"/characters/{table.tobin.character_id}", {"current_place_id": table.add_place()["id"]}
    )
    later, later_seq = game(table), table.snapshot()["seq"]

    undone = roll_back(table, seq=seq, reason="Plot hole")
    assert (undone["seq"], undone["to_seq"], game(table)) == (later_seq + 1, seq, earlier)
    for stream in streams:
        stream.wait_for("world.rolled_back", to_seq=seq)
        stream.assert_agrees()
    newest, *older = table.gm.list(f"{table.path}/history")
    assert (newest["data"]["reason"], newest["changes"], len(older)) == (
        "Plot hole",
        undone["changes"],
        later_seq,
    )

    roll_back(table, seq=later_seq)
    assert game(table) == later
    for stream in streams:
        stream.assert_agrees()
    table.mira.assert_never_received("Plot hole")


def test_a_rollback_by_time_keeps_what_happened_at_that_very_moment(table):
    table.add_item("Kept")
    kept, at = game(table), table.gm.get(f"{table.path}/history")["items"][0]["at"]
    table.add_item("Undone")
    assert roll_back(table, at=at)["to_time"] == at
    assert game(table) == kept


def test_a_rollback_never_stops_inside_a_command(table):
    items = [table.add_item(name) for name in ("Key", "Rope")]
    before, seq = game(table), table.snapshot()["seq"]
    transfers = [transfer_body(item, table.floor, in_bag(table.mira)) for item in items]
    assert table.mira.post("/transfers/batch", {"transfers": transfers})["seq"] == seq + 2
    assert roll_back(table, seq=seq + 1)["to_seq"] == seq
    assert game(table) == before


def test_a_dry_run_names_the_changes_and_makes_none(table):
    seq = table.snapshot()["seq"]
    table.add_item()
    before = table.snapshot()
    preview = roll_back(table, seq=seq, dry_run=True)
    assert (preview["seq"], len(preview["changes"]), table.snapshot()) == (None, 1, before)
    assert roll_back(table, seq=seq)["changes"] == preview["changes"]


def test_a_retry_of_an_undone_request_does_not_apply_again(table):
    key = table.add_item("Key")
    body = transfer_body(key, table.floor, in_hand(table.mira), request_id="grab")
    first = table.mira.post("/transfers", body)
    roll_back(table, seq=first["seq"] - 1)
    retry = table.mira.request("POST", "/transfers", body)
    assert (retry.json(), retry.headers["idempotent-replayed"]) == (first, "true")
    assert table.holder_of(key) == table.floor


def test_a_retried_rollback_does_not_undo_what_came_since(table):
    request = {"seq": table.snapshot()["seq"], "request_id": "undo"}
    table.add_item("Undone")
    first = roll_back(table, **request)
    table.add_item("Since")
    assert roll_back(table, **request) == first
    assert [item["name"] for item in game(table)["items"]] == ["Since"]


def test_members_and_locks_stay_as_they_are(table):
    seq = table.snapshot()["seq"]
    guest = table.add_member()
    table.gm.delete(f"{table.path}/members/{table.tobin.id}")
    table.gm.post(f"{table.path}/lock", {})
    roll_back(table, seq=seq)
    assert guest.get(table.path)["lock_state"] == "full"
    table.tobin.get(table.path, error="not_found")
    assert table.gm.get(f"/characters/{table.tobin.character_id}")["user_id"] is None


def test_a_rollback_needs_a_gm_and_one_point_within_history(table):
    table.mira.post(f"{table.path}/rollback", {"seq": 1}, error="forbidden")
    long_ago = "1999-01-01T00:00:00Z"
    for fields in (
        {},
        {"seq": 1, "at": long_ago},
        {"seq": 0},
        {"seq": 9999},
        {"at": long_ago},
        {"at": "noon"},
    ):
        roll_back(table, error="validation_error", **fields)


def test_an_undone_deletion_holds_on_every_screen_and_after_a_restart(start_server, database):
    table = Table(start_server(database=database))
    table.add_item("Sword", in_hand(table.mira))
    table.add_item("Helm", worn_by(table.mira, "head"))
    table.add_item("Gem", inside(table.add_container("Pouch", in_bag(table.mira))))
    users = (table.gm, table.mira, table.tobin)
    before, seq = [game(table, user) for user in users], table.snapshot()["seq"]
    streams = [table.socket(user) for user in users]
    table.gm.delete(f"/characters/{table.mira.character_id}", params={"contents": "delete"})
    assert game(table)["items"] == []
    roll_back(table, seq=seq)
    for stream in streams:
        stream.assert_agrees()
    table.server.restart()
    assert [game(table, user) for user in users] == before
    for stream in streams:
        stream.resume().assert_agrees()
    table.server.assert_audit_passes()


@pytest.mark.parametrize("deleted", [False, True])
def test_a_rollback_leaves_who_plays_whom_and_what_is_public_alone(table, deleted):
    heir, path = table.add_member("Heir"), f"/characters/{table.mira.character_id}"
    table.gm.patch(table.path, {"public_leaderboard": True})
    seq = table.snapshot()["seq"]
    table.gm.patch(table.path, {"public_leaderboard": False, "name": "Renamed"})
    table.gm.patch(path, {"user_id": heir.id, "current_place_id": table.add_place()["id"]})
    table.gm.patch(f"/characters/{table.tobin.character_id}", {"user_id": None})
    whisper = say(heir, open_chat(table, heir, "world"), "/w gm my secret")
    streams = [table.socket(user) for user in (table.mira, heir)]
    if deleted:
        table.gm.delete(path)
    undone = roll_back(table, seq=seq)
    now = game(table)
    assert {each["user_id"] for each in now["characters"]} == {heir.id, None}
    assert table.gm.get(path)["current_place_id"] == table.place["id"]
    assert (now["world"]["public_leaderboard"], now["world"]["name"] == "Renamed") == (False, False)
    table.mira.get(f"/chats/{whisper['chat_id']}/messages", error="not_found")
    assert heard_by(heir, {"id": whisper["chat_id"]}) == ["my secret"]
    for stream in streams:
        stream.assert_agrees()
    table.gm.patch(f"/characters/{table.tobin.character_id}", {"user_id": table.tobin.id})
    roll_back(table, seq=undone["seq"] - 1)
    assert table.gm.get(f"/characters/{table.tobin.character_id}")["user_id"] == table.tobin.id
