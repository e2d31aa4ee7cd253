"""Chats opened in a race. The rules are in tests/worlds/chat."""

from tests.support.chats import open_chat
from tests.support.waiting import race


def test_asking_twice_for_a_chat_makes_one(table):
    mira, tobin = table.mira, table.tobin
    opened = race(
        lambda: open_chat(table, mira, "dm", participants=[tobin.character_id]),
        lambda: open_chat(table, tobin, "dm", participants=[tobin.character_id, mira.character_id]),
        lambda: open_chat(table, mira, "place", place_id=table.place["id"]),
        lambda: open_chat(table, table.gm, "place", place_id=table.place["id"]),
        lambda: open_chat(table, table.gm, "world"),
    )
    listed = table.gm.list(f"{table.path}/chats")
    assert sorted(chat["kind"] for chat in listed) == ["dm", "place", "world"]
    assert {chat["id"] for chat in opened} == {chat["id"] for chat in listed}
