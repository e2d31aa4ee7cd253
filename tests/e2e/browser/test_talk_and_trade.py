import re

from playwright.sync_api import expect

from tests.support.table import in_bag


def test_a_whisper_is_marked_unread_until_seen_and_reaches_no_bystander(table, sit):
    mira, tobin, bystander = (
        sit(table, user) for user in (table.mira, table.tobin, table.add_player("Wren"))
    )
    mira.choose(mira.button("Tobin"), "Whisper")
    expect(mira.messages).to_contain_text("Heard only by Mira, Tobin and the GM.")
    mira.say("The key is under the mat")
    channels = tobin.page.get_by_role("group", name="Channels")
    tobin.button("Mira 1 new", channels).click()
    expect(tobin.messages).to_contain_text("The key is under the mat")
    expect(tobin.button("Mira", channels)).to_be_visible()

    tobin.button("Everyone").click()
    tobin.say("/roll 3d1+2 luck")
    expect(bystander.messages).to_contain_text(re.compile("Rolled 5.*luck"))
    expect(bystander.page.get_by_role("group", name="Channels").get_by_role("button")).to_have_count(2)


def test_a_refused_message_is_handed_back_and_a_sent_one_can_be_edited(table, sit):
    mira = sit(table, table.mira)
    mira.expect_errors("status of 422")
    mira.say("/roll banana")
    expect(mira.alert).to_be_visible()
    expect(mira.page.get_by_label("Message", exact=True)).to_have_value("/roll banana")

    mira.say("Helo")
    mira.choose(mira.button("Message options"), "Edit")
    mira.fill({"Text": "Hello"})
    mira.button("Save").click()
    expect(mira.messages).to_contain_text("Hello (edited)")
    mira.page.reload()
    mira.choose(mira.button("Message options"), "Delete")
    expect(mira.messages).to_contain_text("Deleted.")
    expect(mira.messages).not_to_contain_text("Hello")


def test_a_sound_is_fetched_unless_muted(table, sit):
    mira = sit(table, table.mira)
    fetched = []

    def answer(route):
        fetched.append(route.request.url.rpartition("/")[2])
        route.fulfill(body="")

    mira.page.route("**/*.ogg", answer)
    mira.button("Mute sounds").click()
    table.gm.post(f"{table.path}/sounds", {"url": "/thunder.ogg"})
    expect(mira.feed).to_contain_text("A sound played.")
    mira.button("Unmute sounds").click()
    table.gm.post(f"{table.path}/sounds", {"url": "/bell.ogg"})
    expect(mira.page.get_by_text("The GM's sound could not be played.")).to_be_visible()
    assert set(fetched) == {"bell.ogg"}


def test_what_one_player_lists_another_buys_and_both_wallets_follow(table, sit):
    table.add_item("Compass", in_bag(table.mira))
    table.gm.patch(f"/sheets/{table.tobin.sheet_id}", {"purse": 1000})
    mira, tobin = sit(table, table.mira, "market"), sit(table, table.tobin, "market")
    mira.button("Sell something").click()
    mira.button("Compass").click()
    mira.fill({"gp": 2, "sp": 5})
    mira.button("Put on the market").click()
    tobin.button("Buy Compass").click()
    tobin.button("Pay 2 gp 5 sp").click()
    expect(tobin.region("Wallet")).to_contain_text("can spend7 gp 5 sp")
    expect(mira.region("Wallet")).to_contain_text("+2 gp 5 sp")
    expect(mira.region("For sale")).to_contain_text("The stalls are bare")
    tobin.go_to("Table")
    expect(tobin.item("Compass", "Bag")).to_be_visible()


def test_ingredients_are_set_aside_and_taken_back(table, sit):
    herb = {"item_key": "herb", "display_name": "Herb", "stackable": True, "max_stack_size": 9}
    table.gm.post(f"{table.path}/item-definitions", herb | {"translations": {"de": {"name": "Kraut"}}})
    table.gm.post("/grants", {"to": in_bag(table.mira), "items": [{"item_key": "herb", "quantity": 1}]})
    mira = sit(table, table.mira, "market", locale="de-AT")
    mira.button("Set aside").click()
    mira.fill({"What are you making?": "Tea / 100%?", "Herb": 1})
    mira.button("Set aside", mira.page.get_by_role("dialog")).click()
    mira.region("Crafting").get_by_role("button", name="Take back Tea - 100%?").click()
    mira.go_to("Table")
    mira.choose(mira.item("Herb", "Bag"), "Look closer")
    expect(mira.page.get_by_role("dialog")).to_contain_text("Kraut")


def test_the_gm_speaks_in_a_place_without_a_character_there(table, sit):
    gm = sit(table, table.gm, "market")
    gm.button("Speak in a place").click()
    gm.button("Tavern", gm.page.get_by_role("dialog")).click()
    expect(gm.messages).to_contain_text("Heard by those in Tavern")
    gm.say("The fire gutters.")
    expect(gm.messages).to_contain_text("The fire gutters.")
    (chat,) = [chat for chat in table.mira.list(f"{table.path}/chats") if chat["kind"] == "place"]
    assert [line["content"] for line in table.mira.list(f"/chats/{chat['id']}/messages")] == [
        "The fire gutters."
    ]


def test_slash_commands_whisper_act_and_roll_and_an_unknown_one_asks_first(table, sit):
    mira = sit(table, table.mira)
    mira.say("/me bows")
    expect(mira.messages.locator("em")).to_have_text("Mira bows")
    mira.say("/r (2d1+5[str]-1[load])*1000 climb")
    expect(mira.messages).to_contain_text(re.compile(r"Rolled 6000climb \(2d1\+5\[str\]"))
    mira.say("/sneak past him")
    expect(mira.page.get_by_role("dialog")).to_contain_text("Heard by everyone at the table.")
    mira.button("Cancel").click()
    expect(mira.page.get_by_label("Message", exact=True)).to_have_value("/sneak past him")
    mira.say("/shrug")
    mira.button("Post it").click()
    expect(mira.messages).to_contain_text("/shrug")
    expect(mira.messages).not_to_contain_text("/sneak")
    mira.say("/w Tobin under the mat")
    expect(mira.messages).not_to_contain_text("bows")
    expect(mira.messages).to_contain_text("under the mat")


def test_wearing_takes_one_of_a_stack(table, sit):
    table.gm.post(
        f"{table.path}/item-definitions", {"item_key": "ring", "display_name": "Ring", "max_stack_size": 9}
    )
    table.gm.post("/grants", {"to": in_bag(table.mira), "items": [{"item_key": "ring", "quantity": 5}]})
    mira = sit(table, table.mira)
    mira.choose(mira.region("Bag").get_by_role("button", name="Ring"), "Wear")
    expect(mira.item("Ring", "Outfit")).to_be_visible()
    assert sorted(item["quantity"] for item in table.snapshot()["items"]) == [1, 4]
