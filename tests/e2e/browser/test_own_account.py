from playwright.sync_api import expect

from tests.support.screens import PHONE


def test_a_gm_sees_what_the_world_uses_then_renames_and_deletes_their_account(table, sit):
    gm = sit(table, table.gm, "gm/settings", device=PHONE)
    storage = gm.region("Storage")
    expect(storage).to_contain_text("KiB of 4 GiB")
    expect(storage.get_by_role("meter")).to_have_count(2)
    gm.assert_fits()
    gm.assert_accessible()

    watcher = table.socket(table.mira)
    gm.choose(gm.button(f"Account: {table.gm.name}"), "Your account")
    gm.fill({"Your name": "Old Tom"})
    gm.button("Save", gm.page.get_by_role("dialog")).click()
    watcher.wait_for("member.updated", display_name="Old Tom")
    expect(gm.page.get_by_role("dialog")).to_have_count(0)

    gm.choose(gm.button("Account: Old Tom"), "Your account")
    gm.button("Delete account…").click()
    gm.page.get_by_label("Also delete").check()
    gm.assert_accessible()
    gm.expect_errors("401|404")
    gm.button("Delete account for good").click()
    expect(gm.page.get_by_text("Your account is deleted.")).to_be_visible()
    watcher.wait_closed()
    table.mira.get(table.path, error="not_found")
