"""Messages in each database, and over a socket. The rules are in tests/worlds/chat."""

import pytest

from tests.support.chats import heard_by, open_chat, path_of, say


@pytest.fixture
def chat(table):
    return open_chat(table, table.gm, "world")


def test_a_deleted_message_keeps_its_place_and_its_text_only_for_gms(table, chat):
    _, message, _ = (say(table.mira, chat, text) for text in ("one", "/roll d6 regret", "three"))
    tobin, gm = table.socket(table.tobin), table.sse(table.gm)
    deleted = table.mira.delete(path_of(message))
    assert (deleted["deleted"], deleted["content"], deleted["roll"]) == (True, None, None)
    assert table.mira.delete(path_of(message)) == deleted
    tobin.wait_for("chat.message_deleted", id=message["id"], content=None)
    gm.wait_for("chat.message_deleted", content="/roll d6 regret", roll=message["roll"])
    assert heard_by(table.tobin, chat) == ["one", None, "three"]
    assert heard_by(table.gm, chat) == ["one", "/roll d6 regret", "three"]
    table.mira.patch(path_of(message), {"content": "back"}, error="message_deleted")
    table.tobin.assert_never_received("regret")


def test_paging_skips_and_repeats_nothing_while_talk_goes_on(table, chat):
    for number in range(5):
        say(table.mira, chat, str(number))
    path = f"/chats/{chat['id']}/messages"
    first = table.tobin.get(path, params={"limit": 2})
    say(table.mira, chat, "new")
    rest = table.tobin.list(path, limit=2, cursor=first["next_cursor"])
    assert [each["content"] for each in first["items"] + rest] == list("43210")
    table.tobin.get(path, params={"cursor": "nonsense"}, error="validation_error")


def test_a_retried_roll_is_not_rolled_again(table, chat):
    first, second = (say(table.mira, chat, "/roll 100d100", request_id="once") for _ in range(2))
    assert first == second
    assert len(heard_by(table.gm, chat)) == 1


def test_a_message_is_posted_and_edited_over_the_socket(table, chat):
    socket = table.socket(table.mira)
    posted = socket.command("post_message", {"chat_id": chat["id"], "content": "one"})["data"]
    socket.command("edit_message", {"chat_id": chat["id"], "message_id": posted["id"], "content": "two"})
    page = socket.command("list_messages", {"chat_id": chat["id"]})["data"]
    assert [each["content"] for each in page["items"]] == ["two"]
