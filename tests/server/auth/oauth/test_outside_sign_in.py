import secrets
from contextlib import ExitStack

import httpx
import pytest

from tests.support.cookie_jars import CookieJar, new_account
from tests.support.processes import free_port
from tests.support.providers import GitHub, OidcMock
from tests.support.servers import Server
from tests.support.table import Table


@pytest.fixture(scope="module")
def oidc(tmp_path_factory):
    with OidcMock(tmp_path_factory.mktemp("oidc")) as mock:
        yield mock


@pytest.fixture(scope="module")
def github():
    with GitHub() as stand_in:
        yield stand_in


def oidc_flags(name, issuer):
    return [
        "--oidc-name",
        name,
        "--oidc-issuer",
        issuer,
        "--oidc-client-id",
        "wk",
        "--oidc-client-secret",
        "s",
    ]


@pytest.fixture(scope="module")
def site(tmp_path_factory, oidc, github):
    flags = [
        *oidc_flags("Guild Hall", oidc.url),
        *oidc_flags("Down", f"http://127.0.0.1:{free_port()}"),
        *("--github-url", github.url, "--github-client-id", github.client_id, "--log-level", "debug"),
    ]
    env = {"WORLDKEEP_GITHUB_CLIENT_SECRET": github.client_secret}
    with Server(tmp_path_factory.mktemp("site"), *flags, env=env) as server:
        yield server


@pytest.fixture
def new_browser(site):
    with ExitStack() as browsers:
        yield lambda server=site: browsers.enter_context(CookieJar(server))


@pytest.fixture
def browser(new_browser):
    return new_browser()


def visit(browser, url, **options):
    """Where the browser is sent next."""
    response = browser.request("POST" if "data" in options else "GET", url, **options)
    assert response.status_code == 302, response.text
    return response.headers["location"]


def approve(browser, subject, **params):
    """The callback URL, once `subject` has approved at the OIDC provider."""
    return visit(browser, visit(browser, "/oauth/guild-hall/start", params=params), data={"sub": subject})


def sign_in(browser, subject, **params):
    return visit(browser, approve(browser, subject, **params))


def test_the_sign_in_page_is_told_of_each_provider(site):
    providers = site.caller().get("/auth/options")["providers"]
    assert [tuple(provider.values()) for provider in providers] == [
        ("guild-hall", "Guild Hall"),
        ("down", "Down"),
        ("github", "GitHub"),
    ]
    site.caller().get("/oauth/other/start", error="not_found")


def test_a_newcomer_gets_an_account_and_returns_to_the_same_one(site, browser, new_browser, oidc):
    picture = "https://pictures.example/mira.png"
    subject = oidc.person(name="Mira Ōka", email="Mira@example.org", email_verified=True, picture=picture)
    callback = approve(browser, subject, next="/worlds/é?tab=chat")
    assert visit(browser, callback) == "/worlds/%C3%A9?tab=chat"
    me = browser.me()
    assert (me["display_name"], me["email"], me["avatar_url"]) == ("Mira Ōka", "mira@example.org", picture)
    assert browser.command("/auth/refresh").status_code == 200
    assert sign_in(again := new_browser(), subject) == "/"
    assert again.me() == me
    assert httpx.URL(callback).params["code"] not in site.log


def test_a_providers_unusable_details_are_dropped(browser, oidc):
    sign_in(browser, oidc.person(name="\0 " + "M" * 300, email="unverified@example.org", picture="data:,x"))
    assert list(browser.me().values())[1:] == [None, "M" * 200, None]


def test_the_same_email_does_not_lead_into_an_account(site, browser, oidc):
    owner = site.caller().post("/auth/register", new_account())["user"]
    sign_in(browser, oidc.person(email=owner["email"], email_verified=True))
    assert browser.me()["id"] != owner["id"]


def test_someone_signed_in_links_a_provider_that_nobody_else_has(browser, new_browser, oidc):
    subject = oidc.person()
    owner = browser.command("/auth/register", new_account()).json()["user"]
    assert sign_in(browser, subject) == "/"
    assert browser.get("/auth/methods").json() == {"password": True, "providers": ["guild-hall"]}
    other = new_browser()
    other.command("/auth/test-token", {"username": "other"})
    assert sign_in(other, subject) == "/sign-in?error=already_linked"
    sign_in(returning := new_browser(), subject)
    assert returning.me() == owner


def test_linking_needs_a_sign_in_from_start_to_end_and_one_of_our_own_pages(browser, oidc):
    refused, start = "/sign-in?error=not_signed_in", "/oauth/guild-hall/start?link=true"
    assert visit(browser, start) == refused
    browser.command("/auth/test-token", {"username": "leaver"})
    assert visit(browser, start, headers={"sec-fetch-site": "cross-site"}) == refused
    callback = approve(browser, oidc.person(), link=True)
    browser.command("/auth/logout")
    assert visit(browser, callback) == refused


def test_a_callback_works_once_and_only_in_the_browser_that_started_it(browser, new_browser, oidc):
    refused = "/sign-in?error=invalid_state"
    first_tab, second_tab = approve(browser, oidc.person()), approve(browser, oidc.person())
    stranger = new_browser()
    approve(stranger, oidc.person())
    assert visit(stranger, first_tab) == refused
    assert stranger.me() is None
    assert visit(browser, second_tab.replace("guild-hall", "github")) == refused
    assert visit(browser, first_tab) == "/"
    assert visit(browser, first_tab) == refused


def test_a_code_from_another_attempt_fails_on_its_nonce(browser, new_browser, oidc):
    foreign = httpx.URL(approve(new_browser(), oidc.person())).params["code"]
    callback = httpx.URL(approve(browser, oidc.person())).copy_set_param("code", foreign)
    assert visit(browser, callback) == "/sign-in?error=provider_error"
    assert browser.me() is None


def test_a_refusal_or_a_provider_that_is_down_leads_back_to_the_sign_in_page(browser):
    start = httpx.URL(visit(browser, "/oauth/guild-hall/start"))
    assert start.params["code_challenge_method"] == "S256"
    denial = {"error": "access_denied", "state": start.params["state"]}
    assert visit(browser, "/oauth/guild-hall/callback", params=denial) == "/sign-in?error=access_denied"
    assert visit(browser, "/oauth/down/start") == "/sign-in?error=provider_unavailable"


@pytest.mark.parametrize(
    "target", ["//x.example", "/\\x.example", "/\t/x.example", "https://x.example", "/\n"]
)
def test_a_sign_in_ends_only_on_this_site(site, target):
    site.caller().get("/oauth/github/start", params={"next": target}, error="validation_error")


def approve_at_github(browser, github, emails):
    github.account = {"id": secrets.randbelow(10**9), "login": "octo", "name": None, "email": None}
    github.emails = emails
    return visit(browser, visit(browser, "/oauth/github/start"))


def test_github_gives_a_private_email_and_a_new_login_name_keeps_the_account(browser, new_browser, github):
    emails = [
        {"email": "old@example.org", "primary": False, "verified": True, "visibility": None},
        {"email": "octo@example.org", "primary": True, "verified": True, "visibility": "private"},
    ]
    assert visit(browser, approve_at_github(browser, github, emails)) == "/"
    assert (browser.me()["display_name"], browser.me()["email"]) == ("octo", "octo@example.org")
    github.account["login"] = "renamed"
    again = new_browser()
    visit(again, visit(again, visit(again, "/oauth/github/start")))
    assert again.me() == browser.me()


def test_github_may_withhold_every_email(browser, github):
    visit(browser, approve_at_github(browser, github, None))
    assert browser.me()["email"] is None


def test_githubs_error_with_status_200_signs_nobody_in(site, browser, github):
    callback = httpx.URL(approve_at_github(browser, github, [])).copy_set_param("code", "stale")
    assert visit(browser, callback) == "/sign-in?error=provider_error"
    assert browser.me() is None
    assert "bad_verification_code" in site.log


def test_a_closed_server_admits_only_newcomers_with_an_invitation(start_server, new_browser, oidc):
    closed = start_server("--registration", "invitation", *oidc_flags("Guild Hall", oidc.url))
    table, subject, anyone = Table(closed), oidc.person(), closed.caller()
    invitation = table.gm.post(f"{table.path}/invitations", {})["token"]
    assert anyone.get("/auth/options")["registration"] == "invitation"
    anyone.post("/auth/register", new_account(), error="forbidden")
    anyone.post("/auth/register", new_account(invitation="made-up"), error="not_found")
    anyone.post("/auth/register", new_account(invitation=invitation), status=201)
    assert sign_in(new_browser(closed), subject) == "/sign-in?error=invitation_required"
    assert sign_in(new_browser(closed), subject, invitation=invitation) == "/"
    assert sign_in(new_browser(closed), subject) == "/"
    two = table.gm.post(f"{table.path}/invitations", {"max_uses": 2})["token"]
    anyone.post("/auth/register", new_account(invitation=two), status=201)
    assert sign_in(new_browser(closed), oidc.person(), invitation=two) == "/"
    assert sign_in(new_browser(closed), oidc.person(), invitation=two) == "/sign-in?error=invitation_required"
    anyone.post("/auth/register", new_account(invitation=two), error="invitation_used_up")
