import re
import secrets

import pytest
from playwright.sync_api import expect

from tests.support.demo import demo_links
from tests.support.providers import GitHub
from tests.support.screens import HOME_NETWORK_NAME
from tests.support.table import Table


@pytest.fixture
def email():
    return f"{secrets.token_hex(6)}@example.org"


def test_a_newcomer_makes_a_world_and_finds_it_again_after_signing_out(open_screen, email):
    gm = open_screen()
    gm.register("Ada", email)
    gm.button("New world").click()
    gm.fill({"Name": "The Salt Road"})
    gm.button("Create world").click()
    gm.wait_until_live()
    gm.page.get_by_role("link", name="Catalogue").click()
    expect(gm.button("Give Acid")).to_be_visible()
    assert gm.page.evaluate("document.cookie") == ""
    assert "eyJ" not in gm.page.evaluate("JSON.stringify([localStorage, sessionStorage])")

    gm.choose(gm.button("Account: Ada"), "Sign out")
    gm.fill({"Email": email, "Password": "not the password"})
    gm.button("Sign in").click()
    expect(gm.alert).to_contain_text("password")
    gm.fill({"Password": "correct horse battery"})
    gm.button("Sign in").click()
    expect(gm.page.get_by_role("link", name="The Salt Road")).to_be_visible()


def test_an_invitation_leads_to_the_table_over_plain_http_under_another_name(table, open_screen, sit, email):
    url = f"http://{HOME_NETWORK_NAME}:{table.server.port}"
    token = table.gm.post(f"{table.path}/invitations", {})["token"]
    gm = sit(table, table.gm, "market")
    guest = open_screen(path=f"/join/{token}", url=url)
    assert guest.page.evaluate("[isSecureContext, 'randomUUID' in crypto]") == [False, False]
    expect(guest.page.get_by_role("heading", level=1)).to_have_text("You are invited to play in Test world")
    guest.register("Bram", email)
    expect(guest.page.get_by_text("You have no character yet")).to_be_visible()
    expect(gm.region("Notices")).to_contain_text("Bram has no character yet")

    bram = table.server.caller().post("/auth/login", {"email": email, "password": "correct horse battery"})
    character = table.add_character("Wren")
    table.gm.patch(f"/characters/{character['id']}", {"user_id": bram["user"]["id"]})
    table.add_item("Lantern")
    guest.choose(guest.item("Lantern", "Ground"), "Take")
    expect(guest.item("Lantern", "Right hand")).to_be_visible()
    expect(gm.region("Notices")).not_to_contain_text("Bram")


def test_an_invited_guest_signs_in_with_a_provider_and_lands_at_the_table(start_server, open_screen):
    with GitHub() as github:
        github.account, github.emails = {"id": 7, "login": "wren", "name": "Wren"}, []
        flags = ["--github-url", github.url, "--github-client-id", github.client_id]
        secret = {"WORLDKEEP_GITHUB_CLIENT_SECRET": github.client_secret}
        table = Table(start_server(*flags, "--registration", "invitation", env=secret))
        guest = open_screen(path=table.gm.post(f"{table.path}/invitations", {})["url"])
        guest.page.get_by_role("link", name="Continue with GitHub").click()
        expect(guest.page.get_by_text("You have no character yet")).to_be_visible()
    guest.choose(guest.button("Account: Wren"), "How you sign in")
    expect(guest.page.get_by_role("dialog")).to_contain_text("GitHubLinked")


def test_a_revoked_invitation_says_to_ask_for_another(table, open_screen):
    invitation = table.gm.post(f"{table.path}/invitations", {})
    table.gm.post(f"/invitations/{invitation['id']}/revoke", {})
    guest = open_screen(table.server.user(), invitation["url"])
    expect(guest.page.get_by_text("Ask your GM for a new link")).to_be_visible()


def test_a_demo_link_seats_its_player_and_leaves_no_secret_in_the_address(demo_server, open_screen):
    player = open_screen(path=demo_links(demo_server)[1], url=demo_server.url)
    expect(player.region("Bag")).to_be_visible()
    expect(player.page).to_have_url(re.compile(r"/play/[\w-]+$"))


def test_a_tab_follows_when_another_signs_in_as_someone_else(demo_server, open_screen):
    gm_link, player_link, _ = demo_links(demo_server)
    first = open_screen(path=gm_link, url=demo_server.url)
    gm_tab = first.page.get_by_role("link", name="GM screen")
    expect(gm_tab).to_be_visible()
    first.page.context.new_page().goto(player_link)
    expect(first.page.get_by_text("Another tab signed in as")).to_be_visible()
    expect(first.region("Bag")).to_be_visible()
    expect(gm_tab).to_have_count(0)


def test_a_tab_that_has_not_heard_of_a_new_sign_in_does_nothing_as_the_new_user(sqlite_table, sit):
    table = sqlite_table
    table.add_item("Lantern")
    mira = sit(table, table.mira)
    context = mira.page.context
    context.add_cookies(sit(table, table.gm).page.context.cookies())
    mira.choose(mira.item("Lantern", "Ground"), "Take")
    expect(mira.alert).to_have_text("This browser is now signed in as someone else.")
    expect(mira.item("Lantern", "Ground")).to_be_visible()


def test_a_lapsed_access_token_is_refreshed_unnoticed(table, sit):
    table.add_item("Lantern")
    mira = sit(table, table.mira)
    mira.page.context.clear_cookies(name="worldkeep_access")
    mira.choose(mira.item("Lantern", "Ground"), "Take")
    expect(mira.item("Lantern", "Right hand")).to_be_visible()
    expect(mira.alert).to_have_count(0)


def test_someone_removed_or_signed_out_elsewhere_is_shown_out(table, sit):
    mira, tobin = sit(table, table.mira), sit(table, table.tobin)
    mira.expect_errors("status of 404")
    table.gm.delete(f"{table.path}/members/{table.mira.id}")
    table.tobin.post("/auth/logout", {"everywhere": True})
    expect(mira.page.get_by_text("This world is closed to you")).to_be_visible()
    expect(tobin.button("Sign in")).to_be_visible()


def test_an_exported_world_imports_as_a_new_one(table, open_screen):
    gm = open_screen(table.gm)
    with gm.page.expect_download() as download:
        gm.choose(gm.button("More for Test world"), "Export")
    gm.button("Import").click()
    gm.page.get_by_label("Archive").set_input_files(download.value.path())
    gm.button("Import", gm.page.get_by_role("dialog")).click()
    gm.wait_until_live()
    (copy,) = [world for world in table.gm.list("/worlds") if world["id"] != table.id]
    assert copy["id"] in gm.page.url
    assert [place["name"] for place in table.gm.list(f"/worlds/{copy['id']}/places")] == ["Tavern"]
