"""Requests as other HTTP clients write them: with an offer to upgrade, a spare id or a Unix time."""

import json
import socket
import subprocess
from http.client import HTTPResponse

import pytest

from tests.support.services import require_program
from tests.support.users import User
from tests.support.waiting import PATIENCE_SECONDS

BODY = b'{"max_uses": 1}'
WHOLE = b"Content-Length: %d\r\n\r\n%b" % (len(BODY), BODY)
CHUNKED = b"Transfer-Encoding: chunked\r\n\r\n5\r\n%b\r\na\r\n%b\r\n0\r\n\r\n" % (BODY[:5], BODY[5:])


@pytest.fixture
def table(sqlite_table):
    return sqlite_table


@pytest.fixture
def link(table):
    with socket.create_connection(("127.0.0.1", table.server.port), PATIENCE_SECONDS) as link:
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        yield link


def head(table, offer="h2c"):
    return (
        f"POST /api/v1{table.path}/invitations HTTP/1.1\r\nHost: x\r\n"
        f"Authorization: Bearer {table.gm.token}\r\n"
        f"Connection: Upgrade, HTTP2-Settings\r\nUpgrade: {offer}\r\nHTTP2-Settings: AAMAAABk\r\n"
    ).encode()


def test_curl_s_offer_of_http2_is_declined_and_its_body_read(table):
    url = f"{table.server.url}/api/v1{table.path}/invitations"
    curl = [require_program("curl"), "-sS", "--noproxy", "*", "--http2", "-d", BODY, url]
    answer = subprocess.check_output([*curl, "-H", f"Authorization: Bearer {table.gm.token}"])
    assert json.loads(answer)["max_uses"] == 1


def test_one_connection_carries_offers_with_bodies_of_every_form(table, link):
    for offer in ("h2c", "TLS/1.2", "websocket"):
        for rest in (WHOLE, CHUNKED, b"Expect: 100-continue\r\n" + WHOLE):
            request = head(table, offer) + rest
            for step in (len(request), 7):
                for start in range(0, len(request), step):
                    link.sendall(request[start : start + step])
                with HTTPResponse(link) as response:
                    response.begin()
                    assert json.loads(response.read())["max_uses"] == 1
    link.sendall(head(table) + WHOLE + head(table) + CHUNKED + head(table) + b"Connection: close\r\n" + WHOLE)
    with link.makefile("rb") as answers:
        assert answers.read().count(b'"max_uses":1') == 3


@pytest.mark.parametrize("rest", [WHOLE[: -len(BODY)], b"Content-Length: 9\r\n\r\n{}", CHUNKED[:-5]])
def test_a_body_that_stops_short_never_runs(table, link, rest):
    before = table.gm.list(f"{table.path}/invitations")
    link.sendall(head(table) + rest)
    link.shutdown(socket.SHUT_WR)
    assert link.recv(100) == b""
    table.add_place()
    assert table.gm.list(f"{table.path}/invitations") == before


def test_signing_in_ignores_a_request_id(table):
    nobody, extra = User(table.server), {"request_id": "same"}
    login = {"email": f"{table.id}@example.com", "password": "a long passphrase", **extra}
    nobody.post("/auth/register", {**login, "display_name": "Ada"})
    token = nobody.post("/auth/login", login)["refresh_token"]
    token = nobody.post("/auth/refresh", {"refresh_token": token, **extra})["refresh_token"]
    assert nobody.post("/auth/logout", {"refresh_token": token, **extra})["signed_out"]


def test_times_in_a_query_may_be_dates_or_unix_seconds(table):
    history = f"{table.path}/history"
    entries = table.gm.list(history)
    assert table.gm.list(history, **{"from": entries[-1]["at"][:10], "to": entries[0]["at"][:10]}) == entries
    assert table.gm.list(history, **{"from": 1_000_000_000, "to": 9_000_000_000}) == entries
    assert table.gm.list(history, to=1_000_000_000) == []
    assert table.gm.list(history, **{"from": "22000101"}) == []
    balances = table.gm.get(f"/characters/{table.mira.character_id}/balances", params={"at": 1_000_000_000})
    assert balances["at"] == "2001-09-09T01:46:40Z"
    table.gm.post(f"{table.path}/rollback", {"at": 9_000_000_000, "dry_run": True})
