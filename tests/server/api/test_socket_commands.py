import json
from contextlib import suppress

from websockets.exceptions import ConnectionClosed

from tests.support.operations import as_socket_command
from tests.support.table import Table, in_hand, transfer_body
from tests.support.waiting import wait_until


def test_a_command_is_answered_as_over_http(table):
    lantern, socket = table.add_item(), table.socket(table.mira)
    take = transfer_body(lantern, table.floor, in_hand(table.mira))
    reply = socket.command("transfer", take)
    assert (reply["status"], reply["data"]["item_id"]) == (200, lantern["id"])
    assert "replayed" not in reply
    assert [message["event"] for message in socket.messages[-2:]] == ["item.transferred", "reply"]

    refusal, over_http = socket.command("transfer", take), table.mira.request("POST", "/transfers", take)
    assert refusal["status"] == over_http.status_code == 409
    assert refusal["data"] | {"correlation_id": None} == over_http.json() | {"correlation_id": None}


def test_data_holds_the_body_and_the_path_parameters(table):
    socket = table.socket(table.gm)

    def run(*command):
        return socket.command(*as_socket_command(table.server, *command))

    made = run("POST /worlds/{}/places", [table.id], {"name": "Attic"})
    assert made["status"] == 201
    place_id = made["data"]["id"]
    assert run("PATCH /places/{}", [place_id], {"name": "Loft"})["status"] == 200
    assert run("GET /places/{}", [place_id])["data"] == table.gm.get(f"/places/{place_id}")
    assert run("DELETE /places/{}", [place_id])["status"] == 200
    socket.assert_agrees()


def test_pipelined_commands_apply_in_the_order_sent(table):
    ball, hand, socket = table.add_item("Ball"), in_hand(table.mira), table.socket(table.mira)
    moves = [transfer_body(ball, table.floor, hand), transfer_body(ball, hand, table.floor)] * 40
    sent = [
        socket.send("transfer", move | {"request_id": f"r{n}"} if n % 3 else move)
        for n, move in enumerate(moves)
    ]
    replies = [socket.reply(command_id) for command_id in sent]
    assert {reply["status"] for reply in replies} == {200}
    assert [reply["data"]["seq"] for reply in replies] == [event["seq"] for event in socket.events]


def test_a_read_sees_the_command_pipelined_before_it(table):
    socket, ids = table.socket(table.gm), [table.place["id"]]
    socket.send(*as_socket_command(table.server, "PATCH /places/{}", ids, {"name": "Inn"}))
    assert socket.command(*as_socket_command(table.server, "GET /places/{}", ids))["data"]["name"] == "Inn"


def test_a_large_frame_keeps_its_place_among_small_ones(sqlite_table):
    socket = sqlite_table.socket(sqlite_table.gm)
    sent = [
        socket.send(
            "create_place", {"name": name, "attributes": {"map": "x" * size}, "description": "y" * 9000}
        )
        for name, size in (("First", 1), ("Large", 60_000), ("Last", 1))
    ]
    listing = socket.send("list_places", {})
    assert [socket.reply(each)["status"] for each in sent] == [201] * 3
    names = [place["name"] for place in socket.reply(listing)["data"]["items"]]
    assert names[1:] == ["First", "Large", "Last"]


def test_a_bad_frame_gets_an_error_and_the_socket_stays_open(sqlite_table):
    table = sqlite_table
    socket = table.socket(table.mira)
    for frame in [
        "{",
        "[]",
        "null",
        b"\xff\x00",
        "[" * 50_000,
        json.dumps({"id": "a"}),
        json.dumps({"id": {}, "command": []}),
        json.dumps({"id": "\ud800", "command": "transfer"}),
        json.dumps({"id": "b", "command": "no_such_command", "data": {}}),
        json.dumps({"id": "c", "command": "transfer", "data": []}),
        json.dumps({"id": "d", "command": "transfer", "data": {"item_id": 7}}),
    ]:
        socket.connection.send(frame)
        reply = socket.wait_for("reply")
        assert 400 <= reply["status"] < 500, frame
        assert reply["data"]["error"]
    take = transfer_body(table.add_item(), table.floor, in_hand(table.mira))
    assert socket.command("transfer", take)["status"] == 200


def test_a_frame_over_the_limit_is_not_taken(sqlite_table):
    socket = sqlite_table.socket(sqlite_table.mira)
    socket.send("transfer", {"item_id": "x" * 1024 * 1024})
    assert socket.wait_for("reply")["data"]["error"] == "too_large"
    with suppress(ConnectionClosed):  # The server does not wait for the end of this one.
        socket.send("transfer", {"item_id": "x" * 4 * 1024 * 1024})
    assert socket.wait_closed() in (1009, None)


def test_a_socket_commands_only_its_own_world(sqlite_table):
    table, gm = sqlite_table, sqlite_table.gm
    other = Table(table.server)
    socket = other.socket(other.gm)
    other.gm.post(f"/invitations/{gm.post(f'{table.path}/invitations', {'role': 'gm'})['token']}/accept", {})
    before = table.snapshot()
    for command in [
        ("POST /worlds/{}/places", [table.id], {"name": "Attic"}),
        ("PATCH /places/{}", [table.place["id"]], {"name": "Inn"}),
        ("POST /worlds", [], {"name": "Another"}),
    ]:
        assert 400 <= socket.command(*as_socket_command(table.server, *command))["status"] < 500
    assert table.snapshot() == before
    assert len(other.snapshot()["places"]) == 1


def test_a_player_has_no_more_power_over_the_socket(sqlite_table):
    table = sqlite_table
    command = as_socket_command(
        table.server, "POST /worlds/{}/items", [table.id], {"name": "Gold", "type": "misc"}
    )
    assert table.socket(table.mira).command(*command)["status"] == 403


def test_a_refusal_of_the_text_itself_still_names_its_command(sqlite_table):
    socket = sqlite_table.socket(sqlite_table.gm)
    deep = json.loads("[" * 40 + "]" * 40)
    for value, status in [("\0", 422), ("\ud800", 422), (float("nan"), 422), (deep, 422), ("x" * 2**20, 413)]:
        data = {"name": "Attic", "attributes": {"k": value}}
        socket.connection.send(json.dumps({"id": "mine", "command": "create_place", "data": data}))
        reply = socket.wait_for("reply")
        assert (reply["id"], reply["status"]) == ("mine", status)


def test_long_commands_sent_before_hanging_up_all_run(sqlite_table):
    table, data = sqlite_table, {"name": "Hut", "description": "x" * 5_000}
    for _ in range(5):
        connection = table.socket(table.gm).connection
        for number in range(6):
            connection.send(json.dumps({"id": number, "command": "create_place", "data": data}))
        connection.close()
    wait_until(lambda: sum(place["name"] == "Hut" for place in table.snapshot()["places"]) == 30)
