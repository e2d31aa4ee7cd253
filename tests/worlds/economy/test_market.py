from tests.support.economy import path_of
from tests.support.table import in_bag, in_hand, inside


def pending_purchase(shop):
    """Tobin's purchase, for 300, of Mira's 12 arrows."""
    shop.gm.patch(shop.path, {"trades_need_approval": True})
    listing = shop.sell(shop.mira, shop.grant(in_bag(shop.mira), arrow=12)[0], 300)
    trade = shop.buy(shop.tobin, listing, status=202)
    return listing, trade, f"/marketplace/trades/{trade['id']}"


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
