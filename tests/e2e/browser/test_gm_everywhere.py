"""Every section and dialog of the GM's screen, in a world where every name is long and full of markup."""

import pytest
from playwright.sync_api import expect

from tests.support.gm_screens import dialog, more, roll_back_to, section
from tests.support.screens import LAPTOP, PHONE
from tests.support.table import in_bag


def marked(word):
    return f"{word} <img src=x onerror=alert(1)> {{0}} %s <b>{'W' * 40}"


PLACE, CHEST, NPC, WARE, ENTRY = map(marked, ("Place", "Chest", "Npc", "Ware", "Entry"))


@pytest.fixture
def crowded(table):
    gm, path = table.gm, table.path
    gm.patch(path, {"name": marked("World"), "trades_need_approval": True})
    notes = {"gm_notes": marked("Notes")}
    gm.patch(
        f"/places/{table.place['id']}", {"name": PLACE, "attributes": {marked("A"): marked("B")}, **notes}
    )
    npc = table.add_character(NPC, capacities=[{"name": marked("Ability")}], **notes)
    gm.post(f"{path}/sheets", {"name": marked("Template"), "is_template": True})
    gm.post(f"{path}/groups", {"name": marked("Group")})
    gm.post(
        f"{path}/item-definitions", {"item_key": "<b>", "display_name": ENTRY, "category": marked("Kind")}
    )
    gm.post(f"{path}/agents", {"name": marked("Agent"), "scopes": ["read"], "character_ids": [npc["id"]]})
    gm.post(f"{path}/webhooks", {"url": "https://hooks.example/%3Cb%3E" + "w" * 80})
    ware = table.add_item(WARE, in_bag(npc))
    listing = gm.post(f"{path}/marketplace/listings", {"item_id": ware["id"], "price": 1})
    gm.post(f"/characters/{table.mira.character_id}/adjustments", {"money": 1, "reason": marked("Reason")})
    table.mira.post("/marketplace/trades", {"listing_id": listing["id"]})
    chest = table.add_container(CHEST, lid={"locked": True, "freeze_on_open": "place"}, visibility=8, **notes)
    table.mira.post(f"/items/{chest['id']}/open", {"force": True})
    return table


@pytest.mark.parametrize(("device", "colours"), [(LAPTOP, "light"), (PHONE, "dark")], ids=["laptop", "phone"])
def test_every_panel_is_accessible_fits_and_shows_markup_as_text(crowded, sit, device, colours):
    gm = sit(crowded, crowded.gm, device=device, color_scheme=colours)

    def shows(text, where=None):
        expect(where or gm.page.get_by_role("main")).to_contain_text(text)
        assert gm.page.locator("b, img[src=x]").count() == 0
        gm.assert_fits()
        gm.assert_accessible()

    def dialog_shows(text):
        for fold in dialog(gm).locator("details:not([open]) > summary").element_handles():
            fold.click()
        shows(text, dialog(gm))
        gm.page.keyboard.press("Escape")

    shows(f"Mira is trying to force {CHEST}")
    gm.region("Places").get_by_role("link", name=PLACE).click()
    shows(marked("B"))
    gm.choose(gm.item(CHEST, "Things"), "Edit…")
    dialog_shows(f"{NPC} would notice it")
    gm.button("New character").click()
    dialog_shows(marked("Template"))
    gm.button("Pause").click()
    dialog_shows(marked("Group"))
    gm.button("Sound").click()
    dialog_shows(PLACE)

    gm.choose(gm.item(NPC, "People"), "Sheet and gear")
    shows(marked("Ability"))
    gm.button("Ledger").click()
    dialog_shows(WARE)
    gm.page.get_by_role("link", name="View as them").click()
    shows(CHEST)
    gm.page.go_back()
    section(gm, "Characters")
    gm.button("Templates").click()
    shows(marked("Template"))
    gm.button("Groups").click()
    shows(marked("Group"))

    section(gm, "Catalogue")
    shows(marked("Kind"))
    gm.button(f"Edit {ENTRY}").click()
    dialog_shows("Programs know it as <b>")
    gm.button(f"Give {ENTRY}").click()
    dialog_shows(f"{NPC}'s bag")
    section(gm, "Players")
    shows(marked("Agent"))
    more(gm, marked("Agent"), "Edit…")
    dialog_shows(NPC)
    section(gm, "History")
    shows(marked("Reason"))
    roll_back_to(gm, marked("Group"))
    dialog_shows(f"{CHEST}: disappears")
    section(gm, "Settings")
    shows("hooks.example")
