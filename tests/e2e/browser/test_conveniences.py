import re

from playwright.sync_api import expect

from tests.support.gm_screens import dialog, named, submit
from tests.support.screens import PHONE
from tests.support.table import in_bag, in_hand


def menu_of(screen, opener):
    opener.click()
    entries = screen.page.get_by_role("menuitem").all_inner_texts()
    screen.page.keyboard.press("Escape")
    return entries


def test_the_gm_acts_on_several_things_and_people_at_once(table, sit):
    cellar = table.add_place("Cellar")
    for name in ("Apple", "Bell", "Candle"):
        table.add_item(name)
    table.gm.post(f"{table.path}/sheets", {"name": "Bandit", "is_template": True})
    gm, mira = sit(table, table.gm), sit(table, table.mira, device=PHONE)

    def act(part, names, action):
        gm.button(f"Select {part.lower()}").click()
        for name in names:
            gm.item(name, part).first.click()
        gm.item(action, part).click()

    def wait_for_the_end():
        expect(gm.page.get_by_role("group", name="Actions on the selection")).to_have_count(0)

    act("Things", ["Apple", "Bell"], "Hide…")
    gm.assert_accessible()
    submit(gm, "Hide")
    expect(mira.region("Ground").get_by_role("listitem")).to_have_text(["Candle"])
    act("Things", ["Apple", "Bell"], "Reveal")
    expect(mira.page.get_by_text("You notice Bell.")).to_be_in_viewport()
    wait_for_the_end()
    act("Things", ["Apple", "Candle"], "Duplicate")
    wait_for_the_end()
    mira.choose(mira.item("Apple \u00d72", "Ground"), "Take them all")
    expect(mira.item("Apple", "Bag")).to_have_count(2)
    act("Things", ["Bell"], "Move…")
    submit(gm, "Move", {"To": "Cellar"})
    assert named(table.gm, f"{table.path}/items", "Bell")["holder"]["id"] == cellar["id"]
    for _ in range(6):
        table.add_item("Crumb")
    gm.fill({"Search things": "crumb"})
    act("Things", [], "Select all")
    expect(gm.region("Things")).to_contain_text("6 selected")
    gm.fill({"Search things": ""})
    gm.item("Select all", "Things").click()
    gm.item("Delete…", "Things").click()
    submit(gm, "Delete")
    expect(mira.region("Ground")).to_contain_text("Nothing here catches the eye.")

    for _ in range(2):
        gm.button("New character").click()
        submit(gm, "Create character", {"Start from": "Bandit", "How many": 2})
    act("People", ["Bandit", "Bandit 2"], "Defeat")
    wait_for_the_end()
    act("People", ["Bandit 3"], "Duplicate")
    wait_for_the_end()
    act("People", ["Bandit 3"], "Delete…")
    submit(gm, "Delete")
    wait_for_the_end()
    act("People", ["Bandit 4", "Tobin"], "Move…")
    submit(gm, "Move", {"To": "Cellar"})
    expect(mira.page.get_by_role("list", name="Who is here").locator("strong")).to_have_text(["Bandit 5"])
    expect(mira.region("Ground").get_by_text("Body of Bandit")).to_have_count(2)

    everyone = table.gm.post(f"{table.path}/chats", {"kind": "world"})
    messages = f"/chats/{everyone['id']}/messages"
    table.gm.post(messages, {"content": "/w Mira Run!"})
    whisper = mira.page.get_by_text(re.compile("whispers: Run!"))
    expect(whisper).to_be_in_viewport()
    box = whisper.bounding_box()
    assert box["y"] + box["height"] <= mira.page.get_by_role("main").bounding_box()["y"]
    table.tobin.post(messages, {"content": "/roll 1d1+6"})
    expect(mira.page.get_by_text(re.compile("rolled 7"))).to_be_in_viewport()


def test_hands_bag_menus_and_prices_do_the_obvious_thing(table, sit):
    rope = {"item_key": "rope", "display_name": "Rope", "price": 100, "weight": 10, "category": "Tool"}
    table.gm.post(f"{table.path}/item-definitions", rope)
    for name in ("Sword", "Shield"):
        table.add_item(name, in_hand(table.mira))
    table.add_item("Zither", in_bag(table.mira))
    table.gm.post("/grants", {"to": in_bag(table.mira), "items": [{"item_key": "rope", "quantity": 1}]})
    table.add_item("Lantern")
    table.add_container("Chest", lid={"locked": True})
    mira, gm = sit(table, table.mira), sit(table, table.gm)

    assert menu_of(mira, mira.button("Chest")) == [
        "Open with its key",
        "Force the lock",
        "Take",
        "Stow in bag",
        "Look closer",
    ]
    assert "Wear" not in menu_of(mira, mira.button("Rope"))
    mira.choose(mira.button("Lantern"), "Take")
    mira.choose(mira.item("Lantern", "Bag"), "Hold")
    expect(mira.item("Sword", "Bag")).to_be_visible()
    mira.choose(mira.item("Lantern", "Right hand"), "Change hands")
    expect(mira.item("Lantern", "Left hand")).to_be_visible()
    expect(mira.item("Shield", "Right hand")).to_be_visible()

    order = mira.page.get_by_label("Sort the bag")
    order.select_option(label="By name")
    order.focus()
    for key, name in (("Tab", "Rope"), ("ArrowRight", "Sword"), ("End", "Zither"), ("Home", "Rope")):
        mira.page.keyboard.press(key)
        expect(mira.item(name, "Bag")).to_be_focused()
    mira.page.keyboard.press("Tab")
    expect(mira.region("Bag").locator(":focus")).to_have_count(0)

    mira.choose(mira.button("Rope"), "Look closer")
    expect(dialog(mira)).to_contain_text("10 lb")
    expect(dialog(mira)).not_to_contain_text("gp")
    gm.button("New shop").click()
    gm.button("Rope", dialog(gm)).click()
    submit(gm, "Open the shop", {"Shopkeeper's name": "Hesper"})
    expect(dialog(mira)).to_contain_text("Hesper sells one for 1 gp.")
    expect(dialog(mira)).to_contain_text("Hesper would pay 5 sp for yours.")
    mira.button("Close", dialog(mira)).click()
    mira.choose(mira.button("Rope"), "Sell to Hesper…")
    expect(dialog(mira)).to_contain_text("You receive 5 sp")
    mira.button("Close", dialog(mira)).click()

    party = table.gm.post(f"{table.path}/groups", {"name": "Party", "stash": "open"})
    for player in (table.mira, table.tobin):
        table.gm.post(f"/groups/{party['id']}/members", {"character_id": player.character_id})
    table.gm.patch(
        f"/characters/{table.tobin.character_id}", {"current_place_id": table.add_place("Cellar")["id"]}
    )
    table.gm.post("/grants", {"to": {"type": "group", "id": party["id"]}, "money": 400})
    mira.choose(mira.item("Coins (4 gp)", "Stash of Party"), "Share…")
    submit(mira, "Share")
    assert table.gm.get(f"/sheets/{table.tobin.sheet_id}")["purse"] == 200

    gm.button("Add from the catalogue").click()
    expect(dialog(gm).get_by_label("Search the catalogue")).to_be_focused()
    gm.button("Rope", dialog(gm)).click()
    submit(gm, "Give", {"Visibility": 0})
    expect(gm.item("Rope", "Things")).to_contain_text("Hidden")

    mira.choose(mira.button("Chest"), "Force the lock")
    gm.button("Pause").click()
    dialog(gm).get_by_label("What to pause").select_option(label="Tavern")
    gm.button("Pause", dialog(gm)).click()
    expect(gm.alert).to_contain_text("waits for your ruling")
    gm.button("Cancel").click()
    gm.button("It holds").click()
    expect(mira.page.get_by_text("The lock of Chest holds.")).to_be_visible()
