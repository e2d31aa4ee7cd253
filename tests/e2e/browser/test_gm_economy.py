from playwright.sync_api import expect

from tests.support.gm_screens import dialog, enter, more, named, section, submit, unfold
from tests.support.table import in_bag


def choose_file(gm, name, content):
    gm.page.get_by_label("File to import", exact=True).set_input_files(
        {"name": name, "mimeType": "text/csv", "buffer": content}
    )


def test_a_list_is_previewed_with_its_warnings_before_it_changes_anything(table, sit):
    definitions = f"{table.path}/item-definitions"
    gm = sit(table, table.gm, "gm/catalogue")
    gm.expect_errors("status of 422")
    gm.button("Import or export").click()
    choose_file(gm, "empty.csv", b"")
    expect(gm.alert).to_contain_text("empty")
    choose_file(gm, "loot.csv", "Name;Price;Weight\nÉpée;15 gp;3\nRelic;varies;1\n".encode("cp1252"))
    expect(gm.region("Preview").get_by_role("row", name="Épée")).to_contain_text("15 gp")
    expect(gm.page.get_by_role("list", name="Warnings")).to_contain_text("Row 3")
    gm.assert_accessible()
    assert table.gm.list(definitions) == []
    submit(gm, "Import 2 items")
    expect(gm.button("Give Épée")).to_be_visible()
    assert named(table.gm, definitions, "Épée", "display_name")["price"] == 1500


def test_the_srd_equipment_is_imported_searched_and_edited_without_loss(table, sit, srd_equipment_path):
    gm = sit(table, table.gm, "gm/catalogue")
    gm.button("Import your spreadsheet").click()
    choose_file(gm, "srd.json", srd_equipment_path.read_bytes())
    submit(gm, "Import 237 items")
    before = table.gm.get(f"{table.path}/item-definitions/longsword")
    gm.fill({"Search the catalogue": "longsw"})
    gm.button("Edit Longsword").click()
    submit(gm, "Save", {"gp": 20})
    after = table.gm.get(f"{table.path}/item-definitions/longsword")
    assert after == {**before, "price": 2000, "updated_at": after["updated_at"]}


def test_an_entry_is_written_granted_in_a_quality_and_crafted_with(table, sit):
    mira = f"/characters/{table.mira.character_id}"
    gm = sit(table, table.gm, "gm/catalogue")
    more(gm, "Catalogue", "Classifiers…")
    gm.page.get_by_role("button", name="Quality level").click()
    submit(gm, "Save", {"Choice 1": "fine"})
    gm.button("Close").click()
    gm.button("New entry").click()
    unfold(gm, "Attributes, pictures and languages")
    gm.button("Add a language").click()
    enter(
        gm, {"Name": "Moon leaf", "Several share one slot": True, "Language 1": "fr", "Its name 1": "Lunaire"}
    )
    submit(gm, "Add to catalogue")
    assert table.gm.get(f"{table.path}/item-definitions/moon-leaf")["translations"]["fr"]["name"] == "Lunaire"
    gm.button("Give Moon leaf").click()
    gm.button("Options for Moon leaf").click()
    submit(gm, "Give", {"How many of Moon leaf": 5, "Quality of Moon leaf": "Fine", "To": "Mira's bag"})

    lot = {"item_key": "moon-leaf", "quality_level": "fine", "quantity": 3}
    table.mira.post(f"{mira}/reservations", {"operation_id": "brew #1?", "items": [lot]})
    table.gm.post(f"{table.path}/item-definitions", {"item_key": "tea", "display_name": "Tea"})
    section(gm, "Characters")
    gm.button("Finish…").click()
    gm.button("Tea", dialog(gm)).click()
    submit(gm, "Finish")
    expect(gm.item("Tea", "Belongings")).to_be_visible()
    gm.choose(gm.item("Moon leaf \N{MULTIPLICATION SIGN}2", "Belongings"), "Take some away…")
    submit(gm, "Take away", {"How many": 1})
    balances = table.mira.get(f"{mira}/inventory")["balances"]
    assert {row["item_key"]: row["quantity"] for row in balances} == {"moon-leaf": 1, "tea": 1}


def test_purchases_wait_for_the_gm_to_reject_or_approve(table, sit):
    table.gm.patch(f"/sheets/{table.mira.sheet_id}", {"purse": 500})
    lute = table.add_item("Lute", in_bag(table.tobin))
    listing = table.tobin.post(f"{table.path}/marketplace/listings", {"item_id": lute["id"], "price": 300})
    gm = sit(table, table.gm, "gm/settings")
    gm.page.get_by_label("Purchases need your approval").check()
    gm.button("Save").click()
    expect(gm.page.get_by_text("Saved.")).to_be_visible()
    rulings = gm.region("Awaiting your ruling")
    for verdict, status in (("Reject", "FAILED"), ("Approve", "COMPLETED")):
        trade = table.mira.post("/marketplace/trades", {"listing_id": listing["id"]}, status=202)
        expect(rulings).to_contain_text("Mira wants to buy Lute from Tobin for 3 gp")
        gm.button(verdict).click()
        expect(rulings).to_have_count(0)
        assert table.mira.get(f"/marketplace/trades/{trade['id']}")["status"] == status
