import jwt
import pytest

from tests.support.cookie_jars import PASSWORD, new_account
from tests.support.servers import worldkeep
from tests.support.users import User
from tests.support.waiting import race, wait_until


def register(server, account):
    return User.signed_in(server, server.caller().post("/auth/register", account, status=201))


def log_in(server, account, password=PASSWORD, **expected):
    answer = server.caller().post(
        "/auth/login", {"email": account["email"], "password": password}, **expected
    )
    return answer if expected else User.signed_in(server, answer)


def refresh(user, **expected):
    return user.server.caller().post("/auth/refresh", {"refresh_token": user.refresh_token}, **expected)


def second_sign_in(user):
    return User.signed_in(user.server, user.server.caller().post("/auth/test-token", {"username": user.name}))


def test_an_email_is_one_account_whatever_its_case_and_spaces(server):
    account = new_account(display_name="Ōka <b>")
    shouted = {**account, "email": f"  {account['email'].upper()} "}
    answers = race(
        *(lambda a=a: server.caller().request("POST", "/auth/register", a) for a in (account, shouted))
    )
    made, refused = sorted(answers, key=lambda answer: answer.status_code)
    assert (made.status_code, refused.status_code, refused.json()["error"]) == (201, 409, "email_taken")
    expected = {"email": account["email"], "display_name": "Ōka <b>", "avatar_url": None}
    assert log_in(server, shouted).get("/auth/me") == {"id": made.json()["user"]["id"], **expected}


@pytest.mark.parametrize(
    "fault", [{"email": "mira"}, {"email": "a b@example.org"}, {"password": "short"}, {"display_name": " "}]
)
def test_a_bad_registration_names_its_field(sqlite_server, fault):
    refusal = sqlite_server.caller().post("/auth/register", new_account(**fault), error="validation_error")
    assert [refusal["details"]["field"]] == list(fault)


def test_a_wrong_password_and_an_unknown_email_answer_alike(sqlite_server):
    register(sqlite_server, account := new_account())
    wrong = log_in(sqlite_server, account, "wrong", error="invalid_credentials")
    unknown = log_in(sqlite_server, new_account(), error="invalid_credentials")
    assert {**wrong, "correlation_id": ""} == {**unknown, "correlation_id": ""}


def test_anyone_can_verify_an_access_token_with_the_published_key(sqlite_server):
    user = sqlite_server.user()
    key_set = jwt.PyJWKSet.from_dict(sqlite_server.http.get("/.well-known/jwks.json").json())
    by_id = key_set[jwt.get_unverified_header(user.token)["kid"]]
    for key in (by_id, sqlite_server.http.get("/public-key.pem").content):
        claims = jwt.decode(user.token, key, ["RS256"], audience="worldkeep", issuer="worldkeep")
        assert (claims["sub"], claims["exp"] - claims["iat"]) == (user.id, 900)


def test_each_kind_of_token_does_only_its_own_job(sqlite_table):
    table, server = sqlite_table, sqlite_table.server
    stream_token = table.mira.post(f"{table.path}/stream-tokens")["token"]
    assert server.caller().socket(table.id, token=stream_token).state["characters"]
    server.caller().get("/auth/me", error="missing_token")
    for token in (stream_token, table.mira.refresh_token):
        server.caller(token).get("/auth/me", error="invalid_token_format")
    as_stream_token = {"world_id": table.id, "token": table.mira.token}
    server.caller().get("/events", params=as_stream_token, error="invalid_token_format")
    server.caller().post("/auth/refresh", {"refresh_token": table.mira.token}, error="invalid_credentials")
    server.user().post(f"{table.path}/stream-tokens", error="not_found")


def test_two_tabs_do_not_sign_each_other_out(server):
    user = server.user()
    for answer in race(lambda: refresh(user), lambda: refresh(user)):
        tab = User.signed_in(server, answer)
        assert tab.refresh_token != user.refresh_token
        assert User.signed_in(server, refresh(tab)).get("/auth/me")["id"] == user.id


def test_signing_out_stops_that_sign_ins_tokens_and_streams_alone(table):
    phone, laptop = table.mira, second_sign_in(table.mira)
    stream_token = phone.post(f"{table.path}/stream-tokens")["token"]
    streams, other_stream = [table.socket(phone), table.sse(phone)], table.socket(laptop)
    phone.post("/auth/logout")
    phone.get("/auth/me", error="token_revoked")
    refresh(phone, error="token_revoked")
    by_stream_token = {"world_id": table.id, "token": stream_token}
    table.server.caller().get("/events", params=by_stream_token, error="token_revoked")
    assert [stream.wait_closed() for stream in streams] == [4003, 4003]
    phone.post("/auth/logout", {"everywhere": True}, error="token_revoked")
    other_stream.assert_agrees()
    second_sign_in(laptop).post("/auth/logout", {"everywhere": True})
    assert other_stream.wait_closed() == 4003
    laptop.get("/auth/me", error="token_revoked")
    table.tobin.get("/auth/me")


def test_a_new_password_ends_the_other_sign_ins(server):
    here = register(server, account := new_account())
    there = log_in(server, account)
    change = {"current_password": "wrong", "new_password": "caf\u00e9 au lait"}
    here.post("/auth/password", change, error="invalid_credentials")
    here.post("/auth/password", {**change, "current_password": PASSWORD})
    there.get("/auth/me", error="token_revoked")
    log_in(server, account, error="invalid_credentials")
    assert log_in(server, account, "cafe\u0301 au lait").id == here.get("/auth/me")["id"]


def test_a_test_user_is_never_a_real_account(sqlite_server):
    real = register(sqlite_server, account := new_account())
    first, again = (
        sqlite_server.caller().post("/auth/test-token", {"username": account["email"]}) for _ in "12"
    )
    assert first["user"]["id"] == again["user"]["id"] != real.id


def test_the_operator_makes_an_account_and_resets_its_password_while_the_server_runs(sqlite_server):
    server, account = sqlite_server, new_account()
    made = worldkeep("create-account", account["email"], "Mira", *server.storage_flags, stdin=f"{PASSWORD}\n")
    assert made.returncode == 0, made.stderr
    user = log_in(server, account)
    stream = user.socket(user.post("/worlds", {"name": "Mine"})["id"])
    reset = worldkeep("reset-password", account["email"].upper(), *server.storage_flags, stdin="a new one\n")
    assert reset.returncode == 0, reset.stderr
    assert stream.wait_closed() == 4003
    assert log_in(server, account, "a new one").id == user.id
    unknown = worldkeep("reset-password", "nobody@example.org", *server.storage_flags, stdin="a new one\n")
    assert (unknown.returncode, len(unknown.stderr.splitlines())) == (1, 1)


def test_a_shipped_server_limits_guesses_and_keeps_its_sign_ins_over_a_restart(start_server):
    server = start_server("--max-failed-sign-ins", 2, "--log-level", "debug", dev=False, rate_limit=None)
    server.caller().post("/auth/test-token", {"username": "gm"}, error="not_found")
    stays = register(server, account := new_account())
    (leaves := log_in(server, account)).post("/auth/logout")
    for _ in range(2):
        log_in(server, account, "wrong", error="invalid_credentials")
    limited = server.caller().request(
        "POST", "/auth/login", {"email": account["email"], "password": PASSWORD}
    )
    assert limited.status_code == 429
    assert 1 <= int(limited.headers["retry-after"]) <= 60
    server.restart()
    stays.get("/auth/me")
    leaves.get("/auth/me", error="token_revoked")
    kept = server.log.encode() + b"".join(path.read_bytes() for path in server.data.iterdir())
    assert not any(secret.encode() in kept for secret in (PASSWORD, stays.token, stays.refresh_token))


def test_nodes_share_sign_ins_and_sign_outs(postgres_server, start_server):
    user = postgres_server.user()
    elsewhere = user.on(start_server(database=postgres_server.database))
    assert elsewhere.get("/auth/me")["id"] == user.id
    user.post("/auth/logout")
    wait_until(lambda: elsewhere.request("GET", "/auth/me").status_code == 401, "the other node to hear")
