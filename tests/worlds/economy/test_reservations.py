from tests.support.economy import amounts, path_of
from tests.support.table import in_bag, in_hand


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
