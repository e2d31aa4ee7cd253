from tests.support.economy import amounts, path_of
from tests.support.table import in_bag, in_hand, inside


def told(user, who, *fields, **filters):
    """Oldest first."""
    rows = user.list(f"{path_of(who)}/ledger", **filters)
    return [tuple(row[field] for field in fields) for row in reversed(rows)]


def test_a_row_says_why_and_keeps_its_comment_for_gms(stored_shop):
    shop, mira = stored_shop, stored_shop.mira
    why = {"operation_type": "chest_reward", "operation_id": "chest-7", "comment": "Hush money"}
    stream = shop.socket(mira)
    granted = shop.gm.post("/grants", {"to": in_bag(mira), "items": amounts(arrow=45), **why})
    (row,) = shop.gm.list(f"{path_of(mira)}/ledger")
    assert row == {
        "seq": granted["seq"],
        "at": granted["items"][0]["created_at"],
        "asset": "item",
        "section": "main",
        "item_key": "arrow",
        "item_id": granted["items"][0]["id"],
        "name": "Arrow",
        "collection": None,
        "quality_level": None,
        "quantity_change": 45,
        **why,
    }
    assert mira.list(f"{path_of(mira)}/ledger") == [{**row, "comment": None}]
    shop.gm.post(f"{path_of(mira)}/adjustments", {"money": 5, "reason": "Hush money"})
    mira.list(f"{path_of(mira)}/wallet/transactions")
    stream.assert_agrees()
    mira.assert_never_received("Hush money")


def test_every_way_of_gaining_or_losing_is_posted(stored_shop):
    shop, mira, tobin = stored_shop, stored_shop.mira, stored_shop.tobin
    pouch = shop.add_container("Pouch")
    (herbs,) = shop.grant(inside(pouch), herb=4)
    shop.move(mira, pouch, in_bag(mira))
    shop.move(mira, pouch, in_hand(mira))
    before = shop.snapshot()["seq"]
    mira.post(f"/items/{herbs['id']}/consume", {})
    shop.move(mira, herbs, in_hand(tobin), quantity=2)
    shop.edit_sheet(mira, purse=40)
    shop.gm.delete(f"/items/{pouch['id']}", params={"contents": "spill"})
    shop.roll_back(before)
    assert told(mira, mira, "operation_type", "name", "quantity_change", asset="all", limit=2) == [
        ("admin_adjustment", None, 1000),
        ("transfer", "Pouch", 1),
        ("transfer", "Herb", 4),
        ("consumption", "Herb", -1),
        ("transfer", "Herb", -2),
        ("admin_adjustment", None, -960),
        ("admin_adjustment", "Pouch", -1),
        ("rollback", "Herb", 3),
        ("rollback", "Pouch", 1),
        ("rollback", None, 960),
    ]
    assert told(tobin, tobin, "quantity_change", item_key="herb") == [(2,), (-2,)]
    for player in (mira, tobin):
        shop.assert_books_balance(player)
    for cursor in ("x", "1.2", "-1.0.0", f"{2**70}.0.0"):
        mira.get(f"{path_of(mira)}/ledger", params={"cursor": cursor}, error="validation_error")


def test_a_players_ledger_holds_only_what_their_character_has_noticed(stored_shop):
    shop, mira = stored_shop, stored_shop.mira
    box = shop.add_container("Box", lid={})
    shop.grant(inside(box), potion=2)
    needle = shop.add_item("Poisoned needle", inside(box), visibility=3)
    shop.move(mira, box, in_bag(mira))
    assert (shop.has(mira), shop.has(mira, reader=mira)) == ({None: 2, "potion": 2}, {None: 1})
    shop.assert_books_balance(mira, mira)
    mira.assert_never_received("potion")
    mira.post(f"/items/{box['id']}/open", {})
    assert told(mira, mira, "name", "quantity_change") == [("Box", 1), ("Potion", 2)]
    shop.assert_books_balance(mira, mira)
    mira.assert_never_received(needle["name"], needle["id"])
    shop.edit_sheet(mira, vision=2)
    assert told(mira, mira, "name")[-1] == ("Poisoned needle",)
    assert len(told(shop.gm, mira, "name")) == 3, "noticing a thing is not gaining it"
    for reader in (mira, shop.gm):
        shop.assert_books_balance(mira, reader)


def test_balances_can_be_read_as_they_were_at_a_time_or_a_date(stored_shop):
    shop, mira = stored_shop, stored_shop.mira
    (arrows,) = shop.grant(in_bag(mira), arrow=12)
    shop.sell(mira, arrows, quantity=5)

    def at(moment, **expected):
        found = mira.get(f"{path_of(mira)}/balances", params={"at": moment}, **expected)
        return expected or {each["section"]: each["quantity"] for each in found["balances"]}

    assert at(arrows["created_at"]) == {"main": 12}
    assert at("9999-12-31") == {"main": 7, "trade": 5}
    assert at("0001-01-01") == at("2001-01-01T00:00:00+05:00") == {}
    for unreadable in ("yesterday", "2030-02-30", "2030-01-01T10:00:00", "0001-01-01T00:00:00+05:00"):
        at(unreadable, error="validation_error")


def test_an_imported_world_opens_its_books_and_finishes_its_business(stored_shop):
    shop, gm = stored_shop, stored_shop.gm
    gm.patch(shop.path, {"trades_need_approval": True})
    arrows, _ = shop.grant(in_bag(shop.mira), arrow=12, herb=3)
    shop.reserve(shop.mira, herb=2)
    shop.buy(shop.tobin, shop.sell(shop.mira, arrows, 300))
    copy = gm.post("/worlds/import", content=gm.request("GET", f"{shop.path}/export").content)
    found = gm.snapshot(copy["id"])
    (trade,), (reservation,) = found["trades"], found["reservations"]
    buyer, seller = {"id": trade["buyer_id"]}, {"id": trade["seller_id"]}
    assert shop.money(buyer) == (700, 300)
    gm.post(f"/marketplace/trades/{trade['id']}/approve", {})
    assert gm.post(f"{path_of(seller)}/reservations/brew/return", {})["id"] == reservation["id"]
    assert (shop.has(buyer), shop.has(seller), shop.money(seller)) == ({"arrow": 12}, {"herb": 3}, (1300, 0))
    assert shop.money(shop.tobin) == (700, 300)
    for character in (buyer, seller):
        shop.assert_books_balance(character)
