from playwright.sync_api import expect

from tests.support.agents import add_agent
from tests.support.gm_screens import dialog, enter, more, roll_back_to, section, submit, timeline
from tests.support.table import in_hand


def test_history_says_who_took_the_key_however_long_ago(table, sit):
    key = table.add_item("Key")
    table.move(table.mira, key, in_hand(table.mira))
    table.move(table.mira, key, in_hand(table.tobin))
    for _ in range(55):
        table.gm.post(f"{table.path}/advance-date", {"by": 1})
    gm = sit(table, table.gm, "gm/history")
    gm.button("Show earlier").click()
    expect(timeline(gm)).to_contain_text("Mira took Key from Tavern.")
    table.gm.post(f"{table.path}/advance-date", {"by": 1})
    expect(timeline(gm).get_by_text("Time passed")).to_have_count(56)

    gm.page.goto(f"/play/{table.id}/gm/characters/{table.tobin.character_id}")
    gm.choose(gm.item("Key", "Belongings"), "Its history")
    expect(timeline(gm).locator("[aria-expanded]")).to_contain_text(
        ["Mira gave Key to Tobin.", "Mira took Key from Tavern.", "made Key in Tavern."]
    )
    expect(timeline(gm)).not_to_contain_text("Time passed")
    timeline(gm).get_by_text("Mira gave Key").click()
    expect(timeline(gm)).to_contain_text("Key: from Mira's right hand to Tobin's right hand")


def test_a_rollback_is_previewed_as_play_goes_on_and_can_be_rolled_back(table, sit):
    lantern, rope = table.add_item("Lantern"), table.add_item("Rope")
    table.gm.delete(f"/items/{rope['id']}")
    gm = sit(table, table.gm, "gm/history")
    changes = roll_back_to(gm, "made Rope").get_by_role("listitem")
    expect(changes).to_have_text(["Rope: comes back in Tavern"])
    table.move(table.mira, lantern, in_hand(table.mira))
    expect(changes).to_have_text(["Rope: comes back in Tavern", "Lantern: from Mira's right hand to Tavern"])
    submit(gm, "Roll back", {"Why, for your own record": "A slip"})
    assert table.holder_of(lantern) == table.holder_of(rope) == table.floor
    undone = timeline(gm).get_by_role("listitem").filter(has_text="Undone")
    expect(undone).to_contain_text(["Mira took Lantern", "deleted Rope"])

    roll_back_to(gm, "Mira took Lantern")
    submit(gm, "Roll back")
    assert table.holder_of(lantern) == in_hand(table.mira, "right")
    expect(undone).to_contain_text(["A slip"])
    expect(undone).to_have_count(1)


def test_a_gm_briefs_an_npc_bounds_its_agent_and_undoes_all_that_it_did(table, sit):
    odo = table.add_character("Odo", purse=5000)
    path = f"/characters/{odo['id']}"
    gm = sit(table, table.gm, f"gm{path}")
    gm.expect_errors("409")
    gm.button("Write a brief").click()
    submit(gm, "Save", {"Who they are, and what they want": "You water the <b>ale</b>."})
    expect(gm.region("Brief")).to_contain_text("You water the <b>ale</b>.")
    agent = add_agent(table, odo)
    for amount in (300, 400):
        agent.post(f"{path}/payments", {"to_character_id": table.mira.character_id, "amount": amount})
    agent.post(f"{path}/memories", {"text": "I owe Mira everything.", "about": "Mira"})
    gm.button("Add a memory").click()
    submit(gm, "Save", {"What they remember": "Rain."})
    more(gm, "Rain.", "Edit…")
    submit(gm, "Save", {"What they remember": "Snow."})
    expect(gm.region("Memories").get_by_role("listitem")).to_contain_text(["Snow.", "I owe Mira"])

    section(gm, "Players")
    more(gm, "Innkeeper's mind", "Edit…")
    submit(gm, "Save", {"The most items that it may lose in an hour": 2})
    assert agent.get("/agents/me")["allowance"] == {"items": 2}

    section(gm, "History")
    gm.page.get_by_label("Done by").select_option(label="Innkeeper's mind")
    expect(timeline(gm).locator("[aria-expanded]")).to_have_count(3)
    gm.button("Undo this").last.click()
    expect(dialog(gm)).to_contain_text("have changed since")
    enter(gm, {"Also undo all that Innkeeper's mind did since": True})
    expect(dialog(gm)).to_contain_text("Odo's sheet: purse from 43 gp to 50 gp")
    submit(gm, "Undo")
    expect(timeline(gm).get_by_text("Undone")).to_have_count(3)
    expect(gm.button("Undo this")).to_have_count(0)
    gm.page.get_by_label("Done by").select_option(label="By anyone")
    expect(timeline(gm).get_by_text("Undone")).to_have_count(3)
    assert [note["text"] for note in agent.list(f"{path}/memories")] == ["Snow."]


def test_history_names_the_arena_settings_that_changed(sqlite_table, sit):
    table = sqlite_table
    rewards = {"winner": {"money": 7, "stamps": 9}}
    table.gm.patch(table.path, {"arena": {"lobby_seconds": 17, "rewards": rewards}})
    gm = sit(table, table.gm)
    section(gm, "History")
    expect(timeline(gm)).to_contain_text("seconds in the lobby from the default to 17")
    expect(timeline(gm)).to_contain_text("winner's money from the default to 7 cp")
