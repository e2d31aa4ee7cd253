from collections import Counter

import pytest

from tests.support.economy import path_of
from tests.support.table import in_bag, in_hand, inside
from tests.support.waiting import race

MOST = 10**15


def pending_purchase(shop):
    """Tobin's purchase, for 300, of Mira's 12 arrows."""
    shop.gm.patch(shop.path, {"trades_need_approval": True})
    listing = shop.sell(shop.mira, shop.grant(in_bag(shop.mira), arrow=12)[0], 300)
    trade = shop.buy(shop.tobin, listing, status=202)
    return listing, trade, f"/marketplace/trades/{trade['id']}"


def test_a_purchase_swaps_money_and_goods_and_tells_only_its_parties(stored_shop):
    shop, mira, tobin = stored_shop, stored_shop.mira, stored_shop.tobin
    wren = shop.add_player("Wren")
    seller, buyer, bystander = streams = [shop.socket(user) for user in (mira, tobin, wren)]
    listing = shop.sell(mira, shop.grant(in_bag(mira), arrow=20)[0], 300, quantity=12)
    assert (listing["status"], shop.has(mira), shop.has(mira, "trade")) == (
        "ACTIVE",
        {"arrow": 8},
        {"arrow": 12},
    )
    shop.buy(mira, listing, error="own_listing")
    trade = shop.buy(tobin, listing, status=201)
    assert trade["status"] == "COMPLETED"
    assert (shop.money(mira), shop.money(tobin), shop.has(tobin)) == ((1300, 0), (700, 0), {"arrow": 12})
    seller.wait_for("trade.completed", trade_id=trade["id"], role="seller")
    buyer.wait_for("trade.completed", trade_id=trade["id"], role="buyer")
    shop.buy(wren, listing, error="listing_unavailable")
    mira.delete(f"/marketplace/listings/{listing['id']}", error="listing_unavailable")
    assert wren.get(f"/marketplace/listings/{listing['id']}")["status"] == "SOLD"

    for stream in streams:
        stream.assert_agrees()
    assert bystander.names == ["listing.created", "listing.sold"]
    trades = f"{shop.path}/marketplace/trades"
    assert wren.list(trades) == wren.list(trades, character_id=mira.character_id) == []
    wren.get(f"/marketplace/trades/{trade['id']}", error="not_found")
    wren.assert_never_received(trade["id"])
    assert mira.get(f"/marketplace/trades/{trade['id']}") == trade
    assert (
        mira.list(trades, role="seller")
        == tobin.list(trades, role="buyer")
        == shop.gm.list(trades)
        == [trade]
    )
    assert mira.list(trades, role="buyer") == shop.gm.list(trades, status="PENDING") == []
    (sale,) = mira.list(f"{path_of(mira)}/wallet/transactions", type="trade_sale")
    assert (sale["amount"], sale["operation_id"]) == (300, trade["id"])
    for player in (mira, tobin):
        shop.assert_books_balance(player, player)


def test_a_purchase_needs_money_and_room(shop):
    tobin = shop.tobin
    listing = shop.sell(shop.mira, shop.grant(in_bag(shop.mira), arrow=5)[0], 1001)
    assert shop.buy(tobin, listing, error="insufficient_balance")["details"]["missing"] == 1
    shop.edit_sheet(tobin, purse=1001, bag_slots=1)
    (arrows,) = shop.grant(in_bag(tobin), arrow=16)
    shop.buy(tobin, listing, error="bag_full")
    tobin.post(f"/items/{arrows['id']}/consume", {})
    shop.buy(tobin, listing)
    assert (shop.bag(tobin), shop.money(tobin)) == ({0: ("arrow", 20)}, (0, 0))


def test_what_is_listed_cannot_be_given_away_until_it_is_taken_back(shop):
    mira = shop.mira
    shop.edit_sheet(mira, bag_slots=1)
    (arrows,) = shop.grant(in_bag(mira), arrow=12)
    listing = shop.sell(mira, arrows)
    shop.move(mira, arrows, in_hand(shop.tobin), source=in_bag(mira), quantity=9, error="item_locked")
    shop.sell(mira, arrows, error="item_locked")
    shop.grant(in_bag(mira), helm=1)
    shop.tobin.delete(f"/marketplace/listings/{listing['id']}", error="forbidden")
    for _ in range(2):
        assert mira.delete(f"/marketplace/listings/{listing['id']}")["status"] == "CANCELLED"
    shop.buy(shop.tobin, listing, error="listing_unavailable")
    assert shop.bag(mira) == {0: ("helm", 1), 1: ("arrow", 12)}


def test_only_what_one_carries_and_has_emptied_can_be_listed(shop):
    pouch = shop.add_container("Pouch", in_bag(shop.mira))
    gem = shop.add_item("Gem", inside(pouch))
    shop.sell(shop.mira, pouch, error="not_empty")
    shop.sell(shop.tobin, gem, error="not_found")
    shop.sell(shop.mira, shop.add_item(), error="forbidden")
    shop.sell(shop.mira, shop.add_item("Curse", in_bag(shop.mira), fixed=True), error="item_fixed")
    shop.sell(shop.mira, gem)
    shop.sell(shop.mira, pouch)
    shop.move(shop.gm, shop.add_item(), inside(pouch), error="item_locked")


def test_every_member_sees_a_listing_and_nothing_else_of_its_seller(shop):
    lair = shop.add_place("Secret lair", hidden=True)
    odo, guest = shop.add_character("Odo", place=lair, purse=77_777_777), shop.add_member()
    stream = shop.socket(guest)
    kept = shop.add_item("Unsold heirloom", in_bag(odo))
    lid = {"locked": True, "key_item_id": kept["id"], "freeze_on_open": "world"}
    box = shop.add_container("Straße box", in_bag(odo), lid, gm_notes="It bites", description="Carved oak")
    shop.sell(shop.gm, box, 50)
    shop.sell(shop.gm, shop.grant(in_bag(odo), arrow=9)[0], 500, quantity=2)

    def found(**filters):
        return [each["item"]["name"] for each in guest.list(f"{shop.path}/marketplace/listings", **filters)]

    assert found(limit=1) == found(q="odo") == found(min_price=50, max_price=500) == ["Straße box", "Arrow"]
    assert found(q="oak STRASSE") == found(max_price=499) == ["Straße box"]
    assert found(min_price=51) == ["Arrow"]
    assert found(q="bites") == found(max_price=0) == []
    details = guest.post(
        f"{shop.path}/items/details", {"items": [{"item_key": "arrow"}, {"item_key": "helm"}]}
    )
    assert [each["name"] for each in details["items"]] == ["Arrow"]
    shop.gm.patch(f"/sheets/{odo['sheet_id']}", {"name": "Odo the Fence"})
    stream.assert_agrees()
    assert {each["seller_name"] for each in stream.state["listings"].values()} == {"Odo the Fence"}
    guest.assert_never_received(
        "It bites", "freeze_on_open", "77777777", kept["id"], kept["name"], lair["id"]
    )


def test_approval_completes_a_purchase_even_if_the_bag_has_filled(stored_shop):
    shop, tobin = stored_shop, stored_shop.tobin
    listing, trade, path = pending_purchase(shop)
    assert (trade["status"], shop.money(tobin), shop.money(shop.mira)) == ("PENDING", (700, 300), (1000, 0))
    assert tobin.list(f"{shop.path}/marketplace/listings") == []
    shop.mira.delete(f"/marketplace/listings/{listing['id']}", error="trade_in_progress")
    shop.buy(tobin, listing, error="listing_unavailable")
    tobin.post(f"{path}/approve", {}, error="forbidden")
    shop.assert_books_balance(tobin)
    shop.edit_sheet(tobin, bag_slots=0)
    for _ in range(2):
        assert shop.gm.post(f"{path}/approve", {})["status"] == "COMPLETED"
    shop.gm.post(f"{path}/reject", {}, error="trade_closed")
    assert (shop.money(tobin), shop.money(shop.mira), shop.bag(tobin)) == (
        (700, 0),
        (1300, 0),
        {0: ("arrow", 12)},
    )


def test_rejection_frees_the_money_and_reopens_the_listing(shop):
    listing, trade, path = pending_purchase(shop)
    streams = [shop.socket(shop.mira), shop.sse(shop.tobin)]
    assert shop.gm.post(f"{path}/reject", {})["status"] == "FAILED"
    shop.gm.post(f"{path}/approve", {}, error="trade_closed")
    for stream in streams:
        stream.wait_for("trade.failed", trade_id=trade["id"], reason="rejected")
        stream.assert_agrees()
    assert shop.money(shop.tobin) == (1000, 0)
    assert shop.tobin.list(f"{shop.path}/marketplace/listings") == [listing]


@pytest.mark.parametrize("role", ["buyer", "seller"])
def test_held_money_survives_a_deletion_and_its_undoing(shop, role):
    _, trade, path = pending_purchase(shop)
    gone, other = (shop.tobin, shop.mira) if role == "buyer" else (shop.mira, shop.tobin)
    stream, before = shop.socket(other), shop.snapshot()["seq"]
    shop.gm.delete(path_of(gone), params={"contents": "spill"})
    stream.wait_for("trade.failed", trade_id=trade["id"], reason=f"{role}_deleted")
    after = shop.snapshot()
    assert [sheet["purse"] for sheet in after["sheets"]] == [1000, 1000]
    assert [item["holder"]["type"] for item in after["items"]] == ["escrow" if role == "buyer" else "place"]
    shop.roll_back(before)
    assert shop.money(shop.tobin) == (700, 300)
    shop.gm.post(f"{path}/approve", {})
    assert (shop.money(shop.tobin), shop.money(shop.mira)) == ((700, 0), (1300, 0))
    stream.assert_agrees()
    for player in (gone, other):
        shop.assert_books_balance(player)


def test_no_purse_passes_the_limit_and_held_money_always_has_room_to_return(shop):
    mira, tobin = shop.mira, shop.tobin
    _, _, path = pending_purchase(shop)
    shop.edit_sheet(tobin, purse=MOST - 299, error="purse_full")
    shop.edit_sheet(tobin, purse=MOST - 300)
    mira.post(
        f"{path_of(mira)}/payments", {"to_character_id": tobin.character_id, "amount": 1}, error="purse_full"
    )
    shop.gm.post(f"{path_of(tobin)}/adjustments", {"money": 1, "reason": "Luck"}, error="purse_full")
    shop.edit_sheet(mira, purse=MOST - 299)
    shop.gm.post(f"{path}/approve", {}, error="purse_full")
    shop.gm.post(f"{path}/reject", {})
    assert shop.money(tobin) == (MOST, 0)
    shop.assert_books_balance(tobin)


def test_a_payment_reaches_someone_in_the_same_place_and_nobody_else_hears(shop):
    mira, tobin = shop.mira, shop.tobin
    payee, bystander = shop.socket(tobin), shop.socket(shop.add_player("Wren"))
    far = shop.add_character("Far", mira, shop.add_place())

    def pay(to, amount, error=None, user=mira):
        return user.post(f"{path_of(mira)}/payments", {"to_character_id": to, "amount": amount}, error=error)

    pay(tobin.character_id, 1001, "insufficient_balance")
    pay(mira.character_id, 1, "validation_error")
    pay(far["id"], 1, "forbidden")
    pay(tobin.character_id, 1, "forbidden", user=tobin)
    assert pay(tobin.character_id, 1000)["wallet"]["balance"] == 0
    payee.wait_for("payment.made", from_name="Mira", amount=1000)
    assert shop.money(tobin) == (2000, 0)
    bystander.catch_up()
    assert "payment.made" not in bystander.names
    for private in ("wallet", "wallet/transactions", "ledger", "balances", "inventory", "reservations"):
        tobin.get(f"{path_of(mira)}/{private}", error="forbidden")


def test_a_lock_on_either_party_stops_their_dealings(shop):
    mira, tobin = shop.mira, shop.tobin
    arrows, herbs = shop.grant(in_bag(mira), arrow=5, herb=5)
    listing = shop.sell(mira, arrows)
    shop.reserve(mira, herb=1)
    shop.gm.post(f"{shop.path}/lock", {"scope": {"characters": [mira.character_id]}})
    locked = {"error": "world_locked"}
    shop.buy(tobin, listing, **locked)
    tobin.post(f"{path_of(tobin)}/payments", {"to_character_id": mira.character_id, "amount": 1}, **locked)
    shop.sell(mira, herbs, **locked)
    shop.reserve(mira, "more", herb=1, **locked)
    mira.delete(f"/marketplace/listings/{listing['id']}", **locked)
    mira.post(f"{path_of(mira)}/reservations/brew/return", {}, **locked)
    for verb, body in (("move", {"to_slot": 7}), ("equip", {}), ("unequip", {}), ("consume", {})):
        mira.post(f"/items/{herbs['id']}/{verb}", body, **locked)


def test_fifty_buyers_racing_for_one_listing_make_one_trade(stored_shop):
    shop = stored_shop
    users = [shop.add_member(f"crowd{number}") for number in range(5)]
    buyers = [(user, shop.add_character("Buyer", user, purse=100)) for user in users * 10]
    listing = shop.sell(shop.mira, shop.grant(in_bag(shop.mira), helm=1)[0], 100)

    def buying(user, character):
        body = {"listing_id": listing["id"], "actor_id": character["id"]}
        return lambda: user.request("POST", "/marketplace/trades", body).json()

    answers = race(*(buying(*buyer) for buyer in buyers))
    assert Counter(each.get("error") for each in answers) == {None: 1, "listing_unavailable": 49}
    (trade,) = shop.gm.list(f"{shop.path}/marketplace/trades")
    after = shop.snapshot()
    assert [item["holder"]["id"] for item in after["items"]] == [trade["buyer_id"]]
    assert Counter(sheet["purse"] for sheet in after["sheets"]) == {100: 49, 0: 1, 1000: 1, 1100: 1}
