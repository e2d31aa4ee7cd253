"""A new GM prepares an evening and two guests play it, through the interface alone and within a budget."""

import re
from collections import Counter

from playwright.sync_api import expect

from tests.support.gm_screens import dialog
from tests.support.screens import HOME_NETWORK_NAME, PHONE

PREPARING = {"world": 8, "places": 7, "chest": 14, "goblins": 14, "shop from a list": 8, "players": 14}
ALL_PREPARING = 65
BUDGETS = {
    **PREPARING,
    "shop picked one by one": 22,
    "joining": 3,
    "joining by laptop": 3,
    "buying and selling": 9,
    "defeating": 5,
    "looting": 6,
    "sharing": 4,
    "ruling": 1,
    "filling both hands": 4,
    "giving": 3,
    "accepting": 1,
}
GEAR = ("Shortsword", "Shield", "Helmet", "Sausage")

# The page counts for itself, so that no step can go uncounted. A filled field counts once.
COUNTING = """
let field;
const isTyped = (target) => target.matches("select, textarea, input:not([type=checkbox])");
const listen = (name, counts) => addEventListener(name, (event) => counts(event) && countAction(), true);
listen("pointerdown", () => !(field = undefined));
listen("keydown", () => !(field = undefined));
listen("input", ({ target }) => isTyped(target) && field !== target && (field = target));
"""


class Tally:
    """Every click, tap, key and filled field on the screens that it watches, by the step they belong to."""

    def __init__(self):
        self.counts, self._step, self._screens = Counter(), None, []

    def watch(self, screen):
        screen.page.expose_function("countAction", self.count)
        screen.page.evaluate(f"() => {{{COUNTING}}}")
        self._screens.append(screen)
        return screen

    def count(self):
        self.counts[self._step] += 1

    def begin(self, step):
        for screen in self._screens:
            # A page reports in order, so its answer comes after all that it has counted.
            screen.page.evaluate("0")
        self._step = step


def fill(screen, fields):
    for label, value in fields.items():
        if value is True:
            dialog(screen).get_by_role("checkbox", name=label).check()
        else:
            dialog(screen).get_by_label(label, exact=True).fill(str(value))


def pick(screen, label, option):
    dialog(screen).get_by_label(label, exact=True).select_option(label=option)


def finish(screen, button):
    screen.button(button, dialog(screen)).click()
    expect(screen.page.get_by_role("dialog")).to_have_count(0)


def follow(screen, name):
    screen.page.get_by_role("link", name=name).click()


def tap_menu(phone, opener, entry):
    opener.tap()
    phone.page.get_by_role("menuitem", name=entry, exact=True).tap()


def look(screen):
    screen.assert_fits()
    screen.assert_accessible()


def prepare(gm, tally):
    tally.begin("world")
    gm.register("Morgan", "morgan@example.org")
    gm.button("New world").click()
    fill(gm, {"Name": "The Marches"})
    finish(gm, "Create world")

    tally.begin("places")
    gm.button("Make the first place").click()
    for name in ("Village", "Forest"):
        fill(gm, {"Name": name})
        gm.button("Create and add another").click()
        expect(dialog(gm).get_by_label("Name", exact=True)).to_have_value("")
    fill(gm, {"Name": "Cave"})
    look(gm)
    finish(gm, "Create place")

    tally.begin("chest")
    gm.item("New item", "Cave").click()
    fill(gm, {"Name": "Chest", "It is a container": True, "Locked": True, "gp": 230})
    finish(gm, "Create item")
    gm.choose(gm.item("Chest", "Things"), "New item inside…")
    fill(
        gm, {"Name": "Ring of Wishes", "Visibility": 2, "Unidentified": True, "Players see it as": "Tin band"}
    )
    finish(gm, "Create item")

    tally.begin("goblins")
    gm.button("New character").click()
    for name in GEAR:
        fill(gm, {"Add from the catalogue": name})
        gm.page.keyboard.press("Enter")
    fill(gm, {"Name": "Goblin", "How many": 3, "sp": 5})
    finish(gm, "Create character")

    tally.begin("shop from a list")
    follow(gm, "Village")
    gm.item("New shop", "Village").click()
    fill(gm, {"Shopkeeper's name": "Hesper"})
    pick(gm, "Add the wares of a stock list", "Stock: general store")
    finish(gm, "Open the shop")

    tally.begin("shop picked one by one")
    gm.button("New shop").click()
    fill(gm, {"Shopkeeper's name": "Brand"})
    pick(gm, "Category", "Weapon")
    for row in range(15):
        dialog(gm).get_by_role("list", name="The catalogue").locator(
            f"[aria-posinset='{row + 1}'] button"
        ).click()
    expect(gm.region("Wares").get_by_role("listitem")).to_have_count(15)
    finish(gm, "Open the shop")

    tally.begin("players")
    follow(gm, re.compile("^Players$"))
    gm.button("Invite").click()
    gm.button("Make a link").click()
    link = gm.page.get_by_label("Invitation link").input_value()
    finish(gm, "Done")
    return link


def test_an_evening_is_prepared_and_played_within_its_budget(start_server, open_screen):
    url, tally = f"http://{HOME_NETWORK_NAME}:{start_server().port}", Tally()
    gm = tally.watch(open_screen(url=url))
    link = prepare(gm, tally)

    def join(step, name, kit, **options):
        tally.begin(step)
        player = tally.watch(open_screen(path=link, url=url, **options))
        tally.count()  # The scan of the code.
        player.fill({"Your name": name})
        player.button("Join").click()
        tally.begin("players")
        gm.button(f"Give a character to {name}").click()
        fill(gm, {"Name": name})
        pick(gm, "Starting kit", kit)
        finish(gm, "Create character")
        expect(player.region("Village")).to_be_visible()
        return player

    ash = join("joining", "Ash", "Kit: rogue", device=PHONE)
    bram = join("joining by laptop", "Bram", "Kit: fighter")
    assert ash.page.evaluate("[isSecureContext, innerWidth, location.hostname]") == [
        False,
        390,
        HOME_NETWORK_NAME,
    ]
    look(ash)

    tally.begin("buying and selling")
    ash.button("Browse Hesper's shop").tap()
    ash.button("Buy Arrow").tap()
    fill(ash, {"How many of Arrow": 5})
    ash.button("Buy Rope").tap()
    ash.button("Sell", dialog(ash)).tap()
    ash.button("Sell Dagger").tap()
    ash.button("One fewer of Dagger").tap()
    expect(dialog(ash)).to_contain_text("You pay 2 sp 5 cp")
    look(ash)
    ash.button("Make the deal").tap()
    expect(dialog(ash)).to_contain_text("Your cart is empty.")
    ash.button("Close", dialog(ash)).tap()
    for name in ("Arrow \u00d75", "Rope", "Dagger"):
        expect(ash.item(name, "Bag")).to_be_visible()

    tally.begin("defeating")
    follow(gm, re.compile("^Places$"))
    follow(gm, "Cave")
    gm.item("Defeat…", "Cave").click()
    gm.button("Tick all").click()
    finish(gm, "Defeat")

    tally.begin("looting")
    ash.button("Travel").tap()
    ash.button("Cave", dialog(ash)).tap()
    ash.button("Loot the bodies").tap()
    expect(ash.region("Ground").get_by_text("Nothing left to take")).to_have_count(3)
    expect(ash.item("Shortsword", "Bag")).to_have_count(3)
    hauls = gm.feed.get_by_text(re.compile("^Ash took "))
    expect(hauls).to_contain_text(["5 sp"] * 3)
    expect(hauls).to_have_count(3)
    bram.button("Travel").click()
    bram.button("Cave", dialog(bram)).click()

    tally.begin("sharing")
    tap_menu(ash, ash.item("Chest", "Ground"), "Force the lock")
    tally.begin("ruling")
    expect(gm.region("Notices")).to_contain_text("Cave is frozen.")
    expect(gm.button("Resume play")).to_have_count(0)
    gm.button("The lock breaks").click()
    expect(ash.page.get_by_text("The lock of Chest gives way!")).to_be_in_viewport()
    tally.begin("sharing")
    look(ash)
    ash.button("Share 230 gp").tap()
    finish(ash, "Share")
    expect(bram.feed).to_contain_text("Ash shared out coins: 115 gp each.")
    expect(ash.page.get_by_text(re.compile("Tin band|Wishes"))).to_have_count(0)

    tally.begin("filling both hands")
    for name in ("Longsword", "Shield"):
        bram.choose(bram.item(name, "Bag"), "Hold")
        expect(bram.item(name, "Bag")).to_have_count(0)
    tally.begin("giving")
    tap_menu(ash, ash.item("Rope", "Bag"), "Give to Bram")
    tally.begin("accepting")
    bram.item("Accept", "Notices").click()
    expect(bram.item("Rope", "Bag")).to_be_visible()

    tally.begin(None)
    counts = tally.counts
    assert set(counts) == set(BUDGETS)
    assert {step: count for step, count in counts.items() if count > BUDGETS[step]} == {}
    assert sum(counts[step] for step in PREPARING) <= ALL_PREPARING
