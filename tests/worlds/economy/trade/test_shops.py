"""Prices, carts, stock and what a shop keeps to itself."""

import pytest

from tests.support.economy import path_of
from tests.support.loot import RING, RING_SECRETS
from tests.support.table import in_bag, inside
from tests.support.trade import PRICED, line


def test_one_cart_buys_and_sells_and_others_see_only_the_stock_fall(bazaar):
    mira, tobin = bazaar.mira, bazaar.tobin
    secret = line("helm", 1, price=4242, hidden=True)
    bazaar.stock(line("bolt", 40), line("rope"), secret, discounts={mira.character_id: 13})
    watcher, dagger = bazaar.socket(tobin), bazaar.give(mira, "dagger")
    assert [bazaar.wares(user)["Bolt"]["price"] for user in (mira, tobin)] == [87, 100]
    assert mira.get(bazaar.shop)["bids"] == [{"item_id": dagger["id"], "quantity": 1, "price": 102}]

    cart = {"Bolt": 5, "Rope": 1}, [dagger]
    quote = bazaar.deal(mira, *cart, dry_run=True, status=200)
    assert ([each["price"] for each in quote["lines"]], quote["total"]) == ([22, 87, 102], 7)
    assert bazaar.deal(mira, *cart, total=6, error="price_changed")["details"]["total"] == 7
    bazaar.deal(mira, {"Rope": 1, "Bolt": 41}, [dagger], error="insufficient_quantity")
    bazaar.deal(mira, {"Rope": 30}, [dagger], error="insufficient_balance")
    bazaar.deal(mira, {"Helm": 1}, error="not_found")
    assert (bazaar.has(mira), bazaar.money(mira)) == ({"dagger": 1}, (1000, 0))

    bazaar.gm.patch(bazaar.path, {"trades_need_approval": True})
    assert bazaar.deal(mira, *cart, total=7, status=201)["lines"] == quote["lines"]
    assert (bazaar.has(mira), bazaar.money(mira)) == ({"bolt": 5, "rope": 1}, (993, 0))
    assert bazaar.left(tobin) == {"Bolt": 35, "Rope": None, "Dagger": 1}
    assert bazaar.money(bazaar.odo) == (150, 0)
    watcher.wait_for("shop.deal", total=None, lines=[])
    watcher.assert_agrees()
    tobin.assert_never_received("helm", "Helm", "4242", f'"{mira.character_id}":13', '"lines":[{')


def test_an_edit_of_the_catalogue_reaches_open_shops_unless_it_is_a_secret(bazaar):
    mira = bazaar.mira
    bazaar.stock(line("rope"), line("bolt", hidden=True))
    bazaar.give(mira, "dagger")
    watcher = bazaar.socket(mira)

    def is_noticed(key, **fields):
        before = bazaar.snapshot(mira)["shops"]
        definition = {"display_name": key.title(), **PRICED[key], **fields}
        bazaar.gm.put(f"{bazaar.path}/item-definitions/{key}", definition)
        watcher.assert_agrees()
        return bazaar.snapshot(mira)["shops"] != before

    assert is_noticed("rope", price=70)
    assert is_noticed("rope", price=70, description="Hemp")
    assert not is_noticed("rope", price=70, description="Hemp", gm_notes="Frayed")
    assert not is_noticed("bolt", description="Poisoned")
    assert is_noticed("dagger", price=20)
    front = mira.get(bazaar.shop)
    assert (front["wares"][0]["price"], front["bids"][0]["price"]) == (70, 10)
    mira.assert_never_received("Frayed", "Poisoned", "Bolt")


def test_no_change_to_a_secret_is_noticed(bazaar):
    bazaar.stock(line("rope", 3))
    watcher, before = bazaar.socket(bazaar.tobin), bazaar.tobin.get(bazaar.shop)
    bazaar.stock(
        line("rope", 1, price=1, hidden=True), line("rope", 3), discounts={bazaar.mira.character_id: 9}
    )
    watcher.assert_agrees()
    assert (watcher.names, bazaar.tobin.get(bazaar.shop)) == ([], before)
    assert bazaar.deal(bazaar.tobin, sell=[bazaar.give(bazaar.tobin, "rope")])["total"] == -50
    assert bazaar.left(bazaar.tobin) == {"Rope": 4}


@pytest.mark.parametrize(
    ("fields", "terms", "off", "charged", "paid"),
    [
        ({}, {}, 0, 15, 7),
        ({}, {"sell_percent": 33}, 0, 5, 4),
        ({}, {"sell_percent": 0}, 0, 1, 0),
        ({}, {"buy_percent": 300}, 50, 8, 7),
        ({}, {}, 100, 1, 0),
        ({"price": 30}, {"sell_percent": 900}, 10, 5, 4),
        ({"price": 0}, {}, 0, 0, 0),
    ],
)
def test_what_three_of_a_bundle_cost_and_fetch(bazaar, fields, terms, off, charged, paid):
    mira = bazaar.mira
    bazaar.stock(line("bolt", **fields), discounts={mira.character_id: off}, **terms)
    assert bazaar.deal(mira, {"Bolt": 3})["total"] == charged
    assert bazaar.deal(mira, sell=bazaar.snapshot(mira)["items"])["total"] == -paid


def test_what_a_shop_refuses(bazaar):
    mira, gm = bazaar.mira, bazaar.gm
    bazaar.define("wishes", **RING)
    bazaar.define("sack", price=10, container={})
    dagger, sack = bazaar.give(mira, "dagger"), bazaar.give(mira, "sack")
    box = bazaar.add_container("Box", in_bag(mira), {})
    for container in (sack, box):
        bazaar.add_item("Pebble", inside(container))
    mira.get(bazaar.shop, error="not_found")
    gm.put(f"{path_of(mira)}/shop", {}, error="not_an_npc")
    bazaar.stock(line("unicorn"), error="unknown_item_key")
    for terms, error in (
        ({"open": False}, "shop_closed"),
        ({"buys": "nothing"}, "not_wanted"),
        ({"buys": "stocked"}, "not_wanted"),
        ({"unlimited_money": False, "buy_percent": 80}, "shop_cannot_pay"),
    ):
        bazaar.stock(line("rope"), line("herb"), line("dagger", hidden=True), **terms)
        bazaar.deal(mira, sell=[dagger], error=error)
    assert bazaar.deal(mira, {"Rope": 1}, [dagger])["total"] == -64
    assert bazaar.money(bazaar.odo) == (86, 0)

    for item, error in (
        (bazaar.add_rings(in_bag(mira))[0], "not_wanted"),
        (bazaar.give(mira, "herb"), "not_wanted"),
        (bazaar.add_heap(5, in_bag(mira)), "is_a_heap"),
        (bazaar.add_item("Curse", in_bag(mira), fixed=True), "item_fixed"),
        (bazaar.grant(bazaar.floor, rope=1)[0], "forbidden"),
        (bazaar.give(bazaar.tobin, "rope"), "not_found"),
        (sack, "not_empty"),
        (box, "not_wanted"),
    ):
        bazaar.deal(mira, sell=[item], error=error)
    bolts = bazaar.give(mira, "bolt", 5)
    bazaar.deal(mira, sell=[(bolts, 3), (bolts, 3)], error="insufficient_quantity")
    bazaar.deal(mira, {"Herb": 1}, error="not_for_sale")
    bazaar.deal(mira, error="validation_error")
    bazaar.deal(gm, {"Rope": 1}, actor_id=bazaar.odo["id"], error="validation_error")
    gm.delete(f"{bazaar.path}/item-definitions/rope", error="definition_in_use")
    gm.post(f"{bazaar.path}/lock", {"scope": {"characters": [bazaar.odo["id"]]}})
    bazaar.deal(mira, {"Rope": 1}, error="world_locked")
    bazaar.walk(mira, bazaar.add_place())
    bazaar.deal(mira, {"Rope": 1}, error="not_found")
    mira.assert_never_received(*RING_SECRETS)


def test_a_sale_makes_room_for_a_purchase_and_a_service_needs_none(bazaar):
    wren = bazaar.add_player("Wren", bag_slots=1)
    dagger = bazaar.give(wren, "dagger")
    bazaar.stock(line("rope", 1), line("helm", 2, price=5, service=True))
    bazaar.deal(wren, {"Rope": 1}, error="bag_full")
    bazaar.deal(wren, {"Rope": 1, "Helm": 1}, [dagger])
    assert (bazaar.has(wren), bazaar.left()) == ({"rope": 1}, {"Rope": 0, "Helm": 1, "Dagger": 1})


def test_a_special_thing_is_bought_back_whole_and_falls_with_its_keeper(bazaar):
    mira, gm = bazaar.mira, bazaar.gm
    bazaar.stock(line("dagger", 1, price=300))
    sting = gm.patch(f"/items/{bazaar.give(mira, 'dagger')['id']}", {"name": "Sting", "gm_notes": "Elvish"})
    chest = bazaar.add_container(lid={"locked": True, "key_item_id": sting["id"]})
    bazaar.deal(mira, sell=[sting])
    assert bazaar.left(mira) == {"Dagger": 1, "Sting": 1}
    assert bazaar.deal(mira, {"Sting": 1})["total"] == 300
    assert gm.get(f"/items/{sting['id']}")["gm_notes"] == "Elvish"
    bazaar.do(mira, "open", chest)

    bazaar.deal(mira, {"Dagger": 1}, [sting])
    twin = gm.post(f"{path_of(bazaar.odo)}/duplicate", {})["items"][0]
    assert [(each["name"], each["quantity"]) for each in mira.get(f"{path_of(twin)}/shop")["wares"]] == [
        ("Dagger", 1)
    ]
    body = gm.post(f"{path_of(bazaar.odo)}/defeat", {})["item"]
    assert (bazaar.at(body), bazaar.left()) == ([("Coins", 150), ("Sting", 1)], {"Dagger": 0})
    gm.delete(path_of(bazaar.odo))
    assert [shop["character_id"] for shop in bazaar.snapshot()["shops"]] == [twin["id"]]
    mira.assert_never_received("Elvish")


def test_a_pack_comes_full_and_its_parts_fetch_no_more_than_it_cost(bazaar):
    mira = bazaar.mira
    bazaar.define("kit", price=100, contents=[line("dagger", 1), line("rope", 2)])
    bazaar.stock(line("kit"))
    bazaar.deal(mira, {"Kit": 1})
    kit, *parts = sorted(bazaar.snapshot(mira)["items"], key=lambda item: not item["container"])
    assert bazaar.deal(mira, sell=parts)["total"] == -(50 + 24 + 24)
    assert bazaar.deal(mira, sell=[kit])["total"] == 0
    kits = [ware for ware in mira.get(bazaar.shop)["wares"] if ware["item_key"] == "kit"]
    assert [(ware["price"], len(ware["contents"])) for ware in kits] == [(100, 2), (1, 0)]


def test_the_date_restocks_once_and_an_edit_does_not(bazaar):
    mira, gm = bazaar.mira, bazaar.gm
    bazaar.define("wishes", **RING)
    rows = {"item_key": "bolt", "quantity": "1d20"}, {"item_key": "wishes", "disguise": {"name": "Tin band"}}
    table = bazaar.add_table(*rows, mode="each")
    terms = {"restock": {"every_days": 7, "loot_table_id": table["id"]}}
    bazaar.stock(line("rope", 3), **terms)
    watcher = bazaar.socket(mira)
    bazaar.deal(mira, {"Rope": 2}, [bazaar.give(mira, "dagger")])
    bazaar.stock(*gm.get(bazaar.shop)["lines"], sell_percent=90, **terms)
    gm.delete(f"/loot-tables/{table['id']}", error="table_in_use")

    def after(days):
        gm.post(f"{bazaar.path}/advance-date", {"by": days})
        return bazaar.left(mira)

    bazaar.load_dice(11, 4, 9)
    assert after(6) == {"Rope": 1, "Dagger": 1}
    assert after(1) == {"Rope": 3, "Dagger": 1, "Bolt": 11}
    assert after(700) == after(6) == {"Rope": 3, "Dagger": 1, "Bolt": 4}
    gm.patch(bazaar.path, {"current_date": "1200-01-01"})
    assert after(7)["Bolt"] == 9
    gm.patch(f"/loot-tables/{table['id']}", {"rows": [line("dagger", 5000)]})
    gm.post(f"{bazaar.shop}/restock", {}, error="validation_error")
    assert after(7) == {"Rope": 3, "Dagger": 1}
    watcher.assert_agrees()
    mira.assert_never_received(*RING_SECRETS)
