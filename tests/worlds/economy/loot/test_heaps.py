from tests.support.table import in_bag, inside

MOST = 10**15


def test_equal_heaps_merge_and_others_do_not(dungeon):
    first = dungeon.add_heap(30)
    assert dungeon.add_heap(12)["id"] == first["id"]
    dungeon.add_heap(5, visibility=0)
    dungeon.add_heap(7, name="Tips")
    dungeon.add_heap(MOST)
    dungeon.move(dungeon.mira, dungeon.add_heap(8, in_bag(dungeon.mira)), dungeon.floor)
    assert dungeon.at(dungeon.floor) == [("Coins", 5), ("Coins", 50), ("Coins", MOST), ("Tips", 7)]
    assert dungeon.at(dungeon.floor, dungeon.mira) == [("Coins", 50), ("Coins", MOST), ("Tips", 7)]


def test_granted_money_goes_to_a_purse_or_makes_a_heap(dungeon):
    gm, chest = dungeon.gm, dungeon.add_container()
    mine, his = dungeon.socket(dungeon.mira), dungeon.socket(dungeon.tobin)
    assert gm.post("/grants", {"to": in_bag(dungeon.mira), "money": 5})["items"] == []
    mine.wait_for("item.granted", money=5)
    assert his.names == []
    gm.post("/grants", {"to": inside(chest), "money": 23_000})
    assert (dungeon.money(dungeon.mira), dungeon.at(chest)) == ((1005, 0), [("Coins", 23_000)])
    gm.post("/grants", {"to": inside(chest)}, error="validation_error")


def test_a_heap_is_collected_before_it_is_spent(dungeon):
    mira = dungeon.mira
    heap = dungeon.add_heap(100, in_bag(mira))
    dungeon.do(mira, "consume", heap, "is_a_heap")
    dungeon.sell(mira, heap, error="is_a_heap")
    dungeon.do(mira, "collect", heap, "insufficient_quantity", amount=101)
    dungeon.do(dungeon.tobin, "collect", heap, "not_found")
    mira.patch(f"/items/{heap['id']}", {"money": 900}, error="forbidden")
    assert dungeon.do(mira, "collect", heap, amount=40)["remaining"] == 60
    assert dungeon.do(mira, "collect", heap)["wallet"]["balance"] == 1100
    dungeon.do(mira, "collect", heap, "not_found")
    dungeon.do(mira, "collect", dungeon.add_item(), "not_a_heap")
    dungeon.do(mira, "collect", dungeon.add_heap(1, fixed=True), "item_fixed")
    dungeon.do(mira, "collect", dungeon.add_heap(MOST), "purse_full")


def test_shares_are_equal_and_the_remainder_stays(dungeon):
    mira, tobin, wren = dungeon.mira, dungeon.tobin, dungeon.add_player("Wren", dungeon.add_place())
    dungeon.add_character("Odo")
    heap, both = dungeon.add_heap(101), [mira.character_id, tobin.character_id]
    dungeon.do(mira, "share", heap, "not_found", character_ids=[wren.character_id])
    dungeon.do(mira, "share", heap, "validation_error", character_ids=both * 2)
    assert dungeon.do(mira, "share", heap, character_ids=both, amount=21)["remaining"] == 81
    shared = dungeon.do(mira, "share", heap)
    assert (shared["each"], shared["shares"], shared["remaining"]) == (40, 2, 1)
    dungeon.do(mira, "share", heap, "insufficient_quantity")
    assert [dungeon.money(each)[0] for each in (mira, tobin, wren)] == [1050, 1050, 1000]


def test_money_is_dropped_only_within_reach(dungeon):
    mira = dungeon.mira
    dungeon.drop(mira, 1001, dungeon.floor, "insufficient_balance")
    dungeon.drop(mira, 1, inside(dungeon.add_container(lid={})), "container_closed")
    dungeon.drop(mira, 1, {"type": "place", "id": dungeon.add_place()["id"]}, "forbidden")
    dungeon.drop(mira, 1, in_bag(dungeon.tobin), "validation_error")
    dungeon.drop(mira, 10, dungeon.floor)
    dropped = dungeon.socket(mira).command(
        "drop_money", {"character_id": mira.character_id, "amount": 5, "to": dungeon.floor}
    )
    assert "error" not in dropped
    assert (dungeon.money(mira), dungeon.at(dungeon.floor)) == ((985, 0), [("Chest", 1), ("Coins", 15)])
