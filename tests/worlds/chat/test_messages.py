"""Editing, deleting, paging and dice."""

import pytest

from tests.support.chats import heard_by, open_chat, path_of, say


@pytest.fixture
def chat(table):
    return open_chat(table, table.gm, "world")


def test_authors_change_their_own_messages_and_gms_any(table, chat):
    message = say(table.mira, chat, "Helo")
    table.tobin.patch(path_of(message), {"content": "I am a fool"}, error="forbidden")
    table.tobin.delete(path_of(message), error="forbidden")
    mended = table.mira.patch(path_of(message), {"content": "Hello"})
    assert (message["edited_at"], mended["edited_by_gm"]) == (None, False)
    assert mended["edited_at"] is not None
    moderated = table.gm.patch(path_of(message), {"content": "Hi"})
    assert (moderated["edited_by_gm"], moderated["author_name"]) == (True, table.mira.name)
    assert heard_by(table.tobin, chat) == ["Hi"]
    elsewhere = open_chat(table, table.mira, "dm")
    table.mira.delete(path_of(message | {"chat_id": elsewhere["id"]}), error="not_found")


def test_the_server_rolls_and_no_edit_makes_or_changes_a_roll(table, chat):
    message = say(table.mira, chat, "/roll 2D6 + 3 damage")
    roll = message["roll"]
    assert (len(roll["dice"]), roll["total"], roll["label"]) == (2, sum(roll["dice"]) + 3, "damage")
    assert table.mira.patch(path_of(message), {"content": "/roll 100d20"})["roll"] == roll
    plain = say(table.mira, chat, "/rolls her eyes")
    assert table.mira.patch(path_of(plain), {"content": "/roll d20"})["roll"] is None
    say(table.mira, chat, "/roll d20", roll={"total": 20}, error="validation_error")


def test_impossible_dice_and_unfit_text_are_refused(table, chat):
    dice = ("/roll 1d1!", "/roll 100000000d20", "/roll " + "(" * 2000, "/roll", "/gmroll what")
    for content in (*dice, "", " \n", "x" * 8001, "a\0b"):
        assert say(table.mira, chat, content, error="validation_error")["details"]["field"] == "content"
    assert heard_by(table.gm, chat) == []


@pytest.mark.parametrize("kind", ["world", "place", "dm"])
def test_a_secret_roll_leaves_no_trace_for_a_bystander(table, kind):
    fields = {"place": {"place_id": table.place["id"]}, "dm": {"participants": [table.tobin.character_id]}}
    chat = open_chat(table, table.mira, kind, **fields.get(kind, {}))
    for text in ("one", "two"):
        say(table.mira, chat, text)

    def all_that_tobin_can_read():
        path = f"/chats/{chat['id']}/messages"
        pages = [table.tobin.get(path, params={"limit": limit}) for limit in (1, 2, 100)]
        return pages, table.tobin.get(f"{table.path}/chats"), table.snapshot(table.tobin) | {"seq": 0}

    before, seq = all_that_tobin_can_read(), table.snapshot()["seq"]
    live = [table.socket(table.tobin), table.sse(table.tobin)]
    insiders = [table.socket(table.gm), table.socket(table.mira)]
    rolls = [say(table.mira, chat, text) for text in ("/gmroll d20 sneak", " /GMROLLd20 sneak", "/gmr 1d4")]
    table.mira.patch(path_of(rolls[0]), {"content": "sneak again"})
    table.gm.delete(path_of(rolls[1]))
    for stream in insiders:
        stream.wait_for("chat.message_posted", id=rolls[0]["id"], roll=rolls[0]["roll"], gm_only=True)
    for stream in (*live, table.socket(table.tobin, since=seq)):
        stream.catch_up()
        assert stream.events == []
    assert all_that_tobin_can_read() == before
    table.tobin.delete(path_of(rolls[0]), error="not_found")
    table.tobin.assert_never_received("sneak", *(each["id"] for each in rolls))
    assert len(heard_by(table.mira, chat)) == 5
