"""Trades in the database and its ledger. The rules are in tests/worlds/economy."""

from collections import Counter

import pytest

from tests.support.economy import path_of
from tests.support.table import in_bag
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
