"""What the tests of rules rely on in their table."""

import pytest

from tests.support.agents import add_agent
from tests.support.chats import open_chat, say
from tests.support.economy import path_of
from tests.support.table import in_hand
from tests.support.watchers import StreamRefused


@pytest.mark.parametrize("transport", ["socket", "sse"])
def test_whatever_a_stream_carries_is_searched_for_leaks(table, transport):
    watcher = getattr(table, transport)(table.mira)
    ring = table.add_item("Ring", visibility=0)
    table.move(table.mira, ring, in_hand(table.mira), error="not_found")
    table.add_item("Lantern")
    assert watcher.names == ["item.created"]
    table.mira.assert_never_received("Ring")
    with pytest.raises(AssertionError, match="leaked"):
        table.mira.assert_never_received("Lantern")
    watcher.close()
    table.add_item("Rope")
    resumed = watcher.resume()
    assert resumed.names == ["item.created"]
    resumed.assert_agrees()
    with pytest.raises(StreamRefused, match="404"):
        getattr(table, transport)(table.server.user())


def test_a_socket_command_is_answered_and_its_retry_replayed(table):
    socket, body = table.socket(table.gm), {"name": "Cellar", "request_id": "once"}
    first, again = socket.command("create_place", body), socket.command("create_place", body)
    assert (first["status"], again["replayed"], again["data"]) == (201, True, first["data"])


def test_a_deadline_falls_due_when_its_time_has_passed(table):
    watcher = table.socket(add_agent(table, table.add_character("Innkeeper")))
    table.pass_time(minutes=1)
    assert not watcher.closed
    table.pass_time(days=4000)
    assert watcher.close_code == 4003


def test_loaded_dice_fall_as_told(table):
    table.load_dice(20, 1)
    message = say(table.mira, open_chat(table, table.gm, "world"), "/roll 2d20")
    assert message["roll"]["total"] == 21


def test_what_needs_a_database_says_so(table):
    with pytest.raises(pytest.fail.Exception, match="needs a database"):
        table.gm.get(f"{path_of(table.mira)}/ledger")
