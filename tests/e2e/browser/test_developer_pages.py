"""The API explorer, and the example page. This browser can reach no other host."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.support.demo import demo_users
from tests.support.processes import ROOT


def test_the_explorer_sends_a_request_as_whoever_is_signed_in(table, open_screen):
    page = open_screen(table.gm, "/docs#/worlds/list_worlds").page
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text(table.id)


@pytest.fixture
def examples_url():
    handler = partial(SimpleHTTPRequestHandler, directory=ROOT / "client_examples")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as files:
        threading.Thread(target=files.serve_forever, args=[0.02], daemon=True).start()
        yield f"http://127.0.0.1:{files.server_port}"
        files.shutdown()


def test_the_example_page_follows_the_demo_across_a_restart_until_it_is_revoked(
    browser, start_server, examples_url
):
    server = start_server("--demo", "--cors-origin", examples_url)
    gm = demo_users(server)[0]
    world = f"/worlds/{gm.list('/worlds')[0]['id']}"
    odo = next(each for each in gm.list(f"{world}/characters") if each["type"] == "NPC")
    agent = gm.post(f"{world}/agents", {"name": "Window", "scopes": ["read"], "character_ids": [odo["id"]]})
    inn, markup = {"type": "place", "id": odo["current_place_id"]}, "<img src=x onerror=alert(1)>"
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{examples_url}/follow.html")
        page.get_by_label("Server").fill(server.url)
        page.get_by_label("Agent token").fill(agent["token"])
        page.get_by_role("button").click()
        expect(page.locator("#items")).to_contain_text("Storm lantern")
        item = gm.post(f"{world}/items", {"name": markup, "type": "misc", "holder": inn})
        expect(page.locator("#items")).to_contain_text(markup)
        server.restart()
        gm.delete(f"/items/{item['id']}")
        expect(page.locator("#feed li")).to_have_text([f"item.deleted {markup}", f"item.created {markup}"])
        expect(page.locator("#items")).not_to_contain_text(markup)
        gm.delete(f"{world}/agents/{agent['id']}")
        expect(page.get_by_role("status")).to_contain_text("revoked")
