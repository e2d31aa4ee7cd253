"""Shops and offers on the screen. Each click and each filled field below is one action of the user's."""

import pytest
from playwright.sync_api import expect

from tests.support.gm_screens import dialog, enter, section, submit, timeline, unfold
from tests.support.screens import PHONE
from tests.support.table import in_hand
from tests.support.trade import Bazaar, line


@pytest.fixture
def bazaar(sqlite_server):
    return Bazaar(sqlite_server)


def check(screen):
    screen.assert_accessible()
    screen.assert_fits()


def row(screen, name):
    return dialog(screen).get_by_role("listitem").filter(has_text=name)


def test_a_gm_opens_a_shop_from_a_basket_and_edits_it(bazaar, sit):
    for number in range(12):
        bazaar.define(f"tonic-{number}", price=30, category="potion")
    gm = sit(bazaar, bazaar.gm)
    gm.button("New shop").click()
    enter(gm, {"Shopkeeper's name": "Hesper"})
    for name in ("Bolt", "Dagger", "Rope", *(f"Tonic-{number}" for number in range(12))):
        gm.button(name, dialog(gm)).click()
    check(gm)
    submit(gm, "Open the shop")
    (shop,) = bazaar.snapshot()["shops"]
    path = f"/characters/{shop['character_id']}/shop"
    assert len(bazaar.mira.get(path)["wares"]) == 15

    gm.choose(gm.button("Hesper"), "Edit their shop…")
    expect(gm.page.get_by_label("Search the catalogue")).to_be_focused()
    gm.page.keyboard.type("helm\n")
    gm.button("Options for Helm").click()
    unfold(gm, "Prices, buying and restocking")
    unfold(gm, "Discounts")
    enter(gm, {"Category": "Weapon", "gp": 4, "How many of Helm": 2, "Hidden from players": True})
    expect(gm.page.get_by_role("list", name="The catalogue").get_by_role("listitem")).to_have_count(1)
    check(gm)
    submit(gm, "Save", {"Days between restockings": 3, "% off for Mira": 10})
    saved = bazaar.gm.get(path)
    assert saved["lines"][-1].items() >= line("helm", 2, price=400, hidden=True).items()
    assert (saved["restock"]["every_days"], saved["discounts"]) == (3, {bazaar.mira.character_id: 10})

    gm.button("Add from the catalogue").click()
    gm.page.keyboard.type("rope\nbolt\nbolt\n")
    check(gm)
    submit(gm, "Give")
    assert bazaar.at(bazaar.floor) == [("Bolt", 40), ("Rope", 1)]
    section(gm, "History")
    expect(timeline(gm)).to_contain_text("changed Hesper's shop.")


def test_a_gm_opens_a_shop_from_a_stock_list_on_a_phone(table, sit):
    table.gm.post(f"{table.path}/starter", {"name": "fantasy"})
    gm = sit(table, table.gm, f"gm/places/{table.place['id']}", device=PHONE)
    gm.button("New shop").tap()
    gm.button("Acid", dialog(gm)).tap()
    check(gm)
    submit(
        gm, "Open the shop", {"Shopkeeper's name": "Bram", "Add the wares of a stock list": "Stock: smith"}
    )
    (shop,) = table.snapshot()["shops"]
    wares = table.mira.get(f"/characters/{shop['character_id']}/shop")["wares"]
    assert {"Acid", "Longsword"} <= {ware["name"] for ware in wares}
    gm.choose(gm.button("Bram"), "Edit their shop…")
    expect(row(gm, "Longsword").last).to_contain_text("2 left")
    check(gm)
    gm.button("Remove the shop").tap()
    submit(gm, "Remove")
    expect(gm.button("Bram")).to_contain_text("NPC")


def test_a_player_shops_on_a_phone_with_no_gm_while_another_watches(bazaar, sit):
    bazaar.stock(line("bolt", 40), line("rope", 3), restock={"every_days": 7})
    bazaar.give(bazaar.mira, "dagger")
    mira, tobin = sit(bazaar, bazaar.mira, device=PHONE), sit(bazaar, bazaar.tobin)
    expect(mira.button("Odo")).to_contain_text("Shopkeeper")
    check(mira)
    tobin.button("Browse Odo's shop").click()
    expect(row(tobin, "Bolt")).to_contain_text("1 gp for 20 · 40 left")

    mira.button("Browse Odo's shop").tap()
    mira.button("Buy Bolt").tap()
    mira.fill({"How many of Bolt": 5})
    mira.button("Buy Rope").tap()
    check(mira)
    mira.button("Sell").tap()
    mira.button("Sell Dagger").tap()
    expect(mira.page.get_by_role("status", name="Cart")).to_contain_text("You pay 2 sp 3 cp")
    check(mira)
    mira.button("Make the deal").tap()
    expect(row(tobin, "Bolt")).to_contain_text("35 left")
    assert (bazaar.has(bazaar.mira), bazaar.money(bazaar.mira)) == ({"bolt": 5, "rope": 1}, (977, 0))
    expect(tobin.feed).to_contain_text("Mira did business with Odo.")

    bazaar.edit_sheet(bazaar.tobin, purse=1)
    tobin.button("Buy Dagger").click()
    expect(tobin.page.get_by_role("status", name="Cart")).to_contain_text("too little money")
    check(tobin)
    bazaar.gm.post(f"{bazaar.path}/advance-date", {"by": 30})
    expect(row(tobin, "Bolt")).to_contain_text("40 left")
    bazaar.gm.put(f"{bazaar.path}/item-definitions/rope", {"display_name": "Rope", "price": 700})
    expect(row(tobin, "Rope")).to_contain_text("7 gp")


def test_two_players_trade_live_and_a_gift_reaches_full_hands(bazaar, sit):
    for key in ("dagger", "helm"):
        bazaar.give(bazaar.mira, key)
    bazaar.give(bazaar.tobin, "bolt", 30)
    for name in ("Sword", "Shield"):
        bazaar.add_item(name, in_hand(bazaar.tobin))
    mira, tobin = sit(bazaar, bazaar.mira), sit(bazaar, bazaar.tobin, device=PHONE)
    mira.choose(mira.button("Helm"), "Give to Tobin")
    expect(tobin.region("Notices")).to_contain_text("Mira offers Helm to Tobin.")
    check(tobin)
    tobin.button("Accept").tap()
    expect(tobin.item("Helm", "Bag")).to_be_visible()
    expect(mira.feed).to_contain_text("Mira gave Helm to Tobin.")

    mira.choose(mira.button("Tobin"), "Trade…")
    mira.button("Offer Dagger").click()
    check(mira)
    submit(mira, "Make the offer")
    tobin.button("Look").tap()
    expect(tobin.region("Mira gives")).to_contain_text("Dagger")
    expect(mira.button("Give for nothing")).to_be_visible()
    tobin.button("Accept", dialog(tobin)).tap()
    expect(dialog(tobin)).to_contain_text("Waiting for Mira.")
    tobin.button("Change my side").tap()
    tobin.button("Offer Bolt").tap()
    enter(tobin, {"How many of Bolt": 25, "gp": 1})
    check(tobin)
    tobin.button("Propose this").tap()
    expect(mira.region("Tobin gives")).to_contain_text("Bolt \N{MULTIPLICATION SIGN}25")
    expect(dialog(mira)).to_contain_text("Nothing moves until you both accept.")
    tobin.button("Accept", dialog(tobin)).tap()
    expect(dialog(tobin)).to_contain_text("Waiting for Mira.")
    check(mira)
    check(tobin)
    bazaar.gm.patch(bazaar.path, {"trades_need_approval": True})
    mira.button("Accept", dialog(mira)).click()
    expect(dialog(tobin)).to_contain_text("Waiting for the GM.")
    gm = sit(bazaar, bazaar.gm)
    check(gm)
    gm.button("Approve", gm.region("Awaiting your ruling")).click()
    expect(dialog(tobin)).to_contain_text("The trade is done")
    assert (bazaar.has(bazaar.mira), bazaar.money(bazaar.mira)) == ({"bolt": 25}, (1100, 0))
