"""A large snapshot travels compressed, and a reader who is working through it counts as alive."""

import asyncio
import gzip
import json
import socket
from types import SimpleNamespace

import pytest
import uvicorn
from uvicorn.server import ServerState
from websockets.client import ClientProtocol
from websockets.extensions.permessage_deflate import ClientPerMessageDeflateFactory
from websockets.frames import Frame, Opcode
from websockets.sync.client import connect
from websockets.uri import parse_uri

from realtime.compression import LARGE, GzipStream, accepts_gzip
from realtime.messages import Message, as_text_frame, socket_framing
from realtime.uvicorn_sockets import FRAMES_PER_TURN, DirectSocketProtocol, socket_wire
from tests.support.waiting import PATIENCE_SECONDS

HUGE = json.dumps([f"épée {number}" for number in range(200_000)], ensure_ascii=False).encode()


def test_every_transport_compresses_a_large_snapshot(sqlite_table):
    table, http = sqlite_table, sqlite_table.server.http
    for number in range(20):
        table.add_item(description=f"é{number} " * 2000)
    plain = table.gm.request("GET", f"{table.path}/snapshot", headers={"Accept-Encoding": "identity"})
    packed = table.gm.request("GET", f"{table.path}/snapshot")
    assert packed.content == plain.content
    assert packed.num_bytes_downloaded < plain.num_bytes_downloaded / 5
    url = f"ws://127.0.0.1:{table.server.port}/ws?world_id={table.id}&parts=true"
    with (
        connect(url, additional_headers=table.gm.headers, proxy=None) as link,
        http.stream("GET", f"/events?world_id={table.id}", headers=table.gm.headers) as events,
    ):
        parts = list(iter(lambda: link.recv(PATIENCE_SECONDS), b""))
        assert len(parts) > 1
        assert json.loads(b"".join(parts))["data"] == plain.json()
        messages = (json.loads(line[5:]) for line in events.iter_lines() if line.startswith("data:"))
        assert next(messages)["data"] == plain.json()
        assert events.num_bytes_downloaded < plain.num_bytes_downloaded / 5
        table.add_place()
        assert [next(messages)["event"] for _ in "12"] == ["synced", "place.created"]
        assert [json.loads(link.recv(PATIENCE_SECONDS))["event"] for _ in "12"] == ["synced", "place.created"]


def test_readers_share_one_compression_and_small_messages_get_none():
    large, small, framing = (
        Message("a", 1, HUGE),
        Message("a", 1, HUGE[: LARGE - 1]),
        socket_framing(15, False),
    )
    assert framing(large) is socket_framing(15, False)(large)
    assert len(framing(large)) < len(HUGE) / 3
    assert framing(small) == as_text_frame(small)


async def test_a_gzip_stream_ends_as_a_whole_file():
    stream, pieces = GzipStream(), [HUGE, b"a", HUGE[: LARGE - 1], HUGE[:LARGE]]
    assert gzip.decompress(b"".join([await stream.pack(each) for each in pieces]) + stream.end()) == b"".join(
        pieces
    )


def test_gzip_is_sent_only_to_those_who_accept_it():
    assert all(map(accepts_gzip, (b"gzip", b"br, GZIP , zstd", b"gzip;q=0.5")))
    assert not any(map(accepts_gzip, (b"", b"identity", b"gzip;q=0", b"gzip; q=0.0, br", b"notgzip")))


@pytest.fixture
async def link():
    """Opens a real socket whose server sends `messages`. The test plays the reader and the ping timers."""
    loop, ends = asyncio.get_running_loop(), socket.socketpair()
    ends[1].setblocking(False)
    made = SimpleNamespace(heard=[])

    async def read():
        made.client.receive_data(await asyncio.wait_for(loop.sock_recv(ends[1], 65_536), PATIENCE_SECONDS))
        await loop.sock_sendall(ends[1], b"".join(made.client.data_to_send()))
        return [each for each in made.client.events_received() if isinstance(each, Frame)]

    async def open_link(messages, *extensions):
        async def app(scope, receive, send):
            await receive()
            await send({"type": "websocket.accept"})
            wire = socket_wire(scope, receive, send)
            wire.write(b"".join(wire.framing(Message("a", 1, each)) for each in messages))
            written.set()
            await wire.run(made.heard.append)

        written = asyncio.Event()
        config = uvicorn.Config(app, ws_per_message_deflate=False, log_config=None, proxy_headers=False)
        _, made.server = await loop.connect_accepted_socket(
            lambda: DirectSocketProtocol(config, ServerState(), {}), ends[0]
        )
        made.client = ClientProtocol(
            parse_uri("ws://127.0.0.1/"), extensions=extensions or None, max_size=None
        )
        made.client.send_request(made.client.connect())
        await loop.sock_sendall(ends[1], b"".join(made.client.data_to_send()))
        await asyncio.wait_for(written.wait(), PATIENCE_SECONDS)
        made.read = read
        return made

    yield open_link
    made.server.transport.abort()
    ends[1].close()
    await asyncio.sleep(0)


@pytest.mark.parametrize("window_bits", [None, 10, 15])
async def test_pongs_from_inside_a_message_answer_the_ping_that_waits_behind_it(link, window_bits):
    offer = [ClientPerMessageDeflateFactory(server_max_window_bits=window_bits)] if window_bits else []
    link = await link([HUGE], *offer)
    link.server.send_keepalive_ping()
    frames, answered_early = [], False
    while not any(frame.fin and frame.opcode is Opcode.CONT for frame in frames):
        answered_early |= link.server.pong_timer is None
        frames += await link.read()
        await asyncio.sleep(0)
    assert answered_early
    assert b"".join(frame.data for frame in frames if frame.opcode is not Opcode.PING) == HUGE


async def test_a_reader_of_many_small_messages_is_dropped_only_once_it_stops(link):
    link = await link([b"1" * 1000] * 3000)
    server = link.server
    server.send_keepalive_ping()
    unsent = server.transport.get_write_buffer_size()
    while server.transport.get_write_buffer_size() == unsent:
        await link.read()
    server.keepalive_timeout()
    assert not server.transport.is_closing()
    server.keepalive_timeout()
    assert server.transport.is_closing()


@pytest.mark.parametrize("step", [1, 7, 1000, 10**6])
async def test_frames_of_every_form_are_read_in_order_however_they_are_cut(link, step):
    link = await link([b"1"], ClientPerMessageDeflateFactory())
    await link.read()
    plain = [b"", b"a" * 125, b"b" * 126, *(b"%d" % number for number in range(200)), b"c" * 65_536]
    stream = b"".join(Frame(Opcode.TEXT, each).serialize(mask=True) for each in plain)
    link.client.send_text(b"deflated " * 50)
    link.client.send_binary(b"two ", fin=False)
    link.client.send_ping(b"between")
    link.client.send_continuation(b"parts", fin=True)
    stream += b"".join(link.client.data_to_send()) + Frame(Opcode.BINARY, b"last").serialize(mask=True)
    for start in range(0, len(stream), step):
        link.server.data_received(stream[start : start + step])
    assert len(link.heard) == FRAMES_PER_TURN or step < len(stream)
    assert [(frame.opcode, frame.data) for frame in await link.read()] == [(Opcode.PONG, b"between")]
    assert link.heard == [*plain, b"deflated " * 50, b"two parts", b"last"]
    assert link.server.transport.is_reading()


@pytest.mark.parametrize(
    ("frames", "code"),
    [
        (Frame(Opcode.TEXT, b"unmasked").serialize(mask=False), 1002),
        (Frame(Opcode.TEXT, b"begun", fin=False).serialize(mask=True), 1002),
        (b"\x81\xff" + (2**40).to_bytes(8) + b"mask", 1009),
        (Frame(Opcode.CLOSE, (1000).to_bytes(2)).serialize(mask=True), 1000),
    ],
    ids=["unmasked", "inside another", "too large", "after a close"],
)
async def test_nothing_is_read_after_a_frame_that_ends_the_connection(link, frames, code):
    link = await link([b"1"])
    await link.read()
    link.server.data_received(frames + Frame(Opcode.TEXT, b"late").serialize(mask=True))
    assert (link.heard, link.server.conn.close_sent.code) == ([], code)
