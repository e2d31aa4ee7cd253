import random
import time

import pytest

from tests.support.staged import StagedServer
from tests.support.table import Table, in_bag, in_hand, transfer_body
from tests.support.watchers import EventSource, Socket, StreamRefused, indexed

both_transports = pytest.mark.parametrize("watch", [Socket, EventSource])


def assert_refused(error, watch, *arguments, **options):
    with pytest.raises(StreamRefused) as refusal:
        watch(*arguments, **options)
    assert refusal.value.error == error


def test_every_stream_starts_with_the_snapshot_and_carries_the_same_messages(table):
    lantern, mira = table.add_item(), table.mira
    streams = [
        table.socket(mira),
        table.sse(mira),
        table.socket(mira, path="/ws"),
        table.sse(mira, path="/events"),
    ]
    snapshot = table.snapshot(mira)
    answer = table.move(mira, lantern, in_hand(mira))
    for stream in streams:
        first, second, event = stream.catch_up().messages
        assert (first["event"], first["seq"], first["data"]) == ("snapshot", snapshot["seq"], snapshot)
        assert second == {
            "event": "synced",
            "seq": snapshot["seq"],
            "history": streams[0].messages[1]["history"],
        }
        assert event == streams[0].messages[2]
    assert {"event:item.transferred", f"id:{answer['seq']}"} <= {
        line.replace(" ", "") for line in streams[1].lines
    }
    assert streams[1].response.getheader("Content-Type").startswith("text/event-stream")


def test_events_are_named_subject_dot_verb(table):
    gm, socket = table.gm, table.socket(table.gm)
    made = {
        "place": table.add_place(),
        "group": gm.post(f"{table.path}/groups", {"name": "Party"}),
        "sheet": gm.post(f"{table.path}/sheets", {"name": "Guard"}),
        "item": table.add_item(),
    }
    for subject, entity in made.items():
        gm.patch(f"/{subject}s/{entity['id']}", {"name": "Renamed"})
        gm.delete(f"/{subject}s/{entity['id']}")
    rat = table.add_character("Rat")
    gm.patch(f"/characters/{table.mira.character_id}", {"user_id": table.tobin.id})
    gm.delete(f"/characters/{rat['id']}")
    gm.patch(table.path, {"name": "Renamed"})
    gm.delete(f"{table.path}/members/{table.mira.id}")
    socket.assert_agrees()
    lives = {
        f"{subject}.{verb}" for subject in (*made, "character") for verb in ("created", "updated", "deleted")
    }
    assert set(socket.names) == lives | {"world.updated", "member.removed"}


@both_transports
def test_a_refused_connection_gets_the_usual_error(sqlite_table, watch):
    table = sqlite_table
    assert_refused("missing_token", watch, table.server.caller(), table.id)
    assert_refused("not_found", watch, table.server.user(), table.id)
    assert_refused("not_found", watch, table.mira, "no-such-world")


@both_transports
def test_a_stream_token_opens_streams_of_its_world_and_nothing_else(sqlite_table, watch):
    table, nobody = sqlite_table, sqlite_table.server.caller()
    answer = table.gm.post(f"{table.path}/stream-tokens", {})
    assert answer["expires_in"] == 60
    assert watch(nobody, table.id, token=answer["token"]).state == indexed(table.snapshot())
    another = table.gm.post("/worlds", {"name": "Another"})
    for world_id, token in [(another["id"], answer["token"]), (table.id, table.gm.token)]:
        with pytest.raises(StreamRefused):
            watch(nobody, world_id, token=token)
    table.server.caller(answer["token"]).get(table.path, status=401)


@both_transports
def test_a_filter_narrows_live_and_resumed_events(sqlite_table, watch):
    table = sqlite_table
    live = watch(table.gm, table.id, events="item.*,place.deleted")
    start = live.seq
    table.add_item()
    table.gm.patch(table.path, {"name": "Renamed"})
    table.gm.delete(f"/places/{table.add_place()['id']}")
    for stream in (live, watch(table.gm, table.id, events="item.*,place.deleted", since=start)):
        stream.wait_for("place.deleted")
        assert stream.names == ["item.created", "place.deleted"]


@both_transports
def test_a_resumed_stream_gets_what_it_missed_as_it_could_see_it_then(table, watch):
    mira, cellar = table.mira, table.add_place()
    witness, away = watch(mira, table.id), watch(mira, table.id)
    away.close()
    lantern, ring = table.add_item(), table.add_item("Ring", visibility=1)
    table.gm.patch(f"/items/{ring['id']}", {"name": "Ring of Secrets"})
    table.gm.delete(f"/items/{ring['id']}")
    table.gm.patch(f"/sheets/{mira.sheet_id}", {"vision": 0})
    table.move(table.tobin, lantern, in_bag(table.tobin))
    mira.patch(f"/characters/{mira.character_id}", {"current_place_id": cellar["id"]})
    table.move(table.tobin, lantern, table.floor)

    back = away.resume()
    assert back.messages[:-1] == witness.catch_up().events
    assert back.names == ["item.created", "sheet.updated", "item.transferred", "character.moved"]
    back.assert_agrees()
    mira.assert_never_received(ring["id"])


def test_last_event_id_wins_over_the_since_that_the_url_was_opened_with(sqlite_table):
    table = sqlite_table
    start = table.snapshot()["seq"]
    table.add_item("First")
    headers = table.gm.headers | {"Last-Event-ID": str(table.snapshot()["seq"])}
    table.add_item("Second")
    for query in ({}, {"since": start}):
        [event] = table.sse(table.gm, headers=headers, **query).events
        assert [item["name"] for item in event["changes"]["upsert"]["items"]] == ["Second"]


@both_transports
def test_there_is_never_a_silent_gap(server, watch):
    gm = server.user()
    world_id = gm.post("/worlds", {"name": "Quiet"})["id"]
    first = watch(gm, world_id)
    assert [message["event"] for message in first.resume().messages] == ["synced"]
    gm.post(f"/worlds/{world_id}/places", {"name": "Attic"})
    assert first.resume().names == ["place.created"]
    for impossible in (first.seq + 50, 2**70, -5):
        assert watch(gm, world_id, since=impossible).state == indexed(gm.snapshot(world_id))


def test_a_thousand_events_can_be_resumed_even_after_a_restart(start_server, database):
    table = Table(start_server(database=database))
    ball, hand = table.add_item("Ball"), in_hand(table.mira)
    juggling = [transfer_body(ball, table.floor, hand), transfer_body(ball, hand, table.floor)] * 50
    cursors = []
    for _ in range(2):
        cursors.append(table.socket(table.tobin))
        cursors[-1].close()
        for _ in range(10):
            table.mira.post("/transfers/batch", {"transfers": juggling})
    very_old, recent = cursors

    table.server.restart()
    resumed = recent.resume()
    assert [event["seq"] for event in resumed.events] == list(range(recent.seq + 1, recent.seq + 1001))
    resumed.assert_agrees()
    resumed = very_old.resume()
    assert resumed.messages[0]["event"] == "snapshot" or len(resumed.events) == 2000
    resumed.assert_agrees()


def test_the_removed_stop_listening(table):
    streams, bystander = [table.socket(table.mira), table.sse(table.mira)], table.socket(table.tobin)
    token = table.mira.post(f"{table.path}/stream-tokens", {})["token"]
    table.gm.delete(f"{table.path}/members/{table.mira.id}")
    table.add_item("Afterwards")
    bystander.wait_for("item.created")
    for stream in streams:
        assert stream.wait_closed() == 4003
        assert_refused("not_found", stream.resume)
        assert_refused("not_found", type(stream), table.server.caller(), table.id, token=token)
    table.mira.assert_never_received("Afterwards")


def test_signing_out_closes_that_persons_streams(table):
    streams, bystander = [table.socket(table.mira), table.sse(table.mira)], table.socket(table.tobin)
    token = table.mira.post(f"{table.path}/stream-tokens", {})["token"]
    streams.append(table.socket(table.mira, token=token, headers={}))
    table.mira.post("/auth/logout", {})
    table.add_item("Afterwards")
    bystander.wait_for("item.created")
    assert [stream.wait_closed() for stream in streams] == [4003] * 3
    assert_refused("token_revoked", table.socket, table.mira, token=token, headers={})
    table.mira.assert_never_received("Afterwards")


def test_deleting_a_world_closes_its_streams(table):
    streams = [table.socket(table.gm), table.sse(table.mira)]
    table.gm.delete(table.path)
    assert [stream.wait_closed() for stream in streams] == [4003, 4003]


@both_transports
def test_a_reader_who_stops_reading_is_closed_and_may_resume(sqlite_table, watch):
    table = sqlite_table
    tome = table.add_item("Tome")
    slow, prompt = watch(table.mira, table.id), table.socket(table.tobin)
    incompressible = "".join(map(chr, random.Random(1).choices(range(0x10000, 0x100000), k=49_000)))
    with slow.not_reading():
        # Well past the limit, because the kernel's buffers fill first.
        for page in range(60):
            table.gm.patch(f"/items/{tome['id']}", {"description": f"{page:02}" + incompressible})
        prompt.assert_agrees()
    assert slow.wait_closed() == 4008
    assert len(prompt.events) == 60
    slow.resume().assert_agrees()


def test_a_stream_outlives_its_access_token_but_not_a_sign_out(tmp_path):
    with StagedServer(tmp_path) as server:
        table = Table(server)
        mira, lantern = table.mira, table.add_item()
        socket, events = table.socket(mira), table.sse(mira)
        server.node.accounts.clock = lambda: time.time() + 16 * 60
        mira.get("/auth/me", error="token_expired")
        take = transfer_body(lantern, table.floor, in_hand(mira))
        assert socket.command("transfer", take)["status"] == 200
        events.wait_for("item.transferred", item_id=lantern["id"])
        mira.post("/auth/logout", {})
        assert (socket.wait_closed(), events.wait_closed()) == (4003, 4003)
