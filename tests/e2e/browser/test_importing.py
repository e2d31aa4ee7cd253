import json

from playwright.sync_api import expect

from server.api.web import BUNDLE
from tests.support.campaigns import foundry_actor
from tests.support.gm_screens import dialog, named, section, submit
from tests.support.table import in_bag


def drop(gm, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    gm.page.get_by_label("File to import").set_input_files(file)


def test_one_screen_tells_files_apart_and_shows_them_before_anything_changes(table, sit):
    gm = sit(table, table.gm, "gm/catalogue")
    gm.expect_errors("status of 422")
    gm.button("Add the fantasy starter").click()
    expect(gm.button("Give Acid")).to_be_visible()
    icons = json.loads((BUNDLE / "icons.json").read_text(encoding="utf-8"))
    assert {each["icon"] for each in table.gm.list(f"{table.path}/item-definitions")} - icons.keys() == set()

    gm.button("Import or export").click()
    with gm.page.expect_download() as download:
        gm.button("Export the catalogue as CSV").click()
    drop(gm, "mine.csv", download.value.path().read_bytes())
    expect(gm.button("Nothing to change")).to_be_disabled()

    before = table.snapshot()["seq"]
    drop(gm, "Fen finds.csv", b"d10,Find\n1-5,2d4 torches\n6-8,3d6 sp\n9,Mud\n")
    expect(dialog(gm)).to_contain_text("This is a roll table.")
    expect(gm.region("Preview").get_by_role("row", name="Torch")).to_contain_text("55.6%")
    expect(gm.page.get_by_role("list", name="Warnings")).to_contain_text("never come up: 10.")
    gm.assert_accessible()
    assert table.snapshot()["seq"] == before
    submit(gm, "Import the table")
    expect(gm.button("Roll Fen finds")).to_be_visible()

    section(gm, "Characters")
    gm.button("Import a character").click()
    drop(gm, "wren.json", foundry_actor())
    expect(dialog(gm)).to_contain_text("This is a character: Wren.")
    expect(gm.region("Preview").get_by_role("row", name="Gimlet")).to_contain_text("Creel")
    gm.assert_accessible()
    dialog(gm).get_by_label("Played by").select_option(table.mira.id)
    submit(gm, "Import the character")
    expect(gm.region("Wren")).to_contain_text("Waders")
    wren = named(table.gm, f"{table.path}/characters", "Wren")
    assert (wren["user_id"], wren["current_place_id"]) == (table.mira.id, table.place["id"])
    assert "Wet knot" in str(table.mira.get(f"/characters/{wren['id']}/inventory"))
    table.mira.assert_never_received("Eel charm")


def test_imported_srd_items_read_like_gear(table, sit, srd_equipment_path):
    table.gm.post(f"{table.path}/item-definitions/import?infer=true", content=srd_equipment_path.read_bytes())
    table.gm.post("/grants", {"to": in_bag(table.mira), "items": [{"item_key": "greataxe", "quantity": 1}]})
    mira = sit(table, table.mira)
    mira.choose(mira.page.get_by_role("button", name="Greataxe").first, "Look closer")
    expect(dialog(mira)).to_contain_text("1d12 slashing")
    expect(dialog(mira)).to_contain_text("Heavy, Two-Handed")
    expect(dialog(mira)).not_to_contain_text("/api/")
    mira.page.keyboard.press("Escape")
    (axe,) = table.snapshot(table.mira)["items"]
    gift = {"to_character_id": table.tobin.character_id, "items": [{"item_id": axe["id"]}]}
    table.mira.post(f"{table.path}/offers", gift)
    mira.button("Look", mira.region("Notices")).click()
    expect(mira.region("You give")).to_contain_text("1d12 slashing")
    expect(mira.region("You give")).not_to_contain_text("/api/")
