import re

from playwright.sync_api import expect

from tests.support.gm_screens import (
    dialog,
    enter,
    more,
    named,
    roll_back_to,
    section,
    submit,
    timeline,
    unfold,
)
from tests.support.screens import PHONE

GEAR = ("Scimitar", "Shortbow", "Shield", "Rations")


def check(screen):
    screen.assert_accessible()
    screen.assert_fits()


def define(table, name, **fields):
    body = {"item_key": name.lower(), "display_name": name, **fields}
    table.gm.post(f"{table.path}/item-definitions", body)


def pick(gm, name):
    search = dialog(gm).get_by_label("Add from the catalogue")
    search.fill(name)
    search.press("Enter")


def purse(table, player):
    return table.gm.get(f"/sheets/{player.sheet_id}")["purse"]


def test_a_fight_is_prepared_won_and_looted(table, sit):
    for name in GEAR:
        define(table, name, weight=2)
    table.gm.patch(f"/sheets/{table.mira.sheet_id}", {"vision": 2, "carry_limit": 20})
    tobins_stream, miras_stream = table.socket(table.tobin), table.socket(table.mira)
    gm, mira, tobin = sit(table, table.gm), sit(table, table.mira, device=PHONE), sit(table, table.tobin)

    gm.button("New item").click()
    submit(gm, "Create item", {"Name": "Chest", "It is a container": True, "Locked": True, "gp": 230})
    gm.choose(gm.item("Chest", "Things"), "New item inside…")
    enter(gm, {"Name": "Ring of Wishes", "Visibility": 4, "Unidentified": True})
    check(gm)
    submit(gm, "Create item", {"Players see it as": "Tin band"})
    gm.choose(gm.item("Ring of Wishes", "Things"), "Edit…")
    submit(gm, "Save", {"Description": "Three wishes remain."})

    gm.button("New character").click()
    for name in GEAR:
        pick(gm, name)
    enter(gm, {"Name": "Goblin", "How many": 3, "sp": 5})
    check(gm)
    submit(gm, "Create character")
    gm.button("Defeat…").click()
    for box in dialog(gm).get_by_role("checkbox").all():
        box.check()
    submit(gm, "Defeat")

    expect(mira.item("Body of Goblin", "Ground")).to_contain_text("5 things to take")
    check(mira)
    mira.button("Take all from Goblin").tap()
    expect(mira.item("Body of Goblin", "Ground")).to_contain_text("Nothing left to take")
    mira.button("Loot the bodies").tap()
    expect(mira.region("Bag")).to_contain_text("Overloaded: 24 lb of 20 lb")
    assert purse(table, table.mira) == 150

    section(gm, "Characters")
    gm.button("Groups").click()
    gm.button("New group").click()
    party = {"Name": "Party", "Mira": True, "Tobin": True, "Stash": "Members put in and take out"}
    submit(gm, "Create group", party)
    section(gm, "Places")
    gm.choose(gm.item("Chest", "Things"), "Open")
    tobin.choose(tobin.item("Coins (230 gp)", "Ground"), "Share…")
    enter(tobin, {"gp": 200})
    check(tobin)
    submit(tobin, "Share")
    tobin.choose(tobin.item("Coins (30 gp)", "Ground"), "Put in the stash of Party")
    expect(mira.item("Coins (30 gp)", "Stash of Party")).to_be_visible()
    assert [purse(table, player) for player in (table.mira, table.tobin)] == [10_150, 10_000]
    mira.item("Log", "Stash of Party").tap()
    expect(dialog(mira)).to_contain_text("Tobin put in 30 gp.")
    check(mira)
    mira.button("Close", dialog(mira)).tap()

    mira.choose(mira.item("Tin band", "Ground"), "Stow in bag")
    expect(mira.item("Tin band", "Bag")).to_be_visible()
    for stream in (tobins_stream, miras_stream):
        stream.catch_up()
    table.mira.assert_never_received("ishes")
    table.tobin.assert_never_received("ishes", "Tin band")
    gm.choose(gm.item("Mira", "People"), "Sheet and gear")
    gm.choose(gm.item("Ring of Wishes", "Belongings"), "Identify")
    expect(mira.item("Ring of Wishes", "Bag")).to_be_visible()
    assert named(table.mira, f"{table.path}/items", "Ring of Wishes")["description"] == "Three wishes remain."

    # Tobin's menu is open when Mira grabs the heap.
    tobin.expect_errors("status of 404")
    tobin.item("Coins (30 gp)", "Stash of Party").click()
    mira.button("Collect 30 gp").tap()
    expect(tobin.feed).to_contain_text("Mira collected 30 gp.")
    tobin.page.get_by_role("menuitem", name="Collect", exact=True).click()
    expect(tobin.alert).to_contain_text("Too late")
    assert [purse(table, player) for player in (table.mira, table.tobin)] == [13_150, 10_000]

    tobin.button("Leave money…").click()
    submit(tobin, "Leave it", {"gp": 4, "Where": "On the ground"})
    expect(mira.item("Coins (4 gp)", "Ground")).to_be_visible()
    mira.button("Take all in sight").tap()
    expect(tobin.item("Coins (4 gp)", "Ground")).to_have_count(0)
    expect(tobin.item("Chest", "Ground")).to_be_visible()
    section(gm, "History")
    for sentence in ("identified Tin band as Ring of Wishes", "Tobin shared out 100 gp each to Mira, Tobin"):
        expect(timeline(gm)).to_contain_text(sentence)
    undone = roll_back_to(gm, "Goblin 2 was defeated")
    expect(undone).to_contain_text("Body of Goblin 3: disappears from Tavern")
    expect(undone).to_contain_text("A line about Coins in a stash's log: disappears")


def test_tables_packs_and_exits_are_written_and_used(table, sit):
    define(table, "Potion")
    table.add_place("Cellar")
    table.add_place("Attic")
    gm = sit(table, table.gm, "gm/catalogue")
    gm.button("New entry").click()
    enter(gm, {"Name": "Kit", "It is a container or a pack": True, "Your notes": "Damp"})
    pick(gm, "Potion")
    submit(gm, "Add to catalogue", {"How many of Potion": 2})
    gm.button("Edit Kit").click()
    submit(gm, "Save", {"Price and weight are for": 2})
    kit = table.gm.get(f"{table.path}/item-definitions/kit")
    assert (kit["contents"][0]["quantity"], kit["gm_notes"], kit["bundle"]) == (2, "Damp", 2)

    section(gm, "Loot")
    gm.button("New table").click()
    pick(gm, "Potion")
    gm.button("Add money").click()
    enter(gm, {"Name": "Hoard", "A roll": "Gives every row, by its chance", "Unidentified as": "Vial"})
    check(gm)
    submit(gm, "Create table", {"Money": "1d1000"})
    gm.button("Edit Hoard").click()
    expect(dialog(gm).get_by_label("Money", exact=True)).to_have_value("1d1000")
    submit(gm, "Save")
    gm.button("Roll Hoard").click()
    rolled = dialog(gm).get_by_role("list", name="Rolled")
    expect(rolled).to_contain_text("Players see “Vial”")
    check(gm)
    gold = int(re.search(r"([\d,]+)\xa0gp", rolled.inner_text())[1].replace(",", ""))
    assert table.snapshot()["items"] == []
    submit(gm, "Give", {"To": "Tavern"})
    seen = {item["name"]: item.get("money") for item in table.snapshot(table.mira)["items"]}
    assert seen == {"Vial": None, "Coins": 100 * gold}

    section(gm, "Places")
    gm.button("Add coins").click()
    submit(gm, "Add coins", {"sp": 3, "Name": "Tips"})
    gm.choose(gm.item("Tips (3 sp)", "Things"), "Share…")
    submit(gm, "Share")
    assert purse(table, table.tobin) == 15
    gm.choose(gm.item("Potion", "Things"), "Change the disguise…")
    submit(gm, "Disguise", {"What they make of it": "Cloudy"})
    assert named(table.mira, f"{table.path}/items", "Vial")["description"] == "Cloudy"
    gm.button("Add from the catalogue").click()
    gm.button("Kit", dialog(gm)).click()
    submit(gm, "Give", {"Unidentified": True, "Players see it as": "Bundle", "How many of Kit": 1})
    assert named(table.mira, f"{table.path}/items", "Bundle")["item_key"] is None

    section(gm, "Characters")
    gm.button("Templates").click()
    gm.button("New template").click()
    unfold(gm, "Picture, abilities, bag and notes")
    submit(gm, "Create template", {"Name": "Bandit", "Loot table": "Hoard", "Carry limit, in lb": 30})
    gm.button("Use Bandit").click()
    submit(gm, "Create character", {"How many": 2})
    assert named(table.gm, f"{table.path}/sheets", "Bandit 2")["purse"] >= 100
    gm.button("The cast").click()
    more(gm, "Mira", "Duplicate…")
    submit(gm, "Duplicate")
    assert named(table.gm, f"{table.path}/characters", "Mira 2")["type"] == "NPC"

    section(gm, "Places")
    gm.button("Edit Tavern").click()
    submit(gm, "Save", {"Limit where players walk from here": True, "Cellar": True})
    gm.page.goto(f"/play/{table.id}/gm/view-as/{table.mira.character_id}")
    expect(gm.item("Vial", "Ground")).to_be_visible()
    mira = sit(table, table.mira)
    mira.button("Travel").click()
    expect(dialog(mira).get_by_role("listitem")).to_have_text(["Cellar"])
