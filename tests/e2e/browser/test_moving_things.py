from playwright.sync_api import expect

from tests.support.screens import PHONE, centre
from tests.support.table import in_bag, in_hand, inside


def test_an_item_is_dragged_to_hand_bag_outfit_chest_ground_and_friend(table, sit):
    table.add_item("Cloak")
    chest = table.add_container("Chest", lid={})
    mira, tobin = sit(table, table.mira), sit(table, table.tobin)
    mira.button("Open Chest").click()
    expect(mira.button("Close Chest")).to_be_visible()
    source = "Ground"
    for target in ("Left hand", "Bag", "Outfit"):
        mira.drag(mira.item("Cloak", source), mira.region(target))
        expect(mira.item("Cloak", target)).to_be_visible()
        source = target
    expect(tobin.button("Cloak")).to_have_count(0)

    mira.drag(mira.button("Cloak"), mira.button("Chest"))
    expect(tobin.feed).to_contain_text("Mira put Cloak in Chest.")
    assert [item["name"] for item in table.gm.get(f"/items/{chest['id']}")["contents"]] == ["Cloak"]
    mira.drag(mira.item("Cloak", "Ground"), mira.page.get_by_role("heading", name="In sight"))
    expect(mira.button("Chest")).to_contain_text("Open and empty")
    mira.drag(mira.button("Cloak"), mira.button("Tobin"))
    expect(tobin.item("Cloak", "Right hand")).to_be_visible()
    expect(tobin.feed).to_contain_text("Mira gave Cloak to Tobin.")
    expect(mira.button("Cloak")).to_have_count(0)
    expect(mira.page.get_by_role("menu")).to_have_count(0)


def test_a_refusal_appears_where_the_item_was_dropped(table, sit):
    table.add_item("Lantern")
    for name in ("Sword", "Shield"):
        table.add_item(name, in_hand(table.tobin))
    mira = sit(table, table.mira)
    mira.drag(mira.button("Lantern"), mira.button("Tobin"))
    expect(mira.alert).to_have_text("Tobin has no free hand.")
    assert abs(centre(mira.alert)[1] - centre(mira.button("Tobin"))[1]) < 80
    expect(mira.item("Lantern", "Ground")).to_be_visible()


def test_a_transfer_is_made_by_keyboard_alone(table, sit):
    lantern = table.add_item("Lantern")
    mira = sit(table, table.mira)
    keyboard = mira.page.keyboard
    expect(mira.button("Lantern")).to_be_visible()
    for _ in range(20):
        keyboard.press("Tab")
        if mira.page.evaluate("document.activeElement.ariaLabel") == "Lantern":
            break
    for key in ("Enter", "ArrowDown", "Enter"):
        keyboard.press(key)
    # The focus follows the item, so that the next move starts from there.
    expect(mira.item("Lantern", "Bag")).to_be_focused()
    assert table.holder_of(lantern) == in_bag(table.mira, 0)


def test_a_finger_lifts_an_item_by_holding_it_and_opens_its_menu_by_tapping(table, sit):
    table.add_item("Lantern")
    mira = sit(table, table.mira, device=PHONE)
    devtools = mira.page.context.new_cdp_session(mira.page)

    def touch(phase, *targets):
        points = [dict(zip("xy", centre(target), strict=True)) for target in targets]
        devtools.send("Input.dispatchTouchEvent", {"type": f"touch{phase}", "touchPoints": points})

    touch("Start", mira.button("Lantern"))
    stow = mira.page.get_by_text("Stow", exact=True)
    expect(stow).to_be_visible()
    touch("Move", stow)
    touch("End")
    mira.item("Lantern", "Bag").tap()
    mira.page.get_by_role("menuitem", name="Drop").tap()
    expect(mira.item("Lantern", "Ground")).to_be_visible()


def test_a_stack_is_split_by_its_menu_and_merged_by_dragging(table, sit):
    arrow = {"item_key": "arrow", "display_name": "Arrow", "stackable": True, "max_stack_size": 50}
    table.gm.post(f"{table.path}/item-definitions", arrow)
    table.gm.post("/grants", {"to": in_bag(table.mira), "items": [{"item_key": "arrow", "quantity": 12}]})
    mira = sit(table, table.mira)
    mira.choose(mira.button("Arrow \u00d712"), "Split…")
    mira.fill({"How many": 5})
    mira.button("Split").click()
    mira.drag(mira.item("Arrow \u00d75", "Bag"), mira.item("Arrow \u00d77", "Bag"))
    expect(mira.item("Arrow \u00d712", "Bag")).to_be_visible()


def test_travel_brings_the_next_place_into_sight(table, sit):
    cellar = table.add_place("Cellar")
    barrel = table.add_container("Barrel", {"type": "place", "id": cellar["id"]})
    table.add_item("Apple", inside(barrel))
    mira, tobin = sit(table, table.mira), sit(table, table.tobin)
    mira.button("Travel").click()
    mira.button("Cellar").click()
    expect(mira.item("Apple", "Cellar")).to_be_visible()
    expect(tobin.page.get_by_text("Nobody but Tobin.")).to_be_visible()


def test_a_sprung_trap_shows_a_banner_until_the_gm_resumes_play(table, sit):
    table.add_container("Coffer", lid={"freeze_on_open": "place"})
    mira, gm = sit(table, table.mira), sit(table, table.gm, "market")
    mira.button("Open Coffer").click()
    expect(mira.region("Notices")).to_contain_text("Tavern is frozen.")
    expect(gm.region("Notices")).to_contain_text("Mira sprang a trap by opening Coffer!")
    mira.choose(mira.button("Coffer"), "Take")
    expect(mira.alert).to_be_visible()
    expect(gm.button("Resume play")).to_have_count(0)
    gm.page.get_by_role("link", name="Make your ruling").click()
    gm.item("Resume play", "Awaiting your ruling").click()
    expect(mira.region("Notices")).to_be_empty()


def test_whoever_reaches_for_an_item_second_is_told_that_it_is_gone(table, sit):
    gem = table.add_item("Gem")
    mira = sit(table, table.mira)
    mira.expect_errors("status of 404")
    mira.lift(mira.button("Gem"))
    table.move(table.tobin, gem, in_bag(table.tobin))
    expect(mira.button("Gem")).to_have_count(0)
    mira.drop_on(mira.region("Left hand"))
    expect(mira.alert).to_contain_text("Too late: Gem")
