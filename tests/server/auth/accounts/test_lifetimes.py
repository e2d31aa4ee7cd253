"""What depends on the time, on real databases with a clock of the test's own."""

import asyncio

import pytest
from argon2 import PasswordHasher
from argon2.profiles import CHEAPEST

from server.auth.accounts import service
from server.auth.accounts.service import Accounts
from server.auth.accounts.users import GUEST, Login, new_user
from server.auth.identity import Identity
from server.settings import Settings
from server.storage.migrating import open_database
from tests.support.clocks import Clock
from worlds.core.errors import Refusal
from worlds.core.limits import Limits
from worlds.core.seats import Actor

DAY = 24 * 3600
PASSWORD = "correct horse"


@pytest.fixture(scope="module", params=["sqlite", "postgres"])
def url(request, tmp_path_factory):
    if request.param == "postgres":
        return request.getfixturevalue("postgres").new_database()
    return f"sqlite:///{tmp_path_factory.mktemp('accounts')}/worldkeep.db"


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
async def start_node(url, clock, monkeypatch):
    monkeypatch.setattr("server.auth.accounts.passwords.RFC_9106_LOW_MEMORY", CHEAPEST)
    async with open_database(url) as database:
        yield lambda **flags: Accounts.open(
            database, Settings(limits=Limits(failed_sign_ins=3), **flags), clock
        )


@pytest.fixture
async def accounts(start_node):
    return await start_node()


@pytest.fixture
async def user(accounts, request):
    password_hash = await accounts.passwords.hash(PASSWORD)
    return await accounts.users.register(f"{request.node.name}@example.org", "Mira", password_hash)


@pytest.fixture
def address(request):
    return request.node.name


async def identified(accounts, token):
    return accounts.identify(token)


async def outcome(attempt):
    try:
        await attempt
    except Refusal as refusal:
        return refusal.code
    return "ok"


async def test_nodes_that_start_together_agree_on_one_key(database, tmp_path):
    async with open_database(database or f"sqlite:///{tmp_path}/new.db") as empty:
        nodes = await asyncio.gather(*(Accounts.open(empty, Settings()) for _ in range(3)))
    assert len({(node.secret, node.public_key_pem()) for node in nodes}) == 1


async def test_an_access_token_expires_though_it_is_remembered(accounts, user, clock):
    token = (await accounts.sign_ins.begin(user)).access_token
    clock.now += 898
    assert accounts.identify(token).actor == Actor("user", user.id, "Mira")
    clock.now += 2
    assert await outcome(identified(accounts, token)) == "token_expired"


async def test_only_so_many_tokens_are_remembered(accounts, user, monkeypatch):
    monkeypatch.setattr(service, "CACHED_TOKENS", 2)
    tokens = [(await accounts.sign_ins.begin(user)).access_token for _ in range(4)]
    assert [await outcome(identified(accounts, token)) for token in tokens * 2] == ["ok"] * 8
    assert len(accounts._verified) == 2


async def test_a_refresh_token_used_again_after_ten_seconds_ends_that_sign_in_alone(accounts, user, clock):
    first, other = await accounts.sign_ins.begin(user), await accounts.sign_ins.begin(user)
    second = await accounts.sign_ins.refresh(first.refresh_token)
    clock.now += 9
    await accounts.sign_ins.refresh(first.refresh_token)
    clock.now += 2
    assert await outcome(accounts.sign_ins.refresh(first.refresh_token)) == "token_revoked"
    assert await outcome(accounts.sign_ins.refresh(second.refresh_token)) == "token_revoked"
    assert await outcome(identified(accounts, second.access_token)) == "token_revoked"
    assert await outcome(identified(accounts, other.access_token)) == "ok"


async def test_a_sign_in_lasts_as_long_as_it_is_refreshed_every_week(accounts, user, clock):
    signed_in = await accounts.sign_ins.begin(user)
    for _ in range(20):
        clock.now += 7 * DAY - 1
        signed_in = await accounts.sign_ins.refresh(signed_in.refresh_token)
    clock.now += 7 * DAY
    assert await outcome(accounts.sign_ins.refresh(signed_in.refresh_token)) == "token_expired"


async def test_a_node_that_was_cut_off_for_a_day_still_hears_of_a_sign_out(accounts, user, start_node, clock):
    identity = accounts.identify((await accounts.sign_ins.begin(user)).access_token)
    cut_off, heard = await start_node(), []
    cut_off.revocation_listeners.append(heard.extend)
    clock.now += 3600
    await accounts.sign_ins.end(identity.sign_in_id)
    clock.now += DAY
    await cut_off.poll_revocations()
    await cut_off.poll_revocations()
    assert heard.count(identity.sign_in_id) == 1


async def test_a_sign_out_survives_a_restart_and_is_forgotten_only_after_its_tokens(
    accounts, user, start_node, clock
):
    token = (await accounts.sign_ins.begin(user)).access_token
    sign_in_id = accounts.identify(token).sign_in_id
    await accounts.sign_ins.end(sign_in_id)
    clock.now += 890
    restarted = await start_node()
    assert await outcome(identified(restarted, token)) == "token_revoked"
    clock.now += 3600
    await restarted.poll_revocations()
    assert not restarted.is_revoked(sign_in_id)
    assert await outcome(identified(restarted, token)) == "token_expired"


async def test_a_stream_token_opens_one_world_for_a_minute(accounts, clock):
    agent = Identity(Actor("agent", "odo", "Odo"))
    token = accounts.stream_token(agent, "inn")
    forged = accounts.stream_token(agent, "keep").partition(".")[0] + "." + token.partition(".")[2]
    clock.now += 59
    assert await accounts.identify_stream_token(token, "inn") == agent
    assert await outcome(accounts.identify_stream_token(token, "keep")) == "invalid_token_claims"
    assert await outcome(accounts.identify_stream_token(forged, "keep")) == "invalid_token_signature"
    clock.now += 2
    assert await outcome(accounts.identify_stream_token(token, "inn")) == "token_expired"


async def test_wrong_guesses_count_across_nodes_for_a_minute(accounts, user, start_node, clock, address):
    nodes = [accounts, await start_node()]
    guesses = [outcome(node.log_in(user.email, "wrong", address)) for node in nodes * 5]
    assert sorted(await asyncio.gather(*guesses)) == ["invalid_credentials"] * 3 + ["rate_limited"] * 7
    assert await outcome(accounts.log_in(user.email, PASSWORD, address)) == "rate_limited"
    assert await outcome(accounts.log_in(user.email, PASSWORD, "elsewhere")) == "ok"
    assert await outcome((await start_node(rate_limit=0)).log_in(user.email, PASSWORD, address)) == "ok"
    clock.now += 61
    assert await outcome(accounts.log_in(user.email, PASSWORD, address)) == "ok"


async def test_one_network_cannot_guess_at_every_account(accounts):
    outcomes = [await outcome(accounts.log_in(f"{n}@example.org", "x", f"2001:db8::{n}")) for n in range(31)]
    assert outcomes == ["invalid_credentials"] * 30 + ["rate_limited"]


async def test_a_password_changed_while_it_is_checked_signs_nobody_in(accounts, user, address):
    _, old_hash = await accounts.check_password(user.email, PASSWORD, address)
    await accounts.set_password(user.id, "another one")
    assert await outcome(accounts.sign_ins.begin(user, password_hash=old_hash)) == "invalid_credentials"


async def test_an_unknown_email_costs_a_hash_too(accounts, address, monkeypatch):
    hashed = []
    monkeypatch.setattr(PasswordHasher, "hash", lambda _, password: hashed.append(password))
    assert await outcome(accounts.log_in("nobody@example.org", "guess", address)) == "invalid_credentials"
    assert hashed == ["guess"]


async def test_a_flood_of_sign_ins_is_turned_away_and_not_queued(accounts):
    outcomes = await asyncio.gather(*(outcome(accounts.passwords.hash("x")) for _ in range(110)))
    assert outcomes == ["ok"] * 100 + ["overloaded"] * 10


async def test_a_guest_stays_signed_in_through_a_long_break(accounts, clock):
    guest = await accounts.users.ensure(Login(GUEST, "pip"), new_user("Pip", guest=True))
    signed_in = await accounts.sign_ins.begin(guest)
    for _ in range(2):
        clock.now += 399 * DAY
        signed_in = await accounts.sign_ins.refresh(signed_in.refresh_token)
    assert signed_in.user == guest
