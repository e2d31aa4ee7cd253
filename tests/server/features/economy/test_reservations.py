from tests.support.economy import amounts, path_of
from tests.support.table import in_bag, in_hand
from tests.support.waiting import race


def test_reserving_takes_everything_from_the_bag_or_nothing(shop):
    mira = shop.mira
    shop.grant(in_bag(mira), herb=14, potion=1)
    shop.grant(in_hand(mira), potion=5)
    refusal = shop.reserve(mira, herb=12, potion=3, error="insufficient_quantity")
    assert (refusal["details"]["item_key"], refusal["details"]["missing"]) == ("potion", 2)
    assert "Helm" not in shop.reserve(mira, helm=1, error="insufficient_quantity")["message"]
    shop.reserve(mira, sword=1, error="unknown_item_key")
    assert shop.has(mira, "factory") == {}
    shop.reserve(mira, herb=12, potion=1)
    assert shop.has(mira, "factory") == {"herb": 12, "potion": 1}
    assert shop.bag(mira) == {0: ("herb", 2)}
    shop.reserve(mira, herb=1, error="reservation_exists")
    shop.tobin.get(f"{path_of(mira)}/reservations/brew", error="forbidden")
    shop.tobin.post(f"{path_of(mira)}/reservations/brew/return", {}, error="forbidden")


def test_what_is_reserved_is_locked_to_every_other_command(shop):
    mira = shop.mira
    (herbs,) = shop.grant(in_bag(mira), herb=5)
    shop.reserve(mira, herb=5)
    item = f"/items/{herbs['id']}"
    for user in (mira, shop.gm):
        shop.sell(user, herbs, error="item_locked")
        shop.move(user, herbs, shop.floor, error="item_locked")
        user.patch(item, {"name": "Weeds"}, error="item_locked")
        for verb, body in (("move", {"to_slot": 1}), ("equip", {}), ("unequip", {}), ("consume", {})):
            user.post(f"{item}/{verb}", body, error="item_locked")
    shop.gm.delete(item, error="item_locked")
    assert shop.has(mira, "factory") == {"herb": 5}


def test_a_reservation_ends_once_and_can_still_be_read(stored_shop):
    shop, mira = stored_shop, stored_shop.mira
    shop.grant(in_bag(mira), herb=9)
    stream = shop.socket(mira)
    made = shop.reserve(mira, herb=3)
    brew, results = f"{path_of(mira)}/reservations/brew", {"results": amounts(potion=1)}
    assert mira.get(brew) == made
    assert made["status"] == "active"
    assert [(lot["item_key"], lot["quantity"]) for lot in made["reserved_items"]] == [("herb", 3)]
    mira.post(f"{brew}/consume", results, error="forbidden")
    for _ in range(2):
        assert shop.gm.post(f"{brew}/consume", results)["status"] == "consumed"
    mira.post(f"{brew}/return", {}, error="reservation_closed")
    shop.reserve(mira, herb=1, error="reservation_exists")
    shop.reserve(mira, "зелье 2", herb=1)
    assert shop.has(mira) == {"herb": 5, "potion": 1}
    assert mira.get(brew)["status"] == "consumed"
    assert [each["operation_id"] for each in mira.list(f"{path_of(mira)}/reservations")] == [
        "зелье 2",
        "brew",
    ]
    assert [each["operation_id"] for each in shop.snapshot(mira)["reservations"]] == ["зелье 2"]
    mira.get(f"{path_of(mira)}/reservations/other", error="not_found")
    stream.assert_agrees()
    rows = mira.list(f"{path_of(mira)}/ledger", operation_id="brew")
    assert sorted((r["operation_type"], r["section"], r["item_key"], r["quantity_change"]) for r in rows) == [
        ("craft_result", "main", "potion", 1),
        ("factory_consumption", "factory", "herb", -3),
        ("factory_reservation", "factory", "herb", 3),
        ("factory_reservation", "main", "herb", -3),
    ]


def test_what_comes_back_to_a_full_bag_overflows_it(shop):
    mira, own = shop.mira, path_of(shop.mira)
    shop.edit_sheet(mira, bag_slots=1)
    shop.grant(in_bag(mira), herb=6)
    shop.reserve(mira, herb=4)
    shop.reserve(mira, "distil", herb=2)
    shop.grant(in_bag(mira), helm=1)
    mira.post(f"{own}/reservations/brew/return", {})
    shop.gm.post(f"{own}/reservations/brew/consume", {}, error="reservation_closed")
    shop.gm.post(f"{own}/reservations/distil/consume", {"results": amounts(potion=1)})
    assert shop.bag(mira) == {0: ("helm", 1), 1: ("herb", 4), 2: ("potion", 1)}
    shop.grant(in_bag(mira), arrow=1, error="bag_full")


def test_return_racing_consume_ends_one_way(stored_shop):
    shop, mira = stored_shop, stored_shop.mira
    shop.grant(in_bag(mira), herb=30)
    consumed = 0
    for number in range(10):
        shop.reserve(mira, str(number), herb=3)
        path = f"{path_of(mira)}/reservations/{number}"
        racers = [
            lambda path=path: mira.request("POST", f"{path}/return", {}),
            lambda path=path: shop.gm.request("POST", f"{path}/consume", {"results": amounts(potion=1)}),
        ]
        won, lost = sorted(race(*racers[:: (-1) ** number]), key=lambda answer: answer.status_code)
        assert (won.status_code, lost.json()["error"]) == (200, "reservation_closed")
        consumed += won.json()["status"] == "consumed"
        has = shop.has(mira)
        assert (has.get("herb", 0), has.get("potion", 0)) == (30 - 3 * consumed, consumed)
    assert shop.has(mira, "factory") == {}
    shop.assert_books_balance(mira)


def test_lines_for_one_variant_are_added_up(shop):
    mira, path = shop.mira, f"{path_of(shop.mira)}/reservations"
    shop.grant(in_bag(mira), herb=10)
    body = {"operation_id": "brew", "items": amounts(herb=1) * 13}
    assert mira.post(path, body, error="insufficient_quantity")["details"]["missing"] == 3
    reserved = mira.post(path, body | {"items": amounts(herb=1) * 4})
    assert (len(reserved["item_ids"]), [lot["quantity"] for lot in reserved["reserved_items"]]) == (1, [4])
    less = {"items": [{"item_key": "herb", "quantity_change": -2}] * 2, "reason": "Mice"}
    shop.gm.post(f"{path_of(mira)}/adjustments", less)
    assert shop.has(mira) == {"herb": 2}
