from concurrent.futures import ThreadPoolExecutor

from playwright.sync_api import expect

from tests.support.screens import SERVER_AWAY
from tests.support.table import Table, in_hand


def test_play_goes_on_across_a_restart_without_a_reload(start_server, sit):
    table = Table(start_server())
    table.add_item("Lantern")
    mira, tobin = sit(table, table.mira), sit(table, table.tobin)
    for screen in (mira, tobin):
        screen.expect_errors(SERVER_AWAY)
    tobin.fill({"Message": "Half a thought"})

    table.server.kill()
    expect(mira.region("Notices")).to_contain_text("The server is out of reach")
    mira.choose(mira.item("Lantern", "Ground"), "Take")
    table.server.start()
    table.add_item("Rope")

    expect(mira.item("Lantern", "Right hand")).to_be_visible()
    expect(tobin.item("Rope", "Ground")).to_be_visible()
    # Only a resumed stream tells of the event; a new snapshot would just lack the lantern.
    expect(tobin.feed.get_by_text("Mira took Lantern.")).to_have_count(1)
    expect(tobin.page.get_by_label("Message", exact=True)).to_have_value("Half a thought")
    tobin.wait_until_live()


def test_a_command_whose_answer_is_lost_is_retried_and_acts_once(table, sit):
    table.add_item("Lantern")
    mira = sit(table, table.mira)
    mira.expect_errors(SERVER_AWAY)

    def lose_the_answer(route):
        assert route.fetch().ok
        route.abort()

    mira.page.route("**/transfers", lose_the_answer, times=1)
    with mira.page.expect_response("**/transfers") as retry:
        mira.choose(mira.item("Lantern", "Ground"), "Take")
    assert retry.value.status == 200
    assert retry.value.headers["idempotent-replayed"] == "true"
    expect(mira.feed.get_by_text("Mira took Lantern.")).to_have_count(1)


def test_arriving_events_break_no_drag_and_wipe_no_form(table, sit):
    table.add_item("Lantern")
    mira = sit(table, table.mira)
    mira.lift(mira.button("Lantern"))
    table.add_item("Anvil")
    table.add_item("Dagger", in_hand(table.mira, "right"))
    expect(mira.item("Dagger", "Right hand")).to_be_visible()
    mira.drop_on(mira.region("Left hand"))
    expect(mira.item("Lantern", "Left hand")).to_be_visible()

    mira.button("Sheet").click()
    mira.button("Edit sheet").click()
    mira.fill({"Name": "Mira the Bold"})
    table.gm.patch(f"/sheets/{table.mira.sheet_id}", {"attributes": {"luck": 3}, "purse": 700})
    expect(mira.page.get_by_text("7 gp")).to_be_visible()
    mira.expect_errors("status of 422")
    mira.fill({"Picture address": "javascript:alert(1)"})
    mira.button("Save").click()
    expect(mira.alert).to_contain_text("Picture address: ")
    mira.fill({"Picture address": ""})
    mira.button("Save").click()
    expect(mira.region("Mira the Bold")).to_be_visible()
    assert table.gm.get(f"/sheets/{table.mira.sheet_id}")["attributes"] == {"luck": 3}


def test_a_place_of_2000_items_draws_only_what_is_in_view_and_can_be_searched(table, sit):
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(table.add_item, [f"Pebble {number}" for number in range(1, 2001)]))
    mira = sit(table, table.mira)
    rows = mira.region("Ground").get_by_role("listitem")
    expect(rows.first).to_have_attribute("aria-setsize", "2000")
    assert rows.count() < 50

    rows.first.hover()
    mira.page.mouse.wheel(0, 200_000)
    expect(mira.button("Pebble 2000")).to_be_in_viewport()
    assert rows.count() < 50

    mira.fill({"Search things in sight": "pebble 1234"})
    expect(rows).to_have_count(1)
    mira.choose(mira.button("Pebble 1234"), "Take")
    expect(mira.item("Pebble 1234", "Right hand")).to_be_visible()


def test_a_socket_that_falls_silent_is_given_up_and_the_missed_events_follow(table, open_screen):
    mira = open_screen(table.mira)
    sockets = []

    def relay(socket):
        server = socket.connect_to_server()
        sockets.append(server)
        server.on_message(lambda message: server in sockets and socket.send(message))

    mira.page.route_web_socket("**/ws?*", relay)
    mira.page.clock.install()
    mira.page.goto(f"/play/{table.id}")
    mira.wait_until_live()
    sockets.clear()
    table.add_item("Lantern")
    mira.page.clock.run_for("00:40")
    expect(mira.feed).to_contain_text("Lantern appeared.")
    assert sockets


def test_a_large_snapshot_comes_in_parts_and_is_searched_best_first(table, sit):
    for name in ("Earring", "Signet ring", "Épée", *(f"Tome {number}" for number in range(14))):
        table.add_item(name, description="📜" * 4000)
    mira = sit(table, table.mira)
    search = mira.region("Ground").get_by_role("searchbox")
    rows = mira.region("Ground").get_by_role("listitem")
    search.fill("ring ")
    expect(rows).to_contain_text(["Signet ring", "Earring"])
    search.fill("epee")
    expect(rows).to_have_count(1)
    expect(mira.item("Épée", "Ground")).to_be_visible()


def test_a_page_whose_code_cannot_be_fetched_says_so_and_recovers(table, sit):
    mira = sit(table, table.mira)
    mira.expect_errors(SERVER_AWAY)
    mira.page.route("**/assets/*.js", lambda route: route.abort())
    mira.go_to("Market")
    expect(mira.alert).to_contain_text("has been upgraded since this page was opened")
    mira.page.unroute("**/assets/*.js")
    mira.button("Try again").click()
    mira.wait_until_live()
    expect(mira.page.get_by_role("main").get_by_role("region").first).to_be_visible()
    expect(mira.alert).to_have_count(0)
