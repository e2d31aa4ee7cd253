"""Plays a few minutes of the demo in a browser, and keeps the pictures that the manual shows."""

import io
import shutil
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from server.ops.demo.village import CELLAR, MIRA, ODO, TOBIN
from tests.support.demo import demo_links
from tests.support.gm_screens import dialog, section, timeline
from tests.support.models import ModelStandIn
from tests.support.processes import ROOT
from tests.support.screens import LAPTOP, PHONE, Screen
from tests.support.servers import Server
from tests.support.waiting import PATIENCE_SECONDS

FOLDER = ROOT / "docs" / "images"
MOST_BYTES = 64_000
PRICE_LIST = b"""Name,Cost,Weight,Type
Boat hook,8 sp,4 lb.,Tool
Oilskin coat,3 gp,3 lb.,Clothing
Smoked eel,4 cp,1/2 lb.,Food
Passage to the mainland,varies,-,Service
"""


def keep(screen, name, part=None):
    """Saves the window, or one part of it, at the best quality that fits the size."""
    screen.page.mouse.move(0, 0)
    # Icons and portraits are fetched after the page is drawn.
    screen.page.wait_for_timeout(700)
    picture = Image.open(io.BytesIO((part or screen.page).screenshot(animations="disabled"))).convert("RGB")
    path = FOLDER / f"{name}.webp"
    for quality in range(90, 30, -10):
        picture.save(path, quality=quality)
        if path.stat().st_size <= MOST_BYTES:
            break
    print(path.relative_to(ROOT), f"{path.stat().st_size // 1000} kB")


def keep_dialog(screen, name):
    keep(screen, name, dialog(screen))
    screen.page.keyboard.press("Escape")


def in_the_inn(gm, mira, tobin):
    keep(tobin, "phone-table")
    gm.say("The door bangs shut behind you. Every head turns.")
    mira.say("/roll d20+5 perception")
    mira.choose(mira.button("Storm lantern"), "Take")
    expect(mira.item("Storm lantern", "Right hand")).to_be_visible()
    mira.page.locator("main *").evaluate_all("(boxes) => boxes.forEach((box) => box.scrollTo(0, 0))")
    keep(mira, "table")
    keep(gm, "gm-screen")

    expect(tobin.page.get_by_text(f"{MIRA} rolled")).to_be_hidden()
    tobin.go_to("Chat")
    tobin.say("/me shakes the rain from his cloak")
    expect(tobin.messages).to_contain_text("shakes the rain")
    keep(tobin, "phone-chat")
    tobin.go_to("Table")


def trading(mira, tobin):
    tobin.button(f"Browse {ODO}'s shop").tap()
    dialog(tobin).get_by_role("button", name="Buy Torch").tap()
    expect(tobin.page.get_by_role("status", name="Cart")).to_contain_text("You pay")
    keep(tobin, "phone-shop")
    tobin.button("Make the deal").tap()
    expect(tobin.page.get_by_text("It is a deal.")).to_be_visible()
    tobin.page.keyboard.press("Escape")

    mira.choose(mira.button(TOBIN), "Trade…")
    mira.button("Offer Gutting knife").click()
    keep_dialog(mira, "offer")
    mira.go_to("Market")
    expect(mira.button("Sell something")).to_be_visible()
    keep(mira, "market")


def in_the_cellar(tobin):
    tobin.button("Travel").tap()
    dialog(tobin).get_by_role("button", name=CELLAR).tap()
    expect(tobin.button("Sea chest")).to_be_visible()
    expect(tobin.page.get_by_text("It is a deal.")).to_be_hidden()
    keep(tobin, "phone-loot")


def behind_the_screen(gm):
    gm.choose(gm.button("Apple tart"), "Hide…")
    dialog(gm).get_by_role("slider").fill("4")
    expect(dialog(gm)).to_contain_text(f"{MIRA} would notice it")
    keep_dialog(gm, "hiding")

    gm.choose(gm.button(ODO), "Let a model play them…")
    expect(gm.button("Switch on")).to_be_visible()
    keep_dialog(gm, "npc")

    section(gm, "Loot")
    gm.choose(gm.button("More for A smuggler's pockets"), "Edit…")
    keep_dialog(gm, "loot-table")

    section(gm, "Catalogue")
    gm.button("Import or export").click()
    file = {"name": "chandler.csv", "mimeType": "text/csv", "buffer": PRICE_LIST}
    gm.page.get_by_label("File to import").set_input_files(file)
    expect(gm.region("Preview")).to_be_visible()
    keep_dialog(gm, "import")

    section(gm, "History")
    expect(timeline(gm)).to_contain_text("Storm lantern")
    keep(gm, "history")


def in_the_arena(gm, mira):
    gm.go_to("Arena")
    gm.button("Arena settings").click()
    gm.fill({"Lobby, in seconds": 0})
    gm.button("Save").click()
    expect(dialog(gm)).to_have_count(0)
    mira.go_to("Arena")
    mira.button(f"Fight as {MIRA}").click()
    expect(mira.button("Attack")).to_be_visible()
    keep(mira, "arena")


def sit(browser, link, device):
    screen = Screen(browser.new_context(reduced_motion="reduce", locale="en-GB", **device))
    screen.page.goto(link)
    screen.wait_until_live()
    return screen


def main():
    program = next(filter(None, map(shutil.which, ("chromium-headless-shell", "chromium"))), None)
    if not program:
        sys.exit("Chromium is not on PATH.")
    expect.set_options(timeout=PATIENCE_SECONDS * 1000)
    flags = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-gpu", "--no-proxy-server"]
    with (
        tempfile.TemporaryDirectory() as folder,
        ModelStandIn() as model,
        Server(Path(folder), "--demo", *model.flags, dev=False) as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=program, args=flags)
        seats = zip(demo_links(server), (LAPTOP, LAPTOP, PHONE), strict=True)
        gm, mira, tobin = (sit(browser, link, device) for link, device in seats)
        in_the_inn(gm, mira, tobin)
        trading(mira, tobin)
        in_the_cellar(tobin)
        behind_the_screen(gm)
        in_the_arena(gm, mira)


if __name__ == "__main__":
    main()
