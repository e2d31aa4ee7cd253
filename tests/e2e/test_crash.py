import itertools
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import httpx

from tests.support.table import Table, in_bag, transfer_body
from tests.support.waiting import PATIENCE_SECONDS, wait_until

CRASHES = 3
TRANSFERS_BETWEEN_CRASHES = 120


class Juggler:
    """Takes and drops one ball, and retries whatever went unanswered with the same request_id.

    Only it touches the ball, so a lost or doubled transfer makes the next one a holder_mismatch.
    """

    def __init__(self, table, player, server_is_up):
        self.table, self.player, self.server_is_up = table, player, server_is_up
        self.ball = table.add_item("Ball")
        self.acknowledged = []
        self.retries = 0

    def play(self, finished):
        ends = itertools.pairwise(itertools.cycle([self.table.floor, in_bag(self.player)]))
        for number, (source, to) in zip(range(20_000), ends, strict=False):
            if finished.is_set():
                return
            body = transfer_body(self.ball, source, to, request_id=f"{self.ball['id']}-{number}")
            self.acknowledged.append((body, self.send(body)))

    def send(self, body):
        for _ in range(100):
            assert self.server_is_up.wait(3 * PATIENCE_SECONDS)
            try:
                return self.player.post("/transfers", body)
            except httpx.TransportError:
                self.retries += 1
        raise AssertionError("The server never answered")


def test_sigkill_under_load_loses_and_doubles_nothing(start_server, database):
    server = start_server(database=database)
    table = Table(server)
    server_is_up, finished = threading.Event(), threading.Event()
    jugglers = [Juggler(table, player, server_is_up) for player in (table.mira, table.tobin) * 6]
    streams = [table.socket(table.gm), table.sse(table.gm), table.socket(table.tobin), table.sse(table.mira)]
    heard = [[] for _ in streams]
    first_seq = streams[0].seq

    def total():
        return sum(len(juggler.acknowledged) for juggler in jugglers)

    with ThreadPoolExecutor(len(jugglers)) as pool:
        server_is_up.set()
        playing = [pool.submit(juggler.play, finished) for juggler in jugglers]
        try:
            for _ in range(CRASHES):
                goal = total() + TRANSFERS_BETWEEN_CRASHES
                wait_until(lambda goal=goal: total() >= goal or any(play.done() for play in playing))
                server.pause()  # So that every juggler has a request in flight when it dies.
                server_is_up.clear()
                server.kill()
                server.start()
                server_is_up.set()
                for index, stream in enumerate(streams):
                    stream.wait_closed()
                    heard[index] += stream.events
                    streams[index] = stream.resume()
        finally:
            finished.set()
            server_is_up.set()
    for play in playing:
        play.result()

    acknowledged = sorted(
        (answer["seq"], body["request_id"]) for juggler in jugglers for body, answer in juggler.acknowledged
    )
    assert sum(juggler.retries for juggler in jugglers) > 0
    assert [seq for seq, _ in acknowledged] == list(range(first_seq + 1, table.snapshot()["seq"] + 1))
    for stream, earlier in zip(streams, heard, strict=True):
        stream.assert_agrees()
        assert [event["seq"] for event in earlier + stream.events] == [seq for seq, _ in acknowledged]
    assert [(event["seq"], event["request_id"]) for event in heard[0] + streams[0].events] == acknowledged

    before = table.snapshot()
    for juggler in jugglers:
        assert table.holder_of(juggler.ball)["type"] == juggler.acknowledged[-1][0]["to"]["type"]
        for body, answer in juggler.acknowledged[::10]:
            assert juggler.send(body) == answer
    assert table.snapshot() == before
    server.stop()
    server.assert_audit_passes()


def test_sigkill_keeps_the_commands_that_were_only_in_the_spool(start_server):
    server = start_server()
    table = Table(server)
    acknowledged = []

    def crash_leaves_a_spool():
        socket = table.socket(table.gm)
        names = [f"Room {len(acknowledged) + number}" for number in range(100)]
        sent = [socket.send("create_place", {"name": name, "request_id": name}) for name in names]
        assert {socket.reply(each)["status"] for each in sent} == {201}
        server.kill()
        acknowledged.extend(names)
        with closing(sqlite3.connect(server.data / "worldkeep.db")) as connection:
            [(spooled,)] = connection.execute("SELECT count(*) FROM spool")
        server.start()
        return spooled

    # The spool is settled several times a second, so a crash may find it empty.
    assert any(crash_leaves_a_spool() for _ in range(30))
    assert {place["name"] for place in table.gm.list(f"{table.path}/places")} >= set(acknowledged)
    last = {"name": acknowledged[-1], "request_id": acknowledged[-1]}
    assert table.gm.request("POST", f"{table.path}/places", last).headers["Idempotent-Replayed"] == "true"
    server.assert_audit_passes()
