from playwright.sync_api import expect

from tests.support.gm_screens import roll_back_to, submit, timeline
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
