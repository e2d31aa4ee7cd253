import json

from tests.support.table import Table, in_bag, in_hand, transfer_body
from tests.support.waiting import race


def take(table, item, **fields):
    return transfer_body(item, table.floor, in_hand(table.mira), **fields)


def assert_replay(first, again):
    assert "Idempotent-Replayed" not in first.headers
    assert again.headers["Idempotent-Replayed"] == "true"
    assert again.status_code == first.status_code
    # A correlation id belongs to one request, not to its outcome.
    assert again.json() | {"correlation_id": None} == first.json() | {"correlation_id": None}


def test_a_retry_gets_the_first_answer_and_has_no_effect(table):
    lantern = table.add_item()
    body = take(table, lantern, request_id="r1")
    first = table.mira.request("POST", "/transfers", body)
    assert first.status_code == 200
    table.move(table.mira, lantern, table.floor)
    before = table.snapshot()
    assert_replay(first, table.mira.request("POST", "/transfers", body))
    assert table.snapshot() == before


def test_the_id_may_come_in_the_body_a_header_or_over_the_socket(table):
    body = take(table, table.add_item())
    first = table.mira.request("POST", "/transfers", body | {"request_id": "r1"})
    for header in ("Idempotency-Key", "X-Idempotency-Key"):
        assert_replay(first, table.mira.request("POST", "/transfers", body, headers={header: "r1"}))
    reply = table.socket(table.mira).command("transfer", body | {"request_id": "r1"})
    assert (reply["status"], reply["replayed"], reply["data"]) == (200, True, first.json())


def test_key_order_and_spacing_make_no_difference(table):
    path = f"{table.path}/places"
    body = {"request_id": "r1", "name": "Attic", "attributes": {"b": 1, "a": {"z": 1, "y": 2}}}
    first = table.gm.request("POST", path, body)
    reordered = json.dumps(body, sort_keys=True, indent=4)
    again = table.gm.request("POST", path, content=reordered, headers={"Content-Type": "application/json"})
    assert first.status_code == 201
    assert_replay(first, again)


def test_duplicates_in_flight_act_once(table):
    body = {"name": "Gem", "type": "misc", "request_id": "r1"}
    answers = race(*[lambda: table.gm.request("POST", f"{table.path}/items", body)] * 12)
    [gem] = table.snapshot()["items"]
    assert {(answer.status_code, answer.json()["id"]) for answer in answers} == {(201, gem["id"])}
    assert sum("Idempotent-Replayed" not in answer.headers for answer in answers) == 1


def test_an_id_cannot_be_reused_for_another_command(table):
    one, other = table.add_item("One"), table.add_item("Other")
    key = {"Idempotency-Key": "r1"}
    table.gm.patch(f"/items/{one['id']}", {"name": "Renamed"}, headers=key)
    before = table.snapshot()
    table.gm.patch(f"/items/{one['id']}", {"name": "Twice"}, headers=key, error="request_id_reused")
    table.gm.patch(f"/items/{other['id']}", {"name": "Renamed"}, headers=key, error="request_id_reused")
    table.gm.delete(f"/items/{one['id']}", headers=key, error="request_id_reused")
    assert table.snapshot() == before


def test_an_id_belongs_to_one_caller_in_one_world(table):
    for player in (table.mira, table.tobin):
        item = table.add_item()
        table.move(player, item, in_bag(player), request_id="r1")
        assert table.holder_of(item) == in_bag(player, 0)
    for world in (table.world, table.gm.post("/worlds", {"name": "Another"})):
        place = table.gm.post(f"/worlds/{world['id']}/places", {"name": "Attic", "request_id": "r1"})
        assert place["world_id"] == world["id"]


def test_a_delayed_retry_cannot_succeed_after_the_caller_heard_no(table):
    anvil, lantern = table.add_item("Anvil", fixed=True), table.add_item()
    bodies = [take(table, anvil, request_id="r1"), take(table, lantern, request_id="r2")]
    fixed = table.mira.request("POST", "/transfers", bodies[0])
    table.gm.post(f"{table.path}/lock", {})
    locked = table.mira.request("POST", "/transfers", bodies[1])
    assert (fixed.status_code, locked.status_code) == (409, 423)

    table.gm.post(f"{table.path}/unlock", {})
    table.gm.patch(f"/items/{anvil['id']}", {"fixed": False})
    for first, body in zip((fixed, locked), bodies, strict=True):
        assert_replay(first, table.mira.request("POST", "/transfers", body))
    assert table.holder_of(anvil) == table.holder_of(lantern) == table.floor


def test_other_failures_leave_the_id_unused(table):
    ring = table.add_item("Ring", visibility=0)
    body = take(table, ring, request_id="r1")
    table.mira.post("/transfers", body | {"quantity": -1}, error="validation_error")
    table.mira.post("/transfers", body, error="not_found")
    table.gm.patch(f"/items/{ring['id']}", {"visibility": 10})
    table.mira.post("/transfers", body | {"to": in_bag(table.tobin)}, error="forbidden")
    table.mira.post("/transfers", body, status=200)


def test_a_retried_deletion_still_answers_as_it_did(table):
    path, key = f"/items/{table.add_item()['id']}", {"Idempotency-Key": "r1"}
    first = table.gm.request("DELETE", path, headers=key)
    assert first.status_code == 200
    assert_replay(first, table.gm.request("DELETE", path, headers=key))


def test_a_retried_world_is_made_once(server):
    user = server.user()
    body = {"name": "Once", "request_id": "r1"}
    worlds = race(*[lambda: user.post("/worlds", body, status=201)] * 4)
    [kept] = user.list("/worlds")
    assert {world["id"] for world in worlds} == {kept["id"]}
    user.post("/worlds", body | {"name": "Twice"}, error="request_id_reused")
    assert server.user().post("/worlds", body)["id"] != kept["id"]


def test_a_replay_leaves_out_a_token(table):
    first, again = (table.gm.post(f"{table.path}/invitations", {"request_id": "r1"}) for _ in range(2))
    assert again["id"] == first["id"]
    assert first["token"] not in json.dumps(again)


def test_a_removed_player_cannot_replay_an_answer(table):
    body = take(table, table.add_item(), request_id="r1")
    table.mira.post("/transfers", body)
    table.gm.delete(f"{table.path}/members/{table.mira.id}")
    table.mira.post("/transfers", body, error="not_found")


def test_receipts_and_text_outlive_a_restart(start_server, database):
    table = Table(start_server(database=database))
    odd = table.add_item("Меч 🗡️ \\u0000", metadata={"big": 2**62, "small": 0.1, "nested": [{"a": None}]})
    bodies = [take(table, odd, request_id="r1"), take(table, odd, request_id="r2")]
    answers = [table.mira.request("POST", "/transfers", body) for body in bodies]
    assert [answer.status_code for answer in answers] == [200, 409]
    table.move(table.mira, odd, table.floor)
    before = table.snapshot()

    table.server.restart()
    for first, body in zip(answers, bodies, strict=True):
        assert_replay(first, table.mira.request("POST", "/transfers", body))
    assert table.snapshot() == before
