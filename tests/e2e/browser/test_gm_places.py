from playwright.sync_api import expect

from tests.support.gm_screens import dialog, enter, more, named, section, submit, unfold
from tests.support.table import VAULT, in_bag, in_place, inside


def test_a_place_is_made_edited_and_deleted_without_losing_its_things(table, sit):
    gm = sit(table, table.gm)
    gm.button("New place").click()
    unfold(gm, "Picture and attributes")
    gm.button("Add a row").click()
    fields = {
        "Name": "Crypt",
        "Keep it secret": True,
        "Your notes": "Ghouls",
        "Name 1": "Depth",
        "Value 1": 30,
    }
    submit(gm, "Create place", fields)
    expect(gm.region("Crypt")).to_contain_text("Ghouls")
    crypt = named(table.gm, f"{table.path}/places", "Crypt")
    assert (crypt["hidden"], crypt["attributes"]) == (True, {"Depth": 30})

    gm.button("Edit Crypt").click()
    enter(gm, {"Name": "Tomb"})
    table.gm.patch(f"/places/{crypt['id']}", {"description": "Written meanwhile"})
    submit(gm, "Save")
    expect(gm.region("Tomb")).to_contain_text("Written meanwhile")

    gm.button("Bring here").click()
    submit(gm, "Bring them", {"Mira": True})
    expect(gm.item("Mira", "People")).to_be_visible()
    urn = table.add_item("Urn", in_place(crypt))
    expect(gm.item("Urn", "Things")).to_be_visible()
    more(gm, "Tomb", "Delete…")
    submit(gm, "Delete", {"The 1 thing held": "Move them to the vault"})
    expect(gm.item("Mira", "In no place")).to_be_visible()
    assert table.holder_of(urn) == VAULT


def test_a_hidden_thing_shows_who_would_notice_and_stays_hidden_when_the_gm_moves_it(table, sit):
    table.gm.patch(f"/sheets/{table.mira.sheet_id}", {"vision": 2})
    cellar, basket = table.add_place("Cellar"), table.add_container("Basket")
    tobin = table.socket(table.tobin)
    gm = sit(table, table.gm)
    gm.button("New item").click()
    enter(gm, {"Name": "Signet", "Visibility": 5})
    expect(gm.page.get_by_role("list", name="Who would notice").get_by_role("listitem")).to_have_text(
        ["Mira would notice it", "Tobin would miss it"]
    )
    submit(gm, "Create item")
    row = gm.item("Signet", "Things")
    expect(row).to_contain_text("Noticed by Mira")
    signet = named(table.mira, f"{table.path}/items", "Signet")

    gm.drag(row, gm.item("Basket", "Things"))
    expect(gm.item("Basket", "Things")).to_contain_text("1 thing inside")
    assert table.holder_of(signet) == inside(basket)
    gm.choose(row, "Move…")
    submit(gm, "Move", {"To": "Cellar"})
    assert table.holder_of(signet) == in_place(cellar)
    gm.button("Find an item").click()
    expect(gm.button("Signet", dialog(gm))).to_contain_text("In Cellar")
    gm.choose(gm.button("Signet", dialog(gm)), "Move…")
    submit(gm, "Move", {"To": "Tavern"})
    gm.button("Close").click()
    tobin.catch_up()
    table.tobin.assert_never_received("Signet", signet["id"])

    gm.choose(row, "Reveal")
    tobin.wait_for("item.updated", name="Signet")
    gm.drag(row, gm.item("Tobin", "People"))
    expect(row).to_have_count(0)
    assert table.holder_of(signet) == in_bag(table.tobin, 0)


def test_view_as_shows_what_one_character_sees_and_follows_the_game(table, sit):
    table.add_item("Lantern")
    coin = table.add_item("Coin", visibility=3)
    gm = sit(table, table.gm)
    gm.choose(gm.item("Tobin", "People"), "View as them")
    expect(gm.item("Lantern", "Ground")).to_be_visible()
    expect(gm.item("Coin", "Ground")).to_have_count(0)
    expect(gm.region("Right hand")).to_be_in_viewport()
    table.gm.patch(f"/items/{coin['id']}", {"visibility": 6})
    expect(gm.item("Coin", "Ground")).to_be_visible()
    gm.page.get_by_role("link", name="Back to your screen").click()
    section(gm, "Places")
    expect(gm.item("Coin", "Things")).to_contain_text("Noticed by Mira and Tobin")


def test_who_notices_follows_the_game_with_one_request_for_a_list(table, sit):
    for name in ("Coin", "Pin", "Ring"):
        table.add_item(name, visibility=3)
    gm = sit(table, table.gm)
    expect(gm.item("Coin", "Things")).to_contain_text("Nobody here notices it")
    asked = []
    gm.page.on("request", lambda request: asked.append(request.url))
    table.gm.patch(f"/sheets/{table.mira.sheet_id}", {"vision": 2})
    expect(gm.item("Ring", "Things")).to_contain_text("Noticed by Mira")
    assert sum(url.endswith("/noticers") for url in asked) == 1

    gm.choose(gm.item("Tobin", "People"), "Play as them")
    expect(gm.item("Coin", "Ground")).to_contain_text("Unnoticed")
    table.gm.patch(f"/sheets/{table.tobin.sheet_id}", {"vision": 2})
    expect(gm.item("Coin", "Ground")).not_to_contain_text("Unnoticed")


def test_a_chest_gets_a_new_key_and_the_gm_rules_on_forcing_it(table, sit):
    gm = sit(table, table.gm)
    gm.button("New item").click()
    enter(gm, {"Name": "Coffer", "It is a container": True, "Locked": True, "Your notes": "Needs a 15"})
    submit(gm, "Create item", {"Key": "Make a new key, in the vault"})
    coffer, key = (named(table.gm, f"{table.path}/items", name) for name in ("Coffer", "Key to Coffer"))
    assert (coffer["container"]["key_item_id"], key["holder"]["type"]) == (key["id"], "world")

    rulings = gm.region("Awaiting your ruling")
    for verdict, opens in (("It holds", False), ("The lock breaks", True)):
        table.mira.post(f"/items/{coffer['id']}/open", {"force": True}, status=202)
        expect(rulings).to_contain_text("Mira is trying to force Coffer")
        expect(rulings).to_contain_text("Needs a 15")
        gm.button(verdict).click()
        expect(rulings).to_have_count(0)
        assert table.mira.get(f"/items/{coffer['id']}")["container"]["is_open"] is opens


def test_the_gm_pauses_one_character_moves_the_date_and_sends_a_sound(table, sit):
    table.gm.patch(table.path, {"current_date": "1347-01-31"})
    lantern = table.add_item()
    mira, tobin = table.socket(table.mira), table.socket(table.tobin)
    gm = sit(table, table.gm)
    gm.button("Pause").click()
    submit(gm, "Pause", {"What to pause": "Mira", "Tell them why": "Charmed"})
    table.move(table.mira, lantern, in_bag(table.mira), error="world_locked")
    table.move(table.tobin, lantern, in_bag(table.tobin))
    expect(gm.region("Notices")).to_contain_text("Charmed")
    gm.choose(gm.item("Mira", "People"), "Resume play")
    mira.wait_for("world.unlocked")

    gm.button("Date").click()
    gm.button("A month").click()
    expect(dialog(gm)).to_contain_text("February 28, 1347")
    submit(gm, "Set the date", {"Or jump to": "1400-05-01"})
    assert table.gm.get(table.path)["current_date"] == "1400-05-01"

    gm.button("Mute sounds").click()
    gm.button("Sound").click()
    submit(gm, "Play", {"Sound address": "/howl.ogg", "Who hears it": "Tobin", "Volume": 50})
    tobin.wait_for("sound.played", url="/howl.ogg", volume=0.5)
    mira.catch_up()
    assert "sound.played" not in mira.names
    gm.button("Sound").click()
    gm.button("howl.ogg").click()
    mira.wait_for("sound.played", url="/howl.ogg")
