import json
from contextlib import closing
from http.client import HTTPConnection

import pytest

from tests.support.table import Table, in_hand, inside, transfer_body
from tests.support.users import API
from tests.support.waiting import PATIENCE_SECONDS
from tests.support.watchers import StreamRefused

JSON = {"Content-Type": "application/json"}
MIB = 1024 * 1024


def nested(depth):
    return {"k": nested(depth - 1)} if depth else 1


def test_a_body_may_be_one_mebibyte(sqlite_table):
    gm, path = sqlite_table.gm, f"{sqlite_table.path}/places"
    body = b'{"name": "Attic"}'.ljust(MIB)
    gm.post(path, content=body, headers=JSON)
    gm.post(path, content=body + b" ", headers=JSON, error="too_large")
    gm.post(path, content=iter([body, b" "]), headers=JSON, error="too_large")  # No Content-Length.


@pytest.mark.parametrize(
    ("field", "most", "too_much", "limit"),
    [
        ("name", "é" * 200, "é" * 201, "200"),
        ("description", "é" * 50_000, "é" * 50_001, "50000"),
        ("attributes", {"k": "x" * 65_000}, {"k": "x" * 66_000}, "65536"),
        ("attributes", nested(31), nested(32), "32"),
    ],
    ids=["name", "description", "free-form object", "depth"],
)
def test_a_field_over_its_limit_is_refused_with_the_limit(sqlite_table, field, most, too_much, limit):
    gm, path = sqlite_table.gm, f"{sqlite_table.path}/places"
    assert gm.post(path, {"name": "Attic", field: most})[field] == most
    refusal = gm.post(path, {"name": "Attic", field: too_much}, error="validation_error")
    assert limit in refusal["message"].replace(",", "")


def test_endless_nesting_is_refused(sqlite_table):
    body = b'{"name": "Attic", "attributes": {"k": ' + b"[" * 100_000 + b"]" * 100_000 + b"}}"
    sqlite_table.gm.post(f"{sqlite_table.path}/places", content=body, headers=JSON, error="validation_error")


def test_money_has_a_ceiling(sqlite_table):
    gm, path = sqlite_table.gm, f"/sheets/{sqlite_table.mira.sheet_id}"
    assert gm.patch(path, {"purse": 10**15})["purse"] == 10**15
    gm.patch(path, {"purse": 10**15 + 1}, error="validation_error")
    gm.patch(path, {"purse_gold": 10**13, "purse_copper": 1}, error="validation_error")


def test_a_stack_holds_a_billion(sqlite_table):
    gm, path = sqlite_table.gm, f"{sqlite_table.path}/item-definitions"
    sand = {"item_key": "sand", "display_name": "Sand"}
    gm.post(path, sand | {"max_stack_size": 10**9 + 1}, error="validation_error")
    gm.post(path, sand | {"max_stack_size": 10**9})

    def grant(quantity, **options):
        return gm.post(
            "/grants",
            {"to": sqlite_table.floor, "items": [{"item_key": "sand", "quantity": quantity}]},
            **options,
        )

    grant(10**9)
    grant(1)
    for far_over in (10**9 + 1, 10**18):
        assert "1000000000" in grant(far_over, error="validation_error")["message"].replace(",", "")
    assert sorted(item["quantity"] for item in sqlite_table.snapshot()["items"]) == [1, 10**9]


def test_a_chat_message_holds_eight_thousand_characters(sqlite_table):
    mira = sqlite_table.mira
    path = f"/chats/{mira.post(f'{sqlite_table.path}/chats', {'kind': 'world'})['id']}/messages"
    assert mira.post(path, {"content": "🏮" * 8000})["content"] == "🏮" * 8000
    refusal = mira.post(path, {"content": "x" * 1_000_000}, error="validation_error")
    assert "8000" in refusal["message"].replace(",", "")


def test_a_socket_message_may_be_one_mebibyte(sqlite_table):
    socket = sqlite_table.socket(sqlite_table.mira)
    socket.connection.send('{"id": "full", "command": "get_world"}'.ljust(MIB))
    assert socket.reply("full")["status"] == 200


@pytest.mark.parametrize(
    ("path", "limit"),
    [("{}/places", MIB), ("{}/item-definitions/import", 20 * MIB), ("/worlds/import", 200 * MIB)],
)
def test_a_body_announced_as_far_too_large_is_refused_before_it_is_sent(sqlite_table, path, limit):
    with closing(
        HTTPConnection("127.0.0.1", sqlite_table.server.port, timeout=PATIENCE_SECONDS)
    ) as connection:
        headers = {**sqlite_table.gm.headers, **JSON, "Content-Length": str(10**12)}
        connection.request("POST", API + path.format(sqlite_table.path), headers=headers)
        answer = connection.getresponse()
        assert answer.status == 413
        assert f"{limit:,}" in json.load(answer)["message"]


def test_a_batch_holds_a_hundred_transfers(sqlite_table):
    table = sqlite_table
    ball, hand = table.add_item("Ball"), in_hand(table.mira)
    juggling = [transfer_body(ball, table.floor, hand), transfer_body(ball, hand, table.floor)] * 51
    table.mira.post("/transfers/batch", {"transfers": juggling[:100]})
    refusal = table.mira.post("/transfers/batch", {"transfers": juggling[:101]}, error="validation_error")
    assert "100" in refusal["message"]


def test_containers_nest_sixteen_deep(sqlite_table):
    table = sqlite_table
    boxes = [table.add_container("Box")]
    for _ in range(15):
        boxes.append(table.add_container("Box", inside(boxes[-1])))
    pouch = table.add_container("Pouch")
    table.add_container("Purse", inside(pouch))
    table.add_item("Gem", inside(table.add_container("Locket", inside(pouch))))
    table.move(table.gm, pouch, inside(boxes[-1]), error="too_deep")
    table.move(table.gm, pouch, inside(boxes[-2]), error="too_deep")  # It is the contents that would not fit.
    table.move(table.gm, pouch, inside(boxes[-4]))


def test_one_person_owns_a_hundred_worlds(sqlite_server):
    user = sqlite_server.user()
    worlds = [user.post("/worlds", {"name": "One more"}) for _ in range(100)]
    assert "100" in user.post("/worlds", {"name": "One more"}, status=409)["message"]
    user.delete(f"/worlds/{worlds[0]['id']}")
    user.post("/worlds", {"name": "One more"})


def test_one_person_opens_thirty_two_streams(sqlite_table):
    table = sqlite_table
    for _ in range(16):
        table.socket(table.mira)
        table.sse(table.mira)
    for watch in (table.socket, table.sse):
        with pytest.raises(StreamRefused, match="32") as refusal:
            watch(table.mira)
        assert refusal.value.status == 429
        watch(table.tobin)


def test_a_caller_who_floods_is_limited_and_nobody_else(start_server):
    table = Table(start_server(rate_limit=5))
    path = f"/sheets/{table.mira.sheet_id}"
    answers = (table.mira.request("PATCH", path, {"name": f"Mira {number}"}) for number in range(2000))
    refusal = next(answer for answer in answers if answer.status_code != 200)
    assert (refusal.status_code, refusal.json()["error"]) == (429, "rate_limited")
    assert int(refusal.headers["Retry-After"]) >= 1
    table.tobin.patch(f"/sheets/{table.tobin.sheet_id}", {"name": "Tobin the Calm"})

    socket = table.socket(table.mira)
    body = transfer_body(table.add_item(), table.floor, in_hand(table.mira))
    sent = [socket.send("transfer", body) for _ in range(200)]
    assert 429 in {socket.reply(command_id)["status"] for command_id in sent}
