"""Reading history by actor, and undoing some commands while the rest stand."""

from server.storage.schema import ENTRIES_PER_BLOCK
from tests.support.agents import add_agent
from tests.support.table import in_bag, in_hand, inside


def purse(table, character):
    return table.gm.get(f"/sheets/{character['sheet_id']}")["purse"]


def test_all_that_an_agent_did_is_found_and_undone_and_the_rest_stays(table):
    gm, revert, odo = table.gm, f"{table.path}/revert", table.add_character("Odo", purse=100)
    agent, ale, rope = add_agent(table, odo), table.add_item("Ale", in_bag(odo)), table.add_item("Rope")
    screen = table.socket(table.mira)

    def pay(amount):
        payment = {"to_character_id": table.mira.character_id, "amount": amount}
        return agent.post(f"/characters/{odo['id']}/payments", payment)["seq"]

    first = pay(1)
    gm.post(f"/items/{rope['id']}/duplicate", {"count": ENTRIES_PER_BLOCK * 2})
    gift, second, third = table.move(agent, ale, in_hand(table.mira))["seq"], pay(20), pay(30)
    table.move(table.tobin, rope, in_hand(table.tobin))
    found = gm.list(f"{table.path}/history", actor_id=agent.id, limit=1)
    assert [entry["seq"] for entry in found] == [third, second, gift, first]
    assert gm.list(f"{table.path}/history", actor_id=agent.id, entity_type="item") == [found[2]]
    gm.get(f"{table.path}/history?actor_id={odo['id']}", error="validation_error")

    refusal = gm.post(revert, {"seqs": [second]}, error="changed_since")
    assert {each["entity_id"] for each in refusal["details"]["in_the_way"]} == {
        odo["sheet_id"],
        table.mira.sheet_id,
    }
    once = {"seqs": [third], "request_id": "once"}
    assert gm.post(revert, once) == gm.post(revert, once)
    gm.post(revert, {"seqs": [third]}, error="changed_since")
    since = {"actor_id": agent.id, "since_seq": first}
    preview = gm.post(revert, since | {"dry_run": True})
    assert (preview["seq"], preview["seqs"], purse(table, odo)) == (None, [gift, second], 79)
    undone = gm.post(revert, since)
    assert undone["changes"] == preview["changes"]
    assert (purse(table, odo), table.holder_of(ale)) == (99, in_bag(odo, 0))
    assert table.holder_of(rope) == in_hand(table.tobin, "right")
    assert gm.post(revert, since)["seq"] is None
    gm.post(revert, {"seqs": [undone["seq"]]})
    assert purse(table, odo) == 79
    screen.assert_agrees()


def test_a_command_is_undone_whole_or_refused_by_the_rule_that_it_would_break(table):
    gm, revert, chest = table.gm, f"{table.path}/revert", table.add_container("Chest")
    made = table.snapshot()["seq"]
    cup = table.add_item("Cup", in_hand(table.mira, "right"))
    put_away = table.move(table.mira, cup, inside(chest))["seq"]
    table.add_item("Sword", in_hand(table.mira, "right"))
    assert '"Chest"' in gm.post(revert, {"seqs": [made]}, error="changed_since")["message"]
    refusal = gm.post(revert, {"seqs": [put_away]}, error="changed_since")
    assert {each["name"] for each in refusal["details"]["in_the_way"]} == {"Cup", "Sword"}
    last = gm.post(f"/items/{cup['id']}/duplicate", {"count": 3})["seq"]
    assert gm.post(revert, {"seqs": [last - 1]})["seqs"] == [last - 2, last - 1, last]
    for bad in (
        {},
        {"seqs": [1]},
        {"seqs": [last + 9]},
        {"seqs": [2], "actor_id": gm.id},
        {"seqs": [2], "since_seq": 1},
    ):
        gm.post(revert, bad, error="validation_error")
