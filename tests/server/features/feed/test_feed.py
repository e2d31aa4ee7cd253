import pytest

from tests.support.table import in_hand


def told(events):
    return [(each["seq"], each["event"], each["data"]) for each in events]


def test_the_feed_is_what_the_stream_carried_under_the_names_of_the_time(table):
    feed, stream = f"{table.path}/feed", table.socket(table.mira)
    since = stream.seq
    lantern, cellar = table.add_item("Lantern"), table.add_place("Cellar")
    table.add_item("Ring", visibility=0)
    table.move(table.tobin, lantern, in_hand(table.tobin))
    table.gm.patch(f"/characters/{table.mira.character_id}", {"current_place_id": cellar["id"]})
    table.gm.patch(f"/items/{lantern['id']}", {"name": "Lamp of the lich"})
    table.add_item("Dagger")
    stream.catch_up()

    events = table.mira.list(feed, limit=2)
    assert told(each for each in events if each["seq"] > since) == told(reversed(stream.events))
    page = table.mira.get(feed)
    assert (told(page["items"]), page["next_cursor"]) == (told(events), None)
    taking = next(each for each in events if each["event"] == "item.transferred")
    assert taking in stream.events
    assert page["names"][str(taking["seq"])] == {
        "items": {lantern["id"]: "Lantern"},
        "characters": {table.tobin.character_id: "Tobin"},
        "places": {table.place["id"]: "Tavern"},
    }
    table.mira.assert_never_received("Ring", "lich", "Dagger")


def test_a_deleted_message_keeps_its_words_only_for_gms(table):
    [chat] = [each for each in table.gm.list(f"{table.path}/chats") if each["kind"] == "world"]
    messages = f"/chats/{chat['id']}/messages"
    table.gm.post(messages, {"content": "Good evening"})
    slip = f"{messages}/{table.gm.post(messages, {'content': '/roll d20 the butler lies'})['id']}"
    table.gm.patch(slip, {"content": "The butler did it"})
    table.gm.delete(slip)

    def said(reader):
        events = reader.list(f"{table.path}/feed", limit=1)
        return [each["data"] for each in events if each["event"].startswith("chat.message_")]

    assert [(each["content"], each["roll"], each["deleted"]) for each in said(table.mira)] == [
        *[(None, None, True)] * 3,
        ("Good evening", None, False),
    ]
    table.mira.assert_never_received("butler")
    assert said(table.gm)[2]["content"] == "/roll d20 the butler lies"


def test_a_cursor_works_again_and_without_its_bookmark(table):
    feed = f"{table.path}/feed"
    for number in range(8):
        table.add_item(f"Pebble {number}")
    cursor = table.mira.get(feed, params={"limit": 5})["next_cursor"]
    pages = [table.mira.get(feed, params={"limit": 2, "cursor": cursor}) for _ in range(2)]
    for _ in range(5):
        table.add_item("Later")
        table.mira.get(feed, params={"limit": 1})
    pages.append(table.mira.get(feed, params={"limit": 2, "cursor": cursor}))
    assert pages[0] == pages[1] == pages[2]
    assert [each["data"]["name"] for each in pages[0]["items"]] == ["Pebble 2", "Pebble 1"]


def test_a_former_gm_keeps_only_what_they_were_told_as_a_player(table):
    member = f"{table.path}/members/{table.mira.id}"
    table.add_item("Before")
    table.gm.patch(member, {"role": "gm"})
    table.add_item("Ring", visibility=0)
    table.gm.patch(member, {"role": "player"})
    table.gm.delete(member)
    table.add_place("Meanwhile")
    table.mira.get(f"{table.path}/feed", error="not_found")
    table.mira.post(f"/invitations/{table.gm.post(f'{table.path}/invitations', {})['token']}/accept", {})
    events = table.mira.list(f"{table.path}/feed", limit=1)
    assert "Before" in [each["data"].get("name") for each in events]
    table.mira.assert_never_received("Ring", "Meanwhile")


@pytest.mark.parametrize("cursor", ["7", "a.b", "1.999999", "-1.2"])
def test_a_made_up_cursor_is_refused(sqlite_table, cursor):
    sqlite_table.mira.get(f"{sqlite_table.path}/feed", params={"cursor": cursor}, error="validation_error")
