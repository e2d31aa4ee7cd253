import secrets

import segno
from playwright.sync_api import expect

from tests.support.screens import HOME_NETWORK_NAME, PHONE
from tests.support.table import in_bag

# The budget for inviting two players and giving each a character with a starting kit.
MOST_ACTIONS = 14


def test_two_guests_join_by_phone_and_get_their_kits(table, open_screen, sit):
    url = f"http://{HOME_NETWORK_NAME}:{table.server.port}"
    table.gm.post(f"{table.path}/item-definitions", {"item_key": "rope", "display_name": "Rope"})
    kit = table.gm.post(f"{table.path}/loot-tables", {"name": "Kit", "rows": [{"item_key": "rope"}]})
    table.gm.post(f"{table.path}/sheets", {"name": "Scout", "is_template": True, "loot_table_id": kit["id"]})
    gm, actions = sit(table, table.gm, "gm", url=url), []

    def act(action, *arguments, **options):
        actions.append(action(*arguments, **options))

    act(gm.page.get_by_role("link", name="Players").click)
    act(gm.button("Invite").click)
    expect(gm.page.get_by_label("Let them join as guests")).to_be_checked()
    act(gm.button("Make a link").click)
    link = gm.page.get_by_label("Invitation link").input_value()
    squares = gm.page.get_by_role("img", name="QR code of the link").locator("path").get_attribute("d")
    matrix = segno.make_qr(link, error="m", mask=2).matrix
    dark = [(x + 4, y + 4) for y, row in enumerate(matrix) for x, square in enumerate(row) if square]
    assert squares == "".join(f"M{x} {y}h1v1h-1z" for x, y in dark)
    gm.assert_accessible()
    act(gm.button("Done").click)

    for name in ("Ash", "Bram"):
        phone = open_screen(path=link, url=url, device=PHONE)
        assert not phone.page.evaluate("isSecureContext")
        phone.fill({"Your name": name})
        phone.assert_fits()
        phone.button("Join").tap()
        act(gm.button(f"Give a character to {name}").click)
        act(gm.page.get_by_label("Start from").select_option, label="Scout")
        act(gm.fill, {"Name": f"{name} the Bold"})
        act(gm.button("Create character").click)
        expect(phone.page.get_by_role("button", name="Rope", include_hidden=True)).to_be_attached()
    assert len(actions) <= MOST_ACTIONS

    gm.choose(gm.button("More for Bram"), "New sign-in link")
    other = open_screen(path=gm.page.get_by_label("Sign-in link").input_value(), url=url, device=PHONE)
    phone.expect_errors("WebSocket")
    other.wait_until_live()
    other.page.reload()
    other.choose(other.button("Account: Bram"), "Add an email and a password")
    account = {"email": f"{secrets.token_hex(6)}@example.org", "password": "correct horse battery"}
    other.fill({"Email": account["email"], "Password": account["password"]})
    other.assert_accessible()
    other.button("Save").tap()
    expect(other.page.get_by_text("You can now sign in on any device.")).to_be_visible()
    assert table.server.caller().post("/auth/login", account)["user"]["display_name"] == "Bram"


def test_on_loopback_the_invitation_says_how_to_let_others_in(table, sit):
    gm = sit(table, table.gm, "gm", device=PHONE)
    gm.page.get_by_role("link", name="Players").click()
    gm.button("Invite").click()
    gm.button("Make a link").click()
    for flag in ("--host 0.0.0.0", "--public-url"):
        expect(gm.page.get_by_role("dialog", name="Your invitation")).to_contain_text(flag)
    gm.assert_fits()


def test_what_happened_and_the_open_chat_survive_a_reload(table, sit):
    lantern, pebble = table.add_item("Lantern"), table.add_item("Pebble")
    table.move(table.tobin, lantern, in_bag(table.tobin))
    for _ in range(55):
        table.move(table.tobin, pebble, in_bag(table.tobin))
        table.move(table.tobin, pebble, table.floor)
    table.gm.patch(f"/sheets/{table.tobin.sheet_id}", {"name": "The Stranger"})
    mira = sit(table, table.mira)
    tavern = mira.button("Tavern", mira.region("Chat"))
    tavern.click()
    mira.page.reload()
    expect(tavern).to_have_attribute("aria-pressed", "true")
    expect(mira.feed).to_contain_text("Pebble")
    expect(mira.feed).not_to_contain_text("Lantern")
    mira.button("Earlier events").scroll_into_view_if_needed()
    mira.button("Earlier events").click()
    expect(mira.feed.get_by_text("Tobin took Lantern.")).to_have_count(1)
    expect(mira.feed.get_by_text("Tobin took Pebble.")).to_have_count(55)
    expect(mira.button("Earlier events")).to_have_count(0)
