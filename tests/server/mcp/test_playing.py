"""The official client plays an NPC."""

import pytest

from tests.support.agents import add_agent
from tests.support.table import in_bag, in_hand, inside, worn_by
from tests.support.waiting import race


def names(things):
    return [thing["name"] for thing in things]


@pytest.mark.parametrize("mode", ["auto", "legacy"])
def test_an_npc_looks_takes_gives_speaks_and_hears_the_answer(table, odo, connect, mode):
    agent, lantern = add_agent(table, odo), table.add_item("Storm lantern")
    tools, screen = connect(agent, mode=mode), table.socket(table.mira)
    seen = tools("look")
    assert (seen["you"]["name"], seen["you"]["purse"], seen["place"]["name"]) == ("Odo", 100, "Tavern")
    assert (names(seen["people"]), names(seen["in_sight"])) == (["Mira", "Tobin"], ["Storm lantern"])

    assert tools("take", item="the lantern")["item"]["where"] == "right hand"
    assert names(tools("look")["carrying"]) == ["Storm lantern"]
    tools("give", item="Storm lantern", to="mira")
    screen.wait_for(
        "item.transferred", item_id=lantern["id"], where=lambda m: m["data"]["to"]["id"] != odo["id"]
    )
    assert table.holder_of(lantern) == in_hand(table.mira, "right")
    tools("say", content="Mind the steps.")
    said = screen.wait_for("chat.message_posted", author_name="Odo", content="Mind the steps.")["data"]

    def answer():
        reply = {"content": "Thank you!", "actor_id": table.mira.character_id}
        table.mira.post(f"/chats/{said['chat_id']}/messages", reply)

    heard, _ = race(lambda: tools("wait_for_events", cursor=seen["cursor"]), answer)
    assert [event.get("own", False) for event in heard["events"]] == [True, True, True, False]
    assert heard["events"][1]["names"][table.mira.character_id] == "Mira"
    line = heard["events"][-1]["data"]
    assert (line["speaker"], line["channel"], line["content"]) == ("Mira", "place", "Thank you!")
    assert [line["content"] for line in tools("look")["chat"]] == ["Mind the steps.", "Thank you!"]
    assert tools("wait_for_events", cursor=heard["cursor"], timeout_seconds=0)["events"] == []
    screen.assert_agrees()
    assert table.gm.list(f"{table.path}/history")[1]["actor"]["id"] == agent.id


def test_a_retry_is_replayed_though_its_name_now_means_something_else_or_nothing(table, odo, tools):
    first = table.add_item("Ale", in_bag(odo))
    serve = {"item": "Ale", "to": "Mira", "request_id": "round-1"}
    served = race(*[lambda: tools("give", **serve)] * 4)
    assert sorted(each.pop("replayed", False) for each in served) == [False, True, True, True]
    assert tools("give", **serve) == served[0] | {"replayed": True}
    second = table.add_item("Ale", in_bag(odo))
    assert tools("give", **serve)["item"]["id"] == first["id"]
    assert table.holder_of(second) == in_bag(odo, 0)
    tools("drop", item="Ale", request_id="round-1", error="request_id_reused")


def test_a_retry_hears_the_same_refusal_and_a_vague_name_leaves_the_id_unused(table, odo, tools):
    mugs = [table.add_item(f"{colour} mug", in_bag(odo)) for colour in ("Red", "Blue")]
    held = [table.add_item("Stone", in_hand(table.mira)) for _ in range(2)]
    vague = tools("give", item="mug", to="Mira", request_id="mug", error="ambiguous_name")
    assert [choice["id"] for choice in vague["details"]["choices"]] == [mug["id"] for mug in mugs]
    gift = {"item": mugs[0]["id"], "to": "Mira", "request_id": "mug", "error": "no_free_hand"}
    assert "drop" in tools("give", **gift)["hint"]
    table.move(table.mira, held[0], table.floor)
    assert tools("give", **gift)["replayed"]


def test_an_npc_handles_things_under_a_players_rules(table, odo, tools):
    key, cellar = table.add_item("Iron key"), table.add_place("Cellar")
    chest = table.add_container("Chest", lid={"locked": True, "key_item_id": key["id"]})
    cloak, pie = table.add_item("Cloak", inside(chest)), table.add_item("Pie")
    table.add_item("Hearth", fixed=True)
    tools("take", item="hearth", error="item_fixed")
    tools("open", item="chest", error="container_locked")
    tools("take", item="key")
    assert names(tools("open", item="chest")["item"]["contents"]) == ["Cloak"]
    tools("take", item="cloak")
    assert tools("take", item="pie")["item"]["where"] == "bag"
    tools("wear", item="cloak", slot="back")
    assert table.holder_of(cloak) == worn_by(odo, "back")
    tools("put", item="key", into="chest")
    assert tools("close", item="chest")["item"]["lid"] == "locked"
    tools("put", item="cloak", into="chest", error="container_closed")
    tools("put", item="cloak", into="bag")
    assert tools("consume", item="pie")["remaining"] == 0
    table.gm.get(f"/items/{pie['id']}", error="not_found")
    there = tools("go", place="cellar")
    assert (there["place"]["id"], there["people"], there["in_sight"]) == (cellar["id"], [], [])
    tools("drop", item="cloak")
    assert table.holder_of(cloak) == {"type": "place", "id": cellar["id"]}


def test_an_npc_pays_sells_and_buys(table, odo, tools):
    table.add_item("Ale", in_bag(odo))
    rope = table.add_item("Rope", in_bag(table.tobin))
    table.tobin.post(f"{table.path}/marketplace/listings", {"item_id": rope["id"], "price": 30})
    assert tools("pay", to="Mira", amount=10)["purse"] == 90
    tools("pay", to="Mira", amount=91, error="insufficient_balance")
    tools("sell", item="ale", price=4)
    assert [(each["name"], each["price"]) for each in tools("look")["for_sale"]] == [("Rope", 30), ("Ale", 4)]
    tools("drop", item="ale", error="item_locked")
    tools("buy", item="ale", error="own_listing")
    assert tools("withdraw", item="ale")["status"] == "CANCELLED"
    tools("buy", item="rope", max_price=29, error="not_found")
    assert tools("buy", item="rope")["purse"] == 60
    assert table.holder_of(rope)["id"] == odo["id"]


def test_a_whisper_reaches_one_character_even_after_they_leave(table, tools):
    mira, tobin = table.socket(table.mira), table.socket(table.tobin)
    tools("whisper", to="Mira", content="psst")
    table.mira.patch(f"/characters/{table.mira.character_id}", {"current_place_id": table.add_place()["id"]})
    tools("whisper", to="Mira", content="psst again")
    tools("whisper", to="GM", content="psst, may I?")
    assert tools("say", content="/w Mira psst once more")["channel"] == "dm"
    tools("say", content="/wisper Mira psst", error="validation_error")
    tools("whisper", to="Mira", content="/w Tobin psst", error="validation_error")
    assert 3 <= tools("roll", dice="2d6+1 psst", secret=True)["roll"]["total"] <= 13
    assert tools("roll", dice="0d0", error="validation_error")["details"]["field"] == "dice"
    mira.wait_for("chat.message_posted", content="psst again")
    tobin.catch_up()
    table.tobin.assert_never_received("psst")
    assert len(tools("look")["chat"]) == 5


def test_a_lock_stops_every_deed_but_no_speech_even_with_the_write_scope(table, odo, connect):
    tools = connect(add_agent(table, odo, scopes=["read", "npc_control", "write"]))
    table.add_place("Cellar")
    table.add_item("Ale", in_bag(odo))
    table.add_container("Box")
    table.add_container("Jar", lid={})
    table.gm.post(f"{table.path}/lock", {"reason": "Tea"})
    deeds = {
        "take": {"item": "Box"},
        "give": {"item": "Ale", "to": "Mira"},
        "put": {"item": "Ale", "into": "Box"},
        "open": {"item": "Jar"},
        "close": {"item": "Box"},
        "go": {"place": "Cellar"},
        "pay": {"to": "Mira", "amount": 1},
        "sell": {"item": "Ale", "price": 1},
        "create_place": {"name": "Attic"},
    } | {name: {"item": "Ale"} for name in ("drop", "wear", "consume")}
    for name, arguments in deeds.items():
        tools(name, **arguments, error="world_locked")
    tools("say", content="Milk?")
    assert tools("look")["locks"] == [{"scope": "world", "reason": "Tea"}]


def test_a_long_absence_is_told_in_parts_with_no_gap_and_a_bad_cursor_says_so(table, tools):
    cursor = tools("look")["cursor"]
    made = [table.add_item(f"Coin {number}")["name"] for number in range(55)]
    first = tools("wait_for_events", cursor=cursor)
    rest = tools("wait_for_events", cursor=first["cursor"])
    assert (first["more"], "more" in rest) == (True, False)
    assert [event["data"]["name"] for event in first["events"] + rest["events"]] == made
    assert tools("wait_for_events", cursor=10**9) == {"cursor": rest["cursor"], "events": [], "missed": True}
    assert tools("look")["more_in_sight"] == 5
    assert names(tools("look", offset=50)["in_sight"]) == made[50:]
    assert tools("take", item="Coin 54")["item"]["name"] == "Coin 54"


def test_a_writing_agent_builds_by_name(table, connect):
    tools = connect(add_agent(table, scopes=["read", "write"]))
    arrow = {"item_key": "arrow", "display_name": "Barbed arrow", "stackable": True, "max_stack_size": 20}
    table.gm.post(f"{table.path}/item-definitions", arrow)
    tools("look", error="no_npc")
    crypt = tools("create_place", name="Crypt", hidden=True, request_id="crypt")
    assert tools("create_place", name="Crypt", hidden=True, request_id="crypt")["place"] == crypt["place"]
    ghoul = tools("create_npc", name="Ghoul", place="crypt", purse=7, attributes={"Might": 9})["npc"]
    key = tools("create_item", name="Bone key", to="ghoul")["item"]
    coffin = tools("create_item", name="Coffin", to="Crypt", key="bone key", gm_notes="Empty")["item"]
    assert tools("grant", item="barbed arrows", to="Mira", quantity=5)["items"][0]["quantity"] == 5
    assert table.holder_of(key) == in_bag(ghoul, 0)
    assert table.gm.get(f"/items/{coffin['id']}")["container"]["key_item_id"] == key["id"]
    assert names(tools("survey")["places"]) == ["Tavern", "Crypt"]
    secrets = {"visibility": 10, "key": "Bone key", "gm_notes": "Empty"}
    assert tools("survey", at="crypt")["items"] == [coffin | secrets]
    sheets = table.gm.list(f"{table.path}/sheets")
    tools("create_npc", name="Nobody", place="Nowhere", error="not_found")
    assert table.gm.list(f"{table.path}/sheets") == sheets


def test_an_npc_sees_heaps_its_stash_and_its_exits_but_not_through_a_disguise(table, odo, tools):
    gm, cellar = table.gm, table.add_place("Cellar", hidden=True)
    table.add_place("Street")
    gm.patch(f"/places/{table.place['id']}", {"exits": [cellar["id"]]})
    band = gm.post(f"{table.path}/groups", {"name": "Band", "stash": "open"})
    gm.post(f"/groups/{band['id']}/members", {"character_id": odo["id"]})
    table.add_item("Coins", {"type": "group", "id": band["id"]}, money=230)
    table.add_item("Wyvern venom", metadata={"Wyvern": 1}, disguise={"name": "Cloudy vial"})
    seen = tools("look")
    things = [(each["name"], each["where"], each.get("money")) for each in seen["in_sight"]]
    assert things == [("Coins", "stash", 230), ("Cloudy vial", "place", None)]
    assert names(seen["places"]) == ["Cellar"]
    assert "Wyvern" not in str([seen, tools("look", at="vial"), tools("take", item="vial")])
