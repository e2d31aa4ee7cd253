import re

from playwright.sync_api import expect

from tests.support.arena import Ring, fighter
from tests.support.screens import PHONE
from tests.support.table import in_hand
from tests.support.waiting import wait_until


def grid(screen):
    return screen.page.get_by_role("img", name="The grid")


def test_a_player_fights_the_bot_by_keys(sqlite_server, sit):
    ring = Ring(sqlite_server, prizes=[{"item_key": "helm"}])
    ring.add_item("Sword", in_hand(ring.mira), metadata={"weapon_bonus": 20})
    screen, watcher = sit(ring, ring.mira, "arena"), ring.socket(ring.tobin)
    screen.button("Fight as Mira").click()
    expect(screen.page.get_by_role("timer")).to_have_text(re.compile(r"[45]:\d\d"))
    expect(screen.page.get_by_role("list", name="Fighters")).to_contain_text("Arena bot")

    # One of the two ways out of a corner is always open.
    cells = watcher.wait_for("match.state", status="ACTIVE")["data"]["grid"]["cells"]
    key, cell = ("ArrowDown", "column 1, row 2") if cells[1]["type"] == "wall" else ("d", "column 2, row 1")
    expect(screen.button("Attack")).to_be_visible()
    screen.page.keyboard.press("4")
    screen.page.keyboard.press(key)
    expect(grid(screen)).to_have_accessible_name(re.compile(f"Mira in {cell}"))
    expect(screen.feed).to_contain_text("Mira sealed an action")

    def has_won():
        screen.page.keyboard.press("1")
        return "match.finished" in watcher.names

    wait_until(has_won, "the bot to come and fall", timeout=90)
    expect(screen.region("Last result")).to_contain_text("Mira won")
    expect(screen.region("Last result")).to_contain_text("Earned 5 gp, 3 stamps, Helm")
    expect(screen.region("Leaderboard").get_by_role("listitem")).to_have_text([re.compile(r"1Mira\d{3}")])
    assert ring.wallet(ring.mira) == (1500, 4)
    screen.assert_accessible()


def test_a_player_on_a_phone_collects_by_a_tap_and_sees_a_pause(sqlite_server, sit):
    ring = Ring(sqlite_server)
    screen = sit(ring, ring.mira, "arena", device=PHONE)
    ring.start()
    expect(screen.button("Collect")).to_be_visible()
    node = next(cell for cell in ring.match()["grid"]["cells"] if cell["type"] == "resource")
    side = grid(screen).bounding_box()["width"] / 10
    grid(screen).tap(position={"x": (node["x"] + 0.5) * side, "y": (node["y"] + 0.5) * side})
    expect(screen.page.get_by_role("list", name="Fighters")).to_contain_text("50 pts")
    assert fighter(ring.match(), ring.mira)["position"] == {"x": node["x"], "y": node["y"]}
    screen.assert_fits()
    screen.assert_accessible()

    ring.gm.post(f"{ring.path}/lock", {})
    expect(screen.region("Match")).to_contain_text("Paused")
    expect(screen.button("Defend")).to_be_disabled()


def test_a_gm_sets_the_arena_up(sqlite_server, sit):
    ring = Ring(sqlite_server, enabled=False)
    screen = sit(ring, ring.gm, "arena")
    screen.button("Open the arena").click()
    expect(screen.page.get_by_role("heading", name="The arena is open")).to_be_visible()
    screen.button("Arena settings").click()
    screen.button("Add a prize").click()
    screen.page.get_by_label("Prize 1", exact=True).select_option(label="Helm")
    screen.fill({"Match, in seconds": 60, "The winner's stamps": 1, "Weight 1": 4})
    screen.page.get_by_label("Join the public leaderboard").check()
    screen.assert_accessible()
    screen.button("Save").click()
    expect(screen.page.get_by_role("dialog")).to_be_hidden()
    world = ring.gm.get(ring.path)
    assert world["public_leaderboard"]
    assert world["arena"] == {
        "enabled": True,
        "lobby_seconds": 0,
        "match_seconds": 60,
        "rewards": {"winner": {"money": 500, "stamps": 1}, "survivor": {"money": 200, "stamps": 1}},
        "prizes": [{"item_key": "helm", "weight": 4}],
    }
