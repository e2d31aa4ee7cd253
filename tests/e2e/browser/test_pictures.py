import json
import subprocess

from playwright.sync_api import expect

from server.api.web import BUNDLE
from tests.support.pictures import phone_photo
from tests.support.processes import ROOT
from tests.support.screens import PHONE
from tests.support.table import in_bag

FITTING = {
    "Sword key": "key",
    "Key to the chest": "key",
    "Clé du coffre": "key",
    "Potion of giant strength": "round-potion",
    "Potion de soins": "health-potion",
    "Acid (vial)": "fizzing-flask",
    "Empty vial": "vial",
    "Case, map or scroll": "tied-scroll",
    "Block and tackle": "pulley-hook",
    "Ring Mail": "chain-mail",
    "Thieves' Tools": "lockpicks",
    "Épée longue +1": "broadsword",
    "Sac à dos": "backpack",
    "Flèches (20)": "arrow-cluster",
    "Torches": "torch",
    "Moonblade": "broadsword",
    "Heap of coins": "two-coins",
    "Pièces d'or": "two-coins",
    "Goblin's body": "chalk-outline-murder",
    "constructor": "cardboard-box-closed",
}


def run_on_icon_choice(expression):
    """The value of a JavaScript expression that uses the browser's own module."""
    web = ROOT / "clients" / "web"
    source = f"""import {{ lookOf, searchIcons, FALLBACK }} from "./src/pictures/icon-choice";
        console.log(JSON.stringify({expression}));"""
    options = {"cwd": web, "capture_output": True, "encoding": "utf-8", "check": True}
    script = subprocess.run([web / "node_modules/.bin/esbuild", "--bundle"], input=source, **options).stdout
    return json.loads(subprocess.run(["node"], input=script, **options).stdout)


def icons_for(names):
    return run_on_icon_choice(f"{json.dumps(names)}.map((name) => lookOf({{ name }}).icon)")


def test_names_pick_icons_that_exist():
    assert dict(zip(FITTING, icons_for(list(FITTING)), strict=True)) == FITTING
    suggested = run_on_icon_choice("[FALLBACK.icon, ...searchIcons([], '')]")
    assert set(suggested) - set(json.loads((BUNDLE / "icons.json").read_bytes())) == set()


def test_every_srd_name_gets_an_icon(srd_equipment_path):
    names = [item["name"] for item in json.loads(srd_equipment_path.read_bytes())]
    picked = zip(names, icons_for(names), strict=True)
    assert [name for name, icon in picked if icon == "cardboard-box-closed"] == []


def test_a_player_sets_a_portrait_and_an_icon_on_a_phone(table, sit):
    item = table.add_item("Lantern", in_bag(table.mira))
    table.gm.post(f"/characters/{table.add_character('Cook')['id']}/defeat", {})
    mira = sit(table, table.mira, device=PHONE)
    page = mira.page

    def choose(content):
        with page.expect_file_chooser() as chooser:
            mira.button("Change portrait").tap()
        chooser.value.set_files({"name": "me.jpg", "mimeType": "image/jpeg", "buffer": content})

    mira.expect_errors("422")
    choose(b"<svg/>")
    expect(mira.alert).to_contain_text("is an SVG drawing")
    choose(phone_photo())
    expect(page.locator(".portrait img")).to_have_js_property("naturalHeight", 256)
    fetched = page.evaluate("performance.getEntriesByType('resource').map(({ name }) => name)")
    assert {name.partition("/icons/")[2] for name in fetched} == {
        "",
        "old-lantern.svg",
        "chalk-outline-murder.svg",
    }

    page.locator(".character").get_by_role("button", name="Lantern").first.tap()
    page.get_by_role("menuitem", name="Look closer").tap()
    mira.button("Edit").tap()
    mira.button("Choose an icon").tap()
    page.get_by_label("Search icons").fill("pumpkin")
    expect(mira.button("pumpkin lantern")).to_be_visible()
    mira.assert_accessible()
    mira.assert_fits()
    mira.button("pumpkin lantern").tap()
    mira.button("Save").tap()
    expect(page.locator(".character [style*='pumpkin-lantern']")).to_be_visible()
    assert table.gm.get(f"/items/{item['id']}")["icon"] == "pumpkin-lantern"
