import pytest
from playwright.sync_api import expect

from tests.support.screens import LAPTOP, PHONE
from tests.support.table import in_bag, in_hand, inside, worn_by

MARKUP = "{0} %s <img src=x onerror=alert(1)>"


def furnish(table, name, **fields):
    """Something of everything that a player's screens show."""
    table.gm.patch(table.path, {"name": name})
    table.gm.patch(f"/places/{table.place['id']}", {"name": name, "description": name, **fields})
    table.gm.patch(f"/sheets/{table.mira.sheet_id}", {"name": name, "attributes": {name: name}, **fields})
    table.add_character(name, **fields)
    chest = table.add_container("Chest")
    for holder in (inside(chest), in_hand(table.mira), worn_by(table.mira, name), in_bag(table.mira)):
        table.add_item(name, holder, description=name, metadata={name: name}, **fields)
    ware = table.add_item(name, in_bag(table.tobin), **fields)
    table.tobin.post(f"{table.path}/marketplace/listings", {"item_id": ware["id"], "price": 120})
    (chat,) = table.gm.list(f"{table.path}/chats")
    for content in (name, "/roll 2d20kh1 luck"):
        table.tobin.post(f"/chats/{chat['id']}/messages", {"content": content})


def test_markup_shows_as_text_wherever_it_was_typed(table, sit):
    furnish(table, MARKUP, avatar_url='/health?"onerror="alert(1)')
    mira = sit(table, table.mira)
    table.add_item(MARKUP)
    table.gm.post(f"{table.path}/lock", {"reason": MARKUP})
    for part in (mira.messages, mira.feed, *map(mira.region, ("Notices", "Ground", "Bag", "Outfit"))):
        expect(part).to_contain_text(MARKUP)
    expect(mira.page).to_have_title(f"{MARKUP} · Worldkeep")
    mira.choose(mira.item(MARKUP, "Bag"), "Look closer")
    expect(mira.page.get_by_role("dialog", name=MARKUP)).to_contain_text(MARKUP)
    expect(mira.page.locator("[onerror], img[src=x]")).to_have_count(0)
    mira.page.keyboard.press("Escape")
    mira.go_to("Market")
    expect(mira.region("For sale")).to_contain_text(MARKUP)


def test_the_page_may_not_turn_text_into_markup(open_screen):
    screen = open_screen()
    screen.expect_errors("TrustedHTML")
    attempt = "() => { try { document.body.innerHTML = '<b>x</b>' } catch (error) { return error.name } }"
    assert screen.page.evaluate(attempt) == "TypeError"


@pytest.mark.parametrize(("device", "theme"), [(LAPTOP, "light"), (PHONE, "dark")], ids=["laptop", "phone"])
def test_every_screen_of_a_player_is_accessible_and_fits(table, sit, device, theme):
    furnish(table, "A name that goes on " + "andon" * 30)
    table.gm.post(f"{table.path}/lock", {"reason": "Tea"})
    mira = sit(table, table.mira, device=device, color_scheme=theme)

    def check(sign):
        expect(sign).to_be_visible()
        mira.assert_accessible()
        mira.assert_fits()

    check(mira.region("Bag"))
    mira.button("Chest").click()
    check(mira.page.get_by_role("menu"))
    mira.page.keyboard.press("Escape")
    mira.button("Sheet").click()
    mira.button("Edit sheet").click()
    check(mira.button("Save"))
    mira.page.keyboard.press("Escape")
    mira.go_to("Market")
    check(mira.region("Wallet"))
    if device is PHONE:
        mira.go_to("Chat")
        check(mira.messages.get_by_text("luck"))
    mira.page.get_by_role("link", name="Your worlds").click()
    check(mira.page.get_by_text("Player", exact=True))
    mira.choose(mira.button(f"Account: {table.mira.name}"), "Sign out")
    check(mira.button("Sign in"))
