"""A whole evening by the screens alone: no call to the API, and no reload."""

import secrets

from playwright.sync_api import expect

from tests.support.gm_screens import enter, roll_back_to, section, submit, timeline
from tests.support.screens import HOME_NETWORK_NAME, PHONE

SECRET = "The innkeeper is lying"


def test_a_gm_and_two_players_go_from_registering_to_a_rollback(sqlite_server, open_screen):
    url = f"http://{HOME_NETWORK_NAME}:{sqlite_server.port}"
    gm = open_screen(url=url)
    loads = []
    register(gm, "Ada", loads)
    invitation = build_a_world(gm)
    mira, tobin = open_screen(path=invitation, url=url), open_screen(path=invitation, url=url, device=PHONE)
    for player, name in ((mira, "Bea"), (tobin, "Cal")):
        player.button("Use an account instead").click()
        register(player, name, loads)
        expect(player.page.get_by_text("You have no character yet")).to_be_visible()
    cast_the_players(gm, mira, tobin)
    drag_a_gift(gm, mira, tobin)
    spring_a_trap(gm, mira, tobin)
    whisper(gm, mira, tobin)
    buy_from_the_innkeeper(gm, mira, tobin)
    roll_back_to_the_gift(gm, mira, tobin)
    assert loads == []


def register(screen, name, loads):
    screen.page.on("load", lambda _: loads.append(name))
    screen.register(name, f"{secrets.token_hex(6)}@example.org")


def build_a_world(gm):
    """Follows the first steps that a new GM is shown. Returns the invitation link."""
    gm.button("New world").click()
    submit(gm, "Create world", {"Name": "The Salt Road"})
    gm.button("Make a place").click()
    submit(gm, "Create place", {"Name": "The Ferry Inn", "Description": "Wet coats and woodsmoke."})
    gm.button("Put something in it").click()
    submit(gm, "Create item", {"Name": "Lantern"})
    gm.button("New item").click()
    submit(gm, "Create item", {"Name": "Silver pin", "Visibility": 4})
    gm.button("New item").click()
    enter(gm, {"Name": "Strongbox", "It is a container": True, "Your notes": "A poisoned needle"})
    submit(gm, "Create item", {"Trap": "Freezes this place"})
    gm.choose(gm.item("Strongbox", "Things"), "New item inside…")
    submit(gm, "Create item", {"Name": "Ruby"})

    gm.button("New character").click()
    submit(gm, "Create character", {"Name": "Odo"})
    gm.choose(gm.item("Odo", "People"), "Sheet and gear")
    gm.button("New item", gm.region("Belongings")).click()
    submit(gm, "Create item", {"Name": "Antidote"})
    gm.choose(gm.item("Antidote", "Belongings"), "Put up for sale…")
    submit(gm, "Put on the market", {"gp": 3})

    section(gm, "Places")
    gm.button("Invite your players").click()
    submit(gm, "Make a link")
    invitation = gm.page.get_by_label("Invitation link").input_value()
    assert HOME_NETWORK_NAME in invitation
    gm.button("Done").click()
    return invitation


def cast_the_players(gm, mira, tobin):
    expect(gm.region("Notices")).to_contain_text("Bea and Cal have no character yet")
    gm.page.get_by_role("link", name="Give them one").click()
    gm.button("Give a character to Bea").click()
    submit(gm, "Create character", {"Name": "Mira", "Vision": 2, "gp": 10})
    gm.button("Give a character to Cal").click()
    submit(gm, "Create character", {"Name": "Tobin"})
    section(gm, "Places")
    for player in (mira, tobin):
        expect(player.region("The Ferry Inn")).to_contain_text("Wet coats and woodsmoke.")
        expect(player.item("Strongbox", "Ground")).to_be_visible()
        expect(player.item("Ruby", "Ground")).to_have_count(0)
    expect(gm.item("Silver pin", "Things")).to_contain_text("Noticed by Mira")
    expect(mira.item("Silver pin", "Ground")).to_be_visible()
    expect(tobin.item("Silver pin", "Ground")).to_have_count(0)


def drag_a_gift(gm, mira, tobin):
    mira.drag(mira.item("Lantern", "Ground"), mira.region("Right hand"))
    expect(tobin.item("Lantern", "Ground")).to_have_count(0)
    mira.drag(mira.item("Lantern", "Right hand"), mira.button("Tobin"))
    expect(tobin.item("Lantern", "Right hand")).to_be_visible()
    expect(mira.button("Lantern")).to_have_count(0)
    expect(gm.feed).to_contain_text("Mira gave Lantern to Tobin.")


def spring_a_trap(gm, mira, tobin):
    tobin.button("Open Strongbox").click()
    for player in (mira, tobin):
        expect(player.region("Notices")).to_contain_text("The Ferry Inn is frozen")
        expect(player.page.locator("body")).not_to_contain_text("needle")
    rulings = gm.region("Awaiting your ruling")
    expect(rulings).to_contain_text("Tobin sprang the trap on Strongbox")
    expect(rulings).to_contain_text("A poisoned needle")
    mira.choose(mira.item("Ruby", "Ground"), "Take")
    expect(mira.alert).to_be_visible()
    expect(mira.item("Ruby", "Ground")).to_be_visible()

    gm.button("Resume play", rulings).click()
    expect(mira.region("Notices")).not_to_contain_text("frozen")
    mira.choose(mira.item("Ruby", "Ground"), "Take")
    expect(mira.item("Ruby", "Right hand")).to_be_visible()
    expect(gm.item("Strongbox", "Things")).to_contain_text("Open, empty")


def whisper(gm, mira, tobin):
    gm.button("New whisper").click()
    submit(gm, "Mira")
    expect(gm.region("Chat").get_by_role("button", name="Mira")).to_have_attribute("aria-pressed", "true")
    gm.say(SECRET)
    mira.region("Chat").get_by_role("button", name="1 new").click()
    expect(mira.messages).to_contain_text(SECRET)

    # Said after the whisper, so once Tobin has this he has all that he will ever get of that.
    mira.region("Chat").get_by_role("button", name="Everyone").click()
    mira.say("Shall we shop?")
    tobin.go_to("Chat")
    expect(tobin.messages).to_contain_text("Shall we shop?")
    expect(tobin.region("Chat").get_by_role("group", name="Channels")).not_to_contain_text("Mira")
    expect(tobin.page.locator("body")).not_to_contain_text(SECRET)


def buy_from_the_innkeeper(gm, mira, tobin):
    for player in (mira, tobin):
        player.go_to("Market")
        expect(player.region("For sale")).to_contain_text("3 gp from Odo")
    mira.button("Buy Antidote").click()
    submit(mira, "Pay 3 gp")
    expect(mira.region("Wallet")).to_contain_text("can spend7 gp")
    expect(tobin.region("For sale")).not_to_contain_text("Antidote")
    gm.choose(gm.item("Odo", "People"), "Sheet and gear")
    expect(gm.region("Purse")).to_contain_text("3 gp")
    mira.go_to("Table")
    expect(mira.item("Antidote", "Bag")).to_be_visible()


def roll_back_to_the_gift(gm, mira, tobin):
    section(gm, "History")
    expect(timeline(gm)).to_contain_text("Mira bought Antidote for 3 gp from Odo.")
    preview = roll_back_to(gm, "Mira gave Lantern to Tobin.")
    expect(preview).to_contain_text("Ruby: from Mira's right hand to Strongbox")
    expect(preview).to_contain_text("Mira's sheet: purse from 7 gp to 10 gp")
    submit(gm, "Roll back")

    expect(mira.region("Mira")).to_contain_text("10 gp")
    expect(mira.button("Antidote").or_(mira.button("Ruby"))).to_have_count(0)
    expect(mira.button("Open Strongbox")).to_be_visible()
    expect(mira.messages).to_contain_text("Shall we shop?")
    expect(tobin.region("For sale")).to_contain_text("Antidote")
    tobin.go_to("Table")
    expect(tobin.item("Lantern", "Right hand")).to_be_visible()
    section(gm, "Places")
    expect(gm.item("Strongbox", "Things")).to_contain_text("Closed, 1 thing inside")
    expect(gm.item("Strongbox", "Things")).to_contain_text("Trapped")
