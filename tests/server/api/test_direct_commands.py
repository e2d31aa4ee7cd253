"""A command that arrives whole skips ASGI. No caller can tell."""

import asyncio
import gzip
import json
import socket
from functools import partial
from http.client import HTTPResponse
from types import SimpleNamespace

import pytest
import uvicorn
from uvicorn.server import ServerState

from server.api import bodies
from server.api.read_queue import READS_PER_TURN, ReadQueue
from server.api.uvicorn_commands import DirectHttpProtocol, Heads
from server.api.uvicorn_requests import HEAD_BYTES, PARSED_AT_ONCE
from server.cli.wiring import make_app
from tests.support.nodes import hosted_world
from tests.support.table import Table, in_hand, transfer_body
from tests.support.waiting import PATIENCE_SECONDS


def request(method, path, body=None, **headers):
    content = b"" if body is None else body if isinstance(body, bytes) else json.dumps(body).encode()
    lines = "".join(f"{name.replace('_', '-')}: {value}\r\n" for name, value in headers.items())
    head = f"{method} /api/v1{path} HTTP/1.1\r\nHost: x\r\n{lines}Content-Length: {len(content)}\r\n\r\n"
    return head.encode() + content


def connect(server):
    return socket.create_connection(("127.0.0.1", server.port), PATIENCE_SECONDS)


def answer_on(link):
    with HTTPResponse(link) as response:
        response.begin()
        headers = {name.lower(): value for name, value in response.getheaders()}
        assert headers.pop("date")
        return response.status, headers, response.read()


def both_ways(server, text):
    """The answers to a request, and then to its twin that an unheeded offer to upgrade sends through ASGI."""
    with connect(server) as link:
        link.sendall(text)
        direct = answer_on(link)
        link.sendall(text.replace(b"Host: x\r\n", b"Host: x\r\nUpgrade: none\r\nConnection: upgrade\r\n"))
        return direct, answer_on(link)


def test_both_ways_answer_alike(sqlite_table):
    table = sqlite_table
    take = transfer_body(table.add_item(), table.floor, in_hand(table.mira))
    mira = {"Authorization": f"Bearer {table.mira.token}", "X_Correlation_Id": "same"}
    cookie = {"Cookie": f"worldkeep_access={table.mira.token}", "X_Correlation_Id": "same"}

    first, again = both_ways(table.server, request("POST", "/transfers", take, **mira, Idempotency_Key="k"))
    assert (first[0], again) == (200, (200, first[1] | {"idempotent-replayed": "true"}, first[2]))
    cases = [
        (200, request("POST", "/transfers", take | {"request_id": "k"}, **mira)),
        (409, request("POST", "/transfers", take, **mira)),
        (409, request("POST", "/transfers", take, **cookie, Origin="http://x")),
        (403, request("POST", "/transfers", take, **cookie, Origin="http://y")),
        (403, request("POST", "/transfers", take, **cookie, Origin="http://y", origin="http://x")),
        (403, request("POST", "/transfers", take, **cookie)),
        (404, request("POST", "/transfers", take | {"item_id": table.id + "x"}, **mira)),
        (400, request("POST", "/transfers", b"{", **mira)),
        (422, request("POST", "/transfers", take | {"quantity": 10**15}, **mira)),
        (422, request("POST", "/transfers?dry_run=true", take, **mira)),
        (422, request("POST", "/transfers", take, **mira, Idempotency_Mode="lax")),
        (401, request("POST", "/transfers", take, **mira, Worldkeep_User="someone")),
        (401, request("POST", "/transfers", take, Authorization="Bearer x", X_Correlation_Id="same")),
        (405, request("PUT", "/transfers", take, **mira)),
        (403, request("DELETE", f"/places/{table.place['id']}", **mira)),
    ]
    for status, text in cases:
        direct, through_asgi = both_ways(table.server, text)
        assert (direct[0], direct) == (status, through_asgi), text


def test_a_remembered_head_does_not_outlast_its_sign_in(sqlite_table):
    table = sqlite_table
    text = request("POST", f"{table.path}/places", {"name": "Hut"}, Authorization=f"Bearer {table.gm.token}")
    with connect(table.server) as link:
        link.sendall(text)
        assert answer_on(link)[0] == 201
        table.gm.post("/auth/logout", {"refresh_token": table.gm.refresh_token})
        link.sendall(text)
        assert json.loads(answer_on(link)[2])["error"] == "token_revoked"


def test_a_large_answer_is_compressed(sqlite_table):
    table = sqlite_table
    item, hand = table.add_item(description="word " * 2000), in_hand(table.mira)
    moves = [transfer_body(item, table.floor, hand), transfer_body(item, hand, table.floor)] * 5
    headers = {"Authorization": f"Bearer {table.mira.token}", "Accept_Encoding": "gzip"}
    with connect(table.server) as link:
        link.sendall(request("POST", "/transfers/batch", {"transfers": moves}, **headers))
        _, headers, body = answer_on(link)
    assert headers["content-encoding"] == "gzip"
    assert len(json.loads(gzip.decompress(body))["transfers"]) == 10


def test_another_origin_gets_its_headers_and_the_rate_limit_holds(start_server):
    table = Table(start_server("--cors-origin", "http://y", "--rate-burst", 40, rate_limit=1))
    gm, place = {"Authorization": f"Bearer {table.gm.token}"}, (f"{table.path}/places", {"name": "Hut"})
    with connect(table.server) as link:
        link.sendall(request("POST", *place, **gm, Origin="http://y"))
        assert answer_on(link)[1]["access-control-allow-origin"] == "http://y"
        answers = [link.sendall(request("POST", *place, **gm)) or answer_on(link) for _ in range(60)]
    assert {(status, "retry-after" in headers) for status, headers, _ in answers} == {
        (201, False),
        (429, True),
    }


@pytest.fixture
async def link(tmp_path):
    """A real socket to a node in this process. The test hands the server each read itself."""
    async with hosted_world(tmp_path) as world:
        node, loop, ends = world.node, asyncio.get_running_loop(), socket.socketpair()
        node.accounts.identify = lambda token: SimpleNamespace(actor=world.gm)
        config = uvicorn.Config(make_app(node), log_config=None, access_log=False, proxy_headers=False)
        state, heads, reads = ServerState(), Heads(node, node.operations.values()), ReadQueue()
        server = DirectHttpProtocol(node, heads, reads, config=config, server_state=state, app_state={})
        await loop.connect_accepted_socket(lambda: server, ends[0])
        reader, writer = await asyncio.open_connection(sock=ends[1])

        async def answer():
            async with asyncio.timeout(PATIENCE_SECONDS):
                head = await reader.readuntil(b"\r\n\r\n")
                return json.loads(await reader.readexactly(int(head.split(b"length: ")[1].split()[0])))

        def build(name):
            return request("POST", f"/worlds/{world.id}/places", {"name": name}, Authorization="Bearer x")

        yield SimpleNamespace(
            world=world,
            server=server,
            answer=answer,
            build=build,
            tasks=state.tasks,
            reader=reader,
            writer=writer,
            reads=reads,
        )
        writer.close()
        server.transport.abort()


async def test_a_burst_of_reads_begins_a_few_to_a_turn_and_commands_go_first(link):
    listing = request("GET", f"/worlds/{link.world.id}/places", Authorization="Bearer x")
    begun, count = [], 5 * READS_PER_TURN
    for number in range(count):
        if link.reads.admits(partial(begun.append, number)):
            begun.append(number)
    link.server.data_received(link.build("A"))
    assert (len(begun), link.world.node.engine.waiting) == (READS_PER_TURN, 1)
    assert (await link.answer())["name"] == "A"

    while link.reads.admits(partial(begun.append, count)):
        pass
    link.server.data_received(listing + link.build("B"))
    assert link.tasks == set()
    assert len((await link.answer())["items"]) == 1
    assert (await link.answer())["name"] == "B"
    assert begun == list(range(count + 1))


async def test_no_turn_begins_more_than_its_share_of_reads():
    reads, begun, sizes = ReadQueue(), [], []
    assert sum(reads.admits(lambda: begun.append(1)) for _ in range(100)) == READS_PER_TURN
    for _ in range(100):
        await asyncio.sleep(0)
        sizes.append(len(begun))
        begun.clear()
    assert (max(sizes), sum(sizes)) == (READS_PER_TURN, 100 - READS_PER_TURN)


async def test_requests_keep_their_order_however_they_are_cut(link):
    listing = request("GET", f"/worlds/{link.world.id}/places", Authorization="Bearer x")
    a, b, c, d, e = map(link.build, "ABCDE")
    link.server.data_received(a)
    assert (link.world.node.engine.waiting, link.tasks) == (1, set())
    for data in (b, listing, c[:20], c[20:] + d):
        link.server.data_received(data)
    answers = [await link.answer() for _ in range(5)]
    assert [each.get("name") or len(each["items"]) for each in answers] == ["A", "B", 2, "C", "D"]
    # One that is whole must not overtake one that ASGI is serving.
    link.server.data_received(listing)
    link.server.data_received(e)
    assert [len((await link.answer())["items"]), (await link.answer())["name"]] == [4, "E"]


async def test_requests_sent_far_ahead_wait_unread_and_are_all_answered(link):
    names = [f"Hut {number}" for number in range(30)]
    listing = request("GET", f"/worlds/{link.world.id}/members", Authorization="Bearer x")
    sent = [each for name in names for each in (link.build(name), *[listing] * 40)]
    at_once = PARSED_AT_ONCE // len(listing)
    assert len(sent) > 5 * at_once
    link.writer.write(b"".join(sent))
    for name in names:
        assert (await link.answer())["name"] == name
        assert len(link.server.pipeline) <= at_once
        assert not (link.server.flow.unparsed and link.server.transport.is_reading())
        assert all(["items" in await link.answer() for _ in range(40)])


@pytest.mark.parametrize("start", [b"GET /", b"GET / HTTP/1.1\r\nHost: x\r\nCookie: "])
async def test_a_head_without_end_is_refused(link, start):
    link.server.data_received(start + b"x" * 2 * HEAD_BYTES)
    refusal = await link.answer()
    assert (refusal["error"], link.server.transport.is_closing()) == ("too_large", True)
    assert "URL and headers" in refusal["message"]


@pytest.mark.parametrize("sent", ["nothing", "half a head", "a command, then half a head"])
async def test_a_connection_that_brings_no_whole_head_is_closed(link, sent):
    link.server.timeout_keep_alive = 0.05
    # The first timer was set with the usual time. This is what it does at its end.
    first = link.server.timeout_keep_alive_task
    if "command" in sent:
        link.server.data_received(link.build("A"))
        await link.answer()
    if "head" in sent:
        link.server.data_received(b"GET /api/v1/worlds HTTP/1.1\r\nHo")
    assert not first.cancelled()
    first.cancel()
    link.server.timeout_keep_alive_handler()
    async with asyncio.timeout(PATIENCE_SECONDS):
        assert await link.reader.read() == b""


async def test_a_body_that_stops_halfway_is_refused(link, monkeypatch):
    monkeypatch.setattr(bodies, "UPLOAD_SECONDS", 0.05)
    link.server.data_received(link.build("A")[:-3])
    assert link.server.timeout_keep_alive_task is None
    assert (await link.answer())["error"] == "upload_too_slow"
    assert link.server.timeout_keep_alive_task is not None


async def test_long_heads_and_bodies_do_not_add_up_to_a_refusal(link):
    body = b'{"name": "Hut"%b}' % (b" " * 2 * HEAD_BYTES)
    padding = "x" * (HEAD_BYTES - 1_000)
    for _ in range(3):
        path = f"/worlds/{link.world.id}/places"
        link.writer.write(request("POST", path, body, Authorization="Bearer x", Padding=padding))
        assert (await link.answer())["name"] == "Hut"


async def test_a_body_that_looks_like_a_command_is_only_a_body(link):
    inner = link.build("Smuggled")
    outer = request("POST", "/nowhere", inner, Authorization="Bearer x")
    link.server.data_received(outer.removesuffix(inner))
    assert (await link.answer())["error"] == "not_found"
    link.server.data_received(inner)
    link.server.data_received(link.build("Hut"))
    assert (await link.answer())["name"] == "Hut"
    assert await link.world.places() == ["Hut"]


async def test_a_connection_is_closed_only_after_a_whole_idle_timeout(link):
    for _ in range(2):
        link.server.data_received(link.build("Hut"))
        await link.answer()
    link.server.timeout_keep_alive_handler()
    link.server.data_received(link.build("Hut"))
    link.server.timeout_keep_alive_handler()
    await link.answer()
    link.server.timeout_keep_alive_handler()
    assert not link.server.transport.is_closing()
    link.server.timeout_keep_alive_handler()
    assert link.server.transport.is_closing()


async def test_a_server_that_stops_answers_the_command_that_it_gives_up(link):
    async with link.world.node.hub.slices.hold(link.world.id):
        link.server.data_received(link.build("Hut"))
        link.server.shutdown()
        assert (await link.answer())["error"] == "overloaded"
