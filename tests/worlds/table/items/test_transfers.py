from tests.support.table import VAULT, in_bag, in_hand, in_place, inside, transfer_body, worn_by


def test_a_holder_may_name_its_character_either_way(table):
    lantern = table.add_item()
    table.move(table.mira, lantern, {"type": "character_bag", "character_id": table.mira.character_id})
    assert table.holder_of(lantern) == in_bag(table.mira, 0)


def test_a_new_item_waits_in_the_vault(table):
    item = table.gm.post(f"{table.path}/items", {"name": "Crown", "type": "misc"})
    assert (table.holder_of(item), item["visibility"], item["fixed"]) == (VAULT, 10, False)
    assert [listed["id"] for listed in table.gm.list(f"{table.path}/items", holder="world")] == [item["id"]]


def test_a_gift_needs_a_free_hand(table):
    gifts = [table.add_item(f"Gift {number}", in_bag(table.mira)) for number in range(3)]
    for gift, hand in zip(gifts, ("right", "left"), strict=False):
        table.move(table.mira, gift, in_hand(table.tobin))
        assert table.holder_of(gift) == in_hand(table.tobin, hand)
    before = table.snapshot()
    for giver in (table.mira, table.gm):
        refusal = table.move(giver, gifts[2], in_hand(table.tobin), error="no_free_hand")
        assert refusal["details"]["character_id"] == table.tobin.character_id
    assert table.snapshot() == before


def test_an_outfit_takes_one_item_a_slot_and_any_number_without(table):
    mira = table.mira
    table.add_item("Hat", worn_by(mira, "head"))
    table.move(mira, table.add_item("Helm"), worn_by(mira, "head"), error="slot_occupied")
    for _ in range(3):
        ring = table.add_item("Ring")
        table.move(mira, ring, worn_by(mira))
        assert table.holder_of(ring) == worn_by(mira)


def test_a_bag_fills_from_its_first_free_slot(table):
    wren = table.add_player("Wren", bag_slots=3)
    things = [table.add_item(f"Thing {number}") for number in range(4)]
    table.move(wren, things[0], in_bag(wren, 1))
    table.move(wren, things[1], in_bag(wren, 1), error="slot_occupied")
    table.move(wren, things[1], in_bag(wren, 3), error="validation_error")
    for thing in things[1:3]:
        table.move(wren, thing, in_bag(wren))
    assert [table.holder_of(thing)["slot"] for thing in things[:3]] == [1, 0, 2]
    for mover in (wren, table.gm):
        table.move(mover, things[3], in_bag(wren), error="bag_full")


def test_a_player_puts_things_only_within_reach(table):
    cellar = table.add_place()
    absent = table.add_player("Wren", cellar)
    lantern = table.add_item(holder=in_hand(table.mira))
    for to, error in [
        (in_bag(table.tobin), "forbidden"),
        (worn_by(table.tobin), "forbidden"),
        (in_place(cellar), "forbidden"),
        (VAULT, "forbidden"),
        (in_hand(absent), "not_found"),
        (in_place(table.add_place("Lair", hidden=True)), "not_found"),
        (inside(table.add_container("Crate", in_place(cellar))), "not_found"),
        (inside(table.add_container("Nook", visibility=0)), "not_found"),
        (inside(table.add_container("Shut", lid={})), "container_closed"),
        (inside(table.add_item("Rock")), "not_a_container"),
    ]:
        table.move(table.mira, lantern, to, error=error)
    assert table.holder_of(lantern) == in_hand(table.mira, "right")


def test_a_player_takes_only_what_they_see(table):
    shut = table.add_container(lid={})
    for holder in (
        VAULT,
        in_hand(table.tobin),
        in_bag(table.tobin),
        in_place(table.add_place()),
        inside(shut),
    ):
        table.move(table.mira, table.add_item("Gem", holder), in_hand(table.mira), error="not_found")


def test_from_must_be_where_the_item_is(table):
    mira = table.mira
    held, stowed = table.add_item("Held", in_hand(mira, "left")), table.add_item("Stowed", in_bag(mira, 2))
    for item, source in [(held, in_hand(mira, "right")), (held, in_bag(mira)), (stowed, in_bag(mira, 0))]:
        table.move(mira, item, table.floor, source=source, error="holder_mismatch")
    table.move(mira, held, table.floor, source=in_hand(mira))
    table.move(mira, stowed, table.floor, source=in_bag(mira))


def test_the_gm_ignores_reach_lids_and_fixed_but_not_room(table):
    anvil = table.add_item("Anvil", fixed=True)
    safe = table.add_container("Safe", in_place(table.add_place()), lid={"locked": True, "capacity": 1})
    table.move(table.mira, anvil, in_hand(table.mira), error="item_fixed")
    table.move(table.gm, anvil, inside(safe))
    table.move(table.gm, table.add_item("Gem"), inside(safe), error="container_full")
    table.move(table.gm, anvil, in_bag(table.tobin))


def test_a_bag_cannot_vanish_into_itself(table):
    outer = table.add_container("C")
    inner = table.add_container("A", inside(table.add_container("B", inside(outer))))
    for mover in (table.mira, table.gm):
        table.move(mover, outer, inside(inner), error="container_cycle")
        table.move(mover, outer, inside(outer), error="container_cycle")


def test_a_container_moves_with_its_contents(table):
    sack = table.add_container("Sack", in_hand(table.mira))
    pouch = table.add_container("Pouch", inside(sack))
    gem, onlooker = table.add_item("Gem", inside(pouch)), table.socket(table.tobin)
    table.move(table.mira, sack, table.floor)
    onlooker.assert_agrees()
    assert set(onlooker.state["items"]) == {sack["id"], pouch["id"], gem["id"]}

    both = [
        transfer_body(sack, table.floor, in_hand(table.mira)),
        transfer_body(gem, inside(pouch), table.floor),
    ]
    table.mira.post("/transfers/batch", {"transfers": both})
    onlooker.assert_agrees()
    assert list(onlooker.state["items"]) == [gem["id"]]
    assert sorted(item["name"] for item in table.snapshot()["items"]) == ["Gem", "Pouch", "Sack"]


def test_handling_reveals_an_item_unless_the_gm_says_not_to(table):
    ring, hawk = table.add_item("Ring", visibility=2), table.add_player("Hawk", vision=0)
    table.move(table.gm, ring, VAULT, keep_visibility=True)
    table.move(table.gm, ring, table.floor, keep_visibility=True)
    assert table.gm.get(f"/items/{ring['id']}")["visibility"] == 2
    table.move(hawk, ring, in_hand(hawk))
    table.move(hawk, ring, table.floor)
    assert table.mira.get(f"/items/{ring['id']}")["visibility"] == 10


def test_a_player_cannot_keep_an_item_hidden(table):
    ring, hawk = table.add_item("Ring", visibility=2), table.add_player("Hawk", vision=0)
    body = transfer_body(ring, table.floor, inside(table.add_container()), keep_visibility=True)
    answer = hawk.request("POST", "/transfers", body)
    assert (answer.status_code, table.gm.get(f"/items/{ring['id']}")["visibility"]) in [(200, 10), (403, 2)]


def test_a_batch_applies_in_order_and_whole_or_not_at_all(table):
    mira = table.mira
    sword, torch = table.add_item("Sword", in_hand(mira, "right")), table.add_item("Torch")
    stow = transfer_body(sword, in_hand(mira), in_bag(mira))
    take = transfer_body(torch, table.floor, in_hand(mira, "right"))
    socket, before = table.socket(table.gm), table.snapshot()
    refusal = mira.post("/transfers/batch", {"transfers": [stow, take, take]}, error="holder_mismatch")
    assert refusal["details"]["index"] == 2
    assert table.snapshot() == before

    mira.post("/transfers/batch", {"transfers": [stow, take]}, status=200)
    assert (table.holder_of(sword), table.holder_of(torch)) == (in_bag(mira, 0), in_hand(mira, "right"))
    assert [event["data"]["name"] for event in socket.catch_up().events] == ["Sword", "Torch"]


def test_a_players_two_characters_do_not_share_their_reach(table):
    cellar = table.add_place()
    twin = table.add_character("Twin", table.mira, cellar)
    barrel, lantern = table.add_item("Barrel", in_place(cellar)), table.add_item()
    far = table.mira.request("POST", "/transfers", transfer_body(lantern, table.floor, in_hand(twin)))
    assert far.status_code in (403, 404)
    table.move(table.mira, barrel, in_hand(twin))
    table.move(
        table.mira, lantern, in_hand(table.tobin), actor_id=table.tobin.character_id, error="forbidden"
    )


def test_the_actor_is_needed_only_when_several_could_act(table):
    twin = table.add_character("Twin", table.mira)
    lantern, chest, socket = table.add_item(), table.add_container(), table.socket(table.gm)
    refusal = table.move(table.mira, lantern, inside(chest), error="validation_error")
    assert refusal["details"]["field"] == "actor_id"
    table.move(table.mira, lantern, inside(chest), actor_id=twin["id"])
    socket.wait_for("item.transferred", actor_id=twin["id"])
