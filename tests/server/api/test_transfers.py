"""Transfers over real sockets, and raced. The rules are in tests/worlds/table/items."""

from functools import partial

from tests.support.table import in_hand, inside, transfer_body
from tests.support.waiting import race


def test_a_transfer_answers_with_the_callers_own_event(table):
    lantern, socket = table.add_item(), table.socket(table.mira)
    answer = table.move(table.mira, lantern, in_hand(table.mira), request_id="r1")
    event = socket.wait_for("item.transferred")
    hand = in_hand(table.mira, "right") | {"character_id": table.mira.character_id}
    assert (answer["item_id"], answer["moved_item_id"], answer["quantity"]) == (
        lantern["id"],
        lantern["id"],
        1,
    )
    assert answer["from"].items() >= table.floor.items()
    assert answer["to"].items() >= hand.items()
    assert (event["seq"], event["changes"]) == (answer["seq"], answer["changes"])
    assert (event["world_id"], event["request_id"]) == (table.id, "r1")
    told = {"item_id": lantern["id"], "name": "Lantern", "quantity": 1, "actor_id": table.mira.character_id}
    assert event["data"].items() >= (told | {"from": answer["from"], "to": answer["to"]}).items()


def test_of_several_looters_one_wins(table):
    looters = [table.mira, table.tobin, table.add_player("Wren"), table.add_player("Ash")]
    gem, socket = table.add_item("Gem"), table.socket(table.gm)
    grabs = [(looter, transfer_body(gem, table.floor, in_hand(looter))) for looter in looters]
    answers = race(*[partial(looter.request, "POST", "/transfers", body) for looter, body in grabs])
    statuses = [answer.status_code for answer in answers]
    assert sorted(statuses) == [200, 404, 404, 404]
    assert table.holder_of(gem) == in_hand(looters[statuses.index(200)], "right")
    assert socket.catch_up().names == ["item.transferred"]


def test_two_bags_racing_into_each_other_have_one_winner(table):
    x, y = table.add_container("X"), table.add_container("Y")
    answers = race(
        lambda: table.mira.request("POST", "/transfers", transfer_body(x, table.floor, inside(y))),
        lambda: table.tobin.request("POST", "/transfers", transfer_body(y, table.floor, inside(x))),
    )
    assert {answer.json().get("error") for answer in answers} == {None, "container_cycle"}
    assert sorted(table.holder_of(bag)["type"] for bag in (x, y)) == ["item", "place"]
