"""Trading face to face, and building a whole cave, through the tools alone."""

import json
from pathlib import Path

from tests.support.agents import add_agent
from tests.support.table import in_bag

RELEASED = json.loads(Path(__file__).with_name("released_tools.json").read_text())
BOUNDS = ("minimum", "maximum")


def test_released_tools_keep_their_arguments_and_an_npcs_list_stays_short(table, tools, connect):
    assert {"join_match", "see_match", "act_in_match"}.isdisjoint(tools.listed())
    table.gm.patch(table.path, {"arena": {"enabled": True}})
    sent = [tool.model_dump(by_alias=True, exclude_none=True) for tool in tools.listed().values()]
    assert len(json.dumps(sent)) <= 15_500
    builder = connect(add_agent(table, scopes=["read", "write"]))
    assert "wait_for_events" in tools.client.instructions
    assert ("`say`" in builder.client.instructions, "`survey`" in builder.client.instructions) == (
        False,
        True,
    )
    listed = tools.listed() | builder.listed()
    for name, old in RELEASED.items():
        schema = listed[name].input_schema
        assert set(schema["required"]) <= set(old["required"]), name
        for argument, shape in old["arguments"].items():
            new = schema["properties"][argument]
            assert (new["type"], new.get("default") or None) == (shape["type"], shape.get("default") or None)
            assert set(new.get("enum", ())) >= set(shape.get("enum", ())), (name, argument)
            assert all(new.get(bound, shape.get(bound)) == shape.get(bound) for bound in BOUNDS)


def test_a_cave_with_a_locked_chest_loot_and_a_shopkeeper(table, odo, tools, connect):
    build, gm = connect(add_agent(table, scopes=["read", "write"])), table.gm
    mouth, hall, lair = (build("create_place", name=name)["place"] for name in ("Mouth", "Hall", "Den"))
    build("edit_place", place="den", name="Lair", hidden=True)
    build("set_exits", place="Hall", to=["Mouth", "Lair"], both_ways=True)
    exits = [gm.get(f"/places/{place['id']}")["exits"] for place in (mouth, hall, lair)]
    assert exits == [[hall["id"]], [mouth["id"], lair["id"]], [hall["id"]]]
    one_way = build("set_exits", place="Hall", to=["Lair"])
    assert one_way["no_longer_leads_to"] == ["Mouth"]
    assert build("set_exits", place="Mouth")["exits"] == "everywhere"
    mended = build("set_exits", place="Hall", to=["Mouth", "Lair"], add=True, both_ways=True)
    assert (mended["exits"], mended["now_lead_only_here"]) == (["Lair", "Mouth"], ["Mouth"])
    assert build("set_exits", place="Hall", to=["Mouth"], add=True)["exits"] == ["Lair", "Mouth"]
    build("set_exits", place="Hall", add=True, error="validation_error")
    build("define_item", name="Torch", price=9, max_stack_size=10, icon="torch")
    assert not build("define_item", name="torch", price=10)["is_new"]
    build("create_item", name="Iron key", to="Mouth", icon="key")
    build("move_item", item="key", to="Hall")
    build("create_item", name="Chest", to="Lair")
    assert build("edit_item", item="chest", lid="locked", key="key")["item"]["lid"] == "locked"
    build("place_coins", amount=30, to="chest")
    for quantity in ("1d4", 3):
        build(
            "write_loot_table",
            name="Hoard",
            mode="each",
            rows=[{"item": "torches", "quantity": quantity}, {"money": "12"}],
        )
    build("roll_loot", table="hoard", to="chest")
    build("create_npc", name="Grik", place="Mouth")
    build("edit_npc", character="Grik", place="Hall", purse=5)
    build("stock_shop", keeper="Grik", lines=[{"item": "Torch", "quantity": 5}])
    assert build("stock_shop", keeper="Grik", buy_percent=20)["wares"] == [
        {"name": "Torch", "price": 10, "in_stock": 5}
    ]

    room, keeper = build("survey", at="Hall"), build("survey", at="Grik")
    assert (room["place"]["exits"], room["people"][0]["name"]) == (["Lair", "Mouth"], "Grik")
    assert (keeper["character"]["purse"], keeper["shop"]["buy_percent"]) == (5, 20)
    assert keeper["shop"]["lines"] == [{"item": "torch", "quantity": 5}]
    assert build("survey", at="chest")["container"]["key"] == "Iron key"
    assert build("survey", loot_table="hoard")["rows"] == [{"item": "torch", "quantity": 3}, {"money": 12}]
    lacking = build(
        "stock_shop", keeper="Grik", lines=[{"item": "Torch"}, {"item": "Gem"}], error="not_found"
    )
    assert (lacking["details"]["field"], "`define_item`" in lacking["hint"]) == ("lines[1].item", True)
    assert "`contents`" in build("delete", kind="item", name="Chest", error="not_empty")["hint"]

    assert tools("go", place="Hall")["people"][0]["shop"]
    assert tools("look", at="grik")["shop"]["wares"][0]["in_stock"] == 5
    tools("deal", keeper="Grik", buy=["2 torches"], total=19, error="price_changed")
    assert tools("deal", keeper="Grik", buy=["2 torches"], total=20)["purse"] == 80
    tools("take_all")
    tools("go", place="Lair")
    tools("open", item="chest")
    assert tools("coins", action="collect", amount=2)["remaining"] == 40
    took = tools("take_all", source="chest")
    assert (took["money"], took["taken"]) == (40, [{"name": "Torch", "quantity": 3}])
    assert tools("coins", action="drop", amount=22, into="chest")["purse"] == 100

    table.add_item("Heirloom", in_bag(table.mira))
    build("move_item", item="Heirloom", to="Lair", error="forbidden")
    for kind, name in {
        "loot_table": "Hoard",
        "shop": "Grik",
        "npc": "Grik",
        "item": "Chest",
        "place": "Mouth",
    }.items():
        build("delete", kind=kind, name=name, contents="delete")
    assert [place["name"] for place in build("survey", offset=1)["places"]] == ["Hall", "Lair"]


def test_an_innkeeper_haggles_and_sells_through_an_offer(table, odo, connect):
    tools, mira = connect(add_agent(table, odo, allowance={"money": 5, "items": 1})), table.mira
    table.gm.patch(f"/sheets/{mira.sheet_id}", {"purse": 50})
    table.gm.post(f"{table.path}/item-definitions", {"item_key": "bed", "display_name": "Bed", "price": 4})
    table.gm.put(f"/characters/{odo['id']}/shop", {"max_discount": 10, "lines": [{"item_key": "bed"}]})
    ale = table.add_item("Ale", in_bag(odo))
    table.add_item("Pie", in_bag(odo))
    tools("discount", to="Mira", percent=10)
    assert tools("look", at="me")["shop"]["discounts"] == [{"to": "Mira", "percent": 10}]
    own = tools("look")["your_shop"]
    assert (own["max_discount"], [(ware["name"], ware["price"]) for ware in own["wares"]]) == (
        10,
        [("Bed", 4)],
    )
    offer = tools("offer", to="Mira", items=["ale"], ask_money=8)["offer"]
    mira.put(f"/offers/{offer['id']}/side", {"money": 6})
    seen = tools("look")
    assert (seen["offers"][0]["you_get"]["money"], seen["offers"][0]["your_turn"]) == (6, True)
    tools("answer_offer", offer="Mira", answer="accept", error="offer_changed")
    assert tools("answer_offer", offer="Mira", answer="accept", revision=2)["purse"] == 106
    assert table.holder_of(ale)["id"] == mira.character_id
    assert tools("look")["you"]["allowance_left"] == {"money": 11, "items": 0}
    tools("give", item="pie", to="Mira", error="allowance_exceeded")
