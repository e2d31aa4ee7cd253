import time
from http.cookies import SimpleCookie

import pytest

from server.api.cookies import ACCESS_COOKIE, REFRESH_COOKIE
from server.auth.accounts.service import Accounts
from server.settings import Settings
from server.storage.migrating import open_database
from tests.support.cookie_jars import CookieJar

FOREIGN = {"origin": "https://other.example"}


@pytest.fixture
def browser(sqlite_server):
    with CookieJar(sqlite_server) as browser:
        yield browser


@pytest.fixture
async def past_accounts(sqlite_server):
    """The server's own accounts, as they were an hour ago."""
    settings = Settings(data=str(sqlite_server.data))
    async with open_database(settings.database_url) as database:
        yield await Accounts.open(database, settings, lambda: time.time() - 3600)


def cookies_set_by(response):
    return SimpleCookie("\n".join(response.headers.get_list("set-cookie")))


def test_cookies_alone_keep_a_browser_signed_in_until_it_signs_out(browser):
    response = browser.command("/auth/test-token", {"username": "browser"})
    cookies = cookies_set_by(response)
    assert {name: (c["httponly"], c["samesite"].lower(), c["secure"]) for name, c in cookies.items()} == {
        ACCESS_COOKIE: (True, "lax", ""),
        REFRESH_COOKIE: (True, "lax", ""),
    }
    assert response.headers["cache-control"] == "no-store"
    assert browser.command("/auth/refresh").status_code == 200
    assert browser.cookies[REFRESH_COOKIE] != cookies[REFRESH_COOKIE].value
    assert browser.me() == response.json()["user"]
    assert browser.command("/auth/logout").status_code == 200
    assert not browser.cookies


def test_another_sites_page_can_neither_use_nor_replace_the_cookies(browser):
    me = browser.command("/auth/test-token", {"username": "target"}).json()["user"]
    for path, body in (("/auth/refresh", {}), ("/auth/logout", {}), ("/worlds", {"name": "Theirs"})):
        for headers in (FOREIGN, {}):
            assert browser.post(path, json=body, headers=headers).status_code == 403
    assert browser.post("/auth/test-token", json={"username": "theirs"}, headers=FOREIGN).status_code == 403
    assert browser.me() == me


def test_cookies_are_secure_under_https(start_server):
    server = start_server("--public-url", "https://play.example", dev=False)
    account = {"email": "mira@example.org", "password": "correct horse"}
    proxied = server.caller().request(
        "POST", "/auth/register", {**account, "display_name": "Mira"}, headers={"host": "play.example"}
    )
    direct = server.caller().request("POST", "/auth/login", account)
    for response, secure in ((proxied, True), (direct, False)):
        assert [bool(cookie["secure"]) for cookie in cookies_set_by(response).values()] == [secure] * 2


@pytest.mark.parametrize("carrier", ["cookies", "bearer"])
async def test_an_expired_access_token_can_still_sign_out(sqlite_server, past_accounts, carrier):
    old = await past_accounts.sign_ins.begin(await past_accounts.ensure_user("sleeper", "Sleeper"))
    cookies = f"{ACCESS_COOKIE}={old.access_token}; {REFRESH_COOKIE}={old.refresh_token}"
    headers = {
        "cookies": {"cookie": cookies, "origin": sqlite_server.url},
        "bearer": {"authorization": f"Bearer {old.access_token}"},
    }[carrier]
    anyone = sqlite_server.caller()
    anyone.get("/auth/me", headers=headers, error="token_expired")
    anyone.post("/auth/logout", headers=headers)
    anyone.post("/auth/refresh", {"refresh_token": old.refresh_token}, error="token_revoked")


async def test_a_sign_in_link_works_until_the_next_is_made(sqlite_server, past_accounts):
    user, anyone = await past_accounts.ensure_user("guest", "Guest"), sqlite_server.caller()
    link = {"token": await past_accounts.make_sign_in_link(user.id)}
    assert [anyone.post("/auth/link", link)["user"]["id"] for _ in range(2)] == [user.id] * 2
    await past_accounts.make_sign_in_link((await past_accounts.ensure_user("guest", "Guest")).id)
    anyone.post("/auth/link", link, error="invalid_credentials")
