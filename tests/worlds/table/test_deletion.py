import json

import pytest

from tests.support.table import VAULT, in_bag, in_hand, in_place, inside, worn_by


def assert_gone_without_trace(table, *entities):
    everything = json.dumps(table.snapshot())
    for entity in entities:
        assert entity["id"] not in everything


@pytest.fixture
def chest(table):
    """A chest that holds a pouch that holds a gem."""
    chest = table.add_container("Chest")
    pouch = table.add_container("Pouch", inside(chest))
    return chest, pouch, table.add_item("Gem", inside(pouch))


def test_a_full_chest_is_kept_unless_its_contents_are_spilled(table, chest):
    chest, pouch, gem = chest
    socket = table.socket(table.mira)
    table.gm.delete(f"/items/{chest['id']}", error="not_empty")
    table.gm.delete(f"/items/{chest['id']}?contents=burn", error="validation_error")
    table.gm.delete(f"/items/{chest['id']}?contents=spill")
    assert (table.holder_of(pouch), table.holder_of(gem)) == (table.floor, inside(pouch))
    assert_gone_without_trace(table, chest)
    socket.assert_agrees()


def test_deleting_contents_goes_all_the_way_down(table, chest):
    socket = table.socket(table.mira)
    table.gm.delete(f"/items/{chest[0]['id']}?contents=delete")
    assert_gone_without_trace(table, *chest)
    socket.assert_agrees()


def test_spilling_a_sack_held_in_a_hand_loses_nothing_and_overfills_nothing(table):
    sack = table.add_container("Sack", in_hand(table.mira))
    apples = [table.add_item(f"Apple {number}", inside(sack)) for number in range(3)]
    table.gm.delete(f"/items/{sack['id']}?contents=spill")
    hands = [holder["hand"] for holder in map(table.holder_of, apples) if "hand" in holder]
    assert len(hands) == len(set(hands))
    assert len(table.snapshot(table.mira)["items"]) == 3


def test_a_deleted_key_leaves_its_chest_locked(table):
    key = table.add_item("Key", in_hand(table.mira))
    chest = table.add_container(lid={"locked": True, "key_item_id": key["id"]})
    table.gm.delete(f"/items/{key['id']}")
    assert_gone_without_trace(table, key)
    table.mira.post(f"/items/{chest['id']}/open", {}, error="container_locked")


def test_a_deleted_character_drops_everything_where_it_stood(table):
    mira = table.mira
    things = [table.add_item("Thing", holder(mira)) for holder in (in_hand, in_bag, worn_by)]
    group = table.gm.post(f"{table.path}/groups", {"name": "Party"})
    table.gm.post(f"/groups/{group['id']}/members", {"character_id": mira.character_id})
    table.gm.post(f"{table.path}/lock", {"scope": {"characters": [mira.character_id]}})
    sockets = [table.socket(user) for user in (table.gm, mira, table.tobin)]
    table.gm.delete(f"/characters/{mira.character_id}", error="not_empty")
    table.gm.delete(f"/characters/{mira.character_id}?contents=spill")
    assert [table.holder_of(thing) for thing in things] == [table.floor] * 3
    assert_gone_without_trace(table, mira.character)
    for socket in sockets:
        socket.assert_agrees()


def test_the_items_of_a_deleted_place_spill_into_the_vault(table):
    cellar = table.add_place()
    barrel = table.add_item("Barrel", in_place(cellar))
    table.gm.post(f"{table.path}/lock", {"scope": {"places": [cellar["id"]]}})
    table.gm.delete(f"/places/{cellar['id']}", error="not_empty")
    table.gm.delete(f"/places/{cellar['id']}?contents=spill")
    assert table.holder_of(barrel) == VAULT
    assert_gone_without_trace(table, cellar)


@pytest.mark.parametrize("contents", ["spill", "delete"])
def test_nobody_is_left_standing_in_a_deleted_place(table, contents):
    socket, before = table.socket(table.mira), table.snapshot()
    table.gm.delete(f"/places/{table.place['id']}", error="not_empty")
    assert table.snapshot() == before
    table.gm.delete(f"/places/{table.place['id']}?contents={contents}")
    assert_gone_without_trace(table, table.place)
    assert [character["current_place_id"] for character in table.snapshot()["characters"]] == [None, None]
    socket.assert_agrees()


def test_a_sheet_in_use_is_kept(table):
    table.gm.delete(f"/sheets/{table.mira.sheet_id}", error="sheet_in_use")


def test_copies_outlive_their_template(table):
    template = table.gm.post(f"{table.path}/sheets", {"name": "Goblin", "is_template": True})
    copy = table.gm.post(f"/sheets/{template['id']}/duplicate", {})
    table.gm.delete(f"/sheets/{template['id']}")
    assert table.gm.get(f"/sheets/{copy['id']}")["template_source_id"] is None


def test_a_deleted_group_takes_its_lock_with_it(table):
    group = table.gm.post(f"{table.path}/groups", {"name": "Party"})
    table.gm.post(f"{table.path}/lock", {"scope": {"groups": [group["id"]]}})
    table.gm.delete(f"/groups/{group['id']}")
    assert_gone_without_trace(table, group)
    assert table.gm.get(table.path)["lock_state"] == "none"
