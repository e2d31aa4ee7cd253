import pytest

from tests.support.economy import amounts, path_of
from tests.support.table import VAULT, in_bag, in_hand, inside, worn_by


def test_a_grant_tops_up_stacks_first_and_takes_its_slot_as_a_preference(shop):
    mira = shop.mira
    (first,) = shop.grant(in_bag(mira, 3), arrow=15)
    stacks = shop.grant(in_bag(mira, 7), arrow=30)
    assert stacks[0]["id"] == first["id"]
    shop.grant(in_bag(mira, 7), herb=1)
    shop.grant(in_bag(mira, 999), helm=2)
    arrows = {3: ("arrow", 20), 7: ("arrow", 20), 0: ("arrow", 5)}
    assert shop.bag(mira) == {**arrows, 1: ("herb", 1), 2: ("helm", 1), 4: ("helm", 1)}
    assert shop.has(mira) == {"arrow": 45, "helm": 2, "herb": 1}


def test_what_does_not_all_fit_is_refused_whole(shop):
    shop.edit_sheet(shop.mira, bag_slots=2)
    shop.grant(in_bag(shop.mira), arrow=15)
    shop.grant(in_bag(shop.mira), arrow=26, error="bag_full")
    shop.grant(in_bag(shop.mira), herb=1, sword=1, error="unknown_item_key")
    shop.grant(in_hand(shop.mira), arrow=41, error="no_free_hand")
    (pile,) = shop.grant(shop.floor, arrow=20)
    shop.grant(in_bag(shop.mira), herb=1)
    shop.move(shop.mira, pile, in_bag(shop.mira), error="bag_full")
    assert shop.bag(shop.mira) == {0: ("arrow", 15), 1: ("herb", 1)}
    shop.move(shop.mira, pile, in_bag(shop.mira), quantity=5)
    assert shop.bag(shop.mira)[0] == ("arrow", 20)


def test_one_grant_makes_at_most_a_thousand_stacks(shop):
    vault = {**VAULT, "id": shop.id}
    body = {"to": vault, "items": amounts(helm=600, arrow=8001)}
    refusal = shop.gm.post("/grants", body, error="validation_error")
    assert refusal["details"] == {"field": "items[1].quantity", "limit": "items_per_command"}
    assert len(shop.grant(vault, helm=600, arrow=8000)) == 1000


def test_a_grant_names_its_world_and_is_the_gms(shop):
    body = {"to": VAULT, "items": amounts(herb=1)}
    assert shop.gm.post("/grants", body, error="validation_error")["details"]["field"] == "to.id"
    assert shop.socket(shop.gm).command("grant", body)["status"] == 422
    body["to"] = in_bag(shop.mira)
    shop.mira.post("/grants", body, error="forbidden")
    shop.gm.post("/grants", {**body, "operation_type": "theft"}, error="validation_error")
    shop.grant({"type": "escrow", "id": shop.mira.character_id}, herb=1, error="validation_error")


def test_an_arriving_stack_merges_and_the_rest_stands_alone(shop):
    chest = shop.add_container()
    (there,) = shop.grant(inside(chest), arrow=15)
    (arriving,) = shop.grant(in_bag(shop.mira), arrow=12)
    assert shop.move(shop.mira, arriving, inside(chest))["moved_item_id"] == arriving["id"]
    contents = shop.mira.get(f"/items/{chest['id']}")["contents"]
    assert {item["id"]: item["quantity"] for item in contents} == {there["id"]: 20, arriving["id"]: 7}


@pytest.mark.parametrize("special", [{"gm_notes": "cursed"}, {"metadata": {"bonus": 1}}, {"name": "Lucky"}])
def test_a_merge_never_loses_what_was_special(shop, special):
    shop.grant(in_bag(shop.mira), arrow=3)
    (odd,) = shop.grant(shop.floor, arrow=4)
    shop.gm.patch(f"/items/{odd['id']}", special)
    part = shop.move(shop.mira, odd, in_bag(shop.mira), quantity=1)["moved_item_id"]
    shop.move(shop.mira, odd, in_bag(shop.mira))
    assert shop.bag(shop.mira) == {0: ("arrow", 3), 1: ("arrow", 4)}
    assert special.items() <= shop.gm.get(f"/items/{part}").items()


def test_variants_and_containers_do_not_stack(shop):
    sack = {"item_key": "sack", "display_name": "Sack", "item_type": "container", "max_stack_size": 9}
    shop.gm.post(f"{shop.path}/item-definitions", sack)
    fine = {"item_key": "arrow", "quantity": 2, "quality_level": "fine"}
    shop.gm.post("/grants", {"to": in_bag(shop.mira), "items": [*amounts(arrow=1, sack=2), fine]})
    assert shop.bag(shop.mira) == {0: ("arrow", 1), 1: ("sack", 1), 2: ("sack", 1), 3: ("arrow", 2)}


def test_a_helm_is_worn_on_the_head_and_goes_back_where_it_is_wanted(shop):
    mira = shop.mira
    helm, spare = shop.grant(in_bag(mira), helm=2)
    mira.post(f"/items/{helm['id']}/equip", {"equipment_slot": "feet"}, error="wrong_slot")
    shop.move(mira, helm, worn_by(mira, "feet"), error="wrong_slot")
    mira.post(f"/items/{helm['id']}/unequip", {}, error="holder_mismatch")
    mira.post(f"/items/{helm['id']}/equip", {})
    assert shop.holder_of(helm) == worn_by(mira, "head")
    mira.post(f"/items/{spare['id']}/equip", {}, error="slot_occupied")
    assert mira.post(f"/items/{helm['id']}/unequip", {"preferred_slot": 9})["to"]["slot"] == 9
    mira.post(f"/items/{helm['id']}/equip", {"equipment_slot": "head"})
    assert mira.post(f"/items/{helm['id']}/unequip", {"preferred_slot": 1})["to"]["slot"] == 0


def test_consuming_uses_up_one_or_as_many_as_asked(shop):
    mira = shop.mira
    (potions,) = shop.grant(in_bag(mira), potion=4)
    consume = f"/items/{potions['id']}/consume"
    assert mira.post(consume, {})["remaining"] == 3
    assert mira.post(consume, {"quantity": 5}, error="insufficient_quantity")["details"]["missing"] == 2
    assert mira.post(consume, {"quantity": 3})["remaining"] == 0
    mira.post(consume, {}, error="not_found")
    pouch = shop.add_container("Pouch", in_bag(mira))
    shop.add_item("Gem", inside(pouch))
    mira.post(f"/items/{pouch['id']}/consume", {}, error="not_empty")
    mira.post(f"/items/{shop.add_item()['id']}/consume", {}, error="forbidden")
    mira.post(
        f"/items/{shop.add_item('Curse', in_bag(mira), fixed=True)['id']}/consume", {}, error="item_fixed"
    )


def test_an_adjustment_corrects_up_and_down_but_never_below_zero(shop):
    mira = shop.mira
    shop.grant(in_bag(mira), arrow=25)
    shop.grant(in_hand(mira), arrow=2)

    def adjust(user=shop.gm, error=None, arrow=None, **body):
        items = [{"item_key": "arrow", "quantity_change": arrow}] if arrow else []
        return user.post(
            f"{path_of(mira)}/adjustments", {"reason": "Recount", "items": items, **body}, error=error
        )

    assert adjust(arrow=-28, error="insufficient_quantity")["details"]["missing"] == 1
    adjust(arrow=-1, money=-1001, error="insufficient_balance")
    adjust(stamps=-1, error="insufficient_stamps")
    adjust(arrow=1, section="trade", error="item_locked")
    adjust(error="validation_error")
    adjust(mira, money=5, error="forbidden")
    after = adjust(arrow=-26, money=-1000, stamps=3)
    assert [(each["item_key"], each["quantity"]) for each in after["balances"]] == [("arrow", 1)]
    assert after["wallet"] == {"balance": 0, "held_amount": 0, "stamp_balance": 3}
    assert shop.bag(mira) == {}
    adjust(arrow=2)
    assert shop.bag(mira) == {0: ("arrow", 2)}


def test_goods_and_money_never_come_from_a_bad_number(shop):
    mira, gm, own = shop.mira, shop.gm, path_of(shop.mira)
    (arrows,) = shop.grant(in_bag(mira), arrow=12)
    item, listings = f"/items/{arrows['id']}", f"{shop.path}/marketplace/listings"
    shop.reserve(mira, arrow=1)
    before = shop.snapshot()
    for bad in (-1, 0.5, True, 2**63, -(2**63), "1"):
        requests = [
            (gm, "/grants", {"to": in_bag(mira), "items": amounts(arrow=bad)}),
            (gm, f"{own}/reservations/brew/consume", {"results": amounts(arrow=bad)}),
            (mira, f"{item}/move", {"to_slot": 1, "quantity": bad}),
            (mira, f"{item}/consume", {"quantity": bad}),
            (mira, f"{own}/reservations", {"operation_id": "x", "items": amounts(arrow=bad)}),
            (mira, f"{own}/payments", {"to_character_id": shop.tobin.character_id, "amount": bad}),
            (mira, listings, {"item_id": arrows["id"], "price": bad}),
            (mira, listings, {"item_id": arrows["id"], "price": 1, "quantity": bad}),
        ]
        if bad != -1:
            changes = (
                {"money": bad},
                {"stamps": bad},
                {"items": [{"item_key": "arrow", "quantity_change": bad}]},
            )
            requests += [(gm, f"{own}/adjustments", {"reason": "x", **change}) for change in changes]
        for user, path, body in requests:
            user.post(path, body, error="validation_error")
        shop.move(mira, arrows, shop.floor, quantity=bad, error="validation_error")
    assert shop.snapshot() == before


def test_one_grant_cannot_copy_a_long_text_without_bound(shop):
    tome = {"item_key": "tome", "display_name": "Tome", "description": "x" * 50_000}
    shop.gm.post(f"{shop.path}/item-definitions", tome)
    refusal = shop.gm.post(
        "/grants", {"to": shop.floor, "items": amounts(tome=1000)}, error="validation_error"
    )
    assert refusal["details"] == {"field": "items[0].quantity", "limit": "goods_bytes"}
    assert len(shop.grant(shop.floor, tome=2)) == 2


def test_the_actor_may_be_named_if_it_is_the_carrier(shop):
    mira = shop.mira
    twin = shop.add_character("Twin", user=mira)
    (herbs,) = shop.grant(in_bag(mira), herb=3)
    for path, body in [
        (f"/items/{herbs['id']}/move", {"to_slot": 5}),
        (f"/items/{herbs['id']}/equip", {}),
        (f"/items/{herbs['id']}/unequip", {}),
        (f"/items/{herbs['id']}/consume", {}),
        (f"{shop.path}/marketplace/listings", {"item_id": herbs["id"], "price": 1}),
    ]:
        mira.post(path, body | {"actor_id": twin["id"]}, error="forbidden")
        mira.post(path, body | {"actor_id": mira.character_id})


def test_equipping_takes_the_whole_stack_or_as_many_as_asked(shop):
    (arrows,) = shop.grant(in_bag(shop.mira), arrow=5)
    path = f"/items/{arrows['id']}/equip"
    shop.mira.post(path, {"quantity": 6}, error="insufficient_quantity")
    assert shop.mira.post(path, {"quantity": 1})["quantity"] == 1
    assert shop.bag(shop.mira) == {0: ("arrow", 4)}
    assert shop.mira.post(path, {})["quantity"] == 4


@pytest.mark.parametrize(
    "peculiarity",
    [{"name": "Heirloom"}, {"description": "Dented"}, {"metadata": {"bonus": 1}}, {"gm_notes": "Cursed"}],
)
@pytest.mark.parametrize("special", [0, 1, 2])
def test_plain_goods_are_used_up_first(shop, peculiarity, special):
    mira = shop.mira
    heirloom = shop.grant(in_bag(mira), helm=3)[special]
    shop.gm.patch(f"/items/{heirloom['id']}", peculiarity)
    shop.reserve(mira, helm=1)
    loss = {"items": [{"item_key": "helm", "quantity_change": -1}], "reason": "Rust"}
    shop.gm.post(f"/characters/{mira.character_id}/adjustments", loss)
    assert shop.bag(mira) == {special: ("helm", 1)}


def test_every_key_of_a_stack_fits_however_it_is_split_and_no_other_does(shop):
    mira, tobin = shop.mira, shop.tobin
    (keys,) = shop.grant(in_bag(mira), arrow=4)
    chest = shop.add_container(lid={"locked": True, "key_item_id": keys["id"]})

    def opens(player):
        shop.gm.post(f"/items/{chest['id']}/close", {})
        return player.request("POST", f"/items/{chest['id']}/open", {}).is_success

    def part(stack, to, quantity):
        return shop.gm.get(f"/items/{shop.move(shop.gm, stack, to, quantity=quantity)['moved_item_id']}")

    shop.grant(in_bag(tobin), arrow=1)
    assert (opens(mira), opens(tobin)) == (True, False)
    pair = part(keys, in_bag(tobin), 2)
    assert shop.bag(tobin) == {0: ("arrow", 1), 1: ("arrow", 2)}
    assert (opens(mira), opens(tobin)) == (True, True)
    assert part(pair, in_bag(mira), 1)["id"] == keys["id"]
    mira.post(f"/items/{keys['id']}/consume", {"quantity": 3})
    assert (opens(mira), opens(tobin)) == (False, True)
    tobin.post(f"/items/{pair['id']}/consume", {})
    assert not opens(tobin)
    assert shop.gm.get(f"/items/{chest['id']}")["container"]["key_item_id"] is None
    tobin.assert_never_received("key_cut")


def test_a_hidden_grant_joins_no_stack_in_sight_and_tells_nobody(table):
    pearl = {"item_key": "pearl", "display_name": "Pearl", "max_stack_size": 9}
    table.gm.post(f"{table.path}/item-definitions", pearl)
    grant = {"to": table.floor, "items": [{"item_key": "pearl", "quantity": 2}]}
    table.gm.post("/grants", grant)
    watcher = table.socket(table.mira)
    made = table.gm.post("/grants", {**grant, "money": 50, "visibility": 0})["items"]
    assert [(item["name"], item["quantity"], item["visibility"]) for item in made] == [
        ("Pearl", 2, 0),
        ("Coins", 1, 0),
    ]
    assert [item["quantity"] for item in table.snapshot(table.mira)["items"]] == [2]
    watcher.assert_agrees()
    table.mira.assert_never_received("item.granted", *(item["id"] for item in made))
