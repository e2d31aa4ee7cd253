import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from server.api.web import BUNDLE
from tests.support.screens import HOME_NETWORK_NAME, LAPTOP, Screen
from tests.support.waiting import PATIENCE_SECONDS

expect.set_options(timeout=PATIENCE_SECONDS * 1000)


# Not for the session: while Playwright runs it holds this thread's event loop, which other tests need.
@pytest.fixture(scope="package")
def browser():
    # The shell is the same engine without the browser's own windows, which cost seconds for each profile.
    names = ("chromium-headless-shell", "chromium", "chromium-browser")
    program = next(filter(None, map(shutil.which, names)), None)
    if not program:
        pytest.skip("Chromium is not on PATH")
    assert (BUNDLE / "index.html").exists(), "The browser client is not built. Run scripts/setup."
    # One test name leads to loopback, and no other name leads anywhere.
    hosts = f"--host-resolver-rules=MAP {HOME_NETWORK_NAME} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(
            executable_path=program, args=[hosts, "--disable-gpu", "--no-proxy-server"]
        )
        yield chromium
        chromium.close()


@pytest.fixture
def open_screen(browser, sqlite_server):
    """Opens a path in a browser profile of its own, signed in as `user` if one is given.

    A console error on any screen fails the test.
    """
    screens = []

    def open_screen(user=None, path="/", *, url=None, device=LAPTOP, **options):
        url = url or (user.server if user else sqlite_server).url
        screen = Screen(browser.new_context(base_url=url, reduced_motion="reduce", **device, **options))
        screens.append(screen)
        if user:
            screen.sign_in_as(user, url)
        screen.page.goto(path)
        return screen

    yield open_screen
    for screen in screens:
        screen.page.context.close()
    assert [error for screen in screens for error in screen.errors] == []


@pytest.fixture
def table(sqlite_table):
    return sqlite_table


@pytest.fixture
def sit(open_screen):
    """Opens a page of a table's world, and returns once its stream is live."""

    def sit(table, user, page="", **options):
        screen = open_screen(user, f"/play/{table.id}/{page}", **options)
        screen.wait_until_live()
        return screen

    return sit
