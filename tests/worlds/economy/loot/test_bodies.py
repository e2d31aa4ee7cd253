"""Bodies, taking all, and copies."""

from tests.support.economy import path_of
from tests.support.loot import Dungeon
from tests.support.memory.server import MemoryServer
from tests.support.table import in_bag, in_hand, inside


def test_a_body_holds_the_gear_and_the_purse_and_keeps_its_secrets(dungeon):
    gm, mira = dungeon.gm, dungeon.mira
    goblin = dungeon.add_character("Goblin", purse=14)
    dungeon.add_item("Club", in_hand(goblin))
    dungeon.add_item("Map", in_bag(goblin), visibility=2)
    dungeon.add_item("Collar", in_bag(goblin), fixed=True)
    listing = dungeon.sell(gm, dungeon.grant(in_bag(goblin), arrow=5)[0])
    watcher = dungeon.socket(mira)

    body = gm.post(f"{path_of(goblin)}/defeat", {}, status=201)["item"]
    assert (body["name"], body["fixed"], body["container"]["is_body"]) == ("Goblin", True, True)
    assert gm.get(f"/marketplace/listings/{listing['id']}")["status"] == "CANCELLED"
    assert (gm.get(path_of(goblin))["current_place_id"], dungeon.money(goblin)) == (None, (0, 0))
    gm.post(f"{path_of(goblin)}/defeat", {}, error="in_no_place")
    gm.post(f"{path_of(mira)}/defeat", {}, error="not_an_npc")

    took = dungeon.take_all(mira, inside(body))
    assert ([each["name"] for each in took["taken"]], took["money"]) == (["Club", "Arrow"], 14)
    assert [(each["name"], each["reason"]) for each in took["left"]] == [("Collar", "item_fixed")]
    assert dungeon.at(body) == [("Collar", 1), ("Map", 1)]
    watcher.wait_for("character.defeated", item_id=body["id"])
    watcher.assert_agrees()
    mira.assert_never_received('"Map"')


def test_taking_all_fills_what_room_there_is(dungeon):
    wren = dungeon.add_player("Wren", bag_slots=2)
    dungeon.grant(in_bag(wren), arrow=15)
    dungeon.add_item("Lamp")
    dungeon.add_item("Rope")
    dungeon.grant(dungeon.floor, arrow=12)
    dungeon.add_heap(10**15)
    took = dungeon.take_all(wren, dungeon.floor)
    assert [(each["name"], each["quantity"]) for each in took["taken"]] == [("Lamp", 1), ("Arrow", 5)]
    left = [(each["name"], each["quantity"], each["reason"]) for each in took["left"]]
    assert left == [("Rope", 1, "bag_full"), ("Arrow", 7, "bag_full"), ("Coins", 1, "purse_full")]


def test_taking_all_goes_by_the_character_who_takes(dungeon):
    mira = dungeon.mira
    dungeon.add_character("Hawk", mira, vision=0)
    needle, lamp, _ = (
        dungeon.add_item("Needle", visibility=2),
        dungeon.add_item("Lamp"),
        dungeon.add_item("Rope"),
    )
    named = {"item_ids": [needle["id"], lamp["id"], "nothing"], "actor_id": mira.character_id}
    took = dungeon.take_all(mira, dungeon.floor, **named)
    assert ([each["name"] for each in took["taken"]], took["left"]) == (["Lamp"], [])
    dungeon.take_all(dungeon.tobin, inside(dungeon.add_container(lid={})), "container_closed")
    dungeon.take_all(dungeon.tobin, {"type": "place", "id": dungeon.add_place()["id"]}, "forbidden")
    dungeon.gm.post(f"{dungeon.path}/lock", {})
    dungeon.take_all(dungeon.tobin, dungeon.floor, "world_locked")


def test_copies_are_numbered_on_and_have_their_own_gear_and_keys(dungeon):
    gm, goblin = dungeon.gm, dungeon.add_character("Goblin", purse=9)
    key = dungeon.add_item("Key", in_hand(goblin))
    box = dungeon.add_container("Box", in_bag(goblin), {"locked": True, "key_item_id": key["id"]})
    dungeon.add_heap(3, inside(box))
    dungeon.sell(gm, dungeon.add_item("Ware", in_bag(goblin)))
    copies = gm.post(f"{path_of(goblin)}/duplicate", {"count": 2}, status=201)["items"]
    copies += gm.post(f"{path_of(copies[0])}/duplicate", {})["items"]
    assert [each["name"] for each in copies] == ["Goblin 2", "Goblin 3", "Goblin 4"]
    for copy in copies:
        gear = {each["name"]: each for each in gm.get(f"{path_of(copy)}/inventory")["items"]}
        assert (gear.keys(), dungeon.money(copy)) == ({"Key", "Box", "Coins"}, (9, 0))
        assert gear["Box"]["container"]["key_item_id"] == gear["Key"]["id"] == copy["right_hand_item_id"]
    (twin,) = dungeon.do(gm, "duplicate", box)["items"]
    assert (dungeon.at(twin), twin["container"]["key_item_id"]) == ([("Coins", 3)], key["id"])


def test_too_many_copies_are_refused_before_one_is_made(dungeon, monkeypatch):
    chest, goblin = dungeon.add_container(), dungeon.add_character("Goblin")
    dungeon.add_item(holder=inside(chest))
    heavy = dungeon.add_item(description="x" * 50_000)
    dungeon.gm.patch(path_of(goblin), {"brief": "x" * 50_000})
    monkeypatch.delattr("worlds.core.draft.Draft.new_id")
    for path, count, limit in (
        (f"/items/{chest['id']}", 501, "items_per_command"),
        (f"/items/{heavy['id']}", 400, "goods_bytes"),
        (path_of(goblin), 400, "goods_bytes"),
        (path_of(goblin), 10**9, "items_per_command"),
    ):
        refusal = dungeon.gm.post(f"{path}/duplicate", {"count": count}, error="validation_error")
        assert refusal["details"]["limit"] == limit


def test_taking_all_stops_at_the_limit_of_one_command():
    with MemoryServer(items_per_command=2) as server:
        dungeon = Dungeon(server)
        for name in ("Lamp", "Rope", "Axe"):
            dungeon.add_item(name)
        left = dungeon.take_all(dungeon.mira, dungeon.floor)["left"]
        assert [(each["name"], each["reason"]) for each in left] == [("Axe", "limit_reached")]


def test_gear_that_is_nested_too_deep_for_a_body_falls_beside_it():
    with MemoryServer(container_depth=1) as server:
        dungeon = Dungeon(server)
        goblin = dungeon.add_character("Goblin")
        dungeon.add_item(holder=inside(dungeon.add_container("Sack", in_bag(goblin))))
        dungeon.gm.post(f"{path_of(goblin)}/defeat", {})
        assert dungeon.at(dungeon.floor) == [("Goblin", 1), ("Sack", 1)]
