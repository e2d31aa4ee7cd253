import json
import re

from playwright.sync_api import expect

from tests.support.gm_screens import dialog, enter, more, named, section, submit, unfold
from tests.support.screens import HOME_NETWORK_NAME

SIGN_IN = """(username) => fetch("/api/v1/auth/test-token", {
    method: "POST", headers: {"Content-Type": "application/json"}, body: JSON.stringify({username})
})"""


def test_characters_come_from_a_template_and_move_as_a_group(table, sit):
    cellar = table.add_place("Cellar")
    gm = sit(table, table.gm, "gm/characters/templates")
    gm.button("New template").click()
    unfold(gm, "Picture, abilities, bag and notes")
    gm.button("Add an ability").click()
    submit(gm, "Create template", {"Name": "Goblin", "Vision": 3, "gp": 2, "sp": 5, "Ability 1": "Skulk"})
    gm.button("Use Goblin").click()
    submit(gm, "Create character", {"Name": "Snik", "Starts in": "Tavern"})
    sheet = named(table.gm, f"{table.path}/sheets", "Snik")
    assert (sheet["vision"], sheet["purse"], sheet["capacities"]) == (3, 250, [{"name": "Skulk"}])

    gm.button("Groups").click()
    gm.button("New group").click()
    submit(gm, "Create group", {"Name": "Band", "Snik": True, "Mira": True})
    more(gm, "Band", "Edit…")
    submit(gm, "Save", {"Mira": False, "Tobin": True})
    more(gm, "Band", "Move them all…")
    submit(gm, "Move", {"To": "Cellar"})
    cast = table.gm.list(f"{table.path}/characters")
    assert {one["name"] for one in cast if one["current_place_id"] == cellar["id"]} == {"Snik", "Tobin"}


def test_a_purse_is_adjusted_with_a_reason_and_never_below_nothing(table, sit):
    gm = sit(table, table.gm, f"gm/characters/{table.mira.character_id}")
    gm.button("Edit Mira").click()
    submit(gm, "Save", {"Name": "Mirabel"})
    gm.button("Give or take").click()
    submit(gm, "Apply", {"gp": 12, "Note for the ledger": "Bounty"})
    expect(gm.region("Purse")).to_contain_text("12 gp")
    gm.button("Give or take").click()
    enter(gm, {"Give or take": "Take money", "gp": 13})
    gm.button("Apply").click()
    expect(gm.alert).to_contain_text("Mirabel")
    submit(gm, "Apply", {"gp": 2})
    expect(gm.region("Purse")).to_contain_text("10 gp")
    gm.button("Ledger").click()
    expect(dialog(gm).get_by_role("listitem")).to_have_text(
        [re.compile("\N{MINUS SIGN}2\N{NO-BREAK SPACE}gp"), re.compile("Bounty.*[+]12\N{NO-BREAK SPACE}gp")]
    )


def test_a_newcomer_is_invited_given_a_waiting_character_promoted_and_removed(table, sit):
    table.gm.patch(f"/characters/{table.tobin.character_id}", {"user_id": None})
    gm = sit(table, table.gm, "gm/members")
    gm.button("Invite").click()
    submit(gm, "Make a link", {"How many may use it": 2})
    expect(dialog(gm)).to_contain_text("This link works only on this computer")
    gm.assert_accessible()
    accept = f"/invitations/{gm.page.get_by_label('Invitation link').input_value().split('/')[-1]}/accept"
    gm.button("Done").click()
    bram = table.server.user("bram")
    bram.post(accept, {})
    invitation = gm.region("Open invitations").get_by_role("listitem").filter(has_text="1 of 2 joined")
    gm.button("Revoke", invitation).click()
    expect(invitation).to_have_count(0)
    table.server.user().post(accept, {}, error="invitation_revoked")

    gm.button(f"Give a character to {bram.name}").click()
    submit(gm, "Continue", {"Character": "Tobin"})
    assert table.gm.get(f"/characters/{table.tobin.character_id}")["user_id"] == bram.id
    more(gm, bram.name, "Make GM…")
    submit(gm, "Make GM")
    expect(gm.page.get_by_role("list", name="Members").get_by_text("GM", exact=True)).to_have_count(2)
    more(gm, bram.name, "Remove…")
    submit(gm, "Remove")
    expect(gm.region("At the table")).not_to_contain_text(bram.name)
    bram.get(table.path, error="not_found")


def test_an_agent_is_made_copied_without_a_clipboard_edited_and_revoked(table, open_screen):
    odo = table.add_character("Odo")
    url = f"http://{HOME_NETWORK_NAME}:{table.server.port}"
    gm = open_screen(url=url)
    # From inside the page, since only Chromium knows where that name leads.
    gm.page.evaluate(SIGN_IN, table.gm.name)
    gm.page.goto(f"/play/{table.id}/gm/members")
    assert gm.page.evaluate("navigator.clipboard") is None
    gm.button("New agent").click()
    submit(gm, "Create agent", {"Name": "Innkeeper", "Odo": True})
    gm.assert_accessible()
    gm.button("Copy").first.click()
    gm.button("Done").click()
    pasted = gm.page.get_by_label("Message", exact=True)
    pasted.press("ControlOrMeta+V")
    settings = json.loads(pasted.input_value())["mcpServers"]["worldkeep"]
    assert settings["url"] == f"{url}/mcp"
    agent = table.server.caller(settings["headers"]["Authorization"].removeprefix("Bearer "))
    assert [sheet["id"] for sheet in agent.list(f"{table.path}/sheets")] == [odo["sheet_id"]]
    agent.post(f"{table.path}/places", {"name": "Loft"}, error="insufficient_scope")

    more(gm, "Innkeeper", "Edit…")
    submit(gm, "Save", {"Build": True})
    agent.post(f"{table.path}/places", {"name": "Loft"})
    more(gm, "Innkeeper", "Revoke…")
    submit(gm, "Revoke")
    expect(gm.region("AI agents")).not_to_contain_text("Innkeeper")
    assert agent.request("GET", table.path).status_code == 401


def test_settings_change_coins_add_a_webhook_and_export_the_world(table, sit):
    gm = sit(table, table.gm)
    section(gm, "Settings")
    unfold(gm, "Coins and language")
    gm.fill({"Name": "Gullmere", "Coin 2": "crown"})
    gm.button("Save").click()
    expect(gm.page.get_by_role("heading", level=1)).to_have_text("Gullmere")
    assert table.gm.get(table.path)["coins"]["crown"] == 100

    url = "https://hooks.example/in"
    gm.button("New webhook").click()
    submit(gm, "Add webhook", {"Address": url, "Only these events": "item.*, world.freeze"})
    expect(gm.page.get_by_label("Signing secret")).to_have_value(re.compile("^whsec_"))
    gm.button("Done").click()
    assert named(table.gm, f"{table.path}/webhooks", url, "url")["events"] == ["item.*", "world.freeze"]
    more(gm, url, "Delete…")
    submit(gm, "Delete")
    expect(gm.region("Webhooks")).not_to_contain_text(url)

    with gm.page.expect_download() as download:
        gm.button("Export").click()
    copy = table.gm.post("/worlds/import", content=download.value.path().read_bytes())
    assert copy["name"] == "Gullmere"
    gm.button("Delete world…").click()
    gm.button("Delete world").click()
    expect(gm.page.get_by_role("heading", name="Your worlds")).to_be_visible()
    table.gm.get(table.path, error="not_found")
